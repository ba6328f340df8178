use super::problem_of;
use crate::algorithm::run::{energy_lower_bound, run};
use crate::model::options::{FrequencyStep, Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use crate::model::text::{figure, reliability};
use crate::study::gap::{above, optimality};
use crate::study::{examples, lessons};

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
            format!(
                "from {} mJ to {} mJ",
                figure(fast.energy),
                figure(slow.energy)
            ),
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
            .map(|(target, schedule)| format!("{} mJ at {target}", figure(schedule.energy)))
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
                "makespan is {} ms for an energy of {} mJ",
                figure(all.makespan),
                figure(all.energy)
            ),
            format!(
                "{} ms for {} mJ",
                figure(none.makespan),
                figure(none.energy)
            ),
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
            format!("MERT takes {} mJ", figure(run(options.clone()).energy)),
            format!(
                "under {} mJ, which Frontier reaches with {} copies",
                figure(frontier.energy),
                frontier.runs.len()
            ),
            optimality(gap(&options)),
        ]
    });
}
