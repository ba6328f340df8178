//! Judging other people's schedules.

mod broken;
mod files;
mod rounding;

use crate::tests::instances::{fixture, options};
use crate::{Check, Project, Target, ViolationKind};

/// HEFT's own schedule of its example, as its paper has it.
const BY_HEFT: &str = include_str!("../../../tests/fixtures/schedules/heft.csv");

fn heft() -> Project {
    Project::read(fixture("heft-example.json").as_bytes()).unwrap()
}

/// At a target that any schedule meets.
fn judge(project: &Project, schedule: &str) -> Check {
    crate::check(
        project,
        schedule.as_bytes(),
        &options("auto", Target::Eta(1e-300)),
    )
    .unwrap()
}

fn kinds(check: &Check) -> Vec<ViolationKind> {
    check
        .violations
        .iter()
        .map(|violation| violation.kind)
        .collect()
}

fn messages(check: &Check) -> Vec<&str> {
    check
        .violations
        .iter()
        .map(|violation| violation.message.as_str())
        .collect()
}
