//! Work that takes many schedules, or looks deeper into one.

pub mod arrange;
pub mod backups;
pub mod check;
mod classic_steps;
pub mod compare;
pub mod curve;
pub mod effort;
pub mod examples;
pub mod exercise;
pub mod experiment;
pub mod explain;
pub mod faults;
pub mod front;
pub mod frontier_gain;
pub mod gap;
pub mod lessons;
pub mod next_nine;
pub mod ratios;
pub mod saving;
pub mod shortcut;
pub mod simulation;
pub mod statistics;
pub mod step_tables;
pub mod sweep;
#[cfg(test)]
mod tests;
pub mod timing;
pub mod verdicts;
