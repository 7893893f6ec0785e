//! Findings about a grammar, each proved on its automata and shown with a shortest text.

mod classes;
mod conditions;
pub(crate) mod constraints;
mod greedy;
mod lazy;
pub(crate) mod logos;
mod negation;
mod shadowed;
mod spelling;
mod swallowed;
mod traps;
pub(crate) mod unclosed;
pub(crate) mod witnesses;

use crate::diagnostic::{Diagnostic, Severity};
use crate::ids::{ModeId, RuleId};
use crate::lower::arms::Captures;
use crate::machine::Machine;
use crate::spec::{Flag, Grammar, MAIN, words};
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::order::Order;
use lexgen_automata::pattern::Pattern;
use lexgen_automata::thompson::Workshop;
use std::cell::Cell;
use witnesses::{Symbols, Texts};

struct Checker<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    captures: &'a [Captures],
    /// Shortest texts for the states of the subset DFA.
    texts: Texts<'a>,
    symbols: &'a Symbols,
    /// For questions about single patterns.
    shop: Workshop,
    /// What is left of the steps that all searches for a rest of the input may take together.
    steps_left: Cell<usize>,
    found: Vec<Diagnostic>,
}

/// `used` tells which named patterns a rule needs.
pub(crate) fn findings(grammar: &Grammar, machine: &Machine, captures: &[Captures], used: &[bool]) -> Vec<Diagnostic> {
    let symbols = Symbols::of(&[machine], grammar.options.text);
    let dfa = &machine.subsets.dfa;
    let texts = Texts::new(dfa, &symbols, &dfa.starts[..machine.token_starts()]);
    let (shop, steps_left) =
        (Workshop::new(Alphabet::Bytes, Budget::new(grammar.options.limits)), Cell::new(shadowed::MOST_STEPS));
    let mut checker = Checker {
        grammar,
        machine,
        captures,
        texts,
        symbols: &symbols,
        shop,
        steps_left,
        found: grammar.warnings.clone(),
    };
    let impossible = checker.impossible_conditions();
    checker.shadowed_rules(&impossible);
    checker.overlaps();
    checker.greedy_rules();
    checker.swallowed_tokens();
    checker.traps();
    checker.lazy_rules();
    checker.negations();
    checker.literals_like_regexes();
    checker.long_escapes();
    checker.misleading_classes();
    checker.unknown_callbacks();
    // Whoever does not ask for good errors gets this only as a note.
    if grammar.options.recover {
        checker.found.extend(unclosed::findings(grammar, machine, Severity::Warning));
    }
    if !grammar.lacks_rules {
        checker.unused_modes();
        checker.unused_patterns(used);
        checker.unused_flags();
    }
    checker.found.order_by_key(Diagnostic::start);
    if !grammar.flags.is_empty() {
        // Each form of a rule may give the same finding.
        checker.found.dedup_by(|a, b| a.code == b.code && a.labels == b.labels);
    }
    checker.found
}

impl Checker<'_> {
    fn allows(&self, rule: RuleId, code: &str) -> bool {
        self.grammar.rule(rule).allowed.iter().any(|allowed| allowed == code)
    }

    fn rule_of(&self, arm: u32) -> RuleId {
        self.machine.arms[arm as usize].rule
    }

    fn name(&self, rule: RuleId) -> String {
        self.grammar.rule_name(self.grammar.rule(rule))
    }

    /// A shortest text of a pattern that is made of parts of the grammar.
    fn shortest(&mut self, pattern: &Pattern) -> Result<Option<Vec<u8>>, Excess> {
        let dfa = self.shop.dfa(pattern)?;
        let texts = Texts::new(&dfa, self.symbols, &dfa.starts);
        Ok(texts.order.iter().find(|&&state| dfa.label(state) != 0).map(|&state| texts.of(state)))
    }

    /// A warning about `rule`, unless it is allowed there. It names the flags with which the rule matches its example.
    fn warn(
        &mut self,
        rule: RuleId,
        code: &'static str,
        message: String,
        finish: impl FnOnce(Box<Diagnostic>) -> Box<Diagnostic>,
    ) {
        let finding = finish(Diagnostic::new(Severity::Warning, code, message));
        let flags = finding.witness.as_ref().and_then(|text| self.flags_for_match(rule, text));
        self.warn_with(flags.unwrap_or(self.grammar.first_flags()), rule, *finding);
    }

    /// The same, for a finding whose example needs these flags.
    fn warn_with(&mut self, flags: u64, rule: RuleId, mut finding: Diagnostic) {
        if !self.allows(rule, finding.code) {
            finding.message += &self.grammar.needing(flags);
            self.found.push(finding);
        }
    }

    /// Flags with which a rule matches as much of `text` as it can.
    fn flags_for_match(&self, rule: RuleId, text: &[u8]) -> Option<u64> {
        let (machine, usual) = (self.machine, self.grammar.first_flags());
        let mut state = machine.unconditional[self.grammar.rule(rule).modes.first()?.index()];
        let mut best: Option<u64> = None;
        for &byte in text.iter().filter(|_| !self.grammar.flags.is_empty()) {
            state = machine.subsets.dfa.step(state, byte);
            let arms = machine.subsets.tags(state).iter().filter(|&&arm| self.rule_of(arm) == rule);
            let flags = arms.filter_map(|&arm| machine.flags_for_arms(&[arm], usual));
            best = flags.min_by_key(|flags| (flags ^ usual).count_ones()).or(best);
        }
        best
    }

    fn unused_patterns(&mut self, used: &[bool]) {
        for (named, _) in
            self.grammar.names.iter().zip(used).filter(|(named, used)| !**used && !named.name.starts_with('_'))
        {
            let finding =
                Diagnostic::new(Severity::Warning, "unused_name", format!("no rule uses the pattern `{}`", named.name));
            self.found.push(*finding.label(named.span, "").help(format!("remove it, or name it `_{}`", named.name)));
        }
    }

    fn unused_flags(&mut self) {
        let mentions = self.grammar.flag_mentions();
        // A callback may ask for a flag too, and so may a parser.
        let may_be_asked = |flag: &Flag| {
            let mut callbacks = self.grammar.rules.iter().flat_map(|rule| &rule.callback);
            flag.name.starts_with('_') || callbacks.any(|code| words(code.clone()).contains(&flag.constant()))
        };
        for flag in &self.grammar.flags {
            if mentions.iter().all(|(_, name)| *name != flag.name) && !may_be_asked(flag) {
                let message = format!("no rule depends on the flag `{}`", flag.name);
                let finding = Diagnostic::new(Severity::Warning, "unused_name", message).label(flag.span, "");
                self.found.push(*finding.help(format!("remove it, or name it `_{}`", flag.name)));
            }
        }
    }

    fn unused_modes(&mut self) {
        let grammar = self.grammar;
        let onward = |mode: &crate::spec::Mode| {
            mode.parents.iter().copied().chain(mode.otherwise.and_then(|it| it.0.target())).collect()
        };
        let mut exits: Vec<Vec<ModeId>> = grammar.modes.iter().map(onward).collect();
        let allowed = (0..grammar.modes.len()).filter(|&mode| grammar.modes[mode].may_be_unused).map(ModeId::new);
        let mut entered: Vec<ModeId> = allowed.chain([MAIN]).collect();
        for (index, rule) in grammar.rules.iter().enumerate() {
            // A callback can enter a mode too, but only by naming it.
            let code = rule.callback.as_ref().map(ToString::to_string).unwrap_or_default();
            let named = code.split(|c: char| c != '_' && !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let by_callback =
                named.filter_map(|word| grammar.modes.iter().position(|mode| mode.name == word).map(ModeId::new));
            let targets: Vec<ModeId> =
                rule.switches.iter().filter_map(|switch| switch.target()).chain(by_callback).collect();
            rule.modes.iter().for_each(|mode| exits[mode.index()].extend(&targets));
            if self.allows(RuleId::new(index), "unused_mode") {
                entered.extend(&rule.modes);
            }
        }
        let mut is_entered: Vec<bool> = vec![false; grammar.modes.len()];
        while let Some(mode) = entered.pop() {
            is_entered[mode.index()] = true;
            entered.append(&mut exits[mode.index()]);
        }
        for (mode, _) in grammar.modes.iter().zip(is_entered).filter(|(_, is_entered)| !is_entered) {
            let finding =
                Diagnostic::new(Severity::Warning, "unused_mode", format!("the mode `{}` is never entered", mode.name));
            self.found.push(*finding.label(mode.span, "").help(format!(
                "enter it with `push({0})` or `goto({0})`; if your own code sets it, add `allow(unused_mode)` to one of its rules",
                mode.name
            )));
        }
    }
}
