//! The schedulers. Each part uses only those after it, in this order:
//!
//! | Part | Holds |
//! |---|---|
//! | [`run`], [`shortfall`], [`lateness`], [`outcome`] | running a request, and judging the result |
//! | [`rivals`], [`registry`] | the list of algorithms |
//! | [`frontier`] | dagwatt's own scheduler |
//! | [`paper`] | MERT and EAFTS |
//! | [`baseline`] | the methods that the paper compares with |
//! | [`classic`] | HEFT and its kin |
//! | [`frequency`] | SOEA and FA |
//! | [`sweep`] | the search over a method's parameters |
//! | [`method`] | what an algorithm says of itself, and returns |
//! | [`list`] | what list schedulers share |
//! | [`interrupt`] | a way for Python to stop a run |
//!
//! "The paper" is Tekawade and Banerjee, arXiv 2212.09274, and `docs/architecture.md` has its symbols.
//! Costs are for `n` tasks, `e` edges and `m` processors, and leave out sorting the tasks once.

mod baseline;
mod classic;
mod frequency;
pub mod frontier;
pub mod interrupt;
pub mod lateness;
pub mod list;
pub mod method;
pub mod outcome;
mod paper;
pub mod registry;
mod rivals;
pub mod run;
pub mod shortfall;
pub mod sweep;
