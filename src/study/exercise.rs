//! Turning a project into an exercise, saying what it asks, and handing an answer in.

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
        (exercise, at_the_lanes())
    }
}

fn at_the_lanes() -> View {
    View {
        tab: Tab::Own,
        ..View::default()
    }
}

/// The project's own schedule, however little of it there is, under a student's name.
pub fn signed(project: &Project, name: &str) -> GivenSchedule {
    let empty = || GivenSchedule::of(String::new(), &project.workflow, &Default::default());
    GivenSchedule {
        name: name.trim().into(),
        ..project.schedule.as_deref().cloned().unwrap_or_else(empty)
    }
}

/// What a student hands in. Neither its view nor its choice of algorithm tells whether the answers were shown.
pub fn answer_of(project: &Project, name: &str) -> (Project, View) {
    let answer = Project {
        options: project.options.request(),
        schedule: Some(Arc::new(signed(project, name))),
        ..project.clone()
    };
    (answer, at_the_lanes())
}

/// `Finish by 80 ms, using an energy of at most 145 mJ, with a reliability of at least 0.95.`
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
            ", using an energy of at most {}",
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
