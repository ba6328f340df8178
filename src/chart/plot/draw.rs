//! A whole plot: its scales, axes and legend.

use super::annotations::{Labels, draw_floor, draw_rule};
use super::series::marker;
use super::{Axis, Datum, Drawing, Plot, RuleKind, Style};
use crate::chart::axis::{Scale, Tick, horizontal_ticks, linear_ticks, nines_ticks, rate_ticks};
use crate::chart::size::Size;
use crate::chart::svg::{FONT_SIZE, Path, Svg, text_width};
use crate::chart::theme::Theme;
use crate::model::numeric::{greatest, least};
use crate::model::project::Point;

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
        let top = self.draw_legend(&mut svg, size.width);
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
            pixels: ((size.height - 36.0).max(top + 1.0), top),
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

        let (mut labels, mut spots) = (Labels::default(), Vec::new());
        let (floors, others): (Vec<_>, Vec<_>) = self
            .series
            .iter()
            .enumerate()
            .partition(|(_, s)| s.style == Style::Floor);
        floors
            .iter()
            .for_each(|(_, series)| draw_floor(&mut svg, series, (x, y), &mut labels));
        self.rules
            .iter()
            .for_each(|rule| draw_rule(&mut svg, rule, (x, y), &mut labels));
        for &(index, series) in &others {
            self.draw_series(&mut svg, series, (x, y));
            let points = series
                .points
                .iter()
                .enumerate()
                .filter_map(|(point, datum)| Some((point, datum.as_ref()?)));
            spots.extend(points.map(|(point, datum)| {
                (
                    Point {
                        x: x.pixel(datum.x),
                        y: y.pixel(datum.y),
                    },
                    index,
                    point,
                )
            }));
        }
        let named = spots
            .iter()
            .filter(|(_, series, _)| matches!(self.series[*series].style, Style::Named { .. }));
        labels.0.extend(
            named
                .clone()
                .map(|(at, ..)| [at.x - 5.0, at.y - 5.0, at.x + 5.0, at.y + 5.0]),
        );
        for &(at, series, _) in named {
            let name = &self.series[series].name;
            let sides = [at.x + 9.0, at.x - 9.0 - text_width(name, 10.5)];
            let places = [0.0, -13.0, 13.0, -26.0, 26.0, -39.0]
                .map(|shift| sides.map(|side| (side, at.y + shift)));
            labels.place(&mut svg, name, theme.ink, (x, y), places.as_flattened());
        }
        if let Some(here) = self
            .here
            .filter(|here| (x.values.0..=x.values.1).contains(&here.x))
        {
            svg.circle(x.pixel(here.x), y.pixel(here.y), 7.5)
                .fill("none")
                .stroke(theme.highlight, 2.5)
                .set("data-here", "");
        }
        Drawing {
            svg: svg.finish(),
            spots,
        }
    }

    /// Returns the height that it takes.
    fn draw_legend(&self, svg: &mut Svg, width: f64) -> f64 {
        let (theme, mut x, mut y) = (svg.theme, 12.0, 11.0);
        let listed = self
            .series
            .iter()
            .filter(|series| matches!(series.style, Style::Marked | Style::Cloud | Style::Floor))
            .filter(|series| !series.id.is_empty());
        for series in listed {
            let (length, colour) = (
                text_width(&series.name, FONT_SIZE) + 34.0,
                theme.of_algorithm(&series.id),
            );
            if x + length > width && x > 12.0 {
                (x, y) = (12.0, y + 16.0);
            }
            if series.style != Style::Cloud {
                svg.line((x, y), (x + 18.0, y)).stroke(colour, 1.7).dashed(
                    if series.style == Style::Floor {
                        "4 2"
                    } else {
                        "none"
                    },
                );
            }
            if series.style != Style::Floor {
                svg.path(&marker(&series.id, x + 9.0, y, 2.6))
                    .fill(colour)
                    .number(
                        "opacity",
                        if series.style == Style::Cloud {
                            0.4
                        } else {
                            1.0
                        },
                    );
            }
            svg.text(x + 23.0, y, "start", theme.ink, &series.name);
            x += length;
        }
        if x > 12.0 { y + 15.0 } else { 10.0 }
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
        svg.text(
            (left + right) / 2.0,
            bottom + 28.0,
            "middle",
            theme.ink,
            &self.x_title,
        );
        svg.upright_text(11.0, (top + bottom) / 2.0, &self.y_title);
    }
}
