//! What is known of the schedules below one node of the search.

use super::one_machine::{Job, OneMachine};
use crate::algorithm::frontier::bounds::lagrangian::relaxation::ROUNDED_DOWN;
use crate::algorithm::frontier::bounds::makespan::heads_tails::TwoLeast;
use crate::model::graph::{Direction, Link};
use crate::model::numeric::{larger, least, smaller};
use crate::model::problem::Problem;

/// Task by processor. A time is infinite where the choice is closed; heads and tails only grow.
#[derive(Clone)]
pub struct Node {
    pub times: Vec<f64>,
    pub heads: Vec<f64>,
    pub tails: Vec<f64>,
    /// By task: its processor, once only one is open.
    pub(super) hosts: Vec<Option<usize>>,
}

pub(super) enum Closing {
    /// Some task has nowhere left to run.
    Emptied,
    /// Some task has just been left with one processor.
    Decided,
    Settled,
}

impl Node {
    pub fn open_hosts(&self, task: usize) -> impl Iterator<Item = usize> {
        let width = self.times.len() / self.hosts.len();
        (0..width).filter(move |host| self.times[task * width + host].is_finite())
    }

    #[inline(always)]
    pub(super) fn job(&self, cell: usize) -> Job {
        Job {
            head: self.heads[cell],
            time: self.times[cell],
            tail: self.tails[cell],
        }
    }

    /// Raises the heads, going forwards, or the tails, going backwards.
    pub(super) fn lengthen(&mut self, problem: &Problem, direction: Direction) {
        let graph = problem.graph();
        let (order, width) = (graph.topological(), problem.processor_count());
        let is_forwards = direction == Direction::Forwards;
        let lengths = if is_forwards {
            &mut self.heads
        } else {
            &mut self.tails
        };
        let mut quickest = vec![TwoLeast::default(); order.len()];
        for index in 0..order.len() {
            let task = order[if is_forwards {
                index
            } else {
                order.len() - 1 - index
            }];
            let times = problem.row(&self.times, task);
            for host in (0..width).filter(|&host| times[host].is_finite()) {
                // The neighbours that are sure to share the processor run one by one.
                let (mut length, mut first, mut work) =
                    (lengths[task * width + host], f64::INFINITY, 0.0);
                for &Link {
                    task: other,
                    transfer,
                    ..
                } in graph.before(task, direction)
                {
                    let cell = other * width + host;
                    let remote =
                        quickest[other].apart_from(host) + problem.network().least_time(transfer);
                    length = larger(length, smaller(lengths[cell] + self.times[cell], remote));
                    if self.hosts[other] == Some(host) {
                        (first, work) = (smaller(first, lengths[cell]), work + self.times[cell]);
                        length = larger(length, first + work);
                    }
                }
                lengths[task * width + host] = length;
            }
            let own = times.iter().zip(problem.row(lengths, task));
            quickest[task] = TwoLeast::of(own.map(|(time, length)| time + length));
        }
    }

    pub(super) fn close_choices(&mut self, machines: &[OneMachine], limit: f64) -> Closing {
        let mut closing = Closing::Settled;
        for task in 0..self.hosts.len() {
            if self.hosts[task].is_some() {
                continue;
            }
            let (mut open_count, mut last_open) = (0, 0);
            for (host, machine) in machines.iter().enumerate() {
                let cell = task * machines.len() + host;
                if self.times[cell].is_finite()
                    && machine.least_makespan_with(self.job(cell)) <= limit
                {
                    (open_count, last_open) = (open_count + 1, host);
                } else {
                    self.times[cell] = f64::INFINITY;
                }
            }
            match open_count {
                0 => return Closing::Emptied,
                1 => (self.hosts[task], closing) = (Some(last_open), Closing::Decided),
                _ => {}
            }
        }
        closing
    }

    /// Whether all the work fits between each processor's earliest start and its latest finish.
    pub(super) fn has_room(&self, width: usize, limit: f64) -> bool {
        let work: f64 = self
            .times
            .chunks(width)
            .map(|row| least(row.iter().copied()))
            .sum();
        let room = |host: usize| {
            let cells = (host..self.times.len()).step_by(width);
            let open = cells.filter(|&cell| self.times[cell].is_finite());
            let head = least(open.clone().map(|cell| self.heads[cell]));
            larger(limit - head - least(open.map(|cell| self.tails[cell])), 0.0)
        };
        work * ROUNDED_DOWN <= (0..width).map(room).sum()
    }
}
