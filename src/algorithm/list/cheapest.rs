//! For each task, the few processors that can be its cheapest within some allowance.

use crate::model::numeric::{smaller, sorted_by};
use crate::model::problem::Problem;

pub struct Cheapest {
    /// Each task's list in turn. A byte holds any of the 256 processors.
    processors: Vec<u8>,
    /// Where each task's list starts, and then where the last ends.
    starts: Vec<usize>,
}

impl Cheapest {
    pub fn new(problem: &Problem) -> Self {
        let (mut processors, mut starts) = (Vec::new(), vec![0]);
        for task in 0..problem.task_count() {
            let (energies, hazards) = (problem.energies(task), problem.hazards(task));
            let by_energy = sorted_by(problem.hosts(task), |host| energies[host]);
            let mut safest_cheaper = f64::INFINITY;
            for equals in by_energy.chunk_by(|&a, &b| energies[a] == energies[b]) {
                let bar = safest_cheaper;
                for &host in equals.iter().filter(|&&host| hazards[host] < bar) {
                    processors.push(host as u8);
                    safest_cheaper = smaller(safest_cheaper, hazards[host]);
                }
            }
            starts.push(processors.len());
        }
        Self { processors, starts }
    }

    /// By rising energy at full speed, then file order. Each is safer than all that are cheaper.
    #[inline(always)]
    pub fn of(&self, task: usize) -> &[u8] {
        &self.processors[self.starts[task]..self.starts[task + 1]]
    }
}
