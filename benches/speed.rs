//! The times that `docs/performance.md` reports natively.

use criterion::Criterion;
use dagwatt::{Options, Project, Target};
use std::time::Duration;

fn schedule(criterion: &mut Criterion, name: &str, project: &Project, algorithm: &str, eta: f64) {
    let mut options = Options::default();
    (options.algorithm, options.target) = (Some(algorithm.into()), Some(Target::Eta(eta)));
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| dagwatt::schedule(project, &options).unwrap())
    });
}

fn main() {
    let brief = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300));
    let criterion = &mut brief
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let fft = Project::read(include_bytes!("../tests/fixtures/fft5-m32.json")).unwrap();
    for (algorithm, eta) in [
        ("mert", 0.9),
        ("mert", 0.99),
        ("mert", 0.995),
        ("mert", 0.999),
        ("eafts", 1.003),
    ] {
        schedule(
            criterion,
            &format!("{algorithm}-{eta}"),
            &fft,
            algorithm,
            eta,
        );
    }
    // Files that are not part of the project, or that `benches/table.js` writes.
    let named = |variable: &str| std::fs::read(std::env::var_os(variable)?).ok();
    if let Some(file) = named("HEFT_PROJECT") {
        schedule(
            criterion,
            "heft",
            &Project::read(&file).unwrap(),
            "heft",
            0.5,
        );
    }
    if let Some(file) = named("MONTAGE_DAX") {
        criterion.bench_function("montage", |bencher| {
            bencher.iter(|| Project::read(&file).unwrap())
        });
    }
}
