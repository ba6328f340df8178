//! The numbers behind each step of a trace.

use super::{classic_steps, explain};
use crate::algorithm::list::trace::{Choice, Prospect, Ranking, Step, Trace};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::hazard::failure;
use crate::model::numeric::sorted_by;
use crate::model::regimes::Regimes;
use crate::model::schedule::{Run, Schedule};
use crate::model::workflow::Workflow;

/// Up to this many processors stay in their own order, as in a worked exercise.
const MOST_IN_OWN_ORDER: usize = 8;

/// The table, and its row of the first processor chosen if the step chooses one.
pub fn of_step(
    workflow: &Workflow,
    regimes: Regimes,
    trace: &Trace,
    step: usize,
) -> (Table, Option<usize>) {
    match trace.step(step) {
        Step::Ordering => (ordering(workflow, trace), None),
        Step::Placing(choice) => {
            let prospects = in_order_shown(choice);
            let is_first =
                |prospect: &&Prospect| choice.chosen.first() == Some(&prospect.processor);
            let verdicts = prospects
                .iter()
                .map(|prospect| Cell::Text(explain::verdict(regimes, choice, prospect)));
            let table = if choice.rule.is_for_time_alone() {
                classic_steps::placing(workflow, trace, choice, &prospects, verdicts.collect())
            } else {
                let mut table = placing(workflow, regimes, choice, &prospects);
                table.add_column("verdict", verdicts);
                table
            };
            (table, prospects.iter().position(is_first))
        }
        Step::Retiming(_) => (
            frequencies(workflow, regimes, trace, &trace.schedule_after(step)),
            None,
        ),
    }
}

/// What a trace's ranks are called.
pub fn rank_column(ranking: &Ranking) -> &'static str {
    match ranking {
        Ranking::Upward => "upward_rank",
        Ranking::CriticalPath { .. } => "priority",
        Ranking::OptimisticCost(_) => "rank",
        Ranking::Round => "round",
        Ranking::LevelByMeans(_) | Ranking::LevelByMedians(_) => "static_level",
    }
}

fn ordering(workflow: &Workflow, trace: &Trace) -> Table {
    let row = |&task: &usize| vec![trace.names[task].as_str().into()];
    let rows = trace.order.iter().map(row).collect();
    let mut table = Table::new(vec!["task"], rows, workflow.units);
    classic_steps::add_sources_of_ranks(&mut table, workflow, trace);
    let ranks = trace.order.iter().map(|&task| trace.ranks[task].into());
    table.add_column(rank_column(&trace.ranking), ranks);
    if let Some(priority) = &trace.priority {
        let measure = match priority.measure.as_str() {
            "wait time" => "wait_time",
            _ => "successors",
        };
        let aim = |task: usize| match priority.among_first[task] {
            true => "time",
            false => "energy",
        };
        let tasks = || trace.order.iter().copied();
        table.add_column(measure, tasks().map(|task| priority.values[task].into()));
        table.add_column("placed_for", tasks().map(|task| aim(task).into()));
    }
    table
}

/// The chosen processors come first where the order of the copies matters, or the list is long.
fn in_order_shown(choice: &Choice) -> Vec<&Prospect> {
    let keeps_order = choice.chosen.len() == 1 && choice.prospects.len() <= MOST_IN_OWN_ORDER;
    let place = |index: usize| {
        let processor = choice.prospects[index].processor;
        let copy = choice.chosen.iter().position(|&host| host == processor);
        copy.filter(|_| !keeps_order)
            .map_or(f64::MAX, |copy| copy as f64)
    };
    let order = sorted_by(0..choice.prospects.len(), place);
    Vec::from_iter(order.into_iter().map(|index| &choice.prospects[index]))
}

fn placing(
    workflow: &Workflow,
    regimes: Regimes,
    choice: &Choice,
    prospects: &[&Prospect],
) -> Table {
    let name =
        |prospect: &&Prospect| vec![workflow.processors[prospect.processor].id.as_str().into()];
    let names = prospects.iter().map(name).collect();
    let mut table = Table::new(vec!["processor"], names, workflow.units);
    let cells = |number: fn(&Prospect) -> f64| prospects.iter().map(move |p| Cell::from(number(p)));
    if !choice.rule.replicates() {
        table.add_column("finish", cells(|prospect| prospect.finish));
    }
    table.add_column("energy", cells(|prospect| prospect.energy));
    add_risks(&mut table, regimes, prospects.iter().map(|p| p.hazard));
    table.add_column("score", prospects.iter().map(|p| p.score.into()));
    table
}

fn frequencies(workflow: &Workflow, regimes: Regimes, trace: &Trace, schedule: &Schedule) -> Table {
    let row = |run: &Run| {
        vec![
            trace.names[run.job].as_str().into(),
            workflow.processors[run.processor].id.as_str().into(),
        ]
    };
    let runs = || schedule.runs.iter();
    let rows = runs().map(row).collect();
    let mut table = Table::new(vec!["task", "processor"], rows, workflow.units);
    let has_levels = |run: &Run| workflow.cluster_of(run.processor).is_some();
    if !runs().all(has_levels) {
        table.add_column("frequency", runs().map(|run| run.frequency.into()));
    }
    table.add_mhz(workflow, runs());
    table.add_column(
        "duration",
        runs().map(|run| (run.finish - run.start).into()),
    );
    table.add_column("energy", runs().map(|run| run.energy.into()));
    add_risks(&mut table, regimes, runs().map(|run| run.hazard));
    table
}

/// On a chip a copy has too many nines to count.
fn add_risks(table: &mut Table, regimes: Regimes, hazards: impl Iterator<Item = f64>) {
    if regimes.is_of_chip() {
        table.add_column("risk", hazards.map(|hazard| failure(hazard).into()));
    } else {
        table.add_column("reliability", hazards.map(Cell::Reliability));
    }
}
