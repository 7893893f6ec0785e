//! Recognizes the recursive rules that `nested` can stand for, such as `C: '/*' (C | .)*? '*/'`.

use super::Delimited;
use super::level::{Level, Reader, Round};
use crate::import::antlr::expr::Expr;
use crate::import::antlr::translate::Closer;
use lexgen_automata::pattern::Set;

pub(super) fn recognize(way: &Expr, reader: Reader) -> Option<Delimited> {
    let outer = reader.level(way)?;
    let inner = reader.level(only_inner(&outer)?)?;
    let (open, close) = (reader.text(&inner.open)?, reader.text(&inner.close)?);
    if only_inner(&inner) != only_inner(&outer) || reader.text(&outer.close)? != close || open == close {
        return None;
    }
    let is_ambiguous = open.starts_with(&close) || close.starts_with(&open);
    let is_exact = !is_ambiguous && [&outer, &inner].iter().all(|level| takes_anything(level, &open, &close, reader));
    Some(Delimited { start: outer.open, closer: Closer::Nested { open, close }, is_exact })
}

fn only_inner<'a>(level: &Level<'a>) -> Option<&'a Expr> {
    let mut inner = level.rounds.iter().filter_map(|round| if let Round::Inner(it) = round { Some(*it) } else { None });
    inner.next().filter(|_| inner.next().is_none())
}

/// Whether the level takes every text between its delimiters, and never takes a delimiter for text.
fn takes_anything(level: &Level, open: &str, close: &str, reader: Reader) -> bool {
    let Some(filler) = characters(&level.rounds, !level.is_lazy, reader) else { return false };
    let missing = Set::all_chars().minus(&filler);
    let delimiters = Set::new(open.chars().chain(close.chars()).map(|c| (c.into(), c.into())).collect());
    let are_single = open.chars().count() == 1 && close.chars().count() == 1;
    let lacks_only_delimiters = missing.is_empty() || (are_single && missing.minus(&delimiters).is_empty());
    // A filler that cannot start as an inner level does is no rival to it.
    let first_inner = level.rounds.iter().position(|round| matches!(round, Round::Inner(_))).unwrap_or_default();
    let tried_first = characters(&level.rounds[..first_inner], false, reader);
    let spares_opener = tried_first.is_some_and(|set| !open.starts_with(|c: char| set.contains(c.into())));
    lacks_only_delimiters && ((level.is_lazy && spares_opener) || missing == delimiters)
}

/// What the fillers among these rounds match, if that is just a set of characters. In a greedy loop, a run of characters is
/// the same as each by itself.
fn characters(rounds: &[Round], is_greedy: bool, reader: Reader) -> Option<Set> {
    let fillers = rounds.iter().filter_map(|round| if let Round::Filler(it) = round { Some(*it) } else { None });
    let fillers = reader.regular(&Expr::alt(fillers.cloned()))?;
    let singly = |filler: &Expr| if is_greedy { filler.one_round().clone() } else { filler.clone() };
    Expr::alt(fillers.alternatives().iter().map(singly)).as_set()
}
