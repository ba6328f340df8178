//! A cluster of cores, for a project built in code.

use crate::model::cluster::{self, Level};
use crate::model::units::Units;

/// Cores of one kind with a table of levels, for [`ProjectBuilder::cluster`](crate::ProjectBuilder::cluster).
///
/// Powers are per core, in the project's unit. Values are checked when the project is built.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Cluster {
    cluster: cluster::Cluster,
    pub(super) cores: Vec<String>,
}

impl Cluster {
    /// With the ids of its cores, and no levels yet. Its cores share one clock and draw nothing when idle.
    pub fn new(id: impl Into<String>, cores: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            cluster: cluster::Cluster::assumed(id.into(), 1.0, Vec::new(), Units::default()),
            cores: cores.into_iter().map(Into::into).collect(),
        }
    }

    /// Adds a level, with the power of one core that runs at it.
    pub fn level(mut self, mhz: f64, power: f64) -> Self {
        self.cluster.levels.push(Level {
            mhz,
            volts: None,
            power,
        });
        self
    }

    /// The same with its voltage. Faults follow the voltage if every level has one, and else the MHz.
    pub fn level_at_volts(mut self, mhz: f64, volts: f64, power: f64) -> Self {
        self.cluster.levels.push(Level {
            mhz,
            volts: Some(volts),
            power,
        });
        self
    }

    /// Whether all its cores keep one level for the whole schedule, as they do by default.
    pub fn shared_clock(mut self, is_shared: bool) -> Self {
        self.cluster.shared_clock = is_shared;
        self
    }

    /// Divides the time of each task added by [`ProjectBuilder::task`](crate::ProjectBuilder::task); 1 by default.
    pub fn speed(mut self, speed: f64) -> Self {
        self.cluster.speed = speed;
        self
    }

    /// What one core draws while it runs nothing. It counts only where there is a period.
    pub fn idle_power(mut self, power: f64) -> Self {
        self.cluster.idle_power = power;
        self
    }

    /// The faults per unit of time at the top level, and the powers of ten by which they rise at the
    /// lowest. By default they are 1,000 FIT and 1, which reports mark as assumed.
    pub fn faults(mut self, rate: f64, sensitivity: f64) -> Self {
        self.cluster = self.cluster.with_fault_rate(rate);
        self.cluster.fault_sensitivity = sensitivity;
        self
    }

    /// Makes it an accelerator, which runs only the tasks that
    /// [`ProjectBuilder::task_on`](crate::ProjectBuilder::task_on) gives a time on it.
    pub fn accelerator(mut self) -> Self {
        self.cluster.is_accelerator = true;
        self
    }

    /// An assumed fault rate is per unit of time, which only the project knows.
    pub(super) fn in_units(self, units: Units) -> cluster::Cluster {
        let assumed = cluster::Cluster::assumed(String::new(), 1.0, Vec::new(), units).fault_rate;
        let fault_rate = if self.cluster.fault_rate_assumed {
            assumed
        } else {
            self.cluster.fault_rate
        };
        cluster::Cluster {
            fault_rate,
            ..self.cluster
        }
    }
}
