//! Tables of numbers with no header and no labels.

use super::header::Block;
use super::kinds::{Content, Table};
use super::list;
use super::row::{Row, are_numbered, is_numbered_list};
use crate::format::import::context::Context;
use crate::format::import::fields::{Kind, Records, kind_of, preview_undecided, unnamed_title};
use crate::format::import::reading::{Answer, Choice, Question, Role};
use crate::model::error::Result;

/// Any wider table of even rows can only be times.
const WIDEST_LIST: usize = 3;
/// Fewer times may well be 1, 2 and 3 by chance.
const FEWEST_NUMBERED_ROWS: usize = 4;

fn question(records: &Records) -> Question {
    let answer = |(label, roles): (&str, [Role; WIDEST_LIST])| {
        let table = Some(records.title.clone());
        let choice = |(column, role)| Choice {
            table: table.clone(),
            field: unnamed_title(column),
            role,
        };
        let choices = (0..records.fields.len()).zip(roles).map(choice).collect();
        Answer {
            label: label.into(),
            choices,
            ..Answer::default()
        }
    };
    let answers = [
        ("Edges", [Role::From, Role::To, Role::Transfer]),
        ("Times on processors", [Role::Processor; WIDEST_LIST]),
        (
            "Id, time and predecessors",
            [Role::Id, Role::Time, Role::Predecessors],
        ),
    ];
    let text = "these could be edges or task times; add a header such as from,to,time or P1,P2,P3. Which are they?";
    Question {
        text: format!("{}: {text}", records.title),
        answers: answers.map(answer).into(),
    }
}

fn explained(
    table: &Table,
    rows: &[Row],
    is_alone: bool,
    context: &mut Context,
) -> Result<Content> {
    let choices = &context.assumptions.choices;
    let records = list::read(&table.name, &Block::bare(rows), table.decimals, choices)?;
    let is_chosen = |title| choices.iter().any(|own| own.is_about(&table.name, title));
    let has_choices = records.fields.iter().any(|field| is_chosen(&field.title));
    let is_even = rows.iter().all(|row| row.length >= records.fields.len());
    let is_narrow = records.fields.len() <= WIDEST_LIST;
    let is_ambiguous = is_alone && is_narrow;
    if is_alone && has_choices && kind_of(&records, choices, None) == Kind::Edges {
        Ok(Content::Edges(records))
    } else if (!is_even && (are_numbered(rows) || is_narrow))
        || (has_choices && (is_ambiguous || !is_even))
    {
        Ok(Content::Tasks(records))
    } else if is_ambiguous {
        preview_undecided(&records, context);
        Err(context.ask(question(&records)))
    } else {
        let has_ids = rows.len() >= FEWEST_NUMBERED_ROWS && are_numbered(rows);
        list::times(&table.name, rows, table.decimals, has_ids).map(Content::Tasks)
    }
}

/// Leaves no table bare. Beside another table of tasks, rows of two task numbers are edges.
pub fn explain(tables: &mut [Table], context: &mut Context) -> Result<()> {
    for place in (0..tables.len()).rev() {
        let table @ Table {
            content: Content::Bare(rows),
            ..
        } = &tables[place]
        else {
            continue;
        };
        let mut others = tables[..place].iter().chain(&tables[place + 1..]);
        tables[place].content = match others.find_map(Table::task_count) {
            Some(count) if is_numbered_list(rows, count) => {
                Content::Edges(list::numbered_edges(&table.name, rows, table.decimals)?)
            }
            _ => explained(table, rows, tables.len() == 1, context)?,
        };
    }
    Ok(())
}
