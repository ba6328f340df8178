//! From copies that pass the rules to the schedule whose figures are given.
//!
//! Rounded numbers never count as they stand. They are made into a schedule that keeps every rule
//! exactly, so that nothing is gained by rounding down.

use super::copies::{Copy, FrequencyRange};
use super::leeway::Leeway;
use super::standing::Limits;
use crate::algorithm::list::timeline::Timeline;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::evaluate::{self, evaluate};
use crate::model::physics::standby::mark_backups;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run, Schedule, Span};

/// Rounding errors that add up along a chain may delay a copy by this share of the makespan, or by
/// this many last digits.
const MOST_DRIFT: f64 = 0.01;
const MOST_DIGITS_OF_DRIFT: f64 = 2.0;
const BISECTIONS: usize = 30;

/// By start, but always after the copies of its predecessors, even where rounding or a fault has it otherwise.
pub fn in_running_order<'a>(problem: &Problem, copies: &[Copy<'a>]) -> Vec<Copy<'a>> {
    let later = |a: (f64, f64), b: (f64, f64)| if b > a { b } else { a };
    let mut by_job = vec![Vec::new(); problem.task_count()];
    copies
        .iter()
        .enumerate()
        .for_each(|(index, copy)| by_job[copy.job].push(index));
    let earliest = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    let (mut keys, mut last_of_task) = (vec![earliest; copies.len()], vec![earliest; by_job.len()]);
    let mut order = Vec::new();
    for &task in problem.graph().topological() {
        let inputs = problem.graph().predecessors(task).iter();
        let floor = inputs
            .map(|link| last_of_task[link.task])
            .fold(earliest, later);
        last_of_task[task] = floor;
        for &index in &by_job[task] {
            keys[index] = later(floor, (copies[index].slot.start, copies[index].end()));
            last_of_task[task] = later(last_of_task[task], keys[index]);
            order.push(index);
        }
    }
    let by_end = sorted_by(order, |index| keys[index].1);
    let by_start = sorted_by(by_end, |index| keys[index].0);
    by_start.into_iter().map(|index| copies[index]).collect()
}

fn placement(copy: &Copy, frequency: f64) -> Placement {
    Placement::at_full_speed(copy.job, copy.processor).at(frequency)
}

/// With the starts as they were given. It also serves to draw a schedule that breaks the rules.
pub fn as_given(problem: &Problem, copies: &[Copy]) -> Vec<Run> {
    let run = |copy: &Copy| {
        let (start, finish) = (copy.slot.start, copy.end());
        match copy.work.and(copy.range) {
            Some(range) => evaluate::run(
                problem,
                placement(copy, range.written),
                Span { start, finish },
            ),
            None => Run {
                job: copy.job,
                number: problem.jobs().all[copy.job].number,
                is_critical: false,
                task: copy.task,
                processor: copy.processor,
                frequency: FULL_SPEED,
                start,
                finish,
                energy: 0.0,
                hazard: 0.0,
                added_energy: 0.0,
                wake_chance: None,
                stage: 0,
                repeat: 0,
            },
        }
    };
    let mut runs = Vec::from_iter(copies.iter().map(run));
    if problem.is_standby() {
        mark_backups(&mut runs);
    }
    runs
}

/// Copies that keep the rules within some leeway, in running order.
pub struct Rounded<'a> {
    pub problem: &'a Problem,
    pub copies: &'a [Copy<'a>],
    pub leeway: Leeway,
}

impl Rounded<'_> {
    /// The likeliest frequency, and the fastest that both its own digits and those of its times allow.
    fn frequencies(&self, copy: &Copy) -> (f64, f64) {
        let Some((
            work,
            FrequencyRange {
                written,
                slowest,
                fastest,
            },
        )) = copy.work.zip(copy.range)
        else {
            return (FULL_SPEED, FULL_SPEED);
        };
        let Some(finish) = copy.slot.finish.filter(|_| work > 0.0) else {
            return (written, fastest);
        };
        let (duration, leeway) = (finish - copy.slot.start, self.leeway.at(finish));
        let [low, high] = [duration + leeway, duration - leeway]
            .map(|duration| (work / duration.max(0.0)).clamp(slowest, fastest));
        let likeliest = if (low..=high).contains(&written) {
            written
        } else {
            (low + high) / 2.0
        };
        (likeliest, high)
    }

    /// Rounding must not make a backup overlap the copy that it was written to follow.
    fn is_backup_of(&self, copy: &Copy, earlier: &Copy) -> bool {
        let start = copy.slot.start;
        self.problem.is_standby()
            && earlier.slot.start < start
            && earlier.end() <= start + self.leeway.at(start)
    }

    /// `haste` goes from the likeliest frequencies at 0 to the fastest at 1. A copy starts as early as it
    /// can, unless its start shows that it was held back on purpose.
    fn timed(&self, haste: f64) -> Schedule {
        let mut timeline = Timeline::appending(self.problem);
        // By job: each copy so far, and when it really ends.
        let mut ends: Vec<Vec<(&Copy, f64)>> = vec![Vec::new(); self.problem.task_count()];
        let time = |copy| {
            let (likeliest, fastest) = self.frequencies(copy);
            let earlier = ends[copy.job]
                .iter()
                .filter(|(earlier, _)| self.is_backup_of(copy, earlier));
            let placement = Placement {
                not_before: greatest(earlier.map(|&(_, end)| end)),
                ..placement(
                    copy,
                    (likeliest + haste * (fastest - likeliest)).min(fastest),
                )
            };
            let (mut span, written) = (timeline.span(placement), copy.slot.start);
            if written > span.start + self.leeway.at(written) {
                span.finish = written
                    + self
                        .problem
                        .duration(copy.job, copy.processor, placement.frequency);
                span.start = written;
            }
            timeline.occupy(placement, span);
            ends[copy.job].push((copy, span.finish));
            (placement, span)
        };
        evaluate(self.problem, self.copies.iter().map(time))
    }

    fn keeps_to_written_starts(&self, schedule: &Schedule) -> bool {
        self.copies.iter().zip(&schedule.runs).all(|(copy, run)| {
            let by_digits = MOST_DIGITS_OF_DRIFT * self.leeway.at(copy.slot.start);
            run.start - copy.slot.start <= by_digits.max(MOST_DRIFT * schedule.makespan)
        })
    }

    /// `None` if the errors add up to more than rounding can explain.
    ///
    /// An optimiser's schedule sits just on its target, so rounded frequencies miss it half the time. If some
    /// that round to the same digits meet the target or the deadline, the slowest of those are taken.
    pub fn settled(&self, limits: Limits) -> Option<Schedule> {
        let mut hasty =
            Some(self.timed(1.0)).filter(|hasty| self.keeps_to_written_starts(hasty))?;
        let (can_meet_target, can_meet_deadline) =
            (limits.meets_target(&hasty), limits.meets_deadline(&hasty));
        let suits = |schedule: &Schedule| {
            self.keeps_to_written_starts(schedule)
                && (limits.meets_target(schedule) || !can_meet_target)
                && (limits.meets_deadline(schedule) || !can_meet_deadline)
        };
        if let Some(likeliest) = Some(self.timed(0.0)).filter(suits) {
            return Some(likeliest);
        }
        let (mut too_slow, mut enough) = (0.0, 1.0);
        for _ in 0..BISECTIONS {
            let haste = (too_slow + enough) / 2.0;
            let schedule = self.timed(haste);
            if suits(&schedule) {
                (enough, hasty) = (haste, schedule);
            } else {
                too_slow = haste;
            }
        }
        Some(hasty)
    }
}
