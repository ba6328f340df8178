//! The constructive heuristic: list scheduling, guided by the multipliers.
//!
//! The relaxation gives each task an allowance of hazard. Within that the task takes its cheapest
//! mode. Finishing later costs energy too, at a multiplier of time, and finishing late costs far more.

mod turn;

use super::bounds::lagrangian::relaxation::Relaxation;
use super::instance::Instance;
use super::parameters::COST_OF_LISTED_LATENESS;
use super::totals::per_lateness;
use crate::algorithm::list::order::by_falling_rank;
use crate::algorithm::list::reach::Reach;
use crate::algorithm::list::shares::ROUNDING_MARGIN;
use crate::algorithm::list::time_frames::latest_finishes;
use crate::algorithm::list::timeline::{Timeline, in_order_of_start};
use crate::model::hazard::{of_copies, of_repeats};
use crate::model::numeric::{larger, least, smaller, sorted_by};
use crate::model::schedule::Placement;

use turn::Turn;

pub struct ListScheduler<'a> {
    instance: &'a Instance<'a>,
    setting: &'a [usize],
    order: Vec<usize>,
    /// By task: the hazard that it and those before it may have.
    limits: Vec<f64>,
    /// By task: when it must finish for all to be on time. Empty if there are no windows.
    latest: Vec<f64>,
    lateness_multiplier: f64,
}

/// The tasks by their latest start, and each one's latest finish.
fn by_urgency(instance: &Instance, setting: &[usize], dues: &[f64]) -> (Vec<usize>, Vec<f64>) {
    let durations = instance.platform.least_durations(setting);
    let latest = latest_finishes(instance.problem, dues, &durations);
    let mut ranks = vec![0.0; dues.len()];
    let by_latest_start = sorted_by(instance.ranked.iter().copied(), |task| {
        latest[task] - durations[task]
    });
    for (rank, task) in by_latest_start.into_iter().rev().enumerate() {
        ranks[task] = rank as f64;
    }
    (by_falling_rank(instance.problem.graph(), &ranks), latest)
}

impl<'a> ListScheduler<'a> {
    /// Each task may have its hazard in the relaxation, and a part of what those leave. The least that
    /// later tasks need is held back, so a setting that can meet the target does.
    pub fn new(instance: &'a Instance, setting: &'a [usize], relaxation: &Relaxation) -> Self {
        let problem = instance.problem;
        let (order, latest) = match problem.windows() {
            None => (instance.ranked.to_vec(), Vec::new()),
            Some(windows) => by_urgency(instance, setting, &windows.dues),
        };
        let tasks = &order;
        let safest_rate = |processor: usize| {
            let kind = instance.kind(processor.into());
            kind.points[kind.safest(setting)].hazard_rate
        };
        let rates = Vec::from_iter((0..problem.processor_count()).map(safest_rate));
        let least_hazard = |task: usize| {
            let copies = problem.hosts(task);
            let hazards = copies.map(|host| problem.exposed_work(task, host) * rates[host]);
            match instance.allows_replicas {
                true if instance.allows_backups => {
                    of_repeats(least(hazards), problem.most_copies())
                }
                true => of_copies(hazards),
                false => least(hazards),
            }
        };
        let critical_count = problem.critical_count().max(1.0);
        let relaxed: f64 = relaxation.hazards.iter().sum();
        let spare = larger(instance.allowed - relaxed, 0.0);
        let (mut limits, mut so_far) = (vec![0.0; tasks.len()], 0.0);
        for &task in tasks {
            let (equal, own) = (
                problem.exposure(task) / critical_count,
                relaxation.hazards[task],
            );
            let by_hazard = if relaxed > 0.0 { own / relaxed } else { equal };
            so_far += own + spare * 0.5 * (equal + by_hazard);
            limits[task] = so_far;
        }
        let mut held_back = 0.0;
        for &task in tasks.iter().rev() {
            limits[task] = smaller(limits[task], instance.allowed - held_back) * ROUNDING_MARGIN;
            held_back += least_hazard(task);
        }
        Self {
            instance,
            setting,
            order,
            limits,
            latest,
            lateness_multiplier: COST_OF_LISTED_LATENESS
                * relaxation
                    .energy
                    .min(instance.most_energy(problem.least_work()))
                * per_lateness(problem),
        }
    }

    /// `time_multiplier` is the energy that a task would pay to finish one unit of time sooner.
    pub fn plan(&self, time_multiplier: f64) -> Vec<Placement> {
        let problem = self.instance.problem;
        let (mut timeline, mut reach) = (Timeline::fitting(problem), Reach::new(problem));
        let (mut plan, mut spans, mut used) = (Vec::new(), Vec::new(), 0.0);
        for &task in &self.order {
            let turn = Turn {
                instance: self.instance,
                setting: self.setting,
                lateness_multiplier: self.lateness_multiplier,
                task,
                time_multiplier,
                allowance: (self.limits[task] - used) * problem.exposure(task),
                latest: self.latest.get(task).copied().unwrap_or(f64::INFINITY),
            };
            let mode = match &mut reach {
                None => turn.cheapest_mode(&timeline, problem.hosts(task)),
                Some(reach) => turn.cheapest_within_reach(&timeline, reach),
            };
            used += mode.hazard;
            spans.extend(mode.copies.iter().map(|&copy| timeline.place(copy)));
            plan.extend(mode.copies);
        }
        // In a table that wraps round, a copy can be held up by one that starts later.
        if problem.is_pipelined() {
            plan
        } else {
            in_order_of_start(&plan, &spans)
        }
    }
}
