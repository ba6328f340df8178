//! The rules on time: each copy lasts as long as it takes, alone on its processor, once its data is there.

use super::copies::Copy;
use super::leeway::Leeway;
use super::violation::{Site, ViolationKind, Violations};
use crate::model::numeric::{least_by, sorted_by};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::transfer::Senders;
use crate::model::problem::Problem;
use crate::model::text::{exact, rounded};
use crate::model::time_unit::KEPT_DIGITS;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

const FEWEST_DIGITS: usize = 6;

pub struct Timing<'a> {
    pub workflow: &'a Workflow,
    pub problem: &'a Problem,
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
        let release = self.problem.release(copy.job);
        if start < release - self.leeway.at(release) {
            copy.fault(violations, ViolationKind::BadStart, || {
                let show = self.writer(start, release);
                let earliest = if release > 0.0 {
                    format!("its release at {}", show(release))
                } else {
                    "0".into()
                };
                format!(
                    "{} starts at {}, before {earliest}",
                    copy.name(self.workflow),
                    show(start)
                )
            });
        }
    }

    fn check_duration(&self, copy: &Copy, violations: &mut Violations) {
        let (Some(work), Some(range), Some(finish)) = (copy.work, copy.range, copy.slot.finish)
        else {
            return;
        };
        let (start, leeway) = (copy.slot.start, self.leeway.at(finish));
        if (work / range.fastest - leeway..=work / range.slowest + leeway)
            .contains(&(finish - start))
        {
            return;
        }
        copy.fault(violations, ViolationKind::WrongDuration, || {
            let duration = work / range.written;
            let show = self.writer(finish, start + duration);
            let speed = match self.workflow.mhz(copy.processor, range.written) {
                Some(mhz) => format!("{} MHz", exact(mhz)),
                None if range.written == FULL_SPEED => "full speed".into(),
                None => format!("frequency {}", exact(rounded(range.written, FEWEST_DIGITS))),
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
            let [task, other] = [copy, earlier].map(|copy| copy.job_name(self.workflow));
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
        let (problem, network) = (self.problem, self.problem.network());
        let (mut by_job, mut senders) = (
            vec![Vec::new(); problem.task_count()],
            vec![Senders::NONE; problem.task_count()],
        );
        for copy in self.copies {
            by_job[copy.job].push(copy);
            senders[copy.job].add(copy.processor, copy.end());
        }
        let jobs = problem.jobs();
        for edge in jobs
            .data_edges(self.workflow)
            .into_iter()
            .chain(jobs.succession())
        {
            for receiver in &by_job[edge.to] {
                let (start, host, all) =
                    (receiver.slot.start, receiver.processor, &by_job[edge.from]);
                let is_there = |arrival: f64| {
                    arrival.is_finite() && start >= arrival - self.leeway.at(arrival)
                };
                if network.is_uniform()
                    && is_there(senders[edge.from].arrival(edge.transfer(), host))
                {
                    continue;
                }
                let delay = |sender: &Copy| network.time(edge.transfer(), sender.processor, host);
                let last = least_by(0..all.len(), |index| {
                    -(all[index].end() + delay(all[index]))
                });
                if let Some(sender) = last
                    .map(|last| all[last])
                    .filter(|sender| !is_there(sender.end() + delay(sender)))
                {
                    self.report_early_start(receiver, sender, delay(sender), violations);
                }
            }
        }
    }

    fn report_early_start(
        &self,
        receiver: &Copy,
        sender: &Copy,
        transfer: f64,
        violations: &mut Violations,
    ) {
        let (start, arrival) = (receiver.slot.start, sender.end() + transfer);
        let site = Site {
            tasks: &[&receiver.slot.task, &sender.slot.task],
            processor: Some(&receiver.slot.processor),
            span: Some((
                start,
                if transfer.is_finite() {
                    arrival
                } else {
                    receiver.end()
                },
            )),
        };
        let [to, from] = [receiver, sender].map(|copy| || copy.name(self.workflow));
        if transfer.is_infinite() {
            violations.add(ViolationKind::NoLink, site, || {
                format!(
                    "{} needs the bytes of {}, but no link joins the two",
                    to(),
                    from()
                )
            });
        } else if sender.task == receiver.task {
            let show = self.writer(start, arrival);
            violations.add(ViolationKind::EarlyStart, site, || {
                format!(
                    "{} starts at {}, before {} ends at {}",
                    to(),
                    show(start),
                    from(),
                    show(arrival)
                )
            });
        } else {
            violations.add(ViolationKind::EarlyStart, site, || {
                self.tell_of_early_start(receiver, sender, transfer)
            });
        }
    }

    fn tell_of_early_start(&self, receiver: &Copy, sender: &Copy, transfer: f64) -> String {
        let (start, arrival) = (receiver.slot.start, sender.end() + transfer);
        let (show, source) = (self.writer(start, arrival), sender.job_name(self.workflow));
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
