//! The best plan so far, always judged by the model's own equations.

use super::totals::{Request, Totals};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::reach::first_unlinked;
use crate::algorithm::list::timeline;
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// A plan, with its true totals.
#[derive(Clone)]
pub struct Timed {
    pub plan: Vec<Placement>,
    pub totals: Totals,
}

impl Timed {
    pub fn new(problem: &Problem, plan: Vec<Placement>) -> Self {
        let totals = match first_unlinked(problem, &plan) {
            None => Totals::of(problem, &timeline::time_by_priority(problem, &plan)),
            Some(_) => Totals::IMPOSSIBLE,
        };
        Self { plan, totals }
    }
}

pub struct Incumbent<'a> {
    context: Context<'a>,
    pub request: Request,
    pub best: Timed,
}

impl<'a> Incumbent<'a> {
    /// The best of `first` and the context's starts.
    pub fn new(context: Context<'a>, goal: Goal, first: Timed) -> Self {
        let allowed = context.allowed;
        let mut incumbent = Self {
            context,
            request: Request { goal, allowed },
            best: first,
        };
        for plan in context.starts {
            incumbent.consider_plan(plan.clone());
        }
        incumbent
    }

    /// The same plan, to be improved for a goal that is not the user's. Nobody is shown its plans.
    pub fn aside(&self, goal: Goal) -> Self {
        let unseen = Context {
            preview: &|_| {},
            ..self.context
        };
        Self::new(unseen, goal, self.best.clone())
    }

    pub fn is_feasible(&self) -> bool {
        self.request.is_feasible(self.best.totals)
    }

    /// A plan that is kept is shown to whoever is waiting.
    pub fn consider(&mut self, found: &Timed) {
        if self.request.prefers(found.totals, self.best.totals) {
            self.best = found.clone();
            (self.context.preview)(&found.plan);
        }
    }

    pub fn consider_plan(&mut self, plan: Vec<Placement>) {
        self.consider(&Timed::new(self.context.problem, plan));
    }
}
