//! The names of bars that are too small to hold them, in whatever free time their lane has beside them.

use super::Gantt;
use crate::chart::axis::Scale;
use crate::chart::svg::{Svg, text_width};

/// The second serves where the first has no room.
const TYPE_SIZES: [f64; 2] = [9.5, 8.0];
/// Between a name and its bar. A little more parts it from anything else.
const GAP: f64 = 2.0;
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
        if visible.len() > MOST_BARS || lane < TYPE_SIZES[0] {
            return;
        }
        let extent = |&index: &usize| {
            let bar = self.bar(&self.runs[index], &scale, lane);
            (self.runs[index].processor, bar.left, bar.right)
        };
        let mut taken = Vec::from_iter(visible.iter().map(extent));
        let lines = self
            .workflow
            .hyperperiod()
            .into_iter()
            .chain(self.deadline_line());
        let lines = Vec::from_iter(
            lines
                .map(|time| scale.pixel(time))
                .chain([scale.pixels.0, scale.pixels.1]),
        );
        for &index in unnamed {
            let (run, name) = (&self.runs[index], self.name_of(index));
            let bar = self.bar(run, &scale, lane);
            let places = TYPE_SIZES.into_iter().flat_map(|size| {
                let room = text_width(&name, size) + 2.5 * GAP;
                [
                    (size, bar.right, bar.right + room),
                    (size, bar.left - room, bar.left),
                ]
            });
            let is_free = |&(_, from, to): &(f64, f64, f64)| {
                let is_clear = |left: f64, right: f64| right <= from || to <= left;
                (scale.pixels.0..scale.pixels.1).contains(&from)
                    && lines.iter().all(|&x| is_clear(x, x))
                    && taken
                        .iter()
                        .all(|&(lane, left, right)| lane != run.processor || is_clear(left, right))
            };
            let Some((size, from, to)) = places.into_iter().find(is_free) else {
                continue;
            };
            let (x, anchor) = if from < bar.left {
                (to - GAP, "end")
            } else {
                (from + GAP, "start")
            };
            let y = ((bar.top + bar.bottom) / 2.0).min(bar.bottom - size / 2.0);
            svg.text(x, y, anchor, svg.theme.ink, &name)
                .number("font-size", size);
            taken.push((run.processor, from, to));
        }
    }
}
