//! Quick plans from thrifty to fast: list scheduling in which finishing later has a price.

use super::bound::{Optimum, Reach, Tariffs};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline::{Timeline, in_order_of_start};
use crate::model::numeric::{least_by, sorted_by};
use crate::model::physics::prices::PriceList;
use crate::model::schedule::Placement;

/// What a unit of time is worth, in units of the mean power of a running copy.
const TIME_WORTHS: [f64; 7] = [0.002, 0.01, 0.04, 0.15, 0.5, 2.0, 100.0];

/// Each meets the target, with the least energy that its processors allow.
pub fn plans(context: Context, reach: &Reach, optimum: &Optimum) -> Vec<Vec<Placement>> {
    let problem = context.problem;
    let duration = |copy: &Placement| problem.duration(copy.task, copy.processor, copy.frequency);
    let mean_power = optimum.energy / optimum.copies.iter().map(duration).sum::<f64>();
    let worths = TIME_WORTHS.iter().filter(|_| mean_power.is_finite());
    let listed = worths.map(|worth| by_priced_time(context, reach, optimum, worth * mean_power));
    let tariffs = Tariffs::new(problem);
    listed
        .chain(on_one_processor(context))
        .filter_map(|plan| tariffs.fit(&plan, context.allowed, optimum.price))
        .collect()
}

/// Each task gets as many copies as in the schedule of least energy.
fn by_priced_time(
    context: Context,
    reach: &Reach,
    optimum: &Optimum,
    time_price: f64,
) -> Vec<Placement> {
    let problem = context.problem;
    let prices = PriceList::new(problem, optimum.price);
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
        let cost = |host: usize| {
            let end = timeline.span(copy_on(host)).finish + problem.row(&reach.tails, task)[host];
            let own = if count == 1 {
                prices.cost(problem, task, host)
            } else {
                problem.least_energy(task, host)
            };
            own + time_price * end
        };
        for host in sorted_by(problem.hosts(task), cost).into_iter().take(count) {
            spans.push(timeline.place(copy_on(host)));
            plan.push(copy_on(host));
        }
    }
    in_order_of_start(&plan, &spans)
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
