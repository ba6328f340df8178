//! Tells a file's format by its content, and hands it to that reader.

use super::context::Context;
use super::fields::graph::Graph;
use super::readers::tree::{self, gml, yaml};
use super::readers::{dot, mermaid, psplib, stg, tgff, xml};
use super::source::Source;
use super::table::{self, Table, markdown, workbook};
use crate::format::platforms::listing;
use crate::format::view::View;
use crate::format::{decode, json, link, project_file};
use crate::model::error::{Error, Result, refuse};
use crate::model::project::Project;

const FORMATS: &str = "a dagwatt project, a table, a workbook, a task list in JSON or YAML, Mermaid, DOT, \
                       GraphML, GML, GXL, Pegasus DAX, WfFormat, STG, TGFF or PSPLIB";
/// A format shows within this many bytes, so a huge file is not searched once for each.
const HEAD: usize = 200_000;

pub enum Content {
    Project(Project),
    Link(Project, Box<View>),
    Graph(Box<Graph>),
    /// With the name of their format.
    Tables(Vec<Table>, &'static str),
}

/// An error names the file, or its table.
pub fn read(source: &Source, context: &mut Context) -> Result<Content> {
    let name = source.name.as_str();
    let at_file = |error: Error| error.at(name);
    if listing::recognises(&source.bytes) {
        refuse!(
            "{name}: this is a board's energy model, and holds no tasks. Give it as the platform of a workflow (--platform)"
        );
    }
    let (tables, format) = if workbook::recognises(&source.bytes) {
        let sheets = workbook::sheets(&source.bytes, &mut context.notes).map_err(at_file)?;
        (
            table::tables_of_sheets(name, sheets, context)?,
            "Excel workbook",
        )
    } else {
        let text = decode::text(&source.bytes, &mut context.notes).map_err(at_file)?;
        let head = head_of(&text);
        if let Some(content) = read_whole(name, head, &text, context).map_err(at_file)? {
            return Ok(content);
        }
        if markdown::recognises(head) {
            let sheets = markdown::sheets(&text).map_err(at_file)?;
            (
                table::tables_of_sheets(name, sheets, context)?,
                "Markdown tables",
            )
        } else {
            let sheet = table::sheet_of_text(name, head, &text).map_err(at_file)?;
            (table::tables(sheet, context)?, "tables")
        }
    };
    if tables.is_empty() {
        refuse!("{name}: line 1: this is not a task graph that dagwatt knows. Expected {FORMATS}");
    }
    Ok(Content::Tables(tables, format))
}

pub fn head_of(text: &str) -> &str {
    let mut ends = (0..=HEAD.min(text.len())).rev();
    ends.find_map(|end| text.get(..end)).unwrap_or_default()
}

/// `None` if the text is in none of the formats that hold a whole workflow.
pub fn read_whole(
    name: &str,
    head: &str,
    text: &str,
    context: &mut Context,
) -> Result<Option<Content>> {
    if let Some(fragment) = link::fragment_of(text) {
        return link::decode(&fragment)
            .map(|(project, view)| Some(Content::Link(project, view.into())));
    }
    refuse_commented_json(head)?;
    mermaid::refuse_other_diagrams(head)?;
    let graph = if tree::json::recognises(text.trim_start()) {
        return read_json(text, context).map(Some);
    } else if text.trim_start().starts_with('<') && !is_markdown(head) {
        xml::read(text, context)?
    } else if let Some(offset) = dot::heading::find_start(text) {
        dot::read(text, offset, &mut context.notes)?
    } else if let Some(offset) = gml::find_start(head) {
        tree::read(
            &gml::parse(text, offset, &mut context.notes)?,
            "GML",
            context,
        )?
    } else if mermaid::recognises(head) {
        mermaid::read(head, text, context)?
    } else if psplib::recognises(head) {
        psplib::read(text, &mut context.notes)?
    } else if tgff::recognises(head, text) {
        tgff::read(text, &mut context.notes)?
    } else if stg::recognises(head) {
        return read_numbers(name, head, text, context);
    } else if let Some(offset) = yaml::find_start(head).filter(|_| !markdown::recognises(head)) {
        tree::read(
            &yaml::parse(text, offset, &mut context.notes)?,
            "YAML",
            context,
        )?
    } else {
        return Ok(None);
    };
    Ok(Some(Content::Graph(Box::new(graph))))
}

/// A README may open with HTML.
fn is_markdown(head: &str) -> bool {
    !head.trim_start().starts_with("<?xml") && head.contains("\n```mermaid")
}

fn refuse_commented_json(head: &str) -> Result<()> {
    let is_comment = |line: &str| line.starts_with("//") || line.starts_with('#');
    let mut lines = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .peekable();
    let has_comments = lines.peek().is_some_and(|first| is_comment(first));
    if has_comments
        && lines
            .find(|line| !is_comment(line))
            .is_some_and(|line| line.starts_with('{'))
    {
        refuse!("line 1: JSON cannot hold comments; remove them");
    }
    Ok(())
}

fn read_json(text: &str, context: &mut Context) -> Result<Content> {
    let file = json::parse_as(text)?;
    if !tree::json::is_project(&file) {
        return Ok(Content::Graph(Box::new(tree::read(
            &file, "JSON", context,
        )?)));
    }
    drop(file);
    project_file::read(&json::parse(text)?, &mut context.notes).map(Content::Project)
}

/// STG and course-style matrices both open with counts, and each must add up exactly. `None` for a task
/// list whose first row only looks like counts.
fn read_numbers(
    name: &str,
    head: &str,
    text: &str,
    context: &mut Context,
) -> Result<Option<Content>> {
    let as_stg = match stg::read(text, &mut context.notes) {
        Ok(graph) => return Ok(Some(Content::Graph(Box::new(graph)))),
        Err(error) => error,
    };
    let sheet = table::sheet_of_text(name, head, text).map_err(|_| as_stg.clone())?;
    match table::counted_tables(&sheet, context)? {
        Some(tables) => Ok(Some(Content::Tables(tables, "matrices"))),
        None if sheet.numbers_its_rows() => Ok(None),
        None if stg::starts_with_entry(head) => Err(as_stg),
        None => refuse!(
            "line 1: the counts here fit neither the blocks of numbers under them, nor STG ({as_stg})"
        ),
    }
}
