//! Keeps the judgement of the user's own schedule in step with the document.

use super::schedule::{Solution, Solved, Status};
use crate::format::view::Tab;
use crate::model::numeric::greatest;
use crate::model::options::{Limit, Options};
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use crate::model::workflow::Workflow;
use crate::study::arrange::board::Board;
use crate::study::check::inspection::Inspection;
use crate::study::check::standing::outcome_of;
use crate::study::compare::Summary;
use crate::ui::same::Same;
use crate::ui::store::Store;
use std::borrow::Cow;
use std::sync::Arc;
use yew::prelude::*;

/// A workflow, checked once for all the moves on it.
pub struct CheckedWorkflow {
    pub workflow: Same<Workflow>,
    pub problem: Problem,
    /// For the axis of a schedule that is not yet whole.
    pub likely_makespan: f64,
}

impl CheckedWorkflow {
    fn of((workflow, terms): &(Same<Workflow>, Options)) -> Option<Same<Self>> {
        let mut problem = Problem::new(workflow).ok()?;
        if let Cow::Owned(under) = problem.under(terms) {
            problem = under;
        }
        let paths = problem.graph().longest_tails(
            |task| problem.mean_time(task),
            |link| problem.network().mean_time(link.transfer),
        );
        let work: f64 = (0..problem.task_count())
            .map(|task| problem.mean_time(task))
            .sum();
        Some(Same(Arc::new(Self {
            workflow: workflow.clone(),
            likely_makespan: greatest(paths).max(work / problem.processor_count() as f64),
            problem,
        })))
    }

    pub fn board(&self) -> Board<'_> {
        Board {
            workflow: &self.workflow,
            problem: &self.problem,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Valid,
    /// Valid so far, with tasks still to place.
    Unfinished,
    Invalid,
}

/// The project's own schedule, or while it has none, the one that the user would start from.
#[derive(Clone, PartialEq)]
pub struct Arrangement {
    pub checked: Same<CheckedWorkflow>,
    pub inspection: Same<Inspection>,
    pub condition: Condition,
    /// In its place while a bar is dragged.
    pub draft: Option<Same<Schedule>>,
}

impl Arrangement {
    pub fn new(checked: Same<CheckedWorkflow>, inspection: Inspection) -> Self {
        Self {
            condition: condition_of(&checked, &inspection),
            inspection: Same(Arc::new(inspection)),
            checked,
            draft: None,
        }
    }

    pub fn shown(&self) -> &Schedule {
        self.draft.as_deref().unwrap_or(&self.inspection.schedule)
    }

    /// Of what is shown, if that is valid and whole.
    pub fn summary(&self, request: &Options) -> Option<Summary> {
        let problem = &self.checked.problem;
        let outcome = (self.condition == Condition::Valid)
            .then(|| outcome_of(problem, request, self.shown().clone()))?;
        Some(Summary::of_outcome(
            problem,
            &request.request_of(&outcome.algorithm),
            &outcome,
        ))
    }
}

#[derive(Clone, PartialEq)]
pub struct Own {
    /// `None` on tabs that have no use for it, and while there is nothing to show.
    pub arrangement: Option<Arrangement>,
    /// If it is valid, without any draft.
    pub solved: Option<Same<Solved>>,
    pub is_outdated: bool,
    pub set_draft: Callback<Option<Same<Schedule>>>,
}

impl Own {
    /// For the parts of the page that describe or export the schedule on screen.
    pub fn in_place_of(&self, solution: &Solution) -> Solution {
        Solution {
            solved: self.solved.clone(),
            status: Status::Ready,
            ..solution.clone()
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct OwnProps {
    pub store: Store,
    pub own: Own,
}

fn condition_of(checked: &CheckedWorkflow, inspection: &Inspection) -> Condition {
    if inspection.is_valid() {
        Condition::Valid
    } else if inspection.violations.are_only_missing_tasks()
        && checked.board().is_built_in_order(&inspection.schedule)
    {
        Condition::Unfinished
    } else {
        Condition::Invalid
    }
}

#[hook]
pub fn use_own(store: &Store, solution: &Solution) -> Own {
    let (workflow, project) = (store.workflow(), &store.project());
    let (given, request) = (
        store.state().own_schedule().map(Same),
        project.options.request(),
    );
    let is_compared = given.is_some() && matches!(store.view().tab, Tab::Compare | Tab::Front);
    // Only these two change the problem.
    let terms = Options {
        limit: Limit::of(None, request.deadline()),
        recovery: request.recovery,
        ..Options::default()
    };
    let wanted = Some((workflow.clone(), terms))
        .filter(|_| store.state().shows_own_schedule() || is_compared);
    let checked = use_memo(wanted, |wanted| {
        wanted.as_ref().and_then(CheckedWorkflow::of)
    });
    // An exercise starts from empty lanes, unless it comes with a schedule.
    let start = solution
        .solved
        .clone()
        .filter(|solved| {
            solved.workflow == workflow
                && given.is_none()
                && solved.options.recovery() == request.recovery()
        })
        // Its lateness is that under its own deadline.
        .filter(|solved| {
            solved.options.deadline() == request.deadline()
                || checked.as_ref().as_ref().is_some_and(|checked| {
                    checked.problem.windows().is_none() && !solved.outcome.has_dues
                })
        });
    let is_exercise = project.exercise.is_some();
    let judged = use_memo(
        (
            Option::clone(&checked),
            given.clone(),
            start,
            is_exercise,
            request,
        ),
        |(checked, given, start, is_exercise, request)| {
            let checked = checked.clone()?;
            let inspect =
                |slots| Inspection::of(&checked.workflow, &checked.problem, slots, request);
            let inspection = match given {
                Some(given) => inspect(&given.slots),
                None if *is_exercise => inspect(&[]),
                None => Inspection {
                    schedule: start.as_ref()?.outcome.schedule.clone(),
                    ..Inspection::default()
                },
            };
            let solved = inspection.is_valid().then(|| Solved {
                workflow: checked.workflow.clone(),
                options: request.clone(),
                outcome: outcome_of(&checked.problem, request, inspection.schedule.clone()),
                is_preview: false,
            });
            let arrangement = Arrangement::new(checked, inspection);
            Some((arrangement, solved.map(Arc::new).map(Same)))
        },
    );
    let is_outdated = use_memo((workflow, given), |(workflow, given)| {
        given
            .as_ref()
            .is_some_and(|given| given.is_outdated_by(workflow))
    });

    let (arrangement, solved) = Option::clone(&judged).unzip();
    // A draft is of one schedule, and is void once undo or an edit has replaced that.
    let draft = use_state_eq(|| None::<(Same<Inspection>, Same<Schedule>)>);
    let (setter, base) = (
        draft.setter(),
        arrangement
            .as_ref()
            .map(|arrangement| arrangement.inspection.clone()),
    );
    let set_draft = use_callback(base, move |schedule: Option<Same<Schedule>>, base| {
        setter.set(base.clone().zip(schedule))
    });
    Own {
        arrangement: arrangement.map(|arrangement| Arrangement {
            draft: Option::clone(&draft)
                .filter(|(base, _)| *base == arrangement.inspection)
                .map(|(_, schedule)| schedule),
            ..arrangement
        }),
        solved: solved.flatten(),
        is_outdated: *is_outdated,
        set_draft,
    }
}
