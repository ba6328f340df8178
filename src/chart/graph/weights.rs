//! The numbers on the graph: the times of the tasks, and of the transfers.

use super::routes::Route;
use super::{GraphChart, HANDLE_RADIUS, NodeBox, SMALLEST_TYPE, distance};
use crate::chart::svg::{Svg, text_width};
use crate::format::export::cell::Cell;
use crate::model::data_size::show_bytes;
use crate::model::graph::Edge;
use crate::model::numeric::{greatest, least, sorted_by};
use crate::model::project::Point;
use crate::model::text::{exact, rounded};
use crate::model::units::Dimension;

/// Shares of the way along an edge, the best first.
const STATIONS: [f64; 15] = [
    0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.15, 0.85, 0.1, 0.9,
];
/// Up to this many edges in view, a label also keeps off the other edges, and none is left out.
const MOST_CAREFUL_EDGES: usize = 40;
const MOST_TIMES_LISTED: usize = 5;
/// In characters. A longer list would need type too small to read.
const LONGEST_LIST: usize = 9;
/// What a place loses for covering a node or a label, lying on another edge, or being off its own.
const COVERING: f64 = 1000.0;
const ON_OTHER_EDGE: f64 = 30.0;
const OFF_OWN_EDGE: f64 = 100.0;

/// How the nodes of one picture show their times.
#[derive(Clone, Copy)]
pub(super) struct TimeStyle {
    pub size: f64,
    /// A time for each processor, and not only their range.
    is_listed: bool,
}

fn short_number(value: f64) -> String {
    if value >= 1000.0 {
        Cell::Number(value.round()).readable()
    } else {
        exact(rounded(value, 3))
    }
}

/// The places for a label of this size, each with what it loses from the start.
fn places(route: &Route, half_height: f64) -> impl Iterator<Item = (Point, f64)> {
    let beside = 2.0 * half_height;
    let shifts = [(0.0, 0.0), (-beside, OFF_OWN_EDGE), (beside, OFF_OWN_EDGE)];
    shifts.into_iter().flat_map(move |(down, loss)| {
        STATIONS.iter().zip(0..).map(move |(&share, rank)| {
            let Point { x, y } = route.at(share);
            (Point { x, y: y + down }, loss + f64::from(rank))
        })
    })
}

impl GraphChart<'_> {
    /// Short edges go first, since they have the fewest places to choose from.
    pub(super) fn draw_edge_times(
        &self,
        svg: &mut Svg,
        routes: &[Route],
        nodes: &[(usize, NodeBox)],
    ) {
        let (theme, size) = (
            svg.theme,
            10.5 * (1.4 * self.camera.scale).clamp(0.85, self.camera.scale.max(1.0)),
        );
        let is_careful = routes.len() <= MOST_CAREFUL_EDGES;
        let strokes: Vec<(usize, Point)> = routes
            .iter()
            .filter(|_| is_careful)
            .flat_map(|route| route.samples().map(|at| (route.edge, at)))
            .collect();
        let mut taken: Vec<NodeBox> = nodes.iter().map(|&(_, node)| node).collect();
        let handles = nodes.iter().filter(|(task, _)| self.has_handle(*task));
        taken.extend(
            handles.map(|&(task, _)| NodeBox(self.handle(task), HANDLE_RADIUS, HANDLE_RADIUS)),
        );
        let length = |index: usize| distance(routes[index].points[0], routes[index].points[2]);
        for route in sorted_by(0..routes.len(), length)
            .into_iter()
            .map(|index| &routes[index])
        {
            let Edge { time, bytes, .. } = self.workflow.edges[route.edge];
            if time == 0.0 && bytes == 0.0 && self.selected_edge != Some(route.edge) {
                continue;
            }
            let label = match (time, bytes) {
                (_, 0.0) => short_number(time),
                (0.0, _) => show_bytes(bytes, 3),
                _ => format!("{} + {}", short_number(time), show_bytes(bytes, 3)),
            };
            let (half_width, half_height) =
                (text_width(&label, size) / 2.0 + 1.0, size / 2.0 + 0.5);
            let loss_at = |at: Point| {
                let plate = NodeBox(at, half_width, half_height);
                let covers = taken.iter().any(|other| other.overlaps(&plate));
                let is_on_other =
                    |&(edge, at): &(usize, Point)| edge != route.edge && plate.holds(at, 1.0);
                match covers {
                    true => COVERING,
                    false if strokes.iter().any(is_on_other) => ON_OTHER_EDGE,
                    false => 0.0,
                }
            };
            let (mut at, mut loss) = (route.at(0.5), f64::INFINITY);
            for (place, own_loss) in places(route, half_height) {
                // Later places only start worse.
                if own_loss >= loss {
                    break;
                }
                let total = own_loss + loss_at(place);
                if total < loss {
                    (at, loss) = (place, total);
                }
            }
            if loss >= OFF_OWN_EDGE && !is_careful {
                continue;
            }
            taken.push(NodeBox(at, half_width, half_height));
            let (left, top) = (at.x - half_width, at.y - half_height);
            svg.rectangle(left, top, 2.0 * half_width, 2.0 * half_height)
                .fill(theme.paper);
            let colour = if self.is_lit(route.edge) {
                theme.accent
            } else {
                theme.muted
            };
            svg.text(at.x, at.y, "middle", colour, &label)
                .number("font-size", size)
                .number("data-edge", route.edge as f64);
        }
    }

    /// `14/16/9`: a task's time on each processor, or just the one if all are the same.
    fn time_list(&self, task: usize) -> String {
        let shown = |time: Option<f64>| time.map_or_else(|| "–".into(), short_number);
        let mut times: Vec<String> = self.workflow.times(task).map(shown).collect();
        if times.iter().all(|time| *time == times[0]) {
            times.truncate(1);
        }
        times.join("/")
    }

    /// Lists, if every one of these nodes has room for its own. A mix of lists and ranges would mislead.
    pub(super) fn time_style(&self, nodes: &[(usize, NodeBox)]) -> TimeStyle {
        let scale = self.camera.scale;
        let size = (10.0 * scale).max((14.0 * scale).min(10.0));
        let can_list = self.workflow.processors.len() <= MOST_TIMES_LISTED
            && self.workflow.clusters.is_empty();
        let fitting = |&(task, node): &(usize, NodeBox)| match self.time_list(task) {
            list if list.chars().count() > LONGEST_LIST => 0.0,
            list => node.room() / text_width(&list, 1.0),
        };
        let listed_size = can_list.then(|| least(nodes.iter().map(fitting)).min(size));
        match listed_size.filter(|&listed| listed >= (0.8 * size).max(SMALLEST_TYPE)) {
            Some(size) => TimeStyle {
                size,
                is_listed: true,
            },
            None => TimeStyle {
                size,
                is_listed: false,
            },
        }
    }

    pub(super) fn times_of(&self, task: usize, style: TimeStyle, room: f64) -> String {
        if style.is_listed {
            return self.time_list(task);
        }
        let times = || self.workflow.times(task).flatten();
        let [low, high] = [least(times()), greatest(times())].map(short_number);
        let range = if low == high {
            low.clone()
        } else {
            format!("{low}–{high}")
        };
        let text = match self.workflow.units.symbol(Dimension::Time) {
            Some(unit) => [format!("{range} {unit}"), format!("≥{low} {unit}")],
            None => [range, format!("≥{low}")],
        };
        // Half of a number would be worse than none.
        let fitting = text
            .into_iter()
            .find(|text| text_width(text, style.size) <= room);
        fitting.unwrap_or_default()
    }
}
