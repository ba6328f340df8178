//! dagwatt's own file, version 1.

use super::import::edges::EdgeSet;
use super::json::{self, Object, optional, required};
use super::notes::{NoteKind, Notes};
use super::settings;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::processor::{PARAMETERS, Processor};
use crate::model::project::{Point, Project};
use crate::model::text::{exact, quoted};
use crate::model::workflow::{Task, Time, Workflow, check_time};
use serde_json::Value;

use std::sync::Arc;

const VERSION: usize = 1;

pub fn read(file: &Value, notes: &mut Notes) -> Result<Project> {
    check_version(file, notes)?;
    let fields = [
        "format",
        "version",
        "name",
        "processors",
        "tasks",
        "edges",
        "settings",
    ];
    json::note_unknown_fields(file, &fields, "the project", notes);
    let (mut workflow, mut positions) = (Workflow::default(), Vec::new());
    json::each(
        required(file, &["processors"], json::list)?,
        "processor",
        &mut |item| {
            read_processor(item, notes).map(|processor| workflow.processors.push(processor))
        },
    )?;
    json::each(
        required(file, &["tasks"], json::list)?,
        "task",
        &mut |item| {
            json::note_unknown_fields(item, &["id", "label", "time", "position"], "a task", notes);
            let (id, label) = (
                required(item, &["id"], json::name)?,
                optional(item, &["label"], json::name)?,
            );
            workflow.tasks.push(Task {
                id,
                label,
                time: required(item, &["time"], read_time)?,
            });
            optional(item, &["position"], read_position).map(|position| positions.extend(position))
        },
    )?;
    // Repeated ids come first, as they would make the edges ambiguous.
    workflow.check()?;
    let index = workflow.task_indices();
    let mut edges = EdgeSet::default();
    json::each(
        optional(file, &["edges"], json::list)?.unwrap_or_default(),
        "edge",
        &mut |item| {
            json::note_unknown_fields(item, &["from", "to", "time"], "an edge", notes);
            let end = |key| {
                let id = required(item, &[key], json::name)?;
                index
                    .get(id.as_str())
                    .copied()
                    .ok_or_else(|| bad_input!("there is no task {}", quoted(&id)))
            };
            edges.add(
                end("from")?,
                end("to")?,
                check_time(optional(item, &["time"], json::number)?.unwrap_or(0.0))?,
            )
        },
    )?;
    workflow.edges = edges.finish(notes);
    workflow.check()?;
    let complete = positions.len() == workflow.tasks.len();
    if !complete && !positions.is_empty() {
        notes.add(
            NoteKind::Ignored,
            "the positions, since only some tasks have one",
        );
    }
    Ok(Project {
        positions: (complete && !positions.is_empty()).then(|| Arc::new(positions)),
        options: optional(file, &["settings"], |value| settings::read(value, notes))?
            .unwrap_or_default(),
        ..Project::new(
            optional(file, &["name"], json::name)?.unwrap_or_default(),
            workflow,
        )
    })
}

fn check_version(file: &Value, notes: &mut Notes) -> Result<()> {
    if let Some(other) =
        optional(file, &["format"], json::name)?.filter(|format| format != "dagwatt")
    {
        refuse!(
            "the format is {}, but a project file has \"dagwatt\"",
            quoted(&other)
        );
    }
    match optional(file, &["version"], json::count)? {
        Some(VERSION) => {}
        Some(0) => refuse!("there is no version 0 of the project file; the first is version 1"),
        Some(later) => {
            refuse!(
                "this file is version {later}, and this dagwatt reads up to version {VERSION}; update it"
            )
        }
        None => notes.add(NoteKind::Assumed, "version 1, since the file gives none"),
    }
    Ok(())
}

fn read_processor(item: &Value, notes: &mut Notes) -> Result<Processor> {
    let fields: Vec<&str> = PARAMETERS
        .iter()
        .map(|parameter| parameter.key)
        .chain(["id"])
        .collect();
    json::note_unknown_fields(item, &fields, "a processor", notes);
    let mut processor = Processor::typical(required(item, &["id"], json::name)?);
    for parameter in &PARAMETERS {
        let value = match parameter.key {
            "speed" => optional(item, &["speed"], json::number)?.unwrap_or(1.0),
            key => required(item, &[key], json::number)?,
        };
        (parameter.set)(&mut processor, value);
    }
    Ok(processor)
}

pub fn read_time(value: &Value) -> Result<Time> {
    let entry = |entry: &Value| {
        if entry.is_null() {
            Ok(None)
        } else {
            json::number(entry).map(Some)
        }
    };
    match value {
        Value::Array(entries) => entries
            .iter()
            .map(entry)
            .collect::<Result<_>>()
            .map(Time::Each),
        single => json::number(single).map(Time::Scaled),
    }
}

pub fn read_position(value: &Value) -> Result<Point> {
    match json::list(value)?
        .iter()
        .map(json::number)
        .collect::<Result<Vec<f64>>>()?[..]
    {
        [x, y] if (Point { x, y }).is_on_canvas() => Ok(Point { x, y }),
        _ => refuse!("expected [x, y], each within ±1e9"),
    }
}

pub fn write_position(point: &Point) -> String {
    format!("[{}, {}]", exact(point.x), exact(point.y))
}

pub fn write(project: &Project) -> String {
    let Workflow {
        processors,
        tasks,
        edges,
    } = &*project.workflow;
    let processors = processors.iter().map(|processor| {
        let written = PARAMETERS
            .iter()
            .filter(|parameter| parameter.key != "speed" || processor.speed != 1.0);
        let object = Object::default().text("id", &*processor.id);
        written
            .fold(object, |object, parameter| {
                object.number(parameter.key, (parameter.get)(processor))
            })
            .line()
    });
    let task_lines = tasks.iter().enumerate().map(|(index, task)| {
        let position = project
            .positions
            .as_ref()
            .and_then(|all| all.get(index))
            .map(write_position);
        let object = Object::default()
            .text("id", &*task.id)
            .text("label", task.label.as_deref());
        object
            .raw("time", write_time(&task.time))
            .raw("position", position)
            .line()
    });
    // An end that is no task is left out, so that reading the file refuses that edge.
    let id_of = |task: usize| tasks.get(task).map(|task| task.id.as_str());
    let edges = edges.iter().map(|edge| {
        let object = Object::default()
            .text("from", id_of(edge.from))
            .text("to", id_of(edge.to));
        object.number("time", edge.time).line()
    });
    Object::default()
        .text("format", "dagwatt")
        .number("version", VERSION as f64)
        .text("name", &*project.name)
        .raw("settings", settings::write(&project.options))
        .raw("processors", json::lines(processors))
        .raw("tasks", json::lines(task_lines))
        .raw("edges", json::lines(edges))
        .block()
}

fn write_time(time: &Time) -> String {
    match time {
        Time::Scaled(time) => exact(*time),
        Time::Each(times) => {
            let entries: Vec<String> = times
                .iter()
                .map(|time| time.map_or_else(|| "null".into(), exact))
                .collect();
            format!("[{}]", entries.join(", "))
        }
    }
}
