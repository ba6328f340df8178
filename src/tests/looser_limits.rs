//! A looser deadline, or a larger budget, never gives a schedule that is more than 3% worse.

use crate::tests::instances::{checked, instance, options, seed, seeded, strictness};
use crate::{Limit, Options, Project, Report, Target};
use proptest::prelude::*;

const MOST_WORSE: f64 = 1.03;

/// `shares` of the way from the fastest schedule to that of least energy, or back, in rising order.
fn check_ladders(project: &Project, request: &Options, shares: &[f64]) {
    let ask = |change: &dyn Fn(&mut Options)| {
        let mut options = request.clone();
        change(&mut options);
        checked(project, &options)
    };
    let within = |limit: Limit| ask(&|options| options.limit = Some(limit));
    let (cheapest, fastest) = (ask(&|_| {}), ask(&|options| options.fastest = true));
    let between = |from: f64, to: f64, share: f64| from + share * (to - from).max(0.0);

    let deadline =
        |&share: &f64| Limit::Deadline(between(fastest.makespan, cheapest.makespan, share));
    let by_deadline: Vec<Report> = shares.iter().map(deadline).map(within).collect();
    let ladder = [&fastest]
        .into_iter()
        .chain(&by_deadline)
        .chain([&cheapest]);
    assert_never_worse(ladder, |report| report.energy);

    let budget =
        |&share: &f64| Limit::EnergyBudget(between(cheapest.energy, fastest.energy, share));
    let on_budget: Vec<Report> = shares.iter().map(budget).map(within).collect();
    let ladder = [&cheapest].into_iter().chain(&on_budget).chain([&fastest]);
    assert_never_worse(ladder, |report| report.makespan);
}

#[track_caller]
fn assert_never_worse<'a>(ladder: impl Iterator<Item = &'a Report>, figure: fn(&Report) -> f64) {
    let mut best = f64::INFINITY;
    for (rung, report) in ladder.enumerate() {
        assert_eq!(report.shortfall, None, "at rung {rung}");
        let value = figure(report);
        assert!(
            value <= best * MOST_WORSE,
            "{value} at rung {rung}, after {best}"
        );
        best = best.min(value);
    }
}

/// Two of the limits are close, since it is between those that luck would show.
fn check_generated(shape: &str, size: usize, processors: usize, eta: f64) {
    let project = Project::generate(shape, size, processors, seed()).unwrap();
    let near = 0.05 + 0.03 * (seed() % 10) as f64;
    check_ladders(
        &project,
        &options("frontier", Target::Eta(eta)),
        &[near, 1.05 * near],
    );
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn on_small_graphs_of_any_kind(instance in instance(12, 4), strictness in strictness(), mut shares in proptest::array::uniform3(0.0..1.0f64)) {
        shares.sort_by(f64::total_cmp);
        let no_replicas = instance.has_doomed_copies();
        let mut request = options("frontier", instance.target(if no_replicas { -strictness.abs() } else { strictness }));
        request.no_replicas = no_replicas;
        check_ladders(&instance.project(), &request, &shares);
    }
}

#[test]
fn at_30_tasks() {
    check_generated("layered", 30, 4, 0.9);
}

#[test]
fn at_60_tasks_with_replicas() {
    check_generated("fork-join", 60, 8, 1.001);
}

#[test]
fn at_223_tasks() {
    check_generated("fft", 5, 32, 0.99);
}

/// Heavy transfers make the search on a chip hardest.
#[test]
fn at_24_tasks_on_a_chip() {
    let project = Project::generate("layered", 24, 1, seed()).unwrap();
    let request = options("frontier", Target::FailureProbability(1e-3));
    check_ladders(
        &project.on_platform("hikey960").unwrap(),
        &request,
        &[0.1, 0.105],
    );
}
