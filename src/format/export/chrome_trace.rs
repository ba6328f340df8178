//! A schedule in the Trace Event format, which Perfetto opens. A time with no unit is taken as seconds, if
//! the schedule then fits the viewer's clock.

use crate::format::json::{self, Object};
use crate::model::hazard::failure;
use crate::model::schedule::Schedule;
use crate::model::text::{exact, rounded};
use crate::model::time_unit::TimeUnit;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

/// Viewers count nanoseconds in 64 bits, which lasts 292 years.
const LONGEST_SECONDS: f64 = 4e9;
/// A shorter schedule would have its tasks rounded away.
const SHORTEST_SECONDS: f64 = 1e-6;
/// Past this a float no longer holds every nanosecond.
const LONGEST_EXACT_SECONDS: f64 = 4e6;

fn real_units_per_second(workflow: &Workflow) -> f64 {
    (workflow.units.time).map_or(1.0, |unit| TimeUnit::Second.convert(1.0, unit))
}

/// The units of time that one second of the trace stands for: a power of a thousand.
fn units_per_second(workflow: &Workflow, makespan: f64) -> f64 {
    let real = real_units_per_second(workflow);
    if makespan == 0.0 || (SHORTEST_SECONDS..=LONGEST_SECONDS).contains(&(makespan / real)) {
        return real;
    }
    let exponent = 3.0 * libm::floor(libm::log10(makespan) / 3.0);
    rounded(libm::exp10(exponent), 1).max(f64::MIN_POSITIVE)
}

/// What the reader of the trace must be told, if its times are scaled.
pub fn remark(workflow: &Workflow, schedule: &Schedule) -> Option<String> {
    let units = units_per_second(workflow, schedule.end());
    (units != real_units_per_second(workflow)).then(|| {
        format!(
            "the trace is scaled: 1 s in it stands for {} units of time",
            exact(units)
        )
    })
}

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
    let units = units_per_second(workflow, schedule.end());
    let ticks_per_microsecond = if schedule.end() / units > LONGEST_EXACT_SECONDS {
        1.0
    } else {
        1e3
    };
    let (energy, has_rates) = (
        workflow.units.measure(Dimension::Energy),
        workflow.has_rates(),
    );
    let runs = schedule.runs.iter().map(|run| {
        let figures = Object::default()
            .number("job", has_rates.then_some(run.number as f64))
            .number("frequency", run.frequency)
            .number("mhz", workflow.mhz(run.processor, run.frequency))
            .number(&energy.title("energy"), energy.of(run.energy));
        // Both ends are rounded first, so that neighbours cannot seem to overlap.
        let [start, finish] = [run.start, run.finish]
            .map(|time| (time / units * 1e6 * ticks_per_microsecond).round());
        event(
            &(workflow.tasks[run.task].name().to_owned()
                + if run.is_backup() { " (backup)" } else { "" }),
            "X",
            run.processor,
        )
        .number("ts", start / ticks_per_microsecond)
        .number("dur", (finish - start) / ticks_per_microsecond)
        .raw(
            "args",
            figures
                .number("failure_probability", failure(run.hazard))
                .number("run_probability", run.wake_chance)
                .line(),
        )
        .line()
    });
    // Viewers show the process's name above the lanes.
    let remark = remark(workflow, schedule);
    let title = remark.as_deref().map(|remark| {
        let name = Object::default().text("name", remark).line();
        event("process_name", "M", 0).raw("args", name).line()
    });
    let scale = remark.map(|_| Object::default().number("units_per_second", units).line());
    Object::default()
        .raw(
            "traceEvents",
            json::lines(title.into_iter().chain(lanes).chain(runs)),
        )
        .raw("otherData", scale)
        .block()
}
