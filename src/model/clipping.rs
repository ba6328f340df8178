//! Tasks that are copied out of one project, and pasted into the same or another.

use super::carry::{Stop, TimesFrom};
use super::change_platform::Leaving;
use super::error::bad_input;
use super::graph::Edge;
use super::numeric::{greatest, least, sorted_by};
use super::physics::network::Network;
use super::project::{Point, Project};
use super::task::Task;
use super::workflow::{Workflow, id_set};
use std::sync::Arc;

/// Nodes whose centres are this far apart, across or down, do not touch.
const CLEARANCE: Point = Point { x: 110.0, y: 52.0 };

/// Some tasks, the edges between them, and where their nodes were.
#[derive(Clone, Debug)]
pub struct Clipping {
    tasks: Vec<Task>,
    edges: Vec<Edge>,
    positions: Vec<Point>,
}

/// The top left and bottom right of some points.
fn corners(points: &[Point]) -> (Point, Point) {
    let (across, down) = (points.iter().map(|at| at.x), points.iter().map(|at| at.y));
    let low = Point {
        x: least(across.clone()),
        y: least(down.clone()),
    };
    let high = Point {
        x: greatest(across),
        y: greatest(down),
    };
    (low, high)
}

/// How far to move `arriving` to the first free place beneath. It is first brought to the nodes
/// that are there, since another project's may lie anywhere.
fn shift_to_free_place(arriving: &[Point], present: &[Point]) -> Point {
    if present.is_empty() {
        return Point::default();
    }
    let ((low, high), (first, last)) = (corners(arriving), corners(present));
    let left = low.x.clamp(first.x, last.x);
    let columns = left - CLEARANCE.x..left + (high.x - low.x) + CLEARANCE.x;
    let in_the_way = (0..present.len()).filter(|&node| columns.contains(&present[node].x));
    let mut top = low.y.clamp(first.y, last.y);
    for node in sorted_by(in_the_way, |node| present[node].y) {
        let row = present[node].y;
        if top - CLEARANCE.y < row && row < top + (high.y - low.y) + CLEARANCE.y {
            top = row + CLEARANCE.y;
        }
    }
    Point {
        x: left - low.x,
        y: top - low.y,
    }
}

impl Clipping {
    /// Tasks that no longer exist are left out.
    pub fn of(workflow: &Workflow, positions: &[Point], tasks: &[usize]) -> Self {
        let workflow = &workflow.with_periods_spread();
        let mut new_index = vec![None; workflow.tasks.len()];
        let mut taken = Vec::new();
        for &task in tasks {
            if let Some(slot @ None) = new_index.get_mut(task) {
                *slot = Some(taken.len());
                taken.push(task);
            }
        }
        Self {
            tasks: Vec::from_iter(taken.iter().map(|&task| workflow.tasks[task].clone())),
            edges: workflow.edges_renumbered(&new_index),
            positions: taken.iter().map(|&task| positions[task]).collect(),
        }
    }

    /// As a project on the platform that the tasks' times are for.
    pub fn on_platform_of(self, source: &Workflow) -> Project {
        let workflow = Workflow {
            tasks: self.tasks,
            edges: self.edges,
            period: source.period.filter(|_| source.has_rates()),
            is_period_absolute: source.is_period_absolute && source.has_rates(),
            battery_wh: None,
            board_watts: None,
            chains: Vec::new(),
            ..source.clone()
        };
        Project {
            positions: Some(Arc::new(self.positions)),
            ..Project::new("", workflow)
        }
    }

    /// All of `copied`, with times that suit `host`, and sentences on any change that this took.
    pub fn suited_to(
        copied: &Project,
        host: &Workflow,
        answers: &[TimesFrom],
    ) -> Result<(Self, Vec<String>), Stop> {
        let (own, Some(positions)) = (&copied.workflow, &copied.positions) else {
            return Err(bad_input!("the copied tasks have no positions; copy them again").into());
        };
        let (mut project, mut told) = (copied.clone(), Vec::new());
        if !own.platform().is_same_as(&host.platform()) {
            (project, told) = project.moved_to(host.platform(), answers, Leaving::KeepIfUsed)?;
        }
        if let Some((from, to)) = project.workflow.units.time.zip(host.units.time)
            && from != to
        {
            project.convert_times(to);
            told.push("their times were converted to this project's unit".into());
        }
        let network = Network::of(&project.workflow);
        let Workflow {
            mut tasks,
            mut edges,
            kept,
            ..
        } = Arc::unwrap_or_clone(project.workflow);
        if kept != host.kept {
            tasks.iter_mut().for_each(Task::forget_kept);
        }
        for edge in &mut edges {
            if edge.bytes > 0.0 && host.links.is_empty() {
                (edge.time, edge.bytes, edge.is_absolute) =
                    (network.mean_time(edge.transfer()), 0.0, true);
            }
            edge.is_absolute &= host.units.time.is_some();
        }
        let positions = positions.to_vec();
        Ok((
            Self {
                tasks,
                edges,
                positions,
            },
            told,
        ))
    }

    /// A task whose id is taken gets a number after it.
    pub(super) fn add_to(self, workflow: &mut Workflow, positions: &mut Vec<Point>) {
        if self.tasks.is_empty() {
            return;
        }
        let first = workflow.tasks.len();
        let mut taken = id_set(workflow.tasks.iter().map(|task| &task.id));
        for task in self.tasks {
            let numbered = (2..).map(|number| format!("{} {number}", task.id));
            let mut ids = [task.id.clone()].into_iter().chain(numbered);
            let id = ids.find(|id| taken.insert(id.clone())).unwrap_or_default();
            workflow.tasks.push(Task { id, ..task });
        }
        workflow.edges.extend(self.edges.iter().map(|edge| Edge {
            from: first + edge.from,
            to: first + edge.to,
            ..*edge
        }));
        let shift = shift_to_free_place(&self.positions, positions);
        positions.extend(self.positions.iter().map(|at| {
            Point {
                x: at.x + shift.x,
                y: at.y + shift.y,
            }
            .on_grid()
        }));
    }
}
