//! The paper's equations for a whole instance.

use super::Replica;
use crate::tests::instances::{Instance, together};

/// Ranks and wait times this close, as a share, are tied.
const TIED: f64 = 1e-9;
/// Lets a task that fits its target exactly through rounding.
const EXACT_FIT: f64 = 1.0 + 1e-12;

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

pub fn smallest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

/// The first of `tasks` whose value ties with the largest.
pub fn first_of_largest(tasks: &[usize], value: impl Fn(usize) -> f64) -> usize {
    let top = largest(tasks.iter().map(|&task| value(task)));
    let is_top = |task: &usize| value(*task) >= top * (1.0 - TIED);
    tasks.iter().copied().find(is_top).unwrap()
}

/// The least value from `low` to `high` that passes, where all above it pass too.
pub fn bisect(mut low: f64, mut high: f64, passes: impl Fn(f64) -> bool) -> f64 {
    if passes(low) {
        return low;
    }
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if passes(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}

impl Instance {
    pub fn tasks(&self) -> std::ops::Range<usize> {
        0..self.times.len()
    }

    pub fn hosts(&self, task: usize) -> Vec<usize> {
        let can_run = |&chip: &usize| self.times[task][chip].is_some();
        (0..self.chips.len()).filter(can_run).collect()
    }

    pub fn time(&self, task: usize, chip: usize) -> f64 {
        self.times[task][chip].unwrap()
    }

    pub fn mean_time(&self, task: usize) -> f64 {
        let times = self.times[task].iter().flatten();
        times.sum::<f64>() / self.hosts(task).len() as f64
    }

    /// Each predecessor, with the time of its edge.
    pub fn inputs(&self, task: usize) -> impl Iterator<Item = (usize, f64)> {
        let incoming = self.edges.iter().filter(move |edge| edge.1 == task);
        incoming.map(|&(from, _, time)| (from, time))
    }

    /// Eq. 6.
    pub fn energy(&self, copy: Replica) -> f64 {
        let time = self.time(copy.task, copy.chip);
        self.chips[copy.chip].run(time, copy.frequency).0
    }

    /// Eq. 8.
    pub fn hazard(&self, copy: Replica) -> f64 {
        let time = self.time(copy.task, copy.chip);
        self.chips[copy.chip].run(time, copy.frequency).1
    }

    /// Eq. 9.
    pub fn task_hazard(&self, plan: &[Replica], task: usize) -> f64 {
        let own = plan.iter().filter(|copy| copy.task == task);
        together(&Vec::from_iter(own.map(|&copy| self.hazard(copy))))
    }

    /// Eq. 10.
    pub fn total_hazard(&self, plan: &[Replica]) -> f64 {
        self.tasks().map(|task| self.task_hazard(plan, task)).sum()
    }

    pub fn total_energy(&self, plan: &[Replica]) -> f64 {
        plan.iter().map(|&copy| self.energy(copy)).sum()
    }

    /// When each copy ends: it waits for its processor, and for every copy of each predecessor.
    pub fn finish_times(&self, plan: &[Replica]) -> Vec<f64> {
        let mut finishes: Vec<f64> = Vec::new();
        for copy in plan {
            let mut start: f64 = 0.0;
            for (earlier, &finish) in plan.iter().zip(&finishes) {
                if earlier.chip == copy.chip {
                    start = start.max(finish);
                    continue;
                }
                for (from, transfer) in self.inputs(copy.task) {
                    if from == earlier.task {
                        start = start.max(finish + transfer);
                    }
                }
            }
            finishes.push(start + self.time(copy.task, copy.chip) / copy.frequency);
        }
        finishes
    }

    pub fn makespan(&self, plan: &[Replica]) -> f64 {
        largest(self.finish_times(plan))
    }

    /// When one more copy would end.
    pub fn finish_after(&self, plan: &[Replica], copy: Replica) -> f64 {
        self.finish_times(&[plan, &[copy]].concat())[plan.len()]
    }

    /// Eq. 13.
    fn rank(&self, task: usize) -> f64 {
        let outgoing = self.edges.iter().filter(|edge| edge.0 == task);
        self.mean_time(task) + largest(outgoing.map(|&(_, to, time)| time + self.rank(to)))
    }

    /// ρ: by falling rank, then predecessors first, then in the file's order, which is last first.
    pub fn order(&self) -> Vec<usize> {
        let ranks: Vec<f64> = self.tasks().map(|task| self.rank(task)).collect();
        let mut order = Vec::new();
        while order.len() < self.times.len() {
            let is_ready = |task: &usize| {
                !order.contains(task) && self.inputs(*task).all(|(from, _)| order.contains(&from))
            };
            let ready: Vec<usize> = self.tasks().rev().filter(is_ready).collect();
            order.push(first_of_largest(&ready, |task| ranks[task]));
        }
        order
    }

    /// Eq. 19: the bounds of the tasks so far, this one included, less what the others have used.
    pub fn task_target(&self, so_far: &[usize], bounds: &[f64], plan: &[Replica]) -> f64 {
        let earlier = &so_far[..so_far.len() - 1];
        let used = earlier.iter().map(|&task| self.task_hazard(plan, task));
        so_far.iter().map(|&task| bounds[task]).sum::<f64>() * EXACT_FIT - used.sum::<f64>()
    }
}

/// Eq. 16: each task's part of `allowed`, in proportion to the least hazard that it can have.
pub fn proportional_bounds(least_hazards: &[f64], allowed: f64) -> Vec<f64> {
    let total: f64 = least_hazards.iter().sum();
    let part = |least: &f64| match total {
        0.0 => 1.0 / least_hazards.len() as f64,
        _ => least / total,
    };
    least_hazards
        .iter()
        .map(|least| allowed * part(least))
        .collect()
}
