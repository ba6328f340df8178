//! Heads and tails: the least time that must pass before and after each task, on each processor.
//!
//! Keeping any one copy of each task leaves a valid schedule, so these hold with replicas too.

use crate::model::graph::Direction;
use crate::model::numeric::{greatest, larger, least, smaller, sorted_by};
use crate::model::problem::Problem;

pub struct HeadsTails {
    /// Task by processor: from time zero to its start, and from its finish to the end.
    pub heads: Vec<f64>,
    pub tails: Vec<f64>,
}

/// One neighbour of a task, with all that lies beyond it.
#[derive(Clone, Copy)]
struct Branch {
    /// On the task's own processor: its time, and the least beyond it.
    time: f64,
    beyond: f64,
    /// The least of its transfer, time and beyond on any other processor.
    remote: f64,
}

/// The two least of a task's time and what lies beyond it, over the processors.
#[derive(Clone, Copy, Default)]
pub struct TwoLeast {
    pub host: usize,
    pub best: f64,
    second: f64,
}

impl TwoLeast {
    #[inline]
    pub fn of(lengths: impl Iterator<Item = f64>) -> Self {
        let (mut host, mut best, mut second) = (0, f64::INFINITY, f64::INFINITY);
        for (index, length) in lengths.enumerate() {
            if length < best {
                (host, best, second) = (index, length, best);
            } else {
                second = smaller(second, length);
            }
        }
        Self { host, best, second }
    }

    #[inline(always)]
    pub fn apart_from(self, host: usize) -> f64 {
        if host == self.host {
            self.second
        } else {
            self.best
        }
    }
}

impl HeadsTails {
    pub fn new(problem: &Problem) -> Self {
        Self {
            heads: least_beyond(problem, Direction::Backwards),
            tails: least_beyond(problem, Direction::Forwards),
        }
    }

    /// The shortest that a schedule can be with the task on this processor.
    #[inline]
    pub fn through(&self, problem: &Problem, task: usize, host: usize) -> f64 {
        let around = problem.row(&self.heads, task)[host] + problem.row(&self.tails, task)[host];
        around + problem.times(task)[host]
    }

    /// No schedule is shorter than the way through any task, or than the work spread evenly.
    pub fn makespan_bound(&self, problem: &Problem) -> f64 {
        let tasks = 0..problem.task_count();
        let by_path = |task| {
            least(
                problem
                    .hosts(task)
                    .map(|host| self.through(problem, task, host)),
            )
        };
        let jobs = problem.jobs();
        let by_release = |task: usize| {
            let rest = problem
                .hosts(task)
                .map(|host| problem.times(task)[host] + problem.row(&self.tails, task)[host]);
            problem.release(task) - jobs.all[task].period_start + least(rest)
        };
        // Jobs of later periods have a later start to count from.
        let first_jobs = tasks.clone().filter(|&task| jobs.all[task].number == 0);
        let work: f64 = first_jobs
            .clone()
            .map(|task| problem.least_time(task))
            .sum();
        let released = first_jobs.filter(|&task| problem.release(task) > 0.0);
        greatest(tasks.map(by_path).chain(released.map(by_release)))
            .max(work / problem.processor_count() as f64)
    }
}

fn least_beyond(problem: &Problem, direction: Direction) -> Vec<f64> {
    let (graph, hosts) = (problem.data_graph(), problem.processor_count());
    let mut table = vec![0.0; problem.task_count() * hosts];
    let mut quickest = vec![TwoLeast::default(); problem.task_count()];
    let mut order = graph.topological().to_vec();
    if direction == Direction::Forwards {
        order.reverse();
    }
    let mut branches = Vec::new();
    for task in order {
        let links = graph.after(task, direction);
        let farthest_first = sorted_by(0..links.len(), |index| {
            -(problem.network().least_time(links[index].transfer)
                + quickest[links[index].task].best)
        });
        for host in problem.hosts(task) {
            let branch = |&index: &usize| {
                let link = &links[index];
                Branch {
                    time: problem.times(link.task)[host],
                    beyond: problem.row(&table, link.task)[host],
                    remote: problem.network().least_time(link.transfer)
                        + quickest[link.task].apart_from(host),
                }
            };
            branches.clear();
            branches.extend(farthest_first.iter().map(branch));
            table[task * hosts + host] = least_for_all(&branches);
        }
        let lengths = problem.times(task).iter().zip(problem.row(&table, task));
        quickest[task] = TwoLeast::of(lengths.map(|(time, beyond)| time + beyond));
    }
    table
}

/// Some first few branches share the task's processor, and so run one by one; the next does not.
fn least_for_all(branches: &[Branch]) -> f64 {
    let (mut work, mut least_beyond, mut local) = (0.0, f64::INFINITY, 0.0);
    let (mut best, mut longest_alone) = (f64::INFINITY, 0.0);
    for branch in branches {
        best = smaller(best, larger(local, branch.remote));
        work += branch.time;
        least_beyond = smaller(least_beyond, branch.beyond);
        local = larger(
            larger(local, branch.time + branch.beyond),
            work + least_beyond,
        );
        longest_alone = larger(
            longest_alone,
            smaller(branch.remote, branch.time + branch.beyond),
        );
    }
    larger(smaller(best, local), longest_alone)
}
