//! Reads finished schedules: results, tables of slots, graphs with start times, and projects that hold one.

mod columns;
mod result;

use super::assumptions::Assumptions;
use super::context::Context;
use super::fields::{Graph, Name};
use super::readers::tree;
use super::recognise::{self, Content};
use super::source::Source;
use super::table::{self, workbook};
use crate::format::exercise_digest::ExerciseDigest;
use crate::format::written::{Layout, Submission, Written};
use crate::format::{decode, link, link_list};
use crate::model::error::{At, Result, bad_input, refuse};
use crate::model::given::fingerprint;
use crate::model::limits;
use crate::model::project::Project;
use std::borrow::Cow;

const EXPECTED: &str = "Expected dagwatt's result JSON, a table with the columns task, processor and start, \
                        DOT or GXL with a start and a processor on each node, or a link from Try it yourself";

/// An error names the file.
pub fn read(source: &Source) -> Result<Written> {
    let missing = || bad_input!("there is no schedule in this. {EXPECTED}");
    let written = read_any(source).and_then(|written| written.ok_or_else(missing));
    written.at(&source.name)
}

/// The schedules among files that were opened with nothing said of them, each with its place.
/// Any other file is left to be opened as a workflow, which also tells what is wrong with it.
pub fn find(sources: &[Source]) -> Vec<(usize, Result<Written>)> {
    let look_into = |(place, source): (usize, &Source)| {
        // Most files are no schedule, and a large one should not be parsed twice to learn that.
        let text = text_of(source);
        if !workbook::recognises(&source.bytes) && !columns::may_head_slots(&text) {
            return None;
        }
        match read(source) {
            Ok(written) => (written.layout != Layout::Project).then_some((place, Ok(written))),
            Err(error) => result::is_meant(&text).then_some((place, Err(error))),
        }
    };
    sources.iter().enumerate().filter_map(look_into).collect()
}

/// Empty if it is no text.
fn text_of(source: &Source) -> Cow<'_, str> {
    decode::text(&source.bytes, &mut Default::default()).unwrap_or_default()
}

/// One for each entry of a list of links, and else one for the whole file.
pub fn submissions(source: &Source) -> Vec<Submission> {
    let entries = link_list::entries(&text_of(source));
    let is_list = entries.len() > 1;
    if entries.is_empty() {
        let (source, written) = (source.name.clone(), read(source));
        return vec![Submission { source, written }];
    }
    let of_entry = |entry: link_list::Entry| {
        let name = match is_list {
            true => format!("{}:{}", source.name, entry.line),
            false => source.name.clone(),
        };
        let project = entry.fragment.and_then(|fragment| link::decode(&fragment));
        Submission {
            written: project
                .and_then(|(project, _)| of_project(&project))
                .at(&name),
            source: name,
        }
    };
    entries.into_iter().map(of_entry).collect()
}

fn read_any(source: &Source) -> Result<Option<Written>> {
    limits::BYTES.check(source.bytes.len())?;
    if let text = text_of(source)
        && tree::json::recognises(&text)
        && let Some(written) = result::read(&text)?
    {
        return Ok(Some(written));
    }
    let assumptions = Assumptions::default();
    let mut context = Context::new(&assumptions);
    let sheets = match recognise::read(source, &mut context)? {
        Content::Project(opened) => return of_project(&opened.project).map(Some),
        Content::Graphs(graphs) => return of_graph(&graphs[0]),
        Content::Sheets(sheets, _) => sheets,
    };
    let is_header = |names: &[Name]| columns::slot_columns(names).is_some();
    let mut tables = Vec::new();
    for sheet in sheets {
        tables.extend(table::records_under(sheet, is_header, &mut context.notes)?);
    }
    match &tables[..] {
        [] => Ok(None),
        [table] => columns::read(table, context.notes),
        _ => refuse!(
            "there are {} schedules in this; save each as a file of its own",
            tables.len()
        ),
    }
}

fn of_project(project: &Project) -> Result<Written> {
    let Some(own) = project.schedule.as_deref() else {
        refuse!(
            "this project holds no schedule of its user's own. One is made under Try it yourself"
        );
    };
    let mut schedule = own.clone();
    schedule
        .made_for
        .get_or_insert_with(|| fingerprint(&project.workflow));
    Ok(Written {
        layout: Layout::Project,
        schedule,
        recovery: project.options.recovery,
        exercise: Some(ExerciseDigest::of(project)),
        ..Written::default()
    })
}

/// What the reader noted is about the graph, of which only the nodes are wanted here.
fn of_graph(graph: &Graph) -> Result<Option<Written>> {
    let written = columns::read(&graph.tasks, Default::default())?;
    let is_gxl = graph.draft.format == "GXL";
    Ok(written.map(|written| Written {
        layout: if is_gxl { Layout::Gxl } else { Layout::Graph },
        processor_count: Some(graph.draft.processors.len()).filter(|&count| count > 0),
        ..written
    }))
}
