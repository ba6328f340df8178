//! All that passes between the carrier and the user: answers, questions, refusals and the report.

use super::Answer;
use super::Carrier;
use super::answers::{KindQuestion, TimesFrom};
use super::kinds::{Kind, is_numbered};
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::numeric::least_by;
use crate::model::task::Task;
use crate::model::text::{counted, exact, listed, quoted, rounded};

/// In an answer: take no times from another kind.
const NONE: &str = "none";
const MOST_KINDS_NAMED: usize = 6;

fn names<'a>(kinds: impl Iterator<Item = &'a Kind>) -> Vec<&'a str> {
    let mut names: Vec<&str> = Vec::new();
    for kind in kinds {
        if !names.contains(&kind.name.as_str()) {
            names.push(&kind.name);
        }
    }
    names
}

fn in_words(names: &[&str]) -> String {
    listed(
        names.iter().map(|name| quoted(name)),
        ", ",
        MOST_KINDS_NAMED,
    )
}

impl Carrier<'_> {
    pub(super) fn take_answer(&mut self, TimesFrom { on, from }: &TimesFrom) -> Result<()> {
        let places = 0..self.measured.len();
        let named: Vec<usize> = places
            .filter(|&place| self.measured[place].kind.is_called(from))
            .collect();
        if named.is_empty() && !from.eq_ignore_ascii_case(NONE) {
            let known = in_words(&names(self.measured.iter().map(|old| &old.kind)));
            refuse!(
                "no task has a time on {}; they have times on {known}",
                quoted(from)
            );
        }
        if let Some(on) = on
            && !self.plans.iter().any(|plan| plan.kind.is_called(on))
        {
            let known = in_words(&names(self.plans.iter().map(|plan| &plan.kind)));
            refuse!("this platform has no {}; it has {known}", quoted(on));
        }
        for plan in &mut self.plans {
            if on.as_ref().is_none_or(|on| plan.kind.is_called(on)) {
                plan.answers.push(Answer {
                    kinds: named.clone(),
                    is_singled_out: on.is_some(),
                    speed: 1.0,
                });
            }
        }
        Ok(())
    }

    pub(super) fn question(
        &self,
        is_open: &[bool],
        is_offered: &[bool],
        can_go_without: bool,
    ) -> KindQuestion {
        let open = || (0..self.plans.len()).filter(|&plan| is_open[plan]);
        let unmatched = names(open().map(|plan| &self.plans[plan].kind));
        let offered = self
            .measured
            .iter()
            .zip(is_offered)
            .filter(|(_, is_offered)| **is_offered);
        let measured = names(offered.map(|(old, _)| &old.kind));
        let answer = |on: Option<&str>, from: &str| TimesFrom {
            on: on.map(String::from),
            from: from.into(),
        };
        let offered = || measured.iter().take(MOST_KINDS_NAMED);
        let for_all =
            offered().map(|from| (format!("Those of {}", quoted(from)), answer(None, from)));
        let mut answers: Vec<_> = for_all.collect();
        let fastest = least_by(open(), |plan| -self.speed_of(&self.plans[plan]));
        if let Some(plan) = fastest.filter(|_| unmatched.len() > 1 && measured.len() > 1) {
            let on = &self.plans[plan].kind.name;
            let label = |from| format!("{} on {} only", quoted(from), quoted(on));
            answers.extend(offered().map(|from| (label(from), answer(Some(on), from))));
        }
        if can_go_without {
            answers.push(("None of them".into(), answer(None, NONE)));
        }
        let (unmatched, advice) = match is_numbered(self.platform) {
            true => ("the new processors".into(), ""),
            false => (
                in_words(&unmatched),
                " A slower core takes longer in proportion.",
            ),
        };
        KindQuestion {
            text: format!(
                "the tasks have times on {}, but none on {unmatched}. Whose times hold there?{advice}",
                in_words(&measured)
            ),
            answers,
        }
    }

    pub(super) fn nowhere_to_run(&self, task: &Task) -> Error {
        let hosts = self.measured.iter();
        let hosts = hosts.filter(|old| old.time_of(task).flatten().is_some());
        bad_input!(
            "task {} runs only on {}, whose times nothing on this platform takes",
            quoted(task.name()),
            in_words(&names(hosts.map(|old| &old.kind)))
        )
    }

    /// A sentence for each route that some task took.
    pub(super) fn tell(
        &self,
        [by_name, by_shortest, by_answer]: [usize; 3],
        barred: usize,
    ) -> Vec<String> {
        let mut told = Vec::new();
        if by_name > 0 {
            let pairs = self.plans.iter().filter_map(|plan| {
                let old = &self.measured[plan.by_name.first()?.0].kind;
                (old.name != plan.kind.name)
                    .then(|| format!("; {} is {}", quoted(&old.name), plan.kind.name))
            });
            let (tasks, pairs) = (counted(by_name, "task"), String::from_iter(pairs));
            told.push(format!(
                "the times of {tasks} were kept, matched by name{pairs}"
            ));
        }
        if by_shortest > 0 {
            told.push(format!(
                "{} had a time for each processor. The shortest is now the time on {}",
                counted(by_shortest, "task"),
                self.platform.name_of_fastest()
            ));
        }
        if barred > 0 {
            let tasks = counted(barred, "task");
            told.push(format!("{tasks} could not run on every one of those processors, and can run on all of these"));
        }
        let answered = self.plans.iter().filter(|_| by_answer > 0);
        let answered =
            answered.flat_map(|plan| plan.main_answers().map(move |answer| (plan, answer)));
        for (plan, answer) in answered.take(MOST_KINDS_NAMED) {
            let (name, factor) = (&plan.kind.name, answer.speed / self.speed_of(plan));
            told.push(match answer.kinds.first() {
                Some(&old) => {
                    let times = format!(
                        "{name} takes the times of {}",
                        quoted(&self.measured[old].kind.name)
                    );
                    match factor {
                        1.0 => times,
                        _ => format!(
                            "{times}, multiplied by {} for its speed",
                            exact(rounded(factor, 3))
                        ),
                    }
                }
                None => format!("{name} takes no times from another kind"),
            });
        }
        told
    }
}
