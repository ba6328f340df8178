//! What is searched for: two simulated annealers over order, copies and processors.
//!
//! [`timed`] times the whole schedule after each move, so it is exact about small graphs. [`soft`]
//! smooths the makespan so that a move takes constant time, which suits large ones.

mod ramp;
pub mod soft;
pub mod timed;
