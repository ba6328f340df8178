//! Judges a layout by its makespan at full speed, each copy taking the first gap that holds it.

use super::cooling::{Ceiling, Judge, Score, overrun};
use super::layout::Layout;
use crate::algorithm::frontier::bound::Reach;
use crate::algorithm::list::timeline::in_order_of_start;
use crate::model::graph::{Direction, Link};
use crate::model::hazard::of_copies;
use crate::model::numeric::{larger, smaller};
use crate::model::physics::transfer::Senders;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Span};

/// Many layouts share one makespan. The search tells them apart by how far their tasks are sure to
/// end past this share of it, the mean of which weighs this much.
const LATE: f64 = 0.97;
const LATENESS_WEIGHT: f64 = 4.0;

/// One processor's idle time.
#[derive(Clone, Default)]
struct Lane {
    end: f64,
    /// Before the end, in order.
    gaps: Vec<Span>,
}

impl Lane {
    /// Returns the start.
    #[inline(always)]
    fn book(&mut self, ready: f64, duration: f64) -> f64 {
        if self
            .gaps
            .last()
            .is_some_and(|gap| ready + duration <= gap.finish)
        {
            let holds = |gap: &Span| larger(gap.start, ready) + duration <= gap.finish;
            if let Some(index) = self.gaps.iter().position(holds) {
                return self.book_gap(index, ready, duration);
            }
        }
        if ready > self.end {
            self.gaps.push(Span {
                start: self.end,
                finish: ready,
            });
        }
        let start = larger(ready, self.end);
        self.end = start + duration;
        start
    }

    fn book_gap(&mut self, index: usize, ready: f64, duration: f64) -> f64 {
        let opens = self.gaps[index].start;
        let start = larger(opens, ready);
        self.gaps[index].start = start + duration;
        if start > opens {
            let before = Span {
                start: opens,
                finish: start,
            };
            self.gaps.insert(index, before);
        }
        start
    }
}

pub struct Sprint<'a> {
    problem: &'a Problem,
    /// `None` if no layout can miss the target.
    allowed: Option<f64>,
    /// Backwards, it schedules the mirror image from the end. What is hard one way is often easy
    /// the other.
    direction: Direction,
    /// Task by processor: the least time from its finish to the end, in that direction.
    tails: &'a [f64],
    /// The makespan that figures are shares of.
    unit: f64,
    lanes: Vec<Lane>,
    /// By task.
    senders: Vec<Senders>,
    times: Vec<f64>,
    /// By task, with the layout's room for copies.
    starts: Vec<f64>,
}

impl<'a> Sprint<'a> {
    pub fn new(
        problem: &'a Problem,
        allowed: Option<f64>,
        direction: Direction,
        reach: &'a Reach,
        unit: f64,
        layout: &Layout,
    ) -> Self {
        let tasks = problem.task_count();
        Self {
            problem,
            allowed,
            direction,
            tails: reach.beyond(direction),
            unit,
            lanes: vec![Lane::default(); problem.processor_count()],
            senders: vec![Senders::NONE; tasks],
            times: vec![0.0; tasks],
            starts: vec![0.0; tasks * layout.room()],
        }
    }

    #[inline(always)]
    fn ready(&self, inputs: &[Link], host: usize) -> f64 {
        let arrival = |link: &Link| self.senders[link.task].arrival(link.transfer, host);
        inputs.iter().map(arrival).fold(0.0, larger)
    }

    fn hazard(&self, layout: &Layout) -> f64 {
        let of_task = |task: usize| {
            let hazards = self.problem.hazards(task);
            match layout.hosts(task) {
                &[only] => hazards[usize::from(only)],
                hosts => of_copies(hosts.iter().map(|&host| hazards[usize::from(host)])),
            }
        };
        (0..self.problem.task_count()).map(of_task).sum()
    }
}

impl Judge for Sprint<'_> {
    fn score(&mut self, layout: &Layout, ceiling: Ceiling) -> Option<Score> {
        for lane in &mut self.lanes {
            lane.end = 0.0;
            lane.gaps.clear();
        }
        let (problem, order) = (self.problem, layout.order());
        let is_forwards = self.direction == Direction::Forwards;
        let (mut least_makespan, mut lateness) = (0.0, 0.0);
        let (ceiling, late) = (ceiling.cost * self.unit, LATE * self.unit);
        let weight = LATENESS_WEIGHT / order.len() as f64;
        for index in 0..order.len() {
            let task = order[if is_forwards {
                index
            } else {
                order.len() - 1 - index
            }];
            let inputs = problem.graph().before(task, self.direction);
            let (mut senders, mut first_start) = (Senders::NONE, f64::INFINITY);
            for (copy, &host) in layout.hosts(task).iter().enumerate() {
                let host = usize::from(host);
                let (ready, duration) = (self.ready(inputs, host), problem.times(task)[host]);
                let start = self.lanes[host].book(ready, duration);
                let earliest_end = start + duration + problem.row(self.tails, task)[host];
                least_makespan = larger(least_makespan, earliest_end);
                lateness += larger(earliest_end - late, 0.0);
                senders.add(host, start + duration);
                first_start = smaller(first_start, start);
                self.starts[task * layout.room() + copy] = start;
            }
            if least_makespan + weight * lateness > ceiling {
                return None;
            }
            self.senders[task] = senders;
            self.times[task] = if is_forwards {
                first_start
            } else {
                -first_start
            };
        }
        let miss = self
            .allowed
            .map(|allowed| overrun(self.hazard(layout), allowed));
        Some(Score {
            figure: least_makespan / self.unit,
            cost: (least_makespan + weight * lateness) / self.unit,
            miss: miss.unwrap_or(0.0),
        })
    }

    fn times(&self) -> &[f64] {
        &self.times
    }

    fn plan(&self, layout: &Layout) -> Vec<Placement> {
        let mut plan = layout.plan();
        let tasks = layout.order().iter();
        let starts = tasks
            .flat_map(|&task| &self.starts[task * layout.room()..][..layout.hosts(task).len()]);
        let span = |(copy, &start): (&Placement, &f64)| Span {
            start,
            finish: start + self.problem.times(copy.task)[copy.processor],
        };
        let mut spans: Vec<Span> = plan.iter().zip(starts).map(span).collect();
        if self.direction == Direction::Forwards {
            return in_order_of_start(&plan, &spans);
        }
        plan.reverse();
        spans.reverse();
        in_order_of_start(&plan, &spans).into_iter().rev().collect()
    }
}
