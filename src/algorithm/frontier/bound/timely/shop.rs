//! The cheapest processors and frequencies for all tasks, when hazard and time both have prices.
//!
//! A transfer ties two tasks' choices together. Each task pays for its dearest input alone, which
//! understates the cost and leaves a forest, over which the least is exact.

use super::super::branch::Node;
use super::super::menu::Menu;
use super::super::pricing::Pricer;
use super::super::reach::{Quickest, Reach};
use super::envelope::{Corner, Envelope};
use super::tolls::{Tolls, Usage};
use crate::model::graph::Link;
use crate::model::numeric::{larger, least_by, smaller};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::prices::PriceList;
use crate::model::problem::Problem;

/// The window of a choice that is not open.
const CLOSED: f64 = -1.0;

/// What a copy costs on each processor, at one price of hazard.
struct Catalogue {
    hazard_price: f64,
    /// By processor.
    envelopes: Vec<Envelope>,
    /// Task by processor: its slowest corner, if the paths through it leave no time to cruise.
    slowest: Vec<Option<Corner>>,
}

impl Catalogue {
    /// With no price of hazard, only time counts.
    fn new(problem: &Problem, hazard_price: Option<f64>) -> Self {
        let envelope = |physics| match hazard_price {
            Some(price) => Envelope::new(physics, price),
            None => Envelope::of_time_alone(),
        };
        Self {
            hazard_price: hazard_price.unwrap_or(0.0),
            envelopes: problem.physics().iter().map(envelope).collect(),
            slowest: vec![None; problem.task_count() * problem.processor_count()],
        }
    }

    fn set_window(&mut self, problem: &Problem, task: usize, host: usize, window: f64) {
        let needed = problem.times(task)[host] / window;
        let is_hurried = needed > self.envelopes[host].cruise && needed <= FULL_SPEED;
        self.slowest[task * problem.processor_count() + host] =
            is_hurried.then(|| Corner::at(&problem.physics()[host], self.hazard_price, needed));
    }

    /// A copy's least cost at a price of time, and its duration. It is infinite if it cannot fit.
    #[inline(always)]
    fn quote(&self, cell: usize, host: usize, work: f64, window: f64, price: f64) -> (f64, f64) {
        if work > window {
            return (f64::INFINITY, 0.0);
        }
        let best = match self.slowest[cell] {
            Some(corner) if price < corner.price => corner.repriced(price),
            _ => self.envelopes[host].at(price),
        };
        (work * best.cost, work * best.stretch)
    }
}

/// What is known of tasks with replicas. Paths are taken through the longest copy of each.
struct Replicated {
    /// With no price on hazard.
    partners: Catalogue,
    /// By task: the least cost of any set of copies when time is free.
    least_costs: Vec<f64>,
}

impl Replicated {
    fn new(problem: &Problem, hazard_price: f64) -> Self {
        let (pricer, prices) = (
            Pricer::new(problem, true),
            PriceList::new(problem, hazard_price),
        );
        let least_cost = |task| pricer.menu(task, &prices, Menu::new(1, 0.0)).least_cost();
        Self {
            partners: Catalogue::new(problem, Some(0.0)),
            least_costs: (0..problem.task_count()).map(least_cost).collect(),
        }
    }
}

pub struct Shop<'a> {
    problem: &'a Problem,
    /// Task by processor: the longest that any copy can take there, and that its longest can.
    widest: Vec<f64>,
    windows: Vec<f64>,
    singles: Catalogue,
    replicated: Option<Replicated>,
    /// Task by processor: the least cost of it and the tree below it, and its duration.
    costs: Vec<f64>,
    durations: Vec<f64>,
    /// By processor: the same for one of two replicas.
    halves: Vec<(f64, f64)>,
    pub usage: Usage,
}

impl<'a> Shop<'a> {
    /// For schedules no longer than `horizon`. With no price of hazard, only time counts.
    pub fn new(
        problem: &'a Problem,
        reach: &Reach,
        horizon: f64,
        hazard_price: Option<f64>,
        replicas: bool,
    ) -> Self {
        let (hosts, cells) = (problem.processor_count(), reach.heads.len());
        // Where hazard is free, a replica only adds to the cost.
        let price_for_replicas = hazard_price.filter(|&price| replicas && price > 0.0);
        let mut shop = Self {
            problem,
            widest: Vec::new(),
            windows: vec![f64::NAN; cells],
            singles: Catalogue::new(problem, hazard_price),
            replicated: price_for_replicas.map(|price| Replicated::new(problem, price)),
            costs: vec![0.0; cells],
            durations: vec![0.0; cells],
            halves: Vec::new(),
            usage: Usage::zero(problem.graph(), hosts),
        };
        let around = reach.heads.iter().zip(&reach.tails);
        let windows: Vec<f64> = around.map(|(head, tail)| horizon - head - tail).collect();
        if let Some(Replicated { partners, .. }) = &mut shop.replicated {
            for (cell, &window) in windows.iter().enumerate() {
                partners.set_window(problem, cell / hosts, cell % hosts, window);
            }
        }
        for (cell, &window) in windows.iter().enumerate() {
            shop.set_window(cell, window);
        }
        shop.widest = windows;
        shop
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

    /// No schedule costs less at these tolls. Leaves the times of the cheapest choices in `usage`.
    pub fn least_cost(&mut self, tolls: &Tolls) -> f64 {
        let (problem, graph) = (self.problem, self.problem.graph());
        let width = problem.processor_count();
        for task in 0..problem.task_count() {
            self.quote_singles(task, tolls);
            self.quote_replicas(task, tolls);
        }
        let toll = |link: &Link| tolls.of_edges[link.edge] * link.transfer.remote();
        let parent = |task| {
            let inputs = graph.predecessors(task);
            least_by(0..inputs.len(), |index| -toll(&inputs[index])).map(|index| &inputs[index])
        };

        let (mut total, mut hosts) = (0.0, vec![0; problem.task_count()]);
        for &task in graph.topological().iter().rev() {
            let cheapest = Quickest::of(problem.row(&self.costs, task).iter().copied());
            hosts[task] = cheapest.host;
            let Some(link) = parent(task) else {
                total += cheapest.best;
                continue;
            };
            for host in 0..width {
                let cost = smaller(self.costs[task * width + host], cheapest.best + toll(link));
                self.costs[link.task * width + host] += cost;
            }
        }

        self.usage.loads.fill(0.0);
        self.usage.transfers.fill(0.0);
        for &task in graph.topological() {
            let costs = problem.row(&self.costs, task);
            if let Some(link) = parent(task)
                && costs[hosts[link.task]] <= costs[hosts[task]] + toll(link)
            {
                hosts[task] = hosts[link.task];
            }
            self.usage.durations[task] = self.durations[task * width + hosts[task]];
            self.usage.loads[hosts[task]] += self.usage.durations[task];
            if let Some(link) = parent(task) {
                self.usage.transfers[link.edge] =
                    link.transfer.between(hosts[link.task], hosts[task]);
            }
        }
        total
    }

    fn quote_singles(&mut self, task: usize, tolls: &Tolls) {
        let times = self.problem.times(task);
        for (host, &work) in times.iter().enumerate() {
            let cell = task * times.len() + host;
            let price = tolls.of_tasks[task] + tolls.of_hosts[host];
            (self.costs[cell], self.durations[cell]) =
                self.singles
                    .quote(cell, host, work, self.windows[cell], price);
        }
    }

    /// Lowers the cost on each processor to that of sets whose longest copy is there. One bound on
    /// those leaves out their hazard, and the other what speed costs.
    fn quote_replicas(&mut self, task: usize, tolls: &Tolls) {
        let Some(replicated) = &self.replicated else {
            return;
        };
        let (times, path_price) = (self.problem.times(task), tolls.of_tasks[task]);
        let first = task * times.len();
        // The longest copy is no shorter than the mean of itself and another.
        let quote = |(host, &work): (usize, &f64)| {
            let (cell, price) = (first + host, 0.5 * path_price + tolls.of_hosts[host]);
            replicated
                .partners
                .quote(cell, host, work, self.widest[cell], price)
        };
        self.halves.clear();
        self.halves.extend(times.iter().enumerate().map(quote));
        let partners = Quickest::of(self.halves.iter().map(|half| half.0));
        for (host, &(cost, duration)) in self.halves.iter().enumerate() {
            let by_energy = cost + partners.apart_from(host);
            let by_hazard =
                replicated.least_costs[task] + (path_price + tolls.of_hosts[host]) * times[host];
            let least = larger(by_energy, by_hazard);
            if least < self.costs[first + host] && times[host] <= self.windows[first + host] {
                self.costs[first + host] = least;
                self.durations[first + host] = if by_energy > by_hazard {
                    0.5 * (duration + self.halves[partners.host].1)
                } else {
                    times[host]
                };
            }
        }
    }
}
