//! What version 2 adds to the project file: units, clusters, and times by cluster.

use super::json::{self, Object, optional, required};
use super::notes::{NoteKind, Notes};
use crate::model::cluster::{Cluster, Level};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::{exact, quoted};
use crate::model::units::{Dimension, Prefix, Units};
use crate::model::workflow::{Time, Workflow};
use serde_json::{Map, Value};

pub const PROJECT_FIELDS: [&str; 5] = ["units", "period", "battery_wh", "platform", "clusters"];
const CLUSTER_FIELDS: [&str; 8] = [
    "id",
    "shared_clock",
    "speed",
    "idle_power",
    "fault_rate",
    "fault_sensitivity",
    "fault_rate_assumed",
    "levels",
];

/// A workflow with these fields of the file, and nothing else yet.
pub fn read(file: &Value, notes: &mut Notes) -> Result<Workflow> {
    let listed = optional(file, &["clusters"], json::list)?.unwrap_or_default();
    limits::CLUSTERS.check(listed.len())?;
    let mut clusters = Vec::new();
    json::each(listed, "cluster", &mut |item| {
        read_cluster(item, notes).map(|cluster| clusters.push(cluster))
    })?;
    Ok(Workflow {
        origin: optional(file, &["platform"], json::name)?.filter(|_| !clusters.is_empty()),
        clusters,
        units: optional(file, &["units"], |units| read_units(units, notes))?.unwrap_or_default(),
        period: optional(file, &["period"], json::number)?,
        battery_wh: optional(file, &["battery_wh"], json::number)?,
        ..Workflow::default()
    })
}

fn read_units(object: &Value, notes: &mut Notes) -> Result<Units> {
    json::note_unknown_fields(object, &["time", "power"], "the units", notes);
    let unit = |key, dimension| {
        optional(object, &[key], |id| {
            Prefix::parse(&json::name(id)?, dimension)
        })
    };
    Ok(Units {
        time: unit("time", Dimension::Time)?,
        power: unit("power", Dimension::Power)?,
    })
}

fn read_cluster(item: &Value, notes: &mut Notes) -> Result<Cluster> {
    json::note_unknown_fields(item, &CLUSTER_FIELDS, "a cluster", notes);
    let listed = optional(item, &["levels"], json::list)?.unwrap_or_default();
    limits::LEVELS.check(listed.len())?;
    let mut levels = Vec::new();
    json::each(listed, "level", &mut |level| {
        json::note_unknown_fields(level, &["mhz", "volts", "power"], "a level", notes);
        levels.push(Level {
            mhz: required(level, &["mhz"], json::number)?,
            volts: optional(level, &["volts"], json::number)?,
            power: required(level, &["power"], json::number)?,
        });
        Ok(())
    })?;
    let id = required(item, &["id"], json::name)?;
    let with_volts = levels.iter().filter(|level| level.volts.is_some()).count();
    if (1..levels.len()).contains(&with_volts) {
        let text = format!(
            "only some levels of {} have volts, so its fault rate follows their mhz",
            quoted(&id)
        );
        notes.add(NoteKind::Warning, text);
    }
    Ok(Cluster {
        id,
        shared_clock: optional(item, &["shared_clock"], json::flag)?.unwrap_or(false),
        speed: optional(item, &["speed"], json::number)?.unwrap_or(1.0),
        idle_power: optional(item, &["idle_power"], json::number)?.unwrap_or(0.0),
        fault_rate: required(item, &["fault_rate"], json::number)?,
        fault_sensitivity: required(item, &["fault_sensitivity"], json::number)?,
        fault_rate_assumed: optional(item, &["fault_rate_assumed"], json::flag)?.unwrap_or(false),
        levels,
    })
}

/// A processor's own key wins over its cluster's. With neither, or with `null`, the task cannot run there.
pub fn read_keyed_time(
    times: &Map<String, Value>,
    workflow: &Workflow,
    notes: &mut Notes,
) -> Result<Time> {
    for key in times.keys() {
        if workflow
            .processors
            .iter()
            .any(|processor| processor.id == *key)
        {
            continue;
        }
        match workflow
            .clusters
            .iter()
            .position(|cluster| cluster.id == *key)
        {
            None => refuse!("there is no processor or cluster {}", quoted(key)),
            Some(cluster) if workflow.cores_of(cluster).next().is_none() => {
                notes.add(
                    NoteKind::Ignored,
                    format!("the times on {}, which has no processors", quoted(key)),
                );
            }
            Some(_) => {}
        }
    }
    let time_on = |processor: usize| {
        let by_cluster = || times.get_key_value(&workflow.cluster_of(processor)?.id);
        let given = times
            .get_key_value(&workflow.processors[processor].id)
            .or_else(by_cluster);
        let given = given.filter(|(_, time)| !time.is_null());
        given
            .map(|(key, time)| json::number(time).map_err(|error| error.at(quoted(key))))
            .transpose()
    };
    (0..workflow.processors.len())
        .map(time_on)
        .collect::<Result<_>>()
        .map(Time::Each)
}

/// Whether times can be written by name: there are clusters, and none is named like a processor.
pub fn can_key_times(workflow: &Workflow) -> bool {
    let is_unique = |cluster: &Cluster| {
        workflow
            .processors
            .iter()
            .all(|processor| processor.id != cluster.id)
    };
    !workflow.clusters.is_empty() && workflow.clusters.iter().all(is_unique)
}

/// A cluster whose cores all take the same time gets one key.
pub fn write_keyed_time(times: &[Option<f64>], workflow: &Workflow) -> String {
    let mut agreed: Vec<Option<Option<f64>>> = vec![None; workflow.clusters.len()];
    let cells = || workflow.processors.iter().zip(times.iter().copied());
    for (processor, time) in cells() {
        if let Some(so_far) = processor
            .cluster
            .and_then(|cluster| agreed.get_mut(cluster))
        {
            *so_far = Some(time.filter(|_| so_far.is_none_or(|earlier| earlier == time)));
        }
    }
    let of_cluster = |cluster: usize| agreed.get(cluster).copied().flatten().flatten();
    let clusters = workflow.clusters.iter().enumerate();
    let by_cluster =
        clusters.filter_map(|(index, cluster)| Some((&cluster.id, of_cluster(index)?)));
    let by_processor = cells()
        .filter(|(processor, _)| processor.cluster.and_then(of_cluster).is_none())
        .filter_map(|(processor, time)| Some((&processor.id, time?)));
    let entries = by_cluster
        .chain(by_processor)
        .map(|(id, time)| format!("{}: {}", json::string(id), exact(time)));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}

/// Adds those that the workflow has.
pub fn write(file: Object, workflow: &Workflow) -> Object {
    let units = Object::default()
        .text("time", workflow.units.id(Dimension::Time).as_deref())
        .text("power", workflow.units.id(Dimension::Power).as_deref());
    let has_clusters = !workflow.clusters.is_empty();
    file.raw("units", workflow.units.is_set().then(|| units.line()))
        .number("period", workflow.period)
        .number("battery_wh", workflow.battery_wh)
        .text(
            "platform",
            workflow.origin.as_deref().filter(|_| has_clusters),
        )
        .raw(
            "clusters",
            has_clusters.then(|| json::lines(workflow.clusters.iter().map(write_cluster))),
        )
}

fn write_cluster(cluster: &Cluster) -> String {
    let level = |level: &Level| {
        let object = Object::default()
            .number("mhz", level.mhz)
            .number("volts", level.volts);
        object.number("power", level.power).line()
    };
    let levels: Vec<String> = cluster.levels.iter().map(level).collect();
    Object::default()
        .text("id", &*cluster.id)
        .raw("shared_clock", cluster.shared_clock.to_string())
        .number("speed", cluster.speed)
        .number("idle_power", cluster.idle_power)
        .number("fault_rate", cluster.fault_rate)
        .number("fault_sensitivity", cluster.fault_sensitivity)
        .raw(
            "fault_rate_assumed",
            cluster.fault_rate_assumed.then(|| "true".into()),
        )
        .raw(
            "levels",
            format!("[\n      {}\n    ]", levels.join(",\n      ")),
        )
        .line()
}
