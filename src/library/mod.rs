//! The library's public functions and types, which `lib.rs` exports by name.

mod project;
pub mod scheduling;
