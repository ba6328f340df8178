//! Drops the replicas that a plan can do without, which never makes it longer.

use crate::model::hazard::of_copies;
use crate::model::numeric::{least_by, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// The plan is at full speed. Those go first that add the least hazard for their energy.
pub fn without_spare_replicas(
    problem: &Problem,
    plan: &[Placement],
    allowed: f64,
) -> Vec<Placement> {
    let mut hosts = vec![Vec::new(); problem.task_count()];
    plan.iter()
        .for_each(|copy| hosts[copy.task].push(copy.processor));
    let mut spare = allowed
        - hosts
            .iter()
            .enumerate()
            .map(|(task, own)| hazard(problem, task, own))
            .sum::<f64>();
    // Each round drops at most one copy of a task, since that changes what its others are worth.
    loop {
        let tasks = hosts.iter().enumerate();
        let cuts: Vec<Cut> = tasks
            .filter_map(|(task, own)| Cut::best(problem, task, own))
            .collect();
        let mut has_dropped = false;
        for index in sorted_by(0..cuts.len(), |index| cuts[index].hazard_per_energy) {
            let cut = &cuts[index];
            if cut.added_hazard <= spare {
                spare -= cut.added_hazard;
                hosts[cut.task].retain(|&host| host != cut.host);
                has_dropped = true;
            }
        }
        if !has_dropped {
            let is_kept = |copy: &&Placement| hosts[copy.task].contains(&copy.processor);
            return plan.iter().filter(is_kept).copied().collect();
        }
    }
}

fn hazard(problem: &Problem, task: usize, hosts: &[usize]) -> f64 {
    of_copies(hosts.iter().map(|&host| problem.hazards(task)[host]))
}

struct Cut {
    task: usize,
    host: usize,
    added_hazard: f64,
    hazard_per_energy: f64,
}

impl Cut {
    fn best(problem: &Problem, task: usize, hosts: &[usize]) -> Option<Self> {
        let of = |host: usize| {
            let others: Vec<usize> = hosts
                .iter()
                .copied()
                .filter(|&other| other != host)
                .collect();
            let added_hazard = hazard(problem, task, &others) - hazard(problem, task, hosts);
            Self {
                task,
                host,
                added_hazard,
                hazard_per_energy: added_hazard / problem.energies(task)[host],
            }
        };
        let replicas = hosts.iter().copied().filter(|_| hosts.len() > 1);
        least_by(replicas, |host| of(host).hazard_per_energy).map(of)
    }
}
