//! One table, and what kind it is.

use super::header::{self, Block, known_names};
use super::list;
use super::matrix::{self, Matrix};
use super::row::Row;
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
fn is_on_its_side(block: &Block) -> bool {
    let is_task = |heading: &str| {
        let stem = Name::of(heading).stem();
        stem.is_some_and(|stem| ["t", "task", "n", "v", "j", "job"].contains(&stem.as_str()))
    };
    let has_tasks_across = block
        .header
        .is_some_and(|header| header.width > 2 && header.cells().skip(1).all(is_task));
    has_tasks_across
        && block.body.len() <= MOST_FIELDS
        && block
            .body
            .iter()
            .all(|row| Name::of(row.cell(0)).is_processor())
}

pub fn transposed<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<Row> {
    let mut columns: Vec<Row> = Vec::new();
    for (place, row) in rows.enumerate() {
        if place == 0 {
            columns.resize(row.width, Row::at_line(row.line));
        }
        columns
            .iter_mut()
            .zip(row.cells().chain(std::iter::repeat("")))
            .for_each(|(column, cell)| column.push(cell));
    }
    columns
}

/// `None` for a list, or a matrix of times.
fn matrix_of(block: &Block, decimals: Decimals) -> Result<Option<(Matrix, Role)>> {
    let has_same_names = matrix::has_same_names(block);
    let width = block
        .header
        .into_iter()
        .chain(block.body)
        .map(|row| row.width)
        .max()
        .unwrap_or(0);
    let is_about_square = width.abs_diff(block.body.len()) <= 1;
    let is_list = block.header.is_some_and(|header| known_names(header) > 1);
    if !has_same_names && (is_list || !is_about_square) {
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
    let says = |words| {
        header
            .cells()
            .take(MOST_FIELDS)
            .any(|cell| Name::of(cell).says(words))
    };
    Name::of(header.cell(0)).says(RESOURCE_WORDS) && says(CAPACITY_WORDS)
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
        let role = choices
            .find(|choice| choice.is_about(name, matrix::FIELD))
            .map_or(role, |choice| choice.role);
        let is_bare = block.header.is_none() && matrix.row_labels.is_empty();
        let (content, role) = match role {
            Role::Processor if is_bare => (
                Self::Tasks(list::times(name, block.body, decimals, false)?),
                role,
            ),
            Role::Processor => (Self::of_list(name, block, decimals, context)?, role),
            Role::Bandwidth => (Self::Bandwidths(matrix), role),
            Role::Ignored => (Self::Ignored, role),
            _ => (Self::Data(matrix), Role::Transfer),
        };
        context
            .reading
            .tables
            .push(matrix::preview(name, block.body, role));
        Ok(content)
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
            Some(header) if is_on_its_side(block) => {
                context.notes.assumed(format!(
                    "{name} has a row for each processor, and a column for each task"
                ));
                let rows = transposed([header].into_iter().chain(block.body));
                let header = Row::of(
                    header.line,
                    ["task"].into_iter().chain(rows[0].cells().skip(1)),
                );
                list::read(
                    name,
                    &Block {
                        header: Some(&header),
                        body: &rows[1..],
                        ..*block
                    },
                    decimals,
                    choices,
                )?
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
            context.notes.ignored(format!(
                "line {}, above the table: {}",
                row.line,
                row.excerpt()
            ));
        }
        if let Some(units) = block.units {
            context
                .notes
                .used(format!("line {} as units: {}", units.line, units.excerpt()));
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
