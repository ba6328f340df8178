//! The frame round the tasks of each rate.

use super::{GraphChart, HEADING, MARGIN, MOST_RATES_APART, NODE_HEIGHT, node_width};
use crate::chart::svg::Svg;
use crate::model::numeric::least;
use crate::model::project::Point;
use crate::model::quantity::show_period;
use crate::model::rates::Rates;

impl GraphChart<'_> {
    pub(super) fn draw_rates(&self, svg: &mut Svg, rates: &Rates) {
        let (theme, scale, periods) = (svg.theme, self.camera.scale, rates.distinct_periods());
        for &period in periods.iter().filter(|_| periods.len() <= MOST_RATES_APART) {
            let tasks =
                || (0..self.positions.len()).filter(|&task| rates.period_of(task) == Some(period));
            let corner = |side: f64, more: f64| {
                let across = tasks().map(|task| {
                    side * self.positions[task].x - node_width(&self.workflow.tasks[task]) / 2.0
                });
                let down = tasks().map(|task| side * self.positions[task].y - NODE_HEIGHT / 2.0);
                self.camera.screen_from_world(Point {
                    x: side * (least(across) - MARGIN),
                    y: side * (least(down) - MARGIN - more),
                })
            };
            let (low, high, name) = (
                corner(1.0, HEADING),
                corner(-1.0, 0.0),
                show_period(period, self.workflow.units),
            );
            svg.rectangle(low.x, low.y, high.x - low.x, high.y - low.y)
                .number("rx", 9.0 * scale)
                .fill(theme.muted)
                .set("fill-opacity", "0.07")
                .stroke(theme.grid, 1.0)
                .set("data-rate", &name);
            svg.text(
                low.x + MARGIN * scale,
                low.y + 0.75 * HEADING * scale,
                "start",
                theme.muted,
                &name,
            )
            .number("font-size", (11.5 * scale).max(8.5))
            .bold();
        }
    }
}
