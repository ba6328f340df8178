//! Tasks, edges and processors as the user gave them: editable, and not yet known to be valid.

use super::cluster::Cluster;
use super::error::{Result, refuse};

use super::graph::{Edge, Graph};

use super::platform::Platform;
use super::processor::Processor;

use super::system::{Chain, NetworkLink};
use super::task::Task;
use super::text::{exact, listed, quoted};
use super::time_unit::TimeUnit;
use super::units::Units;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Workflow {
    pub processors: Vec<Processor>,
    pub tasks: Vec<Task>,
    pub edges: Vec<Edge>,
    pub clusters: Vec<Cluster>,
    pub links: Vec<NetworkLink>,
    pub chains: Vec<Chain>,
    /// Where the clusters came from: a preset's id, or a board's listing.
    pub origin: Option<String>,
    pub units: Units,
    /// Whether the unit of time is dagwatt's guess, and not the user's word.
    pub is_time_unit_assumed: bool,
    /// The unit that the times had, if a chip needed them in another.
    pub converted_from: Option<TimeUnit>,
    /// Each graph that gives no period of its own runs once in this time.
    pub period: Option<f64>,
    /// Whether it was given as a rate or with a unit, and so is the same duration whatever the tasks' times are in.
    pub is_period_absolute: bool,
    /// The capacity of the battery, in watt-hours.
    pub battery_wh: Option<f64>,
    /// What the rest of the board draws from it, in watts.
    pub board_watts: Option<f64>,
    /// What its file stated and the model has no place for, which the user agreed to leave out.
    pub left_out: Vec<String>,
    /// The platforms that it has left, the latest last.
    pub kept: Vec<Platform>,
}

/// What an edit names, which an earlier one may have deleted.
pub(super) fn item<T>(items: &mut [T], index: usize) -> Result<&mut T> {
    match items.get_mut(index) {
        Some(item) => Ok(item),
        None => refuse!("what you are changing has been deleted"),
    }
}

/// `collect` would put another sort into the download.
pub fn id_set<'a>(ids: impl Iterator<Item = &'a String>) -> BTreeSet<String> {
    let mut set = BTreeSet::new();
    set.extend(ids.cloned());
    set
}

pub fn unused_id<'a>(taken: impl Iterator<Item = &'a String>, stem: &str, first: usize) -> String {
    let taken = id_set(taken);
    (first..)
        .map(|number| format!("{stem}{number}"))
        .find(|id| !taken.contains(id))
        .unwrap_or_default()
}

impl Workflow {
    /// With no tasks yet.
    pub fn on(platform: Platform) -> Self {
        Self {
            processors: platform.processors,
            clusters: platform.clusters,
            links: platform.links,
            origin: platform.origin,
            units: platform.units,
            ..Self::default()
        }
    }

    pub fn platform(&self) -> Platform {
        Platform {
            processors: self.processors.clone(),
            clusters: self.clusters.clone(),
            links: self.links.clone(),
            origin: self.origin.clone(),
            units: self.units,
        }
    }

    /// It leaves the tasks' times, and their unit, to the caller.
    pub(super) fn set_platform(&mut self, platform: Platform) {
        (self.processors, self.clusters) = (platform.processors, platform.clusters);
        self.links = platform.links;
        (self.origin, self.units.power) = (platform.origin, platform.units.power);
    }

    pub fn cluster_of(&self, processor: usize) -> Option<&Cluster> {
        self.clusters.get(self.processors[processor].cluster?)
    }

    pub fn cores_of(&self, cluster: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.processors.len())
            .filter(move |&core| self.processors[core].cluster == Some(cluster))
    }

    pub fn speed(&self, processor: usize) -> f64 {
        self.processors[processor].speed_among(&self.clusters)
    }

    pub fn is_accelerator(&self, processor: usize) -> bool {
        self.processors[processor].is_accelerator_among(&self.clusters)
    }

    /// What [`Time::on`](super::task::Time::on) takes.
    fn speed_for_single_times(&self, processor: usize) -> f64 {
        if self.is_accelerator(processor) {
            0.0
        } else {
            self.speed(processor)
        }
    }

    pub fn speeds(&self) -> Vec<f64> {
        Vec::from_iter((0..self.processors.len()).map(|k| self.speed_for_single_times(k)))
    }

    /// The ids by which `on` and links can name a processor: its own, and its cluster's.
    pub fn names_of(&self, processor: usize) -> impl Iterator<Item = &str> {
        let cluster = self
            .cluster_of(processor)
            .map(|cluster| cluster.id.as_str());
        [self.processors[processor].id.as_str()]
            .into_iter()
            .chain(cluster)
    }

    /// Whether it uses anything beyond one graph, one deadline and transfers that are alike.
    pub fn is_system(&self) -> bool {
        self.tasks.iter().any(|task| task.constraints.are_set())
            || self
                .edges
                .iter()
                .any(|edge| edge.is_sampled || (edge.bytes > 0.0 && self.common_link().is_none()))
            || (0..self.processors.len()).any(|processor| self.is_accelerator(processor))
            || !self.chains.is_empty()
    }

    /// Whether some task gives a period of its own.
    pub fn has_rates(&self) -> bool {
        self.tasks
            .iter()
            .any(|task| task.constraints.period.is_some())
    }

    /// Whether some task has a period, a release or a deadline of its own.
    pub fn has_timing(&self) -> bool {
        let mut all = self.tasks.iter().map(|task| &task.constraints);
        all.any(|task| task.period.or(task.release).or(task.deadline).is_some())
    }

    /// The link that joins every two processors, if it takes no energy. Bytes on it are only a time.
    pub fn common_link(&self) -> Option<&NetworkLink> {
        let first = self.links.first();
        first.filter(|link| link.between.is_none() && link.energy_per_byte == 0.0)
    }

    /// Those that make a task wait. Their bytes on a [common link](Self::common_link) are part of their time.
    pub fn ordinary_edges(&self) -> impl Iterator<Item = Edge> {
        let link = self.common_link();
        let timed = move |&edge: &Edge| match link.filter(|_| edge.bytes > 0.0) {
            Some(link) => link.timed(edge),
            None => edge,
        };
        self.edges.iter().filter(|edge| !edge.is_sampled).map(timed)
    }

    /// Of the ordinary edges. Fails with the tasks of one cycle, in order.
    pub fn graph(&self) -> std::result::Result<Graph, Vec<usize>> {
        Graph::new(self.tasks.len(), &Vec::from_iter(self.ordinary_edges()))
    }

    /// `None` unless the processor has levels.
    pub fn mhz(&self, processor: usize, frequency: f64) -> Option<f64> {
        Some(self.cluster_of(processor)?.mhz_at(frequency))
    }

    /// `1416 MHz`, or `f = 0.62` on a processor with no levels.
    pub fn show_frequency(&self, processor: usize, frequency: f64) -> String {
        match self.mhz(processor, frequency) {
            Some(mhz) => format!("{} MHz", exact(mhz)),
            None => format!("f = {frequency:.2}"),
        }
    }

    pub fn has_assumed_fault_rates(&self) -> bool {
        (0..self.processors.len()).any(|core| match self.cluster_of(core) {
            Some(cluster) => cluster.fault_rate_assumed,
            None => self.processors[core].fault_rate_assumed,
        })
    }

    /// What follows any verdict on the target.
    pub fn proviso(&self) -> &'static str {
        if self.has_assumed_fault_rates() {
            ", at assumed fault rates"
        } else {
            ""
        }
    }

    /// What stands beside the makespan, if the unit of time is a guess.
    pub fn assumed_unit(&self) -> Option<String> {
        let unit = self.converted_from.or(self.units.time)?;
        self.is_time_unit_assumed
            .then(|| format!("times assumed to be in {}", unit.symbol()))
    }

    /// The time at full speed, if the task can run there.
    pub fn time(&self, task: usize, processor: usize) -> Option<f64> {
        let on = &self.tasks[task].constraints.on;
        let is_allowed = on.is_empty()
            || self
                .names_of(processor)
                .any(|name| on.iter().any(|id| id == name));
        self.stated_time(task, processor).filter(|_| is_allowed)
    }

    /// The same, wherever `on` may keep it from.
    pub fn stated_time(&self, task: usize, processor: usize) -> Option<f64> {
        self.tasks[task]
            .time
            .on(processor, self.speed_for_single_times(processor))
    }

    pub fn times(&self, task: usize) -> impl Iterator<Item = Option<f64>> {
        (0..self.processors.len()).map(move |processor| self.time(task, processor))
    }

    /// Over the processors that can run the task.
    pub fn mean_time(&self, task: usize) -> f64 {
        let times: Vec<f64> = self.times(task).flatten().collect();
        times.iter().sum::<f64>() / times.len() as f64
    }

    /// After a change to the list of processors; see [`Task::rearrange`].
    pub fn rearrange_times(&mut self, places: &[Option<usize>]) {
        let speeds = self.speeds();
        for task in &mut self.tasks {
            task.rearrange(places, &speeds);
        }
    }

    pub fn task_indices(&self) -> HashMap<&str, usize> {
        let ids = self.tasks.iter().map(|task| task.id.as_str());
        ids.zip(0..).collect()
    }

    pub fn processor_indices(&self) -> HashMap<&str, usize> {
        let ids = self
            .processors
            .iter()
            .map(|processor| processor.id.as_str());
        ids.zip(0..).collect()
    }

    /// The edges whose ends both have a new index.
    pub fn edges_renumbered(&self, index: &[Option<usize>]) -> Vec<Edge> {
        self.edges
            .iter()
            .filter_map(|edge| {
                Some(Edge {
                    from: index[edge.from]?,
                    to: index[edge.to]?,
                    ..*edge
                })
            })
            .collect()
    }

    pub fn edge_name(&self, edge: &Edge) -> String {
        format!(
            "edge {} → {}",
            quoted(&self.tasks[edge.from].id),
            quoted(&self.tasks[edge.to].id)
        )
    }

    /// The tasks of a cycle, back to the first.
    pub fn cycle_name(&self, cycle: &[usize]) -> String {
        listed(
            cycle
                .iter()
                .chain(cycle.first())
                .map(|&task| self.tasks[task].id.clone()),
            " → ",
            24,
        )
    }
}
