//! A POSIX shell script that sets a board's clocks to a schedule's, and can restore them.

use super::board;
use crate::algorithm::outcome::Outcome;
use crate::model::error::{Result, refuse};
use crate::model::schedule::Schedule;
use crate::model::text::{exact, quoted, sentence, shortened};
use crate::model::workflow::Workflow;

const HEAD: &str = "#!/bin/sh
# Sets the clocks of a schedule from dagwatt. Run it as root on the board:
#   sh FILE set        checks every CPU, saves its governor in FILE.saved, and sets its clock
#   sh FILE restore    puts the governors back
";
/// Everything that does not depend on the schedule.
const BODY: &str = include_str!("cpufreq.sh");
const LONGEST_NAME: usize = 200;

/// One word of the shell, on one line, in which nothing is special.
fn word(text: &str) -> String {
    let plain = text.replace(char::is_control, " ");
    format!("'{}'", plain.replace('\'', "'\\''"))
}

/// A cluster that no copy uses goes to its lowest level.
fn mhz_of(workflow: &Workflow, schedule: &Schedule, cluster: usize) -> Result<f64> {
    let table = &workflow.clusters[cluster];
    let mut levels = schedule
        .frequencies_on(workflow, cluster)
        .map(|frequency| table.mhz_at(frequency));
    let first = levels.next().unwrap_or(table.lowest_mhz());
    if let Some(other) = levels.find(|&mhz| mhz != first) {
        refuse!(
            "copies on {} run at both {} and {} MHz, but a script sets each clock once. Give that cluster a shared clock",
            quoted(&table.id),
            exact(first),
            exact(other)
        );
    }
    Ok(first)
}

pub fn write(workflow: &Workflow, outcome: &Outcome) -> Result<String> {
    if !outcome.regimes.has_levels {
        refuse!(
            "these processors have no levels in MHz, so there are no clocks to set. Choose a chip to run on"
        );
    }
    let (numbers, mut calls) = (board::cpu_numbers(workflow), String::new());
    for (index, cluster) in workflow
        .clusters
        .iter()
        .enumerate()
        .filter(|(_, cluster)| !cluster.is_accelerator)
    {
        let kilohertz = libm::round(1e3 * mhz_of(workflow, &outcome.schedule, index)?);
        let name = word(&shortened(&cluster.id, LONGEST_NAME));
        for cpu in workflow.cores_of(index).filter_map(|core| numbers[core]) {
            calls += &format!("  \"$1\" {cpu} {kilohertz} {name}\n");
        }
    }
    let missed = outcome
        .shortfall
        .as_ref()
        .map(|shortfall| format!("warning: {}", shortfall.message));
    let has_others = workflow
        .processors
        .iter()
        .any(|processor| processor.cluster.is_none() && !processor.is_accelerator);
    let left_alone = has_others.then_some("processors that are in no cluster are left as they are");
    let remarks = missed
        .into_iter()
        .chain(board::remarks(workflow))
        .chain(left_alone.map(String::from));
    let comments: String = remarks
        .map(|text| format!("# {}\n", sentence(&text).replace(char::is_control, " ")))
        .collect();
    let body = BODY
        .split_once('\n')
        .map_or(BODY, |(_directive, body)| body);
    Ok(format!(
        "{HEAD}{comments}\nfor_each_cpu() {{\n{calls}}}\n\n{body}"
    ))
}
