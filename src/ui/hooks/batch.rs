//! Runs a list of jobs in the background and shows the answers as they come.

use crate::algorithm::outcome::Outcome;
use crate::model::error::{Error, Result};
use crate::model::workflow::Workflow;
use crate::study::compare::Summary;
use crate::study::saving::FullSpeed;
use crate::ui::same::Same;
use crate::ui::work::jobs::{Answer, Job, Reply};
use crate::ui::work::pool::{self, Lane, Ticket};
use gloo::timers::callback::Timeout;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use yew::prelude::*;

const REDRAW_INTERVAL_MS: u32 = 120;
const MOST_REMEMBERED: usize = 5000;

type Shared = Rc<Result<Answer>>;

/// The small answers about the current workflow, by encoded job, so that views share their work.
#[derive(Default)]
struct Memory {
    workflow: Option<Same<Workflow>>,
    answers: BTreeMap<Vec<u8>, Shared>,
}

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

struct Run {
    workflow: Option<Same<Workflow>>,
    jobs: Vec<Job>,
    answers: RefCell<Vec<Option<Shared>>>,
    tickets: RefCell<Vec<Ticket>>,
    done: Cell<usize>,
    is_redraw_due: Cell<bool>,
    render: UseForceUpdateHandle,
}

impl Run {
    fn memory_key(&self, index: usize) -> Option<Vec<u8>> {
        let is_small = matches!(
            self.jobs[index],
            Job::Summary(_) | Job::LowerBound(_) | Job::Offers(_) | Job::Optima(_)
        );
        let is_current = MEMORY.with_borrow(|memory| memory.workflow == self.workflow);
        (is_small && is_current).then(|| postcard::to_allocvec(&self.jobs[index]).ok())?
    }

    fn recall(&self) {
        MEMORY.with_borrow_mut(|memory| {
            if self.workflow.is_some()
                && (memory.workflow != self.workflow || memory.answers.len() > MOST_REMEMBERED)
            {
                *memory = Memory {
                    workflow: self.workflow.clone(),
                    answers: BTreeMap::new(),
                };
            }
        });
        for index in 0..self.jobs.len() {
            let known = self
                .memory_key(index)
                .and_then(|key| MEMORY.with_borrow(|memory| memory.answers.get(&key).cloned()));
            self.done
                .set(self.done.get() + usize::from(known.is_some()));
            self.answers.borrow_mut().push(known);
        }
    }

    fn start(self: &Rc<Self>) {
        // The newest job goes first, so they are queued from the last.
        let missing = (0..self.jobs.len())
            .rev()
            .filter(|&index| self.answers.borrow()[index].is_none());
        let enqueue = |index: usize| {
            let run = Rc::downgrade(self);
            let listener = move |reply| {
                if let (Reply::Done(answer), Some(run)) = (reply, run.upgrade()) {
                    run.accept(index, Rc::new(answer));
                }
            };
            pool::enqueue(
                Lane::Background,
                self.workflow.clone(),
                self.jobs[index].clone(),
                Rc::new(listener),
            )
        };
        self.tickets.replace(missing.map(enqueue).collect());
        pool::dispatch();
    }

    fn accept(self: Rc<Self>, index: usize, answer: Shared) {
        if let Some(key) = self.memory_key(index).filter(|_| answer.is_ok()) {
            MEMORY.with_borrow_mut(|memory| memory.answers.insert(key, answer.clone()));
        }
        self.answers.borrow_mut()[index] = Some(answer);
        self.done.set(self.done.get() + 1);
        if self.done.get() == self.jobs.len() {
            self.render.force_update();
        } else if !self.is_redraw_due.replace(true) {
            let (run, wait) = (
                Rc::downgrade(&self),
                REDRAW_INTERVAL_MS.max(self.jobs.len() as u32 / 2).min(1000),
            );
            let redraw = move || {
                run.upgrade().into_iter().for_each(|run| {
                    run.is_redraw_due.set(false);
                    run.render.force_update();
                });
            };
            Timeout::new(wait, redraw).forget();
        }
    }
}

/// Equal for as long as nothing new has come, so it serves as a key for what is worked out from it.
#[derive(Clone)]
pub struct Batch {
    run: Rc<Run>,
    pub done: usize,
    pub is_running: bool,
}

impl PartialEq for Batch {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.run, &other.run)
            && (self.done, self.is_running) == (other.done, other.is_running)
    }
}

impl Batch {
    pub fn total(&self) -> usize {
        self.run.jobs.len()
    }

    /// What `pick` finds in each answer so far, with the job's index, in the order of the jobs.
    pub fn pick<T>(&self, pick: impl Fn(&Answer) -> Option<T>) -> Vec<(usize, T)> {
        let answers = self.run.answers.borrow();
        answers
            .iter()
            .enumerate()
            .filter_map(|(index, answer)| Some((index, pick(answer.as_deref()?.as_ref().ok()?)?)))
            .collect()
    }

    /// Each answer so far, in the order of the jobs.
    pub fn for_each(&self, visit: &mut dyn FnMut(&Answer)) {
        let answers = self.run.answers.borrow();
        answers
            .iter()
            .flatten()
            .flat_map(|answer| &**answer)
            .for_each(visit);
    }

    pub fn first<T>(&self, pick: impl Fn(&Answer) -> Option<T>) -> Option<T> {
        self.pick(pick).into_iter().next().map(|(_, found)| found)
    }

    pub fn summaries(&self) -> Vec<Summary> {
        let summaries = self.pick(|answer| {
            if let Answer::Summary(summary) = answer {
                Some(summary.clone())
            } else {
                None
            }
        });
        summaries.into_iter().map(|(_, summary)| summary).collect()
    }

    pub fn full_speed(&self) -> Option<FullSpeed> {
        self.first(|answer| match answer {
            Answer::FullSpeed(full_speed) => full_speed.clone(),
            _ => None,
        })
    }

    /// Of its one [`Job::Schedule`], once that has ended.
    pub fn outcome(&self) -> Option<Result<Outcome>> {
        let answer = self.first(|answer| match answer {
            Answer::Schedule(_, outcome) => Some(outcome.clone()),
            _ => None,
        });
        answer.or(self.error().map(Err))
    }

    pub fn error(&self) -> Option<Error> {
        self.run
            .answers
            .borrow()
            .iter()
            .find_map(|answer| answer.as_deref()?.as_ref().err().cloned())
    }

    /// Cancels what is left, or takes it up again.
    pub fn toggle(&self) {
        if self.run.tickets.take().is_empty() {
            self.run.start();
        }
        self.run.render.force_update();
    }
}

/// A change of workflow or jobs cancels the old ones. Unless `at_once`, nothing runs until it is toggled.
#[hook]
pub fn use_batch(workflow: Option<Same<Workflow>>, jobs: Vec<Job>, at_once: bool) -> Batch {
    let (render, current) = (use_force_update(), use_mut_ref(|| None::<Rc<Run>>));
    let unchanged = current
        .borrow()
        .clone()
        .filter(|run| run.workflow == workflow && run.jobs == jobs);
    let run = unchanged.unwrap_or_else(|| {
        current.take().inspect(|old| drop(old.tickets.take()));
        let (answers, tickets, done, is_redraw_due) = Default::default();
        let run = Rc::new(Run {
            workflow,
            jobs,
            answers,
            tickets,
            done,
            is_redraw_due,
            render,
        });
        run.recall();
        if at_once {
            run.start();
        }
        current.replace(Some(run.clone()));
        run
    });
    let is_running = run.done.get() < run.jobs.len() && !run.tickets.borrow().is_empty();
    Batch {
        done: run.done.get(),
        is_running,
        run,
    }
}
