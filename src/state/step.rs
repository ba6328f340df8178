//! One step of undo, and the memory that the steps may take.

use super::import::Import;
use super::notes::ChangeNotes;
use crate::model::cluster::Level;
use crate::model::edit::Document;
use crate::model::given::GivenSlot;
use crate::model::graph::Edge;
use crate::model::processor::Processor;
use crate::model::project::Point;
use crate::model::task::Task;
use crate::model::workflow::Workflow;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

pub const HISTORY_BYTES: usize = 160_000_000;
/// For a step's options, name and bookkeeping.
const LEAST_BYTES: usize = 4000;
/// What the allocator takes for a short name.
const NAME_BYTES: usize = 32;

/// What undo goes back to. A reading of files is undone with the document that it gave.
#[derive(Clone)]
pub struct Step {
    pub document: Document,
    pub(super) import: Option<Rc<Import>>,
    pub(super) notes: Option<Rc<ChangeNotes>>,
    /// What it holds that the version beside it does not share.
    bytes: usize,
}

pub type History = Vec<Rc<Step>>;

fn bytes_beyond(workflow: &Workflow, neighbour: &Workflow) -> usize {
    let mut shared = BTreeSet::new();
    shared.extend(
        neighbour
            .tasks
            .iter()
            .flat_map(Task::lists)
            .map(|row| row.as_ptr()),
    );
    let own_rows = workflow
        .tasks
        .iter()
        .flat_map(Task::lists)
        .filter(|row| !shared.contains(&row.as_ptr()));
    let levels: usize = workflow
        .clusters
        .iter()
        .map(|cluster| cluster.levels.len())
        .sum();
    own_rows.map(|row| size_of_val(&**row)).sum::<usize>()
        + workflow.tasks.len() * (size_of::<Task>() + NAME_BYTES)
        + workflow
            .tasks
            .iter()
            .map(|task| size_of_val(&task.kept[..]))
            .sum::<usize>()
        + workflow.processors.len() * (size_of::<Processor>() + NAME_BYTES)
        + workflow.edges.len() * size_of::<Edge>()
        + levels * size_of::<Level>()
}

impl Step {
    /// `neighbour` is the version that takes the document's place.
    pub(super) fn new(
        document: Document,
        import: Option<Rc<Import>>,
        notes: Option<Rc<ChangeNotes>>,
        neighbour: &Document,
    ) -> Rc<Self> {
        let (workflow, other) = (&document.project.workflow, &neighbour.project.workflow);
        let mut bytes = LEAST_BYTES;
        if !Arc::ptr_eq(workflow, other) {
            bytes += bytes_beyond(workflow, other);
        }
        if !Arc::ptr_eq(document.positions(), neighbour.positions()) {
            bytes += document.positions().len() * size_of::<Point>();
        }
        let schedule = document.project.schedule.as_ref();
        if schedule.map(Arc::as_ptr) != neighbour.project.schedule.as_ref().map(Arc::as_ptr) {
            bytes += schedule.map_or(0, |schedule| schedule.slots.len())
                * (size_of::<GivenSlot>() + 2 * NAME_BYTES);
        }
        Rc::new(Self {
            document,
            import,
            notes,
            bytes,
        })
    }
}

/// Drops the oldest steps until the rest fit. The newest always stays.
pub(super) fn trim(history: &mut History) {
    let mut held = 0;
    let too_old = history.iter().rposition(|step| {
        held += step.bytes;
        held > HISTORY_BYTES
    });
    if let Some(last_dropped) = too_old {
        history.drain(..(last_dropped + 1).min(history.len() - 1));
    }
}
