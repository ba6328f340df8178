//! The best single move, found by trying them all.

use super::board::{Board, Move, plan_of};
use super::order::Others;
use super::seat::{Seat, place_of, seat_for, seat_for_backup};
use crate::algorithm::list::reach::first_unlinked;
use crate::algorithm::list::timeline::Timeline;
use crate::model::hazard::{clearly_under, excess, within};
use crate::model::numeric::sorted_by;
use crate::model::options::{Goal, Options};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::schedule::{Placement, Run, Schedule};
use crate::model::text::shortened;
use crate::model::units::Dimension;
use crate::study::check::standing::Limits;
use serde::{Deserialize, Serialize};

/// In copies and edges timed. That is every move of about 200 tasks on 32 processors.
const MOST_WORK: usize = 50_000_000;
const LONGEST_NAME: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hint {
    /// `None` if no move that was tried is better.
    pub step: Option<Move>,
    pub words: String,
}

/// Less is better, and the first figure that differs decides: how far the request is missed, then
/// what it aims for, then the other of energy and makespan.
#[derive(Clone, Copy)]
pub struct Merit([f64; 3]);

impl Merit {
    pub fn of(limits: Limits, goal: Goal, schedule: &Schedule) -> Self {
        let over = |figure: f64, limit: Option<f64>| match limit {
            Some(limit) if !within(figure, limit) => excess(figure, limit.max(0.0)),
            _ => 0.0,
        };
        let missed = over(schedule.hazard, Some(limits.hazard))
            + over(schedule.makespan, limits.deadline)
            + over(schedule.energy, limits.budget)
            + schedule
                .lateness
                .map_or(0.0, |late| late.total / limits.least_work);
        Self(match goal {
            Goal::Budget(_) => [missed, schedule.makespan, schedule.energy],
            Goal::LeastEnergy | Goal::Deadline(_) => [missed, schedule.energy, schedule.makespan],
        })
    }

    pub fn beats(self, other: Self) -> bool {
        let pairs = self.0.into_iter().zip(other.0);
        let mut differing =
            pairs.filter(|&(own, other)| clearly_under(own, other) || clearly_under(other, own));
        differing.next().is_some_and(|(own, other)| own < other)
    }
}

struct Search<'a> {
    board: Board<'a>,
    schedule: &'a Schedule,
    limits: Limits,
    goal: Goal,
    best: (Merit, Option<Move>),
    moves_left: usize,
}

impl Search<'_> {
    fn weigh(&mut self, step: Move, plan: impl FnOnce() -> Vec<Placement>) {
        if self.moves_left == 0 {
            return;
        }
        self.moves_left -= 1;
        let (problem, plan) = (self.board.problem, plan());
        if first_unlinked(problem, &plan).is_some() {
            return;
        }
        let merit = Merit::of(
            self.limits,
            self.goal,
            &Timeline::repeating(problem).time(&plan),
        );
        if merit.beats(self.best.0) {
            self.best = (merit, Some(step));
        }
    }

    fn try_moves_of(&mut self, index: usize) {
        let (board, runs) = (self.board, &self.schedule.runs);
        let (run, plan) = (&runs[index], plan_of(self.schedule));
        let (seat, mut rest) = (Seat::of(run), plan.clone());
        rest.remove(index);
        if rest.iter().any(|copy| copy.task == run.job) {
            self.weigh(Move::Remove(seat), || rest.clone());
        }
        // Any one copy on a shared clock stands for them all.
        if !runs[..index]
            .iter()
            .any(|earlier| board.share_clock(earlier.processor, run.processor))
        {
            for frequency in board.frequencies(run.processor) {
                self.weigh(Move::SetFrequency(seat, frequency), || {
                    let mut changed = plan.clone();
                    board.set_frequency(&mut changed, seat, frequency);
                    changed
                });
            }
        }
        self.try_places(rest, run.job, Some(run));
        if !runs[..index].iter().any(|earlier| earlier.job == run.job) {
            let count = runs.iter().filter(|other| other.job == run.job).count();
            if count < board.problem.most_copies() {
                self.try_backups(&plan, run.job);
                self.try_places(plan, run.job, None);
            }
        }
    }

    fn try_backups(&mut self, plan: &[Placement], task: usize) {
        let problem = self.board.problem;
        for processor in problem.hosts(task).filter(|_| problem.is_standby()) {
            let (to, stage) = seat_for_backup(self.schedule, task, processor);
            let (others, copy) = (
                Others::new(problem, plan.to_vec(), task, stage),
                self.board.joining(plan, to, FULL_SPEED),
            );
            for place in others.places(processor) {
                self.weigh(Move::BackUp { to, place }, || others.with(copy, place));
            }
        }
    }

    /// Of the copy `held`, or else of a new one.
    fn try_places(&mut self, rest: Vec<Placement>, task: usize, held: Option<&Run>) {
        let from = held.map(Seat::of);
        let others = Others::new(
            self.board.problem,
            rest.clone(),
            task,
            held.map_or(0, |run| run.stage),
        );
        let hosts = match from {
            Some(seat) => [
                self.board.destinations(self.schedule, seat),
                vec![seat.processor],
            ]
            .concat(),
            None => self.board.free_hosts(self.schedule, task),
        };
        for processor in hosts {
            let to = seat_for(self.schedule, task, from, processor);
            let copy = self
                .board
                .joining(&rest, to, held.map_or(FULL_SPEED, |run| run.frequency));
            for place in others.places(processor) {
                self.weigh(Move::Put { from, to, place }, || others.with(copy, place));
            }
        }
    }
}

/// For a valid, whole schedule. Where there are too many moves, the copies that use most energy come first.
pub fn best_move(board: Board, request: &Options, schedule: &Schedule) -> Hint {
    let (limits, goal) = (Limits::of(board.problem, request), request.goal());
    let mut search = Search {
        board,
        schedule,
        limits,
        goal,
        best: (Merit::of(limits, goal, schedule), None),
        moves_left: MOST_WORK / (schedule.runs.len() + board.problem.graph().edge_count()).max(1),
    };
    for index in sorted_by(0..schedule.runs.len(), |index| -schedule.runs[index].energy) {
        if search.moves_left > 0 {
            search.try_moves_of(index);
        }
    }
    let (step, has_tried_all) = (search.best.1, search.moves_left > 0);
    let told = step.and_then(|step| {
        Some(tell(
            board,
            schedule,
            step,
            &board.after(schedule, step).ok()?,
        ))
    });
    let words = match (told, has_tried_all) {
        (Some(told), true) => told,
        (Some(told), false) => {
            told + " There are too many moves to try all, and this is the best of those tried."
        }
        (None, true) => "No single move makes this better. Several together still might.".into(),
        (None, false) => {
            "There are too many moves to try all, and none of those tried makes this better.".into()
        }
    };
    Hint { step, words }
}

fn tell(board: Board, before: &Schedule, step: Move, after: &Schedule) -> String {
    let (workflow, seat) = (board.workflow, step.seat());
    let name = |job: usize| shortened(&board.problem.jobs().name(job), LONGEST_NAME);
    let (task, host) = (
        name(seat.job),
        shortened(&workflow.processors[seat.processor].id, LONGEST_NAME),
    );
    let mut lane = after
        .runs
        .iter()
        .filter(|run| run.processor == seat.processor);
    let place = match place_of(after, seat)
        .checked_sub(1)
        .and_then(|previous| lane.nth(previous))
    {
        Some(previous) => format!("after {}", name(previous.job)),
        None => "as its first task".into(),
    };
    let action = match step {
        Move::Put { from: None, .. } => format!("Add a replica of {task} on {host}, {place}"),
        Move::BackUp { .. } => format!("Add a backup of {task} on {host}, {place}"),
        Move::Put { .. } => format!("Move {task} to {host}, {place}"),
        Move::SetFrequency(_, frequency) => {
            let level = workflow.show_frequency(seat.processor, frequency);
            match workflow
                .cluster_of(seat.processor)
                .filter(|cluster| cluster.shared_clock)
            {
                Some(cluster) => format!(
                    "Set the clock of {} to {level}",
                    shortened(&cluster.id, LONGEST_NAME)
                ),
                None => format!("Run {task} on {host} at {level}"),
            }
        }
        Move::Remove(_) => format!("Remove the copy of {task} on {host}"),
    };
    let regimes = board.problem.regimes();
    let figures = |schedule: &Schedule| {
        [
            workflow.units.show(
                Dimension::Time,
                schedule.lateness.map_or(0.0, |late| late.total),
            ),
            workflow.units.show(Dimension::Time, schedule.makespan),
            workflow.units.show(Dimension::Energy, schedule.energy),
            regimes.describe(schedule.hazard),
        ]
    };
    let names = [
        "lateness",
        "makespan",
        "energy",
        if regimes.runs_per_hour.is_some() {
            "failures"
        } else {
            "reliability"
        },
    ];
    let changes = names.into_iter().zip(figures(before)).zip(figures(after));
    let changes = changes
        .filter(|((_, was), now)| was != now)
        .map(|((name, was), now)| format!("{name} {was} → {now}"));
    match Vec::from_iter(changes).join(", ") {
        changes if changes.is_empty() => format!("{action}, for a gain too small to show."),
        changes => format!("{action}: {changes}."),
    }
}
