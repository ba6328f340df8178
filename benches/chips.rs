//! Frontier on real chips: its time, and its distance to its bound. Prints the table of `docs/performance.md`.

use dagwatt::{Options, Project, Report, Target};
use serde_json::{Value, json};
use std::time::Instant;

/// Those with eight cores.
const CHIPS: [&str; 3] = ["rk3588", "exynos5422", "hikey960"];
/// The number of tasks, and the seeds.
const SIZES: [(usize, std::ops::Range<u64>); 2] = [(20, 1001..1004), (200, 1001..1002)];
/// The period as a multiple of HEFT's makespan, and the limit on failures per hour.
const REQUESTS: [(f64, f64); 3] = [(1.3, 1e-3), (2.5, 2e-6), (3.0, 1e-8)];
/// Transfers between a chip's cores are short beside its tasks.
const TRANSFER_SHARE: f64 = 0.05;

fn on_chip(tasks: usize, seed: u64, chip: &str, shared_clock: bool) -> Project {
    let generated = Project::generate("layered", tasks, 1, seed).unwrap();
    let mut file: Value =
        serde_json::from_str(&generated.on_platform(chip).unwrap().to_json()).unwrap();
    for edge in file["edges"].as_array_mut().unwrap() {
        edge["time"] = json!(TRANSFER_SHARE * edge["time"].as_f64().unwrap());
    }
    for cluster in file["clusters"].as_array_mut().unwrap() {
        cluster["shared_clock"] = json!(shared_clock);
    }
    Project::read(file.to_string().as_bytes()).unwrap()
}

/// With the seconds that it took.
fn timed(project: &Project, algorithm: &str, target: Option<Target>) -> (Report, f64) {
    let mut options = Options::default();
    (options.algorithm, options.target) = (Some(algorithm.into()), target);
    let start = Instant::now();
    let report = dagwatt::schedule(project, &options).unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert!(dagwatt::validate(project, &report).is_empty());
    (report, seconds)
}

/// The gap in percent and the seconds, for each request on each chip.
fn runs(tasks: usize, seed: u64, shared_clock: bool) -> Vec<(f64, f64)> {
    let of_chip = |chip| {
        let project = on_chip(tasks, seed, chip, shared_clock);
        let makespan = timed(&project, "heft", None).0.makespan;
        REQUESTS.map(|(slack, rate)| {
            let project = project.with_period(slack * makespan).unwrap();
            let (report, seconds) =
                timed(&project, "frontier", Some(Target::FailuresPerHour(rate)));
            assert_eq!(report.shortfall, None);
            (
                100.0 * (report.energy / report.energy_lower_bound.unwrap() - 1.0),
                seconds,
            )
        })
    };
    CHIPS.into_iter().flat_map(of_chip).collect()
}

fn main() {
    println!(
        "| Tasks | Clocks | Runs | Mean gap | Worst gap | Mean time | Slowest |\n|---|---|---|---|---|---|---|"
    );
    for (tasks, seeds) in SIZES {
        for (shared_clock, clocks) in [(true, "shared"), (false, "per copy")] {
            let (gaps, times): (Vec<f64>, Vec<f64>) = seeds
                .clone()
                .flat_map(|seed| runs(tasks, seed, shared_clock))
                .unzip();
            let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
            let worst = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
            println!(
                "| {tasks} | {clocks} | {} | {:.1}% | {:.1}% | {:.2} s | {:.2} s |",
                gaps.len(),
                mean(&gaps),
                worst(&gaps),
                mean(&times),
                worst(&times),
            );
        }
    }
}
