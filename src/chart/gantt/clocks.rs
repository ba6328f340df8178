//! What a chip adds to the Gantt chart: each cluster's clock beside its lanes, and the period.

use super::{AXIS_HEIGHT, Gantt, NARROW_CHART, TOP};
use crate::chart::axis::Scale;
use crate::chart::svg::{BOLD, Svg, shrunk_to_fit};
use crate::model::hazard::within;
use crate::model::numeric::{greatest, least};
use crate::model::text::exact;
use crate::model::units::Dimension;

const TEXT_SIZE: f64 = 10.5;
const TYPE_SIZES: (f64, f64) = (7.5, TEXT_SIZE);
const WIDTH: f64 = 92.0;
const NARROW_WIDTH: f64 = 64.0;

impl Gantt<'_> {
    /// Of the column on the left that holds them.
    pub(super) fn clocks_width(&self) -> f64 {
        match self.size.width {
            _ if self.workflow.clusters.is_empty() => 0.0,
            ..NARROW_CHART => NARROW_WIDTH,
            _ => WIDTH,
        }
    }

    /// Its one level, or the range of its copies' levels.
    fn clock_label(&self, cluster: usize) -> String {
        let table = &self.workflow.clusters[cluster];
        let frequencies = self.schedule.frequencies_on(self.workflow, cluster);
        if frequencies.clone().next().is_none() {
            return "unused".into();
        }
        let [low, high] = [least(frequencies.clone()), greatest(frequencies)]
            .map(|frequency| exact(table.mhz_at(frequency)));
        if low == high {
            format!("{high} MHz")
        } else {
            format!("{low}–{high} MHz")
        }
    }

    /// A bracket for each stretch of lanes that are of one cluster.
    pub(super) fn draw_clocks(&self, svg: &mut Svg) {
        let (theme, lane, right) = (svg.theme, self.lane_height(), self.clocks_width());
        let labels: Vec<String> = (0..self.workflow.clusters.len())
            .map(|cluster| self.clock_label(cluster))
            .collect();
        let mut bottom = TOP;
        for lanes in self
            .workflow
            .processors
            .chunk_by(|a, b| a.cluster == b.cluster)
        {
            let (top, height) = (bottom, lane * lanes.len() as f64);
            bottom += height;
            let Some(cluster) = lanes[0].cluster.filter(|_| height >= TEXT_SIZE) else {
                continue;
            };
            let (id, middle, room) = (
                &self.workflow.clusters[cluster].id,
                top + height / 2.0,
                right - 6.0,
            );
            let has_name = height >= 2.0 * TEXT_SIZE + 2.0;
            svg.line((right, top + 2.0), (right, bottom - 2.0))
                .stroke(theme.accent, 1.5);
            if has_name {
                let (name, size) = shrunk_to_fit(id, TYPE_SIZES, room);
                svg.text(right - 5.0, middle - 6.0, "end", theme.muted, &name)
                    .number("font-size", size);
            }
            let (clock, size) = shrunk_to_fit(&labels[cluster], TYPE_SIZES, room / BOLD);
            let y = middle + if has_name { 6.0 } else { 0.0 };
            svg.text(right - 5.0, y, "end", theme.ink, &clock)
                .number("font-size", size)
                .bold()
                .set("data-clock", id);
        }
    }

    /// Its label says where it is even when its line is out of view.
    pub(super) fn draw_period(&self, svg: &mut Svg, scale: Scale) {
        let Some(period) = self.workflow.hyperperiod() else {
            return;
        };
        let (theme, bottom) = (svg.theme, self.size.height - AXIS_HEIGHT);
        let colour = if within(self.schedule.cycle, period) {
            theme.ink
        } else {
            theme.bad
        };
        let x = scale.pixel(period).clamp(scale.pixels.0, scale.pixels.1);
        let mut label = format!(
            "{}period {}",
            if self.workflow.job_count() > self.workflow.tasks.len() {
                "hyper"
            } else {
                ""
            },
            self.workflow.units.show(Dimension::Time, period)
        );
        if !within(period, scale.values.1) {
            label += " →";
        } else if period >= scale.values.0 {
            svg.line((x, TOP - 4.0), (x, bottom))
                .stroke(colour, 1.5)
                .set("class", "overlay");
        }
        if self.deadline_line().is_some() && !self.shows_power() {
            return;
        }
        // A deadline's label has the top line, so this one then goes under the lanes.
        let y = if self.deadline_line().is_some() {
            self.lanes_bottom() + 6.0
        } else {
            11.0
        };
        let (x, anchor) = if x > scale.pixels.0 + 100.0 {
            (x - 4.0, "end")
        } else {
            (x + 4.0, "start")
        };
        svg.text(x, y, anchor, colour, &label)
            .number("font-size", TEXT_SIZE)
            .set("data-period", "");
    }
}
