//! The pricing subproblem on levels: each task's cheapest mode at one setting of the clocks, when hazard
//! and time have multipliers.
//!
//! No cost here is overstated, since the bounds rest on them.

mod standby;

use super::super::multipliers::TimeMultipliers;
use super::time_limits::{spans, windows};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::platform::Platform;

use crate::model::numeric::{larger, smaller, sorted_by};
use crate::model::physics::cost::Cost;

/// With more options than this, pairs enter by a bound as larger sets do.
const MOST_OPTIONS_PAIRED: usize = 20;
/// What choosing for a task takes beside its options.
const STEPS_PER_TASK: usize = 12;
const STEPS_PER_RANKED_CORE: usize = 12;

#[derive(Clone)]
pub struct Multipliers {
    pub hazard: f64,
    /// Of a task's longest copy, by task, and of a core's time, by kind.
    pub of_paths: Vec<f64>,
    pub of_cores: Vec<f64>,
    /// The sum over whole paths, of which each task has those through it.
    pub of_all_paths: f64,
}

impl Multipliers {
    pub fn zero(platform: &Platform) -> Self {
        Self {
            hazard: 0.0,
            of_paths: vec![0.0; platform.problem.task_count()],
            of_cores: vec![0.0; platform.kinds.len()],
            of_all_paths: 0.0,
        }
    }

    /// Cores of a kind must have equal multipliers. `weights` are those of [`path_weights`].
    pub fn set_time(
        &mut self,
        platform: &Platform,
        multipliers: &TimeMultipliers,
        weights: &[f64],
    ) {
        let is_entry = |task: &usize| platform.problem.data_graph().predecessors(*task).is_empty();
        self.of_paths.clone_from(&multipliers.of_tasks);
        self.of_all_paths = (0..self.of_paths.len())
            .filter(is_entry)
            .map(|task| self.of_paths[task])
            .sum();
        self.of_paths
            .iter_mut()
            .zip(weights)
            .for_each(|(multiplier, weight)| *multiplier *= weight);
        self.of_cores = platform
            .kinds
            .iter()
            .map(|kind| multipliers.of_hosts[kind.cores[0]])
            .collect();
    }

    /// `Θ`: of all paths and all cores.
    pub fn of_all_time(&self, platform: &Platform) -> f64 {
        self.of_all_paths
            + platform
                .kind_of
                .iter()
                .map(|&kind| self.of_cores[kind])
                .sum::<f64>()
    }
}

/// One copy that a task could have.
#[derive(Clone, Copy)]
struct CopyOption {
    kind: usize,
    /// The sum of its energy and what it pays for its core's time.
    cost: f64,
    energy: f64,
    for_core: f64,
    duration: f64,
    hazard: f64,
}

impl CopyOption {
    /// It has the better of each figure, and the kind of the quicker.
    fn best_of(self, other: Self) -> Self {
        Self {
            kind: if other.duration < self.duration {
                other.kind
            } else {
                self.kind
            },
            cost: smaller(self.cost, other.cost),
            energy: smaller(self.energy, other.energy),
            for_core: smaller(self.for_core, other.for_core),
            duration: smaller(self.duration, other.duration),
            hazard: smaller(self.hazard, other.hazard),
        }
    }

    /// Under `1 − exp(−hazard)`, and far quicker.
    fn least_failure(&self) -> f64 {
        self.hazard / (1.0 + self.hazard)
    }
}

#[derive(Clone, Copy)]
struct Choice {
    cost: f64,
    duration: f64,
    hazard: f64,
}

pub struct Subproblem<'a> {
    platform: &'a Platform<'a>,
    setting: &'a [usize],
    replicas: bool,
    backups: bool,
    /// Task by kind: the longest that a copy can take there within the deadline. Empty if there is none.
    windows: Vec<f64>,
    /// By task: the same for a copy and its backup together. Empty unless there are backups too.
    spans: Vec<f64>,
    options: Vec<CopyOption>,
    chosen: Vec<CopyOption>,
    /// Of the last multipliers: by task, by task, and by kind.
    pub hazards: Vec<f64>,
    pub durations: Vec<f64>,
    pub loads: Vec<f64>,
    /// The effort so far.
    pub steps: usize,
}

impl<'a> Subproblem<'a> {
    pub fn new(instance: &'a Instance, setting: &'a [usize], deadline: f64) -> Self {
        let (platform, heads_tails) = (&instance.platform, &instance.heads_tails);
        let tasks = platform.problem.task_count();
        Self {
            platform,
            setting,
            replicas: instance.allows_replicas,
            backups: instance.allows_backups,
            spans: if deadline.is_finite() && instance.allows_backups {
                spans(platform, setting, deadline)
            } else {
                Vec::new()
            },
            windows: if deadline.is_finite() {
                windows(platform, heads_tails, setting, deadline)
            } else {
                Vec::new()
            },
            options: Vec::new(),
            chosen: Vec::new(),
            hazards: vec![0.0; tasks],
            durations: vec![0.0; tasks],
            loads: vec![0.0; platform.kinds.len()],
            steps: tasks * platform.kinds.len() + platform.problem.graph().edge_count(),
        }
    }

    pub fn hazard(&self) -> f64 {
        self.hazards.iter().sum()
    }

    /// No schedule costs less at these multipliers. It is infinite if some task fits nowhere.
    pub fn least_cost(&mut self, multipliers: &Multipliers) -> f64 {
        self.loads.fill(0.0);
        let mut total = 0.0;
        for task in 0..self.hazards.len() {
            self.gather_options(task, multipliers);
            let choice = self.choose(task, multipliers.of_paths[task], multipliers.hazard);
            (self.hazards[task], self.durations[task]) = (choice.hazard, choice.duration);
            self.chosen
                .iter()
                .for_each(|copy| self.loads[copy.kind] += copy.duration);
            total += choice.cost;
        }
        total
    }

    fn gather_options(&mut self, task: usize, multipliers: &Multipliers) {
        let (kinds, exposure) = (&self.platform.kinds, self.platform.problem.exposure(task));
        self.options.clear();
        for kind in 0..kinds.len() {
            let work = self.platform.work(task, kind);
            if work.is_infinite() {
                continue;
            }
            let window = self
                .windows
                .get(task * kinds.len() + kind)
                .copied()
                .unwrap_or(f64::INFINITY);
            for point in kinds[kind].optimistic(self.setting) {
                let Cost {
                    duration,
                    energy,
                    hazard,
                } = point.cost(work);
                if duration <= window {
                    self.options.push(CopyOption {
                        kind,
                        cost: energy + multipliers.of_cores[kind] * duration,
                        energy,
                        for_core: multipliers.of_cores[kind] * duration,
                        duration,
                        hazard: exposure * hazard,
                    });
                }
            }
        }
        self.steps += STEPS_PER_TASK + self.options.len() + kinds.len();
    }

    /// Leaves the copies in `chosen`.
    fn choose(&mut self, task: usize, path_multiplier: f64, hazard_multiplier: f64) -> Choice {
        let weighted = |cost: f64, duration: f64, hazard: f64| Choice {
            cost: cost + path_multiplier * duration + hazard_multiplier * hazard,
            duration,
            hazard,
        };
        let mut best = Choice {
            cost: f64::INFINITY,
            duration: 0.0,
            hazard: 0.0,
        };
        let mut cheapest_copy = f64::INFINITY;
        self.chosen.clear();
        for &option in &self.options {
            cheapest_copy = smaller(cheapest_copy, option.cost);
            let single = weighted(option.cost, option.duration, option.hazard);
            if single.cost < best.cost {
                best = single;
                self.chosen.splice(.., [option]);
            }
        }
        if self.backups {
            return self.try_standby(task, best, path_multiplier, hazard_multiplier);
        }
        let may_pay = |copies: usize, best: Choice| copies as f64 * cheapest_copy < best.cost;
        if !self.replicas || !may_pay(2, best) {
            return best;
        }
        let is_paired = self.options.len() <= MOST_OPTIONS_PAIRED;
        if is_paired {
            self.try_pairs(&mut best, weighted);
        }
        let fewest = if is_paired { 3 } else { 2 };
        if may_pay(fewest, best) {
            self.try_larger_sets(fewest, path_multiplier, &mut best, weighted);
        }
        best
    }

    fn try_pairs(&mut self, best: &mut Choice, weighted: impl Fn(f64, f64, f64) -> Choice) {
        self.steps += self.options.len() * self.options.len() / 2;
        for (index, &first) in self.options.iter().enumerate() {
            let has_second_core = self.platform.kinds[first.kind].cores.len() > 1;
            for &second in &self.options[index..] {
                if first.cost + second.cost >= best.cost
                    || (first.kind == second.kind && !has_second_core)
                {
                    continue;
                }
                let both_fail = first.least_failure() * second.least_failure();
                let pair = weighted(
                    first.cost + second.cost,
                    larger(first.duration, second.duration),
                    both_fail,
                );
                if pair.cost < best.cost {
                    *best = pair;
                    self.chosen.splice(.., [first, second]);
                }
            }
        }
    }

    /// The two cheapest copies if each pays half the multiplier of its path, and what they then cost. The
    /// longer of two copies takes at least their mean, so no two cost less.
    fn cheapest_halves(&self, path_multiplier: f64) -> Option<([CopyOption; 2], f64)> {
        let cost = |option: &CopyOption| option.cost + 0.5 * path_multiplier * option.duration;
        let cheapest = |options: &mut dyn Iterator<Item = &CopyOption>| {
            options
                .copied()
                .reduce(|a, b| if cost(&b) < cost(&a) { b } else { a })
        };
        let first = cheapest(&mut self.options.iter())?;
        let second = match self.platform.kinds[first.kind].cores.len() {
            1 => cheapest(
                &mut self
                    .options
                    .iter()
                    .filter(|option| option.kind != first.kind),
            )?,
            _ => first,
        };
        Some(([first, second], cost(&first) + cost(&second)))
    }

    /// A set has at least the hazard of the safest cores. It costs no less than the cheapest cores
    /// with the time of the quickest, nor than the cheapest halves and the cheapest cores for the rest.
    fn try_larger_sets(
        &mut self,
        fewest: usize,
        path_multiplier: f64,
        best: &mut Choice,
        weighted: impl Fn(f64, f64, f64) -> Choice,
    ) {
        let Some((halves, of_halves)) = self
            .cheapest_halves(path_multiplier)
            .filter(|halves| halves.1 < best.cost)
        else {
            return;
        };
        let mut cores: Vec<CopyOption> = Vec::new();
        for of_kind in self.options.chunk_by(|a, b| a.kind == b.kind) {
            let ideal = of_kind
                .iter()
                .copied()
                .fold(of_kind[0], CopyOption::best_of);
            cores.extend(self.platform.kinds[ideal.kind].cores.iter().map(|_| ideal));
        }
        self.steps += STEPS_PER_RANKED_CORE * cores.len();
        let by = |key: fn(&CopyOption) -> f64| sorted_by(0..cores.len(), |core| key(&cores[core]));
        let (by_cost, by_duration, by_hazard) = (
            by(|core| core.cost),
            by(|core| core.duration),
            by(|core| core.hazard),
        );
        let cheapest = |count: usize| by_cost[..count].iter().map(|&core| cores[core]);
        let (mut costs, mut all_fail) = (vec![0.0], 1.0);
        for size in 1..=cores.len() {
            costs.push(costs[size - 1] + cores[by_cost[size - 1]].cost);
            all_fail *= cores[by_hazard[size - 1]].least_failure();
            if size < fewest {
                continue;
            }
            let by_cores = weighted(costs[size], cores[by_duration[size - 1]].duration, all_fail);
            let by_halves = Choice {
                duration: 0.5 * (halves[0].duration + halves[1].duration),
                ..weighted(of_halves + costs[size - 2], 0.0, all_fail)
            };
            if larger(by_cores.cost, by_halves.cost) >= best.cost {
                continue;
            }
            self.chosen.clear();
            if by_cores.cost > by_halves.cost {
                *best = by_cores;
                self.chosen.extend(cheapest(size));
            } else {
                *best = by_halves;
                self.chosen.extend(cheapest(size - 2).chain(halves));
            }
        }
    }
}
