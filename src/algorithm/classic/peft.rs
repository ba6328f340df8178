//! PEFT, which looks ahead to what a processor costs the tasks that follow.
//!
//! - **Source:** Arabnejad and Barbosa (2014).
//! - **Idea:** a table gives, for each task on each processor, the time that the rest of the workflow
//!   would take if no processor were ever busy. Tasks go by the mean of their row, each to where its
//!   finish plus that optimistic cost is least, in the first gap that holds it.
//! - **Cost:** `O(e·m)` for the table, and then as HEFT's.

use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::by_period_and_rank;
use crate::algorithm::list::timeline::in_order_of_start;
use crate::algorithm::list::trace::{Ranking, Rule};
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::hazard::first_of_least;
use crate::model::numeric::{larger, least, smaller};
use crate::model::problem::Problem;

pub const ABOUT: About = About {
    id: "peft",
    name: "PEFT",
    spelled_out: "Predict Earliest Finish Time",
    summary: "Places each task where its finish, plus an optimistic time for all that follows, is least, at full speed and whatever the target.",
    family: Family::Classic,
    then: None,
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let problem = context.problem;
    let table = optimistic_costs(problem);
    let mean_cost = |task: usize| {
        let costs = problem
            .hosts(task)
            .map(|host| problem.row(&table, task)[host]);
        costs.sum::<f64>() / problem.hosts(task).count() as f64
    };
    let ranks: Vec<f64> = (0..problem.task_count()).map(mean_cost).collect();
    let order = by_period_and_rank(problem, &ranks);
    context.record(|trace| {
        trace.rank_by(
            Ranking::OptimisticCost(table.clone()),
            ranks.clone(),
            order.clone(),
        );
    });

    let mut builder = Builder::filling_gaps(context);
    let mut finishes = vec![0.0; problem.processor_count()];
    for task in order {
        builder.timeline.finishes(task, &mut finishes);
        let costs = problem.row(&table, task);
        let scores: Vec<f64> = finishes
            .iter()
            .zip(costs)
            .map(|(finish, cost)| finish + cost)
            .collect();
        let best = first_of_least(problem.hosts(task), |host| scores[host]).unwrap_or(0);
        let reason = Reason {
            scores: &scores,
            ..Reason::new(Rule::OptimisticFinish, UNLIMITED)
        };
        builder.place(task, &[best], &reason);
    }
    Allocation::from(in_order_of_start(&builder.plan, &builder.spans))
}

/// The paper's OCT, task by processor.
fn optimistic_costs(problem: &Problem) -> Vec<f64> {
    let (graph, width) = (problem.data_graph(), problem.processor_count());
    let mut table = vec![0.0; problem.task_count() * width];
    for &task in graph.topological().iter().rev() {
        for link in graph.successors(task) {
            let times = problem.times(link.task);
            let from = |table: &[f64], processor: usize| {
                times[processor] + table[link.task * width + processor]
            };
            // The successor either stays on this processor, or pays the transfer to its best one.
            let by_moving = least((0..width).map(|k| from(&table, k)))
                + problem.network().mean_time(link.transfer);
            for processor in 0..width {
                let cost = smaller(from(&table, processor), by_moving);
                let cell = &mut table[task * width + processor];
                *cell = larger(*cell, cost);
            }
        }
    }
    table
}
