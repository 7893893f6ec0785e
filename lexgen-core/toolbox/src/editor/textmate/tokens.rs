//! The regexes for the tokens of a mode, in the order in which TextMate has to try them.
//!
//! Rules that TextMate need not tell apart make one *kind*, as all keywords do.

use super::change::Change;
use super::line::{Accepts, Place, WithinLine, after_crlf};
use super::long::LastLine;
use super::order::{self, Outcome};
use super::sets::NOTHING_LEFT;
use super::situations::Situations;
use super::{Export, limits};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Interner, Map, StateId};
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::grammar::{Class, ModeId, RuleId};
use lexgen_generator::interface::machine::Verdict;
use std::collections::{BTreeSet, HashSet};

/// The most rules that get a regex each because one for all would be too large.
const MOST_APART: usize = 100;

/// All that TextMate does with a token.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub(super) class: Class,
    pub(super) change: Change,
    /// The rule, if it is the only one. That is so if it has a delimiter, or groups that matter.
    pub(super) rule: Option<RuleId>,
    /// What conditions such as `after` see in it, if the next token can depend on that.
    pub(super) last_category: Option<u8>,
    /// How it ends, if it goes on past the line.
    pub(super) last_line: Option<LastLine>,
}

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) regex: String,
}

impl Export<'_> {
    pub(super) fn line(&self, start: StateId, firsts: Option<&Set>) -> WithinLine {
        let start = if self.work.excess().is_some() { DEAD } else { start };
        let line = WithinLine::new(&self.machine.subsets.dfa, &self.symbols, start, firsts);
        self.work.spend(line.dfa.table.len());
        line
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

    /// The rules that can win in a state of the subset DFA.
    pub(super) fn winners(&self, state: StateId) -> impl Iterator<Item = RuleId> {
        let arms =
            self.machine.arm_verdicts.paths(self.machine.arm_verdict(state)).into_iter().filter_map(|(_, arm)| arm);
        arms.map(|arm| self.machine.arms[arm as usize].rule)
    }

    /// For each way through a state's verdict: a regex that tests for it, and the rule that wins then.
    fn ways(&self, state: StateId) -> Vec<(String, Option<RuleId>)> {
        let test =
            |(look, holds): (usize, bool)| format!("(?{}{})", if holds { '=' } else { '!' }, self.lookaheads[&look]);
        let paths = self.machine.arm_verdicts.paths(self.machine.arm_verdict(state)).into_iter();
        paths
            .map(|(answers, arm)| {
                (answers.into_iter().map(test).collect(), arm.map(|arm| self.machine.arms[arm as usize].rule))
            })
            .collect()
    }

    /// The condition under which some rule wins in a state.
    pub(super) fn any_winner(&self, state: StateId) -> Option<String> {
        let ways = self.ways(state).into_iter().map(|(test, rule)| (test, rule.map(RuleId::index))).collect();
        Outcome { ways, matching: Vec::new() }.condition(|_| true)
    }

    /// A regex for each lookahead, by the number of its start state.
    pub(super) fn lookaheads(&self) -> Map<usize, String> {
        let dfa = &self.machine.subsets.dfa;
        let holds = |state: StateId| self.machine.arm_verdicts.get(self.machine.arm_verdict(state)) == Verdict::Holds;
        let mut regexes: Map<usize, String> = Map::default();
        for (arm, look) in self.machine.arms.iter().zip(&self.machine.looks) {
            let Some(look) = *look else { continue };
            let line = self.line(dfa.starts[look], None);
            // What is still undecided at the end of the line is decided as if the input ended there.
            let is_decided = |place: &Place| dfa.is_settled(place.state) || place.is_past_the_end;
            let accepts: Accepts =
                line.places.iter().map(|place| (is_decided(place) && holds(place.state)).then(String::new)).collect();
            let regex = line.continuations(&line.dfa.starts, &accepts).regex(0, &self.sets);
            if regex.is_none() {
                self.approximate(arm.rule, limits::TOO_LARGE);
            } else if line.places.iter().any(|place| place.is_past_the_end && !dfa.is_settled(place.state)) {
                self.approximate(arm.rule, limits::LOOKAHEAD);
            }
            let minds_the_end =
                |place: &Place| !place.is_past_the_end && holds(place.state) != holds(dfa.step(place.state, b'\n'));
            if line.places.iter().any(minds_the_end) {
                self.approximate(arm.rule, limits::INPUT_END);
            }
            let minds_crlf = |place: &Place| {
                let after_crlf = after_crlf(dfa, place.state).filter(|_| !place.is_past_the_end);
                after_crlf.is_some_and(|state| holds(state) != holds(dfa.step(place.state, b'\n')))
            };
            if line.places.iter().any(minds_crlf) {
                self.approximate(arm.rule, limits::CRLF);
            }
            // A token that takes the line break has nothing after it.
            let at_the_end = if holds(dfa.starts[look]) { format!("|{NOTHING_LEFT}") } else { String::new() };
            regexes.insert(look, regex.unwrap_or_default() + &at_the_end);
        }
        regexes
    }

    /// The tokens from a start state of the subset DFA. If there are `firsts`, only those that start with one.
    pub(super) fn tokens(&self, situations: &Situations, start: StateId, firsts: Option<&Set>) -> Vec<Token> {
        let line = self.line(start, firsts);
        self.note_crlf(&line);
        let (mut tokens, mut left_out) = self.tokens_with(situations, &line, &BTreeSet::new());
        // One regex for many rules can be far larger than one for each.
        if (2..=MOST_APART).contains(&left_out.len()) {
            (tokens, left_out) = self.tokens_with(situations, &line, &left_out);
        }
        left_out.into_iter().for_each(|rule| self.approximate(rule, limits::TOO_LARGE));
        tokens
    }

    /// Lists each rule that can win after a CRLF in this line, if none with its class and its changes of mode can after an LF.
    pub(super) fn note_crlf(&self, line: &WithinLine) {
        let dfa = &self.machine.subsets.dfa;
        let winners = |state: StateId| self.ahead(state).into_iter().flat_map(|state| self.winners(state));
        let effect = |id: RuleId| (self.classes[id.index()], &self.grammar.rule(id).switches);
        for place in line.places.iter().filter(|place| !place.is_past_the_end) {
            let after_lf = dfa.step(place.state, b'\n');
            let Some(after_crlf) = after_crlf(dfa, place.state).filter(|&state| state != after_lf) else { continue };
            let with_lf: HashSet<_> = winners(after_lf).map(effect).collect();
            let only_with_crlf = winners(after_crlf).filter(|&id| !with_lf.contains(&effect(id)));
            only_with_crlf.for_each(|rule| self.approximate(rule, limits::CRLF));
        }
    }

    /// The tokens, and the rules whose regex is too large. Each of the rules `apart` is a kind by itself.
    fn tokens_with(
        &self,
        situations: &Situations,
        line: &WithinLine,
        apart: &BTreeSet<RuleId>,
    ) -> (Vec<Token>, BTreeSet<RuleId>) {
        let (mut kinds, mut members) = (Interner::<Kind>::default(), BTreeSet::<(usize, RuleId)>::new());
        let mut number = |rule: RuleId, kind: Kind| {
            let number = kinds.intern(&Kind { rule: kind.rule.or(apart.contains(&rule).then_some(rule)), ..kind });
            members.insert((number, rule));
            number
        };
        let mut outcomes: Vec<Outcome> = Vec::new();
        for &place in &line.places {
            if self.goes_on(place) {
                let kind = self.unfinished(place.state, situations.mode).map(|(rule, kind)| number(rule, kind));
                outcomes.push(Outcome { ways: vec![(String::new(), kind)], matching: kind.into_iter().collect() });
                continue;
            }
            let mut finished = |rule: RuleId| number(rule, self.finished(rule, place, situations));
            let ways = self.ways(place.state).into_iter().map(|(test, rule)| (test, rule.map(&mut finished))).collect();
            let arms = self.machine.subsets.tags(place.state).iter().map(|&arm| arm as usize);
            let sure = arms.filter(|&arm| self.machine.looks[arm].is_none());
            outcomes.push(Outcome { ways, matching: sure.map(|arm| finished(self.machine.arms[arm].rule)).collect() });
        }
        let (mut tokens, mut left_out) = (Vec::<Token>::new(), BTreeSet::<RuleId>::new());
        // TextMate tries the `end` of a region before the rules inside it.
        let is_in_the_end = |kind: usize| kinds.items[kind].change.is_exit() && kinds.items[kind].last_line.is_none();
        for (kind, regex) in order::ordered(line, &outcomes, is_in_the_end, &self.sets, &self.work) {
            match regex {
                Some(regex) => tokens.push(Token { kind: kinds.items[kind].clone(), regex }),
                None => left_out.extend(members.range((kind, RuleId(0))..(kind + 1, RuleId(0))).map(|member| member.1)),
            }
        }
        (tokens, left_out)
    }

    /// The kind of a match that ends at `place`.
    fn finished(&self, id: RuleId, place: Place, situations: &Situations) -> Kind {
        let (rule, kind) = (self.grammar.rule(id), self.kind(id, situations.mode));
        let last_category = situations.category_left_by(rule, kind.change);
        match kind.change {
            Change::Push(_) | Change::Goto(_) => Kind { last_category, ..kind },
            Change::Stay if kind.rule.is_none() => {
                let class = kind.class.filter(|_| !(place.is_blank && self.grammar.is_unseen(rule)));
                Kind { class, last_category, ..kind }
            }
            _ => kind,
        }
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
