//! The editor's changes to clusters, units, the period and the battery.

use super::cluster::{Cluster, Level};
use super::error::{Result, refuse};
use super::processor::Processor;
use super::project::Project;
use super::quantity::Quantity;
use super::text::rounded;
use super::time_unit::{KEPT_DIGITS, TimeUnit};
use super::units::{Dimension, Prefix};
use super::workflow::{Workflow, unused_id};
use std::sync::Arc;

/// In MHz and power: a start for the user to overwrite.
const FIRST_LEVELS: [(f64, f64); 2] = [(500.0, 0.3), (1000.0, 1.0)];

#[derive(Clone, Debug)]
pub enum ChipEdit {
    AddCluster,
    /// With one processor.
    AddAccelerator(Cluster),
    SetCluster(usize, Cluster),
    /// With its cores.
    DeleteCluster(usize),
    AddCore(usize),
    /// See [`Project::state_time_unit`].
    SetTimeUnit(Option<TimeUnit>),
    /// Says what the powers are in, and changes none of them.
    SetPowerUnit(Option<Prefix>),
    SetPeriod(Option<Quantity>),
    SetBattery(Option<f64>),
    /// In watts.
    SetBoardPower(Option<f64>),
}

impl ChipEdit {
    /// In the project's own unit.
    pub fn period(period: f64) -> Self {
        Self::SetPeriod(Some(Quantity::bare(period, Dimension::Time)))
    }
}

impl Workflow {
    fn set_cluster(&mut self, index: usize, mut cluster: Cluster) {
        let before = &self.clusters[index];
        let (old_top, new_top) = (before.top_mhz(), cluster.top_mhz());
        let has = |cluster: &Cluster, mhz: f64| cluster.levels.iter().any(|level| level.mhz == mhz);
        let is_being_typed_in =
            (before.levels.iter()).any(|level| FIRST_LEVELS.contains(&(level.mhz, level.power)));
        let is_removal = (1..before.levels.len()).contains(&cluster.levels.len());
        let has_new_top = old_top != new_top && (has(before, new_top) || has(&cluster, old_top));
        if is_removal {
            cluster.keep_faults_of(before);
        }
        // Times are at the top level, so they follow it, and a copy takes as long as before at any other.
        if has_new_top && (is_removal || !is_being_typed_in) {
            cluster.speed = rounded(cluster.speed * new_top / old_top, KEPT_DIGITS);
            let cores: Vec<usize> = self.cores_of(index).collect();
            for task in &mut self.tasks {
                task.scale_cells(&cores, old_top / new_top);
            }
        }
        let (new, old) = (
            cluster.id.clone(),
            std::mem::replace(&mut self.clusters[index], cluster),
        );
        self.follow_id(&old.id, &new);
    }

    fn add_cluster(&mut self) {
        let taken = self.clusters.iter().map(|cluster| &cluster.id);
        let id = unused_id(taken, "Cluster ", self.clusters.len() + 1);
        let level = |(mhz, power)| Level {
            mhz,
            volts: None,
            power,
        };
        self.clusters.push(
            match self
                .clusters
                .iter()
                .rfind(|cluster| !cluster.is_accelerator)
            {
                Some(last) => Cluster { id, ..last.clone() },
                None => Cluster::assumed(id, 1.0, FIRST_LEVELS.map(level).into(), self.units),
            },
        );
        self.add_core(self.clusters.len() - 1);
    }

    /// Tasks take as long on it as on the cluster's other cores.
    fn add_core(&mut self, cluster: usize) {
        let stem = match &self.clusters[cluster] {
            Cluster {
                is_accelerator: true,
                id,
                ..
            } => id,
            _ => "cpu",
        };
        let id = unused_id(self.processors.iter().map(|core| &core.id), stem, 0);
        let sibling = self.cores_of(cluster).last();
        self.add_processor(Processor::core(id, cluster), sibling);
    }

    /// Tasks take as long on it as on `like`, or else on the last processor.
    pub(super) fn add_processor(&mut self, processor: Processor, like: Option<usize>) {
        let places = Vec::from_iter((0..self.processors.len()).map(Some).chain([like]));
        self.processors.push(processor);
        self.rearrange_times(&places);
    }

    pub(super) fn delete_processors(&mut self, doomed: &[usize]) {
        let kept = Vec::from_iter((0..self.processors.len()).filter(|k| !doomed.contains(k)));
        self.processors = kept.iter().map(|&k| self.processors[k].clone()).collect();
        self.rearrange_times(&Vec::from_iter(kept.into_iter().map(Some)));
    }

    fn delete_cluster(&mut self, cluster: usize) {
        self.delete_processors(&Vec::from_iter(self.cores_of(cluster)));
        self.clusters.remove(cluster);
        self.forget_deleted_ids();
        let indices = self
            .processors
            .iter_mut()
            .filter_map(|processor| processor.cluster.as_mut());
        indices
            .filter(|index| **index > cluster)
            .for_each(|index| *index -= 1);
        if self.clusters.is_empty() {
            self.origin = None;
        }
    }
}

impl Project {
    pub(crate) fn changed(&self, edit: ChipEdit) -> Result<Self> {
        if let ChipEdit::SetCluster(index, _)
        | ChipEdit::DeleteCluster(index)
        | ChipEdit::AddCore(index) = edit
            && index >= self.workflow.clusters.len()
        {
            refuse!("what you are changing has been deleted");
        }
        let mut project = Self {
            recipe: None,
            ..self.clone()
        };
        let workflow = Arc::make_mut(&mut project.workflow);
        match edit {
            ChipEdit::AddCluster => workflow.add_cluster(),
            ChipEdit::AddAccelerator(cluster) => {
                workflow.clusters.push(cluster);
                workflow.add_core(workflow.clusters.len() - 1);
            }
            ChipEdit::SetCluster(index, cluster) => workflow.set_cluster(index, cluster),
            ChipEdit::DeleteCluster(index) => workflow.delete_cluster(index),
            ChipEdit::AddCore(cluster) => workflow.add_core(cluster),
            ChipEdit::SetTimeUnit(unit) => project.state_time_unit(unit)?,
            ChipEdit::SetPowerUnit(unit) => {
                workflow.units.power = unit;
                if unit.is_some() {
                    project.convert_for_chip();
                }
            }
            ChipEdit::SetPeriod(period) => {
                workflow.period = period
                    .map(|period| period.in_units(workflow.units))
                    .transpose()?;
                workflow.is_period_absolute = period.is_some_and(Quantity::has_unit);
            }
            ChipEdit::SetBattery(capacity) => workflow.battery_wh = capacity,
            ChipEdit::SetBoardPower(watts) => workflow.board_watts = watts,
        }
        project.workflow.check()?;
        Ok(project)
    }
}
