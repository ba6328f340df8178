//! Charts as files: light, at a size of their own, and without the page's handles. The page's
//! exports, the command line and the library all draw through here.

use super::camera::Camera;
use super::gantt::{Gantt, height_for};
use super::graph::{GraphChart, bounds};
use super::plot::Plot;
use super::size::Size;
use super::theme::LIGHT;
use crate::model::project::Point;
use crate::model::workflow::Workflow;

pub const GANTT_WIDTH: f64 = 1000.0;
const PLOT_SIZE: Size = Size {
    width: 640.0,
    height: 400.0,
};
/// A graph that is wider or taller than this is shrunk to it.
const LONGEST_GRAPH_SIDE: f64 = 4000.0;
const GRAPH_MARGIN: f64 = 12.0;

/// It grows with the lanes up to a point, after which they get thinner.
fn gantt_size(workflow: &Workflow) -> Size {
    const LEAST_HEIGHT: f64 = 260.0;
    const HEIGHT_PER_LANE: f64 = 9.0;
    const MOST_LANES_AT_FULL_HEIGHT: usize = 40;
    let lanes = workflow.processors.len();
    let growth = HEIGHT_PER_LANE * lanes.min(MOST_LANES_AT_FULL_HEIGHT) as f64;
    Size {
        width: GANTT_WIDTH,
        height: height_for(lanes, LEAST_HEIGHT + growth),
    }
}

pub fn gantt(chart: Gantt) -> String {
    let still = Gantt {
        size: gantt_size(chart.workflow),
        offers_deadline: false,
        ..chart
    };
    still.draw(&LIGHT, true)
}

pub fn graph(workflow: &Workflow, positions: &[Point]) -> String {
    let (low, high) = bounds(workflow, positions);
    let (width, height) = (high.x - low.x, high.y - low.y);
    let shrink = (LONGEST_GRAPH_SIDE / width.max(height)).min(1.0);
    let size = Size {
        width: width * shrink + 2.0 * GRAPH_MARGIN,
        height: height * shrink + 2.0 * GRAPH_MARGIN,
    };
    let chart = GraphChart {
        workflow,
        positions,
        marks: &[],
        selected_edge: None,
        sketch: None,
        editable: false,
        camera: Camera::fitting((low, high), size),
        size,
    };
    chart.draw(&LIGHT)
}

pub fn plot(plot: &Plot) -> String {
    plot.draw(PLOT_SIZE, &LIGHT).svg
}
