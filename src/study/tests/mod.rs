mod explanations;
mod sweeps;
mod teaching;

use super::compare::Summary;
use super::faults::{self, Fate};
use super::gap::{above, optimality};
use super::{examples, explain, front, lessons};
use crate::algorithm::method::Family;
use crate::algorithm::registry;
use crate::algorithm::run::{energy_lower_bound, run, run_traced, survey_mert};
use crate::model::generate::{Recipe, Shape};
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::schedule::Schedule;
use crate::model::text::{figure, reliability};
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
        let project = Project::from_recipe(Recipe {
            shape,
            size: if shape == Shape::Fft { 2 } else { 7 },
            processors: 4,
            seed,
        })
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
fn the_survey_holds_merts_choice() {
    let (problem, target) = (problem_of(&examples::drone()), Target::Reliability(0.998));
    let (survey, chosen) = (
        survey_mert(&problem, target).unwrap(),
        run(&problem, &Options::of("mert", target)).unwrap(),
    );
    let within = survey
        .candidates
        .iter()
        .filter(|candidate| candidate.energy <= survey.energy_to_beat * (1.0 + 1e-9));
    assert_eq!(survey.candidates.len(), 121);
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
        let problem = problem_of(
            &Project::from_recipe(Recipe {
                shape,
                size,
                processors,
                seed: 4,
            })
            .unwrap(),
        );
        for target in [0.95, 0.999, 0.9999].map(Target::Eta) {
            let survey = survey_mert(&problem, target).unwrap();
            let within = survey
                .candidates
                .iter()
                .filter(|c| c.energy <= survey.energy_to_beat * (1.0 + 1e-9));
            let shortest = within.min_by(|a, b| {
                a.makespan
                    .total_cmp(&b.makespan)
                    .then(a.energy.total_cmp(&b.energy))
            });
            let cheapest = survey
                .candidates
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
        let flights = (0..4000).map(|seed| {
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
        assert!((flights.filter(survives).count() as f64 / 4000.0 - expected).abs() < 0.03);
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

#[test]
fn each_lessons_figures_are_true_of_its_example() {
    type Claims<'a> = &'a dyn Fn(&Problem, &dyn Fn(Options) -> Schedule, Options) -> Vec<String>;
    let check = |id: &str, claims: Claims| {
        let lesson = lessons::find(id).unwrap();
        let project = lesson.prepare().0;
        let problem = problem_of(&project);
        for claim in claims(
            &problem,
            &|options| run(&problem, &options).unwrap().schedule,
            project.options.clone(),
        ) {
            assert!(lesson.text.contains(&claim), "{id} should say: {claim}");
        }
    };
    let at = |reliability: f64, options: &Options| Options {
        target: Some(Target::Reliability(reliability)),
        ..options.clone()
    };
    check("safety", &|_, run, options| {
        let workflow = examples::camera().workflow;
        let [loose, clocked, replicated, asil_d] = [1e-5, 3e-6, 1e-6, 1e-8].map(|rate| {
            run(Options {
                target: Some(Target::FailuresPerHour(rate)),
                ..options.clone()
            })
        });
        let energy = |schedule: &Schedule| format!("{} mJ", figure(schedule.energy / 1e3));
        let clock = |schedule: &Schedule, cluster| schedule.clock(&workflow, cluster).unwrap();
        assert_eq!([loose.runs.len(), clocked.runs.len()], [9, 9]);
        assert!(asil_d.runs_by_job(9).iter().all(|copies| copies.len() == 2));
        assert_eq!(clock(&asil_d, 0), clock(&asil_d, 1));
        vec![
            format!(
                "takes {}, with the little cores at {} MHz",
                energy(&loose),
                clock(&loose, 0)
            ),
            format!(
                "need {} MHz, where faults are rarer: {}",
                clock(&clocked, 0),
                energy(&clocked)
            ),
            format!(
                "{} replicas and {}",
                replicated.runs.len() - 9,
                energy(&replicated)
            ),
            format!(
                "for {}, and both clocks fall to {} MHz",
                energy(&asil_d),
                clock(&asil_d, 0)
            ),
        ]
    });
    check("pipelining", &|_, run, options| {
        let workflow = examples::video().workflow;
        let [one_period, two_periods, pipelined] = [20.0, 40.0, 60.0].map(|deadline| {
            run(Options {
                limit: Some(crate::Limit::Deadline(deadline)),
                ..options.clone()
            })
        });
        assert!(pipelined.energy < two_periods.energy && two_periods.energy < one_period.energy);
        let mut lanes = Vec::from_iter(pipelined.runs.iter().map(|run| run.processor));
        lanes.sort_unstable();
        assert_eq!(lanes, [0, 1, 2, 3]);
        vec![
            format!(
                "big core at {} MHz, for {} mJ",
                one_period.clock(&workflow, 1).unwrap(),
                figure(one_period.energy / 1e3)
            ),
            format!(
                "little core at {} MHz",
                pipelined.clock(&workflow, 0).unwrap()
            ),
            format!("take {} mJ each", figure(pipelined.energy / 1e3)),
        ]
    });
    check("slower", &|problem, run, options| {
        let (slow, fast) = (
            run(options.clone()),
            run(Options {
                frequency: Some(FrequencyStep::Max),
                ..options
            }),
        );
        vec![
            format!("from {} to {}", figure(fast.energy), figure(slow.energy)),
            format!(
                "({:.2} on the Little core)",
                problem.physics()[1].efficient_frequency()
            ),
            format!("reliability is {}", reliability(slow.hazard)),
        ]
    });
    check("backups", &|_, run, options| {
        let by = |deadline| {
            run(Options {
                limit: Limit::of(None, deadline),
                ..options.clone()
            })
        };
        let [loose, tighter, tight] = [None, Some(18.0), Some(14.0)].map(by);
        let energy = |schedule: &Schedule| format!("{} mJ", figure(schedule.energy / 1e3));
        assert!(tighter.makespan <= 18.0 && tight.makespan <= 14.0 && loose.runs.len() == 18);
        vec![
            format!(
                "as replicas they take {}",
                energy(&run(Options {
                    recovery: None,
                    ..options.clone()
                }))
            ),
            format!(
                "room for {} backups, and a frame takes {}",
                loose.backup_count(),
                energy(&loose)
            ),
            format!(
                "room for {}, at {}",
                tighter.backup_count(),
                energy(&tighter)
            ),
            format!("14 ms for {}, at {}", tight.backup_count(), energy(&tight)),
        ]
    });
    check("nine", &|_, run, options| {
        let schedules = [0.99, 0.999, 0.9999].map(|target| (target, run(at(target, &options))));
        assert!(schedules[1].1.runs.len() <= 11 && schedules[2].1.runs.len() >= 15);
        schedules
            .map(|(target, schedule)| format!("{} at {target}", figure(schedule.energy)))
            .into()
    });
    check("replicas", &|problem, run, options| {
        vec![
            format!("reliability is {}", reliability(problem.regimes().single)),
            format!("runs {} copies", run(options).runs.len()),
        ]
    });
    check("ell", &|_, run, options| {
        let (all, none) = (
            run(options.clone()),
            run(Options {
                ell: Some(0),
                ..options
            }),
        );
        vec![
            format!(
                "makespan is {} for an energy of {}",
                figure(all.makespan),
                figure(all.energy)
            ),
            format!("{} for {}", figure(none.makespan), figure(none.energy)),
        ]
    });
    check("optimum", &|problem, run, options| {
        let gap = |options: &Options| {
            above(
                run(options.clone()).energy,
                energy_lower_bound(problem, &Options::of("frontier", options.target.unwrap()))
                    .unwrap(),
            )
        };
        let frontier = run(Options::of("frontier", options.target.unwrap()));
        assert!(gap(&at(0.99, &options)) < gap(&options) / 2.0);
        vec![
            format!("MERT takes {}", figure(run(options.clone()).energy)),
            format!(
                "under {}, which Frontier reaches with {} copies",
                figure(frontier.energy),
                frontier.runs.len()
            ),
            optimality(gap(&options)),
        ]
    });
}
