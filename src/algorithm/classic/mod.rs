//! Schedulers for makespan alone, which know nothing of energy or faults.

pub mod heft;
