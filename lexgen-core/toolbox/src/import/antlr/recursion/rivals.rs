//! A recursive rule competes in a spec with its start alone, and in ANTLR with its whole match. This finds the rules for which
//! that makes a difference.

use crate::import::antlr::dfa::Dfa;
use crate::import::antlr::expr::Expr;
use crate::import::antlr::grammar::Yield;
use crate::import::antlr::simulate::{Dropping, Nfa, Thread};
use crate::import::antlr::translate::Translator;

#[derive(Default)]
pub(super) struct Rivals {
    /// Another rule that may match more than the start.
    longer: Option<String>,
    /// Whether the rule itself can start with that text in another way, or there are too many states to tell.
    is_ambiguous: bool,
    /// Whether something matches the start, or a part of it.
    pub(super) has_shorter: bool,
}

/// The threads after one text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Race {
    start: Vec<Thread>,
    siblings: Vec<Thread>,
    other_rules: Vec<Thread>,
}

impl Rivals {
    /// Why `subject`, which takes over after the start, may not get the texts that the rule gets in ANTLR.
    pub(super) fn doubt(&self, subject: &str) -> Option<String> {
        match &self.longer {
            Some(rival) => Some(format!("{subject} competes with its first delimiter alone, and can lose to {rival}")),
            None => self.is_ambiguous.then(|| format!("this rule can also start as its part with {subject} does")),
        }
    }
}

impl Translator<'_> {
    /// `siblings` are the rule's other alternatives. Neither they nor `start` use a rule.
    pub(super) fn rivals(&self, rule: usize, start: &Expr, siblings: &Expr) -> Rivals {
        let (all, mut own) = (&self.modes.nfa, Nfa::default());
        let (start, siblings) = (own.add(start, Dropping::Lazy), own.add(siblings, Dropping::Lazy));
        let mode = self.modes.rules[rule].mode.as_str();
        let mut other_rules = self.modes.start(mode);
        other_rules.retain(|thread| thread.rule != rule);
        let first = Race { start: own.start([start]), siblings: own.start([siblings]), other_rules };
        let sets = [self.modes.sets_in([mode]), own.classes()].concat();
        let dfa = Dfa::search(&sets, first, |race, symbol| {
            let start = Some(own.step(&race.start, symbol)).filter(|start| !start.is_empty())?;
            let siblings = own.step(&race.siblings, symbol);
            Some(Race { start, siblings, other_rules: all.step(&race.other_rules, symbol) })
        });
        let Some(dfa) = dfa else { return Rivals { is_ambiguous: true, ..Rivals::default() } };

        let mut rivals = Rivals::default();
        for race in &dfa.states {
            let winner = all.winner(&race.other_rules);
            rivals.has_shorter |= winner.is_some() || own.winner(&race.siblings).is_some();
            // The token of a `more` rule goes on after its match.
            let mut longer = winner.filter(|&winner| self.modes.rules[winner].yields == Yield::More);
            if own.winner(&race.start).is_some() {
                longer = longer.or(all.going_on(&race.other_rules));
                rivals.is_ambiguous |= !race.siblings.is_empty() || own.going_on(&race.start).is_some();
            }
            rivals.longer = rivals.longer.or(longer.map(|rival| self.modes.rules[rival].name.clone()));
        }
        rivals
    }
}
