//! Chooses a file's one reader: by the user's word, by its extension, or else by its content.

use super::context::Context;
use super::fields::Graph;
use super::file_format::Format;
use super::opened::Opened;
use super::readers::tree::{self, gml, yaml};
use super::readers::{dot, mermaid, psplib, stg, tgff, xml};
use super::reading::{Answer, Question};
use super::source::Source;
use super::table::{self, Sheet, markdown, workbook};
use crate::format::link_list;
use crate::format::view::View;
use crate::format::{decode, json, link, project_file};
use crate::model::error::{Result, refuse};
use crate::model::text::grouped;

/// A format shows within this many bytes, so a huge file is not searched once for each.
const HEAD: usize = 200_000;

pub enum Content {
    /// A project file or a link.
    Project(Box<Opened>),
    Graphs(Vec<Graph>),
    Sheets(Vec<Sheet>, Format),
}

pub fn read(source: &Source, context: &mut Context) -> Result<Content> {
    let named = context.assumptions.format.or(source.format());
    let is_archive = workbook::recognises(&source.bytes);
    context.reading.format = named.or(is_archive.then_some(Format::Workbook));
    if context.reading.format == Some(Format::Workbook) {
        let sheets = workbook::sheets(&source.bytes, &mut context.notes)?;
        return Ok(Content::Sheets(sheets, Format::Workbook));
    }
    let text = decode::text(&source.bytes, &mut context.notes)?;
    if let count @ 2.. = link_list::count(&text) {
        refuse!(
            "this is a list of {} links, and only one can be opened at a time. To mark them as answers, open their exercise first",
            grouped(count)
        );
    }
    if let (None, Some(fragment)) = (named, link::fragment_of(&text)) {
        let (project, view) = link::decode(&fragment)?;
        let opened = Opened::whole(project, view, "share link");
        return Ok(Content::Project(opened.into()));
    }
    let mut ends = (0..=HEAD.min(text.len())).rev();
    let head = ends.find_map(|end| text.get(..end)).unwrap_or_default();
    let format = named.unwrap_or_else(|| format_of(head, &text));
    context.reading.format = Some(format);
    let content = read_as(format, &source.name, head, &text, context);
    content.map_err(|error| match format_of(head, &text) {
        seen if seen == format || seen == Format::Table => error,
        seen => {
            let (named, looks) = (format.name(), seen.name());
            let text = format!("{error}. It was read as {named}, but looks like {looks}");
            let answers = vec![Answer {
                label: format!("Read it as {looks}"),
                format: Some(seen),
                ..Answer::default()
            }];
            context.ask(Question { text, answers })
        }
    })
}

/// Anything that is in no other format may be a table.
fn format_of(head: &str, text: &str) -> Format {
    match () {
        () if tree::json::recognises(head) => Format::Json,
        // A README may open with HTML.
        () if head.trim_start().starts_with('<') && !head.contains("\n```mermaid") => Format::Xml,
        () if dot::find_start(head).is_some() => Format::Dot,
        () if gml::find_start(head).is_some() => Format::Gml,
        () if mermaid::recognises(head) => Format::Mermaid,
        () if psplib::recognises(head) => Format::Psplib,
        () if tgff::recognises(head, text) => Format::Tgff,
        () if stg::recognises(head) => Format::Stg,
        () if markdown::recognises(head) => Format::Markdown,
        () if yaml::find_start(head).is_some() => Format::Yaml,
        () => Format::Table,
    }
}

fn read_as(
    format: Format,
    name: &str,
    head: &str,
    text: &str,
    context: &mut Context,
) -> Result<Content> {
    let (notes, sheets) = (&mut context.notes, |sheets| Content::Sheets(sheets, format));
    let is_nested = || [Format::Json, Format::Xml, Format::Dot].contains(&format_of(head, text));
    let graph = match format {
        Format::Json => return read_json(text, context),
        Format::Yaml => {
            return tree::read(&yaml::parse(head, text, notes)?, format, context)
                .map(Content::Graphs);
        }
        Format::Gml => {
            return tree::read(&gml::parse(head, text, notes)?, format, context)
                .map(Content::Graphs);
        }
        Format::Markdown if !mermaid::recognises(head) => {
            return markdown::sheets(text).map(sheets);
        }
        Format::Markdown | Format::Mermaid => mermaid::read(head, text, context)?,
        Format::Xml => xml::read(text, context)?,
        Format::Dot => dot::read(head, text, notes)?,
        Format::Stg => stg::read(text, notes)?,
        Format::Tgff => tgff::read(text, context)?,
        Format::Psplib => psplib::read(text, context)?,
        // Nearly any text splits into cells, so another format under this name would give nonsense.
        _ if context.assumptions.format.is_none() && is_nested() => refuse!("this is not a table"),
        Format::Table | Format::Workbook => {
            return Ok(sheets(vec![table::sheet_of_text(name, head, text)?]));
        }
    };
    Ok(Content::Graphs(vec![graph]))
}

fn read_json(text: &str, context: &mut Context) -> Result<Content> {
    if text.trim_start().starts_with(['/', '#']) {
        refuse!("line 1: JSON cannot hold comments; remove them");
    }
    let file = json::parse_as(text)?;
    if !tree::json::is_project(&file) {
        return tree::read(&file, Format::Json, context).map(Content::Graphs);
    }
    drop(file);
    let project = project_file::read(&json::parse(text)?, &mut context.notes)?;
    let opened = Opened::whole(project, View::default(), "dagwatt project");
    Ok(Content::Project(opened.into()))
}
