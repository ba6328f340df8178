//! A table of times, opened with a graph, gives that graph's tasks more fields.

use super::kinds::{Content, Table};
use crate::format::import::fields::{Field, Graph, Hint, Ids, Records};
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

/// The tasks' names are among the first few fields of each.
const MOST_TRIED: usize = 3;

/// By task of the graph: its row in the table. Tasks with one label share a row.
fn rows_by(key: &Field, names: &Field, count: usize) -> Vec<Option<usize>> {
    let rows = Ids::of(key);
    Vec::from_iter((0..count).map(|task| rows.find(names.cell(task))))
}

pub fn complete(graph: &mut Graph, tables: Vec<Table>, notes: &mut Notes) -> Result<()> {
    for table in tables {
        match table.content {
            Content::Tasks(list) if graph.tasks.len() == 0 => graph.tasks = list,
            Content::Tasks(list) => add_columns(&mut graph.tasks, &list)?,
            _ => refuse!(
                "beside a graph, {} must list its tasks by name, such as task,time",
                table.describe()
            ),
        }
        notes.used(format!("{} to complete the graph's tasks", table.name));
    }
    Ok(())
}

fn add_columns(tasks: &mut Records, table: &Records) -> Result<()> {
    let (keys, names) = (
        table.fields.iter().take(MOST_TRIED),
        tasks.fields.iter().take(MOST_TRIED),
    );
    let pairs = keys.flat_map(|key| names.clone().map(move |names| (key, names)));
    let pairs = pairs.map(|(key, names)| (key, rows_by(key, names, tasks.len())));
    let best = pairs.min_by_key(|(_, rows)| rows.iter().filter(|row| row.is_none()).count());
    let (Some((key, rows)), None) = (best, &table.overflow) else {
        return table.overflow.clone().map_or(Ok(()), Err);
    };
    let mut is_used = vec![false; table.len()];
    rows.iter().flatten().for_each(|&row| is_used[row] = true);
    if let Some(row) = is_used.iter().position(|is_used| !is_used) {
        let (place, id) = (table.place(row, String::new), quoted(key.cell(row)));
        refuse!("{place}: the graph has no task {id}, or it is listed twice here");
    }

    tasks.decimals = table.decimals;
    for field in table.fields.iter().filter(|field| field.title != key.title) {
        let title = match tasks.has_field(&field.title) {
            true => format!("{} [{}]", field.title, table.title),
            false => field.title.clone(),
        };
        let Some(column) = tasks.declare(&title, Hint::Open) else {
            break;
        };
        for (task, row) in rows.iter().enumerate() {
            tasks.put(column, task, row.map_or("", |row| field.cell(row)))?;
        }
    }
    Ok(())
}
