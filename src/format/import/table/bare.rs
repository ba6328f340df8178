//! Tables of numbers with no header and no labels.

use super::header::Block;
use super::kinds::{Content, Table};
use super::links::is_numbered_list;
use super::list;
use super::row::Row;
use crate::format::import::context::Context;
use crate::format::import::fields::ends::kind_of;
use crate::format::import::fields::interpret::preview_undecided;
use crate::format::import::fields::names::Kind;
use crate::format::import::fields::records::{Hint, Records, unnamed_title};
use crate::format::import::reading::{Answer, Choice, Question, Role};
use crate::model::error::Result;

/// Any wider table of even rows can only be times.
const WIDEST_LIST: usize = 3;
/// Fewer times may well be 1, 2 and 3 by chance.
const FEWEST_NUMBERED_ROWS: usize = 4;

fn task_count(table: &Table) -> Option<usize> {
    match &table.content {
        Content::Tasks(tasks) => Some(tasks.len()),
        Content::Bare(rows) => Some(rows.len()),
        _ => None,
    }
}

/// Beside another table of tasks, rows of two task numbers are edges.
fn find_edge_list(tables: &mut [Table]) {
    for place in (0..tables.len()).rev() {
        let others = tables
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != place);
        let count = others.filter_map(|(_, other)| task_count(other)).next();
        let content = &mut tables[place].content;
        if let (Content::Bare(rows), Some(count)) = (&mut *content, count)
            && is_numbered_list(rows, count)
        {
            *content = Content::NumberedEdges(std::mem::take(rows));
        }
    }
}

/// Each column is a processor, but for a first that numbers the rows.
fn as_times(mut records: Records, may_be_numbered: bool) -> Records {
    let has_ids = may_be_numbered
        && records.len() >= FEWEST_NUMBERED_ROWS
        && records.fields.len() > 1
        && records.fields[0].is_counter();
    let role = if records.fields.len() - usize::from(has_ids) > 1 {
        Role::Processor
    } else {
        Role::Time
    };
    for (place, field) in records.fields.iter_mut().enumerate() {
        field.hint = Hint::Own(if place == 0 && has_ids {
            Role::Id
        } else {
            role
        });
    }
    records
}

fn question(records: &Records) -> Question {
    let answer = |label: &str, roles: [Role; WIDEST_LIST]| {
        let choice = |(column, role)| Choice {
            table: Some(records.title.clone()),
            field: unnamed_title(column),
            role,
        };
        Answer {
            times_from: None,
            label: label.into(),
            choices: (0..records.fields.len()).zip(roles).map(choice).collect(),
            sheets: Vec::new(),
        }
    };
    Question {
        text: format!(
            "{}: these could be edges or task times; add a header such as from,to,time or P1,P2,P3. Which are they?",
            records.title
        ),
        answers: vec![
            answer("Edges", [Role::From, Role::To, Role::Transfer]),
            answer("Times on processors", [Role::Processor; WIDEST_LIST]),
            answer(
                "Id, time and predecessors",
                [Role::Id, Role::Time, Role::Predecessors],
            ),
        ],
    }
}

fn explained(
    records: Records,
    rows: &[Row],
    is_alone: bool,
    context: &mut Context,
) -> Result<Content> {
    let is_chosen = |choice: &Choice| {
        records
            .fields
            .iter()
            .any(|field| choice.is_about(&records.title, &field.title))
    };
    let has_choices = context.choices.iter().any(is_chosen);
    let is_even = rows.iter().all(|row| row.length >= records.fields.len());
    let is_ambiguous = is_alone && records.fields.len() <= WIDEST_LIST;
    if is_alone && has_choices && kind_of(&records, context.choices, None) == Kind::Edges {
        return Ok(Content::Edges(records));
    }
    if !is_even || (is_ambiguous && has_choices) {
        return Ok(Content::Tasks(records));
    }
    if is_ambiguous {
        preview_undecided(&records, context);
        return Err(context.ask(question(&records)));
    }
    Ok(Content::Tasks(as_times(records, true)))
}

/// Leaves no table bare.
pub fn explain(tables: &mut [Table], context: &mut Context) -> Result<()> {
    find_edge_list(tables);
    let is_alone = tables.len() == 1;
    for table in tables {
        let (Content::Bare(rows) | Content::Times(rows)) = &table.content else {
            continue;
        };
        let records = list::read(
            &table.name,
            &Block::bare(rows),
            table.decimals,
            context.choices,
        )?;
        table.content = match table.content {
            Content::Times(_) => Content::Tasks(as_times(records, false)),
            _ => explained(records, rows, is_alone, context)?,
        };
    }
    Ok(())
}
