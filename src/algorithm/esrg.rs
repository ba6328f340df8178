//! ESRG, which picks each task's processor and frequency together.

use super::builder::{Builder, Reason, least_score};
use super::registry::{About, Family};
use super::shares::Shares;
use super::trace::Rule;
use super::{Allocation, Context};

pub const ABOUT: About = About {
    id: "esrg",
    name: "ESRG",
    spelled_out: "Energy-efficient Scheduling with a Reliability Goal",
    summary: "Gives every task an equal share of the risk, and the cheapest processor and frequency within it.",
    family: Family::SingleCopy,
    then: None,
    knobs: &[],
};

pub fn allocate(context: Context) -> Allocation {
    let (problem, shares) = (context.problem, Shares::equal(context));
    let count = problem.processor_count();
    Allocation::from(Builder::plan(context, |builder, task| {
        let allowance = builder.single_copy_allowance(&shares, task);
        let mut frequencies = vec![1.0; count];
        let (mut energies, mut finishes) = (vec![f64::INFINITY; count], vec![f64::INFINITY; count]);
        for host in problem
            .hosts(task)
            .filter(|&host| problem.hazards(task)[host] <= allowance)
        {
            frequencies[host] =
                problem.physics()[host].slowest_within(problem.times(task)[host], allowance);
            energies[host] = problem.energy(task, host, frequencies[host]);
            finishes[host] = builder.finish(task, host, frequencies[host]);
        }
        let reason = Reason::new(Rule::LeastEnergyAtAnyFrequency, allowance);
        let best = least_score(&energies, &finishes, &energies, f64::MAX, 0.0);
        builder.place(
            task,
            &[best],
            &Reason {
                frequencies: &frequencies,
                ..reason
            },
        );
    }))
}
