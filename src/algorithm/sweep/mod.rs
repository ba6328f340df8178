//! The fast search over a method's two parameters: ℓ, the number of tasks that it places for time,
//! and a weight. It knows no method by name.

pub mod batch;
pub mod candidate;
mod pruning;

use super::list::builder::Builder;
use super::list::context::Context;
use super::list::timeline::{self, Timeline};
use super::list::trace::Priority;
use crate::algorithm::interrupt::checkpoint;
use crate::model::lanes::{LANES, Lanes};
use crate::model::physics::multiplier::{HIGHEST_MULTIPLIER, Setting};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Schedule};
use batch::Batch;
use candidate::{Candidate, Candidates, Merit};
use pruning::Pruning;

/// Larger graphs get this many evenly spread values of ℓ, which keeps the time linear.
const MOST_ELLS: usize = 256;
/// How many tasks a batch places before the next takes its turn. Their rows fit in the cache.
const STRETCH: usize = 32;
/// How many it places between two looks at its chances. Under a loose target, most are gone after a few tasks.
const STRIDE: usize = 4;

/// A method's rule for one task.
pub trait Placer {
    fn new(context: Context) -> Self;

    /// `among_first` says whether the task is one of the ℓ that are placed for time.
    fn place(&self, builder: &mut Builder, task: usize, among_first: bool, weight: f64);

    /// The same rule at four weights at once. The search uses it, and `place` then builds its choice.
    fn place_in_step(&self, batch: &mut Batch, task: usize, among_first: bool, weights: Lanes);
}

/// What a method has the sweep try, and how candidates are finished and judged.
pub struct Setup {
    /// By task. The ℓ highest are placed for time.
    pub priorities: Vec<f64>,
    /// What the priorities are, such as "wait time".
    pub measure: &'static str,
    pub weights: Vec<f64>,
    /// The frequencies for each processor's work and an allowed hazard. Pruning relies on their
    /// being at the least multiplier that meets it.
    pub slow_down: fn(&Problem, &[f64], f64) -> Setting,
    /// The same for a whole plan, on any problem.
    pub slow_plan: fn(Context, &mut [Placement]),
    /// `E_best`: among the candidates within this energy, the shortest wins.
    pub energy_to_beat: fn(Context) -> f64,
}

pub struct Sweep<'a> {
    context: Context<'a>,
    setup: Setup,
    /// By task: its place by falling priority.
    standings: Vec<usize>,
    ells: Vec<usize>,
}

/// On levels and in a whole system each candidate is slowed down and timed in full, so fewer fit in the same time.
fn most_ells(problem: &Problem) -> usize {
    /// In tasks times levels, and edges, over all values of ℓ.
    const EFFORT: usize = 1_000_000;
    const FEWEST_ELLS: usize = 2;
    let tables = problem.physics().iter().filter(|_| problem.has_levels());
    let levels = tables.map(|physics| physics.steps().len()).max();
    let levels = match problem.is_plain() {
        true => levels,
        false => Some(levels.unwrap_or(0) + problem.processor_count()),
    };
    let Some(levels) = levels else {
        return MOST_ELLS;
    };
    let size =
        (problem.task_count() + problem.processor_count()) * levels + problem.graph().edge_count();
    (EFFORT / size).clamp(FEWEST_ELLS, MOST_ELLS)
}

/// From 0 to `tasks`, each rounded to the nearest.
fn spread_ells(tasks: usize, most: usize) -> Vec<usize> {
    let steps = tasks.min(most - 1);
    (0..=steps)
        .map(|step| (2 * step * tasks + steps) / (2 * steps))
        .collect()
}

impl<'a> Sweep<'a> {
    pub fn new(context: Context<'a>, setup: Setup) -> Self {
        let tasks = context.problem.task_count();
        let ells = match context.options.ell {
            Some(ell) => vec![ell.min(tasks)],
            None => spread_ells(tasks, most_ells(context.problem)),
        };
        Self {
            context,
            standings: context.order.standings(&setup.priorities),
            setup,
            ells,
        }
    }

    /// The candidate of best [`Merit`], and its plan at full speed.
    pub fn choose<P: Placer>(&self) -> (Vec<Placement>, Candidate) {
        let only_one = self.ells.len() * self.setup.weights.len() == 1;
        let energy_to_beat = if only_one {
            f64::INFINITY
        } else {
            (self.setup.energy_to_beat)(self.context)
        };
        let chosen = if self.context.problem.is_plain() {
            self.renumbered(|sweep| sweep.search::<P>(energy_to_beat))
        } else {
            let merit =
                |candidate: &Candidate| candidate.merit(self.context.allowed, energy_to_beat);
            let better = |best, next| {
                if merit(&next) < merit(&best) {
                    next
                } else {
                    best
                }
            };
            self.one_by_one::<P>()
                .into_iter()
                .reduce(better)
                .expect("every sweep has an ℓ and a weight")
        };
        (self.replay::<P>(chosen), chosen)
    }

    /// Every candidate, with nothing pruned.
    pub fn candidates<P: Placer>(&self) -> Candidates {
        Candidates {
            all: match self.context.problem.is_plain() {
                true => self.renumbered(|sweep| sweep.every_candidate::<P>()),
                false => self.one_by_one::<P>(),
            },
            energy_to_beat: (self.setup.energy_to_beat)(self.context),
        }
    }

    /// With tasks numbered as they are placed, a large graph's tables stream through the cache.
    fn renumbered<T>(&self, work: impl FnOnce(&Sweep) -> T) -> T {
        let Context { problem, order, .. } = self.context;
        let context = Context {
            problem: &problem.renumbered(&order.tasks),
            order: &order.renumbered(),
            ..self.context.unwatched()
        };
        let setup = Setup {
            priorities: order
                .tasks
                .iter()
                .map(|&task| self.setup.priorities[task])
                .collect(),
            weights: self.setup.weights.clone(),
            ..self.setup
        };
        work(&Sweep::new(context, setup))
    }

    fn batches(&self) -> Vec<Batch<'a>> {
        let groups = self.setup.weights.chunks(LANES);
        groups.map(|_| Batch::new(self.context)).collect()
    }

    fn search<P: Placer>(&self, energy_to_beat: f64) -> Candidate {
        let (placer, weights) = (P::new(self.context), &self.setup.weights);
        let mut pruning = Pruning::new(self.context, energy_to_beat);
        let mut best: Option<(Merit, Candidate)> = None;
        // For each weight, its last candidate as far as it got, and its last complete one.
        let mut batches = self.batches();
        let mut last_plans = vec![Vec::new(); weights.len()];
        for (round, &ell) in self.ells.iter().enumerate() {
            (self.context.progress)(round as f64 / self.ells.len() as f64);
            checkpoint();
            for column in self.build_side_by_side(&placer, &mut batches, round, &pruning) {
                let plan = batches[column / LANES].plan(column % LANES);
                if last_plans[column] == plan {
                    continue;
                }
                last_plans[column] = plan;
                let plan = &last_plans[column];
                if !pruning.can_win_once_slowed(plan) {
                    continue;
                }
                let (candidate, multiplier) = self.finish(plan, ell, weights[column]);
                let merit = candidate.merit(self.context.allowed, energy_to_beat);
                pruning.learn(multiplier);
                if best.is_none_or(|(best, _)| merit < best) {
                    best = Some((merit, candidate));
                    pruning.raise_bar(merit, multiplier);
                }
            }
        }
        best.expect("nothing is pruned before a first candidate is complete")
            .1
    }

    /// Builds one ℓ's candidates side by side, so that each task's rows are fetched from memory
    /// once for them all. Returns the places of the weights whose candidates were not given up.
    fn build_side_by_side(
        &self,
        placer: &impl Placer,
        batches: &mut [Batch],
        round: usize,
        pruning: &Pruning,
    ) -> Vec<usize> {
        let (tasks, ell) = (self.standings.len(), self.ells[round]);
        let first_change = round.checked_sub(1).and_then(|previous| {
            let newly_first = self.ells[previous]..ell;
            (0..tasks).find(|&task| newly_first.contains(&self.standings[task]))
        });
        let mut unpruned = Vec::new();
        for (group, batch) in batches.iter_mut().enumerate() {
            // Up to the first change these candidates are the last ones: they are given up there
            // too, or resume.
            if first_change.is_none_or(|change| batch.placed.len() > change) {
                batch.rewind(first_change.unwrap_or(0));
                unpruned.push((group, batch, pruning.watch()));
            }
        }
        for start in (first_change.unwrap_or(0)..tasks).step_by(STRETCH) {
            let end = tasks.min(start + STRETCH);
            unpruned.retain_mut(|(group, batch, watch)| {
                (start..end).step_by(STRIDE).all(|next| {
                    self.advance(placer, batch, *group, ell, end.min(next + STRIDE));
                    watch.can_win(batch).contains(&true)
                })
            });
        }
        let mut columns = Vec::new();
        for (group, batch, mut watch) in unpruned {
            let can_win = watch.can_win(batch);
            let own = (group * LANES..self.setup.weights.len()).take(LANES);
            columns.extend(own.filter(|column| can_win[column % LANES]));
        }
        columns
    }

    /// Places tasks until the batch of this group of weights has `count`. Spare lanes repeat the last weight.
    fn advance(
        &self,
        placer: &impl Placer,
        batch: &mut Batch,
        group: usize,
        ell: usize,
        count: usize,
    ) {
        let weights = &self.setup.weights;
        let weight = |lane: usize| weights[(group * LANES + lane).min(weights.len() - 1)];
        let weights = Lanes::new([weight(0), weight(1), weight(2), weight(3)]);
        for task in batch.placed.len()..count {
            placer.place_in_step(batch, task, self.standings[task] < ell, weights);
        }
    }

    fn every_candidate<P: Placer>(&self) -> Vec<Candidate> {
        let (placer, mut batch) = (P::new(self.context), Batch::new(self.context));
        let mut candidates = Vec::new();
        for &ell in &self.ells {
            for (group, weights) in self.setup.weights.chunks(LANES).enumerate() {
                batch.rewind(0);
                self.advance(&placer, &mut batch, group, ell, self.standings.len());
                for (lane, &weight) in weights.iter().enumerate() {
                    candidates.push(self.finish(&batch.plan(lane), ell, weight).0);
                }
            }
        }
        candidates
    }

    /// Every candidate, for a problem whose windows or links a batch cannot follow.
    fn one_by_one<P: Placer>(&self) -> Vec<Candidate> {
        let (placer, mut candidates) = (P::new(self.context), Vec::new());
        for (round, &ell) in self.ells.iter().enumerate() {
            (self.context.progress)(round as f64 / self.ells.len() as f64);
            for &weight in &self.setup.weights {
                let plan = self.build(&placer, self.context.unwatched(), ell, weight);
                candidates.push(self.finish(&plan, ell, weight).0);
            }
        }
        candidates
    }

    fn build(
        &self,
        placer: &impl Placer,
        context: Context,
        ell: usize,
        weight: f64,
    ) -> Vec<Placement> {
        Builder::plan(context, |builder, task| {
            placer.place(builder, task, self.standings[task] < ell, weight)
        })
    }

    /// Builds the chosen candidate once more, this time where a trace can see it.
    fn replay<P: Placer>(&self, chosen: Candidate) -> Vec<Placement> {
        self.context.record(|trace| {
            trace.priority = Some(Priority {
                measure: self.setup.measure.into(),
                values: self.setup.priorities.clone(),
                among_first: self
                    .standings
                    .iter()
                    .map(|&standing| standing < chosen.ell)
                    .collect(),
            });
        });
        self.build(
            &P::new(self.context),
            self.context,
            chosen.ell,
            chosen.weight,
        )
    }

    /// Slows a plan down. Also returns the multiplier of hazard at which it settled.
    fn finish(&self, plan: &[Placement], ell: usize, weight: f64) -> (Candidate, f64) {
        let problem = self.context.problem;
        if problem.has_levels() || !problem.is_plain() {
            let mut plan = plan.to_vec();
            (self.setup.slow_plan)(self.context.unwatched(), &mut plan);
            let Schedule {
                makespan,
                energy,
                hazard,
                ..
            } = timeline::time(problem, &plan);
            // Bytes that find no link never arrive.
            let hazard = if makespan.is_finite() {
                hazard
            } else {
                f64::INFINITY
            };
            // Steps settle at no multiplier, and pruning learns nothing from this one.
            return (
                Candidate {
                    ell,
                    weight,
                    makespan,
                    energy,
                    hazard,
                },
                HIGHEST_MULTIPLIER,
            );
        }
        let work = problem.work(plan);
        let setting = (self.setup.slow_down)(problem, &work, self.context.allowed);
        let candidate = Candidate {
            ell,
            weight,
            makespan: Timeline::makespan_at(problem, plan, &setting.frequencies),
            energy: setting.energy(problem, &work),
            hazard: setting.hazard,
        };
        (candidate, setting.multiplier)
    }
}
