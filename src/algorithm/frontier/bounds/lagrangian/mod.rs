//! Lagrangian relaxation. With a multiplier on hazard, each task can choose its cheapest mode alone,
//! which is the *pricing subproblem*, and the sum of those costs bounds the energy.
//!
//! No path and no processor of a schedule takes longer than its makespan `M`. So with multipliers
//! on those times too, whose sum is `Θ`, its energy is at least the least cost, less `μ·H`, less `Θ·M`.
//!
//! | Part | Relaxes | On |
//! |---|---|---|
//! | [`untimed`] | hazard | continuous frequencies, where it also finds the schedule of least energy |
//! | [`continuous`] | hazard and time | continuous frequencies |
//! | [`levels`] | hazard and time | levels, for each setting of the shared clocks |

pub mod continuous;
pub mod levels;
pub mod multipliers;
pub mod relaxation;
pub mod untimed;
