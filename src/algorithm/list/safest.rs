//! For each task, its few safest processors. A tight allowance seldom admits any other.

use crate::model::numeric::sorted_by;
use crate::model::problem::Problem;

const FEW: usize = 4;

pub struct Safest {
    /// In file order. A byte holds any of the 256.
    pub processors: [u8; FEW],
    /// The least hazard at full speed on any other. It is 0 on a platform of no more than these.
    pub next_hazard: f64,
}

impl Safest {
    pub fn of(problem: &Problem, task: usize) -> Self {
        let hazards = problem.hazards(task);
        let by_hazard = sorted_by(0..hazards.len(), |processor| hazards[processor]);
        let Some(&next) = by_hazard.get(FEW) else {
            return Self {
                processors: [0; FEW],
                next_hazard: 0.0,
            };
        };
        let in_file_order = sorted_by(by_hazard[..FEW].iter().copied(), |host| host as f64);
        Self {
            processors: std::array::from_fn(|place| in_file_order[place] as u8),
            next_hazard: hazards[next],
        }
    }
}
