//! Reads the notation of the textbooks. Blanks mean nothing, and `\` makes any sign a letter.

use super::reader::{Reader, one};
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::Pattern;
use lexgen_generator::interface::text::Fallible;

/// The characters that are not letters.
pub(super) const SIGNS: &str = "+|∪*()·ελ∅\\";

pub(super) fn parse(text: &str, limits: Limits) -> Fallible<Pattern> {
    let mut reader = Reader::new(text, limits);
    let pattern = union(&mut reader)?;
    reader.finish(pattern)
}

fn eat(reader: &mut Reader, sign: &str) -> bool {
    reader.take_while(char::is_whitespace);
    reader.eat(sign)
}

fn union(reader: &mut Reader) -> Fallible<Pattern> {
    let mut parts = vec![product(reader)?];
    while ["+", "|", "∪"].iter().any(|sign| eat(reader, sign)) {
        parts.push(product(reader)?);
    }
    Ok(Pattern::alt(parts))
}

fn product(reader: &mut Reader) -> Fallible<Pattern> {
    let mut parts = vec![factor(reader)?];
    while eat(reader, "·") || reader.peek().is_some_and(|c| !"+|∪)".contains(c)) {
        parts.push(factor(reader)?);
    }
    Ok(Pattern::concat(parts))
}

fn factor(reader: &mut Reader) -> Fallible<Pattern> {
    reader.take_while(char::is_whitespace);
    let start = reader.at;
    let mut pattern = match reader.take() {
        Some('(') => reader.group(")", union)?,
        Some('ε' | 'λ') => Pattern::empty(),
        Some('∅') => Pattern::nothing(),
        Some('\\') => one(reader.escape()?),
        Some(c) if !SIGNS.contains(c) => one(c),
        _ => return reader.error(start, "expected a letter, `ε`, `∅` or `(`; here `+` is union, and has two sides"),
    };
    while eat(reader, "*") {
        pattern = reader.shallow(pattern.star())?;
    }
    Ok(pattern)
}
