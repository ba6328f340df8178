//! What a whole system adds to the Gantt chart: a key to its graphs, arrows for releases and deadlines,
//! and the way of a chain's worst case.

use super::{Gantt, TOP};
use crate::chart::axis::Scale;
use crate::chart::svg::{Path, Svg, fitted_name, text_width};
use crate::model::chain::{Table, WorstCase};
use crate::model::hazard::within;
use crate::model::jobs::Jobs;
use crate::model::quantity::show_period;
use crate::model::schedule::Run;
use crate::model::units::Dimension;
use crate::model::windows::extents;
use std::borrow::Cow;

const TEXT_SIZE: f64 = 10.5;
/// Left for the period's label, at the right of the top line.
const ROOM_FOR_PERIOD: f64 = 110.0;
/// In pixels. A task whose period is shorter would be all arrows.
const SHORTEST_PERIOD: f64 = 10.0;
const MOST_ARROWS: usize = 1000;

/// A time, and a height in pixels.
type Place = (f64, f64);

impl Gantt<'_> {
    pub(super) fn wraps(&self) -> bool {
        matches!(self.runs, Cow::Owned(_))
    }

    /// ` +1` for a bar that is drawn one turn of the table before it runs.
    pub(super) fn turn_mark(&self, bar: usize) -> String {
        let whole = &self.schedule.runs[self.source_of(bar)];
        let part = usize::from(bar >= self.schedule.runs.len());
        match whole
            .folded(self.schedule.cycle)
            .nth(part)
            .filter(|_| self.wraps())
        {
            Some((turn, ..)) if turn > 0.0 => format!(" +{turn}"),
            _ => String::new(),
        }
    }

    /// Which turn of the table a time is drawn in. One at the very end of a turn counts to it, if it `ends` something.
    fn turn_of(&self, time: f64, ends: bool) -> f64 {
        let turns = time / self.schedule.cycle;
        if ends {
            libm::ceil(turns - 1e-9) - 1.0
        } else {
            libm::floor(turns + 1e-9)
        }
    }

    fn folded(&self, time: f64, ends: bool) -> f64 {
        let is_periodic = self.wraps() && time > 0.0;
        time - if is_periodic {
            self.turn_of(time, ends) * self.schedule.cycle
        } else {
            0.0
        }
    }

    /// Adds a line between two places, and returns its last stretch in pixels. In a wrapped chart it may
    /// leave at the right edge and come back at the left.
    pub(super) fn join(
        &self,
        path: &mut Path,
        scale: Scale,
        from: Place,
        to: Place,
    ) -> (Place, Place) {
        let goes_round =
            self.wraps() && from.0 > 0.0 && self.turn_of(to.0, false) > self.turn_of(from.0, true);
        let ends = [
            (self.folded(from.0, true), from.1),
            (self.folded(to.0, !goes_round), to.1),
        ];
        self.join_within(path, scale, ends, goes_round)
    }

    fn join_within(
        &self,
        path: &mut Path,
        scale: Scale,
        ends: [Place; 2],
        goes_round: bool,
    ) -> (Place, Place) {
        let at = |(time, y): Place| (scale.pixel(time).clamp(scale.pixels.0, scale.pixels.1), y);
        let [mut from, to] = ends.map(at);
        if goes_round {
            let middle = (from.1 + to.1) / 2.0;
            path.polyline([from, at((self.schedule.cycle, middle))]);
            from = at((0.0, middle));
        }
        path.polyline([from, to]);
        (from, to)
    }

    pub(super) fn draw_system(&self, svg: &mut Svg, scale: Scale, jobs: &Jobs) {
        if self.has_arrows() {
            self.draw_arrows(svg, scale, jobs);
        }
        let traced = self.chain.and_then(|chain| {
            Some((
                chain,
                Table::new(self.workflow, jobs, self.schedule).worst_case(chain)?,
            ))
        });
        match traced {
            Some((chain, worst)) => self.draw_chain(svg, scale, &chain.id, &worst),
            None if self.has_arrows() && self.marks.is_none_or(|marks| marks.caption.is_none()) => {
                self.draw_key(svg, scale, jobs)
            }
            None => {}
        }
    }

    /// Up at a release and down at a deadline, in the lane of the job's first copy.
    fn draw_arrows(&self, svg: &mut Svg, scale: Scale, jobs: &Jobs) {
        let (theme, lane) = (svg.theme, self.lane_height());
        let (extents, mut is_drawn) = (
            extents(jobs.all.len(), &self.schedule.runs),
            vec![false; jobs.all.len()],
        );
        let per_time = scale.pixel(scale.values.0 + 1.0) - scale.pixels.0;
        let has_room = |run: &&Run| {
            let count = jobs.of_task(run.task).len();
            count == 1
                || jobs.hyperperiod.unwrap_or(0.0) / count as f64 * per_time >= SHORTEST_PERIOD
        };
        let firsts = self
            .schedule
            .runs
            .iter()
            .filter(|run| !std::mem::replace(&mut is_drawn[run.job], true));
        let arrows = firsts.filter(has_room).flat_map(|run| {
            let job = &jobs.all[run.job];
            let is_released =
                job.release > job.period_start || (job.is_entry && jobs.hyperperiod.is_some());
            let release = is_released.then_some((run, job.release, false));
            release
                .into_iter()
                .chain(job.shown_due(self.deadline).map(|due| (run, due, true)))
        });
        let in_view = |&(_, time, is_due): &(&Run, f64, bool)| {
            let time = self.folded(time, is_due);
            time >= scale.values.0 && within(time, scale.values.1)
        };
        svg.group().set("class", "overlay");
        for (run, time, is_due) in arrows.filter(in_view).take(MOST_ARROWS) {
            let (x, top) = (
                scale.pixel(self.folded(time, is_due)),
                TOP + lane * run.processor as f64,
            );
            let colour = match self.workflow.has_rates() {
                _ if is_due && !within(extents[run.job].1, time) => theme.bad,
                true => theme.of_graph(jobs.all[run.job].graph).1,
                false => theme.ink,
            };
            arrow(svg, x, (top + 1.0, top + lane - 1.0), is_due, colour);
        }
        svg.end_group();
    }

    /// On the top line, as far as there is room.
    fn draw_key(&self, svg: &mut Svg, scale: Scale, jobs: &Jobs) {
        let (theme, rates) = (svg.theme, self.workflow.rates());
        let (mut x, end) = (key_start(scale), scale.pixels.1 - ROOM_FOR_PERIOD);
        let mut entry = |svg: &mut Svg, words: &str| {
            let left = x;
            x += text_width(words, TEXT_SIZE) + 22.0;
            (x <= end + 10.0).then(|| {
                svg.text(left + 14.0, 11.0, "start", theme.muted, words)
                    .number("font-size", TEXT_SIZE);
                left
            })
        };
        let mut next = 0;
        for job in jobs.all.iter().filter(|_| self.workflow.has_rates()) {
            if job.graph != next {
                continue;
            }
            next += 1;
            let rate = rates
                .period_of(job.task)
                .map(|period| show_period(period, self.workflow.units));
            let name = fitted_name(self.workflow.tasks[job.task].name(), TEXT_SIZE, 70.0);
            let words = match scale.pixels.1 > super::NARROW_CHART {
                true => format!("{name}, {}", rate.unwrap_or_default()),
                false => rate.unwrap_or(name),
            };
            let Some(left) = entry(svg, &words) else {
                return;
            };
            svg.rectangle(left, 6.0, 10.0, 10.0)
                .fill(theme.of_graph(job.graph).0)
                .set("data-graph", &job.graph.to_string());
        }
        for (words, is_due) in [("release", false), ("deadline", true)] {
            if let Some(left) = entry(svg, words) {
                arrow(svg, left + 6.0, (4.0, 18.0), is_due, theme.muted);
            }
        }
        if self.wraps() {
            entry(svg, "+1: one turn of the table later");
        }
    }

    /// From the change that just misses a job of the first task, through each job that passes it on.
    fn draw_chain(&self, svg: &mut Svg, scale: Scale, id: &str, worst: &WorstCase) {
        let (theme, lane, cycle) = (svg.theme, self.lane_height(), self.schedule.cycle);
        let period = self.workflow.hyperperiod().unwrap_or(cycle);
        let middle = |job: usize| {
            let run = self.schedule.runs.iter().find(|run| run.job == job);
            TOP + lane * (run.map_or(0, |run| run.processor) as f64 + 0.6)
        };
        let (mut outlines, mut lines, mut heads) =
            (Path::default(), Path::default(), Path::default());
        let turn = |time: f64, ends: bool| {
            if ends {
                libm::ceil(time / period - 1e-9) - 1.0
            } else {
                libm::floor(time / period + 1e-9)
            }
        };
        let place =
            |time: f64, ends: bool, job: usize| (time - turn(time, ends) * period, middle(job));
        let mut from = (worst.change, false, worst.hops[0].job);
        let change = place(from.0, from.1, from.2);
        for hop in &worst.hops {
            let ends = [
                place(from.0, from.1, from.2),
                place(hop.start, false, hop.job),
            ];
            let (tail, tip) = self.join_within(
                &mut lines,
                scale,
                ends,
                turn(hop.start, false) > turn(from.0, from.1),
            );
            heads.arrowhead(tail, tip, 7.0);
            from = (hop.finish, true, hop.job);
            for bar in self
                .visible(&scale)
                .into_iter()
                .filter(|&bar| self.runs[bar].job == hop.job)
            {
                let bar = self.bar(&self.runs[bar], &scale, lane);
                bar.add_to(&mut outlines);
            }
        }
        svg.group().set("class", "overlay").set("data-chain", id);
        svg.path(&outlines).fill("none").stroke(theme.ink, 2.2);
        svg.path(&lines)
            .fill("none")
            .stroke(theme.ink, 1.6)
            .dashed("5 2");
        svg.path(&heads).fill(theme.ink);
        if (scale.values.0..=scale.values.1).contains(&change.0) {
            svg.circle(scale.pixel(change.0), change.1, 4.5)
                .fill(theme.highlight)
                .stroke(theme.ink, 1.5);
        }
        let latency = self.workflow.units.show(Dimension::Time, worst.latency());
        let words = format!("a change here takes {latency} along {id}");
        svg.circle(key_start(scale) + 5.0, 11.0, 4.5)
            .fill(theme.highlight)
            .stroke(theme.ink, 1.5);
        svg.text(
            key_start(scale) + 14.0,
            11.0,
            "start",
            theme.ink,
            &fitted_name(&words, TEXT_SIZE, scale.pixels.1 - ROOM_FOR_PERIOD),
        )
        .number("font-size", TEXT_SIZE);
        svg.end_group();
    }
}

fn arrow(svg: &mut Svg, x: f64, (top, bottom): (f64, f64), points_down: bool, colour: &str) {
    let (tail, tip) = if points_down {
        (top, bottom)
    } else {
        (bottom, top)
    };
    let mut path = Path::default();
    path.polyline([(x, tail), (x, tip)]).arrowhead(
        (x, tail),
        (x, tip),
        (0.4 * (bottom - top)).min(6.0),
    );
    svg.path(&path).fill(colour).stroke(colour, 1.1).set(
        "data-arrow",
        if points_down { "deadline" } else { "release" },
    );
}

/// Where the top line begins. A wide chart may have a button in its corner.
fn key_start(scale: Scale) -> f64 {
    if scale.pixels.1 > super::NARROW_CHART {
        34.0
    } else {
        8.0
    }
}
