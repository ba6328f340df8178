//! A processor of either kind, as the algorithms see it.
//!
//! Its parameters are private. Callers ask what a frequency costs, or which frequency suits a multiplier
//! or a limit. Energy here is what running adds to idling; [`evaluate`](super::evaluate) adds the rest.

use super::cost::{Bend, FULL_SPEED, OperatingPoint};
use super::formula::Formula;
use super::levels::Levels;
use crate::model::workflow::Workflow;
use std::sync::Arc;

/// Beside cores with levels, a processor with a formula is stepped along this many frequencies.
const GRID_POINTS: usize = 65;

#[derive(Clone, Debug, PartialEq)]
pub enum Physics {
    /// The paper's, whose frequency is continuous.
    Formula(Formula),
    Levels(Arc<Levels>),
}

impl Physics {
    /// For each processor of a checked workflow.
    pub fn of_all(workflow: &Workflow) -> Vec<Self> {
        let clusters = workflow.clusters.iter().enumerate();
        let counts_idling = workflow.hyperperiod().is_some();
        let tables: Vec<Arc<Levels>> = clusters
            .map(|(index, cluster)| Arc::new(Levels::of(cluster, index, counts_idling)))
            .collect();
        let processors = workflow.processors.iter();
        processors
            .map(|processor| match processor.cluster {
                Some(cluster) => Self::Levels(tables[cluster].clone()),
                None => Self::Formula(Formula::of(processor)),
            })
            .collect()
    }

    pub fn levels(&self) -> Option<&Levels> {
        match self {
            Self::Formula(_) => None,
            Self::Levels(levels) => Some(levels),
        }
    }

    /// The cluster whose one clock it runs on, if it does.
    pub fn shared_clock(&self) -> Option<usize> {
        self.levels()?.shared_clock
    }

    pub fn idle_power(&self) -> f64 {
        self.levels().map_or(0.0, |levels| levels.idle_power)
    }

    /// `f_ee`, the frequency of least energy.
    #[inline]
    pub fn efficient_frequency(&self) -> f64 {
        match self {
            Self::Formula(formula) => formula.efficient_frequency(),
            Self::Levels(levels) => levels.best(|point| point.energy_rate).frequency,
        }
    }

    #[inline]
    pub fn least_energy_rate(&self) -> f64 {
        match self {
            Self::Formula(formula) => formula.least_energy_rate(),
            Self::Levels(levels) => levels.best(|point| point.energy_rate).energy_rate,
        }
    }

    /// Full speed, unless a slower level has so much more voltage that it is safer.
    pub fn safest(&self) -> OperatingPoint {
        match self {
            Self::Formula(formula) => formula.at(FULL_SPEED),
            Self::Levels(levels) => levels.best(|point| point.hazard_rate),
        }
    }

    pub fn can_run_at(&self, frequency: f64) -> bool {
        match self {
            Self::Formula(formula) => formula.can_run_at(frequency),
            Self::Levels(levels) => levels.has(frequency),
        }
    }

    /// Whether the two cost the same at every frequency worth running at.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Formula(own), Self::Formula(other)) => own.is_twin_of(other),
            _ => self == other,
        }
    }

    pub fn at(&self, frequency: f64) -> OperatingPoint {
        match self {
            Self::Formula(formula) => formula.at(frequency),
            Self::Levels(levels) => levels.at(frequency),
        }
    }

    #[inline]
    pub fn energy_rate(&self, frequency: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.energy_rate(frequency),
            Self::Levels(levels) => levels.at(frequency).energy_rate,
        }
    }

    #[inline]
    pub fn hazard_rate(&self, frequency: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.hazard_rate(frequency),
            Self::Levels(levels) => levels.at(frequency).hazard_rate,
        }
    }

    /// The frequency of least energy plus `multiplier` times hazard, searched from `guess`.
    pub fn frequency_at_multiplier(&self, multiplier: f64, guess: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.frequency_at_multiplier(multiplier, guess),
            Self::Levels(levels) => {
                levels
                    .best(|point| point.energy_rate + multiplier * point.hazard_rate)
                    .frequency
            }
        }
    }

    /// Points for a search to step along, up to full speed: so many of a formula's, or the useful levels.
    pub fn grid(&self, count: usize) -> Vec<OperatingPoint> {
        match self {
            Self::Formula(formula) => formula.grid(count),
            Self::Levels(levels) => levels.useful().to_vec(),
        }
    }

    /// The points that it can be set to on a platform that has levels, by rising frequency.
    pub fn steps(&self) -> Vec<OperatingPoint> {
        let mut steps = self.grid(GRID_POINTS);
        steps.dedup_by_key(|point| point.frequency);
        steps
    }

    /// See [`Formula::lower_outline`].
    pub fn lower_outline(&self, chords: usize) -> Vec<OperatingPoint> {
        match self {
            Self::Formula(formula) => formula.lower_outline(chords),
            Self::Levels(levels) => levels.useful().to_vec(),
        }
    }

    // The rest solve for a frequency between others, which a table has not. It stays at full speed
    // for them, and has a frequency step and a search of its own.

    /// See [`Formula::bends`].
    #[inline]
    pub fn bends(&self, frequency: f64) -> (Bend, Bend) {
        let flat = |rate| Bend {
            rate,
            ..Bend::default()
        };
        match self {
            Self::Formula(formula) => formula.bends(frequency),
            Self::Levels(_) => (
                flat(self.energy_rate(frequency)),
                flat(self.hazard_rate(frequency)),
            ),
        }
    }

    /// See [`Formula::slowest_within`].
    pub fn slowest_within(&self, work: f64, hazard: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.slowest_within(work, hazard),
            Self::Levels(_) => FULL_SPEED,
        }
    }

    /// See [`Formula::fastest_within`].
    pub fn fastest_within(&self, work: f64, energy: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.fastest_within(work, energy),
            Self::Levels(_) => FULL_SPEED,
        }
    }
}
