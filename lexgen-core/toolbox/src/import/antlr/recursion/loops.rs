//! Rewrites the recursive rules whose texts a pattern without recursion can match.

use crate::import::antlr::expand::Rules;
use crate::import::antlr::expr::{Count, Expr};
use crate::import::antlr::grammar::Rule;
use crate::import::antlr::lazy;
use lexgen_automata::limits::Limits;
use std::collections::BTreeSet;

/// The most parts that the body of a rule may have to be put inside itself.
const MOST_SIZE: usize = 200;

/// A rewritten rule tries the ways to match in another order, so one that takes part in a non-greedy match stays.
pub(in crate::import::antlr) fn remove(rules: &mut [Rule], limits: Limits) {
    let uses: Vec<(&str, &str)> =
        rules.iter().flat_map(|rule| rule.body.uses().into_iter().map(|used| (rule.name.as_str(), used))).collect();
    let used_by: Vec<(&str, &str)> = uses.iter().map(|&(user, used)| (used, user)).collect();
    let lazy = rules.iter().filter(|rule| rule.body.has_lazy()).map(|rule| rule.name.as_str()).collect();
    let ordered = reach(reach(lazy, &used_by), &uses);
    let all = Rules::new(rules, 1, limits);
    let rewritten = |rule: &Rule| {
        let is_wanted = rule.body.uses().contains(&rule.name.as_str()) && !ordered.contains(rule.name.as_str());
        is_wanted.then(|| as_loop(rule).or_else(|| as_two_levels(rule, &all))).flatten()
    };
    let bodies: Vec<Option<Expr>> = rules.iter().map(rewritten).collect();
    for (rule, body) in rules.iter_mut().zip(bodies) {
        if let Some(body) = body {
            rule.body = body;
        }
    }
}

/// These names, and all that `edges` lead to from them.
fn reach<'a>(mut names: BTreeSet<&'a str>, edges: &[(&'a str, &'a str)]) -> BTreeSet<&'a str> {
    let mut pending: Vec<&str> = names.iter().copied().collect();
    while let Some(name) = pending.pop() {
        pending.extend(edges.iter().filter(|(from, to)| *from == name && names.insert(to)).map(|&(_, to)| to));
    }
    names
}

/// For a rule that uses itself only as its last part: `A: x A | y` is `x* y`, and `A: x A?` is `x* x`.
fn as_loop(rule: &Rule) -> Option<Expr> {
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
    Some(looped).filter(|looped| !looped.has(&|part| *part == own))
}

/// Two levels of a rule, if a third matches nothing new, as in `A: x (y A)*`. Then no further level does either.
fn as_two_levels(rule: &Rule, rules: &Rules) -> Option<Expr> {
    let around = |inner: &Expr| (inner.size() <= MOST_SIZE).then(|| replace(&rule.body, &rule.name, inner));
    let two = around(&around(&Expr::NOTHING)?)?;
    let expand = |expr: &Expr| rules.expand(expr, rule.span).ok().filter(|it| !it.is_cut).map(|it| it.expr);
    lazy::agrees(&expand(&around(&two)?)?, &[expand(&two)?]).then_some(two)
}

fn replace(expr: &Expr, name: &str, with: &Expr) -> Expr {
    match expr {
        Expr::Rule(used) if used == name => with.clone(),
        _ => expr.with_parts(expr.parts().iter().map(|part| replace(part, name, with)).collect()),
    }
}
