//! Where some processors have no link between them: which of them each task can still use.
//!
//! Placing a copy rules out, for its task's neighbours, the processors that it is not joined to, and
//! that is carried on through the graph (arc consistency). It keeps list schedulers out of most dead ends.

use crate::model::limits;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

const WORDS: usize = limits::PROCESSORS.most / 64;

#[derive(Clone, Copy, Default, PartialEq)]
struct Processors([u64; WORDS]);

impl Processors {
    fn of(members: impl Iterator<Item = usize>) -> Self {
        let mut set = Self::default();
        members.for_each(|member| set.0[member / 64] |= 1 << (member % 64));
        set
    }

    fn has(self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    fn combined(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| {
            combine(self.0[word], other.0[word])
        }))
    }
}

pub struct Reach<'a> {
    problem: &'a Problem,
    /// By processor: those that it is joined to, and itself.
    joined: Vec<Processors>,
    /// By task.
    open: Vec<Processors>,
    is_placed: Vec<bool>,
}

/// The tasks whose choice was narrowed, each with what it was before.
type Trail = Vec<(usize, Processors)>;

impl<'a> Reach<'a> {
    /// `None` if every two processors are joined.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let (network, processors) = (problem.network(), 0..problem.processor_count());
        network.has_gaps().then_some(())?;
        let joined = |one| {
            Processors::of(
                processors
                    .clone()
                    .filter(|&other| network.joins(one, other)),
            )
        };
        let mut reach = Self {
            problem,
            joined: processors.clone().map(joined).collect(),
            open: Vec::from_iter(
                (0..problem.task_count()).map(|task| Processors::of(problem.hosts(task))),
            ),
            is_placed: vec![false; problem.task_count()],
        };
        for task in 0..problem.task_count() {
            reach.narrow_around(task, reach.open[task], &mut Trail::new());
        }
        Some(reach)
    }

    /// Given that the task is on one of `hosts`. Returns whether every task still has somewhere to run.
    fn narrow_around(&mut self, task: usize, hosts: Processors, trail: &mut Trail) -> bool {
        let (graph, mut changed) = (self.problem.graph(), vec![(task, hosts)]);
        while let Some((task, hosts)) = changed.pop() {
            let members = (0..self.joined.len()).filter(|&host| hosts.has(host));
            let reached = members.fold(hosts, |all, host| {
                all.combined(self.joined[host], |a, b| a | b)
            });
            for link in graph
                .predecessors(task)
                .iter()
                .chain(graph.successors(task))
            {
                let before = self.open[link.task];
                let after = before.combined(reached, |a, b| a & b);
                if after != before && link.transfer.needs_link() && !self.is_placed[link.task] {
                    if after == Processors::default() {
                        return false;
                    }
                    trail.push((link.task, before));
                    self.open[link.task] = after;
                    changed.push((link.task, after));
                }
            }
        }
        true
    }

    fn try_copy(&mut self, task: usize, processor: usize, keeps: bool) -> bool {
        let (mut trail, was_placed) = (
            Trail::new(),
            std::mem::replace(&mut self.is_placed[task], true),
        );
        let only = Processors::of([processor].into_iter());
        let fits = self.open[task].has(processor) && self.narrow_around(task, only, &mut trail);
        if !(fits && keeps) {
            self.is_placed[task] = was_placed;
            trail
                .into_iter()
                .rev()
                .for_each(|(task, before)| self.open[task] = before);
        }
        fits
    }

    pub fn allows(&mut self, task: usize, processor: usize) -> bool {
        self.try_copy(task, processor, false)
    }

    /// Takes note of a copy, if it is allowed.
    pub fn admit(&mut self, task: usize, processor: usize) -> bool {
        self.try_copy(task, processor, true)
    }
}

/// A sender and a receiver of bytes that no link joins, if the plan has any.
pub fn first_unlinked(problem: &Problem, plan: &[Placement]) -> Option<(Placement, Placement)> {
    problem.network().has_gaps().then_some(())?;
    let mut copies = vec![Vec::new(); problem.task_count()];
    plan.iter().for_each(|&copy| copies[copy.task].push(copy));
    plan.iter().find_map(|&receiver| {
        let inputs = problem.graph().predecessors(receiver.task).iter();
        let mut senders = inputs
            .filter(|link| link.transfer.needs_link())
            .flat_map(|link| &copies[link.task]);
        let cut_off = senders.find(|sender| {
            !problem
                .network()
                .joins(sender.processor, receiver.processor)
        })?;
        Some((*cut_off, receiver))
    })
}
