//! Puts the bodies of rules in place of their names.

use super::expr::{Count, Expr};
use super::grammar::{Problem, Rule};
use super::past_limit;
use crate::diagnostic::{Fallible, Span};
use crate::limits::Limits;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

/// How many levels of a recursive rule are written out where nothing better is known.
pub(super) const LEVELS: usize = 2;

pub(super) struct Rules<'a> {
    by_name: BTreeMap<&'a str, &'a Rule>,
    pub(super) limits: Limits,
    /// How large all expansions together may still get.
    room: Cell<usize>,
}

pub(super) struct Expansion {
    /// It uses no rule.
    pub(super) expr: Expr,
    /// Whether a recursion was cut off.
    pub(super) is_cut: bool,
    /// Those of the rules that were used.
    pub(super) doubts: Vec<Problem>,
}

struct Walk<'a> {
    span: Span,
    open: Vec<&'a str>,
    seen: BTreeSet<&'a str>,
    is_cut: bool,
}

impl<'a> Rules<'a> {
    pub(super) fn new(rules: &'a [Rule], limits: Limits) -> Self {
        let by_name = rules.iter().map(|rule| (rule.name.as_str(), rule)).collect();
        Self { by_name, limits, room: Cell::new(limits.nfa_size) }
    }

    /// The name must have passed `check_names`.
    pub(super) fn get(&self, name: &str) -> &'a Rule {
        self.by_name[name]
    }

    /// `span` is blamed if the result is past a limit.
    pub(super) fn expand(&self, expr: &Expr, span: Span) -> Fallible<Expansion> {
        let mut walk = Walk { span, open: Vec::new(), seen: BTreeSet::new(), is_cut: false };
        let expr = self.walk(expr, &mut walk, 0)?;
        let doubts = walk.seen.iter().flat_map(|name| self.get(name).doubts.clone()).collect();
        Ok(Expansion { expr, is_cut: walk.is_cut, doubts })
    }

    fn walk(&self, expr: &Expr, walk: &mut Walk<'a>, depth: usize) -> Fallible<Expr> {
        if depth >= self.limits.nesting {
            return Err(past_limit(walk.span, "nesting"));
        }
        let cost = if expr.parts().is_empty() { expr.size() } else { 1 };
        self.room.set(self.room.get().checked_sub(cost).ok_or_else(|| past_limit(walk.span, "nfa_size"))?);
        let parts = expr.parts().iter().map(|part| self.walk(part, walk, depth + 1)).collect::<Fallible<Vec<_>>>()?;
        Ok(match expr {
            Expr::Seq(_) => Expr::seq(parts),
            Expr::Alt(_) => Expr::alt(parts),
            Expr::Repeat { count, is_lazy, .. } => Expr::seq(parts).repeat(*count, *is_lazy),
            Expr::Rule(name) if walk.open.iter().filter(|open| *open == name).count() == LEVELS => {
                walk.is_cut = true;
                Expr::NOTHING
            }
            Expr::Rule(name) => {
                let rule = self.get(name);
                walk.seen.insert(&rule.name);
                walk.open.push(&rule.name);
                let body = self.walk(&rule.body, walk, depth + 1)?;
                walk.open.pop();
                body
            }
            _ => expr.clone(),
        })
    }
}

/// Makes a loop of each rule that uses itself only as its last part: `A: x A | y` is `x* y`, and `A: x A?` is `x* x`.
/// The loop tries the ways to match in another order, so a rule that takes part in a non-greedy match stays as it is.
pub(super) fn loop_tail_recursion(rules: &mut [Rule]) {
    let uses: Vec<(&str, &str)> =
        rules.iter().flat_map(|rule| rule.body.uses().into_iter().map(|used| (rule.name.as_str(), used))).collect();
    let used_by: Vec<(&str, &str)> = uses.iter().map(|&(user, used)| (used, user)).collect();
    let lazy = rules.iter().filter(|rule| rule.body.has_lazy()).map(|rule| rule.name.as_str()).collect();
    let ordered = reach(reach(lazy, &used_by), &uses);
    let is_ordered: Vec<bool> = rules.iter().map(|rule| ordered.contains(&rule.name.as_str())).collect();
    rules.iter_mut().zip(is_ordered).filter(|(_, is_ordered)| !is_ordered).for_each(|(rule, _)| make_loop(rule));
}

/// These names, and all that `edges` lead to from them.
fn reach<'a>(mut names: BTreeSet<&'a str>, edges: &[(&'a str, &'a str)]) -> BTreeSet<&'a str> {
    let mut pending: Vec<&str> = names.iter().copied().collect();
    while let Some(name) = pending.pop() {
        pending.extend(edges.iter().filter(|(from, to)| *from == name && names.insert(to)).map(|&(_, to)| to));
    }
    names
}

fn make_loop(rule: &mut Rule) {
    let own = Expr::Rule(rule.name.clone());
    let (mut rounds, mut ends): (Vec<Expr>, Vec<Expr>) = (Vec::new(), Vec::new());
    for alternative in rule.body.alternatives() {
        match alternative.sequence() {
            [start @ .., last] if *last == own => rounds.push(Expr::seq(start.to_vec())),
            [start @ .., Expr::Repeat { body, count: Count::Optional, is_lazy: false }] if **body == own => {
                rounds.push(Expr::seq(start.to_vec()));
                ends.push(Expr::seq(start.to_vec()));
            }
            _ => ends.push(alternative.clone()),
        }
    }
    let looped = Expr::seq([Expr::alt(rounds).repeat(Count::Star, false), Expr::alt(ends)]);
    if rule.body.has(&|part| *part == own) && !looped.has(&|part| *part == own) {
        rule.body = looped;
    }
}
