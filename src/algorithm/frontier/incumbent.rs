//! The best plan so far, always judged by the model's own equations.

use super::pace::{self, Aim, Prices};
use super::standing::Standing;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::hazard::within;
use crate::model::options::Goal;
use crate::model::schedule::{Placement, at_full_speed};

pub struct Incumbent<'a> {
    context: Context<'a>,
    goal: Goal,
    pub plan: Vec<Placement>,
    pub makespan: f64,
    pub energy: f64,
    pub standing: Standing,
    /// Those of the last best plan whose frequencies were solved for.
    pub prices: Prices,
}

impl<'a> Incumbent<'a> {
    pub fn new(context: Context<'a>, goal: Goal, plan: Vec<Placement>, prices: Prices) -> Self {
        let schedule = timeline::time(context.problem, &plan);
        let (makespan, energy) = (schedule.makespan, schedule.energy);
        Self {
            context,
            goal,
            plan,
            makespan,
            energy,
            standing: Standing::new(goal, context.allowed, makespan, energy, schedule.hazard),
            prices,
        }
    }

    /// For an aim that is not the user's, so that its plans are not shown.
    pub fn aside(context: Context<'a>, aim: Aim, plan: Vec<Placement>) -> Self {
        let unseen = Context {
            preview: &|_| {},
            ..context
        };
        Self::new(unseen, aim.into(), plan, Prices::default())
    }

    pub fn offer(&mut self, plan: Vec<Placement>) {
        self.challenge(plan, self.prices);
    }

    /// Offers the plan with the best frequencies for an aim.
    pub fn offer_paced(&mut self, plan: &[Placement], aim: Aim) {
        if self.is_too_slow(plan, aim) {
            return;
        }
        if let Some(paced) = pace::pace(self.context.problem, plan, self.context.allowed, aim) {
            self.challenge(paced.plan, paced.prices);
        }
    }

    /// Whether the plan loses even at full speed.
    fn is_too_slow(&self, plan: &[Placement], aim: Aim) -> bool {
        let longest = match aim {
            Aim::Deadline(deadline) => deadline.max(self.makespan),
            Aim::Budget(_) => self.makespan,
        };
        let shortest = timeline::time(self.context.problem, &at_full_speed(plan)).makespan;
        self.standing.meets_target && !within(shortest, longest)
    }

    fn challenge(&mut self, plan: Vec<Placement>, prices: Prices) {
        let challenger = Self::new(self.context, self.goal, plan, prices);
        if challenger.standing.beats(&self.standing) {
            *self = challenger;
            (self.context.preview)(&self.plan);
        }
    }
}
