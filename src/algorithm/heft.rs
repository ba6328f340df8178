//! HEFT, the classic scheduler for makespan alone.

use super::builder::{Builder, Reason};
use super::registry::{About, Family};
use super::timeline::{Timeline, in_order_of_start};
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::numeric::least_by;

pub const ABOUT: About = About {
    id: "heft",
    name: "HEFT",
    spelled_out: "Heterogeneous Earliest Finish Time",
    summary: "Finishes each task as early as it can, filling gaps, at full speed and whatever the target.",
    family: Family::SingleCopy,
    then: None,
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let problem = context.problem;
    let mut builder = Builder {
        timeline: Timeline::filling_gaps(problem),
        ..Builder::new(context)
    };
    let mut finishes = vec![0.0; problem.processor_count()];
    for &task in &context.order.tasks {
        builder.timeline.finishes(task, &mut finishes);
        let earliest = least_by(problem.hosts(task), |host| finishes[host]).unwrap_or(0);
        builder.place(
            task,
            &[earliest],
            &Reason::new(Rule::EarliestFinish, f64::MAX),
        );
    }
    Allocation::from(in_order_of_start(&builder.plan, &builder.spans))
}
