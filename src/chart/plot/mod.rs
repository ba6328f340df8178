//! Lines and points on two axes: what a plot holds.

mod annotations;
mod draw;
mod series;

use crate::model::options::Options;
use crate::model::project::Point;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    /// Half the height of a confidence band.
    pub margin: f64,
    pub tip: String,
    /// The request that gave this point, if it can be opened.
    pub source: Option<Options>,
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
    /// An algorithm's id gives its colour and marker.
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
    pub x_title: &'static str,
    pub y_title: &'static str,
    pub x_in_nines: bool,
    /// Fitted to the data if not given.
    pub x_range: Option<(f64, f64)>,
    pub series: Vec<Series>,
    pub rules: Vec<Rule>,
    /// The schedule on screen.
    pub here: Option<Point>,
    /// The attribute that carries each line's algorithm.
    pub hook: Option<&'static str>,
}

#[derive(Default, PartialEq)]
pub struct Drawing {
    pub svg: String,
    /// Where each point is, with its series and its index there.
    pub spots: Vec<(Point, usize, usize)>,
}
