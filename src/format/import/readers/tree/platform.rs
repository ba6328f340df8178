//! The processors and links that a task list may bring, as SAGA and DAGBench do.

use super::value::Value;
use crate::format::import::fields::graph::Graph;
use crate::format::import::network::Network;
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::limits;

const SPEED: &[&str] = &["speed", "weight"];

/// A count, or a list of names or of maps.
fn processors(given: &Value) -> Result<Vec<(String, f64)>> {
    let numbered = |number: usize| format!("P{number}");
    if let Value::Number(count) = *given {
        limits::PROCESSORS.check(count as usize)?;
        return Ok((1..=count as usize)
            .map(|number| (numbered(number), 1.0))
            .collect());
    }
    limits::PROCESSORS.check(given.items().len())?;
    let processor = |(number, item): (usize, &Value)| match item {
        Value::Map(_) => {
            let name = item
                .text_at(&["name", "id"])
                .unwrap_or_else(|_| numbered(number));
            let speed = item
                .number_at(SPEED)
                .map_err(|error| error.at(format!("processor number {number}")))?;
            Ok((name, speed.unwrap_or(1.0)))
        }
        name => Ok((name.cell(), 1.0)),
    };
    (1..).zip(given.items()).map(processor).collect()
}

fn link_speeds(network: &Value) -> Result<Vec<f64>> {
    let mut speeds = Vec::new();
    for (number, link) in (1..).zip(network.list_at("edges")?) {
        // A link from a node to itself only says that local transfers are free.
        if link.get("source") != link.get("target") {
            match link.number_at(SPEED)? {
                Some(speed) if speed > 0.0 => speeds.push(speed),
                _ => refuse!("link number {number}: its speed must be above 0"),
            }
        }
    }
    Ok(speeds)
}

/// Returns whether the entry said anything that dagwatt uses.
pub fn read(value: &Value, graph: &mut Graph, notes: &mut Notes) -> Result<bool> {
    let given = processors(value.get("nodes").unwrap_or(value))?;
    if given.is_empty() {
        return Ok(false);
    }
    graph.processors = given;
    if value.is_map() {
        graph.network = Some(Network::of(&link_speeds(value)?, 0.0, notes));
    }
    Ok(true)
}
