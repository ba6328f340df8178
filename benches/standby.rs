//! Backups against EAFTS, against their bound and against replicas, on seeds that were not used in tuning.
//! Prints the tables of `docs/performance.md`.

use dagwatt::{Limit, Options, Project, Recovery, Report, Target};
use std::time::Instant;

const SEEDS: std::ops::RangeInclusive<u64> = 1001..=1005;
const PAPERS_GRAPHS: [(&str, usize); 2] = [("fft", 5), ("gauss", 20)];
const ETAS: [f64; 2] = [1.001, 1.005];

type Request = (Project, Options);

fn request(project: &Project, algorithm: &str, target: Target, limit: Option<Limit>) -> Request {
    let mut options = Options::default();
    (options.algorithm, options.target, options.limit) =
        (Some(algorithm.into()), Some(target), limit);
    (project.clone(), options)
}

/// With the seconds that it took. `None` if the target is out of reach.
fn timed((project, options): &Request, recovery: Recovery) -> Option<(Report, f64)> {
    let mut options = options.clone();
    options.recovery = Some(recovery);
    let start = Instant::now();
    let report = dagwatt::schedule(project, &options).ok()?;
    let seconds = start.elapsed().as_secs_f64();
    assert!(dagwatt::validate(project, &report).is_empty());
    Some((report, seconds))
}

/// EAFTS's schedule of each of the paper's graphs, with its project.
fn papers(eta: f64) -> Vec<(Project, Report)> {
    let graphs = SEEDS.flat_map(|seed| {
        PAPERS_GRAPHS.map(|(shape, size)| Project::generate(shape, size, 32, seed).unwrap())
    });
    let by_eafts = |project: Project| {
        let report = timed(
            &request(&project, "eafts", Target::Eta(eta), None),
            Recovery::Replicas,
        )?
        .0;
        Some((project, report))
    };
    graphs.filter_map(by_eafts).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn range(values: &[f64]) -> (f64, f64) {
    values
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &value| {
            (low.min(value), high.max(value))
        })
}

fn against_eafts() {
    println!(
        "| η | Deadline | Mean saving | Least and most | Worst gap | Makespan against EAFTS's |\n|---|---|---|---|---|---|"
    );
    for (eta, is_timed) in ETAS.into_iter().flat_map(|eta| [(eta, false), (eta, true)]) {
        let (mut savings, mut gaps, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for (project, eafts) in papers(eta) {
            let limit = is_timed.then_some(Limit::Deadline(eafts.makespan));
            let (report, _) = timed(
                &request(&project, "frontier", Target::Eta(eta), limit),
                Recovery::Standby,
            )
            .unwrap();
            assert_eq!(report.shortfall, None);
            savings.push(100.0 * (1.0 - report.energy / eafts.energy));
            gaps.push(100.0 * (report.energy / report.energy_lower_bound.unwrap() - 1.0));
            lengths.push(report.makespan / eafts.makespan);
        }
        let (deadline, (least, most)) = (
            if is_timed { "EAFTS's makespan" } else { "none" },
            range(&savings),
        );
        println!(
            "| {eta} | {deadline} | {:.1}% | {least:.1}% to {most:.1}% | {:.3}% | {:.2} |",
            mean(&savings),
            range(&gaps).1,
            mean(&lengths)
        );
    }
}

/// It fails if standby is ever worse.
fn against_replicas(name: &str, requests: &[Request]) {
    let (mut savings, mut ratios, mut seconds) = (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
    for request in requests {
        let Some((replicas, before)) = timed(request, Recovery::Replicas) else {
            continue;
        };
        let (standby, now) = timed(request, Recovery::Standby).unwrap();
        let aim = |report: &Report| match request.1.limit {
            Some(Limit::EnergyBudget(_)) => report.makespan,
            _ => report.energy,
        };
        if replicas.shortfall.is_none() {
            assert!(
                standby.shortfall.is_none() && aim(&standby) <= aim(&replicas) * (1.0 + 1e-9),
                "{name}"
            );
            savings.push(100.0 * (1.0 - aim(&standby) / aim(&replicas)));
        }
        ratios.push(now / before);
        seconds[0].push(before);
        seconds[1].push(now);
    }
    let [before, now] = seconds.map(|all| mean(&all));
    println!(
        "| {name} | {} | {:.1}% | {before:.3} s | {now:.3} s | {:.1} | {:.1} |",
        ratios.len(),
        mean(&savings),
        now / before,
        range(&ratios).1
    );
}

/// Periods of several times HEFT's makespan, at a loose limit and at one that takes second copies.
fn on_chips(tasks: usize, seeds: usize) -> Vec<Request> {
    let mut requests = Vec::new();
    for (seed, chip) in SEEDS.take(seeds).zip(["rk3588", "exynos5422", "hikey960"]) {
        let project = Project::generate("layered", tasks, 1, seed)
            .unwrap()
            .on_platform(chip)
            .unwrap();
        let heft = timed(
            &request(&project, "heft", Target::default(), None),
            Recovery::Replicas,
        )
        .unwrap()
        .0;
        for (slack, rate) in [(1.3, 1e-3), (2.5, 2e-6), (2.0, 1e-8), (3.0, 1e-8)] {
            requests.push(request(
                &project.with_period(slack * heft.makespan).unwrap(),
                "frontier",
                Target::FailuresPerHour(rate),
                None,
            ));
        }
    }
    requests
}

fn main() {
    against_eafts();
    println!(
        "\n| Requests | Runs | Mean gain | Mean time with replicas | With backups | Ratio | Worst ratio |\n|---|---|---|---|---|---|---|"
    );
    let papers = papers(ETAS[0]);
    let of_papers = |limit: fn(&Report) -> Option<Limit>| {
        Vec::from_iter(papers.iter().map(|(project, eafts)| {
            request(project, "frontier", Target::Eta(ETAS[0]), limit(eafts))
        }))
    };
    against_replicas("the paper's graphs, with no limit", &of_papers(|_| None));
    against_replicas(
        "within EAFTS's makespan",
        &of_papers(|eafts| Some(Limit::Deadline(eafts.makespan))),
    );
    against_replicas(
        "within 0.8 times that",
        &of_papers(|eafts| Some(Limit::Deadline(0.8 * eafts.makespan))),
    );
    against_replicas(
        "on EAFTS's energy",
        &of_papers(|eafts| Some(Limit::EnergyBudget(eafts.energy))),
    );
    let large = Project::generate("layered", 2000, 256, *SEEDS.start()).unwrap();
    against_replicas(
        "2,000 tasks on 256 processors",
        &[request(
            &large,
            "frontier",
            Target::FailureProbability(1e-3),
            None,
        )],
    );
    against_replicas("20 tasks on a chip", &on_chips(20, 3));
    against_replicas("200 tasks on a chip", &on_chips(200, 1));
    let drone = Project::read(include_bytes!("../examples/drone.json")).unwrap();
    against_replicas(
        "the drone at three rates",
        &[1e-5, 1e-6, 1e-7, 1e-8]
            .map(|rate| request(&drone, "frontier", Target::FailuresPerHour(rate), None)),
    );
}
