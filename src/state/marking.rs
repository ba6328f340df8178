//! The answers that a teacher has opened for marking. They are no part of the project, its undo or its link.

use crate::format::written::Submission;
use crate::model::error::Result;
use crate::model::given::GivenSchedule;
use crate::model::limits;
use crate::model::workflow::Workflow;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Marking {
    pub submissions: Arc<Vec<Submission>>,
    /// The one that is shown.
    pub picked: usize,
    /// Its schedule, unless it cannot be read.
    pub schedule: Option<Arc<GivenSchedule>>,
}

impl Marking {
    /// What is opened a second time is not counted twice. The first of the new ones is shown.
    pub(super) fn add(&mut self, mut more: Vec<Submission>, workflow: &Workflow) -> Result<()> {
        limits::ANSWERS.check(more.len())?;
        more.retain(|submission| !self.submissions.contains(submission));
        let first = self.submissions.len();
        limits::ANSWERS.check(first + more.len())?;
        self.submissions = Arc::new([self.submissions.to_vec(), more].concat());
        self.pick(first, workflow);
        Ok(())
    }

    pub(super) fn pick(&mut self, index: usize, workflow: &Workflow) {
        if let Some(submission) = self.submissions.get(index) {
            let written = submission.written.as_ref().ok();
            self.schedule = written.map(|written| Arc::new(written.matched_to(workflow).0));
            self.picked = index;
        }
    }
}
