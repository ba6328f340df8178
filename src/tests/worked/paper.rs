//! The equations, and MERT, EAFTS, FA and SOEA.

use super::{allowing, assert_near, chain, cubic, fixed, hosts};
use crate::tests::instances::{checked, options};
use crate::{FrequencyStep, Project, Target};

#[test]
fn one_copy_costs_what_equations_6_to_8_say() {
    // f_ee = (0.25 / (1·2))^(1/3) = 0.5, so 10 takes 20 at a power of 0.25 + 0.125. Faults grow
    // by 10^(3·0.5/0.75) = 100.
    let processor = cubic("P").static_power(0.25).min_frequency(0.25);
    let processor = processor.fault_rate(1e-6).fault_sensitivity(3.0);
    let project = Project::builder("").processor(processor).task("A", 10.0);
    let report = checked(&project.build().unwrap(), &allowing("mert", 0.5));
    assert_near(report.makespan, 20.0);
    assert_near(report.energy, 0.375 * 20.0);
    assert_near(-report.reliability.ln(), 1e-6 * 100.0 * 20.0);
}

#[test]
fn mert_carries_over_what_a_task_leaves_of_its_share() {
    // Eq. 16 shares H as 1 to 3. On cheap, A has a hazard of 0.02 and B of 0.06.
    let placed = |hazard| {
        let mut options = allowing("mert", hazard);
        options.ell = Some(0);
        checked(&chain(), &options)
    };
    // A gets 0.017 and uses 0.01, which leaves B 0.058.
    assert_eq!(hosts(&placed(0.068)), "A@safe B@safe");
    // A gets 0.018 and uses 0.01. B's own 0.054 would not do, but Eq. 19 gives it 0.062.
    let carried = placed(0.072);
    assert_eq!(hosts(&carried), "A@safe B@cheap");
    assert_eq!((carried.makespan, carried.energy), (44.0, 50.0));
    assert_eq!(hosts(&placed(0.081)), "A@cheap B@cheap");
}

#[test]
fn mert_weighs_finish_against_time_for_the_longest_waits() {
    // Eq. 21 gives A a wait of 20 and B one of 15, so with ℓ = 1, B goes for energy, to P. With
    // ℓ = 2, B ends at 30 on P and 20 on Q, and takes 10 and 20: it scores α on P and 1 − α on Q.
    let project = Project::builder("")
        .processor(fixed("P", 1.0, 0.0))
        .processor(fixed("Q", 1.0, 0.0))
        .task_on("A", [("P", 20.0)])
        .task_on("B", [("P", 10.0), ("Q", 20.0)])
        .build()
        .unwrap();
    let cases = [(1, 1.0, "P"), (2, 0.4, "P"), (2, 0.5, "Q"), (2, 0.6, "Q")];
    for (ell, alpha, host) in cases {
        let mut options = allowing("mert", 0.1);
        (options.ell, options.alpha) = (Some(ell), Some(alpha));
        assert_eq!(hosts(&checked(&project, &options)), format!("A@P B@{host}"));
    }
}

#[test]
fn eafts_adds_copies_cheapest_first_and_waits_for_them_all() {
    // Each task gets 0.025. A fits on cheap with 0.02. That leaves B 0.03, and it needs both.
    let report = checked(&chain(), &allowing("eafts", 0.05));
    assert_eq!(hosts(&report), "A@cheap B@cheap B@safe");
    assert_eq!((report.makespan, report.energy), (44.0, 100.0));
    let fails = |hazard: f64| 1.0 - (-hazard).exp();
    let survives = (1.0 - fails(0.02)) * (1.0 - fails(0.06) * fails(0.03));
    assert_near(report.reliability, survives);

    // With 0.005 each, A needs both too, and then even B's copy on cheap waits for a transfer.
    let report = checked(&chain(), &allowing("eafts", 0.01));
    assert_eq!(hosts(&report), "A@cheap A@safe B@cheap B@safe");
    assert!(
        report
            .slots
            .iter()
            .all(|slot| slot.task == "A" || slot.start == 14.0)
    );
}

#[test]
fn fa_moves_halfway_until_the_spare_hazard_is_under_zeta() {
    // H = 0.02 gives f' = 0.5, and k moves give f = 0.5 + 0.5^(k+1). The spare hazard is then
    // 0.02 − 0.01/f: 1.95e-5 after ten moves, and 9.8e-6, which is under ζ, after eleven.
    let project = Project::builder("").processor(cubic("P")).task("A", 10.0);
    let report = checked(&project.build().unwrap(), &allowing("eafts", 0.02));
    assert_near(report.slots[0].frequency, 0.5 + 0.5f64.powi(12));
}

#[test]
fn soea_equalises_the_price_of_hazard_between_processors() {
    // c·f² + μ·0.001/f is least at f³ = μ / (2000·c), so Q, with 8 times the c, runs half as fast.
    // Then 0.01/f + 0.01/(f/2) = 0.0375 gives f = 0.8.
    let project = Project::builder("")
        .processor(cubic("P"))
        .processor(cubic("Q").capacitance(8.0))
        .task_on("A", [("P", 10.0)])
        .task_on("B", [("Q", 10.0)])
        .build()
        .unwrap();
    let mut options = allowing("heft", 0.0375);
    options.frequency = Some(FrequencyStep::Soea);
    let report = checked(&project, &options);
    assert_near(report.energy, 10.0 * 0.64 + 8.0 * 10.0 * 0.16);
    assert_near(report.makespan, 10.0 / 0.4);
}

#[test]
fn soea_slows_down_for_certainty_where_there_are_no_faults() {
    let project = Project::builder("").processor(cubic("P").fault_rate(0.0));
    let project = project.task("A", 10.0).build().unwrap();
    let report = checked(&project, &options("mert", Target::Eta(1.0)));
    assert_eq!((report.reliability, report.slots[0].frequency), (1.0, 0.1));
}

#[test]
fn a_task_that_nearly_always_fails_is_still_judged_by_its_digits() {
    // The copies survive with e^−27 and e^−90, and together with e^−27 to the last digit.
    let project = Project::builder("")
        .processor(fixed("P", 1.0, 1.0))
        .processor(fixed("Q", 0.1, 1.0))
        .task_on("A", [("P", 27.0), ("Q", 90.0)])
        .build()
        .unwrap();
    let mut report = checked(&project, &allowing("eafts", 27.5));
    assert_eq!(hosts(&report), "A@P A@Q");
    report.reliability = (-27f64).exp();
    assert_eq!(crate::validate(&project, &report), [""; 0]);
    report.reliability *= 1.01;
    assert_eq!(crate::validate(&project, &report).len(), 1);
}
