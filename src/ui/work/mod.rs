//! Work that is done off the main thread.

pub mod importer;
pub mod jobs;
pub mod pool;
pub mod serving;
pub mod worker;
