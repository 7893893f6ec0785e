//! Reads EBNF without recursion, after ISO 14977.
//!
//! Commas may be left out, `::=` may stand for `=`, `"a".."z"` is a range and `#xA` a character.
//! The first rule is the language. A bare expression will do too.

use super::reader::{Reader, one};
use lexgen_automata::ids::Map;
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::{Pattern, Set};
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};

enum Rule {
    /// Where its expression starts.
    Unread(usize),
    Open,
    Read(Pattern),
}

#[derive(Default)]
struct Rules<'a> {
    rules: Map<&'a str, Rule>,
    /// In the first pass, names are not looked up.
    skimming: bool,
}

pub(super) fn parse(text: &str, limits: Limits) -> Fallible<Pattern> {
    let (mut reader, mut rules) = (Reader::new(text, limits), Rules { skimming: true, ..Rules::default() });
    let mut heads: Vec<(&str, usize)> = Vec::new();
    loop {
        blanks(&mut reader)?;
        let start = reader.at;
        let head = name(&mut reader);
        if head.is_empty() || !(eat(&mut reader, "=")? || reader.eat("::=")) {
            reader.at = start;
            break;
        }
        if rules.rules.insert(head, Rule::Unread(reader.at)).is_some() {
            return reader.error(start, format!("`{head}` is defined twice"));
        }
        heads.push((head, start));
        rules.choice(&mut reader)?;
        if !eat(&mut reader, ";")? && !reader.eat(".") && reader.peek().is_some() {
            return reader.error(reader.at, "expected `;`");
        }
    }
    rules.skimming = false;
    let mut first: Option<Pattern> = None;
    for (head, start) in heads {
        let pattern = rules.named(&mut reader, head, start)?;
        first.get_or_insert(pattern);
    }
    let pattern = first.map_or_else(|| rules.choice(&mut reader), Ok)?;
    reader.finish(pattern)
}

fn blanks(reader: &mut Reader) -> Fallible<()> {
    loop {
        reader.take_while(char::is_whitespace);
        let start = reader.at;
        if !reader.eat("(*") {
            return Ok(());
        }
        reader.at +=
            reader.rest().find("*)").map_or_else(|| reader.error(start, "this comment is never closed"), Ok)? + 2;
    }
}

fn eat(reader: &mut Reader, sign: &str) -> Fallible<bool> {
    blanks(reader).map(|()| reader.eat(sign))
}

fn name<'a>(reader: &mut Reader<'a>) -> &'a str {
    if reader.peek().is_some_and(char::is_numeric) {
        ""
    } else {
        reader.take_while(|c| c == '_' || c.is_alphanumeric())
    }
}

/// A quoted text or a character's code, if one follows.
fn terminal(reader: &mut Reader) -> Fallible<Option<String>> {
    let start = reader.at;
    if reader.eat("#x") {
        return Ok(Some(reader.code_point(start)?.to_string()));
    }
    let Some(quote) = ["\"", "'"].into_iter().find(|quote| reader.eat(quote)) else { return Ok(None) };
    let text = reader.take_while(|c| !quote.contains(c));
    if reader.eat(quote) { Ok(Some(text.to_owned())) } else { reader.error(start, "this text is never closed") }
}

impl<'a> Rules<'a> {
    fn choice(&mut self, reader: &mut Reader<'a>) -> Fallible<Pattern> {
        let mut branches: Vec<Pattern> = Vec::new();
        loop {
            let mut parts: Vec<Pattern> = Vec::new();
            while eat(reader, ",")? || reader.peek().is_some_and(|c| !"|)]};.=:".contains(c)) {
                let term = self.factor(reader)?;
                parts.push(if eat(reader, "-")? { term.minus(self.factor(reader)?) } else { term });
            }
            branches.push(Pattern::concat(parts));
            if !reader.eat("|") {
                return Ok(Pattern::alt(branches));
            }
        }
    }

    fn factor(&mut self, reader: &mut Reader<'a>) -> Fallible<Pattern> {
        blanks(reader)?;
        let start = reader.at;
        if let Some(count) = reader.count()? {
            if !eat(reader, "*")? {
                return reader.error(start, "expected `*` after this count");
            }
            return Ok(reader.nested(|reader| self.factor(reader))?.repeat(count, Some(count), false));
        }
        for (open, close, min, max) in [("(", ")", 1, Some(1)), ("[", "]", 0, Some(1)), ("{", "}", 0, None)] {
            if reader.eat(open) {
                return Ok(reader.group(close, |reader| self.choice(reader))?.repeat(min, max, false));
            }
        }
        let Some(text) = terminal(reader)? else {
            return match name(reader) {
                "" => reader.error(start, "expected a quoted text, a name or a bracket"),
                _ if self.skimming => Ok(Pattern::empty()),
                name => self.named(reader, name, start),
            };
        };
        if !eat(reader, "..")? {
            return Ok(Pattern::concat(text.chars().map(one).collect()));
        }
        blanks(reader)?;
        let ends = [text, terminal(reader)?.unwrap_or_default()].map(|end| end.parse::<char>().ok());
        let [Some(low), Some(high)] = ends else {
            return reader.error(start, "a range goes from one character to another");
        };
        Ok(Pattern::chars(Set::new(vec![reader.range(start, low, high)?])))
    }

    fn named(&mut self, reader: &mut Reader<'a>, name: &'a str, start: usize) -> Fallible<Pattern> {
        let span = Span::new(start, start + name.len());
        let body = match self.rules.get(name) {
            None => return Err(Diagnostic::error("unknown_name", span, format!("no rule is named `{name}`"))),
            Some(Rule::Open) => {
                return Err(
                    Diagnostic::error("cycle", span, format!("`{name}` is recursive")).help("repeat with `{ ... }`")
                );
            }
            Some(Rule::Read(pattern)) => return Ok(pattern.clone()),
            Some(Rule::Unread(body)) => *body,
        };
        self.rules.insert(name, Rule::Open);
        let back = std::mem::replace(&mut reader.at, body);
        let pattern = reader.nested(|reader| self.choice(reader))?;
        reader.at = back;
        self.rules.insert(name, Rule::Read(pattern.clone()));
        Ok(pattern)
    }
}
