//! Times and costs a solution, and decides on each move.
//!
//! [`Paths`] times it where only the makespan matters, and [`Timetable`] where tasks have windows. A
//! new kind of constraint is a new penalty in [`penalties`].

mod paths;
pub mod penalties;
mod segment_tree;
mod soft_max;
mod timetable;
mod timing;

use super::instance::Instance;
use super::operators::edit::Edit;
use super::solution::Solution;
use super::totals::Totals;
use crate::model::physics::evaluate::standing_energy;
pub use paths::Paths;
use penalties::Penalties;
pub use timetable::Timetable;
use timing::Times;
pub use timing::Timing;

pub struct Evaluator<'a, T> {
    instance: &'a Instance<'a>,
    pub timing: T,
    pub penalties: Penalties,
    /// Of the current solution. The energy is what its copies and transfers add to idling.
    energy: f64,
    hazard: f64,
}

impl<'a, T: Timing> Evaluator<'a, T> {
    pub fn new(
        instance: &'a Instance,
        mut timing: T,
        solution: &mut Solution,
        penalties: impl FnOnce(Totals) -> Penalties,
    ) -> Self {
        let (energy, hazard) = sums(instance, solution);
        let first = totals(instance, energy, hazard, timing.exact(solution));
        Self {
            instance,
            timing,
            penalties: penalties(first),
            energy,
            hazard,
        }
    }

    /// The true totals, added up afresh so that rounding does not build up. It ends any sweep.
    pub fn totals(&mut self, solution: &mut Solution) -> Totals {
        (self.energy, self.hazard) = sums(self.instance, solution);
        totals(
            self.instance,
            self.energy,
            self.hazard,
            self.timing.exact(solution),
        )
    }

    /// `exact` are the solution's true totals.
    pub fn begin_sweep(&mut self, solution: &mut Solution, exact: Totals, softness: f64) {
        let Totals {
            makespan, lateness, ..
        } = exact;
        self.timing
            .begin_sweep(solution, Times { makespan, lateness }, softness);
    }

    /// The current solution's cost, and how critical the task at the cursor is.
    #[inline]
    pub fn at_cursor(&mut self, solution: &mut Solution) -> (f64, f64) {
        let (times, criticality) = self.timing.at_cursor(solution);
        let totals = totals(self.instance, self.energy, self.hazard, times);
        (self.penalties.cost(totals), criticality)
    }

    /// Takes the edited solution as the current one, if it costs less than `ceiling`.
    #[inline]
    pub fn accepts(&mut self, edit: &mut Edit, ceiling: f64) -> bool {
        let (more_energy, more_hazard) = edit.add_up();
        let (energy, hazard) = (self.energy + more_energy, self.hazard + more_hazard);
        let will_do = |times| {
            self.penalties
                .cost(totals(self.instance, energy, hazard, times))
                < ceiling
        };
        // Bytes that find no link take an infinite energy.
        let is_accepted = energy.is_finite() && self.timing.accepts(edit, will_do);
        if is_accepted {
            (self.energy, self.hazard) = (energy, hazard);
        }
        is_accepted
    }
}

fn sums(instance: &Instance, solution: &Solution) -> (f64, f64) {
    let modes = solution.modes.iter();
    let (mut energy, hazard) = modes.fold((0.0, 0.0), |(energy, hazard), mode| {
        (energy + mode.energy, hazard + mode.hazard)
    });
    if instance.problem.network().costs_energy() {
        let of_inputs = |&task| {
            solution.transfer_energy(
                instance,
                task,
                instance.predecessors(task),
                std::iter::empty(),
            )
        };
        energy += solution.order.iter().map(of_inputs).sum::<f64>();
    }
    (energy, hazard)
}

#[inline(always)]
fn totals(instance: &Instance, energy: f64, hazard: f64, times: Times) -> Totals {
    Totals {
        makespan: times.makespan,
        energy: energy + standing_energy(instance.problem, times.makespan),
        hazard,
        lateness: times.lateness,
    }
}
