//! The largest input accepted.

use super::error::{Error, Result, bad_input};
use super::text::grouped;

pub struct SizeLimit {
    pub most: usize,
    unit: &'static str,
}

pub const TASKS: SizeLimit = SizeLimit {
    most: 20_000,
    unit: "tasks",
};
pub const EDGES: SizeLimit = SizeLimit {
    most: 200_000,
    unit: "edges",
};
pub const PROCESSORS: SizeLimit = SizeLimit {
    most: 256,
    unit: "processors",
};
pub const BYTES: SizeLimit = SizeLimit {
    most: 64 << 20,
    unit: "bytes (64 MB) of input",
};
pub const NESTING: SizeLimit = SizeLimit {
    most: 64,
    unit: "levels of nesting",
};

/// Keeps every product and sum of the model finite.
pub const LONGEST_TIME: f64 = 1e60;

impl SizeLimit {
    pub fn check(&self, count: usize) -> Result<()> {
        if count > self.most {
            Err(self.exceeded())
        } else {
            Ok(())
        }
    }

    pub fn exceeded(&self) -> Error {
        bad_input!(
            "this is past the limit of {} {}",
            grouped(self.most),
            self.unit
        )
    }
}
