//! Getting a project, and drawing it or linking to it.

use super::running::released;
use super::{flags, values};
use crate::format::notes::Notes;
use crate::format::view::{Tab, View};
use crate::format::{json, link};
use crate::library::svg::Width;
use crate::library::{check, import::ReadOptions};
use crate::model::processor::{PARAMETERS, Processor};
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::report::Slot;
use crate::study::check::verdict::request_for;
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(name = "Project", module = "dagwatt._native", frozen, eq)]
#[derive(PartialEq)]
pub struct NativeProject(pub Project);

fn width(is_wide: bool) -> Width {
    if is_wide { Width::Page } else { Width::Column }
}

#[pymethods]
impl NativeProject {
    /// It is pickled as a link's fragment, which every later release can open.
    #[new]
    fn new(py: Python, fragment: &str) -> PyResult<Self> {
        released(py, || Ok(Self(link::decode(fragment)?.0)))
    }

    fn __getnewargs__(&self, py: Python) -> (String,) {
        (py.detach(|| link::encode(&self.0, &View::default())),)
    }

    /// Its name, and how many tasks, edges and processors it has.
    fn outline(&self) -> (&str, usize, usize, usize) {
        let workflow = &self.0.workflow;
        (
            &self.0.name,
            workflow.tasks.len(),
            workflow.edges.len(),
            workflow.processors.len(),
        )
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    /// On the platform and the period of the flags, with the notes on that.
    fn changed(&self, py: Python, flags: &str) -> PyResult<(Self, Vec<String>)> {
        let (project, _, notes) = released(py, || flags::apply(flags, &self.0))?;
        Ok((Self(project), values::lines(&notes)))
    }

    fn graph(&self, py: Python, is_wide: bool) -> PyResult<String> {
        released(py, || width(is_wide).graph(&self.0))
    }

    /// Of a result's slots, in whose order a task's first copy comes first.
    fn gantt(
        &self,
        py: Python,
        flags: &str,
        is_standby: bool,
        slots: &str,
        is_wide: bool,
    ) -> PyResult<String> {
        released(py, || {
            let (project, options, _) = flags::apply(flags, &self.0)?;
            let slots: Vec<Slot> = json::parse_as(slots)?;
            width(is_wide).gantt_of_slots(
                &project,
                &options,
                is_standby.then_some(Recovery::Standby),
                &slots,
            )
        })
    }

    fn given_gantt(
        &self,
        py: Python,
        flags: &str,
        schedule: &[u8],
        is_wide: bool,
    ) -> PyResult<String> {
        released(py, || {
            let (project, options, _) = flags::apply(flags, &self.0)?;
            width(is_wide).given_gantt(&project, &options, &check::read(schedule)?)
        })
    }

    /// With any warning about it. The page cannot work out a `schedule` again, so that travels in the link.
    fn link(
        &self,
        py: Python,
        flags: &str,
        schedule: Option<&[u8]>,
        base: &str,
    ) -> PyResult<(String, Option<String>)> {
        released(py, || {
            let (mut project, options, _) = flags::apply(flags, &self.0)?;
            let mut view = View::default();
            project.options = match schedule.map(check::read).transpose()? {
                None => options.over(&project.options),
                Some(written) => {
                    project.schedule = Some(Arc::new(written.matched_to(&project.workflow).0));
                    view.tab = Tab::Own;
                    request_for(&written, &project.request_to_check(&options))
                }
            };
            project
                .options
                .check_target_suits(project.workflow.runs_per_hour())?;
            let address = format!("{}#{}", link::page_of(base)?, link::encode(&project, &view));
            let doubt = link::doubt_about(&address);
            Ok((address, doubt))
        })
    }
}

#[pyfunction]
pub fn read(
    py: Python,
    files: Vec<(String, Vec<u8>)>,
    options: &str,
) -> PyResult<(NativeProject, Vec<String>)> {
    released(py, || {
        let options: ReadOptions = json::read(&json::parse(options)?, "", &mut Notes::default())?;
        let files = Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes)));
        let import = Project::read_with(&files, &options)?;
        Ok((NativeProject(import.project), import.notes))
    })
}

#[pyfunction]
pub fn generate(
    py: Python,
    shape: &str,
    factors: Vec<(String, f64)>,
    seed: u64,
) -> PyResult<NativeProject> {
    let factors = Vec::from_iter(factors.iter().map(|(id, value)| (&**id, *value)));
    released(py, || {
        Project::generate_with(shape, &factors, seed).map(NativeProject)
    })
}

/// The fields of a processor from the middle of the paper's ranges.
#[pyfunction]
pub fn typical_processor() -> Vec<(&'static str, f64)> {
    let typical = Processor::typical(String::new());
    PARAMETERS
        .iter()
        .map(|parameter| (parameter.key, (parameter.get)(&typical)))
        .collect()
}
