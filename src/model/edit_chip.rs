//! The editor's changes to clusters, units, the period and the battery.

use super::cluster::{Cluster, Level};
use super::error::{Result, refuse};
use super::processor::Processor;
use super::project::Project;
use super::units::Units;
use super::workflow::{Workflow, unused_id};
use std::sync::Arc;

/// In MHz and power: a start for the user to overwrite.
const FIRST_LEVELS: [(f64, f64); 2] = [(500.0, 0.3), (1000.0, 1.0)];

#[derive(Clone, Debug)]
pub enum ChipEdit {
    AddCluster,
    SetCluster(usize, Cluster),
    /// With its cores.
    DeleteCluster(usize),
    AddCore(usize),
    /// Says what the numbers are in, and changes none of them but fault rates, which stay the same in FIT.
    SetUnits(Units),
    SetPeriod(Option<f64>),
    SetBattery(Option<f64>),
}

impl Workflow {
    pub fn apply_to_chip(&mut self, edit: ChipEdit) -> Result<()> {
        if let ChipEdit::SetCluster(index, _)
        | ChipEdit::DeleteCluster(index)
        | ChipEdit::AddCore(index) = edit
            && index >= self.clusters.len()
        {
            refuse!("that has been deleted");
        }
        match edit {
            ChipEdit::AddCluster => self.add_cluster(),
            ChipEdit::SetCluster(index, cluster) => self.clusters[index] = cluster,
            ChipEdit::DeleteCluster(index) => self.delete_cluster(index),
            ChipEdit::AddCore(cluster) => self.add_core(cluster),
            ChipEdit::SetUnits(units) => {
                let converted = self.platform().per_unit_of_time(units.time);
                (self.processors, self.clusters, self.units) =
                    (converted.processors, converted.clusters, units);
            }
            ChipEdit::SetPeriod(period) => self.period = period,
            ChipEdit::SetBattery(capacity) => self.battery_wh = capacity,
        }
        Ok(())
    }

    fn add_cluster(&mut self) {
        let taken = self.clusters.iter().map(|cluster| &cluster.id);
        let id = unused_id(taken, "Cluster ", self.clusters.len() + 1);
        let level = |(mhz, power)| Level {
            mhz,
            volts: None,
            power,
        };
        self.clusters.push(match self.clusters.last() {
            Some(last) => Cluster { id, ..last.clone() },
            None => Cluster::assumed(id, 1.0, FIRST_LEVELS.map(level).into(), self.units),
        });
        self.add_core(self.clusters.len() - 1);
    }

    /// Tasks take as long on it as on the cluster's other cores.
    fn add_core(&mut self, cluster: usize) {
        let id = unused_id(self.processors.iter().map(|core| &core.id), "cpu", 0);
        let sibling = self.cores_of(cluster).last();
        self.processors.push(Processor::core(id, cluster));
        self.change_rows(|row| {
            let like_the_last = || row.iter().rev().find_map(|&time| time);
            row.push(sibling.map_or_else(like_the_last, |sibling| row[sibling]));
        });
    }

    fn delete_cluster(&mut self, cluster: usize) {
        let cores: Vec<usize> = self.cores_of(cluster).collect();
        for &core in cores.iter().rev() {
            self.processors.remove(core);
            self.change_rows(|row| _ = row.remove(core));
        }
        self.clusters.remove(cluster);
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
        let mut workflow = Workflow::clone(&self.workflow);
        workflow.apply_to_chip(edit)?;
        workflow.check()?;
        Ok(Self {
            workflow: Arc::new(workflow),
            recipe: None,
            ..self.clone()
        })
    }
}
