//! For graphs of middle size: maps the whole trade of energy against time, and only then looks at
//! the request.
//!
//! Two searches of such a graph can differ by several percent, which would let a looser limit give
//! a worse answer. So every request picks from the same plans, and gains less than 1% after that.

use super::super::anneal::soft::parameters::Parameters;
use super::super::anneal::timed::Effort;
use super::super::incumbent::Incumbent;
use super::super::pace::Aim;
use super::workshop::{FASTEST, Workshop};
use crate::model::hazard::within;
use crate::model::schedule::Placement;

/// The budgets that are searched, from the fastest plan's energy down to the least.
const RUNGS: usize = 10;
/// They lie at this power of even steps, because the first spare energy buys the most time.
const CROWDING: f64 = 2.3;
/// The highest is within this range of the least energy, as factors.
const TOP_RUNG: (f64, f64) = (1.005, 2.0);
/// A plan this near to the shortest marks the end of the trade.
const ALL_BUT_SHORTEST: f64 = 1.02;
/// How many plans on each side of the request get exact frequencies.
const FINALISTS: usize = 2;
/// The searches for a budget itself, and the factor by which they may shorten the schedule.
const FINISHING_RUNS: usize = 3;
const MOST_GAIN: f64 = 1.009;
const PROOF_STEPS: usize = 4_000_000;
const COOLING_VISITS: usize = 40_000;
/// Up to this many tasks, the timed annealer is worth a good share of the effort.
const MOST_TASKS_FOR_TIMED: usize = 120;

/// The effort of each part.
struct Efforts {
    first_soft: Parameters,
    hurry: Effort,
    rung_soft: Parameters,
    rung_thrift: Option<Effort>,
    last_thrift: Effort,
}

impl Efforts {
    fn for_tasks(tasks: usize) -> Self {
        if tasks <= MOST_TASKS_FOR_TIMED {
            Self {
                first_soft: Parameters::fresh(100_000),
                hurry: Effort::restarting(14_000_000, 6),
                rung_soft: Parameters::reheating(55_000),
                rung_thrift: Some(Effort::polishing(1_200_000, 1)),
                last_thrift: Effort::polishing(3_000_000, 1),
            }
        } else {
            Self {
                first_soft: Parameters::fresh(200_000),
                hurry: Effort::polishing(5_000_000, 2),
                rung_soft: Parameters::reheating(110_000),
                rung_thrift: None,
                last_thrift: Effort::polishing(1_500_000, 1),
            }
        }
    }
}

pub fn search(workshop: &mut Workshop, aim: Aim, best: &mut Incumbent) {
    let efforts = Efforts::for_tasks(workshop.context.problem.task_count());
    let mut stages_done = 0.0;
    map_the_trade(workshop, &efforts, &mut |workshop| {
        stages_done += 1.0;
        (workshop.context.progress)(stages_done / (2 + RUNGS + FINISHING_RUNS) as f64);
        if let Some(point) = workshop.front.best_for(aim) {
            best.offer(point.plan.clone());
        }
    });
    best.offer(workshop.fastest.plan.clone());
    for point in workshop.front.around(aim, FINALISTS) {
        best.offer(point.plan.clone());
        best.offer_paced(&point.plan, aim);
    }
    if let Aim::Budget(_) = aim {
        finish(workshop, aim, best, &efforts);
    }
}

/// Fills the workshop's front, with no regard to the request.
fn map_the_trade(
    workshop: &mut Workshop,
    efforts: &Efforts,
    after_stage: &mut dyn FnMut(&Workshop),
) {
    workshop.soften(FASTEST, workshop.thriftiest, &efforts.first_soft, &|_| {});
    workshop.hurry(0.0, efforts.hurry);
    pace_fastest(workshop);
    after_stage(workshop);

    let mut last_budget = f64::INFINITY;
    for rung in (1..=RUNGS).rev() {
        let budget = budget_of(workshop, rung);
        // What the rung above has gained is handed down.
        let from = best_plan_for(workshop, last_budget);
        search_rung(workshop, budget, &from, efforts);
        last_budget = budget;
        after_stage(workshop);
    }

    workshop.hurry(0.0, efforts.hurry);
    if !workshop.is_fast_enough(0.0) {
        workshop.prove_fastest(PROOF_STEPS);
    }
    make_fastest_cheap(workshop, efforts);
    after_stage(workshop);
}

fn best_plan_for(workshop: &Workshop, budget: f64) -> Vec<Placement> {
    let point = workshop.front.best_for(Aim::Budget(budget));
    point
        .map_or(workshop.thriftiest, |point| &point.plan)
        .to_vec()
}

/// Puts the fastest plan on the front, slowed wherever that costs no time.
fn pace_fastest<'a>(workshop: &mut Workshop<'a>) -> Incumbent<'a> {
    let aim = Aim::Deadline(workshop.fastest.makespan);
    let mut best = Incumbent::aside(workshop.context, aim, workshop.fastest.plan.clone());
    best.offer_paced(&workshop.fastest.plan, aim);
    workshop.note(&best.plan);
    best
}

/// The search for the fastest plan gave no thought to its energy.
fn make_fastest_cheap(workshop: &mut Workshop, efforts: &Efforts) {
    let mut best = pace_fastest(workshop);
    let aim = Aim::Deadline(best.makespan);
    let cooling = Parameters::cooling(COOLING_VISITS);
    for plan in workshop.soften(aim, &best.plan, &cooling, &|_| {}) {
        best.offer_paced(&plan, aim);
    }
    workshop.economise(aim, &mut best, efforts.last_thrift);
}

/// The top comes down as cheaper plans are found that are as fast.
fn budget_of(workshop: &Workshop, rung: usize) -> f64 {
    let least = workshop.optimum.energy;
    let near_end = Aim::Deadline(workshop.fastest.makespan * ALL_BUT_SHORTEST);
    let at_end = workshop
        .front
        .best_for(near_end)
        .map_or(least, |point| point.energy);
    let top = at_end.clamp(TOP_RUNG.0 * least, TOP_RUNG.1 * least);
    least + libm::pow(rung as f64 / RUNGS as f64, CROWDING) * (top - least)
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
/// taken as energy and not as time, since a larger budget might not have had the same luck.
fn finish(workshop: &mut Workshop, aim: Aim, best: &mut Incumbent, efforts: &Efforts) {
    let floor = (best.makespan / MOST_GAIN).max(workshop.fastest.makespan);
    let mut trial = Incumbent::aside(workshop.context, aim, best.plan.clone());
    for _ in 0..FINISHING_RUNS {
        if within(trial.makespan, floor) {
            break;
        }
        for plan in workshop.soften(aim, &trial.plan, &efforts.rung_soft, &|_| {}) {
            trial.offer_paced(&plan, aim);
        }
    }
    if trial.makespan < floor {
        best.offer_paced(&trial.plan, Aim::Deadline(floor));
    } else {
        best.offer(trial.plan);
    }
}
