//! What the parsers of the notations share: a position in the text, and the limits.

use lexgen_automata::limits::{Excess, Limits};
use lexgen_automata::pattern::{Pattern, Set};
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};

pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) limits: Limits,
    depth: usize,
}

pub(super) fn one(c: char) -> Pattern {
    Pattern::chars(Set::one(c.into()))
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, limits: Limits) -> Self {
        Self { text, at: 0, limits, depth: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn take(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub(super) fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    /// An error about the text from `start` to here, or else about the next character.
    pub(super) fn error<T>(&self, start: usize, message: impl Into<String>) -> Fallible<T> {
        let end = if start < self.at { self.at } else { self.at + self.peek().map_or(0, char::len_utf8) };
        Err(Diagnostic::syntax(Span::new(start, end), message))
    }

    pub(super) fn finish(&self, pattern: Pattern) -> Fallible<Pattern> {
        self.peek().map_or(Ok(pattern), |c| self.error(self.at, format!("unexpected `{c}`")))
    }

    /// Runs `inner` one level deeper.
    pub(super) fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<Pattern>) -> Fallible<Pattern> {
        self.depth += 1;
        let pattern = self.shallow(Pattern::empty()).and_then(|_| inner(self));
        self.depth -= 1;
        self.shallow(pattern?)
    }

    /// Reads with `inner` up to `close`. The opening bracket has just been read.
    pub(super) fn group(
        &mut self,
        close: &str,
        inner: impl FnOnce(&mut Self) -> Fallible<Pattern>,
    ) -> Fallible<Pattern> {
        let open = Span::new(self.at - 1, self.at);
        let pattern = self.nested(inner)?;
        if self.eat(close) {
            Ok(pattern)
        } else {
            Err(Diagnostic::syntax(open, format!("this bracket has no `{close}`")))
        }
    }

    pub(super) fn shallow(&self, pattern: Pattern) -> Fallible<Pattern> {
        if pattern.depth.max(self.depth) > self.limits.nesting {
            return Err(Diagnostic::limit(
                Excess::Nesting(self.limits.nesting),
                Span::new(self.at, self.at),
                "this pattern",
            ));
        }
        Ok(pattern)
    }

    /// A repetition count, if digits follow.
    pub(super) fn count(&mut self) -> Fallible<Option<u32>> {
        let start = self.at;
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Ok(None),
            digits => {
                digits.parse().ok().filter(|&count: &u32| count as usize <= self.limits.repeat).map(Some).ok_or_else(
                    || Diagnostic::limit(Excess::Repeat(self.limits.repeat), Span::new(start, self.at), "this pattern"),
                )
            }
        }
    }

    /// The character with the hexadecimal code that follows.
    pub(super) fn code_point(&mut self, start: usize) -> Fallible<char> {
        let code = u32::from_str_radix(self.take_while(|c| c.is_ascii_hexdigit()), 16).ok().and_then(char::from_u32);
        code.map_or_else(|| self.error(start, "this is not the code of a character"), Ok)
    }

    /// What follows a backslash: `n`, `r`, `t`, `u{...}`, or a character that stands for itself.
    pub(super) fn escape(&mut self) -> Fallible<char> {
        let start = self.at - 1;
        if self.eat("u{") {
            let c = self.code_point(start)?;
            return if self.eat("}") { Ok(c) } else { self.error(start, "this escape has no `}`") };
        }
        match self.take() {
            Some('n') => Ok('\n'),
            Some('r') => Ok('\r'),
            Some('t') => Ok('\t'),
            Some(c) => Ok(c),
            None => self.error(start, "nothing follows this backslash"),
        }
    }

    pub(super) fn range(&self, start: usize, low: char, high: char) -> Fallible<(u32, u32)> {
        if low <= high { Ok((low.into(), high.into())) } else { self.error(start, "this range is backwards") }
    }
}
