//! The pricing subproblem on continuous frequencies: the cheapest processors and frequencies for all
//! tasks, when hazard and time both have multipliers.
//!
//! A transfer ties two tasks' choices together. Each task pays for its dearest input alone, which
//! understates the cost and leaves a forest, over which the least is exact.

use super::super::multipliers::{TimeMultipliers, Usage};
use super::super::untimed;
use super::envelope::{Corner, Envelope};
use crate::algorithm::frontier::bounds::branch_and_bound::Node;
use crate::algorithm::frontier::bounds::makespan::heads_tails::{HeadsTails, TwoLeast};
use crate::model::graph::Link;
use crate::model::numeric::{larger, least_by, smaller};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::problem::Problem;

/// The window of a choice that is not open.
const CLOSED: f64 = -1.0;

/// What a copy costs on each processor, at one multiplier of hazard.
struct CopyCosts {
    hazard_multiplier: f64,
    /// By processor.
    envelopes: Vec<Envelope>,
    /// Task by processor: its slowest corner, if the paths through it leave no time for its best frequency.
    slowest: Vec<Option<Corner>>,
}

impl CopyCosts {
    /// With no multiplier of hazard, only time counts.
    fn new(problem: &Problem, hazard_multiplier: Option<f64>) -> Self {
        let envelope = |physics| match hazard_multiplier {
            Some(multiplier) => Envelope::new(physics, multiplier),
            None => Envelope::of_time_alone(),
        };
        Self {
            hazard_multiplier: hazard_multiplier.unwrap_or(0.0),
            envelopes: problem.physics().iter().map(envelope).collect(),
            slowest: vec![None; problem.task_count() * problem.processor_count()],
        }
    }

    fn set_window(&mut self, problem: &Problem, task: usize, host: usize, window: f64) {
        let needed = problem.times(task)[host] / window;
        let is_forced_faster = needed > self.envelopes[host].free_frequency && needed <= FULL_SPEED;
        self.slowest[task * problem.processor_count() + host] = is_forced_faster
            .then(|| Corner::at(&problem.physics()[host], self.hazard_multiplier, needed));
    }

    /// A copy's least cost at a multiplier of time, and its duration. It is infinite if it cannot fit.
    #[inline(always)]
    fn least_cost(
        &self,
        cell: usize,
        host: usize,
        work: f64,
        window: f64,
        multiplier: f64,
    ) -> (f64, f64) {
        if work > window {
            return (f64::INFINITY, 0.0);
        }
        let best = match self.slowest[cell] {
            Some(corner) if multiplier < corner.multiplier => corner.at_multiplier(multiplier),
            _ => self.envelopes[host].at(multiplier),
        };
        (work * best.cost, work * best.stretch)
    }
}

/// What is known of tasks with replicas. Paths are taken through the longest copy of each, or under
/// standby through its first, which is the only one that is sure to run.
struct Replicated {
    /// With no multiplier on hazard.
    partners: CopyCosts,
    /// By task: the least cost of any set of copies when time is free.
    least_costs: Vec<f64>,
}

impl Replicated {
    fn new(problem: &Problem, hazard_multiplier: f64) -> Self {
        Self {
            partners: CopyCosts::new(problem, Some(0.0)),
            least_costs: untimed::least_costs(problem, hazard_multiplier),
        }
    }
}

pub struct Subproblem<'a> {
    problem: &'a Problem,
    /// Task by processor: the longest that any copy can take there, and that its longest can.
    widest: Vec<f64>,
    windows: Vec<f64>,
    singles: CopyCosts,
    replicated: Option<Replicated>,
    /// Task by processor: the least cost of it and the tree below it, and its duration.
    costs: Vec<f64>,
    durations: Vec<f64>,
    /// By processor: the same for one of two replicas.
    halves: Vec<(f64, f64)>,
    pub usage: Usage,
}

impl<'a> Subproblem<'a> {
    /// For schedules no longer than `horizon`. With no multiplier of hazard, only time counts.
    pub fn new(
        problem: &'a Problem,
        heads_tails: &HeadsTails,
        horizon: f64,
        hazard_multiplier: Option<f64>,
        replicas: bool,
    ) -> Self {
        let (hosts, cells) = (problem.processor_count(), heads_tails.heads.len());
        // Where hazard is free, a replica only adds to the cost.
        let multiplier_for_replicas =
            hazard_multiplier.filter(|&multiplier| replicas && multiplier > 0.0);
        let mut subproblem = Self {
            problem,
            widest: Vec::new(),
            windows: vec![f64::NAN; cells],
            singles: CopyCosts::new(problem, hazard_multiplier),
            replicated: multiplier_for_replicas
                .map(|multiplier| Replicated::new(problem, multiplier)),
            costs: vec![0.0; cells],
            durations: vec![0.0; cells],
            halves: Vec::new(),
            usage: Usage::zero(problem.graph(), hosts),
        };
        let around = heads_tails.heads.iter().zip(&heads_tails.tails);
        let windows: Vec<f64> = around.map(|(head, tail)| horizon - head - tail).collect();
        if let Some(Replicated { partners, .. }) = &mut subproblem.replicated {
            for (cell, &window) in windows.iter().enumerate() {
                partners.set_window(problem, cell / hosts, cell % hosts, window);
            }
        }
        for (cell, &window) in windows.iter().enumerate() {
            subproblem.set_window(cell, window);
        }
        subproblem.widest = windows;
        subproblem
    }

    fn set_window(&mut self, cell: usize, window: f64) {
        if self.windows[cell] != window {
            let hosts = self.problem.processor_count();
            self.windows[cell] = window;
            self.singles
                .set_window(self.problem, cell / hosts, cell % hosts, window);
        }
    }

    /// From now on, only for schedules whose longest copies lie below this node.
    pub fn narrow_to(&mut self, node: &Node, horizon: f64) {
        for (cell, time) in node.times.iter().enumerate() {
            let window = horizon - node.heads[cell] - node.tails[cell];
            self.set_window(cell, if time.is_finite() { window } else { CLOSED });
        }
    }

    /// No schedule costs less at these multipliers. Leaves the times of the cheapest choices in `usage`.
    pub fn least_cost(&mut self, multipliers: &TimeMultipliers) -> f64 {
        let (problem, graph) = (self.problem, self.problem.graph());
        let width = problem.processor_count();
        for task in 0..problem.task_count() {
            self.cost_singles(task, multipliers);
            self.cost_replicas(task, multipliers);
        }
        let multiplier = |link: &Link| {
            multipliers.of_edges[link.edge] * problem.network().least_time(link.transfer)
        };
        let parent = |task| {
            let inputs = graph.predecessors(task);
            least_by(0..inputs.len(), |index| -multiplier(&inputs[index]))
                .map(|index| &inputs[index])
        };

        let (mut total, mut hosts) = (0.0, vec![0; problem.task_count()]);
        for &task in graph.topological().iter().rev() {
            let cheapest = TwoLeast::of(problem.row(&self.costs, task).iter().copied());
            hosts[task] = cheapest.host;
            let Some(link) = parent(task) else {
                total += cheapest.best;
                continue;
            };
            for host in 0..width {
                let cost = smaller(
                    self.costs[task * width + host],
                    cheapest.best + multiplier(link),
                );
                self.costs[link.task * width + host] += cost;
            }
        }

        self.usage.loads.fill(0.0);
        self.usage.transfers.fill(0.0);
        for &task in graph.topological() {
            let costs = problem.row(&self.costs, task);
            if let Some(link) = parent(task)
                && costs[hosts[link.task]] <= costs[hosts[task]] + multiplier(link)
            {
                hosts[task] = hosts[link.task];
            }
            self.usage.durations[task] = self.durations[task * width + hosts[task]];
            self.usage.loads[hosts[task]] += self.usage.durations[task];
            if let Some(link) = parent(task) {
                self.usage.transfers[link.edge] = f64::from(hosts[link.task] != hosts[task])
                    * self.problem.network().least_time(link.transfer);
            }
        }
        total
    }

    fn cost_singles(&mut self, task: usize, multipliers: &TimeMultipliers) {
        let times = self.problem.times(task);
        for (host, &work) in times.iter().enumerate() {
            let cell = task * times.len() + host;
            let multiplier = multipliers.of_tasks[task] + multipliers.of_hosts[host];
            (self.costs[cell], self.durations[cell]) =
                self.singles
                    .least_cost(cell, host, work, self.windows[cell], multiplier);
        }
    }

    /// Lowers the cost on each processor to that of sets whose longest copy is there. One bound on
    /// those leaves out their hazard, and the other what speed costs.
    fn cost_replicas(&mut self, task: usize, multipliers: &TimeMultipliers) {
        let Some(replicated) = &self.replicated else {
            return;
        };
        let (times, path_multiplier) = (self.problem.times(task), multipliers.of_tasks[task]);
        let first = task * times.len();
        // The longest copy is no shorter than the mean of itself and another.
        let (is_standby, share) = if self.problem.is_standby() {
            (true, 1.0)
        } else {
            (false, 0.5)
        };
        let least = |(host, &work): (usize, &f64)| {
            let (cell, multiplier) = (
                first + host,
                share * path_multiplier + multipliers.of_hosts[host],
            );
            replicated
                .partners
                .least_cost(cell, host, work, self.widest[cell], multiplier)
        };
        self.halves.clear();
        self.halves.extend(times.iter().enumerate().map(least));
        let partners = TwoLeast::of(self.halves.iter().map(|half| half.0));
        for (host, &(cost, duration)) in self.halves.iter().enumerate() {
            let (by_energy, partner) = if is_standby {
                (cost, host)
            } else {
                (cost + partners.apart_from(host), partners.host)
            };
            let by_hazard = replicated.least_costs[task]
                + (path_multiplier + multipliers.of_hosts[host]) * times[host];
            let least = larger(by_energy, by_hazard);
            if least < self.costs[first + host] && times[host] <= self.windows[first + host] {
                self.costs[first + host] = least;
                self.durations[first + host] = if by_energy > by_hazard {
                    0.5 * (duration + self.halves[partner].1)
                } else {
                    times[host]
                };
            }
        }
    }
}
