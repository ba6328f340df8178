//! The frequency step on a platform with levels, where it stands in for both SOEA and FA.
//!
//! - **Source:** not in the paper, whose frequencies are continuous.
//! - **Idea:** lower one copy, or one shared clock, by a level at a time. Take the largest saving
//!   that keeps the target. A level that would save nothing is stepped over.
//! - **Cost:** `O(c·L·log c)` for `c` copies and `L` levels.

use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::algorithm::list::trace::{Retiming, Trace};
use crate::model::hazard;
use crate::model::limits;
use crate::model::numeric::sorted_by;
use crate::model::physics::cost::OperatingPoint;
use crate::model::physics::processor::Physics;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, at_full_speed};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A trace shows the moves in at most this many groups.
const TRACED_GROUPS: usize = 32;

/// Copies that change level together: all those on a shared clock, or one alone.
struct ClockGroup {
    /// Any one of their processors.
    processor: usize,
    copies: Vec<usize>,
    /// Each only once.
    tasks: Vec<usize>,
    work: f64,
    /// How far down its processor's descent it is.
    depth: usize,
}

/// From full speed down, each level cheaper than the last.
fn descent(physics: &Physics) -> Vec<OperatingPoint> {
    let mut descent: Vec<OperatingPoint> = Vec::new();
    for point in physics.steps().into_iter().rev() {
        if descent
            .last()
            .is_none_or(|last| point.energy_rate < last.energy_rate)
        {
            descent.push(point);
        }
    }
    descent
}

fn groups(problem: &Problem, plan: &[Placement]) -> Vec<ClockGroup> {
    let mut groups: Vec<ClockGroup> = Vec::new();
    let mut of_clock = [None; limits::CLUSTERS.most];
    for (
        index,
        &Placement {
            task, processor, ..
        },
    ) in plan.iter().enumerate()
    {
        let place = match problem.physics()[processor].shared_clock() {
            Some(clock) => *of_clock[clock].get_or_insert(groups.len()),
            None => groups.len(),
        };
        if place == groups.len() {
            let (copies, tasks) = Default::default();
            groups.push(ClockGroup {
                processor,
                copies,
                tasks,
                work: 0.0,
                depth: 0,
            });
        }
        groups[place].copies.push(index);
        groups[place].tasks.push(task);
        groups[place].work += problem.times(task)[processor];
    }
    for group in groups.iter_mut().filter(|group| group.tasks.len() > 1) {
        group.tasks = sorted_by(group.tasks.iter().copied(), |task| task as f64);
        group.tasks.dedup();
    }
    groups
}

/// The hazard of a plan whose levels are being changed.
struct PlanHazard<'a> {
    problem: &'a Problem,
    plan: &'a mut [Placement],
    copies_of: Vec<Vec<usize>>,
    /// By copy.
    hazards: Vec<f64>,
    total: f64,
}

impl<'a> PlanHazard<'a> {
    fn new(problem: &'a Problem, plan: &'a mut [Placement]) -> Self {
        let mut copies_of = vec![Vec::new(); problem.task_count()];
        plan.iter()
            .enumerate()
            .for_each(|(index, copy)| copies_of[copy.task].push(index));
        let hazards = plan
            .iter()
            .map(|copy| problem.hazards(copy.task)[copy.processor])
            .collect();
        let mut hazard = Self {
            problem,
            plan,
            copies_of,
            hazards,
            total: 0.0,
        };
        hazard.total = hazard.of_tasks(0..problem.task_count());
        hazard
    }

    fn of_tasks(&self, tasks: impl Iterator<Item = usize>) -> f64 {
        let of_task = |task: usize| {
            hazard::of_copies(self.copies_of[task].iter().map(|&copy| self.hazards[copy]))
        };
        tasks.map(of_task).sum()
    }

    fn set_level(&mut self, group: &ClockGroup, point: OperatingPoint) {
        let before = self.of_tasks(group.tasks.iter().copied());
        for &index in &group.copies {
            let copy = &mut self.plan[index];
            copy.frequency = point.frequency;
            self.hazards[index] =
                self.problem.exposed_work(copy.task, copy.processor) * point.hazard_rate;
        }
        self.total += self.of_tasks(group.tasks.iter().copied()) - before;
    }
}

/// The plan comes at full speed. One that misses the target there is left as it is.
pub fn step_down(context: Context, plan: &mut [Placement]) {
    let problem = context.problem;
    let descents: Vec<_> = problem.physics().iter().map(descent).collect();
    let mut groups = groups(problem, plan);
    let mut hazard = PlanHazard::new(problem, plan);
    let most_hazard = context.most_hazard();
    if hazard.total > most_hazard {
        return;
    }
    // The largest saving comes first: positive floats are in the same order as their bits.
    let bid = |index: usize, group: &ClockGroup| {
        let descent = &descents[group.processor];
        let saving = group.work
            * (descent[group.depth].energy_rate - descent.get(group.depth + 1)?.energy_rate);
        (saving > 0.0).then_some((saving.to_bits(), Reverse(index)))
    };
    let mut queue: BinaryHeap<_> = groups
        .iter()
        .enumerate()
        .filter_map(|(index, group)| bid(index, group))
        .collect();
    let (mut refused, mut moves) = (Vec::new(), Vec::new());
    while let Some(best @ (_, Reverse(index))) = queue.pop() {
        let (group, before) = (&mut groups[index], hazard.total);
        let [current, next] =
            [group.depth, group.depth + 1].map(|depth| descents[group.processor][depth]);
        hazard.set_level(group, next);
        if hazard.total > most_hazard {
            hazard.set_level(group, current);
            hazard.total = before;
            refused.push(best);
            continue;
        }
        group.depth += 1;
        queue.extend(bid(index, group));
        // A slower level can have more voltage, and so make room.
        if hazard.total < before {
            queue.extend(refused.drain(..));
        }
        context.record(|_| moves.push((index, next.frequency)));
    }
    context.record(|trace| replay(problem, plan, &groups, &moves, trace));
}

fn replay(
    problem: &Problem,
    plan: &[Placement],
    groups: &[ClockGroup],
    moves: &[(usize, f64)],
    trace: &mut Trace,
) {
    let mut plan = at_full_speed(plan);
    for chunk in moves.chunks(moves.len().div_ceil(TRACED_GROUPS).max(1)) {
        let energy_before = timeline::time(problem, &plan).energy;
        let mut last = Placement::at_full_speed(0, 0);
        for &(group, frequency) in chunk {
            for &copy in &groups[group].copies {
                plan[copy].frequency = frequency;
                last = plan[copy];
            }
        }
        let Placement {
            task,
            processor,
            frequency,
            ..
        } = last;
        let how = Retiming::Levels {
            moves: chunk.len(),
            task,
            processor,
            frequency,
            energy_before,
        };
        trace.retime(problem, &plan, how);
    }
}
