//! Checks a report against the model's equations.
//!
//! It deliberately calls nothing that the algorithms use, so that a mistake there shows here.

use super::cluster::{Cluster, Level};
use super::processor::Processor;
use super::project::Project;
use super::report::{Report, Slot};
use super::task::Time;
use super::workflow::Workflow;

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
    let (tasks, processors) = (workflow.task_indices(), workflow.processor_indices());
    let makespan = report
        .slots
        .iter()
        .map(|slot| slot.finish)
        .filter(|finish| finish.is_finite())
        .fold(0.0, f64::max);
    let slack = 1e-9 * makespan;
    let mut copies: Vec<Vec<(&Slot, f64)>> = vec![Vec::new(); workflow.tasks.len()];
    let mut lanes: Vec<Vec<&Slot>> = vec![Vec::new(); workflow.processors.len()];
    let (mut faults, mut energy) = (Vec::new(), 0.0);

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
        let time = match &workflow.tasks[task].time {
            Time::Scaled(time) => {
                Some(time / cluster.map_or(processor.speed, |cluster| cluster.speed))
            }
            Time::Each(times) => times[lane],
        };
        let Some(duration) = time.map(|time| time / f) else {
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
        if copies[task]
            .iter()
            .any(|(other, _)| other.processor == slot.processor)
        {
            fault("is there twice");
        }
        energy += power * duration;
        copies[task].push((slot, fault_rate * duration));
        lanes[lane].push(slot);
    }

    for lane in &mut lanes {
        lane.sort_by(|a, b| {
            a.start
                .total_cmp(&b.start)
                .then(a.finish.total_cmp(&b.finish))
        });
        for pair in lane
            .windows(2)
            .filter(|pair| pair[1].start < pair[0].finish - slack)
        {
            faults.push(format!(
                "{} and {} overlap on {}",
                pair[0].task, pair[1].task, pair[0].processor
            ));
        }
    }
    for edge in &workflow.edges {
        for (sender, _) in &copies[edge.from] {
            for (receiver, _) in &copies[edge.to] {
                let transfer = if sender.processor == receiver.processor {
                    0.0
                } else {
                    edge.time
                };
                if receiver.start < sender.finish + transfer - slack {
                    faults.push(format!(
                        "{} starts before the data of {} arrives",
                        receiver.task, sender.task
                    ));
                }
            }
        }
    }

    let (mut hazard, mut doubt) = (0.0, 0.0);
    for (task, copies) in workflow.tasks.iter().zip(&copies) {
        let all_fail: f64 = copies
            .iter()
            .map(|(_, hazard)| -(-hazard).exp_m1())
            .product();
        match copies.len() {
            0 => faults.push(format!("{} is not scheduled", task.id)),
            2.. if all_fail < 1.0 => {
                hazard -= (-all_fail).ln_1p();
                // Where every copy is nearly sure to fail, this is what rounding leaves unknown.
                doubt += 2.0 * copies.len() as f64 * f64::EPSILON * all_fail / (1.0 - all_fail);
            }
            _ => {
                hazard += copies
                    .iter()
                    .map(|copy| copy.1)
                    .fold(f64::INFINITY, f64::min)
            }
        }
    }
    let reported_hazard = -report.reliability.ln();
    if (reported_hazard - hazard).abs() <= doubt && doubt > NEGLIGIBLE_DOUBT {
        hazard = reported_hazard;
    }
    faults.extend(wrong_clocks(workflow, report, &lanes));
    if let Some(period) = workflow.period {
        let (idle, doubt) = idle_energy(workflow, &lanes, period.max(makespan));
        energy += idle;
        if !report
            .idle_energy
            .is_some_and(|reported| (reported - idle).abs() <= doubt)
        {
            faults.push(format!("the idle energy is {idle}, and is not reported so"));
        }
        faults.extend(wrong_for_period(workflow, report, period, makespan, hazard));
    }
    faults.extend(wrong_totals(report, makespan, energy, hazard));
    faults
}

/// The power, and the faults per unit of time.
fn by_formula(processor: &Processor, f: f64) -> (f64, f64) {
    let span = 1.0 - processor.min_frequency;
    let slowdown = if span > 0.0 { (1.0 - f) / span } else { 0.0 };
    (
        processor.static_power + processor.capacitance * f.powf(processor.exponent),
        processor.fault_rate * 10f64.powf(processor.fault_sensitivity * slowdown),
    )
}

fn level_at(cluster: &Cluster, f: f64) -> Option<&Level> {
    let top = cluster
        .levels
        .iter()
        .map(|level| level.mhz)
        .fold(0.0, f64::max);
    cluster
        .levels
        .iter()
        .find(|level| (level.mhz / top - f).abs() <= 1e-12 * level.mhz / top)
}

fn faults_at(cluster: &Cluster, level: &Level) -> f64 {
    let volts: Option<Vec<f64>> = cluster.levels.iter().map(|level| level.volts).collect();
    let (own, all) = match level.volts.zip(volts) {
        Some(by_volts) => by_volts,
        None => (
            level.mhz,
            cluster.levels.iter().map(|level| level.mhz).collect(),
        ),
    };
    let (low, high) = all
        .iter()
        .fold((own, own), |(low, high), &x| (low.min(x), high.max(x)));
    let drop = if high > low {
        (high - own) / (high - low)
    } else {
        0.0
    };
    cluster.fault_rate * 10f64.powf(cluster.fault_sensitivity * drop)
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
fn idle_energy(workflow: &Workflow, lanes: &[Vec<&Slot>], cycle: f64) -> (f64, f64) {
    let (mut energy, mut doubt) = (0.0, 0.0);
    for (processor, lane) in workflow.processors.iter().zip(lanes) {
        let power = processor
            .cluster
            .map_or(0.0, |cluster| workflow.clusters[cluster].idle_power);
        let busy: f64 = lane.iter().map(|slot| slot.finish - slot.start).sum();
        energy += power * (cycle - busy);
        doubt += power * cycle * 1e-9;
    }
    (energy, doubt)
}

fn wrong_for_period(
    workflow: &Workflow,
    report: &Report,
    period: f64,
    makespan: f64,
    hazard: f64,
) -> Vec<String> {
    let mut faults = Vec::new();
    if makespan > period * (1.0 + 1e-8) && report.meets_deadline != Some(false) {
        faults.push("the period is overrun, and that is not reported".into());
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

fn wrong_totals(report: &Report, makespan: f64, energy: f64, hazard: f64) -> Vec<String> {
    let totals = [
        ("makespan", report.makespan, makespan),
        ("energy", report.energy, energy),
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
