//! The Gantt chart: a lane for each processor, and the power drawn over time beneath.

use super::Size;
use super::axis::{Scale, horizontal_ticks, round_ceiling};
use super::svg::{FONT_SIZE, Path, Svg, fitted, text_width};
use super::theme::Theme;
use crate::model::numeric::{greatest, larger, least_by, smaller};
use crate::model::project::Point;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::{counted, exact, figure, rounded};
use crate::model::workflow::Workflow;
use crate::study::faults::Fate;

const TOP: f64 = 22.0;
const POWER_HEIGHT: f64 = 40.0;
const AXIS_HEIGHT: f64 = 34.0;
/// Beyond this many bars in view, they are drawn as a few paths and the thin ones merge.
const MOST_SEPARATE_BARS: usize = 1200;
const MOST_TRANSFERS: usize = 300;

pub struct Gantt<'a> {
    pub workflow: &'a Workflow,
    pub schedule: &'a Schedule,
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
    pub size: Size,
}

/// The height that suits so many lanes, given the height that there is to spare.
pub fn height_for(lanes: usize, spare: f64) -> f64 {
    let (chrome, lanes) = (TOP + POWER_HEIGHT + AXIS_HEIGHT, lanes as f64);
    let thinnest = if lanes <= 8.0 { 24.0 } else { (480.0 / lanes).clamp(3.0, 9.5) };
    (chrome + lanes * ((spare - chrome) / lanes).clamp(thinnest, 56.0)).round()
}

#[derive(Clone, Copy)]
struct Bar {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl<'a> Gantt<'a> {
    /// The whole schedule, with nothing selected or marked.
    pub fn plain(workflow: &'a Workflow, schedule: &'a Schedule, horizon: f64, size: Size) -> Self {
        Self {
            workflow,
            schedule,
            horizon,
            window: None,
            selection: &[],
            deadline: None,
            offers_deadline: false,
            fates: &[],
            now: None,
            size,
        }
    }

    fn lane_height(&self) -> f64 {
        (self.size.height - TOP - POWER_HEIGHT - AXIS_HEIGHT) / self.workflow.processors.len() as f64
    }

    fn lanes_bottom(&self) -> f64 {
        self.size.height - POWER_HEIGHT - AXIS_HEIGHT
    }

    fn scale(&self) -> Scale {
        let names =
            greatest(self.workflow.processors.iter().map(|processor| text_width(&processor.id, FONT_SIZE)));
        let (from, to) = self.window.unwrap_or((0.0, 1.0));
        let left = names.clamp(38.0, (self.size.width * 0.2).clamp(38.0, 130.0)) + 14.0;
        Scale {
            values: (from * self.horizon, to * self.horizon),
            pixels: (left, (self.size.width - 18.0).max(left + 1.0)),
        }
    }

    pub fn time_at(&self, x: f64) -> f64 {
        self.scale().value(x)
    }

    /// How far across the part in view `x` is, from 0 to 1.
    pub fn share_at(&self, x: f64) -> f64 {
        Scale { values: (0.0, 1.0), ..self.scale() }.value(x)
    }

    pub fn is_on_deadline(&self, point: Point) -> bool {
        let offset = point.x - self.scale().pixel(self.deadline.unwrap_or(self.schedule.makespan));
        let on_handle = point.y <= TOP && (-110.0..=10.0).contains(&offset);
        if self.deadline.is_some() {
            on_handle || offset.abs() <= 6.0
        } else {
            on_handle && self.offers_deadline
        }
    }

    /// Cut to the part in view. Its height is its frequency.
    #[inline]
    fn bar(&self, run: &Run, scale: &Scale, lane: f64) -> Bar {
        let left = larger(scale.pixel(run.start), scale.pixels.0);
        let (bottom, room) = (TOP + lane * (run.processor + 1) as f64 - lane * 0.08, lane * 0.84);
        let right = larger(smaller(scale.pixel(run.finish), scale.pixels.1), left + 1.0);
        Bar { left, right, top: bottom - larger(room * run.frequency, 1.5), bottom }
    }

    fn visible(&self, scale: &Scale) -> Vec<usize> {
        let runs = &self.schedule.runs;
        (0..runs.len())
            .filter(|&run| runs[run].finish >= scale.values.0 && runs[run].start <= scale.values.1)
            .collect()
    }

    /// The run under a point, or within a few pixels of it.
    pub fn run_at(&self, point: Point) -> Option<usize> {
        let (scale, lane, runs) = (self.scale(), self.lane_height(), &self.schedule.runs);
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
    }

    /// `hooks` puts each bar's task and processor in its attributes.
    pub fn draw(&self, theme: &'static Theme, hooks: bool) -> String {
        let (copies, lanes) =
            (counted(self.schedule.runs.len(), "bar"), counted(self.workflow.processors.len(), "processor"));
        let title =
            format!("Gantt chart of {copies} on {lanes}, ending at {}", figure(self.schedule.makespan));
        let (mut svg, scale) = (Svg::new(self.size, theme, &title), self.scale());
        svg.define_hatch();
        self.draw_frame(&mut svg, scale);
        let mut selected = vec![false; self.workflow.tasks.len()];
        self.selection
            .iter()
            .for_each(|&task| selected.get_mut(task).into_iter().for_each(|flag| *flag = true));
        let mut seen = vec![false; self.workflow.tasks.len()];
        let is_replica: Vec<bool> =
            self.schedule.runs.iter().map(|run| std::mem::replace(&mut seen[run.task], true)).collect();
        let mut visible = self.visible(&scale);
        self.draw_power(&mut svg, scale, &visible);
        if visible.len() > MOST_SEPARATE_BARS {
            self.draw_merged(&mut svg, scale, &visible, &is_replica);
            visible.retain(|&run| {
                selected[self.schedule.runs[run].task] || matches!(self.fate(run), Fate::Fails | Fate::Saves)
            });
            visible.truncate(MOST_SEPARATE_BARS);
        }
        for run in visible {
            self.draw_bar(
                &mut svg,
                scale,
                run,
                is_replica[run],
                selected[self.schedule.runs[run].task],
                hooks,
            );
        }
        if !self.selection.is_empty() {
            self.draw_transfers(&mut svg, scale, &selected);
        }
        self.draw_legend(&mut svg, scale, is_replica.contains(&true));
        self.draw_lines(&mut svg, scale);
        svg.finish()
    }

    fn fate(&self, run: usize) -> Fate {
        self.fates.get(run).map_or(Fate::Succeeds, |fate| fate.at(&self.schedule.runs[run], self.now))
    }

    fn draw_frame(&self, svg: &mut Svg, scale: Scale) {
        let (theme, lane, (left, right)) = (svg.theme, self.lane_height(), scale.pixels);
        let (axis, size) = (self.size.height - AXIS_HEIGHT, FONT_SIZE.min(lane.max(9.0) - 0.5));
        let mut stripes = Path::default();
        for (index, processor) in self.workflow.processors.iter().enumerate() {
            let top = TOP + lane * index as f64;
            if index % 2 == 0 {
                stripes.rectangle(left, top, right - left, lane);
            }
            if index % (size / lane).ceil().max(1.0) as usize == 0 {
                let name = fitted(&processor.id, size, left - 10.0);
                svg.text(left - 8.0, top + lane / 2.0, "end", theme.ink, &name).number("font-size", size);
            }
        }
        svg.path(&stripes).fill(theme.wash);
        for tick in horizontal_ticks(scale) {
            let x = scale.pixel(tick.value);
            svg.line((x, TOP), (x, axis + 4.0)).stroke(theme.grid, 1.0);
            svg.text(x, axis + 12.0, "middle", theme.muted, &tick.label);
        }
        svg.line((left, axis), (right, axis)).stroke(theme.muted, 1.0);
        svg.text((left + right) / 2.0, axis + 26.0, "middle", theme.ink, "Time");
    }

    fn draw_bar(
        &self,
        svg: &mut Svg,
        scale: Scale,
        index: usize,
        is_replica: bool,
        is_selected: bool,
        hooks: bool,
    ) {
        let (theme, run, fate) = (svg.theme, &self.schedule.runs[index], self.fate(index));
        let Bar { left, right, top, bottom } = self.bar(run, &scale, self.lane_height());
        let (width, height, task) = (right - left, bottom - top, &self.workflow.tasks[run.task]);
        let (fill, ink) = match fate {
            Fate::Fails => (theme.bad, theme.paper),
            Fate::Saves => (theme.good, theme.paper),
            Fate::Starved => (theme.grid, theme.muted),
            Fate::Succeeds if is_selected => (theme.highlight, super::theme::LIGHT.ink),
            Fate::Succeeds => theme.shade(run.frequency),
        };
        svg.group();
        {
            let mut bar = svg.rectangle(left, top, width, height);
            bar.fill(fill).stroke(if is_selected { theme.ink } else { theme.paper }, (width / 4.0).min(1.0));
            bar.number("rx", (height / 8.0).min(3.0));
            if hooks {
                bar.set("data-task", &task.id)
                    .set("data-processor", &self.workflow.processors[run.processor].id);
            }
            if fate != Fate::Succeeds {
                bar.set("data-fate", &format!("{fate:?}").to_lowercase());
            }
        }
        if is_replica {
            svg.rectangle(left, top, width, height).fill("url(#hatch)").set("class", "overlay");
        }
        // Bold letters are about a tenth wider.
        let (size, room) = (FONT_SIZE.min(height - 1.5), (width - 3.0) / 1.1);
        let name = ["", "✕ ", "✓ ", ""][fate as usize].to_owned() + task.name();
        if size >= 8.0 && (width >= 36.0 || text_width(&name, size) < room) {
            let (x, label) = ((left + right) / 2.0, fitted(&name, size, room));
            let two_lines = height >= 29.0 && width >= 42.0;
            let y = (top + bottom) / 2.0 - if two_lines { 6.0 } else { 0.0 };
            let speed = format!("f {:.2}", run.frequency);
            if is_replica {
                let plate =
                    (1.1 * text_width(&label, size)).max(if two_lines { 30.0 } else { 0.0 }).min(width - 6.0)
                        + 4.0;
                let plate_height = if two_lines { 25.0 } else { size + 1.0 };
                svg.rectangle(x - plate / 2.0, y - size / 2.0 - 0.5, plate, plate_height)
                    .fill(fill)
                    .set("class", "overlay");
            }
            svg.text(x, y, "middle", ink, &label).number("font-size", size).bold();
            if two_lines {
                svg.text(x, y + 12.5, "middle", ink, &speed).number("font-size", 10.0);
            }
        }
        svg.end_group();
    }

    fn draw_merged(&self, svg: &mut Svg, scale: Scale, visible: &[usize], is_replica: &[bool]) {
        let (theme, lane) = (svg.theme, self.lane_height());
        let (mut paths, mut hatched) = (Vec::<(&'static str, Path)>::new(), Path::default());
        let mut emit = |bar: Bar, colour: &'static str| {
            let index = paths.iter().position(|(other, _)| *other == colour).unwrap_or_else(|| {
                paths.push((colour, Path::default()));
                paths.len() - 1
            });
            paths[index].1.rectangle(
                bar.left,
                bar.top,
                larger(bar.right - bar.left - 0.5, 1.0),
                bar.bottom - bar.top,
            );
        };
        let mut open: Vec<Option<(Bar, &str)>> = vec![None; self.workflow.processors.len()];
        for &index in visible {
            let run = &self.schedule.runs[index];
            let bar = self.bar(run, &scale, lane);
            let colour =
                if self.fate(index) == Fate::Starved { theme.grid } else { theme.shade(run.frequency).0 };
            if is_replica[index] && bar.right - bar.left >= 5.0 {
                hatched.rectangle(bar.left, bar.top, bar.right - bar.left, bar.bottom - bar.top);
            }
            match &mut open[run.processor] {
                Some((last, _))
                    if bar.right - bar.left < 3.0
                        && bar.left - last.right < 1.5
                        && last.right - last.left < 40.0 =>
                {
                    last.right = larger(last.right, bar.right);
                }
                slot => slot.replace((bar, colour)).into_iter().for_each(|(bar, colour)| emit(bar, colour)),
            }
        }
        open.into_iter().flatten().for_each(|(bar, colour)| emit(bar, colour));
        paths.iter().for_each(|(colour, path)| _ = svg.path(path).fill(colour));
        svg.path(&hatched).fill("url(#hatch)");
    }

    /// The mean power in each column of pixels.
    fn draw_power(&self, svg: &mut Svg, scale: Scale, visible: &[usize]) {
        let (theme, (left, right)) = (svg.theme, scale.pixels);
        let mut changes = vec![0.0; (right - left) as usize + 2];
        for run in visible.iter().map(|&run| &self.schedule.runs[run]).filter(|run| run.finish > run.start) {
            let power = run.energy / (run.finish - run.start);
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
        svg.path(outline.add('H', &[right]).add('V', &[bottom])).fill(theme.tint).stroke(theme.accent, 1.0);
        svg.text(left - 8.0, top + 3.0, "end", theme.muted, &exact(rounded(peak, 3)))
            .number("font-size", 9.5);
        svg.text(left - 8.0, (top + bottom) / 2.0 + 3.0, "end", theme.ink, "Power");
    }

    /// From the end of each sender to the moment its data reaches the receiver's lane.
    fn draw_transfers(&self, svg: &mut Svg, scale: Scale, selected: &[bool]) {
        let (theme, lane, runs) = (svg.theme, self.lane_height(), &self.schedule.runs);
        let by_task = self.schedule.runs_by_task(selected.len());
        let edges = self.workflow.edges.iter().filter(|edge| selected[edge.from] || selected[edge.to]);
        let pairs = edges.flat_map(|edge| {
            let receivers = &by_task[edge.to];
            by_task[edge.from]
                .iter()
                .flat_map(move |&a| receivers.iter().map(move |&b| (&runs[a], &runs[b], edge.time)))
        });
        let (mut lines, mut heads, mut waits) = (Path::default(), Path::default(), Path::default());
        let at = |time: f64, run: &Run| {
            (
                scale.pixel(time).clamp(scale.pixels.0, scale.pixels.1),
                TOP + lane * (run.processor as f64 + 0.6),
            )
        };
        let in_view = |a: &Run, b: &Run| {
            a.processor != b.processor && b.start >= scale.values.0 && a.finish <= scale.values.1
        };
        for (sender, receiver, time) in pairs.filter(|(a, b, _)| in_view(a, b)).take(MOST_TRANSFERS) {
            let (from, to) = (at(sender.finish, sender), at(sender.finish + time, receiver));
            lines.polyline([from, to]);
            heads.arrowhead(from, to, 7.0);
            waits.polyline([to, at(receiver.start, receiver)]);
        }
        svg.group().set("class", "overlay").set("data-transfers", "");
        svg.path(&lines).fill("none").stroke(theme.ink, 1.2);
        svg.path(&waits).fill("none").stroke(theme.ink, 1.0).dashed("1 3");
        svg.path(&heads).fill(theme.ink);
        svg.end_group();
    }

    fn draw_legend(&self, svg: &mut Svg, scale: Scale, has_replicas: bool) {
        let (theme, y, roomy) = (svg.theme, self.size.height - 8.0, self.size.width > 620.0);
        let mut x = if roomy { scale.pixels.0 } else { 4.0 };
        for frequency in [0.45, 0.7, 1.0] {
            svg.rectangle(x, y + 6.0 - 12.0 * frequency, 7.0, 12.0 * frequency)
                .fill(theme.shade(frequency).0);
            x += 8.0;
        }
        svg.text(
            x + 4.0,
            y,
            "start",
            theme.muted,
            if roomy { "height and shade: frequency f" } else { "frequency" },
        );
        if has_replicas {
            let x = scale.pixels.1 - 64.0;
            svg.rectangle(x, y - 6.0, 18.0, 12.0).fill(theme.shade(0.85).0);
            svg.rectangle(x, y - 6.0, 18.0, 12.0).fill("url(#hatch)");
            svg.text(x + 23.0, y, "start", theme.muted, "replica");
        }
    }

    fn draw_lines(&self, svg: &mut Svg, scale: Scale) {
        let (theme, bottom) = (svg.theme, self.size.height - AXIS_HEIGHT);
        let in_view = |time: &f64| (scale.values.0..=scale.values.1).contains(time);
        if let Some(now) = self.now.map(|now| scale.pixel(now).clamp(scale.pixels.0, scale.pixels.1)) {
            svg.rectangle(now, TOP, scale.pixels.1 - now, bottom - TOP)
                .fill(theme.paper)
                .number("opacity", 0.7)
                .set("class", "overlay");
            svg.line((now, TOP), (now, bottom)).stroke(theme.ink, 1.5);
        }
        let resting = Some(self.schedule.makespan).filter(|_| self.offers_deadline);
        let Some(time) = self.deadline.or(resting).filter(in_view) else { return };
        let (label, colour) = match self.deadline {
            Some(deadline) => (format!("deadline {}", figure(deadline)), theme.bad),
            None => ("drag for a deadline".into(), theme.muted),
        };
        let x = scale.pixel(time);
        svg.line((x, TOP - 4.0), (x, bottom))
            .stroke(colour, if self.deadline.is_some() { 1.5 } else { 0.8 })
            .dashed("4 3");
        svg.path(Path::default().arrowhead((x, 0.0), (x, TOP - 2.0), 13.0))
            .fill(colour)
            .set("data-deadline", "");
        let (x, anchor) = if x > 150.0 { (x - 10.0, "end") } else { (x + 10.0, "start") };
        svg.text(x, 11.0, anchor, colour, &label).number("font-size", 10.5);
    }
}
