//! The bars: one by one, or merged into a few paths.

use super::{Bar, Gantt};
use crate::chart::axis::Scale;
use crate::chart::svg::{Path, Svg};
use crate::chart::theme::LIGHT;
use crate::model::numeric::larger;
use crate::model::schedule::Run;
use crate::study::faults::Fate;

pub const BACKUP_DASHES: &str = "4 2";

/// A fill, and a colour for text on it.
pub type Colours = (&'static str, &'static str);

pub struct Look {
    pub colours: Colours,
    pub is_replica: bool,
    pub is_selected: bool,
}

impl Gantt<'_> {
    pub(super) fn draw_hatching(
        &self,
        svg: &mut Svg,
        scale: Scale,
        replicas: impl Iterator<Item = usize>,
    ) {
        let (mut hatched, lane) = (Path::default(), self.lane_height());
        for run in replicas {
            let bar = self.bar(&self.runs[run], &scale, lane);
            bar.add_to(&mut hatched);
        }
        svg.path(&hatched)
            .fill("url(#hatch)")
            .set("class", "overlay");
    }

    /// Returns whether the bar holds its name.
    pub(super) fn draw_bar(
        &self,
        svg: &mut Svg,
        scale: Scale,
        index: usize,
        look: Look,
        hooks: bool,
    ) -> bool {
        let Look {
            colours,
            is_replica,
            is_selected,
        } = look;
        let (theme, run, fate) = (svg.theme, &self.runs[index], self.fate(index));
        let Bar {
            left,
            right,
            top,
            bottom,
        } = self.bar(run, &scale, self.lane_height());
        let (width, height, task) = (right - left, bottom - top, &self.workflow.tasks[run.task]);
        let (fill, ink) = match fate {
            Fate::Fails => (theme.bad, theme.paper),
            Fate::Saves => (theme.good, theme.paper),
            Fate::Starved => (theme.grid, theme.muted),
            _ if run.is_backup() => (theme.paper, theme.ink),
            _ if is_selected => (theme.highlight, LIGHT.ink),
            _ => colours,
        };
        if self.has_room_for_names() {
            svg.group();
        }
        {
            // A browser updates a path with no outline much faster, which counts where there are hundreds.
            let is_plain = !self.has_room_for_names() && !is_selected && !run.is_backup();
            let seam = (width / 4.0).min(1.0);
            let mut bar = match is_plain {
                true => svg.path(Path::default().rectangle(
                    left + seam / 2.0,
                    top,
                    width - seam,
                    height,
                )),
                false => svg.rectangle(left, top, width, height),
            };
            bar.fill(fill);
            if run.is_backup() {
                let (colour, thickness) = if is_selected {
                    (theme.highlight, 2.5)
                } else {
                    (theme.muted, 1.2)
                };
                bar.stroke(colour, (height / 5.0).min(thickness))
                    .dashed(BACKUP_DASHES)
                    .set("data-backup", "");
            } else if !is_plain {
                bar.stroke(if is_selected { theme.ink } else { theme.paper }, seam);
            }
            if self.has_room_for_names() {
                bar.number("rx", (height / 8.0).min(3.0));
            }
            if hooks {
                bar.set("data-task", &task.id).set(
                    "data-processor",
                    &self.workflow.processors[run.processor].id,
                );
            }
            if hooks && run.number > 0 {
                bar.set("data-job", &run.number.to_string());
            }
            if fate != Fate::Succeeds {
                bar.set("data-fate", &format!("{fate:?}").to_lowercase());
            }
        }
        if !self.has_room_for_names() {
            return false;
        }
        if is_replica {
            svg.rectangle(left, top, width, height)
                .fill("url(#hatch)")
                .set("class", "overlay");
        }
        let is_named = self.draw_name(svg, scale, index, (fill, ink), is_replica);
        svg.end_group();
        is_named
    }

    pub(super) fn draw_merged(
        &self,
        svg: &mut Svg,
        scale: Scale,
        visible: &[usize],
        is_replica: &[bool],
        colours: &dyn Fn(&Run) -> Colours,
    ) {
        let (theme, lane) = (svg.theme, self.lane_height());
        let (mut paths, mut hatched) = (Vec::<(&'static str, Path)>::new(), Path::default());
        let mut emit = |bar: Bar, colour: &'static str| {
            let index = paths
                .iter()
                .position(|(other, _)| *other == colour)
                .unwrap_or_else(|| {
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
        let mut outlines = Path::default();
        let mut open: Vec<Option<(Bar, &str)>> = vec![None; self.workflow.processors.len()];
        for &index in visible {
            let run = &self.runs[index];
            let bar = self.bar(run, &scale, lane);
            if run.is_backup() {
                // A thinner outline would look filled.
                if bar.right - bar.left >= 3.0 {
                    bar.add_to(&mut outlines);
                }
                continue;
            }
            let colour = if self.fate(index) == Fate::Starved {
                theme.grid
            } else {
                colours(run).0
            };
            if is_replica[index] && bar.right - bar.left >= 5.0 {
                bar.add_to(&mut hatched);
            }
            match &mut open[run.processor] {
                Some((last, _))
                    if bar.right - bar.left < 3.0
                        && bar.left - last.right < 1.5
                        && last.right - last.left < 40.0 =>
                {
                    last.right = larger(last.right, bar.right);
                }
                slot => slot
                    .replace((bar, colour))
                    .into_iter()
                    .for_each(|(bar, colour)| emit(bar, colour)),
            }
        }
        open.into_iter()
            .flatten()
            .for_each(|(bar, colour)| emit(bar, colour));
        paths
            .iter()
            .for_each(|(colour, path)| _ = svg.path(path).fill(colour));
        svg.path(&hatched).fill("url(#hatch)");
        if self.schedule.backup_count() > 0 {
            svg.path(&outlines).fill("none").stroke(theme.muted, 0.6);
        }
    }
}
