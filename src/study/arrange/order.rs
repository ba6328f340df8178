//! Where on a processor a copy can go, and the order of all copies once it is there.
//!
//! A copy waits for its predecessors, for its own task's lower stages, and for whatever is before it on its processor. The order on
//! every processor is kept, so a place that would make a copy wait for itself is out of reach.

use crate::model::graph::Direction;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use std::ops::RangeInclusive;

/// By copy of the plan: whether it must come after the task, or backwards before it. `also` is a
/// copy that is taken to.
fn bound_to(
    problem: &Problem,
    plan: &[Placement],
    (task, stage): (usize, u8),
    direction: Direction,
    also: Option<usize>,
) -> Vec<bool> {
    let mut is_bound = vec![false; plan.len()];
    let mut tasks = vec![false; problem.task_count()];
    let mut processors = vec![false; problem.processor_count()];
    let bind_neighbours = |tasks: &mut [bool], task: usize| {
        for link in problem.graph().after(task, direction) {
            tasks[link.task] = true;
        }
    };
    bind_neighbours(&mut tasks, task);
    // By task: the stage of its first copy that is bound. Those on the far side of that stage are bound too.
    let mut stages = vec![None; problem.task_count()];
    stages[task] = Some(stage);
    for step in 0..plan.len() {
        let index = match direction {
            Direction::Forwards => step,
            Direction::Backwards => plan.len() - 1 - step,
        };
        let copy = plan[index];
        let is_further = |stage: u8| match direction {
            Direction::Forwards => copy.stage > stage,
            Direction::Backwards => copy.stage < stage,
        };
        if tasks[copy.task]
            || stages[copy.task].is_some_and(is_further)
            || processors[copy.processor]
            || also == Some(index)
        {
            stages[copy.task].get_or_insert(copy.stage);
            (is_bound[index], processors[copy.processor]) = (true, true);
            bind_neighbours(&mut tasks, copy.task);
        }
    }
    is_bound
}

/// The other copies of a plan, as seen by one more copy of a task at a stage.
pub struct Others<'a> {
    problem: &'a Problem,
    plan: Vec<Placement>,
    task: usize,
    stage: u8,
    must_precede: Vec<bool>,
    must_follow: Vec<bool>,
}

impl<'a> Others<'a> {
    pub fn new(problem: &'a Problem, plan: Vec<Placement>, task: usize, stage: u8) -> Self {
        Self {
            must_precede: bound_to(problem, &plan, (task, stage), Direction::Backwards, None),
            must_follow: bound_to(problem, &plan, (task, stage), Direction::Forwards, None),
            problem,
            plan,
            task,
            stage,
        }
    }

    fn lane(&self, processor: usize) -> impl Iterator<Item = usize> {
        (0..self.plan.len()).filter(move |&index| self.plan[index].processor == processor)
    }

    /// A place is the number of copies that come earlier on that processor.
    pub fn places(&self, processor: usize) -> RangeInclusive<usize> {
        let first = self
            .lane(processor)
            .filter(|&index| self.must_precede[index])
            .count();
        let last = self
            .lane(processor)
            .filter(|&index| !self.must_follow[index])
            .count();
        first..=last
    }

    /// The plan with the copy at this place, or at the nearest that it can have.
    pub fn with(&self, copy: Placement, place: usize) -> Vec<Placement> {
        let places = self.places(copy.processor);
        let next = self
            .lane(copy.processor)
            .nth(place.clamp(*places.start(), *places.end()));
        let follows = &bound_to(
            self.problem,
            &self.plan,
            (self.task, self.stage),
            Direction::Forwards,
            next,
        );
        let those = |side: bool| {
            let copies = self.plan.iter().zip(follows);
            copies
                .filter(move |(_, follows)| **follows == side)
                .map(|(&copy, _)| copy)
        };
        those(false)
            .chain([Placement {
                stage: self.stage,
                ..copy
            }])
            .chain(those(true))
            .collect()
    }
}
