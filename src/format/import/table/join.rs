//! Makes one workflow of the tables that were given together, in any order.

use super::list::{EdgeList, List, TaskList};
use super::matrix::{Matrix, Role};
use super::numbers::is_blank;
use crate::format::import::draft::{Cost, Draft, Transfer};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Error, Result, refuse};
use crate::model::numeric::{greatest, least};
use crate::model::text::{counted, figure};

pub struct Table {
    /// The file, and the line if it holds several tables.
    pub(super) name: String,
    pub(super) content: Content,
}

pub(super) enum Content {
    List(List),
    Matrix(Matrix),
}

/// The model has one transfer time for each edge, so links of different speeds are averaged.
pub fn mean_link(speeds: &[f64], notes: &mut Notes) -> f64 {
    let (slowest, fastest) = (
        least(speeds.iter().copied()),
        greatest(speeds.iter().copied()),
    );
    if slowest >= fastest {
        return speeds.first().copied().unwrap_or(1.0);
    }
    let mean = speeds.iter().sum::<f64>() / speeds.len() as f64;
    let [slowest, fastest, shown] = [slowest, fastest, mean].map(figure);
    notes.add(
        NoteKind::Assumed,
        format!("the mean bandwidth, {shown}, for links that range from {slowest} to {fastest}"),
    );
    mean
}

impl Table {
    fn role(&self) -> Role {
        match &self.content {
            Content::List(List::Edges(_)) => Role::Data,
            Content::List(List::Tasks(_)) => Role::Times,
            Content::Matrix(matrix) => matrix.role(),
        }
    }

    fn describe(&self) -> String {
        match &self.content {
            Content::List(List::Edges(edges)) => {
                format!("{} ({})", self.name, counted(edges.0.len(), "edge"))
            }
            Content::List(List::Tasks(tasks)) => {
                format!("{} ({})", self.name, counted(tasks.rows.len(), "task"))
            }
            Content::Matrix(matrix) => format!("{} ({})", self.name, matrix.size()),
        }
    }

    fn at_line(&self, line: usize) -> impl Fn(Error) -> Error {
        move |error| error.at(format!("{}: line {line}", self.name))
    }
}

/// Turns an amount of data into a time.
struct Network {
    bandwidth: f64,
    startup: f64,
}

pub fn join(tables: Vec<Table>, notes: &mut Notes) -> Result<Draft> {
    let only = |role: Role, what: &str| match tables
        .iter()
        .filter(|table| table.role() == role)
        .collect::<Vec<_>>()[..]
    {
        [first, second, ..] => {
            let hint = "A task-by-task matrix must be square, with zeros on its diagonal";
            refuse!(
                "{} and {} both hold {what}; open only one. {hint}",
                first.describe(),
                second.describe()
            )
        }
        ref at_most_one => Ok(at_most_one.first().copied()),
    };
    let (times, data) = (only(Role::Times, "task times")?, only(Role::Data, "edges")?);
    let bandwidth = only(Role::Bandwidth, "bandwidths")?;
    let mut draft = Draft::new("tables");
    match (times, times.map(|table| &table.content)) {
        (Some(table), Some(Content::Matrix(matrix)))
            if tables.len() == 1 && matrix.is_bare() && matrix.width() <= 3 =>
        {
            refuse!(
                "{}: these could be edges or task times; add a header such as from,to,time or P1,P2,P3",
                table.name
            )
        }
        (Some(table), Some(Content::Matrix(matrix))) => {
            add_time_matrix(table, matrix, &mut draft, notes)?
        }
        (Some(table), Some(Content::List(List::Tasks(list)))) => {
            add_task_list(table, list, &mut draft)?
        }
        _ if data.is_none() => {
            let name = tables.first().map_or("the input".into(), Table::describe);
            refuse!(
                "{name} holds bandwidths, or tasks that form a cycle; open it together with the task times and the edges"
            )
        }
        _ => {}
    }
    let network = network(bandwidth, times, &draft, notes)?;
    match (data, data.map(|table| &table.content)) {
        (Some(table), Some(Content::Matrix(matrix))) => {
            add_data_matrix(table, matrix, times, &network, &mut draft)?
        }
        (Some(table), Some(Content::List(List::Edges(list)))) => {
            add_edge_list(table, list, times.is_some(), &network, &mut draft)?
        }
        _ => {}
    }
    Ok(draft)
}

fn add_time_matrix(
    table: &Table,
    matrix: &Matrix,
    draft: &mut Draft,
    notes: &mut Notes,
) -> Result<()> {
    // One column is one time for each task, not a platform of one processor.
    let single = matrix.width() == 1;
    if !single {
        draft.processors = matrix
            .column_labels
            .iter()
            .map(|label| (label.clone(), 1.0))
            .collect();
    }
    for (row, times) in matrix.values.iter().enumerate() {
        let id = matrix
            .row_labels
            .get(row)
            .cloned()
            .unwrap_or_else(|| format!("T{}", row + 1));
        let cost = if single {
            Cost::of(times[0])
        } else {
            Cost::each(times.clone())
        };
        draft
            .add_task(&id, cost)
            .map_err(table.at_line(matrix.lines[row]))?;
    }
    let blanks = matrix
        .values
        .iter()
        .flatten()
        .filter(|time| time.is_none())
        .count();
    if blanks > 0 && !single {
        notes.add(
            NoteKind::Assumed,
            format!(
                "a task cannot run where it has no time ({})",
                counted(blanks, "cell")
            ),
        );
    }
    Ok(())
}

fn add_task_list(table: &Table, list: &TaskList, draft: &mut Draft) -> Result<()> {
    draft.processors = list
        .processors
        .iter()
        .map(|name| (name.clone(), 1.0))
        .collect();
    for row in &list.rows {
        let task = draft
            .add_task(&row.id, row.cost.clone())
            .map_err(table.at_line(row.line))?;
        draft.set_label(task, Some(&row.label));
    }
    for (task, row) in list.rows.iter().enumerate() {
        let mut link = || {
            for from in named_tasks(&row.predecessors, draft)? {
                draft.add_edge(from, task, Transfer::Missing)?;
            }
            named_tasks(&row.successors, draft)?
                .into_iter()
                .try_for_each(|to| draft.add_edge(task, to, Transfer::Missing))
        };
        link().map_err(table.at_line(row.line))?;
    }
    Ok(())
}

/// Names may hold commas or spaces themselves, so the cell is only split as far as it must be.
fn named_tasks(cell: &str, draft: &Draft) -> Result<Vec<usize>> {
    if let Ok(task) = draft.find(cell) {
        return Ok(vec![task]);
    }
    let mut tasks = Vec::new();
    for part in cell
        .trim_matches(['[', ']'])
        .split([',', ';', '|', '\n'])
        .map(|part| part.trim().trim_matches('\''))
    {
        match draft.find(part) {
            Ok(task) => tasks.push(task),
            Err(_) if is_blank(part) => {}
            Err(unknown) => {
                let words: Result<Vec<usize>> = part
                    .split_whitespace()
                    .map(|word| draft.find(word))
                    .collect();
                tasks.extend(words.map_err(|_| unknown)?);
            }
        }
    }
    Ok(tasks)
}

fn network(
    bandwidth: Option<&Table>,
    times: Option<&Table>,
    draft: &Draft,
    notes: &mut Notes,
) -> Result<Network> {
    let Some((table, Content::Matrix(matrix))) = bandwidth.map(|table| (table, &table.content))
    else {
        return Ok(Network {
            bandwidth: 1.0,
            startup: 0.0,
        });
    };
    let processors = match times.map(|table| &table.content) {
        Some(Content::Matrix(times)) => times.width(),
        _ if draft.processors.is_empty() => matrix.width(),
        _ => draft.processors.len(),
    };
    if (matrix.values.len(), matrix.width()) != (processors, processors) {
        let times = times.map_or("the times".into(), Table::describe);
        refuse!(
            "{} does not fit {times}: expected {processors} × {processors} bandwidths",
            table.describe()
        );
    }
    let speeds: Vec<f64> = matrix.links().collect();
    if speeds.iter().any(|&speed| speed <= 0.0) {
        refuse!(
            "{}: every bandwidth between two processors must be above 0",
            table.name
        );
    }
    let startups = matrix
        .startup
        .iter()
        .flatten()
        .map(|time| time.unwrap_or(0.0));
    let startup = startups.fold(0.0, |sum, time| sum + time) / processors as f64;
    if startup != 0.0 {
        notes.add(
            NoteKind::Assumed,
            format!(
                "the mean start-up time, {}, on every transfer",
                figure(startup)
            ),
        );
    }
    Ok(Network {
        bandwidth: mean_link(&speeds, notes),
        startup,
    })
}

impl Network {
    fn transfer(&self, data: f64) -> Transfer {
        Transfer::Time(if data < 0.0 {
            data
        } else {
            self.startup + data / self.bandwidth
        })
    }
}

fn add_data_matrix(
    table: &Table,
    matrix: &Matrix,
    times: Option<&Table>,
    network: &Network,
    draft: &mut Draft,
) -> Result<()> {
    let count = if times.is_some() {
        draft.tasks.len()
    } else {
        matrix.width()
    };
    if (matrix.values.len(), matrix.width()) != (count, count) {
        let other = times.map_or("its own header".into(), Table::describe);
        refuse!(
            "{} does not fit {other}: expected {count} × {count}, a row and a column for each task",
            table.describe()
        );
    }
    for row in (0..count).filter(|_| times.is_none()) {
        let label = matrix.row_labels.get(row).or(matrix.column_labels.get(row));
        let id = label.cloned().unwrap_or_else(|| format!("T{}", row + 1));
        draft
            .add_task(&id, Cost::Missing)
            .map_err(table.at_line(matrix.lines[row]))?;
    }
    // Files label the same task differently, so position decides, unless the labels are the tasks' own.
    let tasks = |labels: &[String]| {
        let found: Option<Vec<usize>> = labels.iter().map(|label| draft.find(label).ok()).collect();
        found
            .filter(|found| std::collections::BTreeSet::from_iter(found).len() == count)
            .unwrap_or_else(|| (0..count).collect())
    };
    let (senders, receivers) = (tasks(&matrix.row_labels), tasks(&matrix.column_labels));
    for (row, cells) in matrix.values.iter().enumerate() {
        for (column, data) in cells
            .iter()
            .enumerate()
            .filter_map(|(column, cell)| Some((column, cell.filter(|&d| d != 0.0)?)))
        {
            draft
                .add_edge(senders[row], receivers[column], network.transfer(data))
                .map_err(table.at_line(matrix.lines[row]))?;
        }
    }
    Ok(())
}

fn add_edge_list(
    table: &Table,
    list: &EdgeList,
    tasks_known: bool,
    network: &Network,
    draft: &mut Draft,
) -> Result<()> {
    for (line, from, to, transfer) in &list.0 {
        let mut add = || {
            let mut end = |id: &str| {
                if tasks_known {
                    draft.find(id)
                } else {
                    draft.mention(id)
                }
            };
            let (from, to) = (end(from)?, end(to)?);
            draft.add_edge(
                from,
                to,
                if let Transfer::Time(data) = *transfer {
                    network.transfer(data)
                } else {
                    *transfer
                },
            )
        };
        add().map_err(table.at_line(*line))?;
    }
    Ok(())
}
