//! The small changes that operators are made of, and undoing them.
//!
//! Each returns `None` if it cannot be made. None may touch a task before the cursor.

use crate::algorithm::frontier::index::{ByTask, ProcessorId, TaskId};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::parameters::NEGLIGIBLE_HAZARD;
use crate::algorithm::frontier::solution::{Replica, Solution};

/// A task as it was before the move.
struct OldMode {
    task: TaskId,
    copies: usize,
    energy: f64,
    hazard: f64,
}

pub struct Edit<'a> {
    pub instance: &'a Instance<'a>,
    pub solution: Solution,
    /// The window of the order that the move has changed.
    pub cursor: usize,
    pub end: usize,
    /// The copies of `old_modes`, one after another.
    pub old_copies: Vec<Replica>,
    old_modes: Vec<OldMode>,
    is_changed: ByTask<bool>,
    /// Of the edges of the changed tasks, before the move.
    old_transfer_energy: f64,
    /// The allowed hazard, shared equally among the critical tasks.
    share_of_hazard: f64,
    shifts: Vec<(usize, usize)>,
}

impl<'a> Edit<'a> {
    pub fn new(instance: &'a Instance, solution: Solution) -> Self {
        Self {
            instance,
            is_changed: vec![false; solution.order.len()].into(),
            solution,
            cursor: 0,
            end: 0,
            old_copies: Vec::new(),
            old_modes: Vec::new(),
            old_transfer_energy: 0.0,
            share_of_hazard: instance.allowed / instance.problem.critical_count(),
            shifts: Vec::new(),
        }
    }

    /// Keeps the last move, unless it was undone, and starts another.
    #[inline]
    pub fn begin(&mut self, cursor: usize) {
        (self.cursor, self.end) = (cursor, cursor + 1);
        while let Some(old) = self.old_modes.pop() {
            self.is_changed[old.task] = false;
        }
        self.old_copies.clear();
        self.shifts.clear();
        self.old_transfer_energy = 0.0;
    }

    #[inline]
    pub fn undo(&mut self) {
        let mut old_copies = self.old_copies.iter();
        for old in &self.old_modes {
            let mode = &mut self.solution.modes[old.task];
            mode.copies.clear();
            mode.copies.extend(old_copies.by_ref().take(old.copies));
            (mode.energy, mode.hazard) = (old.energy, old.hazard);
        }
        while let Some((from, to)) = self.shifts.pop() {
            self.solution.shift(to, from);
        }
    }

    /// Ends the move, and returns the energy and the hazard that it adds.
    #[inline]
    pub fn add_up(&mut self) -> (f64, f64) {
        let (mut energy, mut hazard) = (0.0, 0.0);
        for old in &self.old_modes {
            let mode = &mut self.solution.modes[old.task];
            mode.add_up();
            energy += mode.energy - old.energy;
            hazard += mode.hazard - old.hazard;
        }
        if self.instance.problem.network().costs_energy() {
            // An edge between two changed tasks counts at its receiver.
            let around = |old: &OldMode| {
                self.transfer_energy(old.task, |_| true, |receiver| !self.is_changed[receiver])
            };
            energy += self.old_modes.iter().map(around).sum::<f64>() - self.old_transfer_energy;
        }
        (energy, hazard)
    }

    /// Of the task's edges from the senders and to the receivers that count.
    fn transfer_energy(
        &self,
        task: TaskId,
        sender_counts: impl Fn(TaskId) -> bool,
        receiver_counts: impl Fn(TaskId) -> bool,
    ) -> f64 {
        let inputs = self
            .instance
            .predecessors(task)
            .filter(|&(sender, _)| sender_counts(sender));
        let outputs = self
            .instance
            .successors(task)
            .filter(|&(receiver, _)| receiver_counts(receiver));
        self.solution
            .transfer_energy(self.instance, task, inputs, outputs)
    }

    /// The task at the cursor.
    #[inline(always)]
    pub fn task(&self) -> TaskId {
        self.solution.order[self.cursor]
    }

    #[inline(always)]
    pub fn copies(&self, task: TaskId) -> &[Replica] {
        &self.solution.modes[task].copies
    }

    #[inline(always)]
    pub fn position(&self, task: TaskId) -> usize {
        self.solution.positions[task]
    }

    /// Whether the task can run there, and has no copy there yet or may run again after it.
    #[inline(always)]
    pub fn can_take(&self, task: TaskId, processor: ProcessorId) -> bool {
        self.instance.work(task, processor).is_finite()
            && (self.instance.allows_backups
                || self.solution.modes[task].copy_on(processor).is_none())
    }

    /// The task's copies, to be changed.
    #[inline(always)]
    pub fn open(&mut self, task: TaskId) -> &mut Vec<Replica> {
        self.end = self.end.max(self.position(task) + 1);
        if self.instance.problem.network().costs_energy() && !self.is_changed[task] {
            let is_new = |other: TaskId| !self.is_changed[other];
            self.old_transfer_energy += self.transfer_energy(task, is_new, is_new);
        }
        let mode = &mut self.solution.modes[task];
        if !std::mem::replace(&mut self.is_changed[task], true) {
            self.old_modes.push(OldMode {
                task,
                copies: mode.copies.len(),
                energy: mode.energy,
                hazard: mode.hazard,
            });
            for &copy in &mode.copies {
                self.old_copies.push(copy);
            }
        }
        &mut mode.copies
    }

    /// Whether the task may have one more copy. A backup costs next to nothing, so without this they would fill all spare time.
    #[inline]
    pub fn can_add(&self, task: TaskId) -> bool {
        let (instance, mode) = (self.instance, &self.solution.modes[task]);
        !instance.allows_backups
            || (mode.copies.len() < instance.problem.most_copies()
                && self.is_worth_a_copy(mode.hazard))
    }

    #[inline]
    pub fn is_worth_a_copy(&self, hazard: f64) -> bool {
        hazard > NEGLIGIBLE_HAZARD * self.share_of_hazard
    }

    /// Replaces a copy, which keeps its stage, or adds one to the last stage.
    #[inline(always)]
    pub fn put(&mut self, task: TaskId, copy: usize, processor: ProcessorId, level: usize) {
        let replica = self.solution.replica(self.instance, task, processor, level);
        let copies = self.open(task);
        match copies.get_mut(copy) {
            Some(old) => {
                *old = Replica {
                    waits: old.waits,
                    ..replica
                }
            }
            None => copies.push(replica),
        }
    }

    /// Moves a task as near to a position as its predecessors and successors let it.
    #[inline]
    pub fn shift(&mut self, task: TaskId, position: usize) -> Option<()> {
        let (from, mut to) = (self.position(task), position);
        for (before, _) in self.instance.predecessors(task) {
            to = to.max(self.position(before) + 1);
        }
        for (after, _) in self.instance.successors(task) {
            to = to.min(self.position(after) - 1);
        }
        (to != from).then(|| {
            self.solution.shift(from, to);
            self.shifts.push((from, to));
            self.end = self.end.max(from.max(to) + 1);
        })
    }
}
