//! What the timed annealer changes: the order of the tasks, and the processors of their copies.

use crate::model::graph::Graph;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use std::ops::RangeInclusive;

pub struct Layout {
    /// Predecessors come first.
    order: Vec<usize>,
    /// By task: its index in the order.
    places: Vec<usize>,
    /// By task: `room` processors, of which the first `counts[task]` hold its copies.
    hosts: Vec<u8>,
    counts: Vec<u16>,
    room: usize,
}

impl Layout {
    /// If tasks `may_replicate`, each has room for one more copy than any has now.
    pub fn of(problem: &Problem, plan: &[Placement], may_replicate: bool) -> Self {
        let tasks = problem.task_count();
        let mut counts = vec![0; tasks];
        plan.iter().for_each(|copy| counts[copy.task] += 1);
        let most_copies = counts.into_iter().max().unwrap_or(1);
        let room = (most_copies + usize::from(may_replicate)).min(problem.processor_count());
        let mut layout = Self {
            order: Vec::with_capacity(tasks),
            places: vec![0; tasks],
            hosts: vec![0; tasks * room],
            counts: vec![0; tasks],
            room,
        };
        for copy in plan {
            if layout.counts[copy.task] == 0 {
                layout.places[copy.task] = layout.order.len();
                layout.order.push(copy.task);
            }
            layout.add(copy.task, copy.processor);
        }
        layout
    }

    pub fn duplicate(&self) -> Self {
        Self {
            order: self.order.clone(),
            places: self.places.clone(),
            hosts: self.hosts.clone(),
            counts: self.counts.clone(),
            room: self.room,
        }
    }

    /// `other` must stem from the same layout.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.order.copy_from_slice(&other.order);
        self.places.copy_from_slice(&other.places);
        self.hosts.copy_from_slice(&other.hosts);
        self.counts.copy_from_slice(&other.counts);
    }

    #[inline(always)]
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    #[inline(always)]
    pub fn place(&self, task: usize) -> usize {
        self.places[task]
    }

    pub fn has_replicas(&self) -> bool {
        self.room > 1 && self.counts.iter().any(|&count| count > 1)
    }

    /// The most copies that a task can have.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.room
    }

    #[inline(always)]
    pub fn hosts(&self, task: usize) -> &[u8] {
        &self.hosts[task * self.room..][..usize::from(self.counts[task])]
    }

    #[inline(always)]
    pub fn is_on(&self, task: usize, host: usize) -> bool {
        self.hosts(task).iter().any(|&own| usize::from(own) == host)
    }

    /// Whether the task can run there, and has no copy there yet.
    #[inline(always)]
    pub fn can_take(&self, problem: &Problem, task: usize, host: usize) -> bool {
        problem.times(task)[host].is_finite() && !self.is_on(task, host)
    }

    /// Moves the task's copy, if it has one on `from` and can take `to`.
    #[inline]
    pub fn relocate(&mut self, problem: &Problem, task: usize, from: usize, to: usize) -> bool {
        let mut hosts = self.hosts(task).iter();
        let Some(copy) = hosts.position(|&own| usize::from(own) == from) else {
            return false;
        };
        let is_possible = self.can_take(problem, task, to);
        if is_possible {
            self.hosts[task * self.room + copy] = to as u8;
        }
        is_possible
    }

    pub fn add(&mut self, task: usize, host: usize) {
        self.hosts[task * self.room + usize::from(self.counts[task])] = host as u8;
        self.counts[task] += 1;
    }

    pub fn remove(&mut self, task: usize, copy: usize) {
        self.counts[task] -= 1;
        let (first, last) = (task * self.room, usize::from(self.counts[task]));
        self.hosts[first + copy] = self.hosts[first + last];
    }

    /// The places between the task's last predecessor and its first successor.
    #[inline]
    pub fn window(&self, graph: &Graph, task: usize) -> RangeInclusive<usize> {
        let (inputs, outputs) = (graph.predecessors(task), graph.successors(task));
        let first = inputs.iter().map(|link| self.places[link.task] + 1).max();
        let last = outputs.iter().map(|link| self.places[link.task] - 1).min();
        first.unwrap_or(0)..=last.unwrap_or(self.order.len() - 1)
    }

    /// `place` must be in the task's window.
    #[inline]
    pub fn shift(&mut self, task: usize, place: usize) {
        while self.places[task] != place {
            let here = self.places[task];
            let next = if here < place { here + 1 } else { here - 1 };
            self.order.swap(here, next);
            self.places[self.order[here]] = here;
            self.places[task] = next;
        }
    }

    /// Sorts the order by `keys`, by task. Equal keys keep their order.
    pub fn sort_by(&mut self, keys: &[f64]) {
        // It is nearly sorted already.
        for index in 1..self.order.len() {
            let task = self.order[index];
            let earlier = self.order[..index].iter().rev();
            let later = earlier.take_while(|&&other| keys[other] > keys[task]);
            self.shift(task, index - later.count());
        }
    }

    /// At full speed.
    pub fn plan(&self) -> Vec<Placement> {
        let copies = |&task: &usize| {
            let hosts = self.hosts(task).iter();
            hosts.map(move |&host| Placement::at_full_speed(task, host.into()))
        };
        self.order.iter().flat_map(copies).collect()
    }
}
