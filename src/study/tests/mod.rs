mod explanations;
mod lessons;
mod sweeps;
mod teaching;

use super::compare::Summary;
use super::faults::{self, Fate};
use super::{examples, explain, front};
use crate::algorithm::method::Family;
use crate::algorithm::registry;
use crate::algorithm::run::{candidates_of_mert, energy_lower_bound, run, run_traced};
use crate::model::generate::recipe::{Recipe, Shape};
use crate::model::options::{FrequencyStep, Options, Target};
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::schedule::Schedule;
use crate::study::simulation::simulate;

fn problem_of(project: &crate::Project) -> Problem {
    Problem::new(&project.workflow).unwrap()
}

#[test]
fn the_last_step_of_every_trace_is_the_ordinary_result() {
    let in_task_order = |mut schedule: Schedule| {
        schedule.runs.sort_by_key(|run| (run.task, run.processor));
        schedule.runs
    };
    for (seed, shape) in (0..12).zip(Shape::ALL.into_iter().cycle()) {
        let project = Project::from_recipe(Recipe::new(
            shape,
            if shape == Shape::Fft { 2 } else { 7 },
            4,
            seed,
        ))
        .unwrap();
        let problem = problem_of(&project);
        let eta = [0.9, 0.999, 1.0, 1.0003][seed as usize / 3];
        let frequency =
            [None, Some(FrequencyStep::Fa), Some(FrequencyStep::Max)][seed as usize % 3];
        for about in registry::choices().filter(|about| about.family != Family::Own) {
            let options = Options {
                frequency,
                ..Options::of(about.id, Target::Eta(eta))
            };
            let (outcome, trace) = run_traced(&problem, &options).unwrap();
            assert_eq!(outcome, run(&problem, &options).unwrap());
            assert_eq!(trace.choices.len(), problem.task_count());
            assert_eq!(
                in_task_order(trace.schedule_after(trace.last_step())),
                in_task_order(outcome.schedule),
                "{}",
                about.id
            );
            assert!(
                (0..=trace.last_step()).all(|step| explain::sentence(
                    &project.workflow,
                    &trace,
                    step
                )
                .ends_with('.'))
            );
        }
    }
}

#[test]
fn a_trace_has_the_numbers_of_the_heft_paper() {
    let project = examples::heft();
    let (_, trace) = run_traced(
        &problem_of(&project),
        &Options::of("heft", Target::Eta(0.5)),
    )
    .unwrap();
    assert_eq!(trace.order, [0, 2, 3, 1, 4, 5, 8, 6, 7, 9]);
    assert!((trace.ranks[0] - 108.0).abs() < 1e-9);
    assert_eq!(
        Vec::from_iter(
            trace.choices[1]
                .prospects
                .iter()
                .map(|prospect| prospect.finish)
        ),
        [32.0, 34.0, 28.0]
    );
    assert_eq!(
        explain::sentence(&project.workflow, &trace, 2),
        "T3 has the highest rank of the tasks left, and goes to P3, where it finishes earliest."
    );
}

#[test]
fn a_trace_has_merts_scores() {
    // T3 would finish at 32, 34 and 28, and take 11, 13 and 19. Each is scaled from 0 to 1.
    let options = Options {
        ell: Some(10),
        alpha: Some(0.25),
        ..Options::of("mert", Target::Eta(0.5))
    };
    let (_, trace) = run_traced(&problem_of(&examples::heft()), &options).unwrap();
    let scaled = [(4.0 / 6.0, 0.0), (1.0, 2.0 / 8.0), (0.0, 1.0)];
    for (processor, (finish, time)) in scaled.into_iter().enumerate() {
        let score = trace.choices[1].prospects[processor].score.unwrap();
        assert!((score - (0.25 * finish + 0.75 * time)).abs() < 1e-12);
    }
}

#[test]
fn a_trace_has_the_scores_of_ods() {
    // T1 starts at once, so its time is its finish.
    let options = Options {
        ell: Some(10),
        theta: Some(30.0),
        ..Options::of("ods", Target::Eta(0.5))
    };
    let project = examples::heft();
    let (_, trace) = run_traced(&problem_of(&project), &options).unwrap();
    for (processor, time) in [14.0, 16.0, 9.0].into_iter().enumerate() {
        let hazard = project.workflow.processors[processor].fault_rate * time;
        let risk = (1.0 - (-hazard).exp()) * time;
        assert!(risk > 0.0, "with no risk, θ would go unchecked");
        let score = trace.choices[0].prospects[processor].score.unwrap();
        assert!((score - (time + 30.0 * risk)).abs() < 1e-12);
    }
}

#[test]
fn the_candidates_hold_merts_choice() {
    let (problem, target) = (problem_of(&examples::drone()), Target::Reliability(0.998));
    let (candidates, chosen) = (
        candidates_of_mert(&problem, target).unwrap(),
        run(&problem, &Options::of("mert", target)).unwrap(),
    );
    let within = candidates
        .all
        .iter()
        .filter(|candidate| candidate.energy <= candidates.energy_to_beat * (1.0 + 1e-9));
    assert_eq!(candidates.all.len(), 121);
    assert_eq!(
        within
            .map(|candidate| candidate.makespan)
            .fold(f64::INFINITY, f64::min),
        chosen.schedule.makespan
    );
}

#[test]
fn pruning_and_resuming_candidates_never_change_merts_choice() {
    for (shape, size, processors) in [
        (Shape::Fft, 3, 7),
        (Shape::Gauss, 8, 12),
        (Shape::Layered, 300, 5),
    ] {
        let problem =
            problem_of(&Project::from_recipe(Recipe::new(shape, size, processors, 4)).unwrap());
        for target in [0.95, 0.999, 0.9999].map(Target::Eta) {
            let candidates = candidates_of_mert(&problem, target).unwrap();
            let within = candidates
                .all
                .iter()
                .filter(|c| c.energy <= candidates.energy_to_beat * (1.0 + 1e-9));
            let shortest = within.min_by(|a, b| {
                a.makespan
                    .total_cmp(&b.makespan)
                    .then(a.energy.total_cmp(&b.energy))
            });
            let cheapest = candidates
                .all
                .iter()
                .min_by(|a, b| a.energy.total_cmp(&b.energy));
            let best = shortest.or(cheapest).unwrap();
            let chosen = run(&problem, &Options::of("mert", target))
                .unwrap()
                .findings;
            assert_eq!(
                (chosen.ell, chosen.alpha),
                (Some(best.ell), Some(best.weight)),
                "{shape:?} {target:?}"
            );
        }
    }
}

#[test]
fn simulated_success_agrees_with_the_formula_in_both_regimes() {
    let problem = problem_of(&examples::heft());
    for (target, copies) in [(0.95, 10..11), (0.999, 11..31)] {
        let schedule = run(&problem, &Options::of("auto", Target::Reliability(target)))
            .unwrap()
            .schedule;
        assert!(copies.contains(&schedule.runs.len()));
        assert!(
            (simulate(&schedule, 1.0, 10, 0).predicted_hazard / schedule.hazard - 1.0).abs()
                < 1e-12
        );
        for exaggeration in [1.0, 20.0] {
            // A 95% interval misses one time in twenty, so the test is on how often it holds.
            let agreeing = (0..100)
                .filter(|&seed| simulate(&schedule, exaggeration, 100_000, seed).agrees())
                .count();
            assert!(
                (88..100).contains(&agreeing),
                "{agreeing} at {target} times {exaggeration}"
            );
        }
        let trials = (0..4000).map(|seed| {
            faults::fates(
                problem.graph(),
                &schedule,
                &faults::draw(&schedule, 20.0, seed),
            )
        });
        let survives = |fates: &Vec<Fate>| {
            schedule.runs_by_job(10).iter().all(|runs| {
                runs.iter()
                    .any(|&run| matches!(fates[run], Fate::Succeeds | Fate::Saves))
            })
        };
        let expected = (-simulate(&schedule, 20.0, 1, 0).predicted_hazard).exp();
        assert!((trials.filter(survives).count() as f64 / 4000.0 - expected).abs() < 0.03);
    }
}

#[test]
fn the_front_trades_energy_for_time() {
    let (problem, target) = (problem_of(&examples::drone()), Target::Reliability(0.99));
    let requests = front::requests(
        &Options::of("frontier", target),
        energy_lower_bound(&problem, &Options::of("frontier", target)).unwrap(),
    );
    let points = front::undominated(&Vec::from_iter(
        requests
            .iter()
            .map(|options| Summary::of(&problem, options).unwrap()),
    ));
    assert!(points.len() >= 5 && points[points.len() - 1].makespan < 0.5 * points[0].makespan);
    assert!(
        points
            .windows(2)
            .all(|pair| pair[0].energy < pair[1].energy && pair[0].makespan > pair[1].makespan)
    );
}
