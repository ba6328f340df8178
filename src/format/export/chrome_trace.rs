//! A schedule in the Trace Event format, which Perfetto opens. One unit of time becomes a second.

use crate::format::json::{self, Object};
use crate::model::hazard::failure;
use crate::model::schedule::Schedule;
use crate::model::workflow::Workflow;

const MICROSECONDS: f64 = 1e6;

pub fn write(workflow: &Workflow, schedule: &Schedule) -> String {
    let event = |name: &str, phase: &str, lane: usize| {
        Object::default()
            .text("name", name)
            .text("ph", phase)
            .number("pid", 1.0)
            .number("tid", lane as f64 + 1.0)
    };
    let lanes = workflow
        .processors
        .iter()
        .enumerate()
        .map(|(lane, processor)| {
            event("thread_name", "M", lane)
                .raw(
                    "args",
                    Object::default().text("name", &*processor.id).line(),
                )
                .line()
        });
    let runs = schedule.runs.iter().map(|run| {
        let figures = Object::default()
            .number("frequency", run.frequency)
            .number("energy", run.energy);
        // Both ends are rounded to nanoseconds first, so that neighbours cannot seem to overlap.
        let [start, finish] =
            [run.start, run.finish].map(|time| (time * MICROSECONDS * 1e3).round());
        event(workflow.tasks[run.task].name(), "X", run.processor)
            .number("ts", start / 1e3)
            .number("dur", (finish - start) / 1e3)
            .raw(
                "args",
                figures
                    .number("failure_probability", failure(run.hazard))
                    .line(),
            )
            .line()
    });
    Object::default()
        .raw("traceEvents", json::lines(lanes.chain(runs)))
        .block()
}
