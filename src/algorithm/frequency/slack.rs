//! The hazard that a plan has to spare, as its copies change frequency one at a time.

use crate::model::hazard::{self, failure, from_failure};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// Where one copy could go if it alone used up the spare hazard.
pub struct Goal {
    /// The paper's `f'`.
    pub frequency: f64,
    /// Zero unless that is slower than now.
    pub saving: f64,
}

pub struct Slack<'a> {
    problem: &'a Problem,
    pub plan: &'a mut [Placement],
    copies_of: Vec<Vec<usize>>,
    /// By copy.
    hazards: Vec<f64>,
    energies: Vec<f64>,
    task_hazards: Vec<f64>,
    pub spare: f64,
}

/// Copies of tasks that are not critical go straight to their cheapest frequency.
pub fn free_of_target(problem: &Problem, plan: &mut [Placement]) {
    for copy in plan
        .iter_mut()
        .filter(|copy| problem.exposure(copy.task) == 0.0)
    {
        copy.frequency = problem.physics()[copy.processor].efficient_frequency();
    }
}

impl<'a> Slack<'a> {
    /// The plan comes at full speed.
    pub fn new(problem: &'a Problem, allowed: f64, plan: &'a mut [Placement]) -> Self {
        let mut copies_of = vec![Vec::new(); problem.task_count()];
        plan.iter()
            .enumerate()
            .for_each(|(index, copy)| copies_of[copy.task].push(index));
        let hazards: Vec<f64> = plan
            .iter()
            .map(|copy| problem.hazards(copy.task)[copy.processor])
            .collect();
        let energies = plan
            .iter()
            .map(|copy| problem.energies(copy.task)[copy.processor])
            .collect();
        let task_hazards: Vec<f64> = copies_of
            .iter()
            .map(|copies| hazard::of_copies(copies.iter().map(|&c| hazards[c])))
            .collect();
        let spare = allowed - task_hazards.iter().sum::<f64>();
        Self {
            problem,
            plan,
            copies_of,
            hazards,
            energies,
            task_hazards,
            spare,
        }
    }

    /// Eq. 22.
    pub fn goal(&self, copy: usize) -> Goal {
        let Placement {
            task,
            processor,
            frequency,
            ..
        } = self.plan[copy];
        let task_allowance = self.task_hazards[task] + self.spare;
        let others = self.copies_of[task].iter().filter(|&&other| other != copy);
        let others_fail: f64 = others.map(|&other| failure(self.hazards[other])).product();
        let allowance = match failure(task_allowance) {
            _ if others_fail == 1.0 => task_allowance,
            allowed if allowed >= others_fail => f64::INFINITY,
            allowed => from_failure(allowed / others_fail),
        };
        let work = self.problem.exposed_work(task, processor);
        let slowest = self.problem.physics()[processor].slowest_within(work, allowance);
        let saving = if slowest < frequency {
            self.energies[copy] - self.problem.energy(task, processor, slowest)
        } else {
            0.0
        };
        Goal {
            frequency: slowest,
            saving,
        }
    }

    pub fn energy(&self) -> f64 {
        self.energies.iter().sum()
    }

    pub fn set(&mut self, copy: usize, frequency: f64) {
        let Placement {
            task, processor, ..
        } = self.plan[copy];
        self.plan[copy].frequency = frequency;
        self.hazards[copy] = self.problem.hazard(task, processor, frequency);
        self.energies[copy] = self.problem.energy(task, processor, frequency);
        let hazard = hazard::of_copies(self.copies_of[task].iter().map(|&copy| self.hazards[copy]));
        self.spare -= hazard - std::mem::replace(&mut self.task_hazards[task], hazard);
    }
}
