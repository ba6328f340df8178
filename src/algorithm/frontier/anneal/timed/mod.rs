//! An annealer that times the whole schedule after each move, in many short rounds.

mod cooling;
mod layout;
mod moves;
mod sprint;
mod thrift;

use super::ramp::Ramp;
use crate::algorithm::frontier::bound::{Reach, Tariffs};
use crate::algorithm::frontier::incumbent::Incumbent;
use crate::algorithm::frontier::pace::Aim;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::graph::Direction;
use crate::model::hazard::within;
use crate::model::numeric::greatest;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use cooling::{Cooling, Shortlist};
use layout::Layout;
use moves::Moves;
use sprint::Sprint;
use thrift::{Standard, Thrift};

/// The temperatures of a round, in units of one task's share of the makespan or the energy.
const TEMPERATURE: Ramp = Ramp {
    first: 0.25,
    last: 0.007,
};
/// How many of a round's best layouts get exact frequencies.
const SHORTLISTED: usize = 3;
/// What a move takes beside timing the plan, in steps.
const STEPS_PER_MOVE: usize = 10;

/// Where a round sets out from.
#[derive(Clone, Copy)]
enum Start {
    WhereLastEnded,
    /// Some layouts are traps that no heat gets out of in time.
    Scrambled,
    Best,
}

impl Start {
    /// What the first temperature is multiplied by.
    fn heat(self) -> f64 {
        match self {
            Self::WhereLastEnded => 1.0,
            Self::Scrambled => 2.5,
            Self::Best => 0.35,
        }
    }

    fn prepare(self, layout: &mut Layout, moves: &mut Moves, best: impl FnOnce() -> Layout) {
        match self {
            Self::WhereLastEnded => {}
            Self::Scrambled => moves.scramble(layout),
            Self::Best => *layout = best(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Effort {
    /// Timing a plan takes a step for each copy and each half-edge.
    steps: usize,
    rounds: usize,
    /// Taken in turn.
    starts: &'static [Start],
}

impl Effort {
    pub const fn restarting(steps: usize, rounds: usize) -> Self {
        Self {
            steps,
            rounds,
            starts: &[Start::WhereLastEnded, Start::Scrambled, Start::Best],
        }
    }

    pub const fn polishing(steps: usize, rounds: usize) -> Self {
        Self {
            steps,
            rounds,
            starts: &[Start::Best],
        }
    }

    fn start(self, round: usize) -> Start {
        self.starts[round % self.starts.len()]
    }

    fn cooling(self, problem: &Problem, plan: &[Placement], round: usize, enough: f64) -> Cooling {
        let (tasks, copies) = (problem.task_count(), plan.len());
        let half_edges = problem.graph().edge_count() * copies / tasks / 2;
        let per_move = STEPS_PER_MOVE + copies + half_edges + problem.processor_count() / 4;
        // A tiny graph has so few layouts that more moves would only meet the same ones again.
        let plenty = (tasks * problem.processor_count()).saturating_mul(tasks * copies);
        Cooling {
            temperature: Ramp {
                first: TEMPERATURE.first * self.start(round).heat() / tasks as f64,
                last: TEMPERATURE.last / tasks as f64,
            },
            moves: (self.steps / self.rounds / per_move).min(plenty),
            enough,
        }
    }
}

/// Whether some single copies miss the target, even at full speed.
fn can_miss_target(context: Context) -> bool {
    let problem = context.problem;
    let worst = |task| greatest(problem.hosts(task).map(|host| problem.hazards(task)[host]));
    !within((0..problem.task_count()).map(worst).sum(), context.allowed)
}

/// The shortest plan found from `start`, which is at full speed. It stops at a makespan of `enough`.
pub fn hurry(
    context: Context,
    reach: &Reach,
    start: &[Placement],
    enough: f64,
    effort: Effort,
    seed: u64,
) -> Vec<Placement> {
    let problem = context.problem;
    let allowed = can_miss_target(context).then_some(context.allowed);
    let may_replicate = allowed.is_some() && !context.options.no_replicas;
    let time = |task: usize, host: usize| problem.times(task)[host];
    let mut moves = Moves::new(problem, may_replicate, seed, &time);
    let (mut best, mut shortest) = (start.to_vec(), timeline::time(problem, start).makespan);
    let mut layout = Layout::of(problem, start, may_replicate);
    for round in 0..effort.rounds {
        if within(shortest, enough) {
            break;
        }
        let of_best = || Layout::of(problem, &best, may_replicate);
        effort
            .start(round)
            .prepare(&mut layout, &mut moves, of_best);
        let direction = [Direction::Forwards, Direction::Backwards][round % 2];
        let mut sprint = Sprint::new(problem, allowed, direction, reach, shortest, &layout);
        let mut shortlist = Shortlist::new(1);
        let cooling = effort.cooling(problem, &best, round, enough / shortest);
        cooling.run(&mut sprint, &mut moves, &mut layout, &mut shortlist);
        for plan in shortlist.plans() {
            let makespan = timeline::time(problem, &plan).makespan;
            if makespan <= shortest {
                (shortest, best) = (makespan, plan);
            }
        }
    }
    best
}

/// Improves the best schedule, which is within the aim. `market_price` is that of hazard in the
/// schedule of least energy.
pub fn economise(
    context: Context,
    best: &mut Incumbent,
    aim: Aim,
    market_price: f64,
    effort: Effort,
    seed: u64,
) {
    let problem = context.problem;
    let may_replicate = market_price > 0.0 && !context.options.no_replicas;
    let has_replicas = best.plan.len() > problem.task_count();
    let tariffs = Tariffs::new(problem);
    let energy = |task: usize, host: usize| problem.least_energy(task, host);
    let mut moves = Moves::new(problem, may_replicate || has_replicas, seed, &energy);
    let mut layout = Layout::of(problem, &best.plan, may_replicate);
    for round in 0..effort.rounds {
        let of_best = || Layout::of(problem, &best.plan, may_replicate);
        effort
            .start(round)
            .prepare(&mut layout, &mut moves, of_best);
        let standard = Standard {
            aim,
            makespan: best.makespan,
            energy: best.energy,
            prices: best.prices,
        };
        let mut thrift = Thrift::new(tariffs.at(market_price), context.allowed, standard, &layout);
        let mut shortlist = Shortlist::new(SHORTLISTED.min(effort.rounds));
        let cooling = effort.cooling(problem, &best.plan, round, f64::NEG_INFINITY);
        cooling.run(&mut thrift, &mut moves, &mut layout, &mut shortlist);
        for plan in shortlist.plans() {
            best.offer_paced(&plan, aim);
        }
    }
}
