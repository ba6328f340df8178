//! The comments with which an exported graph keeps what its format has no place for: the unit, and
//! the processors that its lists of times are for.

use crate::model::task::{Task, Time};
use crate::model::text::{exact, sentence};
use crate::model::time_unit::TimeUnit;
use crate::model::workflow::Workflow;

const SIGNATURE: &str = "Written by dagwatt.";
const UNIT: &str = "Times are in ";
const ASSUMED_UNIT: &str = "Times are assumed to be in ";
const PROCESSORS: &str = "Processors and their speeds: ";
/// They follow the graph's heading.
const LINES_READ: usize = 8;

#[derive(Default)]
pub struct Remarks {
    pub is_signed: bool,
    pub time_unit: Option<TimeUnit>,
    pub is_time_unit_assumed: bool,
    pub processors: Vec<(String, f64)>,
}

/// Each line starts with `opener`, the format's mark for a comment.
pub fn write(workflow: &Workflow, opener: &str) -> String {
    let mut lines = vec![SIGNATURE.to_owned()];
    let start = if workflow.is_time_unit_assumed {
        ASSUMED_UNIT
    } else {
        UNIT
    };
    lines.extend(
        workflow
            .units
            .time
            .map(|unit| format!("{start}{}.", unit.id())),
    );
    lines.extend(left_out(workflow).map(sentence));
    if workflow
        .tasks
        .iter()
        .any(|task| matches!(task.time, Time::Each(_)))
    {
        // A core's name alone would not tell its kind.
        let name = |processor: usize| match workflow.cluster_of(processor) {
            Some(cluster) => format!("{} {}", cluster.id, workflow.processors[processor].id),
            None => workflow.processors[processor].id.clone(),
        };
        let all =
            Vec::from_iter((0..workflow.processors.len()).map(|k| (name(k), workflow.speed(k))));
        // Mermaid obeys %%{ … }%% even inside a comment.
        let json = serde_json::to_string(&all)
            .unwrap_or_default()
            .replace('%', "\\u0025");
        lines.push(format!("{PROCESSORS}{json}"));
    }
    lines
        .iter()
        .map(|line| format!("  {opener} {line}\n"))
        .collect()
}

/// What the user must know. A sampled edge would be read back as one that makes its reader wait.
pub fn left_out(workflow: &Workflow) -> Option<&'static str> {
    workflow.is_system().then_some(
        "a graph leaves out rates, deadlines, sizes and sampled edges; the project file keeps them",
    )
}

/// `text` starts at the graph's heading.
pub fn read(text: &str, opener: &str) -> Remarks {
    let mut remarks = Remarks::default();
    // Text that went through a web page has no-break spaces.
    let lines = Vec::from_iter(
        text.lines()
            .take(LINES_READ)
            .map(|line| line.replace('\u{A0}', " ")),
    );
    for line in lines
        .iter()
        .filter_map(|line| Some(line.trim().strip_prefix(opener)?.trim()))
    {
        remarks.is_signed |= line == SIGNATURE;
        if let Some(unit) = line.strip_prefix(UNIT).or(line.strip_prefix(ASSUMED_UNIT)) {
            remarks.time_unit = TimeUnit::parse(unit.trim_end_matches('.')).ok();
            remarks.is_time_unit_assumed = line.starts_with(ASSUMED_UNIT);
        } else if let Some(json) = line.strip_prefix(PROCESSORS) {
            remarks.processors = serde_json::from_str(json).unwrap_or_default();
        }
    }
    remarks
}

/// One number, or `[14, -, 9]` with a dash where the task cannot run.
pub fn time_of(task: &Task) -> String {
    match &task.time {
        Time::Scaled(time) => exact(*time),
        Time::Each(times) => {
            let cells = times.iter().map(|time| time.map_or("-".into(), exact));
            format!("[{}]", Vec::from_iter(cells).join(", "))
        }
    }
}
