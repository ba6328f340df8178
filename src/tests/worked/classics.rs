//! The classic list schedulers, on their papers' examples and on a few tasks.

use super::{allowing, fixed};
use crate::tests::instances::{checked, fixture};
use crate::{FrequencyStep, Project};

/// Such as `A@P 0, B@P 2`, with each start, by name.
fn starts(project: &Project, algorithm: &str) -> String {
    let slots = checked(project, &allowing(algorithm, 1.0))
        .slots
        .into_iter();
    let mut names: Vec<String> = slots
        .map(|slot| format!("{}@{} {}", slot.task, slot.processor, slot.start))
        .collect();
    names.sort();
    names.join(", ")
}

/// A time of 0 stands for "cannot run there".
fn on_p_and_q(tasks: &[(&str, [u8; 2])], edges: &[(&str, &str, u8)]) -> Project {
    let mut builder = Project::builder("")
        .processor(fixed("P", 1.0, 0.0))
        .processor(fixed("Q", 1.0, 0.0));
    for (id, times) in tasks {
        let hosts = ["P", "Q"].into_iter().zip(times.map(f64::from));
        builder = builder.task_on(*id, hosts.filter(|&(_, time)| time > 0.0));
    }
    for &(from, to, time) in edges {
        builder = builder.edge(from, to, time.into());
    }
    builder.build().unwrap()
}

fn example(name: &str) -> Project {
    Project::read(fixture(&format!("{name}-example.json")).as_bytes()).unwrap()
}

#[test]
fn the_papers_examples_take_their_known_times() {
    for (graph, algorithm, makespan) in [
        ("heft", "cpop", 86.0),
        ("heft", "peft", 85.0),
        ("peft", "peft", 122.0),
        ("peft", "cpop", 167.0),
        ("peft", "heft", 133.0),
    ] {
        let report = checked(&example(graph), &allowing(algorithm, 1.0));
        assert_eq!(report.makespan, makespan, "{algorithm} on {graph}");
    }
}

#[test]
fn min_min_leaves_the_long_task_to_the_end_and_max_min_begins_with_it() {
    let project = on_p_and_q(&[("A", [2, 3]), ("B", [3, 4]), ("C", [8, 9])], &[]);
    // The best finishes are 2, 3 and 8. With A on P they are 4 on Q for B, and 9 on Q for C; then 10 on P for C.
    assert_eq!(starts(&project, "minmin"), "A@P 0, B@Q 0, C@P 2");
    // With C on P they are 3 and 4 on Q, so B goes next. A then ends at 7 on Q, against 10 on P.
    assert_eq!(starts(&project, "maxmin"), "A@Q 4, B@Q 0, C@P 0");
}

#[test]
fn a_round_ends_before_the_tasks_that_it_releases_are_looked_at() {
    let project = on_p_and_q(
        &[("A", [1, 0]), ("B", [5, 0]), ("C", [1, 0])],
        &[("A", "C", 0)],
    );
    assert_eq!(starts(&project, "minmin"), "A@P 0, B@P 1, C@P 6");
}

#[test]
fn etf_takes_a_slow_processor_that_is_idle_and_dls_does_not() {
    // Means and medians are both 1, 6 and 6, so the static levels are 7, 6 and 6.
    let project = on_p_and_q(
        &[("A", [1, 1]), ("B", [2, 10]), ("C", [6, 6])],
        &[("A", "C", 5)],
    );
    // A wins the tie at 0 by its level. B can then start at 0 on Q, before anything can on P.
    assert_eq!(starts(&project, "etf"), "A@P 0, B@Q 0, C@P 1");
    // B on P has 6 − 0 + (6 − 2) = 10, against A's 7. C has 6 − 1 beside A, and 6 − 6 on P.
    assert_eq!(starts(&project, "dls"), "A@Q 0, B@P 0, C@Q 1");
}

#[test]
fn cpop_keeps_the_longest_path_together_where_it_can() {
    // The path is A, B, C at 3 + 2 + 4 + 2 + 3, and not the short cut from A to C. It takes 11 on P and 9 on Q.
    let edges = [("A", "C", 1), ("A", "B", 2), ("B", "C", 2)];
    let project = on_p_and_q(&[("A", [1, 5]), ("C", [3, 3]), ("B", [7, 1])], &edges);
    assert_eq!(starts(&project, "cpop"), "A@Q 0, B@Q 5, C@Q 6");
    // Q can run two of the three, and P one.
    let project = on_p_and_q(&[("A", [1, 0]), ("C", [0, 3]), ("B", [0, 1])], &edges);
    assert_eq!(starts(&project, "cpop"), "A@P 0, B@Q 3, C@Q 4");
}

#[test]
fn each_classic_runs_at_full_speed_until_a_frequency_step_spends_the_target() {
    for algorithm in ["cpop", "peft", "minmin", "maxmin", "etf", "dls"] {
        let mut options = allowing(algorithm, 0.05);
        let hurried = checked(&example("heft"), &options);
        assert!(hurried.slots.iter().all(|slot| slot.frequency == 1.0));
        for step in [FrequencyStep::Soea, FrequencyStep::Fa] {
            options.frequency = Some(step);
            let slowed = checked(&example("heft"), &options);
            assert!(slowed.energy < hurried.energy, "{algorithm}");
            assert!((slowed.reliability.ln() + 0.05).abs() < 1e-4, "{algorithm}");
        }
    }
}
