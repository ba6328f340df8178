//! The constructive heuristic: list scheduling, guided by the multipliers.
//!
//! The relaxation gives each task an allowance of hazard. Within that the task takes its cheapest
//! mode, and finishing later costs energy too, at a multiplier of time.

use super::bounds::lagrangian::relaxation::Relaxation;
use super::instance::Instance;
use crate::algorithm::list::shares::ROUNDING_MARGIN;
use crate::algorithm::list::timeline::{Timeline, in_order_of_start};
use crate::model::hazard::{Replicas, of_copies};
use crate::model::numeric::{larger, least, least_by, smaller, sorted_by};
use crate::model::schedule::Placement;

/// Replicas are tried at these shares of the way from their cheapest level to their safest.
const CAUTIONS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A processor that the task in hand could take.
#[derive(Clone, Copy)]
struct Host {
    processor: usize,
    start: f64,
    cheapest_level: usize,
}

/// One copy, or all the copies of a task.
struct Choice<T> {
    copies: T,
    cost: f64,
    hazard: f64,
}

pub struct ListScheduler<'a> {
    instance: &'a Instance<'a>,
    setting: &'a [usize],
    /// By task: the hazard that it and those before it may have.
    limits: Vec<f64>,
}

impl<'a> ListScheduler<'a> {
    /// Each task may have its hazard in the relaxation, and a part of what those leave. The least that
    /// later tasks need is held back, so a setting that can meet the target does.
    pub fn new(instance: &'a Instance, setting: &'a [usize], relaxation: &Relaxation) -> Self {
        let (problem, tasks) = (instance.problem, instance.ranked);
        let safest_rate = |processor: usize| {
            let kind = instance.kind(processor.into());
            kind.points[kind.safest(setting)].hazard_rate
        };
        let rates = Vec::from_iter((0..problem.processor_count()).map(safest_rate));
        let least_hazard = |task: usize| {
            let copies = problem.hosts(task);
            let hazards = copies.map(|host| problem.times(task)[host] * rates[host]);
            match instance.allows_replicas {
                true => of_copies(hazards),
                false => least(hazards),
            }
        };
        let relaxed: f64 = relaxation.hazards.iter().sum();
        let spare = larger(instance.allowed - relaxed, 0.0);
        let (mut limits, mut so_far) = (vec![0.0; tasks.len()], 0.0);
        for &task in tasks {
            let (equal, own) = (1.0 / tasks.len() as f64, relaxation.hazards[task]);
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
            limits,
        }
    }

    /// `time_multiplier` is the energy that a task would pay to finish one unit of time sooner.
    pub fn plan(&self, time_multiplier: f64) -> Vec<Placement> {
        let mut timeline = Timeline::filling_gaps(self.instance.problem);
        let (mut plan, mut spans, mut used) = (Vec::new(), Vec::new(), 0.0);
        for &task in self.instance.ranked {
            let turn = Turn {
                scheduler: self,
                task,
                time_multiplier,
                allowance: self.limits[task] - used,
            };
            let mode = turn.cheapest_mode(&timeline);
            used += mode.hazard;
            spans.extend(mode.copies.iter().map(|&copy| timeline.place(copy)));
            plan.extend(mode.copies);
        }
        in_order_of_start(&plan, &spans)
    }
}

/// One task's turn to choose.
struct Turn<'a> {
    scheduler: &'a ListScheduler<'a>,
    task: usize,
    time_multiplier: f64,
    allowance: f64,
}

impl Turn<'_> {
    #[inline]
    fn copy(&self, processor: usize, start: f64, level: usize) -> Choice<Placement> {
        let instance = self.scheduler.instance;
        let point = instance.kind(processor.into()).points[level];
        let cost = point.cost(instance.problem.times(self.task)[processor]);
        Choice {
            copies: Placement::at_full_speed(self.task, processor).at(point.frequency),
            cost: cost.energy + self.time_multiplier * (start + cost.duration),
            hazard: cost.hazard,
        }
    }

    #[inline]
    fn cautious_copy(&self, host: Host, caution: f64) -> Choice<Placement> {
        let ListScheduler {
            instance, setting, ..
        } = self.scheduler;
        let safest = instance.kind(host.processor.into()).safest(setting) as f64;
        let level = safest + (1.0 - caution) * (host.cheapest_level as f64 - safest);
        self.copy(host.processor, host.start, level as usize)
    }

    /// The best single copy, or the cheapest few, or the safest few. If none keeps to the allowance,
    /// the one that comes nearest.
    fn cheapest_mode(&self, timeline: &Timeline) -> Choice<Vec<Placement>> {
        let ListScheduler {
            instance, setting, ..
        } = self.scheduler;
        let key = |cost: f64, hazard: f64| (larger(hazard, self.allowance), cost);
        let (mut hosts, mut single) = (Vec::new(), None::<Choice<Placement>>);
        for processor in instance.problem.hosts(self.task) {
            let levels = instance.kind(processor.into()).sampled(setting);
            let unhindered = |level: usize| self.copy(processor, 0.0, level);
            let cheapest_level = least_by(levels.iter().copied(), |level| unhindered(level).cost);
            let cheapest_level = cheapest_level.unwrap_or(0);
            let start = timeline.span(unhindered(cheapest_level).copies).start;
            for copy in levels
                .iter()
                .map(|&level| self.copy(processor, start, level))
            {
                let own = key(copy.cost, copy.hazard);
                if single
                    .as_ref()
                    .is_none_or(|best| own < key(best.cost, best.hazard))
                {
                    single = Some(copy);
                }
            }
            hosts.push(Host {
                processor,
                start,
                cheapest_level,
            });
        }
        let mut best = self.enough_of(single);
        let cost = |index: usize| self.cautious_copy(hosts[index], 0.0).cost;
        let may_pay = best.cost > 2.0 * least((0..hosts.len()).map(cost));
        if instance.allows_replicas && (may_pay || best.hazard > self.allowance) {
            let hazard = |index: usize| self.cautious_copy(hosts[index], 1.0).hazard;
            let by_cost = sorted_by(0..hosts.len(), cost);
            let by_hazard = sorted_by(0..hosts.len(), hazard);
            let tries = CAUTIONS.map(|caution| (&by_cost, caution));
            for (order, caution) in tries.into_iter().chain([(&by_hazard, 1.0)]) {
                let copies = order
                    .iter()
                    .map(|&at| self.cautious_copy(hosts[at], caution));
                let mode = self.enough_of(copies);
                if key(mode.cost, mode.hazard) < key(best.cost, best.hazard) {
                    best = mode;
                }
            }
        }
        best
    }

    /// The first few copies that together keep to the allowance, or else all.
    fn enough_of(
        &self,
        copies: impl IntoIterator<Item = Choice<Placement>>,
    ) -> Choice<Vec<Placement>> {
        let (mut placements, mut cost, mut together) = (Vec::new(), 0.0, Replicas::NONE);
        for copy in copies {
            placements.push(copy.copies);
            (cost, together) = (cost + copy.cost, together.with(copy.hazard));
            if together.hazard() <= self.allowance {
                break;
            }
        }
        Choice {
            copies: placements,
            cost,
            hazard: together.hazard(),
        }
    }
}
