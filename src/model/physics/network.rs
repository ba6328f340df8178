//! What an edge's data costs between two processors: nothing on one, and otherwise the edge's own time
//! and what its bytes take on the link that joins them.

use super::transfer::Transfer;
use crate::model::numeric::least;
use crate::model::workflow::Workflow;
use std::collections::HashMap;

/// A link's figures.
#[derive(Clone, Copy, PartialEq)]
struct Route {
    latency: f64,
    bandwidth: f64,
    energy_per_byte: f64,
}

impl Route {
    /// Between processors that no link joins, bytes never arrive.
    const NONE: Self = Self {
        latency: f64::INFINITY,
        bandwidth: 0.0,
        energy_per_byte: f64::INFINITY,
    };

    #[inline(always)]
    fn time(self, transfer: Transfer) -> f64 {
        transfer.time + self.latency + transfer.bytes / self.bandwidth
    }
}

#[derive(Clone)]
pub struct Network {
    processors: usize,
    /// Sender by receiver. Empty if no edge has bytes.
    routes: Vec<Route>,
    is_uniform: bool,
    /// Over the pairs that are joined: the mean latency and time for a byte, and the best of each figure.
    mean: Route,
    best: Route,
    has_gaps: bool,
    costs_energy: bool,
}

/// Sender by receiver: the first link that names the two or their clusters.
fn routes(workflow: &Workflow) -> Vec<Route> {
    let mut first_between = HashMap::new();
    for (index, link) in workflow.links.iter().enumerate().rev() {
        if let Some([one, other]) = &link.between {
            first_between.extend([((&**one, &**other), index), ((&**other, &**one), index)]);
        }
    }
    let general = workflow
        .links
        .iter()
        .position(|link| link.between.is_none());
    let route = |sender: usize, receiver: usize| {
        let ends = workflow
            .names_of(sender)
            .flat_map(|one| workflow.names_of(receiver).map(move |other| (one, other)));
        let named = ends.filter_map(|ends| first_between.get(&ends).copied());
        let link = &workflow.links[named.chain(general).min()?];
        Some(Route {
            latency: link.latency,
            bandwidth: link.bandwidth,
            energy_per_byte: link.energy_per_byte,
        })
    };
    let count = workflow.processors.len();
    Vec::from_iter(
        (0..count * count).map(|cell| route(cell / count, cell % count).unwrap_or(Route::NONE)),
    )
}

impl Network {
    pub fn of(workflow: &Workflow) -> Self {
        let processors = workflow.processors.len();
        let has_bytes = workflow.edges.iter().any(|edge| edge.bytes > 0.0);
        let routes = if has_bytes {
            routes(workflow)
        } else {
            Vec::new()
        };
        let remote = (0..routes.len()).filter(|cell| cell / processors != cell % processors);
        let joined = Vec::from_iter(
            remote
                .clone()
                .map(|cell| routes[cell])
                .filter(|&route| route != Route::NONE),
        );
        let each = |figure: fn(&Route) -> f64| joined.iter().map(figure);
        let mean =
            |figure: fn(&Route) -> f64| each(figure).sum::<f64>() / joined.len().max(1) as f64;
        Self {
            processors,
            is_uniform: !has_bytes || workflow.common_link().is_some(),
            mean: Route {
                latency: mean(|route| route.latency),
                bandwidth: mean(|route| route.bandwidth.recip()).recip(),
                energy_per_byte: mean(|route| route.energy_per_byte),
            },
            best: Route {
                latency: least(each(|route| route.latency)),
                bandwidth: each(|route| route.bandwidth).fold(0.0, f64::max),
                energy_per_byte: least(each(|route| route.energy_per_byte)),
            },
            has_gaps: joined.len() < remote.count(),
            costs_energy: each(|route| route.energy_per_byte).any(|energy| energy > 0.0),
            routes,
        }
    }

    /// Whether each of the [ordinary edges](Workflow::ordinary_edges) takes its own time between any two processors.
    #[inline(always)]
    pub fn is_uniform(&self) -> bool {
        self.is_uniform
    }

    /// Whether some bytes may have no link to go by.
    pub fn has_gaps(&self) -> bool {
        self.has_gaps
    }

    /// Whether [`Self::energy`] can be anything but zero.
    #[inline(always)]
    pub fn costs_energy(&self) -> bool {
        self.costs_energy || self.has_gaps
    }

    #[inline(always)]
    fn route(&self, sender: usize, receiver: usize) -> Route {
        self.routes[sender * self.processors + receiver]
    }

    pub fn joins(&self, one: usize, other: usize) -> bool {
        one == other || self.is_uniform() || self.route(one, other) != Route::NONE
    }

    /// Infinite if no link joins them.
    #[inline(always)]
    pub fn time(&self, transfer: Transfer, sender: usize, receiver: usize) -> f64 {
        if sender == receiver {
            0.0
        } else if transfer.bytes == 0.0 {
            transfer.time
        } else {
            self.route(sender, receiver).time(transfer)
        }
    }

    /// Infinite if no link joins them.
    #[inline(always)]
    pub fn energy(&self, transfer: Transfer, sender: usize, receiver: usize) -> f64 {
        if sender == receiver || transfer.bytes == 0.0 {
            0.0
        } else {
            transfer.bytes * self.route(sender, receiver).energy_per_byte
        }
    }

    /// Over the pairs of different processors that are joined. It is for ranks, which cannot say which pair.
    #[inline(always)]
    pub fn mean_time(&self, transfer: Transfer) -> f64 {
        if transfer.bytes == 0.0 {
            transfer.time
        } else {
            self.mean.time(transfer)
        }
    }

    /// For bounds: no two different processors take less.
    #[inline(always)]
    pub fn least_time(&self, transfer: Transfer) -> f64 {
        if transfer.bytes == 0.0 {
            transfer.time
        } else {
            self.best.time(transfer)
        }
    }

    /// The same for energy.
    pub fn least_energy(&self, transfer: Transfer) -> f64 {
        if transfer.bytes == 0.0 {
            0.0
        } else {
            transfer.bytes * self.best.energy_per_byte
        }
    }

    /// Whether the two have the same links to every other processor, and so could trade places.
    pub fn are_alike(&self, one: usize, other: usize) -> bool {
        let mut rest = (0..self.processors).filter(|&third| third != one && third != other);
        self.is_uniform() || rest.all(|third| self.route(one, third) == self.route(other, third))
    }
}
