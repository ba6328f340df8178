//! What list schedulers share: the task order, hazard shares, timelines and the builder.

pub mod builder;
pub mod cheapest;
pub mod context;
mod gaps;
pub mod order;
pub mod reach;
pub mod reservations;
pub mod safest;
pub mod shares;
mod stages;
pub mod time_frames;
pub mod timeline;
pub mod trace;
