//! Moves a project to another platform. The one that it leaves is kept, with the tasks' times on it, so
//! that going back restores the project.

use super::carry::{Stop, TimesFrom, carry};
use super::numeric::least_by;
use super::options::{Limit, Target};
use super::platform::Platform;
use super::project::{KeptBudget, Project};
use super::system::NetworkLink;
use super::task::{KeptTime, Provenance, Source, Task, Time};
use super::text::{counted, rounded};
use super::time_unit::{KEPT_DIGITS, TimeUnit};
use super::units::{Prefix, shifted};
use super::workflow::Workflow;
use std::sync::Arc;

/// What becomes of the platform that a project leaves.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaving {
    Keep,
    /// It can be had again by its name, so it is kept only for the user's numbers on it.
    KeepIfUsed,
}

/// Which tasks get times worked out from those on other platforms.
#[derive(Clone, Copy)]
enum Carrying<'a> {
    Nothing,
    /// Those that have none on this platform.
    Missing,
    /// Also those whose times here were carried before, since an answer may correct an earlier one.
    All(&'a [TimesFrom]),
}

/// With sentences on how its numbers were carried over.
pub type Moved = (Project, Vec<String>);

/// Stands in for times that have not been carried over.
const NO_TIME: Time = Time::Scaled(0.0);

fn has_stated_times(task: &Task) -> bool {
    let mut kept = task.kept.iter();
    kept.any(|kept| kept.provenance.has_stated_times())
}

impl Workflow {
    /// Whether it now runs on quite another platform, and not on this one with some edits.
    pub fn has_left(&self, platform: &Platform) -> bool {
        let now = self.platform();
        let is_other_kind = now.origin != platform.origin || now.is_chip() != platform.is_chip();
        let is_kept = |kept: &Platform| {
            kept.is_same_as(platform) || (kept.resembles(platform) && !now.resembles(platform))
        };
        (is_other_kind && !now.resembles(platform)) || self.kept.iter().any(is_kept)
    }

    /// Keeps the platform and the times on it, and leaves each task with its single time, if it has one.
    fn set_platform_aside(&mut self) {
        let platform = self.kept.len();
        self.kept.push(self.platform());
        for task in &mut self.tasks {
            let single = task.single_time();
            // A copy whose original has been deleted is all that is left of it.
            if task.provenance.source == Source::Copied
                && single.is_none()
                && !has_stated_times(task)
            {
                task.provenance = Provenance::default();
            }
            if task.stated_single_time().is_some() {
                continue;
            }
            let provenance = std::mem::take(&mut task.provenance);
            let time = task.time.clone();
            task.keep(KeptTime {
                platform,
                time,
                provenance,
            });
            match single {
                Some(single) => task.time = Time::Scaled(single),
                None => task.provenance.source = Source::Copied,
            }
        }
    }

    fn remove_kept(&mut self, place: usize) {
        let new_place = |old: usize| (old != place).then(|| old - usize::from(old > place));
        for task in &mut self.tasks {
            task.renumber_kept(&new_place);
        }
        self.kept.remove(place);
    }

    /// `known` is the platform's place among the kept ones, if it is one of them.
    fn take_times(
        &mut self,
        known: Option<usize>,
        carrying: Carrying,
    ) -> Result<Vec<String>, Stop> {
        let platform = self.platform();
        let (mut to_carry, mut singles) = (Vec::new(), 0);
        for task in &mut self.tasks {
            let own = known.and_then(|place| task.kept_on(place));
            let is_outdated = |own: &KeptTime| {
                matches!(carrying, Carrying::All(_)) && own.provenance.is_plain_copy()
            };
            match own.filter(|own| !is_outdated(own)).cloned() {
                Some(own) => (task.time, task.provenance) = (own.time, own.provenance),
                None if has_stated_times(task) => {
                    task.kept.retain(|kept| Some(kept.platform) != known);
                    to_carry.push(task)
                }
                None => singles += 1,
            }
        }
        let answers = match carrying {
            Carrying::All(answers) => answers,
            Carrying::Missing => &[],
            Carrying::Nothing => {
                to_carry.retain(|task| task.provenance.source == Source::Copied);
                to_carry.into_iter().for_each(|task| task.time = NO_TIME);
                return Ok(Vec::new());
            }
        };
        let mut told = carry(to_carry, &self.kept, &platform, answers)?;
        if singles > 0 && known.is_none() {
            told.insert(0, platform.meaning_of_single_times());
        }
        Ok(told)
    }

    fn is_used(&self, place: usize) -> bool {
        let is_own = |kept: &KeptTime| !kept.provenance.is_plain_copy();
        let mut times = self.tasks.iter().filter_map(|task| task.kept_on(place));
        let kept = &self.kept[place];
        // A common link goes along to any platform, and comes back from it the same if it has a unit.
        let is_left = |link: &NetworkLink| {
            link.between.is_some() || link.energy_per_byte > 0.0 || kept.units.time.is_none()
        };
        times.any(is_own) || kept.links.iter().any(is_left)
    }

    /// For a platform with no links of its own: those whose ends it has too.
    fn lend_links_to(&self, platform: &mut Platform) -> Vec<String> {
        let has_ends =
            |link: &&NetworkLink| link.between.iter().flatten().all(|id| platform.has_id(id));
        let factor = match (self.units.power, platform.units.power) {
            (Some(own), Some(other)) => shifted(1.0, own.exponent() - other.exponent()),
            (own, other) => f64::from(own == other),
        };
        let lent = |link: &NetworkLink| NetworkLink {
            energy_per_byte: rounded(link.energy_per_byte * factor, KEPT_DIGITS),
            ..link.clone()
        };
        let (kept, lost): (Vec<_>, Vec<_>) = self.links.iter().partition(has_ends);
        platform.links = kept.iter().copied().map(lent).collect();
        let mut told = Vec::new();
        if let Some(slowest) = least_by(0..lost.len(), |link| lost[link].bandwidth) {
            let stands_in = platform.links.iter().all(|link| link.between.is_some());
            platform.links.extend(stands_in.then(|| NetworkLink {
                between: None,
                ..lent(lost[slowest])
            }));
            told.push(format!(
                "{} of {} came along, and any other names a processor that is not here{}",
                kept.len(),
                counted(self.links.len(), "link"),
                if stands_in {
                    ". The slowest of those now joins any other two"
                } else {
                    ""
                }
            ));
        }
        if factor == 0.0 && self.links.iter().any(|link| link.energy_per_byte > 0.0) {
            told.push(
                "the links' energy was in another unit, and counts as 0 until you go back".into(),
            );
        }
        told
    }
}

impl Project {
    /// Gives the times a unit that suits the platform, and says what changed.
    fn suit_unit_to(&mut self, platform: &Platform) -> Option<String> {
        let needs_unit = self.workflow.has_absolute_times()
            || matches!(self.options.target, Some(Target::FailuresPerHour(_)));
        let workflow = Arc::make_mut(&mut self.workflow);
        match (workflow.units.time, platform.units.time) {
            (None, Some(own)) => {
                let unit = if platform.is_chip() {
                    TimeUnit::ASSUMED
                } else {
                    own
                };
                (workflow.units.time, workflow.is_time_unit_assumed) = (Some(unit), true);
                let symbol = unit.symbol();
                Some(format!(
                    "the times had no unit, and are taken to be in {symbol}"
                ))
            }
            (Some(_), None) if workflow.is_time_unit_assumed && !needs_unit => {
                (workflow.units.time, workflow.is_time_unit_assumed) = (None, false);
                None
            }
            _ if platform.is_chip() => self.convert_for_chip(),
            _ => {
                let stated = workflow.converted_from?;
                self.convert_times(stated);
                Some(format!("the times are back in {}", stated.symbol()))
            }
        }
    }

    /// A budget means nothing in another unit of power, so it waits for the one that it was set in.
    fn exchange_budget(&mut self, before: Option<Prefix>) -> Option<String> {
        let now = self.workflow.units.power;
        if now == before {
            return None;
        }
        let left = self.options.energy_budget();
        let waiting = self
            .kept_budgets
            .extract_if(.., |kept| kept.power == now)
            .last();
        self.options.limit = Limit::of(waiting.map(|kept| kept.energy), self.options.deadline());
        self.kept_budgets.push(KeptBudget {
            energy: left?,
            power: before,
        });
        Some("the energy budget was in another unit, and is set aside until you go back".into())
    }

    /// The same tasks, edges and request on another platform.
    pub(crate) fn moved_to(
        &self,
        platform: Platform,
        answers: &[TimesFrom],
        leaving: Leaving,
    ) -> Result<Moved, Stop> {
        if answers.is_empty() {
            let moved = self.moved(platform.clone(), Carrying::Missing, leaving);
            // A question must be about all the tasks that its answer will change.
            if !matches!(moved, Err(Stop::Question(_))) {
                return moved;
            }
        }
        self.moved(platform, Carrying::All(answers), leaving)
    }

    /// For a project that will leave the platform again before anyone sees it, so nothing is asked. A task
    /// with no times there gets its single time, or else a stand-in that [`Self::drop_stand_ins`] removes.
    pub(super) fn passing_through(
        &self,
        platform: Platform,
        leaving: Leaving,
    ) -> Result<Self, Stop> {
        Ok(self.moved(platform, Carrying::Nothing, leaving)?.0)
    }

    pub(super) fn drop_stand_ins(&mut self) {
        for task in &mut Arc::make_mut(&mut self.workflow).tasks {
            task.kept
                .retain(|kept| kept.time != NO_TIME || kept.provenance.source != Source::Copied);
        }
    }

    fn moved(
        &self,
        platform: Platform,
        carrying: Carrying,
        leaving: Leaving,
    ) -> Result<Moved, Stop> {
        self.workflow.check()?;
        let mut moved = Self {
            recipe: None,
            ..self.clone()
        };
        let workflow = Arc::make_mut(&mut moved.workflow);
        workflow.set_platform_aside();
        let left = workflow.kept.len() - 1;
        let known = workflow
            .kept
            .iter()
            .rposition(|kept| kept.is_same_as(&platform));
        let mut platform = match known {
            Some(place) if platform.links.is_empty() => workflow.kept[place].clone(),
            _ => platform,
        };
        let mut told = Vec::from_iter(moved.suit_unit_to(&platform));

        let workflow = Arc::make_mut(&mut moved.workflow);
        if known.is_none() || platform.is_chip() {
            platform = platform.per_unit_of_time(workflow.units.time);
        } else if let Some((own, wanted)) = platform.units.time.zip(workflow.units.time) {
            platform
                .links
                .iter_mut()
                .for_each(|link| link.convert(own, wanted));
        }
        if platform.links.is_empty() {
            told.extend(workflow.lend_links_to(&mut platform));
        }
        workflow.set_platform(platform);
        told.extend(workflow.take_times(known, carrying)?);

        if known != Some(left) && leaving == Leaving::KeepIfUsed && !workflow.is_used(left) {
            workflow.remove_kept(left);
        }
        known
            .into_iter()
            .for_each(|place| workflow.remove_kept(place));
        told.extend(moved.exchange_budget(self.workflow.units.power));
        moved.workflow.check()?;
        Ok((moved, told))
    }
}
