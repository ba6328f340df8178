//! One task's turn in a list schedule: the choice of its mode.

use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::parameters::{LISTED_BACKUP_HOSTS, LISTED_FIRST_HOSTS};
use crate::algorithm::list::reach::Reach;
use crate::algorithm::list::timeline::Timeline;
use crate::model::hazard::Replicas;
use crate::model::numeric::{larger, least, least_by, smaller, sorted_by};
use crate::model::schedule::Placement;

/// Replicas are tried at these shares of the way from their cheapest level to their safest.
const CAUTIONS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A processor that the task in hand could take.
#[derive(Clone, Copy)]
struct Host {
    processor: usize,
    start: f64,
    /// What its inputs take to get there.
    transfer_energy: f64,
    cheapest_level: usize,
    /// That a copy here would run.
    chance: f64,
}

/// One copy, or all the copies of a task.
pub struct Choice<T> {
    pub copies: T,
    cost: f64,
    /// The part of that which is for finishing when it does.
    for_time: f64,
    pub hazard: f64,
}

impl Choice<Vec<Placement>> {
    fn none() -> Self {
        Self {
            copies: Vec::new(),
            cost: 0.0,
            for_time: 0.0,
            hazard: f64::INFINITY,
        }
    }
}

pub struct Turn<'a> {
    pub instance: &'a Instance<'a>,
    pub setting: &'a [usize],
    pub lateness_multiplier: f64,
    pub task: usize,
    pub time_multiplier: f64,
    pub allowance: f64,
    pub latest: f64,
}

impl Turn<'_> {
    #[inline]
    fn copy(&self, host: Host, level: usize) -> Choice<Placement> {
        let Host {
            processor, start, ..
        } = host;
        let instance = self.instance;
        let point = instance.kind(processor.into()).points[level];
        let cost = instance.cost(self.task, processor, level);
        let finish = start + cost.duration;
        let for_finish = self.time_multiplier * (finish - instance.problem.release(self.task));
        let for_lateness = self.lateness_multiplier * larger(finish - self.latest, 0.0);
        Choice {
            copies: Placement::at_full_speed(self.task, processor).at(point.frequency),
            cost: host.chance * cost.energy + host.transfer_energy + for_finish + for_lateness,
            for_time: for_finish + for_lateness,
            hazard: cost.hazard,
        }
    }

    #[inline]
    fn cautious_copy(&self, host: Host, caution: f64) -> Choice<Placement> {
        let Self {
            instance, setting, ..
        } = self;
        let safest = instance.kind(host.processor.into()).safest(setting) as f64;
        let level = safest + (1.0 - caution) * (host.cheapest_level as f64 - safest);
        self.copy(host, level as usize)
    }

    pub fn cheapest_within_reach(
        &self,
        timeline: &Timeline,
        reach: &mut Reach,
    ) -> Choice<Vec<Placement>> {
        let hosts = self.instance.problem.hosts(self.task);
        let allowed = Vec::from_iter(hosts.clone().filter(|&host| reach.allows(self.task, host)));
        if allowed.is_empty() {
            return self.cheapest_mode(timeline, hosts);
        }
        let mut mode = self.cheapest_mode(timeline, allowed.into_iter());
        mode.copies
            .retain(|copy| reach.admit(self.task, copy.processor));
        mode
    }

    /// The best single copy, or the cheapest or the safest few, or one with backups. If none keeps to the allowance,
    /// the one that comes nearest.
    pub fn cheapest_mode(
        &self,
        timeline: &Timeline,
        processors: impl Iterator<Item = usize>,
    ) -> Choice<Vec<Placement>> {
        let Self {
            instance, setting, ..
        } = self;
        let key = |cost: f64, hazard: f64| (larger(hazard, self.allowance), cost);
        let (mut hosts, mut single) = (Vec::new(), None::<Choice<Placement>>);
        for processor in processors {
            let levels = instance.kind(processor.into()).sampled(setting);
            let mut host = Host {
                processor,
                start: instance.problem.release(self.task),
                transfer_energy: timeline.energy_of_inputs(self.task, processor),
                cheapest_level: 0,
                chance: 1.0,
            };
            let unhindered = |level: usize| self.copy(host, level);
            host.cheapest_level =
                least_by(levels.iter().copied(), |level| unhindered(level).cost).unwrap_or(0);
            host.start = timeline
                .span(self.copy(host, host.cheapest_level).copies)
                .start;
            for copy in levels.iter().map(|&level| self.copy(host, level)) {
                let own = key(copy.cost, copy.hazard);
                if single
                    .as_ref()
                    .is_none_or(|best| own < key(best.cost, best.hazard))
                {
                    single = Some(copy);
                }
            }
            hosts.push(host);
        }
        let mut best = self.enough_of(single);
        let cost = |host: Host| self.cautious_copy(host, 0.0).cost;
        let cheapest = least(hosts.iter().copied().map(cost));
        let may_pay = best.cost > 2.0 * cheapest;
        let needs_more = best.hazard > self.allowance;
        let tries_replicas = instance.allows_replicas && (may_pay || needs_more);
        let tries_backups = instance.allows_backups && (best.cost > cheapest || needs_more);
        if !(tries_replicas || tries_backups) {
            return best;
        }
        let mut consider = |mode: Choice<Vec<Placement>>| {
            if key(mode.cost, mode.hazard) < key(best.cost, best.hazard) {
                best = mode;
            }
        };
        let by = |key: &dyn Fn(Host) -> f64| {
            Vec::from_iter(
                sorted_by(0..hosts.len(), |index| key(hosts[index]))
                    .into_iter()
                    .map(|index| hosts[index]),
            )
        };
        let (by_cost, by_hazard) = (by(&cost), by(&|host| self.cautious_copy(host, 1.0).hazard));
        let tries = CAUTIONS
            .map(|caution| (&by_cost, caution))
            .into_iter()
            .chain([(&by_hazard, 1.0)]);
        for (order, caution) in tries.filter(|_| tries_replicas) {
            consider(self.enough_of(order.iter().map(|&host| self.cautious_copy(host, caution))));
        }
        if tries_backups {
            let mut spares =
                by(&|host| host.start + instance.problem.times(self.task)[host.processor]);
            spares.truncate(LISTED_BACKUP_HOSTS);
            for &first in by_cost.iter().take(LISTED_FIRST_HOSTS) {
                for caution in CAUTIONS.into_iter().step_by(2) {
                    consider(self.with_backups(timeline, first, caution, &spares));
                }
            }
            consider(self.with_backups(timeline, by_hazard[0], 1.0, &[]));
        }
        best
    }

    /// One copy, and then backups until it keeps to the allowance. Each takes the best of the same processor and the `spares`.
    fn with_backups(
        &self,
        timeline: &Timeline,
        first: Host,
        caution: f64,
        spares: &[Host],
    ) -> Choice<Vec<Placement>> {
        let problem = self.instance.problem;
        let mut copy = self.cautious_copy(first, caution);
        let (mut mode, mut together) = (Choice::none(), Replicas::NONE);
        let mut span = timeline.span(copy.copies);
        loop {
            copy.copies.stage = mode.copies.len() as u8;
            self.add(&mut mode, &mut together, copy);
            if mode.hazard <= self.allowance || mode.copies.len() == problem.most_copies() {
                return mode;
            }
            let backup = |&host: &Host| {
                let span = timeline.span(Placement {
                    not_before: span.finish,
                    ..self.cautious_copy(host, 1.0).copies
                });
                let host = Host {
                    start: span.start,
                    chance: together.all_fail(),
                    transfer_energy: if host.processor == first.processor {
                        0.0
                    } else {
                        host.transfer_energy
                    },
                    ..host
                };
                (self.cautious_copy(host, 1.0), span)
            };
            (copy, span) = spares
                .iter()
                .map(backup)
                .fold(backup(&first), |best, other| {
                    if other.0.cost < best.0.cost {
                        other
                    } else {
                        best
                    }
                });
        }
    }

    /// The first few copies that together keep to the allowance, or else all.
    fn enough_of(
        &self,
        copies: impl IntoIterator<Item = Choice<Placement>>,
    ) -> Choice<Vec<Placement>> {
        let (mut mode, mut together) = (Choice::none(), Replicas::NONE);
        for copy in copies {
            self.add(&mut mode, &mut together, copy);
            if mode.hazard <= self.allowance {
                break;
            }
        }
        mode
    }

    /// Each replica pays for its own finish. Under standby only the last copy does, or one fast copy
    /// would always seem better than a slow one with a backup.
    fn add(
        &self,
        mode: &mut Choice<Vec<Placement>>,
        together: &mut Replicas,
        copy: Choice<Placement>,
    ) {
        let paid = if self.instance.allows_backups {
            smaller(mode.for_time, copy.for_time)
        } else {
            0.0
        };
        *together = together.with(copy.hazard);
        mode.copies.push(copy.copies);
        mode.cost += copy.cost - paid;
        (mode.for_time, mode.hazard) = (larger(mode.for_time, copy.for_time), together.hazard());
    }
}
