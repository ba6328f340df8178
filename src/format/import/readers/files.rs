//! The data on an edge of a workflow trace: the files that the parent writes and the child reads.

use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::records::Hint;
use crate::format::import::reading::Role;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Sizes by file name. Names repeat across tasks, so they are matched for each edge.
#[derive(Default)]
pub struct Files {
    inputs: BTreeMap<String, Option<f64>>,
    outputs: BTreeMap<String, Option<f64>>,
}

impl Files {
    pub fn add(&mut self, link: &str, name: &str, size: Option<f64>) -> Result<()> {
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
        self.inputs.extend(reads.then(|| (name.into(), size)));
        self.outputs.extend(writes.then(|| (name.into(), size)));
        Ok(())
    }

    /// Where the two disagree about a size, the consumer's is taken, as WorkflowSim does.
    fn bytes_to(&self, child: &Self) -> f64 {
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

/// A job of a trace.
pub struct Job {
    pub id: String,
    pub files: Files,
}

pub fn add_edge(graph: &mut Graph, line: usize, parent: &Job, child: &Job) -> Result<()> {
    graph.add_edge(line, &parent.id, &child.id)?;
    let bytes = parent.files.bytes_to(&child.files);
    graph
        .edges
        .set_number("shared files", Hint::Own(Role::Bytes), Some(bytes))
}

/// Each job that reads a file, with the job that writes it. A name with several writers shows nothing.
pub fn readers_and_writers(jobs: &[Job]) -> Result<BTreeSet<(usize, usize)>> {
    let mut writers: HashMap<&str, Option<usize>> = HashMap::new();
    for (writer, job) in jobs.iter().enumerate() {
        // A job that also reads the file only passes it on.
        let written = job
            .files
            .outputs
            .keys()
            .filter(|name| !job.files.inputs.contains_key(*name));
        for name in written {
            writers
                .entry(name)
                .and_modify(|only| *only = None)
                .or_insert(Some(writer));
        }
    }
    let mut pairs = BTreeSet::new();
    for (reader, job) in jobs.iter().enumerate() {
        let sources = job
            .files
            .inputs
            .keys()
            .filter_map(|name| *writers.get(name.as_str())?);
        pairs.extend(
            sources
                .filter(|&writer| writer != reader)
                .map(|writer| (reader, writer)),
        );
        limits::EDGES.check(pairs.len())?;
    }
    Ok(pairs)
}
