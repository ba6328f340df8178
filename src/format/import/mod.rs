//! The one way in for every file: decode, recognise by content, read, validate and report.

pub mod assumptions;
mod dax;
mod dot;
mod draft;
pub mod edges;
mod files;
mod graphml;
mod node_link;
mod numbers;
pub mod opened;
pub mod platform;
mod saga;
mod stg;
pub mod table;
mod tgff;
mod wfformat;
mod xml;

use super::notes::Notes;
use super::view::View;
use super::{decode, json, link, project_file};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::project::Project;
use crate::model::text::quoted;
use assumptions::{Assumptions, Relevance};
use draft::Draft;
use opened::Opened;
use serde::{Deserialize, Serialize};

const FORMATS: &str = "a dagwatt project, Pegasus DAX, WfFormat, DOT, STG, TGFF, CSV, node-link or SAGA JSON, or GraphML";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

enum Content {
    Project(Project),
    Link(Project, View),
    Draft(Draft),
    Tables(Vec<table::Table>),
}

/// Several sources must be the tables of one workflow.
pub fn open(sources: &[Source], assumptions: &Assumptions) -> Result<Opened> {
    assumptions.check()?;
    let names = sources
        .iter()
        .map(|source| source.name.as_str())
        .collect::<Vec<_>>()
        .join(", ");
    limits::BYTES
        .check(sources.iter().map(|source| source.bytes.len()).sum())
        .map_err(|error| error.at(&names))?;
    let (mut notes, mut tables) = (Notes::default(), Vec::new());
    let fallback_name = sources.first().map_or("", |source| stem(&source.name));
    let finish = |draft: Draft, notes| {
        draft
            .finish(fallback_name, assumptions, notes)
            .map_err(|error| error.at(&names))
    };
    let whole = |project, view, format: &str, mut notes| {
        assumptions.note_unused(Relevance::default(), &mut notes);
        Opened {
            project,
            view,
            format: format.into(),
            notes,
            relevance: Relevance::default(),
        }
    };
    for source in sources {
        match read(source, &mut notes).map_err(|error| error.at(&source.name))? {
            Content::Tables(more) => tables.extend(more),
            _ if sources.len() > 1 => {
                refuse!(
                    "{} is a whole workflow, so open it alone; only tables are opened together",
                    source.name
                )
            }
            Content::Draft(draft) => return finish(draft, notes),
            Content::Project(project) => {
                return Ok(whole(project, View::default(), "dagwatt project", notes));
            }
            Content::Link(project, view) => return Ok(whole(project, view, "share link", notes)),
        }
    }
    let draft = table::join(tables, &mut notes)?;
    finish(draft, notes)
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn read(source: &Source, notes: &mut Notes) -> Result<Content> {
    let text = decode::text(&source.bytes, notes)?;
    if let Some(fragment) = link::fragment_of(&text) {
        return link::decode(&fragment).map(|(project, view)| Content::Link(project, view));
    }
    let start = text.trim_start();
    let after_bracket = start.strip_prefix('[').map(str::trim_start);
    let after_comments = || {
        text.lines()
            .map(str::trim)
            .find(|line| !(line.is_empty() || line.starts_with("//") || line.starts_with('#')))
    };
    if !start.starts_with('{') && after_comments().is_some_and(|line| line.starts_with('{')) {
        refuse!("line 1: JSON cannot hold comments; remove them");
    }
    let draft = if start.starts_with('{')
        || after_bracket.is_some_and(|rest| rest.starts_with(['{', '[', ']']))
    {
        return read_json(&text, notes);
    } else if start.starts_with('<') {
        read_xml(&text, notes)?
    } else if let Some(offset) = dot::find_start(&text) {
        dot::read(&text, offset, notes)?
    } else if tgff::recognises(&text) {
        tgff::read(&text, notes)?
    } else if stg::recognises(&text) {
        stg::read(&text, notes)?
    } else if let Some(tables) = table::read(&source.name, &text, notes)? {
        return Ok(Content::Tables(tables));
    } else {
        refuse!("line 1: this is not a task graph that dagwatt knows. Expected {FORMATS}")
    };
    Ok(Content::Draft(draft))
}

fn read_json(text: &str, notes: &mut Notes) -> Result<Content> {
    let file = json::parse(text)?;
    let has = |key: &str| file.get(key).is_some();
    Ok(Content::Draft(if has("workflow") {
        wfformat::read(&file, notes)?
    } else if has("task_graph") || (has("tasks") && has("dependencies")) {
        saga::read(&file, notes)?
    } else if let Some(graph) = node_link::find(&file) {
        node_link::read(graph, notes)?
    } else if has("format") || has("tasks") || has("processors") {
        return project_file::read(&file, notes).map(Content::Project);
    } else if has("slots") {
        refuse!("this is an exported schedule. Open the project file that it came from")
    } else {
        refuse!(
            "this JSON has no \"tasks\", \"workflow\", \"task_graph\" or \"nodes\". Expected {FORMATS}"
        )
    }))
}

fn read_xml(text: &str, notes: &mut Notes) -> Result<Draft> {
    let document = xml::parse(text)?;
    let root = document.root_element();
    match root.tag_name().name() {
        "adag" => dax::read(root, notes),
        "graphml" => graphml::read(root, notes),
        "svg" => refuse!("this file is an image. Open the file that it was drawn from"),
        other => refuse!(
            "the root element is {}; expected adag (Pegasus DAX) or graphml",
            quoted(other)
        ),
    }
}
