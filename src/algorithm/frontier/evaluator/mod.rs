//! Times and costs a solution, and decides on each move.
//!
//! The makespan is a soft maximum over all paths, so that shortening any long path counts, and not
//! only the longest. A new kind of constraint is a new penalty in [`penalties`].

mod paths;
pub mod penalties;
mod segment_tree;
mod soft_max;

use super::instance::Instance;
use super::operators::edit::Edit;
use super::solution::Solution;
use super::totals::Totals;
use crate::model::physics::evaluate::standing_energy;
use paths::Paths;
use penalties::Penalties;

pub struct Evaluator<'a> {
    instance: &'a Instance<'a>,
    pub paths: Paths<'a>,
    pub penalties: Penalties,
    /// Of the current solution. The energy is what its copies add to idling.
    energy: f64,
    hazard: f64,
    /// How far the soft makespan was above the true one as the sweep began.
    overstatement: f64,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        instance: &'a Instance,
        solution: &mut Solution,
        penalties: impl FnOnce(Totals) -> Penalties,
    ) -> Self {
        let mut paths = Paths::new(instance);
        let (energy, hazard) = sums(solution);
        let first = totals(instance, energy, hazard, paths.exact_makespan(solution));
        Self {
            instance,
            paths,
            penalties: penalties(first),
            energy,
            hazard,
            overstatement: 0.0,
        }
    }

    /// The true totals, added up afresh so that rounding does not build up. It ends any sweep.
    pub fn totals(&mut self, solution: &mut Solution) -> Totals {
        (self.energy, self.hazard) = sums(solution);
        let makespan = self.paths.exact_makespan(solution);
        totals(self.instance, self.energy, self.hazard, makespan)
    }

    /// `makespan` is the solution's true one.
    pub fn begin_sweep(&mut self, solution: &mut Solution, makespan: f64, softness: f64) {
        self.paths.begin_sweep(solution, softness);
        self.overstatement = self.paths.past(0) - makespan;
    }

    #[inline(always)]
    fn cost_of(&self, energy: f64, hazard: f64, soft_makespan: f64) -> f64 {
        let makespan = soft_makespan - self.overstatement;
        self.penalties
            .cost(totals(self.instance, energy, hazard, makespan))
    }

    /// The current solution's cost, and how critical the task at the cursor is.
    #[inline]
    pub fn at_cursor(&self) -> (f64, f64) {
        let soft_makespan = self.paths.past(self.paths.cursor);
        (
            self.cost_of(self.energy, self.hazard, soft_makespan),
            self.paths.criticality(soft_makespan),
        )
    }

    /// Takes the edited solution as the current one, if it costs less than `ceiling`.
    #[inline]
    pub fn accepts(&mut self, edit: &mut Edit, ceiling: f64) -> bool {
        let (more_energy, more_hazard) = edit.add_up();
        let (energy, hazard) = (self.energy + more_energy, self.hazard + more_hazard);
        let past = self.paths.past(edit.end);
        // Many moves cost too much even if their tasks took no time.
        if self.cost_of(energy, hazard, past) >= ceiling {
            return false;
        }
        let left = edit.old_copies.iter().map(|copy| copy.processor);
        let makespan = self
            .paths
            .with_window(&mut edit.solution, edit.end, left, past);
        let is_accepted = self.cost_of(energy, hazard, makespan) < ceiling;
        if is_accepted {
            self.paths.commit(&mut edit.solution, edit.end);
            (self.energy, self.hazard) = (energy, hazard);
        }
        is_accepted
    }
}

fn sums(solution: &Solution) -> (f64, f64) {
    let modes = solution.modes.iter();
    modes.fold((0.0, 0.0), |(energy, hazard), mode| {
        (energy + mode.energy, hazard + mode.hazard)
    })
}

#[inline(always)]
fn totals(instance: &Instance, energy: f64, hazard: f64, makespan: f64) -> Totals {
    Totals {
        makespan,
        energy: energy + standing_energy(instance.problem, makespan),
        hazard,
    }
}
