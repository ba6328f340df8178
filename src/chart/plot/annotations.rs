//! The rules and the floor of a plot. Their labels are placed once every line is drawn.

use super::labels::{LABEL_SIZE, Labels};
use super::{Rule, RuleKind, Series, corners};
use crate::chart::axis::Scale;
use crate::chart::svg::{Path, Svg, text_width};

/// Of the strip over the frame, where the labels of upright rules are out of every line's way.
pub const STRIP_HEIGHT: f64 = 14.0;
pub const FLOOR_DASHES: &str = "4 2";
const GAP: f64 = 4.0;

fn floor_line(series: &Series, (x, y): (Scale, Scale)) -> Vec<(f64, f64)> {
    let turns = corners(series.points.iter().flatten()).into_iter();
    Vec::from_iter(turns.map(|turn| (x.pixel(turn.0), y.pixel(turn.1))))
}

pub fn draw_floor(svg: &mut Svg, series: &Series, (x, y): (Scale, Scale), labels: &mut Labels) {
    let (theme, bottom, line) = (svg.theme, y.pixels.0, floor_line(series, (x, y)));
    let [first, .., last] = line[..] else {
        return;
    };
    let base = [(last.0, bottom), (first.0, bottom)];
    svg.path(Path::default().polyline(line.iter().copied().chain(base)))
        .fill(theme.muted)
        .number("opacity", 0.1);
    labels.keep_off_line(&line);
    svg.path(Path::default().polyline(line))
        .fill("none")
        .stroke(theme.muted, 1.2)
        .dashed(FLOOR_DASHES)
        .set("data-bound", "");
}

pub fn label_floor(svg: &mut Svg, series: &Series, (x, y): (Scale, Scale), labels: &mut Labels) {
    const TEXT: &str = "impossible";
    const LEAST_DEPTH: f64 = 40.0;
    let (line, bottom) = (floor_line(series, (x, y)), y.pixels.0);
    let is_deep = |&&(_, height): &&(f64, f64)| height < bottom - LEAST_DEPTH;
    let width = text_width(TEXT, LABEL_SIZE);
    let beneath = |&(across, _): &(f64, f64)| (across - width - 2.0 * GAP, bottom - 11.0);
    let places = Vec::from_iter(line.iter().rev().take_while(is_deep).map(beneath));
    labels.place(svg, TEXT, svg.theme.muted, &places);
}

impl Rule {
    pub(super) fn is_upright(&self) -> bool {
        self.kind != RuleKind::Level
    }

    /// `None` if it is out of view.
    fn ends(&self, (x, y): (Scale, Scale)) -> Option<[(f64, f64); 2]> {
        let ((left, right), (bottom, top)) = (x.pixels, y.pixels);
        if !self.is_upright() {
            return Some([left, right].map(|side| (side, y.pixel(self.at))));
        }
        let is_in_view = (x.values.0..=x.values.1).contains(&self.at);
        is_in_view.then(|| [top, bottom].map(|end| (x.pixel(self.at), end)))
    }

    pub(super) fn draw(&self, svg: &mut Svg, frame: (Scale, Scale), labels: &mut Labels) {
        let (theme, Some([from, to])) = (svg.theme, self.ends(frame)) else {
            return;
        };
        labels.keep_off_line(&[from, to]);
        if self.kind == RuleKind::Wall {
            svg.rectangle(from.0, from.1, frame.0.pixels.1 - from.0, to.1 - from.1)
                .fill(theme.muted)
                .number("opacity", 0.1);
        }
        let mut line = svg.line(from, to);
        match self.kind {
            RuleKind::Level => line
                .stroke(theme.muted, 1.0)
                .dashed("5 3")
                .set("data-level", &self.label),
            RuleKind::Target => line.stroke(theme.highlight, 1.3).set("data-target", ""),
            RuleKind::Boundary | RuleKind::Wall => line.stroke(theme.muted, 1.3).dashed("2 3"),
        };
    }

    pub(super) fn label(&self, svg: &mut Svg, frame: (Scale, Scale), labels: &mut Labels) {
        let (theme, Some([from, to])) = (svg.theme, self.ends(frame)) else {
            return;
        };
        let width = text_width(&self.label, LABEL_SIZE);
        let (before, over, after) = (from.0 - width, from.0 - width / 2.0, from.0);
        let in_strip = |lefts: &[f64]| {
            Vec::from_iter(
                lefts
                    .iter()
                    .map(|&left| (left, from.1 - STRIP_HEIGHT / 2.0)),
            )
        };
        let places = match self.kind {
            RuleKind::Target => in_strip(&[before, over, after]),
            RuleKind::Boundary => {
                // Beside its line inside the frame, where the target's label has the strip.
                let rows = (0..8).map(|row| from.1 + 8.0 + 14.0 * f64::from(row));
                let inside = rows.flat_map(|row| [(after + GAP, row), (before - GAP, row)]);
                in_strip(&[after, before])
                    .into_iter()
                    .chain(inside)
                    .collect()
            }
            RuleKind::Wall => in_strip(&[after, frame.0.pixels.1 + 12.0 - width]),
            RuleKind::Level => {
                let lefts = [1.0, 0.0, 0.75, 0.5, 0.25]
                    .map(|share| from.0 + GAP + share * (to.0 - from.0 - GAP - width));
                let beside = lefts.map(|left| [(left, from.1 - 8.0), (left, from.1 + 8.0)]);
                beside.as_flattened().to_vec()
            }
        };
        let colour = match self.kind {
            RuleKind::Target => theme.ink,
            _ => theme.muted,
        };
        labels.place(svg, &self.label, colour, &places);
    }
}
