//! The formats that are nested lists and maps: JSON, YAML and GML.

pub mod gml;
pub mod json;
mod locate;
mod node_link;
mod platform;
mod rows;
pub mod value;
mod wfformat;
pub mod yaml;

use crate::format::import::context::Context;
use crate::format::import::fields::graph::Graph;
use crate::model::error::{Result, refuse};
use value::Value;

/// `syntax` is what the file is written in, as the report names it.
pub fn read(file: &Value, syntax: &'static str, context: &mut Context) -> Result<Graph> {
    if wfformat::recognises(file) {
        return wfformat::read(file, &mut context.notes);
    }
    let mut found = locate::graphs(file);
    if found.is_empty() {
        if file.get("slots").is_some() {
            refuse!("this is an exported schedule. Open the project file that it came from");
        }
        refuse!(
            "this {syntax} holds no list of tasks or of edges; expected one such as \"tasks\" or \"nodes\""
        );
    }
    let chosen = found.swap_remove(context.pick_graph(found.len())?);
    node_link::read(&chosen, syntax, &mut context.notes)
}
