//! The steps that the page shows, and the spare hazard, on cases worked out from the equations.

use super::slack::Slack;
use super::soea;
use crate::Project;
use crate::algorithm::list::trace::Retiming;
use crate::algorithm::run::run_traced;
use crate::model::options::{FrequencyStep, Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use crate::tests::worked::{assert_near, cubic};

/// Tasks on one processor, where a unit of work takes `f²` of energy and has a hazard of `0.001 / f`.
fn tasks_of(times: &[f64]) -> Problem {
    let mut builder = Project::builder("").processor(cubic("P"));
    for (number, &time) in times.iter().enumerate() {
        builder = builder.task(format!("T{number}"), time);
    }
    Problem::new(&builder.build().unwrap().workflow).unwrap()
}

/// Each step after the placing, with the first task's frequency.
fn steps(algorithm: &str, step: FrequencyStep, hazard: f64) -> Vec<(Retiming, f64)> {
    let options = Options {
        frequency: Some(step),
        ..Options::of(algorithm, Target::Reliability((-hazard).exp()))
    };
    let (_, trace) = run_traced(&tasks_of(&[10.0]), &options).unwrap();
    let retimings = trace.retimings.into_iter();
    retimings
        .map(|(how, schedule)| (how, schedule.runs[0].frequency))
        .collect()
}

#[test]
fn soea_is_shown_in_equal_parts_of_the_spare_hazard() {
    // The hazard is 0.01/f, and f² + μ·0.001/f is least at μ = 2000·f³.
    let shown = steps("heft", FrequencyStep::Soea, 0.02);
    assert_eq!(shown.len(), 4);
    for ((how, frequency), hazard) in shown.into_iter().zip([0.0125, 0.015, 0.0175, 0.02]) {
        let Retiming::Soea { multiplier } = how else {
            panic!("{how:?}")
        };
        assert_near(frequency, 0.01 / hazard);
        assert_near(multiplier, 2000.0 * (0.01 / hazard).powi(3));
    }
}

#[test]
fn soea_is_shown_in_one_step_when_there_is_nothing_to_spare() {
    let problem = tasks_of(&[10.0]);
    let (_, trace) = run_traced(&problem, &Options::of("mert", Target::Eta(1.0))).unwrap();
    assert_eq!(trace.retimings.len(), 1);
}

#[test]
fn soea_ends_on_the_safe_side_of_its_search() {
    let problem = tasks_of(&[10.0]);
    for thousandths in 11..100 {
        let allowed = f64::from(thousandths) / 1000.0;
        let hazard = soea::solve(&problem, &[10.0], allowed).hazard;
        assert!(hazard <= allowed, "{hazard} is above {allowed}");
        assert_near(hazard, allowed);
    }
}

#[test]
fn fa_is_shown_move_by_move() {
    // The goal is f = 0.5, each move halves the way there, and the eleventh leaves less than ζ.
    let shown = steps("heft", FrequencyStep::Fa, 0.02);
    assert_eq!(shown.len(), 11);
    for ((how, frequency), moves_made) in shown.into_iter().zip(1..) {
        assert_eq!(how, Retiming::Fa { moves: 1 });
        assert_near(frequency, 0.5 + 0.5f64.powi(moves_made + 1));
    }
}

#[test]
fn a_return_to_full_speed_is_shown_only_where_copies_were_slower() {
    assert_eq!(steps("heft", FrequencyStep::Max, 0.02), []);
    let shown = steps("esrg", FrequencyStep::Max, 0.02);
    assert_eq!(shown, [(Retiming::FullSpeed, 1.0)]);
}

#[test]
fn slowing_one_copy_leaves_less_for_the_others() {
    let problem = tasks_of(&[10.0, 20.0]);
    let mut plan = [0, 1].map(|task| Placement::at_full_speed(task, 0));
    // Of 0.05, the tasks take 0.01 and 0.02. The second could have 0.04, which is f = 0.5.
    let mut slack = Slack::new(&problem, 0.05, &mut plan);
    assert_near(slack.goal(1).frequency, 0.5);
    assert_near(slack.goal(1).saving, 20.0 - 20.0 * 0.25);

    // At f = 0.5 the first takes 0.02, which leaves the second 0.03.
    slack.set(0, 0.5);
    assert_near(slack.spare, 0.01);
    assert_near(slack.energy(), 10.0 * 0.25 + 20.0);
    assert_near(slack.goal(1).frequency, 2.0 / 3.0);
}

#[test]
fn a_single_copy_keeps_to_an_allowance_that_rounds_to_certain_failure() {
    // 1 − e^−50 is 1 as a float, but a hazard of 10/f still needs f = 0.2.
    let problem = tasks_of(&[10_000.0]);
    let mut plan = [Placement::at_full_speed(0, 0)];
    assert_near(Slack::new(&problem, 50.0, &mut plan).goal(0).frequency, 0.2);
}
