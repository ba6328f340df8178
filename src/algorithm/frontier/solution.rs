//! A schedule as the search changes it: the shared clocks, each task's mode, and an order.

use super::index::{ByTask, ProcessorId, TaskId};
use super::instance::Instance;
use super::platform::Setting;
use crate::model::hazard;
use crate::model::physics::cost::Cost;
use crate::model::physics::transfer::Transfer;
use crate::model::schedule::Placement;

/// One copy of a task.
#[derive(Clone, Copy)]
pub struct Replica {
    pub processor: ProcessorId,
    /// An index into the processor's operating points. A continuous frequency is a fine ladder of them.
    pub level: usize,
    pub cost: Cost,
    /// As in a [`Placement`].
    pub not_before: f64,
    /// The evaluator's: the longest path that ends with this copy, and the longest that starts with it.
    pub finish: f64,
    pub tail: f64,
}

/// How a task runs: at least one copy, and no two on one processor.
#[derive(Clone, Default)]
pub struct Mode {
    pub copies: Vec<Replica>,
    /// Of all the copies, as of the last [`Mode::add_up`]. The energy is what they add to idling.
    pub energy: f64,
    pub hazard: f64,
}

impl Mode {
    #[inline]
    pub fn add_up(&mut self) {
        (self.energy, self.hazard) = match &self.copies[..] {
            [only] => (only.cost.energy, only.cost.hazard),
            copies => (
                copies.iter().map(|copy| copy.cost.energy).sum(),
                hazard::of_copies(copies.iter().map(|copy| copy.cost.hazard)),
            ),
        };
    }

    /// Which of the copies is on this processor.
    #[inline(always)]
    pub fn copy_on(&self, processor: ProcessorId) -> Option<usize> {
        self.copies
            .iter()
            .position(|copy| copy.processor == processor)
    }
}

#[derive(Clone)]
pub struct Solution {
    pub setting: Setting,
    pub modes: ByTask<Mode>,
    /// Predecessors come first, and each processor runs its copies in this order.
    pub order: Vec<TaskId>,
    /// Each task's index in the order.
    pub positions: ByTask<usize>,
}

impl Solution {
    /// Each frequency is rounded up to a level. Copies on a shared clock take the setting's.
    pub fn new(instance: &Instance, plan: &[Placement], setting: &[usize]) -> Self {
        let tasks = instance.problem.task_count();
        let mut solution = Self {
            setting: setting.into(),
            modes: vec![Mode::default(); tasks].into(),
            order: Vec::with_capacity(tasks),
            positions: vec![0; tasks].into(),
        };
        for placement in plan {
            let task = TaskId::new(placement.task);
            let processor = ProcessorId::new(placement.processor);
            if solution.modes[task].copies.is_empty() {
                solution.positions[task] = solution.order.len();
                solution.order.push(task);
            }
            let level = instance.kind(processor).level_of(placement.frequency);
            let copy = solution.replica(instance, task, processor, level);
            solution.modes[task].copies.push(Replica {
                not_before: placement.not_before,
                ..copy
            });
        }
        solution.modes.iter_mut().for_each(Mode::add_up);
        solution
    }

    /// A shared clock overrules the level.
    #[inline(always)]
    pub fn replica(
        &self,
        instance: &Instance,
        task: TaskId,
        processor: ProcessorId,
        level: usize,
    ) -> Replica {
        let kind = instance.kind(processor);
        let level = kind.fixed_level(&self.setting).unwrap_or(level);
        Replica {
            processor,
            level,
            cost: instance.cost(task.index(), processor.index(), level),
            not_before: 0.0,
            finish: 0.0,
            tail: 0.0,
        }
    }

    pub fn plan(&self, instance: &Instance) -> Vec<Placement> {
        let placements = |&task: &TaskId| {
            self.modes[task].copies.iter().map(move |copy| Placement {
                task: task.index(),
                processor: copy.processor.index(),
                frequency: instance.kind(copy.processor).points[copy.level].frequency,
                not_before: copy.not_before,
            })
        };
        self.order.iter().flat_map(placements).collect()
    }

    /// Of the data between a task's copies and those of these neighbours. Links are alike both ways.
    pub fn transfer_energy(
        &self,
        instance: &Instance,
        task: TaskId,
        neighbours: impl Iterator<Item = (TaskId, Transfer)>,
    ) -> f64 {
        let (network, mut energy) = (instance.problem.network(), 0.0);
        for (neighbour, transfer) in neighbours {
            for other in &self.modes[neighbour].copies {
                for own in &self.modes[task].copies {
                    energy +=
                        network.energy(transfer, own.processor.index(), other.processor.index());
                }
            }
        }
        energy
    }

    /// Moves the task at one position to another, past those between.
    #[inline]
    pub fn shift(&mut self, from: usize, to: usize) {
        let (task, mut here) = (self.order[from], from);
        while here != to {
            let next = if here < to { here + 1 } else { here - 1 };
            self.put(self.order[next], here);
            here = next;
        }
        self.put(task, to);
    }

    #[inline(always)]
    pub fn put(&mut self, task: TaskId, position: usize) {
        (self.order[position], self.positions[task]) = (task, position);
    }
}
