//! Turns the predicates that only ask a field of the lexer, such as a version, into flags.
//!
//! Such a predicate has one value for a whole token, so a rule with it is on or off as a whole: it gets `when = ...`. In a part
//! of a rule it becomes `when(...)`. The rest of the importer runs the rules with every predicate true. Where a pattern is made
//! from such a run, a flag would make it wrong, and the predicate is marked as any other is.

mod fields;
mod question;

pub(super) use question::Question;

use super::expand::{Expansion, Rules};
use super::expr::Expr;
use super::grammar::{Grammar, Rule, Switch, Yield};
use super::simulate::Nfa;
use fields::Fields;
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::grammar::{Condition, MOST_FLAGS, MOST_FLAGS_IN_PATTERNS};
use question::Test;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A flag of the spec.
#[derive(Clone, Debug)]
pub(super) struct Flag {
    pub(super) name: String,
    /// What it stands for in the grammar.
    pub(super) meaning: String,
    /// Whether it is on in a new lexer, if the grammar tells.
    pub(super) is_on: Option<bool>,
}

/// Some predicates, by their addresses. Every use of a fragment has the same ones.
type Questions = BTreeSet<*const Question>;

/// Declares the flags, and gives the rules their conditions. Every other `Expr::When` becomes a doubt.
pub(super) fn resolve(grammar: &mut Grammar, limits: Limits) {
    if grammar.rules.iter().all(|rule| questions(&rule.body).is_empty()) {
        return;
    }
    // The body of a rule that another uses has to keep its predicates.
    let used = grammar.rules.iter().flat_map(|rule| rule.body.uses().into_iter().filter(|&name| name != rule.name));
    let used: BTreeSet<String> = used.map(str::to_owned).collect();
    let all = Rules::new(&grammar.rules, 1, limits);
    let tokens = grammar.rules.iter().filter(|rule| !rule.is_fragment);
    // A rule past a limit is reported when it is translated.
    let expanded: Option<Vec<(&Rule, Expansion)>> =
        tokens.map(|rule| Some((rule, all.expand(&rule.body, rule.span).ok()?))).collect();
    let expanded = expanded.unwrap_or_default();

    let (flags, accepted) = declare(&expanded, &refused(&expanded, &used), &Fields::new(grammar));
    let is_flagged =
        |expansion: &Expansion| questions(&expansion.expr).iter().any(|it| accepted.contains(&Rc::as_ptr(it)));
    let flagged: BTreeSet<String> =
        expanded.iter().filter(|(_, it)| is_flagged(it)).map(|(rule, _)| rule.name.clone()).collect();
    grammar.flags = flags;
    for rule in &mut grammar.rules {
        rule.depends_on_flags = flagged.contains(&rule.name);
        let doubted = questions(&rule.body).into_iter().filter(|it| !accepted.contains(&Rc::as_ptr(it)));
        rule.doubts.extend(doubted.map(|question| question.doubt.clone()));
        rule.body = without(&rule.body, &|question| !accepted.contains(&Rc::as_ptr(question)));
        let outer = outer_questions(rule, &used);
        let mut conditions: Vec<Condition> = outer.iter().map(|question| question.condition.clone()).collect();
        rule.body = without(&rule.body, &|question| outer.iter().any(|it| Rc::ptr_eq(it, question)));
        rule.when = if conditions.len() > 1 { Some(Condition::All(conditions)) } else { conditions.pop() };
    }
}

fn questions(expr: &Expr) -> Vec<Rc<Question>> {
    if let Expr::When(question) = expr {
        vec![Rc::clone(question)]
    } else {
        expr.parts().iter().flat_map(questions).collect()
    }
}

/// The predicates that can become the `when` of a whole rule.
fn outer_questions(rule: &Rule, used: &BTreeSet<String>) -> Vec<Rc<Question>> {
    let parts = rule.body.sequence().iter().filter(|_| !used.contains(&rule.name));
    parts.filter(|part| matches!(part, Expr::When(_))).flat_map(questions).collect()
}

fn without(expr: &Expr, is_dropped: &impl Fn(&Rc<Question>) -> bool) -> Expr {
    match expr {
        Expr::When(question) if is_dropped(question) => Expr::EMPTY,
        _ => expr.with_parts(expr.parts().iter().map(|part| without(part, is_dropped)).collect()),
    }
}

/// The predicates that some rule cannot have as flags.
fn refused(rules: &[(&Rule, Expansion)], used: &BTreeSet<String>) -> Questions {
    let (mut refused, contested) = (Questions::new(), contested_by_more(rules));
    for (rule, Expansion { expr, is_cut, .. }) in rules {
        let (all, outer) = (questions(expr), outer_questions(rule, used));
        let inner: Vec<&Rc<Question>> =
            all.iter().filter(|it| !outer.iter().any(|outer| Rc::ptr_eq(outer, it))).collect();
        let names: BTreeSet<String> = inner.iter().flat_map(|question| &question.tests).map(Test::name).collect();
        let meets_more =
            |starts: &Set| !all.is_empty() && Nfa::first_characters(expr).minus(starts) != Nfa::first_characters(expr);
        if expr.is_nullable() || contested.get(rule.mode.as_str()).is_some_and(meets_more) {
            refused.extend(all.iter().map(Rc::as_ptr));
        } else if *is_cut
            || expr.has_lazy()
            || expr.has(&|part| *part == Expr::Eof)
            || names.len() > MOST_FLAGS_IN_PATTERNS as usize
        {
            refused.extend(inner.into_iter().map(Rc::as_ptr));
        }
    }
    refused
}

/// By mode, the characters at which a piece of a token of `more` can start.
fn contested_by_more<'a>(rules: &[(&'a Rule, Expansion)]) -> BTreeMap<&'a str, Set> {
    let pieces = || rules.iter().filter(|(rule, _)| rule.yields == Yield::More);
    let can_return = pieces().any(|(rule, _)| rule.switches.contains(&Switch::Pop));
    let mut contested: BTreeMap<&str, Set> = BTreeMap::new();
    for (rule, expansion) in pieces() {
        let goes_on_here = can_return || rule.switches.is_empty();
        let starts = if goes_on_here { Set::all_chars() } else { Nfa::first_characters(&expansion.expr) };
        let known = contested.entry(&rule.mode).or_default();
        *known = known.union(&starts);
        contested.extend(rule.switches.iter().filter_map(Switch::target).map(|mode| (mode, Set::all_chars())));
    }
    contested
}

/// The flags in the order of their first use, and the predicates that they are enough for.
fn declare(rules: &[(&Rule, Expansion)], refused: &Questions, fields: &Fields) -> (Vec<Flag>, Questions) {
    let (mut declared, mut accepted): (Vec<Test>, Questions) = Default::default();
    for question in rules.iter().flat_map(|(_, expansion)| questions(&expansion.expr)) {
        let before = declared.len();
        let mut add = |test: &Test| {
            let is_free = || declared.len() < MOST_FLAGS && declared.iter().all(|known| known.name() != test.name());
            if !declared.contains(test) && fields.is_setting(&test.field) && is_free() {
                declared.push(test.clone());
            }
            declared.contains(test)
        };
        if !refused.contains(&Rc::as_ptr(&question)) && question.tests.iter().all(&mut add) {
            accepted.insert(Rc::as_ptr(&question));
        } else {
            declared.truncate(before);
        }
    }
    let flag = |test: &Test| {
        let is_on = fields.first_value(&test.field).and_then(|value| test.holds(value));
        Flag { name: test.name(), meaning: test.to_string(), is_on }
    };
    (declared.iter().map(flag).collect(), accepted)
}
