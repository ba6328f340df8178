//! The JSON of SAGA and DAGBench: a task graph, and a network of nodes with speeds.

use super::draft::{Cost, Draft, Transfer};
use super::table::mean_link;
use crate::format::json::{self, optional, required};
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use serde_json::Value;

pub fn read(file: &Value, notes: &mut Notes) -> Result<Draft> {
    let (mut draft, mut speeds) = (Draft::new("SAGA JSON"), Vec::new());
    draft.name = optional(file, &["name"], json::name)?;
    optional(file, &["network"], |network| {
        json::each(
            required(network, &["nodes"], json::list)?,
            "node",
            &mut |node| {
                let speed =
                    optional(node, &["speed", "weight"], json::loose_number)?.unwrap_or(1.0);
                required(node, &["name", "id"], json::name)
                    .map(|name| draft.processors.push((name, speed)))
            },
        )?;
        json::each(
            optional(network, &["edges"], json::list)?.unwrap_or_default(),
            "link",
            &mut |link| {
                // A link from a node to itself only says that local transfers are free.
                if link["source"] != link["target"] {
                    match required(link, &["speed", "weight"], json::loose_number)? {
                        speed if speed > 0.0 => speeds.push(speed),
                        _ => refuse!("its speed must be above 0"),
                    }
                }
                Ok(())
            },
        )
    })?;
    let speed = mean_link(&speeds, notes);
    let graph = file.get("task_graph").unwrap_or(file);
    json::each(
        required(graph, &["tasks"], json::list)?,
        "task",
        &mut |task| {
            let cost = Cost::of(optional(task, &["cost", "weight"], json::loose_number)?);
            draft
                .add_task(&required(task, &["name", "id"], json::name)?, cost)
                .map(drop)
        },
    )?;
    json::each(
        optional(graph, &["dependencies"], json::list)?.unwrap_or_default(),
        "edge",
        &mut |edge| {
            let end = |key| draft.find(&required(edge, &[key], json::name)?);
            let (from, to, size) = (
                end("source")?,
                end("target")?,
                optional(edge, &["size", "weight"], json::loose_number)?,
            );
            draft.add_edge(
                from,
                to,
                size.map_or(Transfer::Missing, |size| Transfer::Time(size / speed)),
            )
        },
    )?;
    Ok(draft)
}
