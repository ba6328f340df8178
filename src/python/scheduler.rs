//! A Python function as a [`Scheduler`].

use super::plan::PyPlan;
use super::request::PyRequest;
use super::running::call_python;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run_named;
use crate::library::plan::Plan;
use crate::library::request::{OwnedRequest, Request};
use crate::library::scheduler::{self, Scheduler};
use crate::model::error::Result;
use crate::model::options::{FrequencyStep, Options};
use crate::model::problem::Problem;
use crate::model::workflow::Workflow;
use crate::study::sweep::check_distinct;
use pyo3::prelude::*;
use std::sync::Arc;

#[derive(FromPyObject)]
pub enum Algorithm {
    BuiltIn(String),
    Own(Own),
}

/// From a `dagwatt.Scheduler`.
#[derive(FromPyObject)]
pub struct Own {
    function: Py<PyAny>,
    name: String,
    #[pyo3(from_py_with = step)]
    frequency: Option<FrequencyStep>,
}

fn step(id: &Bound<PyAny>) -> PyResult<Option<FrequencyStep>> {
    let id: Option<String> = id.extract()?;
    Ok(id.as_deref().map(FrequencyStep::parse).transpose()?)
}

impl Algorithm {
    pub fn check_all(all: &[Self]) -> Result<()> {
        check_distinct(&Vec::from_iter(all.iter().map(|own| own.name().into())))?;
        all.iter().try_for_each(|algorithm| match algorithm {
            Self::BuiltIn(name) => registry::parse(name).map(drop),
            Self::Own(own) => scheduler::check_name(&own.name),
        })
    }

    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(name) | Self::Own(Own { name, .. }) => name,
        }
    }

    pub fn run(
        &self,
        workflow: &Workflow,
        problem: &Problem,
        request: &Options,
    ) -> Result<Outcome> {
        match self {
            Self::BuiltIn(name) => run_named(problem, request, name),
            Self::Own(own) => scheduler::run(workflow, problem, request, own),
        }
    }
}

impl Scheduler for Own {
    fn name(&self) -> &str {
        &self.name
    }

    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<()> {
        let request = Arc::new(OwnedRequest::of(request));
        call_python(|py| {
            let own = Bound::new(py, PyPlan::new(PyRequest(request.clone())))?;
            self.function.call1(py, (PyRequest(request), &own))?;
            plan.follow(own.try_borrow()?.plan());
            Ok(())
        });
        Ok(())
    }

    fn frequency_step(&self) -> Option<FrequencyStep> {
        self.frequency
    }
}
