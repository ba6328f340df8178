//! The formats that are XML.

mod dax;
mod graphml;
mod gxl;
mod nested_graph;
mod parse;

use super::lines::Lines;
use crate::format::import::context::Context;
use crate::format::import::fields::Graph;
use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

pub fn read(text: &str, context: &mut Context) -> Result<Graph> {
    let document = parse::parse(text)?;
    let (root, lines) = (document.root_element(), Lines::of(document.input_text()));
    match root.tag_name().name() {
        "adag" => dax::read(root, &lines, &mut context.notes),
        "graphml" => graphml::read(root, &lines, context),
        "gxl" => gxl::read(root, &lines, context),
        "svg" => refuse!("this file is an image. Open the file that it was drawn from"),
        other => refuse!(
            "the root element is {}; expected adag (Pegasus DAX), graphml or gxl",
            quoted(other)
        ),
    }
}
