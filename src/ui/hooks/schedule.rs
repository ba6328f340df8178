//! Keeps a schedule in step with the document.

use crate::algorithm::outcome::Outcome;
use crate::model::error::{Error, Result};
use crate::model::options::Options;
use crate::model::regimes::Regimes;
use crate::model::workflow::Workflow;
use crate::ui::same::Same;
use crate::ui::store::Store;
use crate::ui::work::jobs::{Answer, Job, Reply};
use crate::ui::work::pool::{self, Lane, Ticket};
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

/// The best so far waits this long, so that a quick search does not flicker.
const FIRST_PREVIEW_MS: f64 = 60.0;
const PREVIEW_INTERVAL_MS: f64 = 100.0;

/// A schedule with the workflow and options that it answers, which may be older than the document.
pub struct Solved {
    pub workflow: Same<Workflow>,
    pub options: Options,
    pub outcome: Outcome,
    /// Whether it is only the best so far, with nothing proved yet.
    pub is_preview: bool,
}

#[derive(Clone, PartialEq)]
pub enum Status {
    Working(Option<f64>),
    Ready,
    Failed(Error),
    Cancelled,
}

#[derive(Clone, PartialEq)]
pub struct Solution {
    /// The last good schedule of this project.
    pub solved: Option<Same<Solved>>,
    pub status: Status,
    /// As last reported, with the workflow that they are of.
    pub regimes: Option<(Same<Workflow>, Regimes)>,
    /// Cancels the work under way, or starts it again.
    pub toggle: Callback<()>,
}

impl Solution {
    /// The schedule, if it belongs to the document as it is.
    pub fn current(&self) -> Option<&Same<Solved>> {
        self.solved
            .as_ref()
            .filter(|_| self.status == Status::Ready)
    }

    pub fn regimes_of(&self, workflow: &Same<Workflow>) -> Option<Regimes> {
        self.regimes
            .as_ref()
            .filter(|(of, _)| of == workflow)
            .map(|&(_, regimes)| regimes)
    }
}

#[derive(Clone, Properties, PartialEq)]
pub struct SolutionProps {
    pub store: Store,
    pub solution: Solution,
}

#[derive(Clone, PartialEq)]
struct Question {
    generation: u32,
    workflow: Same<Workflow>,
    options: Options,
    /// An exercise's answers are not worked out at all, so that no part of the page can show them.
    is_withheld: bool,
}

impl Question {
    fn answered(&self, outcome: Outcome, is_preview: bool) -> Same<Solved> {
        Same(Arc::new(Solved {
            workflow: self.workflow.clone(),
            options: self.options.clone(),
            outcome,
            is_preview,
        }))
    }
}

#[derive(Default)]
struct Tracker {
    asked: Option<Question>,
    ticket: Option<Ticket>,
    solved: Option<Same<Solved>>,
    status: Option<Status>,
    regimes: Option<(Same<Workflow>, Regimes)>,
    /// The newest preview, until it is time to show it.
    held_preview: Option<Same<Solved>>,
    next_preview_at_ms: f64,
}

impl Tracker {
    fn accept(&mut self, question: &Question, answer: Result<Answer>) -> Status {
        self.held_preview = None;
        let outcome = match answer {
            Ok(Answer::Schedule(regimes, outcome)) => {
                self.regimes = Some((question.workflow.clone(), regimes));
                outcome
            }
            Ok(_) => return Status::Cancelled,
            Err(error) => Err(error),
        };
        outcome.map_or_else(Status::Failed, |outcome| {
            self.solved = Some(question.answered(outcome, false));
            Status::Ready
        })
    }

    /// While the target is dragged every answer is already out of date, yet the bars must follow.
    fn follows_drag(&self, question: &Question) -> bool {
        self.asked.as_ref().is_some_and(|asked| {
            asked.workflow == question.workflow
                && Options {
                    target: asked.options.target,
                    ..question.options.clone()
                } == asked.options
        })
    }
}

fn show_preview_when_due(
    tracker: &Rc<RefCell<Tracker>>,
    render: &UseForceUpdateHandle,
    preview: Same<Solved>,
) {
    let is_timer_set = tracker.borrow_mut().held_preview.replace(preview).is_some();
    if is_timer_set {
        return;
    }
    let wait_ms = (tracker.borrow().next_preview_at_ms - js_sys::Date::now()).max(0.0);
    let (tracker, render) = (tracker.clone(), render.clone());
    let show = move || {
        let mut tracker = tracker.borrow_mut();
        if let Some(preview) = tracker.held_preview.take() {
            tracker.regimes = Some((preview.workflow.clone(), preview.outcome.regimes));
            tracker.solved = Some(preview);
            tracker.next_preview_at_ms = js_sys::Date::now() + PREVIEW_INTERVAL_MS;
            render.force_update();
        }
    };
    Timeout::new(wait_ms as u32, show).forget();
}

#[hook]
pub fn use_schedule(store: &Store) -> Solution {
    let (tracker, render) = (use_mut_ref(Tracker::default), use_force_update());
    let question = Question {
        generation: store.state().generation,
        workflow: store.workflow(),
        options: store.project().options.clone(),
        is_withheld: store.state().hides_answers(),
    };
    let toggle = {
        let (tracker, render) = (tracker.clone(), render.clone());
        use_callback((), move |(), ()| {
            let mut tracker = tracker.borrow_mut();
            match tracker.status {
                Some(Status::Working(_)) => {
                    (tracker.ticket, tracker.status) = (None, Some(Status::Cancelled))
                }
                _ => tracker.asked = None,
            }
            render.force_update();
        })
    };
    let mut own = tracker.borrow_mut();
    if own.asked.as_ref() != Some(&question) {
        let is_blank = question.workflow.tasks.is_empty() || question.is_withheld;
        if is_blank
            || own
                .asked
                .as_ref()
                .is_some_and(|asked| asked.generation != question.generation)
        {
            (own.solved, own.regimes) = (None, None);
        }
        (own.asked, own.ticket) = (Some(question.clone()), None);
        own.held_preview = None;
        own.next_preview_at_ms = js_sys::Date::now() + FIRST_PREVIEW_MS;
        own.status = Some(if is_blank {
            Status::Ready
        } else {
            Status::Working(None)
        });
        if !is_blank {
            let (tracker, store) = (tracker.clone(), store.clone());
            let (workflow, job) = (
                question.workflow.clone(),
                Job::Schedule(question.options.clone()),
            );
            own.ticket = Some(pool::submit(
                Lane::Schedule,
                Some(workflow),
                job,
                move |reply| {
                    let follows_drag =
                        || store.state().is_dragging && tracker.borrow().follows_drag(&question);
                    match reply {
                        Reply::Progress(share) => {
                            tracker.borrow_mut().status = Some(Status::Working(Some(share)))
                        }
                        Reply::Preview(outcome) => {
                            let preview = question.answered(*outcome, true);
                            return show_preview_when_due(&tracker, &render, preview);
                        }
                        Reply::Done(answer) => {
                            let mut tracker = tracker.borrow_mut();
                            tracker.status = Some(tracker.accept(&question, answer))
                        }
                        Reply::Late(answer) if follows_drag() => {
                            tracker.borrow_mut().accept(&question, answer);
                        }
                        Reply::Late(_) => return,
                    }
                    render.force_update();
                },
            ));
        }
    }
    Solution {
        solved: own.solved.clone(),
        status: own.status.clone().unwrap_or(Status::Ready),
        regimes: own.regimes.clone(),
        toggle,
    }
}
