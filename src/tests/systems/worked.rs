//! Small systems whose figures are worked out here from the equations.

use crate::tests::instances::{checked, options};
use crate::{Cluster, Link, Options, Project, ProjectBuilder, Report, Target, ViolationKind};

/// Two cores of 10 mW at 500 MHz and 40 mW at 1000 MHz, which idle at 1 mW.
pub fn two_cores() -> ProjectBuilder {
    let cores = Cluster::new("cpu", ["cpu0", "cpu1"])
        .level(500.0, 10.0)
        .level(1000.0, 40.0);
    Project::builder("Worked")
        .units("ms", "mW")
        .cluster(cores.idle_power(1.0).faults(1e-9, 0.0))
}

/// `see` runs every 20 on the accelerator, and `steer` every 5 reads its latest answer.
pub fn two_rates() -> ProjectBuilder {
    two_cores()
        .cluster(
            Cluster::new("npu", ["npu0"])
                .level(900.0, 100.0)
                .accelerator()
                .faults(1e-9, 0.0),
        )
        .link(
            Link::new(1000.0)
                .between("cpu", "npu")
                .latency(0.5)
                .energy_per_byte(0.01),
        )
        .task("steer", 1.0)
        .period("steer", 5.0)
        .only_on("steer", ["cpu0"])
        .task("grab", 2.0)
        .period("grab", 20.0)
        .release("grab", 1.0)
        .not_critical("grab")
        .task_on("see", [("npu", 6.0)])
        .not_critical("see")
        .edge_with_bytes("grab", "see", 0.0, 2000.0)
        .sampled_edge("see", "steer", 0.25)
        .chain("reflex", ["grab", "see", "steer"])
}

fn best(builder: ProjectBuilder) -> Report {
    checked(
        &builder.build().unwrap(),
        &options("frontier", Target::Reliability(0.9)),
    )
}

const TABLE: &str = "task,job,processor,mhz,start\nsteer,0,cpu0,500,0\nsteer,1,cpu0,500,5\nsteer,2,cpu0,500,10\nsteer,3,cpu0,500,15\n\
                     grab,0,cpu1,500,1\nsee,0,npu0,900,7.5\n";

fn check(table: &str) -> crate::Check {
    crate::check(
        &two_rates().build().unwrap(),
        table.as_bytes(),
        &options("frontier", Target::Reliability(0.9)),
    )
    .unwrap()
}

#[test]
fn energy_hazard_and_latency_are_those_of_one_hyperperiod() {
    let report = check(TABLE).report.unwrap();
    // The cores run for 4 · 2 + 4 and idle for 28. The accelerator runs for 6, and 2,000 bytes go to it.
    let energy = 12.0 * 10.0 + 28.0 + 6.0 * 100.0 + 20.0;
    assert_eq!(
        (report.energy, report.transfer_energy, report.makespan),
        (energy, Some(20.0), 13.5)
    );
    // Only the 8 of steer count.
    assert!((report.failure_probability / 8e-9 - 1.0).abs() < 1e-8);
    // A change just after 1 − 20 is grabbed at 1, is seen by 13.75, and steers from 15 to 17.
    assert_eq!(report.chains.unwrap()["reflex"], 36.0);
    assert_eq!(best(two_rates()).energy, energy);
}

#[test]
fn check_names_each_broken_rule() {
    for (right, wrong, kind) in [
        ("npu0,900,7.5", "npu0,900,7.4", ViolationKind::EarlyStart),
        ("cpu1,500,1", "cpu1,500,0.5", ViolationKind::BadStart),
        (
            "steer,2,cpu0,500,10",
            "steer,2,cpu0,500,9",
            ViolationKind::BadStart,
        ),
        ("steer,3,", "steer,4,", ViolationKind::UnknownJob),
        ("steer,3,cpu0", "steer,3,cpu1", ViolationKind::CannotRun),
        (
            "grab,0,cpu1,500",
            "grab,0,npu0,900",
            ViolationKind::CannotRun,
        ),
    ] {
        let violations = check(&TABLE.replace(right, wrong)).violations;
        assert!(
            violations.iter().any(|violation| violation.kind == kind),
            "{wrong}: {violations:?}"
        );
    }
    let late = check(
        &TABLE
            .replace("cpu0,500,5", "cpu0,500,8.5")
            .replace("cpu0,500,10", "cpu0,500,11"),
    )
    .report
    .unwrap();
    assert!(
        late.shortfall
            .unwrap()
            .contains("steer #1 is late by 0.5 ms")
    );
}

#[test]
fn the_validator_sees_each_wrong_figure() {
    let (project, report) = (two_rates().build().unwrap(), check(TABLE).report.unwrap());
    type Damage = fn(&mut Report);
    let damages: [(Damage, &str); 6] = [
        (
            |report| report.transfer_energy = Some(19.0),
            "energy of transfers",
        ),
        (|report| report.chains = None, "latency of reflex"),
        (|report| report.hyperperiod = Some(5.0), "hyperperiod"),
        (|report| report.deadline = Some(13.0), "overrun"),
        (
            |report| report.meets_deadline = Some(false),
            "reported as missed",
        ),
        (|report| report.slots[0].job = Some(9), "does not have"),
    ];
    assert_eq!(crate::validate(&project, &report), [""; 0]);
    for (damage, words) in damages {
        let mut damaged = report.clone();
        damage(&mut damaged);
        assert!(
            crate::validate(&project, &damaged).concat().contains(words),
            "{words}"
        );
    }
}

#[test]
fn a_deadline_past_the_period_lets_two_stages_overlap_at_half_speed() {
    let stages = || {
        two_cores()
            .task("a", 4.0)
            .task("b", 4.0)
            .edge("a", "b", 0.0)
            .period("a", 10.0)
    };
    assert_eq!(best(stages()).energy, 8.0 * 40.0 + 12.0);
    assert_eq!(best(stages().deadline("b", 16.0)).energy, 16.0 * 10.0 + 4.0);
}

#[test]
fn a_task_counts_towards_the_target_if_a_critical_one_waits_for_it() {
    let pair = || {
        two_cores()
            .task("a", 1.0)
            .task("b", 3.0)
            .edge("a", "b", 0.0)
    };
    let exposed = |builder| (best(builder).failure_probability * 1e9).round();
    assert_eq!(
        [
            exposed(pair().not_critical("a")),
            exposed(pair().not_critical("b"))
        ],
        [8.0, 2.0]
    );
}

#[test]
fn thirty_hertz_fits_two_hundred() {
    let report = best(
        two_cores()
            .task("a", 0.1)
            .period("a", 33.33333)
            .task("b", 0.1)
            .period("b", 5.0)
            .task("c", 0.1)
            .period("c", 100.0),
    );
    assert_eq!((report.hyperperiod, report.slots.len()), (Some(100.0), 24));
}

#[test]
fn a_failure_names_the_late_job_and_what_cannot_fit() {
    let path = two_cores()
        .task("a", 3.0)
        .task("b", 3.0)
        .edge("a", "b", 0.0)
        .period("a", 10.0)
        .deadline("b", 5.0);
    let crowded = two_cores()
        .task("a", 3.0)
        .task("b", 3.0)
        .period("a", 5.0)
        .period("b", 5.0)
        .only_on("a", ["cpu0"])
        .only_on("b", ["cpu0"]);
    for (builder, words) in [
        (
            path,
            ["b is late by 1 ms", "the path a → b takes at least 6 ms"],
        ),
        (crowded, ["is late by 1 ms", "cpu0 cannot fit 2 jobs"]),
    ] {
        let shortfall = best(builder).shortfall.unwrap();
        assert!(
            words.iter().all(|words| shortfall.contains(words)),
            "{shortfall}"
        );
    }
}

#[test]
fn bytes_keep_to_the_processors_that_a_link_joins() {
    let lonely = || {
        two_rates()
            .task_on("log", [("cpu1", 1.0)])
            .task("tell", 1.0)
            .period("log", 20.0)
            .edge_with_bytes("log", "tell", 0.0, 8.0)
    };
    for algorithm in crate::algorithms() {
        let report = checked(
            &lonely().build().unwrap(),
            &options(algorithm, Target::Reliability(0.9)),
        );
        assert!(
            report
                .slots
                .iter()
                .all(|slot| slot.task != "tell" || slot.processor == "cpu1"),
            "{algorithm}"
        );
    }
    let apart = lonely()
        .only_on("tell", ["cpu0"])
        .build()
        .and_then(|project| crate::schedule(&project, &Options::default()));
    assert!(apart.unwrap_err().to_string().contains("link"));
}
