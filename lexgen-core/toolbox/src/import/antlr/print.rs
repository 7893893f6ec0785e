//! Writes a pattern in the spec language.

use super::chars::{self, Class};
use super::expr::{Count, Expr};
use crate::import::names::identifier;
use crate::import::ranges;
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::grammar::raw_literal;

/// The name of the group that takes `Expr::Marks`.
pub(super) const MARKS: &str = "marks";

/// How tightly a place binds the pattern that stands in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Place {
    Alternative,
    Sequence,
    Operand,
}

/// Whether `ignore(ascii_case)` on the whole rule is needed for its literals, and changes nothing else.
pub(super) fn suits_ignore(expr: &Expr) -> bool {
    let is_changed = |part: &Expr| match part {
        Expr::Text { text, is_caseless } => {
            text.contains(|c: char| chars::has_case(c) && !(*is_caseless && c.is_ascii()))
        }
        Expr::Class(class) => (0x41..=0x5A).any(|upper| class.set.contains(upper) != class.set.contains(upper + 0x20)),
        Expr::Rule(_) => true,
        _ => false,
    };
    expr.has(&|part| matches!(part, Expr::Text { text, .. } if text.contains(chars::has_case)))
        && !expr.has(&is_changed)
}

/// `ignores_case` says that the rule has `ignore(ascii_case)`.
pub(super) fn pattern(expr: &Expr, place: Place, ignores_case: bool) -> String {
    let join = |parts: &[Expr], inner: Place, between: &str| -> String {
        parts.iter().map(|part| pattern(part, inner, ignores_case)).collect::<Vec<_>>().join(between)
    };
    let (text, binds) = match expr {
        Expr::Text { text, is_caseless: true } if !ignores_case && text.contains(chars::has_case) => {
            (raw_literal(&caseless(text)), Place::Operand)
        }
        Expr::Text { text, .. } => (format!("{text:?}"), Place::Operand),
        Expr::Class(class) if class.set == Set::all_chars() => ("any".to_owned(), Place::Operand),
        Expr::Class(class) => (raw_literal(&ranges::respell(&brackets(class))), Place::Operand),
        Expr::Eof => (raw_literal(r"\z"), Place::Operand),
        Expr::Marks(mark) => {
            let (text, is_single) = (regex_syntax::escape(mark), mark.chars().count() == 1);
            let round = if is_single { text } else { format!("(?:{text})") };
            (raw_literal(&format!("(?<{MARKS}>{round}*)")), Place::Operand)
        }
        Expr::Rule(name) => (identifier(name), Place::Operand),
        Expr::When(question) => (format!("when({})", question.condition), Place::Operand),
        Expr::Ahead(_) => return pattern(&Expr::EMPTY, place, ignores_case),
        Expr::Seq(parts) if parts.is_empty() => ("\"\"".to_owned(), Place::Operand),
        Expr::Alt(parts) if parts.is_empty() => ("(any - any)".to_owned(), Place::Operand),
        Expr::Seq(parts) => (join(parts, Place::Sequence, " "), Place::Sequence),
        Expr::Alt(parts) => (join(parts, Place::Sequence, " | "), Place::Alternative),
        Expr::Repeat { body, count, is_lazy } => {
            let sign = match count {
                Count::Optional => "?",
                Count::Star => "*",
                Count::Plus => "+",
            };
            (pattern(body, Place::Operand, ignores_case) + sign + if *is_lazy { "?" } else { "" }, Place::Sequence)
        }
    };
    if binds < place { format!("({text})") } else { text }
}

/// A regex for a class.
pub(super) fn brackets(class: &Class) -> String {
    let others = Set::all_chars().minus(&class.set);
    match &class.spelling {
        Some(spelling) => spelling.clone(),
        None if class.set.contains(char::MAX.into()) => format!("[^{}]", chars::list(&others)),
        None => format!("[{}]", chars::list(&class.set)),
    }
}

/// A regex for a text in either case. `(?i)` alone would take more: the Kelvin sign for a `k`.
fn caseless(text: &str) -> String {
    if text.chars().all(|c| (' '..='~').contains(&c)) {
        return format!("(?i-u){}", regex_syntax::escape(text));
    }
    text.chars().map(|c| format!("[{}]", chars::list(&chars::range(c.into(), c.into(), true)))).collect()
}
