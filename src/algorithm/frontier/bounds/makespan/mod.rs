//! Proves how short a schedule can be, by ruling out all shorter ones.

pub mod heads_tails;

use super::branch_and_bound::{Assigner, Limits, MOST_TASKS, Node, Visitor};
use super::lagrangian::relaxation::ROUNDED_DOWN;
use crate::algorithm::frontier::instance::Instance;
use crate::model::hazard::{TOLERANCE, within};
use crate::model::numeric::{greatest, least};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use heads_tails::HeadsTails;

/// The share of the effort that goes to proving the best schedule optimal. If that fails, the rest
/// goes to this many tries at ruling out shorter makespans.
const SHARE_FOR_OPTIMALITY: f64 = 0.6;
const LESSER_TRIES: usize = 5;
/// If all times are multiples of one of these, so is the shortest makespan.
const GRANULARITIES: [f64; 4] = [1.0, 0.1, 0.01, 0.001];
/// A granularity is of use if it is this share of the makespan.
const FINEST_GRANULARITY: f64 = 1e-8;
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
struct Granularity(Option<f64>);

impl Granularity {
    fn of(problem: &Problem, makespan: f64) -> Self {
        let is_made_of = |granularity: f64| {
            let is_whole = |time: f64| {
                (time - granularity * libm::round(time / granularity)).abs()
                    <= ROUNDING_OF_ONE * time
            };
            (0..problem.task_count()).all(|task| {
                let mut links = problem.graph().successors(task).iter();
                problem
                    .hosts(task)
                    .all(|host| is_whole(problem.times(task)[host]))
                    && links.all(|link| is_whole(link.transfer.uniform_time()))
            })
        };
        let mut coarse = GRANULARITIES
            .into_iter()
            .filter(|&granularity| granularity > FINEST_GRANULARITY * makespan);
        let is_whole_throughout = problem.network().is_uniform() && problem.windows().is_none();
        Self(coarse.find(|&granularity| is_whole_throughout && is_made_of(granularity)))
    }

    /// The least that is not under this time.
    fn least_from(self, time: f64) -> f64 {
        let on_multiple = |granularity: f64| {
            libm::ceil(time * (1.0 - ROUNDING_OF_SUM) / granularity) * granularity
        };
        self.0.map_or(time, on_multiple)
    }

    /// A limit that admits all that are really shorter than this.
    fn just_under(self, makespan: f64) -> f64 {
        let on_multiple =
            |granularity: f64| self.least_from(makespan) - granularity + 0.5 * TOLERANCE * makespan;
        self.0
            .map_or(makespan * (1.0 - 0.5 * TOLERANCE), on_multiple)
    }
}

/// A sum over the tasks that must stay within a limit, whatever their frequencies.
struct Cap<'a> {
    limit: f64,
    least_cost: &'a dyn Fn(usize, usize) -> f64,
}

struct Shorter<'a> {
    problem: &'a Problem,
    granularity: Granularity,
    caps: Vec<Cap<'a>>,
    plan: Option<Vec<Placement>>,
}

impl Visitor for Shorter<'_> {
    fn admits(&mut self, node: &Node, _: &mut Limits) -> bool {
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

    fn visit_leaf(
        &mut self,
        _: &Node,
        plan: &[Placement],
        makespan: f64,
        limits: &mut Limits,
    ) -> bool {
        limits.makespan = self.granularity.just_under(makespan);
        self.plan = Some(plan.to_vec());
        true
    }
}

/// Whether branch and bound can take it on.
pub fn can_branch(problem: &Problem) -> bool {
    problem.task_count() <= MOST_TASKS && problem.windows().is_none()
}

/// No schedule is shorter.
pub fn quick_bound(problem: &Problem) -> f64 {
    HeadsTails::new(problem).makespan_bound(problem)
}

/// `known` is the makespan of a schedule within the `budget`. If it cannot be proved the least, the
/// `deadline` is the first thing tried in its place.
pub fn prove(
    instance: &Instance,
    budget: f64,
    deadline: Option<f64>,
    known: f64,
    steps: usize,
) -> Proof {
    let (problem, heads_tails) = (instance.problem, &instance.heads_tails);
    let granularity = Granularity::of(problem, known);
    let mut bound = granularity.least_from(heads_tails.makespan_bound(problem));
    if !can_branch(problem) {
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
        limit: if !instance.allows_replicas {
            instance.allowed
        } else {
            f64::INFINITY
        },
        least_cost: &|task, host| problem.exposed_work(task, host) * safest_rates[host],
    };
    let can_bind = |cap: &Cap| {
        let worst = |task| greatest(problem.hosts(task).map(|host| (cap.least_cost)(task, host)));
        !within((0..problem.task_count()).map(worst).sum(), cap.limit)
    };
    let mut shorter = Shorter {
        problem,
        granularity,
        caps: [energy, hazard].into_iter().filter(can_bind).collect(),
        plan: None,
    };
    let assigner = Assigner::new(problem, heads_tails, shorter.caps.is_empty());

    let first_steps = (SHARE_FOR_OPTIMALITY * steps as f64) as usize;
    let mut past_deadline = deadline.map(|time| time * (1.0 + 2.0 * TOLERANCE));
    let mut limits = Limits {
        makespan: granularity.just_under(known),
        steps_left: first_steps,
    };
    let mut too_hard = limits.makespan;
    for _ in 0..=LESSER_TRIES {
        if bound > too_hard {
            break;
        }
        let (tried, had_plan) = (limits.makespan, shorter.plan.clone());
        assigner.search(&mut shorter, &mut limits);
        if !limits.is_complete() {
            too_hard = limits.makespan;
        } else {
            bound = bound.max(granularity.least_from(limits.makespan));
            if tried == too_hard || shorter.plan != had_plan {
                break;
            }
        }
        let deadline = past_deadline
            .take()
            .filter(|time| (bound..too_hard).contains(time));
        limits = Limits {
            makespan: deadline.unwrap_or(0.5 * (bound + too_hard)),
            steps_left: (steps - first_steps) / LESSER_TRIES,
        };
    }
    Proof {
        bound,
        plan: shorter.plan,
    }
}
