//! Which searches and proofs each goal takes, and in what order.

use super::arrange;
use super::bounds::lagrangian::relaxation::{CLOSE_ENOUGH, Relaxation};
use super::bounds::lagrangian::{continuous, levels};
use super::bounds::makespan;
use super::candidates::Constructor;
use super::incumbent::Incumbent;
use super::instance::{Instance, is_stepped, is_stepped_in_time};
use super::parameters::*;
use super::search::Search;
use super::speed_scaling;
use super::totals::FASTEST;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::numeric::sorted_by;
use crate::model::options::Goal;
use crate::model::physics::evaluate::standing_energy;
use crate::model::schedule::Placement;
use crate::model::windows::Windows;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub energy: f64,
    pub makespan: f64,
}

impl Bounds {
    pub fn max(self, other: Self) -> Self {
        Self {
            energy: self.energy.max(other.energy),
            makespan: self.makespan.max(other.makespan),
        }
    }
}

pub struct Solver<'a> {
    context: Context<'a>,
    instance: &'a Instance<'a>,
    constructor: Constructor<'a>,
    /// Each search has a seed of its own.
    next_seed: Cell<u64>,
    /// The sum of those searches' shares of the usual effort.
    spent: Cell<f64>,
}

impl<'a> Solver<'a> {
    pub fn new(
        context: Context<'a>,
        instance: &'a Instance,
        root: &'a Relaxation,
        stage: usize,
    ) -> Self {
        Self {
            context,
            instance,
            constructor: Constructor::new(instance, root),
            next_seed: Cell::new((stage as u64) << 8),
            spent: Cell::new(0.0),
        }
    }

    /// Returns the bounds on all schedules that meet the target, and then on those within the limit too.
    pub fn improve(&self, incumbent: &mut Incumbent) -> [Bounds; 2] {
        let mut for_any = Bounds {
            energy: self.constructor.root.energy,
            makespan: self.instance.makespan_bound(),
        };
        match incumbent.request.goal {
            Goal::LeastEnergy => {
                for_any.energy = self.least_energy(incumbent);
                [for_any; 2]
            }
            Goal::Deadline(deadline) => {
                let within_limit = self.within_deadline(incumbent, deadline, for_any);
                for_any.makespan = within_limit.makespan;
                [for_any, within_limit]
            }
            Goal::Budget(budget) => {
                for first in self.constructor.spread() {
                    incumbent.consider(&first);
                }
                let problem = self.instance.problem;
                if (is_stepped(problem) || problem.network().costs_energy())
                    && problem.windows().is_none()
                    && budget.is_finite()
                {
                    let mut cheapest = incumbent.aside(Goal::LeastEnergy);
                    for_any.energy = self.least_energy(&mut cheapest);
                    incumbent.consider(&cheapest.best);
                }
                let mut within_limit = for_any;
                if within(for_any.energy, budget) {
                    within_limit.makespan = self.within_budget(incumbent, budget);
                }
                [for_any, within_limit]
            }
        }
    }

    /// With a `share` of the usual effort. It ends once the objective is `enough`.
    fn search(&self, incumbent: &mut Incumbent, share: f64, enough: f64) -> f64 {
        self.search_in(self.instance.problem.windows(), incumbent, share, enough)
    }

    fn search_in(
        &self,
        windows: Option<&Windows>,
        incumbent: &mut Incumbent,
        share: f64,
        enough: f64,
    ) -> f64 {
        let before = self.spent.replace(self.spent.get() + share);
        let search = Search {
            instance: self.instance,
            constructor: &self.constructor,
            share,
            enough,
            windows,
            seed: self.next_seed.replace(self.next_seed.get() + 1),
        };
        // How many searches will follow is not known, so the progress only ever nears its end.
        let progress = |done: f64| 1.0 - libm::exp(-2.0 * (before + share * done));
        search.run(incumbent, &|done| (self.context.progress)(progress(done)))
    }

    /// Considers the plan as it is, and with its best continuous frequencies.
    fn polish(&self, incumbent: &mut Incumbent, plan: Vec<Placement>) {
        if let Some(scaled) = speed_scaling::scale(self.instance.problem, &plan, incumbent.request)
        {
            incumbent.consider_plan(scaled);
        }
        incumbent.consider_plan(plan);
    }

    /// With no limit, where the relaxation does not give the optimum. Returns the bound on energy.
    fn least_energy(&self, incumbent: &mut Incumbent) -> f64 {
        let least = self.constructor.root.energy;
        let bound = self.search(incumbent, SHARE_WITHOUT_LIMIT, least);
        let plan = &incumbent.best.plan;
        let by_task = sorted_by(0..plan.len(), |copy| plan[copy].task as f64);
        let copies = Vec::from_iter(by_task.into_iter().map(|copy| plan[copy]));
        incumbent.consider_plan(arrange::for_makespan(self.instance.problem, &copies));
        bound.max(least)
    }

    /// Raises the bound on energy for those within the deadline, and that on makespan for all.
    fn within_deadline(
        &self,
        incumbent: &mut Incumbent,
        deadline: f64,
        mut bounds: Bounds,
    ) -> Bounds {
        let instance = self.instance;
        let has_windows = instance.problem.windows().is_some();
        if within(bounds.makespan, deadline) || has_windows {
            bounds.energy = bounds
                .energy
                .max(self.search(incumbent, 1.0, bounds.energy));
        }
        let is_near_bound = incumbent.is_feasible()
            && incumbent.best.totals.energy <= GAP_FOR_REPACKING * bounds.energy;
        let is_small = instance.problem.task_count() <= MOST_TASKS_FOR_REPACKING;
        if has_windows && is_small && !is_near_bound {
            bounds.energy =
                bounds
                    .energy
                    .max(self.search(incumbent, SHARE_FOR_REPACKING, bounds.energy));
        } else if instance.allows_backups
            && is_small
            && !is_near_bound
            && within(bounds.makespan, deadline)
        {
            // One order of the tasks cannot put a copy before another task and its backup after that. Filling openings can.
            let windows = Windows::of(instance.problem.jobs(), Some(deadline));
            let share = SHARES_FOR_INTERLEAVING
                [usize::from(instance.problem.task_count() <= MOST_TASKS_FOR_LONG_INTERLEAVING)];
            self.search_in(Some(&windows), incumbent, share, bounds.energy);
        }
        if !incumbent.is_feasible() && !has_windows {
            bounds.makespan = self.find_fastest(incumbent, deadline);
            self.save_energy(incumbent, deadline.max(incumbent.best.totals.makespan));
        }
        if incumbent.is_feasible() && !is_stepped_in_time(instance.problem) {
            let is_tight = incumbent.best.totals.energy > TIGHT_ENERGY * bounds.energy;
            if is_tight && TASKS_FOR_RESTARTS.contains(&instance.problem.task_count()) {
                for _ in 0..RESTARTS {
                    self.search(incumbent, 1.0, bounds.energy);
                }
            }
            let (known, multiplier) = (incumbent.best.totals, self.hazard_multiplier(incumbent));
            let mut try_plan = |plan: &[Placement]| {
                self.polish(incumbent, plan.to_vec());
                incumbent.best.totals.energy
            };
            let steps = if instance.problem.task_count() <= MOST_TASKS_FOR_BRANCHING {
                instance.steps(BRANCHING_STEPS)
            } else {
                0
            };
            let bound = continuous::least_energy(
                instance,
                deadline,
                known,
                multiplier,
                steps,
                &mut try_plan,
            );
            bounds.energy = bounds.energy.max(bound);
            // That bound leaves out the time of backups, and the one on levels that of transfers.
            let energy = incumbent.best.totals.energy;
            if instance.allows_backups && is_small && energy > GAP_FOR_REPACKING * bounds.energy {
                bounds.energy = bounds
                    .energy
                    .max(levels::least_energy(instance, deadline, energy));
            }
        }
        bounds
    }

    /// Returns the bound on makespan within the budget.
    fn within_budget(&self, incumbent: &mut Incumbent, budget: f64) -> f64 {
        let (instance, problem) = (self.instance, self.instance.problem);
        let full_speed = |task| {
            problem
                .hosts(task)
                .map(move |host| problem.energies(task)[host])
        };
        // A budget that would pay for every task on every processor at full speed limits nothing.
        let everything: f64 = (0..problem.task_count()).flat_map(full_speed).sum();
        let bound =
            if budget >= everything && !problem.has_levels() && !problem.network().costs_energy() {
                self.find_fastest(incumbent, 0.0)
            } else {
                self.shorten(incumbent, budget, 0.0)
            };
        if !incumbent.is_feasible() {
            return bound;
        }
        self.save_energy(incumbent, incumbent.best.totals.makespan);
        let known = incumbent.best.totals;
        if within(known.makespan, bound) {
            bound
        } else if is_stepped_in_time(problem) {
            levels::least_makespan(instance, budget, known.makespan, bound)
        } else {
            let multiplier = self.hazard_multiplier(incumbent);
            continuous::least_makespan(instance, budget, known, multiplier, bound)
        }
    }

    /// Hands the incumbent the shortest plan of all, or one within `enough`. Returns the bound on makespan.
    fn find_fastest(&self, incumbent: &mut Incumbent, enough: f64) -> f64 {
        let mut fastest = incumbent.aside(FASTEST);
        let bound = self.shorten(&mut fastest, f64::INFINITY, enough);
        self.polish(incumbent, fastest.best.plan);
        bound
    }

    /// Branch and bound takes turns with the annealer, since each ends the other's work sooner. It
    /// stops at a makespan of `enough`, and returns the bound.
    fn shorten(&self, incumbent: &mut Incumbent, budget: f64, enough: f64) -> f64 {
        let (instance, mut bound) = (self.instance, self.instance.makespan_bound());
        // The proof counts what copies add to idling, which must not eat the budget's tolerance.
        let for_copies = budget * (1.0 + CLOSE_ENOUGH) - standing_energy(instance.problem, 0.0);
        let is_small = makespan::can_branch(instance.problem);
        let only_turn = [(1.0, 0)];
        let turns: &[_] = if is_small { &TURNS_STEPS } else { &only_turn };
        for &(share, proof_steps) in turns {
            let is_done = |incumbent: &Incumbent| {
                incumbent.is_feasible() && within(incumbent.best.totals.makespan, bound.max(enough))
            };
            if share > 0.0 && !is_done(incumbent) {
                self.search(incumbent, share, bound.max(enough));
            }
            if incumbent.is_feasible() && !is_done(incumbent) {
                let (known, deadline) = (
                    incumbent.best.totals.makespan,
                    self.context.options.deadline(),
                );
                let proof = makespan::prove(
                    instance,
                    for_copies,
                    deadline,
                    known,
                    instance.steps(proof_steps),
                );
                bound = bound.max(proof.bound);
                if let Some(plan) = proof.plan {
                    self.polish(incumbent, plan);
                }
            }
        }
        bound
    }

    /// A search for the shortest plan gives little thought to its energy.
    fn save_energy(&self, incumbent: &mut Incumbent, makespan: f64) {
        let mut cheaper = incumbent.aside(Goal::Deadline(makespan));
        let share = SHARES_FOR_SAVING.0 + SHARES_FOR_SAVING.1 * self.spent.get();
        self.search(&mut cheaper, share, self.constructor.root.energy);
        if cheaper.best.totals.energy < incumbent.best.totals.energy {
            self.polish(incumbent, cheaper.best.plan);
        }
    }

    /// That of the best continuous frequencies for the incumbent's plan.
    fn hazard_multiplier(&self, incumbent: &Incumbent) -> f64 {
        let (problem, plan) = (self.instance.problem, &incumbent.best.plan);
        // These bounds let a backup take all hazard away for next to nothing, so a higher one only loses.
        if self.instance.allows_backups {
            return self.constructor.root.hazard_multiplier;
        }
        speed_scaling::hazard_multiplier(problem, plan, incumbent.request)
            .unwrap_or(self.constructor.root.hazard_multiplier)
    }
}
