//! Lagrange multipliers on time: one for each path through the graph, and one for each processor.
//!
//! A path's multiplier is the product of a factor for each of its tasks and edges, so the multipliers of all
//! paths can be summed along the graph. Each rises with the time by which its path was too long.

use crate::model::graph::Graph;
use crate::model::numeric::larger;

/// Keeps the multipliers finite.
const MOST_LOG: f64 = 25.0;

/// The times that the cheapest choices took.
#[derive(Clone)]
pub struct Usage {
    /// By task, by edge and by processor.
    pub durations: Vec<f64>,
    pub transfers: Vec<f64>,
    pub loads: Vec<f64>,
}

#[derive(Clone)]
pub struct TimeMultipliers {
    /// By task and by edge: the summed multiplier of the paths through it. By processor: its own multiplier.
    pub of_tasks: Vec<f64>,
    pub of_edges: Vec<f64>,
    pub of_hosts: Vec<f64>,
    /// Of all paths and processors.
    pub total: f64,
    /// The logs of the factors, and of one that all paths share.
    logs: Usage,
    shared_log: f64,
    /// The multiplier whose log is zero.
    unit: f64,
}

impl Usage {
    pub fn zero(graph: &Graph, hosts: usize) -> Self {
        Self {
            durations: vec![0.0; graph.topological().len()],
            transfers: vec![0.0; graph.edge_count()],
            loads: vec![0.0; hosts],
        }
    }
}

impl TimeMultipliers {
    /// The paths start with `unit` between them, and so do the processors.
    pub fn new(graph: &Graph, hosts: usize, unit: f64) -> Self {
        let zero = Usage::zero(graph, hosts);
        let mut multipliers = Self {
            of_tasks: zero.durations,
            of_edges: zero.transfers,
            of_hosts: zero.loads,
            total: 0.0,
            logs: Usage::zero(graph, hosts),
            shared_log: 0.0,
            unit,
        };
        multipliers.logs.loads.fill(-libm::log(hosts as f64));
        multipliers.shared_log = -multipliers.share_out(graph);
        multipliers.share_out(graph);
        multipliers
    }

    /// `rate` is the rise in the log of a multiplier for each unit of time past the deadline.
    pub fn adjust(&mut self, graph: &Graph, usage: &Usage, deadline: f64, rate: f64) {
        let raise = |logs: &mut [f64], times: &[f64]| {
            for (log, time) in logs.iter_mut().zip(times) {
                *log += rate * time.min(deadline);
            }
        };
        raise(&mut self.logs.durations, &usage.durations);
        raise(&mut self.logs.transfers, &usage.transfers);
        self.shared_log -= rate * deadline;
        for (log, load) in self.logs.loads.iter_mut().zip(&usage.loads) {
            let change = (rate * (load - deadline)).min(1.0);
            *log = (*log + change).clamp(-MOST_LOG, MOST_LOG);
        }
        self.share_out(graph);
    }

    /// Works out the multipliers from the logs, and returns the log of the paths' total.
    fn share_out(&mut self, graph: &Graph) -> f64 {
        // By task: the log of the paths from it onwards, and for now each one's share of its fork.
        let mut onwards = self.logs.durations.clone();
        let mut branches = Vec::new();
        for &task in graph.topological().iter().rev() {
            let links = graph.successors(task);
            branches.clear();
            branches.extend(
                links
                    .iter()
                    .map(|link| self.logs.transfers[link.edge] + onwards[link.task]),
            );
            onwards[task] += into_shares(&mut branches);
            for (link, share) in links.iter().zip(&branches) {
                self.of_edges[link.edge] = *share;
            }
        }
        let entries = || (0..onwards.len()).filter(|&task| graph.predecessors(task).is_empty());
        branches.clear();
        branches.extend(entries().map(|task| onwards[task]));
        let unclamped = self.shared_log + into_shares(&mut branches);
        let log_total = unclamped.clamp(-MOST_LOG, MOST_LOG);
        let of_paths = self.unit * libm::exp(log_total);

        self.of_tasks.fill(0.0);
        for (task, share) in entries().zip(&branches) {
            self.of_tasks[task] = share * of_paths;
        }
        for &task in graph.topological() {
            for link in graph.successors(task) {
                self.of_edges[link.edge] *= self.of_tasks[task];
                self.of_tasks[link.task] += self.of_edges[link.edge];
            }
        }
        for (multiplier, &log) in self.of_hosts.iter_mut().zip(&self.logs.loads) {
            *multiplier = self.unit * libm::exp(log);
        }
        self.total = of_paths + self.of_hosts.iter().sum::<f64>();
        unclamped
    }
}

/// Turns logs into shares of their sum, and returns the log of that sum: zero if there are none.
fn into_shares(logs: &mut [f64]) -> f64 {
    let Some(greatest) = logs.iter().copied().reduce(larger) else {
        return 0.0;
    };
    logs.iter_mut()
        .for_each(|log| *log = libm::exp(*log - greatest));
    let sum: f64 = logs.iter().sum();
    logs.iter_mut().for_each(|weight| *weight /= sum);
    greatest + libm::log(sum)
}
