//! Turns "the longest match wins" into "the first match wins".
//!
//! The kinds of token are put in an order. Each gets a regex that matches just where that kind wins, provided that no
//! earlier regex has matched. So it need not mind the earlier kinds, and has a *guard* against a longer match of a later one:
//!
//! ```text
//! keyword    (?:if|in)(?![a-z])
//! name       [a-z]+
//! ```
//!
//! Any order is right, but with the names first, their regex would have to spell out all that is no keyword. So the next
//! kind is always one that the later ones get in the way of least.

use super::line::{Accepts, Language, WithinLine};
use super::sets::Sets;
use super::work::Work;
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Map, StateId};
use std::collections::BTreeSet;

/// About how often weighing one kind goes through the table of the line.
const PASSES_PER_KIND: usize = 4;

/// What a state of a line means. Kinds are numbers.
#[derive(Default)]
pub(super) struct Outcome {
    /// For each way that its lookaheads can come out: a regex without text that tests for it, and who wins then.
    pub(super) ways: Vec<(String, Option<usize>)>,
    /// The kinds that match here whatever follows, be they winners or not.
    pub(super) matching: Vec<usize>,
}

impl Outcome {
    /// The condition under which the winner is one that `is_wanted`.
    pub(super) fn condition(&self, is_wanted: impl Fn(usize) -> bool) -> Option<String> {
        let wanted: Vec<&str> =
            self.ways.iter().filter(|way| way.1.is_some_and(&is_wanted)).map(|way| &*way.0).collect();
        match wanted[..] {
            [] => None,
            _ if wanted.len() == self.ways.len() => Some(String::new()),
            [only] => Some(only.to_owned()),
            _ => Some(format!("(?:{})", wanted.join("|"))),
        }
    }
}

/// One kind, as it would be if it came next.
struct Candidate {
    accepts: Accepts,
    /// The states in which it accepts, and what may not follow each.
    ends: Vec<StateId>,
    guards: Language,
}

struct Contest<'a> {
    line: &'a WithinLine,
    outcomes: &'a [Outcome],
    /// The kinds that have no place in the order yet.
    left: BTreeSet<usize>,
    work: &'a Work,
}

/// The kinds that win somewhere, each with its regex unless that is too large. Those that `must_lead` come first.
pub(super) fn ordered(
    line: &WithinLine,
    outcomes: &[Outcome],
    must_lead: impl Fn(usize) -> bool,
    sets: &Sets,
    work: &Work,
) -> Vec<(usize, Option<String>)> {
    let left: BTreeSet<usize> = outcomes.iter().flat_map(|outcome| &outcome.ways).filter_map(|way| way.1).collect();
    let (mut contest, mut order) = (Contest { line, outcomes, left, work }, Vec::new());
    while let Some((kind, candidate)) = contest.best(&must_lead) {
        contest.left.remove(&kind);
        order.push((kind, contest.regex(candidate, sets)));
    }
    order
}

impl Contest<'_> {
    fn best(&self, must_lead: impl Fn(usize) -> bool) -> Option<(usize, Candidate)> {
        let has_leaders = self.left.iter().any(|&kind| must_lead(kind));
        let mut guarded: Vec<(usize, Candidate)> = Vec::new();
        for &kind in self.left.iter().filter(|&&kind| must_lead(kind) == has_leaders) {
            if !self.work.spend(PASSES_PER_KIND * self.line.dfa.table.len()) {
                return None;
            }
            let candidate = self.candidate(kind);
            if candidate.guards.dfa.starts.iter().all(|&start| start == DEAD) {
                return Some((kind, candidate));
            }
            guarded.push((kind, candidate));
        }
        guarded.into_iter().min_by_key(|(kind, candidate)| self.cost(*kind, candidate))
    }

    fn candidate(&self, kind: usize) -> Candidate {
        let is_later = |other: usize| other != kind && self.left.contains(&other);
        // Where an earlier kind wins, either answer would do. The one that its own pattern gives keeps the regex small.
        let accept = |outcome: &Outcome| {
            outcome.condition(|winner| {
                winner == kind || (outcome.matching.contains(&kind) && !self.left.contains(&winner))
            })
        };
        // Likewise, a guard may rule out any longer match, whoever wins it.
        let rival = |outcome: &Outcome| {
            let has_later = outcome.matching.iter().any(|&other| is_later(other));
            outcome.condition(|winner| has_later || is_later(winner))
        };
        let accepts: Accepts = self.outcomes.iter().map(accept).collect();
        let ends: Vec<StateId> = self.line.dfa.states().filter(|state| accepts[state.index()].is_some()).collect();
        let guards = self.line.continuations(&ends, &self.outcomes.iter().map(rival).collect());
        Candidate { accepts, ends, guards }
    }

    /// How many more states a kind needs with its guards than by itself.
    fn cost(&self, kind: usize, candidate: &Candidate) -> usize {
        let alone = |outcome: &Outcome| outcome.condition(|winner| winner == kind || outcome.matching.contains(&kind));
        let mut told_apart = candidate.accepts.clone();
        for (end, guard) in candidate.ends.iter().zip(&candidate.guards.dfa.starts) {
            told_apart[end.index()].iter_mut().for_each(|condition| *condition += &guard.0.to_string());
        }
        let guarded = self.line.language(&told_apart).dfa.len() + candidate.guards.dfa.len();
        guarded.saturating_sub(self.line.language(&self.outcomes.iter().map(alone).collect()).dfa.len())
    }

    fn regex(&self, Candidate { mut accepts, ends, guards }: Candidate, sets: &Sets) -> Option<String> {
        let mut known: Map<StateId, String> = Map::from_iter([(DEAD, String::new())]);
        for (index, (end, guard)) in ends.iter().zip(&guards.dfa.starts).enumerate() {
            if !known.contains_key(guard) {
                if !self.work.spend(guards.dfa.table.len()) {
                    return None;
                }
                known.insert(*guard, format!("(?!{})", guards.regex(index, sets)?));
            }
            accepts[end.index()].iter_mut().for_each(|condition| *condition += &known[guard]);
        }
        self.line.language(&accepts).regex(0, sets)
    }
}
