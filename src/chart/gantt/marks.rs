//! What lies over a schedule that is being built or checked: violations, grips, and where a bar is bound.

use crate::model::schedule::Run;
use crate::model::text::{counted, listed};
use crate::model::workflow::Workflow;
use crate::study::check::violation::{Violation, ViolationKind};

const MOST_NAMED: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ViolationMark {
    /// As in the list of violations, from 1.
    pub number: usize,
    pub processor: usize,
    pub start: f64,
    pub finish: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    pub(super) in_lanes: Vec<ViolationMark>,
    /// Of the violations that are in no lane.
    pub(super) caption: Option<String>,
    /// Whether bars can be stretched.
    pub has_grips: bool,
    /// The run that is selected, which gets a knob to stretch it by however thin it is.
    pub held: Option<usize>,
    /// An outline: of a bar under the pointer, or of a move that is suggested.
    pub ghost: Option<Run>,
}

impl Marks {
    pub fn of_violations(workflow: &Workflow, violations: &[Violation]) -> Self {
        let lanes = workflow.processor_indices();
        let mark = |(violation, number): (&Violation, usize)| {
            Some(ViolationMark {
                number,
                processor: *lanes.get(violation.processor.as_deref()?)?,
                start: violation.start?,
                finish: violation.finish?,
            })
        };
        let in_lanes: Vec<ViolationMark> = violations.iter().zip(1..).filter_map(mark).collect();
        let missing = violations
            .iter()
            .filter(|violation| violation.kind == ViolationKind::MissingTask);
        let tasks = workflow.task_indices();
        let missing: Vec<String> = missing
            .filter_map(|violation| tasks.get(violation.tasks.first()?.as_str()))
            .map(|&task| workflow.tasks[task].name().into())
            .collect();
        let strays = violations.len() - in_lanes.len() - missing.len();
        let captions = [
            (!missing.is_empty()).then(|| {
                format!(
                    "not scheduled: {}",
                    listed(missing.into_iter(), ", ", MOST_NAMED)
                )
            }),
            (strays > 0).then(|| format!("{} not drawn", counted(strays, "slot"))),
        ];
        let caption = Vec::from_iter(captions.into_iter().flatten()).join("; ");
        Self {
            in_lanes,
            caption: (!caption.is_empty()).then(|| format!("✕ {caption}")),
            ..Self::default()
        }
    }
}
