//! The random choices that operators share: a partner, a processor, a level.

use super::edit::Edit;
use crate::algorithm::frontier::index::{ByTask, ProcessorId, TaskId};
use crate::algorithm::frontier::parameters::*;
use crate::model::random::Random;

/// One copy of a task.
#[derive(Clone, Copy)]
pub struct Pick {
    pub task: TaskId,
    pub copy: usize,
    pub processor: ProcessorId,
}

pub struct Draw<'a> {
    pub random: Random,
    /// The kinds of processor that each task can run on, best first.
    pub kinds: &'a ByTask<Vec<u8>>,
    /// How far past the cursor a partner may be.
    pub span: usize,
    /// Otherwise every copy runs at full speed.
    pub varies_levels: bool,
    /// The tasks that a growing cluster has reached.
    pub reached: Vec<TaskId>,
}

impl Draw<'_> {
    #[inline(always)]
    pub fn toss(&mut self) -> bool {
        self.random.below(2) == 0
    }

    #[inline(always)]
    pub fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        match items {
            [only] => *only,
            _ => items[self.random.below(items.len())],
        }
    }

    /// A number below `count`, and most often a low one.
    #[inline(always)]
    pub fn low(&mut self, count: usize) -> usize {
        let highest = self.random.below(count);
        self.random.below(highest + 1)
    }

    #[inline(always)]
    pub fn copy_of(&mut self, edit: &Edit, task: TaskId) -> Pick {
        let copies = edit.copies(task);
        let copy = match copies.len() {
            1 => 0,
            count => self.random.below(count),
        };
        Pick {
            task,
            copy,
            processor: copies[copy].processor,
        }
    }

    /// A copy of the task at the cursor.
    #[inline(always)]
    pub fn own(&mut self, edit: &Edit) -> Pick {
        self.copy_of(edit, edit.task())
    }

    /// A position after the cursor, and most often a near one.
    #[inline(always)]
    pub fn later(&mut self, edit: &Edit) -> Option<usize> {
        let position = edit.cursor + 1 + self.low(self.span);
        (position < edit.solution.order.len()).then_some(position)
    }

    /// A copy of a later task.
    #[inline(always)]
    pub fn partner(&mut self, edit: &Edit) -> Option<Pick> {
        let task = edit.solution.order[self.later(edit)?];
        Some(self.copy_of(edit, task))
    }

    /// A neighbour's processor, which saves a transfer, or any with a lean to the task's best.
    #[inline]
    pub fn destination(&mut self, edit: &Edit, task: TaskId) -> Option<ProcessorId> {
        let instance = edit.instance;
        let (inputs, outputs) = (instance.predecessors(task), instance.successors(task));
        if self.random.unit() < SHARE_TO_NEIGHBOURS {
            let index = self.random.below(inputs.len() + outputs.len());
            if let Some((neighbour, _)) = inputs.chain(outputs).nth(index) {
                let processor = self.copy_of(edit, neighbour).processor;
                if edit.can_take(task, processor) {
                    return Some(processor);
                }
            }
        }
        let kinds = &self.kinds[task];
        let breadth = if self.toss() { kinds.len() } else { BEST_KINDS };
        let among = kinds.len().min(2 + self.random.below(breadth));
        let first = self.random.below(among);
        let mut tries = [first, (first + 1) % kinds.len()].into_iter();
        tries.find_map(|rank| {
            let kind = &instance.platform.kinds[usize::from(kinds[rank])];
            let processor = ProcessorId::new(self.one_of(&kind.cores));
            edit.can_take(task, processor).then_some(processor)
        })
    }

    /// Most often the next level up or down, and where there are many, sometimes one further off.
    #[inline(always)]
    pub fn level_near(&mut self, level: usize, levels: usize) -> usize {
        let stride = 1 + self.low(levels.div_ceil(STRIDES_ACROSS_LEVELS));
        match self.toss() {
            true => (level + stride).min(levels - 1),
            false => level.saturating_sub(stride),
        }
    }

    /// For a copy that goes to another processor: the level of the same frequency, or of the same
    /// duration, or one near that.
    #[inline]
    pub fn level_on(&mut self, edit: &Edit, pick: Pick, to: ProcessorId) -> usize {
        let (instance, old) = (edit.instance, edit.copies(pick.task)[pick.copy]);
        let (kind, levels) = (instance.kind(to), instance.kind(to).points.len());
        if !self.varies_levels || kind.clock.is_some() {
            return levels - 1;
        }
        let old_levels = instance.kind(old.processor).points.len();
        let alike = (old.level * levels / old_levels).min(levels - 1);
        let draw = self.random.unit();
        if draw < SHARE_SAME_DURATION {
            kind.level_of(instance.work(pick.task, to) / old.cost.duration)
        } else if draw < SHARE_SAME_DURATION + SHARE_NEAR_LEVEL {
            self.level_near(alike, levels)
        } else {
            alike
        }
    }

    /// Moves a copy, at a level that suits.
    #[inline]
    pub fn relocate(&mut self, edit: &mut Edit, pick: Pick, to: ProcessorId) -> Option<()> {
        (to != pick.processor && edit.can_take(pick.task, to)).then(|| {
            let level = self.level_on(edit, pick, to);
            edit.put(pick.task, pick.copy, to, level);
        })
    }

    /// The same for the task's copies on `from`, if it has any.
    #[inline]
    pub fn relocate_from(
        &mut self,
        edit: &mut Edit,
        task: TaskId,
        [from, to]: [ProcessorId; 2],
    ) -> Option<()> {
        edit.solution.modes[task].copy_on(from)?;
        while let Some(copy) = edit.solution.modes[task].copy_on(from) {
            self.relocate(
                edit,
                Pick {
                    task,
                    copy,
                    processor: from,
                },
                to,
            )?;
        }
        Some(())
    }
}
