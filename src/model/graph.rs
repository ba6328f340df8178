//! An acyclic graph in flat arrays.

use super::physics::transfer::Transfer;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub time: f64,
    /// Whether the time came from bytes or had a unit of its own, and so is the same duration
    /// whatever the tasks' times are in.
    pub is_absolute: bool,
    /// What it sends over a link, on top of its own time.
    pub bytes: f64,
    /// Whether the reader takes the latest value and does not wait. Such an edge orders nothing.
    pub is_sampled: bool,
}

impl Edge {
    pub fn new(from: usize, to: usize, time: f64) -> Self {
        Self {
            from,
            to,
            time,
            is_absolute: false,
            bytes: 0.0,
            is_sampled: false,
        }
    }

    pub fn transfer(&self) -> Transfer {
        Transfer::new(self.time, self.bytes)
    }
}

/// One end of an edge, seen from the other.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub task: usize,
    pub edge: usize,
    pub transfer: Transfer,
}

/// With the edges, or against them as in the schedule's mirror image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

#[derive(Clone)]
struct Adjacency {
    starts: Vec<usize>,
    links: Vec<Link>,
}

impl Adjacency {
    fn new(tasks: usize, edges: &[Edge], ends: fn(&Edge) -> (usize, usize)) -> Self {
        let mut starts = vec![0; tasks + 1];
        edges.iter().for_each(|edge| starts[ends(edge).0 + 1] += 1);
        (0..tasks).for_each(|task| starts[task + 1] += starts[task]);
        let (mut next, mut links) = (starts.clone(), vec![Link::default(); edges.len()]);
        for (index, edge) in edges.iter().enumerate() {
            let (near, far) = ends(edge);
            links[next[near]] = Link {
                task: far,
                edge: index,
                transfer: edge.transfer(),
            };
            next[near] += 1;
        }
        Self { starts, links }
    }

    #[inline(always)]
    fn of(&self, task: usize) -> &[Link] {
        &self.links[self.starts[task]..self.starts[task + 1]]
    }
}

#[derive(Clone)]
pub struct Graph {
    incoming: Adjacency,
    outgoing: Adjacency,
    topological: Vec<usize>,
}

impl Graph {
    /// Fails with the tasks of one cycle, in order.
    pub fn new(tasks: usize, edges: &[Edge]) -> Result<Self, Vec<usize>> {
        let incoming = Adjacency::new(tasks, edges, |edge| (edge.to, edge.from));
        let outgoing = Adjacency::new(tasks, edges, |edge| (edge.from, edge.to));
        let mut waiting: Vec<usize> = (0..tasks).map(|task| incoming.of(task).len()).collect();
        let mut topological: Vec<usize> = (0..tasks).filter(|&task| waiting[task] == 0).collect();
        let mut done = 0;
        while let Some(&task) = topological.get(done) {
            done += 1;
            for link in outgoing.of(task) {
                waiting[link.task] -= 1;
                if waiting[link.task] == 0 {
                    topological.push(link.task);
                }
            }
        }
        match waiting.iter().position(|&count| count > 0) {
            None => Ok(Self {
                incoming,
                outgoing,
                topological,
            }),
            Some(stuck) => Err(cycle_before(stuck, &incoming, &waiting)),
        }
    }

    /// The same graph with task `order[i]` numbered `i`.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let mut numbers = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(number, &task)| numbers[task] = number);
        let renumber = |old: &Adjacency| {
            let mut new = Adjacency {
                starts: vec![0],
                links: Vec::with_capacity(old.links.len()),
            };
            for &task in order {
                new.links.extend(old.of(task).iter().map(|&link| Link {
                    task: numbers[link.task],
                    ..link
                }));
                new.starts.push(new.links.len());
            }
            new
        };
        let topological = self.topological.iter().map(|&task| numbers[task]).collect();
        Self {
            incoming: renumber(&self.incoming),
            outgoing: renumber(&self.outgoing),
            topological,
        }
    }

    #[inline(always)]
    pub fn predecessors(&self, task: usize) -> &[Link] {
        self.incoming.of(task)
    }

    #[inline]
    pub fn successors(&self, task: usize) -> &[Link] {
        self.outgoing.of(task)
    }

    #[inline(always)]
    pub fn before(&self, task: usize, direction: Direction) -> &[Link] {
        match direction {
            Direction::Forwards => self.predecessors(task),
            Direction::Backwards => self.successors(task),
        }
    }

    pub fn after(&self, task: usize, direction: Direction) -> &[Link] {
        match direction {
            Direction::Forwards => self.successors(task),
            Direction::Backwards => self.predecessors(task),
        }
    }

    pub fn topological(&self) -> &[usize] {
        &self.topological
    }

    pub fn edge_count(&self) -> usize {
        self.incoming.links.len()
    }

    /// For each task, the longest way from its start to the end of the workflow.
    pub fn longest_tails(
        &self,
        duration: impl Fn(usize) -> f64,
        delay: impl Fn(&Link) -> f64,
    ) -> Vec<f64> {
        let mut tails = vec![0.0; self.topological.len()];
        for &task in self.topological.iter().rev() {
            let after = self
                .successors(task)
                .iter()
                .map(|link| delay(link) + tails[link.task]);
            tails[task] = duration(task) + after.fold(0.0, f64::max);
        }
        tails
    }

    /// For each task, the longest way from the start of the workflow to its own start.
    pub fn longest_heads(
        &self,
        duration: impl Fn(usize) -> f64,
        delay: impl Fn(&Link) -> f64,
    ) -> Vec<f64> {
        let (mut heads, mut ends) = (
            vec![0.0; self.topological.len()],
            vec![0.0; self.topological.len()],
        );
        for &task in &self.topological {
            let inputs = self.predecessors(task).iter();
            heads[task] = inputs
                .map(|link| ends[link.task] + delay(link))
                .fold(0.0, f64::max);
            ends[task] = heads[task] + duration(task);
        }
        heads
    }
}

/// A task that still waits has a predecessor that does too, so walking back must come round.
fn cycle_before(stuck: usize, incoming: &Adjacency, waiting: &[usize]) -> Vec<usize> {
    let (mut seen_at, mut walk, mut task) = (vec![None; waiting.len()], Vec::new(), stuck);
    while seen_at[task].is_none() {
        seen_at[task] = Some(walk.len());
        walk.push(task);
        task = incoming
            .of(task)
            .iter()
            .map(|link| link.task)
            .find(|&t| waiting[t] > 0)
            .unwrap_or(task);
    }
    let mut cycle = walk.split_off(seen_at[task].unwrap_or(0));
    cycle[1..].reverse();
    cycle
}
