//! Lines and points on two axes: what a plot holds.

mod annotations;
mod draw;
mod labels;
mod legend;
mod series;

use crate::model::options::Options;
use crate::model::project::Point;

/// Of the series that is Frontier's under standby.
pub const BACKUPS_ID: &str = "frontier-standby";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    /// Half the height of a confidence interval.
    pub margin: f64,
    pub tip: String,
    /// The request that gave this point, if it can be opened.
    pub source: Option<Options>,
    /// Makes its line a staircase: it stays level as far as this `x`, or as far as the next point.
    pub holds_until: Option<f64>,
}

/// The corners of the line through some points.
fn corners<'a>(points: impl Iterator<Item = &'a Datum>) -> Vec<(f64, f64)> {
    let (mut corners, mut last) = (Vec::new(), None::<&Datum>);
    for point in points {
        if let Some((last, until)) = last.and_then(|last| Some((last, last.holds_until?))) {
            let riser = until.max(last.x).min(point.x);
            corners.extend([(riser, last.y), (riser, point.y)]);
        }
        corners.push((point.x, point.y));
        last = Some(point);
    }
    corners
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Axis {
    #[default]
    Linear,
    /// Of reliability.
    Nines,
    /// Minus the log of the failures per hour, so that safer is to the right there too.
    PerHour,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// A line with a marker on each point.
    Marked,
    Smooth,
    /// Each point on its own, with its name beside it; hollow if it misses the target.
    Named {
        hollow: bool,
    },
    Cloud,
    /// A dashed line with the region under it shaded.
    Floor,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// An algorithm's id gives its colour and marker. A plot of one series gives none, and has no legend.
    pub id: String,
    pub name: String,
    pub style: Style,
    /// `None` breaks the line.
    pub points: Vec<Option<Datum>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleKind {
    /// Where the user is now.
    Target,
    Boundary,
    /// Nothing is possible to its right.
    Wall,
    /// Horizontal.
    Level,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub kind: RuleKind,
    pub at: f64,
    pub label: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    pub x_title: String,
    pub y_title: String,
    pub x_axis: Axis,
    /// Fitted to the data if not given.
    pub x_range: Option<(f64, f64)>,
    /// The names of the steps 0, 1, 2 and so on along the x axis. Its points then have error bars in place of a band.
    pub categories: Vec<String>,
    pub series: Vec<Series>,
    pub rules: Vec<Rule>,
    /// The schedule on screen.
    pub here: Option<Point>,
    /// The attribute that carries each line's algorithm.
    pub hook: Option<&'static str>,
}

impl Plot {
    /// Whether it shows where the user is now, by the target's line or by the ring.
    pub fn is_marked(&self) -> bool {
        self.here.is_some() || self.rules.iter().any(|rule| rule.kind == RuleKind::Target)
    }

    pub fn unmarked(&self) -> Self {
        let mut plot = self.clone();
        plot.rules.retain(|rule| rule.kind != RuleKind::Target);
        plot.here = None;
        plot
    }
}

#[derive(Default, PartialEq)]
pub struct Drawing {
    pub svg: String,
    /// Where each point is, with its series and its index there.
    pub spots: Vec<(Point, usize, usize)>,
}
