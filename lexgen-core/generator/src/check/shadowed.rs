//! Rules that never win, and rules that win only by coming first.

use super::Checker;
use super::constraints::Constraints;
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::ids::{Map, RuleId, StateId};
use crate::machine::Reason;
use lexgen_automata::dfa::DEAD;
use std::collections::BTreeSet;

/// How far a search for a fitting rest of the input goes before the rule gets the benefit of the doubt.
const MOST_CONFIGURATIONS: usize = 2000;
/// Once all searches together have taken this many steps, each goes only as far as the fewest configurations.
pub(super) const MOST_STEPS: usize = 5_000_000;
const FEWEST_CONFIGURATIONS: usize = 30;
/// A longer pattern is not quoted in a help.
const LONGEST_QUOTED: usize = 100;
/// Reports of overlap can be quadratic in the number of rules.
const MOST_OVERLAPS: usize = 100;

impl Checker<'_> {
    /// A rest of the input that gives these answers, and that no match from `state` goes on into.
    fn rest(&self, state: StateId, answers: &[(usize, bool)]) -> Option<Vec<u8>> {
        if answers.is_empty() {
            return Some(Vec::new());
        }
        let (machine, none) = (self.machine, Constraints::default());
        let all = none.and_end(&machine.minimal, state, answers);
        // A shortest text for the lookaheads that must hold usually keeps the other constraints too, and is far quicker to find.
        let wanted: Vec<(usize, bool)> = answers.iter().copied().filter(|answer| answer.1).collect();
        let rest = self.search_rest(none.and_end(&machine.minimal, DEAD, &wanted), wanted.len())?;
        let kept = rest.iter().try_fold(all.clone(), |constraints, &byte| constraints.after(machine, &[byte]));
        if kept.is_some_and(|kept| kept.kept_at_end(machine)) {
            Some(rest)
        } else {
            self.search_rest(all, answers.len())
        }
    }

    /// A shortest text that keeps constraints on this many lookaheads. It is empty if the search is given up.
    fn search_rest(&self, start: Constraints, lookaheads: usize) -> Option<Vec<u8>> {
        let (machine, cost) = (self.machine, lookaheads + 1);
        let most = MOST_CONFIGURATIONS
            .min(FEWEST_CONFIGURATIONS + self.steps_left.get() / (cost * self.symbols.examples.len()));
        let step = |constraints: &Constraints, bytes: &[u8], nexts: &mut Vec<Constraints>| {
            self.steps_left.set(self.steps_left.get().saturating_sub(cost));
            nexts.extend(constraints.after(machine, bytes))
        };
        let found = self.symbols.search(&[start], most, step, |constraints| constraints.kept_at_end(machine));
        found.unwrap_or(Some(Vec::new()))
    }

    /// The state of the minimal DFA that a state of the subset DFA has become.
    fn minimal(&self, state: StateId) -> StateId {
        let (machine, text) = (self.machine, self.texts.of(state));
        let start = machine.subsets.dfa.starts.iter().position(|&start| machine.subsets.dfa.run(start, &text) == state);
        start.map_or(DEAD, |start| machine.minimal.run(machine.minimal.starts[start], &text))
    }

    /// The answer that an arm needs from its lookahead, if it has one.
    fn needs(&self, arm: u32) -> Vec<(usize, bool)> {
        self.machine.looks[arm as usize].map(|look| (look, true)).into_iter().collect()
    }

    /// Which rules win somewhere.
    fn winners(&self) -> Vec<bool> {
        let machine = self.machine;
        let mut wins: Vec<bool> = vec![false; self.grammar.rules.len()];
        for &state in &self.texts.order {
            let verdict = machine.winners[machine.subsets.dfa.label(state) as usize];
            for (answers, winner) in if verdict == 0 { Vec::new() } else { machine.arm_verdicts.paths(verdict) } {
                let Some(rule) = winner.map(|arm| self.rule_of(arm)).filter(|rule| !wins[rule.index()]) else {
                    continue;
                };
                wins[rule.index()] = answers.is_empty() || self.rest(self.minimal(state), &answers).is_some();
            }
        }
        wins
    }

    pub(super) fn shadowed_rules(&mut self, excused: &[bool]) {
        let (grammar, machine) = (self.grammar, self.machine);
        let wins = self.winners();
        // For each loser: the best state in which it matches, and the rules that take its texts.
        let mut losses: Map<RuleId, (StateId, u32, Vec<RuleId>)> = Map::default();
        let mut can_hold: Map<u32, bool> = Map::default();
        for &state in &self.texts.order {
            for &arm in machine.subsets.tags(state).iter().filter(|&&arm| !wins[self.rule_of(arm).index()]) {
                if !excused[self.rule_of(arm).index()]
                    && *can_hold.entry(arm).or_insert_with(|| {
                        self.rest(DEAD, &self.needs(arm)).is_some() && machine.flags_for_arms(&[arm], 0).is_some()
                    })
                {
                    let takers = &mut losses.entry(self.rule_of(arm)).or_insert((state, arm, Vec::new())).2;
                    let winner = machine.ties.winner(&self.tied(state, arm)).map(|winner| self.rule_of(winner));
                    takers.extend(
                        winner.filter(|winner| {
                            *winner != self.rule_of(arm) && takers.len() < 5 && !takers.contains(winner)
                        }),
                    );
                }
            }
        }
        for rule in (0..wins.len()).filter(|&rule| !wins[rule] && !excused[rule]).map(RuleId::new) {
            let (span, subject) = (grammar.rule(rule).span, grammar.describe(rule));
            let Some((state, arm, takers)) = losses.remove(&rule) else {
                self.warn(rule, "matches_nothing", format!("{subject} matches nothing"), |finding| {
                    finding
                        .label(span, "")
                        .help("no text meets all that its pattern and its conditions ask for; correct or remove it")
                });
                continue;
            };
            let (tied, mut text) = (self.tied(state, arm), self.texts.of(state));
            let winner = machine.ties.winner(&tied).unwrap_or(arm);
            let matched = quoted(&text);
            text.extend(self.rest(DEAD, &self.needs(arm)).unwrap_or_default());
            let (fate, help) = match machine.ties.reason(&tied, winner, arm) {
                _ if winner == arm => (
                    "another match is longer or comes first".to_owned(),
                    "remove it, or narrow the rules that match on into its lookahead".to_owned(),
                ),
                reason => {
                    let priority = grammar.rule(self.rule_of(winner)).priority.saturating_add(1);
                    let because = match reason {
                        Reason::Priority => "has a higher priority",
                        Reason::Order => "comes first",
                        _ => "is more specific",
                    };
                    (
                        format!("`{}` {because}", self.name(self.rule_of(winner))),
                        format!("remove it, narrow the other rule, or give it `priority = {priority}`"),
                    )
                }
            };
            self.warn(
                rule,
                "never_wins",
                format!("{subject} can never win: it matches {matched}, but {fate}"),
                |finding| {
                    let finding = finding.label(span, "").witness(&text).help(help);
                    takers.iter().fold(finding, |finding, &taker| {
                        finding.label(grammar.rule(taker).span, "this rule takes its texts")
                    })
                },
            );
        }
    }

    /// The arms that match in `state` whenever `arm` does, with some flags that it takes part with.
    fn tied(&self, state: StateId, arm: u32) -> Vec<u32> {
        let looks = &self.machine.looks;
        let flags = self.machine.flags_for_arms(&[arm], self.grammar.first_flags()).unwrap_or(0);
        let tags = self.machine.subsets.tags(state).iter().copied().filter(|&other| self.machine.is_on(other, flags));
        tags.filter(|&other| looks[other as usize].is_none_or(|look| Some(look) == looks[arm as usize])).collect()
    }

    /// Words that show the loser's pattern without any text of the winner's, if that can be written shortly.
    fn subtraction(&self, winner: u32, loser: u32) -> Option<String> {
        let [first, second] = [winner, loser].map(|arm| self.grammar.rule(self.rule_of(arm)));
        let pattern = format!("{} - {}", second.pattern.operand(), first.pattern.operand());
        let is_enough = first.fold == second.fold && !self.machine.arms[winner as usize].is_conditional;
        let pattern = if self.grammar.header.is_file { pattern } else { format!("#[pattern({pattern})]") };
        (is_enough && pattern.len() <= LONGEST_QUOTED)
            .then(|| format!(", as `{pattern}` does for `{}`", self.grammar.rule_name(second)))
    }

    pub(super) fn overlaps(&mut self) {
        let (grammar, machine) = (self.grammar, self.machine);
        let dead: BTreeSet<usize> = self.found.iter().map(|finding| finding.start()).collect();
        let mut seen: Vec<bool> = vec![false; machine.subsets.accepts.len()];
        let mut reported: Vec<(RuleId, RuleId)> = Vec::new();
        for state in self.texts.order.clone() {
            let label = machine.subsets.dfa.label(state) as usize;
            let tags = machine.subsets.tags(state);
            if tags.len() < 2 || std::mem::replace(&mut seen[label], true) {
                continue;
            }
            for (answers, winner) in machine.arm_verdicts.paths(machine.winners[label]) {
                let Some(winner) = winner else { continue };
                for &loser in tags {
                    let (first, second) = (self.rule_of(winner), self.rule_of(loser));
                    let answers = [&answers[..], &self.needs(loser)].concat();
                    let same = machine.actions.of_rule[first.index()] == machine.actions.of_rule[second.index()];
                    let is_inherited = |arm: u32| machine.arms[arm as usize].is_inherited;
                    let modes = |rule: RuleId| &grammar.rule(rule).modes;
                    if same
                        || (is_inherited(loser)
                            && !(is_inherited(winner) && modes(first).iter().any(|mode| modes(second).contains(mode))))
                        || reported.len() == MOST_OVERLAPS
                        || reported.contains(&(first, second))
                        || dead.contains(&grammar.rule(second).span.start)
                    {
                        continue;
                    }
                    let Some(flags) = machine.flags_for_win(state, winner, loser, grammar.first_flags()) else {
                        continue;
                    };
                    let holds = |&arm: &u32| {
                        machine.is_on(arm, flags) && self.needs(arm).iter().all(|need| answers.contains(need))
                    };
                    let tied: Vec<u32> = tags.iter().copied().filter(holds).collect();
                    if machine.ties.winner(&tied) != Some(winner)
                        || machine.ties.reason(&tied, winner, loser) != Reason::Order
                        || self.allows(first, "overlap")
                    {
                        continue;
                    }
                    let Some(rest) = self.rest(self.minimal(state), &answers) else { continue };
                    reported.push((first, second));
                    let (text, names) = (self.texts.of(state), [self.name(first), self.name(second)]);
                    let message = format!(
                        "`{}` and `{}` both match {}, and only their order decides",
                        names[0],
                        names[1],
                        quoted(&text)
                    );
                    let priority = grammar.rule(first).priority.saturating_add(1);
                    let help = format!(
                        "if both are meant to match {0}, give the one that should win `priority = {priority}`; \
                         if not, one pattern is too wide: narrow it{1}",
                        quoted(&text),
                        self.subtraction(winner, loser).unwrap_or_default()
                    );
                    let finding = Diagnostic::new(Severity::Warning, "overlap", message)
                        .label(grammar.rule(second).span, "this rule loses")
                        .label(grammar.rule(first).span, "this rule comes first, and wins")
                        .witness(&[text, rest].concat())
                        .help(help);
                    let fewest = machine.flags_for_tie(state, [first, second], grammar.first_flags());
                    self.warn_with(fewest.unwrap_or(flags), second, *finding);
                }
            }
        }
    }
}
