//! Puts the bodies of rules in place of their names.

use super::expr::Expr;
use super::grammar::{Problem, Rule};
use super::past_limit;
use lexgen_automata::limits::Limits;
use lexgen_generator::interface::text::{Fallible, Span};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Rules<'a> {
    by_name: BTreeMap<&'a str, &'a Rule>,
    pub(super) limits: Limits,
    /// How many levels of a recursive rule are written out.
    levels: usize,
    /// How large all expansions together may still get.
    room: Cell<usize>,
}

pub(super) struct Expansion {
    /// The body, with no name of a rule left in it.
    pub(super) expr: Expr,
    /// Whether a recursion was cut off.
    pub(super) is_cut: bool,
    /// The doubts of every rule that was put in, since they hold for the result too.
    pub(super) doubts: Vec<Problem>,
}

struct Walk<'a> {
    span: Span,
    open: Vec<&'a str>,
    seen: BTreeSet<&'a str>,
    is_cut: bool,
}

impl<'a> Rules<'a> {
    pub(super) fn new(rules: &'a [Rule], levels: usize, limits: Limits) -> Self {
        let by_name = rules.iter().map(|rule| (rule.name.as_str(), rule)).collect();
        Self { by_name, limits, levels, room: Cell::new(limits.nfa_size) }
    }

    /// The name must have passed `check_names`.
    pub(super) fn get(&self, name: &str) -> &'a Rule {
        self.by_name[name]
    }

    /// The body that a name stands for, through any other names.
    pub(super) fn resolve<'e>(&self, mut expr: &'e Expr) -> &'e Expr
    where
        'a: 'e,
    {
        for _ in 0..self.limits.nesting {
            let Expr::Rule(name) = expr else { break };
            expr = &self.get(name).body;
        }
        expr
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
            Expr::Rule(name) if walk.open.iter().filter(|open| *open == name).count() == self.levels => {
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
            _ => expr.with_parts(parts),
        })
    }
}
