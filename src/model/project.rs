//! Everything that a user saves or shares.

use super::error::Result;
use super::generate::recipe::Recipe;
use super::given::{Exercise, GivenSchedule};
use super::options::Options;
use super::recovery::Recovery;
use super::units::Prefix;
use super::workflow::Workflow;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    const FARTHEST: f64 = 1e9;

    pub fn is_on_canvas(self) -> bool {
        self.x.abs() <= Self::FARTHEST && self.y.abs() <= Self::FARTHEST
    }

    /// The nearest point of the canvas with whole coordinates.
    pub fn on_grid(self) -> Self {
        let snap = |value: f64| value.round().clamp(-Self::FARTHEST, Self::FARTHEST);
        Self {
            x: snap(self.x),
            y: snap(self.y),
        }
    }
}

/// An energy budget that waits for a platform with its unit of power.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptBudget {
    pub energy: f64,
    pub power: Option<Prefix>,
}

/// A task graph with its processors, and the options last chosen for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Project {
    pub(crate) name: String,
    pub(crate) workflow: Arc<Workflow>,
    /// The centre of each task's node. `None` leaves them to the automatic layout.
    pub(crate) positions: Option<Arc<Vec<Point>>>,
    pub(crate) options: Options,
    pub(crate) kept_budgets: Vec<KeptBudget>,
    /// Set while the workflow is exactly what this recipe generates, which keeps links short.
    pub(crate) recipe: Option<Recipe>,
    /// The user's own, which an edit to the workflow may have outdated.
    pub(crate) schedule: Option<Arc<GivenSchedule>>,
    pub(crate) exercise: Option<Exercise>,
}

impl Project {
    /// What to judge a schedule by: these options over its own. An exercise leaves no choice of recovery to the schedule's file.
    pub(crate) fn request_to_check(&self, options: &Options) -> Options {
        let request = options.request_over(&self.options);
        Options {
            recovery: request
                .recovery
                .or(self.exercise.as_ref().map(|_| Recovery::Replicas)),
            ..request
        }
    }

    pub(crate) fn from_recipe(recipe: Recipe) -> Result<Self> {
        Ok(Self {
            recipe: Some(recipe),
            ..Self::new(recipe.name(), recipe.workflow()?)
        })
    }

    pub(crate) fn new(name: impl Into<String>, workflow: Workflow) -> Self {
        Self {
            name: name.into(),
            workflow: Arc::new(workflow),
            ..Self::default()
        }
    }
}
