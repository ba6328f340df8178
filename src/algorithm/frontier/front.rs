//! The plans that no other beats in both energy and makespan.

use super::pace::Aim;
use crate::model::schedule::Placement;

/// Points whose makespans differ by less than this share are most often one plan.
const LEAST_SPACING: f64 = 0.004;

/// A plan that meets the target, or would with slightly other frequencies at about this energy.
pub struct Point {
    pub energy: f64,
    pub makespan: f64,
    pub plan: Vec<Placement>,
}

#[derive(Default)]
pub struct Front {
    /// By rising energy, and so by falling makespan.
    points: Vec<Point>,
}

impl Front {
    pub fn consider(&mut self, energy: f64, makespan: f64, plan: impl FnOnce() -> Vec<Placement>) {
        let no_dearer = self.points.partition_point(|point| point.energy <= energy);
        if no_dearer > 0 && self.points[no_dearer - 1].makespan <= makespan {
            return;
        }
        self.points
            .retain(|point| point.energy < energy || point.makespan < makespan);
        let place = self.points.partition_point(|point| point.energy < energy);
        let plan = plan();
        self.points.insert(
            place,
            Point {
                energy,
                makespan,
                plan,
            },
        );
    }

    /// The index of the best point within the aim, or else of the nearest.
    fn index_for(&self, aim: Aim) -> usize {
        let points = &self.points;
        let index = match aim {
            Aim::Budget(budget) => points
                .partition_point(|point| point.energy <= budget)
                .saturating_sub(1),
            Aim::Deadline(deadline) => points.partition_point(|point| point.makespan > deadline),
        };
        index.min(points.len().saturating_sub(1))
    }

    pub fn best_for(&self, aim: Aim) -> Option<&Point> {
        self.points.get(self.index_for(aim))
    }

    /// The best for the aim, and `count` on each side that might beat it at other frequencies.
    pub fn around(&self, aim: Aim, count: usize) -> impl Iterator<Item = &Point> {
        let (index, points) = (self.index_for(aim), &self.points);
        let cheaper = apart(points[..index].iter().rev()).take(count);
        apart(points[index..].iter()).take(count + 1).chain(cheaper)
    }
}

/// Leaves out each point whose makespan is all but that of the one kept before it.
fn apart<'a>(points: impl Iterator<Item = &'a Point>) -> impl Iterator<Item = &'a Point> {
    let mut last = f64::INFINITY;
    points.filter(move |point| {
        let is_apart = (point.makespan - last).abs() > LEAST_SPACING * point.makespan;
        if is_apart {
            last = point.makespan;
        }
        is_apart
    })
}
