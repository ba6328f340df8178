//! TGFF (Task Graphs For Free): graph blocks, and tables that their `TYPE` numbers index.

use super::draft::{Cost, Draft, Transfer};
use super::numbers::number;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;
use crate::model::text::{counted, quoted};
use std::collections::HashMap;

const TIME_COLUMNS: [&str; 4] = ["execution_time", "task_time", "exec_time", "time"];

/// `@NAME number { … }`.
struct Block<'a> {
    name: String,
    number: &'a str,
    lines: Vec<(usize, &'a str)>,
}

fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

fn starts_with(line: &str, keyword: &str) -> bool {
    line.split_whitespace()
        .next()
        .is_some_and(|word| is(word, keyword))
}

pub fn recognises(text: &str) -> bool {
    let opens_block = |line: &str| line.trim_start().starts_with('@') && !line.contains([',', ';']);
    text.lines().any(opens_block)
        && text
            .lines()
            .any(|line| starts_with(line, "task") && !line.contains([',', ';']))
}

fn blocks(text: &str) -> Result<Vec<Block<'_>>> {
    let (mut blocks, mut open, mut heading) = (Vec::new(), None::<Block>, "");
    for (line, content) in (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, content)| !content.is_empty())
    {
        let code = content.split('#').next().unwrap_or_default().trim_end();
        match &mut open {
            Some(block) if code.starts_with('@') => {
                refuse!("line {line}: expected }} to close @{}", block.name)
            }
            Some(block) if code.ends_with('}') => {
                block.lines.extend(
                    Some((line, &code[..code.len() - 1])).filter(|(_, rest)| !rest.is_empty()),
                );
                blocks.extend(open.take());
            }
            Some(block) => block
                .lines
                .push((line, if code.is_empty() { content } else { code })),
            None => {
                heading = code.strip_prefix('@').unwrap_or(heading);
                if code.ends_with('{') {
                    let mut words = heading.trim_end_matches('{').split_whitespace();
                    let name = words.next().unwrap_or_default().to_ascii_uppercase();
                    open = Some(Block {
                        name,
                        number: words.next().unwrap_or("0"),
                        lines: Vec::new(),
                    });
                }
            }
        }
    }
    match open {
        Some(block) => refuse!(
            "line {}: expected }} to close @{}; is the file cut off?",
            text.lines().count(),
            block.name
        ),
        None => Ok(blocks),
    }
}

/// The rows under a `# type …` comment, by type.
struct Table {
    columns: Vec<String>,
    rows: HashMap<u64, Vec<f64>>,
}

impl Table {
    /// Without the comment, the columns are `unnamed`, if that is given.
    fn read(block: &Block, unnamed: &[&str], notes: &mut Notes) -> Result<Self> {
        let is_header = |text: &str| {
            text.strip_prefix('#')
                .is_some_and(|comment| starts_with(comment, "type"))
        };
        let header = block.lines.iter().position(|(_, text)| is_header(text));
        let columns: Vec<String> = match header {
            Some(header) => block.lines[header].1[1..]
                .split_whitespace()
                .map(str::to_ascii_lowercase)
                .collect(),
            None => unnamed.iter().map(|&column| column.into()).collect(),
        };
        let mut table = Self {
            columns,
            rows: HashMap::new(),
        };
        let rows = block.lines[header.unwrap_or(0)..]
            .iter()
            .filter(|(_, text)| !text.starts_with('#'));
        for (line, text) in rows.filter(|_| header.is_some() || !unnamed.is_empty()) {
            let row = text
                .split_whitespace()
                .map(number)
                .collect::<Result<Vec<f64>>>();
            let row = row.map_err(|error| error.at(format!("line {line}")))?;
            if row.len() < table.columns.len() {
                refuse!(
                    "line {line}: expected {} numbers, but found {}",
                    table.columns.len(),
                    row.len()
                );
            }
            if table
                .column(&["valid"])
                .is_some_and(|valid| row[valid] == 0.0)
            {
                continue;
            }
            if table.rows.contains_key(&(row[0] as u64)) {
                notes.add(
                    NoteKind::Ignored,
                    "all but the first valid version of each task type",
                );
            }
            table.rows.entry(row[0] as u64).or_insert(row);
        }
        Ok(table)
    }

    fn column(&self, names: &[&str]) -> Option<usize> {
        names
            .iter()
            .find_map(|name| self.columns.iter().position(|column| column == name))
    }
}

/// What the tables say that tasks and arcs cost.
#[derive(Default)]
struct Costs {
    tables: Vec<Table>,
    /// For each processor, its table and column.
    columns: Vec<(usize, usize)>,
    communication: Option<Table>,
    /// In the dialect with one `@computation_cost` table, an arc's type is its cost.
    type_is_cost: bool,
}

impl Costs {
    fn read(blocks: &[&Block], draft: &mut Draft, notes: &mut Notes) -> Result<Self> {
        let mut costs = Self::default();
        for block in blocks {
            if block.name.starts_with("COMMUN") && costs.communication.is_none() {
                costs.communication = Some(Table::read(block, &["type", "quantity"], notes)?);
                continue;
            }
            let (table, before) = (Table::read(block, &[], notes)?, costs.columns.len());
            let mut add = |name: String, column: usize| {
                draft.processors.push((name, 1.0));
                costs.columns.push((costs.tables.len(), column));
            };
            if block.name == "COMPUTATION_COST" {
                let first = table.column(&["version"]).unwrap_or(0) + 1;
                table
                    .columns
                    .iter()
                    .enumerate()
                    .skip(first)
                    .for_each(|(column, name)| add(name.clone(), column));
                costs.type_is_cost = true;
            } else if let Some(column) = table
                .column(&TIME_COLUMNS)
                .filter(|_| !block.name.starts_with("COMMUN"))
            {
                add(format!("{}{}", block.name, block.number), column);
                if table.columns.iter().any(|column| column.contains("power")) {
                    notes.add(
                        NoteKind::Ignored,
                        "the tables' power columns, which do not say how power scales",
                    );
                }
            }
            if costs.columns.len() == before {
                notes.add(NoteKind::Ignored, format!("the @{} blocks", block.name));
            }
            costs.tables.push(table);
            limits::PROCESSORS.check(costs.columns.len())?;
        }
        Ok(costs)
    }

    fn of_task(&self, kind: f64) -> Cost {
        let time = |&(table, column): &(usize, usize)| {
            self.tables[table]
                .rows
                .get(&(kind as u64))
                .map(|row| row[column])
        };
        if self.columns.is_empty() {
            Cost::Missing
        } else {
            Cost::each(self.columns.iter().map(time).collect())
        }
    }

    fn of_arc(&self, kind: f64) -> Result<Transfer> {
        let Some(table) = &self.communication else {
            return Ok(if self.type_is_cost {
                Transfer::Time(kind)
            } else {
                Transfer::Missing
            });
        };
        let row = table
            .rows
            .get(&(kind as u64))
            .ok_or_else(|| bad_input!("the communication table has no type {kind}"))?;
        Ok(
            match table
                .columns
                .iter()
                .position(|column| column.contains("time"))
            {
                Some(column) => Transfer::Time(row[column]),
                None => Transfer::Bytes(row[row.len() - 1]),
            },
        )
    }
}

pub fn read(text: &str, notes: &mut Notes) -> Result<Draft> {
    let (mut draft, blocks) = (Draft::new("TGFF"), blocks(text)?);
    let has_tasks = |block: &&Block| {
        block
            .lines
            .iter()
            .any(|(_, text)| starts_with(text, "task"))
    };
    let (graphs, tables): (Vec<&Block>, Vec<&Block>) = blocks.iter().partition(has_tasks);
    let costs = Costs::read(&tables, &mut draft, notes)?;
    if graphs.len() > 1 {
        let count = counted(graphs.len(), "graph");
        notes.add(
            NoteKind::Mended,
            format!("{count} joined into one workflow, each id led by its graph's number"),
        );
    }
    for (index, graph) in graphs.iter().enumerate() {
        let id = |name: &str| {
            if graphs.len() > 1 {
                format!("{index}.{name}")
            } else {
                name.into()
            }
        };
        let (tasks, others): (Vec<_>, Vec<_>) = graph
            .lines
            .iter()
            .partition(|(_, text)| starts_with(text, "task"));
        for (line, text) in tasks
            .into_iter()
            .chain(others)
            .filter(|(_, text)| !text.starts_with('#'))
        {
            let read = match text.split_whitespace().collect::<Vec<_>>()[..] {
                [task, name, key, kind, ..] if is(task, "task") && is(key, "type") => number(kind)
                    .and_then(|kind| draft.add_task(&id(name), costs.of_task(kind)))
                    .map(drop),
                [arc, _, from_key, from, to_key, to, _, kind, ..]
                    if is(arc, "arc") && is(from_key, "from") && is(to_key, "to") =>
                {
                    let ends = draft
                        .find(&id(from))
                        .and_then(|from| Ok((from, draft.find(&id(to))?)));
                    ends.and_then(|(from, to)| {
                        draft.add_edge(from, to, costs.of_arc(number(kind)?)?)
                    })
                }
                [word, ..] if is(word, "task") => Err(bad_input!("expected TASK name TYPE number")),
                [word, ..] if is(word, "arc") => Err(bad_input!(
                    "expected ARC name FROM task TO task TYPE number"
                )),
                _ => {
                    let word = text
                        .split_whitespace()
                        .next()
                        .unwrap_or_default()
                        .to_ascii_uppercase();
                    notes.add(NoteKind::Ignored, format!("the {} lines", quoted(&word)));
                    Ok(())
                }
            };
            read.map_err(|error| error.at(format!("line {line}")))?;
        }
    }
    Ok(draft)
}
