//! The searches and proofs that a trade is put together from.

use super::super::anneal::soft::{self, parameters::Parameters};
use super::super::anneal::timed::{self, Effort};
use super::super::bound::{Optimum, Reach, shortest};
use super::super::front::Front;
use super::super::incumbent::Incumbent;
use super::super::pace::Aim;
use super::super::sketch;
use super::prune::without_spare_replicas;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::hazard::within;
use crate::model::schedule::{Placement, at_full_speed};

/// The aim of the fastest schedule of all.
pub const FASTEST: Aim = Aim::Budget(f64::INFINITY);

/// A plan at full speed.
pub struct Hurried {
    /// Infinite if it misses the target.
    pub makespan: f64,
    pub plan: Vec<Placement>,
}

pub struct Workshop<'a> {
    pub context: Context<'a>,
    pub optimum: &'a Optimum,
    pub thriftiest: &'a [Placement],
    pub reach: Reach,
    /// Quick plans to start from, which are the same for every request.
    pub seeds: Vec<Vec<Placement>>,
    /// The shortest plan so far.
    pub fastest: Hurried,
    /// The best of all that the searches have met.
    pub front: Front,
    /// What is proved so far: of any schedule, and of those within the budget.
    pub least_makespan: f64,
    pub least_within_budget: f64,
    /// Each search is seeded with the number of those before it.
    searches: u64,
}

impl<'a> Workshop<'a> {
    pub fn new(context: Context<'a>, optimum: &'a Optimum, thriftiest: &'a [Placement]) -> Self {
        let reach = Reach::new(context.problem);
        let mut seeds = sketch::plans(context, &reach, optimum);
        seeds.push(thriftiest.to_vec());
        seeds.extend_from_slice(context.starts);
        let mut workshop = Self {
            context,
            optimum,
            thriftiest,
            least_makespan: reach.makespan_bound(context.problem),
            least_within_budget: 0.0,
            reach,
            seeds: Vec::new(),
            fastest: Hurried {
                makespan: f64::INFINITY,
                plan: thriftiest.to_vec(),
            },
            front: Front::default(),
            searches: 0,
        };
        seeds.iter().for_each(|plan| workshop.note(plan));
        workshop.seeds = seeds;
        workshop
    }

    pub fn needs_replicas(&self) -> bool {
        !within(self.context.problem.regimes().single, self.context.allowed)
    }

    fn next_seed(&mut self) -> u64 {
        self.searches += 1;
        self.searches
    }

    /// Keeps a plan if it is on the front, or the fastest once it runs at full speed.
    pub fn note(&mut self, plan: &[Placement]) {
        let Context {
            problem, allowed, ..
        } = self.context;
        let schedule = timeline::time(problem, plan);
        if within(schedule.hazard, allowed) {
            let front = &mut self.front;
            front.consider(schedule.energy, schedule.makespan, || plan.to_vec());
        }
        let plan = at_full_speed(plan);
        let schedule = timeline::time(problem, &plan);
        if within(schedule.hazard, allowed) && schedule.makespan < self.fastest.makespan {
            let makespan = schedule.makespan;
            self.fastest = Hurried { makespan, plan };
        }
    }

    /// Whether the fastest plan is within `enough`, or is proved the shortest.
    pub fn is_fast_enough(&self, enough: f64) -> bool {
        within(self.fastest.makespan, enough.max(self.least_makespan))
    }

    /// One run of the soft annealer, which reports its `progress`. Returns its best plans.
    pub fn soften(
        &mut self,
        aim: Aim,
        from: &[Placement],
        parameters: &Parameters,
        progress: &dyn Fn(f64),
    ) -> Vec<Vec<Placement>> {
        let start = soft::Start {
            plan: from,
            least_energy: self.optimum.energy,
            hazard_price: self.optimum.price,
            seed: self.next_seed(),
        };
        let context = Context {
            progress,
            ..self.context
        };
        let plans = soft::trade(context, aim, start, parameters, &mut self.front);
        plans.iter().for_each(|plan| self.note(plan));
        plans
    }

    /// Shortens the fastest plan with the timed annealer, unless it is fast enough.
    pub fn hurry(&mut self, enough: f64, effort: Effort) {
        if !self.is_fast_enough(enough) {
            let (seed, enough) = (self.next_seed(), enough.max(self.least_makespan));
            let from = &self.fastest.plan;
            let plan = timed::hurry(self.context, &self.reach, from, enough, effort, seed);
            self.note(&plan);
        }
    }

    /// Improves `best`, which is within the aim, with the timed annealer.
    pub fn economise(&mut self, aim: Aim, best: &mut Incumbent, effort: Effort) {
        let seed = self.next_seed();
        timed::economise(self.context, best, aim, self.optimum.price, effort, seed);
        self.note(&best.plan);
    }

    /// Puts the fastest plan on the front, slowed wherever that costs no time.
    pub fn pace_fastest(&mut self) -> Incumbent<'a> {
        let Context {
            problem, allowed, ..
        } = self.context;
        let (aim, plan) = (Aim::Deadline(self.fastest.makespan), &self.fastest.plan);
        let mut best = Incumbent::aside(self.context, aim, plan.clone());
        best.offer_paced(plan, aim);
        let lean = without_spare_replicas(problem, plan, allowed);
        if lean.len() < plan.len() {
            best.offer_paced(&lean, aim);
            best.offer(lean);
        }
        self.note(&best.plan);
        best
    }

    /// The search for the fastest plan gave no thought to its energy.
    pub fn make_fastest_cheap(&mut self, cooling: &Parameters, thrift: Effort) -> Vec<Placement> {
        let mut best = self.pace_fastest();
        if within(best.energy, self.optimum.energy) {
            return best.plan;
        }
        let aim = Aim::Deadline(best.makespan);
        for plan in self.soften(aim, &best.plan, cooling, &|_| {}) {
            best.offer_paced(&plan, aim);
        }
        self.economise(aim, &mut best, thrift);
        best.plan
    }

    /// Tries to prove the fastest plan the shortest, and keeps any shorter one that turns up.
    pub fn prove_fastest(&mut self, steps: usize) {
        if self.is_fast_enough(0.0) {
            return;
        }
        let known = self.fastest.makespan;
        let proof = shortest::prove(self.context, &self.reach, f64::INFINITY, known, steps);
        self.least_makespan = self.least_makespan.max(proof.bound);
        if let Some(plan) = proof.plan {
            self.note(&plan);
        }
    }

    /// The same for the best plan within a budget.
    pub fn prove_within(&mut self, budget: f64, best: &mut Incumbent, steps: usize) {
        let proof = shortest::prove(self.context, &self.reach, budget, best.makespan, steps);
        self.least_within_budget = proof.bound;
        if let Some(plan) = proof.plan {
            best.offer_paced(&plan, Aim::Budget(budget));
        }
    }
}
