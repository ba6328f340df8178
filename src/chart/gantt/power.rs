//! The strip of total power under the lanes.

use super::{AXIS_HEIGHT, Gantt};
use crate::chart::axis::{Scale, round_ceiling};
use crate::chart::svg::{Path, Svg};
use crate::model::numeric::{greatest, larger, smaller};
use crate::model::text::{exact, rounded};
use crate::model::units::Dimension;

impl Gantt<'_> {
    /// The mean power in each column of pixels, in a run with no fault.
    pub(super) fn draw_power(&self, svg: &mut Svg, scale: Scale, visible: &[usize]) {
        let (theme, (left, right)) = (svg.theme, scale.pixels);
        let mut changes = vec![0.0; (right - left) as usize + 2];
        // Cores draw their idle power throughout, and a copy adds what it draws above that.
        let period = self.workflow.hyperperiod();
        let idle_power = |core: usize| {
            self.workflow
                .cluster_of(core)
                .zip(period)
                .map_or(0.0, |(cluster, _)| cluster.idle_power)
        };
        changes[0] = (0..self.workflow.processors.len()).map(idle_power).sum();
        for run in visible
            .iter()
            .map(|&run| &self.runs[run])
            .filter(|run| !run.is_backup())
        {
            let Some(power) = run.power().map(|power| power - idle_power(run.processor)) else {
                continue;
            };
            for (time, change) in [(run.start, power), (run.finish, -power)] {
                let x = smaller(larger(scale.pixel(time), left), right) - left;
                let (column, part) = (x as usize, x - (x as usize) as f64);
                changes[column] += change * (1.0 - part);
                changes[column + 1] += change * part;
            }
        }
        let add = |sum: &mut f64, change: &f64| {
            *sum += change;
            Some(*sum)
        };
        let powers: Vec<f64> = changes[..changes.len() - 1].iter().scan(0.0, add).collect();
        let (top, bottom) = (self.lanes_bottom() + 8.0, self.size.height - AXIS_HEIGHT);
        let peak = round_ceiling(greatest(powers.iter().copied()));
        let (mut outline, mut last) = (Path::default(), bottom);
        outline.add('M', &[left, bottom]);
        for (column, power) in powers.iter().enumerate() {
            let y = bottom - (bottom - top) * power / peak;
            if (y - last).abs() >= 0.3 {
                outline.add('H', &[left + column as f64]).add('V', &[y]);
                last = y;
            }
        }
        svg.path(outline.add('H', &[right]).add('V', &[bottom]))
            .fill(theme.tint)
            .stroke(theme.accent, 1.0)
            .set("data-power", "");
        svg.text(
            left - 8.0,
            top + 3.0,
            "end",
            theme.muted,
            &match self.workflow.units.power {
                Some(_) => self.workflow.units.show(Dimension::Power, rounded(peak, 3)),
                None => exact(rounded(peak, 3)),
            },
        )
        .number("font-size", 9.5);
        svg.text(
            left - 8.0,
            (top + bottom) / 2.0 + 3.0,
            "end",
            theme.ink,
            "Power",
        );
        if self.schedule.backup_count() > 0 {
            svg.text(left - 8.0, bottom - 2.0, "end", theme.muted, "no fault")
                .number("font-size", 9.5);
        }
    }
}
