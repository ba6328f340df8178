//! From a reader's fields to a draft: decides the roles, reports them, and reads the cells by them.

use super::amounts::Amounts;
use super::decision::Decision;
use super::graph::Graph;
use super::ids::Ids;
use super::names::Kind;
use super::records::Records;
use super::tasks::Surroundings;
use super::units::Unit;
use super::{constraints, edge_rows, ends, label_numbers, outline, task_rows, tasks, weights};
use crate::format::import::context::Context;
use crate::format::import::draft::Draft;
use crate::format::import::reading::Role;
use crate::model::error::Result;
use crate::model::time_unit::TimeUnit;

pub fn interpret(mut graph: Graph, context: &mut Context) -> Result<Draft> {
    label_numbers::add_field(&mut graph.tasks)?;
    label_numbers::add_field(&mut graph.edges)?;
    let mut draft = std::mem::take(&mut graph.draft);
    let (tasks, edges) = decide(&graph, draft.network.is_some(), context)?;
    let mut amounts = [
        Amounts::new(&tasks, task_rows::time_fields(&tasks)),
        Amounts::new(&tasks, tasks.those(Role::is_timing)),
        Amounts::new(&edges, edges.weights()),
    ];
    let has_own_unit = choose_unit(&tasks, &mut amounts, &mut draft, context);
    let [times, timing, transfers] = &amounts;
    let limits = |row| constraints::read(&tasks, timing, has_own_unit, row);
    let ids = task_rows::add_tasks(&tasks, times, &limits, &mut draft, context)?;
    task_rows::add_dependencies(&tasks, &ids, &mut draft, context)?;
    task_rows::add_shared_events(&tasks, &mut draft)?;
    if graph.edges.len() > 0 {
        let ids = edge_rows::names_of_ends(&graph, &edges, ids, &mut context.notes);
        let is_absolute = !has_own_unit && !transfers.own_units.is_empty();
        edge_rows::add_edges(&graph, &edges, transfers, is_absolute, ids, &mut draft)?;
    }
    task_rows::add_sizes(&tasks, &mut draft)?;
    constraints::thin_out_deadlines(&tasks, &mut draft);
    outline::open_groups(&tasks, &mut draft, &mut context.notes)?;
    Ok(draft)
}

/// Gives all the amounts one unit of time, if any is needed. The first are the tasks' times; returns whether the
/// unit is theirs.
fn choose_unit(
    tasks: &Decision,
    amounts: &mut [Amounts],
    draft: &mut Draft,
    context: &mut Context,
) -> bool {
    if let (None, Some(unit)) = (draft.time_unit, amounts[0].time_unit.map(TimeUnit::name)) {
        context
            .notes
            .used(format!("{unit} as the unit of every time"));
    }
    let own = draft.time_unit.or(amounts[0].time_unit);
    draft.time_unit = own.or(context.assumptions.time_unit);
    if draft.time_unit.is_none() {
        let has = |role| tasks.first(role).is_some();
        let has_hertz = tasks
            .field(Role::Period)
            .is_some_and(|field| matches!(field.unit(), Some(Unit::Rate(_))));
        // A work rate gives real times, which may as well be in seconds.
        draft.time_unit = (amounts.iter().filter_map(|own| own.time_unit).min())
            .or(has(Role::Flops).then_some(TimeUnit::Second))
            .or((has(Role::Rate) || has_hertz).then_some(TimeUnit::ASSUMED));
        draft.is_time_unit_assumed =
            draft.time_unit.is_some() && (has(Role::Time) || has(Role::Processor));
    }
    amounts
        .iter_mut()
        .for_each(|own| own.time_unit = draft.time_unit);
    own.is_some()
}

/// Shows a table of which nothing is known yet, so that the user can say.
pub fn preview_undecided(table: &Records, context: &mut Context) {
    Decision::new(table, Kind::Tasks, &[]).report(context);
}

fn decide<'a>(
    graph: &'a Graph,
    has_links: bool,
    context: &mut Context,
) -> Result<(Decision<'a>, Decision<'a>)> {
    let choices = &context.assumptions.choices;
    let mut tasks = Decision::new(&graph.tasks, Kind::Tasks, choices);
    let mut edges = Decision::new(&graph.edges, Kind::Edges, choices);
    edges.has_links = has_links;
    ends::take_by_name(&mut edges);
    let surroundings = Surroundings {
        ends: ends::taken(&edges).map(Vec::from).unwrap_or_default(),
        has_edges: graph.edges.len() > 0 || graph.has_data_matrix,
        has_data_matrix: graph.has_data_matrix,
    };
    tasks::decide(&mut tasks, &surroundings);
    ends::take_by_content(&mut edges, tasks.field(Role::Id).map(Ids::of).as_ref());
    // No field names only tasks, so take the likeliest, and let the error show the cell at fault.
    ends::take_by_content(&mut edges, None);
    constraints::find_omissions(&mut edges);
    weights::decide(&mut edges, false);
    tasks.report(context);
    edges.report(context);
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
    let fault = match decision.role(records.fields.len().saturating_sub(1)) {
        Some(role) if role.is_dependency() => None,
        Some(Role::Processor) => records.overflow.as_ref().or(records.shortfall.as_ref()),
        _ => records.overflow.as_ref(),
    };
    fault.cloned().map_or(Ok(()), Err)
}
