//! The task graph. Only what is in view is drawn, in less detail as it gets smaller. This file holds
//! its nodes and what a point hits.

mod draw;
mod rates;
mod routes;
mod weights;

use super::camera::Camera;
use super::svg::text_width;
use crate::chart::size::Size;
use crate::model::numeric::{least, least_by};
use crate::model::project::Point;
use crate::model::task::Task;
use crate::model::workflow::Workflow;

pub const NODE_HEIGHT: f64 = 36.0;
const WIDEST_NODE: f64 = 140.0;
const NAME_SIZE: f64 = 12.5;
const SMALLEST_TYPE: f64 = 7.5;
/// Beside a node's name, on both sides together.
const PADDING: f64 = 27.0;
/// From this scale up, a node's name and the weights of the edges are in type that can be read.
pub const LEAST_LEGIBLE_SCALE: f64 = 0.5;
/// How near a handle a press must be, in pixels. Inside its node, it must be on the handle itself.
const HANDLE_REACH: f64 = 12.0;
const HANDLE_RADIUS: f64 = 4.5;
/// More rates than this are neither laid out apart nor framed.
pub const MOST_RATES_APART: usize = 24;
/// The room that a rate's frame takes round its nodes, and above that for its name.
const MARGIN: f64 = 10.0;
const HEADING: f64 = 16.0;

pub fn node_width(task: &Task) -> f64 {
    let name: String = task.name().chars().take(40).collect();
    (text_width(&name, NAME_SIZE) + PADDING).clamp(62.0, WIDEST_NODE)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Plain,
    Selected,
    /// The task being placed, or the one that a new edge would end on.
    Current,
    /// Not yet placed, or starved of its data.
    Faded,
    Good,
    Bad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Task(usize),
    /// The dot on a task, from which an edge is drawn.
    Handle(usize),
    Edge(usize),
    Nothing,
}

impl Hit {
    pub fn task(self) -> Option<usize> {
        match self {
            Self::Task(task) | Self::Handle(task) => Some(task),
            Self::Edge(_) | Self::Nothing => None,
        }
    }
}

/// What is being dragged out, in screen coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sketch {
    Edge { from: usize, to: Point },
    Box(Point, Point),
}

pub struct GraphChart<'a> {
    pub workflow: &'a Workflow,
    pub positions: &'a [Point],
    /// By task; may be empty.
    pub marks: &'a [Mark],
    pub selected_edge: Option<usize>,
    pub sketch: Option<Sketch>,
    /// Whether to draw handles.
    pub editable: bool,
    pub camera: Camera,
    pub size: Size,
}

/// The corners of a box that holds every node.
pub fn bounds(workflow: &Workflow, positions: &[Point]) -> (Point, Point) {
    if positions.is_empty() {
        return (Point::default(), Point::default());
    }
    let corner = |side: f64| {
        let reach = workflow
            .tasks
            .iter()
            .zip(positions)
            .map(|(task, at)| side * at.x + node_width(task) / 2.0);
        let (x, y) = (
            -least(reach.map(|x| -x)),
            -least(positions.iter().map(|at| -side * at.y)) + NODE_HEIGHT / 2.0,
        );
        Point {
            x: side * x,
            y: side * y,
        }
    };
    let (mut low, mut high) = (corner(-1.0), corner(1.0));
    if workflow.has_rates() {
        (low.x, low.y) = (low.x - MARGIN, low.y - MARGIN - HEADING);
        (high.x, high.y) = (high.x + MARGIN, high.y + MARGIN);
    }
    (low, high)
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)).sqrt()
}

/// A node on screen: its centre, and half its width and height.
#[derive(Clone, Copy)]
struct NodeBox(Point, f64, f64);

impl NodeBox {
    fn holds(&self, point: Point, margin: f64) -> bool {
        (point.x - self.0.x).abs() <= self.1 + margin
            && (point.y - self.0.y).abs() <= self.2 + margin
    }

    fn overlaps(&self, other: &Self) -> bool {
        (self.0.x - other.0.x).abs() <= self.1 + other.1
            && (self.0.y - other.0.y).abs() <= self.2 + other.2
    }

    /// The width that its text may take.
    fn room(&self) -> f64 {
        2.0 * self.1 - 2.0
    }

    /// Where the line from the centre to `target` leaves the box.
    fn exit(&self, target: Point) -> Point {
        let (dx, dy) = (target.x - self.0.x, target.y - self.0.y);
        let t = ((self.1 + 1.0) / dx.abs())
            .min((self.2 + 1.0) / dy.abs())
            .min(1.0);
        Point {
            x: self.0.x + t * dx,
            y: self.0.y + t * dy,
        }
    }
}

impl GraphChart<'_> {
    fn mark(&self, task: usize) -> Mark {
        self.marks.get(task).copied().unwrap_or_default()
    }

    fn centre(&self, task: usize) -> Point {
        self.camera.screen_from_world(self.positions[task])
    }

    fn node(&self, task: usize) -> NodeBox {
        let scale = self.camera.scale;
        let width = if scale < 0.1 {
            62.0
        } else {
            node_width(&self.workflow.tasks[task])
        };
        NodeBox(
            self.centre(task),
            (width * scale / 2.0).max(1.5),
            (NODE_HEIGHT * scale / 2.0).max(1.5),
        )
    }

    fn overlaps_view(&self, a: Point, b: Point) -> bool {
        let margin = WIDEST_NODE * self.camera.scale;
        let overlaps = |a: f64, b: f64, length: f64| {
            (a > -margin || b > -margin) && (a < length + margin || b < length + margin)
        };
        overlaps(a.x, b.x, self.size.width) && overlaps(a.y, b.y, self.size.height)
    }

    fn visible_nodes(&self) -> Vec<(usize, NodeBox)> {
        let tasks = (0..self.positions.len())
            .filter(|&task| self.overlaps_view(self.centre(task), self.centre(task)));
        tasks.map(|task| (task, self.node(task))).collect()
    }

    /// A quick first sieve, with the topmost first.
    fn tasks_near(&self, point: Point) -> impl Iterator<Item = usize> {
        let reach = WIDEST_NODE * self.camera.scale + 2.0 * HANDLE_REACH;
        (0..self.positions.len())
            .rev()
            .filter(move |&task| distance(self.centre(task), point) < reach)
    }

    pub fn task_at(&self, point: Point) -> Option<usize> {
        least_by(
            self.tasks_near(point)
                .filter(|&task| self.node(task).holds(point, 3.0)),
            |task| distance(self.centre(task), point),
        )
    }

    pub fn hit(&self, point: Point) -> Hit {
        let task = self.task_at(point);
        let reach = task.map_or(HANDLE_REACH, |_| HANDLE_RADIUS + 1.5);
        let gap = |owner: usize| distance(self.handle(owner), point);
        // Where nodes crowd, one's handle must not cover another.
        let is_gripped = |&owner: &usize| {
            task.is_none_or(|task| task == owner) && self.has_handle(owner) && gap(owner) <= reach
        };
        let handle = least_by(self.tasks_near(point).filter(is_gripped), gap);
        if let Some(hit) = handle.map(Hit::Handle).or(task.map(Hit::Task)) {
            return hit;
        }
        let routes = if self.camera.scale >= 0.45 {
            self.routes(&self.visible_nodes())
        } else {
            Vec::new()
        };
        let gaps: Vec<f64> = routes
            .iter()
            .map(|route| least(route.samples().map(|at| distance(at, point))))
            .collect();
        least_by((0..routes.len()).filter(|&i| gaps[i] <= 8.0), |i| gaps[i])
            .map_or(Hit::Nothing, |i| Hit::Edge(routes[i].edge))
    }

    /// Where nodes are too small to leave room for one each, only the selected have them.
    fn has_handle(&self, task: usize) -> bool {
        let is_selected = self.mark(task) == Mark::Selected;
        self.editable && (is_selected || self.camera.scale >= LEAST_LEGIBLE_SCALE)
    }

    /// Just off the node's right side.
    fn handle(&self, task: usize) -> Point {
        let NodeBox(centre, half_width, _) = self.node(task);
        let offset = (HANDLE_RADIUS + 4.0 - half_width).max(1.0);
        Point {
            x: centre.x + half_width + offset,
            ..centre
        }
    }
}
