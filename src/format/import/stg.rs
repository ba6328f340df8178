//! The Standard Task Graph Set, with or without communication costs.

use super::draft::{Cost, Draft, Transfer};
use super::numbers::number;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::quoted;

/// The numbered lines that hold anything but a comment.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let content = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or("").trim());
    (1..).zip(content).filter(|(_, line)| !line.is_empty())
}

fn whole(word: &str) -> Result<u64> {
    word.parse()
        .map_err(|_| bad_input!("expected a whole number, but found {}", quoted(word)))
}

/// A count, perhaps with a second number, and then a longer row of numbers.
pub fn recognises(text: &str) -> bool {
    let mut rows = rows(text).map(|(_, line)| line.split_whitespace().take(3).collect::<Vec<_>>());
    matches!((rows.next(), rows.next()), (Some(header), Some(first))
        if header.len() <= 2 && first.len() == 3 && header.iter().chain([&first[0], &first[2]]).all(|word| whole(word).is_ok()))
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Draft> {
    let (mut draft, mut rows, mut edges) = (Draft::new("STG"), rows(text), Vec::new());
    let (mut last_line, header) = rows.next().unwrap_or_default();
    let mut header = header.split_whitespace();
    let declared = whole(header.next().unwrap_or_default())?;
    if let Some(second) = header.next() {
        notes.add(
            NoteKind::Ignored,
            format!("the header's second number, {second}"),
        );
    }
    let mut times = Vec::new();
    while let Some((line, row)) = rows.next() {
        last_line = line;
        let mut read_row = || {
            let words: Vec<&str> = row.split_whitespace().collect();
            let [id, time, count, ref rest @ ..] = words[..] else {
                refuse!("expected a task's number, its time and its number of predecessors")
            };
            times.push(number(time)?);
            let task = draft.add_task(&whole(id)?.to_string(), Cost::of(times.last().copied()))?;
            for (from, transfer) in predecessors(whole(count)?, rest, &mut rows)? {
                edges.push((line, from, task, transfer));
            }
            limits::EDGES.check(edges.len())
        };
        read_row().map_err(|error| error.at(format!("line {line}")))?;
    }
    // The count may leave out the zero-time entry and exit, but a file with only the entry has lost its end.
    let found = times.len() as u64;
    let lost_its_exit = draft.tasks[0].id == "0" && times[0] == 0.0 && times.last() != Some(&0.0);
    if found != declared && found != declared.saturating_add(2) {
        refuse!(
            "line {last_line}: the header announces {declared} tasks, but there are {found} rows; is the file cut off?"
        );
    } else if found == declared && lost_its_exit {
        notes.add(
            NoteKind::Warning,
            "there is a zero-time entry but no exit, so the file may be cut off",
        );
    }
    for (line, from, to, transfer) in edges {
        let added = draft
            .find(&from.to_string())
            .and_then(|from| draft.add_edge(from, to, transfer));
        added.map_err(|error| error.at(format!("line {line}")))?;
    }
    Ok(draft)
}

/// They follow on the same line, or each on its own with a cost.
fn predecessors<'a>(
    count: u64,
    rest: &[&str],
    rows: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Vec<(u64, Transfer)>> {
    let with_cost = |pair: &[&str]| match pair {
        [from, cost] => Ok((whole(from)?, Transfer::Time(number(cost)?))),
        _ => refuse!("expected {count} lines of a predecessor and its cost to follow"),
    };
    match rest.len() as u64 {
        listed if listed == count => rest
            .iter()
            .map(|from| Ok((whole(from)?, Transfer::Missing)))
            .collect(),
        listed if listed == count.saturating_mul(2) => rest.chunks(2).map(with_cost).collect(),
        0 => (0..count)
            .map(|_| {
                with_cost(
                    &rows
                        .next()
                        .unwrap_or_default()
                        .1
                        .split_whitespace()
                        .collect::<Vec<_>>(),
                )
            })
            .collect(),
        listed => refuse!("expected {count} predecessors, but found {listed}"),
    }
}
