//! The least energy that one setting of the clocks allows, by multipliers on hazard, paths and cores.

use super::super::multipliers::{TimeMultipliers, Usage};
use super::super::relaxation::{LEEWAY, Relaxation, dual_bound, first_multiplier};
use super::capacity::Capacity;
use super::pricing::{Multipliers, Subproblem};
use super::time_limits::path_weights;
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::interrupt::checkpoint;
use crate::model::hazard;
use crate::model::physics::evaluate::standing_energy;
use crate::model::roots::least_passing;

/// At first, the whole deadline weighs this share of the energy.
const FIRST_WEIGHT_OF_TIME: f64 = 0.05;
/// How closely, as a share, the multiplier of hazard is found.
const MULTIPLIER_PRECISION: f64 = 2e-3;
/// On the largest inputs, no more margins are tried after this many steps.
const MOST_STEPS_FOR_MARGINS: usize = 150_000_000;
/// What adjusting the multipliers takes for each task and edge, in steps.
const STEPS_PER_MULTIPLIER: usize = 6;
/// How far the log of a multiplier moves in a round, for a whole deadline too long.
const FIRST_GAIN: f64 = 6.0;
const LAST_GAIN: f64 = 0.1;
/// The same for the multiplier of hazard, as a share of that.
const HAZARD_GAIN: f64 = 0.25;

/// And for the multipliers on cores. Tasks that are alike change cores all at once, so loads swing widely.
const CORE_GAIN: f64 = 0.2;

/// How hard the multipliers are sought at one setting.
#[derive(Clone, Copy)]
pub struct Rounds {
    pub steps: usize,
    pub rounds: usize,
    pub searches_margins: bool,
}

impl Rounds {
    pub const QUICK: Self = Self {
        steps: 200_000,
        rounds: 60,
        searches_margins: false,
    };
}

/// The best bound so far at one setting.
struct Dual<'a> {
    instance: &'a Instance<'a>,
    subproblem: Subproblem<'a>,
    deadline: f64,
    /// The time that each core has, and each path once its tasks are weighted.
    capacity: f64,
    /// Its energy leaves idling and transfers out.
    best: Relaxation,
}

/// The relaxation at one setting, and the steps that it took. It stops once it has proved `enough`.
/// Clocks that the setting leaves open count as not shared, and the deadline may be infinite.
pub fn relax(
    instance: &Instance,
    setting: &[usize],
    deadline: f64,
    enough: f64,
    effort: Rounds,
) -> (Relaxation, usize) {
    let platform = &instance.platform;
    let standing = standing_energy(instance.problem, 0.0) + instance.least_transfer_energy;
    let mut subproblem = Subproblem::new(instance, setting, deadline * LEEWAY);
    let (mut untimed, enough) = (Multipliers::zero(platform), enough - standing);
    let best = Relaxation {
        energy: dual_bound(subproblem.least_cost(&untimed), 0.0, 0.0),
        hazard_multiplier: 0.0,
        hazards: subproblem.hazards.clone(),
    };
    let mut dual = Dual {
        instance,
        subproblem,
        deadline,
        capacity: platform.capacity(deadline),
        best,
    };
    if dual.best.energy < enough {
        untimed.hazard = first_multiplier(dual.best.energy, instance.allowed);
        dual.fit_hazard(untimed.clone());
        // With time free, backups make hazard all but free too, which says nothing of its worth under a deadline.
        if !instance.allows_backups || dual.best.hazard_multiplier == 0.0 {
            untimed.hazard = dual.best.hazard_multiplier;
        }
    }
    if deadline.is_finite() {
        let untimed_energy = dual.best.energy;
        if let Some(capacity) = Capacity::of(platform, setting) {
            let mut try_margin = |margin: f64| {
                if dual.best.energy >= enough || dual.subproblem.steps > MOST_STEPS_FOR_MARGINS {
                    return 0.0;
                }
                dual.fit_hazard(Multipliers {
                    of_cores: capacity.multipliers(margin),
                    ..untimed.clone()
                })
            };
            for margin in capacity.likely_margins() {
                try_margin(margin);
            }
            if effort.searches_margins {
                capacity.search_margins(try_margin);
            }
        }
        if dual.best.energy < enough {
            dual.ascend(untimed, untimed_energy, enough, effort);
        }
    }
    dual.best.energy += standing;
    (dual.best, dual.subproblem.steps)
}

impl Dual<'_> {
    /// Solves the subproblem, and returns the bound that follows.
    fn at(&mut self, multipliers: &Multipliers) -> f64 {
        let cost = self.subproblem.least_cost(multipliers);
        let of_time = multipliers.of_all_time(&self.instance.platform);
        let for_time = if of_time > 0.0 {
            of_time * self.capacity * LEEWAY
        } else {
            0.0
        };
        let bound = dual_bound(cost, multipliers.hazard, self.instance.allowed) - for_time;
        // An overflow proves nothing.
        if bound.is_finite() { bound } else { 0.0 }
    }

    /// Finds the least multiplier of hazard at which the tasks' choices meet the target, from the one
    /// given. Returns the best bound on the way, and keeps it if it is the best so far.
    fn fit_hazard(&mut self, mut multipliers: Multipliers) -> f64 {
        let (guess, mut energy) = (multipliers.hazard, 0.0_f64);
        let mut excess = |multiplier: f64| {
            multipliers.hazard = multiplier;
            energy = energy.max(self.at(&multipliers));
            hazard::excess(self.subproblem.hazard(), self.instance.most_hazard)
        };
        if excess(0.0) > 0.0 {
            let multiplier = least_passing(guess, MULTIPLIER_PRECISION, &mut excess);
            excess(multiplier);
        }
        if energy >= self.best.energy {
            self.best = Relaxation {
                energy,
                hazard_multiplier: multipliers.hazard,
                hazards: self.subproblem.hazards.clone(),
            };
        }
        energy
    }

    /// The subgradient method: raises the multipliers of whatever takes too long, round by round, from
    /// those of the `untimed` bound.
    fn ascend(&mut self, mut multipliers: Multipliers, untimed: f64, enough: f64, effort: Rounds) {
        let (platform, deadline) = (&self.instance.platform, self.capacity);
        let weights = path_weights(platform.problem, self.deadline, self.capacity);
        let (graph, cores) = (
            platform.problem.data_graph(),
            platform.problem.processor_count(),
        );
        // Where energy is free, any unit will do to prove a deadline impossible.
        let unit = FIRST_WEIGHT_OF_TIME * if untimed > 0.0 { untimed } else { enough } / deadline;
        let (mut of_time, mut usage) = (
            TimeMultipliers::new(graph, cores, unit),
            Usage::zero(graph, cores),
        );
        let (mut energy, mut best) = (untimed, multipliers.clone());
        let overhead = STEPS_PER_MULTIPLIER * (usage.durations.len() + graph.edge_count() + cores);
        let (first_step, mut rounds, mut round) = (self.subproblem.steps, effort.rounds, 0);
        while round < rounds && energy < enough && unit.is_normal() {
            checkpoint();
            multipliers.set_time(platform, &of_time, &weights);
            let proved = self.at(&multipliers);
            if proved > energy {
                (energy, best) = (proved, multipliers.clone());
            }
            let subproblem = &mut self.subproblem;
            let gain = FIRST_GAIN * libm::pow(LAST_GAIN / FIRST_GAIN, round as f64 / rounds as f64);
            usage.durations.clone_from(&subproblem.durations);
            usage
                .durations
                .iter_mut()
                .zip(&weights)
                .for_each(|(duration, weight)| *duration *= weight);
            for (load, &kind) in usage.loads.iter_mut().zip(&platform.kind_of) {
                let overload =
                    subproblem.loads[kind] / platform.kinds[kind].cores.len() as f64 - deadline;
                *load = deadline + CORE_GAIN * overload;
            }
            of_time.adjust(graph, &usage, deadline, gain / deadline);
            let excess =
                hazard::excess(subproblem.hazard(), self.instance.allowed).clamp(-1.0, 1.0);
            multipliers.hazard *= libm::exp(HAZARD_GAIN * gain * excess);
            subproblem.steps += overhead;
            round += 1;
            rounds = effort
                .rounds
                .min(effort.steps / ((subproblem.steps - first_step) / round));
        }
        self.fit_hazard(best);
        self.best.energy = self.best.energy.max(energy);
    }
}
