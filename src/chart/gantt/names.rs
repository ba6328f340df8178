//! The names of bars: inside them, or else in whatever free time their lane has beside them.

use super::bars::Colours;
use super::{Gantt, TALLEST_BAR};
use crate::chart::axis::Scale;
use crate::chart::svg::{BOLD, FONT_SIZE, Svg, shrunk_to_fit, text_width};
use crate::model::text::exact;

const SMALLEST_TYPE: f64 = 8.0;
/// A name that nearly fits in the smallest type is condensed, to no less than this share of its width.
const MOST_CONDENSED: f64 = 0.8;
/// A narrower bar is named only if its whole name fits.
const LEAST_WIDTH_TO_CUT: f64 = 60.0;
/// Between a name and the top and bottom of its bar, together.
const NAME_MARGIN: f64 = 1.5;

/// Of a name beside its bar.
const TYPE_BESIDE: f64 = 9.0;
/// Between a name and its bar. A little more parts it from anything else.
const GAP: f64 = 2.0;
/// Among more bars than this, names that stand apart would only clutter.
const MOST_BARS: usize = 60;

impl Gantt<'_> {
    /// Where lanes have none, a bar is one plain element, and [`Self::draw_hatching`] marks all the replicas.
    pub(super) fn has_room_for_names(&self) -> bool {
        TALLEST_BAR * self.lane_height() - NAME_MARGIN >= SMALLEST_TYPE
    }

    /// With its fate, and how many periods late it runs.
    fn name_of(&self, bar: usize) -> String {
        let mark = ["", "✕ ", "✓ ", "", ""][self.fate(bar) as usize];
        let task = &self.workflow.tasks[self.runs[bar].task];
        [mark, task.name(), &self.turn_mark(bar)].concat()
    }

    /// Inside the bar, with its speed if there is room. Returns whether it fits.
    pub(super) fn draw_name(
        &self,
        svg: &mut Svg,
        scale: Scale,
        index: usize,
        (fill, ink): Colours,
        is_hatched: bool,
    ) -> bool {
        let (run, name) = (&self.runs[index], self.name_of(index));
        let bar = self.bar(run, &scale, self.lane_height());
        let (width, height) = (bar.right - bar.left, bar.bottom - bar.top);
        let (largest, room) = (FONT_SIZE.min(height - NAME_MARGIN), width - 2.0);
        let share_that_fits = room / text_width(&name, SMALLEST_TYPE);
        if largest < SMALLEST_TYPE
            || (width < LEAST_WIDTH_TO_CUT && share_that_fits < MOST_CONDENSED)
        {
            return false;
        }
        let is_bold = BOLD * text_width(&name, largest) <= room;
        let is_condensed = (MOST_CONDENSED..1.0).contains(&share_that_fits);
        let (label, size) = match is_condensed {
            true => (name, SMALLEST_TYPE),
            false => shrunk_to_fit(&name, (SMALLEST_TYPE, largest), room),
        };
        let two_lines = height >= 29.0 && width >= 42.0;
        let x = (bar.left + bar.right) / 2.0;
        let y = (bar.top + bar.bottom) / 2.0 - if two_lines { 6.0 } else { 0.0 };
        let speed = match self.workflow.mhz(run.processor, run.frequency) {
            Some(mhz) if width >= 58.0 => format!("{} MHz", exact(mhz)),
            Some(mhz) => exact(libm::round(mhz)),
            None if width >= 70.0 => format!("{:.0}% speed", 100.0 * run.frequency),
            None => format!("{:.0}%", 100.0 * run.frequency),
        };
        if is_hatched {
            let of_speed = if two_lines {
                text_width(&speed, 10.0).max(30.0)
            } else {
                0.0
            };
            let plate = (BOLD * text_width(&label, size))
                .max(of_speed)
                .min(width - 5.0)
                + 4.0;
            let plate_height = if two_lines { 25.0 } else { size + 1.0 };
            svg.rectangle(x - plate / 2.0, y - size / 2.0 - 0.5, plate, plate_height)
                .fill(fill)
                .set("class", "overlay");
        }
        let mut text = svg.text(x, y, "middle", ink, &label);
        text.number("font-size", size)
            .set("font-weight", if is_bold { "600" } else { "400" });
        if is_condensed {
            text.number("textLength", room)
                .set("lengthAdjust", "spacingAndGlyphs");
        }
        drop(text);
        if two_lines {
            svg.text(x, y + 12.5, "middle", ink, &speed)
                .number("font-size", 10.0);
        }
        true
    }

    pub(super) fn draw_names_beside(
        &self,
        svg: &mut Svg,
        scale: Scale,
        visible: &[usize],
        unnamed: &[usize],
    ) {
        let lane = self.lane_height();
        if visible.len() > MOST_BARS || lane < TYPE_BESIDE {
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
            let room = text_width(&name, TYPE_BESIDE) + 2.5 * GAP;
            let places = [(bar.right, bar.right + room), (bar.left - room, bar.left)];
            let is_free = |&(from, to): &(f64, f64)| {
                let is_clear = |left: f64, right: f64| right <= from || to <= left;
                (scale.pixels.0..scale.pixels.1).contains(&from)
                    && lines.iter().all(|&x| is_clear(x, x))
                    && taken
                        .iter()
                        .all(|&(lane, left, right)| lane != run.processor || is_clear(left, right))
            };
            let Some((from, to)) = places.into_iter().find(is_free) else {
                continue;
            };
            let (x, anchor) = if from < bar.left {
                (to - GAP, "end")
            } else {
                (from + GAP, "start")
            };
            let y = ((bar.top + bar.bottom) / 2.0).min(bar.bottom - TYPE_BESIDE / 2.0);
            svg.text(x, y, anchor, svg.theme.ink, &name)
                .number("font-size", TYPE_BESIDE);
            taken.push((run.processor, from, to));
        }
    }
}
