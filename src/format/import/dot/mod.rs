//! Graphviz DOT, as DAGGEN, SimGrid, Snakemake, Nextflow and people write it.

mod lexer;

use super::draft::{Cost, Draft, Transfer};
use super::numbers::number;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::{counted, shortened};
use lexer::{Lexer, Token};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The offset of the graph's heading. Tools print log lines before it.
pub fn find_start(text: &str) -> Option<usize> {
    let line_starts = [0]
        .into_iter()
        .chain(text.match_indices('\n').map(|(offset, _)| offset + 1));
    let mut comments = Lexer { rest: text };
    let after_comments = comments.start_of_token();
    let heads = |&offset: &usize| {
        let rest = text[offset..].trim_start_matches([' ', '\t']);
        let begins = |word: &&str| {
            rest.get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        // A window keeps the search linear, whatever the lines hold.
        let window = || {
            (0..=rest.len().min(500))
                .rev()
                .find_map(|end| rest.get(..end))
                .unwrap_or_default()
        };
        ["digraph", "graph", "strict"].iter().any(begins) && is_heading(window())
    };
    let first = text.len() - after_comments.len();
    [first]
        .into_iter()
        .chain(line_starts.filter(|&offset| offset > first).take(10_000))
        .find(heads)
}

/// `[strict] digraph [name] {`.
fn is_heading(text: &str) -> bool {
    let mut lexer = Lexer { rest: text };
    let mut tokens = std::iter::from_fn(|| lexer.next().ok())
        .take(4)
        .skip_while(|token| token.is_keyword("strict"));
    tokens
        .next()
        .is_some_and(|token| token.is_keyword("digraph") || token.is_keyword("graph"))
        && tokens.take(2).any(|token| token == Token::Mark('{'))
}

/// The attributes that matter here.
#[derive(Clone, Default)]
struct Attributes {
    weight: Option<f64>,
    size: Option<f64>,
    label: Option<Rc<str>>,
    side_label: Option<Rc<str>>,
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    /// How much text was left after the last token that was accepted.
    left: usize,
    draft: Draft,
    nodes: Vec<Attributes>,
    named_groups: HashMap<String, Rc<BTreeSet<usize>>>,
    numeric_edge_labels: usize,
    negative_sizes: usize,
}

pub fn read(text: &str, offset: usize, notes: &mut Notes) -> Result<Draft> {
    let mut parser = Parser {
        lexer: Lexer {
            rest: &text[offset..],
        },
        token: Token::End,
        left: text.len() - offset,
        draft: Draft::new("Graphviz DOT"),
        nodes: Vec::new(),
        named_groups: HashMap::new(),
        numeric_edge_labels: 0,
        negative_sizes: 0,
    };
    if let Err(error) = parser.graph() {
        return Err(error.at(format!(
            "line {}",
            text[..text.len() - parser.left].matches('\n').count() + 1
        )));
    }
    if !(Lexer {
        rest: &text[..offset],
    })
    .start_of_token()
    .is_empty()
    {
        notes.add(NoteKind::Ignored, "the text before the graph");
    }
    if !parser
        .lexer
        .start_of_token()
        .trim_matches([';', ' ', '\n'])
        .is_empty()
    {
        notes.add(NoteKind::Ignored, "the text after the first graph");
    }
    if parser.numeric_edge_labels > 0 {
        let labels = counted(parser.numeric_edge_labels, "numeric edge label");
        notes.add(
            NoteKind::Ignored,
            format!("{labels}; write Weight=… for a transfer time"),
        );
    }
    if parser.negative_sizes > 0 {
        notes.add(
            NoteKind::Assumed,
            format!(
                "order only, for {} of negative size",
                counted(parser.negative_sizes, "edge")
            ),
        );
    }
    let mut draft = parser.draft;
    for (task, node) in parser.nodes.iter().enumerate() {
        draft.tasks[task].cost = node
            .size
            .filter(|_| node.weight.is_none())
            .map_or(Cost::of(node.weight), Cost::Flops);
        let label = [&node.label, &node.side_label]
            .into_iter()
            .flatten()
            .find(|label| !label.trim().is_empty());
        let id = shortened(&draft.tasks[task].id, 200);
        let label = label.map(|label| {
            label
                .replace("\\N", &id)
                .replace("\\n", " ")
                .replace("\\l", " ")
                .replace('\n', " ")
        });
        draft.set_label(task, label.as_deref());
    }
    Ok(draft)
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token> {
        self.left = self.lexer.rest.len();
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

    fn graph(&mut self) -> Result<()> {
        self.advance()?;
        if self.token.is_keyword("strict") {
            self.advance()?;
        }
        if self.advance()?.is_keyword("graph") {
            refuse!(
                "this graph is undirected, so it is not clear which task comes first; write digraph and ->"
            );
        }
        if self.token != Token::Mark('{') {
            self.draft.name =
                Some(self.name("a name or {")?).filter(|name| name.chars().count() > 1);
        }
        self.block(Defaults::default(), 1).map(drop)
    }

    /// Reads from `{` up to `}`, which stays the current token, and returns the nodes mentioned.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<BTreeSet<usize>> {
        limits::NESTING.check(depth)?;
        if !self.accept('{')? {
            refuse!("expected {{, but found {}", self.token.describe());
        }
        let mut members = BTreeSet::new();
        while self.token != Token::Mark('}') {
            if !(self.accept(';')? || self.accept(',')?) {
                self.statement(&mut defaults, depth, &mut members)?;
            }
        }
        Ok(members)
    }

    fn statement(
        &mut self,
        defaults: &mut Defaults,
        depth: usize,
        members: &mut BTreeSet<usize>,
    ) -> Result<()> {
        if let Some(kind) = ["node", "edge", "graph"]
            .into_iter()
            .find(|kind| self.token.is_keyword(kind))
        {
            self.advance()?;
            return match kind {
                "node" => self.attributes(Some(&mut defaults.node)),
                "edge" => self.attributes(Some(&mut defaults.edge)),
                _ => self.attributes(None),
            };
        }
        let is_group = self.at_group();
        let mut chain = vec![self.operand(defaults, depth)?];
        while matches!(self.token, Token::Arrow | Token::Line) {
            if self.advance()? == Token::Line {
                refuse!("expected ->, but found --, which has no direction");
            }
            chain.push(self.operand(defaults, depth)?);
            limits::EDGES.check(chain.len() - 1)?;
        }
        if depth > 1 {
            members.extend(chain.iter().flat_map(|nodes| nodes.iter()));
        }
        if let [nodes] = &chain[..] {
            let mut given = Attributes::default();
            self.attributes(Some(&mut given))?;
            for &task in nodes.iter().filter(|_| !is_group) {
                let node = &mut self.nodes[task];
                (node.weight, node.size) = (given.weight.or(node.weight), given.size.or(node.size));
                node.label = given.label.clone().or(node.label.take());
                node.side_label = given.side_label.clone().or(node.side_label.take());
            }
            return Ok(());
        }
        let mut attributes = defaults.edge.clone();
        self.attributes(Some(&mut attributes))?;
        let transfer = self.transfer(&attributes);
        for pair in chain.windows(2) {
            for &from in pair[0].iter() {
                pair[1]
                    .iter()
                    .try_for_each(|&to| self.draft.add_edge(from, to, transfer))?;
            }
        }
        Ok(())
    }

    fn transfer(&mut self, attributes: &Attributes) -> Transfer {
        if let Some(time) = attributes.weight {
            return Transfer::Time(time);
        }
        let Some(bytes) = attributes.size else {
            self.numeric_edge_labels += usize::from(
                attributes
                    .label
                    .as_ref()
                    .is_some_and(|text| number(text).is_ok()),
            );
            return Transfer::Missing;
        };
        self.negative_sizes += usize::from(bytes < 0.0);
        Transfer::Bytes(bytes.max(0.0))
    }

    fn at_group(&self) -> bool {
        self.token.is_keyword("subgraph") || self.token == Token::Mark('{')
    }

    /// A subgraph, or nodes with commas between them. A graph attribute, `name = value`, gives no nodes.
    fn operand(&mut self, defaults: &Defaults, depth: usize) -> Result<Rc<BTreeSet<usize>>> {
        if self.at_group() {
            return self.group(defaults, depth);
        }
        let mut nodes = BTreeSet::new();
        loop {
            let id = self.name("a node or }")?;
            if self.accept('=')? {
                self.name("a value")?;
                break;
            }
            while self.accept(':')? {
                self.name("a port")?;
            }
            nodes.insert(self.draft.mention(&id)?);
            self.nodes
                .resize(self.draft.tasks.len(), defaults.node.clone());
            if !self.comma_before_node()? {
                break;
            }
        }
        Ok(Rc::new(nodes))
    }

    /// People also put commas between statements, as in `a -> b, c -> d`; Graphviz reads those as one list.
    fn comma_before_node(&mut self) -> Result<bool> {
        Ok(self.accept(',')?
            && matches!(self.token, Token::Word(_) | Token::Text(_))
            && !self.at_group())
    }

    fn group(&mut self, defaults: &Defaults, depth: usize) -> Result<Rc<BTreeSet<usize>>> {
        let mut name = None;
        if self.token.is_keyword("subgraph") {
            self.advance()?;
            name = (self.token != Token::Mark('{'))
                .then(|| self.name("a name or {"))
                .transpose()?;
        }
        if let Some(known) = name
            .as_ref()
            .and_then(|name| self.named_groups.get(name))
            .filter(|_| self.token != Token::Mark('{'))
        {
            return Ok(known.clone());
        }
        let members = Rc::new(self.block(defaults.clone(), depth + 1)?);
        self.advance()?;
        self.named_groups
            .extend(name.map(|name| (name, members.clone())));
        Ok(members)
    }

    fn attributes(&mut self, mut into: Option<&mut Attributes>) -> Result<()> {
        while self.accept('[')? {
            while !self.accept(']')? {
                let key = self.name("an attribute or ]")?.to_ascii_lowercase();
                let value = if self.accept('=')? {
                    self.name("a value")?
                } else {
                    String::new()
                };
                match (into.as_deref_mut(), key.as_str()) {
                    (Some(into), "weight" | "time" | "cost" | "runtime") => {
                        into.weight = Some(number(&value).map_err(|e| e.at(key))?)
                    }
                    // Graphviz's own `size` is a width and a height.
                    (Some(into), "size") if !value.contains(',') => {
                        into.size = Some(number(&value).map_err(|e| e.at(key))?)
                    }
                    (Some(into), "label") => into.label = Some(shortened(&value, 200).into()),
                    (Some(into), "xlabel") => into.side_label = Some(shortened(&value, 200).into()),
                    _ if value.is_empty() && number(&key).is_ok() => {
                        refuse!(
                            "expected an attribute, but found {key}; write decimals with a point"
                        )
                    }
                    _ => {}
                }
                let _ = self.accept(',')? || self.accept(';')?;
            }
        }
        Ok(())
    }
}
