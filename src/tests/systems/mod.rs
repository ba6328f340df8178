//! Whole systems: several rates, windows, accelerators and links.

mod brute_force;
mod edits;
mod properties;
pub mod random;
mod refusals;
mod worked;
