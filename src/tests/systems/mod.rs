//! Whole systems: several rates, windows, accelerators and links.

mod brute_force;
mod edits;
pub mod properties;
pub mod random;
mod refusals;
mod worked;
