//! What a script may set on a project once it is on its platform.

use crate::format::notes::Notes;
use crate::model::cluster::Cluster;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::project::Project;
use crate::model::quantity::Quantity;
use crate::model::rates::{graphs_of, period_givers};
use crate::model::text::{exact, rounded};

/// Each is the command line's flag of that name.
pub struct Changes {
    pub period: Option<Quantity>,
    /// In watt-hours.
    pub battery: Option<f64>,
    pub board_power: Option<Quantity>,
    pub fit: Option<f64>,
}

impl Changes {
    pub fn apply(&self, mut project: Project, notes: &mut Notes) -> Result<Project> {
        let workflow = project.workflow.clone();
        let mut edits = Vec::new();
        if let Some(period) = self.period {
            if workflow.has_rates()
                && period_givers(&workflow, &graphs_of(&workflow))?
                    .iter()
                    .all(Option::is_some)
            {
                notes.warn("--period has no effect, since every graph gives its own");
            }
            edits.push(ChipEdit::SetPeriod(Some(period)));
        }
        if let Some(capacity) = self.battery {
            if workflow.units.power.is_none() {
                refuse!(
                    "--battery needs powers in W, mW or uW, and these have no unit; choose a chip with --platform"
                );
            }
            edits.push(ChipEdit::SetBattery(Some(capacity)));
        }
        if let Some(power) = self.board_power {
            edits.push(ChipEdit::SetBoardPower(Some(
                power.in_watts(workflow.units)?,
            )));
        }
        if let Some(fit) = self.fit {
            let Some(one_fit) = workflow
                .units
                .one_fit()
                .filter(|_| !workflow.clusters.is_empty())
            else {
                refuse!("--fit needs clusters and a unit of time; choose a chip with --platform");
            };
            if !(fit >= 0.0 && fit.is_finite()) {
                refuse!("--fit is {}, but must be finite and 0 or more", exact(fit));
            }
            let with_rate = |(index, cluster): (usize, &Cluster)| {
                ChipEdit::SetCluster(index, cluster.with_fault_rate(rounded(fit * one_fit, 12)))
            };
            edits.extend(workflow.clusters.iter().enumerate().map(with_rate));
        }
        for edit in edits {
            project = project.changed(edit)?;
        }
        Ok(project)
    }
}
