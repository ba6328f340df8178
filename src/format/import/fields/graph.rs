//! What a reader yields.

use super::records::{Hint, Records};
use crate::format::export::remarks::Remarks;
use crate::format::import::edges::check_listed;
use crate::format::import::network::Network;
use crate::format::import::reading::Role;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::time_unit::TimeUnit;

pub struct Graph {
    pub format: &'static str,
    pub name: Option<String>,
    /// With no fields, the tasks are those that the edges name.
    pub tasks: Records,
    pub edges: Records,
    /// Names and speeds, if the file lists processors.
    pub processors: Vec<(String, f64)>,
    /// If the file gives link speeds, which turn the edges' weights into times.
    pub network: Option<Network>,
    /// Early NetworkX and D3 name a node by its place in the list.
    pub ends_may_be_places: bool,
    /// Beside HEFT's data matrix, a table of numbers is by custom one of times on processors.
    pub has_data_matrix: bool,
    /// If the format itself fixes the unit of its times, or a remark gives it.
    pub time_unit: Option<TimeUnit>,
    pub is_time_unit_assumed: bool,
}

impl Graph {
    pub fn new(format: &'static str) -> Self {
        Self {
            format,
            name: None,
            tasks: Records::new("tasks"),
            edges: Records::new("edges"),
            processors: Vec::new(),
            network: None,
            ends_may_be_places: false,
            has_data_matrix: false,
            time_unit: None,
            is_time_unit_assumed: false,
        }
    }

    pub fn in_seconds(format: &'static str) -> Self {
        Self {
            time_unit: Some(TimeUnit::Second),
            ..Self::new(format)
        }
    }

    pub fn with_remarks(self, remarks: Remarks) -> Self {
        Self {
            time_unit: remarks.time_unit,
            is_time_unit_assumed: remarks.is_time_unit_assumed,
            processors: remarks.processors,
            ..self
        }
    }

    pub fn begin_task(&mut self, line: usize) -> Result<()> {
        self.tasks.begin_row(line);
        limits::TASKS.check(self.tasks.len())
    }

    pub fn begin_edge(&mut self, line: usize) -> Result<()> {
        self.edges.begin_row(line);
        check_listed(self.edges.len())
    }

    /// For formats that say which field is the id.
    pub fn add_task(&mut self, line: usize, id: &str) -> Result<()> {
        self.begin_task(line)?;
        self.tasks.set("id", Hint::Own(Role::Id), id)
    }

    pub fn add_edge(&mut self, line: usize, from: &str, to: &str) -> Result<()> {
        self.begin_edge(line)?;
        self.edges.set("from", Hint::Own(Role::From), from)?;
        self.edges.set("to", Hint::Own(Role::To), to)
    }
}

/// A title for one of the user's attributes, apart from those that `add_task` and `add_edge` use.
pub fn attribute_title(name: &str) -> String {
    if ["id", "from", "to"].contains(&name) {
        format!("{name} attribute")
    } else {
        name.into()
    }
}
