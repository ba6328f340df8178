//! The flags of the generators: a value of each factor, or lists of them.

use crate::model::error::Result;
use crate::model::generate::grid::{DEFAULT_INSTANCES, Grid};
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use clap::Args;

const SIZE: &str = "The number of tasks. For fft, 2^N is the number of points, and for gauss N is the number of rows [default: 5 for fft, 20 for gauss, 30 for fork-join, and else 50]";
const CCR: &str = "The communication-to-computation ratio: the mean time of a transfer, divided by that of a task [default: 1 for random. In other shapes, transfers take 10 to 100]";
const HETEROGENEITY: &str = "How much the processors differ, from 0 to 2. A task's time on each is its mean time, multiplied by a draw from 1 ± β/2 [default: 0.5 for random. In other shapes, each time is 10 to 100]";
const WIDTH: &str = "For random: a level has about α·√N tasks [default: 1]";
const OUT_DEGREE: &str =
    "For random: how many successors each task has in the next level [default: 3]";

#[derive(Args)]
pub struct Generation {
    #[arg(long, value_name = "N", help = SIZE)]
    size: Option<f64>,
    /// The number of processors [default: 32]
    #[arg(long, value_name = "M")]
    processors: Option<f64>,
    #[arg(long, value_name = "C", help = CCR)]
    ccr: Option<f64>,
    #[arg(long, value_name = "β", help = HETEROGENEITY)]
    heterogeneity: Option<f64>,
    #[arg(long, value_name = "α", help = WIDTH)]
    width: Option<f64>,
    #[arg(long, value_name = "D", help = OUT_DEGREE)]
    out_degree: Option<f64>,
    /// The seed of the random draws
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

impl Generation {
    pub fn recipe(&self, shape: Shape) -> Result<Recipe> {
        let levels = [
            self.size,
            self.processors,
            self.ccr,
            self.heterogeneity,
            self.width,
            self.out_degree,
        ];
        Recipe::standard(shape, self.seed).with_levels(levels)
    }
}

#[derive(Args)]
#[command(
    next_help_heading = "The grid, which has every combination of these lists. Files take only --processors and --heterogeneity"
)]
pub struct GridFlags {
    #[arg(long, value_name = "N,N", value_delimiter = ',', help = SIZE)]
    size: Vec<f64>,
    /// The number of processors [default: 32 for a shape, and 8 for a file that has none]
    #[arg(long, value_name = "M,M", value_delimiter = ',')]
    processors: Vec<f64>,
    #[arg(long, value_name = "C,C", value_delimiter = ',', help = CCR)]
    ccr: Vec<f64>,
    #[arg(long, value_name = "β,β", value_delimiter = ',', help = HETEROGENEITY)]
    heterogeneity: Vec<f64>,
    #[arg(long, value_name = "α,α", value_delimiter = ',', help = WIDTH)]
    width: Vec<f64>,
    #[arg(long, value_name = "D,D", value_delimiter = ',', help = OUT_DEGREE)]
    out_degree: Vec<f64>,
    /// How many graphs to run for each combination [default: 30 for a shape, and 1 for a file]
    #[arg(long, value_name = "K")]
    instances: Option<usize>,
    /// The first graph's seed; each graph takes the next
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

impl GridFlags {
    pub fn grid(&self, is_of_files: bool) -> Grid {
        let lists = [
            &self.size,
            &self.processors,
            &self.ccr,
            &self.heterogeneity,
            &self.width,
            &self.out_degree,
        ];
        Grid {
            factors: Factor::ALL.into_iter().zip(lists.map(Vec::clone)).collect(),
            instances: self
                .instances
                .unwrap_or(if is_of_files { 1 } else { DEFAULT_INSTANCES }),
            seed: self.seed,
        }
    }
}
