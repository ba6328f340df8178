//! Makes one workflow of the tables that were given together, in any order.

use super::kinds::{Content, Table};
use super::matrix::Matrix;
use super::{bare, links};
use crate::format::import::context::Context;
use crate::format::import::draft::Draft;
use crate::format::import::fields::ends::kind_of;
use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::ids::Ids;
use crate::format::import::fields::interpret::interpret;
use crate::format::import::fields::names::Kind;
use crate::format::import::network::Network;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};

/// The ids are in one of a task table's first few columns.
const MOST_ID_COLUMNS: usize = 3;

/// A list with unknown headings is one of edges if two of its columns name another table's tasks.
pub fn find_edge_list(tables: &mut [Table], context: &Context) {
    for place in (0..tables.len()).rev() {
        let Content::Tasks(list) = &tables[place].content else {
            continue;
        };
        let lists_edges_of = |(other, table): (usize, &Table)| match &table.content {
            Content::Tasks(tasks) if other != place => {
                let mut id_fields = tasks.fields.iter().take(MOST_ID_COLUMNS);
                id_fields
                    .any(|ids| kind_of(list, context.choices, Some(&Ids::of(ids))) == Kind::Edges)
            }
            _ => false,
        };
        if tables.iter().enumerate().any(lists_edges_of)
            && let Content::Tasks(list) =
                std::mem::replace(&mut tables[place].content, Content::Ignored)
        {
            tables[place].content = Content::Edges(list);
        }
    }
}

fn take_only(
    tables: &mut Vec<Table>,
    holds: fn(&Table) -> bool,
    what: &str,
) -> Result<Option<Table>> {
    let mut found: Vec<Table> = tables.extract_if(.., |table| holds(table)).collect();
    if let [first, second, ..] = &found[..] {
        refuse!(
            "{} and {} both hold {what}; open only one. A task-by-task matrix must be square, with zeros on its diagonal",
            first.describe(),
            second.describe()
        );
    }
    Ok(found.pop())
}

fn network_of(links: &Table, notes: &mut Notes) -> Result<Network> {
    let (speeds, startup) = match &links.content {
        Content::Bandwidths(matrix) => {
            let speeds = matrix
                .pairs()
                .map(|(row, column)| matrix.cell(row, column).unwrap_or(0.0));
            let startups = matrix.startups.iter().filter(|time| !time.is_nan());
            (
                speeds.collect(),
                startups.fold(0.0, |sum, time| sum + time) / matrix.width as f64,
            )
        }
        Content::Speeds(speeds) => (speeds.clone(), 0.0),
        _ => (Vec::new(), 0.0),
    };
    if speeds.iter().any(|&speed| speed <= 0.0) {
        refuse!(
            "{}: every bandwidth between two processors must be above 0",
            links.name
        );
    }
    notes.add(
        NoteKind::Used,
        format!("{} as the bandwidths between processors", links.describe()),
    );
    Ok(Network::of(&speeds, startup, notes))
}

/// `other` describes the table that says how large the matrix must be.
fn check_size(
    table: &Table,
    matrix: &Matrix,
    size: usize,
    other: Option<&str>,
    each: &str,
) -> Result<()> {
    let size = if size == 0 { matrix.width } else { size };
    if (matrix.height(), matrix.width) != (size, size) {
        let other = other.unwrap_or("its own header");
        refuse!(
            "{} does not fit {other}: expected {size} × {size}, a row and a column for each {each}",
            table.describe()
        );
    }
    Ok(())
}

pub fn join(mut tables: Vec<Table>, format: &'static str, context: &mut Context) -> Result<Draft> {
    context
        .reading
        .tables
        .extend(tables.iter_mut().filter_map(|table| table.preview.take()));
    bare::explain(&mut tables, context)?;
    find_edge_list(&mut tables, context);
    let times = take_only(&mut tables, Table::holds_tasks, "task times")?;
    let mut edges = take_only(&mut tables, Table::holds_edges, "edges")?;
    let links = take_only(&mut tables, Table::holds_links, "bandwidths")?;
    if let (None, None, Some(links)) = (&times, &edges, &links) {
        refuse!(
            "{} holds bandwidths, or tasks that form a cycle; open it together with the task times and the edges",
            links.describe()
        );
    }
    let mut graph = Graph::new(format);
    let network = links
        .as_ref()
        .map(|links| network_of(links, &mut context.notes))
        .transpose()?;
    let times_name = times.as_ref().map(Table::describe);
    if let Some(Content::Tasks(tasks)) = times.map(|table| table.content) {
        graph.tasks = tasks;
    }
    if let Some(Content::Edges(list)) = edges
        .take_if(|table| matches!(table.content, Content::Edges(_)))
        .map(|table| table.content)
    {
        graph.edges = list;
    }
    (graph.network, graph.has_data_matrix) = (network, edges.is_some());
    let mut draft = interpret(graph, context)?;
    if let Some(
        table @ Table {
            content: Content::Bandwidths(matrix),
            ..
        },
    ) = &links
    {
        check_size(
            table,
            matrix,
            draft.processors.len(),
            times_name.as_deref(),
            "processor",
        )?;
    }
    if let Some(table) = &edges {
        add_edges_by_position(
            table,
            times_name.as_deref(),
            network,
            &mut draft,
            &mut context.notes,
        )?;
    }
    Ok(draft)
}

fn add_edges_by_position(
    table: &Table,
    times: Option<&str>,
    network: Option<Network>,
    draft: &mut Draft,
    notes: &mut Notes,
) -> Result<()> {
    let added = match &table.content {
        Content::Data(matrix) => {
            check_size(table, matrix, draft.tasks.len(), times, "task")?;
            notes.add(
                NoteKind::Used,
                format!(
                    "{} as the data that each row sends to each column",
                    table.describe()
                ),
            );
            let with_tasks = if draft.tasks.is_empty() {
                links::add_tasks(matrix, draft)
            } else {
                Ok(())
            };
            with_tasks.and_then(|()| links::add_matrix(matrix, network, draft, notes))
        }
        Content::NumberedEdges(rows) if links::is_numbered_list(rows, draft.tasks.len()) => {
            links::add_numbered_list(rows, table.decimals, network, draft, notes)
        }
        _ => refuse!(
            "{} does not fit {}",
            table.describe(),
            times.unwrap_or("the tasks")
        ),
    };
    added.map_err(|error| error.at(&table.name))
}
