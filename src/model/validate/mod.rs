//! Checks a report against the model's equations.
//!
//! It deliberately calls nothing that the algorithms use, so that a mistake there shows here.

mod physics;
mod system;
mod table;

use super::cluster::Cluster;
use super::project::Project;
use super::recovery::Recovery;
use super::report::{Report, Slot};
use super::workflow::Workflow;
use physics::{by_formula, faults_at, level_at};
use system::System;
use table::{Energy, Entry, Table};

/// A hazard known this well is used as it is. It takes a task with a reliability under 1e-6 to
/// leave more in doubt, and the report's own figure is then accepted within that doubt.
const NEGLIGIBLE_DOUBT: f64 = 1e-9;

fn differs(a: f64, b: f64) -> bool {
    let close = (a - b).abs() <= 1e-7 * a.abs().min(b.abs()) + 1e-300;
    !close
}

/// Every way in which `report` breaks the model for `project`, as sentences. None means that it is valid.
pub fn validate(project: &Project, report: &Report) -> Vec<String> {
    let workflow = &project.workflow;
    if let Err(error) = workflow.check() {
        return vec![format!("the project is not valid: {error}")];
    }

    let (system, mut faults) = (System::of(workflow), Vec::new());
    let finishes = report.slots.iter().map(|slot| slot.finish);
    let end = finishes
        .filter(|finish| finish.is_finite())
        .fold(0.0, f64::max);
    let mut table = read_slots(&system, report, 1e-9 * end, &mut faults);
    if report.recovery == Some(Recovery::Standby) {
        table.skip_backups();
    }
    faults.extend(table.early_starts());
    let mut energy = table.transfers(&mut faults);
    let transfer_energy = energy.expected;
    for copy in table.copies.iter().flatten().flatten() {
        energy.add(copy.chance, copy.energy);
        if differs(copy.slot.run_probability.unwrap_or(1.0), copy.chance) {
            faults.push(format!(
                "{} on {} runs with a chance of {}, and that is not reported",
                copy.slot.task, copy.slot.processor, copy.chance
            ));
        }
    }
    let hazard = hazard(&table, report, &mut faults);
    if faults.is_empty() {
        faults.extend(wrong_latencies(&table, report));
    }
    faults.extend(wrong_clocks(workflow, report, &table.lanes));

    let lateness = table.lateness(report.deadline);
    if lateness > 1e-8 * end && report.meets_deadline != Some(false) {
        faults.push("a deadline or the period is overrun, and that is not reported".into());
    } else if lateness <= 0.0 && report.meets_deadline == Some(false) {
        faults.push("a deadline is reported as missed, but all are met".into());
    }
    if differs(report.transfer_energy.unwrap_or(0.0), transfer_energy) {
        faults.push(format!(
            "the energy of transfers is {transfer_energy}, and is not reported so"
        ));
    }
    if let Some(period) = system.hyperperiod {
        let is_late = report.meets_deadline == Some(false);
        let (idle, doubt) = idle_energy(&table, if is_late { period.max(end) } else { period });
        energy.expected += idle.expected;
        energy.worst += idle.worst;
        let idle = idle.expected;
        if !report
            .idle_energy
            .is_some_and(|reported| (reported - idle).abs() <= doubt)
        {
            faults.push(format!("the idle energy is {idle}, and is not reported so"));
        }
        faults.extend(wrong_for_period(workflow, report, period, hazard));
    }
    let makespan = if workflow.has_rates() {
        table.makespan()
    } else {
        end
    };
    faults.extend(wrong_totals(report, makespan, energy, hazard));
    faults
}

/// What is wrong with a slot on its own is added to `faults`.
fn read_slots<'a>(
    system: &'a System,
    report: &'a Report,
    slack: f64,
    faults: &mut Vec<String>,
) -> Table<'a> {
    let workflow = system.workflow;
    let (tasks, processors) = (workflow.task_indices(), workflow.processor_indices());
    let no_copies = |&jobs: &usize| Vec::from_iter((0..jobs).map(|_| Vec::<Entry>::new()));
    let mut copies = Vec::from_iter(system.job_counts.iter().map(no_copies));
    let mut lanes = vec![Vec::new(); workflow.processors.len()];
    let recovery = report.recovery.unwrap_or_default();
    for slot in &report.slots {
        let mut fault =
            |text: &str| faults.push(format!("{} on {} {text}", slot.task, slot.processor));
        let (Some(&task), Some(&lane)) = (tasks.get(&*slot.task), processors.get(&*slot.processor))
        else {
            fault("is not in the project");
            continue;
        };
        if !(slot.start.is_finite() && slot.finish.is_finite()) {
            fault("has a start or finish that is not a finite number");
            continue;
        }
        let (processor, f) = (&workflow.processors[lane], slot.frequency);
        let cluster = processor.cluster.map(|cluster| &workflow.clusters[cluster]);
        let Some(copies) = copies[task].get_mut(slot.job.unwrap_or(0)) else {
            fault("is a job that the task does not have");
            continue;
        };
        let Some(duration) = system.time(task, lane).map(|time| time / f) else {
            fault("cannot run there");
            continue;
        };
        let (power, fault_rate) = match cluster {
            None => {
                if !(processor.min_frequency - 1e-12..=1.0 + 1e-12).contains(&f) {
                    fault("runs outside the frequency range");
                }
                by_formula(processor, f)
            }
            Some(cluster) => {
                let Some(level) = level_at(cluster, f) else {
                    fault("runs at a frequency that is none of its levels");
                    continue;
                };
                if slot.mhz != Some(level.mhz) {
                    fault("has the wrong MHz");
                }
                (level.power, faults_at(cluster, level))
            }
        };
        if !(slot.start >= 0.0 && (slot.finish - slot.start - duration).abs() <= slack) {
            fault("has the wrong start or duration");
        }
        if recovery == Recovery::Replicas && copies.iter().any(|other| other.lane == lane) {
            fault("is there twice");
        } else if copies.len() >= recovery.most_copies(lanes.len()) {
            fault("is one copy more than a job may have");
            continue;
        }
        copies.push(Entry {
            slot,
            lane,
            hazard: fault_rate * duration,
            energy: power * duration,
            chance: 1.0,
        });
        lanes[lane].push(slot);
    }

    Table {
        system,
        copies,
        lanes,
        slack,
    }
}

/// A job with no copy is added to `faults`.
fn hazard(table: &Table, report: &Report, faults: &mut Vec<String>) -> f64 {
    let (mut hazard, mut doubt) = (0.0, 0.0);
    for (task, job) in table.jobs() {
        let copies = &table.copies[task][job];
        let all_fail: f64 = copies.iter().map(|copy| -(-copy.hazard).exp_m1()).product();
        match copies.len() {
            0 => faults.push(format!(
                "{} is not scheduled",
                table.system.workflow.tasks[task].id
            )),
            _ if !table.system.is_critical[task] => {}
            2.. if all_fail < 1.0 => {
                hazard -= (-all_fail).ln_1p();
                // Where every copy is nearly sure to fail, this is what rounding leaves unknown.
                doubt += 2.0 * copies.len() as f64 * f64::EPSILON * all_fail / (1.0 - all_fail);
            }
            _ => {
                hazard += copies
                    .iter()
                    .map(|copy| copy.hazard)
                    .fold(f64::INFINITY, f64::min)
            }
        }
    }
    let reported_hazard = -report.reliability.ln();
    if (reported_hazard - hazard).abs() <= doubt && doubt > NEGLIGIBLE_DOUBT {
        hazard = reported_hazard;
    }
    hazard
}

fn wrong_latencies(table: &Table, report: &Report) -> Vec<String> {
    let wrong = table.system.workflow.chains.iter().filter_map(|chain| {
        let (latency, reported) = (
            table.latency(chain),
            report.chains.as_ref().and_then(|all| all.get(&chain.id)),
        );
        reported
            .is_none_or(|&reported| differs(reported, latency))
            .then(|| {
                format!(
                    "the latency of {} is {latency}, and is not reported so",
                    chain.id
                )
            })
    });
    wrong.collect()
}

fn wrong_clocks(workflow: &Workflow, report: &Report, lanes: &[Vec<&Slot>]) -> Vec<String> {
    let is_wrong = |(index, cluster): &(usize, &Cluster)| {
        let reported = report
            .clocks
            .as_ref()
            .and_then(|clocks| clocks.get(&cluster.id))
            .copied();
        let mut slots = workflow.cores_of(*index).flat_map(|core| &lanes[core]);
        cluster.shared_clock && slots.any(|slot| slot.mhz != reported)
    };
    let wrong = workflow.clusters.iter().enumerate().filter(is_wrong);
    wrong
        .map(|(_, cluster)| format!("not every copy on {} runs at its shared clock", cluster.id))
        .collect()
}

/// With what the rounding of the slots' times leaves in doubt.
fn idle_energy(table: &Table, cycle: f64) -> (Energy, f64) {
    let workflow = table.system.workflow;
    let power = |lane: usize| {
        workflow.processors[lane]
            .cluster
            .map_or(0.0, |cluster| workflow.clusters[cluster].idle_power)
    };
    let throughout = cycle * (0..table.lanes.len()).map(power).sum::<f64>();
    let mut energy = Energy {
        expected: throughout,
        worst: throughout,
    };
    for copy in table.copies.iter().flatten().flatten() {
        energy.add(
            copy.chance,
            -power(copy.lane) * (copy.slot.finish - copy.slot.start),
        );
    }
    (energy, 1e-9 * throughout)
}

fn wrong_for_period(workflow: &Workflow, report: &Report, period: f64, hazard: f64) -> Vec<String> {
    let mut faults = Vec::new();
    if workflow.has_rates()
        && report
            .hyperperiod
            .is_none_or(|reported| differs(reported, period))
    {
        faults.push(format!(
            "the hyperperiod is {period}, and is not reported so"
        ));
    }
    if let Some(unit) = workflow.units.time {
        let rate = hazard * 3600.0 / (period * unit.seconds());
        if report
            .failures_per_hour
            .is_none_or(|reported| differs(reported, rate))
        {
            faults.push(format!(
                "there are {rate} failures per hour, and that is not reported"
            ));
        }
    }
    faults
}

fn wrong_totals(report: &Report, makespan: f64, energy: Energy, hazard: f64) -> Vec<String> {
    let Energy {
        expected: energy,
        worst,
    } = energy;
    let totals = [
        ("makespan", report.makespan, makespan),
        ("energy", report.energy, energy),
        (
            "worst energy",
            report.worst_energy.unwrap_or(report.energy),
            worst,
        ),
        ("reliability", report.reliability, (-hazard).exp()),
        (
            "failure probability",
            report.failure_probability,
            -(-hazard).exp_m1(),
        ),
    ];
    let wrong = totals
        .into_iter()
        .filter(|&(_, reported, actual)| differs(reported, actual));
    let mut faults: Vec<String> = wrong
        .map(|(name, reported, actual)| format!("the {name} is {actual}, not {reported}"))
        .collect();
    // A reliability's rounding is worth up to 2e-16 of hazard, which its failure probability has kept.
    let failure = report.target_failure_probability;
    let is_same_target = (1.0 - failure - report.target).abs() <= f64::EPSILON;
    let (allowed, rounding) = if is_same_target && failure < 0.5 {
        (-(-failure).ln_1p(), 0.0)
    } else {
        (-report.target.ln(), 2e-16)
    };
    if report.meets_target && hazard > allowed * (1.0 + 1e-8) + rounding {
        faults.push("the target is reported as met but is missed".into());
    }
    if !report.meets_target && report.target > 0.0 && hazard < allowed * (1.0 - 1e-8) - rounding {
        faults.push("the target is reported as missed but is met".into());
    }
    let bounds = [
        ("energy", report.energy_lower_bound, energy),
        ("makespan", report.makespan_lower_bound, makespan),
    ];
    for (name, bound, actual) in bounds {
        if report.meets_target && bound.is_some_and(|bound| bound > actual * (1.0 + 1e-9)) {
            faults.push(format!(
                "the lower bound is above this schedule's own {name}"
            ));
        }
    }
    faults
}
