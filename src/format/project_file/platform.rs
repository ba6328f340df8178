//! The project file's units, clusters and processors.

use super::system::LinkFields;
use crate::format::json::{self, Name};
use crate::format::notes::Notes;
use crate::model::cluster::{Cluster, Level};
use crate::model::error::{Result, bad_input, refuse};
use crate::model::limits;
use crate::model::platform::Platform;
use crate::model::processor::{PARAMETERS, Processor};
use crate::model::project::KeptBudget;
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Prefix, Units};
use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

/// The project itself has these fields for the platform that it is on.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct PlatformFields {
    pub units: Option<UnitFields>,
    pub platform: Option<Name>,
    pub clusters: Option<Vec<ClusterFields>>,
    pub processors: Vec<ProcessorFields>,
    pub links: Option<Vec<LinkFields>>,
}

#[skip_serializing_none]
#[derive(Default, Serialize, Deserialize)]
pub struct UnitFields {
    time: Option<String>,
    power: Option<String>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct ClusterFields {
    id: Name,
    accelerator: Option<bool>,
    shared_clock: Option<bool>,
    speed: Option<f64>,
    idle_power: Option<f64>,
    fault_rate: f64,
    fault_sensitivity: f64,
    fault_rate_assumed: Option<bool>,
    levels: Option<Vec<LevelFields>>,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
struct LevelFields {
    mhz: f64,
    volts: Option<f64>,
    power: f64,
}

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct BudgetFields {
    energy: f64,
    power_unit: Option<String>,
}

/// It has either a cluster or the parameters.
#[skip_serializing_none]
#[derive(Default, Serialize, Deserialize)]
pub struct ProcessorFields {
    id: Name,
    cluster: Option<Name>,
    accelerator: Option<bool>,
    static_power: Option<f64>,
    capacitance: Option<f64>,
    exponent: Option<f64>,
    fault_rate: Option<f64>,
    fault_sensitivity: Option<f64>,
    min_frequency: Option<f64>,
    speed: Option<f64>,
    fault_rate_assumed: Option<bool>,
}

impl PlatformFields {
    pub fn read(self, notes: &mut Notes) -> Result<Platform> {
        let clusters = self.clusters.unwrap_or_default();
        limits::CLUSTERS.check(clusters.len())?;
        let clusters = Vec::from_iter(clusters.into_iter().map(|cluster| cluster.read(notes)));
        let processors = self.processors.iter().map(|processor| {
            let place = || format!("processor {}", quoted(&processor.id.0));
            processor.read(&clusters).map_err(|error| error.at(place()))
        });
        Ok(Platform {
            processors: processors.collect::<Result<_>>()?,
            links: self
                .links
                .into_iter()
                .flatten()
                .map(LinkFields::read)
                .collect::<Result<_>>()?,
            origin: self
                .platform
                .filter(|_| !clusters.is_empty())
                .map(|name| name.0),
            units: self
                .units
                .unwrap_or_default()
                .read()
                .map_err(|error| error.at("units"))?,
            clusters,
        })
    }

    pub fn of(platform: &Platform) -> Self {
        let Platform {
            processors,
            clusters,
            links,
            origin,
            units,
        } = platform;
        let processor = |processor| ProcessorFields::of(processor, clusters);
        Self {
            units: units.is_set().then(|| UnitFields {
                time: units.time.map(|unit| unit.id().into()),
                power: units.power.map(Prefix::id),
            }),
            platform: origin
                .as_deref()
                .filter(|_| !clusters.is_empty())
                .map(Name::from),
            clusters: json::unless_empty(clusters.iter().map(ClusterFields::of).collect()),
            processors: processors.iter().map(processor).collect(),
            links: json::unless_empty(links.iter().map(LinkFields::of).collect()),
        }
    }
}

impl UnitFields {
    fn read(&self) -> Result<Units> {
        Ok(Units {
            time: self.time.as_deref().map(TimeUnit::parse).transpose()?,
            power: self.power.as_deref().map(Prefix::parse).transpose()?,
        })
    }
}

impl BudgetFields {
    pub fn read(self) -> Result<KeptBudget> {
        limits::check_range("a kept budget", self.energy, (0.0, f64::MAX))?;
        Ok(KeptBudget {
            energy: self.energy,
            power: self.power_unit.as_deref().map(Prefix::parse).transpose()?,
        })
    }

    pub fn of(budget: &KeptBudget) -> Self {
        Self {
            energy: budget.energy,
            power_unit: budget.power.map(Prefix::id),
        }
    }
}

impl ClusterFields {
    fn read(self, notes: &mut Notes) -> Cluster {
        let level = |LevelFields { mhz, volts, power }| Level { mhz, volts, power };
        let levels = Vec::from_iter(self.levels.unwrap_or_default().into_iter().map(level));
        let with_volts = levels.iter().filter(|level| level.volts.is_some()).count();
        if (1..levels.len()).contains(&with_volts) {
            let text = format!(
                "only some levels of {} have volts, so its fault rate follows their mhz",
                quoted(&self.id.0)
            );
            notes.warn(text);
        }
        Cluster {
            id: self.id.0,
            shared_clock: self.shared_clock.unwrap_or(false),
            is_accelerator: self.accelerator.unwrap_or(false),
            speed: self.speed.unwrap_or(1.0),
            idle_power: self.idle_power.unwrap_or(0.0),
            fault_rate: self.fault_rate,
            fault_sensitivity: self.fault_sensitivity,
            fault_rate_assumed: self.fault_rate_assumed.unwrap_or(false),
            levels,
        }
    }

    fn of(cluster: &Cluster) -> Self {
        let level = |&Level { mhz, volts, power }| LevelFields { mhz, volts, power };
        Self {
            id: cluster.id.as_str().into(),
            accelerator: cluster.is_accelerator.then_some(true),
            shared_clock: Some(cluster.shared_clock),
            speed: Some(cluster.speed),
            idle_power: Some(cluster.idle_power),
            fault_rate: cluster.fault_rate,
            fault_sensitivity: cluster.fault_sensitivity,
            fault_rate_assumed: cluster.fault_rate_assumed.then_some(true),
            levels: Some(cluster.levels.iter().map(level).collect()),
        }
    }
}

impl ProcessorFields {
    fn read(&self, clusters: &[Cluster]) -> Result<Processor> {
        // In the order of `PARAMETERS`.
        let values = [
            self.static_power,
            self.capacitance,
            self.exponent,
            self.fault_rate,
            self.fault_sensitivity,
            self.min_frequency,
            self.speed.or(self.cluster.is_none().then_some(1.0)),
        ];
        let mut processor = Processor::typical(self.id.0.clone());
        processor.is_accelerator = self.accelerator.unwrap_or(false);
        for (parameter, value) in PARAMETERS.iter().zip(values) {
            match (value, &self.cluster) {
                (Some(value), None) => (parameter.set)(&mut processor, value),
                (None, None) => refuse!("the field {} is missing", quoted(parameter.key)),
                (Some(_), Some(_)) => refuse!(
                    "it names a cluster, so it cannot have its own {}; give it one or the other",
                    parameter.key
                ),
                (None, Some(_)) => {}
            }
        }
        match &self.cluster {
            Some(Name(id)) => {
                let place = clusters.iter().position(|cluster| cluster.id == *id);
                let unknown = || bad_input!("there is no cluster {}", quoted(id));
                processor.cluster = Some(place.ok_or_else(unknown)?);
            }
            None => processor.fault_rate_assumed = self.fault_rate_assumed.unwrap_or(false),
        }
        Ok(processor)
    }

    fn of(processor: &Processor, clusters: &[Cluster]) -> Self {
        let (id, accelerator) = (
            processor.id.as_str().into(),
            processor.is_accelerator.then_some(true),
        );
        match processor.cluster {
            Some(cluster) => Self {
                id,
                accelerator,
                cluster: clusters
                    .get(cluster)
                    .map(|cluster| cluster.id.as_str().into()),
                ..Self::default()
            },
            None => Self {
                id,
                cluster: None,
                accelerator,
                static_power: Some(processor.static_power),
                capacitance: Some(processor.capacitance),
                exponent: Some(processor.exponent),
                fault_rate: Some(processor.fault_rate),
                fault_sensitivity: Some(processor.fault_sensitivity),
                min_frequency: Some(processor.min_frequency),
                speed: Some(processor.speed).filter(|&speed| speed != 1.0),
                fault_rate_assumed: processor.fault_rate_assumed.then_some(true),
            },
        }
    }
}
