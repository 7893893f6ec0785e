//! Finds patterns that match what a rule with non-greedy loops matches in ANTLR.
//!
//! The spellings that a person would choose are tried first, and each is compared with the rule on all texts. If none
//! agrees, a pattern without lazy parts is made from the rule's automaton.

use super::dfa::Dfa;
use super::expr::Expr;
use super::simulate::{Dropping, Nfa, Thread};

pub(super) enum Spelling {
    /// As it is written.
    Same,
    /// One rule for each alternative, so that none cuts another short.
    Apart,
    Other(Expr),
    /// The automaton is too large.
    Unknown,
}

/// `whole` is the rule and `alternatives` are its parts. None of them uses a rule.
pub(super) fn spelling(whole: &Expr, alternatives: &[Expr]) -> Spelling {
    if !whole.has_lazy() || agrees(whole, std::slice::from_ref(whole)) {
        Spelling::Same
    } else if alternatives.len() > 1 && agrees(whole, alternatives) {
        Spelling::Apart
    } else if agrees(whole, &[whole.greedy()]) {
        Spelling::Other(whole.greedy())
    } else {
        from_automaton(whole).map_or(Spelling::Unknown, Spelling::Other)
    }
}

/// Whether these patterns of a spec together match what the rule matches in ANTLR.
pub(super) fn agrees(rule: &Expr, patterns: &[Expr]) -> bool {
    // Engines differ in where they leave a loop whose round can be empty.
    let has_empty_round = |part: &Expr| matches!(part, Expr::Repeat { body, .. } if body.matches_no_text(true));
    if patterns.iter().any(|pattern| pattern.has_lazy() && pattern.has(&has_empty_round)) {
        return false;
    }
    let mut nfa = Nfa::default();
    nfa.add(rule, Dropping::Lazy);
    for pattern in patterns {
        nfa.add(pattern, if pattern.has_lazy() { Dropping::All } else { Dropping::Lazy });
    }
    let classes = nfa.classes();
    let start = (nfa.start([0]), nfa.start(1..=patterns.len()));
    let verdict = |threads: &[Thread]| {
        let matches = nfa.winner(threads).is_some();
        (matches, matches || nfa.winner_at_end(threads).is_some())
    };
    Dfa::search(&classes, start, |(theirs, ours), symbol| Some((nfa.step(theirs, symbol), nfa.step(ours, symbol))))
        .is_some_and(|dfa| dfa.states.iter().all(|(theirs, ours)| verdict(theirs) == verdict(ours)))
}

fn from_automaton(rule: &Expr) -> Option<Expr> {
    let mut nfa = Nfa::default();
    nfa.add(rule, Dropping::Lazy);
    let classes = nfa.classes();
    let dfa = Dfa::search(&classes, nfa.start([0]), |threads, symbol| Some(nfa.step(threads, symbol)))?;
    let anywhere = dfa.pattern(|threads| nfa.winner(threads).is_some())?;
    let at_end = dfa.pattern(|threads| nfa.winner(threads).is_none() && nfa.winner_at_end(threads).is_some())?;
    Some(Expr::alt([anywhere, Expr::seq([at_end, Expr::Eof])]))
}
