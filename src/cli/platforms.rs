//! `dagwatt platforms`, and the flags that put a workflow on a chip.

use super::arguments::{Input, Output};
use super::terminal::tell;
use crate::format::export::table::{Cell, Table};
use crate::format::platforms::presets::PRESETS;
use crate::format::platforms::{Model, listing};
use crate::model::cluster::{ASSUMED_FIT, Cluster};
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::project::Project;
use crate::model::rates::{graphs_of, period_givers};
use crate::model::safety::NO_SAFETY_CASE;
use crate::model::text::{exact, grouped, rounded};
use crate::model::units::Units;

fn table() -> Table {
    let chips = PRESETS.iter().map(|preset| {
        let (cores, sources) = (preset.platform().summary(), preset.sources.join("; "));
        [preset.id, preset.name, &cores, preset.caveat, &sources]
            .map(Cell::from)
            .into()
    });
    let models = Model::ALL.map(|model| {
        let described = [
            model.id(),
            model.name(),
            "as many as --processors",
            model.summary(),
        ];
        described
            .map(Cell::from)
            .into_iter()
            .chain([Cell::Empty])
            .collect()
    });
    Table::new(
        vec!["id", "name", "cores", "caveat", "sources"],
        chips.chain(models).collect(),
        Units::default(),
    )
}

pub fn list(output: &Output) -> String {
    let table = table();
    let entry = |row: &Vec<Cell>| {
        let details = row[2..]
            .iter()
            .filter(|cell| **cell != Cell::Empty)
            .map(Cell::readable);
        let lines: String = details
            .map(|text| format!("    {}\n", text.replace("; ", "\n    ")))
            .collect();
        format!("{}: {}\n{lines}\n", row[0].readable(), row[1].readable())
    };
    match output {
        Output { json: true, .. } => table.json(),
        Output { csv: true, .. } => table.csv(),
        _ => format!(
            "{}Faults are assumed at {} FIT a core, unless --fit gives yours. {NO_SAFETY_CASE}\n\
             For your own board, save what this prints there, and give the file to --platform:\n    {}\n",
            table.rows.iter().map(entry).collect::<String>(),
            grouped(ASSUMED_FIT as usize),
            listing::COMMAND
        ),
    }
}

/// Applies `--period`, `--battery`, `--board-power` and `--fit`.
pub fn with_flags(mut project: Project, input: &Input) -> Result<Project> {
    let workflow = project.workflow.clone();
    let mut edits = Vec::new();
    if let Some(period) = input.period {
        if workflow.has_rates()
            && period_givers(&workflow, &graphs_of(&workflow))?
                .iter()
                .all(Option::is_some)
        {
            tell(
                "warning",
                "--period has no effect, since every graph gives its own",
            );
        }
        edits.push(ChipEdit::SetPeriod(Some(period)));
    }
    if let Some(capacity) = input.battery {
        if workflow.units.power.is_none() {
            refuse!(
                "--battery needs powers in W, mW or uW, and these have no unit; choose a chip with --platform"
            );
        }
        edits.push(ChipEdit::SetBattery(Some(capacity)));
    }
    if let Some(power) = input.board_power {
        edits.push(ChipEdit::SetBoardPower(Some(
            power.in_watts(workflow.units)?,
        )));
    }
    if let Some(fit) = input.fit {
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
