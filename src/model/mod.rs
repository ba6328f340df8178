//! The workflow, the platform, hazards, and schedules with their validation.

pub mod edit;
pub mod error;
pub mod generate;
pub mod graph;
pub mod hazard;
pub mod limits;
mod merge;
pub mod numeric;
pub mod options;
pub mod physics;
pub mod problem;
pub mod processor;
pub mod project;
pub mod random;
pub mod report;
pub mod roots;
pub mod schedule;
#[cfg(test)]
mod tests;
pub mod text;
pub mod typed;
pub mod validate;
pub mod workflow;
