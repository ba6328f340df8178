//! The two ratios by which the HEFT paper compares schedules of different graphs.

use crate::model::numeric::greatest;
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use serde::{Deserialize, Serialize};

/// Both are `None` where periods overlap, since the makespan is then no measure of how long the work takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ratios {
    /// The schedule length ratio: the makespan over the critical path, with each task at its least time and no transfers.
    pub slr: Option<f64>,
    /// The time on the best single processor, over the makespan.
    pub speed_up: Option<f64>,
}

pub fn is_one_run(problem: &Problem, schedule: &Schedule) -> bool {
    !problem.jobs().repeat() && schedule.end() <= schedule.cycle
}

impl Ratios {
    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        if !is_one_run(problem, schedule) {
            return Self::default();
        }
        let paths = (problem.graph()).longest_tails(|task| problem.least_time(task), |_| 0.0);
        let ratio = |over: f64, under: f64| Some(over / under).filter(|ratio| ratio.is_finite());
        Self {
            slr: ratio(schedule.makespan, greatest(paths)),
            speed_up: (problem.sequential_time()).and_then(|time| ratio(time, schedule.makespan)),
        }
    }
}
