//! One pass of the annealer: visits every task, tries moves on it, and keeps those that pay.

use super::control::Prices;
use super::moves::{Dice, Moves};
use super::parameters::{LEAST_HEAT, LEVELS, MOVES_PER_VISIT, OVERTAKING_HEAT};
use super::paths::Paths;
use super::paths::node::Node;
use crate::algorithm::list::context::Context;
use crate::model::hazard;
use crate::model::problem::Problem;
use crate::model::random::Random;
use crate::model::schedule::Placement;

/// A plan this little over the target still counts, at this many times the price of the excess.
const SLIGHT_OVERSHOOT: f64 = 0.03;
const CAUTION: f64 = 1.5;

pub struct Annealer<'a> {
    problem: &'a Problem,
    pub paths: Paths<'a>,
    pub prices: Prices,
    /// The totals at the end of the last pass. The hazard is also kept up to date within one.
    pub energy: f64,
    pub hazard: f64,
    task_hazards: Vec<f64>,
    /// How many tasks a typical long path has, as of the last pass.
    pub tasks_per_path: f64,
    moves: Moves<'a>,
    random: Random,
    /// The visited task's copies after the move that is being tried.
    proposal: Vec<Node>,
}

fn energy_of(copies: &[Node]) -> f64 {
    copies.iter().map(|node| node.cost.energy).sum()
}

fn hazard_of(copies: &[Node]) -> f64 {
    match copies {
        [only] => only.cost.hazard,
        _ => hazard::of_copies(copies.iter().map(|node| node.cost.hazard)),
    }
}

impl<'a> Annealer<'a> {
    pub fn new(context: Context<'a>, start: &[Placement], prices: Prices, seed: u64) -> Self {
        let problem = context.problem;
        let moves = Moves::new(problem, LEVELS, !context.options.no_replicas);
        let (mut nodes, mut order) = (vec![Vec::new(); problem.task_count()], Vec::new());
        for &copy in start {
            if nodes[copy.task].is_empty() {
                order.push(copy.task);
            }
            nodes[copy.task].push(moves.ladders.node_of(copy));
        }
        let mut annealer = Self {
            task_hazards: nodes.iter().map(|copies| hazard_of(copies)).collect(),
            paths: Paths::new(problem, nodes, order),
            prices,
            energy: 0.0,
            hazard: 0.0,
            moves,
            tasks_per_path: (problem.task_count() as f64).sqrt(),
            problem,
            random: Random::new(seed),
            proposal: Vec::new(),
        };
        annealer.add_up();
        annealer
    }

    pub fn plan(&self) -> Vec<Placement> {
        let copies = |&task: &usize| {
            self.paths.nodes[task]
                .iter()
                .map(move |node| self.moves.ladders.placement(task, node))
        };
        self.paths.order.iter().flat_map(copies).collect()
    }

    /// About the energy that the plan takes once it meets the target, if a slight hurry does that.
    pub fn energy_on_target(&self) -> Option<f64> {
        let overshoot = self.prices.overshoot(self.hazard);
        if overshoot <= 0.0 {
            return Some(self.energy);
        }
        let has_room = || self.prices.overshoot(self.hazard_at_full_speed()) < -overshoot;
        (overshoot < SLIGHT_OVERSHOOT && has_room())
            .then(|| self.energy + CAUTION * self.prices.penalty(self.hazard))
    }

    fn hazard_at_full_speed(&self) -> f64 {
        let of_task = |(task, copies): (usize, &Vec<Node>)| {
            let hazards = self.problem.hazards(task);
            hazard::of_copies(copies.iter().map(|node| hazards[node.processor]))
        };
        self.paths.nodes.iter().enumerate().map(of_task).sum()
    }

    /// Afresh, so that rounding does not build up over millions of moves.
    fn add_up(&mut self) {
        self.energy = self
            .paths
            .nodes
            .iter()
            .flatten()
            .map(|node| node.cost.energy)
            .sum();
        self.hazard = self.task_hazards.iter().sum();
    }

    /// Visits every task once. Returns false, having done nothing, if the path weights overflow.
    pub fn pass(&mut self, makespan: f64, temperature: f64) -> bool {
        if !self.paths.begin_pass() {
            return false;
        }
        let queue = self
            .paths
            .shuffled_order(makespan, self.random.unit(), self.random.unit());
        self.paths.order.clear();
        self.tasks_per_path = 0.0;
        for task in queue {
            if self.paths.is_visited(task) {
                continue;
            }
            if let Some(overtaker) = self.try_overtaking(task, temperature * OVERTAKING_HEAT) {
                self.visit(overtaker, temperature);
            }
            self.visit(task, temperature);
        }
        self.tasks_per_path = self.tasks_per_path.max(1.0);
        self.add_up();
        true
    }

    /// The energy that one unit more of `ln Z` costs.
    #[inline]
    fn time_price(&self) -> f64 {
        self.prices.time * self.paths.softness
    }

    /// The move that changes the order. Returns the task that now goes before this one, if any.
    fn try_overtaking(&mut self, task: usize, temperature: f64) -> Option<usize> {
        let copy = self.random.below(self.paths.nodes[task].len());
        let (time_price, random) = (self.time_price(), &mut self.random);
        self.paths.overtake(task, copy, |old_total, new_total| {
            let delay = time_price * libm::log(new_total / old_total);
            delay < -temperature * libm::log(random.unit())
        })
    }

    fn visit(&mut self, task: usize, temperature: f64) {
        self.paths.lift(task);
        let time_price = self.time_price();
        let mut through = self.paths.through(&self.paths.nodes[task]);
        // The most that any move can gain: this task on no path at all.
        let mut most_gain =
            -time_price * libm::log(self.paths.total_after(through, 0.0) / self.paths.total);
        // Metropolis's rule, drawn once for the visit: how much worse its moves may leave things.
        let share = (through / self.paths.total).clamp(0.0, 1.0);
        self.tasks_per_path += share;
        let temperature = temperature * (LEAST_HEAT + share);
        let mut tolerance = -temperature * libm::log(1.0 - self.random.unit());
        for _ in 0..MOVES_PER_VISIT {
            if !self.propose(task) {
                continue;
            }
            let more_energy = energy_of(&self.proposal) - energy_of(&self.paths.nodes[task]);
            let task_hazard = hazard_of(&self.proposal);
            let hazard = self.hazard - self.task_hazards[task] + task_hazard;
            let cost = more_energy + self.prices.penalty(hazard) - self.prices.penalty(self.hazard);
            if cost - most_gain >= tolerance {
                continue;
            }
            self.paths.weigh_new(&mut self.proposal);
            let new_through = self.paths.through(&self.proposal);
            let total = self.paths.total_after(through, new_through);
            let delay = time_price * libm::log(total / self.paths.total);
            if cost + delay < tolerance {
                tolerance = tolerance - cost - delay;
                most_gain += delay;
                through = new_through;
                self.paths.total = total;
                self.paths.nodes[task].clone_from(&self.proposal);
                self.hazard = hazard;
                self.task_hazards[task] = task_hazard;
            }
        }
        self.paths.settle(task);
    }

    /// Fills `proposal` with the task's copies after one random move, unless that is impossible.
    #[inline]
    fn propose(&mut self, task: usize) -> bool {
        self.proposal.clone_from(&self.paths.nodes[task]);
        let dice = Dice(self.random.bits());
        self.moves
            .apply(dice, task, &mut self.proposal, self.paths.neighbours())
    }
}
