//! Frontier on whole systems: its time, its memory and its distance to its bound. Prints a table of `docs/performance.md`.

use dagwatt::{Cluster, Link, Options, Project, Target};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use std::time::Instant;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// Each graph's period in ms and its number of tasks. The first two are critical.
type Graphs = &'static [(f64, usize)];

const SIZES: [Graphs; 2] = [
    &[(10.0, 4), (20.0, 6), (50.0, 8), (100.0, 14)],
    &[
        (5.0, 4),
        (10.0, 6),
        (20.0, 7),
        (50.0, 8),
        (100.0, 7),
        (1000.0, 20),
    ],
];
/// The work in big cores at full speed, of which the chip has 5.8, and whether the third graph is pipelined.
const LOADS: [(f64, bool); 3] = [(1.7, false), (2.9, false), (2.6, true)];
/// The second needs replicas.
const FAILURES_PER_HOUR: [f64; 2] = [1e-3, 1e-7];
/// A longer task would hold its core for several periods of the fastest graph.
const LONGEST_TASK: f64 = 8.0;

fn cluster(id: &str, levels: [(f64, f64); 4]) -> Cluster {
    let cores = Cluster::new(id, (0..4).map(|core| format!("{id}{core}")));
    levels
        .into_iter()
        .fold(cores, |cores, (mhz, power)| cores.level(mhz, power))
}

fn system(graphs: Graphs, (load, is_pipelined): (f64, bool)) -> Project {
    let mut random = ChaCha8Rng::seed_from_u64(load.to_bits());
    let mut below = |count: usize| random.next_u32() as usize % count;
    let mut builder = Project::builder("System")
        .units("ms", "mW")
        .cluster(
            cluster(
                "little",
                [
                    (600.0, 28.0),
                    (900.0, 62.0),
                    (1200.0, 120.0),
                    (1500.0, 210.0),
                ],
            )
            .speed(0.45)
            .idle_power(3.0),
        )
        .cluster(
            cluster(
                "big",
                [
                    (800.0, 150.0),
                    (1200.0, 340.0),
                    (1600.0, 660.0),
                    (2000.0, 1150.0),
                ],
            )
            .idle_power(9.0),
        )
        .link(Link::new(8e6).energy_per_byte(2e-5));
    for (graph, &(period, size)) in graphs.iter().enumerate() {
        let (id, mean) = (
            |task: usize| format!("g{graph}t{task}"),
            load * period / (graphs.len() * size) as f64,
        );
        for task in 0..size {
            let time = mean * (50 + below(101)) as f64 / 100.0;
            builder = builder
                .task(id(task), time.min(LONGEST_TASK))
                .period(id(task), period);
            if graph >= 2 {
                builder = builder.not_critical(id(task));
            }
            if graph == 2 && is_pipelined {
                builder = builder.deadline(id(task), 2.0 * period);
            }
            for _ in 0..usize::from(task > 1) * [1, 1, 2][below(3)] {
                builder = builder.edge_with_bytes(
                    id(below(task)),
                    id(task),
                    0.0,
                    [1e4, 1e5, 1e6][below(3)],
                );
            }
        }
    }
    builder.build().unwrap()
}

fn main() {
    println!(
        "| Jobs | Failures per hour | On time | Gaps | Slowest | Memory |\n|---|---|---|---|---|---|"
    );
    for graphs in SIZES {
        let longest = graphs[graphs.len() - 1].0;
        let jobs: f64 = graphs
            .iter()
            .map(|&(period, size)| longest / period * size as f64)
            .sum();
        for rate in FAILURES_PER_HOUR {
            let (mut gaps, mut slowest, mut options) = (Vec::new(), 0.0_f64, Options::default());
            options.target = Some(Target::FailuresPerHour(rate));
            MEMORY.reset_peak_usage();
            for project in LOADS.map(|load| system(graphs, load)) {
                let start = Instant::now();
                let report = dagwatt::schedule(&project, &options).unwrap();
                slowest = slowest.max(start.elapsed().as_secs_f64());
                assert!(dagwatt::validate(&project, &report).is_empty());
                if report.shortfall.is_none() {
                    gaps.push(format!(
                        "{:.1}%",
                        100.0 * (report.energy / report.energy_lower_bound.unwrap() - 1.0)
                    ));
                }
            }
            println!(
                "| {jobs} | {rate:e} | {} of {} | {} | {slowest:.2} s | {:.1} MB |",
                gaps.len(),
                LOADS.len(),
                gaps.join(", "),
                MEMORY.peak_usage_as_mb()
            );
        }
    }
}
