//! The graph as SVG.

use super::routes::{MOST_ROUTED_EDGES, Route};
use super::weights::TimeStyle;
use super::{GraphChart, HANDLE_RADIUS, Mark, NAME_SIZE, NodeBox, SMALLEST_TYPE, Sketch};
use crate::chart::svg::{BOLD, Path, Svg, shrunk_to_fit};
use crate::chart::theme::Theme;
use crate::model::text::counted;

/// Below this a node is lower than the smallest type that can be read.
const SMALLEST_NAMED_SCALE: f64 = 0.22;

/// Below this an edge is too short for its weight.
const SMALLEST_WEIGHTED_SCALE: f64 = 0.4;
/// A node that is smaller has no room for its times beneath its name.
const SMALLEST_TIMED_SCALE: f64 = 0.55;
/// For a name alone on a small node, where a whole name says more than a larger piece of one.
const TINY_TYPE: f64 = 6.5;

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
        let rates = self.workflow.has_rates().then(|| self.workflow.rates());
        if let Some(rates) = &rates {
            self.draw_rates(&mut svg, rates);
        }
        self.draw_edges(&mut svg, &routes);
        if nodes.len() <= MOST_DETAILED_NODES
            || !self.editable && nodes.len() <= 5 * MOST_DETAILED_NODES
        {
            let style = self.time_style(&nodes);
            for &(task, node) in &nodes {
                let outline = rates
                    .as_ref()
                    .map(|rates| theme.of_graph(rates.graphs[task]).1);
                self.draw_node(&mut svg, task, node, style, outline);
            }
        } else {
            self.draw_specks(&mut svg, &nodes);
        }
        if routes.len() <= MOST_ROUTED_EDGES && self.camera.scale >= SMALLEST_WEIGHTED_SCALE {
            self.draw_edge_times(&mut svg, &routes, &nodes);
        }
        if nodes.len() <= MOST_DETAILED_NODES {
            self.draw_handles(&mut svg, &nodes);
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
        // Each has its lines, its arrowheads, and the lines of sampled edges.
        let mut layers: [(Path, Path, Option<Path>); 3] = Default::default();
        for &Route {
            edge,
            points: [a, b, c],
        } in routes
        {
            let is_bad = [self.workflow.edges[edge].from, self.workflow.edges[edge].to]
                .map(|t| self.mark(t))
                == [Mark::Bad; 2];
            let (solid, heads, dashed) =
                &mut layers[usize::from(self.is_lit(edge)) + usize::from(is_bad)];
            let lines = if self.workflow.edges[edge].is_sampled {
                dashed.get_or_insert_default()
            } else {
                solid
            };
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
        for ((lines, heads, dashed), (colour, width, opacity)) in
            layers
                .iter()
                .zip([plain, (theme.accent, 2.0, 1.0), (theme.bad, 2.0, 1.0)])
        {
            svg.path(lines)
                .fill("none")
                .stroke(colour, width)
                .number("stroke-opacity", opacity);
            if let Some(dashed) = dashed {
                svg.path(dashed)
                    .fill("none")
                    .stroke(colour, width)
                    .dashed("5 4")
                    .set("data-sampled", "");
            }
            svg.path(heads).fill(colour);
        }
    }

    fn draw_node(
        &self,
        svg: &mut Svg,
        task: usize,
        node: NodeBox,
        style: TimeStyle,
        of_graph: Option<&'static str>,
    ) {
        let NodeBox(centre, half_width, half_height) = node;
        let (theme, scale, mark) = (svg.theme, self.camera.scale, self.mark(task));
        let (fill, outline, width) = match mark {
            Mark::Plain => match of_graph {
                Some(outline) => (theme.paper, outline, (1.8 * scale).clamp(0.6, 1.8)),
                None => (theme.tint, theme.accent, scale.clamp(0.6, 1.0)),
            },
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
        let ink = if mark == Mark::Faded {
            theme.muted
        } else {
            theme.ink
        };
        let (name, room) = (self.workflow.tasks[task].name(), node.room());
        if scale >= SMALLEST_TIMED_SCALE {
            // On a small node the type gives up less than the node does.
            let size = (NAME_SIZE * scale).max((17.0 * scale).min(NAME_SIZE));
            let (name, size) = shrunk_to_fit(
                name,
                ((0.75 * size).max(SMALLEST_TYPE), size),
                (room - 2.0) / BOLD,
            );
            svg.text(centre.x, centre.y - 7.5 * scale, "middle", ink, &name)
                .number("font-size", size)
                .bold();
            let times = self.times_of(task, style, room);
            svg.text(
                centre.x,
                centre.y + 8.5 * scale,
                "middle",
                theme.muted,
                &times,
            )
            .number("font-size", style.size);
        } else if scale >= SMALLEST_NAMED_SCALE {
            let largest = (24.0 * scale).clamp(TINY_TYPE, 9.5);
            let (name, size) = shrunk_to_fit(name, (TINY_TYPE, largest), room);
            svg.text(centre.x, centre.y, "middle", ink, &name)
                .number("font-size", size);
        }
        svg.end_group();
    }

    fn draw_handles(&self, svg: &mut Svg, nodes: &[(usize, NodeBox)]) {
        let theme = svg.theme;
        for &(task, _) in nodes.iter().filter(|(task, _)| self.has_handle(*task)) {
            let (at, is_selected) = (self.handle(task), self.mark(task) == Mark::Selected);
            let radius = HANDLE_RADIUS * self.camera.scale.clamp(0.7, 1.0);
            svg.circle(at.x, at.y, radius)
                .fill(if is_selected {
                    theme.accent
                } else {
                    theme.paper
                })
                .stroke(theme.accent, 1.3)
                .set("data-handle", &self.workflow.tasks[task].id);
        }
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
