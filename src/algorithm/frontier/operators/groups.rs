//! Moves of whole groups of tasks. Where transfers are heavy, no task can leave its group alone.

use super::draw::{Draw, Pick};
use super::edit::Edit;
use super::operator::Operator;
use crate::algorithm::frontier::index::ProcessorId;
use crate::algorithm::frontier::parameters::{COHESIONS, GROUP_SPAN};

/// A copy goes with some of the relatives that share its processor.
pub struct RelocateCluster;

impl Operator for RelocateCluster {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let seed = if draw.toss() {
            draw.own(edit)
        } else {
            draw.partner(edit)?
        };
        let to = draw.destination(edit, seed.task)?;
        relocate_cluster(edit, draw, seed, to)
    }
}

/// Two such clusters exchange processors.
pub struct SwapClusters;

impl Operator for SwapClusters {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let (own, other) = (draw.own(edit), draw.partner(edit)?);
        relocate_cluster(edit, draw, own, other.processor)?;
        relocate_cluster(edit, draw, other, own.processor)
    }
}

/// Two processors exchange all that they run in a stretch of the order.
pub struct CrossExchange;

impl Operator for CrossExchange {
    fn apply(&self, edit: &mut Edit, draw: &mut Draw) -> Option<()> {
        let own = draw.own(edit);
        let (from, to) = (own.processor, draw.destination(edit, own.task)?);
        let length = match draw.toss() {
            true => GROUP_SPAN,
            false => 1 + draw.random.below(GROUP_SPAN),
        };
        for position in edit.cursor..edit.solution.order.len().min(edit.cursor + length) {
            let task = edit.solution.order[position];
            for copy in 0..edit.copies(task).len() {
                let processor = edit.copies(task)[copy].processor;
                if processor == from || processor == to {
                    draw.relocate(
                        edit,
                        Pick {
                            task,
                            copy,
                            processor,
                        },
                        if processor == from { to } else { from },
                    );
                }
            }
        }
        Some(())
    }
}

/// The cluster grows through predecessors, through successors, or through both.
fn relocate_cluster(edit: &mut Edit, draw: &mut Draw, seed: Pick, to: ProcessorId) -> Option<()> {
    let (instance, ends) = (edit.instance, [seed.processor, to]);
    draw.relocate_from(edit, seed.task, ends)?;
    let (upwards, downwards) = draw.one_of(&[(true, false), (false, true), (true, true)]);
    let cohesion = draw.one_of(&COHESIONS);
    let window = edit.cursor..edit.cursor + GROUP_SPAN;
    draw.reached.push(seed.task);
    while let Some(task) = draw.reached.pop() {
        let inputs = instance.predecessors(task).filter(|_| upwards);
        for (relative, _) in inputs.chain(instance.successors(task).filter(|_| downwards)) {
            if window.contains(&edit.position(relative))
                && draw.random.unit() < cohesion
                && draw.relocate_from(edit, relative, ends).is_some()
            {
                draw.reached.push(relative);
            }
        }
    }
    Some(())
}
