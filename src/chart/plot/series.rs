//! One line of a plot, with its markers and band.

use super::{Datum, Plot, Series, Style, corners};
use crate::algorithm::registry;
use crate::chart::axis::Scale;
use crate::chart::svg::{Path, Svg};

/// Shapes differ as well as colours, for print and for colour-blind readers.
pub fn marker(id: &str, x: f64, y: f64, radius: f64) -> Path {
    let (sides, turn) = [
        (12, 0.0),
        (4, 0.5),
        (4, 0.0),
        (3, 0.0),
        (3, 0.5),
        (5, 0.0),
        (3, 0.25),
    ][registry::position(id).unwrap_or(0) % 7];
    let radius = radius * (1.0 + 1.2 / f64::from(sides));
    let corner = |index: i32| {
        libm::sincos((f64::from(index) + turn) / f64::from(sides) * std::f64::consts::TAU)
    };
    let mut path = Path::default();
    path.polyline(
        (0..sides)
            .map(corner)
            .map(|(sin, cos)| (x + radius * sin, y - radius * cos)),
    )
    .add('z', &[]);
    path
}

impl Plot {
    pub(super) fn draw_series(&self, svg: &mut Svg, series: &Series, (x, y): (Scale, Scale)) {
        let theme = svg.theme;
        let colour = if series.style == Style::Smooth || series.id.is_empty() {
            theme.accent
        } else {
            theme.of_algorithm(&series.id)
        };
        let at = |datum: &Datum, side: f64| {
            (
                x.pixel(datum.x),
                y.pixel(datum.y + side * datum.margin).min(y.pixels.0),
            )
        };
        let (data, mut line, mut band) = (
            series.points.iter().flatten(),
            Path::default(),
            Path::default(),
        );
        if series.style == Style::Cloud {
            let mut drawn = std::collections::BTreeSet::new();
            for (x, y) in data.map(|datum| at(datum, 0.0)) {
                if drawn.insert((x as i32, y as i32)) {
                    line.rectangle(x.trunc() - 1.0, y.trunc() - 1.0, 2.5, 2.5);
                }
            }
            svg.path(&line)
                .fill(colour)
                .number("opacity", 0.35)
                .set("data-cloud", "");
            return;
        }
        for stretch in series
            .points
            .split(Option::is_none)
            .filter(|stretch| !stretch.is_empty())
        {
            let edge = |side: f64| stretch.iter().flatten().map(move |datum| at(datum, side));
            let turns = corners(stretch.iter().flatten()).into_iter();
            line.polyline(turns.map(|turn| (x.pixel(turn.0), y.pixel(turn.1).min(y.pixels.0))));
            band.polyline(edge(1.0).chain(edge(-1.0).rev()));
        }
        if data.clone().any(|datum| datum.margin > 0.0) {
            svg.path(&band).fill(colour).number("opacity", 0.1);
        }
        match self
            .hook
            .filter(|_| series.style == Style::Marked && data.clone().next().is_some())
        {
            Some(hook) => _ = svg.group().set(hook, &series.id),
            None => _ = svg.group(),
        }
        svg.path(&line)
            .fill("none")
            .stroke(colour, 1.7)
            .set("stroke-linejoin", "round");
        for (x, y) in data
            .map(|datum| at(datum, 0.0))
            .filter(|_| series.style != Style::Smooth)
        {
            let mut point = svg.path(&marker(
                &series.id,
                x,
                y,
                if series.style == Style::Marked {
                    2.3
                } else {
                    4.0
                },
            ));
            let hollow = series.style == Style::Named { hollow: true };
            point
                .fill(if hollow { theme.paper } else { colour })
                .stroke(colour, if hollow { 1.5 } else { 0.0 })
                .set("data-point", &series.id);
        }
        svg.end_group();
    }
}
