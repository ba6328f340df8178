//! The experiment of the paper's Section 5: which instances to run, and running them.

pub mod results;

use super::compare::Summary;
use crate::model::error::{Result, refuse};
use crate::model::generate::recipe::Recipe;
use crate::model::options::{Options, Target};
use crate::model::problem::Problem;
use serde::{Deserialize, Serialize};

const MOST_INSTANCES: usize = 1000;
/// Larger graphs reach far higher η than the paper's; their grid is thinned to this many points.
const MOST_REPLICA_ETAS: usize = 20;
/// The search for instances that can reach `η_max` stops after drawing this many times.
const MOST_DRAWN_TIMES: usize = 50_000_000;
const SUBSTITUTE: &str = "mr";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Regime {
    Single,
    Replica,
}

impl Regime {
    pub fn id(self) -> &'static str {
        ["single", "replica"][self as usize]
    }

    /// The paper's own method, those it compares with, and Frontier.
    pub fn methods(self) -> &'static [&'static str] {
        match self {
            Self::Single => &["mert", "ods", "esrg", "mecrg", "mr", "frontier"],
            Self::Replica => &["eafts", "efsrg", "maxre", "rr", "frontier"],
        }
    }
}

/// One instance at one η, for every method of its regime.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub recipe: Recipe,
    pub regime: Regime,
    pub eta: f64,
}

/// One method's result. In the single-copy regime a miss carries MR's figures, as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub energy: f64,
    pub makespan: f64,
    pub missed: bool,
}

impl Trial {
    /// In the order of [`Regime::methods`].
    pub fn run(&self) -> Result<Vec<Measurement>> {
        let problem = Problem::new(&self.recipe.workflow()?)?;
        let run = |method: &str| Summary::of(&problem, &Options::of(method, Target::Eta(self.eta)));
        let measure = |method: &&str| {
            let own = run(method)?;
            let missed = !own.meets_target;
            let counted = if missed && self.regime == Regime::Single {
                run(SUBSTITUTE)?
            } else {
                own
            };
            Ok(Measurement {
                energy: counted.energy,
                makespan: counted.makespan,
                missed,
            })
        };
        self.regime.methods().iter().map(measure).collect()
    }
}

pub fn check_instances(instances: usize) -> Result<()> {
    if !(1..=MOST_INSTANCES).contains(&instances) {
        refuse!("the number of instances must be from 1 to {MOST_INSTANCES}");
    }
    Ok(())
}

/// The trials for `instances` workflows like `first`, with seeds that count up from its own.
pub fn plan(first: Recipe, instances: usize) -> Result<Vec<Trial>> {
    check_instances(instances)?;
    let nth = |index: usize| Recipe {
        seed: first.seed.wrapping_add(index as u64),
        ..first
    };
    let trials = |regime: Regime, chosen: Vec<usize>, thousandths: Vec<usize>| -> Vec<Trial> {
        let trial = |index: usize, thousandths: usize| Trial {
            recipe: nth(index),
            regime,
            eta: thousandths as f64 / 1000.0,
        };
        chosen
            .iter()
            .flat_map(|&index| thousandths.iter().map(move |&eta| trial(index, eta)))
            .collect()
    };
    let single_grid = (900..=990).step_by(10).chain(991..=999).collect();
    let mut all = trials(Regime::Single, (0..instances).collect(), single_grid);

    // The paper's rule: η_max is the highest that any instance can reach; then draw until enough reach it.
    let reach = |index: usize| -> Result<usize> {
        let regimes = Problem::new(&nth(index).workflow()?)?.regimes();
        Ok((regimes.eta(regimes.least()) * 1000.0).min(1e9) as usize)
    };
    let mut reaches = (0..instances).map(reach).collect::<Result<Vec<usize>>>()?;
    let highest = reaches.iter().copied().max().unwrap_or(0);
    let most_draws =
        (MOST_DRAWN_TIMES / (first.task_count()? * first.processors)).min(200 * instances);
    while reaches.len() < most_draws
        && reaches.iter().filter(|&&reach| reach >= highest).count() < instances
    {
        reaches.push(reach(reaches.len())?);
    }
    let ranked = crate::model::numeric::sorted_by(0..reaches.len(), |index| {
        -(reaches[index].min(highest) as f64)
    });
    let eta_max = reaches[ranked[instances - 1]].min(highest);
    let stride = eta_max
        .saturating_sub(1000)
        .div_ceil(MOST_REPLICA_ETAS)
        .max(1);
    all.extend(trials(
        Regime::Replica,
        ranked[..instances].to_vec(),
        (1001..=eta_max).step_by(stride).collect(),
    ));
    Ok(all)
}
