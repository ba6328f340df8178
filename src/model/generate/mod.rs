//! Seeded workflows with the paper's parameter ranges.
//!
//! A link to a generated workflow stores only its recipe, so the output for a recipe must never change.

mod edges;
pub mod grid;
pub mod recipe;
#[cfg(test)]
mod tests;
pub mod workflow;
