//! The classic list schedulers, which try every task on every processor at every step.

use super::Replica;
use super::equations::{first_of_largest, largest, smallest};
use crate::tests::instances::Instance;

const TIED: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Placed {
    pub copy: Replica,
    pub start: f64,
    pub finish: f64,
}

/// The pairs whose `key` ties with the least, in their order.
fn least(pairs: Vec<Placed>, key: impl Fn(&Placed) -> f64) -> Vec<Placed> {
    let lowest = smallest(pairs.iter().map(&key));
    let is_tied = |pair: &Placed| key(pair) - lowest <= TIED * lowest.abs().max(pair.finish);
    pairs.into_iter().filter(is_tied).collect()
}

impl Instance {
    fn outputs(&self, task: usize) -> impl Iterator<Item = (usize, f64)> {
        let outgoing = self.edges.iter().filter(move |edge| edge.0 == task);
        outgoing.map(|&(_, to, time)| (to, time))
    }

    /// In the file's order, which is last first.
    fn ready(&self, plan: &[Placed]) -> Vec<usize> {
        let is_placed = |task: usize| plan.iter().any(|placed| placed.copy.task == task);
        let is_ready =
            |&task: &usize| !is_placed(task) && self.inputs(task).all(|(from, _)| is_placed(from));
        self.tasks().rev().filter(is_ready).collect()
    }

    fn arrival(&self, plan: &[Placed], task: usize, chip: usize) -> f64 {
        largest(self.inputs(task).map(|(from, transfer)| {
            let sender = plan.iter().find(|placed| placed.copy.task == from).unwrap();
            sender.finish
                + if sender.copy.chip == chip {
                    0.0
                } else {
                    transfer
                }
        }))
    }

    fn starting(&self, task: usize, chip: usize, start: f64) -> Placed {
        Placed {
            copy: Replica::at_full_speed(task, chip),
            start,
            finish: start + self.time(task, chip),
        }
    }

    /// The task after the last one of each processor.
    fn appended(&self, plan: &[Placed], task: usize) -> Vec<Placed> {
        let on = |chip: usize| {
            let lane = plan.iter().filter(|placed| placed.copy.chip == chip);
            let free = largest(lane.map(|placed| placed.finish));
            self.starting(task, chip, free.max(self.arrival(plan, task, chip)))
        };
        self.hosts(task).into_iter().map(on).collect()
    }

    /// The task in the first gap of each processor that holds it.
    fn inserted(&self, plan: &[Placed], task: usize) -> Vec<Placed> {
        let on = |chip: usize| {
            let lane = || plan.iter().filter(move |placed| placed.copy.chip == chip);
            let (arrival, time) = (self.arrival(plan, task, chip), self.time(task, chip));
            let starts = lane()
                .map(|placed| placed.finish.max(arrival))
                .chain([arrival]);
            let fits = |&start: &f64| {
                lane().all(|other| other.finish <= start || start + time <= other.start)
            };
            self.starting(task, chip, smallest(starts.filter(fits)))
        };
        self.hosts(task).into_iter().map(on).collect()
    }

    fn ready_pairs(&self, plan: &[Placed]) -> Vec<Placed> {
        let tasks = self.ready(plan).into_iter();
        tasks.flat_map(|task| self.appended(plan, task)).collect()
    }

    fn static_level(&self, task: usize, time: fn(&Self, usize) -> f64) -> f64 {
        time(self, task)
            + largest(
                self.outputs(task)
                    .map(|(to, _)| self.static_level(to, time)),
            )
    }

    fn median_time(&self, task: usize) -> f64 {
        let mut times: Vec<f64> = self.times[task]
            .iter()
            .map(|time| time.unwrap_or(f64::INFINITY))
            .collect();
        times.sort_by(f64::total_cmp);
        let median = match times.len() {
            count if count % 2 == 1 => times[count / 2],
            count => (times[count / 2 - 1] + times[count / 2]) / 2.0,
        };
        median.min(largest(self.times[task].iter().flatten().copied()))
    }

    fn optimistic_cost(&self, task: usize, chip: usize) -> f64 {
        largest(self.outputs(task).map(|(to, transfer)| {
            smallest(self.hosts(to).into_iter().map(|next| {
                self.optimistic_cost(to, next)
                    + self.time(to, next)
                    + if next == chip { 0.0 } else { transfer }
            }))
        }))
    }

    fn one_by_one(&self, pick: impl Fn(&[Placed]) -> Placed) -> Vec<Placed> {
        let mut plan = Vec::new();
        while plan.len() < self.times.len() {
            plan.push(pick(&plan));
        }
        plan
    }
}

/// Min-Min if `sign` is 1, and Max-Min if it is −1.
pub fn in_rounds(instance: &Instance, sign: f64) -> Vec<Placed> {
    let mut plan = Vec::new();
    while plan.len() < instance.times.len() {
        let mut round = instance.ready(&plan);
        while !round.is_empty() {
            let best_of =
                |&task: &usize| least(instance.appended(&plan, task), |pair| pair.finish)[0];
            let chosen = least(round.iter().map(best_of).collect(), |pair| {
                sign * pair.finish
            })[0];
            round.retain(|&task| task != chosen.copy.task);
            plan.push(chosen);
        }
    }
    plan
}

pub fn etf(instance: &Instance) -> Vec<Placed> {
    instance.one_by_one(|plan| {
        let mut earliest = least(instance.ready_pairs(plan), |pair| pair.start);
        let tasks: Vec<usize> = earliest.iter().map(|pair| pair.copy.task).collect();
        let task = first_of_largest(&tasks, |task| {
            instance.static_level(task, Instance::mean_time)
        });
        earliest.retain(|pair| pair.copy.task == task);
        least(earliest, |pair| pair.finish)[0]
    })
}

pub fn dls(instance: &Instance) -> Vec<Placed> {
    let dynamic_level = |pair: &Placed| {
        let Replica { task, chip, .. } = pair.copy;
        let gain = instance.median_time(task) - instance.time(task, chip);
        instance.static_level(task, Instance::median_time) - pair.start + gain
    };
    instance.one_by_one(|plan| least(instance.ready_pairs(plan), |pair| -dynamic_level(pair))[0])
}

pub fn peft(instance: &Instance) -> Vec<Placed> {
    let rank = |task: usize| {
        let hosts = instance.hosts(task);
        hosts
            .iter()
            .map(|&chip| instance.optimistic_cost(task, chip))
            .sum::<f64>()
            / hosts.len() as f64
    };
    instance.one_by_one(|plan| {
        let task = first_of_largest(&instance.ready(plan), rank);
        let outlook = |pair: &Placed| pair.finish + instance.optimistic_cost(task, pair.copy.chip);
        least(instance.inserted(plan, task), outlook)[0]
    })
}
