//! The workflow, the platform, hazards, and schedules with their validation.

pub mod clipping;
pub mod cluster;
pub mod edit;
pub mod edit_chip;
pub mod error;
pub mod generate;
pub mod given;
pub mod graph;
pub mod hazard;
pub mod lanes;
pub mod limits;
mod merge;
pub mod numeric;
pub mod options;
pub mod physics;
pub mod platform;
pub mod problem;
pub mod processor;
pub mod project;
pub mod quantity;
pub mod random;
pub mod report;
pub mod roots;
pub mod safety;
pub mod schedule;
pub mod supply;
#[cfg(test)]
mod tests;
pub mod text;
mod time_unit;
pub mod typed;
pub mod units;
pub mod validate;
pub mod workflow;
