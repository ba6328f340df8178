//! When a backup can start: once every copy of its task at a lower stage has ended.

use crate::model::numeric::larger;
use crate::model::problem::Problem;

#[derive(Clone, Copy)]
struct Latest {
    stage: u8,
    /// When the copies of the lower stages end, and when all of them do.
    opens: f64,
    ends: f64,
}

/// By task; empty unless the problem is under standby.
pub struct Stages(Vec<Latest>);

impl Stages {
    pub fn new(problem: &Problem) -> Self {
        let never = Latest {
            stage: 0,
            opens: f64::NEG_INFINITY,
            ends: f64::NEG_INFINITY,
        };
        Self(vec![
            never;
            if problem.is_standby() {
                problem.task_count()
            } else {
                0
            }
        ])
    }

    /// The later of `ready` and the time at which this stage can start.
    #[inline(always)]
    pub fn start(&self, task: usize, stage: u8, ready: f64) -> f64 {
        match self.0.get(task) {
            Some(latest) if stage > latest.stage => larger(ready, latest.ends),
            Some(latest) => larger(ready, latest.opens),
            None => ready,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, task: usize, stage: u8, finish: f64) {
        if let Some(latest) = self.0.get_mut(task) {
            if stage > latest.stage {
                (latest.stage, latest.opens) = (stage, latest.ends);
            }
            latest.ends = larger(latest.ends, finish);
        }
    }
}
