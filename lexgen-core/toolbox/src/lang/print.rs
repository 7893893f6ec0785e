//! Writes patterns in each notation, with no more brackets than it needs.

use super::{Notation, ere, textbook};
use crate::regex_text;
use lexgen_automata::pattern::{Kind, Pattern, Set};
use lexgen_generator::Error;
use lexgen_generator::interface::text::refusal;

const MOST_BYTES: usize = 1 << 20;
/// The textbook notation has no classes, so it lists their members.
const MOST_LISTED: usize = 1024;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Alt,
    Concat,
    Repeat,
    Atom,
}

#[derive(Clone, Copy)]
struct Printer {
    notation: Notation,
    /// False if the symbols are bytes.
    text: bool,
}

/// A piece of text, or `None` if it would be too long.
type Piece = Option<(String, Level)>;

pub(super) fn write(pattern: &Pattern, notation: Notation) -> Result<String, Error> {
    let help = (notation == Notation::Textbook)
        .then(|| "this notation has to list every character of a class; try another".to_owned());
    let text = expression(pattern, notation, true)
        .ok_or_else(|| refusal("limit", "the result is too long to write in this notation", help))?;
    Ok(if notation == Notation::Ebnf { format!("language = {text};") } else { text })
}

/// `None` if it would be too long.
pub(crate) fn expression(pattern: &Pattern, notation: Notation, text: bool) -> Option<String> {
    Some(Printer { notation, text }.piece(pattern)?.0)
}

fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || (c.escape_debug().len() == 1 && !c.is_whitespace())
}

fn regex_symbol(code: u32, text: bool, special: &str) -> String {
    match char::from_u32(code).unwrap_or_default() {
        c if special.contains(c) => format!("\\{c}"),
        c @ ('\n' | '\r' | '\t') => c.escape_debug().to_string(),
        c if c == ' ' || (is_visible(c) && (text || code < 0x80)) => c.to_string(),
        _ if code <= 0xFF => format!("\\x{code:02X}"),
        _ => format!("\\u{{{code:X}}}"),
    }
}

/// The ranges of a set, joined across the gap of the surrogates.
fn joined(set: &Set) -> Vec<(u32, u32)> {
    set.ranges().chunk_by(|a, b| a.1 == 0xD7FF && b.0 == 0xE000).map(|run| (run[0].0, run[run.len() - 1].1)).collect()
}

/// A class in the regex crate's syntax. With more than `most` ranges, the rest is only counted.
fn regex_class(set: &Set, text: bool, most: usize) -> String {
    if let Some(code) = set.single() {
        return regex_symbol(code, text, "\\.+*?()|[]{}^$");
    }
    let others = if text { Set::all_chars() } else { Set::all_bytes() }.minus(set);
    let (own, others) = (joined(set), joined(&others));
    let (sign, ranges) = match others[..] {
        [] => return "(?s:.)".to_owned(),
        [(10, 10)] if most == usize::MAX => return ".".to_owned(),
        _ if others.len() < own.len()
            || (others.len() == own.len() && set.contains(if text { 0x10_FFFF } else { 0xFF })) =>
        {
            ("^", others)
        }
        _ => ("", own),
    };
    let more = if ranges.len() > most { format!(" and {} more ranges", ranges.len() - most) } else { String::new() };
    format!(
        "[{sign}{}]{more}",
        regex_text::ranges(&ranges[..ranges.len().min(most)], |code| regex_symbol(code, text, "\\[]^-&~"))
    )
}

/// A set as the label of an edge, or in a message.
pub(crate) fn class_text(set: &Set, text: bool) -> String {
    match regex_class(set, text, 12).as_str() {
        "(?s:.)" => "any".to_owned(),
        " " => "[ ]".to_owned(),
        class => set
            .single()
            .and_then(char::from_u32)
            .filter(|c| c.is_ascii_graphic() && *c != '\\')
            .map_or(class.to_owned(), String::from),
    }
}

/// POSIX brackets have no escapes: `]` goes first, `-` last, and `^` anywhere but first.
fn ere_class(set: &Set) -> String {
    let symbol = |code: u32| char::from_u32(code).unwrap_or_default().to_string();
    if let Some(code) = set.single() {
        return if "\\.+*?()|[{^$".contains(&symbol(code)) { format!("\\{}", symbol(code)) } else { symbol(code) };
    }
    let negated = set.contains(0);
    let listed = if negated { Set::all_chars().minus(set) } else { set.clone() };
    let special = |signs: &str| -> String { signs.chars().filter(|&c| listed.contains(c.into())).collect() };
    let plain = listed.minus(&Set::new("]^-[".chars().map(|c| (c.into(), c.into())).collect()));
    match special("]") + &regex_text::ranges(&joined(&plain), symbol) + &special("[^-") {
        inside if inside.is_empty() => ".".to_owned(),
        inside if negated => format!("[^{inside}]"),
        inside if inside == "^-" => "[-^]".to_owned(),
        inside => format!("[{inside}]"),
    }
}

fn ebnf_text(text: &str) -> String {
    match text.parse::<char>() {
        Ok(c) if c != ' ' && !is_visible(c) => format!("#x{:X}", u32::from(c)),
        _ if text.contains('"') => format!("'{text}'"),
        _ => format!("\"{text}\""),
    }
}

impl Printer {
    fn bracket((text, own): (String, Level), level: Level) -> String {
        if own < level { format!("({text})") } else { text }
    }

    fn join(self, pieces: impl Iterator<Item = Piece>, level: Level) -> Piece {
        let between = match (self.notation, level) {
            (Notation::Ebnf, Level::Alt) => " | ",
            (Notation::Ebnf, _) => ", ",
            (Notation::Textbook, Level::Alt) => "+",
            (_, Level::Alt) => "|",
            _ => "",
        };
        let mut pieces = pieces.peekable();
        let first = pieces.next()??;
        if pieces.peek().is_none() {
            return Some(first);
        }
        let mut out = Self::bracket(first, level);
        for piece in pieces {
            out = out + between + &Self::bracket(piece?, level);
            if out.len() > MOST_BYTES {
                return None;
            }
        }
        Some((out, level))
    }

    fn piece(self, pattern: &Pattern) -> Piece {
        let atom = |by_notation: [&str; 4]| Some((by_notation[self.notation as usize % 4].to_owned(), Level::Atom));
        let letter = |part: &Pattern| match &part.kind {
            Kind::Chars(set) if self.notation == Notation::Ebnf => {
                set.single().and_then(char::from_u32).filter(|&c| c != '"' && (c == ' ' || is_visible(c)))
            }
            _ => None,
        };
        match &pattern.kind {
            _ if pattern.is_empty() => atom(["()", "()", "ε", "\"\""]),
            _ if pattern.is_nothing() => atom(["[a&&b]", ere::NOTHING, "∅", "(\"\" - \"\")"]),
            Kind::Chars(set) | Kind::Bytes(set) => self.class(set),
            Kind::Alt(parts) => self.join(parts.iter().map(|part| self.piece(part)), Level::Alt),
            Kind::Concat(parts) => {
                let run = |run: &[Pattern]| match run {
                    [part] => self.piece(part),
                    _ => Some((ebnf_text(&run.iter().filter_map(letter).collect::<String>()), Level::Atom)),
                };
                self.join(parts.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some()).map(run), Level::Concat)
            }
            Kind::Repeat { body, min, max, .. } => self.repeat(body, *min as usize, max.map(|max| max as usize)),
            Kind::And(..) | Kind::Minus(..) | Kind::Anchor(_) | Kind::Between(_) => None,
        }
    }

    fn class(self, set: &Set) -> Piece {
        let character = |code: u32| char::from_u32(code).unwrap_or_default();
        match self.notation {
            Notation::Ere => Some((ere_class(set), Level::Atom)),
            Notation::Textbook => {
                let letter = |code: u32| match character(code) {
                    c if c == ' ' || textbook::SIGNS.contains(c) => format!("\\{c}"),
                    c if is_visible(c) => c.to_string(),
                    _ => format!("\\u{{{code:X}}}"),
                };
                self.join(
                    set.symbols().map(|code| (set.len() <= MOST_LISTED).then(|| (letter(code), Level::Atom))),
                    Level::Alt,
                )
            }
            Notation::Ebnf => {
                let end = |code: u32| ebnf_text(&character(code).to_string());
                let range = |(low, high): (u32, u32)| {
                    if low == high { end(low) } else { format!("{}..{}", end(low), end(high)) }
                };
                self.join(joined(set).into_iter().map(|ends| Some((range(ends), Level::Atom))), Level::Alt)
            }
            _ => Some((regex_class(set, self.text, usize::MAX), Level::Atom)),
        }
    }

    fn repeat(self, body: &Pattern, min: usize, max: Option<usize>) -> Piece {
        let once = self.piece(body)?;
        let tight = Self::bracket(once.clone(), Level::Atom);
        let (optional, many) = match self.notation {
            Notation::Textbook => ((format!("ε+{}", once.0), Level::Alt), (format!("{tight}*"), Level::Repeat)),
            Notation::Ebnf => ((format!("[{}]", once.0), Level::Atom), (format!("{{{}}}", once.0), Level::Atom)),
            _ => ((format!("{tight}?"), Level::Repeat), (format!("{tight}*"), Level::Repeat)),
        };
        let tail = max.map_or((many, 1), |max| (optional, max - min));
        let counted = match (self.notation, min, max) {
            (Notation::Textbook, ..) => None,
            (Notation::Ebnf, ..) => {
                let times = |(piece, count): ((String, Level), usize)| match count {
                    0 => None,
                    1 => Some(Some(piece)),
                    _ => Some(Some((format!("{count} * {}", Self::bracket(piece, Level::Atom)), Level::Repeat))),
                };
                return self.join([(once, min), tail].into_iter().filter_map(times), Level::Concat);
            }
            (_, 1, None) => Some(format!("{tight}+")),
            (_, _, None) => Some(format!("{tight}{{{min},}}")),
            (_, _, Some(max)) if min == max => Some(format!("{tight}{{{min}}}")),
            (_, _, Some(max)) => Some(format!("{tight}{{{min},{max}}}")),
        };
        let copies = std::iter::repeat_n(once, min).chain(std::iter::repeat_n(tail.0, tail.1));
        let spelled =
            (counted.is_none() || min + tail.1 <= 4).then(|| self.join(copies.map(Some), Level::Concat)).flatten();
        [counted.map(|text| (text, Level::Repeat)), spelled].into_iter().flatten().min_by_key(|piece| piece.0.len())
    }
}
