//! The paper's listings, line for line and with no thought for speed, as oracles for the fast code.
//!
//! They share nothing with the library. They compute in hazards, so the paper's products of
//! reliabilities are sums here. `docs/algorithms.md` has the rules that the paper leaves open.

pub mod classics;
pub mod eafts;
pub mod equations;
pub mod fa;
pub mod mert;
pub mod soea;

/// The paper's **k** and **f** for one copy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Replica {
    pub task: usize,
    pub chip: usize,
    pub frequency: f64,
}

impl Replica {
    pub fn at_full_speed(task: usize, chip: usize) -> Self {
        Self {
            task,
            chip,
            frequency: 1.0,
        }
    }
}
