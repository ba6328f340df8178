//! Fits the periods that a file gives its tasks to the model, where each graph has one.

use crate::format::notes::{NoteKind, Notes};
use crate::model::graph::Edge;
use crate::model::physics::network::Network;
use crate::model::text::exact;
use crate::model::workflow::Workflow;

/// By task: the one whose period it has. A task with none waits for all its inputs, and so runs at the slowest of
/// their rates. Any other follows a neighbour.
fn period_givers(workflow: &Workflow) -> Vec<Option<usize>> {
    let period = |task: usize| workflow.tasks[task].constraints.period;
    let mut givers =
        Vec::from_iter((0..workflow.tasks.len()).map(|task| period(task).map(|_| task)));
    let Ok(graph) = workflow.graph() else {
        return givers;
    };
    for &task in graph.topological() {
        let inputs = graph
            .predecessors(task)
            .iter()
            .filter_map(|input| givers[input.task]);
        let slower = |one, other| {
            if period(other) > period(one) {
                other
            } else {
                one
            }
        };
        givers[task] = givers[task].or(inputs.reduce(slower));
    }
    let mut settled = Vec::from_iter((0..givers.len()).filter(|&task| givers[task].is_some()));
    while let Some(task) = settled.pop() {
        for other in graph
            .predecessors(task)
            .iter()
            .chain(graph.successors(task))
        {
            if givers[other.task].is_none() {
                givers[other.task] = givers[task];
                settled.push(other.task);
            }
        }
    }
    givers
}

/// Makes the edges between two rates sampled. Only those may close a cycle, so the stated ones go first.
fn sample_between_rates(workflow: &mut Workflow) {
    let network = Network::of(workflow);
    for edge in &mut workflow.edges {
        let [from, to] = [edge.from, edge.to].map(|task| workflow.tasks[task].constraints.period);
        if from.zip(to).is_some_and(|(from, to)| from != to) {
            let time = network.mean_time(edge.transfer());
            *edge = Edge {
                time,
                bytes: 0.0,
                is_sampled: true,
                ..*edge
            };
        }
    }
}

pub fn settle(workflow: &mut Workflow, notes: &mut Notes) {
    if !workflow.has_rates() {
        return;
    }
    sample_between_rates(workflow);
    for (task, giver) in period_givers(workflow).into_iter().enumerate() {
        let given = workflow.tasks[giver.unwrap_or(task)].constraints.clone();
        let own = &mut workflow.tasks[task].constraints;
        (own.period, own.is_period_absolute) = (given.period, given.is_period_absolute);
    }
    sample_between_rates(workflow);
    let sampled = workflow.edges.iter().filter(|edge| edge.is_sampled).count();
    let text = "sampling on {} between two rates: the reader takes the latest value, and its deadline counts from the start of its own period";
    notes.count(NoteKind::Assumed, sampled, "edge", text);
    workflow.lend_period();
    if let Some(period) = workflow.period.map(exact) {
        notes.assumed(format!(
            "the longest period, {period}, for the graphs that give none"
        ));
    }
    // One period for all is the project's, which the user can then change in one place.
    let first = workflow.tasks[0].constraints.clone();
    if first.period.is_some()
        && workflow
            .tasks
            .iter()
            .all(|task| task.constraints.period == first.period)
    {
        (workflow.period, workflow.is_period_absolute) = (first.period, first.is_period_absolute);
        for own in workflow.tasks.iter_mut().map(|task| &mut task.constraints) {
            (own.period, own.is_period_absolute) = (None, false);
        }
    }
}
