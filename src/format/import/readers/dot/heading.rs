//! Finds where a DOT graph starts.

use super::lexer::{Lexer, Token};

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
    let is_graph = |token: Token| token.is_keyword("digraph") || token.is_keyword("graph");
    // YAML's `graph: {}` is no heading.
    let mut after_name = tokens
        .next()
        .is_some_and(is_graph)
        .then_some(tokens.take(2))
        .into_iter()
        .flatten();
    after_name.find(|token| !matches!(token, Token::Word(_) | Token::Text(_)))
        == Some(Token::Mark('{'))
}
