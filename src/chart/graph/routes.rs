//! The way that each edge takes across the screen.

use super::{GraphChart, Mark, NodeBox, distance};
use crate::model::project::Point;

const MOST_EDGES: usize = 2600;
/// Bending edges around nodes and placing their labels both take quadratic time.
pub const MOST_ROUTED_EDGES: usize = 150;

/// A quadratic curve on screen.
#[derive(Clone, Copy)]
pub struct Route {
    pub edge: usize,
    pub points: [Point; 3],
}

impl Route {
    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c], u) = (self.points, 1.0 - t);
        Point {
            x: u * u * a.x + 2.0 * u * t * b.x + t * t * c.x,
            y: u * u * a.y + 2.0 * u * t * b.y + t * t * c.y,
        }
    }

    pub fn samples(&self) -> impl Iterator<Item = Point> {
        let steps = (distance(self.points[0], self.points[2]) / 5.0).clamp(8.0, 300.0) as u32;
        (0..=steps).map(move |step| self.at(f64::from(step) / f64::from(steps)))
    }
}

impl GraphChart<'_> {
    /// When too many edges are in view, an even sample of them, and those of marked tasks.
    pub(super) fn routes(&self, nodes: &[(usize, NodeBox)]) -> Vec<Route> {
        let edges = &self.workflow.edges;
        let in_view = |&edge: &usize| {
            self.overlaps_view(self.centre(edges[edge].from), self.centre(edges[edge].to))
        };
        let visible: Vec<usize> = (0..edges.len()).filter(in_view).collect();
        let obstacles = if visible.len() <= MOST_ROUTED_EDGES && nodes.len() <= MOST_ROUTED_EDGES {
            nodes
        } else {
            &[]
        };
        let stride = visible.len().div_ceil(MOST_EDGES).max(1);
        let (lit, plain): (Vec<usize>, Vec<usize>) =
            visible.into_iter().partition(|&edge| self.is_lit(edge));
        let chosen = plain
            .into_iter()
            .step_by(stride)
            .chain(lit.into_iter().take(MOST_EDGES));
        chosen.map(|edge| self.route(edge, obstacles)).collect()
    }

    pub(super) fn is_lit(&self, edge: usize) -> bool {
        let ends = [self.workflow.edges[edge].from, self.workflow.edges[edge].to]
            .map(|task| self.mark(task));
        self.selected_edge == Some(edge) || ends.contains(&Mark::Selected) || ends == [Mark::Bad; 2]
    }

    /// Straight, or bowed just enough to miss the nodes on the way.
    fn route(&self, edge: usize, obstacles: &[(usize, NodeBox)]) -> Route {
        let (from, to) = (self.workflow.edges[edge].from, self.workflow.edges[edge].to);
        let (a, b) = (self.node(from), self.node(to));
        let bowed = |bow: f64| {
            let push = bow * self.camera.scale / distance(a.0, b.0).max(1.0);
            let control = Point {
                x: (a.0.x + b.0.x) / 2.0 - push * (b.0.y - a.0.y),
                y: (a.0.y + b.0.y) / 2.0 + push * (b.0.x - a.0.x),
            };
            Route {
                edge,
                points: [a.exit(control), control, b.exit(control)],
            }
        };
        let is_clear = |route: &Route| {
            let inner = (1..16).map(|step| route.at(f64::from(step) / 16.0));
            inner.into_iter().all(|at| {
                !obstacles
                    .iter()
                    .any(|(task, node)| ![from, to].contains(task) && node.holds(at, 2.0))
            })
        };
        // A sampled edge may have another beside it, the other way, so it never runs straight.
        let least_bow = if self.workflow.edges[edge].is_sampled {
            30.0
        } else {
            0.0
        };
        let bows = [0.0, 30.0, -30.0, 62.0, -62.0, 110.0, -110.0]
            .into_iter()
            .filter(|bow: &f64| !obstacles.is_empty() && bow.abs() >= least_bow);
        bows.map(bowed)
            .find(is_clear)
            .unwrap_or_else(|| bowed(least_bow))
    }
}
