//! Proves how short a schedule can be, by ruling out all shorter ones.

use super::branch::{Allocator, Hunt, MOST_TASKS, Node, Quarry};
use super::market::ROUNDED_DOWN;
use super::reach::Reach;
use crate::algorithm::list::context::Context;
use crate::model::hazard::{TOLERANCE, within};
use crate::model::numeric::{greatest, least};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// The share of the effort that goes to proving the best schedule optimal. If that fails, the rest
/// goes to this many tries at ruling out shorter makespans.
const SHARE_FOR_OPTIMALITY: f64 = 0.6;
const LESSER_TRIES: usize = 5;
/// If all times are multiples of one of these, so is the shortest makespan.
const GRAINS: [f64; 4] = [1.0, 0.1, 0.01, 0.001];
/// A grain is of use if it is this share of the makespan.
const FINEST_GRAIN: f64 = 1e-8;
/// How far from a multiple a time may be, and a sum of times, as shares.
const ROUNDING_OF_ONE: f64 = 1e-14;
const ROUNDING_OF_SUM: f64 = 1e-11;

pub struct Proof {
    /// No schedule that meets the target within the budget is shorter.
    pub bound: f64,
    /// A plan at full speed that is shorter than the one known. It may miss the target or the budget.
    pub plan: Option<Vec<Placement>>,
}

/// The makespans that a shortest schedule can have.
#[derive(Clone, Copy)]
struct Grain(Option<f64>);

impl Grain {
    fn of(problem: &Problem, makespan: f64) -> Self {
        let is_made_of = |grain: f64| {
            let is_whole = |time: f64| {
                (time - grain * libm::round(time / grain)).abs() <= ROUNDING_OF_ONE * time
            };
            (0..problem.task_count()).all(|task| {
                let mut links = problem.graph().successors(task).iter();
                problem
                    .hosts(task)
                    .all(|host| is_whole(problem.times(task)[host]))
                    && links.all(|link| is_whole(link.transfer.remote()))
            })
        };
        let mut coarse = GRAINS
            .into_iter()
            .filter(|&grain| grain > FINEST_GRAIN * makespan);
        Self(coarse.find(|&grain| is_made_of(grain)))
    }

    /// The least that is not under this time.
    fn least_from(self, time: f64) -> f64 {
        let on_grain = |grain: f64| libm::ceil(time * (1.0 - ROUNDING_OF_SUM) / grain) * grain;
        self.0.map_or(time, on_grain)
    }

    /// A limit that admits all that are really shorter than this.
    fn just_under(self, makespan: f64) -> f64 {
        let on_grain = |grain: f64| self.least_from(makespan) - grain + 0.5 * TOLERANCE * makespan;
        self.0.map_or(makespan * (1.0 - 0.5 * TOLERANCE), on_grain)
    }
}

/// A sum over the tasks that must stay within a limit, whatever their frequencies.
struct Cap<'a> {
    limit: f64,
    least_cost: &'a dyn Fn(usize, usize) -> f64,
}

struct Shorter<'a> {
    problem: &'a Problem,
    grain: Grain,
    caps: Vec<Cap<'a>>,
    plan: Option<Vec<Placement>>,
}

impl Quarry for Shorter<'_> {
    fn admits(&mut self, node: &Node, _: &mut Hunt) -> bool {
        self.caps.iter().all(|cap| {
            let of_task = |task| {
                least(
                    node.open_hosts(task)
                        .map(|host| (cap.least_cost)(task, host)),
                )
            };
            let total: f64 = (0..self.problem.task_count()).map(of_task).sum();
            within(total * ROUNDED_DOWN, cap.limit)
        })
    }

    fn catch(&mut self, _: &Node, plan: &[Placement], makespan: f64, hunt: &mut Hunt) -> bool {
        hunt.limit = self.grain.just_under(makespan);
        self.plan = Some(plan.to_vec());
        true
    }
}

/// `known` is the makespan of a schedule within the `budget`. If it cannot be proved the least, the
/// request's deadline is the first thing tried in its place.
pub fn prove(context: Context, reach: &Reach, budget: f64, known: f64, steps: usize) -> Proof {
    let problem = context.problem;
    let grain = Grain::of(problem, known);
    let mut bound = grain.least_from(reach.makespan_bound(problem));
    if problem.task_count() > MOST_TASKS {
        return Proof { bound, plan: None };
    }
    let safest_rates: Vec<f64> = problem
        .physics()
        .iter()
        .map(|physics| physics.safest().hazard_rate)
        .collect();
    let energy = Cap {
        limit: budget,
        least_cost: &|task, host| problem.least_energy(task, host),
    };
    // Replicas can make up for the hazard of any single copies.
    let hazard = Cap {
        limit: if context.options.no_replicas {
            context.allowed
        } else {
            f64::INFINITY
        },
        least_cost: &|task, host| problem.times(task)[host] * safest_rates[host],
    };
    let can_bind = |cap: &Cap| {
        let worst = |task| greatest(problem.hosts(task).map(|host| (cap.least_cost)(task, host)));
        !within((0..problem.task_count()).map(worst).sum(), cap.limit)
    };
    let mut shorter = Shorter {
        problem,
        grain,
        caps: [energy, hazard].into_iter().filter(can_bind).collect(),
        plan: None,
    };
    let allocator = Allocator::new(problem, reach, shorter.caps.is_empty());

    let first_steps = (SHARE_FOR_OPTIMALITY * steps as f64) as usize;
    let mut past_deadline = context
        .options
        .deadline()
        .map(|time| time * (1.0 + 2.0 * TOLERANCE));
    let mut hunt = Hunt {
        limit: grain.just_under(known),
        steps_left: first_steps,
    };
    let mut too_hard = hunt.limit;
    for _ in 0..=LESSER_TRIES {
        if bound > too_hard {
            break;
        }
        let (tried, had_plan) = (hunt.limit, shorter.plan.clone());
        allocator.search(&mut shorter, &mut hunt);
        if !hunt.is_complete() {
            too_hard = hunt.limit;
        } else {
            bound = bound.max(grain.least_from(hunt.limit));
            if tried == too_hard || shorter.plan != had_plan {
                break;
            }
        }
        let deadline = past_deadline
            .take()
            .filter(|time| (bound..too_hard).contains(time));
        hunt = Hunt {
            limit: deadline.unwrap_or(0.5 * (bound + too_hard)),
            steps_left: (steps - first_steps) / LESSER_TRIES,
        };
    }
    Proof {
        bound,
        plan: shorter.plan,
    }
}
