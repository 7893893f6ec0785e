//! Who wins among rules that match the same text.
//!
//! Of those with the highest priority, a rule without a context condition is dropped if another is
//! more specific, and the earliest of the rest wins. Inclusion between languages is read off the
//! DFA: A is within B if every state that accepts A accepts B.

use super::decisions::{Decider, NEVER};
use super::{Verdict, Verdicts};
use crate::ids::{Map, StateId};
use crate::lower::arms::Arm;
use crate::spec::{ExprKind, Fold, Grammar};
use lexgen_automata::dfa::reachable;
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::order::Order;
use lexgen_automata::subset::Subsets;
use std::cmp::Reverse;

/// The most lookaheads that may compete for one text.
const MOST_TESTS: usize = 256;
/// The most arms with conditions on flags that may compete for one text.
const MOST_FLAGGED: usize = 512;

/// Why one arm gets a text that another matches too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The winner has the higher priority.
    Priority,
    /// The loser was dropped for this arm, whose language is a strict subset.
    Subset(u32),
    /// The loser was dropped for this arm, which has its language under a condition.
    Condition(u32),
    /// The loser was dropped for this `ignore(case)` literal.
    Keyword(u32),
    /// The winner comes first in the spec.
    Order,
}

#[derive(Clone)]
struct Facts {
    priority: i32,
    conditional: bool,
    look: Option<usize>,
    literal: bool,
    fold: bool,
    /// The arms that share a mode with this one and whose languages include its own. Sorted.
    within: Vec<u32>,
}

#[derive(Clone)]
pub struct Ties(Vec<Facts>);

impl Ties {
    pub(super) fn new(
        grammar: &Grammar,
        arms: &[Arm],
        looks: &[Option<usize>],
        subsets: &Subsets,
        starts: &[StateId],
    ) -> Self {
        let facts = |(arm, &look): (&Arm, &Option<usize>)| -> Facts {
            let rule = grammar.rule(arm.rule);
            let literal = matches!(rule.pattern.kind, ExprKind::Literal(_));
            let (priority, fold) = (rule.priority, rule.fold != Fold::None);
            Facts { priority, conditional: arm.is_conditional, look, literal, fold, within: Vec::new() }
        };
        let mut all: Vec<Facts> = arms.iter().zip(looks).map(facts).collect();
        let graph = subsets.dfa.successors();
        for &start in starts {
            let mut labels: Vec<u32> =
                reachable(&graph, &[start]).into_iter().map(|state| subsets.dfa.label(state)).collect();
            labels.order();
            labels.dedup();
            let mut within: Map<u32, Vec<u32>> = Map::default();
            for tags in labels.into_iter().map(|label| &subsets.accepts[label as usize]) {
                for &arm in tags {
                    within.entry(arm).or_insert_with(|| tags.clone()).retain(|other| tags.binary_search(other).is_ok());
                }
            }
            for (arm, others) in within {
                let known = &mut all[arm as usize].within;
                known.extend(others);
                known.order();
                known.dedup();
            }
        }
        // A word boundary splits a pattern, but it is the whole that is compared. A part without texts has no say.
        let mut first: usize = 0;
        for family in arms.chunk_by(|a, b| a.family == b.family) {
            let parts = &mut all[first..first + family.len()];
            let withins: Vec<Vec<u32>> = parts
                .iter()
                .filter(|part| family.len() > 1 && !part.within.is_empty())
                .map(|part| part.within.clone())
                .collect();
            parts
                .iter_mut()
                .for_each(|part| part.within.retain(|other| withins.iter().all(|within| within.contains(other))));
            first += family.len();
        }
        Self(all)
    }

    fn facts(&self, arm: u32) -> &Facts {
        &self.0[arm as usize]
    }

    /// Why `a` makes `b` drop out of a tie, if it does.
    fn displaces(&self, a: u32, b: u32) -> Option<Reason> {
        let (first, second) = (self.facts(a), self.facts(b));
        if a == b || second.conditional || first.priority != second.priority {
            return None;
        }
        match (first.within.binary_search(&b).is_ok(), second.within.binary_search(&a).is_ok()) {
            (true, false) => Some(Reason::Subset(a)),
            (true, true) if first.conditional => Some(Reason::Condition(a)),
            (false, true) => None,
            _ => (first.literal && first.fold && !second.literal).then_some(Reason::Keyword(a)),
        }
    }

    /// `tied` is sorted, and holds arms whose conditions hold.
    pub fn winner(&self, tied: &[u32]) -> Option<u32> {
        let top = tied.iter().map(|&arm| self.facts(arm).priority).max()?;
        let mut best = tied.iter().copied().filter(|&arm| self.facts(arm).priority == top);
        let kept = best.clone().find(|&arm| tied.iter().all(|&other| self.displaces(other, arm).is_none()));
        kept.or_else(|| best.next())
    }

    /// Why `loser` does not win among `tied`.
    pub fn reason(&self, tied: &[u32], winner: u32, loser: u32) -> Reason {
        if self.facts(winner).priority > self.facts(loser).priority {
            return Reason::Priority;
        }
        [&winner].into_iter().chain(tied).find_map(|&other| self.displaces(other, loser)).unwrap_or(Reason::Order)
    }

    /// The verdict of a state that accepts `tags`. `conditions` has what each arm asks of the flags.
    pub(super) fn decide(
        &self,
        tags: &[u32],
        conditions: &[Option<u32>],
        decider: &mut Decider,
    ) -> Result<u32, Excess> {
        let (mut on, mut open): (Vec<u32>, Vec<(u32, u32)>) = (Vec::new(), Vec::new());
        for &arm in tags {
            match conditions.get(arm as usize) {
                Some(&Some(condition)) => open.push((arm, condition)),
                _ => on.push(arm),
            }
        }
        if open.len() > MOST_FLAGGED {
            return Err(Excess::Work(decider.budget.limits.states));
        }
        let possible = if open.is_empty() { NEVER } else { decider.always() };
        self.by_flags(&on, &open, possible, decider)
    }

    /// Asks only for the conditions of the `open` arms that could still change the winner. The answers so far are `given`.
    fn by_flags(&self, on: &[u32], open: &[(u32, u32)], given: u32, decider: &mut Decider) -> Result<u32, Excess> {
        decider.budget.spend(on.len() * open.len())?;
        // With a lookahead, it is not known yet who wins.
        let is_sure = |&arm: &u32| self.0.get(arm as usize).is_some_and(|facts| facts.look.is_none());
        let winner = if !open.is_empty() && on.iter().all(is_sure) { self.winner(on) } else { None };
        let next = open.iter().filter(|(arm, _)| self.matters(*arm, winner)).max_by_key(|(arm, _)| self.rank(*arm));
        let Some(&(arm, condition)) = next else { return self.by_lookaheads(on, decider.verdicts, decider.budget) };
        let open: Vec<(u32, u32)> = open.iter().copied().filter(|other| other.0 != arm).collect();
        let mut more = [on, &[arm]].concat();
        more.order();
        let (holds, fails) = (decider.choose(condition, given, NEVER)?, decider.choose(condition, NEVER, given)?);
        let mut verdict = |on: &[u32], given: u32| {
            if given == NEVER { Ok(NEVER) } else { self.by_flags(on, &open, given, decider) }
        };
        let (with, without) = (verdict(&more, holds)?, verdict(on, fails)?);
        decider.choose(condition, with, without)
    }

    fn rank(&self, arm: u32) -> (i32, Reverse<u32>) {
        (self.facts(arm).priority, Reverse(arm))
    }

    /// Whether one more arm could change the winner of a tie.
    fn matters(&self, arm: u32, winner: Option<u32>) -> bool {
        winner.is_none_or(|winner| self.rank(arm) > self.rank(winner) || self.displaces(arm, winner).is_some())
    }

    /// The verdict for arms whose flags are on.
    fn by_lookaheads(&self, tags: &[u32], verdicts: &mut Verdicts, budget: &mut Budget) -> Result<u32, Excess> {
        if tags == [self.0.len() as u32] {
            return Ok(verdicts.add(Verdict::Holds));
        }
        let (open, sure): (Vec<u32>, Vec<u32>) = tags.iter().partition(|&&arm| self.facts(arm).look.is_some());
        if open.len() > MOST_TESTS {
            return Err(Excess::Work(budget.limits.states));
        }
        self.branch(&sure, &open, verdicts, budget)
    }

    /// Tests only the lookaheads among `open` that could still change the winner.
    fn branch(&self, sure: &[u32], open: &[u32], verdicts: &mut Verdicts, budget: &mut Budget) -> Result<u32, Excess> {
        budget.spend((sure.len() + open.len() + 4).pow(2) / 4 + if open.is_empty() { 0 } else { 200 })?;
        let winner = self.winner(sure);
        let mattering = open.iter().copied().filter(|&arm| self.matters(arm, winner));
        let Some(look) = mattering.max_by_key(|&arm| self.rank(arm)).and_then(|arm| self.facts(arm).look) else {
            return Ok(verdicts.add(winner.map_or(Verdict::Nothing, Verdict::Win)));
        };
        let (mut more, open): (Vec<u32>, Vec<u32>) = open.iter().partition(|&&arm| self.facts(arm).look == Some(look));
        more.extend(sure);
        more.order();
        let yes = self.branch(&more, &open, verdicts, budget)?;
        let no = self.branch(sure, &open, verdicts, budget)?;
        Ok(verdicts.add(Verdict::Test { look, yes, no }))
    }
}
