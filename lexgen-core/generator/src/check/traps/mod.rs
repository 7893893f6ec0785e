//! Traps: specs whose rules are each right alone, but together misread a text that their author has not thought of.
//!
//! The states of the DFA tell where a trap may lie, and give a short text for each such place. A [`Reader`] then scans that text
//! and some variations of it, so a finding shows what a scanner really does. Looking for the places takes time in proportion to
//! the DFA. The scans have a budget, and the shortest texts get it first.

mod crlf;
mod line_ends;
mod mid_word;
mod outrun;
mod reader;

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ids::{Map, RuleId};
use crate::spec::Grammar;
use reader::Reader;
use std::collections::BTreeSet;

/// The steps that the scans for one kind of trap may take, with all settings of the flags together.
const MOST_STEPS: usize = 2_000_000;
/// More findings of one kind are not shown.
const MOST_OF_A_KIND: usize = 20;
/// A longer pattern is not quoted in a help.
const LONGEST_QUOTED: usize = 100;

/// A text that is misread.
struct Trap {
    /// The rule that has to change.
    culprit: RuleId,
    /// Another rule that has a part in it, and what to say of that rule.
    other: Option<(RuleId, String)>,
    message: String,
    example: Vec<u8>,
    help: String,
}

/// A kind of trap.
struct Kind {
    /// The name of its finding.
    code: &'static str,
    /// Finds the traps with the reader's flags, the shortest examples first.
    search: fn(&Reader) -> Vec<Trap>,
    /// How many of them are reported for one culprit. One wide rule can harm any number of others.
    most_for_a_rule: usize,
    /// Puts together the traps that are reported as one.
    merge: fn(&Grammar, Vec<Trap>) -> Vec<Trap>,
}

/// If two rules make traps of several kinds, only the first is reported.
const KINDS: [Kind; 4] = [
    Kind { code: "swallows", search: line_ends::traps, most_for_a_rule: 1, merge: |_, traps| traps },
    Kind { code: "swallows", search: outrun::traps, most_for_a_rule: 3, merge: |_, traps| traps },
    Kind { code: "crlf", search: crlf::traps, most_for_a_rule: 1, merge: |_, traps| traps },
    Kind { code: "mid_word", search: mid_word::traps, most_for_a_rule: 1, merge: mid_word::merge },
];

impl Checker<'_> {
    pub(super) fn traps(&mut self) {
        let grammar = self.grammar;
        let settings = self.machine.telling_flags(grammar.first_flags());
        let mut reader = Reader::new(self);
        // Rules go by their places here, since that is what earlier findings have of them.
        let earlier = |code: &'static str| self.found.iter().filter(move |finding| finding.code == code);
        let greedy: BTreeSet<usize> = earlier("greedy").map(Diagnostic::start).collect();
        let mut pairs: BTreeSet<BTreeSet<usize>> =
            earlier("swallows").map(|finding| finding.labels.iter().map(|label| label.span.start).collect()).collect();
        let mut findings: Vec<Diagnostic> = Vec::new();
        for Kind { code, search, most_for_a_rule, merge } in KINDS {
            let (mut kept, mut counts): (Vec<Trap>, Map<RuleId, usize>) = Default::default();
            let place = |rule: RuleId| grammar.rule(rule).span.start;
            reader.steps_left.set(MOST_STEPS);
            for &flags in &settings {
                if flags != settings[0] && !reader.spend(self.texts.order.len()) {
                    break;
                }
                reader.flags = flags;
                for trap in search(&reader) {
                    let count = counts.entry(trap.culprit).or_default();
                    let is_new = *count < most_for_a_rule
                        && !greedy.contains(&place(trap.culprit))
                        && pairs.insert(trap.rules().map(place).collect());
                    if is_new && trap.rules().all(|rule| !self.allows(rule, code)) {
                        *count += 1;
                        kept.push(Trap { message: trap.message + &grammar.needing(flags), ..trap });
                    }
                }
            }
            findings.extend(
                merge(grammar, kept).into_iter().take(MOST_OF_A_KIND).map(|trap| trap.into_finding(grammar, code)),
            );
        }
        // A rule that is outrun may never win at all. Its finding would then advise a priority, which cannot help.
        let outrun: BTreeSet<usize> = findings
            .iter()
            .filter(|it| it.code == "swallows")
            .filter_map(|it| Some(it.labels.get(1)?.span.start))
            .collect();
        for finding in self.found.iter_mut().filter(|it| it.code == "never_wins" && outrun.contains(&it.start())) {
            finding.help = Some("narrow the other rule, which also takes the longer texts".to_owned());
        }
        self.found.append(&mut findings);
    }
}

impl Trap {
    fn rules(&self) -> impl Iterator<Item = RuleId> {
        [self.culprit].into_iter().chain(self.other.as_ref().map(|other| other.0))
    }

    fn into_finding(self, grammar: &Grammar, code: &'static str) -> Diagnostic {
        let Trap { culprit, other, message, example, help } = self;
        let mut finding = Diagnostic::new(Severity::Warning, code, message).label(grammar.rule(culprit).span, "");
        if let Some((rule, words)) = other.filter(|other| other.0 != culprit) {
            finding = finding.label(grammar.rule(rule).span, words);
        }
        *finding.witness(&example).help(help)
    }
}

/// Words that show a rule's pattern without the texts of the pattern `unwanted`, if that can be written shortly.
fn without(grammar: &Grammar, rule: RuleId, unwanted: &str) -> String {
    let rule = grammar.rule(rule);
    let pattern = format!("{} - ({unwanted})", rule.pattern.operand());
    // Groups capture nothing inside a difference.
    if pattern.len() > LONGEST_QUOTED || rule.pattern.to_string().contains("(?<") || rule.value.is_some() {
        String::new()
    } else if grammar.header.is_file {
        format!(": write `{pattern}`")
    } else if rule.variant.is_some() {
        format!(": write `#[pattern({pattern})]`")
    } else {
        format!(": write `skip({pattern})`")
    }
}
