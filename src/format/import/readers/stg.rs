//! The Standard Task Graph Set, with or without communication costs.

use super::lines::words;
use crate::format::import::fields::{Graph, Role, number};
use crate::format::notes::Notes;
use crate::model::error::{At, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::quoted;

const MOST_TITLE_LINES: usize = 3;

/// The numbered lines that hold anything but a comment, after any title.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let content = text.lines().filter_map(|line| line.split('#').next());
    let filled = ((1..).zip(content.map(str::trim))).filter(|(_, line)| !line.is_empty());
    let titles = filled.clone().take(MOST_TITLE_LINES);
    filled.skip(
        titles
            .take_while(|own| own.1.starts_with(char::is_alphabetic))
            .count(),
    )
}

fn whole(word: &str) -> Result<u64> {
    word.parse()
        .map_err(|_| bad_input!("expected a whole number, but found {}", quoted(word)))
}

/// A count, perhaps with a second number, and then task 0 or 1, which has no predecessors.
pub fn recognises(head: &str) -> bool {
    let mut rows = rows(head).map(|(_, line)| words(line));
    let (header, first) = (
        rows.next().unwrap_or_default(),
        rows.next().unwrap_or_default(),
    );
    matches!(first[..], ["0" | "1", _, "0"])
        && header.len() <= 2
        && header.iter().all(|word| whole(word).is_ok())
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Graph> {
    let (mut graph, mut rows, mut times) = (Graph::new("STG"), rows(text), Vec::new());
    let (mut last_line, header) = rows.next().unwrap_or_default();
    let mut header = header.split_whitespace();
    let declared = whole(header.next().unwrap_or_default())?;
    while let Some((line, row)) = rows.next() {
        last_line = line;
        let mut read_row = || {
            let [id, time, count, ref rest @ ..] = words(row)[..] else {
                refuse!("expected a task's number, its time and its number of predecessors")
            };
            times.push(number(time)?);
            let id = whole(id)?.to_string();
            graph.add_task(line, &id)?;
            graph.tasks.set_own("time", Role::Time, time)?;
            for (from, cost) in predecessors(whole(count)?, rest, &mut rows)? {
                graph.add_edge(line, &from.to_string(), &id)?;
                graph.edges.set_number("cost", Role::Transfer, cost)?;
            }
            Ok(())
        };
        read_row().at_line(line)?;
    }
    let starts_at_zero = (graph.tasks.fields.first()).is_some_and(|ids| ids.cell(0) == "0");
    check_count(declared, &times, starts_at_zero, notes)
        .map_err(|error| error.at(format!("line {last_line}")))?;
    if let Some(second) = header.next() {
        notes.ignored(format!("the header's second number, {second}"));
    }
    Ok(graph)
}

/// The count may leave out the zero-time entry and exit, but a file with only the entry may have lost its end.
fn check_count(
    declared: u64,
    times: &[f64],
    starts_at_zero: bool,
    notes: &mut Notes,
) -> Result<()> {
    let found = times.len() as u64;
    let [has_entry, has_exit] = [times.first(), times.last()].map(|time| time == Some(&0.0));
    match found.checked_sub(declared) {
        Some(0 | 2) => {}
        Some(1) if has_entry || has_exit => {}
        _ => refuse!(
            "the header announces {declared} tasks, but there are {found} rows; is the file cut off?"
        ),
    }
    if starts_at_zero && has_entry && !has_exit && found - declared < 2 {
        notes.warn("there is a zero-time entry but no exit, so the file may be cut off");
    }
    Ok(())
}

/// They follow on the same line, or each on its own with a cost.
fn predecessors<'a>(
    count: u64,
    rest: &[&str],
    rows: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Vec<(u64, Option<f64>)>> {
    limits::TASKS.check(count.try_into().unwrap_or(usize::MAX))?;
    let with_cost = |pair: &[&str]| match pair {
        [from, cost] => Ok((whole(from)?, Some(number(cost)?))),
        _ => refuse!("expected {count} lines of a predecessor and its cost to follow"),
    };
    match rest.len() as u64 {
        listed if listed == count => rest.iter().map(|from| Ok((whole(from)?, None))).collect(),
        listed if listed == 2 * count => rest.chunks(2).map(with_cost).collect(),
        0 => (0..count)
            .map(|_| with_cost(&words(rows.next().unwrap_or_default().1)))
            .collect(),
        listed => refuse!("expected {count} predecessors, but found {listed}"),
    }
}
