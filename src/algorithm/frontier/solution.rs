//! A schedule as the search changes it: the shared clocks, each task's mode, and an order.

use super::index::{ByTask, ProcessorId, TaskId};
use super::instance::Instance;
use super::platform::Setting;
use crate::model::hazard::Replicas;
use crate::model::physics::cost::Cost;
use crate::model::physics::transfer::Transfer;
use crate::model::schedule::Placement;

/// One copy of a task.
#[derive(Clone, Copy)]
pub struct Replica {
    pub processor: ProcessorId,
    /// An index into the processor's operating points. A continuous frequency is a fine grid of them.
    pub level: usize,
    pub cost: Cost,
    /// As in a [`Placement`].
    pub not_before: f64,
    /// Whether it opens a new stage, and so waits for all the copies before it in its mode.
    pub waits: bool,
    /// That it runs, as of the last [`Mode::add_up`].
    pub chance: f64,
    /// The evaluator's: the longest path that ends with this copy, and the longest that starts with it.
    pub finish: f64,
    pub tail: f64,
}

/// How a task runs: at least one copy, in stages. Those of one stage are replicas, on processors of their
/// own. Every stage but the first is of backups.
#[derive(Clone, Default)]
pub struct Mode {
    pub copies: Vec<Replica>,
    /// Of all the copies, as of the last [`Mode::add_up`]. The energy is what they are expected to add to idling.
    pub energy: f64,
    pub hazard: f64,
}

impl Mode {
    #[inline]
    pub fn add_up(&mut self) {
        (self.copies[0].waits, self.copies[0].chance) = (false, 1.0);
        (self.energy, self.hazard) = (self.copies[0].cost.energy, self.copies[0].cost.hazard);
        if self.copies.len() > 1 {
            self.add_further_copies();
        }
    }

    #[inline]
    fn add_further_copies(&mut self) {
        let (mut together, mut stage) = (Replicas::NONE.with(self.hazard), 0);
        for index in 1..self.copies.len() {
            let (earlier, later) = self.copies.split_at_mut(index);
            let copy = &mut later[0];
            // On one processor it cannot but wait.
            copy.waits |= earlier[stage..]
                .iter()
                .any(|other| other.processor == copy.processor);
            (stage, copy.chance) = match copy.waits {
                true => (index, together.all_fail()),
                false => (stage, earlier[stage].chance),
            };
            self.energy += copy.chance * copy.cost.energy;
            together = together.with(copy.cost.hazard);
        }
        self.hazard = together.hazard();
    }

    /// The copies that this one waits for.
    #[inline(always)]
    pub fn before(&self, copy: usize) -> &[Replica] {
        let stage = self.copies[..=copy].iter().rposition(|copy| copy.waits);
        &self.copies[..stage.unwrap_or(0)]
    }

    /// The copies that wait for this one.
    #[inline(always)]
    pub fn after(&self, copy: usize) -> &[Replica] {
        let later = &self.copies[copy + 1..];
        &later[later
            .iter()
            .position(|copy| copy.waits)
            .unwrap_or(later.len())..]
    }

    /// The copies of the first stage, which always run.
    #[inline(always)]
    pub fn replica_count(&self) -> usize {
        self.copies.len() - self.after(0).len()
    }

    /// The first of the copies on this processor.
    #[inline(always)]
    pub fn copy_on(&self, processor: ProcessorId) -> Option<usize> {
        self.copies
            .iter()
            .position(|copy| copy.processor == processor)
    }

    /// The chance that this copy sends its data to another task's copy. A processor is sent it only once.
    #[inline(always)]
    fn chance_of_sending(&self, copy: usize, receivers: &Self, receiver: usize) -> f64 {
        let is_first = receiver == 0
            || receivers.copy_on(receivers.copies[receiver].processor) == Some(receiver);
        if is_first {
            self.copies[copy].chance
        } else {
            0.0
        }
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
        let mut stages = vec![0; tasks];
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
                waits: std::mem::replace(&mut stages[placement.task], placement.stage)
                    < placement.stage,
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
            waits: false,
            chance: 1.0,
            finish: 0.0,
            tail: 0.0,
        }
    }

    pub fn plan(&self, instance: &Instance) -> Vec<Placement> {
        let placements = |&task: &TaskId| {
            let mut stage = 0;
            self.modes[task].copies.iter().map(move |copy| {
                stage += u8::from(copy.waits);
                Placement {
                    task: task.index(),
                    processor: copy.processor.index(),
                    frequency: instance.kind(copy.processor).points[copy.level].frequency,
                    not_before: copy.not_before,
                    stage,
                }
            })
        };
        self.order.iter().flat_map(placements).collect()
    }

    /// Of the data between a task's copies and those of these neighbours. Links are alike both ways.
    pub fn transfer_energy(
        &self,
        instance: &Instance,
        task: TaskId,
        inputs: impl Iterator<Item = (TaskId, Transfer)>,
        outputs: impl Iterator<Item = (TaskId, Transfer)>,
    ) -> f64 {
        let (network, mut energy) = (instance.problem.network(), 0.0);
        let own = &self.modes[task];
        let neighbours = inputs
            .map(|input| (input, true))
            .chain(outputs.map(|output| (output, false)));
        for ((neighbour, transfer), is_input) in neighbours {
            let others = &self.modes[neighbour];
            for (other, theirs) in others.copies.iter().enumerate() {
                for (copy, ours) in own.copies.iter().enumerate() {
                    let chance = match is_input {
                        true => others.chance_of_sending(other, own, copy),
                        false => own.chance_of_sending(copy, others, other),
                    };
                    // Bytes that find no link take an infinite energy, whatever the chance.
                    let sent =
                        network.energy(transfer, ours.processor.index(), theirs.processor.index());
                    energy += if sent.is_finite() {
                        chance * sent
                    } else {
                        sent
                    };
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
