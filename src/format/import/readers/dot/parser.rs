//! DOT's grammar: statements, defaults and subgraphs, into nodes and edges with their attributes.

use super::attributes::{Attributes, is_for_drawing};
use super::lexer::{Lexer, Token};
use crate::format::import::edges::check_listed;
use crate::format::import::fields::number;
use crate::format::import::readers::lines::Lines;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// A node with its id, or an edge with its ends.
pub struct Item<T> {
    pub key: T,
    pub line: usize,
    pub attributes: Attributes,
}

pub type Node = Item<String>;
pub type Edge = Item<[usize; 2]>;

#[derive(Default)]
pub struct Drawing {
    pub name: Option<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The names of the attributes that were dropped because they only say how to draw.
    pub dropped: BTreeSet<String>,
    /// Of the graph itself, and not of a subgraph.
    pub attributes: Attributes,
}

/// Of nodes, and of edges.
type Defaults = [Attributes; 2];

type Members = Rc<BTreeSet<usize>>;

/// A subgraph keeps these when it is opened again.
#[derive(Clone, Default)]
struct Scope {
    /// Those set in it, which lie over those of the graph around it.
    defaults: Defaults,
    members: Members,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    lines: Lines<'a>,
    /// What was left after the last token that was accepted.
    accepted: &'a str,
    drawing: Drawing,
    node_places: HashMap<String, usize>,
    /// Only kept for a strict graph, where an edge that repeats is the same edge.
    edge_places: Option<HashMap<[usize; 2], usize>>,
    subgraphs: HashMap<String, Scope>,
    /// Attributes and members that have been copied: a few bytes can ask for millions.
    copies: usize,
}

/// Returns the graph that starts at `offset`, and the text after it.
pub fn parse(text: &str, offset: usize) -> Result<(Drawing, &str)> {
    let rest = &text[offset..];
    let mut parser = Parser {
        lexer: Lexer { rest },
        token: Token::End,
        lines: Lines::of(text),
        accepted: rest,
        drawing: Drawing::default(),
        node_places: HashMap::new(),
        edge_places: None,
        subgraphs: HashMap::new(),
        copies: 0,
    };
    parser.graph().at_line(parser.line())?;
    Ok((parser.drawing, parser.lexer.start_of_token()))
}

impl Parser<'_> {
    fn line(&self) -> usize {
        self.lines.before(self.accepted)
    }

    fn count_copies(&mut self, count: usize) -> Result<()> {
        self.copies += count;
        limits::VALUES.check(self.copies)
    }

    fn advance(&mut self) -> Result<Token> {
        self.accepted = self.lexer.rest;
        self.count_copies(1)?;
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn accept(&mut self, mark: char) -> Result<bool> {
        Ok(self.token == Token::Mark(mark) && self.advance().map(|_| true)?)
    }

    fn name(&mut self, expected: &str) -> Result<String> {
        match self.advance()? {
            Token::Word(name) | Token::Text(name) => Ok(name),
            other => refuse!("expected {expected}, but found {}", other.describe()),
        }
    }

    fn name_before_block(&mut self) -> Result<Option<String>> {
        let is_named = self.token != Token::Mark('{');
        is_named.then(|| self.name("a name or {")).transpose()
    }

    fn graph(&mut self) -> Result<()> {
        self.advance()?;
        if self.token.is_keyword("strict") {
            self.edge_places = Some(HashMap::new());
            self.advance()?;
        }
        if self.advance()?.is_keyword("graph") {
            refuse!(
                "this graph is undirected, so it is not clear which task comes first; write digraph and ->"
            );
        }
        let name = self.name_before_block()?;
        self.drawing.name = name.filter(|name| name.chars().count() > 1);
        self.block(Defaults::default(), &mut Scope::default(), 1)
    }

    /// Reads from `{` up to `}`, which stays the current token.
    fn block(&mut self, mut defaults: Defaults, scope: &mut Scope, depth: usize) -> Result<()> {
        limits::NESTING.check(depth)?;
        if !self.accept('{')? {
            refuse!("expected {{, but found {}", self.token.describe());
        }
        (0..2).try_for_each(|kind| self.lay_over(&mut defaults[kind], &scope.defaults[kind]))?;
        while self.token != Token::Mark('}') {
            match ["node", "edge", "graph"]
                .iter()
                .position(|own| self.token.is_keyword(own))
            {
                None if self.accept(';')? || self.accept(',')? => {}
                None => self.statement(&defaults, scope, depth)?,
                Some(kind) => {
                    self.advance()?;
                    let given = self.attributes()?;
                    if let Some(inherited) = defaults.get_mut(kind) {
                        self.lay_over(inherited, &given)?;
                        self.lay_over(&mut scope.defaults[kind], &given)?;
                    } else if depth == 1 {
                        self.drawing.attributes.update(&given)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn lay_over(&mut self, attributes: &mut Attributes, later: &Attributes) -> Result<()> {
        self.count_copies(attributes.len() * later.len())?;
        attributes.update(later)
    }

    fn statement(&mut self, defaults: &Defaults, scope: &mut Scope, depth: usize) -> Result<()> {
        let is_group = self.at_group();
        let mut chain = vec![self.operand(defaults, depth)?];
        while matches!(self.token, Token::Arrow | Token::Line) {
            if self.advance()? == Token::Line {
                refuse!("expected ->, but found --, which has no direction");
            }
            chain.push(self.operand(defaults, depth)?);
            limits::EDGES.check(chain.len() - 1)?;
        }
        for nodes in chain.iter().filter(|_| depth > 1) {
            self.count_copies(nodes.len())?;
            Rc::make_mut(&mut scope.members).extend(nodes.iter());
        }
        let given = self.attributes()?;
        if let [nodes] = &chain[..] {
            let mut described = nodes.iter().filter(|_| !is_group && given.len() > 0);
            return described.try_for_each(|&node| self.describe_node(node, &given));
        }
        let mut attributes = defaults[1].clone();
        self.lay_over(&mut attributes, &given)?;
        for pair in chain.windows(2) {
            for &from in pair[0].iter() {
                (pair[1].iter())
                    .try_for_each(|&to| self.add_edge([from, to], &attributes, &given))?;
            }
        }
        Ok(())
    }

    fn describe_node(&mut self, node: usize, given: &Attributes) -> Result<()> {
        let mut attributes = std::mem::take(&mut self.drawing.nodes[node].attributes);
        self.lay_over(&mut attributes, given)?;
        let line = self.line();
        let node = &mut self.drawing.nodes[node];
        (node.attributes, node.line) = (attributes, line);
        Ok(())
    }

    /// `attributes` are the defaults with `given` laid over them.
    fn add_edge(
        &mut self,
        ends: [usize; 2],
        attributes: &Attributes,
        given: &Attributes,
    ) -> Result<()> {
        let (line, next) = (self.line(), self.drawing.edges.len());
        self.count_copies(1)?;
        let places = self.edge_places.as_mut();
        let place = places.map_or(next, |places| *places.entry(ends).or_insert(next));
        let mut attributes = attributes.clone();
        if place < next {
            attributes = std::mem::take(&mut self.drawing.edges[place].attributes);
            self.lay_over(&mut attributes, given)?;
        }
        let edge = Edge {
            key: ends,
            line,
            attributes,
        };
        match self.drawing.edges.get_mut(place) {
            Some(earlier) => *earlier = edge,
            None => self.drawing.edges.push(edge),
        }
        check_listed(self.drawing.edges.len())
    }

    fn at_group(&self) -> bool {
        self.token.is_keyword("subgraph") || self.token == Token::Mark('{')
    }

    /// A subgraph, or nodes with commas between them. A graph attribute, `name = value`, gives no nodes.
    fn operand(&mut self, defaults: &Defaults, depth: usize) -> Result<Members> {
        if self.at_group() {
            return self.group(defaults, depth);
        }
        let mut nodes = BTreeSet::new();
        loop {
            let id = self.name("a node or }")?;
            if self.accept('=')? {
                let value = self.name("a value")?;
                if id == "rank" {
                    self.drawing.dropped.insert(id);
                } else if depth == 1 {
                    self.drawing.attributes.set(id.into(), value.into())?;
                }
                break;
            }
            while self.accept(':')? {
                self.name("a port")?;
            }
            nodes.insert(self.mention(id, defaults)?);
            // People also put commas between statements, as in `a -> b, c -> d`; Graphviz reads those as one list.
            if !self.accept(',')?
                || !matches!(self.token, Token::Word(_) | Token::Text(_))
                || self.at_group()
            {
                break;
            }
        }
        Ok(Rc::new(nodes))
    }

    /// A node takes the defaults that hold where it first appears.
    fn mention(&mut self, id: String, defaults: &Defaults) -> Result<usize> {
        if let Some(&node) = self.node_places.get(&id) {
            return Ok(node);
        }
        let (place, line) = (self.drawing.nodes.len(), self.line());
        limits::TASKS.check(place + 1)?;
        self.node_places.insert(id.clone(), place);
        self.drawing.nodes.push(Node {
            key: id,
            line,
            attributes: defaults[0].clone(),
        });
        Ok(place)
    }

    fn group(&mut self, defaults: &Defaults, depth: usize) -> Result<Members> {
        let mut name = None;
        if self.token.is_keyword("subgraph") {
            self.advance()?;
            name = self.name_before_block()?;
        }
        let known = name.as_ref().and_then(|name| self.subgraphs.remove(name));
        let is_reference = known.is_some() && self.token != Token::Mark('{');
        let mut scope = known.unwrap_or_default();
        if !is_reference {
            self.block(defaults.clone(), &mut scope, depth + 1)?;
            self.advance()?;
        }
        let members = scope.members.clone();
        self.subgraphs.extend(name.map(|name| (name, scope)));
        limits::TASKS.check(self.subgraphs.len())?;
        Ok(members)
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut given = Attributes::default();
        while self.accept('[')? {
            while !self.accept(']')? {
                let key = self.name("an attribute or ]")?;
                let value = self.accept('=')?.then(|| self.name("a value"));
                let value = value.transpose()?.unwrap_or_default();
                if value.is_empty() && number(&key).is_ok() {
                    refuse!("expected an attribute, but found {key}; write decimals with a point");
                }
                if is_for_drawing(&key) {
                    self.drawing.dropped.insert(key.to_ascii_lowercase());
                } else {
                    given.set(key.into(), value.into())?;
                }
                let _ = self.accept(',')? || self.accept(';')?;
            }
        }
        Ok(given)
    }
}
