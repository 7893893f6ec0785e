//! Python: the rules of `grammars/python.lex`, and a stack of indentations on top of them.

use std::collections::VecDeque;
use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/python.rs"));

/// What a parser of Python reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// A token of the rules.
    Token(Token),
    /// A block starts.
    Indent,
    /// A block ends.
    Dedent,
    /// No rule matches, or a line is indented as no enclosing block is.
    Error,
}

/// An iterator over the items of a source, with their spans.
pub struct Items<'s> {
    lexer: TokenLexer<'s>,
    /// The widths of the open blocks.
    widths: Vec<usize>,
    /// Where the current line starts, if it has had no token yet.
    line_start: Option<usize>,
    ready: VecDeque<(Item, Range<usize>)>,
}

/// Scans `source`.
pub fn items(source: &str) -> Items<'_> {
    Items { lexer: Token::lexer(source), widths: vec![0], line_start: Some(0), ready: VecDeque::new() }
}

impl Items<'_> {
    fn indent_to(&mut self, width: usize, blanks: Range<usize>) {
        if self.widths.last() < Some(&width) {
            self.widths.push(width);
            self.ready.push_back((Item::Indent, blanks.clone()));
        }
        while self.widths.last() > Some(&width) {
            self.widths.pop();
            self.ready.push_back((Item::Dedent, blanks.end..blanks.end));
        }
        if self.widths.last() != Some(&width) {
            self.ready.push_back((Item::Error, blanks));
        }
    }
}

fn width(blanks: &str) -> usize {
    blanks.bytes().fold(0, |width, byte| match byte {
        b'\t' => width / 8 * 8 + 8,
        b' ' => width + 1,
        _ => 0,
    })
}

impl Iterator for Items<'_> {
    type Item = (Item, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            let (token, span) = (self.lexer.next()?, self.lexer.span());
            let line_start = std::mem::replace(&mut self.line_start, (token == Ok(Token::Newline)).then_some(span.end));
            match (token, line_start) {
                (Ok(Token::Newline), Some(_)) => continue,
                (Ok(Token::End), _) => {
                    self.ready.extend(line_start.is_none().then(|| (Item::Token(Token::Newline), span.clone())));
                    self.indent_to(0, span.clone());
                }
                (_, Some(start)) => self.indent_to(width(&self.lexer.source()[start..span.start]), start..span.start),
                (_, None) => {}
            }
            self.ready.push_back((token.map_or(Item::Error, Item::Token), span));
        }
        self.ready.pop_front()
    }
}
