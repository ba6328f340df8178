//! Frontier against its bounds and the other algorithms, on seeds that it was not tuned on. Prints
//! tables of `docs/performance.md`.

use dagwatt::{Limit, Options, Project, Report, Target};
use std::time::Instant;

const SEEDS: std::ops::RangeInclusive<u64> = 1001..=1005;
/// A gap under this, in percent, is called optimal.
const CLOSED: f64 = 1e-5;

struct Run {
    report: Report,
    seconds: f64,
}

impl Run {
    fn of(project: &Project, algorithm: &str, eta: f64, limit: Option<Limit>) -> Self {
        Self::at(project, algorithm, Target::Eta(eta), limit)
    }

    fn at(project: &Project, algorithm: &str, target: Target, limit: Option<Limit>) -> Self {
        let mut options = Options::default();
        (options.algorithm, options.target, options.limit) =
            (Some(algorithm.into()), Some(target), limit);
        let start = Instant::now();
        let report = dagwatt::schedule(project, &options).unwrap();
        let seconds = start.elapsed().as_secs_f64();
        assert!(dagwatt::validate(project, &report).is_empty());
        Self { report, seconds }
    }

    fn within(project: &Project, eta: f64, limit: Limit) -> Self {
        let run = Self::of(project, "frontier", eta, Some(limit));
        assert_eq!(run.report.shortfall, None);
        run
    }

    fn energy_gap(&self) -> f64 {
        100.0 * (self.report.energy / self.report.energy_lower_bound.unwrap() - 1.0)
    }

    fn makespan_gap(&self) -> f64 {
        100.0 * (self.report.makespan / self.report.makespan_lower_bound.unwrap() - 1.0)
    }
}

/// The paper's schedule, and Frontier's with no limit, on its energy, and by its makespan.
struct Contest {
    paper: Report,
    least: Run,
    on_budget: Run,
    by_deadline: Run,
}

impl Contest {
    fn on(project: &Project, eta: f64) -> Self {
        let paper = Run::of(project, "auto", eta, None).report;
        let least = Run::of(project, "frontier", eta, None);
        for algorithm in dagwatt::algorithms() {
            let other = Run::of(project, algorithm, eta, None).report;
            assert!(
                !other.meets_target || least.report.energy <= other.energy * (1.0 + 1e-9),
                "{algorithm} beats frontier"
            );
        }
        let on_budget = Run::within(project, eta, Limit::EnergyBudget(paper.energy));
        assert!(on_budget.report.makespan <= paper.makespan);
        let by_deadline = Run::within(project, eta, Limit::Deadline(paper.makespan));
        Self {
            paper,
            least,
            on_budget,
            by_deadline,
        }
    }
}

fn mean<T>(items: &[T], figure: impl Fn(&T) -> f64) -> f64 {
    items.iter().map(figure).sum::<f64>() / items.len() as f64
}

fn worst<T>(items: &[T], figure: impl Fn(&T) -> f64) -> f64 {
    items.iter().map(figure).fold(0.0, f64::max)
}

fn saved(ours: f64, theirs: f64) -> f64 {
    100.0 * (1.0 - ours / theirs)
}

fn print_contests(label: &str, all: &[Contest]) {
    println!(
        "| {label} | {:.1}% | {:.4}% | {:.3} s | {:.1}% | {:.1}% | {:.1}% | {:.2}% | {:.2} s |",
        mean(all, |c| saved(c.least.report.energy, c.paper.energy)),
        worst(all, |c| c.least.energy_gap()),
        worst(all, |c| c.least.seconds),
        mean(all, |c| saved(
            c.on_budget.report.makespan,
            c.paper.makespan
        )),
        mean(all, |c| c.on_budget.makespan_gap()),
        mean(all, |c| saved(c.by_deadline.report.energy, c.paper.energy)),
        mean(all, |c| c.by_deadline.energy_gap()),
        worst(all, |c| c.on_budget.seconds.max(c.by_deadline.seconds)),
    );
}

fn generated(shapes: &[(&str, usize, usize)]) -> Vec<Project> {
    let of_seed = |seed| {
        let generate =
            move |&(shape, size, processors)| Project::generate(shape, size, processors, seed);
        shapes.iter().map(generate)
    };
    SEEDS.flat_map(of_seed).map(Result::unwrap).collect()
}

fn the_papers_graphs() {
    let projects = generated(&[("fft", 5, 32), ("gauss", 20, 32)]);
    println!(
        "| η | Energy saved with no limit | Its worst gap | Its slowest run | Makespan saved at equal energy | Its mean gap | Energy saved at equal makespan | Its mean gap | Slowest run with a limit |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    for (regime, etas) in [
        ("below 1", &[0.9, 0.99, 0.995, 0.999][..]),
        ("above 1", &[1.001, 1.004]),
    ] {
        let mut all = Vec::new();
        for &eta in etas {
            let contests: Vec<_> = projects
                .iter()
                .map(|project| Contest::on(project, eta))
                .collect();
            print_contests(&eta.to_string(), &contests);
            all.extend(contests);
        }
        print_contests(&format!("**all {regime}**"), &all);
    }
}

fn print_runs(label: &str, runs: &[Run], gap: fn(&Run) -> f64) {
    println!(
        "| {label} | {} of {} | {:.1}% | {:.1}% | {:.2} s | {:.2} s |",
        runs.iter().filter(|run| gap(run) <= CLOSED).count(),
        runs.len(),
        mean(runs, gap),
        worst(runs, gap),
        mean(runs, |run| run.seconds),
        worst(runs, |run| run.seconds),
    );
}

fn small_graphs() {
    let projects = generated(&[
        ("layered", 10, 2),
        ("fft", 2, 4),
        ("gauss", 6, 3),
        ("fork-join", 24, 8),
        ("layered", 30, 4),
    ]);
    println!("| Request | Proved optimal | Mean gap | Worst gap | Mean time | Slowest |");
    println!("|---|---|---|---|---|---|");
    for eta in [0.99, 1.0001] {
        let unlimited = |project| Run::within(project, eta, Limit::EnergyBudget(f64::MAX));
        let fastest: Vec<Run> = projects.iter().map(unlimited).collect();
        print_runs(
            &format!("η = {eta}, the fastest"),
            &fastest,
            Run::makespan_gap,
        );
        for slack in [1.1, 1.5] {
            let by_deadline = |(project, fastest): (&Project, &Run)| {
                Run::within(
                    project,
                    eta,
                    Limit::Deadline(slack * fastest.report.makespan),
                )
            };
            let runs: Vec<Run> = projects.iter().zip(&fastest).map(by_deadline).collect();
            print_runs(
                &format!("a deadline of {slack} times that"),
                &runs,
                Run::energy_gap,
            );
        }
    }
}

/// A target that takes replicas of most tasks, with no limit and then on a twentieth more energy.
fn largest_graphs() {
    println!("| Tasks | Copies | Least energy | On a budget | Makespan saved |");
    println!("|---|---|---|---|---|");
    for tasks in [2_000, 20_000] {
        let project = Project::generate("layered", tasks, 256, *SEEDS.start()).unwrap();
        let run = |limit| {
            Run::at(
                &project,
                "frontier",
                Target::FailureProbability(1e-3),
                limit,
            )
        };
        let least = run(None);
        let faster = run(Some(Limit::EnergyBudget(1.05 * least.report.energy)));
        println!(
            "| {tasks} | {} | {:.2} s | {:.1} s | {:.0}% |",
            least.report.slots.len(),
            least.seconds,
            faster.seconds,
            saved(faster.report.makespan, least.report.makespan)
        );
    }
}

/// An argument chooses one table by its name.
fn main() {
    let tables: [(&str, fn()); 3] = [
        ("paper", the_papers_graphs),
        ("small", small_graphs),
        ("largest", largest_graphs),
    ];
    let chosen = std::env::args()
        .skip(1)
        .find(|argument| argument != "--bench");
    for (name, print_table) in tables {
        if chosen.as_ref().is_none_or(|chosen| chosen == name) {
            print_table();
            println!();
        }
    }
}
