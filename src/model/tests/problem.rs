//! A problem's figures, on a workflow small enough to work out.

use crate::model::options::Target;
use crate::model::physics::multiplier::BestRates;
use crate::model::problem::Problem;
use crate::{Processor, Project};

/// A ──9──▶ B beside C. Q is twice as fast as P, and has three times its faults.
fn problem(time_of_c: f64) -> Problem {
    let processor = |id| {
        Processor::new(id)
            .static_power(0.0)
            .exponent(3.0)
            .min_frequency(0.5)
    };
    let project = Project::builder("")
        .processor(processor("P").fault_rate(0.001).fault_sensitivity(1.0))
        .processor(processor("Q").fault_rate(0.003).capacitance(3.0).speed(2.0))
        .task("A", 10.0)
        .task("B", 20.0)
        .task_on("C", [("P", time_of_c)])
        .edge("A", "B", 9.0);
    Problem::new(&project.build().unwrap().workflow).unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!(
        (actual / expected - 1.0).abs() < 1e-12,
        "{actual} is not {expected}"
    );
}

#[test]
fn the_regimes_are_those_of_the_cheapest_the_safest_and_all_processors() {
    let regimes = problem(4.0).regimes();
    // P is both cheaper and safer. At f = 0.5 it takes twice as long, at ten times the faults.
    assert_near(regimes.single, 0.034);
    assert_near(regimes.loosest, 0.034 * 20.0);
    let fails = |hazard: f64| 1.0 - (-hazard).exp();
    let survives = (1.0 - fails(0.01) * fails(0.015)) * (1.0 - fails(0.02) * fails(0.03));
    assert_near(regimes.least(), 0.004 - survives.ln());
    assert_near(regimes.allowed(Target::Eta(0.5)), 0.034 + 2f64.ln());
    assert_near(regimes.eta(0.034 + 2f64.ln()), 0.5);
}

#[test]
fn only_the_processors_that_can_run_a_task_count() {
    let problem = problem(4.0);
    assert_eq!((problem.mean_time(1), problem.mean_time(2)), (15.0, 4.0));
    assert_eq!(problem.sequential_time(), Some(34.0));
    assert_near(problem.least_energy(1, 1), 3.0 * 0.25 * 10.0);
}

#[test]
fn a_weighted_copy_costs_its_energy_and_its_hazard() {
    // At this multiplier P runs at full speed, where B takes 20 of energy and has a hazard of 0.02.
    let problem = problem(4.0);
    assert_near(
        BestRates::new(&problem, 1e4).cost(&problem, 1, 0),
        20.0 + 1e4 * 0.02,
    );
}

#[test]
fn processors_serve_alike_where_both_their_physics_and_the_time_agree() {
    let project = Project::builder("")
        .processor(Processor::new("P"))
        .processor(Processor::new("Q"))
        .processor(Processor::new("R").capacitance(7.0))
        .task("A", 4.0)
        .task_on("B", [("P", 4.0), ("Q", 5.0)]);
    let problem = Problem::new(&project.build().unwrap().workflow).unwrap();
    assert!(problem.serve_alike(0, 0, 1));
    assert!(!problem.serve_alike(0, 0, 2));
    assert!(!problem.serve_alike(1, 0, 1));
}
