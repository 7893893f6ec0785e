//! Tells why a token leaves the fastest path of its mode, and which rule is the cause.

use super::paths::{Path, Paths};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Map, StateId};
use lexgen_generator::Spec;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{ModeId, RuleId};
use lexgen_generator::interface::machine::Machine;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

/// Why a token is found on a slower path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Cause {
    /// It is a skip, and more than blanks.
    Skip,
    /// A window cuts the token into several segments.
    Pieces,
    /// A window cannot tell the token from those of this rule.
    Resembles(RuleId),
    /// The token and the text after it may be the start of a token of this rule.
    ReadsOn(RuleId),
    /// The window ignores case, and this keyword does not.
    Case,
    /// The rule's own pattern is too much for the faster path.
    Pattern,
}

impl Cause {
    /// The cause in words, with what the user can do about it.
    pub(super) fn describe(self, spec: &Spec, path: Path) -> String {
        match (self, path) {
            (Self::Skip, _) => {
                "A window passes over blanks, and no other skips. That is usual for comments.".to_owned()
            }
            (Self::Pieces, _) => {
                "It is not one word or one row of signs. That is usual for strings and decimals.".to_owned()
            }
            (Self::Resembles(rule), _) => {
                format!(
                    "A window cannot tell it from {}. Give that rule a first character of its own.",
                    label(spec, rule)
                )
            }
            (Self::ReadsOn(rule), _) => {
                format!(
                    "It may be the start of {}. Split that rule, and let the parser join the parts.",
                    label(spec, rule)
                )
            }
            (Self::Case, _) => {
                "Most keywords of this mode ignore case, so its window does. Give this one `ignore(case)` too."
                    .to_owned()
            }
            (Self::Pattern, Path::Tables) => {
                "Its lookahead or its pattern is too much for direct code. Shorten them, if such tokens are frequent."
                    .to_owned()
            }
            (Self::Pattern, _) => {
                "Its first character, its length and the next character do not decide it. Loosen its pattern."
                    .to_owned()
            }
        }
    }
}

/// A rule's name and its line.
pub(super) fn label(spec: &Spec, rule: RuleId) -> String {
    let grammar = &spec.compiled().grammar;
    format!("{} (line {})", grammar.rule_name(&grammar.rules[rule.index()]), super::line_of(spec, rule))
}

/// The rules that may win in a state of the subset automaton.
fn winners(machine: &Machine, state: StateId) -> impl Iterator<Item = RuleId> {
    let ways = machine.arm_verdicts.paths(machine.winners[machine.subsets.dfa.label(state) as usize]);
    ways.into_iter().filter_map(|(_, arm)| Some(machine.arms[arm? as usize].rule))
}

/// A text that a rule wins, and the number of the start state from which it does.
pub(super) struct Example {
    pub(super) start: usize,
    pub(super) text: Vec<u8>,
}

/// A shortest example for each rule that wins some text in a mode.
pub(super) fn examples(machine: &Machine, mode: ModeId) -> BTreeMap<RuleId, Example> {
    let dfa = &machine.subsets.dfa;
    let readable_first = || (b'a'..=b'z').chain(b' '..=u8::MAX).chain(0..b' ');
    let mut found: BTreeMap<RuleId, Example> = BTreeMap::new();
    let mut seen: BTreeSet<StateId> = BTreeSet::from([DEAD]);
    let mut waiting: VecDeque<(StateId, Example)> =
        machine.starts(mode).map(|start| (dfa.starts[start], Example { start, text: Vec::new() })).collect();
    while let Some((state, Example { start, text })) = waiting.pop_front() {
        for rule in winners(machine, state).filter(|_| !text.is_empty()) {
            found.entry(rule).or_insert_with(|| Example { start, text: text.clone() });
        }
        for byte in readable_first().filter(|&byte| seen.insert(dfa.step(state, byte))) {
            waiting.push_back((dfa.step(state, byte), Example { start, text: [&text[..], &[byte]].concat() }));
        }
    }
    found
}

/// Finds causes in one mode.
pub(super) struct Causes<'a> {
    machine: &'a Machine,
    paths: &'a Paths<'a>,
    /// The answers of [`Self::rival`].
    rivals: Map<(StateId, Option<RuleId>), Option<RuleId>>,
}

impl<'a> Causes<'a> {
    pub(super) fn new(machine: &'a Machine, paths: &'a Paths<'a>) -> Self {
        Self { machine, paths, rivals: Map::default() }
    }

    /// Why the match at `span` takes `path`. It was scanned from the start state with the number `start`.
    pub(super) fn of(&mut self, path: Path, input: &[u8], start: usize, span: Range<usize>) -> Cause {
        let dfa = &self.machine.subsets.dfa;
        let first = dfa.step(dfa.starts[start], input[span.start]);
        let last = input[span.start + 1..span.end].iter().fold(first, |state, &byte| dfa.step(state, byte));
        let own = winners(self.machine, last).next();
        let actions = &self.machine.actions;
        if path == Path::Direct && own.is_some_and(|rule| actions.of_rule[rule.index()] == actions.skip()) {
            return Cause::Skip;
        }
        if path == Path::Direct && self.paths.cuts_apart(input, span.clone()) {
            return Cause::Pieces;
        }
        let beyond = input.get(span.end).map_or(DEAD, |&byte| dfa.step(last, byte));
        if let Some(rule) = self.rival(beyond, own) {
            return Cause::ReadsOn(rule);
        }
        if self.paths.is_refused_when_folded(&input[span.clone()]) && self.minds_case(start, &input[span], own) {
            return Cause::Case;
        }
        if path == Path::Tables {
            return Cause::Pattern;
        }
        self.rival(last, own).or_else(|| self.rival(first, own)).map_or(Cause::Pattern, Cause::Resembles)
    }

    /// Whether `own` wins a text, and not the same letters in another case.
    fn minds_case(&self, start: usize, text: &[u8], own: Option<RuleId>) -> bool {
        let dfa = &self.machine.subsets.dfa;
        let winner = |text: &[u8]| winners(self.machine, dfa.run(dfa.starts[start], text)).next();
        own.is_some() && [text.to_ascii_lowercase(), text.to_ascii_uppercase()].iter().any(|other| winner(other) != own)
    }

    /// The rule, other than `own`, that wins soonest after `state`. Keywords are passed over, since a window tells them apart.
    fn rival(&mut self, state: StateId, own: Option<RuleId>) -> Option<RuleId> {
        let (machine, paths) = (self.machine, self.paths);
        *self.rivals.entry((state, own)).or_insert_with(|| {
            let is_rival = |&rule: &RuleId| Some(rule) != own && !paths.is_keyword(rule);
            let (mut seen, mut waiting) = (BTreeSet::from([state]), VecDeque::from([state]));
            while let Some(state) = waiting.pop_front() {
                if let Some(rule) = winners(machine, state).find(is_rival) {
                    return Some(rule);
                }
                waiting.extend(machine.subsets.dfa.row(state).iter().filter(|&&next| seen.insert(next)));
            }
            None
        })
    }
}
