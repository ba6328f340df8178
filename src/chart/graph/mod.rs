//! The task graph. Only what is in view is drawn, in less detail as it gets smaller.

use super::Size;
use super::camera::Camera;
use super::svg::{Path, Svg, fitted, text_width};
use super::theme::Theme;
use crate::format::export::table::Cell;
use crate::model::numeric::{greatest, least, least_by};
use crate::model::project::Point;
use crate::model::text::{counted, exact, rounded};
use crate::model::workflow::{Task, Workflow};

pub const NODE_HEIGHT: f64 = 36.0;
const WIDEST_NODE: f64 = 140.0;
const NAME_SIZE: f64 = 12.5;
/// The strip on a node's left by which it is moved.
const GRIP: f64 = 13.0;
const MOST_DETAILED_NODES: usize = 400;
const MOST_EDGES: usize = 2600;
/// Bending edges around nodes and placing their labels both take quadratic time.
const MOST_ROUTED_EDGES: usize = 150;

pub fn node_width(task: &Task) -> f64 {
    let name: String = task.name().chars().take(40).collect();
    (text_width(&name, NAME_SIZE) + GRIP + 14.0).clamp(62.0, WIDEST_NODE)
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
    Grip(usize),
    /// The dot on a selected task, from which an edge is drawn.
    Port(usize),
    Edge(usize),
    Nothing,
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
    /// Whether to draw grips and ports.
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
        let reach =
            workflow.tasks.iter().zip(positions).map(|(task, at)| side * at.x + node_width(task) / 2.0);
        let (x, y) =
            (-least(reach.map(|x| -x)), -least(positions.iter().map(|at| -side * at.y)) + NODE_HEIGHT / 2.0);
        Point { x: side * x, y: side * y }
    };
    (corner(-1.0), corner(1.0))
}

/// A quadratic curve on screen.
#[derive(Clone, Copy)]
struct Route {
    edge: usize,
    points: [Point; 3],
}

impl Route {
    fn at(&self, t: f64) -> Point {
        let ([a, b, c], u) = (self.points, 1.0 - t);
        Point {
            x: u * u * a.x + 2.0 * u * t * b.x + t * t * c.x,
            y: u * u * a.y + 2.0 * u * t * b.y + t * t * c.y,
        }
    }

    fn samples(&self) -> impl Iterator<Item = Point> {
        let steps = (distance(self.points[0], self.points[2]) / 5.0).clamp(8.0, 300.0) as u32;
        (0..=steps).map(move |step| self.at(f64::from(step) / f64::from(steps)))
    }
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)).sqrt()
}

/// A node on screen: its centre, and half its width and height.
#[derive(Clone, Copy)]
struct NodeBox(Point, f64, f64);

impl NodeBox {
    fn holds(&self, point: Point, margin: f64) -> bool {
        (point.x - self.0.x).abs() <= self.1 + margin && (point.y - self.0.y).abs() <= self.2 + margin
    }

    /// Where the line from the centre to `target` leaves the box.
    fn exit(&self, target: Point) -> Point {
        let (dx, dy) = (target.x - self.0.x, target.y - self.0.y);
        let t = ((self.1 + 1.0) / dx.abs()).min((self.2 + 1.0) / dy.abs()).min(1.0);
        Point { x: self.0.x + t * dx, y: self.0.y + t * dy }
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
        let width = if scale < 0.1 { 62.0 } else { node_width(&self.workflow.tasks[task]) };
        NodeBox(self.centre(task), (width * scale / 2.0).max(1.5), (NODE_HEIGHT * scale / 2.0).max(1.5))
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

    /// When too many edges are in view, an even sample of them, and those of marked tasks.
    fn routes(&self, nodes: &[(usize, NodeBox)]) -> Vec<Route> {
        let edges = &self.workflow.edges;
        let in_view =
            |&edge: &usize| self.overlaps_view(self.centre(edges[edge].from), self.centre(edges[edge].to));
        let visible: Vec<usize> = (0..edges.len()).filter(in_view).collect();
        let obstacles =
            if visible.len() <= MOST_ROUTED_EDGES && nodes.len() <= MOST_ROUTED_EDGES { nodes } else { &[] };
        let stride = visible.len().div_ceil(MOST_EDGES).max(1);
        let (lit, plain): (Vec<usize>, Vec<usize>) = visible.into_iter().partition(|&edge| self.is_lit(edge));
        let chosen = plain.into_iter().step_by(stride).chain(lit.into_iter().take(MOST_EDGES));
        chosen.map(|edge| self.route(edge, obstacles)).collect()
    }

    fn is_lit(&self, edge: usize) -> bool {
        let ends = [self.workflow.edges[edge].from, self.workflow.edges[edge].to].map(|task| self.mark(task));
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
            Route { edge, points: [a.exit(control), control, b.exit(control)] }
        };
        let is_clear = |route: &Route| {
            let inner = (1..16).map(|step| route.at(f64::from(step) / 16.0));
            inner.into_iter().all(|at| {
                !obstacles.iter().any(|(task, node)| ![from, to].contains(task) && node.holds(at, 2.0))
            })
        };
        let bows =
            [0.0, 30.0, -30.0, 62.0, -62.0, 110.0, -110.0].into_iter().filter(|_| !obstacles.is_empty());
        bows.map(bowed).find(is_clear).unwrap_or_else(|| bowed(0.0))
    }

    pub fn task_at(&self, point: Point) -> Option<usize> {
        let near = (0..self.positions.len())
            .rev()
            .filter(|&task| distance(self.centre(task), point) < WIDEST_NODE * self.camera.scale + 4.0);
        least_by(near.filter(|&task| self.node(task).holds(point, 3.0)), |task| {
            distance(self.centre(task), point)
        })
    }

    pub fn hit(&self, point: Point) -> Hit {
        let has_port = |&task: &usize| self.has_handles() && self.mark(task) == Mark::Selected;
        if let Some(task) =
            (0..self.positions.len()).filter(has_port).find(|&task| distance(self.port(task), point) <= 10.0)
        {
            return Hit::Port(task);
        }
        if let Some(task) = self.task_at(point) {
            let NodeBox(centre, half_width, _) = self.node(task);
            let on_grip = self.has_handles() && point.x < centre.x - half_width + GRIP * self.camera.scale;
            return if on_grip { Hit::Grip(task) } else { Hit::Task(task) };
        }
        let routes = if self.camera.scale >= 0.45 { self.routes(&self.visible_nodes()) } else { Vec::new() };
        let gaps: Vec<f64> =
            routes.iter().map(|route| least(route.samples().map(|at| distance(at, point)))).collect();
        least_by((0..routes.len()).filter(|&i| gaps[i] <= 8.0), |i| gaps[i])
            .map_or(Hit::Nothing, |i| Hit::Edge(routes[i].edge))
    }

    fn has_handles(&self) -> bool {
        self.editable && self.camera.scale >= 0.55
    }

    fn port(&self, task: usize) -> Point {
        let NodeBox(centre, half_width, _) = self.node(task);
        Point { x: centre.x + half_width, ..centre }
    }

    pub fn draw(&self, theme: &'static Theme) -> String {
        let (tasks, edges) =
            (counted(self.workflow.tasks.len(), "task"), counted(self.workflow.edges.len(), "edge"));
        let mut svg = Svg::new(self.size, theme, &format!("Task graph of {tasks} and {edges}"));
        let nodes = self.visible_nodes();
        let routes = self.routes(&nodes);
        self.draw_edges(&mut svg, &routes);
        if nodes.len() <= MOST_DETAILED_NODES || !self.editable && nodes.len() <= 5 * MOST_DETAILED_NODES {
            nodes.iter().for_each(|&(task, node)| self.draw_node(&mut svg, task, node));
        } else {
            self.draw_specks(&mut svg, &nodes);
        }
        if routes.len() <= MOST_ROUTED_EDGES && self.camera.scale >= 0.6 {
            self.draw_edge_times(&mut svg, &routes, &nodes);
        }
        match self.sketch {
            Some(Sketch::Edge { from, to }) if from < self.positions.len() => {
                let (start, end) = (self.node(from).exit(to), (to.x, to.y));
                svg.line((start.x, start.y), end).stroke(theme.accent, 1.5).dashed("5 3");
                svg.path(Path::default().arrowhead((start.x, start.y), end, 9.0)).fill(theme.accent);
            }
            Some(Sketch::Box(a, b)) => {
                let mut frame =
                    svg.rectangle(a.x.min(b.x), a.y.min(b.y), (a.x - b.x).abs(), (a.y - b.y).abs());
                frame.fill(theme.accent).number("fill-opacity", 0.1).stroke(theme.accent, 1.0);
            }
            _ => {}
        }
        svg.finish()
    }

    fn draw_edges(&self, svg: &mut Svg, routes: &[Route]) {
        let (theme, scale) = (svg.theme, self.camera.scale);
        let mut layers: [(Path, Path); 3] = Default::default();
        for &Route { edge, points: [a, b, c] } in routes {
            let is_bad = [self.workflow.edges[edge].from, self.workflow.edges[edge].to].map(|t| self.mark(t))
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
        let plain =
            (theme.muted, scale.clamp(0.5, 1.1), (12.0 / (routes.len() as f64).sqrt()).clamp(0.3, 0.8));
        for ((lines, heads), (colour, width, opacity)) in
            layers.iter().zip([plain, (theme.accent, 2.0, 1.0), (theme.bad, 2.0, 1.0)])
        {
            svg.path(lines).fill("none").stroke(colour, width).number("stroke-opacity", opacity);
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
            let (half_width, half_height) = (text_width(&label, size) / 2.0 + 2.0, size / 2.0 + 0.5);
            let is_free = |at: &Point| {
                taken.iter().all(|other| {
                    (at.x - other.0.x).abs() > half_width + other.1
                        || (at.y - other.0.y).abs() > half_height + other.2
                })
            };
            let place = [0.48, 0.33, 0.63, 0.22, 0.74].into_iter().map(|t| route.at(t)).find(is_free);
            let Some(at) = place.filter(|_| time > 0.0 || self.selected_edge == Some(route.edge)) else {
                continue;
            };
            taken.push(NodeBox(at, half_width, half_height));
            svg.rectangle(at.x - half_width, at.y - half_height, 2.0 * half_width, 2.0 * half_height)
                .fill(theme.paper);
            let colour = if self.is_lit(route.edge) { theme.accent } else { theme.muted };
            svg.text(at.x, at.y, "middle", colour, &label)
                .number("font-size", size)
                .number("data-edge", route.edge as f64);
        }
    }

    fn draw_node(&self, svg: &mut Svg, task: usize, NodeBox(centre, half_width, half_height): NodeBox) {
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
        let inset = if self.has_handles() { GRIP * scale } else { 0.0 };
        let (x, room) = (centre.x + inset / 2.0 - inset / 8.0, 2.0 * half_width - inset - 4.0);
        let (name, ink) =
            (self.workflow.tasks[task].name(), if mark == Mark::Faded { theme.muted } else { theme.ink });
        if scale >= 0.75 {
            let (name, times) =
                (fitted(name, NAME_SIZE * scale, room), fitted(&self.time_range(task), 10.0 * scale, room));
            svg.text(x, centre.y - 6.5 * scale, "middle", ink, &name)
                .number("font-size", NAME_SIZE * scale)
                .bold();
            svg.text(x, centre.y + 8.5 * scale, "middle", theme.muted, &times)
                .number("font-size", 10.0 * scale);
        } else if scale >= 0.38 {
            svg.text(x, centre.y, "middle", ink, &fitted(name, 9.0, room + 3.0)).number("font-size", 9.0);
        }
        if self.has_handles() {
            let mut dots = Path::default();
            for (column, row) in
                [4.5, 8.0].into_iter().flat_map(|column| [-5.0, -0.7, 3.6].map(|row| (column, row)))
            {
                dots.rectangle(left + column * scale, centre.y + row * scale, 1.5 * scale, 1.5 * scale);
            }
            svg.path(&dots).fill(theme.muted).number("opacity", 0.7);
            if mark == Mark::Selected {
                svg.circle(centre.x + half_width, centre.y, 5.0).fill(theme.accent).stroke(theme.paper, 1.5);
            }
        }
        svg.end_group();
    }

    fn time_range(&self, task: usize) -> String {
        let times = || self.workflow.times(task).flatten();
        let [low, high] = [least(times()), greatest(times())].map(short_number);
        if low == high { low } else { format!("{low}–{high}") }
    }

    /// All nodes as a few paths, with at most one speck on any pixel or two.
    fn draw_specks(&self, svg: &mut Svg, nodes: &[(usize, NodeBox)]) {
        let theme = svg.theme;
        let columns = self.size.width as usize / 3 + 1;
        let mut covered = vec![false; columns * (self.size.height as usize / 3 + 1)];
        let mut paths: [Path; 6] = Default::default();
        for &(task, NodeBox(at, half_width, half_height)) in nodes {
            let cell = covered.get_mut(at.y as usize / 3 * columns + (at.x as usize / 3).min(columns - 1));
            let stands_out = !matches!(self.mark(task), Mark::Plain | Mark::Faded);
            if stands_out || half_width > 3.0 || cell.is_some_and(|cell| !std::mem::replace(cell, true)) {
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
    if value >= 1000.0 { Cell::Number(value.round()).readable() } else { exact(rounded(value, 3)) }
}
