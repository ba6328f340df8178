//! The columns that each classic scheduler has in its steps, as a student would work them out.

use crate::algorithm::list::trace::{Bid, Choice, Prospect, Ranking, Trace};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::numeric::flags;
use crate::model::text::{figure, listed};
use crate::model::workflow::Workflow;

/// Of a row of PEFT's table, in its first step. Each later step has a whole row.
const MOST_COSTS_LISTED: usize = 6;

/// For a table with a row for each task, in the trace's order.
pub fn add_sources_of_ranks(table: &mut Table, workflow: &Workflow, trace: &Trace) {
    let tasks = || trace.order.iter().copied();
    let column = |values: &[f64]| Vec::from_iter(tasks().map(|task| Cell::from(values[task])));
    match &trace.ranking {
        Ranking::Upward | Ranking::Round => {}
        Ranking::CriticalPath {
            upward,
            downward,
            path,
            ..
        } => {
            let is_critical = flags(upward.len(), path);
            let mark = |task: usize| Cell::from(if is_critical[task] { "✓" } else { "" });
            table.add_column("critical", tasks().map(mark));
            table.add_column("upward_rank", column(upward));
            table.add_column("downward_rank", column(downward));
        }
        Ranking::OptimisticCost(costs) => {
            let width = workflow.processors.len();
            let row = |task: usize| {
                let shown = |processor| match workflow.time(trace.tasks[task], processor) {
                    Some(_) => figure(costs[task * width + processor]),
                    None => "–".into(),
                };
                Cell::Text(listed((0..width).map(shown), ", ", MOST_COSTS_LISTED))
            };
            table.add_column("cost_on_each_processor", tasks().map(row));
        }
        Ranking::LevelByMeans(times) => table.add_column("mean_time", column(times)),
        Ranking::LevelByMedians(times) => table.add_column("median_time", column(times)),
    }
}

/// A row for each of the task's prospects, with its verdict. Where the rule picks the task too, each
/// of its rivals follows, on its own best processor.
pub fn placing(
    workflow: &Workflow,
    trace: &Trace,
    choice: &Choice,
    prospects: &[&Prospect],
    verdicts: Vec<Cell>,
) -> Table {
    let own = prospects.iter().map(|prospect| Bid {
        task: choice.task,
        processor: prospect.processor,
        start: prospect.start,
        finish: prospect.finish,
    });
    let bids: Vec<Bid> = own.chain(choice.rivals.iter().copied()).collect();
    let column = |cell: &dyn Fn(&Bid) -> Cell| Vec::from_iter(bids.iter().map(cell));
    let mut table = Table::new(Vec::new(), vec![Vec::new(); bids.len()], workflow.units);
    let picks_task = choice.rule.picks_task();
    if picks_task {
        table.add_column("task", column(&|bid| trace.names[bid.task].as_str().into()));
    }
    let host = |bid: &Bid| workflow.processors[bid.processor].id.as_str().into();
    table.add_column("processor", column(&host));
    if !picks_task {
        table.add_column(
            "ready",
            prospects.iter().map(|prospect| prospect.ready.into()),
        );
    }
    table.add_column("start", column(&|bid| bid.start.into()));
    table.add_column("finish", column(&|bid| bid.finish.into()));
    match &trace.ranking {
        Ranking::OptimisticCost(costs) => {
            let row = &costs[choice.task * workflow.processors.len()..];
            table.add_column("optimistic_cost", column(&|bid| row[bid.processor].into()));
            table.add_column(
                "sum",
                prospects.iter().map(|prospect| prospect.score.into()),
            );
        }
        Ranking::LevelByMeans(_) => {
            table.add_column("static_level", column(&|bid| trace.ranks[bid.task].into()));
        }
        Ranking::LevelByMedians(medians) => {
            let level = |bid: &Bid| trace.ranks[bid.task] + medians[bid.task] - bid.finish;
            table.add_column("dynamic_level", column(&|bid| level(bid).into()));
        }
        Ranking::Upward | Ranking::CriticalPath { .. } | Ranking::Round => {}
    }
    let waiting = choice.rivals.iter().map(|_| Cell::from("waits"));
    table.add_column("verdict", verdicts.into_iter().chain(waiting));
    table
}
