//! TGFF (Task Graphs For Free): graph blocks, and tables that their `TYPE` numbers index.

mod blocks;
mod catalogue;
mod columns;

use super::lines::words;
use crate::format::import::context::Context;
use crate::format::import::draft::note_joined;
use crate::format::import::fields::{
    Graph, Hint, Records, Role, attribute_title, no_such_task, number,
};
use crate::format::notes::Notes;
use crate::model::error::{At, Result, refuse};
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use blocks::{Block, Table, starts_with};
use columns::{Column, Columns};
use std::collections::HashMap;

pub fn recognises(head: &str, text: &str) -> bool {
    let is_plain = |line: &&str| !line.contains([',', ';']);
    let opens_block = |line: &str| line.trim_start().starts_with('@');
    let has_task = || (text.lines()).any(|line| starts_with(line, "task") && is_plain(&line));
    head.lines().filter(is_plain).any(opens_block) && has_task()
}

pub fn read(text: &str, context: &mut Context) -> Result<Graph> {
    let (blocks, notes) = (blocks::blocks(text)?, &mut context.notes);
    let (mut graphs, mut tables, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for block in &blocks {
        if block.lines.iter().any(|own| starts_with(own.1, "task")) {
            graphs.push(block);
        } else if block.figure("bit_time").is_some_and(|time| time > 0.0) {
            links.push(block);
        } else if let Some(table) = Table::read(block, notes)? {
            tables.push(table);
        } else {
            notes.ignored(format!("the @{} blocks", block.name));
        }
    }
    let (mut graph, mut columns) = (Graph::new("TGFF"), Columns::of(&tables)?);
    // Quantities in bits mark the E3S suite, whose times are in seconds.
    if tables.iter().any(|own| own.block.name == "COMMUN_QUANT") {
        (graph.draft.time_unit, graph.draft.is_time_unit_assumed) = (Some(TimeUnit::Second), true);
    }
    let link = catalogue::choose(&mut columns, &links, context)?;
    let (draft, notes) = (&mut graph.draft, &mut context.notes);
    catalogue::add_powers(&mut columns, draft, notes);
    draft.link = link.and_then(|link| catalogue::link(link, !draft.clusters.is_empty(), notes));
    let mut reader = Reader {
        graph,
        columns,
        prefix: String::new(),
    };
    for (index, block) in graphs.iter().enumerate() {
        if graphs.len() > 1 {
            note_joined(graphs.len(), notes);
            reader.prefix = format!("{index}.");
        }
        reader.add_graph(block, notes)?;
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
    fn add_graph(&mut self, block: &Block, notes: &mut Notes) -> Result<()> {
        let (first, mut period, mut deadlines) = (self.graph.tasks.len(), "", HashMap::new());
        // A task's deadline stands below it, so those are read first.
        for &(line, text) in (block.lines.iter()).filter(|own| starts_with(own.1, "hard_deadline"))
        {
            let [_, _, _, task, _, time] = words(text)[..] else {
                refuse!("line {line}: expected HARD_DEADLINE name ON task AT time")
            };
            let (_, earliest) = deadlines.entry(task).or_insert((line, f64::INFINITY));
            *earliest = number(time).at_line(line)?.min(*earliest);
        }
        for &(line, text) in block.lines.iter().filter(|own| !own.1.starts_with('#')) {
            let (words, capitals) = (words(text), text.to_ascii_uppercase());
            let added = match self::words(&capitals)[..] {
                ["TASK", _, "TYPE", _, ..] => {
                    self.add_task(line, &words, deadlines.remove(words[1]).map(|own| own.1))
                }
                ["ARC", _, "FROM", _, "TO", _, _, _, ..] => self.add_arc(line, &words),
                ["PERIOD", _] => {
                    period = words[1];
                    continue;
                }
                ["TASK", ..] => refuse!("line {line}: expected TASK name TYPE number"),
                ["ARC", ..] => {
                    refuse!("line {line}: expected ARC name FROM task TO task TYPE number")
                }
                ["PERIOD", ..] => refuse!("line {line}: expected PERIOD time"),
                ["HARD_DEADLINE", ..] | [] => continue,
                [word, ..] => {
                    notes.ignored(format!("the {} lines", quoted(word)));
                    continue;
                }
            };
            added.at_line(line)?;
        }
        match deadlines.iter().min_by_key(|(_, (line, _))| line) {
            Some((task, &(line, _))) => Err(no_such_task(task)).at_line(line),
            None => self.graph.set_of_graph(first, Role::Period, period),
        }
    }

    fn add_task(&mut self, line: usize, words: &[&str], deadline: Option<f64>) -> Result<()> {
        let (name, kind) = (words[1], words[3]);
        number(kind)?;
        self.graph.add_task(line, &[&self.prefix, name].concat())?;
        let (tasks, is_named) = (&mut self.graph.tasks, number(name).is_err());
        for column @ Column { table, .. } in &self.columns.of_tasks {
            let row = table.row(name).filter(|_| is_named).or(table.row(kind));
            let cell = row.map_or("", |row| row[column.index]);
            tasks.set(&column.title, column.hint, cell)?;
        }
        if self.columns.of_tasks.is_empty() {
            tasks.set("TYPE", Hint::Aside, kind)?;
        }
        tasks.set_number("HARD_DEADLINE", Role::Deadline, deadline)?;
        add_attributes(tasks, &words[4..])
    }

    fn add_arc(&mut self, line: usize, words: &[&str]) -> Result<()> {
        let kind = words[7];
        let [from, to] = [3, 5].map(|end| [&self.prefix, words[end]].concat());
        number(kind)?;
        self.graph.add_edge(line, &from, &to)?;
        let edges = &mut self.graph.edges;
        for column in &self.columns.of_arcs {
            match column.table.row(kind) {
                Some(row) => edges.set(&column.title, column.hint, row[column.index])?,
                None if column.hint == Hint::Aside || !column.table.is_of_communication() => {}
                None => refuse!("the communication table has no type {kind}"),
            }
        }
        match (&self.columns.of_arcs[..], self.columns.type_is_time) {
            ([], true) => edges.set_own("TYPE", Role::Transfer, kind)?,
            ([], false) => edges.set("TYPE", Hint::Aside, kind)?,
            _ => {}
        }
        add_attributes(edges, &words[8..])
    }
}
