//! Running one graph of a sweep, and summing up. Runs come back from an executor as JSON text.

use super::flags::{self, Flags};
use super::graphs::Graph;
use super::running::{released_until, with_note};
use super::scheduler::Algorithm;
use super::values::{self, Rows, text};
use crate::format::settings::warn_of_target;
use crate::model::error::bad_input;
use crate::model::generate::recipe::Factor;
use crate::model::problem::Problem;
use crate::study::check::optima::Bounds;
use crate::study::sweep::Runs;
use crate::study::sweep::means::Means;
use crate::study::sweep::pairs::Pairs;
use pyo3::prelude::*;

/// Refuses what would fail on every graph.
#[pyfunction]
pub fn check_sweep(flags: &str, algorithms: Vec<Algorithm>, bounds: &str) -> PyResult<()> {
    Flags::parse(flags)?;
    Bounds::parse(bounds)?;
    Ok(Algorithm::check_all(&algorithms)?)
}

/// Its runs, for a [`Summary`], and the notes on them.
#[pyfunction]
pub fn run_graph(
    py: Python,
    number: u64,
    graph: Graph,
    flags: &str,
    algorithms: Vec<Algorithm>,
    bounds: &str,
    poll: Option<Py<PyAny>>,
) -> PyResult<(String, Vec<String>)> {
    released_until(py, poll, || {
        let ((mut instance, project), bounds) = (graph.open(number)?, Bounds::parse(bounds)?);
        let (project, options, mut notes) =
            match project.and_then(|project| flags::apply(flags, &project)) {
                Ok(applied) => applied,
                Err(error) => {
                    return Ok((
                        text(&Runs::unreadable(instance, &error, algorithms.len())),
                        Vec::new(),
                    ));
                }
            };
        let (workflow, request) = (
            &project.workflow,
            options.request_to_compare(&project.options),
        );
        // A platform may have replaced the processors that were generated.
        instance.levels[Factor::Processors as usize]
            .take_if(|count| *count != workflow.processors.len() as f64);
        if number == 1
            && let Ok(problem) = Problem::new(workflow)
        {
            warn_of_target(&problem, &request, &mut notes);
        }
        let run =
            |problem: &Problem, place: usize| algorithms[place].run(workflow, problem, &request);
        let name = instance.name();
        let runs = with_note(format!("in the sweep's {name}"), || {
            Runs::by(instance, workflow, &request, bounds, algorithms.len(), &run)
        });
        Ok((text(&runs), values::lines(&notes)))
    })
}

#[pyclass(module = "dagwatt._native")]
pub struct Summary {
    names: Vec<String>,
    means: Means,
    pairs: Pairs,
}

#[pymethods]
impl Summary {
    #[new]
    fn new(names: Vec<String>) -> Self {
        Self {
            pairs: Pairs::new(names.len()),
            means: Means::default(),
            names,
        }
    }

    /// Counts one graph's runs, and gives their rows.
    fn add<'py>(&mut self, py: Python<'py>, runs: &str) -> PyResult<Rows<'py>> {
        let runs = serde_json::from_str(runs).ok();
        let runs = runs.filter(|runs: &Runs| runs.scores.len() == self.names.len());
        let runs = runs.ok_or_else(|| {
            bad_input!("a worker has another version of dagwatt; install the same on all")
        })?;
        self.means.add(&runs);
        self.pairs.add(&runs);
        values::rows(py, &runs.table(&self.names))
    }

    fn means<'py>(&self, py: Python<'py>) -> PyResult<Rows<'py>> {
        values::rows(py, &self.means.table(&self.names))
    }

    fn pairs<'py>(&self, py: Python<'py>) -> PyResult<Rows<'py>> {
        values::rows(py, &self.pairs.table(&self.names))
    }
}
