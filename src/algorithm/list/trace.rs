//! The steps of a run, as the algorithm itself recorded them.

use super::order::Order;
use super::timeline;
use crate::model::physics::evaluate;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule};
use serde::{Deserialize, Serialize};

/// How a task's processors were picked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rule {
    LeastEnergy,
    LeastHazard,
    EarliestFinish,
    LeastEnergyAtAnyFrequency,
    MertScore {
        alpha: f64,
    },
    OdsScore {
        theta: f64,
    },
    CopiesByEnergy,
    CopiesByHazard,
    EnergyLevel {
        level: f64,
    },
    /// In place of a choice that no link would have brought its data to.
    WithinReach,
    OnCriticalPath,
    /// CPOP's earliest finish.
    OffCriticalProcessor,
    /// The score is the finish plus PEFT's optimistic cost.
    OptimisticFinish,
    // These pick the task too, among those that are ready.
    SoonestFinish,
    LatestFinish,
    EarliestStart,
    DynamicLevel,
}

impl Rule {
    /// Whether it adds copies until there are enough, as opposed to picking one processor.
    pub fn replicates(self) -> bool {
        matches!(
            self,
            Self::CopiesByEnergy | Self::CopiesByHazard | Self::EnergyLevel { .. }
        )
    }

    /// Whether it is a classic's, which knows nothing of energy or faults.
    pub fn is_for_time_alone(self) -> bool {
        self.picks_task()
            || matches!(
                self,
                Self::EarliestFinish
                    | Self::OnCriticalPath
                    | Self::OffCriticalProcessor
                    | Self::OptimisticFinish
            )
    }

    pub fn picks_task(self) -> bool {
        matches!(
            self,
            Self::SoonestFinish | Self::LatestFinish | Self::EarliestStart | Self::DynamicLevel
        )
    }
}

/// A ready task on one processor, at full speed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bid {
    pub task: usize,
    pub processor: usize,
    pub start: f64,
    pub finish: f64,
}

/// What a task would get on one processor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prospect {
    pub processor: usize,
    pub frequency: f64,
    /// When its last input would arrive.
    pub ready: f64,
    pub start: f64,
    pub finish: f64,
    pub energy: f64,
    pub hazard: f64,
    pub score: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub task: usize,
    pub rule: Rule,
    /// The hazard that the task was allowed, if the algorithm shares out the target.
    pub allowance: Option<f64>,
    pub prospects: Vec<Prospect>,
    /// Processors, in the order in which their copies were added.
    pub chosen: Vec<usize>,
    /// The first of the other ready tasks, each on its best processor, if the rule picks the task.
    pub rivals: Vec<Bid>,
    pub rival_count: usize,
    /// The hazard and the number of copies so far, this task's included.
    pub used: f64,
    pub placed: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Retiming {
    FullSpeed,
    /// Part of the way, or all the way, to the multiplier of hazard that just meets the target.
    Soea {
        multiplier: f64,
    },
    /// A group of steps down a level, and where the last of them took a copy.
    Levels {
        moves: usize,
        task: usize,
        processor: usize,
        frequency: f64,
        energy_before: f64,
    },
    /// A group of FA's moves.
    Fa {
        moves: usize,
    },
}

/// Which tasks MERT or ODS placed for time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Priority {
    /// What the tasks are sorted by, such as "wait time".
    pub measure: String,
    pub values: Vec<f64>,
    pub among_first: Vec<bool>,
}

/// What a trace's ranks are, with the figures that they come from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Ranking {
    #[default]
    Upward,
    /// The sums of these two ranks.
    CriticalPath {
        upward: Vec<f64>,
        downward: Vec<f64>,
        path: Vec<usize>,
        processor: usize,
    },
    /// The means of this table's rows. It is task by processor.
    OptimisticCost(Vec<f64>),
    /// The round in which each task is ready, from 1.
    Round,
    /// Static levels, from these times of the tasks.
    LevelByMeans(Vec<f64>),
    LevelByMedians(Vec<f64>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// By job, which the rest calls a task: its name, and the workflow's task.
    pub names: Vec<String>,
    pub tasks: Vec<usize>,
    /// By rank, which is also the order of placing unless the rule picks the task.
    pub order: Vec<usize>,
    pub ranks: Vec<f64>,
    pub ranking: Ranking,
    pub priority: Option<Priority>,
    pub choices: Vec<Choice>,
    /// The copies as they were placed, before any frequency step.
    pub runs: Vec<Run>,
    pub retimings: Vec<(Retiming, Schedule)>,
}

pub enum Step<'a> {
    Ordering,
    Placing(&'a Choice),
    Retiming(Retiming),
}

impl Trace {
    pub fn new(problem: &Problem, order: &Order) -> Self {
        let jobs = problem.jobs();
        Self {
            names: (0..jobs.all.len()).map(|job| jobs.name(job)).collect(),
            tasks: jobs.all.iter().map(|job| job.task).collect(),
            order: order.tasks.clone(),
            ranks: order.ranks.clone(),
            ..Self::default()
        }
    }

    /// In place of the upward ranks.
    pub fn rank_by(&mut self, ranking: Ranking, ranks: Vec<f64>, order: Vec<usize>) {
        (self.ranking, self.ranks, self.order) = (ranking, ranks, order);
    }

    /// Notes the tasks that the last choice left waiting.
    pub fn pass_over(&mut self, first: Vec<Bid>, count: usize) {
        if let Some(choice) = self.choices.last_mut() {
            (choice.rivals, choice.rival_count) = (first, count);
        }
    }

    pub fn retime(&mut self, problem: &Problem, plan: &[Placement], how: Retiming) {
        self.retimings.push((how, timeline::time(problem, plan)));
    }

    pub fn last_step(&self) -> usize {
        self.choices.len() + self.retimings.len()
    }

    pub fn step(&self, index: usize) -> Step<'_> {
        match index.min(self.last_step()).checked_sub(1) {
            None => Step::Ordering,
            Some(index) if index < self.choices.len() => Step::Placing(&self.choices[index]),
            Some(index) => Step::Retiming(self.retimings[index - self.choices.len()].0),
        }
    }

    pub fn step_of(&self, job: usize) -> Option<usize> {
        self.choices
            .iter()
            .position(|choice| choice.task == job)
            .map(|index| index + 1)
    }

    pub fn schedule_after(&self, index: usize) -> Schedule {
        match self.step(index) {
            Step::Ordering => Schedule::default(),
            Step::Placing(choice) => evaluate::total(self.runs[..choice.placed].to_vec()),
            Step::Retiming(_) => self.retimings
                [index.min(self.last_step()) - 1 - self.choices.len()]
            .1
            .clone(),
        }
    }
}
