//! Frontier against its bound and the other algorithms, on seeds that it was not tuned on. Prints the
//! table of `docs/frontier.md`.

use dagwatt::{Limit, Options, Project, Report, Target};
use std::time::Instant;

const SEEDS: std::ops::RangeInclusive<u64> = 1001..=1005;

fn timed(project: &Project, algorithm: &str, eta: f64, limit: Option<Limit>) -> (Report, f64) {
    let mut options = Options::default();
    (options.algorithm, options.target, options.limit) =
        (Some(algorithm.into()), Some(Target::Eta(eta)), limit);
    let start = Instant::now();
    let report = dagwatt::schedule(project, &options).unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert!(dagwatt::validate(project, &report).is_empty());
    (report, seconds)
}

/// In percent: above the bound, energy saved, makespan saved at the same energy, energy saved at the same
/// makespan. Then in seconds: least energy, and the slower of budget and deadline.
fn figures(project: &Project, eta: f64) -> [f64; 6] {
    let (paper, (least, least_seconds)) = (
        timed(project, "auto", eta, None).0,
        timed(project, "frontier", eta, None),
    );
    for algorithm in dagwatt::algorithms() {
        let other = timed(project, algorithm, eta, None).0;
        assert!(
            !other.meets_target || least.energy <= other.energy * (1.0 + 1e-9),
            "{algorithm} beats frontier"
        );
    }
    let (budget, budget_seconds) = timed(
        project,
        "frontier",
        eta,
        Some(Limit::EnergyBudget(paper.energy)),
    );
    let (deadline, deadline_seconds) = timed(
        project,
        "frontier",
        eta,
        Some(Limit::Deadline(paper.makespan)),
    );
    assert!(
        budget.shortfall.is_none()
            && deadline.shortfall.is_none()
            && budget.makespan <= paper.makespan
    );
    [
        100.0 * (least.energy / least.energy_lower_bound.unwrap() - 1.0),
        100.0 * (1.0 - least.energy / paper.energy),
        100.0 * (1.0 - budget.makespan / paper.makespan),
        100.0 * (1.0 - deadline.energy / paper.energy),
        least_seconds,
        budget_seconds.max(deadline_seconds),
    ]
}

fn print_row(label: &str, rows: &[[f64; 6]]) {
    let mean = |column: usize| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64;
    let worst = |column: usize| rows.iter().map(|row| row[column]).fold(0.0, f64::max);
    println!(
        "| {label} | {:.4}% | {:.4}% | {:.1}% | {:.1}% | {:.1}% | {:.3} s | {:.2} s |",
        mean(0),
        worst(0),
        mean(1),
        mean(2),
        mean(3),
        worst(4),
        worst(5)
    );
}

fn main() {
    let graphs = SEEDS.flat_map(|seed| {
        [("fft", 5), ("gauss", 20)].map(|(shape, size)| Project::generate(shape, size, 32, seed))
    });
    let projects: Vec<Project> = graphs.map(Result::unwrap).collect();
    println!(
        "| η | Above the bound, mean | worst | Energy saved | Makespan saved at equal energy | Energy saved at equal makespan | Slowest run | with a limit |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (regime, etas) in [
        ("below 1", &[0.9, 0.99, 0.995, 0.999][..]),
        ("above 1", &[1.001, 1.004]),
    ] {
        let mut all = Vec::new();
        for &eta in etas {
            let rows: Vec<[f64; 6]> = projects
                .iter()
                .map(|project| figures(project, eta))
                .collect();
            print_row(&eta.to_string(), &rows);
            all.extend(rows);
        }
        print_row(&format!("**all {regime}**"), &all);
    }
}
