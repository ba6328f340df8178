//! The largest input accepted.

use super::error::{Error, Result, bad_input, refuse};
use super::text::{exact, grouped};

pub struct SizeLimit {
    pub most: usize,
    unit: &'static str,
}

pub const TASKS: SizeLimit = SizeLimit {
    most: 20_000,
    unit: "tasks",
};
pub const JOBS: SizeLimit = SizeLimit {
    most: TASKS.most,
    unit: "jobs in a hyperperiod",
};
pub const JOB_EDGES: SizeLimit = SizeLimit {
    most: EDGES.most,
    unit: "edges between the jobs of a hyperperiod",
};
/// Room for one between every two processors.
pub const LINKS: SizeLimit = SizeLimit {
    most: 40_000,
    unit: "links",
};
pub const CHAIN_STEPS: SizeLimit = SizeLimit {
    most: 2_000,
    unit: "tasks in all chains together",
};
pub const EDGES: SizeLimit = SizeLimit {
    most: 200_000,
    unit: "edges",
};
pub const PROCESSORS: SizeLimit = SizeLimit {
    most: 256,
    unit: "processors",
};
pub const CLUSTERS: SizeLimit = SizeLimit {
    most: 64,
    unit: "clusters",
};
pub const KEPT_PLATFORMS: SizeLimit = SizeLimit {
    most: 256,
    unit: "kept platforms",
};
pub const LEVELS: SizeLimit = SizeLimit {
    most: 128,
    unit: "levels in one cluster",
};
/// Room for every file of the most clusters with the most levels.
pub const LISTING_BYTES: SizeLimit = SizeLimit {
    most: 4 << 20,
    unit: "bytes (4 MB) in a board's listing",
};
pub const ANSWERS: SizeLimit = SizeLimit {
    most: 2_000,
    unit: "answers in the page's table",
};
pub const WAITS: SizeLimit = SizeLimit {
    most: 500_000,
    unit: "waits between cores in a replay",
};
pub const BYTES: SizeLimit = SizeLimit {
    most: 64 << 20,
    unit: "bytes (64 MB) of input",
};
/// Defaults, groups and compression let a small file stand for a large one.
pub const EXPANDED_BYTES: SizeLimit = SizeLimit {
    most: BYTES.most,
    unit: "bytes (64 MB) once expanded",
};
/// A matrix has a column for each task, and one of labels.
pub const COLUMNS: SizeLimit = SizeLimit {
    most: TASKS.most + 1,
    unit: "columns",
};
/// Room for every task as a predecessor.
pub const CELL: SizeLimit = SizeLimit {
    most: 1 << 20,
    unit: "bytes in one cell",
};
/// Room for a time of every task on every processor, and for the edges.
pub const VALUES: SizeLimit = SizeLimit {
    most: 7_000_000,
    unit: "values",
};
/// Objects, elements and YAML's values take far more time and memory each than a number does.
pub const ELEMENTS: SizeLimit = SizeLimit {
    most: 1_500_000,
    unit: "elements",
};
pub const NESTING: SizeLimit = SizeLimit {
    most: 64,
    unit: "levels of nesting",
};

/// Keeps every product and sum of the model finite.
pub const LONGEST_TIME: f64 = 1e60;
pub const POSITIVE_TIME: (f64, f64) = (1e-30, LONGEST_TIME);

impl SizeLimit {
    pub fn check(&self, count: usize) -> Result<()> {
        if count > self.most {
            Err(self.exceeded())
        } else {
            Ok(())
        }
    }

    /// `20,000 tasks`.
    pub fn name(&self) -> String {
        format!("{} {}", grouped(self.most), self.unit)
    }

    pub fn exceeded(&self) -> Error {
        bad_input!("this is past the limit of {}", self.name())
    }
}

pub fn check_range(name: &str, value: f64, (low, high): (f64, f64)) -> Result<()> {
    if !(low..=high).contains(&value) {
        refuse!(
            "{name} is {}, but must be from {} to {}",
            exact(value),
            exact(low),
            exact(high)
        );
    }
    Ok(())
}

pub fn check_time(time: f64) -> Result<f64> {
    if !(0.0..=LONGEST_TIME).contains(&time) {
        let fault = if time < 0.0 {
            "must not be negative"
        } else {
            "must be finite and at most 1e60"
        };
        refuse!("the time is {}, but {fault}", exact(time));
    }
    Ok(time)
}

pub fn check_bytes(bytes: f64) -> Result<()> {
    check_range("bytes", bytes, (0.0, 1e30))
}
