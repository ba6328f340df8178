//! The model's equations, behind three seams. No algorithm, study or chart repeats them.
//!
//! | Seam | Answers | Where |
//! |---|---|---|
//! | a copy | its time, energy and hazard at an operating point | [`processor::Physics`], [`cost`] |
//! | a transfer | its time and energy between two processors | [`network::Network`] |
//! | a schedule | its makespan, energy and hazard | [`evaluate::evaluate`] |

pub mod cost;
pub mod evaluate;
pub mod formula;
pub mod levels;
pub mod multiplier;
pub mod network;
pub mod processor;
pub mod standby;
pub mod transfer;
