//! One table, and what kind it is.

use super::header::{self, Block, known_names};
use super::list;
use super::matrix::{self, Matrix};
use super::row::Row;
use crate::format::import::context::Context;
use crate::format::import::fields::ends::kind_of;
use crate::format::import::fields::names::{Kind, Name};
use crate::format::import::fields::numbers::Decimals;
use crate::format::import::fields::records::{MOST_FIELDS, Records};
use crate::format::import::reading::{Preview, Role};
use crate::format::notes::NoteKind;
use crate::model::error::Result;
use crate::model::text::counted;

pub enum Content {
    Tasks(Records),
    Edges(Records),
    /// Numbers with no header and no labels, which only the other tables can explain.
    Bare(Vec<Row>),
    /// Such numbers, which a line of counts has shown to be times.
    Times(Vec<Row>),
    /// `from to data`, with the tasks numbered.
    NumberedEdges(Vec<Row>),
    Data(Matrix),
    Bandwidths(Matrix),
    /// The speeds of the links between processors.
    Speeds(Vec<f64>),
    Ignored,
}

pub struct Table {
    /// The file or the sheet, and the line if that holds several tables.
    pub name: String,
    pub content: Content,
    pub decimals: Decimals,
    /// Set for a matrix. A list's comes with the decision on its fields.
    pub preview: Option<Preview>,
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

impl Table {
    pub fn new(name: String, content: Content, decimals: Decimals) -> Self {
        Self {
            name,
            content,
            decimals,
            preview: None,
        }
    }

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
            context.note(
                NoteKind::Ignored,
                format!("line {}, above the table: {}", row.line, row.excerpt()),
            );
        }
        if let Some(units) = block.units {
            context.note(
                NoteKind::Used,
                format!("line {} as units: {}", units.line, units.excerpt()),
            );
        }
        match matrix_of(&block, decimals).map_err(|error| error.at(&name))? {
            Some((matrix, role)) => Self::of_matrix(name, &block, matrix, role, decimals, context),
            None => Self::of_list(name, &block, decimals, context),
        }
        .map(Some)
    }

    /// Taken for `role`, unless the user says otherwise.
    pub fn of_matrix(
        name: String,
        block: &Block,
        matrix: Matrix,
        role: Role,
        decimals: Decimals,
        context: &mut Context,
    ) -> Result<Self> {
        let choice = context
            .choices
            .iter()
            .find(|choice| choice.is_about(&name, matrix::FIELD));
        let (mut table, role) = match choice.map_or(role, |choice| choice.role) {
            Role::Processor if block.header.is_none() && matrix.row_labels.is_empty() => (
                Self::new(name, Content::Times(block.body.to_vec()), decimals),
                Role::Processor,
            ),
            Role::Processor => (
                Self::of_list(name, block, decimals, context)?,
                Role::Processor,
            ),
            Role::Bandwidth => (
                Self::new(name, Content::Bandwidths(matrix), decimals),
                Role::Bandwidth,
            ),
            Role::Ignored => (Self::new(name, Content::Ignored, decimals), Role::Ignored),
            _ => (
                Self::new(name, Content::Data(matrix), decimals),
                Role::Transfer,
            ),
        };
        table.preview = Some(matrix::preview(&table.name, block.body, role));
        Ok(table)
    }

    fn of_list(
        name: String,
        block: &Block,
        decimals: Decimals,
        context: &mut Context,
    ) -> Result<Self> {
        if block.header.is_none() && block.body.iter().all(Row::is_bare) {
            return Ok(Self::new(
                name,
                Content::Bare(block.body.to_vec()),
                decimals,
            ));
        }
        let records = if is_on_its_side(block) {
            context.note(
                NoteKind::Assumed,
                format!("{name} has a row for each processor, and a column for each task"),
            );
            let rows = transposed(block.header.into_iter().chain(block.body));
            let header = Row::of(
                rows[0].line,
                ["task"].into_iter().chain(rows[0].cells().skip(1)),
            );
            let turned = Block {
                header: Some(&header),
                body: &rows[1..],
                ..*block
            };
            list::read(&name, &turned, decimals, context.choices)?
        } else {
            list::read(&name, block, decimals, context.choices)?
        };
        let content = match kind_of(&records, context.choices, None) {
            Kind::Tasks => Content::Tasks(records),
            Kind::Edges => Content::Edges(records),
        };
        Ok(Self::new(name, content, decimals))
    }

    pub fn holds_tasks(&self) -> bool {
        matches!(
            self.content,
            Content::Tasks(_) | Content::Bare(_) | Content::Times(_)
        )
    }

    pub fn holds_edges(&self) -> bool {
        matches!(
            self.content,
            Content::Edges(_) | Content::NumberedEdges(_) | Content::Data(_)
        )
    }

    pub fn holds_links(&self) -> bool {
        matches!(self.content, Content::Bandwidths(_) | Content::Speeds(_))
    }

    pub fn describe(&self) -> String {
        let size = match &self.content {
            Content::Tasks(tasks) => {
                let numeric = tasks.fields.iter().filter(|field| field.is_numeric());
                format!("{} × {}", tasks.len(), numeric.count())
            }
            Content::Edges(edges) => counted(edges.len(), "edge"),
            Content::Bare(rows) | Content::Times(rows) => {
                format!("{} × {}", rows.len(), rows[0].width)
            }
            Content::NumberedEdges(rows) => counted(rows.len(), "edge"),
            Content::Data(matrix) | Content::Bandwidths(matrix) => matrix.size(),
            Content::Speeds(speeds) => counted(speeds.len(), "link"),
            Content::Ignored => "ignored".into(),
        };
        format!("{} ({size})", self.name)
    }
}
