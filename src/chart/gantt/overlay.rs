//! Draws the marks, and finds the grip under a pointer.

use super::marks::ViolationMark;
use super::{Bar, Gantt, TOP};
use crate::chart::axis::Scale;
use crate::chart::svg::{FONT_SIZE, Path, Svg, fitted_name};
use crate::model::project::Point;
use crate::model::schedule::Run;

/// Of the strip at a bar's right end that stretches it. A bar under three times as wide has none.
const GRIP_WIDTH: f64 = 9.0;
const KNOB_RADIUS: f64 = 6.0;
const BADGE_RADIUS: f64 = 8.0;
const LEAST_VIOLATION_WIDTH: f64 = 4.0;

fn knob_of(bar: Bar) -> Point {
    Point {
        x: bar.right,
        y: (bar.top + bar.bottom) / 2.0,
    }
}

fn has_grip(bar: Bar) -> bool {
    bar.right - bar.left >= 3.0 * GRIP_WIDTH
}

impl Gantt<'_> {
    fn bar_of(&self, run: &Run) -> Bar {
        self.bar(run, &self.scale(), self.lane_height())
    }

    /// The processor whose lane is at this height, or the nearest.
    pub fn lane_at(&self, y: f64) -> usize {
        (((y - TOP) / self.lane_height()) as usize).min(self.workflow.processors.len() - 1)
    }

    /// The run whose grip or knob is at a point. A finger needs more `reach` than a mouse.
    pub fn grip_at(&self, point: Point, reach: f64) -> Option<usize> {
        let is_on_knob = |&run: &usize| {
            let bar = self.bar_of(&self.runs[run]);
            // Most of a thin bar is left to carry it by.
            let inside = reach.min((bar.right - bar.left) / 3.0);
            (-inside..=reach).contains(&(point.x - bar.right))
                && (point.y - knob_of(bar).y).abs() <= reach
        };
        let is_on_grip = |&run: &usize| {
            let bar = self.bar_of(&self.runs[run]);
            has_grip(bar) && point.x >= bar.right - GRIP_WIDTH
        };
        self.marks?
            .held
            .filter(is_on_knob)
            .or_else(|| self.run_at(point).filter(is_on_grip))
    }

    pub(super) fn draw_marks(&self, svg: &mut Svg, scale: Scale, visible: &[usize]) {
        let Some(marks) = self.marks else { return };
        let theme = svg.theme;
        if marks.has_grips {
            self.draw_grips(svg, scale, visible);
        }
        if let Some(held) = marks.held.filter(|held| visible.contains(held)) {
            let knob = knob_of(self.bar_of(&self.runs[held]));
            svg.circle(knob.x, knob.y, KNOB_RADIUS.min(self.lane_height() / 2.0))
                .fill(theme.paper)
                .stroke(theme.ink, 2.0)
                .set("data-stretch", "knob");
        }
        if let Some(ghost) = marks
            .ghost
            .filter(|ghost| ghost.finish >= scale.values.0 && ghost.start <= scale.values.1)
        {
            let bar = self.bar_of(&ghost);
            svg.rectangle(
                bar.left,
                bar.top,
                bar.right - bar.left,
                bar.bottom - bar.top,
            )
            .fill(theme.highlight)
            .number("fill-opacity", 0.3)
            .stroke(theme.ink, 1.5)
            .dashed("5 3")
            .set("class", "overlay")
            .set("data-ghost", "");
        }
        self.draw_violations(svg, scale, &marks.in_lanes);
        if let Some(caption) = &marks.caption {
            let caption = fitted_name(caption, FONT_SIZE, 0.6 * (scale.pixels.1 - scale.pixels.0));
            svg.text(scale.pixels.0, TOP / 2.0, "start", theme.bad, &caption)
                .bold()
                .set("data-violation", "");
        }
    }

    fn draw_grips(&self, svg: &mut Svg, scale: Scale, visible: &[usize]) {
        let (mut areas, mut ribs, lane) = (Path::default(), Path::default(), self.lane_height());
        let bars = visible
            .iter()
            .map(|&run| self.bar(&self.runs[run], &scale, lane));
        for bar in bars.filter(|&bar| has_grip(bar)) {
            let height = bar.bottom - bar.top;
            areas.rectangle(bar.right - GRIP_WIDTH, bar.top, GRIP_WIDTH, height);
            ribs.rectangle(bar.right - 4.0, bar.top + 0.3 * height, 1.5, 0.4 * height);
        }
        let paper = svg.theme.paper;
        svg.path(&ribs).fill(paper).number("opacity", 0.8);
        svg.path(&areas)
            .fill("transparent")
            .set("data-stretch", "grips");
    }

    fn draw_violations(&self, svg: &mut Svg, scale: Scale, in_lanes: &[ViolationMark]) {
        let (theme, lane, (left, right)) = (svg.theme, self.lane_height(), scale.pixels);
        let mut badges: Vec<(usize, f64, usize)> = Vec::new();
        for mark in in_lanes.iter().filter(|mark| mark.start <= scale.values.1) {
            // A start before 0 is marked at the edge, unless the view has moved on from there.
            if mark.finish < scale.values.0 && scale.values.0 > 0.0 {
                continue;
            }
            let [from, to] =
                [mark.start, mark.finish].map(|time| scale.pixel(time).clamp(left, right));
            svg.rectangle(
                from,
                TOP + lane * mark.processor as f64,
                (to - from).max(LEAST_VIOLATION_WIDTH),
                lane,
            )
            .fill(theme.bad)
            .number("fill-opacity", 0.3)
            .stroke(theme.bad, 2.0)
            .set("class", "overlay")
            .set("data-violation", &mark.number.to_string());
            let is_taken = |x: f64| {
                badges.iter().any(|&(processor, other, _)| {
                    processor == mark.processor && (other - x).abs() < 2.0 * BADGE_RADIUS
                })
            };
            let free = (0..3)
                .map(|step| from + f64::from(step) * 2.0 * BADGE_RADIUS)
                .find(|&x| !is_taken(x));
            badges.extend(free.map(|x| (mark.processor, x, mark.number)));
        }
        for (processor, x, number) in badges {
            let y = TOP + lane * processor as f64 + BADGE_RADIUS.min(lane / 2.0);
            svg.circle(x, y, BADGE_RADIUS)
                .fill(theme.bad)
                .stroke(theme.paper, 1.0)
                .set("class", "overlay");
            svg.text(x, y, "middle", theme.paper, &number.to_string())
                .number("font-size", 10.0)
                .bold();
        }
    }
}
