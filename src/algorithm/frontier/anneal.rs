//! Trades energy for time by simulated annealing over order, copies, processors and frequencies.

use super::control::Prices;
use super::least_energy::Optimum;
use super::paths::{Node, Paths};
use super::{Incumbent, Standing, arrange};
use crate::algorithm::{Context, Placement, timeline};
use crate::model::hazard;
use crate::model::numeric::sorted_by;
use crate::model::options::Limit;
use crate::model::problem::Problem;
use crate::model::random::Random;

/// The effort: visits to copies and edges in all, within a range of passes over the tasks.
const VISITS: usize = 2_000_000;
const PASSES: (usize, usize) = (300, 8_000);
const MOVES_PER_VISIT: usize = 4;
/// From first pass to last, in units of what one task's share of the makespan is worth.
const TEMPERATURE: (f64, f64) = (0.8, 0.0007);
/// `ln Z` from first pass to last. The higher, the truer the soft makespan; a float ends at 709.
const LOG_TOTAL: (f64, f64) = (70.0, 550.0);
/// Frequencies per processor, from `f_ee` to full speed.
const LEVELS: usize = 128;

struct Level {
    frequency: f64,
    energy_rate: f64,
    hazard_rate: f64,
}

/// Offers `best` the best schedule met on the way.
pub fn trade(context: Context, limit: Limit, optimum: &Optimum, best: &mut Incumbent) {
    let problem = context.problem;
    let start = arrange::for_makespan(problem, &optimum.copies);
    let mut makespan = timeline::time(problem, &start).makespan;
    if makespan == 0.0 || optimum.energy == 0.0 {
        return;
    }
    let prices = Prices::new(limit, context.allowed, optimum, makespan);
    let mut annealer = Annealer::new(context, &start, prices);
    let size = start.len() + problem.graph().edge_count() / 2;
    let passes = (VISITS / size).clamp(PASSES.0, PASSES.1);
    let mut record = (best.standing, None);
    // The makespan over τ.
    let mut sharpness = 50.0;
    for pass in 0..passes {
        let done = pass as f64 / passes as f64;
        let ramp = |(from, to): (f64, f64)| from * libm::pow(to / from, done);
        if pass % 16 == 0 {
            (context.progress)(0.2 + 0.8 * done);
        }
        if pass % 8 == 0 || !annealer.paths.total.is_finite() {
            annealer.paths.set_softness(makespan / sharpness);
        }
        let temperature =
            ramp(TEMPERATURE) * annealer.prices.time * makespan / problem.task_count() as f64;
        if !annealer.pass(makespan, temperature) {
            sharpness *= 0.5;
            continue;
        }
        makespan = annealer.paths.makespan;
        if makespan == 0.0 {
            break;
        }
        let log_total = libm::log(annealer.paths.total).max(1.0);
        sharpness =
            (makespan / annealer.paths.softness * ramp(LOG_TOTAL) / log_total).clamp(1.0, 600.0);
        let standing = Standing::new(context, makespan, annealer.energy, annealer.hazard);
        if standing.beats(&record.0) {
            record = (standing, Some(annealer.plan()));
        }
        annealer
            .prices
            .adjust(makespan, annealer.energy, annealer.hazard);
    }
    record.1.into_iter().for_each(|plan| best.offer(plan));
}

struct Annealer<'a> {
    problem: &'a Problem,
    replicas: bool,
    ladders: Vec<Vec<Level>>,
    /// By task: where it can run, cheapest first.
    hosts: Vec<Vec<usize>>,
    paths: Paths<'a>,
    prices: Prices,
    random: Random,
    energy: f64,
    hazard: f64,
    task_hazards: Vec<f64>,
    proposal: Vec<Node>,
}

fn hazard_of(nodes: &[Node]) -> f64 {
    if let [only] = nodes {
        only.hazard
    } else {
        hazard::of_copies(nodes.iter().map(|node| node.hazard))
    }
}

impl<'a> Annealer<'a> {
    fn new(context: Context<'a>, start: &[Placement], prices: Prices) -> Self {
        let problem = context.problem;
        let ladder = |physics: &crate::model::processor::Physics| {
            let below_full = |level: usize| (LEVELS - 1 - level) as f64 / (LEVELS - 1) as f64;
            let frequencies = (0..LEVELS)
                .map(|level| 1.0 - (1.0 - physics.efficient_frequency) * below_full(level));
            let level = |frequency: f64| {
                let frequency = frequency.max(physics.efficient_frequency);
                Level {
                    frequency,
                    energy_rate: physics.energy_rate(frequency),
                    hazard_rate: physics.hazard_rate(frequency),
                }
            };
            frequencies.map(level).collect()
        };
        let tasks = 0..problem.task_count();
        let mut annealer = Self {
            problem,
            replicas: !context.options.no_replicas,
            ladders: problem.physics().iter().map(ladder).collect(),
            hosts: tasks
                .clone()
                .map(|task| sorted_by(problem.hosts(task), |k| problem.energies(task)[k]))
                .collect(),
            paths: Paths::new(problem, vec![Vec::new(); tasks.len()], Vec::new()),
            prices,
            random: Random::new(0),
            energy: 0.0,
            hazard: 0.0,
            task_hazards: Vec::new(),
            proposal: Vec::new(),
        };
        for copy in start {
            let level = annealer.ladders[copy.processor]
                .partition_point(|level| level.frequency < copy.frequency);
            let node = annealer.node(copy.task, copy.processor, level.min(LEVELS - 1));
            if annealer.paths.nodes[copy.task].is_empty() {
                annealer.paths.order.push(copy.task);
            }
            annealer.paths.nodes[copy.task].push(node);
        }
        annealer.task_hazards = annealer
            .paths
            .nodes
            .iter()
            .map(|nodes| hazard_of(nodes))
            .collect();
        annealer.add_up();
        annealer
    }

    fn plan(&self) -> Vec<Placement> {
        self.paths
            .plan(|node| self.ladders[node.processor][node.level].frequency)
    }

    /// Afresh, so that rounding does not build up over millions of moves.
    fn add_up(&mut self) {
        self.energy = self
            .paths
            .nodes
            .iter()
            .flatten()
            .map(|node| node.energy)
            .sum();
        self.hazard = self.task_hazards.iter().sum();
    }

    /// Without its weight, which is dear and often not needed.
    #[inline]
    fn node(&self, task: usize, processor: usize, level: usize) -> Node {
        let (time, rung) = (
            self.problem.times(task)[processor],
            &self.ladders[processor][level],
        );
        let mut node = Node::default();
        (node.processor, node.level, node.duration) = (processor, level, time / rung.frequency);
        (node.energy, node.hazard) = (time * rung.energy_rate, time * rung.hazard_rate);
        node
    }

    /// Visits every task once. Returns false, having done nothing, if the path weights overflow.
    fn pass(&mut self, makespan: f64, temperature: f64) -> bool {
        self.paths.begin_pass();
        if self.paths.total >= 1e290 || self.paths.total.is_nan() {
            self.paths.total = f64::INFINITY;
            return false;
        }
        let queue = self
            .paths
            .shuffled_order(makespan, self.random.unit(), self.random.unit());
        self.paths.order.clear();
        for task in queue {
            if self.paths.visited(task) {
                continue;
            }
            let copy = self.random.below(self.paths.nodes[task].len());
            let (random, price) = (&mut self.random, self.prices.time * self.paths.softness);
            let accept = |old: f64, new: f64| {
                price * libm::log(new / old) < -temperature * libm::log(random.unit())
            };
            if let Some(other) = self.paths.overtake(task, copy, accept) {
                self.visit(other, temperature);
            }
            self.visit(task, temperature);
        }
        self.add_up();
        true
    }

    fn visit(&mut self, task: usize, temperature: f64) {
        self.paths.lift(task);
        let time_price = self.prices.time * self.paths.softness;
        let mut through: f64 = self.paths.nodes[task]
            .iter()
            .map(|node| self.paths.through(node))
            .sum();
        // The most that any move can gain: this task on no path at all.
        let mut most_gain =
            -time_price * libm::log(self.paths.total_after(through, 0.0) / self.paths.total);
        let mut tolerance = -temperature * libm::log(1.0 - self.random.unit());
        for _ in 0..MOVES_PER_VISIT {
            if !self.propose(task) {
                continue;
            }
            let energy_of = |nodes: &[Node]| nodes.iter().map(|node| node.energy).sum::<f64>();
            let more_energy = energy_of(&self.proposal) - energy_of(&self.paths.nodes[task]);
            let task_hazard = hazard_of(&self.proposal);
            let hazard = self.hazard - self.task_hazards[task] + task_hazard;
            let cost = more_energy + self.prices.penalty(hazard) - self.prices.penalty(self.hazard);
            if cost - most_gain >= tolerance {
                continue;
            }
            for node in self.proposal.iter_mut().filter(|node| node.weight == 0.0) {
                node.weight = self.paths.weight(node.duration);
            }
            let new_through: f64 = self
                .proposal
                .iter()
                .map(|node| self.paths.through(node))
                .sum();
            let total = self.paths.total_after(through, new_through);
            let delay = time_price * libm::log(total / self.paths.total);
            if cost + delay < tolerance {
                (tolerance, most_gain) = (tolerance - cost - delay, most_gain + delay);
                (self.paths.total, through) = (total, new_through);
                (self.hazard, self.task_hazards[task]) = (hazard, task_hazard);
                self.paths.nodes[task].clone_from(&self.proposal);
            }
        }
        self.paths.settle(task);
        self.paths.order.push(task);
    }

    /// Fills `proposal` with the task's copies after one random change, unless that change is impossible.
    #[inline]
    fn propose(&mut self, task: usize) -> bool {
        let bits = self.random.bits();
        let draw = |byte: u32, count: usize| ((bits >> (8 * byte)) as usize & 255) * count / 256;
        let current = &self.paths.nodes[task];
        let (kind, copy) = (draw(0, 16), draw(1, current.len()));
        let Node {
            processor, level, ..
        } = current[copy];
        let step = draw(2, 8) * draw(3, 6) + 1;
        let stepped = if bits >> 63 == 0 {
            level.saturating_sub(step)
        } else {
            (level + step).min(LEVELS - 1)
        };
        let hosts = &self.hosts[task];
        // Mostly a neighbour's processor, which saves a transfer, or one of the cheap ones.
        let elsewhere = match self.paths.neighbours().get(draw(4, 5)) {
            Some(lanes) if !lanes.is_empty() => lanes[draw(5, lanes.len())],
            _ => {
                hosts[draw(6, draw(5, hosts.len().min(8 + draw(4, 2) * 248)) + 2)
                    .min(hosts.len() - 1)]
            }
        };
        let is_open = self.problem.times(task)[elsewhere].is_finite()
            && current.iter().all(|n| n.processor != elsewhere);
        self.proposal.clone_from(current);
        match kind {
            0..=3 if stepped != level => self.proposal[copy] = self.node(task, processor, stepped),
            4..=13 if is_open => {
                self.proposal[copy] =
                    self.node(task, elsewhere, if kind < 9 { level } else { stepped })
            }
            14 if is_open && self.replicas => {
                // Replicas pay by letting every copy run slowly.
                let slow = draw(2, draw(3, LEVELS));
                self.proposal[copy] = self.node(task, processor, slow);
                self.proposal.push(self.node(task, elsewhere, slow));
            }
            15 if current.len() > 1 => {
                self.proposal.swap_remove(copy);
                self.proposal[0] = self.node(
                    task,
                    self.proposal[0].processor,
                    LEVELS - 1 - draw(2, draw(3, LEVELS)),
                );
            }
            _ => return false,
        }
        true
    }
}
