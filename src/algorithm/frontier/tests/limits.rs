//! The search under a budget or a deadline, where every processor has one speed and no faults, so
//! that the optimum is known exactly.
//!
//! The search is a heuristic, so it is judged over a batch of requests and not on each.

use super::every_schedule::{Scope, over_every_schedule};
use super::without_rivals;
use crate::algorithm::frontier::allocate;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::algorithm::rivals;
use crate::model::options::{Limit, Options, Target};
use crate::model::random::Random;
use crate::model::schedule::Placement;
use crate::tests::instances::{Chip, Instance, options, seed};

const REQUESTS: usize = 60;
const TASKS: usize = 6;
const CHIPS: usize = 3;
const EDGE_CHANCE: f64 = 0.3;
const FULL_SPEED: Scope = Scope {
    levels: 1,
    replicas: false,
};
const ROUNDING: f64 = 1.0 + 1e-9;

fn random_instance(random: &mut Random) -> Instance {
    let chip = |_| Chip {
        power: 0.5,
        capacitance: 0.5 + 2.0 * random.unit(),
        exponent: 3.0,
        faults: 0.0,
        sensitivity: 0.0,
        slowest: 1.0,
    };
    let chips = (0..CHIPS).map(chip).collect();
    let mut time = |_| Some(10.0 + random.below(30) as f64);
    let times = (0..TASKS)
        .map(|_| (0..CHIPS).map(&mut time).collect())
        .collect();
    let mut edges = Vec::new();
    for to in 0..TASKS {
        for from in 0..to {
            if random.unit() < EDGE_CHANCE {
                edges.push((from, to, random.below(15) as f64));
            }
        }
    }
    Instance {
        chips,
        times,
        edges,
    }
}

/// The energy and makespan of a schedule that no other beats in both.
type Optimum = (f64, f64);

/// How the answers to a batch of requests compare with their optima.
#[derive(Debug)]
struct Score {
    share_within_limit: f64,
    share_optimal: f64,
    /// Over the answers within their limit.
    mean_excess: f64,
}

/// Each limit is one that the schedule of least energy does not answer.
fn score(limit_of: fn(Optimum) -> Limit, search: fn(Context) -> Vec<Placement>) -> Score {
    let mut random = Random::new(seed());
    let (mut asked, mut excesses) = (0, Vec::new());
    while asked < REQUESTS {
        let instance = random_instance(&mut random);
        let mut front = over_every_schedule(&instance, FULL_SPEED, 1.0);
        // Of energies that differ only by rounding, the last has the shortest schedule.
        front.dedup_by(|next, kept| {
            let is_tied = next.0 <= kept.0 * ROUNDING;
            if is_tied {
                *kept = *next;
            }
            is_tied
        });
        let faster = front.split_off(1);
        if faster.is_empty() {
            continue;
        }
        asked += 1;
        let (energy, makespan) = faster[random.below(faster.len())];
        let limit = limit_of((energy, makespan));
        let options = Options {
            limit: Some(limit),
            no_replicas: true,
            ..options("frontier", Target::Reliability(0.5))
        };
        let found = without_rivals(&instance, &options, |context| {
            timeline::time(context.problem, &search(context))
        });
        let (of_energy, of_makespan) = (found.energy / energy, found.makespan / makespan);
        let (of_limit, of_optimum) = match limit {
            Limit::EnergyBudget(_) => (of_energy, of_makespan),
            _ => (of_makespan, of_energy),
        };
        if of_limit <= ROUNDING {
            assert!(
                of_optimum * ROUNDING >= 1.0,
                "better than the optimum: {instance:?}"
            );
            excesses.push(of_optimum - 1.0);
        }
    }
    let optimal = excesses.iter().filter(|&&excess| 1.0 + excess <= ROUNDING);
    Score {
        share_within_limit: excesses.len() as f64 / REQUESTS as f64,
        share_optimal: optimal.count() as f64 / REQUESTS as f64,
        mean_excess: excesses.iter().sum::<f64>() / excesses.len() as f64,
    }
}

fn frontier(context: Context) -> Vec<Placement> {
    allocate(context).plan
}

#[track_caller]
fn assert_nearly_optimal(score: &Score) {
    assert!(
        score.share_within_limit == 1.0
            && score.share_optimal >= 0.95
            && score.mean_excess <= 0.002,
        "{score:?}"
    );
}

fn budget((energy, _): Optimum) -> Limit {
    Limit::EnergyBudget(energy)
}

fn deadline((_, makespan): Optimum) -> Limit {
    Limit::Deadline(makespan)
}

#[test]
fn a_budget_buys_nearly_the_shortest_schedule() {
    assert_nearly_optimal(&score(budget, frontier));
}

#[test]
fn a_deadline_is_met_on_nearly_the_least_energy() {
    assert_nearly_optimal(&score(deadline, frontier));
}

#[test]
fn a_rival_that_meets_the_deadline_does_not_end_the_search() {
    let with_rivals = |context: Context| {
        let starts = &rivals::plans(context);
        frontier(Context { starts, ..context })
    };
    assert_nearly_optimal(&score(deadline, with_rivals));
}
