//! TGFF (Task Graphs For Free): graph blocks, and tables that their `TYPE` numbers index.

mod blocks;
mod columns;

use crate::format::import::fields::graph::{Graph, attribute_title};
use crate::format::import::fields::numbers::number;
use crate::format::import::fields::records::{Hint, Records};
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::text::{counted, quoted};
use crate::model::time_unit::TimeUnit;
use blocks::{Block, Table, starts_with, words};
use columns::Columns;

pub fn recognises(head: &str, text: &str) -> bool {
    let is_plain = |line: &&str| !line.contains([',', ';']);
    let opens_block = |line: &str| line.trim_start().starts_with('@');
    head.lines().filter(is_plain).any(opens_block)
        && text
            .lines()
            .filter(|line| starts_with(line, "task"))
            .any(|line| is_plain(&line))
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Graph> {
    let blocks = blocks::blocks(text)?;
    let has_tasks = |block: &&Block| {
        block
            .lines
            .iter()
            .any(|(_, text)| starts_with(text, "task"))
    };
    let (graphs, others): (Vec<&Block>, Vec<&Block>) = blocks.iter().partition(has_tasks);
    let mut tables = Vec::new();
    for block in others {
        match Table::read(block, notes)? {
            Some(table) => tables.push(table),
            None => notes.add(NoteKind::Ignored, format!("the @{} blocks", block.name)),
        }
    }
    if graphs.len() > 1 {
        let count = counted(graphs.len(), "graph");
        notes.add(
            NoteKind::Mended,
            format!("{count} joined into one workflow, each id led by its graph's number"),
        );
    }
    let mut reader = Reader {
        graph: Graph::new("TGFF"),
        columns: Columns::of(&tables)?,
        prefix: String::new(),
    };
    // Quantities in bits mark the E3S suite, whose times are in seconds.
    if tables.iter().any(|table| table.name == "COMMUN_QUANT") {
        (reader.graph.time_unit, reader.graph.is_time_unit_assumed) =
            (Some(TimeUnit::Second), true);
    }
    for (index, block) in graphs.iter().enumerate() {
        if graphs.len() > 1 {
            reader.prefix = format!("{index}.");
        }
        for &(line, text) in block
            .lines
            .iter()
            .filter(|(_, text)| !text.starts_with('#'))
        {
            reader
                .add(line, &words(text), notes)
                .map_err(|error| error.at(format!("line {line}")))?;
        }
    }
    Ok(reader.graph)
}

struct Reader<'a> {
    graph: Graph,
    columns: Columns<'a>,
    /// Keeps the ids of several graphs apart.
    prefix: String,
}

/// After its type, a task or an arc may have pairs of a name and a value.
fn add_attributes(records: &mut Records, words: &[&str]) -> Result<()> {
    let mut pairs = words.chunks_exact(2);
    pairs.try_for_each(|pair| records.set(&attribute_title(pair[0]), Hint::Open, pair[1]))
}

impl Reader<'_> {
    fn add(&mut self, line: usize, words: &[&str], notes: &mut Notes) -> Result<()> {
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        match *words {
            [task, name, key, kind, ref rest @ ..] if is(task, "task") && is(key, "type") => {
                self.add_task(line, name, kind)?;
                add_attributes(&mut self.graph.tasks, rest)
            }
            [arc, _, from_key, from, to_key, to, _, kind, ref rest @ ..]
                if is(arc, "arc") && is(from_key, "from") && is(to_key, "to") =>
            {
                self.add_arc(line, [from, to], kind)?;
                add_attributes(&mut self.graph.edges, rest)
            }
            [word, ..] if is(word, "task") => refuse!("expected TASK name TYPE number"),
            [word, ..] if is(word, "arc") => {
                refuse!("expected ARC name FROM task TO task TYPE number")
            }
            [word, ..] => {
                notes.add(
                    NoteKind::Ignored,
                    format!("the {} lines", quoted(&word.to_ascii_uppercase())),
                );
                Ok(())
            }
            [] => Ok(()),
        }
    }

    fn add_task(&mut self, line: usize, name: &str, kind: &str) -> Result<()> {
        number(kind)?;
        self.graph
            .add_task(line, &format!("{}{name}", self.prefix))?;
        let is_named = number(name).is_err();
        for column in &self.columns.of_tasks {
            let row = column
                .table
                .row(name)
                .filter(|_| is_named)
                .or(column.table.row(kind));
            self.graph.tasks.set(
                &column.title,
                column.hint,
                row.map_or("", |row| row[column.index]),
            )?;
        }
        if self.columns.of_tasks.is_empty() {
            self.graph.tasks.set("TYPE", Hint::Aside, kind)?;
        }
        Ok(())
    }

    fn add_arc(&mut self, line: usize, ends: [&str; 2], kind: &str) -> Result<()> {
        number(kind)?;
        let [from, to] = ends.map(|name| format!("{}{name}", self.prefix));
        self.graph.add_edge(line, &from, &to)?;
        for column in &self.columns.of_arcs {
            match column.table.row(kind) {
                Some(row) => self
                    .graph
                    .edges
                    .set(&column.title, column.hint, row[column.index])?,
                None if column.table.name.starts_with("COMMUN") && column.hint != Hint::Aside => {
                    refuse!("the communication table has no type {kind}")
                }
                None => {}
            }
        }
        if self.columns.of_arcs.is_empty() {
            let hint = if self.columns.type_is_time {
                Hint::Own(Role::Transfer)
            } else {
                Hint::Aside
            };
            self.graph.edges.set("TYPE", hint, kind)?;
        }
        Ok(())
    }
}
