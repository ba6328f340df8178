//! The first plans of a search, each with the setting of the shared clocks that it keeps to.

use super::bounds::lagrangian::levels::{self, Rounds};
use super::bounds::lagrangian::relaxation::Relaxation;
use super::bounds::lagrangian::untimed;
use super::construct::ListScheduler;
use super::evaluator::{Timetable, Timing};
use super::incumbent::Timed;
use super::instance::{Instance, is_stepped};
use super::parallel;
use super::parameters::*;
use super::platform::Setting;
use super::solution::Solution;
use super::totals::Request;
use crate::model::numeric::least_by;
use crate::model::options::Goal;
use crate::model::roots::Bracket;
use crate::model::schedule::Placement;

#[derive(Clone)]
pub struct Candidate {
    pub setting: Setting,
    /// The best so far. Until one is feasible, that is the one of the best estimate.
    pub best: Timed,
    /// The best [`Request::estimate`] of all its plans, near misses included.
    pub estimate: f64,
    /// No schedule at this setting meets the request on less energy.
    pub bound: f64,
}

/// A late plan is ranked by its lateness as the annealer counts it, which says more of how near it is.
fn estimate(instance: &Instance, request: Request, setting: &[usize], found: &Timed) -> f64 {
    let mut totals = found.totals;
    if let Some(windows) = instance
        .problem
        .windows()
        .filter(|_| totals.lateness.is_normal())
    {
        let mut solution = Solution::new(instance, &found.plan, setting);
        totals.lateness = Timetable::new(instance, windows)
            .exact(&mut solution)
            .lateness;
    }
    request.estimate(totals)
}

impl Candidate {
    pub fn new(
        instance: &Instance,
        request: Request,
        setting: Setting,
        best: Timed,
        bound: f64,
    ) -> Self {
        Self {
            estimate: estimate(instance, request, &setting, &best),
            setting,
            best,
            bound,
        }
    }

    pub fn consider(&mut self, instance: &Instance, request: Request, found: Timed) {
        let (own, estimate) = (
            self.best.totals,
            estimate(instance, request, &self.setting, &found),
        );
        let is_better = match request.is_feasible(own) || request.is_feasible(found.totals) {
            true => request.prefers(found.totals, own),
            false => estimate < self.estimate,
        };
        if is_better {
            self.best = found;
        }
        self.estimate = self.estimate.min(estimate);
    }
}

pub struct Constructor<'a> {
    instance: &'a Instance<'a>,
    /// With no deadline, and with the clocks open.
    pub root: &'a Relaxation,
    /// Multipliers of time are given in units of this.
    mean_power: f64,
}

impl<'a> Constructor<'a> {
    pub fn new(instance: &'a Instance, root: &'a Relaxation) -> Self {
        let durations = instance.platform.least_durations(&[]);
        let mean_power = root.energy / durations.iter().sum::<f64>();
        Self {
            instance,
            root,
            mean_power: if mean_power.is_normal() {
                mean_power
            } else {
                1.0
            },
        }
    }

    /// Each clock at its best level at this multiplier of time.
    pub fn setting_at(&self, multiplier: f64) -> Setting {
        let (of_hazard, of_time) = (self.root.hazard_multiplier, multiplier * self.mean_power);
        let platform = &self.instance.platform;
        platform.setting(|kind| kind.level_at(of_hazard, of_time))
    }

    /// With no deadline.
    pub fn relax(&self, setting: &[usize]) -> Relaxation {
        match setting {
            [] => self.root.clone(),
            _ => {
                levels::relax(
                    self.instance,
                    setting,
                    f64::INFINITY,
                    f64::INFINITY,
                    Rounds::QUICK,
                )
                .0
            }
        }
    }

    fn list(&self, setting: &[usize], multiplier: f64) -> Vec<Placement> {
        ListScheduler::new(self.instance, setting, &self.relax(setting))
            .plan(multiplier * self.mean_power)
    }

    /// A plan that meets the target if any does.
    pub fn safest(&self) -> Timed {
        let setting = self.instance.platform.setting(|kind| kind.safest(&[]));
        Timed::new(self.instance.problem, self.list(&setting, 0.0))
    }

    /// Quick plans from the cheapest to the fastest, whatever the request.
    pub fn spread(&self) -> Vec<Timed> {
        let (instance, problem) = (self.instance, self.instance.problem);
        let listed = parallel::map(TIME_MULTIPLIERS.len() + 1, |index| {
            let plan = match TIME_MULTIPLIERS.get(index) {
                Some(&multiplier) => self.list(&self.setting_at(multiplier), multiplier),
                None => self.on_one_processor()?,
            };
            let slowed = (!is_stepped(problem)).then(|| {
                untimed::slowed(
                    problem,
                    &plan,
                    instance.allowed,
                    self.root.hazard_multiplier,
                )
            });
            Some([Some(plan), slowed.flatten()])
        });
        let plans = listed.into_iter().flatten().flatten().flatten();
        plans.map(|plan| Timed::new(problem, plan)).collect()
    }

    /// With heavy transfers, this beats what any greedy choice leads to.
    fn on_one_processor(&self) -> Option<Vec<Placement>> {
        let (problem, tasks) = (self.instance.problem, self.instance.ranked.iter());
        let total = |host: usize| tasks.clone().map(|&task| problem.times(task)[host]).sum();
        let host = least_by(0..problem.processor_count(), total)?;
        let copy = |&task: &usize| Placement::at_full_speed(task, host);
        total(host)
            .is_finite()
            .then(|| tasks.clone().map(copy).collect())
    }

    /// The best list schedule at one setting, by bisection on the multiplier of time.
    pub fn candidate(
        &self,
        request: Request,
        setting: Setting,
        relaxation: &Relaxation,
    ) -> Candidate {
        let (instance, problem) = (self.instance, self.instance.problem);
        let scheduler = ListScheduler::new(instance, &setting, relaxation);
        let list =
            |multiplier: f64| Timed::new(problem, scheduler.plan(multiplier * self.mean_power));
        let first = if request.goal == Goal::LeastEnergy {
            0.0
        } else {
            1.0
        };
        let mut candidate = Candidate::new(
            instance,
            request,
            setting.clone(),
            list(first),
            relaxation.energy,
        );
        let mut logs = Bracket::new(-LOG_MULTIPLIER_RANGE, LOG_MULTIPLIER_RANGE);
        logs.halve(request.wants_more_speed(candidate.best.totals));
        for _ in 1..self.lists_per_setting(request) {
            let found = list(libm::exp(logs.middle()));
            logs.halve(request.wants_more_speed(found.totals));
            candidate.consider(instance, request, found);
        }
        candidate
    }

    /// How many tasks times processors go into one candidate.
    pub fn cells_per_candidate(&self, request: Request) -> usize {
        self.lists_per_setting(request) * self.cells()
    }

    fn lists_per_setting(&self, request: Request) -> usize {
        match request.goal {
            Goal::LeastEnergy => 1,
            _ => (MOST_LISTED_CELLS / self.cells()).clamp(1, MOST_LISTS),
        }
    }

    fn cells(&self) -> usize {
        self.instance.problem.task_count() * self.instance.problem.processor_count()
    }
}
