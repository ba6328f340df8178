//! The one way in for every file: choose its reader, read, decide the fields, validate and report.

pub mod assumptions;
mod context;
mod draft;
pub mod edges;
mod entities;
mod fields;
pub mod file_format;
mod labels;
mod network;
pub mod omission;
pub mod opened;
mod periods;
mod platform;
pub mod processors;
mod readers;
pub mod reading;
mod recognise;
pub mod schedule;
pub mod source;
mod table;

use super::notes::Notes;
use super::platforms::listing;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use assumptions::Assumptions;
use context::Context;
use draft::Draft;
use fields::{Graph, interpret};
use opened::Opened;
use reading::Reading;
use recognise::Content;
use source::Source;

/// Several sources must be the parts of one workflow, perhaps with a board's listing to run it on. The reading
/// comes even with an error, so that the user can correct it.
pub fn open(sources: &[Source], assumptions: &Assumptions) -> (Reading, Result<Opened>) {
    let is_listing = |source: &&Source| listing::recognises(&source.bytes);
    let (listings, sources): (Vec<_>, Vec<_>) = sources.iter().partition(is_listing);
    let (mut assumptions, mut notes) = (assumptions.clone(), Notes::default());
    let board = take_board(&listings, sources.len(), &mut assumptions, &mut notes);
    let mut context = Context::new(&assumptions);
    context.notes = notes;
    let opened = board.and_then(|()| read(&sources, &mut context));
    (context.reading, opened)
}

fn take_board(
    listings: &[&Source],
    others: usize,
    assumptions: &mut Assumptions,
    notes: &mut Notes,
) -> Result<()> {
    match listings {
        [] => {}
        [Source { name, .. }] if others == 0 => refuse!(
            "{name}: this is a board's energy model, and holds no tasks. Give it as the platform of a workflow (--platform)"
        ),
        [Source { name, bytes }] => {
            assumptions.platform = Some(listing::read(bytes, notes).at(name)?);
            notes.used(format!("{name} as the board to run on"));
        }
        _ => refuse!("there are several boards' listings; open one"),
    }
    Ok(())
}

fn read(sources: &[&Source], context: &mut Context) -> Result<Opened> {
    context.assumptions.check()?;
    let names = Vec::from_iter(sources.iter().map(|source| &*source.name)).join(", ");
    let size = sources.iter().map(|source| source.bytes.len()).sum();
    limits::BYTES.check(size).at(&names)?;
    let (mut graphs, mut tables, mut format) = (Vec::new(), Vec::new(), "tables");
    for source in sources {
        match recognise::read(source, context).at(&source.name)? {
            Content::Project(opened) if sources.len() == 1 => return whole(*opened, context),
            Content::Graphs(own) if graphs.is_empty() => graphs = own,
            Content::Sheets(sheets, own) => {
                tables.extend(table::of_sheets(&source.name, sheets, own, context)?);
                format = own.name();
            }
            _ => refuse!(
                "{} is a whole workflow, so open it alone; only tables are joined to others",
                source.name
            ),
        }
    }
    let draft = match &mut graphs[..] {
        [] => table::join(tables, format, context),
        [graph] => table::complete(graph, tables, &mut context.notes)
            .and_then(|()| draft_of(graphs, context))
            .at(&names),
        _ if tables.is_empty() => draft_of(graphs, context).at(&names),
        _ => refuse!("{names}: a table can complete only one graph"),
    };
    // A misspelt choice leaves the question open, and is the better thing to hear of.
    if draft.is_ok() || context.reading.question.is_some() {
        context.check_choices().at(&names)?;
    }
    let name = sources.first().map_or("", |source| source.stem());
    draft?.finish(name, context).at(&names)
}

/// Several graphs are those of a task set, which run side by side.
fn draft_of(graphs: Vec<Graph>, context: &mut Context) -> Result<Draft> {
    let drafts = graphs.into_iter().map(|graph| interpret(graph, context));
    Draft::side_by_side(drafts.collect::<Result<_>>()?, &mut context.notes)
}

fn whole(opened: Opened, context: &mut Context) -> Result<Opened> {
    context.check_choices()?;
    (context.assumptions).note_unused(context.relevance, &mut context.notes);
    let project = platform::apply_chosen(opened.project, false, context)?;
    let notes = std::mem::take(&mut context.notes);
    Ok(Opened {
        project,
        notes,
        ..opened
    })
}
