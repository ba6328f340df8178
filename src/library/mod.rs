//! The library's public functions and types, which `lib.rs` exports by name.

pub mod builder;
pub mod check;
pub mod cluster;
pub mod comparison;
pub mod import;
pub mod link;
pub mod plan;
pub mod processor;
mod project;
pub(crate) mod report;
pub mod request;
pub mod scheduler;
pub mod scheduling;
pub mod svg;
