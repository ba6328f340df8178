//! EFSRG, which picks each task's copies and their frequencies together.

use super::builder::{Builder, Reason};
use super::registry::{About, Family};
use super::shares::Shares;
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::hazard;
use crate::model::numeric::{greatest, least, least_passing, sorted_by};
use crate::model::problem::Problem;

pub const ABOUT: About = About {
    id: "efsrg",
    name: "EFSRG",
    spelled_out: "Energy-efficient Fault-tolerant Scheduling with a Reliability Goal",
    summary: "Raises an energy level until the copies that fit under it make the task reliable enough.",
    family: Family::Replicating,
    then: None,
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let (problem, shares) = (context.problem, Shares::equal(context));
    Allocation::from(Builder::plan(context, |builder, task| {
        let allowance = shares.allowance(task, builder.used);
        let level = least_level(problem, task, allowance);
        let mut frequencies: Vec<f64> = problem
            .physics()
            .iter()
            .map(|p| p.efficient_frequency)
            .collect();
        copies(problem, task, level).for_each(|(host, frequency)| frequencies[host] = frequency);
        let hosts = copies(problem, task, level).map(|(host, _)| host);
        let hosts = sorted_by(hosts, |host| entry_level(problem, task, host));
        let reason = Reason::new(Rule::EnergyLevel { level }, allowance);
        builder.place(
            task,
            &hosts,
            &Reason {
                frequencies: &frequencies,
                ..reason
            },
        );
    }))
}

/// The least energy with which a processor can run the task.
fn entry_level(problem: &Problem, task: usize, host: usize) -> f64 {
    problem.times(task)[host] * problem.physics()[host].least_energy_rate
}

/// Every processor that can run the task at or under `level`, as fast as the level allows.
fn copies(problem: &Problem, task: usize, level: f64) -> impl Iterator<Item = (usize, f64)> {
    let hosts = problem
        .hosts(task)
        .filter(move |&host| entry_level(problem, task, host) <= level);
    hosts.map(move |host| {
        (
            host,
            problem.physics()[host].fastest_within(problem.times(task)[host], level),
        )
    })
}

fn least_level(problem: &Problem, task: usize, allowance: f64) -> f64 {
    let hazard_at = |level| {
        hazard::of_copies(copies(problem, task, level).map(|(k, f)| problem.hazard(task, k, f)))
    };
    let lowest = least(
        problem
            .hosts(task)
            .map(|host| entry_level(problem, task, host)),
    );
    let highest =
        greatest(problem.hosts(task).map(|host| problem.energies(task)[host])).max(lowest);
    if hazard_at(lowest) <= allowance {
        return lowest;
    }
    if problem.all_copies_hazards()[task] >= allowance {
        return highest;
    }
    let level = least_passing(lowest, 1e-12, &mut |level| {
        hazard::excess(hazard_at(level), allowance)
    });
    level.passing.clamp(lowest, highest)
}
