//! The random changes that the timed annealer tries on a layout.

use super::layout::Layout;
use crate::algorithm::list::timeline::{self, Timeline};
use crate::model::graph::Link;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::problem::Problem;
use crate::model::random::Random;

#[derive(Clone, Copy)]
enum Move {
    /// A task takes another place in the order.
    Shift,
    /// A copy goes to another processor.
    Relocate,
    RelocateAndShift,
    /// Two copies exchange processors, and places too as far as they can.
    Swap,
    /// A copy takes another's processor, and that one goes anywhere.
    Displace,
    /// A copy goes with some of the relatives that share its processor, so that no edge between
    /// them starts to cost.
    RelocateCluster,
    SwapClusters,
    /// Two processors exchange all that they run in a stretch of the order.
    Cross,
    AddReplica,
    DropReplica,
    /// One task loses a replica, and another gains one.
    PassReplica,
}

/// How often each move is tried, in tickets of a lottery.
const TICKETS: [(Move, usize); 8] = [
    (Move::Shift, 4),
    (Move::Relocate, 2),
    (Move::RelocateAndShift, 3),
    (Move::Swap, 4),
    (Move::Displace, 2),
    (Move::RelocateCluster, 2),
    (Move::SwapClusters, 2),
    (Move::Cross, 2),
];
const REPLICA_TICKETS: [Move; 3] = [Move::AddReplica, Move::DropReplica, Move::PassReplica];
/// A task is critical if a path through it is this share of the makespan, and this share of the
/// moves goes to those tasks.
const CRITICAL: f64 = 0.99;
const FOCUS: f64 = 0.4;
/// A partner is as often drawn from within this many places as from the whole order.
const NEARBY: usize = 4;
/// A cluster grows along each edge with one of these chances.
const COHESIONS: [f64; 3] = [0.4, 0.7, 1.0];

pub struct Moves<'a> {
    problem: &'a Problem,
    lottery: Vec<Move>,
    /// By task: where it can run, best first.
    hosts: Vec<Vec<usize>>,
    has_equal_hosts: Vec<bool>,
    pub random: Random,
    /// The tasks that the cluster in hand has reached.
    cluster: Vec<usize>,
    /// The tasks that held up the end when last looked at.
    critical: Vec<usize>,
}

/// One copy of a task.
#[derive(Clone, Copy)]
struct Pick {
    task: usize,
    host: usize,
}

impl<'a> Moves<'a> {
    /// `cost` is that of a task on a processor, and leans the choice of destinations.
    pub fn new(
        problem: &'a Problem,
        changes_replicas: bool,
        seed: u64,
        cost: &dyn Fn(usize, usize) -> f64,
    ) -> Self {
        let tickets = TICKETS.iter();
        let mut lottery: Vec<Move> = tickets
            .flat_map(|&(kind, count)| std::iter::repeat_n(kind, count))
            .collect();
        if changes_replicas {
            lottery.extend(REPLICA_TICKETS);
        }
        let tasks = 0..problem.task_count();
        let by_cost = |task| sorted_by(problem.hosts(task), |host| cost(task, host));
        let hosts: Vec<Vec<usize>> = tasks.clone().map(by_cost).collect();
        let are_equal = |task: usize| {
            let best = cost(task, hosts[task][0]);
            hosts[task].iter().all(|&host| cost(task, host) == best)
        };
        Self {
            problem,
            lottery,
            has_equal_hosts: tasks.map(are_equal).collect(),
            hosts,
            random: Random::new(seed),
            cluster: Vec::new(),
            critical: Vec::new(),
        }
    }

    /// Finds the tasks that hold up the end, for more of the moves to go to.
    pub fn refocus(&mut self, layout: &Layout) {
        let plan = layout.plan();
        let tails = timeline::tails(self.problem, &plan);
        let mut timeline = Timeline::appending(self.problem);
        let lengths = plan
            .iter()
            .zip(tails)
            .map(|(&copy, tail)| timeline.place(copy).finish + tail);
        let lengths: Vec<f64> = lengths.collect();
        let long = CRITICAL * greatest(lengths.iter().copied());
        let critical = plan
            .iter()
            .zip(lengths)
            .filter(|&(_, length)| length >= long);
        self.critical = critical.map(|(copy, _)| copy.task).collect();
    }

    /// Makes one random move. Returns false if it turned out to be impossible, and the layout may
    /// then be half changed.
    pub fn apply(&mut self, layout: &mut Layout) -> bool {
        let task = if !self.critical.is_empty() && self.random.unit() < FOCUS {
            self.critical[self.random.below(self.critical.len())]
        } else {
            self.random.below(layout.order().len())
        };
        let pick = self.copy_of(layout, task);
        match self.lottery[self.random.below(self.lottery.len())] {
            Move::Shift => self.shift(layout, task),
            Move::Relocate => self.relocate(layout, pick),
            Move::RelocateAndShift => {
                self.shift(layout, task);
                self.relocate(layout, pick)
            }
            Move::Swap => self.swap(layout, pick),
            Move::Displace => {
                let other = self.partner(layout, task);
                self.take_place_of(layout, pick, other) && self.relocate(layout, other)
            }
            Move::RelocateCluster => {
                let to = self.destination(layout, task);
                self.relocate_cluster(layout, pick, to)
            }
            Move::SwapClusters => {
                let other = self.partner(layout, task);
                self.relocate_cluster(layout, pick, other.host)
                    && self.relocate_cluster(layout, other, pick.host)
            }
            Move::Cross => self.cross(layout, pick),
            Move::AddReplica => self.add_replica(layout, task),
            Move::DropReplica => self.drop_replica(layout, task),
            Move::PassReplica => {
                let other = self.partner(layout, task).task;
                self.drop_replica(layout, task) && self.add_replica(layout, other)
            }
        }
    }

    /// Moves about every task, for better or worse.
    pub fn scramble(&mut self, layout: &mut Layout) {
        for task in 0..self.problem.task_count() {
            let pick = self.copy_of(layout, task);
            self.shift(layout, task);
            self.relocate(layout, pick);
        }
    }

    fn toss(&mut self) -> bool {
        self.random.below(2) == 0
    }

    fn copy_of(&mut self, layout: &Layout, task: usize) -> Pick {
        let host = match layout.hosts(task) {
            [only] => *only,
            hosts => hosts[self.random.below(hosts.len())],
        };
        Pick {
            task,
            host: host.into(),
        }
    }

    fn partner(&mut self, layout: &Layout, task: usize) -> Pick {
        let (order, place) = (layout.order(), layout.place(task));
        let places = if self.toss() {
            place.saturating_sub(NEARBY)..order.len().min(place + NEARBY + 1)
        } else {
            0..order.len()
        };
        let other = order[places.start + self.random.below(places.len())];
        self.copy_of(layout, other)
    }

    /// A neighbour's processor, which saves a transfer, or any with a lean to the task's best.
    fn destination(&mut self, layout: &Layout, task: usize) -> usize {
        let graph = self.problem.graph();
        let (inputs, outputs) = (graph.predecessors(task), graph.successors(task));
        let degree = inputs.len() + outputs.len();
        if degree > 0 && self.toss() {
            let index = self.random.below(degree);
            let link = inputs
                .get(index)
                .unwrap_or_else(|| &outputs[index - inputs.len()]);
            let host = self.copy_of(layout, link.task).host;
            if !layout.is_on(task, host) {
                return host;
            }
        }
        let count = self.hosts[task].len();
        let breadth = if self.has_equal_hosts[task] {
            count
        } else {
            count.min(2 + self.random.below(count))
        };
        let index = self.random.below(breadth);
        let is_taken = layout.is_on(task, self.hosts[task][index]);
        self.hosts[task][(index + usize::from(is_taken)) % count]
    }

    fn shift(&mut self, layout: &mut Layout, task: usize) -> bool {
        let (first, last) = layout.window(self.problem.graph(), task).into_inner();
        let (old, new) = (
            layout.place(task),
            first + self.random.below(last - first + 1),
        );
        // Passing only tasks of other processors changes no time.
        let mut passed = layout.order()[old.min(new)..=old.max(new)].iter();
        let shares_a_host = |other: usize| {
            let mut hosts = layout.hosts(task).iter();
            other != task && hosts.any(|&host| layout.is_on(other, host.into()))
        };
        let matters = passed.any(|&other| shares_a_host(other));
        layout.shift(task, new);
        matters
    }

    fn shift_towards(&self, layout: &mut Layout, task: usize, place: usize) {
        let (first, last) = layout.window(self.problem.graph(), task).into_inner();
        layout.shift(task, place.clamp(first, last));
    }

    fn relocate(&mut self, layout: &mut Layout, pick: Pick) -> bool {
        let to = self.destination(layout, pick.task);
        layout.relocate(self.problem, pick.task, pick.host, to)
    }

    fn take_place_of(&self, layout: &mut Layout, pick: Pick, other: Pick) -> bool {
        self.shift_towards(layout, pick.task, layout.place(other.task));
        layout.relocate(self.problem, pick.task, pick.host, other.host)
    }

    fn swap(&mut self, layout: &mut Layout, pick: Pick) -> bool {
        let other = self.partner(layout, pick.task);
        let place = layout.place(pick.task);
        let is_possible = self.take_place_of(layout, pick, other)
            && layout.relocate(self.problem, other.task, other.host, pick.host);
        self.shift_towards(layout, other.task, place);
        is_possible
    }

    /// The cluster grows through predecessors, through successors, or through both.
    fn relocate_cluster(&mut self, layout: &mut Layout, pick: Pick, to: usize) -> bool {
        let (problem, graph) = (self.problem, self.problem.graph());
        if !layout.relocate(problem, pick.task, pick.host, to) {
            return false;
        }
        let (upwards, downwards) =
            [(true, false), (false, true), (true, true)][self.random.below(3)];
        let cohesion = COHESIONS[self.random.below(COHESIONS.len())];
        self.cluster.push(pick.task);
        while let Some(task) = self.cluster.pop() {
            let links = |is_followed, links: &'a [Link]| if is_followed { links } else { &[] };
            let inputs = links(upwards, graph.predecessors(task));
            for link in inputs
                .iter()
                .chain(links(downwards, graph.successors(task)))
            {
                if layout.is_on(link.task, pick.host)
                    && self.random.unit() < cohesion
                    && layout.relocate(problem, link.task, pick.host, to)
                {
                    self.cluster.push(link.task);
                }
            }
        }
        true
    }

    fn cross(&mut self, layout: &mut Layout, pick: Pick) -> bool {
        let (to, count) = (self.destination(layout, pick.task), layout.order().len());
        let first = layout.place(pick.task);
        let end = if self.toss() {
            count
        } else {
            first + 1 + self.random.below(count - first)
        };
        let mut has_changed = false;
        for place in first..end {
            let task = layout.order()[place];
            has_changed |= layout.relocate(self.problem, task, pick.host, to)
                || layout.relocate(self.problem, task, to, pick.host);
        }
        has_changed
    }

    fn add_replica(&mut self, layout: &mut Layout, task: usize) -> bool {
        let host = self.destination(layout, task);
        let is_possible =
            layout.hosts(task).len() < layout.room() && layout.can_take(self.problem, task, host);
        if is_possible {
            layout.add(task, host);
        }
        is_possible
    }

    fn drop_replica(&mut self, layout: &mut Layout, task: usize) -> bool {
        let count = layout.hosts(task).len();
        if count > 1 {
            layout.remove(task, self.random.below(count));
        }
        count > 1
    }
}
