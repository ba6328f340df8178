//! The rules and the floor of a plot, with labels that do not overlap.

use super::{Rule, RuleKind, Series, corners};
use crate::chart::axis::Scale;
use crate::chart::svg::{Path, Svg, text_width};

/// Keeps labels apart: left, top, right and bottom of those placed so far.
#[derive(Default)]
pub struct Labels(pub Vec<[f64; 4]>);

impl Labels {
    /// Writes the text at the first free place, given as its left and middle.
    pub fn place(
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

pub fn draw_floor(svg: &mut Svg, series: &Series, (x, y): (Scale, Scale), labels: &mut Labels) {
    let turns = corners(series.points.iter().flatten()).into_iter();
    let points: Vec<(f64, f64)> = turns
        .map(|turn| (x.pixel(turn.0), y.pixel(turn.1)))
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

pub fn draw_rule(svg: &mut Svg, rule: &Rule, (x, y): (Scale, Scale), labels: &mut Labels) {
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
