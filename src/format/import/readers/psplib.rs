//! PSPLIB's project scheduling instances (`.sm`, and the first mode of `.mm`).

use crate::format::import::context::Context;
use crate::format::import::fields::{Graph, Hint, Role, list};
use crate::format::import::omission::Omission;
use crate::format::notes::NoteKind;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;

/// A job's number, its modes, and its count of successors; or its number, mode and duration.
const LEADING_COLUMNS: usize = 3;
const MOST_ROWS: usize = 10 * limits::TASKS.most;

struct Table<'a> {
    headings: Vec<String>,
    rows: Vec<(usize, &'a str)>,
}

/// `jobnr. #modes #successors successors`, or `jobnr. mode duration R 1`.
fn is_header(line: &str, column: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '#']);
    let start = line.get(.."jobnr".len());
    start.is_some_and(|start| start.eq_ignore_ascii_case("jobnr"))
        && line.to_ascii_lowercase().contains(column)
}

pub fn recognises(head: &str) -> bool {
    head.lines()
        .any(|line| is_header(line, "#successors") && !line.contains([',', ';']))
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(limits::COLUMNS.most).collect()
}

fn table<'a>(text: &'a str, column: &str) -> Result<Table<'a>> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let Some((_, header)) = lines.find(|(_, line)| is_header(line, column)) else {
        refuse!(
            "line {}: expected a table with a column {column}; is the file cut off?",
            text.lines().count()
        );
    };
    let mut headings: Vec<String> = Vec::new();
    for word in words(header) {
        match headings.last_mut() {
            Some(resource) if word.parse::<u32>().is_ok() => resource.push_str(word),
            _ => headings.push(word.into()),
        }
    }
    let rows = lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with("--"))
        .take_while(|(_, line)| line.starts_with(|first: char| first.is_ascii_digit()));
    Ok(Table {
        headings,
        rows: rows.take(MOST_ROWS).collect(),
    })
}

pub fn read(text: &str, context: &mut Context) -> Result<Graph> {
    let precedences = table(text, "#successors")?;
    limits::TASKS.check(precedences.rows.len())?;
    let requests = table(text, "duration")?;
    let (mut graph, mut modes_left_out) = (Graph::new("PSPLIB"), 0);
    let mut modes = requests.rows.iter();
    for &(line, row) in &precedences.rows {
        let row = words(row);
        let [id, mode_count, count, ref successors @ ..] = row[..] else {
            refuse!(
                "line {line}: expected a job, its number of modes and its number of successors"
            );
        };
        if count.parse() != Ok(successors.len()) {
            refuse!(
                "line {line}: expected {} successors, but found {}",
                quoted(count),
                successors.len()
            );
        }
        let Some(&(request_line, request)) = modes.next() else {
            refuse!(
                "line {line}: the job {} has no duration; is the file cut off?",
                quoted(id)
            );
        };
        let request = words(request);
        if request[0] != id || request.len() < requests.headings.len().max(LEADING_COLUMNS) {
            refuse!(
                "line {request_line}: expected the mode, duration and resources of the job {}",
                quoted(id)
            );
        }
        graph.add_task(line, id)?;
        graph
            .tasks
            .set_own("duration", Role::Time, request[LEADING_COLUMNS - 1])?;
        graph
            .tasks
            .set_own("successors", Role::Successors, &list(successors))?;
        for (resource, amount) in requests.headings.iter().zip(&request).skip(LEADING_COLUMNS) {
            graph
                .tasks
                .set(&format!("resource {resource}"), Hint::Aside, amount)?;
        }
        let other_modes = mode_count
            .parse()
            .map_or(0, |count: usize| count.saturating_sub(1));
        modes_left_out += modes.by_ref().take(other_modes).count();
    }
    if let Some((line, _)) = modes.next() {
        refuse!("line {line}: this job is not in the precedence relations");
    }
    if let Some([names, amounts]) = rows_under(text, "RESOURCEAVAILABILITIES") {
        context.omit(
            Omission::Resources,
            &format!("{}: {}", words(names).join(" "), words(amounts).join(" ")),
        );
    }
    if let Some([names, figures]) = rows_under(text, "PROJECT INFORMATION") {
        for (name, figure) in words(names).into_iter().zip(words(figures)) {
            match name.to_lowercase().as_str() {
                "rel.date" => graph.set_of_graph(0, Role::Release, figure)?,
                "duedate" => graph.set_of_graph(0, Role::Deadline, figure)?,
                _ => {}
            }
        }
    }
    let text = "each job runs in its first mode, which leaves out {}";
    context
        .notes
        .count(NoteKind::Warning, modes_left_out, "other mode", text);
    Ok(graph)
}

/// The two lines under a section's title.
fn rows_under<'a>(text: &'a str, title: &str) -> Option<[&'a str; 2]> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let mut lines = lines.skip_while(|line| !line.trim().to_uppercase().starts_with(title));
    Some([lines.nth(1)?, lines.next()?])
}
