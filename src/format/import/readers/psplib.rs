//! PSPLIB's project scheduling instances (`.sm`, and the first mode of `.mm`).

use super::lines::words;
use crate::format::import::context::Context;
use crate::format::import::fields::{Graph, Hint, Role, list};
use crate::format::import::omission::Omission;
use crate::format::notes::NoteKind;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

/// A job's number, its modes, and its count of successors; or its number, mode and duration.
const LEADING_COLUMNS: usize = 3;

/// `jobnr. #modes #successors successors`, or `jobnr. mode duration R 1`.
fn is_header(line: &str, column: &str) -> bool {
    let start = line
        .trim_start_matches([' ', '\t', '#'])
        .get(.."jobnr".len());
    start.is_some_and(|start| start.eq_ignore_ascii_case("jobnr"))
        && line.to_ascii_lowercase().contains(column)
}

pub fn recognises(head: &str) -> bool {
    head.lines()
        .any(|line| is_header(line, "#successors") && !line.contains([',', ';']))
}

/// The rows under the header that has this column, each with its line.
fn table<'a>(text: &'a str, column: &str) -> Result<impl Iterator<Item = (usize, Vec<&'a str>)>> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    if !lines.any(|(_, line)| is_header(line, column)) {
        let last = text.lines().count();
        refuse!("line {last}: expected a table with a column {column}; is the file cut off?");
    }
    let content = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("--"));
    let rows = content.take_while(|(_, line)| line.starts_with(char::is_numeric));
    Ok(rows.map(|(line, row)| (line, words(row))))
}

pub fn read(text: &str, context: &mut Context) -> Result<Graph> {
    let (jobs, mut modes) = (table(text, "#successors")?, table(text, "duration")?);
    let (mut graph, mut modes_left_out) = (Graph::new("PSPLIB"), 0);
    for (line, row) in jobs {
        let [id, mode_count, count, ref successors @ ..] = row[..] else {
            refuse!(
                "line {line}: expected a job, its number of modes and its number of successors"
            );
        };
        let (job, count, found) = (quoted(id), count.parse(), successors.len());
        if count != Ok(found) {
            refuse!("line {line}: the job {job} lists {found} successors, which is not its count");
        }
        let request = match modes.next() {
            None => refuse!("line {line}: the job {job} has no duration; is the file cut off?"),
            Some((_, request)) if request[0] == id && request.len() >= LEADING_COLUMNS => request,
            Some((line, _)) => refuse!("line {line}: expected the mode and duration of job {job}"),
        };
        graph.add_task(line, id)?;
        let (tasks, (own, resources)) = (&mut graph.tasks, request.split_at(LEADING_COLUMNS));
        tasks.set_own("duration", Role::Time, own[LEADING_COLUMNS - 1])?;
        tasks.set_own("successors", Role::Successors, &list(successors))?;
        tasks.set("resources", Hint::Aside, &resources.join(" "))?;
        let other_modes = mode_count.parse().unwrap_or(1_usize).saturating_sub(1);
        modes_left_out += modes.by_ref().take(other_modes).count();
    }
    if let Some((line, _)) = modes.next() {
        refuse!("line {line}: this job is not in the precedence relations");
    }

    if let Some([names, amounts]) = rows_under(text, "RESOURCEAVAILABILITIES") {
        let example = [names, amounts].map(|row| words(row).join(" ")).join(": ");
        context.omit(Omission::Resources, &example);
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
