//! The processors and links that a task list may bring, as SAGA and DAGBench do.

use super::value::Value;
use crate::format::import::draft::Draft;
use crate::format::import::fields::Ids;
use crate::format::import::network::Network;
use crate::format::import::processors::numbered;
use crate::model::error::{At, Result, bad_input};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::HashMap;

const SPEED: &[&str] = &["speed", "weight"];

/// A count, or a list of names or of maps.
fn processors(given: &Value) -> Result<Vec<(String, f64)>> {
    if let Value::Number(count) = *given {
        return numbered(count as usize);
    }
    limits::PROCESSORS.check(given.items().len())?;
    let processor = |(number, item): (usize, &Value)| match item {
        Value::Map(_) => {
            let name = item
                .text_at(&["name", "id"])
                .unwrap_or_else(|_| format!("P{number}"));
            let speed = item
                .number_at(SPEED)
                .map_err(|error| error.at(format!("processor number {number}")))?;
            Ok((name, speed.unwrap_or(1.0)))
        }
        name => Ok((name.cell(), 1.0)),
    };
    (1..).zip(given.items()).map(processor).collect()
}

/// A link from a node to itself only says that local transfers are free.
fn network(links: &[Value], names: Vec<String>) -> Result<Option<Network>> {
    let (places, mut speeds) = (Ids::in_order(names.iter()), HashMap::new());
    for (number, link) in (1..).zip(links) {
        let end = |key: &str| {
            let name = link.text_at(&[key])?;
            places
                .find(&name)
                .ok_or_else(|| bad_input!("there is no processor {}", quoted(&name)))
        };
        let mut add = || -> Result<()> {
            let ends = [end("source")?, end("target")?];
            if ends[0] != ends[1] {
                speeds.insert(
                    ends,
                    link.number_at(SPEED)?
                        .ok_or_else(|| bad_input!("it has no speed"))?,
                );
            }
            Ok(())
        };
        add().at(format_args!("link number {number}"))?;
    }
    Ok((!speeds.is_empty()).then_some(Network {
        names,
        speeds,
        startups: Vec::new(),
    }))
}

/// Returns whether the entry said anything that dagwatt uses.
pub fn read(value: &Value, draft: &mut Draft) -> Result<bool> {
    let given = processors(value.get("nodes").unwrap_or(value))?;
    if given.is_empty() {
        return Ok(false);
    }
    let names = given.iter().map(|(name, _)| name.clone()).collect();
    let links = value
        .first_of(&["edges", "links"])
        .map_or(&[][..], Value::items);
    (draft.network, draft.processors) = (network(links, names)?, given);
    Ok(true)
}
