//! The project file's tasks and edges.

use super::time::TimeField;
use crate::format::import::edges::EdgeSet;
use crate::format::json::{self, Count, Name};
use crate::format::notes::Notes;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::given::fingerprint_of_time;
use crate::model::graph::Edge;
use crate::model::limits::{check_bytes, check_time};
use crate::model::numeric::flags;
use crate::model::platform::Platform;
use crate::model::project::{Point, Project};
use crate::model::system::Constraints;
use crate::model::task::{KeptTime, Provenance, Source, Task, Time};
use crate::model::text::quoted;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct TaskFields {
    id: Name,
    label: Option<Name>,
    time: TimeField,
    period: Option<f64>,
    absolute_period: Option<bool>,
    release: Option<f64>,
    deadline: Option<f64>,
    on: Option<Vec<Name>>,
    critical: Option<bool>,
    position: Option<Position>,
    worked_out: Option<WorkedOut>,
    kept_times: Option<Vec<KeptFields>>,
}

/// Marks times that the user did not state. With no `from`, they were copied from kept times.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
struct WorkedOut {
    from: Option<f64>,
    typed: Option<Vec<Count>>,
    /// Of the times as they were written. If someone has changed those since, they are that person's own.
    fingerprint: String,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
struct KeptFields {
    platform: Count,
    time: TimeField,
    worked_out: Option<WorkedOut>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct EdgeFields {
    from: Name,
    to: Name,
    time: Option<f64>,
    absolute: Option<bool>,
    bytes: Option<f64>,
    sampled: Option<bool>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>", into = "[f64; 2]")]
pub struct Position(pub Point);

impl TryFrom<Vec<f64>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<f64>) -> std::result::Result<Self, Self::Error> {
        match numbers[..] {
            [x, y] if (Point { x, y }).is_on_canvas() => Ok(Self(Point { x, y })),
            _ => Err("expected [x, y], each within ±1e9"),
        }
    }
}

impl From<Position> for [f64; 2] {
    fn from(Position(Point { x, y }): Position) -> Self {
        [x, y]
    }
}

fn fingerprint(time: &Time) -> String {
    format!("{:08x}", fingerprint_of_time(time) as u32)
}

impl WorkedOut {
    fn of(time: &Time, provenance: &Provenance) -> Option<Self> {
        let from = match provenance.source {
            Source::Stated => return None,
            Source::Single(single) => Some(single),
            Source::Copied => None,
        };
        Some(Self {
            from,
            typed: json::unless_empty(provenance.typed.iter().copied().map(Count).collect()),
            fingerprint: fingerprint(time),
        })
    }

    fn provenance(fields: Option<Self>, time: &Time, platform: &Platform) -> Provenance {
        let Some(fields) = fields.filter(|fields| fields.fingerprint == fingerprint(time)) else {
            return Provenance::default();
        };
        let count = platform.processors.len();
        let typed = fields.typed.iter().flatten().map(|typed| typed.0);
        let is_typed = flags(count, &Vec::from_iter(typed));
        Provenance {
            source: fields.from.map_or(Source::Copied, Source::Single),
            typed: (0..count)
                .filter(|&processor| is_typed[processor])
                .collect(),
        }
    }
}

impl TaskFields {
    fn read(self, workflow: &Workflow, platform: &Platform, notes: &mut Notes) -> Result<Task> {
        let time = self
            .time
            .read(platform, notes)
            .map_err(|error| error.at("time"))?;
        if self.on.as_ref().is_some_and(Vec::is_empty) {
            refuse!("on lists no processor; name one, or leave the field out");
        }
        let mut task = Task {
            label: self.label.map(|label| label.0),
            constraints: Constraints {
                period: self.period,
                is_period_absolute: self.absolute_period == Some(true)
                    && self.period.is_some()
                    && workflow.units.time.is_some(),
                release: self.release,
                deadline: self.deadline,
                on: self.on.into_iter().flatten().map(|id| id.0).collect(),
                is_critical: self.critical.unwrap_or(true),
            },
            provenance: WorkedOut::provenance(self.worked_out, &time, platform),
            ..Task::new(self.id.0, time)
        };
        let single = task
            .single_time()
            .filter(|_| task.provenance.source == Source::Stated);
        for fields in self.kept_times.unwrap_or_default() {
            let Some(old) = workflow.kept.get(fields.platform.0) else {
                refuse!("it has times on a kept platform that does not exist");
            };
            let time = fields.time.read(old, notes)?;
            let provenance = WorkedOut::provenance(fields.worked_out, &time, old);
            // A single time holds everywhere, so it outdates all that was not worked out from it.
            if single.is_none_or(|single| provenance == Provenance::of(Source::Single(single))) {
                task.keep(KeptTime {
                    platform: fields.platform.0,
                    time,
                    provenance,
                });
            }
        }
        Ok(task)
    }
}

pub fn read_tasks(
    tasks: Vec<TaskFields>,
    workflow: &Workflow,
    notes: &mut Notes,
) -> Result<Vec<Task>> {
    let platform = workflow.platform();
    let read = |task: TaskFields| {
        let place = format!("task {}", quoted(&task.id.0));
        task.read(workflow, &platform, notes)
            .map_err(|error| error.at(place))
    };
    tasks.into_iter().map(read).collect()
}

pub fn positions_of(tasks: &[TaskFields], notes: &mut Notes) -> Option<Vec<Point>> {
    let positions: Vec<Point> = tasks
        .iter()
        .filter_map(|task| Some(task.position?.0))
        .collect();
    if (1..tasks.len()).contains(&positions.len()) {
        notes.ignored("the positions, since only some tasks have one");
        return None;
    }
    json::unless_empty(positions)
}

pub fn write_tasks(project: &Project) -> Vec<TaskFields> {
    let platform = project.workflow.platform();
    let is_keyed = TimeField::can_be_keyed(&platform);
    let kept = |kept: &KeptTime| KeptFields {
        platform: Count(kept.platform),
        time: TimeField::Plain(kept.time.clone()),
        worked_out: WorkedOut::of(&kept.time, &kept.provenance),
    };
    let position = |task: usize| Some(Position(*project.positions.as_ref()?.get(task)?));
    let write = |(index, task): (usize, &Task)| TaskFields {
        id: task.id.as_str().into(),
        label: task.label.as_deref().map(Name::from),
        time: match &task.time {
            Time::Each(times) if is_keyed => TimeField::keyed(times, &platform),
            other => TimeField::Plain(other.clone()),
        },
        period: task.constraints.period,
        absolute_period: task.constraints.is_period_absolute.then_some(true),
        release: task.constraints.release,
        deadline: task.constraints.deadline,
        on: json::unless_empty(task.constraints.on.iter().cloned().map(Name).collect()),
        critical: (!task.constraints.is_critical).then_some(false),
        position: position(index),
        worked_out: WorkedOut::of(&task.time, &task.provenance),
        kept_times: json::unless_empty(task.kept.iter().map(kept).collect()),
    };
    project
        .workflow
        .tasks
        .iter()
        .enumerate()
        .map(write)
        .collect()
}

pub fn read_edges(
    edges: &[EdgeFields],
    workflow: &Workflow,
    notes: &mut Notes,
) -> Result<Vec<Edge>> {
    let (tasks, mut set) = (workflow.task_indices(), EdgeSet::default());
    let end = |Name(id): &Name| {
        let task = tasks.get(id.as_str()).copied();
        task.ok_or_else(|| bad_input!("there is no task {}", quoted(id)))
    };
    for EdgeFields {
        from,
        to,
        time,
        absolute,
        bytes,
        sampled,
    } in edges
    {
        let mut add = || {
            let bytes = bytes.unwrap_or(0.0);
            check_bytes(bytes)?;
            set.add(Edge {
                bytes,
                is_sampled: *sampled == Some(true),
                is_absolute: *absolute == Some(true) && workflow.units.time.is_some(),
                ..Edge::new(end(from)?, end(to)?, check_time(time.unwrap_or(0.0))?)
            })
        };
        add().map_err(|error| error.at(format!("edge {} → {}", quoted(&from.0), quoted(&to.0))))?;
    }
    Ok(set.finish(notes))
}

pub fn write_edges(workflow: &Workflow) -> Vec<EdgeFields> {
    // An end that is no task gets no name, so that reading the file refuses that edge.
    let id_of = |task: usize| workflow.tasks.get(task).map_or("", |task| &task.id).into();
    let write = |edge: &Edge| EdgeFields {
        from: id_of(edge.from),
        to: id_of(edge.to),
        time: Some(edge.time),
        absolute: edge.is_absolute.then_some(true),
        bytes: Some(edge.bytes).filter(|&bytes| bytes != 0.0),
        sampled: edge.is_sampled.then_some(true),
    };
    workflow.edges.iter().map(write).collect()
}
