//! A plan as events in time, and the least distances between them.

use crate::model::physics::cost::FULL_SPEED;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule};

/// A copy that can stretch by less than this share of the makespan is left at full speed: its
/// duration would be lost in the rounding of its start and finish.
const LEAST_PLAY: f64 = 1e-7;
/// A frequency this near to full speed is full speed, but for the solver's barrier.
const ALL_BUT_FULL_SPEED: f64 = 1.0 - 1e-9;
/// How far through its range each duration starts.
const FIRST_STRETCH: f64 = 0.3;

/// The event at time zero.
pub const ORIGIN: usize = 0;
/// The event after all others.
pub const END: usize = 1;

/// Event `to` comes at least `length` after event `from`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub length: f64,
}

impl Arc {
    /// How much more `values` is at its head than at its tail.
    #[inline(always)]
    pub fn across(&self, values: &[f64]) -> f64 {
        values[self.to] - values[self.from]
    }
}

/// One copy, which runs between two events.
pub struct Activity {
    pub copy: Placement,
    /// Its time at full speed, in the problem's own unit.
    pub work: f64,
    /// The arc from its start to its finish.
    pub arc: usize,
    pub is_flexible: bool,
}

pub struct Network {
    /// The length of the schedule at full speed, in which all other times are measured.
    pub unit: f64,
    pub arcs: Vec<Arc>,
    /// In the plan's order.
    pub activities: Vec<Activity>,
    /// The indices of each task's activities.
    pub by_task: Vec<Vec<usize>>,
    /// By event. Every duration is strictly inside its range, but the deadline may be missed.
    pub first_times: Vec<f64>,
}

impl Network {
    /// From the plan's schedule at full speed.
    pub fn new(problem: &Problem, fastest: &Schedule, deadline: Option<f64>) -> Self {
        let mut network = Self {
            unit: fastest.end(),
            arcs: Vec::new(),
            activities: Vec::new(),
            by_task: vec![Vec::new(); problem.task_count()],
            first_times: vec![0.0; 2],
        };
        let mut processor_ends = vec![ORIGIN; problem.processor_count()];
        for run in &fastest.runs {
            let start = network.add_event();
            network.connect(processor_ends[run.processor], start, 0.0);
            network.wait_for_data(problem, run.placement(), start);
            if problem.release(run.job) > 0.0 {
                network.connect(ORIGIN, start, problem.release(run.job));
            }
            let finish = network.add_activity(problem, run.placement(), start);
            network.keep_to_window(problem, run, finish);
            processor_ends[run.processor] = finish;
        }
        let lasts = processor_ends
            .into_iter()
            .filter(|_| problem.windows().is_none());
        for last in lasts.filter(|&event| event != ORIGIN) {
            network.connect(last, END, 0.0);
        }
        if let Some(deadline) = deadline {
            network.add_arc(END, ORIGIN, -deadline);
        }
        network
    }

    fn add_event(&mut self) -> usize {
        self.first_times.push(0.0);
        self.first_times.len() - 1
    }

    fn add_arc(&mut self, from: usize, to: usize, time: f64) -> usize {
        let length = time / self.unit;
        self.arcs.push(Arc { from, to, length });
        self.arcs.len() - 1
    }

    /// Adds an arc, and puts off its head to suit.
    fn connect(&mut self, from: usize, to: usize, time: f64) -> usize {
        let earliest = self.first_times[from] + time / self.unit;
        self.first_times[to] = self.first_times[to].max(earliest);
        self.add_arc(from, to, time)
    }

    /// The makespan counts from each period's start. A copy that is late at full speed may be no later.
    fn keep_to_window(&mut self, problem: &Problem, fastest: &Run, finish: usize) {
        let Some(windows) = problem.windows() else {
            return;
        };
        let job = &problem.jobs().all[fastest.job];
        if job.is_exit {
            self.connect(finish, END, -job.period_start);
        }
        let due = windows.dues[fastest.job];
        if due.is_finite() && (job.is_exit || job.has_own_deadline()) {
            self.add_arc(finish, ORIGIN, -due.max(fastest.finish));
        }
    }

    /// A backup also waits for the copies that it stands in for.
    fn wait_for_data(&mut self, problem: &Problem, copy: Placement, start: usize) {
        for index in 0..self.by_task[copy.task].len() {
            let earlier = &self.activities[self.by_task[copy.task][index]];
            if earlier.copy.stage < copy.stage && earlier.copy.processor != copy.processor {
                self.connect(self.arcs[earlier.arc].to, start, 0.0);
            }
        }
        for link in problem.graph().predecessors(copy.task) {
            for index in 0..self.by_task[link.task].len() {
                let sender = &self.activities[self.by_task[link.task][index]];
                // On one processor, the order sees to it.
                if sender.copy.processor != copy.processor {
                    let transfer = problem.network().time(
                        link.transfer,
                        sender.copy.processor,
                        copy.processor,
                    );
                    self.connect(self.arcs[sender.arc].to, start, transfer);
                }
            }
        }
    }

    /// Returns its finish.
    fn add_activity(&mut self, problem: &Problem, copy: Placement, start: usize) -> usize {
        let work = problem.times(copy.task)[copy.processor];
        let slowest = problem.physics()[copy.processor].efficient_frequency();
        let longest = problem.duration(copy.task, copy.processor, slowest);
        let play = (longest - work) / self.unit;
        let finish = self.add_event();
        let arc = self.connect(start, finish, work);
        let is_flexible = play > LEAST_PLAY;
        if is_flexible {
            self.add_arc(finish, start, -longest);
            self.first_times[finish] += FIRST_STRETCH * play.min(work / self.unit);
        }
        self.by_task[copy.task].push(self.activities.len());
        self.activities.push(Activity {
            copy,
            work,
            arc,
            is_flexible,
        });
        finish
    }

    #[inline]
    pub fn frequency(&self, activity: &Activity, times: &[f64]) -> f64 {
        let arc = &self.arcs[activity.arc];
        if activity.is_flexible {
            arc.length / arc.across(times)
        } else {
            FULL_SPEED
        }
    }

    pub fn plan(&self, problem: &Problem, times: &[f64]) -> Vec<Placement> {
        let scaled = |activity: &Activity| {
            let slowest = problem.physics()[activity.copy.processor].efficient_frequency();
            match self.frequency(activity, times) {
                frequency if frequency < ALL_BUT_FULL_SPEED => {
                    activity.copy.at(frequency.max(slowest))
                }
                _ => activity.copy,
            }
        };
        self.activities.iter().map(scaled).collect()
    }
}
