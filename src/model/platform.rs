//! What a workflow runs on.

use super::cluster::Cluster;
use super::numeric::{least_by, sorted_by};
use super::processor::Processor;
use super::system::NetworkLink;
use super::text::{exact, listed};
use super::time_unit::TimeUnit;
use super::units::Units;
use serde::{Deserialize, Serialize};

/// The part of a workflow that is neither its tasks nor how often they run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Platform {
    pub processors: Vec<Processor>,
    pub clusters: Vec<Cluster>,
    pub links: Vec<NetworkLink>,
    pub origin: Option<String>,
    /// Its fault rates and its links are in these.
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
            links: Vec::new(),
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

    pub fn cluster_of(&self, processor: usize) -> Option<&Cluster> {
        self.clusters.get(self.processors[processor].cluster?)
    }

    pub fn speed(&self, processor: usize) -> f64 {
        self.processors[processor].speed_among(&self.clusters)
    }

    pub fn is_accelerator(&self, processor: usize) -> bool {
        self.processors[processor].is_accelerator_among(&self.clusters)
    }

    /// Whether a processor or a cluster has this id.
    pub fn has_id(&self, id: &str) -> bool {
        self.processors.iter().any(|processor| processor.id == id)
            || self.clusters.iter().any(|cluster| cluster.id == id)
    }

    /// Whether its figures are physical ones, as opposed to the paper's plain numbers.
    pub fn is_chip(&self) -> bool {
        !self.clusters.is_empty() || self.units.power.is_some()
    }

    /// Whether it is the same, in whatever unit of time and with whatever links.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_equal = |other: &Self| {
            (
                &self.processors,
                &self.clusters,
                &self.origin,
                self.units.power,
            ) == (
                &other.processors,
                &other.clusters,
                &other.origin,
                other.units.power,
            )
        };
        is_equal(&other.clone().per_unit_of_time(self.units.time))
            || (!self.is_chip() && is_equal(other))
    }

    /// Whether one could be the other with some edits.
    pub fn resembles(&self, other: &Self) -> bool {
        let is_shared = |own: &Processor| {
            let is_namesake = |other: &Processor| {
                other.id == own.id && other.cluster.is_some() == own.cluster.is_some()
            };
            other.processors.iter().any(is_namesake)
        };
        self.origin == other.origin && self.processors.iter().any(is_shared)
    }

    /// The same physical platform, with its fault rates and links in another unit of time.
    pub fn per_unit_of_time(mut self, unit: Option<TimeUnit>) -> Self {
        if let Some((own, wanted)) = self.units.time.zip(unit) {
            let processors = self.processors.iter_mut();
            let on_their_own = processors.filter(|processor| processor.cluster.is_none());
            let rates = on_their_own.map(|processor| &mut processor.fault_rate);
            for rate in rates.chain(
                self.clusters
                    .iter_mut()
                    .map(|cluster| &mut cluster.fault_rate),
            ) {
                // A rate is the inverse of a time.
                *rate = wanted.convert(*rate, own);
            }
            self.links
                .iter_mut()
                .for_each(|link| link.convert(own, wanted));
            self.units.time = unit;
        }
        self
    }

    fn fastest(&self) -> usize {
        let general =
            (0..self.processors.len()).filter(|&processor| !self.is_accelerator(processor));
        least_by(general, |processor| -self.speed(processor)).unwrap_or(0)
    }

    pub fn name_of_fastest(&self) -> String {
        match self.cluster_of(self.fastest()) {
            Some(cluster) => format!("{} at {} MHz", cluster.id, exact(cluster.top_mhz())),
            None => self.processors[self.fastest()].id.clone(),
        }
    }

    pub fn meaning_of_single_times(&self) -> String {
        match self.speed(self.fastest()) {
            1.0 => format!(
                "a task's single time is now its time on {}; slower processors divide it by their speed",
                self.name_of_fastest()
            ),
            _ => "a task's single time is divided by each processor's speed".into(),
        }
    }
}
