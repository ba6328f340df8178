//! From a reader's fields to a draft: decides the roles, reports them, and reads the cells by them.

use super::decision::Decision;
use super::edge_rows::{add_edges, are_places};
use super::graph::Graph;
use super::ids::Ids;
use super::names::Kind;
use super::records::Records;
use super::task_rows::{add_dependencies, add_tasks};
use super::tasks::Surroundings;
use super::{ends, label_numbers, tasks, weights};
use crate::format::import::context::Context;
use crate::format::import::draft::Draft;
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::error::Result;

pub fn interpret(mut graph: Graph, context: &mut Context) -> Result<Draft> {
    label_numbers::add_field(&mut graph.tasks)?;
    label_numbers::add_field(&mut graph.edges)?;
    let (tasks, edges) = decide(&graph, context)?;
    let mut draft = Draft::new(graph.format);
    draft.name.clone_from(&graph.name);
    draft.processors.clone_from(&graph.processors);
    let time_unit = add_tasks(&tasks, graph.time_unit, &mut draft, context)?;
    draft.time_unit = time_unit;
    draft.is_time_unit_assumed = graph.is_time_unit_assumed;
    let mut ids = Ids::default();
    for (place, task) in draft.tasks.iter().enumerate() {
        ids.add(&task.id, place);
    }
    add_dependencies(&tasks, &ids, &mut draft)?;
    if graph.edges.len() > 0 {
        if graph.ends_may_be_places && are_places(&edges, &ids) {
            context.note(
                NoteKind::Assumed,
                "the edges name their tasks by place in the list, from 0",
            );
            ids = Ids::of_places(draft.tasks.len());
        }
        add_edges(&graph, &edges, &ids, time_unit, &mut draft)?;
    }
    Ok(draft)
}

/// Shows a table of which nothing is known yet, so that the user can say.
pub fn preview_undecided(table: &Records, context: &mut Context) {
    Decision::new(table, Kind::Tasks, &[]).report(context);
}

fn decide<'a>(graph: &'a Graph, context: &mut Context) -> Result<(Decision<'a>, Decision<'a>)> {
    let mut tasks = Decision::new(&graph.tasks, Kind::Tasks, context.choices);
    let mut edges = Decision::new(&graph.edges, Kind::Edges, context.choices);
    ends::take_by_name(&mut edges);
    let surroundings = Surroundings {
        ends: ends::taken(&edges).map(Vec::from).unwrap_or_default(),
        has_edges: graph.edges.len() > 0 || graph.has_data_matrix,
        has_data_matrix: graph.has_data_matrix,
    };
    tasks::decide(&mut tasks, &surroundings);
    let ids = tasks
        .first(Role::Id)
        .map(|id| Ids::of(&graph.tasks.fields[id]));
    ends::take_by_content(&mut edges, ids.as_ref());
    // No field names only tasks, so take the likeliest, and let the error show the cell at fault.
    ends::take_by_content(&mut edges, None);
    weights::decide(&mut edges, false);
    for decision in [&tasks, &edges] {
        decision.report(context);
    }
    for decision in [&tasks, &edges] {
        if let Some(question) = &decision.question {
            return Err(context.ask(question.clone()));
        }
        check_row_lengths(decision)?;
    }
    Ok((tasks, edges))
}

fn check_row_lengths(decision: &Decision) -> Result<()> {
    let records = decision.records;
    let last_role = decision.role(records.fields.len().saturating_sub(1));
    let fault = match last_role {
        Some(role) if role.is_dependency() => None,
        Some(Role::Processor) => records.overflow.as_ref().or(records.shortfall.as_ref()),
        _ => records.overflow.as_ref(),
    };
    fault.cloned().map_or(Ok(()), Err)
}
