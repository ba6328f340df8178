//! The pricing subproblem on levels, for a task that may have backups.

use super::{Choice, CopyOption, MOST_OPTIONS_PAIRED, Subproblem};
use crate::algorithm::frontier::parameters::LEAST_GAIN_OF_BACKUP;

impl Subproblem<'_> {
    /// Under standby, a mode of several copies begins either with one that the rest wait for, or with two that
    /// both run. It costs at least what those first two do. Further backups can take its hazard to nearly nothing.
    pub(super) fn try_standby(
        &mut self,
        task: usize,
        single: Choice,
        path_multiplier: f64,
        hazard_multiplier: f64,
    ) -> Choice {
        let Some(ideal) = self.options.iter().copied().reduce(CopyOption::best_of) else {
            return single;
        };
        let (mut best, mut pair) = (single, None);
        if let Some((halves, cost)) = self
            .cheapest_halves(path_multiplier)
            .filter(|halves| halves.1 < best.cost)
        {
            (best.cost, best.duration, pair) = (
                cost,
                0.5 * (halves[0].duration + halves[1].duration),
                Some(halves),
            );
        }
        let (span, ideal) = (
            self.spans.get(task).copied().unwrap_or(f64::INFINITY),
            [ideal],
        );
        let backups = if self.options.len() <= MOST_OPTIONS_PAIRED {
            &self.options[..]
        } else {
            &ideal
        };
        self.steps += self.options.len() * backups.len();
        for &first in &self.options {
            for &backup in backups {
                let duration = first.duration + backup.duration;
                let cost = first.cost
                    + backup.for_core
                    + first.least_failure() * backup.energy
                    + path_multiplier * duration;
                if cost < best.cost && duration <= span {
                    (best.cost, best.duration, pair) = (cost, duration, Some([first, backup]));
                }
            }
        }
        let Some(pair) = pair else { return single };
        self.chosen.splice(.., pair);
        // The hazard only guides the search. It is that of as many backups as are worth having.
        best.hazard = pair[0].least_failure() * pair[1].least_failure();
        for _ in 2..self.platform.problem.most_copies() {
            if hazard_multiplier * best.hazard <= LEAST_GAIN_OF_BACKUP * best.cost {
                break;
            }
            best.hazard *= ideal[0].least_failure();
        }
        best
    }
}
