//! The project file's links and chains.

use crate::format::json::Name;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::system::{Chain, NetworkLink};
use crate::model::text::quoted;
use crate::model::workflow::Workflow;
use serde::{Deserialize, Serialize};
use serde_with::skip_serializing_none;

#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
pub struct LinkFields {
    between: Option<Vec<Name>>,
    bandwidth: f64,
    latency: Option<f64>,
    energy_per_byte: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct ChainFields {
    id: Name,
    tasks: Vec<Name>,
}

impl LinkFields {
    pub fn read(self) -> Result<NetworkLink> {
        let between = match self.between.as_deref() {
            None => None,
            Some([one, other]) => Some([one.0.clone(), other.0.clone()]),
            Some(ids) => refuse!(
                "a link's between must name two processors or clusters, but one names {}",
                ids.len()
            ),
        };
        Ok(NetworkLink {
            between,
            bandwidth: self.bandwidth,
            latency: self.latency.unwrap_or(0.0),
            energy_per_byte: self.energy_per_byte.unwrap_or(0.0),
        })
    }

    pub fn of(link: &NetworkLink) -> Self {
        Self {
            between: link.between.clone().map(|ends| ends.map(Name).into()),
            bandwidth: link.bandwidth,
            latency: Some(link.latency).filter(|&latency| latency != 0.0),
            energy_per_byte: Some(link.energy_per_byte).filter(|&energy| energy != 0.0),
        }
    }
}

pub fn read_chains(chains: Vec<ChainFields>, workflow: &Workflow) -> Result<Vec<Chain>> {
    let indices = workflow.task_indices();
    let read = |ChainFields {
                    id: Name(id),
                    tasks,
                }| {
        let task = |Name(task): &Name| {
            let index = indices.get(task.as_str()).copied();
            index.ok_or_else(|| {
                bad_input!("chain {}: there is no task {}", quoted(&id), quoted(task))
            })
        };
        let tasks = tasks.iter().map(task).collect::<Result<_>>()?;
        Ok(Chain { id, tasks })
    };
    chains.into_iter().map(read).collect()
}

pub fn write_chains(workflow: &Workflow) -> Vec<ChainFields> {
    let id_of = |&task: &usize| workflow.tasks.get(task).map_or("", |task| &task.id).into();
    let write = |chain: &Chain| ChainFields {
        id: chain.id.as_str().into(),
        tasks: chain.tasks.iter().map(id_of).collect(),
    };
    workflow.chains.iter().map(write).collect()
}
