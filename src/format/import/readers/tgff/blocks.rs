//! The `@NAME number { … }` blocks of a TGFF file, and the tables in them.

use crate::format::import::fields::number;
use crate::format::import::readers::lines::words;
use crate::format::notes::Notes;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use std::collections::HashMap;

pub struct Block<'a> {
    /// In capitals.
    pub name: String,
    pub number: &'a str,
    /// The comment above it.
    remark: &'a str,
    pub lines: Vec<(usize, &'a str)>,
}

pub fn starts_with(line: &str, keyword: &str) -> bool {
    let first = line.split_whitespace().next();
    first.is_some_and(|word| word.eq_ignore_ascii_case(keyword))
}

pub fn blocks(text: &str) -> Result<Vec<Block<'_>>> {
    let (mut blocks, mut open) = (Vec::new(), None::<Block>);
    let (mut heading, mut remark) = ("", "");
    let lines = (1..).zip(text.lines().map(str::trim));
    for (count, (line, content)) in lines.filter(|own| !own.1.is_empty()).enumerate() {
        limits::ELEMENTS.check(count).at_line(line)?;
        let code = content.split('#').next().unwrap_or_default().trim_end();
        match &mut open {
            Some(block) if code.starts_with('@') => {
                refuse!("line {line}: expected }} to close @{}", block.name)
            }
            Some(block) if code.ends_with('}') => {
                let last = Some((line, &code[..code.len() - 1])).filter(|own| !own.1.is_empty());
                block.lines.extend(last);
                blocks.extend(open.take());
            }
            Some(block) if code.is_empty() => block.lines.push((line, content)),
            Some(block) => block.lines.push((line, code)),
            None => {
                heading = code.strip_prefix('@').unwrap_or(heading);
                remark = content.strip_prefix('#').map_or(remark, str::trim);
                if code.ends_with('{') {
                    let mut words = heading.trim_end_matches('{').split_whitespace();
                    let name = words.next().unwrap_or_default().to_ascii_uppercase();
                    let number = words.next().unwrap_or("0");
                    open = Some(Block {
                        name,
                        number,
                        remark: std::mem::take(&mut remark),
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

impl Block<'_> {
    /// Such as `PROC0`.
    pub fn title(&self) -> String {
        format!("{}{}", self.name, self.number)
    }

    /// One of its own figures, which stand in its first row, under a comment that names them.
    pub fn figure(&self, name: &str) -> Option<f64> {
        let row = self.lines.iter().position(|own| !own.1.starts_with('#'))?;
        let place = |(_, comment): &(_, &str)| {
            words(&comment[1..])
                .iter()
                .position(|own| own.eq_ignore_ascii_case(name))
        };
        let place = self.lines[..row].iter().find_map(place)?;
        number(words(self.lines[row].1).get(place)?).ok()
    }

    /// E3S names a processor above its block, and a link inside it.
    pub fn part_name(&self) -> &str {
        let inside = self.lines.get(1).and_then(|own| own.1.strip_prefix('#'));
        inside.map_or(self.remark, str::trim)
    }
}

/// The rows under a `# type …` comment.
pub struct Table<'a> {
    /// Such as `PROC0`.
    pub title: String,
    pub block: &'a Block<'a>,
    /// In lower case.
    pub columns: Vec<String>,
    /// By [`key_of`] their first cell.
    rows: HashMap<String, Vec<&'a str>>,
}

/// A type is a number, however it is written; one dialect puts the task's name there.
fn key_of(cell: &str) -> String {
    number(cell).map_or_else(|_| cell.into(), |kind| kind.to_string())
}

impl<'a> Table<'a> {
    /// `None` for a block with no rows of types.
    pub fn read(block: &'a Block, notes: &mut Notes) -> Result<Option<Self>> {
        let is_comment = |text: &str| text.starts_with('#');
        let heads = |(_, text): &(_, &str)| is_comment(text) && starts_with(&text[1..], "type");
        let header = block.lines.iter().position(heads);
        let is_bare = block.lines.iter().all(|(_, text)| words(text).len() == 2);
        let columns = match header {
            Some(header) => words(&block.lines[header].1[1..]),
            None if block.name == "COMMUN_QUANT"
                || (block.name.starts_with("COMMUN") && is_bare) =>
            {
                vec!["type", "quantity"]
            }
            None => return Ok(None),
        };
        let mut table = Self {
            title: block.title(),
            block,
            columns: columns.into_iter().map(str::to_ascii_lowercase).collect(),
            rows: HashMap::new(),
        };
        let rows = block.lines[header.unwrap_or(0)..].iter();
        for &(line, text) in rows.filter(|(_, text)| !is_comment(text)) {
            table.add(words(text), notes).at_line(line)?;
        }
        Ok(Some(table))
    }

    fn add(&mut self, mut row: Vec<&'a str>, notes: &mut Notes) -> Result<()> {
        let (expected, found) = (self.columns.len(), row.len());
        if found < expected {
            refuse!("expected {expected} numbers, but found {found}");
        }
        (row[1..].iter()).try_for_each(|cell| number(cell).map(drop))?;
        row.truncate(expected);
        if (self.column("valid")).is_some_and(|valid| number(row[valid]) == Ok(0.0)) {
            return Ok(());
        }
        if self.row(row[0]).is_some() {
            notes.ignored("all but the first valid version of each task type");
        }
        self.rows.entry(key_of(row[0])).or_insert(row);
        limits::EDGES.check(self.rows.len())
    }

    pub fn is_of_communication(&self) -> bool {
        self.block.name.starts_with("COMMUN")
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column == name)
    }

    /// The columns that hold figures, and do not only say which row it is.
    pub fn figures(&self) -> impl Iterator<Item = (usize, &str)> {
        let columns = self.columns.iter().map(String::as_str).enumerate().skip(1);
        columns.filter(|(_, name)| !["version", "valid"].contains(name))
    }

    /// The figures of a column, in the rows that are valid.
    pub fn all(&self, name: &str) -> Vec<f64> {
        let cells = self
            .rows
            .values()
            .filter_map(|row| number(row[self.column(name)?]).ok());
        cells.collect()
    }

    pub fn row(&self, key: &str) -> Option<&[&'a str]> {
        self.rows.get(&key_of(key)).map(Vec::as_slice)
    }
}
