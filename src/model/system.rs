//! What a whole system adds to a workflow, as the user gave it: each task's timing, links and chains.

use super::error::{Result, refuse};
use super::graph::Edge;
use super::limits::{self, check_range, check_time};
use super::text::{exact, quoted};
use super::time_unit::TimeUnit;

use serde::{Deserialize, Serialize};

/// When and where a task must run, and whether its failure counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constraints {
    /// It holds for the task's whole graph.
    pub period: Option<f64>,
    /// Whether it was given as a rate or with a unit, like [`Workflow::is_period_absolute`](super::workflow::Workflow).
    pub is_period_absolute: bool,
    /// Both count from the start of each period.
    pub release: Option<f64>,
    pub deadline: Option<f64>,
    /// The ids of the processors and clusters that it may use. Empty if it may use any.
    pub on: Vec<String>,
    pub is_critical: bool,
}

impl Default for Constraints {
    fn default() -> Self {
        Self {
            period: None,
            is_period_absolute: false,
            release: None,
            deadline: None,
            on: Vec::new(),
            is_critical: true,
        }
    }
}

impl Constraints {
    pub fn are_set(&self) -> bool {
        *self != Self::default()
    }

    pub fn check(&self) -> Result<()> {
        if let Some(period) = self.period {
            check_range("the period", period, limits::POSITIVE_TIME)?;
        }
        for (name, time) in [("release", self.release), ("deadline", self.deadline)] {
            check_time(time.unwrap_or(0.0)).map_err(|error| error.at(name))?;
        }
        match self.release.zip(self.deadline) {
            Some((release, deadline)) if release > deadline => refuse!(
                "its release at {} is past its deadline of {}; both count from the start of its period",
                exact(release),
                exact(deadline)
            ),
            _ => Ok(()),
        }
    }
}

/// What carries bytes between processors, in either direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NetworkLink {
    /// The ids of two processors or clusters. With none, it joins any two processors.
    pub between: Option<[String; 2]>,
    /// In bytes per unit of time.
    pub bandwidth: f64,
    pub latency: f64,
    pub energy_per_byte: f64,
}

impl NetworkLink {
    /// Between any two processors, with no latency and no energy.
    pub fn common(bandwidth: f64) -> Self {
        Self {
            between: None,
            bandwidth,
            latency: 0.0,
            energy_per_byte: 0.0,
        }
    }

    /// The edge, with the time that its bytes take here in their place.
    pub fn timed(&self, edge: Edge) -> Edge {
        Edge {
            time: edge.time + self.latency + edge.bytes / self.bandwidth,
            bytes: 0.0,
            ..edge
        }
    }

    /// The same physical link, in another unit of time.
    pub fn convert(&mut self, from: TimeUnit, to: TimeUnit) {
        self.bandwidth = to.convert(self.bandwidth, from);
        self.latency = from.convert(self.latency, to);
        self.energy_per_byte = from.convert(self.energy_per_byte, to);
    }

    pub fn name(&self) -> String {
        match &self.between {
            Some([one, other]) => format!("link between {} and {}", quoted(one), quoted(other)),
            None => "link between any two processors".into(),
        }
    }

    pub fn check(&self) -> Result<()> {
        check_range("bandwidth", self.bandwidth, (1e-30, 1e30))?;
        check_range("latency", self.latency, (0.0, limits::LONGEST_TIME))?;
        check_range("energy_per_byte", self.energy_per_byte, (0.0, 1e30))
    }
}

/// Tasks along edges of either kind, whose latency from end to end is reported.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chain {
    pub id: String,
    pub tasks: Vec<usize>,
}
