//! A whole plot: its scales and axes, and the order in which its parts are drawn.

use super::annotations::{STRIP_HEIGHT, draw_floor, label_floor};
use super::labels::{Area, Labels};
use super::series::draw_ring;
use super::{Axis, Datum, Drawing, Plot, Rule, RuleKind, Series, Style};
use crate::chart::axis::{
    Scale, Tick, category_ticks, horizontal_ticks, linear_ticks, nines_ticks, rate_ticks,
};
use crate::chart::size::Size;
use crate::chart::svg::{FONT_SIZE, Path, Svg, text_width};
use crate::chart::theme::Theme;
use crate::model::numeric::{greatest, least};
use crate::model::project::Point;

const RING_RADIUS: f64 = 7.0;
/// Under the frame, for the ticks and the title.
const AXIS_HEIGHT: f64 = 38.0;

fn padded(values: impl Iterator<Item = f64> + Clone, padding: f64) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite());
    let (low, high) = (least(finite.clone()), greatest(finite));
    if low > high {
        return (0.0, 1.0);
    }
    let pad =
        ((high - low) * padding).max(high * if high - low < 1e-6 * high { 0.01 } else { 0.0 });
    if pad < 1e-290 {
        (0.0, 1.0)
    } else {
        ((low - pad).max(0.0), high + pad)
    }
}

impl Plot {
    fn data(&self) -> impl Iterator<Item = &Datum> + Clone {
        self.series
            .iter()
            .flat_map(|series| series.points.iter().flatten())
    }

    pub fn draw(&self, size: Size, theme: &'static Theme) -> Drawing {
        let mut svg = Svg::new(
            size,
            theme,
            &format!("{} against {}", self.y_title, self.x_title.to_lowercase()),
        );
        let legend_bottom = self.draw_legend(&mut svg, size.width);
        let has_strip = self.rules.iter().any(Rule::is_upright);
        let top = legend_bottom + if has_strip { STRIP_HEIGHT } else { 0.0 };
        let levels = self
            .rules
            .iter()
            .filter(|rule| rule.kind == RuleKind::Level)
            .map(|rule| rule.at);
        let heights = self
            .data()
            .flat_map(|d| [d.y - d.margin, d.y + d.margin])
            .chain(levels)
            .chain(self.here.map(|at| at.y));
        let y = Scale {
            values: padded(heights, 0.08),
            pixels: ((size.height - AXIS_HEIGHT).max(top + 1.0), top),
        };
        let y_ticks = linear_ticks(y, 30.0);
        let left = 28.0
            + greatest(
                y_ticks
                    .iter()
                    .map(|tick| text_width(&tick.label, FONT_SIZE)),
            );
        let widths = self
            .data()
            .map(|datum| datum.x)
            .chain(self.here.map(|at| at.x));
        let x = Scale {
            values: self.x_range.unwrap_or_else(|| padded(widths, 0.05)),
            pixels: (left, (size.width - 18.0).max(left + 1.0)),
        };
        self.draw_axes(&mut svg, (x, y), &y_ticks);
        let labels = Labels::within(Area {
            left,
            top: legend_bottom - 4.0,
            right: size.width - 4.0,
            bottom: y.pixels.0,
        });
        let spots = self.spots((x, y));
        self.draw_contents(&mut svg, (x, y), &spots, labels);
        Drawing {
            svg: svg.finish(),
            spots,
        }
    }

    fn spots(&self, (x, y): (Scale, Scale)) -> Vec<(Point, usize, usize)> {
        let mut spots = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            for (point, datum) in series.points.iter().enumerate() {
                if let Some(datum) = datum.as_ref().filter(|_| series.style != Style::Floor) {
                    let (x, y) = (x.pixel(datum.x), y.pixel(datum.y));
                    spots.push((Point { x, y }, index, point));
                }
            }
        }
        spots
    }

    /// Every line first, so that the labels can keep out of their way.
    fn draw_contents(
        &self,
        svg: &mut Svg,
        frame @ (x, y): (Scale, Scale),
        spots: &[(Point, usize, usize)],
        mut labels: Labels,
    ) {
        let (floors, others): (Vec<&Series>, Vec<&Series>) = self
            .series
            .iter()
            .partition(|series| series.style == Style::Floor);
        for floor in &floors {
            draw_floor(svg, floor, frame, &mut labels);
        }
        for rule in &self.rules {
            rule.draw(svg, frame, &mut labels);
        }
        for series in others {
            self.draw_series(svg, series, frame, &mut labels);
        }
        let is_in_view = |here: &Point| (x.values.0..=x.values.1).contains(&here.x);
        if let Some(here) = self.here.filter(is_in_view) {
            let centre = (x.pixel(here.x), y.pixel(here.y));
            draw_ring(svg, centre, RING_RADIUS).set("data-here", "");
            labels.keep_off(Area::around(centre, RING_RADIUS));
        }

        let named = spots
            .iter()
            .map(|&(at, series, _)| (at, &self.series[series]))
            .filter(|(_, series)| matches!(series.style, Style::Named { .. }));
        for (at, _) in named.clone() {
            labels.keep_off(Area::around((at.x, at.y), 5.0));
        }
        for (at, series) in named {
            labels.name_point(svg, &series.name, (at.x, at.y));
        }
        for rule in &self.rules {
            rule.label(svg, frame, &mut labels);
        }
        for floor in floors {
            label_floor(svg, floor, frame, &mut labels);
        }
    }

    fn draw_axes(&self, svg: &mut Svg, (x, y): (Scale, Scale), y_ticks: &[Tick]) {
        let (theme, (left, right), (bottom, top)) = (svg.theme, x.pixels, y.pixels);
        for tick in y_ticks {
            svg.line((left, y.pixel(tick.value)), (right, y.pixel(tick.value)))
                .stroke(theme.grid, 1.0);
            svg.text(
                left - 6.0,
                y.pixel(tick.value),
                "end",
                theme.muted,
                &tick.label,
            );
        }
        let x_ticks = match self.x_axis {
            _ if !self.categories.is_empty() => category_ticks(x, &self.categories),
            Axis::Linear => horizontal_ticks(x),
            Axis::Nines => nines_ticks(x),
            Axis::PerHour => rate_ticks(x),
        };
        for tick in x_ticks {
            let at = x.pixel(tick.value);
            svg.line((at, bottom), (at, bottom + 4.0))
                .stroke(theme.muted, 1.0);
            svg.text(
                at.min(right + 17.0 - text_width(&tick.label, FONT_SIZE) / 2.0),
                bottom + 13.0,
                "middle",
                theme.muted,
                &tick.label,
            );
        }
        svg.path(Path::default().polyline([(left, top), (left, bottom), (right, bottom)]))
            .fill("none")
            .stroke(theme.muted, 1.0);
        // A long title is centred on the whole picture, and its type shrinks until it fits.
        let (width, room) = (text_width(&self.x_title, FONT_SIZE), right + 14.0);
        let middle = ((left + right) / 2.0).min(room - width.min(room) / 2.0 + 2.0);
        svg.text(middle, bottom + 29.0, "middle", theme.ink, &self.x_title)
            .number("font-size", FONT_SIZE * (room / width).min(1.0));
        svg.upright_text(11.0, (top + bottom) / 2.0, &self.y_title);
    }
}
