//! One table, and what kind it is.

use super::header::{self, Block, known_names};
use super::list;
use super::matrix::{self, Matrix};
use super::row::{Row, transposed, widest};
use crate::format::import::context::Context;
use crate::format::import::fields::vocabulary::{CAPACITY_WORDS, RESOURCE_WORDS};
use crate::format::import::fields::{Decimals, Kind, MOST_FIELDS, Name, Records, kind_of};
use crate::format::import::omission::Omission;
use crate::format::import::reading::Role;
use crate::model::error::{At, Result};
use crate::model::text::counted;

pub enum Content {
    Tasks(Records),
    Edges(Records),
    /// Numbers with no header and no labels, which only the other tables can explain.
    Bare(Vec<Row>),
    Data(Matrix),
    Bandwidths(Matrix),
    Ignored,
}

pub struct Table {
    /// The file or the sheet, and the line if that holds several tables.
    pub name: String,
    pub content: Content,
    pub decimals: Decimals,
}

/// With a row for each processor and a column for each task, as papers print it to save room.
fn is_on_its_side(header: &Row, body: &[Row]) -> bool {
    let is_task = |stem: String| ["t", "task", "n", "v", "j", "job"].contains(&&*stem);
    let mut stems = header.cells().skip(1).map(|cell| Name::of(cell).stem());
    let has_tasks_across = header.width > 2 && stems.all(|stem| stem.is_some_and(is_task));
    let is_processor = |row: &Row| Name::of(row.cell(0)).is_processor();
    has_tasks_across && body.len() <= MOST_FIELDS && body.iter().all(is_processor)
}

/// `None` for a list, or a matrix of times.
fn matrix_of(block: &Block, decimals: Decimals) -> Result<Option<(Matrix, Role)>> {
    let has_same_names = matrix::has_same_names(block);
    let width = widest(block.body).max(block.header.map_or(0, |header| header.width));
    let is_list = block.header.is_some_and(|header| known_names(header) > 1);
    if !has_same_names && (is_list || width.abs_diff(block.body.len()) > 1) {
        return Ok(None);
    }
    match Matrix::read(block, decimals) {
        Ok(matrix) if matrix.height() > 0 => {
            let role = matrix.role(has_same_names);
            Ok((role != Role::Processor).then_some((matrix, role)))
        }
        Err(error) if has_same_names => Err(error),
        _ => Ok(None),
    }
}

/// `Resource, Capacity`.
fn lists_resources(header: &Row) -> bool {
    let mut names = header.cells().take(MOST_FIELDS).map(Name::of);
    Name::of(header.cell(0)).says(RESOURCE_WORDS) && names.any(|name| name.says(CAPACITY_WORDS))
}

impl Content {
    /// Taken for `role`, unless the user says otherwise.
    pub fn of_matrix(
        name: &str,
        block: &Block,
        matrix: Matrix,
        role: Role,
        decimals: Decimals,
        context: &mut Context,
    ) -> Result<Self> {
        let mut choices = context.assumptions.choices.iter();
        let chosen = choices.find(|choice| choice.is_about(name, matrix::FIELD));
        let role = chosen.map_or(role, |choice| choice.role);
        let is_bare = block.header.is_none() && matrix.row_labels.is_empty();
        let role = if matrix::ROLES.contains(&role) {
            role
        } else {
            Role::Transfer
        };
        let preview = matrix::preview(name, block.body, role);
        context.reading.tables.push(preview);
        Ok(match role {
            Role::Processor if is_bare => {
                Self::Tasks(list::times(name, block.body, decimals, false)?)
            }
            Role::Processor => Self::of_list(name, block, decimals, context)?,
            Role::Bandwidth => Self::Bandwidths(matrix),
            Role::Ignored => Self::Ignored,
            _ => Self::Data(matrix),
        })
    }

    fn of_list(
        name: &str,
        block: &Block,
        decimals: Decimals,
        context: &mut Context,
    ) -> Result<Self> {
        let choices = &context.assumptions.choices;
        let records = match block.header {
            None if block.body.iter().all(Row::is_bare) => {
                return Ok(Self::Bare(block.body.to_vec()));
            }
            Some(header) if lists_resources(header) => {
                let example = block.body.first().unwrap_or(header).filled();
                context.omit(Omission::Resources, &Vec::from_iter(example).join(": "));
                return Ok(Self::Ignored);
            }
            Some(header) if is_on_its_side(header, block.body) => {
                context.notes.assumed(format!(
                    "{name} has a row for each processor, and a column for each task"
                ));
                let rows = transposed(header, block.body);
                let headings = ["task"].into_iter().chain(rows[0].cells().skip(1));
                let (header, mut turned) =
                    (Row::of(header.line, headings), Block::bare(&rows[1..]));
                turned.header = Some(&header);
                list::read(name, &turned, decimals, choices)?
            }
            _ => list::read(name, block, decimals, choices)?,
        };
        Ok(match kind_of(&records, choices, None) {
            Kind::Tasks => Self::Tasks(records),
            Kind::Edges => Self::Edges(records),
        })
    }
}

impl Table {
    /// `None` if the rows are no table at all.
    pub fn read(
        name: String,
        rows: &[Row],
        decimals: Decimals,
        context: &mut Context,
    ) -> Result<Option<Self>> {
        let Some(block) = header::block(rows) else {
            return Ok(None);
        };
        for row in block.titles {
            context.notes.ignored(row.described(", above the table"));
        }
        if let Some(units) = block.units {
            context.notes.used(units.described(" as units"));
        }
        let content = match matrix_of(&block, decimals).at(&name)? {
            Some((matrix, role)) => {
                Content::of_matrix(&name, &block, matrix, role, decimals, context)?
            }
            None => Content::of_list(&name, &block, decimals, context)?,
        };
        Ok(Some(Self {
            name,
            content,
            decimals,
        }))
    }

    pub fn task_count(&self) -> Option<usize> {
        match &self.content {
            Content::Tasks(tasks) => Some(tasks.len()),
            Content::Bare(rows) => Some(rows.len()),
            _ => None,
        }
    }

    pub fn holds_tasks(&self) -> bool {
        self.task_count().is_some()
    }

    pub fn holds_edges(&self) -> bool {
        matches!(self.content, Content::Edges(_) | Content::Data(_))
    }

    pub fn holds_links(&self) -> bool {
        matches!(self.content, Content::Bandwidths(_))
    }

    pub fn describe(&self) -> String {
        let size = match &self.content {
            Content::Tasks(tasks) => {
                let numeric = tasks.fields.iter().filter(|field| field.is_numeric());
                format!("{} × {}", tasks.len(), numeric.count())
            }
            Content::Edges(edges) => counted(edges.len(), "edge"),
            Content::Bare(rows) => format!("{} × {}", rows.len(), rows[0].width),
            Content::Data(matrix) | Content::Bandwidths(matrix) => matrix.size(),
            Content::Ignored => "ignored".into(),
        };
        format!("{} ({size})", self.name)
    }
}
