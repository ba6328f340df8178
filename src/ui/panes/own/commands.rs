//! The steps that keys and buttons take, mostly with the selected copy.

use super::editor::Editor;
use crate::model::numeric::{greatest, least_by};
use crate::model::schedule::Run;
use crate::study::arrange::board::Move;
use crate::study::arrange::seat::{Seat, place_at, place_of, seat_for, seat_for_backup};
use crate::ui::hooks::own::Condition;

impl Editor {
    fn with_selected(&self, act: impl FnOnce(&Run)) {
        match self.selected() {
            Some(run) => act(run),
            None => self.tell("select a bar first"),
        }
    }

    /// One place along its processor.
    pub fn shift_along(&self, by: isize) {
        self.with_selected(|run| {
            let (to, from) = (Seat::of(run), Some(Seat::of(run)));
            let place = place_of(self.schedule(), to).saturating_add_signed(by);
            let if_stuck = match by {
                ..0 => "it is as early as it can be: it must follow what it waits for",
                _ => "it is as late as it can be: it must precede what waits for it",
            };
            self.make(Move::Put { from, to, place }, if_stuck);
        });
    }

    /// At about the time that the run has now.
    fn move_onto(&self, run: &Run, from: Option<Seat>, processor: usize) -> Move {
        let to = seat_for(self.schedule(), run.job, from, processor);
        let place = place_at(
            self.schedule(),
            processor,
            from,
            (run.start + run.finish) / 2.0,
        );
        Move::Put { from, to, place }
    }

    /// To the next processor, up or down the chart, that can take it.
    pub fn shift_across(&self, by: isize) {
        self.with_selected(|run| {
            let mut hosts = self
                .board()
                .destinations(self.schedule(), Seat::of(run))
                .into_iter();
            let next = match by {
                ..0 => hosts.rfind(|&host| host < run.processor),
                _ => hosts.find(|&host| host > run.processor),
            };
            match next {
                Some(processor) => {
                    self.make(self.move_onto(run, Some(Seat::of(run)), processor), "")
                }
                None => self.tell("no further processor that way can take it"),
            }
        });
    }

    /// By a level, or by so many hundredths of full speed.
    pub fn change_frequency(&self, hundredths: isize) {
        self.with_selected(|run| {
            let all = self.board().frequencies(run.processor);
            let has_levels = self
                .arrangement
                .checked
                .workflow
                .cluster_of(run.processor)
                .is_some();
            let steps = if has_levels {
                1
            } else {
                hundredths.unsigned_abs()
            };
            let (further, if_stuck): (Vec<&f64>, _) = match hundredths {
                ..0 => (
                    all.iter()
                        .rev()
                        .filter(|&&other| other < run.frequency)
                        .collect(),
                    "it is at its lowest frequency",
                ),
                _ => (
                    all.iter().filter(|&&other| other > run.frequency).collect(),
                    "it is at full speed",
                ),
            };
            let frequency = further
                .into_iter()
                .take(steps)
                .next_back()
                .unwrap_or(&run.frequency);
            self.make(Move::SetFrequency(Seat::of(run), *frequency), if_stuck);
        });
    }

    /// On the processor where it delays the schedule least.
    pub fn replicate(&self) {
        self.with_selected(|run| {
            let makespan_with = |processor: usize| {
                self.after(self.move_onto(run, None, processor))
                    .map_or(f64::INFINITY, |next| next.makespan)
            };
            match least_by(
                self.board().free_hosts(self.schedule(), run.job),
                makespan_with,
            ) {
                Some(processor) => self.make(self.move_onto(run, None, processor), ""),
                None => self.tell("it has a copy on every processor that can run it"),
            }
        });
    }

    /// Straight after the job's last copy, on the processor where it delays the schedule least.
    pub fn back_up(&self) {
        self.with_selected(|run| {
            let schedule = self.schedule();
            let end = greatest(
                schedule
                    .runs
                    .iter()
                    .filter(|other| other.job == run.job)
                    .map(|other| other.finish),
            );
            let step = |processor: usize| Move::BackUp {
                to: seat_for_backup(schedule, run.job, processor).0,
                place: place_at(schedule, processor, None, end),
            };
            let makespan_with = |processor| {
                self.after(step(processor))
                    .map_or(f64::INFINITY, |next| next.makespan)
            };
            let hosts = [run.processor]
                .into_iter()
                .chain(self.board().problem.hosts(run.job));
            self.make(
                step(least_by(hosts, makespan_with).unwrap_or(run.processor)),
                "",
            );
        });
    }

    pub fn remove(&self) {
        self.with_selected(|run| self.make(Move::Remove(Seat::of(run)), ""));
    }

    /// At the end of the first processor that can run it. Choosing well is left to the user.
    pub fn place(&self, job: usize) {
        let put = |processor| Move::Put {
            from: None,
            to: Seat::new(job, processor),
            place: usize::MAX,
        };
        let hosts = self.board().problem.hosts(job);
        if let Some(processor) = hosts
            .clone()
            .find(|&host| self.after(put(host)).is_ok())
            .or(hosts.min())
        {
            self.make(put(processor), "");
        }
    }

    pub fn can_hint(&self) -> bool {
        self.arrangement.condition == Condition::Valid && !self.store.state().hides_answers()
    }

    pub fn ask_for_hint(&self) {
        if self.can_hint() {
            self.change(|local| local.hinted = Some(self.arrangement.inspection.clone()));
        }
    }
}
