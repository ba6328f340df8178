//! Lines and points on two axes.

use super::axis::{Scale, Tick, horizontal_ticks, linear_ticks, nines_ticks};
use super::svg::{FONT_SIZE, Path, Svg, text_width};
use super::theme::Theme;
use crate::algorithm::registry;
use crate::chart::size::Size;
use crate::model::numeric::{greatest, least};
use crate::model::options::Options;
use crate::model::project::Point;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    /// Half the height of a confidence band.
    pub margin: f64,
    pub tip: String,
    /// The request that gave this point, if it can be opened.
    pub source: Option<Options>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// A line with a marker on each point.
    Marked,
    Smooth,
    /// Each point on its own, with its name beside it; hollow if it misses the target.
    Named {
        hollow: bool,
    },
    Cloud,
    /// A dashed line with the region under it shaded.
    Floor,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// An algorithm's id gives its colour and marker.
    pub id: String,
    pub name: String,
    pub style: Style,
    /// `None` breaks the line.
    pub points: Vec<Option<Datum>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleKind {
    /// Where the user is now.
    Target,
    Boundary,
    /// Nothing is possible to its right.
    Wall,
    /// Horizontal.
    Level,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub kind: RuleKind,
    pub at: f64,
    pub label: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    pub x_title: &'static str,
    pub y_title: &'static str,
    pub x_in_nines: bool,
    /// Fitted to the data if not given.
    pub x_range: Option<(f64, f64)>,
    pub series: Vec<Series>,
    pub rules: Vec<Rule>,
    /// The schedule on screen.
    pub here: Option<Point>,
    /// The attribute that carries each line's algorithm.
    pub hook: Option<&'static str>,
}

#[derive(Default, PartialEq)]
pub struct Drawing {
    pub svg: String,
    /// Where each point is, with its series and its index there.
    pub spots: Vec<(Point, usize, usize)>,
}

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

/// Shapes differ as well as colours, for print and for colour-blind readers.
fn marker(id: &str, x: f64, y: f64, radius: f64) -> Path {
    let (corners, turn) = [
        (12, 0.0),
        (4, 0.5),
        (4, 0.0),
        (3, 0.0),
        (3, 0.5),
        (5, 0.0),
        (3, 0.25),
    ][registry::position(id).unwrap_or(0) % 7];
    let radius = radius * (1.0 + 1.2 / f64::from(corners));
    let corner = |index: i32| {
        libm::sincos((f64::from(index) + turn) / f64::from(corners) * std::f64::consts::TAU)
    };
    let mut path = Path::default();
    path.polyline(
        (0..corners)
            .map(corner)
            .map(|(sin, cos)| (x + radius * sin, y - radius * cos)),
    )
    .add('z', &[]);
    path
}

/// Keeps labels apart: left, top, right and bottom of those placed so far.
#[derive(Default)]
struct Labels(Vec<[f64; 4]>);

impl Labels {
    /// Writes the text at the first free place, given as its left and middle.
    fn place(
        &mut self,
        svg: &mut Svg,
        text: &str,
        colour: &str,
        frame: (Scale, Scale),
        places: &[(f64, f64)],
    ) {
        let width = text_width(text, 10.5);
        let fits = |&[left, top, right, bottom]: &[f64; 4]| {
            let inside = left >= frame.0.pixels.0
                && right <= frame.0.pixels.1 + 12.0
                && top >= frame.1.pixels.1 - 4.0
                && bottom <= frame.1.pixels.0;
            inside
                && self.0.iter().all(|other| {
                    right < other[0] || left > other[2] || bottom < other[1] || top > other[3]
                })
        };
        if let Some(area) = places
            .iter()
            .map(|&(x, y)| [x, y - 6.0, x + width, y + 6.0])
            .find(fits)
        {
            // A rim in the paper's colour keeps it legible over lines.
            let paper = svg.theme.paper;
            let mut label = svg.text(area[0] + width / 2.0, area[1] + 6.0, "middle", colour, text);
            label
                .number("font-size", 10.5)
                .stroke(paper, 2.5)
                .set("stroke-linejoin", "round")
                .set("paint-order", "stroke");
            self.0.push(area);
        }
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
            .filter(|series| matches!(series.style, Style::Marked | Style::Cloud | Style::Floor));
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
        for tick in if self.x_in_nines {
            nines_ticks(x)
        } else {
            horizontal_ticks(x)
        } {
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
            self.x_title,
        );
        svg.upright_text(11.0, (top + bottom) / 2.0, self.y_title);
    }

    fn draw_series(&self, svg: &mut Svg, series: &Series, (x, y): (Scale, Scale)) {
        let theme = svg.theme;
        let colour = if series.style == Style::Smooth {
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
            line.polyline(edge(0.0));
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

fn draw_floor(svg: &mut Svg, series: &Series, (x, y): (Scale, Scale), labels: &mut Labels) {
    let points: Vec<(f64, f64)> = series
        .points
        .iter()
        .flatten()
        .map(|datum| (x.pixel(datum.x), y.pixel(datum.y)))
        .collect();
    let (theme, bottom) = (svg.theme, y.pixels.0);
    let [first, .., last] = points[..] else {
        return;
    };
    let region = points
        .iter()
        .copied()
        .chain([(last.0, bottom), (first.0, bottom)]);
    svg.path(Path::default().polyline(region))
        .fill(theme.muted)
        .number("opacity", 0.1);
    svg.path(Path::default().polyline(points))
        .fill("none")
        .stroke(theme.muted, 1.2)
        .dashed("4 2")
        .set("data-bound", "");
    if last.1 < bottom - 40.0 {
        labels.place(
            svg,
            "impossible",
            theme.muted,
            (x, y),
            &[(last.0 - 72.0, bottom - 11.0)],
        );
    }
}

fn draw_rule(svg: &mut Svg, rule: &Rule, (x, y): (Scale, Scale), labels: &mut Labels) {
    let (theme, (left, right), (bottom, top)) = (svg.theme, x.pixels, y.pixels);
    let width = text_width(&rule.label, 10.5);
    if rule.kind == RuleKind::Level {
        let at = y.pixel(rule.at);
        svg.line((left, at), (right, at))
            .stroke(theme.muted, 1.0)
            .dashed("5 3")
            .set("data-level", &rule.label);
        return labels.place(
            svg,
            &rule.label,
            theme.muted,
            (x, y),
            &[
                (right - width, at - 8.0),
                (right - width, at + 8.0),
                (left + 4.0, at + 8.0),
            ],
        );
    }
    if !(x.values.0..=x.values.1).contains(&rule.at) {
        return;
    }
    let at = x.pixel(rule.at);
    if rule.kind == RuleKind::Wall {
        svg.rectangle(at, top, right - at, bottom - top)
            .fill(theme.muted)
            .number("opacity", 0.1);
    }
    let (line, text, dashes) = if rule.kind == RuleKind::Target {
        (theme.highlight, theme.ink, "none")
    } else {
        (theme.muted, theme.muted, "2 3")
    };
    svg.line((at, top), (at, bottom))
        .stroke(line, 1.3)
        .dashed(dashes);
    let sides = if rule.kind == RuleKind::Target {
        [at - 4.0 - width, at + 4.0]
    } else {
        [at + 4.0, at - 4.0 - width]
    };
    let places = [6.0, 20.0, 34.0].map(|down| sides.map(|side| (side, top + down)));
    labels.place(svg, &rule.label, text, (x, y), places.as_flattened());
}
