//! The attributes of a DOT node or edge.

use crate::model::error::{Result, refuse};
use std::rc::Rc;

const MOST_ATTRIBUTES: usize = 300;
/// Graphviz's own, which only say how to draw.
const DRAWING: &str = "area arrowhead arrowsize arrowtail bb class color colorscheme constraint decorate \
    distortion edgehref edgetarget edgetooltip edgeurl fillcolor fixedsize fontcolor fontname fontsize \
    gradientangle group head_lp headclip headport height href id image imagepos imagescale labelangle \
    labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelloc layer lhead lp ltail \
    margin nojustify ordering orientation penwidth peripheries pin pos rects regular root samehead \
    sametail samplepoints shape shapefile showboxes sides skew sortv tail_lp tailclip tailport target url \
    vertices width xlp";

pub fn is_for_drawing(key: &str) -> bool {
    (DRAWING.split(' ')).any(|known| known.eq_ignore_ascii_case(key))
}

/// Shared between the edges of one statement, and with the defaults until one is changed.
#[derive(Clone, Default)]
pub struct Attributes(Rc<Vec<(Rc<str>, Rc<str>)>>);

impl Attributes {
    /// An empty value is kept, since it undoes a default.
    pub fn set(&mut self, key: Rc<str>, value: Rc<str>) -> Result<()> {
        let entries = Rc::make_mut(&mut self.0);
        entries.retain(|(own, _)| *own != key);
        entries.push((key, value));
        if entries.len() > MOST_ATTRIBUTES {
            refuse!("this is past the limit of {MOST_ATTRIBUTES} attributes");
        }
        Ok(())
    }

    pub fn update(&mut self, later: &Self) -> Result<()> {
        let mut entries = later.0.iter();
        entries.try_for_each(|(key, value)| self.set(key.clone(), value.clone()))
    }

    /// In the order in which they were last set.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (&**key, &**value))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Empty if it is unset.
    pub fn get(&self, key: &str) -> &str {
        let entry = self.iter().rfind(|(own, _)| own.eq_ignore_ascii_case(key));
        entry.map_or("", |(_, value)| value)
    }

    pub fn has(&self, key: &str) -> bool {
        !self.get(key).is_empty()
    }

    pub fn is_invisible(&self) -> bool {
        let mut styles = self.get("style").split(',');
        styles.any(|style| style.trim().to_ascii_lowercase().starts_with("invis"))
    }
}
