//! Several algorithms on many graphs, with a row for each run. The command line, the page and Python each
//! share out the graphs in their own way.

pub mod files;
pub mod means;
pub mod pairs;

use super::check::optima::Bounds;
use super::check::runs;
use super::check::score::{Figure, Score};
use super::check::verdict::Validity;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::algorithm::run::run_named;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::error::{Error, Result, refuse};
use crate::model::generate::recipe::{Factor, Levels, Recipe, Shape};
use crate::model::hazard::failure;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::text::quoted;
use crate::model::units::{Dimension, Units};
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// A row is known by its algorithm's name, so no two may be alike.
pub fn check_distinct(names: &[String]) -> Result<()> {
    if names.is_empty() {
        refuse!("choose at least one algorithm");
    }
    match (0..names.len()).find(|&place| names[..place].contains(&names[place])) {
        Some(place) => refuse!("the algorithm {} is named twice", quoted(&names[place])),
        None => Ok(()),
    }
}

/// The same, for names that must all be dagwatt's.
pub fn check_built_in(names: &[String]) -> Result<()> {
    check_distinct(names)?;
    names
        .iter()
        .try_for_each(|name| registry::parse(name).map(drop))
}

/// Which graph of a sweep it is, and how to get it again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// From 1.
    pub number: u64,
    /// A generator's id, or the name of a file or a project.
    pub graph: String,
    pub shape: Option<Shape>,
    pub levels: Levels,
    pub seed: Option<u64>,
}

impl Instance {
    pub fn generated(number: u64, recipe: &Recipe) -> Self {
        Self {
            number,
            graph: recipe.shape.id().into(),
            shape: Some(recipe.shape),
            levels: recipe.levels(),
            seed: Some(recipe.seed),
        }
    }

    /// For messages.
    pub fn name(&self) -> String {
        let seed = self
            .seed
            .map(|seed| format!(", seed {seed}"))
            .unwrap_or_default();
        format!("graph {} ({}{seed})", self.number, self.graph)
    }
}

/// What every algorithm made of one graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Runs {
    pub instance: Instance,
    /// How many tasks and processors it has, if it could be read.
    counts: Option<[usize; 2]>,
    units: Units,
    /// The hazard that the target allows.
    allowed: Option<f64>,
    /// In the order of the algorithms.
    pub scores: Vec<Score>,
}

impl Runs {
    pub fn of(
        instance: Instance,
        workflow: &Workflow,
        request: &Options,
        bounds: Bounds,
        names: &[String],
    ) -> Self {
        let run = |problem: &Problem, place: usize| run_named(problem, request, &names[place]);
        Self::by(instance, workflow, request, bounds, names.len(), &run)
    }

    /// `run` is asked for each of `count` algorithms, by its place. Its error becomes that algorithm's row.
    pub fn by(
        instance: Instance,
        workflow: &Workflow,
        request: &Options,
        bounds: Bounds,
        count: usize,
        run: &dyn Fn(&Problem, usize) -> Result<Outcome>,
    ) -> Self {
        let problem = match Problem::new(workflow) {
            Ok(problem) => problem,
            Err(error) => return Self::unreadable(instance, &error, count),
        };
        let outcomes = Vec::from_iter((0..count).map(|place| run(&problem, place)));
        let allowed = outcomes.iter().flatten().next().map(Outcome::allowed);
        let verdicts = runs::judge(workflow, &problem, request, bounds, outcomes);
        let scores = verdicts.iter().map(|verdict| match verdict {
            Ok(verdict) => Score::of(verdict),
            Err(error) => Score::of_error(Validity::Failed, error),
        });
        Self {
            instance,
            counts: Some([workflow.tasks.len(), workflow.processors.len()]),
            units: workflow.units,
            allowed,
            scores: scores.collect(),
        }
    }

    pub fn unreadable(instance: Instance, error: &Error, count: usize) -> Self {
        Self {
            instance,
            counts: None,
            units: Units::default(),
            allowed: None,
            scores: vec![Score::of_error(Validity::Unreadable, error); count],
        }
    }

    pub fn is_unreadable(&self) -> bool {
        self.counts.is_none()
    }

    /// For each run that gave no valid schedule: which it is, and why.
    pub fn failures(&self, names: &[String]) -> impl Iterator<Item = String> {
        let failed = names
            .iter()
            .zip(&self.scores)
            .filter(|(_, score)| !score.is_valid());
        failed.map(|(name, score)| format!("{name} on {}: {}", self.instance.name(), score.remark))
    }

    /// Every graph's table has the same columns, so that rows can be written as they come.
    pub fn table(&self, names: &[String]) -> Table {
        let Instance {
            number,
            graph,
            levels,
            seed,
            ..
        } = &self.instance;
        let mut levels = *levels;
        let count = |which: usize| self.counts.map(|counts| counts[which]);
        if let Some(processors) = count(1) {
            levels[Factor::Processors as usize] = Some(processors as f64);
        }
        let row = |(name, score): (&String, &Score)| {
            let mut row = vec![
                ("instance", Cell::Whole(*number)),
                ("graph", graph.as_str().into()),
            ];
            row.extend(cells_of_levels(levels));
            row.extend([
                ("seed", seed.map_or(Cell::Empty, Cell::Whole)),
                ("tasks", count(0).map_or(Cell::Empty, Cell::from)),
                ("algorithm", name.as_str().into()),
                ("verdict", score.validity.word().into()),
                ("meets_request", Cell::Flag(score.meets_request)),
            ]);
            row.extend(Figure::ALL.map(|figure| score.named_cell(figure)));
            row.extend([
                ("reliability", score.reliability()),
                ("failure_probability", score.hazard.map(failure).into()),
                (
                    "target",
                    self.allowed.map_or(Cell::Empty, Cell::Reliability),
                ),
                ("remark", score.remark.as_str().into()),
            ]);
            row.extend(cells_of_units(self.units));
            row
        };
        Table::of_named_cells(
            names.iter().zip(&self.scores).map(row).collect(),
            Units::default(),
        )
    }
}

fn cells_of_levels(levels: Levels) -> [(&'static str, Cell); Factor::ALL.len()] {
    Factor::ALL.map(|factor| match levels[factor as usize] {
        Some(value) if factor.is_whole() => (factor.id(), Cell::Whole(value as u64)),
        value => (factor.id(), value.into()),
    })
}

/// Files may differ in their units, so each row names its own.
fn cells_of_units(units: Units) -> [(&'static str, Cell); 2] {
    [
        ("time_unit", Dimension::Time),
        ("energy_unit", Dimension::Energy),
    ]
    .map(|(column, dimension)| (column, units.id(dimension).map_or(Cell::Empty, Cell::Text)))
}
