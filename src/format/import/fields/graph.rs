//! What a reader yields.

use super::names::Name;
use super::numbers::looks_numeric;
use super::records::{Hint, Records};
use super::units::{Unit, is_quantity};
use crate::format::export::remarks::Remarks;
use crate::format::import::context::names_listed;
use crate::format::import::draft::Draft;
use crate::format::import::edges::check_listed;
use crate::format::import::processors::numbered;
use crate::format::import::reading::Role;
use crate::format::notes::Notes;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;

/// Starts the title of a field that repeats for each task what the file says of its whole graph.
pub const OF_GRAPH: &str = "graph's ";

/// How the edges name their tasks, where that is not by their ids.
#[derive(Default)]
pub enum Ends {
    #[default]
    Ids,
    /// By their places in the list, from this number.
    Numbers(usize),
    /// By a matrix's labels, which are in the order of the list.
    Labels(Vec<String>),
}

#[derive(Default)]
pub struct Graph {
    /// All that the file says beside its tasks and its edges.
    pub draft: Draft,
    /// With no fields, the tasks are those that the edges name.
    pub tasks: Records,
    pub edges: Records,
    pub ends: Ends,
    /// Beside HEFT's data matrix, a table of numbers is by custom one of times on processors.
    pub has_data_matrix: bool,
    /// Whether an edge may be listed at both its ends, so that a repeat is no second message.
    pub lists_edges_twice: bool,
}

impl Graph {
    pub fn new(format: &'static str) -> Self {
        let mut graph = Self::default();
        graph.draft.format = format;
        (graph.tasks, graph.edges) = (Records::new("tasks"), Records::new("edges"));
        graph
    }

    pub fn with_remarks(mut self, remarks: Remarks) -> Self {
        self.draft.time_unit = remarks.time_unit;
        self.draft.is_time_unit_assumed = remarks.is_time_unit_assumed;
        self.draft.processors = remarks.processors;
        self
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
        self.tasks.set_own("id", Role::Id, id)
    }

    pub fn add_edge(&mut self, line: usize, from: &str, to: &str) -> Result<()> {
        self.begin_edge(line)?;
        self.edges.set_own("from", Role::From, from)?;
        self.edges.set_own("to", Role::To, to)
    }

    /// Gives the tasks from this row on their graph's period, release or deadline.
    pub fn set_of_graph(&mut self, first: usize, role: Role, value: &str) -> Result<()> {
        let title = format!("{OF_GRAPH}{}", role.word());
        let Some(field) = self.tasks.declare(&title, Hint::Own(role)) else {
            refuse!("the tasks have too many fields")
        };
        (first..self.tasks.len()).try_for_each(|row| self.tasks.put(field, row, value))
    }

    /// The names and values that the file gives the whole graph, once its tasks are there.
    pub fn add_own_fields(
        &mut self,
        fields: Vec<(String, String)>,
        notes: &mut Notes,
    ) -> Result<()> {
        let (mut unused, mut roles) = (Vec::new(), Vec::new());
        for (name, value) in fields.iter().rev().filter(|(_, value)| !value.is_empty()) {
            match (role_in_graph(name), Name::of(name).unit) {
                (Some(role), unit) if is_quantity(value) && !roles.contains(&role) => {
                    let unit = unit
                        .filter(|_| looks_numeric(value))
                        .map_or("", Unit::symbol);
                    self.set_of_graph(0, role, format!("{value} {unit}").trim())?;
                    roles.push(role);
                }
                _ if name.eq_ignore_ascii_case("Number of processors") => match value.parse() {
                    Ok(count @ 1..) => self.draft.processors = numbered(count)?,
                    _ => refuse!(
                        "expected a number of processors, but found {}",
                        quoted(value)
                    ),
                },
                _ => unused.push(name.as_str()),
            }
        }
        if !unused.is_empty() {
            notes.ignored(format!(
                "the graph's {}",
                names_listed(unused.into_iter().rev())
            ));
        }
        Ok(())
    }
}

/// The role of a field of a whole graph. Real-time task sets call the period T and the deadline D.
pub fn role_in_graph(key: &str) -> Option<Role> {
    match key {
        "t" | "T" => Some(Role::Period),
        "d" | "D" => Some(Role::Deadline),
        "offset" => None,
        _ => Name::of(key).constraint().filter(|role| role.is_timing()),
    }
}

/// A title for one of the user's attributes, apart from those that `add_task` and `add_edge` use.
pub fn attribute_title(name: &str) -> String {
    match name {
        "id" | "from" | "to" => format!("{name} attribute"),
        _ => name.into(),
    }
}
