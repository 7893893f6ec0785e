//! The forms that a rule has by the `when(...)` in its patterns.
//!
//! Each form gets arms of its own, under the condition that the flags are as it needs them. So ties fall as they would in a spec
//! that has only that form. The forms of a rule run side by side in the DFA, and minimization merges them wherever they agree.

use super::Lowerer;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{Interner, RuleId};
use crate::spec::{Condition, Grammar, Rule, settings};
use lexgen_automata::pattern::Pattern;

/// How many flags the patterns of one rule may name. Each of them can double the rule's forms.
pub const MOST_FLAGS_IN_PATTERNS: u32 = 6;

/// One form of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    /// A setting of the flags with which the rule's patterns have this form.
    pub(crate) assumed: u64,
    /// When it takes part, unless it always does.
    pub(crate) when: Option<Condition>,
}

impl Lowerer<'_> {
    /// The forms of a rule. There is at least one.
    pub(super) fn variations(&mut self, rule: &Rule) -> Fallible<Vec<Variation>> {
        let grammar = self.grammar;
        let only = || vec![Variation { assumed: rule.assumed.unwrap_or(0), when: rule.when.clone() }];
        if rule.assumed.is_some() || grammar.flags.is_empty() {
            return Ok(only());
        }
        self.asked = 0;
        self.patterns(rule)?;
        let mask = self.asked;
        if mask.count_ones() > MOST_FLAGS_IN_PATTERNS {
            let message = format!(
                "{} names {} flags in its patterns, and can name {MOST_FLAGS_IN_PATTERNS}",
                self.subject,
                mask.count_ones()
            );
            return Err(Diagnostic::error("limit", rule.span, message).help("split it into rules with `when = ...`"));
        }
        let is_ruled_out = |setting: u64| {
            rule.when.as_ref().is_some_and(|when| when.mask(grammar) & !mask == 0 && !when.holds(grammar, setting))
        };
        let (mut forms, mut by_form): (Interner<Vec<Pattern>>, Vec<Vec<u64>>) = Default::default();
        for setting in settings(mask).filter(|&setting| mask != 0 && !is_ruled_out(setting)) {
            self.assumed = setting;
            let form = forms.intern(&self.patterns(rule)?);
            by_form.resize(forms.items.len(), Vec::new());
            by_form[form].push(setting);
        }
        let variation = |settings: &Vec<u64>| {
            let parts = rule.when.iter().cloned().chain([Condition::one_of(grammar, mask, settings)]);
            Variation { assumed: settings[0], when: Some(Condition::All(parts.collect())) }
        };
        Ok(if by_form.is_empty() { only() } else { by_form.iter().map(variation).collect() })
    }

    /// The rule's own pattern, and those of its lookaheads and lookbehinds.
    fn patterns(&mut self, rule: &Rule) -> Fallible<Vec<Pattern>> {
        let around = rule.lookahead.iter().chain(&rule.lookbehind).map(|look| &look.0);
        [&rule.pattern].into_iter().chain(around).map(|expr| self.expr(expr, rule.fold)).collect()
    }
}

/// The grammar with a rule of its own for each form of the rules that `need` it, unless no such rule has several.
pub(crate) fn as_rules(grammar: &Grammar, forms: &[Vec<Variation>], need: impl Fn(RuleId) -> bool) -> Option<Grammar> {
    let is_split = |index: usize| forms[index].len() > 1 && need(RuleId::new(index));
    (0..forms.len()).find(|&index| is_split(index))?;
    let mut rules: Vec<Rule> = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let own = |form: &Variation| Rule { when: form.when.clone(), assumed: Some(form.assumed), ..rule.clone() };
        if is_split(index) { rules.extend(forms[index].iter().map(own)) } else { rules.push(rule.clone()) }
    }
    Some(Grammar { rules, ..grammar.clone() })
}
