//! One line of a plot, with its markers, and its band or error bars.

use super::labels::Labels;
use super::{BACKUPS_ID, Datum, Plot, Series, Style, corners};
use crate::algorithm::{frontier, registry};
use crate::chart::axis::Scale;
use crate::chart::svg::{Element, Path, Svg};
use crate::chart::theme::Theme;

pub const LINE_WIDTH: f64 = 1.5;
/// Half the width of the ends of an error bar.
const BAR_CAP: f64 = 3.0;
pub const CLOUD_OPACITY: f64 = 0.4;
/// Regular polygons: their sides, how far they are turned as a share of one side, and whether they are
/// hollow. A filled pentagon would pass for a circle.
const SHAPES: [(i32, f64, bool); 7] = [
    (12, 0.0, false),
    (4, 0.5, false),
    (4, 0.0, false),
    (3, 0.0, false),
    (3, 0.5, false),
    (5, 0.0, true),
    (3, 0.25, true),
];
const DASHES: [&str; 7] = [
    "7 2.5",
    "1.5 2",
    "none",
    "6 2 1.5 2",
    "3.5 3.5",
    "11 4",
    "5 2 1.5 2 1.5 2",
];
const VARIANT_DASHES: &str = "4 2";
/// Later algorithms use the shapes again, filled the other way and with dashes from this much further on.
const DASH_SHIFT: usize = 3;

/// How a series is drawn. Shape and dashes differ as well as colour, for print in grey and for
/// colour-blind readers.
pub struct Pen {
    pub colour: &'static str,
    pub dashes: &'static str,
    shape: (i32, f64),
    radius: f64,
    is_hollow: bool,
}

impl Pen {
    pub fn of(series: &Series, theme: &Theme) -> Self {
        // Frontier with backups, and an algorithm with another frequency step, keep their algorithm's colour and shape.
        let variant_of = match series.id.split_once('+') {
            None => (series.id == BACKUPS_ID).then_some(frontier::ABOUT.id),
            Some((id, _)) => Some(id),
        };
        if let Some(id) = variant_of {
            let usual = Series {
                id: id.into(),
                name: String::new(),
                points: Vec::new(),
                ..*series
            };
            let usual = Self::of(&usual, theme);
            return Self {
                dashes: VARIANT_DASHES,
                is_hollow: !usual.is_hollow,
                ..usual
            };
        }
        let is_plain = series.style == Style::Smooth || series.id.is_empty();
        let place = registry::position(&series.id).filter(|_| !is_plain);
        let round = place.unwrap_or(0) / SHAPES.len();
        let (sides, turn, starts_hollow) = SHAPES[place.unwrap_or(0) % SHAPES.len()];
        let (radius, is_hollow) = match series.style {
            Style::Named { hollow } => (4.0, hollow),
            _ => (2.3, starts_hollow != (round % 2 == 1)),
        };
        Self {
            colour: match is_plain {
                true => theme.accent,
                false => theme.of_algorithm(&series.id),
            },
            dashes: place.map_or("none", |place| {
                DASHES[(place + DASH_SHIFT * round) % DASHES.len()]
            }),
            shape: (sides, turn),
            radius,
            is_hollow,
        }
    }

    pub fn mark<'a>(&self, svg: &'a mut Svg, (x, y): (f64, f64)) -> Element<'a> {
        let (sides, turn) = self.shape;
        // A polygon of few sides looks smaller than its radius.
        let radius = self.radius * (1.0 + 1.2 / f64::from(sides));
        let corner = |index: i32| {
            let angle = (f64::from(index) + turn) / f64::from(sides) * std::f64::consts::TAU;
            let (sin, cos) = libm::sincos(angle);
            (x + radius * sin, y - radius * cos)
        };
        let mut outline = Path::default();
        outline.polyline((0..sides).map(corner)).add('z', &[]);
        let paper = svg.theme.paper;
        let mut marker = svg.path(&outline);
        if self.is_hollow {
            marker.fill(paper).stroke(self.colour, self.radius / 2.5);
        } else {
            marker.fill(self.colour);
        }
        marker
    }
}

/// Rings the schedule on screen.
pub fn draw_ring(svg: &mut Svg, (x, y): (f64, f64), radius: f64) -> Element<'_> {
    let colour = svg.theme.ink;
    let mut ring = svg.circle(x, y, radius);
    ring.fill("none").stroke(colour, 1.8);
    ring
}

/// At most one speck on a pixel.
fn draw_cloud(svg: &mut Svg, colour: &str, points: impl Iterator<Item = (f64, f64)>) {
    let (mut drawn, mut specks) = (std::collections::BTreeSet::new(), Path::default());
    for (x, y) in points {
        if drawn.insert((x as i32, y as i32)) {
            specks.rectangle(x.trunc() - 1.0, y.trunc() - 1.0, 2.5, 2.5);
        }
    }
    svg.path(&specks)
        .fill(colour)
        .number("opacity", CLOUD_OPACITY)
        .set("data-cloud", "");
}

impl Plot {
    pub(super) fn draw_series(
        &self,
        svg: &mut Svg,
        series: &Series,
        (x, y): (Scale, Scale),
        labels: &mut Labels,
    ) {
        let pen = Pen::of(series, svg.theme);
        let pixel = |(across, up): (f64, f64)| (x.pixel(across), y.pixel(up).min(y.pixels.0));
        let at = |datum: &Datum, side: f64| pixel((datum.x, datum.y + side * datum.margin));
        let data = series.points.iter().flatten();
        if series.style == Style::Cloud {
            return draw_cloud(svg, pen.colour, data.map(|datum| at(datum, 0.0)));
        }
        let (mut line, mut band) = (Path::default(), Path::default());
        for stretch in series.points.split(Option::is_none) {
            let edge = |side: f64| stretch.iter().flatten().map(move |datum| at(datum, side));
            let turns = Vec::from_iter(corners(stretch.iter().flatten()).into_iter().map(pixel));
            labels.keep_off_line(&turns);
            line.polyline(turns);
            band.polyline(edge(1.0).chain(edge(-1.0).rev()));
        }
        let uncertain = data.clone().filter(|datum| datum.margin > 0.0);
        if !self.categories.is_empty() {
            let mut bars = Path::default();
            for datum in uncertain {
                let ((middle, top), (_, bottom)) = (at(datum, 1.0), at(datum, -1.0));
                bars.polyline([(middle, top), (middle, bottom)]);
                for end in [top, bottom] {
                    bars.polyline([(middle - BAR_CAP, end), (middle + BAR_CAP, end)]);
                }
            }
            svg.path(&bars)
                .stroke(pen.colour, 1.0)
                .set("data-error-bars", &series.id);
        } else if uncertain.count() > 0 {
            svg.path(&band).fill(pen.colour).number("opacity", 0.1);
        }
        let has_line = series.style == Style::Marked && data.clone().next().is_some();
        match self.hook.filter(|_| has_line) {
            Some(_) if series.id == BACKUPS_ID => _ = svg.group().set("data-standby-series", ""),
            Some(hook) => _ = svg.group().set(hook, &series.id),
            None => _ = svg.group(),
        }
        svg.path(&line)
            .fill("none")
            .stroke(pen.colour, LINE_WIDTH)
            .dashed(pen.dashes)
            .set("stroke-linejoin", "round");
        for datum in data.filter(|_| series.style != Style::Smooth) {
            pen.mark(svg, at(datum, 0.0)).set("data-point", &series.id);
        }
        svg.end_group();
    }
}
