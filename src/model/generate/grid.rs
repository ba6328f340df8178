//! Every combination of some factors' values, with several graphs for each.

use super::recipe::{Factor, Levels, Recipe, Shape};
use crate::model::error::{Result, refuse};
use crate::model::text::{exact, grouped};
use serde::{Deserialize, Serialize};

pub const DEFAULT_INSTANCES: usize = 30;
/// A summary keeps a line for each.
const MOST_COMBINATIONS: usize = 10_000;
const MOST_INSTANCES: usize = 1_000_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// A factor that has no values keeps its default.
    pub factors: Vec<(Factor, Vec<f64>)>,
    /// Of each combination.
    pub instances: usize,
    /// Of the first graph.
    pub seed: u64,
}

impl Grid {
    pub fn values(&self, factor: Factor) -> &[f64] {
        let found = self.factors.iter().find(|(own, _)| *own == factor);
        found.map_or(&[], |(_, values)| values)
    }

    pub fn set(&mut self, factor: Factor, values: Vec<f64>) {
        self.factors.retain(|(own, _)| *own != factor);
        self.factors
            .extend((!values.is_empty()).then_some((factor, values)));
    }

    /// The last factor changes fastest.
    pub fn combinations(&self) -> Result<Vec<Levels>> {
        if !(1..=MOST_INSTANCES).contains(&self.instances) {
            refuse!(
                "the number of instances must be from 1 to {}",
                grouped(MOST_INSTANCES)
            );
        }
        let mut all = vec![Levels::default()];
        for factor in Factor::ALL {
            let values = self.values(factor);
            if all.len().saturating_mul(values.len()) > MOST_COMBINATIONS {
                refuse!(
                    "this is past the limit of {} combinations in a grid",
                    grouped(MOST_COMBINATIONS)
                );
            }
            for (place, &value) in values.iter().enumerate() {
                factor.check(value)?;
                if values[..place].contains(&value) {
                    refuse!("{} has the value {} twice", factor.name(), exact(value));
                }
            }
            let with = |mut levels: Levels| {
                values.iter().map(move |&value| {
                    levels[factor as usize] = Some(value);
                    levels
                })
            };
            if !values.is_empty() {
                all = all.into_iter().flat_map(with).collect();
            }
        }
        Ok(all)
    }

    /// One graph of each combination and then the next of each, so that a sweep which is cut short covers
    /// them evenly. No two share a seed, so that means over several combinations have honest intervals too.
    pub fn recipes(&self, shapes: &[Shape]) -> Result<Recipes> {
        let mut round = Vec::new();
        for (place, &shape) in shapes.iter().enumerate() {
            if shapes[..place].contains(&shape) {
                refuse!("the shape {} is named twice", shape.id());
            }
            for levels in self.combinations()? {
                let recipe = Recipe::standard(shape, self.seed).with_levels(levels)?;
                recipe.task_count()?;
                round.push(recipe);
            }
        }
        Ok(Recipes {
            count: round.len() as u64 * self.instances as u64,
            round,
            given: 0,
        })
    }
}

/// They are made one at a time, so a grid takes no more memory for more instances.
pub struct Recipes {
    round: Vec<Recipe>,
    given: u64,
    pub count: u64,
}

impl Iterator for Recipes {
    type Item = Recipe;

    fn next(&mut self) -> Option<Recipe> {
        let index = Some(self.given).filter(|&index| index < self.count)?;
        self.given += 1;
        let recipe = self.round[(index % self.round.len() as u64) as usize];
        Some(Recipe {
            seed: recipe.seed.wrapping_add(index),
            ..recipe
        })
    }
}
