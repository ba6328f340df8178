//! The graphs of a sweep. The package hands each to an executor, so recipes and instances travel as JSON text.

use super::project::NativeProject;
use super::values::text;
use crate::format::json;
use crate::model::error::{Error, Result};
use crate::model::generate::grid::{self, DEFAULT_INSTANCES, Grid};
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::project::Project;
use crate::study::sweep::{Instance, files};
use pyo3::prelude::*;

type Factors = Vec<(String, Vec<f64>)>;

fn grid_of(factors: Factors, instances: usize, seed: u64) -> Result<Grid> {
    let factors = factors
        .into_iter()
        .map(|(id, values)| Ok((Factor::parse(&id)?, values)));
    Ok(Grid {
        factors: factors.collect::<Result<_>>()?,
        instances,
        seed,
    })
}

#[pyclass(module = "dagwatt._native")]
pub struct Recipes(grid::Recipes);

#[pymethods]
impl Recipes {
    #[new]
    fn new(
        shapes: Vec<String>,
        factors: Factors,
        instances: Option<usize>,
        seed: u64,
    ) -> PyResult<Self> {
        let shapes = shapes
            .iter()
            .map(|id| Shape::parse(id))
            .collect::<Result<Vec<_>>>()?;
        let grid = grid_of(factors, instances.unwrap_or(DEFAULT_INSTANCES), seed)?;
        Ok(Self(grid.recipes(&shapes)?))
    }

    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__(&mut self) -> Option<String> {
        self.0.next().as_ref().map(text)
    }
}

#[pyclass(module = "dagwatt._native", frozen)]
pub struct FileGrid(files::FileGrid);

#[pymethods]
impl FileGrid {
    #[new]
    fn new(factors: Factors, instances: Option<usize>, seed: u64) -> PyResult<Self> {
        Ok(Self(files::FileGrid::new(grid_of(
            factors,
            instances.unwrap_or(1),
            seed,
        )?)?))
    }

    fn graphs_per_file(&self) -> u64 {
        self.0.graphs_per_file()
    }

    /// With the number of processors, the heterogeneity and the seed to read its file with.
    fn instance(
        &self,
        number: u64,
        name: String,
    ) -> (String, Option<usize>, Option<f64>, Option<u64>) {
        let instance = self.0.instance(number, name);
        let processors = instance.levels[Factor::Processors as usize].map(|count| count as usize);
        (
            text(&instance),
            processors,
            instance.levels[Factor::Heterogeneity as usize],
            instance.seed,
        )
    }

    fn confirmed(
        &self,
        instance: &str,
        project: &NativeProject,
        notes: Vec<String>,
    ) -> PyResult<String> {
        let mut instance: Instance = json::parse_as(instance)?;
        instance.confirm(self.0.grid(), &notes, project.0.workflow.processors.len())?;
        Ok(text(&instance))
    }
}

#[derive(FromPyObject)]
pub enum Graph {
    Recipe(String),
    Project(Py<NativeProject>),
    /// An instance of a [`FileGrid`].
    Read(String, Py<NativeProject>),
    /// The same, with why its file could not be read.
    Unreadable(String, String),
}

impl Graph {
    pub fn open(self, number: u64) -> Result<(Instance, Result<Project>)> {
        Ok(match self {
            Self::Recipe(text) => {
                let recipe: Recipe = json::parse_as(&text)?;
                (
                    Instance::generated(number, &recipe),
                    Project::from_recipe(recipe),
                )
            }
            Self::Project(project) => {
                let project = project.get().0.clone();
                let named = || Instance {
                    number,
                    graph: project.name.clone(),
                    ..Instance::default()
                };
                let instance = project
                    .recipe
                    .map_or_else(named, |recipe| Instance::generated(number, &recipe));
                (instance, Ok(project))
            }
            Self::Read(instance, project) => {
                (json::parse_as(&instance)?, Ok(project.get().0.clone()))
            }
            Self::Unreadable(instance, message) => {
                (json::parse_as(&instance)?, Err(Error::Input(message)))
            }
        })
    }
}
