//! The formats that are nested lists and maps: JSON, YAML and GML.

pub mod gml;
pub mod json;
mod locate;
mod node_link;
mod pegasus;
mod platform;
mod rows;
mod value;
mod wfformat;
pub mod yaml;

use crate::format::import::context::Context;
use crate::format::import::fields::Graph;
use crate::format::import::file_format::Format;
use crate::model::error::{Result, refuse};
use locate::Located;
use value::Value;

/// One graph, or all those of a task set.
pub fn read(file: &Value, format: Format, context: &mut Context) -> Result<Vec<Graph>> {
    let is_event = |item: &Value| item.get("ph").and(item.get("pid")).is_some();
    if file.get("traceEvents").is_some() || file.items().first().is_some_and(is_event) {
        refuse!(
            "this is a trace of a schedule, for a viewer such as Perfetto. Open the project file that it came from"
        );
    } else if file.at("global.default_policy").is_some() {
        refuse!("this is a replay for rt-app. Open the project file that it came from");
    } else if file.get("pegasus").is_some() && file.get("jobs").is_some() {
        return Ok(vec![pegasus::read(file, &mut context.notes)?]);
    } else if wfformat::recognises(file) {
        return Ok(vec![wfformat::read(file, &mut context.notes)?]);
    }
    let (mut found, syntax) = (locate::graphs(file), format.name());
    if found.is_empty() && file.get("slots").is_some() {
        refuse!("this is an exported schedule. Open the project file that it came from");
    } else if found.is_empty() {
        refuse!(
            "this {syntax} holds no list of tasks or of edges; expected one such as \"tasks\" or \"nodes\""
        );
    }
    // Graphs that each have a period run side by side. Any others are alternatives.
    if !found.iter().all(Located::has_period) || !context.assumptions.sheets.is_empty() {
        found = vec![found.swap_remove(context.pick_graph(found.len())?)];
    } else if found.len() > 1 {
        locate::check_whole(&found)?;
    }
    found
        .iter()
        .map(|graph| node_link::read(graph, syntax, context))
        .collect()
}
