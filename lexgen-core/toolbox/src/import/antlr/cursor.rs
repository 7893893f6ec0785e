//! The words, literals, comments and blocks of code of a `.g4` file.

use super::chars;
use super::grammar::{Problem, Word};
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};

/// A position in a grammar. It is always at a token or at the end, never at a blank or a comment.
pub(super) struct Cursor<'a> {
    pub(super) source: &'a str,
    pub(super) at: usize,
    /// The end of the last token.
    pub(super) end: usize,
    /// The comments that were passed and that nobody has taken.
    pub(super) comments: Vec<Span>,
}

/// The length of the comment at the start of `text`.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    Some(text.strip_prefix("/*")?.find("*/").map_or(text.len(), |inside| inside + 4))
}

/// The length of the quoted text at the start of `text`, if it is closed on its line.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.bytes().next().filter(|byte| b"'\"".contains(byte))?;
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (_, b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            (at, byte) if byte == quote => return Some(at + 1),
            _ => {}
        }
    }
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut cursor = Self { source, at: 0, end: 0, comments: Vec::new() };
        cursor.advance(0);
        cursor
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// Passes a token of this length, and the blanks and comments after it.
    pub(super) fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            self.at = self.source.len() - self.rest().trim_start().len();
            let Some(length) = comment_length(self.rest()) else { return };
            self.comments.push(Span::new(self.at, self.at + length));
            self.at += length;
        }
    }

    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(start, self.end)
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.source[span.start..span.end]
    }

    /// A problem with what was passed since `start`.
    pub(super) fn problem(&self, start: usize, message: &str) -> Problem {
        let span = self.since(start);
        Problem { message: message.to_owned(), span, code: self.text(span).to_owned() }
    }

    pub(super) fn next_length(&self) -> usize {
        self.peek_word().len().max(self.rest().chars().next().map_or(0, char::len_utf8))
    }

    /// Passes a word, a quoted text or one character of code, and gives it.
    pub(super) fn pass(&mut self) -> &'a str {
        let token = &self.rest()[..quoted_length(self.rest()).unwrap_or_else(|| self.next_length())];
        self.advance(token.len());
        token
    }

    pub(super) fn expected(&self, what: &str) -> Box<Diagnostic> {
        Diagnostic::syntax(Span::new(self.at, self.at + self.next_length()), format!("expected {what}"))
    }

    pub(super) fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        if is_there {
            self.advance(sign.len());
        }
        is_there
    }

    pub(super) fn expect(&mut self, sign: &str) -> Fallible<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Empty if no name or number stands here.
    pub(super) fn peek_word(&self) -> &'a str {
        self.rest().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.eat(word)
    }

    /// Passes a word such as `options` if a `{` follows. Otherwise the word is the name of a rule.
    pub(super) fn eat_heading(&mut self, word: &str) -> bool {
        self.peek_word() == word && Cursor::new(&self.rest()[word.len()..]).sees("{") && self.eat(word)
    }

    pub(super) fn word(&mut self, what: &str) -> Fallible<Word> {
        let (start, text) = (self.at, self.peek_word());
        if text.is_empty() {
            return Err(self.expected(what));
        }
        self.advance(text.len());
        Ok(Word { text: text.to_owned(), span: self.since(start) })
    }

    /// The character or the escape at `offset`, and the offset after it.
    pub(super) fn symbol(&self, offset: usize) -> Fallible<(u32, usize)> {
        let rest = &self.source[offset..];
        match rest.chars().next() {
            None | Some('\n') => Err(Diagnostic::syntax(Span::new(self.at, offset), "this is not closed on its line")),
            Some('\\') => chars::escape(&rest[1..])
                .map(|(symbol, after)| (symbol, self.source.len() - after.len()))
                .ok_or_else(|| Diagnostic::syntax(Span::new(offset, offset + 1), "ANTLR has no such escape")),
            Some(c) => Ok((c.into(), offset + c.len_utf8())),
        }
    }

    /// A literal as it is spelt, and its code points.
    pub(super) fn literal(&mut self) -> Fallible<(Word, Vec<u32>)> {
        if !self.sees("'") {
            return Err(self.expected("a literal"));
        }
        let (start, mut offset, mut symbols) = (self.at, self.at + 1, Vec::new());
        while !self.source[offset..].starts_with('\'') {
            let (symbol, next) = self.symbol(offset)?;
            symbols.push(symbol);
            offset = next;
        }
        self.advance(offset + 1 - start);
        let span = self.since(start);
        if symbols.is_empty() {
            return Err(Diagnostic::syntax(span, "a literal cannot be empty"));
        }
        Ok((Word { text: self.text(span).to_owned(), span }, symbols))
    }

    /// Passes code from the bracket `open` that stands here to the `close` that balances it, and gives what is between.
    pub(super) fn block(&mut self, open: char, close: char) -> Fallible<&'a str> {
        let text = self.rest();
        if !text.starts_with(open) {
            return Err(self.expected(&format!("`{open}`")));
        }
        let (mut offset, mut depth) = (0, 0_usize);
        while let Some(c) = text[offset..].chars().next() {
            let rest = &text[offset..];
            let escaped = rest.strip_prefix('\\').and_then(|after| after.chars().next()).map(|c| 1 + c.len_utf8());
            offset += comment_length(rest).or_else(|| quoted_length(rest)).or(escaped).unwrap_or(c.len_utf8());
            depth = depth + usize::from(c == open) - usize::from(c == close);
            if depth == 0 {
                self.advance(offset);
                return Ok(&text[1..offset - 1]);
            }
        }
        Err(Diagnostic::syntax(Span::new(self.at, self.at + 1), format!("this `{open}` is never closed")))
    }

    /// Takes the comments that start before `offset`.
    pub(super) fn comments_before(&mut self, offset: usize) -> Vec<String> {
        let (source, count) = (self.source, self.comments.partition_point(|span| span.start < offset));
        self.comments.drain(..count).map(|span| source[span.start..span.end].to_owned()).collect()
    }

    /// Takes the comment that follows the last token on its line, if it ends there too.
    pub(super) fn remark(&mut self) -> Option<String> {
        let first = *self.comments.first()?;
        let is_on_the_line = !self.source.get(self.end..first.end)?.contains('\n');
        if is_on_the_line { self.comments_before(first.end).pop() } else { None }
    }
}
