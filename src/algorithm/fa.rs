//! FA: Algorithm 3 of the paper, which slows copies down one move at a time.

use super::trace::Retiming;
use super::{Context, Placement};
use crate::model::hazard::{self, failure, from_failure};
use crate::model::problem::Problem;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A copy this close to its goal goes all the way.
const SNAP: f64 = 2e-4;
/// A trace shows the moves in about this many groups.
const TRACED_GROUPS: usize = 12;

/// Line 1 is the caller's: the plan comes at full speed.
pub fn slow_down(context: Context, plan: &mut [Placement]) {
    let mut state = State::new(context, plan);
    // The paper's fixed 1e-5 would be the whole allowance at five nines.
    let negligible = (context.allowed / 1000.0).min(1e-5);
    // Savings only shrink, so a stale entry is an upper bound and only the top needs refreshing.
    let entry = |copy: usize, saving: f64| (saving > 0.0).then_some((saving.to_bits(), Reverse(copy)));
    let mut queue: BinaryHeap<_> = (0..state.plan.len()).filter_map(|c| entry(c, state.goal(c).1)).collect();
    let mut moves = Vec::new();
    // Line 2.
    while state.spare >= negligible
        && let Some((_, Reverse(copy))) = queue.pop()
    {
        // Lines 3 to 6: the copy that would save most.
        let (goal, saving) = state.goal(copy);
        let Some(fresh) = entry(copy, saving) else { continue };
        if queue.peek().is_some_and(|&rival| rival > fresh) {
            queue.push(fresh);
            continue;
        }
        // Line 7.
        let current = state.plan[copy].frequency;
        let frequency = if current - goal <= SNAP { goal } else { 0.5 * (current + goal) };
        state.set(copy, frequency);
        if frequency > goal {
            queue.push(fresh);
        }
        context.record(|_| moves.push((copy, frequency)));
    }
    context.record(|trace| {
        let mut replay: Vec<_> = plan.iter().map(|&copy| Placement { frequency: 1.0, ..copy }).collect();
        for group in moves.chunks(moves.len().div_ceil(TRACED_GROUPS).max(1)) {
            group.iter().for_each(|&(copy, frequency)| replay[copy].frequency = frequency);
            trace.retime(context.problem, &replay, Retiming::Fa { moves: group.len() });
        }
    });
}

struct State<'a> {
    problem: &'a Problem,
    plan: &'a mut [Placement],
    copies_of: Vec<Vec<usize>>,
    /// By copy.
    hazards: Vec<f64>,
    energies: Vec<f64>,
    task_hazards: Vec<f64>,
    spare: f64,
}

impl<'a> State<'a> {
    fn new(context: Context<'a>, plan: &'a mut [Placement]) -> Self {
        let problem = context.problem;
        let mut copies_of = vec![Vec::new(); problem.task_count()];
        plan.iter().enumerate().for_each(|(index, copy)| copies_of[copy.task].push(index));
        let hazards: Vec<f64> = plan.iter().map(|copy| problem.hazards(copy.task)[copy.processor]).collect();
        let energies = plan.iter().map(|copy| problem.energies(copy.task)[copy.processor]).collect();
        let task_hazards: Vec<f64> =
            copies_of.iter().map(|copies| hazard::of_copies(copies.iter().map(|&c| hazards[c]))).collect();
        let spare = context.allowed - task_hazards.iter().sum::<f64>();
        Self { problem, plan, copies_of, hazards, energies, task_hazards, spare }
    }

    /// The frequency `f'` at which this copy alone would use up the spare hazard (Eq. 22), and the saving.
    fn goal(&self, copy: usize) -> (f64, f64) {
        let Placement { task, processor, frequency } = self.plan[copy];
        let task_allowance = self.task_hazards[task] + self.spare;
        let others = self.copies_of[task].iter().filter(|&&other| other != copy);
        let others_fail: f64 = others.map(|&other| failure(self.hazards[other])).product();
        let allowance = match failure(task_allowance) {
            _ if others_fail == 1.0 => task_allowance,
            allowed if allowed >= others_fail => f64::INFINITY,
            allowed => from_failure(allowed / others_fail),
        };
        let goal =
            self.problem.physics()[processor].slowest_within(self.problem.times(task)[processor], allowance);
        (
            goal,
            if goal < frequency {
                self.energies[copy] - self.problem.energy(task, processor, goal)
            } else {
                0.0
            },
        )
    }

    fn set(&mut self, copy: usize, frequency: f64) {
        let Placement { task, processor, .. } = self.plan[copy];
        self.plan[copy].frequency = frequency;
        self.hazards[copy] = self.problem.hazard(task, processor, frequency);
        self.energies[copy] = self.problem.energy(task, processor, frequency);
        let hazard = hazard::of_copies(self.copies_of[task].iter().map(|&copy| self.hazards[copy]));
        self.spare -= hazard - std::mem::replace(&mut self.task_hazards[task], hazard);
    }
}
