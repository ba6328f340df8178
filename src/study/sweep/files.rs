//! A grid over files, of the factors that a file can leave open.

use super::Instance;
use crate::format::import::assumptions::{self, HETEROGENEITY, PROCESSORS};
use crate::model::error::{Result, refuse};
use crate::model::generate::grid::Grid;
use crate::model::generate::recipe::{Factor, Levels};

/// Each file has all its combinations in turn, so that it is loaded once.
pub struct FileGrid {
    grid: Grid,
    /// Each combination, with how many of a file's graphs it and those before it have.
    ends: Vec<(Levels, u64)>,
}

/// Whether a file's times depend on a seed.
fn is_drawn(levels: &Levels) -> bool {
    levels[Factor::Heterogeneity as usize].is_some_and(|beta| beta > 0.0)
}

impl FileGrid {
    pub fn new(grid: Grid) -> Result<Self> {
        for factor in [Factor::Size, Factor::Ccr, Factor::Width, Factor::OutDegree] {
            if !grid.values(factor).is_empty() {
                refuse!(
                    "{} can be set only for a shape, and not for a file",
                    factor.name()
                );
            }
        }
        let combinations = grid.combinations()?;
        if grid.instances > 1 && !combinations.iter().any(is_drawn) {
            refuse!(
                "a file gives the same graph every time, so more instances need a heterogeneity above 0"
            );
        }
        let (mut ends, mut count) = (Vec::new(), 0);
        for levels in combinations {
            count += if is_drawn(&levels) {
                grid.instances as u64
            } else {
                1
            };
            ends.push((levels, count));
        }
        Ok(Self { grid, ends })
    }

    pub fn graphs_per_file(&self) -> u64 {
        self.ends.last().map_or(1, |&(_, count)| count)
    }

    /// The sweep's graph of that number, from 1, which comes from the file of that name.
    pub fn instance(&self, number: u64, name: String) -> Instance {
        let index = number.saturating_sub(1);
        let place = (self.ends).partition_point(|&(_, end)| end <= index % self.graphs_per_file());
        let levels = self.ends[place].0;
        Instance {
            number,
            graph: name,
            shape: None,
            levels,
            seed: is_drawn(&levels).then(|| self.grid.seed.wrapping_add(index)),
        }
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }
}

impl Instance {
    /// Leaves it with the factors that took effect, given the notes of its import and its number of processors.
    /// Rows that differed only in a factor with no effect would pass for a result about that factor, and are refused.
    pub fn confirm(&mut self, grid: &Grid, notes: &[String], processors: usize) -> Result<()> {
        let is_unused = |name| {
            notes
                .iter()
                .any(|note| note.ends_with(&assumptions::unused(name)))
        };
        let (graph, asked) = (&self.graph, &mut self.levels[Factor::Processors as usize]);
        if asked.is_some_and(|count| count != processors as f64) || is_unused(PROCESSORS) {
            if grid.values(Factor::Processors).len() > 1 {
                refuse!(
                    "{graph}: it has {processors} processors of its own, so their number cannot be varied"
                );
            }
            *asked = None;
        }
        if is_unused(HETEROGENEITY) {
            refuse!(
                "{graph}: it already has a time for each processor, so a heterogeneity would have no effect"
            );
        }
        Ok(())
    }
}
