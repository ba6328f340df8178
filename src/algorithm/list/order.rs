//! The order in which tasks are placed, and in which each task tries the processors.

use super::cheapest::Cheapest;
use super::safest::Safest;
use crate::model::graph::Graph;
use crate::model::hazard::clearly_under;
use crate::model::numeric::sorted_by;
use crate::model::problem::Problem;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Order {
    /// Upward ranks (Eq. 13), by task.
    pub ranks: Vec<f64>,
    /// By the start of their period, and then by falling rank.
    pub tasks: Vec<usize>,
    cheapest: OnceCell<Cheapest>,
    safest: OnceCell<Vec<Safest>>,
}

impl Order {
    pub fn new(problem: &Problem) -> Self {
        let ranks = problem.data_graph().longest_tails(
            |task| problem.mean_time(task),
            |link| problem.network().mean_time(link.transfer),
        );
        Self {
            tasks: by_period_and_rank(problem, &ranks),
            ranks,
            cheapest: OnceCell::new(),
            safest: OnceCell::new(),
        }
    }

    /// This order for the problem that is renumbered by it.
    pub fn renumbered(&self) -> Self {
        let ranks = self.tasks.iter().map(|&task| self.ranks[task]).collect();
        Self {
            ranks,
            tasks: (0..self.tasks.len()).collect(),
            cheapest: OnceCell::new(),
            safest: OnceCell::new(),
        }
    }

    /// A task's processors by rising energy at full speed, without those that a cheaper one matches in safety.
    #[inline(always)]
    pub fn cheapest(&self, problem: &Problem, task: usize) -> &[u8] {
        let lists = self.cheapest.get_or_init(|| Cheapest::new(problem));
        lists.of(task)
    }

    #[inline(always)]
    pub fn safest(&self, problem: &Problem, task: usize) -> &Safest {
        let of_all =
            || Vec::from_iter((0..problem.task_count()).map(|task| Safest::of(problem, task)));
        &self.safest.get_or_init(of_all)[task]
    }

    /// Each task's place when sorted by falling `key`, ties in task order.
    pub fn standings(&self, keys: &[f64]) -> Vec<usize> {
        let tiers = tiers(keys);
        let mut standings = vec![0; keys.len()];
        let sorted = sorted_by(self.tasks.iter().copied(), |task| tiers[task] as f64);
        sorted
            .into_iter()
            .enumerate()
            .for_each(|(standing, task)| standings[task] = standing);
        standings
    }
}

/// Numbers the values from the largest down, giving one number to those that differ only by rounding.
fn tiers(values: &[f64]) -> Vec<usize> {
    let (mut tiers, mut tier, mut top) = (vec![0; values.len()], 0, f64::INFINITY);
    for index in sorted_by(0..values.len(), |index| -values[index]) {
        if clearly_under(values[index], top) {
            (tier, top) = (tier + 1, values[index]);
        }
        tiers[index] = tier;
    }
    tiers
}

/// The tasks whose period starts first come first.
pub fn by_period_and_rank(problem: &Problem, ranks: &[f64]) -> Vec<usize> {
    let by_rank = by_falling_rank(problem.data_graph(), ranks);
    match problem.jobs().repeat() {
        true => sorted_by(by_rank, |task| problem.jobs().all[task].period_start),
        false => by_rank,
    }
}

/// Among equal ranks a predecessor comes first, then file order.
pub fn by_falling_rank(graph: &Graph, ranks: &[f64]) -> Vec<usize> {
    let tiers = tiers(ranks);
    let entry = |task: usize| Reverse((tiers[task], task));
    let mut waiting: Vec<usize> = (0..ranks.len())
        .map(|task| graph.predecessors(task).len())
        .collect();
    let mut ready: BinaryHeap<_> = (0..ranks.len())
        .filter(|&task| waiting[task] == 0)
        .map(entry)
        .collect();
    let mut order = Vec::with_capacity(ranks.len());
    while let Some(Reverse((_, task))) = ready.pop() {
        order.push(task);
        for link in graph.successors(task) {
            waiting[link.task] -= 1;
            if waiting[link.task] == 0 {
                ready.push(entry(link.task));
            }
        }
    }
    order
}
