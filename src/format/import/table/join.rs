//! Makes one workflow of the tables that were given together, in any order.

use super::kinds::{Content, Table};
use super::{bare, squares};
use crate::format::import::context::Context;
use crate::format::import::draft::Draft;
use crate::format::import::fields::{
    Ends, Field, Graph, Hint, Ids, Kind, Role, interpret, kind_of,
};
use crate::model::error::{At, Result, refuse};

/// The ids are in one of a task table's first few columns.
const MOST_ID_COLUMNS: usize = 3;

/// A list with unknown headings is one of edges if two of its columns name another table's tasks.
pub fn find_edge_list(tables: &mut [&mut Table], context: &Context) {
    for place in (0..tables.len()).rev() {
        let Content::Tasks(list) = &tables[place].content else {
            continue;
        };
        let names = |ids: &Field| {
            kind_of(list, &context.assumptions.choices, Some(&Ids::of(ids))) == Kind::Edges
        };
        let lists_edges_of = |other: usize| match &tables[other].content {
            _ if other == place => false,
            Content::Tasks(tasks) => tasks.fields.iter().take(MOST_ID_COLUMNS).any(names),
            _ => false,
        };
        if (0..tables.len()).any(lists_edges_of)
            && let Content::Tasks(list) = &mut tables[place].content
        {
            tables[place].content = Content::Edges(std::mem::take(list));
        }
    }
}

/// With its description.
fn take_only(
    tables: &mut Vec<Table>,
    holds: fn(&Table) -> bool,
    what: &str,
) -> Result<(String, Content)> {
    let mut found = tables
        .extract_if(.., |table| holds(table))
        .map(|table| (table.describe(), table.content));
    match (found.next(), found.next()) {
        (Some((first, _)), Some((second, _))) => refuse!(
            "{first} and {second} both hold {what}; open only one. A task-by-task matrix must be square, with zeros on its diagonal"
        ),
        (only, _) => Ok(only.unwrap_or(("its own header".into(), Content::Ignored))),
    }
}

pub fn join(mut tables: Vec<Table>, format: &'static str, context: &mut Context) -> Result<Draft> {
    bare::explain(&mut tables, context)?;
    find_edge_list(&mut Vec::from_iter(&mut tables), context);
    let (of_times, times) = take_only(&mut tables, Table::holds_tasks, "task times")?;
    let (of_edges, edges) = take_only(&mut tables, Table::holds_edges, "edges")?;
    let (of_links, links) = take_only(&mut tables, Table::holds_links, "bandwidths")?;
    let check_size = |name: &str, found: (usize, usize), size: usize, each: &str| {
        let size = if size == 0 { found.1 } else { size };
        if found != (size, size) {
            refuse!(
                "{name} does not fit {of_times}: expected {size} × {size}, a row and a column for each {each}"
            );
        }
        Ok(())
    };
    let (mut graph, notes) = (Graph::new(format), &mut context.notes);
    if let Content::Tasks(tasks) = times {
        graph.tasks = tasks;
    }
    match edges {
        Content::Edges(list) => {
            graph.has_data_matrix = list.fields[0].hint == Hint::Own(Role::From);
            let has_zero = |field: &Field| field.filled().any(|(_, end)| end == "0");
            if graph.has_data_matrix {
                graph.ends = Ends::Numbers((!list.fields.iter().take(2).any(has_zero)).into());
            }
            graph.edges = list;
        }
        Content::Data(matrix) => {
            check_size(
                &of_edges,
                (matrix.height(), matrix.width),
                graph.tasks.len(),
                "task",
            )?;
            notes.used(format!(
                "{of_edges} as the data that each row sends to each column"
            ));
            squares::add_edges(&matrix, &mut graph, notes).at(&of_edges)?;
        }
        _ => {}
    }
    let Content::Bandwidths(matrix) = links else {
        return interpret(graph, context);
    };
    let size = (matrix.height(), matrix.width);
    if graph.tasks.len() + graph.edges.len() == 0 {
        refuse!(
            "{of_links} holds bandwidths, or tasks that form a cycle; open it together with the task times and the edges"
        );
    }
    check_size(&of_links, size, 0, "processor")?;
    notes.used(format!("{of_links} as the bandwidths between processors"));
    squares::add_network(&matrix, &mut graph.draft)?;
    let draft = interpret(graph, context)?;
    check_size(&of_links, size, draft.processors.len(), "processor").map(|()| draft)
}
