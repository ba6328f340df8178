//! The one-machine relaxation: the least makespan that one processor's tasks allow.

use crate::model::numeric::larger;

/// A task that cannot start before its head, and leaves its tail still to come.
#[derive(Clone, Copy)]
pub struct Job {
    pub head: f64,
    pub time: f64,
    pub tail: f64,
}

#[derive(Clone, Default)]
pub struct OneMachine {
    /// By falling tail.
    jobs: Vec<Job>,
}

impl OneMachine {
    pub fn clear(&mut self) {
        self.jobs.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    pub fn add(&mut self, job: Job) {
        let place = self.jobs.partition_point(|other| other.tail >= job.tail);
        self.jobs.insert(place, job);
    }

    /// Any set of the jobs takes its least head, all its times and its least tail (Jackson's bound).
    pub fn least_makespan(&self) -> f64 {
        let mut makespan = 0.0;
        for first in &self.jobs {
            let mut end = first.head;
            for job in self.jobs.iter().filter(|job| job.head >= first.head) {
                end += job.time;
                makespan = larger(makespan, end + job.tail);
            }
        }
        makespan
    }

    /// The same for one job more, but only over two sets with it: all, and those that it encloses.
    pub fn least_makespan_with(&self, new: Job) -> f64 {
        let (mut all, mut enclosed) = (new, new.time);
        for job in &self.jobs {
            all.head = all.head.min(job.head);
            all.time += job.time;
            all.tail = all.tail.min(job.tail);
            if job.head >= new.head && job.tail >= new.tail {
                enclosed += job.time;
            }
        }
        larger(
            all.head + all.time + all.tail,
            new.head + enclosed + new.tail,
        )
    }
}
