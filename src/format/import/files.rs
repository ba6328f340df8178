//! The data on an edge of a workflow trace: the files that the parent writes and the child reads.

use std::collections::BTreeMap;

/// Sizes by file name. Names repeat across tasks, so they are matched for each edge.
#[derive(Default)]
pub struct Files<'a> {
    pub inputs: BTreeMap<&'a str, Option<f64>>,
    pub outputs: BTreeMap<&'a str, Option<f64>>,
}

impl<'a> Files<'a> {
    /// `link` is `input`, `output` or `inout`.
    pub fn add(&mut self, link: &str, name: &'a str, size: Option<f64>) {
        let is = |word: &str| link.eq_ignore_ascii_case(word) || link.eq_ignore_ascii_case("inout");
        if is("input") {
            self.inputs.insert(name, size);
        }
        if is("output") {
            self.outputs.insert(name, size);
        }
    }

    /// Where the two disagree about a size, the consumer's is taken, as WorkflowSim does.
    pub fn bytes_to(&self, child: &Self) -> f64 {
        let fewer = if self.outputs.len() < child.inputs.len() { &self.outputs } else { &child.inputs };
        let size = |name| {
            let (read, written) = (child.inputs.get(name)?, self.outputs.get(name)?);
            read.or(*written)
        };
        fewer.keys().filter_map(size).fold(0.0, |total, size| total + size)
    }
}
