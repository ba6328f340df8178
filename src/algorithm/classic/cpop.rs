//! CPOP, which keeps the critical path on one processor.
//!
//! - **Source:** Topcuoglu, Hariri and Wu (2002), beside HEFT.
//! - **Idea:** a task's priority is its upward plus its downward rank, which is greatest along the
//!   critical path. That path goes to the processor that runs it fastest, and any other task to where
//!   it finishes earliest. Both fill gaps.
//! - **Cost:** as HEFT's.

use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::by_period_and_rank;
use crate::algorithm::list::timeline::in_order_of_start;
use crate::algorithm::list::trace::{Ranking, Rule};
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::hazard::{clearly_under, first_of_least};
use crate::model::numeric::{flags, greatest};
use crate::model::problem::Problem;

pub const ABOUT: About = About {
    id: "cpop",
    name: "CPOP",
    spelled_out: "Critical Path On a Processor",
    summary: "Keeps the longest path on the one processor that runs it fastest, and finishes the other tasks as early as it can, at full speed and whatever the target.",
    family: Family::Classic,
    then: None,
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let (problem, upward) = (context.problem, &context.order.ranks);
    let downward = problem.data_graph().longest_heads(
        |task| problem.mean_time(task),
        |link| problem.network().mean_time(link.transfer),
    );
    let priorities: Vec<f64> = upward
        .iter()
        .zip(&downward)
        .map(|(up, down)| up + down)
        .collect();
    let order = by_period_and_rank(problem, &priorities);
    let path = critical_path(problem, upward);
    let path_processor = fastest_for(problem, &path);
    let is_critical = flags(problem.task_count(), &path);
    context.record(|trace| {
        let ranking = Ranking::CriticalPath {
            upward: upward.clone(),
            downward: downward.clone(),
            path: path.clone(),
            processor: path_processor,
        };
        trace.rank_by(ranking, priorities.clone(), order.clone());
    });

    let mut builder = Builder::filling_gaps(context);
    let mut finishes = vec![0.0; problem.processor_count()];
    for task in order {
        let (processor, rule) =
            if is_critical[task] && problem.times(task)[path_processor].is_finite() {
                (path_processor, Rule::OnCriticalPath)
            } else {
                builder.timeline.finishes(task, &mut finishes);
                let earliest = first_of_least(problem.hosts(task), |host| finishes[host]);
                (earliest.unwrap_or(0), Rule::OffCriticalProcessor)
            };
        builder.place(task, &[processor], &Reason::new(rule, UNLIMITED));
    }
    Allocation::from(in_order_of_start(&builder.plan, &builder.spans))
}

/// A longest path by mean times. Of several, the one that turns to the first task in the file.
///
/// Equal priorities alone would not do: an edge between two critical tasks may be a short cut.
fn critical_path(problem: &Problem, upward: &[f64]) -> Vec<usize> {
    let graph = problem.data_graph();
    let first_of_longest = |ways: Vec<(usize, f64)>| {
        let longest = greatest(ways.iter().map(|&(_, length)| length));
        let tied = ways
            .iter()
            .filter(|&&(_, length)| !clearly_under(length, longest));
        tied.map(|&(task, _)| task).min()
    };
    let entries = (0..upward.len()).filter(|&task| graph.predecessors(task).is_empty());
    let entry = first_of_longest(entries.map(|task| (task, upward[task])).collect());
    let next = |&task: &usize| {
        let links = graph.successors(task).iter();
        let ways = links.map(|link| {
            (
                link.task,
                problem.network().mean_time(link.transfer) + upward[link.task],
            )
        });
        first_of_longest(ways.collect())
    };
    std::iter::successors(entry, next).collect()
}

/// Of the processors that can run the most of the path, the one that takes the least time over it.
fn fastest_for(problem: &Problem, path: &[usize]) -> usize {
    let times_on = |processor: usize| {
        let times = path.iter().map(move |&task| problem.times(task)[processor]);
        times.filter(|time| time.is_finite())
    };
    let processors = 0..problem.processor_count();
    let most = processors.clone().map(|k| times_on(k).count()).max();
    let able = processors.filter(|&k| Some(times_on(k).count()) == most);
    first_of_least(able, |k| times_on(k).sum()).unwrap_or(0)
}
