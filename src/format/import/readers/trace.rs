//! What Pegasus and WfFormat share: jobs with runtimes in seconds, and edges that carry the files which the
//! parent writes and the child reads.

use crate::format::import::fields::{Graph, Role, no_such_task};
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Sizes by file name. Names repeat across jobs, so they are matched for each edge.
type Sizes = BTreeMap<String, Option<f64>>;
/// The places of a child and of its parent.
pub type Pair = (usize, usize);

#[derive(Default)]
struct Job {
    id: String,
    inputs: Sizes,
    outputs: Sizes,
}

#[derive(Default)]
pub struct Trace {
    pub graph: Graph,
    /// By whatever may name a job.
    pub places: HashMap<String, usize>,
    pub subworkflows: usize,
    jobs: Vec<Job>,
    /// Of runtimes and of sizes. Clocks and generators go wrong, and those count as zero.
    negatives: [usize; 2],
}

impl Trace {
    pub fn new(format: &'static str) -> Self {
        let mut graph = Graph::new(format);
        (graph.draft.time_unit, graph.lists_edges_twice) = (Some(TimeUnit::Second), true);
        Self {
            graph,
            ..Self::default()
        }
    }

    /// `key` is what the file calls the id.
    pub fn add_job(
        &mut self,
        line: usize,
        key: &str,
        id: &str,
        runtime: Option<f64>,
    ) -> Result<()> {
        self.negatives[0] += usize::from(runtime.is_some_and(|time| time < 0.0));
        self.places.insert(id.into(), self.jobs.len());
        self.jobs.push(Job {
            id: id.into(),
            ..Job::default()
        });
        self.graph.begin_task(line)?;
        let tasks = &mut self.graph.tasks;
        tasks.set_own(key, Role::Id, id)?;
        tasks.set_number("runtime", Role::Time, runtime.map(|time| time.max(0.0)))
    }

    /// To the last job.
    pub fn add_file(&mut self, link: &str, name: &str, size: Option<f64>) -> Result<()> {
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
        self.negatives[1] += usize::from(size.is_some_and(|size| size < 0.0));
        let file = || (name.into(), size.map(|size| size.max(0.0)));
        if let Some(job) = self.jobs.last_mut() {
            job.inputs.extend(reads.then(file));
            job.outputs.extend(writes.then(file));
        }
        Ok(())
    }

    pub fn place_of(&self, id: &str) -> Result<usize> {
        self.places.get(id).copied().ok_or_else(|| no_such_task(id))
    }

    /// Each job that reads a file, with the job that writes it. A name with several writers shows nothing.
    pub fn readers_and_writers(&self) -> Result<BTreeSet<Pair>> {
        let mut writers: HashMap<&str, Option<usize>> = HashMap::new();
        for (writer, job) in self.jobs.iter().enumerate() {
            // A job that also reads the file only passes it on.
            for name in job
                .outputs
                .keys()
                .filter(|name| !job.inputs.contains_key(*name))
            {
                let known = writers.entry(name).and_modify(|only| *only = None);
                known.or_insert(Some(writer));
            }
        }
        let mut pairs = BTreeSet::new();
        for (reader, job) in self.jobs.iter().enumerate() {
            let sources = job.inputs.keys().filter_map(|name| *writers.get(&**name)?);
            pairs.extend(sources.map(|writer| (reader, writer)));
            limits::EDGES.check(pairs.len())?;
        }
        Ok(pairs)
    }

    /// Pegasus also makes a job wait for the writer of each file that it reads.
    pub fn finish_as_pegasus(self, mut declared: Vec<Pair>, notes: &mut Notes) -> Result<Graph> {
        let mut others = self.readers_and_writers()?;
        declared.iter().for_each(|pair| _ = others.remove(pair));
        let text = "{} added from a file's writer to its reader, as Pegasus does";
        notes.count(NoteKind::Mended, others.len(), "edge", text);
        let text = "{} not expanded: each counts as one task";
        notes.count(NoteKind::Warning, self.subworkflows, "sub-workflow", text);
        declared.extend(others);
        self.finish(declared, notes)
    }

    pub fn finish(mut self, pairs: Vec<Pair>, notes: &mut Notes) -> Result<Graph> {
        for (child, parent) in pairs {
            let (child, parent) = (&self.jobs[child], &self.jobs[parent]);
            let (read, written) = (&child.inputs, &parent.outputs);
            let fewer = if written.len() < read.len() {
                written
            } else {
                read
            };
            // Where the two disagree about a size, the consumer's is taken, as WorkflowSim does.
            let sizes = fewer
                .keys()
                .filter_map(|name| read.get(name)?.or(*written.get(name)?));
            self.graph.add_edge(0, &parent.id, &child.id)?;
            (self.graph.edges).set_number("shared files", Role::Bytes, Some(sizes.sum()))?;
        }
        for (count, what) in self
            .negatives
            .into_iter()
            .zip(["negative runtime", "negative file size"])
        {
            notes.count(NoteKind::Mended, count, what, "{} set to 0");
        }
        Ok(self.graph)
    }
}
