//! Recognizes a rule that repeats a mark equally often on both sides, such as `N: '=' N '=' | '[' .*? ']'`.
//!
//! A group takes the marks before the text, and `until` looks for the same after it.

use super::Delimited;
use super::level::Reader;
use crate::import::antlr::expr::{Count, Expr};
use crate::import::antlr::translate::Closer;
use lexgen_automata::pattern::Set;

pub(super) fn recognize(way: &Expr, reader: Reader) -> Option<Delimited> {
    let (before, counted, after) = reader.around_recursion(way)?;
    let (mark, core) = match reader.rules.resolve(counted).alternatives() {
        [core, deeper] | [deeper, core] if reader.is_recursive(deeper) => (mark(deeper, counted, reader)?, core),
        _ => return None,
    };
    let core = reader.regular(core)?;
    let parts = core.sequence();
    let middle = parts.iter().position(is_any_text)?;
    let text = |parts: &[Expr]| Expr::seq(parts.to_vec()).as_text().filter(|text| !text.is_empty());
    let (open, close) = (text(&parts[..middle])?, text(&parts[middle + 1..])?);
    // The group has to know where it starts and ends.
    if open.starts_with(&mark) || mark.starts_with(&open) {
        return None;
    }
    let before = match reader.text(&before) {
        Some(text) if text.is_empty() => Expr::EMPTY,
        Some(text) => Expr::literal(text),
        None => reader.regular(&before).filter(|it| !it.has_lazy() && !can_hold(it, &mark)).and(Some(before))?,
    };
    let start = Expr::seq([before, Expr::Marks(mark), Expr::literal(open)]);
    Some(Delimited { start, closer: Closer::Counted { close, after: reader.text(&after)? }, is_exact: true })
}

/// The text on both sides of `own` in `deeper`.
fn mark(deeper: &Expr, own: &Expr, reader: Reader) -> Option<String> {
    let (before, inner, after) = reader.around_recursion(deeper)?;
    let mark = reader.text(&before).filter(|mark| !mark.is_empty())?;
    (reader.rules.resolve(inner) == reader.rules.resolve(own) && reader.text(&after)? == mark).then_some(mark)
}

/// Whether this is `.*?`.
fn is_any_text(part: &Expr) -> bool {
    matches!(part, Expr::Repeat { body, count: Count::Star, is_lazy: true } if body.as_set() == Some(Set::all_chars()))
}

/// Whether a match of `expr` may hold a character of `mark`.
fn can_hold(expr: &Expr, mark: &str) -> bool {
    expr.has(&|part| match part {
        Expr::Text { text, .. } => text.to_lowercase().contains(|c| mark.to_lowercase().contains(c)),
        Expr::Class(class) => mark.contains(|c: char| class.set.contains(c.into())),
        _ => false,
    })
}
