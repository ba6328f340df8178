//! The neighbourhood of a solution: one small type for each kind of move.

mod backups;
pub mod draw;
pub mod edit;
mod groups;
mod holds;
mod levels;
mod operator;
mod order;
mod processors;
mod replicas;

use super::index::ByTask;
use super::instance::Instance;
use super::parameters::*;
use super::platform::Kind;
use super::totals::FASTEST;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::options::Goal;
use crate::model::random::Random;
use draw::Draw;
use operator::Operator;

/// What must be open to choice for an operator to be of use.
#[derive(Clone, Copy)]
enum Needs {
    Nothing,
    Time,
    /// Time, or the energy of transfers.
    Transfers,
    Levels,
    Replicas,
    Backups,
    Pipelining,
}

/// Each with its weight, which says how often it is tried. Those that change one task alone come first.
const OPERATORS: [(&dyn Operator, Needs, usize); 18] = [
    (&processors::Relocate, Needs::Nothing, 16),
    (&levels::ChangeLevel, Needs::Levels, 10),
    (&levels::ChangeAllLevels, Needs::Levels, 8),
    (&replicas::AddReplica, Needs::Replicas, 2),
    (&replicas::DropReplica, Needs::Replicas, 2),
    (&replicas::ChangeMode, Needs::Replicas, 8),
    (&backups::AddBackup, Needs::Backups, 3),
    (&backups::ChangeStage, Needs::Backups, 6),
    (&backups::ChangeBackups, Needs::Backups, 10),
    (&backups::MoveBackup, Needs::Backups, 7),
    (&replicas::SwapModes, Needs::Replicas, 6),
    (&processors::Swap, Needs::Nothing, 6),
    (&order::Shift, Needs::Time, 6),
    (&groups::RelocateCluster, Needs::Transfers, 4),
    (&groups::SwapClusters, Needs::Transfers, 2),
    (&groups::CrossExchange, Needs::Transfers, 2),
    (&holds::Hold, Needs::Pipelining, 6),
    (&holds::LetGo, Needs::Pipelining, 6),
];
const ONE_TASK_OPERATORS: usize = 9;

/// The moves that suit one goal.
pub struct Neighbourhood {
    /// Each as many times as its weight.
    pub operators: Vec<&'static dyn Operator>,
    kinds: ByTask<Vec<u8>>,
    span: usize,
    varies_levels: bool,
}

impl Neighbourhood {
    pub fn new(instance: &Instance, goal: Goal) -> Self {
        let (problem, platform) = (instance.problem, &instance.platform);
        // With energy free, only a level that is slower and yet safer is worth leaving full speed for.
        let has_choice = |kind: &Kind| match goal {
            FASTEST => kind.safest(&[]) != kind.fastest(&[]),
            _ => kind.points.len() > 1,
        };
        let mut own_clocks = platform.kinds.iter().filter(|kind| kind.clock.is_none());
        let varies_levels = own_clocks.any(has_choice);
        let has_replicas = instance.allows_replicas && can_miss_target(instance, goal);
        let is_of_use = |needs| match needs {
            Needs::Nothing => true,
            Needs::Time => goal != Goal::LeastEnergy,
            Needs::Transfers => goal != Goal::LeastEnergy || problem.network().costs_energy(),
            Needs::Levels => varies_levels,
            Needs::Replicas => has_replicas,
            Needs::Backups => has_replicas && instance.allows_backups,
            Needs::Pipelining => problem.is_pipelined(),
        };
        let best_first = |task: usize| {
            let cost = |kind: usize| match goal {
                FASTEST => platform.work(task, kind),
                _ => problem.least_energy(task, platform.kinds[kind].cores[0]),
            };
            let kinds = (0..platform.kinds.len()).filter(|&kind| cost(kind).is_finite());
            Vec::from_iter(sorted_by(kinds, cost).into_iter().map(|kind| kind as u8))
        };
        let is_large = problem.task_count() >= FEWEST_TASKS_FOR_LOCAL;
        let once_more = OPERATORS[..ONE_TASK_OPERATORS].iter().filter(|_| is_large);
        Self {
            operators: OPERATORS
                .iter()
                .chain(once_more)
                .filter(|&&(_, needs, _)| is_of_use(needs))
                .flat_map(|&(operator, _, weight)| std::iter::repeat_n(operator, weight))
                .collect(),
            kinds: (0..problem.task_count()).map(best_first).collect(),
            span: PARTNER_SPAN.min(problem.task_count()),
            varies_levels,
        }
    }

    pub fn draw(&self, seed: u64) -> Draw<'_> {
        Draw {
            random: Random::new(seed),
            kinds: &self.kinds,
            span: self.span,
            varies_levels: self.varies_levels,
            reached: Vec::new(),
        }
    }
}

/// A replica only costs where even the riskiest single copies would meet the target.
fn can_miss_target(instance: &Instance, goal: Goal) -> bool {
    let platform = &instance.platform;
    let worst_rate = |kind: &Kind| {
        let slowest = if goal == FASTEST { kind.safest(&[]) } else { 0 };
        let points = kind.points[slowest..].iter();
        greatest(points.map(|point| point.hazard_rate))
    };
    let rates: Vec<f64> = platform.kinds.iter().map(worst_rate).collect();
    let riskiest = |task: usize| {
        let hazards = (0..rates.len()).map(|kind| platform.work(task, kind) * rates[kind]);
        instance.problem.exposure(task) * greatest(hazards.filter(|hazard| hazard.is_finite()))
    };
    (0..instance.problem.task_count())
        .map(riskiest)
        .sum::<f64>()
        > instance.allowed
}
