//! EFSRG, which picks each task's copies and their frequencies together.
//!
//! - **Source:** Xie et al. (2017), as Section 5 of the paper describes it.
//! - **Idea:** raise a level of energy. Every processor that can run the task within it holds a
//!   copy, as fast as the level allows. Stop once the copies keep to an equal share of the hazard.
//! - **Cost:** `O(n·m·log m + e·m)`, and `O(m)` for each step of each task's search for its level.

use crate::algorithm::frequency::levels;
use crate::algorithm::list::builder::{Builder, Reason};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::hazard;
use crate::model::numeric::{greatest, least, sorted_by};
use crate::model::problem::Problem;
use crate::model::roots::least_passing;

pub const ABOUT: About = About {
    id: "efsrg",
    name: "EFSRG",
    spelled_out: "Energy-efficient Fault-tolerant Scheduling with a Reliability Goal",
    summary: "Raises an energy level until the copies that fit under it make the task reliable enough.",
    family: Family::Replicating,
    then: None,
    knobs: &[],
};

/// How closely, as a share, the energy level is found.
const LEVEL_PRECISION: f64 = 1e-12;

pub fn allocate(context: Context) -> Allocation {
    let (problem, shares) = (context.problem, Shares::equal(context));
    if problem.has_levels() {
        return on_levels(context, &shares);
    }
    Allocation::from(Builder::plan(context, |builder, task| {
        let allowance = builder.allowance(&shares, task);
        let level = least_level(problem, task, allowance);
        let mut frequencies: Vec<f64> = problem
            .physics()
            .iter()
            .map(|p| p.efficient_frequency())
            .collect();
        copies(problem, task, level).for_each(|(host, frequency)| frequencies[host] = frequency);
        let hosts = copies(problem, task, level).map(|(host, _)| host);
        let hosts = sorted_by(hosts, |host| problem.least_energy(task, host));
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

/// A task cannot choose a clock that it shares, so the rule is applied at the top level. There a
/// rising level of energy admits the processors one by one.
fn on_levels(context: Context, shares: &Shares) -> Allocation {
    let mut plan = Builder::plan(context, |builder, task| {
        let by_energy = builder.ranked(task, context.problem.energies(task));
        builder.replicate(task, &by_energy, shares, Rule::CopiesByEnergy);
    });
    levels::step_down(context, &mut plan);
    Allocation::from(plan)
}

/// Every processor that can run the task at or under `level`, as fast as the level allows.
fn copies(problem: &Problem, task: usize, level: f64) -> impl Iterator<Item = (usize, f64)> {
    let hosts = problem
        .hosts(task)
        .filter(move |&host| problem.least_energy(task, host) <= level);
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
            .map(|host| problem.least_energy(task, host)),
    );
    let highest =
        greatest(problem.hosts(task).map(|host| problem.energies(task)[host])).max(lowest);
    if hazard_at(lowest) <= allowance {
        return lowest;
    }
    if problem.all_copies_hazards()[task] >= allowance {
        return highest;
    }
    let level = least_passing(lowest, LEVEL_PRECISION, &mut |level| {
        hazard::excess(hazard_at(level), allowance)
    });
    level.clamp(lowest, highest)
}
