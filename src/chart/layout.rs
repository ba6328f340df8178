//! A layered layout in near-linear time: layers by longest path, order by barycentres.
//!
//! `docs/architecture.md` says why this is not a library's.

use super::graph::{MOST_RATES_APART, NODE_HEIGHT, node_width};
use crate::model::graph::{Graph, Link};
use crate::model::numeric::{greatest, sorted_by};
use crate::model::project::Point;
use crate::model::workflow::Workflow;

const SWEEPS: usize = 7;
/// From the middle of a band's lowest node to that of the next band's highest.
const BAND_GAP: f64 = NODE_HEIGHT + 50.0;
/// The width over the height of the pane that the layout is meant for.
const ASPECT: f64 = 2.0;

pub fn layered(workflow: &Workflow) -> Vec<Point> {
    let Ok(graph) = workflow.graph() else {
        return Vec::new();
    };
    let (all, rates) = (layers(&graph), workflow.rates());
    let periods = rates.distinct_periods();
    let mut points = vec![Point::default(); workflow.tasks.len()];
    let mut places = vec![0.0; points.len()];
    if !(2..=MOST_RATES_APART).contains(&periods.len()) {
        let layers = ordered(&graph, all, &mut places);
        position(workflow, &layers, &places, None, &mut points);
        return points;
    }
    // Each rate has a band of its own, the fastest on top.
    let mut top = 0.0;
    for period in periods {
        let is_in_band = |task: &usize| rates.period_of(*task) == Some(period);
        let own = all
            .iter()
            .map(|layer| Vec::from_iter(layer.iter().copied().filter(is_in_band)));
        let layers = ordered(&graph, own.collect(), &mut places);
        position(workflow, &layers, &places, Some(top), &mut points);
        top = greatest(layers.iter().flatten().map(|&task| points[task].y)) + BAND_GAP;
    }
    points
}

/// Also gives each task its place, which is counted in nodes from the middle of its layer.
fn ordered(graph: &Graph, mut layers: Vec<Vec<usize>>, places: &mut [f64]) -> Vec<Vec<usize>> {
    for layer in &layers {
        spread(layer, &vec![0.0; layer.len()], places);
    }
    for sweep in 0..SWEEPS {
        let downwards = sweep % 2 == 0;
        for index in 0..layers.len() {
            let index = if downwards {
                index
            } else {
                layers.len() - 1 - index
            };
            let wish = |task: usize| match if downwards {
                graph.predecessors(task)
            } else {
                graph.successors(task)
            } {
                [] => places[task],
                links => {
                    links
                        .iter()
                        .map(|link: &Link| places[link.task])
                        .sum::<f64>()
                        / links.len() as f64
                }
            };
            layers[index] = sorted_by(layers[index].iter().copied(), wish);
            let wishes: Vec<f64> = layers[index].iter().map(|&task| wish(task)).collect();
            spread(&layers[index], &wishes, places);
        }
    }
    layers
}

fn layers(graph: &Graph) -> Vec<Vec<usize>> {
    let mut depths = vec![0; graph.topological().len()];
    for &task in graph.topological() {
        depths[task] = graph
            .predecessors(task)
            .iter()
            .map(|link| depths[link.task] + 1)
            .max()
            .unwrap_or(0);
    }
    // An entry task moves down to just before the first task that needs it.
    for task in (0..depths.len()).filter(|&task| graph.predecessors(task).is_empty()) {
        depths[task] = graph
            .successors(task)
            .iter()
            .map(|link| depths[link.task] - 1)
            .min()
            .unwrap_or(0);
    }
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    depths
        .into_iter()
        .enumerate()
        .for_each(|(task, depth)| layers[depth].push(task));
    layers
}

/// Puts a layer's tasks, in order and a node apart, as near their wishes as can be, by pooling crowds.
fn spread(layer: &[usize], wishes: &[f64], places: &mut [f64]) {
    let mut crowds: Vec<(f64, usize)> = Vec::new();
    for (index, wish) in wishes.iter().enumerate() {
        let (mut sum, mut count) = (wish - index as f64, 1);
        while let Some((more, others)) =
            crowds.pop_if(|last| last.0 / last.1 as f64 > sum / count as f64)
        {
            (sum, count) = (sum + more, count + others);
        }
        crowds.push((sum, count));
    }
    let offsets = crowds
        .into_iter()
        .flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    layer
        .iter()
        .zip(offsets)
        .enumerate()
        .for_each(|(index, (&task, offset))| places[task] = offset + index as f64);
}

/// Layers run across or down, whichever shows the graph larger, and are spaced to fill the pane. A band
/// has its `top` given, and runs across.
fn position(
    workflow: &Workflow,
    layers: &[Vec<usize>],
    places: &[f64],
    top: Option<f64>,
    points: &mut [Point],
) {
    let own = || layers.iter().flatten().map(|&task| places[task]);
    let width = greatest(workflow.tasks.iter().map(node_width));
    let (depth, breadth) = (
        layers.len() as f64,
        greatest(own()) + greatest(own().map(|place| -place)) + 1.0,
    );
    let (across, down) = (
        (width + 52.0, NODE_HEIGHT + 16.0),
        (width + 12.0, NODE_HEIGHT + 40.0),
    );
    let is_across = top.is_some()
        || (depth * across.0).max(ASPECT * breadth * across.1)
            <= (breadth * down.0).max(ASPECT * depth * down.1);
    let layer_gap = match is_across {
        _ if top.is_some() => across.0 + 30.0,
        true => (ASPECT * breadth * across.1 / depth).max(across.0),
        false => (breadth * down.0 / ASPECT / depth).max(down.1),
    };
    let place_gap = if is_across {
        (depth * across.0 / ASPECT / breadth).clamp(across.1, 1.5 * across.1)
    } else {
        down.0
    };
    let shift = top.map_or(0.0, |top| {
        top + greatest(own().map(|place| -place)) * place_gap
    });
    for (index, layer) in layers.iter().enumerate() {
        for &task in layer {
            let (along, aside) = (
                (index as f64 * layer_gap).round(),
                (places[task] * place_gap + shift).round() + 0.0,
            );
            points[task] = if is_across {
                Point { x: along, y: aside }
            } else {
                Point { x: aside, y: along }
            };
        }
    }
}
