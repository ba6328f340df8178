//! The statements of a flowchart: chains of nodes and links, subgraphs, and styling.

use super::syntax::{Cursor, Heads, Link};
use crate::format::import::fields::{Graph, Hint, Role};
use crate::format::import::readers::lines::Lines;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

/// Statements that say nothing of the graph.
const STYLING: &str = "style classdef class linkstyle click direction acctitle accdescr";

#[derive(Default)]
struct Node<'a> {
    id: &'a str,
    line: usize,
    label: String,
    /// The subgraph that it is drawn in: the first to close, of those that name it.
    parent: Option<usize>,
    is_subgraph: bool,
}

/// Its ends, its line and its label.
type Edge = ([usize; 2], usize, Rc<str>);

struct OpenSubgraph {
    node: usize,
    named: Vec<usize>,
    /// "End" is a node, unless the file writes its keywords with capitals too.
    has_capitals: bool,
}

#[derive(Default)]
pub struct Chart<'a> {
    nodes: Vec<Node<'a>>,
    places: HashMap<&'a str, usize>,
    edges: Vec<Edge>,
    link_ids: HashSet<&'a str>,
    open: Vec<OpenSubgraph>,
    mentions: usize,
    invisible_links: usize,
    headless_links: usize,
}

impl<'a> Chart<'a> {
    pub fn parse(text: &'a str, lines: &Lines) -> Result<Self> {
        let (mut chart, mut cursor) = (Self::default(), Cursor { rest: text });
        loop {
            let is_gap = |letter: char| letter.is_whitespace() || letter == ';';
            cursor.rest = cursor.rest.trim_start_matches(is_gap);
            let line = lines.before(cursor.rest);
            if cursor.rest.is_empty() {
                if !chart.open.is_empty() {
                    refuse!("line {line}: expected end, to close a subgraph; is the file cut off?");
                }
                return Ok(chart);
            }
            chart.statement(&mut cursor, line).at_line(line)?;
        }
    }

    fn statement(&mut self, cursor: &mut Cursor<'a>, line: usize) -> Result<()> {
        if cursor.accept("%%") {
            cursor.take_until(&['\n']);
            return Ok(());
        }
        let mut after = Cursor { rest: cursor.rest };
        let word = after.word();
        after.skip_spaces();
        let keyword = word.trim_end_matches(':').to_ascii_lowercase();
        let (is_alone, is_node) = (
            after.is_at_end(),
            after.rest.starts_with(|own| "-=[(&@<~".contains(own)),
        );
        let closes = (self.open.last()).is_some_and(|open| word == keyword || open.has_capitals);
        let is_styling = STYLING.split(' ').any(|known| known == keyword)
            && !is_node
            && !is_alone
            && !after.rest.starts_with('{');
        match keyword.as_str() {
            "subgraph" if !is_node => self.open_subgraph(&mut after, word != keyword, line)?,
            "end" if is_alone && closes => self.close_subgraph(),
            "accdescr" if after.accept("{") => {
                after.rest = after.rest.split_once('}').map_or("", |own| own.1)
            }
            "acctitle" | "accdescr" | "click" if is_styling => _ = after.take_until(&['\n']),
            _ if is_styling => _ = after.take_until(&['\n', ';']),
            _ if self.link_ids.contains(word) => _ = after.take_until(&['\n']),
            _ => return self.chain(cursor, line),
        }

        cursor.rest = after.rest;
        Ok(())
    }

    fn open_subgraph(
        &mut self,
        cursor: &mut Cursor<'a>,
        has_capitals: bool,
        line: usize,
    ) -> Result<()> {
        let heading = cursor.take_until(&['\n', ';']).trim();
        let id = heading.split('[').next().unwrap_or_default().trim();
        let node = self.mention(id, line)?;
        self.nodes[node].is_subgraph = true;
        self.open.push(OpenSubgraph {
            node,
            named: Vec::new(),
            has_capitals,
        });
        limits::NESTING.check(self.open.len())
    }

    fn close_subgraph(&mut self) {
        if let Some(OpenSubgraph { node, named, .. }) = self.open.pop() {
            for member in named.into_iter().filter(|&member| member != node) {
                self.nodes[member].parent.get_or_insert(node);
            }
        }
    }

    fn mention(&mut self, id: &'a str, line: usize) -> Result<usize> {
        let place = *self.places.entry(id).or_insert(self.nodes.len());
        if place == self.nodes.len() {
            self.nodes.push(Node {
                id,
                line,
                ..Node::default()
            });
        }
        if let Some(open) = self.open.last_mut() {
            open.named.push(place);
        }
        self.mentions += 1;
        limits::TASKS.check(self.nodes.len())?;
        limits::ELEMENTS.check(self.mentions)?;
        Ok(place)
    }

    /// `A & B`.
    fn nodes(&mut self, cursor: &mut Cursor<'a>, line: usize) -> Result<Vec<usize>> {
        let mut places = Vec::new();
        loop {
            let node = cursor.node()?;
            let place = self.mention(node.id, line)?;
            if let Some(label) = node.label {
                self.nodes[place].label = label;
            }
            places.push(place);
            if !cursor.accept("&") {
                return Ok(places);
            }
        }
    }

    fn chain(&mut self, cursor: &mut Cursor<'a>, line: usize) -> Result<()> {
        let mut before = self.nodes(cursor, line)?;
        while let Some(link) = cursor.link()? {
            cursor.rest = cursor.rest.trim_start();
            let after = self.nodes(cursor, line)?;
            self.link(link, [&before, &after], line)?;
            before = after;
        }
        match cursor.is_at_end() {
            true => Ok(()),
            false => cursor.unexpected("an arrow such as -->"),
        }
    }

    fn link(&mut self, link: Link<'a>, mut ends: [&[usize]; 2], line: usize) -> Result<()> {
        self.link_ids.extend(link.id);
        match link.heads {
            Heads::Forward => {}
            Heads::Backward => ends.reverse(),
            Heads::None => self.headless_links += 1,
            Heads::Both => {
                refuse!("this link points both ways, so it is not clear which task comes first")
            }
            Heads::Invisible => {
                self.invisible_links += 1;
                return Ok(());
            }
        }
        let count = ends[0].len().saturating_mul(ends[1].len());
        limits::EDGES.check(count.saturating_add(self.edges.len()))?;
        let label: Rc<str> = link.label.into();
        for &from in ends[0] {
            let edge = |&to: &usize| ([from, to], line, label.clone());
            self.edges.extend(ends[1].iter().map(edge));
        }
        Ok(())
    }

    /// For each node, the tasks that it stands for: itself, or those in it if it is a subgraph.
    fn tasks_by_node(&self) -> Vec<BTreeSet<usize>> {
        let mut tasks = vec![BTreeSet::new(); self.nodes.len()];
        for task in (0..self.nodes.len()).filter(|&node| !self.nodes[node].is_subgraph) {
            let holders = std::iter::successors(Some(task), |&node| self.nodes[node].parent);
            // Two subgraphs can name each other.
            holders
                .take(limits::NESTING.most + 1)
                .for_each(|holder| _ = tasks[holder].insert(task));
        }
        tasks
    }

    /// In dagwatt's own export, the last line of a label is known to be the time.
    pub fn into_graph(self, is_own_export: bool, notes: &mut Notes) -> Result<Graph> {
        let (mut graph, mut tasks) = (Graph::new("Mermaid"), self.tasks_by_node());
        let mut is_linked = vec![false; self.nodes.len()];
        (self.edges.iter().flat_map(|edge| edge.0)).for_each(|end| is_linked[end] = true);
        for (place, node) in self.nodes.iter().enumerate() {
            // An empty subgraph is drawn as a box, and its links pass through it.
            if !node.is_subgraph || (tasks[place].is_empty() && is_linked[place]) {
                tasks[place].insert(place);
                graph.add_task(node.line, node.id)?;
                let parts = node.label.rsplit_once('\n').filter(|_| is_own_export);
                let (label, time) = parts.unwrap_or((&node.label, ""));
                graph.tasks.set_own("label", Role::Label, label)?;
                graph.tasks.set_own("time", Role::Time, time.trim())?;
            }
        }
        for (ends, line, label) in &self.edges {
            for &from in &tasks[ends[0]] {
                for &to in &tasks[ends[1]] {
                    graph.add_edge(*line, self.nodes[from].id, self.nodes[to].id)?;
                    graph.edges.set("label", Hint::Open, label)?;
                }
            }
        }
        if (0..is_linked.len()).any(|node| self.nodes[node].is_subgraph && is_linked[node]) {
            notes.mended("a subgraph is not a task, so its links go to the tasks in it");
        }
        let (count, text) = (self.invisible_links, "{}, there only for the layout");
        notes.count(NoteKind::Ignored, count, "invisible link", text);
        let text = "{} without an arrow, taken to run from the first node to the second";
        notes.count(NoteKind::Warning, self.headless_links, "link", text);
        Ok(graph)
    }
}
