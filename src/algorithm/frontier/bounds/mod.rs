//! What is proved. No cost in here is ever overstated.

mod branch_and_bound;
pub mod lagrangian;
pub mod makespan;
