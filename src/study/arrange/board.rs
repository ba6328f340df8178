//! The moves, and the schedule that each one leads to.

use super::order::Others;
use super::seat::{Seat, seat_for_backup};
use crate::algorithm::list::reach::first_unlinked;
use crate::algorithm::list::timeline::{Timeline, in_order_of_start};
use crate::model::error::{Result, refuse};
use crate::model::numeric::least_by;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule, Span};
use crate::model::text::quoted;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// A continuous frequency is set in so many steps of full speed.
const STEPS: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// Takes the copy in the seat `from`, or else a new replica, to a seat. It goes after
    /// `place` of the other copies there, or as near to that as the graph allows.
    Put {
        from: Option<Seat>,
        to: Seat,
        place: usize,
    },
    /// The same for a new copy that waits for all the others of its job.
    BackUp {
        to: Seat,
        place: usize,
    },
    /// To the nearest frequency that the processor has. A shared clock takes its whole cluster along.
    SetFrequency(Seat, f64),
    Remove(Seat),
}

impl Move {
    /// Where the copy is afterwards, or was if it is removed.
    pub fn seat(self) -> Seat {
        match self {
            Self::Put { to: seat, .. }
            | Self::BackUp { to: seat, .. }
            | Self::SetFrequency(seat, _)
            | Self::Remove(seat) => seat,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Board<'a> {
    pub workflow: &'a Workflow,
    pub problem: &'a Problem,
}

pub fn plan_of(schedule: &Schedule) -> Vec<Placement> {
    schedule.runs.iter().map(Run::placement).collect()
}

impl Board<'_> {
    /// The frequencies that a hand can set, from the lowest.
    pub fn frequencies(self, processor: usize) -> Vec<f64> {
        if let Some(levels) = self.problem.physics()[processor].levels() {
            return levels.all().iter().map(|level| level.frequency).collect();
        }
        let lowest = self.workflow.processors[processor].min_frequency;
        let steps = (1..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        [lowest]
            .into_iter()
            .chain(steps.filter(|&step| step > lowest))
            .collect()
    }

    /// The frequency itself if the processor has it.
    pub fn nearest_frequency(self, processor: usize, wanted: f64) -> f64 {
        let physics = &self.problem.physics()[processor];
        if physics.levels().is_none() && physics.can_run_at(wanted) {
            return wanted;
        }
        self.snapped(processor, wanted)
    }

    /// The nearest of [`Self::frequencies`].
    pub fn snapped(self, processor: usize, wanted: f64) -> f64 {
        let all = self.frequencies(processor);
        let distance = |index: usize| (all[index] - wanted.min(FULL_SPEED)).abs();
        least_by(0..all.len(), distance).map_or(FULL_SPEED, |index| all[index])
    }

    /// For a copy that joins the plan: its cluster's clock if that is set, or else the nearest to `wanted`.
    pub fn joining(self, plan: &[Placement], seat: Seat, wanted: f64) -> Placement {
        let on_clock = plan
            .iter()
            .find(|copy| self.share_clock(copy.processor, seat.processor));
        let frequency = on_clock.map_or_else(
            || self.nearest_frequency(seat.processor, wanted),
            |copy| copy.frequency,
        );
        Placement::at_full_speed(seat.job, seat.processor).at(frequency)
    }

    pub fn share_clock(self, one: usize, other: usize) -> bool {
        let clock = |processor: usize| self.problem.physics()[processor].shared_clock();
        clock(one).is_some() && clock(one) == clock(other)
    }

    fn placed_tasks(self, schedule: &Schedule) -> Vec<bool> {
        let mut is_placed = vec![false; self.problem.task_count()];
        schedule
            .runs
            .iter()
            .for_each(|run| is_placed[run.job] = true);
        is_placed
    }

    fn has_inputs(self, is_placed: &[bool], task: usize) -> bool {
        self.problem
            .graph()
            .predecessors(task)
            .iter()
            .all(|link| is_placed[link.task])
    }

    /// The tasks that are not placed, but whose predecessors all are.
    pub fn ready_tasks(self, schedule: &Schedule) -> Vec<usize> {
        let is_placed = self.placed_tasks(schedule);
        (0..is_placed.len())
            .filter(|&task| !is_placed[task] && self.has_inputs(&is_placed, task))
            .collect()
    }

    /// Whether every task that is placed has its predecessors placed too.
    pub fn is_built_in_order(self, schedule: &Schedule) -> bool {
        let is_placed = self.placed_tasks(schedule);
        schedule
            .runs
            .iter()
            .all(|run| self.has_inputs(&is_placed, run.job))
    }

    /// The processors that could take one more replica of the task.
    pub fn free_hosts(self, schedule: &Schedule, task: usize) -> Vec<usize> {
        let is_free = |&processor: &usize| Seat::new(task, processor).run_in(schedule).is_none();
        self.problem.hosts(task).filter(is_free).collect()
    }

    /// The other processors to which a copy could move.
    pub fn destinations(self, schedule: &Schedule, seat: Seat) -> Vec<usize> {
        match self.problem.is_standby() {
            true => self
                .problem
                .hosts(seat.job)
                .filter(|&host| host != seat.processor)
                .collect(),
            false => self.free_hosts(schedule, seat.job),
        }
    }

    /// With its copies in order of start.
    pub fn timed(self, plan: &[Placement]) -> Schedule {
        let time = |plan: &[Placement]| Timeline::repeating(self.problem).time(plan);
        let runs = time(plan).runs;
        let spans = runs.iter().map(|run| Span {
            start: run.start,
            finish: run.finish,
        });
        time(&in_order_of_start(plan, &Vec::from_iter(spans)))
    }

    /// `schedule` is valid but for tasks that are not yet placed, and [built in order](Self::is_built_in_order).
    pub fn after(self, schedule: &Schedule, step: Move) -> Result<Schedule> {
        let mut plan = plan_of(schedule);
        match step {
            Move::Put { from, to, place } => {
                let held = from
                    .and_then(|seat| seat.index_in(&plan))
                    .map(|index| plan.remove(index));
                self.check_seat(schedule, &plan, to)?;
                let copy = self.joining(&plan, to, held.map_or(FULL_SPEED, |held| held.frequency));
                plan = Others::new(
                    self.problem,
                    plan,
                    to.job,
                    held.map_or(0, |held| held.stage),
                )
                .with(copy, place);
            }
            Move::BackUp { to, place } => {
                if !self.problem.is_standby() {
                    refuse!(
                        "every copy runs here. To add a backup, choose “Backups that run after a fault” beside the target"
                    );
                }
                self.check_seat(schedule, &plan, to)?;
                let (copy, (_, stage)) = (
                    self.joining(&plan, to, FULL_SPEED),
                    seat_for_backup(schedule, to.job, to.processor),
                );
                plan = Others::new(self.problem, plan, to.job, stage).with(copy, place);
            }
            Move::SetFrequency(seat, wanted) => self.set_frequency(&mut plan, seat, wanted),
            Move::Remove(seat) => {
                seat.index_in(&plan).map(|index| plan.remove(index));
                self.check_not_needed(&plan, seat.job)?;
            }
        }
        if let Some(ends) = first_unlinked(self.problem, &plan) {
            let [from, to] = [ends.0, ends.1].map(|copy| {
                format!(
                    "{} on {}",
                    self.task_name(copy.task),
                    quoted(self.problem.name_of_processor(copy.processor))
                )
            });
            refuse!("no link would carry the bytes of {from} to {to}");
        }
        Ok(self.timed(&plan))
    }

    pub fn set_frequency(self, plan: &mut [Placement], seat: Seat, wanted: f64) {
        let frequency = self.nearest_frequency(seat.processor, wanted);
        let held = seat.index_in(plan);
        for (index, copy) in plan.iter_mut().enumerate() {
            if held == Some(index) || self.share_clock(copy.processor, seat.processor) {
                copy.frequency = frequency;
            }
        }
    }

    fn task_name(self, task: usize) -> String {
        let jobs = self.problem.jobs();
        quoted(self.workflow.tasks[jobs.all[task].task].name()) + &jobs.suffix(task)
    }

    fn check_seat(self, schedule: &Schedule, others: &[Placement], seat: Seat) -> Result<()> {
        let (task, host) = (
            self.task_name(seat.job),
            quoted(&self.workflow.processors[seat.processor].id),
        );
        if self.problem.times(seat.job)[seat.processor].is_infinite() {
            refuse!("{task} cannot run on {host}");
        }
        if !self.problem.is_standby()
            && Seat::new(seat.job, seat.processor)
                .index_in(others)
                .is_some()
        {
            refuse!("{task} has a copy on {host} already");
        }
        if others.iter().filter(|copy| copy.task == seat.job).count() >= self.problem.most_copies()
        {
            refuse!(
                "{task} has {} copies already, which is the limit",
                self.problem.most_copies()
            );
        }
        let is_placed = self.placed_tasks(schedule);
        match self
            .problem
            .graph()
            .predecessors(seat.job)
            .iter()
            .find(|link| !is_placed[link.task])
        {
            Some(link) => refuse!(
                "{task} waits for {}, so place that first",
                self.task_name(link.task)
            ),
            None => Ok(()),
        }
    }

    fn check_not_needed(self, rest: &[Placement], task: usize) -> Result<()> {
        let is_placed = |task: usize| rest.iter().any(|copy| copy.task == task);
        match self
            .problem
            .graph()
            .successors(task)
            .iter()
            .find(|link| is_placed(link.task))
        {
            Some(link) if !is_placed(task) => refuse!(
                "this is the only copy of {}, and {} waits for it",
                self.task_name(task),
                self.task_name(link.task)
            ),
            _ => Ok(()),
        }
    }
}
