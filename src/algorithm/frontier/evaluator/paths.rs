//! The soft makespan of a solution, and what a move makes of it, without timing the whole again.
//!
//! A cursor sweeps through the order. The copies before it have their finish times, and the others
//! have their tails. A move changes only a window of the order that starts at the cursor, so only
//! the window is timed. Every other path jumps over it, and a segment tree has those ready.

use super::segment_tree::SegmentTree;
use super::soft_max::{NO_PATH, SoftMax};
use super::timing::{Times, Timing};
use crate::algorithm::frontier::index::{ByProcessor, ProcessorId, TaskId};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::operators::edit::Edit;
use crate::algorithm::frontier::parameters::HEAT_OF_ENERGY;
use crate::algorithm::frontier::solution::{Replica, Solution};
use crate::model::numeric::larger;
use crate::model::physics::network::Network;
use crate::model::physics::transfer::Transfer;

/// A copy that the cursor has not yet passed, as its processor sees it.
#[derive(Clone, Copy)]
struct Waiting {
    position: usize,
    tail: f64,
}

#[derive(Clone, Default)]
struct Queue {
    /// When the copies before the cursor end.
    free: f64,
    /// The same for those of the window too, if the processor is among the `touched`.
    free_after_window: Option<f64>,
    /// Last first, after one entry that stands for the end of the schedule.
    waiting: Vec<Waiting>,
}

impl Queue {
    #[inline(always)]
    fn first_from(&self, position: usize) -> usize {
        let mut waiting = self.waiting.iter();
        waiting
            .rposition(|copy| copy.position >= position)
            .unwrap_or(0)
    }

    #[inline(always)]
    fn next(&self) -> Waiting {
        self.waiting[self.waiting.len() - 1]
    }
}

pub struct Paths<'a> {
    instance: &'a Instance<'a>,
    network: &'a Network,
    max: SoftMax,
    /// How far the soft makespan was above the true one as the sweep began.
    overstatement: f64,
    /// How many tasks a typical long path had in the last sweep, and so far in this one.
    tasks_per_path: [f64; 2],
    pub cursor: usize,
    queues: ByProcessor<Queue>,
    /// The processors that the window uses, or used before the move.
    touched: Vec<ProcessorId>,
    /// By position: the paths that step there from before the cursor. The last is the schedule's end.
    entering: SegmentTree,
    /// The copies and edges looked at so far.
    pub steps: u64,
}

/// `at_least`, and the `length` by way of each copy of each neighbour on another processor. On the
/// same one, the order sees to it.
#[inline(always)]
fn by_way_of(
    (max, network): (SoftMax, &Network),
    solution: &Solution,
    neighbours: impl Iterator<Item = (TaskId, Transfer)>,
    (processor, at_least): (ProcessorId, f64),
    length: impl Fn(&Replica) -> f64,
) -> f64 {
    let mut longest = at_least;
    for (neighbour, transfer) in neighbours {
        for copy in &solution.modes[neighbour].copies {
            if copy.processor != processor {
                let delay = network.time(transfer, copy.processor.index(), processor.index());
                longest = max.of(longest, length(copy) + delay);
            }
        }
    }
    longest
}

/// The same by way of the task's own copies of other stages, which send it nothing.
#[inline(always)]
fn by_way_of_siblings(
    max: SoftMax,
    siblings: &[Replica],
    (processor, at_least): (ProcessorId, f64),
    length: impl Fn(&Replica) -> f64,
) -> f64 {
    let elsewhere = siblings
        .iter()
        .filter(|sibling| sibling.processor != processor);
    elsewhere.fold(at_least, |longest, sibling| {
        max.of(longest, length(sibling))
    })
}

impl<'a> Paths<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            network: instance.problem.network(),
            max: SoftMax::new(0.0),
            overstatement: 0.0,
            tasks_per_path: [(instance.problem.task_count() as f64).sqrt(), 0.0],
            cursor: 0,
            queues: vec![Queue::default(); instance.problem.processor_count()].into(),
            touched: Vec::new(),
            entering: SegmentTree::new(instance.problem.task_count() + 1),
            steps: 0,
        }
    }

    fn rewind(&mut self, solution: &Solution, softness: f64) {
        (self.max, self.cursor) = (SoftMax::new(softness), 0);
        let end = Waiting {
            position: solution.order.len(),
            tail: 0.0,
        };
        for queue in &mut self.queues {
            queue.free = 0.0;
            queue.waiting.clear();
            queue.waiting.push(end);
        }
        self.entering.set(end.position, NO_PATH);
        self.entering
            .rebuild(self.max, end.position..end.position + 1);
    }

    /// The true makespan. It leaves the true finish times in the solution, and ends any sweep.
    pub fn exact_makespan(&mut self, solution: &mut Solution) -> f64 {
        self.rewind(solution, 0.0);
        self.with_window(solution, solution.order.len(), [], 0.0)
    }

    /// Puts the cursor on the first task.
    pub fn rewind_softly(&mut self, solution: &mut Solution, softness: f64) {
        self.rewind(solution, softness);
        self.touched.clear();
        self.touched.extend(self.queues.indices());
        self.commit(solution, solution.order.len());
    }

    /// The soft length of the paths that have no task between the cursor and `end`.
    #[inline(always)]
    pub fn past(&self, end: usize) -> f64 {
        self.entering.from(self.max, end)
    }

    /// How critical the task at the cursor is, from 0 to 1: the slope of the makespan in its duration.
    #[inline]
    pub fn criticality(&self, makespan: f64) -> f64 {
        libm::exp((self.entering.at(self.cursor) - makespan) / self.max.softness).min(1.0)
    }

    #[inline(always)]
    fn touch(&mut self, processor: ProcessorId) -> f64 {
        let queue = &mut self.queues[processor];
        *queue.free_after_window.get_or_insert_with(|| {
            self.touched.push(processor);
            queue.free
        })
    }

    /// The soft makespan after a move that has changed the order up to `end`, and has taken copies
    /// off the processors that it has `left`. `past` is [`Self::past`] for that end.
    #[inline(always)]
    pub fn with_window(
        &mut self,
        solution: &mut Solution,
        end: usize,
        left: impl IntoIterator<Item = ProcessorId>,
        past: f64,
    ) -> f64 {
        let (instance, network, max, mut makespan) = (self.instance, self.network, self.max, past);
        self.touched.clear();
        for processor in left {
            self.touch(processor);
        }
        for position in self.cursor..end {
            let task = solution.order[position];
            for copy in 0..solution.modes[task].copies.len() {
                let processor = solution.modes[task].copies[copy].processor;
                let free = self.touch(processor);
                let finish = self.time(solution, task, copy, free);
                self.queues[processor].free_after_window = Some(finish);
                let outputs = instance.successors(task);
                let beyond = outputs.filter(|&(next, _)| solution.positions[next] >= end);
                makespan = by_way_of(
                    (max, network),
                    solution,
                    beyond,
                    (processor, makespan),
                    |next| finish + next.tail,
                );
            }
        }
        for &processor in &self.touched {
            let queue = &mut self.queues[processor];
            let free = queue.free_after_window.take().unwrap_or(queue.free);
            makespan = max.of(makespan, free + queue.waiting[queue.first_from(end)].tail);
        }
        makespan
    }

    /// Gives a copy its finish (Eqs. 1 to 3), and returns it.
    #[inline(always)]
    fn time(&mut self, solution: &mut Solution, task: TaskId, copy: usize, free: f64) -> f64 {
        let mode = &solution.modes[task];
        let (inputs, processor) = (
            self.instance.predecessors(task),
            mode.copies[copy].processor,
        );
        self.steps += (2 + inputs.len() * mode.copies.len()) as u64;
        let free = by_way_of_siblings(self.max, mode.before(copy), (processor, free), |sibling| {
            sibling.finish
        });
        let start = by_way_of(
            (self.max, self.network),
            solution,
            inputs,
            (processor, free),
            |sender| sender.finish,
        );
        let copy = &mut solution.modes[task].copies[copy];
        copy.finish = start + copy.cost.duration;
        copy.finish
    }

    /// Takes in the move that was last timed, by working out the window's tails again.
    pub fn commit(&mut self, solution: &mut Solution, end: usize) {
        let (instance, network, max, cursor) = (self.instance, self.network, self.max, self.cursor);
        for &processor in &self.touched {
            let queue = &mut self.queues[processor];
            queue.waiting.truncate(queue.first_from(end) + 1);
        }
        for position in (cursor..end).rev() {
            let (task, mut entering) = (solution.order[position], NO_PATH);
            let copies = solution.modes[task].copies.len();
            for turn in 0..copies {
                // A backup's tail is part of those before it.
                let copy = if instance.allows_backups {
                    copies - 1 - turn
                } else {
                    turn
                };
                let Replica {
                    processor, cost, ..
                } = solution.modes[task].copies[copy];
                let (queue, outputs) = (&mut self.queues[processor], instance.successors(task));
                self.steps += (2 + outputs.len() * solution.modes[task].copies.len()) as u64;
                let backups = solution.modes[task].after(copy);
                let next = (
                    processor,
                    by_way_of_siblings(max, backups, (processor, queue.next().tail), |backup| {
                        backup.tail
                    }),
                );
                let tail = cost.duration
                    + by_way_of((max, network), solution, outputs, next, |next| next.tail);
                solution.modes[task].copies[copy].tail = tail;
                queue.waiting.push(Waiting { position, tail });
                let inputs = instance.predecessors(task);
                let passed = inputs.filter(|&(sender, _)| solution.positions[sender] < cursor);
                entering = by_way_of(
                    (max, network),
                    solution,
                    passed,
                    (processor, entering),
                    |sender| sender.finish + tail,
                );
            }
            self.entering.set(position, entering);
        }
        self.entering.rebuild(max, cursor..end);
        for index in 0..self.touched.len() {
            self.add_path_along(self.touched[index]);
        }
    }

    /// From the processor's last copy before the cursor to its next. A copy that a move puts between
    /// the two leaves this path in the tree, where it is harmless: the new one is longer.
    #[inline(always)]
    fn add_path_along(&mut self, processor: ProcessorId) {
        let queue = &self.queues[processor];
        let Waiting { position, tail } = queue.next();
        self.entering
            .add(self.max, position, queue.free + tail, self.cursor);
    }

    /// Moves the cursor past its task.
    pub fn pass(&mut self, solution: &mut Solution) {
        let (instance, task) = (self.instance, solution.order[self.cursor]);
        self.cursor += 1;
        for copy in 0..solution.modes[task].copies.len() {
            let processor = solution.modes[task].copies[copy].processor;
            let finish = self.time(solution, task, copy, self.queues[processor].free);
            self.queues[processor].free = finish;
            self.queues[processor].waiting.pop();
            self.add_path_along(processor);
            for output in instance.successors(task) {
                let only = [output].into_iter();
                let length = by_way_of(
                    (self.max, self.network),
                    solution,
                    only,
                    (processor, NO_PATH),
                    |next| finish + next.tail,
                );
                let position = solution.positions[output.0];
                self.entering.add(self.max, position, length, self.cursor);
            }
        }
    }
}

impl Timing for Paths<'_> {
    const HEAT_OF_ENERGY: f64 = HEAT_OF_ENERGY;

    fn steps(&self) -> u64 {
        self.steps
    }

    fn exact(&mut self, solution: &mut Solution) -> Times {
        Times::on_time(self.exact_makespan(solution))
    }

    fn task_time(&self, _: &Solution, makespan: f64) -> f64 {
        makespan / self.tasks_per_path[0]
    }

    fn begin_sweep(&mut self, solution: &mut Solution, exact: Times, softness: f64) {
        self.rewind_softly(solution, softness);
        (self.overstatement, self.tasks_per_path[1]) = (self.past(0) - exact.makespan, 0.0);
    }

    #[inline]
    fn at_cursor(&mut self, _: &mut Solution) -> (Times, f64) {
        let soft_makespan = self.past(self.cursor);
        let criticality = self.criticality(soft_makespan);
        self.tasks_per_path[1] += criticality;
        self.tasks_per_path[0] = larger(self.tasks_per_path[1], 1.0);
        (
            Times::on_time(soft_makespan - self.overstatement),
            criticality,
        )
    }

    #[inline]
    fn accepts(&mut self, edit: &mut Edit, will_do: impl Fn(Times) -> bool) -> bool {
        let (past, overstatement) = (self.past(edit.end), self.overstatement);
        // Many moves cost too much even if their tasks took no time.
        // Where no path passes them by, the time must still be finite to have a cost.
        if !will_do(Times::on_time(larger(past - overstatement, f64::MIN))) {
            return false;
        }
        let left = edit.old_copies.iter().map(|copy| copy.processor);
        let makespan = self.with_window(&mut edit.solution, edit.end, left, past);
        let is_accepted = will_do(Times::on_time(makespan - overstatement));
        if is_accepted {
            self.commit(&mut edit.solution, edit.end);
        }
        is_accepted
    }

    fn advance(&mut self, solution: &mut Solution) {
        self.pass(solution);
    }
}
