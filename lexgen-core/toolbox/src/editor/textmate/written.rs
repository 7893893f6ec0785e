//! Regexes that follow a pattern as it is written. They are for what an automaton does not tell: groups and lookbehinds.
//!
//! Of `a - b` and `a & b` they keep only `a`, so they may match more than the pattern.

use super::sets::Sets;
use super::{Export, limits, regex};
use lexgen_automata::pattern::{Anchor, Kind, Pattern};
use lexgen_generator::interface::grammar::RuleId;

/// What becomes of a named group.
#[derive(Clone)]
pub(super) enum Group {
    Plain,
    Captured,
    /// This regex stands in its place.
    Replaced(String),
    /// It has to start with a match of this regex.
    StartsWith(String),
}

impl Export<'_> {
    /// A regex that a [`Writer`] has made for some rules. If its groups nest too deep, those rules are listed instead.
    pub(super) fn unless_too_deep(&self, written: String, rules: impl IntoIterator<Item = RuleId>) -> Option<String> {
        if regex::depth(&written) <= regex::MOST_DEPTH {
            return Some(written);
        }
        rules.into_iter().for_each(|rule| self.approximate(rule, limits::DEEP_PATTERN));
        None
    }
}

pub(super) struct Writer<'a> {
    sets: &'a Sets,
    /// By the number of the group. Those past the end are plain.
    groups: &'a [Group],
    /// The number of the group for each capture that has been written.
    pub(super) captures: Vec<usize>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(sets: &'a Sets, groups: &'a [Group]) -> Self {
        Self { sets, groups, captures: Vec::new() }
    }

    /// A regex that can stand in a sequence.
    pub(super) fn write(&mut self, pattern: &Pattern) -> String {
        match &pattern.kind {
            _ if pattern.is_nothing() => "(?!)".to_owned(),
            Kind::Chars(set) | Kind::Bytes(set) => self.sets.spell(set),
            Kind::Concat(parts) => match parts.first().map(|first| &first.kind) {
                Some(&Kind::Anchor(Anchor::Tag(slot))) => self.group(slot as usize / 2, parts),
                _ => self.sequence(parts),
            },
            Kind::Alt(parts) => {
                format!("(?:{})", parts.iter().map(|part| self.write(part)).collect::<Vec<_>>().join("|"))
            }
            Kind::Repeat { body, min: 1, max: Some(1), .. } | Kind::And(body, _) | Kind::Minus(body, _) => {
                self.write(body)
            }
            Kind::Repeat { body, min, max, lazy } => {
                let count = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    _ => format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
                };
                let (is_atom, body) = (matches!(body.kind, Kind::Chars(_) | Kind::Alt(_)), self.write(body));
                (if is_atom { body } else { format!("(?:{body})") }) + &count + if *lazy { "?" } else { "" }
            }
            Kind::Between(between) => self.write(&between.body),
            Kind::Anchor(Anchor::LineStart | Anchor::AnyLineStart) => "^".to_owned(),
            Kind::Anchor(Anchor::LineEnd | Anchor::AnyLineEnd) => "$".to_owned(),
            Kind::Anchor(Anchor::InputStart) => r"\A".to_owned(),
            Kind::Anchor(_) => String::new(),
        }
    }

    fn sequence(&mut self, parts: &[Pattern]) -> String {
        parts.iter().map(|part| self.write(part)).collect()
    }

    fn group(&mut self, number: usize, parts: &[Pattern]) -> String {
        match self.groups.get(number).unwrap_or(&Group::Plain) {
            Group::Plain => self.sequence(parts),
            Group::Captured => {
                self.captures.push(number);
                format!("({})", self.sequence(parts))
            }
            Group::Replaced(regex) => regex.clone(),
            Group::StartsWith(regex) => format!("(?={regex}){}", self.sequence(parts)),
        }
    }

    /// A regex that takes no text, and matches where the input so far is one of `texts`.
    pub(super) fn lookbehind(&mut self, texts: &Pattern, is_text: bool) -> String {
        let anything = Pattern::any(is_text).star();
        let earlier_lines = Pattern::concat(vec![anything.clone(), Pattern::literal(b"\n")]).repeat(0, Some(1), false);
        let parts = match &texts.kind {
            Kind::Alt(choices) => {
                let choices: Vec<String> = choices.iter().map(|choice| self.lookbehind(choice, is_text)).collect();
                return format!("(?:{})", choices.join("|"));
            }
            Kind::Concat(parts) => &parts[..],
            _ => std::slice::from_ref(texts),
        };
        match parts {
            [first, rest @ ..] if *first == anything => format!("(?<={})", self.sequence(rest)),
            [first, rest @ ..] if *first == earlier_lines => format!("(?<=^{})", self.sequence(rest)),
            _ => format!(r"(?<=\A{})", self.sequence(parts)),
        }
    }
}
