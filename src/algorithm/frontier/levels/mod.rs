//! Frontier on a platform with levels, where it chooses the clocks too.
//!
//! Beside a few first [`entrants`], [`settings`] goes through the clocks' settings by their [`bound`]s, [`listing`] drafts a schedule for
//! each that has a chance, and [`race`] anneals fewer and fewer of them.

mod anneal;
mod bound;
mod capacity;
mod chip;
mod draft;
mod entrants;
mod figures;
mod listing;
mod market;
mod moves;
mod race;
mod settings;
mod timer;

use super::arrange;
use super::bound::timely::CLOSE_ENOUGH;
use super::bound::{Reach, shortest};
use super::incumbent::Incumbent;
use super::trade::Bounds;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::numeric::sorted_by;
use crate::model::options::Goal;
use crate::model::physics::evaluate::standing_energy;
use crate::model::roots::Bracket;
use crate::model::schedule::Placement;
use bound::Bounder;
use chip::Chip;
use race::{Race, Winner};
use settings::Settings;

/// The effort of one race, by the number of tasks. Between two rows it grows in a straight line.
const STEPS: [(usize, usize); 5] = [
    (0, 12_000_000),
    (4, 20_000_000),
    (8, 44_000_000),
    (20, 74_000_000),
    (200, 400_000_000),
];
/// With no goal in time, nothing is timed, and one of this many parts of that is enough.
const UNTIMED_DIVISOR: usize = 6;
/// The effort of a bound that is sought for its own sake.
const BOUND_STEPS: usize = 3_000_000;
const PROOF_STEPS: usize = 2_000_000;
/// How many times the bound on makespan halves what is left in doubt.
const HALVINGS: usize = 7;
const FASTEST: Goal = Goal::Budget(f64::INFINITY);

struct Search<'a> {
    context: Context<'a>,
    chip: &'a Chip<'a>,
    reach: &'a Reach,
}

fn effort(tasks: usize) -> usize {
    match STEPS.windows(2).find(|rows| tasks <= rows[1].0) {
        Some(&[low, high]) => low.1 + (high.1 - low.1) / (high.0 - low.0) * (tasks - low.0),
        _ => STEPS[STEPS.len() - 1].1,
    }
}

fn with_search<T>(context: Context, work: impl FnOnce(&Search) -> T) -> T {
    let (chip, reach) = (Chip::new(context.problem), Reach::new(context.problem));
    work(&Search {
        context,
        chip: &chip,
        reach: &reach,
    })
}

/// The best plan, and the bounds just as their arguments give them.
pub fn search(context: Context) -> (Vec<Placement>, Bounds) {
    with_search(context, |search| match context.options.goal() {
        Goal::LeastEnergy => {
            let (plan, energy) = search.thriftiest();
            (
                plan,
                Bounds {
                    energy,
                    makespan: 0.0,
                },
            )
        }
        Goal::Deadline(deadline) => search.within_deadline(deadline),
        Goal::Budget(budget) => search.within_budget(budget),
    })
}

/// No schedule that meets the target, and the deadline if that is the goal, takes less energy.
pub fn energy_bound(context: Context) -> f64 {
    with_search(context, |search| match context.options.goal() {
        Goal::Deadline(deadline) => {
            search.least_energy(deadline, search.chip.most_energy(deadline))
        }
        _ => search.least_energy(f64::INFINITY, f64::INFINITY),
    })
}

/// Quick plans from thrifty to fast, all of which a search under a budget also starts from.
pub fn sketches(context: Context) -> Vec<Vec<Placement>> {
    with_search(context, |search| search.sketches())
}

impl<'a> Search<'a> {
    /// Only a race for the user's own goal shows its best so far.
    fn race(&self, goal: Goal, divisor: usize) -> Race<'a> {
        let steps = effort(self.chip.problem.task_count()) / divisor;
        let context = match goal == self.context.options.goal() {
            true => self.context,
            false => Context {
                preview: &|_| {},
                progress: &|_| {},
                ..self.context
            },
        };
        Race {
            context,
            chip: self.chip,
            reach: self.reach,
            goal,
            steps,
        }
    }

    /// In an order that is short, and with its bound.
    fn thriftiest(&self) -> (Vec<Placement>, f64) {
        let Winner {
            mut best,
            energy_bound,
        } = self
            .race(Goal::LeastEnergy, UNTIMED_DIVISOR)
            .run(self.context.starts);
        let by_task = sorted_by(0..best.plan.len(), |copy| best.plan[copy].task as f64);
        let copies: Vec<Placement> = by_task.into_iter().map(|copy| best.plan[copy]).collect();
        best.offer(arrange::for_makespan(self.chip.problem, &copies));
        (best.plan, energy_bound)
    }

    fn sketches(&self) -> Vec<Vec<Placement>> {
        let steps = effort(self.chip.problem.task_count()) / UNTIMED_DIVISOR;
        let entrants = entrants::first(&self.bounder(f64::INFINITY), FASTEST, steps);
        entrants
            .iter()
            .map(|entrant| entrant.find.draft.plan(self.chip))
            .collect()
    }

    fn within_deadline(&self, deadline: f64) -> (Vec<Placement>, Bounds) {
        let goal = Goal::Deadline(deadline);
        let Winner {
            mut best,
            energy_bound,
        } = self.race(goal, 1).run(self.context.starts);
        let mut makespan = self.reach.makespan_bound(self.chip.problem);
        if !best.standing.within_limit && best.standing.meets_target {
            let (fastest, bound) = self.fastest(f64::INFINITY, &[best.plan.clone()]);
            makespan = bound;
            best.offer(fastest);
            if best.standing.within_limit {
                best.offer(self.race(goal, 2).run(&[best.plan.clone()]).best.plan);
            }
        }
        // A frequency step of the user's may yet take the schedule outside its limit.
        let energy = match best.standing.within_limit && self.context.options.frequency.is_none() {
            true => energy_bound,
            false => self.least_energy(f64::INFINITY, best.energy),
        };
        (best.plan, Bounds { energy, makespan })
    }

    fn within_budget(&self, budget: f64) -> (Vec<Placement>, Bounds) {
        let (thriftiest, energy) = self.thriftiest();
        let mut starts = [self.context.starts, &self.sketches()].concat();
        starts.push(thriftiest);
        let (plan, mut makespan) = self.fastest(budget, &starts);
        let mut best = Incumbent::new(self.context, Goal::Budget(budget), plan, Default::default());
        if best.standing.within_limit {
            // The race for time gave little thought to energy.
            best.offer(
                self.race(Goal::Deadline(best.makespan), 2)
                    .run(&[best.plan.clone()])
                    .best
                    .plan,
            );
        }
        if self.context.options.frequency.is_some() {
            makespan = self.reach.makespan_bound(self.chip.problem);
        }
        (best.plan, Bounds { energy, makespan })
    }

    /// With a bound on the makespan of all schedules within the budget, or of all if none is found.
    fn fastest(&self, budget: f64, starts: &[Vec<Placement>]) -> (Vec<Placement>, f64) {
        let mut best = self.race(Goal::Budget(budget), 2).run(starts).best;
        if !best.standing.within_limit {
            return (best.plan, self.reach.makespan_bound(self.chip.problem));
        }
        // The proof counts what copies add to idling, which must not eat the budget's tolerance.
        let for_copies = budget * (1.0 + CLOSE_ENOUGH) - standing_energy(self.chip.problem, 0.0);
        let proof = shortest::prove(
            self.context,
            self.reach,
            for_copies,
            best.makespan,
            PROOF_STEPS,
        );
        proof.plan.into_iter().for_each(|plan| best.offer(plan));
        let bound = self.least_makespan(budget, proof.bound, best.makespan);
        (best.plan, bound)
    }

    fn bounder(&self, deadline: f64) -> Bounder<'a> {
        Bounder {
            context: self.context,
            chip: self.chip,
            reach: self.reach,
            deadline,
        }
    }

    /// It stops once it has proved `enough`.
    fn least_energy(&self, deadline: f64, enough: f64) -> f64 {
        let mut settings = Settings::new(self.bounder(deadline), enough, BOUND_STEPS);
        settings.next(enough);
        settings.bound()
    }

    /// A makespan is ruled out if every schedule within it would take more than the budget, or more
    /// than the cores can draw in that time.
    fn least_makespan(&self, budget: f64, proved: f64, found: f64) -> f64 {
        let mut in_doubt = Bracket::new(proved, found);
        for _ in 0..HALVINGS {
            if within(in_doubt.high, in_doubt.low) {
                break;
            }
            let middle = in_doubt.middle();
            let too_much = (budget * (1.0 + CLOSE_ENOUGH) + f64::MIN_POSITIVE)
                .min(self.chip.most_energy(middle));
            in_doubt.halve(self.least_energy(middle, too_much) >= too_much);
        }
        in_doubt.low
    }
}
