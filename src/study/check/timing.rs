//! The rules on time: each copy lasts as long as it takes, alone on its processor, once its data is there.

use super::copies::{Copy, task_name};
use super::leeway::Leeway;
use super::violation::{Site, ViolationKind, Violations};
use crate::model::numeric::{least_by, sorted_by};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::transfer::Senders;
use crate::model::text::{exact, rounded};
use crate::model::time_unit::KEPT_DIGITS;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

const FEWEST_DIGITS: usize = 6;

pub struct Timing<'a> {
    pub workflow: &'a Workflow,
    pub copies: &'a [Copy<'a>],
    pub leeway: Leeway,
}

impl Timing<'_> {
    pub fn check(&self, violations: &mut Violations) {
        for copy in self.copies {
            self.check_start(copy, violations);
            self.check_duration(copy, violations);
        }
        self.check_lanes(violations);
        self.check_arrivals(violations);
    }

    /// Writes times with enough digits to tell these two apart.
    fn writer(&self, one: f64, other: f64) -> impl Fn(f64) -> String {
        let tells_apart = |&digits: &usize| rounded(one, digits) != rounded(other, digits);
        let digits = (FEWEST_DIGITS..KEPT_DIGITS)
            .find(tells_apart)
            .unwrap_or(KEPT_DIGITS);
        move |time| {
            self.workflow
                .units
                .exact(Dimension::Time, rounded(time, digits))
        }
    }

    fn check_start(&self, copy: &Copy, violations: &mut Violations) {
        let start = copy.slot.start;
        if start < -self.leeway.at(0.0) {
            copy.fault(violations, ViolationKind::BadStart, || {
                format!(
                    "{} starts at {}, before 0",
                    copy.name(self.workflow),
                    self.writer(start, 0.0)(start)
                )
            });
        }
    }

    fn check_duration(&self, copy: &Copy, violations: &mut Violations) {
        let (Some(work), Some(pace), Some(finish)) = (copy.work, copy.pace, copy.slot.finish)
        else {
            return;
        };
        let (start, leeway) = (copy.slot.start, self.leeway.at(finish));
        if (work / pace.fastest - leeway..=work / pace.slowest + leeway).contains(&(finish - start))
        {
            return;
        }
        copy.fault(violations, ViolationKind::WrongDuration, || {
            let duration = work / pace.written;
            let show = self.writer(finish, start + duration);
            let speed = match self.workflow.mhz(copy.processor, pace.written) {
                Some(mhz) => format!("{} MHz", exact(mhz)),
                None if pace.written == FULL_SPEED => "full speed".into(),
                None => format!("frequency {}", exact(rounded(pace.written, FEWEST_DIGITS))),
            };
            format!(
                "{} runs from {} to {}, but takes {} at {speed}, and so ends at {}",
                copy.name(self.workflow),
                show(start),
                show(finish),
                show(duration),
                show(start + duration)
            )
        });
    }

    fn check_lanes(&self, violations: &mut Violations) {
        let copies = self.copies;
        let by_end = sorted_by(0..copies.len(), |index| copies[index].end());
        // By processor: the copy so far that ends last.
        let mut holders: Vec<Option<&Copy>> = vec![None; self.workflow.processors.len()];
        for index in sorted_by(by_end, |index| copies[index].slot.start) {
            let copy = &copies[index];
            let holder = &mut holders[copy.processor];
            if let Some(earlier) = holder
                .filter(|earlier| copy.slot.start < earlier.end() - self.leeway.at(earlier.end()))
            {
                self.report_overlap(copy, earlier, violations);
            }
            if holder.is_none_or(|earlier| copy.end() >= earlier.end()) {
                *holder = Some(copy);
            }
        }
    }

    fn report_overlap(&self, copy: &Copy, earlier: &Copy, violations: &mut Violations) {
        let (start, until) = (copy.slot.start, earlier.end());
        let site = Site {
            tasks: &[&copy.slot.task, &earlier.slot.task],
            processor: Some(&copy.slot.processor),
            span: Some((start, until.min(copy.end()))),
        };
        violations.add(ViolationKind::Overlap, site, || {
            let show = self.writer(start, until);
            let [task, other] = [copy, earlier].map(|copy| task_name(self.workflow, copy.task));
            format!(
                "{task} and {other} overlap on {}: {task} starts at {}, and {other} runs until {}",
                copy.host(),
                show(start),
                show(until)
            )
        });
    }

    /// A copy waits for every copy of each predecessor, so only the last to arrive is named.
    fn check_arrivals(&self, violations: &mut Violations) {
        let tasks = self.workflow.tasks.len();
        let (mut by_task, mut senders) = (vec![Vec::new(); tasks], vec![Senders::NONE; tasks]);
        for copy in self.copies {
            by_task[copy.task].push(copy);
            senders[copy.task].add(copy.processor, copy.end());
        }
        for edge in &self.workflow.edges {
            for receiver in &by_task[edge.to] {
                let (start, host) = (receiver.slot.start, receiver.processor);
                let arrival = senders[edge.from].arrival(edge.transfer(), host);
                if by_task[edge.from].is_empty() || start >= arrival - self.leeway.at(arrival) {
                    continue;
                }
                let site = Site {
                    tasks: &[&receiver.slot.task, &self.workflow.tasks[edge.from].id],
                    processor: Some(&receiver.slot.processor),
                    span: Some((start, arrival)),
                };
                violations.add(ViolationKind::EarlyStart, site, || {
                    let all = &by_task[edge.from];
                    let delay = |sender: &Copy| edge.transfer().between(sender.processor, host);
                    let last = least_by(0..all.len(), |index| {
                        -(all[index].end() + delay(all[index]))
                    });
                    let sender = all[last.unwrap_or(0)];
                    self.tell_of_early_start(receiver, sender, delay(sender))
                });
            }
        }
    }

    fn tell_of_early_start(&self, receiver: &Copy, sender: &Copy, transfer: f64) -> String {
        let (start, arrival) = (receiver.slot.start, sender.end() + transfer);
        let (show, source) = (
            self.writer(start, arrival),
            task_name(self.workflow, sender.task),
        );
        let cause = if transfer > 0.0 {
            format!(
                ": {source} ends at {} on {}, and the transfer takes {}",
                show(sender.end()),
                sender.host(),
                show(transfer)
            )
        } else {
            String::new()
        };
        format!(
            "{} starts at {}, before the data of {source} arrives at {}{cause}",
            receiver.name(self.workflow),
            show(start),
            show(arrival)
        )
    }
}
