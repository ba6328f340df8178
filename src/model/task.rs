//! A task and its times: those that the user stated, and those that dagwatt worked out from them.

use super::system::Constraints;
use super::text::rounded;
use super::time_unit::{EXACT_DIGITS, KEPT_DIGITS};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Time {
    /// Divided by each processor's speed.
    Scaled(f64),
    /// One entry per processor; `None` where the task cannot run. Shared, as undo keeps many versions.
    Each(Arc<[Option<f64>]>),
}

impl Time {
    /// `None` if the task cannot run there. An accelerator has a speed of 0, since it runs no single time.
    pub fn on(&self, processor: usize, speed: f64) -> Option<f64> {
        match self {
            Self::Scaled(time) => (speed > 0.0).then(|| time / speed),
            Self::Each(times) => times.get(processor).copied().flatten(),
        }
    }

    fn map(&mut self, change: &dyn Fn(f64) -> f64) {
        *self = match &*self {
            Self::Scaled(time) => Self::Scaled(change(*time)),
            Self::Each(times) => Self::Each(times.iter().map(|time| time.map(change)).collect()),
        };
    }
}

/// A time that dagwatt works out for a list. With few digits, it comes back exactly from another unit.
pub fn worked_out(time: f64) -> f64 {
    rounded(time, EXACT_DIGITS)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// The user's own.
    #[default]
    Stated,
    /// Worked out from this single time, by the processors' speeds or by a random draw.
    Single(f64),
    /// Taken from the times on another platform.
    Copied,
}

/// Where a task's times on one platform came from. Only what the user stated is carried to another.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub source: Source,
    /// The processors, in order, on which the user has since replaced a time that was worked out.
    pub typed: Vec<usize>,
}

impl Provenance {
    pub fn of(source: Source) -> Self {
        Self {
            source,
            typed: Vec::new(),
        }
    }

    pub fn is_stated_on(&self, processor: usize) -> bool {
        self.source == Source::Stated || self.typed.binary_search(&processor).is_ok()
    }

    /// Whether all the times were taken from another platform, and none has been typed over.
    pub fn is_plain_copy(&self) -> bool {
        self.source == Source::Copied && self.typed.is_empty()
    }

    pub fn has_stated_times(&self) -> bool {
        self.source == Source::Stated || !self.typed.is_empty()
    }
}

/// A task's times on a platform that the project has left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeptTime {
    /// Its place among the workflow's kept platforms.
    pub platform: usize,
    pub time: Time,
    pub provenance: Provenance,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub id: String,
    pub label: Option<String>,
    pub time: Time,
    pub provenance: Provenance,
    /// In the order of their platforms.
    pub kept: Vec<KeptTime>,
    pub constraints: Constraints,
}

impl Task {
    pub fn new(id: impl Into<String>, time: Time) -> Self {
        Self {
            id: id.into(),
            label: None,
            time,
            provenance: Provenance::default(),
            kept: Vec::new(),
            constraints: Constraints::default(),
        }
    }

    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    /// The user's one time for all processors, if that is its time on this platform.
    pub fn stated_single_time(&self) -> Option<f64> {
        match (&self.time, self.provenance.source) {
            (Time::Scaled(time), Source::Stated) => Some(*time),
            _ => None,
        }
    }

    /// The same, also where other times have since been worked out from it.
    pub fn single_time(&self) -> Option<f64> {
        let kept = self.kept.iter().map(|kept| &kept.provenance);
        let mut all = [&self.provenance].into_iter().chain(kept);
        let origin = all.find_map(|provenance| match provenance.source {
            Source::Single(time) => Some(time),
            _ => None,
        });
        self.stated_single_time().or(origin)
    }

    /// Its lists of a time for each processor, on this platform and on kept ones.
    pub fn lists(&self) -> impl Iterator<Item = &Arc<[Option<f64>]>> {
        let times = self.kept.iter().map(|kept| &kept.time).chain([&self.time]);
        times.filter_map(|time| match time {
            Time::Each(times) => Some(times),
            Time::Scaled(_) => None,
        })
    }

    pub fn kept_on(&self, platform: usize) -> Option<&KeptTime> {
        self.kept.iter().find(|kept| kept.platform == platform)
    }

    /// A single time holds on every platform. A time for each processor holds on this one.
    pub fn set_time(&mut self, time: Time) {
        let is_single = matches!(time, Time::Scaled(_));
        self.kept
            .retain(|kept| !is_single && kept.provenance.has_stated_times());
        (self.time, self.provenance) = (time, Provenance::default());
    }

    /// Sets the times on some processors, of those with these speeds.
    pub fn set_cells(&mut self, cells: &[(usize, Option<f64>)], speeds: &[f64]) {
        if cells.is_empty() {
            return;
        }
        let mut times = match &self.time {
            Time::Each(times) => times.to_vec(),
            Time::Scaled(time) => {
                if self.provenance.source == Source::Stated {
                    self.provenance.source = Source::Single(*time);
                }
                Vec::from_iter(
                    speeds
                        .iter()
                        .map(|&speed| self.time.on(0, speed).map(worked_out)),
                )
            }
        };
        let mut is_stated =
            Vec::from_iter((0..speeds.len()).map(|k| self.provenance.is_stated_on(k)));
        for &(processor, time) in cells {
            (times[processor], is_stated[processor]) = (time, true);
        }
        if !is_stated.contains(&false) {
            return self.set_time(Time::Each(times.into()));
        }
        self.time = Time::Each(times.into());
        self.provenance.typed = (0..speeds.len()).filter(|&k| is_stated[k]).collect();
        // What was copied from the old times would be out of date.
        self.kept.retain(|kept| !kept.provenance.is_plain_copy());
    }

    /// Follows a change to the list of processors. `places` has, for each that there now is, the old one
    /// whose time it takes. With none, it takes the single time, or else the last processor's that is no accelerator.
    pub fn rearrange(&mut self, places: &[Option<usize>], speeds: &[f64]) {
        let Time::Each(times) = &self.time else {
            return;
        };
        let general = (0..places.len()).rev().filter(|&new| speeds[new] > 0.0);
        let last = general
            .filter_map(|new| places[new])
            .find_map(|old| times[old]);
        let time_on = |(place, speed): (&Option<usize>, &f64)| match (place, self.provenance.source)
        {
            (Some(old), _) => times[*old],
            (None, _) if *speed == 0.0 => None,
            (None, Source::Single(time)) => Some(worked_out(time / speed)),
            (None, _) => last,
        };
        self.time = Time::Each(places.iter().zip(speeds).map(time_on).collect());
        let typed = &mut self.provenance.typed;
        let was_typed = |new: &usize| places[*new].is_some_and(|old| typed.contains(&old));
        *typed = (0..places.len()).filter(was_typed).collect();
    }

    /// Multiplies the times that it lists for these processors.
    pub fn scale_cells(&mut self, processors: &[usize], factor: f64) {
        if let Time::Each(times) = &mut self.time {
            let times = Arc::make_mut(times);
            for &processor in processors {
                times[processor] = times[processor].map(|time| rounded(time * factor, KEPT_DIGITS));
            }
        }
    }

    /// Changes every time that it has, on any platform.
    pub fn map_times(&mut self, change: &dyn Fn(f64) -> f64) {
        let kept = self.kept.iter_mut();
        let kept = kept.map(|kept| (&mut kept.time, &mut kept.provenance));
        for (time, provenance) in kept.chain([(&mut self.time, &mut self.provenance)]) {
            time.map(change);
            if let Source::Single(single) = &mut provenance.source {
                *single = change(*single);
            }
        }
    }

    /// Follows a change to the list of kept platforms. Times on one that has no new place are dropped.
    pub fn renumber_kept(&mut self, new_place: &dyn Fn(usize) -> Option<usize>) {
        for kept in std::mem::take(&mut self.kept) {
            if let Some(platform) = new_place(kept.platform) {
                self.keep(KeptTime { platform, ..kept });
            }
        }
    }

    /// In place of any earlier times on that platform.
    pub fn keep(&mut self, time: KeptTime) {
        self.kept.retain(|kept| kept.platform != time.platform);
        let place = self
            .kept
            .partition_point(|kept| kept.platform < time.platform);
        self.kept.insert(place, time);
    }

    /// For a project that lacks the platforms that they are of. Copies of them then count as stated.
    pub fn forget_kept(&mut self) {
        self.kept.clear();
        if self.provenance.source == Source::Copied {
            self.provenance = Provenance::default();
        }
    }
}
