//! Scans short texts on the subset DFA, where each match still has its rule.

use crate::check::Checker;
use crate::check::witnesses::{Symbols, Texts};
use crate::ids::{Interner, ModeId, RuleId, StateId};
use crate::lower::arms::{Arm, Captures};
use crate::machine::situations::{Situation, TRIVIA};
use crate::machine::{Machine, Verdict};
use crate::spec::{Grammar, Rule};
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::pattern::Set;
use lexgen_automata::pattern::anchors::outermost;
use std::cell::Cell;

/// A place that only a longer text leads to is not looked at.
pub(super) const LONGEST_TEXT: usize = 100;
/// What making a text and setting up its scan cost, in steps of the DFA.
const STEPS_TO_START: usize = 10;
/// A rule that can start with this many characters has no opener.
const FEWEST_FIRST_CHARACTERS: usize = 20;

/// A longest match.
#[derive(Clone, Copy)]
pub(super) struct Match<'a> {
    pub(super) arm: &'a Arm,
    pub(super) rule: &'a Rule,
    /// Its length in bytes.
    pub(super) length: usize,
}

/// A state of the DFA, and how to get there.
pub(super) struct Place {
    pub(super) state: StateId,
    /// The number of a start state.
    pub(super) start: usize,
    /// A shortest text that leads from that start to the state.
    pub(super) text: Vec<u8>,
}

pub(super) struct Reader<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) machine: &'a Machine,
    pub(super) captures: &'a [Captures],
    pub(super) dfa: &'a Dfa,
    pub(super) symbols: &'a Symbols,
    texts: &'a Texts<'a>,
    /// The distinct states in which tokens start.
    start_states: Interner<StateId>,
    /// For each of those, the first number that it has as a start state.
    pub(super) starts: Vec<usize>,
    pub(super) flags: u64,
    pub(super) steps_left: Cell<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(checker: &'a Checker) -> Self {
        let Checker { grammar, machine, captures, texts, symbols, .. } = checker;
        let dfa = &machine.subsets.dfa;
        let mut start_states: Interner<StateId> = Interner::default();
        let is_new = |&start: &usize| start_states.items.len() == start_states.intern(&dfa.starts[start]);
        let starts =
            (0..machine.token_starts()).filter(|&start| machine.situations.is_possible(start)).filter(is_new).collect();
        Self {
            grammar,
            machine,
            captures,
            dfa,
            symbols,
            texts,
            start_states,
            starts,
            flags: 0,
            steps_left: Cell::new(0),
        }
    }

    /// Takes steps from the budget, and tells whether any are left.
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
        self.steps_left.get() > 0
    }

    /// The places of the states that are `wanted`, the shortest texts first, for as long as the budget lasts.
    pub(super) fn places(&self, wanted: impl Fn(StateId) -> bool) -> impl Iterator<Item = Place> {
        self.texts.order.iter().filter(move |&&state| wanted(state)).map_while(|&state| {
            let (start, text) = (self.starts[self.start_states.find(&self.texts.origin(state))?], self.texts.of(state));
            (text.len() <= LONGEST_TEXT && self.spend(STEPS_TO_START + text.len())).then_some(Place {
                state,
                start,
                text,
            })
        })
    }

    /// Whether any rule matches in a state, whatever its conditions.
    pub(super) fn accepts(&self, state: StateId) -> bool {
        self.dfa.label(state) != 0
    }

    pub(super) fn mode(&self, start: usize) -> ModeId {
        ModeId::new(start / self.machine.situations.per_mode())
    }

    /// Whether the lookahead with this start state allows `rest` as the rest of the input.
    fn holds(&self, look: usize, rest: &[u8]) -> bool {
        self.spend(rest.len());
        self.accepts(self.dfa.run(self.dfa.starts[look], rest))
    }

    /// The arm that wins in `state`, if `rest` is the rest of the input.
    pub(super) fn winner(&self, state: StateId, rest: &[u8]) -> Option<&'a Arm> {
        let verdicts = &self.machine.arm_verdicts;
        let mut verdict = verdicts.under(self.machine.arm_verdict(state), self.flags);
        loop {
            match verdicts.get(verdict) {
                Verdict::Test { look, yes, no } => verdict = if self.holds(look, rest) { yes } else { no },
                Verdict::Win(arm) => return Some(&self.machine.arms[arm as usize]),
                _ => return None,
            }
        }
    }

    /// The arms that match in `state`, if `rest` is the rest of the input.
    pub(super) fn matching(&self, state: StateId, rest: &[u8]) -> impl Iterator<Item = &'a Arm> {
        let (machine, arms) = (self.machine, self.machine.subsets.tags(state));
        self.spend(arms.len());
        let takes_part = move |&&arm: &&u32| {
            machine.is_on(arm, self.flags) && machine.looks[arm as usize].is_none_or(|look| self.holds(look, rest))
        };
        arms.iter().filter(takes_part).map(move |&arm| &machine.arms[arm as usize])
    }

    /// Whether a rule matches the first `length` bytes of an input, be it the winner or not.
    pub(super) fn matches(&self, start: usize, rule: RuleId, input: &[u8], length: usize) -> bool {
        self.spend(STEPS_TO_START + length);
        self.matching(self.dfa.run(self.dfa.starts[start], &input[..length]), &input[length..])
            .any(|arm| arm.rule == rule)
    }

    /// Whether a rule matches a whole input.
    pub(super) fn matches_all(&self, start: usize, rule: RuleId, input: &[u8]) -> bool {
        self.matches(start, rule, input, input.len())
    }

    /// The longest match at the start of an input.
    pub(super) fn first(&self, start: usize, input: &[u8]) -> Option<Match<'a>> {
        self.first_within(start, input, input.len())
    }

    /// The same, among the matches of at most `longest` bytes.
    pub(super) fn first_within(&self, start: usize, input: &[u8], longest: usize) -> Option<Match<'a>> {
        self.spend(STEPS_TO_START + longest);
        let (mut state, mut best): (StateId, Option<Match>) = (self.dfa.starts[start], None);
        for length in 1..=longest {
            state = self.dfa.step(state, input[length - 1]);
            if state == DEAD {
                break;
            }
            if let Some(arm) = self.accepts(state).then(|| self.winner(state, &input[length..])).flatten() {
                best = Some(Match { arm, rule: self.grammar.rule(arm.rule), length });
            }
        }
        best
    }

    /// The start of the next token in the same mode, after a match of `rule` that ends the text `before`.
    pub(super) fn start_after(&self, start: usize, rule: &Rule, before: &[u8]) -> usize {
        let situations = &self.machine.situations;
        let category = rule.variant.map(|variant| situations.categories[variant.index()]).filter(|&it| it != TRIVIA);
        let situation = Situation {
            is_same: false,
            category: category.unwrap_or(situations.get(start).category),
            behind: situations
                .behind
                .iter()
                .fold(0, |bits, behind| 2 * bits + usize::from(self.holds(behind.0, before))),
            place: usize::from(before.ends_with(b"\n")),
        };
        situations.beside(start, situation)
    }

    /// The matches of an input, with `None` for an error. They end at the first error, change of mode or delimiter.
    pub(super) fn all(&self, mut start: usize, input: &[u8]) -> Vec<Option<Match<'a>>> {
        let (mut matches, mut done): (Vec<Option<Match>>, usize) = (Vec::new(), 0);
        while done < input.len() {
            let found = self.first(start, &input[done..]).filter(|found| found.rule.error.is_none());
            matches.push(found);
            let Some(found) = found.filter(|found| !leads_elsewhere(found.rule)) else { break };
            done += found.length;
            start = self.start_after(start, found.rule, &input[..done]);
        }
        matches
    }

    /// Whether a parser or the mode of the scanner can tell that the rule has matched.
    pub(super) fn is_noticed(&self, rule: &Rule) -> bool {
        !self.grammar.is_unseen(rule) || !rule.switches.is_empty()
    }

    /// What a message calls the culprit of a trap.
    pub(super) fn subject(&self, rule: RuleId) -> String {
        let is_skip = self.grammar.rule(rule).variant.is_none() && self.grammar.rule(rule).error.is_none();
        if is_skip { "this skip".to_owned() } else { self.grammar.describe(rule) }
    }
}

/// Whether the text after a match is read by other means: by another mode, or by the search for a delimiter.
pub(super) fn leads_elsewhere(rule: &Rule) -> bool {
    rule.closer.is_some() || !rule.switches.is_empty()
}

/// Whether two rules yield the same kind, and do the same to the modes.
pub(super) fn are_alike(a: &Rule, b: &Rule) -> bool {
    (a.variant, a.error, &a.switches) == (b.variant, b.error, &b.switches)
}

/// Whether an arm starts with one of a few signs, as a comment does, and not with nearly anything, as a line of text does.
pub(super) fn has_opener(arm: &Arm) -> bool {
    outermost(&arm.body, false).is_some_and(|first| count_in_ascii(&first) < FEWEST_FIRST_CHARACTERS)
}

pub(super) fn count_in_ascii(set: &Set) -> usize {
    set.ranges().iter().map(|&(low, high)| (high + 1).min(0x80).saturating_sub(low) as usize).sum()
}

/// Whether a byte may be part of a word. All beyond ASCII are taken for letters.
pub(super) fn is_in_words(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
