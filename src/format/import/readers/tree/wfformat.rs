//! WfCommons WfFormat, told apart by shape and not by its stated version.

use super::rows;
use super::value::Value;
use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::ids::no_such_task;
use crate::format::import::fields::records::Hint;
use crate::format::import::readers::files::{self, Files, Job};
use crate::format::import::readers::negatives::Negatives;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Error, Result, refuse};
use crate::model::limits;
use crate::model::text::{counted, quoted};
use std::collections::{BTreeSet, HashMap, HashSet};

const TASK_LISTS: &[&str] = &["tasks", "jobs"];
const RUNTIME: &[&str] = &["runtimeInSeconds", "runtime"];
const SIZE: &[&str] = &["sizeInBytes", "size"];
/// These make the edges and their data.
const STRUCTURE: [&str; 5] = ["parents", "children", "files", "inputFiles", "outputFiles"];

/// As (child, parent). An edge is usually listed at both its ends, which is no repeat.
type Pairs = BTreeSet<(usize, usize)>;

pub fn recognises(file: &Value) -> bool {
    let Some(workflow) = file.get("workflow") else {
        return false;
    };
    let tasks = workflow
        .first_of(TASK_LISTS)
        .map(Value::items)
        .unwrap_or_default();
    let is_traced = |task: &Value| task.first_of(&["runtimeInSeconds", "files"]).is_some();
    workflow.get("specification").is_some()
        || file.get("schemaVersion").is_some()
        || tasks.iter().any(is_traced)
}

fn at_task(error: Error, task: &Value) -> Error {
    match task.first_of(&["id", "name"]) {
        Some(id) => error.at(format!("task {}", quoted(&id.cell()))),
        None => error.at("a task"),
    }
}

fn by_id(list: &[Value]) -> Result<HashMap<String, &Value>> {
    list.iter()
        .map(|item| Ok((item.text_at(&["id", "name"])?, item)))
        .collect()
}

fn have_distinct(tasks: &[Value], key: &str) -> bool {
    let values: HashSet<String> = tasks
        .iter()
        .filter_map(|task| task.get(key))
        .map(Value::cell)
        .collect();
    values.len() == tasks.len()
}

/// Turns the tasks' lists of files into sizes by name.
struct Storage {
    /// From 1.5, sizes are listed once for the workflow.
    sizes: HashMap<String, f64>,
    /// Nextflow gives each task a folder, so a name alone is not one file.
    has_paths: bool,
}

impl Storage {
    fn of(structure: &Value, tasks: &[Value], negatives: &mut Negatives) -> Result<Self> {
        let mut sizes = HashMap::new();
        for file in structure.list_at("files")? {
            let name = file.text_at(&["id", "name"])?;
            let size = file
                .number_at(SIZE)
                .map_err(|error| error.at(format!("file {}", quoted(&name))))?;
            sizes.extend(size.map(|size| (name, negatives.size(size))));
        }
        let has_path = |link: &str| {
            let mut files = tasks
                .iter()
                .filter_map(|task| task.get("files"))
                .flat_map(Value::items);
            files.any(|file| {
                file.get("path").is_some() && file.get("link").is_some_and(|own| own.cell() == link)
            })
        };
        Ok(Self {
            sizes,
            has_paths: has_path("input") && has_path("output"),
        })
    }

    fn files_of(&self, task: &Value, negatives: &mut Negatives) -> Result<Files> {
        let mut files = Files::default();
        for file in task.list_at("files")? {
            let mut name = file.text_at(&["name", "id"])?;
            if let Some(path) = file.get("path").filter(|_| self.has_paths) {
                name = format!("{}/{name}", path.cell().trim_end_matches('/'));
            }
            let size = file.number_at(SIZE)?.map(|size| negatives.size(size));
            files.add(&file.text_at(&["link"])?, &name, size)?;
        }
        for (key, link) in [("inputFiles", "input"), ("outputFiles", "output")] {
            for name in task.list_at(key)?.iter().map(Value::cell) {
                files.add(link, &name, self.sizes.get(&name).copied())?;
            }
        }
        Ok(files)
    }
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
    let keys = if goes_by_name {
        ["name", "id"]
    } else {
        ["id", "name"]
    };
    let executed = workflow
        .get("execution")
        .map(|execution| execution.list_at("tasks"));
    let executed = by_id(executed.transpose()?.unwrap_or_default())?;

    let (mut graph, mut jobs, mut negatives) = (
        Graph::in_seconds("WfFormat"),
        Vec::new(),
        Negatives::default(),
    );
    graph.name = file.get("name").map(Value::cell);
    let storage = Storage::of(structure, tasks, &mut negatives)?;
    for task in tasks {
        let mut add = || {
            let id = task.text_at(&keys)?;
            add_task(
                &mut graph,
                keys[0],
                &id,
                [task, executed.get(&id).unwrap_or(&task)],
                &mut negatives,
            )?;
            jobs.push(Job {
                id,
                files: storage.files_of(task, &mut negatives)?,
            });
            Ok(())
        };
        add().map_err(|error| at_task(error, task))?;
    }
    let is_nextflow = file
        .get("wms")
        .and_then(|wms| wms.get("name"))
        .is_some_and(|name| name.cell().eq_ignore_ascii_case("nextflow"));
    let names_processes = specification.is_none() && (is_nextflow || !goes_by_name);
    for (child, parent) in pairs(tasks, &jobs, keys, names_processes, notes)? {
        files::add_edge(&mut graph, 0, &jobs[parent], &jobs[child])?;
    }
    negatives.report(notes);
    Ok(graph)
}

/// `parts` are what the specification and the execution say of the task.
fn add_task(
    graph: &mut Graph,
    id_key: &str,
    id: &str,
    parts: [&Value; 2],
    negatives: &mut Negatives,
) -> Result<()> {
    graph.begin_task(0)?;
    graph.tasks.set(id_key, Hint::Own(Role::Id), id)?;
    let runtime = parts[0]
        .number_at(RUNTIME)?
        .or(parts[1].number_at(RUNTIME)?);
    if let Some(runtime) = runtime {
        graph.tasks.set_number(
            "runtime",
            Hint::Own(Role::Time),
            Some(negatives.runtime(runtime)),
        )?;
    }
    for (key, value) in parts.iter().flat_map(|part| part.entries()) {
        match &**key {
            key if key == id_key || RUNTIME.contains(&key) || STRUCTURE.contains(&key) => {}
            "name" => graph
                .tasks
                .set(key, Hint::Own(Role::Label), &value.cell())?,
            _ => rows::add_field(&mut graph.tasks, key, value, Hint::Aside)?,
        }
    }
    Ok(())
}

fn declared_pairs(tasks: &[Value], keys: [&str; 2]) -> Result<Pairs> {
    let mut places = HashMap::new();
    for key in keys
        .into_iter()
        .rev()
        .filter(|key| *key == keys[0] || have_distinct(tasks, key))
    {
        let named =
            |(task, place): (&Value, usize)| Some((task.first_of(&[key, keys[1]])?.cell(), place));
        places.extend(tasks.iter().zip(0..).filter_map(named));
    }
    let place_of = |other: &Value| {
        places
            .get(&other.cell())
            .copied()
            .ok_or_else(|| no_such_task(&other.cell()))
    };
    let mut pairs = Pairs::new();
    for (place, task) in tasks.iter().enumerate() {
        let mut add = || {
            for parent in task.list_at("parents")? {
                pairs.insert((place, place_of(parent)?));
            }
            for child in task.list_at("children")? {
                pairs.insert((place_of(child)?, place));
            }
            limits::EDGES.check(pairs.len())
        };
        add().map_err(|error| at_task(error, task))?;
    }
    Ok(pairs)
}

/// Up to 1.4, Nextflow's `parents` name processes, each of which ran any number of times. Only the
/// files then show which run waited for which.
fn pairs(
    tasks: &[Value],
    jobs: &[Job],
    keys: [&str; 2],
    names_processes: bool,
    notes: &mut Notes,
) -> Result<Pairs> {
    let declared = declared_pairs(tasks, keys);
    let is_enough = match &declared {
        Ok(pairs) => !pairs.is_empty(),
        Err(_) => !names_processes,
    };
    if is_enough {
        return declared;
    }
    let by_files = files::readers_and_writers(jobs)?;
    if declared.is_err() {
        notes.add(
            NoteKind::Ignored,
            "\"parents\" and \"children\", which name processes and not their runs; a dependency that passes no file is lost",
        );
    }
    if !by_files.is_empty() {
        let edges = counted(by_files.len(), "edge");
        notes.add(
            NoteKind::Assumed,
            format!("{edges}, each from a file's writer to its reader"),
        );
    }
    Ok(by_files)
}
