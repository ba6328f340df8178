//! Cases small enough to work out from the equations.

use super::standby;
use crate::algorithm::run::run;
use crate::model::problem::Problem;
use crate::study::faults::{Fate, fates};
use crate::study::{backups, compare::Summary, examples};
use crate::tests::instances::{checked, options, project};
use crate::tests::worked::assert_near;
use crate::{
    Check, Error, Limit, Options, Plan, Processor, Project, Recovery, Request, Scheduler, Target,
    ViolationKind,
};
use serde_json::json;

/// A takes 10 on either. On P that is an energy of 10 and fails one time in fifty, and on Q it is 12 and one in a hundred.
fn two_processors() -> Project {
    let fixed = |id: &str, power: f64, failure: f64| {
        Processor::new(id)
            .min_frequency(1.0)
            .static_power(0.0)
            .capacitance(power)
            .fault_rate(-(-failure).ln_1p() / 10.0)
    };
    Project::builder("")
        .processor(fixed("P", 1.0, 0.02))
        .processor(fixed("Q", 1.2, 0.01))
        .task("A", 10.0)
        .build()
        .unwrap()
}

fn judged(project: &Project, rows: &str, options: &Options) -> Check {
    crate::check(
        project,
        format!("task,processor,start\n{rows}").as_bytes(),
        options,
    )
    .unwrap()
}

#[test]
fn a_copy_counts_by_the_chance_that_all_which_end_by_its_start_have_failed() {
    for (rows, expected, worst, failure) in [
        ("A,P,0\nA,Q,10", 10.24, 22.0, 2e-4),
        ("A,P,0\nA,Q,9.5", 22.0, 22.0, 2e-4),
        ("A,P,0\nA,P,10\nA,P,25", 10.204, 30.0, 8e-6),
        ("A,P,0\nA,Q,0\nA,P,10", 22.002, 32.0, 4e-6),
        ("A,P,0\nA,P,10\nA,Q,10", 10.44, 32.0, 4e-6),
        // The last starts before the second has ended, so only the first can spare it.
        ("A,P,0\nA,Q,5\nA,P,10", 22.2, 32.0, 4e-6),
    ] {
        let report = judged(&two_processors(), rows, &standby(Options::default()))
            .report
            .unwrap();
        assert_near(report.energy, expected);
        assert_near(report.worst_energy.unwrap(), worst);
        assert_near(report.failure_probability, failure);
        assert_eq!(crate::validate(&two_processors(), &report), [""; 0]);
    }
}

#[test]
fn replicas_always_run_and_never_share_a_processor() {
    let report = judged(&two_processors(), "A,P,0\nA,Q,10", &Options::default())
        .report
        .unwrap();
    assert_eq!(
        (report.energy, report.worst_energy, report.recovery),
        (22.0, None, None)
    );
    let twice = judged(&two_processors(), "A,P,0\nA,P,10", &Options::default());
    assert_eq!(twice.violations[0].kind, ViolationKind::RepeatedCopy);
}

#[test]
fn the_validator_holds_a_report_to_both_energies_and_to_its_recovery() {
    let project = two_processors();
    let report = judged(&project, "A,P,0\nA,P,10", &standby(Options::default()))
        .report
        .unwrap();
    type Change = fn(&mut crate::Report);
    let changes: [(Change, &str); 4] = [
        (|report| report.energy = 20.0, "the energy is"),
        (
            |report| report.worst_energy = Some(10.2),
            "the worst energy is",
        ),
        (
            |report| report.slots[1].run_probability = None,
            "runs with a chance",
        ),
        (|report| report.recovery = None, "is there twice"),
    ];
    for (change, words) in changes {
        let mut wrong = report.clone();
        change(&mut wrong);
        assert!(
            crate::validate(&project, &wrong)
                .iter()
                .any(|fault| fault.contains(words)),
            "{words}"
        );
    }
}

/// Each copy of A draws 50 where idling draws 2, and fails one time in ten. Its bytes cost 7 to send.
#[test]
fn a_backup_that_sleeps_idles_and_sends_nothing_and_a_processor_is_sent_data_once() {
    let project = project(&json!({"format": "dagwatt", "version": 3, "period": 100,
        "clusters": [{"id": "c", "idle_power": 2, "fault_rate": -(0.9_f64.ln()) / 10.0, "fault_sensitivity": 0, "levels": [{"mhz": 1, "power": 50}]}],
        "processors": [{"id": "P", "cluster": "c"}, {"id": "Q", "cluster": "c"}], "links": [{"bandwidth": 1, "energy_per_byte": 7}],
        "tasks": [{"id": "A", "time": 10}, {"id": "B", "time": 10}], "edges": [{"from": "A", "to": "B", "bytes": 1}]}));
    let report = judged(
        &project,
        "A,P,0\nA,P,10\nB,Q,21\nB,Q,31",
        &standby(Options::default()),
    )
    .report
    .unwrap();
    assert_near(report.transfer_energy.unwrap(), 1.1 * 7.0);
    assert_near(report.idle_energy.unwrap(), 2.0 * (200.0 - 22.0));
    assert_near(report.energy, 400.0 + 22.0 * 48.0 + 7.7);
    assert_near(report.worst_energy.unwrap(), 400.0 + 40.0 * 48.0 + 14.0);
    assert_eq!(crate::validate(&project, &report), [""; 0]);
}

#[test]
fn data_from_a_copy_and_its_backup_on_one_processor_needs_no_transfer_there() {
    let processors = Project::builder("")
        .processor(Processor::new("P"))
        .processor(Processor::new("Q"));
    let project = processors
        .task("A", 10.0)
        .task("B", 10.0)
        .edge("A", "B", 50.0)
        .build()
        .unwrap();
    let check = judged(
        &project,
        "A,P,0\nA,P,10\nB,P,20",
        &standby(Options::default()),
    );
    assert_eq!(check.report.map(|report| report.makespan), Some(30.0));
}

/// A lasts 3.333…, so that its rounded end is before its true one.
#[test]
fn rounding_does_not_turn_a_backup_into_a_replica() {
    let mut file: serde_json::Value = two_processors().to_json().parse().unwrap();
    file["tasks"][0]["time"] = json!(10.0 / 3.0);
    let slots = b"task,processor,start,finish\nA,P,0,3.33\nA,Q,3.33,6.67\n";
    let check = crate::check(&project(&file), slots, &standby(Options::default())).unwrap();
    assert!(check.rounded);
    assert_near(
        check.report.unwrap().energy,
        10.0 / 3.0 + 4.0 * (1.0 - 0.98_f64.cbrt()),
    );
}

/// Eight copies fail with 0.02⁸ = 2.56e-14.
#[test]
fn one_processor_reaches_a_high_target_up_to_the_limit_on_copies() {
    let mut file: serde_json::Value = two_processors().to_json().parse().unwrap();
    file["processors"].as_array_mut().unwrap().pop();
    let (project, at) = (project(&file), |failure| {
        options("auto", Target::FailureProbability(failure))
    });
    let refusal = |options: &Options| match crate::schedule(&project, options) {
        Err(Error::Unreachable(message)) => message,
        other => panic!("{other:?}"),
    };
    assert!(refusal(&at(1e-5)).contains("allow backups"));
    for (failure, copies, energy) in [(1e-5, 3, 10.204), (2.6e-14, 8, 10.0 / 0.98)] {
        let report = checked(&project, &standby(at(failure)));
        assert_eq!((report.slots.len(), report.meets_target), (copies, true));
        assert_near(report.energy, energy);
    }
    assert!(refusal(&standby(at(2.5e-14))).contains("8 copies of every task"));
    assert!(refusal(&standby(options("auto", Target::Reliability(1.0)))).contains("8 copies"));
    let nine = String::from_iter((0..9).map(|copy| format!("A,P,{}\n", 10 * copy)));
    assert_eq!(
        judged(&project, &nine, &standby(Options::default())).violations[0].kind,
        ViolationKind::TooManyCopies
    );
}

#[test]
fn a_deadline_turns_a_backup_into_a_replica() {
    for (deadline, energy) in [(20.0, 10.2), (19.9, 22.0)] {
        let request = Options {
            limit: Some(Limit::Deadline(deadline)),
            ..options("auto", Target::FailureProbability(5e-4))
        };
        assert_near(checked(&two_processors(), &standby(request)).energy, energy);
    }
}

/// The cheap copy takes 10 and fails one time in ten. The other takes 50 and never fails, so as a backup it adds 5.
#[test]
fn a_core_that_never_fails_is_best_kept_for_the_backup() {
    let cluster = |id: &str, power: f64, fault_rate: f64| json!({"id": id, "fault_rate": fault_rate, "fault_sensitivity": 0, "levels": [{"mhz": 1, "power": power}]});
    let project = project(
        &json!({"format": "dagwatt", "version": 3, "period": 20, "tasks": [{"id": "A", "time": 10}],
        "clusters": [cluster("cheap", 1.0, -(0.9_f64.ln()) / 10.0), cluster("safe", 5.0, 0.0)],
        "processors": [{"id": "P", "cluster": "cheap"}, {"id": "Q", "cluster": "safe"}]}),
    );
    let report = checked(
        &project,
        &standby(options("auto", Target::FailureProbability(1e-6))),
    );
    assert_near(report.energy, 15.0);
    assert!((10.0..=15.0).contains(&report.energy_lower_bound.unwrap()));
}

/// A alone uses up the target, and a backup of it would add 1.8. One of B adds next to nothing, and makes room for A.
#[test]
fn a_backup_goes_where_it_is_cheapest_even_if_it_gains_little() {
    let fixed = |id: &str, fault_rate: f64| {
        Processor::new(id)
            .min_frequency(1.0)
            .static_power(0.0)
            .capacitance(1.0)
            .fault_rate(fault_rate)
    };
    let builder = Project::builder("")
        .processor(fixed("P", 0.02))
        .processor(fixed("Q", 1e-6));
    let mut file: serde_json::Value = builder
        .task("A", 10.0)
        .task("B", 10.0)
        .build()
        .unwrap()
        .to_json()
        .parse()
        .unwrap();
    file["tasks"][0]["time"] = json!([10, null]);
    let report = checked(
        &project(&file),
        &standby(options("auto", Target::Reliability((-0.200001_f64).exp()))),
    );
    assert!(
        report.meets_target && report.energy < 20.001,
        "{}",
        report.energy
    );
}

struct Backups(usize);

impl Scheduler for Backups {
    fn name(&self) -> &str {
        "backups"
    }

    fn plan(&self, _: &Request, plan: &mut Plan) -> Result<(), Error> {
        plan.place(0, 0, 1.0)?;
        (0..self.0).try_for_each(|_| plan.place_backup(0, 1, 1.0).map(drop))
    }
}

#[test]
fn a_plan_takes_backups_under_standby_and_up_to_the_limit() {
    let plan = |backups, options: &Options| {
        crate::schedule_with(&two_processors(), options, &Backups(backups))
    };
    let report = plan(1, &standby(Options::default())).unwrap();
    assert_eq!(
        (report.makespan, report.recovery),
        (20.0, Some(Recovery::Standby))
    );
    assert_near(report.energy, 10.24);
    assert!(
        plan(1, &Options::default())
            .unwrap_err()
            .to_string()
            .contains("standby")
    );
    assert!(
        plan(8, &standby(Options::default()))
            .unwrap_err()
            .to_string()
            .contains("8 copies")
    );
}

#[test]
fn a_backup_wakes_only_when_every_copy_before_it_has_failed() {
    let problem = Problem::new(&two_processors().workflow).unwrap();
    let schedule = run(
        &problem,
        &standby(options("auto", Target::FailureProbability(1e-5))),
    )
    .unwrap()
    .schedule;
    use Fate::*;
    for (struck, expected) in [
        ([false, true, true], [Succeeds, Sleeps, Sleeps]),
        ([true, false, true], [Fails, Saves, Sleeps]),
        ([true, true, false], [Fails, Fails, Saves]),
    ] {
        assert_eq!(fates(problem.graph(), &schedule, &struck), expected);
    }
}

#[test]
fn backups_are_offered_where_they_save_much() {
    let offer = |project: &Project, options: Options| {
        let problem = Problem::new(&project.workflow).unwrap();
        let outcome = run(&problem, &options).unwrap();
        backups::words(
            &outcome,
            &Summary::of(
                &problem,
                &backups::request(&project.workflow, &outcome, &options)?,
            )
            .unwrap(),
        )
    };
    // 10.2 in place of 22.
    let strict = options("eafts", Target::FailureProbability(5e-4));
    assert!(
        offer(&two_processors(), strict.clone())
            .unwrap()
            .ends_with("53% less energy, and finish in 20")
    );
    assert_eq!(
        offer(
            &two_processors(),
            Options {
                limit: Some(Limit::Deadline(15.0)),
                ..strict.clone()
            }
        ),
        None
    );
    assert_eq!(offer(&two_processors(), standby(strict)), None);
    assert_eq!(
        offer(
            &examples::drone(),
            options("auto", Target::Reliability(0.9))
        ),
        None
    );
}
