//! WfCommons WfFormat, told apart by shape and not by its stated version.

use super::rows;
use super::value::Value;
use crate::format::import::fields::{Graph, Hint, Role};
use crate::format::import::readers::trace::{Pair, Trace};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{At, Error, Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::{BTreeSet, HashMap, HashSet};

const TASK_LISTS: &[&str] = &["tasks", "jobs"];
const RUNTIME: &[&str] = &["runtimeInSeconds", "runtime"];
const SIZE: &[&str] = &["sizeInBytes", "size"];
/// These make the edges and their data.
const STRUCTURE: [&str; 5] = ["parents", "children", "files", "inputFiles", "outputFiles"];

pub fn recognises(file: &Value) -> bool {
    let Some(workflow) = file.get("workflow") else {
        return false;
    };
    let tasks = workflow.first_of(TASK_LISTS).map_or(&[][..], Value::items);
    let is_traced = |task: &Value| task.first_of(&["runtimeInSeconds", "files"]).is_some();
    workflow
        .get("specification")
        .or(file.get("schemaVersion"))
        .is_some()
        || tasks.iter().any(is_traced)
}

fn at_task(error: Error, task: &Value) -> Error {
    match task.first_of(&["id", "name"]) {
        Some(id) => error.at(format!("task {}", quoted(&id.cell()))),
        None => error.at("a task"),
    }
}

fn by_id(list: &[Value]) -> Result<HashMap<String, &Value>> {
    let keyed = |item| Ok((Value::text_at(item, &["id", "name"])?, item));
    list.iter().map(keyed).collect()
}

fn have_distinct(tasks: &[Value], key: &str) -> bool {
    let values = tasks.iter().filter_map(|task| Some(task.get(key)?.cell()));
    HashSet::<String>::from_iter(values).len() == tasks.len()
}

/// Nextflow gives each task a folder, so a name alone is not one file.
fn have_paths(tasks: &[Value]) -> bool {
    let files = tasks.iter().flat_map(|task| task.items_at("files"));
    let links = files.filter_map(|file| Some(file.get("path").and(file.get("link"))?.cell()));
    let links: HashSet<String> = links.collect();
    links.contains("input") && links.contains("output")
}

/// From 1.5, sizes are `listed` once for the workflow.
fn add_files(
    task: &Value,
    listed: &HashMap<String, &Value>,
    has_paths: bool,
    trace: &mut Trace,
) -> Result<()> {
    for file in task.list_at("files")? {
        let mut name = file.text_at(&["name", "id"])?;
        if let Some(path) = file.get("path").filter(|_| has_paths) {
            name = format!("{}/{name}", path.cell().trim_end_matches('/'));
        }
        trace.add_file(&file.text_at(&["link"])?, &name, file.number_at(SIZE)?)?;
    }
    for (key, link) in [("inputFiles", "input"), ("outputFiles", "output")] {
        for name in task.list_at(key)?.iter().map(Value::cell) {
            let size = listed
                .get(&name)
                .map_or(Ok(None), |file| file.number_at(SIZE));
            trace.add_file(
                link,
                &name,
                size.at(format_args!("file {}", quoted(&name)))?,
            )?;
        }
    }
    Ok(())
}

pub fn read(file: &Value, notes: &mut Notes) -> Result<Graph> {
    let workflow = file.get("workflow").unwrap_or(file);
    // From 1.5 the structure is apart from the measurements, and tasks go by id and not by name.
    let specification = workflow.get("specification");
    let structure = specification.unwrap_or(workflow);
    let Some(tasks) = structure.first_of(TASK_LISTS).map(Value::items) else {
        refuse!("the field \"tasks\" is missing");
    };
    limits::TASKS.check(tasks.len())?;
    let goes_by_name = specification.is_none() && have_distinct(tasks, "name");
    let keys = [["id", "name"], ["name", "id"]][usize::from(goes_by_name)];
    let executed = by_id(workflow.items_at("execution.tasks"))?;
    let files = by_id(structure.items_at("files"))?;
    let (mut trace, has_paths) = (Trace::new("WfFormat"), have_paths(tasks));
    trace.graph.draft.name = file.get("name").map(Value::cell);
    let is_other = |key: &str| {
        !RUNTIME.contains(&key) && !STRUCTURE.contains(&key) && !["name", keys[0]].contains(&key)
    };
    for task in tasks {
        let mut add = || {
            let id = task.text_at(&keys)?;
            let run = *executed.get(&id).unwrap_or(&task);
            let runtime = task.number_at(RUNTIME)?.or(run.number_at(RUNTIME)?);
            trace.add_job(0, keys[0], &id, runtime)?;
            let fields = &mut trace.graph.tasks;
            if let Some(name) = task.get("name").filter(|_| !goes_by_name) {
                fields.set_own("name", Role::Label, &name.cell())?;
            }
            rows::add_fields(fields, task, Hint::Aside, &is_other)?;
            rows::add_fields(fields, run, Hint::Aside, &is_other)?;
            add_files(task, &files, has_paths, &mut trace)
        };
        add().map_err(|error| at_task(error, task))?;
    }
    // A parent may also be given by the other key.
    if have_distinct(tasks, keys[1]) {
        for (place, task) in tasks.iter().enumerate() {
            trace
                .places
                .entry(task.text_at(&keys[1..])?)
                .or_insert(place);
        }
    }
    // Up to 1.4, Nextflow's `parents` name processes, each of which ran any number of times. Only the files then
    // show which run waited for which.
    let is_nextflow = file
        .at("wms.name")
        .is_some_and(|name| name.cell().eq_ignore_ascii_case("nextflow"));
    let pairs = match declared_pairs(tasks, &trace) {
        Ok(pairs) if !pairs.is_empty() => pairs,
        Err(error) if specification.is_some() || (goes_by_name && !is_nextflow) => {
            return Err(error);
        }
        declared => {
            if declared.is_err() {
                notes.ignored("\"parents\" and \"children\", which name processes and not their runs; a dependency that passes no file is lost");
            }
            let (pairs, text) = (
                trace.readers_and_writers()?,
                "{}, each from a file's writer to its reader",
            );
            notes.count(NoteKind::Assumed, pairs.len(), "edge", text);
            pairs
        }
    };
    trace.finish(pairs.into_iter().collect(), notes)
}

/// An edge is usually listed at both its ends, which is no repeat.
fn declared_pairs(tasks: &[Value], trace: &Trace) -> Result<BTreeSet<Pair>> {
    let mut pairs = BTreeSet::new();
    for (place, task) in tasks.iter().enumerate() {
        let mut add = || {
            for parent in task.list_at("parents")? {
                pairs.insert((place, trace.place_of(&parent.cell())?));
            }
            for child in task.list_at("children")? {
                pairs.insert((trace.place_of(&child.cell())?, place));
            }
            limits::EDGES.check(pairs.len())
        };
        add().map_err(|error| at_task(error, task))?;
    }
    Ok(pairs)
}
