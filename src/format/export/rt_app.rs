//! A replay of a schedule for rt-app: a thread for each core, pinned to it, that is busy for as long as each copy.
//!
//! Timers alone would keep the dependencies only while nothing is late. So a copy with a successor on
//! another core also holds a mutex from the start of the period until it ends, and the successor
//! takes and drops that mutex before it starts. Unlike a barrier that never holds up the sender, and
//! unlike a signal it cannot be lost.
//!
//! One loop is one hyperperiod. A copy that pipelining puts in a later one runs at its time within the
//! loop, on the data of an earlier loop, and so needs no mutex for that. A copy that runs over the
//! loop's end is split there. What runs on an accelerator is left out, and timers keep its time free.
//!
//! rt-app has no faults, so it replays the worst case, in which every backup runs.

use super::board;
use crate::format::json::{self, Object};
use crate::model::error::{Result, refuse};
use crate::model::graph::Graph;
use crate::model::jobs::Jobs;
use crate::model::limits;
use crate::model::numeric::{flags, sorted_by};
use crate::model::problem::Problem;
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
    jobs: &'a Jobs,
    pieces: Vec<Piece<'a>>,
    microseconds_per_unit: f64,
    /// By piece: the pieces on other cores that it waits for, and whether any waits for it.
    senders: Vec<Vec<usize>>,
    is_awaited: Vec<bool>,
    /// The hyperperiod, or the whole schedule if it overruns that.
    cycle: f64,
}

/// A copy, or a part of one, with its times within the loop.
#[derive(Clone, Copy)]
struct Piece<'a> {
    run: &'a Run,
    /// How many loops after its period's first it runs.
    turn: f64,
    start: f64,
    finish: f64,
}

/// By start.
fn pieces<'a>(workflow: &Workflow, schedule: &'a Schedule) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for run in schedule
        .runs
        .iter()
        .filter(|run| !workflow.is_accelerator(run.processor))
    {
        pieces.extend(
            run.folded(schedule.cycle)
                .map(|(turn, start, finish)| Piece {
                    run,
                    turn,
                    start,
                    finish,
                }),
        );
    }
    let by_start = sorted_by(0..pieces.len(), |piece| pieces[piece].start);
    by_start.into_iter().map(|piece| pieces[piece]).collect()
}

fn senders(graph: &Graph, pieces: &[Piece]) -> Result<Vec<Vec<usize>>> {
    let (mut by_job, mut waits) = (vec![Vec::new(); graph.topological().len()], 0);
    (0..pieces.len()).for_each(|piece| by_job[pieces[piece].run.job].push(piece));
    let of_piece = |piece: &Piece| {
        let inputs = graph.predecessors(piece.run.job).iter();
        let is_awaited = |&sender: &usize| {
            pieces[sender].run.processor != piece.run.processor && pieces[sender].turn == piece.turn
        };
        let is_forerunner = |&&other: &&usize| pieces[other].run.stage < piece.run.stage;
        let elsewhere = Vec::from_iter(
            inputs
                .flat_map(|link| &by_job[link.task])
                .chain(by_job[piece.run.job].iter().filter(is_forerunner))
                .copied()
                .filter(is_awaited),
        );
        waits += elsewhere.len();
        limits::WAITS.check(waits).map(|()| elsewhere)
    };
    pieces.iter().map(of_piece).collect()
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
            let Piece {
                run, start, finish, ..
            } = self.pieces[copy];
            let [start, finish] = [start, finish].map(|time| self.microseconds(time));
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
                .replace(char::is_control, " ")
                + &self.jobs.suffix(run.job)
                + if run.is_backup() { " (backup)" } else { "" };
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

/// What the user must know of a schedule that has backups.
pub fn remark(schedule: &Schedule) -> Option<&'static str> {
    (schedule.backup_count() > 0)
        .then_some("the replay runs the worst case, in which every backup runs")
}

pub fn write(workflow: &Workflow, schedule: &Schedule) -> Result<String> {
    let Some(microseconds_per_unit) = workflow.units.in_base_unit(Dimension::Time, 1e6) else {
        refuse!(
            "a replay runs in real time, but these times have no unit. Give them one, or choose a chip to run on"
        );
    };
    let cycle = libm::round(schedule.cycle * microseconds_per_unit);
    if cycle > LONGEST_MICROSECONDS {
        refuse!("rt-app counts no further than 2,147 s, and one run of this schedule takes longer");
    }
    let (problem, pieces) = (Problem::new(workflow)?, pieces(workflow, schedule));
    if pieces.is_empty() {
        refuse!("every task runs on an accelerator, so there is nothing for the CPUs to replay");
    }
    let senders = senders(problem.graph(), &pieces)?;
    let is_awaited = flags(senders.len(), &senders.concat());
    let replay = Replay {
        workflow,
        jobs: problem.jobs(),
        pieces,
        microseconds_per_unit,
        senders,
        is_awaited,
        cycle,
    };
    let periods = libm::floor(REPLAY_MICROSECONDS / cycle).clamp(1.0, MOST_PERIODS);
    let mut lanes = vec![Vec::new(); workflow.processors.len()];
    for (index, piece) in replay.pieces.iter().enumerate() {
        lanes[piece.run.processor].push(index);
    }
    let (mut threads, mut most_phases) = (Vec::new(), 0);
    // A thread's name goes into the name of its log file, so it is never the user's.
    for (copies, cpu) in lanes
        .iter()
        .zip(board::cpu_numbers(workflow))
        .filter_map(|(copies, cpu)| Some((copies, cpu?)))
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
    let notes = Vec::from_iter(
        remark(schedule)
            .map(String::from)
            .into_iter()
            .chain(board::left_out(workflow)),
    );
    // rt-app passes over a key that it does not know.
    Ok(Object::default()
        .text(
            "note",
            (!notes.is_empty()).then(|| notes.join("; ")).as_deref(),
        )
        .raw("global", global.line())
        .raw("tasks", threads)
        .block())
}
