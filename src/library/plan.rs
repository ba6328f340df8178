//! What an outside scheduler fills in. Nothing that breaks the model gets into it.

use super::request::Request;
use crate::algorithm::list::timeline::Timeline;
use crate::model::error::{Error, bad_input, refuse};
use crate::model::graph::Link;
use crate::model::physics::processor::Physics;
use crate::model::recovery::Recovery;
use crate::model::schedule::Placement;
use crate::model::text::{exact, quoted};

/// The copies that a [`Scheduler`](crate::Scheduler) has placed so far.
///
/// Each processor runs its copies in the order in which they are placed, each as soon as the data
/// of every copy of its predecessors is there. So a scheduler that fills gaps works out its own
/// times first, and then places its copies in order of start.
pub struct Plan<'a> {
    request: Request<'a>,
    timeline: Timeline<'a>,
    copies: Vec<Placement>,
    /// By task: the processors that hold its copies.
    hosts: Vec<Vec<usize>>,
    /// By task: the stage of its last copy.
    stages: Vec<u8>,
    /// By cluster: the frequency of its shared clock, once a copy has set it.
    clocks: Vec<Option<f64>>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(request: Request<'a>) -> Self {
        Self {
            request,
            timeline: Timeline::appending(request.problem),
            copies: Vec::new(),
            hosts: vec![Vec::new(); request.task_count()],
            stages: vec![0; request.task_count()],
            clocks: vec![None; request.workflow.clusters.len()],
        }
    }

    /// When a copy would finish if it were placed now. A `frequency` of 1 is full speed.
    ///
    /// # Errors
    ///
    /// Those of [`place`](Self::place).
    pub fn finish_time(&self, task: usize, processor: usize, frequency: f64) -> Result<f64, Error> {
        let copy = self.checked(task, processor, frequency)?;
        Ok(self.timeline.span(copy).finish)
    }

    /// Puts a copy of a task after the last one on a processor, and returns when it finishes.
    /// Placing the task again, elsewhere, makes a replica. Under standby it may also go on the same
    /// processor, where it is a backup.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the plan unchanged, if the processor cannot run the task at that
    /// frequency or already holds it, if a predecessor is not yet placed, has no link to it, or a successor is placed already,
    /// or if the task has [as many copies as it may](Request::most_copies).
    pub fn place(&mut self, task: usize, processor: usize, frequency: f64) -> Result<f64, Error> {
        let copy = self.checked(task, processor, frequency)?;
        Ok(self.add(copy))
    }

    /// Like [`place`](Self::place), but the copy waits for all those that its task has so far, and runs
    /// only if they fail. A copy that is placed after it is a replica of this backup.
    ///
    /// # Errors
    ///
    /// Those of [`place`](Self::place), and [`Error::Input`] if the recovery is not standby or the task has no copy yet.
    pub fn place_backup(
        &mut self,
        task: usize,
        processor: usize,
        frequency: f64,
    ) -> Result<f64, Error> {
        if self.request.recovery() != Recovery::Standby {
            refuse!("a backup needs the recovery to be standby");
        }
        let copy = self.checked(task, processor, frequency)?;
        if self.hosts[task].is_empty() {
            refuse!(
                "task {} has no copy yet for a backup to follow",
                self.name(task)
            );
        }
        Ok(self.add(Placement {
            stage: copy.stage + 1,
            ..copy
        }))
    }

    /// Takes over the copies of a plan for a copy of the same request.
    pub(crate) fn follow(&mut self, other: &Plan) {
        other.copies.iter().for_each(|&copy| _ = self.add(copy));
    }

    fn add(&mut self, copy: Placement) -> f64 {
        let Placement {
            task, processor, ..
        } = copy;
        self.stages[task] = copy.stage;
        self.copies.push(copy);
        self.hosts[task].push(processor);
        if let Some(clock) = self.physics(processor).shared_clock() {
            self.clocks[clock] = Some(copy.frequency);
        }
        self.timeline.place(copy).finish
    }

    pub(super) fn into_copies(self) -> Result<Vec<Placement>, Error> {
        match self.hosts.iter().position(Vec::is_empty) {
            Some(task) => refuse!("task {} was not placed", self.name(task)),
            None => Ok(self.copies),
        }
    }

    fn checked(&self, task: usize, processor: usize, frequency: f64) -> Result<Placement, Error> {
        let request = &self.request;
        if task >= request.task_count() {
            refuse!("there is no task with index {task}");
        }
        let Some(host) = request.processor_id(processor) else {
            refuse!("there is no processor with index {processor}");
        };
        let copy = Placement {
            stage: self.stages[task],
            ..Placement::at_full_speed(task, processor).at(frequency)
        };
        match self.obstacle(copy) {
            None => Ok(copy.at(self.physics(processor).at(frequency).frequency)),
            Some(reason) => Err(bad_input!(
                "task {} cannot go on {}: {reason}",
                self.name(task),
                quoted(host)
            )),
        }
    }

    fn obstacle(&self, copy: Placement) -> Option<String> {
        let (request, task) = (&self.request, copy.task);
        let is_placed = |task: usize| !self.hosts[task].is_empty();
        if request.work(task, copy.processor).is_none() {
            return Some("it cannot run there".into());
        }
        if !self.physics(copy.processor).can_run_at(copy.frequency) {
            return Some(format!(
                "that processor has no frequency {}",
                exact(copy.frequency)
            ));
        }
        let physics = self.physics(copy.processor);
        if let Some(set) = physics.shared_clock().and_then(|clock| self.clocks[clock])
            && set != physics.at(copy.frequency).frequency
        {
            return Some(format!(
                "its cluster's shared clock is at {} already",
                exact(set)
            ));
        }
        if request.recovery() == Recovery::Replicas && self.hosts[task].contains(&copy.processor) {
            return Some("it has a copy there already".into());
        }
        if is_placed(task) && !request.allows_replicas() {
            return Some("it has a copy already, and no replicas are allowed".into());
        }
        if self.hosts[task].len() == request.most_copies() {
            return Some(format!(
                "it has {} copies already, which is the limit",
                request.most_copies()
            ));
        }
        if let Some((missing, _)) = request
            .predecessors(task)
            .find(|&(other, _)| !is_placed(other))
        {
            return Some(format!(
                "its predecessor {} must be placed first",
                self.name(missing)
            ));
        }
        let mut inputs = request.problem.graph().predecessors(task).iter();
        let is_cut_off = |link: &&Link| {
            self.hosts[link.task].iter().any(|&host| {
                request
                    .transfer([link.task, task], [host, copy.processor])
                    .is_none()
            })
        };
        if let Some(link) = inputs.find(is_cut_off) {
            return Some(format!(
                "no link would bring it the bytes of {}",
                self.name(link.task)
            ));
        }
        let (early, _) = request
            .successors(task)
            .find(|&(other, _)| is_placed(other))?;
        Some(format!(
            "its copies must all be placed before its successor {}",
            self.name(early)
        ))
    }

    fn physics(&self, processor: usize) -> &'a Physics {
        &self.request.problem.physics()[processor]
    }

    fn name(&self, task: usize) -> String {
        quoted(self.request.task_id(task).unwrap_or_default())
            + &self.request.problem.jobs().suffix(task)
    }
}
