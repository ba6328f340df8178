//! A task's `time`: one number, a list with one for each processor, or an object keyed by processor or cluster.

use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::platform::Platform;
use crate::model::task::Time;
use crate::model::text::quoted;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, Serializer};
use std::collections::HashMap;
use std::fmt;

pub enum TimeField {
    Plain(Time),
    Keyed(Vec<(String, Option<f64>)>),
}

impl TimeField {
    /// A processor's own key wins over its cluster's. With neither, or with `null`, the task cannot run there.
    pub fn read(self, platform: &Platform, notes: &mut Notes) -> Result<Time> {
        let entries = match self {
            Self::Plain(time) => return Ok(time),
            Self::Keyed(entries) => entries,
        };
        let Platform {
            processors,
            clusters,
            ..
        } = platform;
        for (key, _) in entries
            .iter()
            .filter(|(key, _)| processors.iter().all(|known| known.id != *key))
        {
            let Some(cluster) = clusters.iter().position(|cluster| cluster.id == *key) else {
                refuse!("there is no processor or cluster {}", quoted(key));
            };
            if processors
                .iter()
                .all(|processor| processor.cluster != Some(cluster))
            {
                let text = format!("the times on {}, which has no processors", quoted(key));
                notes.ignored(text);
            }
        }
        let times: HashMap<&str, Option<f64>> = entries
            .iter()
            .map(|(key, time)| (key.as_str(), *time))
            .collect();
        let time_on = |processor: usize| {
            let by_cluster = || times.get(platform.cluster_of(processor)?.id.as_str());
            *times
                .get(processors[processor].id.as_str())
                .or_else(by_cluster)?
        };
        Ok(Time::Each((0..processors.len()).map(time_on).collect()))
    }

    /// Whether times can be written by name: there are clusters, and none is named like a processor.
    pub fn can_be_keyed(
        Platform {
            processors,
            clusters,
            ..
        }: &Platform,
    ) -> bool {
        let is_processor = |id: &String| processors.iter().any(|processor| processor.id == *id);
        !clusters.is_empty() && !clusters.iter().any(|cluster| is_processor(&cluster.id))
    }

    /// A cluster whose cores all take the same time gets one key.
    pub fn keyed(times: &[Option<f64>], platform: &Platform) -> Self {
        let mut agreed: Vec<Option<Option<f64>>> = vec![None; platform.clusters.len()];
        let cells = || platform.processors.iter().zip(times.iter().copied());
        for (processor, time) in cells() {
            if let Some(so_far) = processor
                .cluster
                .and_then(|cluster| agreed.get_mut(cluster))
            {
                *so_far = Some(time.filter(|_| so_far.is_none_or(|earlier| earlier == time)));
            }
        }
        let of_cluster = |cluster: usize| agreed.get(cluster).copied().flatten().flatten();
        let clusters = platform.clusters.iter().enumerate();
        let by_cluster = clusters.map(|(index, cluster)| (&cluster.id, of_cluster(index)));
        let by_processor = cells()
            .filter(|(processor, _)| processor.cluster.and_then(of_cluster).is_none())
            .map(|(processor, time)| (&processor.id, time));
        let entries = by_cluster
            .chain(by_processor)
            .filter(|(_, time)| time.is_some());
        Self::Keyed(entries.map(|(id, time)| (id.clone(), time)).collect())
    }
}

impl Serialize for TimeField {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Plain(Time::Scaled(time)) => time.serialize(serializer),
            Self::Plain(Time::Each(times)) => times.serialize(serializer),
            Self::Keyed(entries) => {
                serializer.collect_map(entries.iter().map(|(id, time)| (id, time)))
            }
        }
    }
}

/// An untagged enum would lose the place of an error.
struct TimeVisitor;

impl<'de> Visitor<'de> for TimeVisitor {
    type Value = TimeField;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a finite number, or a list or an object of them")
    }

    fn visit_f64<E>(self, time: f64) -> std::result::Result<TimeField, E> {
        Ok(TimeField::Plain(Time::Scaled(time)))
    }

    fn visit_u64<E>(self, time: u64) -> std::result::Result<TimeField, E> {
        Ok(TimeField::Plain(Time::Scaled(time as f64)))
    }

    fn visit_i64<E>(self, time: i64) -> std::result::Result<TimeField, E> {
        Ok(TimeField::Plain(Time::Scaled(time as f64)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<TimeField, A::Error> {
        let times = std::iter::from_fn(|| list.next_element().transpose());
        Ok(TimeField::Plain(Time::Each(
            times.collect::<std::result::Result<_, _>>()?,
        )))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<TimeField, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        Ok(TimeField::Keyed(
            entries.collect::<std::result::Result<_, _>>()?,
        ))
    }
}

impl<'de> Deserialize<'de> for TimeField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(TimeVisitor)
    }
}
