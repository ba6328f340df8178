//! Backups that run only after a fault.

mod brute_force;
mod properties;
mod simulation;
mod worked;

use crate::{Options, Recovery};

pub fn standby(options: Options) -> Options {
    Options {
        recovery: Some(Recovery::Standby),
        ..options
    }
}
