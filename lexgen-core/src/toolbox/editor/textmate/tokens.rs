//! The regexes for the tokens of a mode, in the order in which TextMate has to try them.
//!
//! Rules that TextMate need not tell apart make one *kind*, as all keywords do. A token that is still unfinished at the end
//! of a line is a kind too: its regex takes the rest of the line, and another finds its end in a later one.

use super::change::Change;
use super::line::{Accepts, Line, Place};
use super::order::{self, Outcome};
use super::sets::NOTHING_LEFT;
use super::situations::Situations;
use super::{Export, limits};
use crate::automata::dfa::{DEAD, reachable};
use crate::ids::{Interner, Map, ModeId, RuleId, StateId};
use crate::machine::Verdict;
use crate::pattern::Set;
use crate::spec::Class;

/// All that TextMate does with a token.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub(super) class: Class,
    pub(super) change: Change,
    /// The rule, if it has a delimiter or groups that matter.
    pub(super) rule: Option<RuleId>,
    /// What conditions such as `after` see in it, if the next token can depend on that.
    pub(super) last_class: Option<u8>,
    /// If it goes on past the line: the regex that matches its last line.
    pub(super) last_line: Option<String>,
}

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) regex: String,
}

impl Export<'_> {
    pub(super) fn line(&self, start: StateId, firsts: Option<&Set>) -> Line {
        Line::new(&self.machine.subsets.dfa, &self.symbols, start, firsts)
    }

    /// What TextMate does with a match of this rule in this mode.
    pub(super) fn kind(&self, id: RuleId, mode: ModeId) -> Kind {
        let rule = self.grammar.rule(id);
        let change = if rule.closer.is_some() { Change::Stay } else { Change::of(&rule.switches, mode) };
        let has_groups = change != Change::Stay && self.captures[id.index()].tagged.is_some();
        Kind {
            class: self.classes[id.index()],
            change,
            rule: (rule.closer.is_some() || has_groups).then_some(id),
            ..Kind::default()
        }
    }

    /// The verdict of a state of the subset DFA, whose winners are arms.
    pub(super) fn verdict(&self, state: StateId) -> u32 {
        self.machine.winners[self.machine.subsets.dfa.label(state) as usize]
    }

    pub(super) fn winners(&self, state: StateId) -> impl Iterator<Item = RuleId> {
        let arms = self.machine.arm_verdicts.paths(self.verdict(state)).into_iter().filter_map(|(_, arm)| arm);
        arms.map(|arm| self.machine.arms[arm as usize].rule)
    }

    /// Whether the token is taken to go on in the next line. Blanks and changes of mode end where they can.
    fn goes_on(&self, place: Place) -> bool {
        let can_end = |rule: RuleId| place.is_blank || !self.grammar.rule(rule).switches.is_empty();
        place.is_past_the_end
            && !self.successors[place.state.index()].is_empty()
            && !self.winners(place.state).any(can_end)
    }

    /// For each way through a state's verdict: a regex that tests for it, and the rule that wins then.
    fn ways(&self, state: StateId) -> Vec<(String, Option<RuleId>)> {
        let test =
            |(look, holds): (usize, bool)| format!("(?{}{})", if holds { '=' } else { '!' }, self.lookaheads[&look]);
        let paths = self.machine.arm_verdicts.paths(self.verdict(state)).into_iter();
        paths
            .map(|(answers, arm)| {
                (answers.into_iter().map(test).collect(), arm.map(|arm| self.machine.arms[arm as usize].rule))
            })
            .collect()
    }

    /// The condition under which some rule wins in a state.
    fn any_winner(&self, state: StateId) -> Option<String> {
        let ways = self.ways(state).into_iter().map(|(test, rule)| (test, rule.map(RuleId::index))).collect();
        Outcome { ways, matching: Vec::new() }.condition(|_| true)
    }

    /// A regex for each lookahead, by the number of its start state.
    pub(super) fn lookaheads(&self) -> Map<usize, String> {
        let dfa = &self.machine.subsets.dfa;
        let holds = |state: StateId| self.machine.arm_verdicts.get(self.verdict(state)) == Verdict::Holds;
        let is_settled = |state: StateId| dfa.row(state).iter().all(|&next| next == state);
        let mut regexes: Map<usize, String> = Map::default();
        for (arm, look) in self.machine.arms.iter().zip(&self.machine.looks) {
            let Some(look) = *look else { continue };
            let line = self.line(dfa.starts[look], None);
            // What is still undecided at the end of the line is decided as if the input ended there.
            let is_decided = |place: &Place| is_settled(place.state) || place.is_past_the_end;
            let accepts: Accepts =
                line.places.iter().map(|place| (is_decided(place) && holds(place.state)).then(String::new)).collect();
            let regex = line.continuations(&line.dfa.starts, &accepts).regex(0, &self.sets);
            if regex.is_none() {
                self.approximate(arm.rule, limits::TOO_LARGE);
            } else if line.places.iter().any(|place| place.is_past_the_end && !is_settled(place.state)) {
                self.approximate(arm.rule, limits::LOOKAHEAD);
            }
            // A token that takes the line break has nothing after it.
            let at_the_end = if holds(dfa.starts[look]) { format!("|{NOTHING_LEFT}") } else { String::new() };
            regexes.insert(look, regex.unwrap_or_default() + &at_the_end);
        }
        regexes
    }

    /// A regex for the last line of a token that is in `state` at the start of a line. It matches no earlier line.
    fn last_line(&self, state: StateId) -> Option<String> {
        let line = self.line(state, None);
        let goes_on = |place: &Place| self.goes_on(Place { is_blank: false, ..*place });
        let goes_past: Accepts = line.places.iter().map(|place| goes_on(place).then(String::new)).collect();
        let ends = |place: &Place| self.any_winner(place.state).filter(|_| !goes_on(place) && !place.is_start);
        let [goes_past, ends] =
            [goes_past, line.places.iter().map(ends).collect()].map(|it| line.language(&it).regex(0, &self.sets));
        Some(format!("^(?!{})(?:{}|)", goes_past?, ends?))
    }

    /// The kind of a token that is in `state` at the end of a line, and goes on. It is that of the nearest match.
    fn unfinished(&self, state: StateId) -> Option<Kind> {
        let ahead = reachable(&self.successors, &[state]);
        let rule = ahead.iter().find_map(|&state| self.winners(state).next())?;
        let last_line = self.last_line(state);
        if last_line.is_none() {
            self.approximate(rule, limits::TOO_LARGE);
        } else if self.winners(state).next().is_none() {
            self.approximate(rule, limits::LINES);
        }
        Some(Kind { class: self.classes[rule.index()], last_line: Some(last_line?), ..Kind::default() })
    }

    /// The tokens from a start state of the subset DFA. If there are `firsts`, only those that start with one.
    pub(super) fn tokens(&self, situations: &Situations, start: StateId, firsts: Option<&Set>) -> Vec<Token> {
        let (line, mut kinds) = (self.line(start, firsts), Interner::<Kind>::default());
        let mut rules: Map<usize, RuleId> = Map::default();
        let mut outcomes: Vec<Outcome> = Vec::new();
        for &place in &line.places {
            if self.goes_on(place) {
                let kind = self.unfinished(place.state).map(|kind| kinds.intern(&kind));
                outcomes.push(Outcome { ways: vec![(String::new(), kind)], matching: kind.into_iter().collect() });
                continue;
            }
            let mut number = |rule: RuleId| {
                let mut kind = self.kind(rule, situations.mode);
                let is_plain = kind.change == Change::Stay && kind.rule.is_none();
                if is_plain && place.is_blank && self.grammar.is_unseen(self.grammar.rule(rule)) {
                    kind.class = None;
                }
                kind.last_class = situations.class_left_by(self.grammar.rule(rule)).filter(|_| is_plain);
                let number = kinds.intern(&kind);
                rules.entry(number).or_insert(rule);
                number
            };
            let ways = self.ways(place.state).into_iter().map(|(test, rule)| (test, rule.map(&mut number))).collect();
            let sure = self
                .machine
                .subsets
                .tags(place.state)
                .iter()
                .filter(|&&arm| self.machine.looks[arm as usize].is_none());
            outcomes.push(Outcome {
                ways,
                matching: sure.map(|&arm| number(self.machine.arms[arm as usize].rule)).collect(),
            });
        }
        let order = order::ordered(&line, &outcomes, |kind| kinds.items[kind].change.is_exit(), &self.sets);
        let token = |(kind, regex): (usize, Option<String>)| {
            if let (None, Some(&rule)) = (&regex, rules.get(&kind)) {
                self.approximate(rule, limits::TOO_LARGE);
            }
            Some(Token { kind: kinds.items[kind].clone(), regex: regex? })
        };
        order.into_iter().filter_map(token).collect()
    }

    /// A regex that takes no text, and matches before a character at which no token starts.
    pub(super) fn no_token(&self, start: StateId) -> String {
        let line = self.line(start, None);
        let accept =
            |&place: &Place| if self.goes_on(place) { Some(String::new()) } else { self.any_winner(place.state) };
        let any = line.continuations(&line.dfa.starts, &line.places.iter().map(accept).collect());
        let any = if any.dfa.starts[0] == DEAD { None } else { any.regex(0, &self.sets) };
        any.map_or(String::new(), |any| format!("(?!{any})")) + r"(?=[\s\S])"
    }
}
