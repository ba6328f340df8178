//! Successive halving: in each round, fewer candidates get longer runs of the annealer.
//!
//! The runs of a round are independent and have fixed seeds, so they go to all cores.

use super::anneal::{Annealer, Run};
use super::candidates::{Candidate, Constructor};
use super::clocks::Clocks;
use super::incumbent::{Incumbent, Timed};
use super::instance::Instance;
use super::operators::Neighbourhood;
use super::parallel;
use super::parameters::*;
use super::solution::Solution;
use super::speed_scaling;
use super::totals::FASTEST;
use crate::model::hazard::within;
use crate::model::windows::Windows;

pub struct Search<'a> {
    pub instance: &'a Instance<'a>,
    pub constructor: &'a Constructor<'a>,
    /// The share of the usual effort.
    pub share: f64,
    /// It ends once the objective is this low.
    pub enough: f64,
    pub seed: u64,
    /// As in an [`Annealer`].
    pub windows: Option<&'a Windows>,
}

/// How a search spends its steps.
struct Budget {
    steps: f64,
    rounds: usize,
    shortest_run: f64,
    longest_run: f64,
}

impl Budget {
    fn new(search: &Search, copies: usize, has_settings: bool) -> Self {
        let problem = search.instance.problem;
        let (tasks, edges) = (problem.task_count(), problem.graph().edge_count());
        let (for_moves, senders) = (
            MOVES_PER_TASK * STEPS_PER_MOVE * tasks,
            edges * (copies / tasks),
        );
        let (table, fewest_sweeps, sweep) = match problem.windows() {
            None => (
                SEARCH_STEPS,
                FEWEST_SWEEPS,
                for_moves + MOVES_PER_TASK * 2 * (copies + senders),
            ),
            Some(_) => {
                let timings = TIMINGS_PER_TASK * LOOK_AHEAD.min(tasks.div_ceil(2));
                (
                    WINDOWS_STEPS,
                    FEWEST_SWEEPS_IN_WINDOWS,
                    for_moves + timings * (STEPS_PER_RESERVATION * copies + senders),
                )
            }
        };
        let by_size = match table.windows(2).find(|rows| tasks <= rows[1].0) {
            Some(&[low, high]) => low.1 + (high.1 - low.1) / (high.0 - low.0) * (tasks - low.0),
            _ => table[table.len() - 1].1,
        };
        let usual = (by_size as f64).max(fewest_sweeps as f64 * sweep as f64);
        let is_followed = search.instance.allows_backups && tasks > MOST_TASKS_FOR_REPACKING;
        let steps = search.share
            * search.instance.effort
            * usual
            * if is_followed { SHARE_IN_STANDBY } else { 1.0 };
        let longest_run = LONGEST_RUN_PER_TASK * tasks as f64 * sweep as f64;
        let rounds = match has_settings {
            true => MOST_ROUNDS,
            false => ((steps / (2.0 * longest_run)) as usize).clamp(1, MOST_ROUNDS),
        };
        Self {
            steps,
            rounds,
            shortest_run: SHORTEST_RUN * sweep as f64,
            longest_run,
        }
    }

    fn per_round(&self) -> f64 {
        self.steps / self.rounds as f64
    }

    /// How many candidates take part in a round.
    fn width(&self, round: usize) -> usize {
        let first = (self.per_round() / self.shortest_run).min(MOST_CANDIDATES);
        ((first / libm::pow(HALVING, round as f64)) as usize).max(2)
    }

    /// Candidates take the runs in turn. After the first round, every other run of each is a warm one.
    fn runs(&self, round: usize, candidates: usize, seed: u64) -> Vec<Run> {
        let longest = self.longest_run * (1.0 + round as f64 / (MOST_ROUNDS - 1) as f64);
        let count = candidates
            .max((self.per_round() / longest) as usize)
            .next_multiple_of(2);
        let steps = self.per_round() / count as f64;
        let hottest =
            (COOLER_IF_SHORT * libm::log(self.longest_run / steps)).clamp(0.0, COOLEST_START);
        let run = |index: usize| {
            let is_warm = round > 0 && (index / candidates % 2 == 1 || round + 1 == self.rounds);
            let is_overheated =
                steps > 0.5 * self.longest_run && (index / candidates / 2 + round) % 2 == 1;
            let coolness = match (is_warm, is_overheated) {
                (true, _) => hottest.max(WARM_START),
                (_, true) => -OVERHEATING,
                _ => hottest,
            };
            Run {
                steps: steps as u64,
                coolness,
                seed: (seed << 48) + ((round as u64) << 32) + index as u64,
            }
        };
        (0..count).map(run).collect()
    }
}

impl Search<'_> {
    /// Improves the incumbent. Returns what the clocks' bounds prove of the energy.
    pub fn run(&self, incumbent: &mut Incumbent, progress: &dyn Fn(f64)) -> f64 {
        let (instance, request) = (self.instance, incumbent.request);
        let has_settings = instance.platform.clock_count() > 0 && request.goal != FASTEST;
        let budget = Budget::new(self, incumbent.best.plan.len(), has_settings);
        let per_step = if instance.problem.windows().is_some() {
            BOUND_STEPS_PER_STEP_IN_WINDOWS
        } else {
            BOUND_STEPS_PER_STEP
        };
        let for_bounds = (per_step * budget.steps) as usize;
        let mut clocks = Clocks::new(instance, self.constructor, incumbent, for_bounds);
        let annealer = Annealer {
            instance,
            request,
            neighbourhood: Neighbourhood::new(instance, request.goal),
            relaxation: self.constructor.root,
            enough: self.enough,
            windows: self.windows,
        };
        for round in 0..budget.rounds {
            if incumbent.is_feasible()
                && within(request.objective(incumbent.best.totals), self.enough)
            {
                break;
            }
            if round > 0 && has_settings {
                clocks.add_neighbours(incumbent);
            }
            let mut leaders = clocks.leaders(incumbent);
            leaders.truncate(budget.width(round));
            if leaders.is_empty() {
                break;
            }
            let runs = budget.runs(round, leaders.len(), self.seed);
            let owner = |run: usize| leaders[run % leaders.len()];
            let improve =
                |run: usize| improve(&annealer, &clocks.candidates[owner(run)], runs[run]);
            for (run, plans) in parallel::map(runs.len(), improve).into_iter().enumerate() {
                for found in plans {
                    incumbent.consider(&found);
                    clocks.candidates[owner(run)].consider(instance, request, found);
                }
            }
            progress((round + 1) as f64 / budget.rounds as f64);
        }
        clocks.energy_bound
    }
}

/// The plans of one run, as they are and with their best continuous frequencies.
fn improve(annealer: &Annealer, candidate: &Candidate, run: Run) -> Vec<Timed> {
    let (instance, problem) = (annealer.instance, annealer.instance.problem);
    if candidate.best.totals.energy.is_infinite() {
        return Vec::new();
    }
    let first = Solution::new(instance, &candidate.best.plan, &candidate.setting);
    let plans = annealer.run(first, run).into_iter().flat_map(|plan| {
        let scaled = speed_scaling::scale(problem, &plan, annealer.request);
        [plan].into_iter().chain(scaled)
    });
    plans.map(|plan| Timed::new(problem, plan)).collect()
}
