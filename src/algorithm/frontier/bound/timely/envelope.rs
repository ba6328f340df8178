//! The least that a unit of work costs on one processor, as the price of its time rises.
//!
//! The least of straight lines is concave, so the chords between exact points lie under it.

use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::processor::Physics;

const CHORDS: usize = 32;

/// Energy plus priced hazard plus priced time, at one price of time.
#[derive(Clone, Copy)]
pub struct Corner {
    pub price: f64,
    pub cost: f64,
    /// The duration of a unit of work, which is also the slope of the cost in the price.
    pub stretch: f64,
}

impl Corner {
    /// At the price of time for which this frequency is the best.
    pub fn at(physics: &Physics, hazard_price: f64, frequency: f64) -> Self {
        let (energy, hazard) = physics.bends(frequency);
        let price = (-energy.slope - hazard_price * hazard.slope).max(0.0);
        Self {
            price,
            cost: energy.rate + hazard_price * hazard.rate + price / frequency,
            stretch: 1.0 / frequency,
        }
    }

    /// At another price, with the same frequency.
    #[inline(always)]
    pub fn repriced(self, price: f64) -> Self {
        Self {
            price,
            cost: self.cost + (price - self.price) * self.stretch,
            ..self
        }
    }
}

pub struct Envelope {
    /// By rising price, from zero. The last is at full speed. Each stretch is its chord's slope.
    corners: Vec<Corner>,
    /// The best frequency when time is free.
    pub cruise: f64,
}

impl Envelope {
    pub fn new(physics: &Physics, hazard_price: f64) -> Self {
        let cruise = physics.frequency_at_price(hazard_price, FULL_SPEED);
        let mut corners = vec![Corner::at(physics, hazard_price, cruise).repriced(0.0)];
        for step in (0..=CHORDS).rev() {
            let frequency = FULL_SPEED - (FULL_SPEED - cruise) * step as f64 / CHORDS as f64;
            let (next, index) = (
                Corner::at(physics, hazard_price, frequency),
                corners.len() - 1,
            );
            let last = &mut corners[index];
            if next.price > last.price {
                let slope = (next.cost - last.cost) / (next.price - last.price);
                last.stretch = slope.min(last.stretch);
                corners.push(next);
            }
        }
        if let Some(last) = corners.last_mut() {
            last.stretch = 1.0;
        }
        Self { corners, cruise }
    }

    /// For when only time counts.
    pub fn of_time_alone() -> Self {
        let corner = Corner {
            price: 0.0,
            cost: 0.0,
            stretch: 1.0,
        };
        Self {
            corners: vec![corner],
            cruise: FULL_SPEED,
        }
    }

    #[inline(always)]
    pub fn at(&self, price: f64) -> Corner {
        let after = self.corners.partition_point(|corner| corner.price <= price);
        self.corners[after.saturating_sub(1)].repriced(price)
    }
}
