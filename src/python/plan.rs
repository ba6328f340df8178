//! The library's plan, for a scheduler in Python.

use super::request::PyRequest;
use crate::library::plan::Plan;
use pyo3::prelude::*;

self_cell::self_cell!(
    struct OwnedPlan {
        owner: PyRequest,
        #[covariant]
        dependent: Plan,
    }
);

/// The copies placed so far. Each processor runs its copies in the order in which they are placed, as early as it can.
#[pyclass(name = "Plan", module = "dagwatt")]
pub struct PyPlan(OwnedPlan);

impl PyPlan {
    pub fn new(request: PyRequest) -> Self {
        Self(OwnedPlan::new(request, |request| Plan::new(request.all())))
    }

    pub fn plan(&self) -> &Plan<'_> {
        self.0.borrow_dependent()
    }

    fn indices(&self, task: isize, processor: isize) -> PyResult<(usize, usize)> {
        let request = self.0.borrow_owner();
        Ok((request.task(task)?, request.processor(processor)?))
    }
}

#[pymethods]
impl PyPlan {
    /// When a copy would finish if it were placed now.
    #[pyo3(signature = (task, processor, frequency = 1.0))]
    fn finish_time(&self, task: isize, processor: isize, frequency: f64) -> PyResult<f64> {
        let (task, processor) = self.indices(task, processor)?;
        Ok(self.plan().finish_time(task, processor, frequency)?)
    }

    /// Puts a copy after the last on a processor, and returns its finish. A second copy of a task is a replica.
    #[pyo3(signature = (task, processor, frequency = 1.0))]
    fn place(&mut self, task: isize, processor: isize, frequency: f64) -> PyResult<f64> {
        let (task, processor) = self.indices(task, processor)?;
        Ok(self
            .0
            .with_dependent_mut(|_, plan| plan.place(task, processor, frequency))?)
    }

    /// Like place, but the copy runs only if all the task's earlier copies fail. It needs standby.
    #[pyo3(signature = (task, processor, frequency = 1.0))]
    fn place_backup(&mut self, task: isize, processor: isize, frequency: f64) -> PyResult<f64> {
        let (task, processor) = self.indices(task, processor)?;
        Ok(self
            .0
            .with_dependent_mut(|_, plan| plan.place_backup(task, processor, frequency))?)
    }
}
