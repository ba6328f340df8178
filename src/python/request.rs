//! The library's request, for a scheduler in Python. Python may keep it after the call, so it holds a copy of the problem.

use crate::library::request::{OwnedRequest, Request};
use crate::model::error::bad_input;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use std::sync::Arc;

/// What one copy of a task takes.
#[pyclass(name = "Cost", module = "dagwatt", frozen, get_all)]
pub struct PyCost {
    /// How long it runs.
    duration: f64,
    /// The energy that it uses.
    energy: f64,
    /// Its expected number of faults, which is -ln of its reliability.
    hazard: f64,
}

#[pymethods]
impl PyCost {
    fn __repr__(&self) -> String {
        format!(
            "Cost(duration={:?}, energy={:?}, hazard={:?})",
            self.duration, self.energy, self.hazard
        )
    }
}

/// A project and what is asked of its schedule. Tasks and processors are numbered from 0, in the project's order.
#[pyclass(name = "Request", module = "dagwatt", frozen)]
pub struct PyRequest(pub(super) Arc<OwnedRequest>);

fn index(kind: &str, number: isize, count: usize) -> PyResult<usize> {
    let index = usize::try_from(number).ok().filter(|&index| index < count);
    let message = || {
        format!(
            "there is no {kind} {number}; they are numbered from 0 to {}",
            count - 1
        )
    };
    index.ok_or_else(|| PyIndexError::new_err(message()))
}

impl PyRequest {
    pub fn all(&self) -> Request<'_> {
        self.0.request()
    }

    pub fn task(&self, number: isize) -> PyResult<usize> {
        index("task", number, self.task_count())
    }

    pub fn processor(&self, number: isize) -> PyResult<usize> {
        index("processor", number, self.processor_count())
    }
}

#[pymethods]
impl PyRequest {
    /// How many tasks there are. With several rates, each job of a hyperperiod is one.
    fn task_count(&self) -> usize {
        self.all().task_count()
    }

    /// How many processors there are.
    fn processor_count(&self) -> usize {
        self.all().processor_count()
    }

    /// The id by which the project and the result know a task.
    fn task_id(&self, task: isize) -> PyResult<Option<&str>> {
        Ok(self.all().task_id(self.task(task)?))
    }

    /// The id by which the project and the result know a processor.
    fn processor_id(&self, processor: isize) -> PyResult<Option<&str>> {
        Ok(self.all().processor_id(self.processor(processor)?))
    }

    /// Every task by falling upward rank, as in HEFT. Each comes after its predecessors.
    fn tasks_by_rank(&self) -> Vec<usize> {
        self.all().tasks_by_rank().to_vec()
    }

    /// The tasks that it waits for, each with the mean time of its data between processors.
    fn predecessors(&self, task: isize) -> PyResult<Vec<(usize, f64)>> {
        Ok(self.all().predecessors(self.task(task)?).collect())
    }

    /// The tasks that wait for it, each with the mean time of its data between processors.
    fn successors(&self, task: isize) -> PyResult<Vec<(usize, f64)>> {
        Ok(self.all().successors(self.task(task)?).collect())
    }

    /// The processors that can run a task.
    fn hosts(&self, task: isize) -> PyResult<Vec<usize>> {
        Ok(self.all().hosts(self.task(task)?).collect())
    }

    /// What one copy takes at a frequency, where 1 is full speed. It is an error if it cannot run so.
    #[pyo3(signature = (task, processor, frequency = 1.0))]
    fn cost(&self, task: isize, processor: isize, frequency: f64) -> PyResult<PyCost> {
        let cost = self
            .all()
            .cost(self.task(task)?, self.processor(processor)?, frequency);
        let cost = cost.ok_or_else(|| {
            bad_input!("processor {processor} cannot run task {task} at a frequency of {frequency}; hosts and levels list what can")
        })?;
        Ok(PyCost {
            duration: cost.duration,
            energy: cost.energy,
            hazard: cost.hazard,
        })
    }

    /// The time and energy of an edge, given as two tasks, between two processors. It is None if there is no way.
    fn transfer(&self, tasks: [isize; 2], processors: [isize; 2]) -> PyResult<Option<(f64, f64)>> {
        let tasks = [self.task(tasks[0])?, self.task(tasks[1])?];
        let processors = [
            self.processor(processors[0])?,
            self.processor(processors[1])?,
        ];
        Ok(self.all().transfer(tasks, processors))
    }

    /// The frequency at which a processor does its work on the least energy.
    fn efficient_frequency(&self, processor: isize) -> PyResult<Option<f64>> {
        Ok(self.all().efficient_frequency(self.processor(processor)?))
    }

    /// The frequencies of a core of a cluster, rising to 1. It is empty where they are continuous.
    fn levels(&self, processor: isize) -> PyResult<Vec<f64>> {
        Ok(self.all().levels(self.processor(processor)?).collect())
    }

    /// Which of the jobs of its id a task is, from 0.
    fn job_number(&self, task: isize) -> PyResult<Option<usize>> {
        Ok(self.all().job_number(self.task(task)?))
    }

    /// The earliest that a task may start.
    fn release(&self, task: isize) -> PyResult<Option<f64>> {
        Ok(self.all().release(self.task(task)?))
    }

    /// When a task must have finished, which may be infinite.
    fn due(&self, task: isize) -> PyResult<Option<f64>> {
        Ok(self.all().due(self.task(task)?))
    }

    /// -ln of the reliability target. The tasks' hazards may add up to this much.
    fn allowed_hazard(&self) -> f64 {
        self.all().allowed_hazard()
    }

    /// The longest makespan that is allowed, by a deadline or a period.
    fn deadline(&self) -> Option<f64> {
        self.all().options.deadline()
    }

    /// The most energy that is allowed.
    fn energy_budget(&self) -> Option<f64> {
        self.all().options.energy_budget()
    }

    /// "replicas", or "standby" if the plan takes backups.
    fn recovery(&self) -> &'static str {
        self.all().recovery().id()
    }

    /// Whether a task may have more than one copy.
    fn allows_replicas(&self) -> bool {
        self.all().allows_replicas()
    }

    /// The most copies that one task may have.
    fn most_copies(&self) -> usize {
        self.all().most_copies()
    }
}
