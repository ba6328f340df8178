//! The least that a unit of work costs on one processor, as the multiplier of its time rises.
//!
//! The least of straight lines is concave, so the chords between exact points lie under it.

use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::processor::Physics;

const CHORDS: usize = 32;

/// Energy plus weighted hazard plus weighted time, at one multiplier of time.
#[derive(Clone, Copy)]
pub struct Corner {
    pub multiplier: f64,
    pub cost: f64,
    /// The duration of a unit of work, which is also the slope of the cost in the multiplier.
    pub stretch: f64,
}

impl Corner {
    /// At the multiplier of time for which this frequency is the best.
    pub fn at(physics: &Physics, hazard_multiplier: f64, frequency: f64) -> Self {
        let (energy, hazard) = physics.bends(frequency);
        let multiplier = (-energy.slope - hazard_multiplier * hazard.slope).max(0.0);
        Self {
            multiplier,
            cost: energy.rate + hazard_multiplier * hazard.rate + multiplier / frequency,
            stretch: 1.0 / frequency,
        }
    }

    /// At another multiplier, with the same frequency.
    #[inline(always)]
    pub fn at_multiplier(self, multiplier: f64) -> Self {
        Self {
            multiplier,
            cost: self.cost + (multiplier - self.multiplier) * self.stretch,
            ..self
        }
    }
}

pub struct Envelope {
    /// By rising multiplier, from zero. The last is at full speed. Each stretch is its chord's slope.
    corners: Vec<Corner>,
    /// The best frequency when time is free.
    pub free_frequency: f64,
}

impl Envelope {
    pub fn new(physics: &Physics, hazard_multiplier: f64) -> Self {
        let free_frequency = physics.frequency_at_multiplier(hazard_multiplier, FULL_SPEED);
        let mut corners =
            vec![Corner::at(physics, hazard_multiplier, free_frequency).at_multiplier(0.0)];
        for step in (0..=CHORDS).rev() {
            let frequency =
                FULL_SPEED - (FULL_SPEED - free_frequency) * step as f64 / CHORDS as f64;
            let (next, index) = (
                Corner::at(physics, hazard_multiplier, frequency),
                corners.len() - 1,
            );
            let last = &mut corners[index];
            if next.multiplier > last.multiplier {
                let slope = (next.cost - last.cost) / (next.multiplier - last.multiplier);
                last.stretch = slope.min(last.stretch);
                corners.push(next);
            }
        }
        if let Some(last) = corners.last_mut() {
            last.stretch = 1.0;
        }
        Self {
            corners,
            free_frequency,
        }
    }

    /// For when only time counts.
    pub fn of_time_alone() -> Self {
        let corner = Corner {
            multiplier: 0.0,
            cost: 0.0,
            stretch: 1.0,
        };
        Self {
            corners: vec![corner],
            free_frequency: FULL_SPEED,
        }
    }

    #[inline(always)]
    pub fn at(&self, multiplier: f64) -> Corner {
        let after = self
            .corners
            .partition_point(|corner| corner.multiplier <= multiplier);
        self.corners[after.saturating_sub(1)].at_multiplier(multiplier)
    }
}
