//! The names of bars that are too small to hold them, in whatever free time their lane has beside them.

use super::Gantt;
use crate::chart::axis::Scale;
use crate::chart::svg::{Svg, text_width};

const TYPE: f64 = 9.5;
/// Between a name and its bar. Twice as much parts it from any other.
const GAP: f64 = 3.0;
/// Among more bars than this, names that stand apart would only clutter.
const MOST_BARS: usize = 60;

impl Gantt<'_> {
    /// With its fate, and how many periods late it runs.
    pub(super) fn name_of(&self, bar: usize) -> String {
        let mark = ["", "✕ ", "✓ ", "", ""][self.fate(bar) as usize];
        let task = &self.workflow.tasks[self.runs[bar].task];
        [mark, task.name(), &self.turn_mark(bar)].concat()
    }

    pub(super) fn draw_names_beside(
        &self,
        svg: &mut Svg,
        scale: Scale,
        visible: &[usize],
        unnamed: &[usize],
    ) {
        let lane = self.lane_height();
        if visible.len() > MOST_BARS || lane < TYPE {
            return;
        }
        let extent = |&index: &usize| {
            let bar = self.bar(&self.runs[index], &scale, lane);
            (self.runs[index].processor, bar.left, bar.right)
        };
        let mut taken = Vec::from_iter(visible.iter().map(extent));
        for &index in unnamed {
            let (run, name) = (&self.runs[index], self.name_of(index));
            let (bar, width) = (self.bar(run, &scale, lane), text_width(&name, TYPE));
            let is_free = |&&(_, _, from, to): &&(&str, f64, f64, f64)| {
                let is_clear = |&(processor, left, right): &(usize, f64, f64)| {
                    processor != run.processor || right <= from || to <= left
                };
                scale.pixels.0 <= from && to <= scale.pixels.1 && taken.iter().all(is_clear)
            };
            let room = width + 3.0 * GAP;
            let places = [
                ("start", bar.right + GAP, bar.right, bar.right + room),
                ("end", bar.left - GAP, bar.left - room, bar.left),
            ];
            if let Some(&(anchor, x, from, to)) = places.iter().find(is_free) {
                let y = ((bar.top + bar.bottom) / 2.0).min(bar.bottom - TYPE / 2.0);
                svg.text(x, y, anchor, svg.theme.ink, &name)
                    .number("font-size", TYPE);
                taken.push((run.processor, from, to));
            }
        }
    }
}
