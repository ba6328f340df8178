//! Turning a project into an exercise, and saying what it asks.

use crate::format::view::{Tab, View};
use crate::model::given::{Exercise, GivenSchedule};
use crate::model::options::{Limit, Options, Target};
use crate::model::project::Project;
use crate::model::recovery::Recovery;
use crate::model::text::exact;
use crate::model::typed::one_less;
use crate::model::units::Dimension;
use std::sync::Arc;

/// What a teacher chooses. The reliability target and the recovery are the project's.
#[derive(Clone, Default, PartialEq)]
pub struct Brief {
    pub deadline: Option<f64>,
    pub energy_budget: Option<f64>,
    pub instructions: String,
}

impl Brief {
    pub fn request(&self, project: &Project) -> Options {
        Options {
            target: project.options.target,
            recovery: project.options.recovery,
            limit: Limit::of(self.energy_budget, self.deadline),
            ..Options::default()
        }
    }

    /// With no `start`, the students get empty lanes.
    pub fn set_on(&self, project: &Project, start: Option<GivenSchedule>) -> (Project, View) {
        let exercise = Project {
            options: self.request(project),
            schedule: start.map(Arc::new),
            exercise: Some(Exercise {
                instructions: self.instructions.trim().into(),
            }),
            ..project.clone()
        };
        let view = View {
            tab: Tab::Own,
            ..View::default()
        };
        (exercise, view)
    }
}

/// `Finish by 80 on an energy of at most 145, with a reliability of at least 0.95.`
pub fn goal_in_words(project: &Project) -> String {
    let (workflow, options) = (&project.workflow, &project.options);
    let is_plain = !workflow.has_timing()
        && options
            .deadline()
            .zip(workflow.period)
            .is_none_or(|(deadline, period)| deadline <= period);
    let time = match options.within_period(workflow.period).deadline() {
        _ if !is_plain => "Meet every deadline".into(),
        Some(deadline) => format!(
            "Finish by {}",
            workflow.units.exact(Dimension::Time, deadline)
        ),
        None => "Schedule every task".into(),
    };
    let energy = options.energy_budget().map(|budget| {
        format!(
            " on an energy of at most {}",
            workflow.units.exact(Dimension::Energy, budget)
        )
    });
    let risk = match options.target.unwrap_or_default() {
        Target::Reliability(reliability) => {
            format!("a reliability of at least {}", exact(reliability))
        }
        Target::FailureProbability(chance) => {
            format!("a reliability of at least {}", one_less(chance))
        }
        Target::FailuresPerHour(rate) => format!("at most {} failures an hour", exact(rate)),
        Target::Eta(eta) => format!(
            "at least {} times the best reliability of single copies",
            exact(eta)
        ),
    };
    let backups = if options.recovery() == Recovery::Standby {
        " Backups are allowed, and count by the chance that they run."
    } else {
        ""
    };
    format!(
        "{time}{}, with {risk}.{backups}",
        energy.unwrap_or_default()
    )
}
