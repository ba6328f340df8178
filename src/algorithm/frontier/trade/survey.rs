//! Maps the whole trade of energy against time, and only then looks at the request.
//!
//! Two searches of a graph can differ by several percent, which would let a looser limit give a
//! worse answer. So every request picks from the same plans, and is only finished after that.

use super::super::anneal::timed::Effort;
use super::super::front::Point;
use super::super::incumbent::Incumbent;
use super::super::pace::Aim;
use super::efforts::{Efforts, MOST_TASKS_FOR_SMALL};
use super::workshop::{FASTEST, Workshop};
use crate::model::hazard::within;
use crate::model::schedule::Placement;

/// The budgets that are searched, from the fastest plan's energy down to the least.
const RUNGS: usize = 10;
/// They lie at this power of even steps, because the first spare energy buys the most time.
const CROWDING: f64 = 2.0;
/// The highest is within this range of the least energy, as factors.
const TOP_RUNG: (f64, f64) = (1.005, 2.0);
/// A plan this near to the shortest marks the end of the trade.
const ALL_BUT_SHORTEST: f64 = 1.02;
/// The shares of the way from one rung up to the next at which a plan is adapted to the budget.
const HALF_STEPS: [f64; 2] = [0.5, 1.0];
/// The factor by which the searches for a budget itself may shorten the schedule.
const MOST_GAIN: f64 = 1.009;
/// How near, as a share, a plan is slowed to a makespan.
const SLOWING_PRECISION: f64 = 1e-4;
const PROOF_STEPS: usize = 4_000_000;
const DEADLINE_THRIFT: Effort = Effort::restarting(2_400_000, 9);
const BUDGET_PROOF_STEPS: usize = 1_000_000;
/// For the progress shown: the rungs, and about this many stages more.
const STAGES: usize = RUNGS + 4;

pub fn search(workshop: &mut Workshop, aim: Aim, best: &mut Incumbent) {
    let tasks = workshop.context.problem.task_count();
    let efforts = &Efforts::of(tasks, workshop.needs_replicas());
    let mut stages_done = 0;
    let mut show = |workshop: &Workshop| {
        stages_done += 1;
        (workshop.context.progress)(stages_done as f64 / STAGES as f64);
        if let Some(point) = workshop.front.best_for(aim) {
            best.offer(point.plan.clone());
        }
    };
    if tasks <= MOST_TASKS_FOR_SMALL {
        map_small(workshop, aim, efforts, &mut show);
    } else {
        map_large(workshop, efforts, &mut show);
    }

    best.offer(workshop.fastest.plan.clone());
    for point in workshop.front.around(aim, efforts.finalists) {
        best.offer(point.plan.clone());
        best.offer_paced(&point.plan, aim);
    }
    match aim {
        Aim::Budget(budget) if !within(best.makespan, workshop.fastest.makespan) => {
            finish_budget(workshop, budget, best, efforts)
        }
        Aim::Deadline(deadline) if tasks <= MOST_TASKS_FOR_SMALL && !workshop.needs_replicas() => {
            finish_deadline(workshop, deadline, best, efforts)
        }
        _ => {}
    }
}

/// Fills the workshop's front, with no regard to the request.
fn map_large(workshop: &mut Workshop, efforts: &Efforts, show: &mut dyn FnMut(&Workshop)) {
    if let Some(parameters) = &efforts.first_soft {
        workshop.soften(FASTEST, workshop.thriftiest, parameters, &|_| {});
    }
    workshop.hurry(0.0, efforts.first_hurry);
    workshop.pace_fastest();
    show(workshop);
    descend_rungs(workshop, efforts, show);
    workshop.hurry(0.0, efforts.second_hurry);
    workshop.prove_fastest(PROOF_STEPS);
    workshop.make_fastest_cheap(&efforts.cooling, efforts.thrift);
    show(workshop);
}

/// The same, but the shortest schedule is settled first, and may be all that is asked for.
fn map_small(
    workshop: &mut Workshop,
    aim: Aim,
    efforts: &Efforts,
    show: &mut dyn FnMut(&Workshop),
) {
    workshop.hurry(0.0, efforts.first_hurry);
    workshop.prove_fastest(PROOF_STEPS);
    workshop.hurry(0.0, efforts.second_hurry);
    workshop.make_fastest_cheap(&efforts.cooling, efforts.thrift);
    show(workshop);
    let is_affordable =
        |fastest: &Point| matches!(aim, Aim::Budget(budget) if within(fastest.energy, budget));
    // With replicas, the rungs often find a shorter plan than hurrying does.
    let is_settled = workshop.is_fast_enough(0.0) || !workshop.needs_replicas();
    let is_answered = is_settled && workshop.front.best_for(FASTEST).is_some_and(is_affordable);
    if !is_answered {
        descend_rungs(workshop, efforts, show);
        workshop.pace_fastest();
    }
}

fn descend_rungs(workshop: &mut Workshop, efforts: &Efforts, show: &mut dyn FnMut(&Workshop)) {
    let mut budgets: Vec<f64> = Vec::new();
    for rung in (1..=RUNGS).rev() {
        let Some(budget) = budget_of(workshop, rung) else {
            return;
        };
        // What the rung above has gained is handed down.
        let from = best_plan_for(workshop, budgets.last().copied().unwrap_or(f64::INFINITY));
        search_rung(workshop, budget, &from, efforts);
        budgets.push(budget);
        show(workshop);
    }
    if let Some(parameters) = &efforts.between_rungs {
        for pair in budgets.windows(2).rev() {
            let (upper, lower) = (pair[0], pair[1]);
            for share in HALF_STEPS {
                let (aim, from) = (
                    Aim::Budget(lower + share * (upper - lower)),
                    best_plan_for(workshop, upper),
                );
                workshop.soften(aim, &from, parameters, &|_| {});
            }
        }
    }
}

fn best_plan_for(workshop: &Workshop, budget: f64) -> Vec<Placement> {
    let point = workshop.front.best_for(Aim::Budget(budget));
    point
        .map_or(workshop.thriftiest, |point| &point.plan)
        .to_vec()
}

/// The top comes down as cheaper plans are found that are as fast. `None` if even the fastest has
/// the least energy, so that there is nothing to trade.
fn budget_of(workshop: &Workshop, rung: usize) -> Option<f64> {
    let least = workshop.optimum.energy;
    if within(workshop.front.best_for(FASTEST)?.energy, least) {
        return None;
    }
    let near_end = Aim::Deadline(workshop.fastest.makespan * ALL_BUT_SHORTEST);
    let at_end = workshop
        .front
        .best_for(near_end)
        .map_or(least, |point| point.energy);
    let top = at_end.clamp(TOP_RUNG.0 * least, TOP_RUNG.1 * least);
    Some(least + libm::pow(rung as f64 / RUNGS as f64, CROWDING) * (top - least))
}

fn search_rung(workshop: &mut Workshop, budget: f64, from: &[Placement], efforts: &Efforts) {
    let aim = Aim::Budget(budget);
    let found = workshop.soften(aim, from, &efforts.rung_soft, &|_| {});
    let Some(effort) = efforts.rung_thrift else {
        return;
    };
    let mut best = Incumbent::aside(workshop.context, aim, workshop.thriftiest.to_vec());
    for plan in found.iter().chain([&best_plan_for(workshop, budget)]) {
        best.offer_paced(plan, aim);
    }
    workshop.economise(aim, &mut best, effort);
}

/// Searches for the budget itself, which lies between two rungs. What it gains beyond the floor is
/// taken as energy and not as time, since a larger budget might not have had the same luck, unless
/// it is proved the optimum.
fn finish_budget(workshop: &mut Workshop, budget: f64, best: &mut Incumbent, efforts: &Efforts) {
    let aim = Aim::Budget(budget);
    let floor = (best.makespan / MOST_GAIN).max(workshop.fastest.makespan);
    let mut trial = Incumbent::aside(workshop.context, aim, best.plan.clone());
    for _ in 0..efforts.finishing_runs {
        if within(trial.makespan, floor) {
            break;
        }
        for plan in workshop.soften(aim, &trial.plan, &efforts.rung_soft, &|_| {}) {
            trial.offer_paced(&plan, aim);
        }
    }
    if workshop.context.problem.task_count() <= MOST_TASKS_FOR_SMALL {
        workshop.prove_within(budget, &mut trial, BUDGET_PROOF_STEPS);
    }
    let is_optimal = within(trial.makespan, workshop.least_within_budget);
    if trial.makespan >= floor || is_optimal {
        return best.offer(trial.plan);
    }
    let at_floor = Aim::Deadline(floor);
    let mut slowed = Incumbent::aside(workshop.context, at_floor, trial.plan.clone());
    slowed.offer_paced(&trial.plan, at_floor);
    if best.makespan <= slowed.makespan * MOST_GAIN * (1.0 + SLOWING_PRECISION) {
        best.offer(slowed.plan);
    }
}

/// For a small graph that needs no replicas, where this nearly always ends at the optimum, and so leaves
/// a looser deadline little to lose by luck.
fn finish_deadline(
    workshop: &mut Workshop,
    deadline: f64,
    best: &mut Incumbent,
    efforts: &Efforts,
) {
    let aim = Aim::Deadline(deadline);
    if !best.standing.within_limit {
        if !within(workshop.least_makespan, deadline) {
            return;
        }
        workshop.hurry(deadline, efforts.second_hurry);
        best.offer(workshop.pace_fastest().plan);
    }
    if best.standing.within_limit {
        workshop.economise(aim, best, DEADLINE_THRIFT);
    }
}
