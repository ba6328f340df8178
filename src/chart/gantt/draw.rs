//! Puts the picture together, with the frame and what lies over the bars.

use super::bars::{BACKUP_DASHES, Look};
use super::{AXIS_HEIGHT, Gantt, TOP};
use crate::chart::axis::{Scale, horizontal_ticks};
use crate::chart::svg::{FONT_SIZE, Path, Svg, fitted_name, text_width};
use crate::chart::theme::Theme;
use crate::model::jobs::Jobs;
use crate::model::numeric::flags;
use crate::model::physics::network::Network;
use crate::model::schedule::Run;
use crate::model::text::counted;
use crate::model::units::Dimension;
use crate::study::faults::Fate;

/// Beyond this many bars in view, they are drawn as a few paths and the thin ones merge.
const MOST_SEPARATE_BARS: usize = 1200;
const MOST_SEPARATE_BARS_MOVING: usize = 250;
const MOST_TRANSFERS: usize = 300;

impl Gantt<'_> {
    /// `hooks` puts each bar's task and processor in its attributes.
    pub fn draw(&self, theme: &'static Theme, hooks: bool) -> String {
        let (copies, lanes) = (
            counted(self.schedule.runs.len(), "bar"),
            counted(self.workflow.processors.len(), "processor"),
        );
        let title = format!(
            "Gantt chart of {copies} on {lanes}, ending at {}",
            self.workflow
                .units
                .show(Dimension::Time, self.schedule.end())
        );
        let (mut svg, scale) = (Svg::new(self.size, theme, &title), self.scale());
        svg.define_hatch();
        self.draw_frame(&mut svg, scale);
        self.draw_clocks(&mut svg);
        let selected = flags(self.workflow.tasks.len(), self.selection);
        let mut first_hosts = vec![None; self.schedule.job_count()];
        let is_elsewhere = |run: &Run| {
            !run.is_backup() && *first_hosts[run.job].get_or_insert(run.processor) != run.processor
        };
        let is_replica = Vec::from_iter(self.runs.iter().map(is_elsewhere));
        let jobs = (self.has_arrows() || !self.selection.is_empty() || self.chain.is_some())
            .then(|| Jobs::of(self.workflow));
        let coloured = jobs.as_ref().filter(|_| self.workflow.has_rates());
        let colours = |run: &Run| match coloured {
            Some(jobs) => (theme.of_graph(jobs.all[run.job].graph).0, theme.ink),
            None => theme.shade(run.frequency),
        };
        let mut visible = self.visible(&scale);
        if self.shows_power() {
            self.draw_power(&mut svg, scale, &visible);
        }
        let most_separate = match self.is_moving {
            true => MOST_SEPARATE_BARS_MOVING,
            false => MOST_SEPARATE_BARS,
        };
        let is_merged = visible.len() > most_separate;
        if is_merged {
            self.draw_merged(&mut svg, scale, &visible, &is_replica, &colours);
            visible.retain(|&run| {
                selected[self.runs[run].task] || matches!(self.fate(run), Fate::Fails | Fate::Saves)
            });
            visible.truncate(MOST_SEPARATE_BARS);
        }
        let mut unnamed = Vec::new();
        for &run in &visible {
            let look = Look {
                colours: colours(&self.runs[run]),
                is_replica: is_replica[run],
                is_selected: selected[self.runs[run].task],
            };
            if !self.draw_bar(&mut svg, scale, run, look, hooks) {
                unnamed.push(run);
            }
        }
        if !is_merged {
            self.draw_names_beside(&mut svg, scale, &visible, &unnamed);
        }
        if !self.has_room_for_names() {
            let replicas = visible.iter().copied().filter(|&run| is_replica[run]);
            self.draw_hatching(&mut svg, scale, replicas);
        }
        if let Some(jobs) = &jobs {
            self.draw_system(&mut svg, scale, jobs);
            if !self.selection.is_empty() {
                self.draw_transfers(&mut svg, scale, jobs, &selected);
            }
        }
        self.draw_legend(
            &mut svg,
            scale,
            is_replica.contains(&true),
            coloured.is_some(),
        );
        self.draw_lines(&mut svg, scale);
        self.draw_period(&mut svg, scale);
        self.draw_marks(&mut svg, scale, &visible);
        svg.finish()
    }

    fn draw_frame(&self, svg: &mut Svg, scale: Scale) {
        let (theme, lane, (left, right)) = (svg.theme, self.lane_height(), scale.pixels);
        let (axis, size) = (
            self.size.height - AXIS_HEIGHT,
            FONT_SIZE.min(lane.max(9.0) - 0.5),
        );
        let mut stripes = Path::default();
        for index in 0..self.workflow.processors.len() {
            let top = TOP + lane * index as f64;
            if index % 2 == 0 {
                stripes.rectangle(left, top, right - left, lane);
            }
            if index % (size / lane).ceil().max(1.0) as usize == 0 {
                let lines = self.lane_name(index);
                let first = top + (lane - size * (lines.len() - 1) as f64) / 2.0;
                for (line, row) in lines.into_iter().zip(0..) {
                    let name = fitted_name(line, size, left - 10.0 - self.clocks_width());
                    svg.text(
                        left - 8.0,
                        first + size * f64::from(row),
                        "end",
                        theme.ink,
                        &name,
                    )
                    .number("font-size", size);
                }
            }
        }
        svg.path(&stripes).fill(theme.wash);
        for tick in horizontal_ticks(scale) {
            let x = scale.pixel(tick.value);
            svg.line((x, TOP), (x, axis + 4.0)).stroke(theme.grid, 1.0);
            let last_middle = self.size.width - text_width(&tick.label, FONT_SIZE) / 2.0 - 1.0;
            svg.text(
                x.min(last_middle),
                axis + 12.0,
                "middle",
                theme.muted,
                &tick.label,
            );
        }
        svg.line((left, axis), (right, axis))
            .stroke(theme.muted, 1.0);
        svg.text(
            self.size.width / 2.0 + 10.0,
            axis + 29.0,
            "middle",
            theme.ink,
            &self.workflow.units.measure(Dimension::Time).title("Time"),
        );
    }

    /// From the end of each sender to the moment its data reaches the receiver's lane.
    fn draw_transfers(&self, svg: &mut Svg, scale: Scale, jobs: &Jobs, selected: &[bool]) {
        let (theme, lane, runs) = (svg.theme, self.lane_height(), &self.schedule.runs);
        let (by_job, network) = (
            self.schedule.runs_by_job(jobs.all.len()),
            Network::of(self.workflow),
        );
        let edges = jobs.data_edges(self.workflow);
        let edges = edges
            .iter()
            .filter(|edge| selected[jobs.all[edge.from].task] || selected[jobs.all[edge.to].task]);
        let pairs = edges.flat_map(|edge| {
            let receivers = &by_job[edge.to];
            by_job[edge.from].iter().flat_map(move |&a| {
                receivers
                    .iter()
                    .map(move |&b| (&runs[a], &runs[b], edge.transfer()))
            })
        });
        let (mut lines, mut heads, mut waits) = (Path::default(), Path::default(), Path::default());
        let is_near = |a: &Run, b: &Run| {
            self.wraps() || (b.start >= scale.values.0 && a.finish <= scale.values.1)
        };
        let remote = pairs.filter(|(a, b, _)| a.processor != b.processor && is_near(a, b));
        for (sender, receiver, transfer) in remote.take(MOST_TRANSFERS) {
            // A schedule that is being checked may send bytes where no link goes.
            let time = Some(network.time(transfer, sender.processor, receiver.processor))
                .filter(|time| time.is_finite());
            let at = |time: f64, run: &Run| (time, TOP + lane * (run.processor as f64 + 0.6));
            let arrival = at(sender.finish + time.unwrap_or(0.0), receiver);
            let (from, to) = self.join(&mut lines, scale, at(sender.finish, sender), arrival);
            heads.arrowhead(from, to, 7.0);
            self.join(&mut waits, scale, arrival, at(receiver.start, receiver));
        }
        svg.group()
            .set("class", "overlay")
            .set("data-transfers", "");
        svg.path(&lines).fill("none").stroke(theme.ink, 1.2);
        svg.path(&waits)
            .fill("none")
            .stroke(theme.ink, 1.0)
            .dashed("1 3");
        svg.path(&heads).fill(theme.ink);
        svg.end_group();
    }

    fn draw_legend(&self, svg: &mut Svg, scale: Scale, has_replicas: bool, is_coloured: bool) {
        let (theme, y, roomy) = (svg.theme, self.size.height - 9.0, self.size.width > 620.0);
        let mut x = if roomy { scale.pixels.0 } else { 4.0 };
        for frequency in [0.45, 0.7, 1.0] {
            svg.rectangle(x, y + 6.0 - 12.0 * frequency, 7.0, 12.0 * frequency)
                .fill(if is_coloured {
                    theme.muted
                } else {
                    theme.shade(frequency).0
                });
            x += 8.0;
        }
        svg.text(
            x + 4.0,
            y,
            "start",
            theme.muted,
            match (roomy, is_coloured) {
                (true, false) => "height and shade: speed",
                (true, true) => "height: speed",
                _ => "speed",
            },
        );
        let x = scale.pixels.1 - 64.0;
        if self.schedule.backup_count() > 0 {
            let x = x - if has_replicas { 68.0 } else { 0.0 };
            svg.rectangle(x, y - 6.0, 18.0, 12.0)
                .fill(theme.paper)
                .stroke(theme.muted, 1.2)
                .dashed(BACKUP_DASHES);
            svg.text(x + 23.0, y, "start", theme.muted, "backup");
        }
        if has_replicas {
            svg.rectangle(x, y - 6.0, 18.0, 12.0).fill(if is_coloured {
                theme.muted
            } else {
                theme.shade(0.85).0
            });
            svg.rectangle(x, y - 6.0, 18.0, 12.0).fill("url(#hatch)");
            svg.text(x + 23.0, y, "start", theme.muted, "replica");
        }
    }

    fn draw_lines(&self, svg: &mut Svg, scale: Scale) {
        let (theme, bottom) = (svg.theme, self.size.height - AXIS_HEIGHT);
        let in_view = |time: &f64| (scale.values.0..=scale.values.1).contains(time);
        if let Some(now) = self
            .now
            .map(|now| scale.pixel(now).clamp(scale.pixels.0, scale.pixels.1))
        {
            svg.rectangle(now, TOP, scale.pixels.1 - now, bottom - TOP)
                .fill(theme.paper)
                .number("opacity", 0.7)
                .set("class", "overlay");
            svg.line((now, TOP), (now, bottom)).stroke(theme.ink, 1.5);
        }
        let resting = Some(self.schedule.makespan).filter(|_| self.offers_deadline);
        let Some(time) = self
            .deadline_line()
            .or(resting.filter(|_| self.deadline.is_none()))
            .filter(in_view)
        else {
            return;
        };
        let (label, colour) = match self.deadline {
            Some(deadline) => (
                format!(
                    "deadline {}",
                    self.workflow.units.show(Dimension::Time, deadline)
                ),
                theme.bad,
            ),
            None => ("drag for a deadline".into(), theme.muted),
        };
        let x = scale.pixel(time);
        svg.line((x, TOP - 4.0), (x, bottom))
            .stroke(colour, if self.deadline.is_some() { 1.5 } else { 0.8 })
            .dashed("4 3");
        svg.path(Path::default().arrowhead((x, 0.0), (x, TOP - 2.0), 13.0))
            .fill(colour)
            .set("data-deadline", "");
        let (x, anchor) = if x > 150.0 {
            (x - 10.0, "end")
        } else {
            (x + 10.0, "start")
        };
        svg.text(x, 11.0, anchor, colour, &label)
            .number("font-size", 10.5);
    }
}
