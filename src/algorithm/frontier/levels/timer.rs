//! Gives a draft's copies their cores and times, each after the last on its core.

use super::chip::Chip;
use super::draft::{Draft, Seat};
use crate::model::numeric::larger;
use crate::model::physics::transfer::{CommonArrival, Senders};

/// What a copy takes beside the cores and inputs that it looks at, in steps.
const STEPS_PER_COPY: usize = 3;

/// When a task's data is there: sooner on at most one core than on all the others.
pub struct Readiness {
    common: CommonArrival,
    on_exception: f64,
}

pub struct Timer<'a> {
    chip: &'a Chip<'a>,
    /// By core: when its last copy ends, and that copy's task.
    pub free: Vec<f64>,
    last_tasks: Vec<usize>,
    /// By task.
    senders: Vec<Senders>,
    /// The effort so far.
    pub steps: usize,
}

impl<'a> Timer<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        let cores = chip.problem.processor_count();
        Self {
            chip,
            free: vec![0.0; cores],
            last_tasks: vec![usize::MAX; cores],
            senders: vec![Senders::NONE; chip.problem.task_count()],
            steps: 0,
        }
    }

    pub fn clear(&mut self) {
        self.free.fill(0.0);
        self.last_tasks.fill(usize::MAX);
        self.steps += self.free.len() / 2;
    }

    #[inline(always)]
    pub fn readiness(&mut self, task: usize) -> Readiness {
        let inputs = self.chip.problem.graph().predecessors(task);
        let (mut common, mut on_exception) = (CommonArrival::default(), 0.0);
        for link in inputs {
            common.wait_for(self.senders[link.task], link.transfer);
        }
        for link in inputs {
            on_exception = larger(
                on_exception,
                self.senders[link.task].arrival(link.transfer, common.exception),
            );
        }
        self.steps += 2 * inputs.len();
        Readiness {
            common,
            on_exception,
        }
    }

    #[inline(always)]
    pub fn start(&self, ready: &Readiness, core: usize) -> f64 {
        let arrival = if core == ready.common.exception {
            ready.on_exception
        } else {
            ready.common.time
        };
        larger(arrival, self.free[core])
    }

    /// Of cores that start it equally early, the one that was busy longest, which wastes the least.
    #[inline(always)]
    fn core_for(&mut self, task: usize, seat: &Seat, ready: &Readiness) -> usize {
        if seat.is_pinned && self.last_tasks[seat.core] != task {
            return seat.core;
        }
        let cores = &self.chip.kinds[seat.kind].cores;
        let (mut best, mut best_start, mut best_free) = (seat.core, f64::INFINITY, 0.0);
        for &core in cores {
            let (start, free) = (self.start(ready, core), self.free[core]);
            if self.last_tasks[core] != task
                && (start < best_start || (start == best_start && free > best_free))
            {
                (best, best_start, best_free) = (core, start, free);
            }
        }
        self.steps += cores.len();
        best
    }

    /// Returns when the last of the task's copies ends.
    #[inline(always)]
    pub fn place(
        &mut self,
        task: usize,
        seats: &mut [Seat],
        setting: &[usize],
        ready: &Readiness,
    ) -> f64 {
        let (mut senders, mut end) = (Senders::NONE, 0.0);
        for seat in seats {
            let core = self.core_for(task, seat, ready);
            let duration = seat
                .point(self.chip, setting)
                .cost(self.chip.works(task)[seat.kind])
                .duration;
            let finish = self.start(ready, core) + duration;
            (seat.core, self.free[core], self.last_tasks[core]) = (core, finish, task);
            senders.add(core, finish);
            end = larger(end, finish);
            self.steps += STEPS_PER_COPY;
        }
        self.senders[task] = senders;
        end
    }

    /// The makespan, or `None` as soon as it is sure to pass `limit`. `tails` is, by task, the least
    /// time from its end to the end of all.
    pub fn makespan_within(&mut self, draft: &mut Draft, limit: f64, tails: &[f64]) -> Option<f64> {
        self.clear();
        let mut makespan = 0.0;
        for &task in &draft.order {
            let ready = self.readiness(task);
            let end = self.place(task, &mut draft.seats[task], &draft.setting, &ready);
            if end + tails[task] > limit {
                return None;
            }
            makespan = larger(makespan, end);
        }
        Some(makespan)
    }

    pub fn makespan(&mut self, draft: &mut Draft) -> f64 {
        let no_tails = vec![0.0; draft.order.len()];
        self.makespan_within(draft, f64::INFINITY, &no_tails)
            .unwrap_or(f64::INFINITY)
    }
}
