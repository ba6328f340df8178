//! Work that is done off the main thread.

pub mod jobs;
pub mod pool;
pub mod worker;
