//! Charts as self-contained SVG text, with the geometry that the page needs to make them interactive.

mod axis;
pub mod camera;
pub mod figures;
pub mod gantt;
pub mod graph;
pub mod layout;
pub mod plot;
mod svg;
pub mod theme;

#[cfg(test)]
mod tests;

pub use axis::round_ceiling;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}
