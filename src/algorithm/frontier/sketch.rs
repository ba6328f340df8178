//! Quick plans from thrifty to fast: list scheduling in which finishing later has a price.

use super::bound::{Optimum, Reach, Tariffs};
use super::pace::{Prices, hurry_to_meet};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline::{self, Timeline, in_order_of_start};
use crate::model::hazard::of_copies;
use crate::model::numeric::{least_by, sorted_by};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::prices::PriceList;
use crate::model::problem::Problem;
use crate::model::schedule::{self, Placement};

/// What a unit of time is worth, in units of the mean power of a running copy.
const TIME_WORTHS: [f64; 7] = [0.002, 0.01, 0.04, 0.15, 0.5, 2.0, 100.0];
/// A plan that misses the target is listed again, with hazard dearer by these factors.
const HAZARD_SURCHARGES: [f64; 4] = [2.0, 4.0, 12.0, 60.0];
/// The price that they apply to makes the allowed hazard worth at least this share of the energy.
const LEAST_HAZARD_WORTH: f64 = 0.03;
/// The shares of the way to full speed that the last plan is also offered at.
const HURRIES: [f64; 2] = [0.5, 1.0];
/// Energy is flat around its least, so each plan is also offered with all frequencies this much higher.
const SPEED_UPS: [f64; 2] = [1.2, 1.45];

/// Each meets the target.
pub fn plans(context: Context, reach: &Reach, optimum: &Optimum) -> Vec<Vec<Placement>> {
    let problem = context.problem;
    let duration = |copy: &Placement| problem.duration(copy.task, copy.processor, copy.frequency);
    let mean_power = optimum.energy / optimum.copies.iter().map(duration).sum::<f64>();
    let worths = TIME_WORTHS.iter().filter(|_| mean_power.is_finite());
    let tariffs = Tariffs::new(problem);
    let fitted = |plan: Vec<Placement>| tariffs.fit(&plan, context.allowed, optimum.price);
    let base_price = optimum
        .price
        .max(LEAST_HAZARD_WORTH * optimum.energy / context.allowed);
    let on_target = |worth: &f64| {
        let dearer = HAZARD_SURCHARGES.iter().map(|factor| factor * base_price);
        let mut hazard_prices = [optimum.price]
            .into_iter()
            .chain(dearer.filter(|price| price.is_finite()));
        hazard_prices.find_map(|hazard| {
            let time = worth * mean_power;
            fitted(by_priced_time(
                context,
                reach,
                optimum,
                Prices { hazard, time },
            ))
        })
    };
    let listed = worths.filter_map(on_target);
    let mut plans: Vec<_> = listed.collect();
    let quickened: Vec<_> = plans
        .iter()
        .flat_map(|plan| SPEED_UPS.map(|factor| sped_up(plan, factor)))
        .collect();
    plans.extend(
        plans
            .last()
            .map(|plan| hurried(problem, plan))
            .unwrap_or_default(),
    );
    plans.extend(on_one_processor(context).and_then(fitted));
    plans.extend(quickened);
    plans
}

fn sped_up(plan: &[Placement], factor: f64) -> Vec<Placement> {
    let faster = |copy: &Placement| copy.at((factor * copy.frequency).min(FULL_SPEED));
    plan.iter().map(faster).collect()
}

/// The plan with its longest paths sped up, part of the way and all the way.
fn hurried(problem: &Problem, plan: &[Placement]) -> Vec<Vec<Placement>> {
    let [longest, shortest] =
        [plan, &schedule::at_full_speed(plan)].map(|plan| timeline::time(problem, plan).makespan);
    let by = |share: f64| {
        let mut plan = plan.to_vec();
        hurry_to_meet(problem, &mut plan, longest - share * (longest - shortest));
        plan
    };
    HURRIES.map(by).into()
}

/// Each task gets as many copies as in the schedule of least energy.
fn by_priced_time(
    context: Context,
    reach: &Reach,
    optimum: &Optimum,
    worth: Prices,
) -> Vec<Placement> {
    let problem = context.problem;
    let prices = PriceList::new(problem, worth.hazard);
    let thriftiest: Vec<&[Placement]> = optimum.copies.chunk_by(|a, b| a.task == b.task).collect();
    let mut timeline = Timeline::filling_gaps(problem);
    let (mut plan, mut spans) = (Vec::new(), Vec::new());
    for &task in &context.order.tasks {
        let count = thriftiest[task].len();
        let copy_on = |host: usize| {
            let slowest = problem.physics()[host].efficient_frequency();
            let frequency = if count == 1 {
                prices.frequencies[host]
            } else {
                slowest
            };
            Placement::at_full_speed(task, host).at(frequency)
        };
        let risk = replica_risk(problem, thriftiest[task]);
        let cost = |host: usize| {
            let end = timeline.span(copy_on(host)).finish + problem.row(&reach.tails, task)[host];
            let own = if count == 1 {
                prices.cost(problem, task, host)
            } else {
                problem.least_energy(task, host) + worth.hazard * risk * problem.hazards(task)[host]
            };
            own + worth.time * end
        };
        for host in sorted_by(problem.hosts(task), cost).into_iter().take(count) {
            spans.push(timeline.place(copy_on(host)));
            plan.push(copy_on(host));
        }
    }
    in_order_of_start(&plan, &spans)
}

/// About how much hazard a task gains for each unit that one of these copies has at full speed.
fn replica_risk(problem: &Problem, copies: &[Placement]) -> f64 {
    let own = |copy: &Placement| problem.hazard(copy.task, copy.processor, copy.frequency);
    let at_full_speed = |copy: &Placement| problem.hazards(copy.task)[copy.processor];
    let typical = copies.iter().map(at_full_speed).sum::<f64>() / copies.len() as f64;
    of_copies(copies.iter().map(own)) / typical.max(f64::MIN_POSITIVE)
}

/// With heavy transfers, this beats what any greedy choice leads to.
fn on_one_processor(context: Context) -> Option<Vec<Placement>> {
    let (problem, tasks) = (context.problem, context.order.tasks.iter());
    let total = |host: usize| tasks.clone().map(|&task| problem.times(task)[host]).sum();
    let host = least_by(0..problem.processor_count(), total)?;
    let copies = tasks
        .clone()
        .map(|&task| Placement::at_full_speed(task, host));
    total(host).is_finite().then(|| copies.collect())
}
