//! Moves for standby, where a copy that waits for the others seldom runs.

use super::draw::{Draw, Pick};
use super::edit::Edit;
use super::operator::Operator;
use super::replicas::rescale;
use crate::algorithm::frontier::index::{ProcessorId, TaskId};

/// A task gains a backup. As often as not, the copies that always run slow down.
pub struct AddBackup;

impl Operator for AddBackup {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        edit.can_add(own.task).then_some(())?;
        let to = here_or_elsewhere(edit, draw, own.task, own.processor)?;
        put_backup(edit, own.task, edit.copies(own.task).len(), to);
        rescale(edit, draw, own.task, |low, _| low);
        Some(())
    }
}

/// A replica becomes a backup, or a backup a replica of the copy before it.
pub struct ChangeStage;

impl Operator for ChangeStage {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let (task, count) = (edit.task(), edit.copies(edit.task()).len());
        (count > 1).then_some(())?;
        let copy = 1 + draw.random.below(count - 1);
        let (before, own) = (edit.copies(task)[copy - 1], edit.copies(task)[copy]);
        if !own.waits {
            let to = draw.one_of(&[own.processor, before.processor]);
            put_backup(edit, task, copy, to);
            return Some(());
        }
        let to = match own.processor == before.processor || draw.toss() {
            true => draw.destination(edit, task)?,
            false => own.processor,
        };
        let level = draw.level_on(
            edit,
            Pick {
                task,
                copy: copy - 1,
                processor: before.processor,
            },
            to,
        );
        edit.put(task, copy, to, level);
        edit.open(task)[copy].waits = false;
        (to != before.processor).then_some(())
    }
}

/// A task starts afresh: one copy, and then as many backups as it had further copies, or one.
pub struct ChangeBackups;

impl Operator for ChangeBackups {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);

        let first = here_or_elsewhere(edit, draw, own.task, own.processor)?;
        let level = draw.level_on(edit, Pick { copy: 0, ..own }, first);
        let to = here_or_elsewhere(edit, draw, own.task, first)?;
        edit.put(own.task, 0, first, level);
        let copies = edit.copies(own.task);
        let count = copies
            .len()
            .max(1 + usize::from(edit.is_worth_a_copy(copies[0].cost.hazard)));
        (1..count).for_each(|copy| put_backup(edit, own.task, copy, to));
        Some(())
    }
}

/// A task gives up a copy, and another gains a backup. Either step alone would miss the target or find no room.
pub struct MoveBackup;

impl Operator for MoveBackup {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let mut pair = [draw.own(edit), draw.partner(edit)?];
        pair.rotate_left(draw.random.below(2));
        let [giver, taker] = pair;
        (edit.copies(giver.task).len() > 1 && edit.can_add(taker.task)).then_some(())?;
        let freed = edit.open(giver.task).remove(giver.copy).processor;
        let to = if edit.can_take(taker.task, freed) {
            freed
        } else {
            taker.processor
        };
        let to = here_or_elsewhere(edit, draw, taker.task, to)?;
        put_backup(edit, taker.task, edit.copies(taker.task).len(), to);
        Some(())
    }
}

fn here_or_elsewhere(
    edit: &Edit,
    draw: &mut Draw,
    task: TaskId,
    here: ProcessorId,
) -> Option<ProcessorId> {
    if draw.toss() {
        Some(here)
    } else {
        draw.destination(edit, task)
    }
}

/// At full speed: its energy hardly counts, and its time does.
fn put_backup(edit: &mut Edit, task: TaskId, copy: usize, processor: ProcessorId) {
    edit.put(
        task,
        copy,
        processor,
        edit.instance.kind(processor).points.len() - 1,
    );
    edit.open(task)[copy].waits = true;
}
