//! The one way in for every file: decode, recognise by content, read, decide the fields, validate and report.

pub mod assumptions;
mod context;
mod draft;
pub mod edges;
mod entities;
mod fields;
mod labels;
mod network;
pub mod opened;
pub mod platform;
mod readers;
pub mod reading;
mod recognise;
pub mod schedule;
pub mod source;
mod table;

use super::view::View;
use crate::model::error::{Error, Result, refuse};
use crate::model::limits;
use assumptions::{Assumptions, Relevance};
use context::Context;
use fields::interpret::interpret;
use opened::Opened;
use reading::Reading;
use recognise::Content;
use source::Source;

/// Several sources must be the tables of one workflow. The reading comes even with an error, so that
/// the user can correct it.
pub fn open(sources: &[Source], assumptions: &Assumptions) -> (Reading, Result<Opened>) {
    let mut context = Context {
        choices: &assumptions.choices,
        sheets: &assumptions.sheets,
        ..Context::default()
    };
    let opened = read(sources, assumptions, &mut context);
    (context.reading, opened)
}

fn read(sources: &[Source], assumptions: &Assumptions, context: &mut Context) -> Result<Opened> {
    assumptions.check()?;
    let names: Vec<&str> = sources.iter().map(|source| source.name.as_str()).collect();
    let at_files = |error: Error| error.at(names.join(", "));
    let size = sources.iter().map(|source| source.bytes.len()).sum();
    limits::BYTES.check(size).map_err(at_files)?;
    let draft = match content_of(sources, context)? {
        Content::Project(project) => {
            return whole(
                Opened::whole(project, View::default(), "dagwatt project"),
                assumptions,
                context,
            );
        }
        Content::Link(project, view) => {
            return whole(
                Opened::whole(project, *view, "share link"),
                assumptions,
                context,
            );
        }
        Content::Graph(graph) => interpret(*graph, context).map_err(at_files),
        Content::Tables(tables, format) => table::join(tables, format, context),
    };
    // A misspelt choice leaves the question open, and is the better thing to hear of.
    if draft.is_ok() || context.reading.question.is_some() {
        context.check_choices().map_err(at_files)?;
    }
    let name = sources.first().map_or("", Source::stem);
    draft?.finish(name, assumptions, context).map_err(at_files)
}

fn content_of(sources: &[Source], context: &mut Context) -> Result<Content> {
    if let [only] = sources {
        return recognise::read(only, context);
    }
    let mut tables = Vec::new();
    for source in sources {
        match recognise::read(source, context)? {
            Content::Tables(more, _) => tables.extend(more),
            _ => refuse!(
                "{} is a whole workflow, so open it alone; only tables are opened together",
                source.name
            ),
        }
    }
    Ok(Content::Tables(tables, "tables"))
}

fn whole(opened: Opened, assumptions: &Assumptions, context: &mut Context) -> Result<Opened> {
    context.check_choices()?;
    assumptions.note_unused(Relevance::default(), &mut context.notes);
    let project = platform::apply_chosen(opened.project, false, assumptions, context)?;
    Ok(Opened {
        project,
        notes: std::mem::take(&mut context.notes),
        ..opened
    })
}
