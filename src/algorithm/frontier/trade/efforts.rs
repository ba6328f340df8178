//! How hard each part of a survey tries, by the size of the graph. Changing any of it changes results.

use super::super::anneal::soft::parameters::Parameters;
use super::super::anneal::timed::Effort;

/// Up to this many tasks, the shortest schedule is nearly always found, and often proved.
pub const MOST_TASKS_FOR_SMALL: usize = 30;
/// Up to this many, the timed annealer is worth a good share of the effort.
const MOST_TASKS_FOR_MIDDLE: usize = 120;

pub struct Efforts {
    /// For the shortest schedule.
    pub first_soft: Option<Parameters>,
    pub first_hurry: Effort,
    pub second_hurry: Effort,
    /// For the energy of that schedule.
    pub cooling: Parameters,
    pub thrift: Effort,
    pub rung_soft: Parameters,
    pub rung_thrift: Option<Effort>,
    pub between_rungs: Option<Parameters>,
    /// How many plans on each side of the request get exact frequencies.
    pub finalists: usize,
    /// How many searches a budget gets for itself.
    pub finishing_runs: usize,
}

impl Efforts {
    pub fn of(tasks: usize, needs_replicas: bool) -> Self {
        if tasks <= MOST_TASKS_FOR_SMALL {
            Self {
                first_soft: None,
                first_hurry: Effort::restarting(2_000_000, 6),
                // With replicas every step is slower, and no proof ends the search early.
                second_hurry: if needs_replicas {
                    Effort::restarting(2_000_000, 6)
                } else {
                    Effort::restarting(7_000_000, 18)
                },
                cooling: Parameters::cooling(4_000),
                thrift: Effort::restarting(900_000, 3),
                rung_soft: Parameters::reheating(5_000),
                rung_thrift: Some(Effort::polishing(350_000, 1)),
                between_rungs: None,
                finalists: 4,
                finishing_runs: 3,
            }
        } else if tasks <= MOST_TASKS_FOR_MIDDLE {
            Self {
                first_soft: Some(Parameters::fresh(100_000)),
                first_hurry: Effort::restarting(14_000_000, 6),
                second_hurry: Effort::restarting(14_000_000, 6),
                cooling: Parameters::cooling(40_000),
                thrift: Effort::polishing(3_000_000, 1),
                rung_soft: Parameters::reheating(55_000),
                rung_thrift: Some(Effort::polishing(1_200_000, 1)),
                between_rungs: None,
                finalists: 3,
                finishing_runs: 3,
            }
        } else {
            Self {
                first_soft: Some(Parameters::fresh(200_000)),
                first_hurry: Effort::polishing(5_000_000, 2),
                second_hurry: Effort::polishing(5_000_000, 2),
                cooling: Parameters::cooling(40_000),
                thrift: Effort::polishing(1_500_000, 1),
                rung_soft: Parameters::reheating(55_000),
                rung_thrift: None,
                between_rungs: Some(Parameters::adapting(18_000)),
                finalists: 2,
                finishing_runs: 1,
            }
        }
    }
}
