//! A replay of a schedule for rt-app: a thread for each core, pinned to it, that is busy for as long as each copy.
//!
//! Timers alone would keep the dependencies only while nothing is late. So a copy with a successor on
//! another core also holds a mutex from the start of the period until it ends, and the successor
//! takes and drops that mutex before it starts. Unlike a barrier that never holds up the sender, and
//! unlike a signal it cannot be lost.

use super::board;
use crate::format::json::{self, Object};
use crate::model::error::{Result, refuse};
use crate::model::graph::Graph;
use crate::model::limits;
use crate::model::numeric::flags;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::exact;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

/// rt-app counts microseconds in 32 bits.
const LONGEST_MICROSECONDS: f64 = i32::MAX as f64;
/// The replay runs for about this long, and for one period at least.
const REPLAY_MICROSECONDS: f64 = 2e6;
const MOST_PERIODS: f64 = 1000.0;
/// rt-app keeps its log in memory, with a line of at most this size for each phase.
const BYTES_PER_LINE: f64 = 128.0;
/// Only how often `runtime` looks at the clock depends on it, and a number spares rt-app measuring it.
const NANOSECONDS_PER_LOOP: f64 = 100.0;

/// Events, in order. rt-app tells an event by how its key starts, so a number keeps the keys apart.
#[derive(Default)]
struct Phase(Vec<String>);

impl Phase {
    fn add(&mut self, event: &str, value: String) {
        self.0.push(format!("\"{event}{}\": {value}", self.0.len()));
    }

    fn mutex(&mut self, event: &str, copy: usize) {
        self.add(event, format!("\"copy{copy}\""));
    }

    /// Waits until this long after the thread's last timer was due.
    fn timer(&mut self, microseconds: f64) {
        let timer = Object::default()
            .text("ref", "unique")
            .number("period", microseconds);
        self.add("timer", timer.text("mode", "absolute").line());
    }

    fn named(self, name: &str) -> String {
        format!("{}: {{{}}}", json::string(name), self.0.join(", "))
    }
}

struct Replay<'a> {
    workflow: &'a Workflow,
    schedule: &'a Schedule,
    microseconds_per_unit: f64,
    /// By copy: the copies on other cores that it waits for, and whether any waits for it.
    senders: Vec<Vec<usize>>,
    is_awaited: Vec<bool>,
    /// The period, or the makespan if that is longer.
    cycle: f64,
}

fn senders(graph: &Graph, schedule: &Schedule) -> Result<Vec<Vec<usize>>> {
    let (by_task, mut waits) = (schedule.runs_by_task(graph.topological().len()), 0);
    let of_run = |run: &Run| {
        let copies = graph
            .predecessors(run.task)
            .iter()
            .flat_map(|link| &by_task[link.task])
            .copied();
        let elsewhere: Vec<usize> = copies
            .filter(|&copy| schedule.runs[copy].processor != run.processor)
            .collect();
        waits += elsewhere.len();
        limits::WAITS.check(waits).map(|()| elsewhere)
    };
    schedule.runs.iter().map(of_run).collect()
}

impl Replay<'_> {
    fn microseconds(&self, time: f64) -> f64 {
        libm::round(time * self.microseconds_per_unit)
    }

    /// Of the core that runs these copies. Each copy has a phase to itself, and so a line in the log.
    fn phases(&self, copies: &[usize]) -> Vec<String> {
        let mut opening = Phase::default();
        copies
            .iter()
            .filter(|&&copy| self.is_awaited[copy])
            .for_each(|&copy| opening.mutex("lock", copy));
        opening.add("barrier", json::string("begin"));
        let (mut phases, mut waiting, mut due) =
            (vec![opening.named("begin")], Phase::default(), 0.0);
        for (place, &copy) in (1..).zip(copies) {
            let run = &self.schedule.runs[copy];
            let [start, finish] = [run.start, run.finish].map(|time| self.microseconds(time));
            waiting.timer(start - std::mem::replace(&mut due, start));
            for &sender in &self.senders[copy] {
                waiting.mutex("lock", sender);
                waiting.mutex("unlock", sender);
            }
            phases.push(std::mem::take(&mut waiting).named(&format!("wait {place}")));
            let mut running = Phase::default();
            running.add("runtime", exact(finish - start));
            let name = self.workflow.tasks[run.task]
                .id
                .replace(char::is_control, " ");
            phases.push(running.named(&format!("run {place}: {name}")));
            if self.is_awaited[copy] {
                waiting.mutex("unlock", copy);
            }
        }
        waiting.timer(self.cycle - due);
        waiting.add("barrier", json::string("end"));
        phases.push(waiting.named("end"));
        phases
    }
}

pub fn write(workflow: &Workflow, schedule: &Schedule) -> Result<String> {
    let Some(microseconds_per_unit) = workflow.units.in_base_unit(Dimension::Time, 1e6) else {
        refuse!(
            "a replay runs in real time, but these times have no unit. Give them one, or choose a chip to run on"
        );
    };
    let cycle =
        libm::round(schedule.makespan.max(workflow.period.unwrap_or(0.0)) * microseconds_per_unit);
    if cycle > LONGEST_MICROSECONDS {
        refuse!("rt-app counts no further than 2,147 s, and one run of this schedule takes longer");
    }
    let senders = senders(&workflow.check()?, schedule)?;
    let is_awaited = flags(senders.len(), &senders.concat());
    let replay = Replay {
        workflow,
        schedule,
        microseconds_per_unit,
        senders,
        is_awaited,
        cycle,
    };
    let periods = libm::floor(REPLAY_MICROSECONDS / cycle).clamp(1.0, MOST_PERIODS);
    let mut lanes = vec![Vec::new(); workflow.processors.len()];
    schedule
        .runs
        .iter()
        .enumerate()
        .for_each(|(copy, run)| lanes[run.processor].push(copy));
    let (mut threads, mut most_phases) = (Vec::new(), 0);
    // A thread's name goes into the name of its log file, so it is never the user's.
    for (copies, cpu) in lanes
        .iter()
        .zip(board::cpu_numbers(workflow))
        .filter(|(copies, _)| !copies.is_empty())
    {
        let phases = replay.phases(copies);
        most_phases = most_phases.max(phases.len());
        let phases = phases.join(",\n      ");
        threads.push(format!("\"cpu{cpu}\": {{\"cpus\": [{cpu}], \"loop\": {periods}, \"phases\": {{\n      {phases}\n    }}}}"));
    }
    let global = Object::default()
        .number("duration", -1.0)
        .number("calibration", NANOSECONDS_PER_LOOP)
        .text("default_policy", "SCHED_OTHER")
        .raw("lock_pages", false.to_string())
        .text("logdir", ".")
        .text("log_basename", "dagwatt")
        .number(
            "log_size",
            libm::ceil(most_phases as f64 * periods * BYTES_PER_LINE / 1e6),
        );
    let threads = format!("{{\n    {}\n  }}", threads.join(",\n    "));
    Ok(Object::default()
        .raw("global", global.line())
        .raw("tasks", threads)
        .block())
}
