//! Building a project in code.

mod resolve;

use super::cluster::Cluster;
use super::link::Link;
use super::processor::Processor;
use crate::model::processor;
use crate::model::project::Project;
use crate::model::system::Constraints;

/// Collects processors, tasks and edges, in any order. [`build`](Self::build) checks them all.
///
/// ```
/// use dagwatt::{Options, Processor, Project};
///
/// //  read ──3──▶ filter
/// let project = Project::builder("Camera")
///     .processor(Processor::new("cpu").speed(2.0))
///     .processor(Processor::new("dsp"))
///     .task("read", 8.0)
///     .task_on("filter", [("dsp", 5.0)])
///     .edge("read", "filter", 3.0)
///     .build()?;
///
/// let mut options = Options::default();
/// options.algorithm = Some("heft".into());
/// assert_eq!(dagwatt::schedule(&project, &options)?.makespan, 8.0 / 2.0 + 3.0 + 5.0);
/// # Ok::<(), dagwatt::Error>(())
/// ```
///
/// A whole system adds clusters, links, rates and deadlines:
///
/// ```
/// use dagwatt::{Cluster, Link, Options, Project};
///
/// let project = Project::builder("Two rates")
///     .units("ms", "mW")
///     .cluster(Cluster::new("a55", ["cpu0", "cpu1"]).level(500.0, 40.0).level(1000.0, 200.0))
///     .cluster(Cluster::new("npu", ["npu0"]).level(900.0, 700.0).accelerator())
///     .link(Link::new(1e6))
///     .task("steer", 1.0).period("steer", 5.0).deadline("steer", 4.0)
///     .task("grab", 2.0).period("grab", 20.0)
///     .task_on("find", [("npu", 8.0)]).not_critical("find")
///     .edge_with_bytes("grab", "find", 0.0, 3e6)
///     .sampled_edge("find", "steer", 0.0)
///     .chain("see to steer", ["grab", "find", "steer"])
///     .build()?;
///
/// let report = dagwatt::schedule(&project, &Options::default())?;
/// assert_eq!((report.hyperperiod, report.meets_deadline), (Some(20.0), Some(true)));
/// // Four jobs of steer and one of grab at 500 MHz, and find on the accelerator.
/// assert_eq!(report.energy, (4.0 * 2.0 + 4.0) * 40.0 + 8.0 * 700.0);
/// # Ok::<(), dagwatt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ProjectBuilder {
    name: String,
    units: Option<[String; 2]>,
    processors: Vec<processor::Processor>,
    clusters: Vec<Cluster>,
    links: Vec<Link>,
    tasks: Vec<(String, NamedTime)>,
    /// Each sets one thing for the task of that id.
    constraints: Vec<(String, Constraints)>,
    edges: Vec<NamedEdge>,
    chains: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Debug)]
enum NamedTime {
    Anywhere(f64),
    /// By the id of each processor or cluster that can run the task.
    On(Vec<(String, f64)>),
}

#[derive(Clone, Debug)]
struct NamedEdge {
    from: String,
    to: String,
    time: f64,
    bytes: f64,
    is_sampled: bool,
}

impl Project {
    /// Starts a project with no processors and no tasks.
    pub fn builder(name: impl Into<String>) -> ProjectBuilder {
        ProjectBuilder {
            name: name.into(),
            units: None,
            processors: Vec::new(),
            clusters: Vec::new(),
            links: Vec::new(),
            constraints: Vec::new(),
            chains: Vec::new(),
            tasks: Vec::new(),
            edges: Vec::new(),
        }
    }
}

impl ProjectBuilder {
    /// Adds a processor.
    pub fn processor(mut self, processor: Processor) -> Self {
        self.processors.push(processor.0);
        self
    }

    /// Adds a cluster and its cores.
    pub fn cluster(mut self, cluster: Cluster) -> Self {
        let core = |id: &String| processor::Processor::core(id.clone(), self.clusters.len());
        self.processors.extend(cluster.cores.iter().map(core));
        self.clusters.push(cluster);
        self
    }

    /// Adds a link. Between two processors, the first that fits holds.
    pub fn link(mut self, link: Link) -> Self {
        self.links.push(link);
        self
    }

    /// Says what the numbers are in: `s`, `ms` or `us`, and `W`, `mW` or `uW`.
    pub fn units(mut self, time: impl Into<String>, power: impl Into<String>) -> Self {
        self.units = Some([time.into(), power.into()]);
        self
    }

    /// Adds a task that runs anywhere, in `time` divided by the processor's speed.
    pub fn task(mut self, id: impl Into<String>, time: f64) -> Self {
        self.tasks.push((id.into(), NamedTime::Anywhere(time)));
        self
    }

    /// Adds a task that runs only on the processors and clusters named, with its time at full speed on
    /// each. A processor's own time wins over its cluster's.
    pub fn task_on(
        mut self,
        id: impl Into<String>,
        times: impl IntoIterator<Item = (impl Into<String>, f64)>,
    ) -> Self {
        let times = times.into_iter().map(|(host, time)| (host.into(), time));
        self.tasks.push((id.into(), NamedTime::On(times.collect())));
        self
    }

    /// Makes `to` wait for `from`, and for `time` more if they are on different processors.
    /// Of edges that repeat, the longest is kept.
    pub fn edge(self, from: impl Into<String>, to: impl Into<String>, time: f64) -> Self {
        self.edge_with_bytes(from, to, time, 0.0)
    }

    /// The same, with `bytes` that take a [`Link`]'s time and energy too. Those of edges that repeat add up.
    pub fn edge_with_bytes(
        self,
        from: impl Into<String>,
        to: impl Into<String>,
        time: f64,
        bytes: f64,
    ) -> Self {
        self.with_edge([from.into(), to.into()], time, bytes, false)
    }

    /// Lets `to` read the latest value of `from` without waiting for it. Its `time` counts only in chains.
    pub fn sampled_edge(self, from: impl Into<String>, to: impl Into<String>, time: f64) -> Self {
        self.with_edge([from.into(), to.into()], time, 0.0, true)
    }

    fn with_edge(
        mut self,
        [from, to]: [String; 2],
        time: f64,
        bytes: f64,
        is_sampled: bool,
    ) -> Self {
        self.edges.push(NamedEdge {
            from,
            to,
            time,
            bytes,
            is_sampled,
        });
        self
    }

    /// Gives a period to a task, and so to all that ordinary edges join it to.
    pub fn period(self, task: impl Into<String>, period: f64) -> Self {
        self.constrain(
            task,
            Constraints {
                period: Some(period),
                ..Constraints::default()
            },
        )
    }

    /// Holds a task back until this long into its period.
    pub fn release(self, task: impl Into<String>, release: f64) -> Self {
        self.constrain(
            task,
            Constraints {
                release: Some(release),
                ..Constraints::default()
            },
        )
    }

    /// Makes a task due this long after the start of its period. More than the period pipelines its graph.
    pub fn deadline(self, task: impl Into<String>, deadline: f64) -> Self {
        self.constrain(
            task,
            Constraints {
                deadline: Some(deadline),
                ..Constraints::default()
            },
        )
    }

    /// Keeps a task to these processors and clusters.
    pub fn only_on(
        self,
        task: impl Into<String>,
        ids: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.constrain(
            task,
            Constraints {
                on: ids.into_iter().map(Into::into).collect(),
                ..Constraints::default()
            },
        )
    }

    /// Leaves a task out of the reliability, unless a critical task waits for it.
    pub fn not_critical(self, task: impl Into<String>) -> Self {
        self.constrain(
            task,
            Constraints {
                is_critical: false,
                ..Constraints::default()
            },
        )
    }

    fn constrain(mut self, task: impl Into<String>, constraints: Constraints) -> Self {
        self.constraints.push((task.into(), constraints));
        self
    }

    /// Asks for the latency along these tasks, each of which has an edge to the next.
    pub fn chain(
        mut self,
        id: impl Into<String>,
        tasks: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.chains
            .push((id.into(), tasks.into_iter().map(Into::into).collect()));
        self
    }
}
