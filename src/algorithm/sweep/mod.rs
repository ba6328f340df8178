//! The sweep over ℓ and a weight that MERT and ODS share, and its rule for choosing a candidate.

mod pruning;

use super::builder::Builder;
use super::timeline::Timeline;
use super::trace::Priority;
use super::{Context, Placement, esrg, mecrg, mr, run, soea};
use crate::model::hazard::within;
use crate::model::numeric::least;
use crate::model::options::Options;
use pruning::Pruning;
use serde::{Deserialize, Serialize};

const MOST_ELLS: usize = 256;
/// How many tasks a candidate places before the next takes its turn. Their rows fit in the cache.
const STRETCH: usize = 256;

/// An algorithm's rule for one task.
pub(super) trait Placer {
    fn new(context: Context) -> Self;

    /// `among_first` says whether the task is one of the ℓ that are placed for time.
    fn place(&mut self, builder: &mut Builder, task: usize, among_first: bool, weight: f64);
}

/// One setting of the sweep, after SOEA.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub ell: usize,
    /// MERT's α or ODS's θ.
    pub weight: f64,
    pub makespan: f64,
    pub energy: f64,
    pub hazard: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    pub candidates: Vec<Candidate>,
    /// `E_best`; infinite if none of its three methods meets the target.
    pub energy_to_beat: f64,
}

/// From best to worst.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Merit {
    WithinEnergy { makespan: f64, energy: f64 },
    MeetsTarget { energy: f64 },
    Misses { hazard: f64 },
}

pub(super) struct Sweep<'a> {
    context: Context<'a>,
    measure: &'static str,
    priorities: Vec<f64>,
    standings: Vec<usize>,
    ells: Vec<usize>,
    weights: Vec<f64>,
}

impl<'a> Sweep<'a> {
    /// The ℓ tasks of highest `priorities` are placed for time.
    pub fn new(
        context: Context<'a>,
        measure: &'static str,
        priorities: Vec<f64>,
        weights: Vec<f64>,
    ) -> Self {
        let count = priorities.len();
        let last = count.min(MOST_ELLS - 1);
        let spread = || {
            (0..=last)
                .map(|step| (2 * step * count + last) / (2 * last))
                .collect()
        };
        let ells = context
            .options
            .ell
            .map_or_else(spread, |ell| vec![ell.min(count)]);
        Self {
            context,
            measure,
            standings: context.order.standings(&priorities),
            priorities,
            ells,
            weights,
        }
    }

    /// The shortest candidate within `E_best`; else the cheapest that meets the target; else the safest.
    pub fn choose<P: Placer>(&self) -> (Vec<Placement>, Candidate) {
        let only_one = self.ells.len() * self.weights.len() == 1;
        let energy_to_beat = if only_one {
            f64::INFINITY
        } else {
            self.energy_to_beat()
        };
        // With tasks numbered as they are placed, a large graph's tables stream through the cache.
        let Context { problem, order, .. } = self.context;
        let context = Context {
            problem: &problem.renumbered(&order.tasks),
            order: &order.renumbered(),
            ..self.context.unwatched()
        };
        let priorities = order
            .tasks
            .iter()
            .map(|&task| self.priorities[task])
            .collect();
        let renumbered = Sweep::new(context, self.measure, priorities, self.weights.clone());
        let chosen = renumbered.search(&mut P::new(context), energy_to_beat);
        (self.replay(&mut P::new(self.context), chosen), chosen)
    }

    fn search(&self, placer: &mut impl Placer, energy_to_beat: f64) -> Candidate {
        let mut pruning = Pruning::new(self.context, energy_to_beat);
        let mut best: Option<(Merit, Candidate)> = None;
        // For each weight, its last candidate as far as it got, and its last complete one.
        let mut builders: Vec<Builder> = self
            .weights
            .iter()
            .map(|_| Builder::new(self.context))
            .collect();
        let mut last_plans = vec![Vec::new(); self.weights.len()];
        for (round, &ell) in self.ells.iter().enumerate() {
            (self.context.progress)(round as f64 / self.ells.len() as f64);
            for column in self.race(placer, &mut builders, round, &pruning) {
                let (builder, weight) = (&builders[column], self.weights[column]);
                if last_plans[column] == builder.plan {
                    continue;
                }
                last_plans[column].clone_from(&builder.plan);
                if !pruning.can_win_after_soea(&builder.plan) {
                    continue;
                }
                let (candidate, price) = self.evaluate(&builder.plan, ell, weight);
                let merit = self.merit(&candidate, energy_to_beat);
                pruning.learn(price);
                if best.is_none_or(|(best, _)| merit < best) {
                    best = Some((merit, candidate));
                    pruning.raise_bar(merit, price);
                }
            }
        }
        best.expect("nothing is pruned before a first candidate is complete")
            .1
    }

    /// Builds one ℓ's candidates side by side, so that each task's rows are fetched from memory once for
    /// them all. Returns the columns of those that were not given up.
    fn race(
        &self,
        placer: &mut impl Placer,
        builders: &mut [Builder],
        round: usize,
        pruning: &Pruning,
    ) -> Vec<usize> {
        let (tasks, ell) = (&self.context.order.tasks, self.ells[round]);
        let first_change = round.checked_sub(1).and_then(|previous| {
            tasks
                .iter()
                .position(|&task| (self.ells[previous]..ell).contains(&self.standings[task]))
        });
        let mut runners = Vec::new();
        for (column, builder) in builders.iter_mut().enumerate() {
            // Up to the first change this candidate is the last one: it is given up there too, or resumes.
            if first_change.is_none_or(|change| builder.plan.len() > change) {
                builder.rewind(first_change.unwrap_or(0));
                let watch = pruning.watch(builder);
                runners.push((column, builder, watch));
            }
        }
        for stretch in tasks[first_change.unwrap_or(0)..].chunks(STRETCH) {
            runners.retain_mut(|(column, builder, watch)| {
                stretch.iter().all(|&task| {
                    placer.place(
                        builder,
                        task,
                        self.standings[task] < ell,
                        self.weights[*column],
                    );
                    watch.can_win(builder)
                })
            });
        }
        runners.into_iter().map(|(column, ..)| column).collect()
    }

    /// Every candidate, with nothing pruned.
    pub fn survey<P: Placer>(&self) -> Survey {
        let placer = &mut P::new(self.context);
        let mut builder = Builder::new(self.context.unwatched());
        let mut candidates = Vec::new();
        for &ell in &self.ells {
            for &weight in &self.weights {
                self.build(placer, &mut builder, ell, weight);
                candidates.push(self.evaluate(&builder.plan, ell, weight).0);
            }
        }
        Survey {
            candidates,
            energy_to_beat: self.energy_to_beat(),
        }
    }

    /// Builds the chosen candidate once more, this time where a trace can see it.
    fn replay(&self, placer: &mut impl Placer, chosen: Candidate) -> Vec<Placement> {
        self.context.record(|trace| {
            trace.priority = Some(Priority {
                measure: self.measure.into(),
                values: self.priorities.clone(),
                among_first: self
                    .standings
                    .iter()
                    .map(|&standing| standing < chosen.ell)
                    .collect(),
            });
        });
        let mut builder = Builder::new(self.context);
        self.build(placer, &mut builder, chosen.ell, chosen.weight);
        builder.plan
    }

    fn build(&self, placer: &mut impl Placer, builder: &mut Builder, ell: usize, weight: f64) {
        builder.rewind(0);
        for &task in &self.context.order.tasks {
            placer.place(builder, task, self.standings[task] < ell, weight);
        }
    }

    /// Also returns SOEA's price of hazard.
    fn evaluate(&self, plan: &[Placement], ell: usize, weight: f64) -> (Candidate, f64) {
        let problem = self.context.problem;
        let setting = soea::solve(problem, &soea::work(problem, plan), self.context.allowed);
        let makespan = Timeline::makespan_at(problem, plan, &setting.frequencies);
        (
            Candidate {
                ell,
                weight,
                makespan,
                energy: setting.energy,
                hazard: setting.hazard,
            },
            setting.price,
        )
    }

    fn merit(
        &self,
        &Candidate {
            makespan,
            energy,
            hazard,
            ..
        }: &Candidate,
        energy_to_beat: f64,
    ) -> Merit {
        if !within(hazard, self.context.allowed) {
            Merit::Misses { hazard }
        } else if within(energy, energy_to_beat) {
            Merit::WithinEnergy { makespan, energy }
        } else {
            Merit::MeetsTarget { energy }
        }
    }

    /// `E_best`.
    fn energy_to_beat(&self) -> f64 {
        let context = Context {
            options: &Options::default(),
            ..self.context.unwatched()
        };
        let schedules =
            [&esrg::ABOUT, &mecrg::ABOUT, &mr::ABOUT].map(|about| run::schedule(about, context));
        let meeting = schedules
            .into_iter()
            .flatten()
            .filter(|(s, _)| within(s.hazard, context.allowed));
        least(meeting.map(|(schedule, _)| schedule.energy))
    }
}
