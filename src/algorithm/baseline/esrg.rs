//! ESRG, which picks each task's processor and frequency together.
//!
//! - **Source:** Xie et al. (2017), as Section 5 of the paper describes it.
//! - **Idea:** give each task an equal share of the hazard. Slow it as far as that allows on each
//!   processor, and take the cheapest.
//! - **Cost:** `O((n + e)·m)`.

use crate::algorithm::frequency::levels;
use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED, least_score};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family};
use crate::model::physics::cost::FULL_SPEED;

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
    if problem.has_levels() {
        return on_levels(context, &shares);
    }
    let count = problem.processor_count();
    Allocation::from(Builder::plan(context, |builder, task| {
        let allowance = builder.single_copy_allowance(&shares, task);
        let mut frequencies = vec![FULL_SPEED; count];
        let (mut energies, mut finishes) = (vec![f64::INFINITY; count], vec![f64::INFINITY; count]);
        for host in problem
            .hosts(task)
            .filter(|&host| problem.hazards(task)[host] <= allowance)
        {
            frequencies[host] =
                problem.physics()[host].slowest_within(problem.exposed_work(task, host), allowance);
            energies[host] = problem.energy(task, host, frequencies[host]);
            finishes[host] = builder.finish(task, host, frequencies[host]);
        }
        let reason = Reason::new(Rule::LeastEnergyAtAnyFrequency, allowance);
        let best = least_score(&energies, &finishes, &energies, UNLIMITED, 0.0);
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

/// A task cannot choose a clock that it shares, so the rule is applied at the top level.
fn on_levels(context: Context, shares: &Shares) -> Allocation {
    let mut plan = Builder::plan(context, |builder, task| {
        builder.place_cheapest(task, builder.single_copy_allowance(shares, task));
    });
    levels::step_down(context, &mut plan);
    Allocation::from(plan)
}
