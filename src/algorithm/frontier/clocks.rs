//! The outer search over shared clocks: which settings are worth annealing.

use super::bounds::lagrangian::levels::clock_tree::ClockTree;
use super::bounds::lagrangian::levels::{Rounds, relax};
use super::bounds::lagrangian::relaxation::{CLOSE_ENOUGH, Relaxation};
use super::candidates::{Candidate, Constructor};
use super::incumbent::{Incumbent, Timed};
use super::instance::{Instance, is_stepped_in_time};
use super::parallel;
use super::parameters::*;
use super::platform::{Platform, Setting};
use super::solution::Solution;
use super::totals::FASTEST;
use crate::model::hazard::within;
use crate::model::numeric::sorted_by;
use crate::model::options::Goal;
use crate::model::roots::Bracket;

/// At most one candidate for each setting. With no shared clock, there is one setting.
pub struct Clocks<'a> {
    instance: &'a Instance<'a>,
    pub candidates: Vec<Candidate>,
    /// No schedule at any setting meets the request on less energy.
    pub energy_bound: f64,
}

/// A schedule must be within this makespan to beat the incumbent.
fn horizon(incumbent: &Incumbent) -> f64 {
    match incumbent.request.goal {
        Goal::Budget(_) if incumbent.is_feasible() => incumbent.best.totals.makespan,
        Goal::Deadline(deadline) => deadline,
        _ => f64::INFINITY,
    }
}

/// The settings that are one level away, on one clock or on two in opposite directions.
fn neighbours(platform: &Platform, own: &Setting) -> Vec<Setting> {
    let moved = |setting: &Setting, clock: usize, change: isize| {
        let mut setting = setting.clone();
        setting[clock] = setting[clock].checked_add_signed(change)?;
        let exists = platform.levels(clock).contains(&setting[clock]);
        exists.then_some(setting)
    };
    let (clocks, mut settings) = (0..own.len(), Vec::new());
    for clock in clocks.clone() {
        let slower = moved(own, clock, -1);
        settings.extend(moved(own, clock, 1).into_iter().chain(slower.clone()));
        if let Some(slower) = slower.filter(|_| own.len() <= MOST_CLOCKS_PAIRED) {
            let others = clocks.clone().filter(|&other| other != clock);
            settings.extend(others.filter_map(|other| moved(&slower, other, 1)));
        }
    }
    settings
}

impl<'a> Clocks<'a> {
    /// With a list schedule for each setting that may beat the incumbent, as far as `steps` reach.
    pub fn new(
        instance: &'a Instance,
        constructor: &Constructor,
        incumbent: &mut Incumbent,
        steps: usize,
    ) -> Self {
        let mut clocks = Self {
            instance,
            candidates: Vec::new(),
            energy_bound: 0.0,
        };
        clocks.add_by_multiplier(constructor, incumbent);
        // Slower clocks are no help to the fastest schedule.
        if is_stepped_in_time(instance.problem) && incumbent.request.goal != FASTEST {
            clocks.add_by_bound(constructor, incumbent, steps);
        }
        clocks
    }

    /// A setting whose bound on energy is this or more cannot win.
    pub fn cut_off(&self, incumbent: &Incumbent) -> f64 {
        match incumbent.request.goal {
            Goal::Budget(budget) => budget * (1.0 + CLOSE_ENOUGH),
            _ if incumbent.is_feasible() => incumbent.best.totals.energy * (1.0 - CLOSE_ENOUGH),
            Goal::Deadline(deadline) => self.instance.most_energy(deadline),
            Goal::LeastEnergy => f64::INFINITY,
        }
    }

    fn find(&self, setting: &Setting) -> Option<usize> {
        let mut candidates = self.candidates.iter();
        candidates.position(|candidate| candidate.setting == *setting)
    }

    fn add(&mut self, incumbent: &mut Incumbent, candidate: Candidate) {
        incumbent.consider(&candidate.best);
        let Some(known) = self.find(&candidate.setting) else {
            return self.candidates.push(candidate);
        };
        let known = &mut self.candidates[known];
        known.bound = known.bound.max(candidate.bound);
        known.consider(self.instance, incumbent.request, candidate.best);
    }

    /// The settings that one multiplier of time leads to, by bisection. They give the bounds something
    /// to cut off by, and where there are too many clocks to go through, they are all there is.
    fn add_by_multiplier(&mut self, constructor: &Constructor, incumbent: &mut Incumbent) {
        let request = incumbent.request;
        let mut logs = Bracket::new(-LOG_MULTIPLIER_RANGE, LOG_MULTIPLIER_RANGE);
        for _ in 0..SETTINGS_BY_MULTIPLIER {
            let setting = constructor.setting_at(libm::exp(logs.middle()));
            let index = self.find(&setting).unwrap_or(self.candidates.len());
            if index == self.candidates.len() {
                let relaxation = constructor.relax(&setting);
                let mut candidate = constructor.candidate(request, setting, &relaxation);
                candidate.bound = bound_of(
                    self.instance,
                    &candidate.setting,
                    horizon(incumbent),
                    self.cut_off(incumbent),
                );
                self.add(incumbent, candidate);
            }
            logs.halve(request.wants_more_speed(self.candidates[index].best.totals));
        }
    }

    fn add_by_bound(&mut self, constructor: &Constructor, incumbent: &mut Incumbent, steps: usize) {
        let (request, cut_off) = (incumbent.request, self.cut_off(incumbent));
        let mut tree = ClockTree::new(self.instance, horizon(incumbent), cut_off, steps);
        let settings =
            steps / BOUND_STEPS_PER_LISTED_CELL / constructor.cells_per_candidate(request);
        for _ in 0..settings.div_ceil(SETTINGS_AT_ONCE).max(1) {
            let cut_off = self.cut_off(incumbent);
            let next = std::iter::from_fn(|| tree.next(cut_off));
            let batch: Vec<(Setting, Relaxation)> = next.take(SETTINGS_AT_ONCE).collect();
            if batch.is_empty() {
                break;
            }
            let construct = |index: usize| {
                constructor.candidate(request, batch[index].0.clone(), &batch[index].1)
            };
            for candidate in parallel::map(batch.len(), construct) {
                self.add(incumbent, candidate);
            }
        }
        self.energy_bound = tree.bound();
    }

    /// Adds the incumbent's plan at each neighbouring setting, so that a setting that did badly at
    /// first, or was never reached, gets a chance from this better start.
    pub fn add_neighbours(&mut self, incumbent: &mut Incumbent) {
        let (instance, request, plan) = (self.instance, incumbent.request, &incumbent.best.plan);
        let settings = neighbours(&instance.platform, &instance.platform.setting_of(plan));
        let (horizon, cut_off) = (horizon(incumbent), self.cut_off(incumbent));
        let adapted = parallel::map(settings.len(), |index| {
            let setting = settings[index].clone();
            let plan = Solution::new(instance, plan, &setting).plan(instance);
            let bound = match self.find(&setting) {
                Some(_) => 0.0,
                None => bound_of(instance, &setting, horizon, cut_off),
            };
            Candidate::new(
                instance,
                request,
                setting,
                Timed::new(instance.problem, plan),
                bound,
            )
        });
        for candidate in adapted {
            self.add(incumbent, candidate);
        }
    }

    /// The indices of the candidates that can still win: the incumbent's, and then the most promising.
    pub fn leaders(&mut self, incumbent: &mut Incumbent) -> Vec<usize> {
        let best = incumbent.best.clone();
        let setting = self.instance.platform.setting_of(&best.plan);
        self.add(
            incumbent,
            Candidate::new(self.instance, incumbent.request, setting.clone(), best, 0.0),
        );
        let (own, cut_off) = (self.find(&setting), self.cut_off(incumbent));
        // A short run says little of a setting, so a low bound on energy speaks for it too.
        let promise = |index: usize| {
            let Candidate {
                estimate, bound, ..
            } = self.candidates[index];
            match incumbent.request.goal {
                _ if own == Some(index) => 0.0,
                Goal::Budget(_) => estimate,
                _ => estimate + OPTIMISM * (bound - estimate),
            }
        };
        // Where no setting can be on time, the user is still shown how near one comes.
        let is_nearest = |index: usize| own == Some(index) && incumbent.best.totals.lateness > 0.0;
        let can_win = |&index: &usize| self.candidates[index].bound < cut_off || is_nearest(index);
        let ranked = sorted_by((0..self.candidates.len()).filter(can_win), promise);
        // Settings that differ only in a clock that goes unused tie, and the repeats go to the back.
        let is_repeat = |rank: usize| {
            let [own, before] =
                [rank, rank.saturating_sub(1)].map(|rank| self.candidates[ranked[rank]].estimate);
            rank > 0 && within(own, before) && within(before, own)
        };
        let ranks = sorted_by(0..ranked.len(), |rank| f64::from(is_repeat(rank)));
        ranks.into_iter().map(|rank| ranked[rank]).collect()
    }
}

fn bound_of(instance: &Instance, setting: &[usize], horizon: f64, cut_off: f64) -> f64 {
    match setting {
        [] => 0.0,
        _ => {
            relax(instance, setting, horizon, cut_off, Rounds::QUICK)
                .0
                .energy
        }
    }
}
