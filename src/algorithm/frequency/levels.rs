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
struct Dial {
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

fn dials(problem: &Problem, plan: &[Placement]) -> Vec<Dial> {
    let mut dials: Vec<Dial> = Vec::new();
    let mut of_clock = [None; limits::CLUSTERS.most];
    for (
        index,
        &Placement {
            task, processor, ..
        },
    ) in plan.iter().enumerate()
    {
        let place = match problem.physics()[processor].shared_clock() {
            Some(clock) => *of_clock[clock].get_or_insert(dials.len()),
            None => dials.len(),
        };
        if place == dials.len() {
            let (copies, tasks) = Default::default();
            dials.push(Dial {
                processor,
                copies,
                tasks,
                work: 0.0,
                depth: 0,
            });
        }
        dials[place].copies.push(index);
        dials[place].tasks.push(task);
        dials[place].work += problem.times(task)[processor];
    }
    for dial in dials.iter_mut().filter(|dial| dial.tasks.len() > 1) {
        dial.tasks = sorted_by(dial.tasks.iter().copied(), |task| task as f64);
        dial.tasks.dedup();
    }
    dials
}

/// The hazard of a plan whose dials are being turned.
struct Risk<'a> {
    problem: &'a Problem,
    plan: &'a mut [Placement],
    copies_of: Vec<Vec<usize>>,
    /// By copy.
    hazards: Vec<f64>,
    total: f64,
}

impl<'a> Risk<'a> {
    fn new(problem: &'a Problem, plan: &'a mut [Placement]) -> Self {
        let mut copies_of = vec![Vec::new(); problem.task_count()];
        plan.iter()
            .enumerate()
            .for_each(|(index, copy)| copies_of[copy.task].push(index));
        let hazards = plan
            .iter()
            .map(|copy| problem.hazards(copy.task)[copy.processor])
            .collect();
        let mut risk = Self {
            problem,
            plan,
            copies_of,
            hazards,
            total: 0.0,
        };
        risk.total = risk.of_tasks(0..problem.task_count());
        risk
    }

    fn of_tasks(&self, tasks: impl Iterator<Item = usize>) -> f64 {
        let of_task = |task: usize| {
            hazard::of_copies(self.copies_of[task].iter().map(|&copy| self.hazards[copy]))
        };
        tasks.map(of_task).sum()
    }

    fn turn(&mut self, dial: &Dial, point: OperatingPoint) {
        let before = self.of_tasks(dial.tasks.iter().copied());
        for &index in &dial.copies {
            let copy = &mut self.plan[index];
            copy.frequency = point.frequency;
            self.hazards[index] =
                self.problem.exposed_work(copy.task, copy.processor) * point.hazard_rate;
        }
        self.total += self.of_tasks(dial.tasks.iter().copied()) - before;
    }
}

/// The plan comes at full speed. One that misses the target there is left as it is.
pub fn step_down(context: Context, plan: &mut [Placement]) {
    let problem = context.problem;
    let descents: Vec<_> = problem.physics().iter().map(descent).collect();
    let mut dials = dials(problem, plan);
    let mut risk = Risk::new(problem, plan);
    let most_hazard = context.most_hazard();
    if risk.total > most_hazard {
        return;
    }
    // The largest saving comes first: positive floats are in the same order as their bits.
    let bid = |index: usize, dial: &Dial| {
        let descent = &descents[dial.processor];
        let saving = dial.work
            * (descent[dial.depth].energy_rate - descent.get(dial.depth + 1)?.energy_rate);
        (saving > 0.0).then_some((saving.to_bits(), Reverse(index)))
    };
    let mut queue: BinaryHeap<_> = dials
        .iter()
        .enumerate()
        .filter_map(|(index, dial)| bid(index, dial))
        .collect();
    let (mut refused, mut moves) = (Vec::new(), Vec::new());
    while let Some(best @ (_, Reverse(index))) = queue.pop() {
        let (dial, before) = (&mut dials[index], risk.total);
        let [current, next] =
            [dial.depth, dial.depth + 1].map(|depth| descents[dial.processor][depth]);
        risk.turn(dial, next);
        if risk.total > most_hazard {
            risk.turn(dial, current);
            risk.total = before;
            refused.push(best);
            continue;
        }
        dial.depth += 1;
        queue.extend(bid(index, dial));
        // A slower level can have more voltage, and so make room.
        if risk.total < before {
            queue.extend(refused.drain(..));
        }
        context.record(|_| moves.push((index, next.frequency)));
    }
    context.record(|trace| replay(problem, plan, &dials, &moves, trace));
}

fn replay(
    problem: &Problem,
    plan: &[Placement],
    dials: &[Dial],
    moves: &[(usize, f64)],
    trace: &mut Trace,
) {
    let mut plan = at_full_speed(plan);
    for group in moves.chunks(moves.len().div_ceil(TRACED_GROUPS).max(1)) {
        let energy_before = timeline::time(problem, &plan).energy;
        let mut last = Placement::at_full_speed(0, 0);
        for &(dial, frequency) in group {
            for &copy in &dials[dial].copies {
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
            moves: group.len(),
            task,
            processor,
            frequency,
            energy_before,
        };
        trace.retime(problem, &plan, how);
    }
}
