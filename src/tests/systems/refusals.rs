//! Bad systems are refused by name.

use super::worked::{two_cores, two_rates};
use crate::{Link, Project, ProjectBuilder};

fn refusal(builder: ProjectBuilder) -> String {
    builder.build().unwrap_err().to_string()
}

#[test]
fn each_fault_is_named_with_its_place() {
    let pair = || two_cores().task("a", 1.0).task("b", 1.0);
    for (builder, words) in [
        (two_rates().period("see", 40.0), ["two periods", "\"see\""]),
        (pair().period("a", 5.0), ["has no period", "\"b\""]),
        (
            two_rates().deadline("grab", 0.5),
            ["past its deadline", "\"grab\""],
        ),
        (
            two_rates().only_on("grab", ["gpu"]),
            ["\"gpu\"", "\"grab\""],
        ),
        (
            two_rates().only_on("grab", ["npu"]),
            ["no time there", "\"grab\""],
        ),
        (
            two_rates().link(Link::new(1.0).between("cpu", "gpu")),
            ["\"gpu\"", "link"],
        ),
        (two_rates().link(Link::new(0.0)), ["bandwidth", "link"]),
        (
            two_rates().chain("back", ["steer", "see"]),
            ["must follow edges", "\"back\""],
        ),
        (
            two_rates().chain("lost", ["grab", "hear"]),
            ["no task", "\"hear\""],
        ),
        (
            pair().edge_with_bytes("a", "b", 0.0, 1.0),
            ["no link", "\"a\" → \"b\""],
        ),
        (
            two_rates().period("steer", f64::NAN),
            ["period", "\"steer\""],
        ),
    ] {
        let message = refusal(builder);
        assert!(
            words.iter().all(|words| message.contains(words)),
            "{message}"
        );
    }
    let file = two_rates()
        .build()
        .unwrap()
        .to_json()
        .replace("\"sampled\": true", "\"sampled\": true, \"bytes\": 1");
    assert!(
        Project::read(file.as_bytes())
            .unwrap_err()
            .to_string()
            .contains("cannot have bytes")
    );
}

#[test]
fn periods_that_make_too_many_jobs_come_with_some_that_fit() {
    let with = |periods: &[f64]| {
        let tasks = periods
            .iter()
            .enumerate()
            .map(|(index, &period)| (format!("t{index}"), period));
        tasks.fold(two_cores(), |builder, (id, period)| {
            builder.task(&id, 0.1).period(&id, period)
        })
    };
    for periods in [
        &[7.0, 11.0, 13.0, 9973.0][..],
        &[1e-3, 1e6],
        &[1.0, 1.001, 1.0003, 3.0007],
    ] {
        let message = refusal(with(periods));
        let suggested = message
            .split_once("The nearest that fit are ")
            .expect(&message)
            .1
            .split(", ");
        let suggested = Vec::from_iter(suggested.map(|period| period.parse().expect(&message)));
        assert!(
            suggested.len() == periods.len() && with(&suggested).build().is_ok(),
            "{message}"
        );
    }
}
