//! Moves that change how many copies a task has, or all of them at once.

use super::draw::Draw;
use super::edit::Edit;
use super::operator::Operator;
use crate::algorithm::frontier::index::TaskId;

/// A task gains a copy. Replicas pay by letting every copy run slowly, so as often as not all slow down.
pub struct AddReplica;

impl Operator for AddReplica {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let task = edit.task();
        edit.can_add(task).then_some(())?;
        let (model, to) = (draw.copy_of(edit, task), draw.destination(edit, task)?);
        let level = draw.level_on(edit, model, to);
        edit.put(task, edit.copies(task).len(), to, level);
        rescale(edit, draw, task, |low, _| low);
        Some(())
    }
}

/// A task loses one. As often as not, the others speed up to make up for it.
pub struct DropReplica;

impl Operator for DropReplica {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let task = edit.task();
        let pick = draw.copy_of(edit, task);
        (edit.copies(task).len() > 1).then(|| {
            edit.open(task).swap_remove(pick.copy);
            rescale(edit, draw, task, |low, levels| levels - 1 - low);
        })
    }
}

/// A task starts afresh on the cores of one kind, with as many copies as before, one more or one fewer.
/// On a chip, two slow cores often stand in for one fast one, and the steps between are poor.
pub struct ChangeMode;

impl Operator for ChangeMode {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        let count = edit.copies(own.task).len() + draw.random.below(3) - 1;
        let to = draw.destination(edit, own.task)?;
        let (cores, level) = (&edit.instance.kind(to).cores, draw.level_on(edit, own, to));
        (1..=cores.len()).contains(&count).then_some(())?;
        edit.open(own.task).clear();
        let from_first = cores.iter().cycle().skip(draw.random.below(cores.len()));
        for (copy, &core) in from_first.take(count).enumerate() {
            edit.put(own.task, copy, core.into(), level);
        }
        Some(())
    }
}

/// Two tasks exchange all their copies.
pub struct SwapModes;

impl Operator for SwapModes {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let (own, other) = (edit.task(), draw.partner(edit)?.task);
        edit.open(own);
        edit.open(other);
        edit.solution.modes.swap(own, other);
        for task in [own, other] {
            for copy in 0..edit.copies(task).len() {
                let old = edit.copies(task)[copy];
                edit.instance
                    .work(task, old.processor)
                    .is_finite()
                    .then_some(())?;
                edit.put(task, copy, old.processor, old.level);
            }
        }
        Some(())
    }
}

/// The `level` of each copy that always runs comes from a low number and from how many levels there are.
pub(super) fn rescale(
    edit: &mut Edit,
    draw: &mut Draw,
    task: TaskId,
    level: fn(usize, usize) -> usize,
) {
    if draw.varies_levels && draw.toss() {
        let share = draw.random.unit() * draw.random.unit();
        for copy in 0..edit.solution.modes[task].replica_count() {
            let processor = edit.copies(task)[copy].processor;
            let levels = edit.instance.kind(processor).points.len();
            edit.put(
                task,
                copy,
                processor,
                level((share * levels as f64) as usize, levels),
            );
        }
    }
}
