//! The methods that the paper compares with, and HEFT.

use super::{allowing, assert_near, chain, cubic, fixed, hosts};
use crate::tests::instances::checked;
use crate::{Project, Report};

fn on_the_chain(algorithm: &str, hazard: f64) -> Report {
    checked(&chain(), &allowing(algorithm, hazard))
}

#[test]
fn mr_and_lec_take_no_account_of_the_target() {
    assert_eq!(hosts(&on_the_chain("mr", 0.5)), "A@safe B@safe");
    let cheapest = on_the_chain("lec", 0.05);
    assert_eq!(hosts(&cheapest), "A@cheap B@cheap");
    assert!(!cheapest.meets_target);
}

#[test]
fn mecrg_lets_a_task_spend_all_but_the_least_of_those_to_come() {
    // B needs at least 0.03, so A may have H − 0.03, and B what A leaves.
    assert_eq!(hosts(&on_the_chain("mecrg", 0.049)), "A@safe B@safe");
    assert_eq!(hosts(&on_the_chain("mecrg", 0.051)), "A@cheap B@safe");
    assert_eq!(hosts(&on_the_chain("mecrg", 0.079)), "A@cheap B@safe");
    assert_eq!(hosts(&on_the_chain("mecrg", 0.081)), "A@cheap B@cheap");
}

#[test]
fn esrg_slows_each_task_to_an_equal_share() {
    // Each gets 0.04, which is f = 0.25 for A and 0.75 for B. Q costs twice as much.
    let project = Project::builder("")
        .processor(cubic("Q").capacitance(2.0))
        .processor(cubic("P"))
        .task("A", 10.0)
        .task("B", 30.0);
    let report = checked(&project.build().unwrap(), &allowing("esrg", 0.08));
    assert_eq!(hosts(&report), "A@P B@P");
    assert_near(report.energy, 10.0 * 0.25 * 0.25 + 30.0 * 0.75 * 0.75);
}

#[test]
fn esrg_can_miss_a_target_that_single_copies_reach() {
    // A's share of 0.0225 lets it have cheap. That leaves B 0.025, and it needs 0.03.
    let report = on_the_chain("esrg", 0.045);
    assert_eq!(hosts(&report), "A@cheap B@safe");
    assert!(!report.meets_target);
}

#[test]
fn rr_passes_on_what_maxre_loses() {
    // Each gets 0.025, and A uses 0.01. B's 0.03 on safe fits only with what A left.
    assert_eq!(hosts(&on_the_chain("rr", 0.05)), "A@safe B@safe");
    assert_eq!(hosts(&on_the_chain("maxre", 0.05)), "A@safe B@cheap B@safe");
}

#[test]
fn efsrg_runs_every_copy_at_one_level_of_energy() {
    // At a level L, P runs at f = √(L/10). Q joins from L = 0.4, at half that.
    let project = Project::builder("")
        .processor(cubic("P"))
        .processor(cubic("Q").capacitance(4.0))
        .task("A", 10.0)
        .build()
        .unwrap();
    let energy_within = |hazard| checked(&project, &allowing("efsrg", hazard)).energy;
    // P alone: at its slowest, and then at f = 0.125.
    assert_near(energy_within(0.2), 10.0 * 0.1 * 0.1);
    assert_near(energy_within(0.08), 10.0 * 0.125 * 0.125);
    // L = 3.6 gives f = 0.6 and 0.3.
    let fails = |frequency: f64| 1.0 - (-0.01 / frequency).exp();
    let together = -(1.0 - fails(0.6) * fails(0.3)).ln();
    assert_near(energy_within(together), 2.0 * 3.6);
}

#[test]
fn ods_weighs_finish_against_risk_for_the_tasks_of_most_successors() {
    // Only A has a successor. It scores 10 + θ·10·(1 − e^−0.1) on P, which passes Q's 20 at
    // θ = 10.51. For energy, Q is better. C has the highest rank, which must not count.
    let project = Project::builder("")
        .processor(fixed("P", 1.0, 0.01))
        .processor(fixed("Q", 0.1, 0.0))
        .processor(fixed("R", 1.0, 0.0))
        .task_on("C", [("R", 100.0)])
        .task_on("A", [("P", 10.0), ("Q", 20.0)])
        .task_on("B", [("P", 1.0), ("Q", 5.0)])
        .edge("A", "B", 0.0)
        .build()
        .unwrap();
    for (ell, theta, host) in [(0, 10.4, "Q"), (1, 10.4, "P"), (1, 10.6, "Q")] {
        let mut options = allowing("ods", 0.5);
        (options.ell, options.theta) = (Some(ell), Some(theta));
        let report = checked(&project, &options);
        assert_eq!(hosts(&report), format!("A@{host} B@Q C@R"));
        assert_eq!((report.ell, report.theta), (Some(ell), Some(theta)));
    }
}

#[test]
fn heft_fills_a_gap() {
    // B waits on P until 10. C is placed last, and fits before it.
    let project = Project::builder("")
        .processor(fixed("P", 1.0, 0.0))
        .processor(fixed("Q", 1.0, 0.0))
        .task_on("A", [("Q", 10.0)])
        .task_on("B", [("P", 10.0)])
        .task_on("C", [("P", 5.0)])
        .edge("A", "B", 0.0);
    let report = checked(&project.build().unwrap(), &allowing("heft", 0.5));
    assert_eq!(report.makespan, 20.0);
}
