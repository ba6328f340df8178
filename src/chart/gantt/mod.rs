//! The Gantt chart: a lane for each processor, and the power drawn over time beneath. This file
//! holds its geometry.

mod bars;
mod clocks;
mod draw;
mod marks;
mod names;
mod overlay;
mod power;
mod system;

pub use marks::Marks;

use super::axis::{Scale, round_ceiling};
use super::svg::{FONT_SIZE, Path, text_width};
use crate::chart::size::Size;
use crate::model::numeric::{greatest, larger, least_by, smaller};
use crate::model::project::Point;
use crate::model::schedule::{Run, Schedule};
use crate::model::system::Chain;
use crate::model::workflow::Workflow;
use crate::study::faults::Fate;
use std::borrow::Cow;

const TOP: f64 = 22.0;
const POWER_HEIGHT: f64 = 40.0;
const AXIS_HEIGHT: f64 = 38.0;
const NARROW_CHART: f64 = 520.0;
/// Heights of lane that have room for a name only in a tall bar.
const LOW_LANES: std::ops::Range<f64> = 12.0..28.0;
/// As shares of its lane.
const TALLEST_BAR: f64 = 0.84;
const LEAST_BAR: f64 = 0.4;

pub struct Gantt<'a> {
    pub workflow: &'a Workflow,
    pub schedule: &'a Schedule,
    /// What is drawn: its runs, unless the chart is [`wrapped`](Self::wrapped).
    pub runs: Cow<'a, [Run]>,
    /// Whose worst case is traced.
    pub chain: Option<&'a Chain>,
    /// The time at the right edge when all is in view.
    pub horizon: f64,
    /// The part in view, as shares of the horizon.
    pub window: Option<(f64, f64)>,
    pub selection: &'a [usize],
    pub deadline: Option<f64>,
    /// Whether, while there is no deadline, a handle for setting one rests at the end of the schedule.
    pub offers_deadline: bool,
    /// By run; empty unless faults are being played.
    pub fates: &'a [Fate],
    /// How far the play has come.
    pub now: Option<f64>,
    pub marks: Option<&'a Marks>,
    /// Whether it is being panned or zoomed, and so should be quick to draw.
    pub is_moving: bool,
    pub size: Size,
}

/// The height that suits so many lanes, given the height that there is to spare.
pub fn height_for(lanes: usize, spare: f64) -> f64 {
    let (chrome, lanes) = (TOP + POWER_HEIGHT + AXIS_HEIGHT, lanes as f64);
    let thinnest = if lanes <= 8.0 {
        24.0
    } else {
        (480.0 / lanes).clamp(3.0, 9.5)
    };
    (chrome + lanes * ((spare - chrome) / lanes).clamp(thinnest, 56.0)).round()
}

/// A round time for the right edge. A deadline and a period are brought into view unless they are far off.
pub fn horizon(workflow: &Workflow, end: f64, deadline: Option<f64>) -> f64 {
    const MOST_STRETCH: f64 = 3.0;
    if workflow.has_timing() || is_pipelined(workflow, deadline) {
        let own = workflow
            .tasks
            .iter()
            .filter_map(|task| task.constraints.deadline);
        let last_line = workflow
            .hyperperiod()
            .unwrap_or_else(|| greatest(own.chain(deadline)).min(MOST_STRETCH * end));
        return round_ceiling(end.max(last_line) * (1.0 - 1e-9));
    }
    let last_line = greatest(deadline.into_iter().chain(workflow.period));
    round_ceiling(end.max(last_line.min(MOST_STRETCH * end)))
}

fn is_pipelined(workflow: &Workflow, deadline: Option<f64>) -> bool {
    deadline
        .zip(workflow.period)
        .is_some_and(|(deadline, period)| deadline > period)
}

#[derive(Clone, Copy)]
struct Bar {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Bar {
    fn add_to(self, path: &mut Path) {
        path.rectangle(
            self.left,
            self.top,
            self.right - self.left,
            self.bottom - self.top,
        );
    }
}

impl<'a> Gantt<'a> {
    /// The whole schedule, with nothing selected or marked.
    pub fn plain(workflow: &'a Workflow, schedule: &'a Schedule, horizon: f64, size: Size) -> Self {
        Self {
            workflow,
            schedule,
            runs: Cow::Borrowed(&schedule.runs),
            chain: None,
            horizon,
            window: None,
            selection: &[],
            deadline: None,
            offers_deadline: false,
            fates: &[],
            now: None,
            marks: None,
            is_moving: false,
            size,
        }
    }

    /// The same on an axis that fits it and its deadline, for a picture that sets the size.
    pub fn whole(workflow: &'a Workflow, schedule: &'a Schedule, deadline: Option<f64>) -> Self {
        let horizon = horizon(workflow, schedule.drawn_length(), deadline);
        let chart = Self::plain(workflow, schedule, horizon, Size::default());
        Self { deadline, ..chart }.wrapped()
    }

    /// With what runs past the end of the table brought round to its start. A run that is cut keeps its
    /// place among the runs, and its second part comes after them all.
    pub fn wrapped(mut self) -> Self {
        let (mut runs, mut rest) = (Vec::new(), Vec::new());
        if self.schedule.end() > self.schedule.cycle {
            for run in &self.schedule.runs {
                let mut parts = run
                    .folded(self.schedule.cycle)
                    .map(|(_, start, finish)| Run {
                        start,
                        finish,
                        energy: run
                            .power()
                            .map_or(run.energy, |power| power * (finish - start)),
                        ..*run
                    });
                runs.extend(parts.next());
                rest.extend(parts);
            }
            runs.append(&mut rest);
            self.runs = Cow::Owned(runs);
        }
        self
    }

    /// The schedule's run that a bar is, or is a part of.
    fn source_of(&self, bar: usize) -> usize {
        let (runs, part) = (&self.schedule.runs, &self.runs[bar]);
        let is_whole = |run: &Run| {
            (run.job, run.processor, run.repeat) == (part.job, part.processor, part.repeat)
        };
        if bar < runs.len() {
            bar
        } else {
            runs.iter().position(is_whole).unwrap_or(0)
        }
    }

    /// Whether jobs are due each at a time of its own, so that arrows take the place of the deadline's line.
    fn has_arrows(&self) -> bool {
        self.workflow.has_timing() || is_pipelined(self.workflow, self.deadline)
    }

    /// The line of the deadline, unless it means something else for each period.
    fn deadline_line(&self) -> Option<f64> {
        let is_one_time = !self.has_arrows() || self.workflow.hyperperiod().is_none();
        self.deadline.filter(|_| is_one_time)
    }

    /// A chart that must fit a low room leaves out the power, so that its lanes can be read.
    fn shows_power(&self) -> bool {
        self.size.height + 1.0 >= height_for(self.workflow.processors.len(), 0.0)
    }

    fn lane_height(&self) -> f64 {
        (self.lanes_bottom() - TOP).max(1.0) / self.workflow.processors.len() as f64
    }

    fn lanes_bottom(&self) -> f64 {
        let power = if self.shows_power() {
            POWER_HEIGHT
        } else {
            0.0
        };
        self.size.height - power - AXIS_HEIGHT
    }

    /// On a narrow chart, a name of several words takes two lines where its lane is tall enough.
    fn lane_name(&self, processor: usize) -> Vec<&str> {
        let name = self.workflow.processors[processor].id.as_str();
        let wraps = self.size.width < NARROW_CHART && self.lane_height() >= 2.0 * FONT_SIZE + 2.0;
        match name.rsplit_once(' ').filter(|_| wraps) {
            Some((first, second)) => vec![first, second],
            None => vec![name],
        }
    }

    fn scale(&self) -> Scale {
        let lines = (0..self.workflow.processors.len()).flat_map(|lane| self.lane_name(lane));
        let names = greatest(lines.map(|line| text_width(line, FONT_SIZE)));
        let right_margin = if self.size.width < NARROW_CHART {
            12.0
        } else {
            18.0
        };
        let (from, to) = self.window.unwrap_or((0.0, 1.0));
        let left = names.clamp(38.0, (self.size.width * 0.2).clamp(38.0, 130.0))
            + 14.0
            + self.clocks_width();
        Scale {
            values: (from * self.horizon, to * self.horizon),
            pixels: (left, (self.size.width - right_margin).max(left + 1.0)),
        }
    }

    pub fn time_at(&self, x: f64) -> f64 {
        self.scale().value(x)
    }

    /// How far across the part in view `x` is, from 0 to 1.
    pub fn share_at(&self, x: f64) -> f64 {
        Scale {
            values: (0.0, 1.0),
            ..self.scale()
        }
        .value(x)
    }

    pub fn is_on_deadline(&self, point: Point) -> bool {
        let offset = point.x
            - self
                .scale()
                .pixel(self.deadline.unwrap_or(self.schedule.makespan));
        let on_handle = point.y <= TOP && (-110.0..=10.0).contains(&offset);
        if self.deadline.is_some() {
            self.deadline_line().is_some() && (on_handle || offset.abs() <= 6.0)
        } else {
            on_handle && self.offers_deadline
        }
    }

    /// Cut to the part in view. Its height follows its frequency.
    #[inline]
    fn bar(&self, run: &Run, scale: &Scale, lane: f64) -> Bar {
        let left = larger(scale.pixel(run.start), scale.pixels.0);
        let (bottom, room) = (
            TOP + lane * (run.processor + 1) as f64 - lane * 0.08,
            lane * TALLEST_BAR,
        );
        // A chip's lowest level can be a tenth of its highest. There, and in a low lane, a slow bar would have no room for its name.
        let floor = if self.workflow.clusters.is_empty() && !LOW_LANES.contains(&lane) {
            0.0
        } else {
            LEAST_BAR
        };
        let right = larger(smaller(scale.pixel(run.finish), scale.pixels.1), left + 1.0);
        Bar {
            left,
            right,
            top: bottom - larger(room * (floor + (1.0 - floor) * run.frequency), 1.5),
            bottom,
        }
    }

    fn visible(&self, scale: &Scale) -> Vec<usize> {
        let runs = &self.runs;
        (0..runs.len())
            .filter(|&run| runs[run].finish >= scale.values.0 && runs[run].start <= scale.values.1)
            .collect()
    }

    /// The run under a point, or within a few pixels of it.
    pub fn run_at(&self, point: Point) -> Option<usize> {
        let (scale, lane, runs) = (self.scale(), self.lane_height(), &self.runs);
        let processor = libm::floor((point.y - TOP) / lane);
        let gap = |run: usize| {
            let bar = self.bar(&runs[run], &scale, lane);
            // Of two bars that both hold the point, the thinner is the harder to hit.
            (bar.left - point.x).max(point.x - bar.right).max(0.0) + (bar.right - bar.left) * 1e-6
        };
        least_by(
            self.visible(&scale)
                .into_iter()
                .filter(|&run| runs[run].processor as f64 == processor && gap(run) <= 3.0),
            gap,
        )
        .map(|bar| self.source_of(bar))
    }

    fn fate(&self, run: usize) -> Fate {
        self.fates
            .get(run)
            .map_or(Fate::Succeeds, |fate| fate.at(&self.runs[run], self.now))
    }
}
