//! The graph as SVG.

use super::routes::{MOST_ROUTED_EDGES, Route};
use super::{GRIP, GraphChart, Mark, NAME_SIZE, NodeBox, Sketch};
use crate::chart::svg::{Path, Svg, fitted, fitted_name, text_width};
use crate::chart::theme::Theme;
use crate::format::export::table::Cell;
use crate::model::numeric::{greatest, least};
use crate::model::project::Point;
use crate::model::text::{counted, exact, rounded};
use crate::model::units::Dimension;

/// Below this a node is lower than the smallest type that can be read.
const SMALLEST_NAMED_SCALE: f64 = 0.22;

const MOST_DETAILED_NODES: usize = 400;

impl GraphChart<'_> {
    pub fn draw(&self, theme: &'static Theme) -> String {
        let (tasks, edges) = (
            counted(self.workflow.tasks.len(), "task"),
            counted(self.workflow.edges.len(), "edge"),
        );
        let mut svg = Svg::new(
            self.size,
            theme,
            &format!("Task graph of {tasks} and {edges}"),
        );
        let nodes = self.visible_nodes();
        let routes = self.routes(&nodes);
        self.draw_edges(&mut svg, &routes);
        if nodes.len() <= MOST_DETAILED_NODES
            || !self.editable && nodes.len() <= 5 * MOST_DETAILED_NODES
        {
            nodes
                .iter()
                .for_each(|&(task, node)| self.draw_node(&mut svg, task, node));
        } else {
            self.draw_specks(&mut svg, &nodes);
        }
        if routes.len() <= MOST_ROUTED_EDGES && self.camera.scale >= 0.6 {
            self.draw_edge_times(&mut svg, &routes, &nodes);
        }
        match self.sketch {
            Some(Sketch::Edge { from, to }) if from < self.positions.len() => {
                let (start, end) = (self.node(from).exit(to), (to.x, to.y));
                svg.line((start.x, start.y), end)
                    .stroke(theme.accent, 1.5)
                    .dashed("5 3");
                svg.path(Path::default().arrowhead((start.x, start.y), end, 9.0))
                    .fill(theme.accent);
            }
            Some(Sketch::Box(a, b)) => {
                let mut frame = svg.rectangle(
                    a.x.min(b.x),
                    a.y.min(b.y),
                    (a.x - b.x).abs(),
                    (a.y - b.y).abs(),
                );
                frame
                    .fill(theme.accent)
                    .number("fill-opacity", 0.1)
                    .stroke(theme.accent, 1.0);
            }
            _ => {}
        }
        svg.finish()
    }

    fn draw_edges(&self, svg: &mut Svg, routes: &[Route]) {
        let (theme, scale) = (svg.theme, self.camera.scale);
        let mut layers: [(Path, Path); 3] = Default::default();
        for &Route {
            edge,
            points: [a, b, c],
        } in routes
        {
            let is_bad = [self.workflow.edges[edge].from, self.workflow.edges[edge].to]
                .map(|t| self.mark(t))
                == [Mark::Bad; 2];
            let (lines, heads) = &mut layers[usize::from(self.is_lit(edge)) + usize::from(is_bad)];
            if routes.len() > MOST_ROUTED_EDGES {
                lines.add('M', &[a.x, a.y]).add('L', &[c.x, c.y]);
            } else {
                lines.add('M', &[a.x, a.y]).add('Q', &[b.x, b.y, c.x, c.y]);
            }
            if scale >= 0.3 {
                heads.arrowhead((b.x, b.y), (c.x, c.y), 8.0 * scale.min(1.1));
            }
        }
        let plain = (
            theme.muted,
            scale.clamp(0.5, 1.1),
            (12.0 / (routes.len() as f64).sqrt()).clamp(0.3, 0.8),
        );
        for ((lines, heads), (colour, width, opacity)) in
            layers
                .iter()
                .zip([plain, (theme.accent, 2.0, 1.0), (theme.bad, 2.0, 1.0)])
        {
            svg.path(lines)
                .fill("none")
                .stroke(colour, width)
                .number("stroke-opacity", opacity);
            svg.path(heads).fill(colour);
        }
    }

    /// Each label takes the first place along its edge that is free.
    fn draw_edge_times(&self, svg: &mut Svg, routes: &[Route], nodes: &[(usize, NodeBox)]) {
        let (theme, size) = (svg.theme, 10.5 * self.camera.scale.clamp(0.85, 1.15));
        let mut taken: Vec<NodeBox> = nodes.iter().map(|&(_, node)| node).collect();
        for route in routes.iter().rev() {
            let time = self.workflow.edges[route.edge].time;
            let label = short_number(time);
            let (half_width, half_height) =
                (text_width(&label, size) / 2.0 + 2.0, size / 2.0 + 0.5);
            let is_free = |at: &Point| {
                taken.iter().all(|other| {
                    (at.x - other.0.x).abs() > half_width + other.1
                        || (at.y - other.0.y).abs() > half_height + other.2
                })
            };
            let place = [0.48, 0.33, 0.63, 0.22, 0.74]
                .into_iter()
                .map(|t| route.at(t))
                .find(is_free);
            let Some(at) = place.filter(|_| time > 0.0 || self.selected_edge == Some(route.edge))
            else {
                continue;
            };
            taken.push(NodeBox(at, half_width, half_height));
            svg.rectangle(
                at.x - half_width,
                at.y - half_height,
                2.0 * half_width,
                2.0 * half_height,
            )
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

    fn draw_node(
        &self,
        svg: &mut Svg,
        task: usize,
        NodeBox(centre, half_width, half_height): NodeBox,
    ) {
        let (theme, scale, mark) = (svg.theme, self.camera.scale, self.mark(task));
        let (fill, outline, width) = match mark {
            Mark::Plain => (theme.tint, theme.accent, scale.clamp(0.6, 1.0)),
            Mark::Selected | Mark::Current if scale < 0.45 => (theme.highlight, theme.ink, 1.5),
            Mark::Selected | Mark::Current => (theme.tint, theme.highlight, 3.0),
            Mark::Faded => (theme.paper, theme.muted, 0.8),
            Mark::Good => (theme.tint, theme.good, 2.5),
            Mark::Bad => (theme.paper, theme.bad, 2.5),
        };
        let (left, top) = (centre.x - half_width, centre.y - half_height);
        svg.group()
            .set("data-node", &self.workflow.tasks[task].id)
            .set("data-mark", &format!("{mark:?}").to_lowercase());
        svg.rectangle(left, top, 2.0 * half_width, 2.0 * half_height)
            .number("rx", 7.0 * scale)
            .fill(fill)
            .stroke(outline, width)
            .dashed(if mark == Mark::Faded { "3 2" } else { "none" });
        let inset = if self.has_handles() {
            GRIP * scale
        } else {
            0.0
        };
        let (x, room) = (
            centre.x + inset / 2.0 - inset / 8.0,
            2.0 * half_width - inset - 4.0,
        );
        let (name, ink) = (
            self.workflow.tasks[task].name(),
            if mark == Mark::Faded {
                theme.muted
            } else {
                theme.ink
            },
        );
        if scale >= 0.75 {
            let (name, times) = (
                fitted_name(name, NAME_SIZE * scale, room),
                self.time_range(task, 10.0 * scale, room),
            );
            svg.text(x, centre.y - 6.5 * scale, "middle", ink, &name)
                .number("font-size", NAME_SIZE * scale)
                .bold();
            svg.text(x, centre.y + 8.5 * scale, "middle", theme.muted, &times)
                .number("font-size", 10.0 * scale);
        } else if scale >= SMALLEST_NAMED_SCALE {
            let size = (24.0 * scale).clamp(6.5, 9.0);
            svg.text(
                x,
                centre.y,
                "middle",
                ink,
                &fitted_name(name, size, room + 3.0),
            )
            .number("font-size", size);
        }
        if self.has_handles() {
            let mut dots = Path::default();
            for (column, row) in [4.5, 8.0]
                .into_iter()
                .flat_map(|column| [-5.0, -0.7, 3.6].map(|row| (column, row)))
            {
                dots.rectangle(
                    left + column * scale,
                    centre.y + row * scale,
                    1.5 * scale,
                    1.5 * scale,
                );
            }
            svg.path(&dots).fill(theme.muted).number("opacity", 0.7);
            if mark == Mark::Selected {
                svg.circle(centre.x + half_width, centre.y, 5.0)
                    .fill(theme.accent)
                    .stroke(theme.paper, 1.5);
            }
        }
        svg.end_group();
    }

    fn time_range(&self, task: usize, size: f64, room: f64) -> String {
        let times = || self.workflow.times(task).flatten();
        let [low, high] = [least(times()), greatest(times())].map(short_number);
        let range = if low == high {
            low.clone()
        } else {
            format!("{low}–{high}")
        };
        let text = match self.workflow.units.symbol(Dimension::Time) {
            // Half of a number would be worse than none.
            Some(unit) if low != high && text_width(&format!("{range} {unit}"), size) > room => {
                format!("≥{low} {unit}")
            }
            Some(unit) => format!("{range} {unit}"),
            None => range,
        };
        fitted(&text, size, room)
    }

    /// All nodes as a few paths, with at most one speck on any pixel or two.
    fn draw_specks(&self, svg: &mut Svg, nodes: &[(usize, NodeBox)]) {
        let theme = svg.theme;
        let columns = self.size.width as usize / 3 + 1;
        let mut covered = vec![false; columns * (self.size.height as usize / 3 + 1)];
        let mut paths: [Path; 6] = Default::default();
        for &(task, NodeBox(at, half_width, half_height)) in nodes {
            let cell =
                covered.get_mut(at.y as usize / 3 * columns + (at.x as usize / 3).min(columns - 1));
            let stands_out = !matches!(self.mark(task), Mark::Plain | Mark::Faded);
            if stands_out
                || half_width > 3.0
                || cell.is_some_and(|cell| !std::mem::replace(cell, true))
            {
                let grow = if stands_out { 1.5 } else { 0.0 };
                let (half_width, half_height) = (half_width + grow, half_height + grow);
                paths[self.mark(task) as usize].rectangle(
                    at.x - half_width,
                    at.y - half_height,
                    2.0 * half_width,
                    2.0 * half_height,
                );
            }
        }
        for (path, colour) in paths.iter().zip([
            theme.accent,
            theme.highlight,
            theme.highlight,
            theme.grid,
            theme.good,
            theme.bad,
        ]) {
            svg.path(path).fill(colour);
        }
    }
}

fn short_number(value: f64) -> String {
    if value >= 1000.0 {
        Cell::Number(value.round()).readable()
    } else {
        exact(rounded(value, 3))
    }
}
