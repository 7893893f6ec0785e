//! All the rules of each mode, run together: what a rule matches can depend on its rivals.

use super::dfa::Dfa;
use super::expr::Expr;
use super::grammar::Rule;
use super::simulate::{Dropping, Nfa, Symbol, Thread};
use lexgen_automata::pattern::Set;
use std::collections::BTreeMap;

pub(super) struct Modes<'a> {
    /// The rules that are no fragments. Their indexes are their numbers in `nfa`.
    pub(super) rules: &'a [&'a Rule],
    pub(super) nfa: Nfa,
    by_mode: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> Modes<'a> {
    pub(super) fn new<'e>(rules: &'a [&'a Rule], bodies: impl Iterator<Item = &'e Expr>) -> Self {
        let mut nfa = Nfa::default();
        bodies.for_each(|body| _ = nfa.add(body, Dropping::Lazy));
        let mut by_mode: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        rules.iter().enumerate().for_each(|(index, rule)| by_mode.entry(&rule.mode).or_default().push(index));
        Self { rules, nfa, by_mode }
    }

    pub(super) fn rules_in(&self, mode: &str) -> impl Iterator<Item = usize> + use<'_> {
        self.by_mode.get(mode).into_iter().flatten().copied()
    }

    /// The sets of characters that the rules of these modes take.
    pub(super) fn sets_in<'m>(&self, modes: impl IntoIterator<Item = &'m str>) -> Vec<Set> {
        self.nfa.sets_of(modes.into_iter().flat_map(|mode| self.rules_in(mode)))
    }

    pub(super) fn start(&self, mode: &str) -> Vec<Thread> {
        self.nfa.start(self.rules_in(mode))
    }

    /// The texts that a rule wins with its `EOF` although an earlier rule matches them too: ANTLR counts `EOF` as one
    /// more character. `None` if there are too many states to tell, or if flags decide it.
    pub(super) fn won_by_eof(&self, rule: usize) -> Option<Expr> {
        let mode = self.rules[rule].mode.as_str();
        let mut start = self.start(mode);
        start.retain(|thread| thread.rule <= rule);
        let dfa = Dfa::search(&self.sets_in([mode]), start, |threads, symbol| {
            Some(self.nfa.step(threads, symbol)).filter(|next| {
                next.iter().any(|thread| thread.rule == rule) && next.iter().any(|thread| thread.rule < rule)
            })
        })?;
        let is_left_to_flags = |threads: &Vec<Thread>| {
            let own: Vec<Thread> = threads.iter().copied().filter(|thread| thread.rule == rule).collect();
            self.nfa.winner_at_end(threads).is_some_and(|first| first < rule && self.rules[first].depends_on_flags)
                && self.nfa.winner_at_end(&own).is_some()
                && self.nfa.winner(threads).is_some_and(|rival| rival < rule)
        };
        if dfa.states.iter().any(is_left_to_flags) {
            return None;
        }
        dfa.pattern(|threads| {
            let rival = self.nfa.winner(threads).filter(|&rival| rival < rule);
            let acts_otherwise = |rival: usize| {
                let (ours, theirs) = (self.rules[rule], self.rules[rival]);
                // A rival that is off leaves the text to the next.
                ours.yields != theirs.yields || ours.switches != theirs.switches || theirs.depends_on_flags
            };
            self.nfa.winner_at_end(threads) == Some(rule) && rival.is_some_and(acts_otherwise)
        })
    }

    /// Whether a match of `body` may start with `start`.
    pub(super) fn can_start_with(body: &Expr, start: &str) -> bool {
        let mut nfa = Nfa::default();
        let rule = nfa.add(body, Dropping::Lazy);
        !start.chars().fold(nfa.start([rule]), |threads, c| nfa.step(&threads, Symbol::Char(c.into()))).is_empty()
    }
}
