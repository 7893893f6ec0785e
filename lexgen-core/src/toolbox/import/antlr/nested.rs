//! Recognizes the recursive rules that `nested` can stand for, such as `C: '/*' (C | .)*? '*/'`.

use super::expand::Rules;
use super::expr::{Count, Expr};
use crate::diagnostic::Span;
use crate::pattern::Set;

/// How many names deep a recursive rule is looked for at the end of another.
const MOST_DEPTH: usize = 4;

pub(super) struct Nest {
    /// The text that the token starts with. That of an inner level is `open`.
    pub(super) start: String,
    pub(super) open: String,
    pub(super) close: String,
    /// Whether any text may stand between the delimiters, as `nested` has it.
    pub(super) is_exact: bool,
}

/// `open (inner | filler)* close`
struct Level<'a> {
    open: String,
    close: String,
    inner: &'a Expr,
    /// The characters that may stand between the delimiters, if it is just a set of them.
    filler: Option<Set>,
    /// Whether the loop leaves at the first chance.
    is_lazy: bool,
    /// The characters that the loop tries before the inner level, if it is just a set of them.
    tried_first: Option<Set>,
}

/// The body that a name stands for, through any other names.
pub(super) fn resolve<'a>(mut expr: &'a Expr, rules: &Rules<'a>) -> &'a Expr {
    for _ in 0..rules.limits.nesting {
        let Expr::Rule(name) = expr else { break };
        expr = &rules.get(name).body;
    }
    expr
}

/// The alternatives of a rule, with a recursive rule at the end of one written out, so that it can be recognized. In
/// `A: '!' (Comment | ' ')`, they are `'!' '/*' (Comment | .)*? '*/'` and `'!' ' '`.
pub(super) fn ways(body: &Expr, rules: &Rules, span: Span) -> Vec<Expr> {
    let is_recursive = |expr: &Expr| rules.expand(expr, span).is_ok_and(|expansion| expansion.is_cut);
    let written_out = |way: Expr| -> Vec<Expr> {
        match way.sequence() {
            [before @ .., last] if is_recursive(last) && !before.iter().any(is_recursive) => {
                let ends = resolve(last, rules).alternatives().iter();
                ends.map(|end| Expr::seq(before.iter().chain([end]).cloned())).collect()
            }
            _ => vec![way],
        }
    };
    let alternatives = resolve(body, rules).alternatives().to_vec();
    let mut ways = alternatives.clone();
    for _ in 0..MOST_DEPTH {
        if ways.iter().all(|way| !is_recursive(way) || recognize(way, rules, span).is_some()) {
            return ways;
        }
        ways = ways.into_iter().flat_map(written_out).collect();
    }
    alternatives
}

pub(super) fn recognize<'a>(expr: &'a Expr, rules: &Rules<'a>, span: Span) -> Option<Nest> {
    let outer = level(resolve(expr, rules), rules, span)?;
    let inner = level(outer.inner, rules, span)?;
    if inner.inner != outer.inner || inner.close != outer.close || inner.open == inner.close {
        return None;
    }
    let is_ambiguous = inner.open.starts_with(&inner.close) || inner.close.starts_with(&inner.open);
    let delimiters = [&inner.open, &inner.close].map(|text| text.chars().map(|c| (c.into(), c.into())).collect());
    let delimiters = Set::new(<[Vec<(u32, u32)>]>::concat(&delimiters));
    let are_single = inner.open.chars().count() == 1 && inner.close.chars().count() == 1;
    let takes_anything = |level: &Level| {
        level.filler.as_ref().is_some_and(|filler| {
            let missing = Set::all_chars().minus(filler);
            let lacks_only_delimiters = missing.is_empty() || (are_single && missing.minus(&delimiters).is_empty());
            // A filler that cannot start as an inner level does is no rival to it.
            let spares_opener = |set: &Set| !inner.open.starts_with(|c: char| set.contains(c.into()));
            let prefers_delimiters = level.is_lazy && level.tried_first.as_ref().is_some_and(spares_opener);
            lacks_only_delimiters && (prefers_delimiters || missing == delimiters)
        })
    };
    let is_exact = !is_ambiguous && takes_anything(&outer) && takes_anything(&inner);
    Some(Nest { start: outer.open, open: inner.open, close: inner.close, is_exact })
}

fn level<'a>(body: &'a Expr, rules: &Rules<'a>, span: Span) -> Option<Level<'a>> {
    let parts = body.sequence();
    let middle = parts.iter().position(|part| matches!(part, Expr::Repeat { .. }))?;
    let Expr::Repeat { body: round, count: Count::Star, is_lazy } = &parts[middle] else { return None };
    let text = |parts: &[Expr]| {
        let expansion = rules.expand(&Expr::seq(parts.to_vec()), span).ok().filter(|it| !it.is_cut)?;
        expansion.expr.as_text().filter(|text| !text.is_empty())
    };
    let (open, close) = (text(&parts[..middle])?, text(&parts[middle + 1..])?);
    let (mut inner, mut tried_first, mut fillers) = (None, None, Vec::new());
    for alternative in resolve(round, rules).alternatives() {
        let expansion = rules.expand(alternative, span).ok()?;
        if !expansion.is_cut {
            fillers.push(expansion.expr);
        } else if inner.replace(resolve(alternative, rules)).is_none() {
            tried_first = Expr::alt(fillers.clone()).as_set();
        } else {
            return None;
        }
    }
    Some(Level { open, close, inner: inner?, filler: Expr::alt(fillers).as_set(), is_lazy: *is_lazy, tried_first })
}
