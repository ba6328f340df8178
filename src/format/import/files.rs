//! The data on an edge of a workflow trace: the files that the parent writes and the child reads.

use crate::model::error::{Result, refuse};
use crate::model::text::quoted;
use std::collections::BTreeMap;

/// Sizes by file name. Names repeat across tasks, so they are matched for each edge.
#[derive(Default)]
pub struct Files<'a> {
    pub inputs: BTreeMap<&'a str, Option<f64>>,
    pub outputs: BTreeMap<&'a str, Option<f64>>,
}

impl<'a> Files<'a> {
    pub fn add(&mut self, link: &str, name: &'a str, size: Option<f64>) -> Result<()> {
        let (reads, writes) = match link.trim().to_ascii_lowercase().as_str() {
            "input" => (true, false),
            "output" => (false, true),
            "inout" => (true, true),
            "" | "none" | "checkpoint" => (false, false),
            _ => refuse!(
                "expected a link of input or output, but found {}",
                quoted(link)
            ),
        };
        self.inputs.extend(reads.then_some((name, size)));
        self.outputs.extend(writes.then_some((name, size)));
        Ok(())
    }

    /// Where the two disagree about a size, the consumer's is taken, as WorkflowSim does.
    pub fn bytes_to(&self, child: &Self) -> f64 {
        let fewer = if self.outputs.len() < child.inputs.len() {
            &self.outputs
        } else {
            &child.inputs
        };
        let size = |name| {
            let (read, written) = (child.inputs.get(name)?, self.outputs.get(name)?);
            read.or(*written)
        };
        fewer
            .keys()
            .filter_map(size)
            .fold(0.0, |total, size| total + size)
    }
}
