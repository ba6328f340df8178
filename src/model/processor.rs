//! A processor's parameters, as users give them.

use super::cluster::Cluster;
use super::error::Result;
use super::limits::check_range;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Processor {
    pub id: String,
    pub static_power: f64,
    pub capacitance: f64,
    pub exponent: f64,
    pub fault_rate: f64,
    pub fault_sensitivity: f64,
    pub min_frequency: f64,
    pub speed: f64,
    /// Whether the fault rate is dagwatt's guess, and not the user's figure.
    pub fault_rate_assumed: bool,
    /// Whether it runs only the tasks whose times name it. Its cluster can say so too.
    pub is_accelerator: bool,
    /// If it is a core of a cluster, the cluster describes it, and the numbers above are not read.
    pub cluster: Option<usize>,
}

/// One numeric field of a processor, described once for files, checks and the editor.
pub struct Parameter {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub typical: &'static str,
    range: (f64, f64),
    pub get: fn(&Processor) -> f64,
    pub set: fn(&mut Processor, f64),
}

macro_rules! parameter {
    ($field:ident, $name:literal, $symbol:literal, $range:expr, $typical:literal, $meaning:literal) => {
        Parameter {
            key: stringify!($field),
            name: $name,
            symbol: $symbol,
            meaning: $meaning,
            typical: $typical,
            range: $range,
            get: |processor| processor.$field,
            set: |processor, value| processor.$field = value,
        }
    };
}

#[rustfmt::skip]
pub const PARAMETERS: [Parameter; 7] = [
    parameter!(static_power, "Static power", "P", (0.0, 1e30), "0.4 to 0.8", "Drawn while running, at any frequency."),
    parameter!(capacitance, "Capacitance", "c", (1e-30, 1e30), "0.8 to 1.3", "Dynamic power at full speed."),
    parameter!(exponent, "Exponent", "α", (1.000001, 100.0), "2.7 to 3", "How steeply dynamic power grows with frequency."),
    parameter!(fault_rate, "Fault rate", "λ", (0.0, 1e30), "1e-6 to 1e-5", "Faults per unit of time at full speed."),
    parameter!(fault_sensitivity, "Fault sensitivity", "d", (0.0, 50.0), "1 to 3", "Powers of ten by which faults rise at the lowest frequency."),
    parameter!(min_frequency, "Lowest frequency", "f_min", (1e-6, 1.0), "0.3", "As a share of full speed."),
    parameter!(speed, "Speed", "s", (1e-30, 1e30), "1", "Divides the time of tasks that give a single number."),
];

impl Parameter {
    pub fn check(&self, value: f64) -> Result<()> {
        check_range(self.key, value, self.range)
    }
}

impl Processor {
    /// A processor from the middle of the paper's ranges.
    pub fn typical(id: String) -> Self {
        Self {
            id,
            static_power: 0.6,
            capacitance: 1.0,
            exponent: 2.8,
            fault_rate: 5e-6,
            fault_sensitivity: 2.0,
            min_frequency: 0.3,
            speed: 1.0,
            fault_rate_assumed: false,
            is_accelerator: false,
            cluster: None,
        }
    }

    pub fn core(id: String, cluster: usize) -> Self {
        Self {
            cluster: Some(cluster),
            ..Self::typical(id)
        }
    }

    pub fn with_assumed_faults(self) -> Self {
        Self {
            fault_rate_assumed: true,
            ..self
        }
    }

    pub fn speed_among(&self, clusters: &[Cluster]) -> f64 {
        let cluster = self.cluster.and_then(|cluster| clusters.get(cluster));
        cluster.map_or(self.speed, |cluster| cluster.speed)
    }

    pub fn is_accelerator_among(&self, clusters: &[Cluster]) -> bool {
        let cluster = self.cluster.and_then(|cluster| clusters.get(cluster));
        self.is_accelerator || cluster.is_some_and(|cluster| cluster.is_accelerator)
    }

    /// The number by which Linux knows it, if it is named as Linux names it.
    pub fn cpu_number(&self) -> Option<usize> {
        let number: usize = self.id.strip_prefix("cpu")?.parse().ok()?;
        (self.id == format!("cpu{number}")).then_some(number)
    }
}
