//! WfCommons WfFormat, told apart by shape and not by its stated version.

use super::draft::{Cost, Draft, Transfer};
use super::files::Files;
use super::numbers::Negatives;
use crate::format::json::{self, optional, required};
use crate::format::notes::Notes;
use crate::model::error::{Result, bad_input};
use crate::model::limits;
use serde_json::Value;
use std::collections::{BTreeSet, HashMap};

const RUNTIME: &[&str] = &["runtimeInSeconds", "runtime"];
const SIZE: &[&str] = &["sizeInBytes", "size"];

fn items<'a>(object: &'a Value, key: &str) -> Result<&'a [Value]> {
    Ok(optional(object, &[key], json::list)?.unwrap_or_default())
}

fn text(value: &Value) -> Result<&str> {
    value
        .as_str()
        .ok_or_else(|| bad_input!("expected a file name"))
}

/// A number for each id in a list.
fn by_id(list: &[Value], kind: &str, keys: &[&str]) -> Result<HashMap<String, f64>> {
    let mut numbers = HashMap::new();
    json::each(list, kind, &mut |item| {
        let id = required(item, &["id", "name"], json::name)?;
        optional(item, keys, json::loose_number)
            .map(|number| numbers.extend(number.map(|number| (id, number))))
    })?;
    Ok(numbers)
}

pub fn read(file: &Value, notes: &mut Notes) -> Result<Draft> {
    let workflow = &file["workflow"];
    // From 1.5 the structure is apart from the measurements, and tasks go by id and not by name.
    let specification = workflow.get("specification");
    let tasks = required(
        specification.unwrap_or(workflow),
        &["tasks", "jobs"],
        json::list,
    )?;
    let id_keys = if specification.is_some() {
        ["id", "name"]
    } else {
        ["name", "id"]
    };
    let executed = optional(workflow, &["execution"], |execution| {
        items(execution, "tasks")
    })?;
    let runtimes = by_id(executed.unwrap_or_default(), "task", RUNTIME)?;
    let mut sizes = by_id(
        specification.map_or(Ok(&[][..]), |s| items(s, "files"))?,
        "file",
        SIZE,
    )?;

    let (mut draft, mut files, mut negatives) =
        (Draft::new("WfFormat"), Vec::new(), Negatives::default());
    sizes
        .values_mut()
        .for_each(|size| *size = negatives.size(*size));
    draft.name = optional(file, &["name"], json::name)?;
    json::each(tasks, "task", &mut |item| {
        let id = required(item, &id_keys, json::name)?;
        let runtime =
            optional(item, RUNTIME, json::loose_number)?.or_else(|| runtimes.get(&id).copied());
        let task = draft.add_task(
            &id,
            Cost::of(runtime.map(|runtime| negatives.runtime(runtime))),
        )?;
        draft.set_label(task, item.get("name").and_then(Value::as_str));
        let mut used = Files::default();
        for file in items(item, "files")? {
            let size = optional(file, SIZE, json::loose_number)?.map(|size| negatives.size(size));
            used.add(
                required(file, &["link"], text)?,
                required(file, &["name", "id"], text)?,
                size,
            )?;
        }
        for (key, link) in [("inputFiles", "input"), ("outputFiles", "output")] {
            for name in items(item, key)? {
                used.add(link, text(name)?, sizes.get(text(name)?).copied())?;
            }
        }
        files.push(used);
        Ok(())
    })?;

    // An edge is usually listed at both its ends, which is no repeat.
    let (mut pairs, mut task) = (BTreeSet::new(), 0);
    json::each(tasks, "task", &mut |item| {
        for parent in items(item, "parents")? {
            pairs.insert((task, draft.find(&json::name(parent)?)?));
        }
        for child in items(item, "children")? {
            pairs.insert((draft.find(&json::name(child)?)?, task));
        }
        task += 1;
        limits::EDGES.check(pairs.len())
    })?;
    for (to, from) in pairs {
        draft.add_edge(from, to, Transfer::Bytes(files[from].bytes_to(&files[to])))?;
    }
    negatives.report(notes);
    Ok(draft)
}
