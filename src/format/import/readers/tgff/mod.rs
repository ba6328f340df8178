//! TGFF (Task Graphs For Free): graph blocks, and tables that their `TYPE` numbers index.

mod blocks;
mod catalogue;
mod columns;

use crate::format::import::context::Context;
use crate::format::import::fields::{
    Graph, Hint, Records, Role, attribute_title, no_such_task, number,
};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{At, Result, refuse};
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use blocks::{Block, Table, starts_with, words};
use columns::Columns;
use std::collections::HashMap;

pub fn recognises(head: &str, text: &str) -> bool {
    let is_plain = |line: &&str| !line.contains([',', ';']);
    let opens_block = |line: &str| line.trim_start().starts_with('@');
    head.lines().filter(is_plain).any(opens_block)
        && text
            .lines()
            .filter(|line| starts_with(line, "task"))
            .any(|line| is_plain(&line))
}

pub fn read(text: &str, context: &mut Context) -> Result<Graph> {
    let (blocks, notes) = (blocks::blocks(text)?, &mut context.notes);
    let (mut graphs, mut tables, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for block in &blocks {
        if block
            .lines
            .iter()
            .any(|(_, text)| starts_with(text, "task"))
        {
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
    if tables
        .iter()
        .any(|table| table.block.name == "COMMUN_QUANT")
    {
        (graph.draft.time_unit, graph.draft.is_time_unit_assumed) = (Some(TimeUnit::Second), true);
    }
    let link = catalogue::choose(&mut columns, &links, context)?;
    catalogue::add_figures(&columns, link, &mut graph.draft, context);
    let mut reader = Reader {
        graph,
        columns,
        prefix: String::new(),
    };
    for (index, block) in graphs.iter().enumerate() {
        if graphs.len() > 1 {
            let text = "{} joined into one workflow, each id led by its graph's number";
            context
                .notes
                .count(NoteKind::Mended, graphs.len(), "graph", text);
            reader.prefix = format!("{index}.");
        }
        reader.add_graph(block, &mut context.notes)?;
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
        let statements = block
            .lines
            .iter()
            .filter(|(_, text)| !text.starts_with('#'));
        let (first, mut period, mut deadlines) = (self.graph.tasks.len(), "", HashMap::new());
        let mut others = Vec::new();
        for &(line, text) in statements {
            match words(text)[..] {
                [_, time] if starts_with(text, "period") => period = time,
                [_, _, _, task, _, time] if starts_with(text, "hard_deadline") => {
                    let (_, earliest) = deadlines.entry(task).or_insert((line, f64::INFINITY));
                    *earliest = number(time).at_line(line)?.min(*earliest);
                }
                _ => others.push((line, text)),
            }
        }
        for (line, text) in others {
            let words = words(text);
            self.add(line, &words, notes).at_line(line)?;
            if let Some((_, time)) = words
                .get(1)
                .filter(|_| starts_with(text, "task"))
                .and_then(|task| deadlines.remove(task))
            {
                self.graph
                    .tasks
                    .set_number("HARD_DEADLINE", Role::Deadline, Some(time))?;
            }
        }
        if let Some((task, (line, _))) = deadlines.into_iter().min_by_key(|(_, (line, _))| *line) {
            return Err(no_such_task(task)).at_line(line);
        }
        self.graph.set_of_graph(first, Role::Period, period)
    }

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
            [word, ..] if is(word, "period") => refuse!("expected PERIOD time"),
            [word, ..] if is(word, "hard_deadline") => {
                refuse!("expected HARD_DEADLINE name ON task AT time")
            }
            [word, ..] => {
                notes.ignored(format!("the {} lines", quoted(&word.to_ascii_uppercase())));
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
                None if column.table.block.name.starts_with("COMMUN")
                    && column.hint != Hint::Aside =>
                {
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
