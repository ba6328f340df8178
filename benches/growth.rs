//! How time and memory grow from 1,034 tasks to 11,475. Prints rows of a Markdown table.

use dagwatt::{Options, Project, Target};
use peak_alloc::PeakAlloc;
use std::time::Instant;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The least seconds of five runs, and the peak of the heap in MB, the project included.
fn measure(size: usize, options: &Options) -> (f64, f64) {
    let project = Project::generate("gauss", size, 32, 1).unwrap();
    HEAP.reset_peak_usage();
    let time = |_| {
        let start = Instant::now();
        assert!(dagwatt::schedule(&project, options).unwrap().meets_target);
        start.elapsed().as_secs_f64()
    };
    (
        (0..5).map(time).fold(f64::INFINITY, f64::min),
        HEAP.peak_usage() as f64 / 1e6,
    )
}

fn main() {
    for algorithm in ["mert", "eafts", "frontier"] {
        let mut options = Options::default();
        (options.algorithm, options.target) = (Some(algorithm.into()), Some(Target::Eta(0.99)));
        let (small, large) = (measure(45, &options), measure(151, &options));
        println!(
            "| 11× the tasks, `{algorithm}` | {:.1}× the time ({:.3} to {:.2} s), {:.1}× the memory ({:.1} to {:.0} MB) |",
            large.0 / small.0,
            small.0,
            large.0,
            large.1 / small.1,
            small.1,
            large.1
        );
    }
}
