//! Solves for the potentials of a network of conductances whose origin is held at zero.
//!
//! Events are eliminated by least degree. Each pivot is a sum of conductances and never a
//! difference, so no digits are lost when they span thirty powers of ten, as they do near an optimum.

use super::network::{Arc, ORIGIN};
use crate::model::numeric::sorted_by;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The multiplications that one factorisation may take.
const MOST_WORK: usize = 12_000_000;

pub struct Laplacian {
    /// The events in order of elimination, which ends with the origin. The rest is by this *rank*.
    events: Vec<usize>,
    /// Where each rank's entries start. They are its links to higher ranks, in rising order.
    starts: Vec<usize>,
    neighbours: Vec<usize>,
    conductances: Vec<f64>,
    /// By rank: the lower ranks that link to it, each with its entry.
    users: Vec<Vec<(usize, usize)>>,
    pivots: Vec<f64>,
    /// By arc.
    entries: Vec<usize>,
}

impl Laplacian {
    /// `None` if elimination would take too long.
    pub fn new(event_count: usize, arcs: &[Arc]) -> Option<Self> {
        let (events, mut links) = eliminate(event_count, arcs)?;
        let mut ranks = vec![0; event_count];
        for (rank, &event) in events.iter().enumerate() {
            ranks[event] = rank;
        }
        let (mut starts, mut neighbours) = (vec![0], Vec::new());
        let mut users = vec![Vec::new(); event_count];
        for (rank, &event) in events.iter().enumerate() {
            let higher = &mut links[event];
            *higher = sorted_by(higher.iter().map(|&other| ranks[other]), |rank| rank as f64);
            for &other in higher.iter() {
                users[other].push((rank, neighbours.len()));
                neighbours.push(other);
            }
            starts.push(neighbours.len());
        }
        let entry = |arc: &Arc| {
            let (from, to) = (ranks[arc.from], ranks[arc.to]);
            let (low, high) = (from.min(to), from.max(to));
            starts[low] + neighbours[starts[low]..starts[low + 1]].partition_point(|&r| r < high)
        };
        Some(Self {
            entries: arcs.iter().map(entry).collect(),
            conductances: vec![0.0; neighbours.len()],
            pivots: vec![0.0; event_count],
            events,
            starts,
            neighbours,
            users,
        })
    }

    /// `conductances` are by arc.
    pub fn factorise(&mut self, conductances: &[f64]) {
        self.conductances.fill(0.0);
        for (&entry, conductance) in self.entries.iter().zip(conductances) {
            self.conductances[entry] += conductance;
        }
        // By rank: the conductance to it by way of the events that are already eliminated.
        let mut detours = vec![0.0; self.events.len()];
        for rank in 0..self.events.len() {
            for &(user, entry) in &self.users[rank] {
                let share = self.conductances[entry] / self.pivots[user];
                let beyond = entry + 1..self.starts[user + 1];
                let conductances = &self.conductances[beyond.clone()];
                for (&other, conductance) in self.neighbours[beyond].iter().zip(conductances) {
                    detours[other] += share * conductance;
                }
            }
            self.pivots[rank] = 0.0;
            for entry in self.starts[rank]..self.starts[rank + 1] {
                self.conductances[entry] += std::mem::take(&mut detours[self.neighbours[entry]]);
                self.pivots[rank] += self.conductances[entry];
            }
        }
    }

    /// The potentials at which these currents flow in. Both are by event.
    pub fn solve(&self, currents: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = self.events.iter().map(|&event| currents[event]).collect();
        let origin = values.len() - 1;
        for rank in 0..origin {
            let potential = values[rank] / self.pivots[rank];
            for entry in self.starts[rank]..self.starts[rank + 1] {
                values[self.neighbours[entry]] += self.conductances[entry] * potential;
            }
        }
        values[origin] = 0.0;
        let mut potentials = vec![0.0; values.len()];
        for rank in (0..origin).rev() {
            for entry in self.starts[rank]..self.starts[rank + 1] {
                values[rank] += self.conductances[entry] * values[self.neighbours[entry]];
            }
            values[rank] /= self.pivots[rank];
            potentials[self.events[rank]] = values[rank];
        }
        potentials
    }
}

/// The order of elimination, and by event the neighbours that it has when its turn comes.
fn eliminate(event_count: usize, arcs: &[Arc]) -> Option<(Vec<usize>, Vec<Vec<usize>>)> {
    let mut links = vec![Vec::new(); event_count];
    for arc in arcs {
        links[arc.from].push(arc.to);
        links[arc.to].push(arc.from);
    }
    for own in &mut links {
        *own = sorted_by(own.iter().copied(), |event| event as f64);
        own.dedup();
    }
    let others = (0..event_count).filter(|&event| event != ORIGIN);
    let mut queue: BinaryHeap<_> = others
        .map(|event| Reverse((links[event].len(), event)))
        .collect();
    let (mut order, mut is_gone) = (Vec::new(), vec![false; event_count]);
    let (mut marks, mut work) = (vec![0; event_count], 0);
    while let Some(Reverse((degree, event))) = queue.pop() {
        if is_gone[event] || degree != links[event].len() {
            continue;
        }
        is_gone[event] = true;
        order.push(event);
        let clique = std::mem::take(&mut links[event]);
        for &neighbour in clique.iter().filter(|&&neighbour| neighbour != ORIGIN) {
            // The work so far only grows, so it serves as a fresh mark.
            work += clique.len() + links[neighbour].len();
            let own = &mut links[neighbour];
            own.retain(|&other| other != event);
            own.iter().for_each(|&other| marks[other] = work);
            marks[neighbour] = work;
            own.extend(clique.iter().filter(|&&other| marks[other] != work));
            queue.push(Reverse((own.len(), neighbour)));
        }
        links[event] = clique;
        if work > MOST_WORK {
            return None;
        }
    }
    links[ORIGIN].clear();
    order.push(ORIGIN);
    Some((order, links))
}
