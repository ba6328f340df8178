//! A plan's energy and hazard at given times, and how each changes with every duration.

use super::network::Network;
use crate::model::hazard::{failure, of_copies};
use crate::model::physics::cost::Bend;
use crate::model::problem::Problem;

/// A sum over the activities, as a share of some whole.
#[derive(Clone)]
pub struct Total {
    pub value: f64,
    /// By activity: the first and second derivatives in its duration.
    pub slopes: Vec<f64>,
    pub curvatures: Vec<f64>,
    whole: f64,
}

impl Total {
    pub fn new(network: &Network, whole: f64) -> Self {
        let zeros = vec![0.0; network.activities.len()];
        Self {
            value: 0.0,
            slopes: zeros.clone(),
            curvatures: zeros,
            whole,
        }
    }

    pub fn whole(&self) -> f64 {
        self.whole
    }
}

pub struct Totals {
    pub energy: Total,
    pub hazard: Total,
    /// By activity.
    copy_hazards: Vec<f64>,
    copy_energies: Vec<f64>,
}

impl Totals {
    pub fn new(network: &Network, whole_energy: f64, whole_hazard: f64) -> Self {
        Self {
            energy: Total::new(network, whole_energy),
            hazard: Total::new(network, whole_hazard),
            copy_hazards: vec![0.0; network.activities.len()],
            copy_energies: vec![0.0; network.activities.len()],
        }
    }

    pub fn update(&mut self, problem: &Problem, network: &Network, times: &[f64]) {
        self.hazard.value = 0.0;
        for (index, activity) in network.activities.iter().enumerate() {
            let physics = &problem.physics()[activity.copy.processor];
            let (energy, hazard) = physics.bends(network.frequency(activity, times));
            let hazard = if problem.exposure(activity.copy.task) > 0.0 {
                hazard
            } else {
                Bend::default()
            };
            self.copy_energies[index] = activity.work * energy.rate / self.energy.whole;
            self.copy_hazards[index] = activity.work * hazard.rate;
            if activity.is_flexible {
                for (total, bend) in [(&mut self.energy, energy), (&mut self.hazard, hazard)] {
                    let scale = network.unit / total.whole;
                    total.slopes[index] = scale * bend.slope;
                    total.curvatures[index] = scale * bend.curvature * network.unit / activity.work;
                }
            }
        }
        for copies in &network.by_task {
            let hazard = of_copies(copies.iter().map(|&copy| self.copy_hazards[copy]));
            self.hazard.value += hazard / self.hazard.whole;
            if copies.len() > 1 {
                if problem.is_standby() {
                    self.weigh_backups(network, copies);
                }
                self.share_between_replicas(copies, hazard);
            }
        }
        self.energy.value = self.copy_energies.iter().sum();
    }

    /// A backup's energy counts by the chance that the stages before it fail. So stretching a copy also
    /// costs the energy of the backups that it wakes more often.
    fn weigh_backups(&mut self, network: &Network, copies: &[usize]) {
        let stages = || {
            copies.chunk_by(|&a, &b| {
                network.activities[a].copy.stage == network.activities[b].copy.stage
            })
        };
        let mut chance = 1.0;
        for stage in stages() {
            for &copy in stage {
                self.copy_energies[copy] *= chance;
                self.energy.slopes[copy] *= chance;
                self.energy.curvatures[copy] *= chance;
            }
            chance *= stage
                .iter()
                .map(|&copy| failure(self.copy_hazards[copy]))
                .product::<f64>();
        }
        let mut of_later = 0.0;
        for stage in stages().rev() {
            for &copy in stage.iter().filter(|&&copy| self.copy_hazards[copy] > 0.0) {
                // The log of a chance of failure rises by `1 / (exp(hazard) − 1)` for each unit of hazard.
                let per_hazard =
                    of_later * self.hazard.whole / libm::expm1(self.copy_hazards[copy]);
                self.energy.slopes[copy] += per_hazard * self.hazard.slopes[copy];
                self.energy.curvatures[copy] += per_hazard * self.hazard.curvatures[copy];
            }
            of_later += stage
                .iter()
                .map(|&copy| self.copy_energies[copy])
                .sum::<f64>();
        }
    }

    /// A replica matters only when the others fail. Their product is not convex, so its curvature
    /// is taken from the mean of their powers, which is convex, above it, and touches it here.
    fn share_between_replicas(&mut self, copies: &[usize], task_hazard: f64) {
        for &copy in copies {
            let own = self.copy_hazards[copy];
            let others = copies.iter().filter(|&&other| other != copy);
            let others_fail: f64 = others
                .map(|&other| failure(self.copy_hazards[other]))
                .product();
            let weight = others_fail * libm::exp(task_hazard - own);
            let slope = self.hazard.slopes[copy];
            let coupling = if own > 0.0 {
                (copies.len() - 1) as f64 * slope * slope * self.hazard.whole / own
            } else {
                0.0
            };
            self.hazard.slopes[copy] = weight * slope;
            self.hazard.curvatures[copy] = weight * (self.hazard.curvatures[copy] + coupling);
        }
    }
}
