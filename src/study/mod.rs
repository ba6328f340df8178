//! Work that takes many schedules, or looks deeper into one.

pub mod compare;
pub mod curve;
pub mod effort;
pub mod examples;
pub mod experiment;
pub mod explain;
pub mod faults;
pub mod front;
pub mod gap;
pub mod lessons;
pub mod shortcut;
#[cfg(test)]
mod tests;
