//! Reads POSIX extended regular expressions, with `\w`, `\W`, `\s` and `\S` as GNU has them.

use super::reader::{Reader, one};
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::{Anchor, Pattern, Set};
use lexgen_generator::interface::text::Fallible;

/// A character before the start of the line: the usual way to match nothing.
pub(super) const NOTHING: &str = ".^";

pub(super) fn parse(text: &str, limits: Limits) -> Fallible<Pattern> {
    if text == NOTHING {
        return Ok(Pattern::nothing());
    }
    let mut reader = Reader::new(text, limits);
    let pattern = alternatives(&mut reader)?;
    reader.finish(pattern)
}

/// A class such as `alpha`, as the C locale has it.
pub(crate) fn posix_class(name: &str) -> Option<Set> {
    let test: fn(&u8) -> bool = match name {
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "blank" => |byte| b" \t".contains(byte),
        "cntrl" => u8::is_ascii_control,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "print" => |byte| (b' '..=b'~').contains(byte),
        "punct" => u8::is_ascii_punctuation,
        "space" => |byte| b" \t\n\r\x0B\x0C".contains(byte),
        "upper" => u8::is_ascii_uppercase,
        "xdigit" => u8::is_ascii_hexdigit,
        _ => return None,
    };
    Some(Set::new((0..128).filter(test).map(|byte| (byte.into(), byte.into())).collect()))
}

fn alternatives(reader: &mut Reader) -> Fallible<Pattern> {
    let mut branches: Vec<Pattern> = Vec::new();
    loop {
        let mut parts: Vec<Pattern> = Vec::new();
        while reader.peek().is_some_and(|c| c != '|' && c != ')') {
            parts.push(piece(reader)?);
        }
        branches.push(Pattern::concat(parts));
        if !reader.eat("|") {
            return Ok(Pattern::alt(branches));
        }
    }
}

fn piece(reader: &mut Reader) -> Fallible<Pattern> {
    let mut pattern = atom(reader)?;
    loop {
        let start = reader.at;
        let (min, max) = match () {
            () if reader.eat("*") => (0, None),
            () if reader.eat("+") => (1, None),
            () if reader.eat("?") => (0, Some(1)),
            () if reader.eat("{") => {
                let min = reader.count()?;
                let (ranged, max) = if reader.eat(",") { (true, reader.count()?) } else { (false, min) };
                if !reader.eat("}") || (min.is_none() && !ranged) || max.is_some_and(|max| Some(max) < min) {
                    return reader.error(start, "expected a count such as `{2}`, `{2,}` or `{2,5}`");
                }
                (min.unwrap_or(0), max)
            }
            () => return Ok(pattern),
        };
        pattern = reader.shallow(pattern.repeat(min, max, false))?;
    }
}

fn atom(reader: &mut Reader) -> Fallible<Pattern> {
    let start = reader.at;
    Ok(match reader.take().unwrap_or_default() {
        '(' => reader.group(")", alternatives)?,
        '[' => bracket(reader, start)?,
        '.' => Pattern::any(true),
        '^' => Pattern::anchor(Anchor::LineStart),
        '$' => Pattern::anchor(Anchor::LineEnd),
        '*' | '+' | '?' => return reader.error(start, "there is nothing to repeat"),
        '\\' => match reader.take() {
            Some(c @ ('w' | 'W' | 's' | 'S')) => {
                let word = posix_class("alnum").unwrap_or_default().union(&Set::one('_'.into()));
                let set = if c.eq_ignore_ascii_case(&'w') { word } else { posix_class("space").unwrap_or_default() };
                Pattern::chars(if c.is_uppercase() { Set::all_chars().minus(&set) } else { set })
            }
            Some('1'..='9') => return reader.error(start, "a backreference is not regular"),
            Some(c) if !c.is_ascii_alphanumeric() && !"<>`'".contains(c) => one(c),
            _ => return reader.error(start, "POSIX has no such escape"),
        },
        c => one(c),
    })
}

fn bracket(reader: &mut Reader, open: usize) -> Fallible<Pattern> {
    let negated = reader.eat("^");
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    while ranges.is_empty() || !reader.eat("]") {
        let start = reader.at;
        if reader.eat("[:") {
            let class = posix_class(reader.take_while(|c| c.is_ascii_alphabetic())).filter(|_| reader.eat(":]"));
            ranges.extend(
                class.map_or_else(|| reader.error(start, "expected a class such as `[:alpha:]`"), Ok)?.ranges(),
            );
            continue;
        }
        let low = member(reader, open)?;
        let high = if !reader.rest().starts_with("-]") && reader.eat("-") { member(reader, open)? } else { low };
        ranges.push(reader.range(start, low, high)?);
    }
    Ok(Pattern::chars(if negated { Set::all_chars().minus(&Set::new(ranges)) } else { Set::new(ranges) }))
}

/// A character in brackets, perhaps as `[.c.]` or `[=c=]`.
fn member(reader: &mut Reader, open: usize) -> Fallible<char> {
    let start = reader.at;
    let close =
        [("[.", ".]"), ("[=", "=]")].into_iter().find(|(opening, _)| reader.eat(opening)).map_or("", |pair| pair.1);
    match reader.take() {
        None => reader.error(open, "this bracket has no `]`"),
        Some(c) if reader.eat(close) => Ok(c),
        Some(_) => reader.error(start, "a collating element has one character"),
    }
}
