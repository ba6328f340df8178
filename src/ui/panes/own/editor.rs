//! What the pointer, the keys and the buttons all do to the user's schedule.

use crate::chart::gantt::{Gantt, Marks, horizon};
use crate::chart::size::Size;
use crate::model::error::{Result, bad_input};
use crate::model::given::GivenSchedule;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::sentence;
use crate::model::workflow::Workflow;
use crate::state::action::Action;
use crate::study::arrange::board::{Board, Move, plan_of};
use crate::study::arrange::seat::{Seat, place_of};
use crate::study::check::inspection::Inspection;
use crate::ui::hooks::own::{Arrangement, Condition};
use crate::ui::panes::gantt::describe_run;
use crate::ui::same::Same;
use crate::ui::store::{Store, bound};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// The axis leaves this much room to stretch the last bar into.
const HEADROOM: f64 = 1.12;

#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    /// A copy, or a task from the tray, held this long after its start.
    Carrying {
        job: usize,
        from: Option<Seat>,
        offset: f64,
    },
    /// Held this long before its finish.
    Stretching {
        seat: Seat,
        offset: f64,
    },
    Panning,
}

#[derive(Clone, Default, PartialEq)]
pub struct Local {
    /// Which copy of the selected task is meant.
    pub seat: Option<Seat>,
    pub hold: Option<Hold>,
    /// What letting go would do.
    pub pending: Option<Move>,
    pub ghost: Option<Run>,
    /// Why the last move on this schedule was not made.
    pub refusal: Option<(Same<Inspection>, String)>,
    /// The schedule that a hint was asked for.
    pub hinted: Option<Same<Inspection>>,
}

#[derive(Clone)]
pub struct Editor {
    pub store: Store,
    pub arrangement: Arrangement,
    /// What the arrangement was made from.
    pub given: Option<Same<GivenSchedule>>,
    pub set_draft: Callback<Option<Same<Schedule>>>,
    pub local: Rc<RefCell<Local>>,
    pub render: UseForceUpdateHandle,
    pub size: Size,
}

/// Makes it the project's own schedule, under the name that the last one had.
pub fn keep(store: &Store, workflow: &Workflow, schedule: &Schedule) {
    let last = store.project().schedule.clone();
    let name = last.map(|last| last.name.clone()).unwrap_or_default();
    store.send(Action::SetSchedule(Some(GivenSchedule::of(
        name, workflow, schedule,
    ))));
}

impl Editor {
    pub fn on<I: 'static, O: 'static>(
        &self,
        react: impl Fn(&Self, I) -> O + 'static,
    ) -> Callback<I, O> {
        bound(
            self.clone(),
            Box::new(move |editor: &Self, input| react(&editor.caught_up(), input)),
        )
    }

    /// Keys can come faster than the page is drawn, and each must act on what the last one left.
    fn caught_up(&self) -> Self {
        let (store, checked) = (&self.store, &self.arrangement.checked);
        let given = store.state().own_schedule().map(Same);
        let is_newer = given != self.given && store.workflow() == checked.workflow;
        let arrangement = match given.as_ref().filter(|_| is_newer) {
            Some(given) => {
                let request = store.project().options.request();
                let inspection =
                    Inspection::of(&checked.workflow, &checked.problem, &given.slots, &request);
                Arrangement::new(checked.clone(), inspection)
            }
            None => self.arrangement.clone(),
        };
        Self {
            arrangement,
            given,
            ..self.clone()
        }
    }

    pub fn change(&self, change: impl FnOnce(&mut Local)) {
        change(&mut self.local.borrow_mut());
        self.render.force_update();
    }

    pub fn board(&self) -> Board<'_> {
        self.arrangement.checked.board()
    }

    /// Without any draft.
    pub fn schedule(&self) -> &Schedule {
        &self.arrangement.inspection.schedule
    }

    pub fn can_edit(&self) -> bool {
        self.arrangement.condition != Condition::Invalid && !self.store.state().is_marking()
    }

    /// Its axis holds still through a drag.
    pub fn chart<'a>(&'a self, schedule: &'a Schedule) -> Gantt<'a> {
        let (checked, deadline) = (
            &self.arrangement.checked,
            self.store.project().options.deadline(),
        );
        let end = match self.arrangement.condition {
            Condition::Unfinished => self
                .schedule()
                .end()
                .max(deadline.unwrap_or(checked.likely_makespan)),
            _ => self.schedule().end(),
        };
        let room = HEADROOM
            * if end > 0.0 {
                end
            } else {
                checked.likely_makespan
            };
        Gantt {
            window: self.store.view().window,
            deadline,
            ..Gantt::plain(
                &checked.workflow,
                schedule,
                horizon(&checked.workflow, room, deadline),
                self.size,
            )
        }
    }

    /// The copy that is selected in a schedule.
    pub fn selected_in<'a>(&self, schedule: &'a Schedule) -> Option<&'a Run> {
        let [task] = self.store.view().selection[..] else {
            return None;
        };
        let (mut copies, seat) = (
            schedule.runs.iter().filter(|run| run.task == task),
            self.local.borrow().seat,
        );
        copies
            .clone()
            .find(|run| Some(Seat::of(run)) == seat)
            .or_else(|| copies.next())
    }

    /// Where its bars can be stretched.
    pub fn grips_on(&self, schedule: &Schedule) -> Marks {
        let mut marks = Marks::default();
        marks.has_grips = self.can_edit();
        marks.held = self
            .selected_in(schedule)
            .and_then(|held| schedule.runs.iter().position(|run| run == held));
        marks
    }

    pub fn selected(&self) -> Option<&Run> {
        self.selected_in(self.schedule())
    }

    pub fn select(&self, run: Option<&Run>) {
        self.change(|local| {
            local.seat = run.map(Seat::of);
            local.refusal = None;
        });
        let selection = Vec::from_iter(run.map(|run| run.task));
        if selection != self.store.view().selection {
            self.store.select(selection);
        }
    }

    pub fn tell(&self, refusal: &str) {
        self.change(|local| {
            local.refusal = Some((self.arrangement.inspection.clone(), sentence(refusal)))
        });
    }

    /// Why nothing happened, or else where the selected copy is.
    pub fn news(&self) -> Option<String> {
        let refusal = self
            .local
            .borrow()
            .refusal
            .clone()
            .filter(|(about, _)| *about == self.arrangement.inspection);
        let describe =
            |run| describe_run(&self.arrangement.checked.workflow, run).replace('\n', ". ") + ".";
        let selected = self
            .selected_in(self.arrangement.shown())
            .filter(|_| self.can_edit());
        refusal
            .map(|(_, words)| words)
            .or_else(|| selected.map(describe))
    }

    pub fn after(&self, step: Move) -> Result<Schedule> {
        if !self.can_edit() {
            return Err(bad_input!(
                "this schedule is shown as it was given. Repair it before moving anything"
            ));
        }
        self.board().after(self.schedule(), step)
    }

    /// `if_stuck` says why a move that changes nothing does not.
    pub fn make(&self, step: Move, if_stuck: &str) {
        let next = match self.after(step) {
            Ok(next) => next,
            Err(error) => return self.tell(&error.to_string()),
        };
        let seat = step.seat();
        let state = |schedule: &Schedule| {
            (
                seat.run_in(schedule).map(|run| run.frequency),
                place_of(schedule, seat),
            )
        };
        let is_retimed =
            self.board().timed(&plan_of(self.schedule())).makespan < self.schedule().makespan;
        let changes_seat = matches!(step, Move::Put { from, to, .. } if from != Some(to))
            || next.runs.len() != self.schedule().runs.len();
        if state(&next) == state(self.schedule()) && !is_retimed && !changes_seat {
            return self.tell(if_stuck);
        }
        keep(&self.store, &self.arrangement.checked.workflow, &next);
        self.select(
            seat.run_in(&next)
                .filter(|_| !matches!(step, Move::Remove(_))),
        );
    }
}
