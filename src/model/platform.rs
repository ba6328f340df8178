//! What a workflow runs on, and moving a workflow from one platform to another.

use super::cluster::Cluster;
use super::error::Result;
use super::numeric::{greatest, least, least_by, sorted_by};
use super::options::{Limit, Target};
use super::processor::Processor;
use super::project::Project;
use super::safety;
use super::text::{counted, exact, listed, rounded};
use super::units::{Dimension, Prefix, Units, shifted};
use super::workflow::{Time, Workflow};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The part of a [`Workflow`] that is neither its tasks nor how often they run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Platform {
    pub processors: Vec<Processor>,
    pub clusters: Vec<Cluster>,
    pub origin: Option<String>,
    pub units: Units,
}

impl Platform {
    /// From clusters, each with Linux's numbers for its cores.
    pub fn of_cpus(origin: &str, units: Units, clusters: Vec<(Cluster, Vec<usize>)>) -> Self {
        let cores: Vec<(usize, usize)> = clusters
            .iter()
            .enumerate()
            .flat_map(|(cluster, (_, cpus))| cpus.iter().map(move |&cpu| (cpu, cluster)))
            .collect();
        let by_number = sorted_by(0..cores.len(), |index| cores[index].0 as f64);
        let core = |index: usize| Processor::core(format!("cpu{}", cores[index].0), cores[index].1);
        Self {
            processors: by_number.into_iter().map(core).collect(),
            clusters: clusters.into_iter().map(|(cluster, _)| cluster).collect(),
            origin: Some(origin.into()),
            units,
        }
    }

    /// `4 × Cortex-A53 at 408 to 1416 MHz, 2 × …`.
    pub fn summary(&self) -> String {
        let describe = |(index, cluster): (usize, &Cluster)| {
            let cores = self
                .processors
                .iter()
                .filter(|core| core.cluster == Some(index))
                .count();
            format!(
                "{cores} × {} at {} to {} MHz",
                cluster.id,
                exact(cluster.lowest_mhz()),
                exact(cluster.top_mhz())
            )
        };
        listed(self.clusters.iter().enumerate().map(describe), ", ", 4)
    }

    /// The same physical platform, with its fault rates per another unit of time.
    pub fn per_unit_of_time(mut self, unit: Option<Prefix>) -> Self {
        if let Some((own, wanted)) = self.units.time.zip(unit) {
            let convert =
                |rate: &mut f64| *rate = shifted(*rate, wanted.exponent() - own.exponent());
            self.clusters
                .iter_mut()
                .for_each(|cluster| convert(&mut cluster.fault_rate));
            let on_their_own = self
                .processors
                .iter_mut()
                .filter(|processor| processor.cluster.is_none());
            on_their_own.for_each(|processor| convert(&mut processor.fault_rate));
            self.units.time = unit;
        }
        self
    }
}

impl Workflow {
    pub fn platform(&self) -> Platform {
        Platform {
            processors: self.processors.clone(),
            clusters: self.clusters.clone(),
            origin: self.origin.clone(),
            units: self.units,
        }
    }

    /// The same tasks and edges on another platform, and sentences on how their times were carried over.
    pub fn moved_to(&self, platform: Platform) -> Result<(Self, Vec<String>)> {
        let Platform {
            processors,
            clusters,
            origin,
            units,
        } = platform.per_unit_of_time(self.units.time);
        let mut moved = Self {
            processors,
            clusters,
            origin,
            units,
            ..self.clone()
        };
        let mut told = Vec::from_iter(self.tell_of_unit(units));
        let counterparts: Option<Vec<usize>> = (0..moved.processors.len())
            .map(|processor| self.counterpart(&moved, processor))
            .collect();
        let top_speed =
            greatest((0..moved.processors.len()).map(|processor| moved.speed(processor)));
        let (mut listed, mut barred) = (0, 0);
        for task in &mut moved.tasks {
            let Time::Each(times) = &task.time else {
                continue;
            };
            listed += 1;
            barred += usize::from(times.contains(&None));
            task.time = match &counterparts {
                Some(counterparts) => {
                    Time::Each(counterparts.iter().map(|&old| times[old]).collect())
                }
                None => Time::Scaled(rounded(
                    least(times.iter().flatten().copied()) * top_speed,
                    15,
                )),
            };
        }
        moved.check()?;
        told.extend(moved.tell_of_times(listed, barred, counterparts.is_some()));
        Ok((moved, told))
    }

    /// The processor here whose times hold on one of `moved`. Every chip has a `cpu0`, so a core's
    /// name is not enough.
    fn counterpart(&self, moved: &Self, processor: usize) -> Option<usize> {
        let cluster = moved.cluster_of(processor);
        let top_mhz = cluster.map(Cluster::top_mhz);
        let named = |id: &str| {
            let old = self.processors.iter().position(|old| old.id == id)?;
            self.cluster_of(old)
                .is_none_or(|own| Some(own.top_mhz()) == top_mhz)
                .then_some(old)
        };
        named(&moved.processors[processor].id).or_else(|| named(&cluster?.id))
    }

    fn tell_of_unit(&self, units: Units) -> Option<String> {
        match (
            self.units.symbol(Dimension::Time),
            units.symbol(Dimension::Time),
        ) {
            (None, Some(unit)) => Some(format!(
                "the times had no unit, and are taken to be in {unit}"
            )),
            (Some(unit), None) => Some(format!(
                "this platform has no units, so the times are no longer in {unit}"
            )),
            _ => None,
        }
    }

    /// `listed` tasks had a time for each processor, and `barred` of them could not run everywhere.
    fn tell_of_times(&self, listed: usize, barred: usize, are_kept: bool) -> Vec<String> {
        let fastest =
            least_by(0..self.processors.len(), |processor| -self.speed(processor)).unwrap_or(0);
        let name = match self.cluster_of(fastest) {
            Some(cluster) => format!("{} at {} MHz", cluster.id, exact(cluster.top_mhz())),
            None => self.processors[fastest].id.clone(),
        };
        let mut told = Vec::new();
        if listed < self.tasks.len() {
            told.push(match self.speed(fastest) {
                1.0 => format!("a task's single time is now its time on {name}; slower processors divide it by their speed"),
                _ => "a task's single time is divided by each processor's speed".into(),
            });
        }
        let tasks = counted(listed, "task");
        if listed > 0 && are_kept {
            told.push(format!(
                "the times of {tasks} on each processor were kept, matched by name"
            ));
        } else if listed > 0 {
            told.push(format!(
                "{tasks} had a time for each processor. The shortest is now the time on {name}, and the others are dropped"
            ));
        }
        if barred > 0 && !are_kept {
            told.push(format!(
                "{} could not run on every processor, and now can",
                counted(barred, "task")
            ));
        }
        told
    }
}

impl Project {
    /// See [`Workflow::moved_to`]. The request stays, as far as the platform can express it.
    pub(crate) fn moved_to(&self, platform: Platform) -> Result<(Self, Vec<String>)> {
        let (workflow, mut told) = self.workflow.moved_to(platform)?;
        let mut options = self.options.clone();
        if let (Some(Target::FailuresPerHour(rate)), Some(runs), None) = (
            options.target,
            self.workflow.runs_per_hour(),
            workflow.runs_per_hour(),
        ) {
            options.target = None;
            let (rate, chance) = (exact(rate), safety::rate(rate / runs));
            told.push(format!(
                "the limit of {rate} failures an hour, or {chance} a run, needs a unit of time, so the default target stands in"
            ));
        }
        let [before, after] =
            [self.workflow.units, workflow.units].map(|units| units.symbol(Dimension::Energy));
        if options.energy_budget().is_some() && before != after {
            options.limit = Limit::of(None, options.deadline());
            told.push("the energy budget was in another unit, and is cleared".into());
        }
        let moved = Self {
            workflow: Arc::new(workflow),
            options,
            recipe: None,
            ..self.clone()
        };
        Ok((moved, told))
    }
}
