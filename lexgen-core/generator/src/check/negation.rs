//! A `!` that was meant as "any character but", as in `"#" !"\n"`.
//!
//! `!x` matches every text that is not `x`, also those that hold an `x` and go on. That is meant in `!(any* x any*)`, where no
//! text that goes on from a refused one is taken either, and beside `&` and `-`.

use super::Checker;
use crate::diagnostic::quoted;
use crate::ids::RuleId;
use lexgen_automata::pattern::{Kind, Pattern};

/// For each `!`: its operand, and those texts of `pattern` in which the `!` takes a text of its operand and goes on.
fn negations(pattern: &Pattern, text: bool) -> Vec<(Pattern, Pattern)> {
    let anything = Pattern::any(text).star();
    match &pattern.kind {
        Kind::Minus(all, refused) if *all == anything => {
            let going_on = Pattern::concat(vec![refused.clone(), Pattern::any(text), anything]);
            vec![(refused.clone(), going_on.minus(refused.clone()))]
        }
        Kind::Alt(parts) => parts.iter().flat_map(|part| negations(part, text)).collect(),
        Kind::Repeat { body, .. } => negations(body, text),
        Kind::Concat(parts) => {
            let within = |(at, part): (usize, &Pattern)| {
                let around = move |(refused, inner): (Pattern, Pattern)| {
                    (refused, Pattern::concat([&parts[..at], &[inner], &parts[at + 1..]].concat()))
                };
                negations(part, text).into_iter().map(around)
            };
            parts.iter().enumerate().flat_map(within).collect()
        }
        _ => Vec::new(),
    }
}

impl Checker<'_> {
    pub(super) fn negations(&mut self) {
        let (grammar, mut last): (_, Option<RuleId>) = (self.grammar, None);
        for arm in self.machine.arms.iter().filter(|arm| !arm.is_inherited) {
            let rule = grammar.rule(arm.rule);
            let Some(operand) = grammar.negated(&rule.pattern) else { continue };
            if last.replace(arm.rule) == Some(arm.rule) {
                continue;
            }
            let runs_on = negations(&arm.body, grammar.options.text).into_iter().find_map(|(refused, whole)| {
                let text = self.shortest(&whole.and(arm.body.clone())).ok()??;
                Some((self.shortest(&refused).ok()??, text))
            });
            let Some((refused, text)) = runs_on else { continue };
            let message = format!(
                "{} does not stop at {}: it takes all of {}",
                grammar.describe(arm.rule),
                quoted(&refused),
                quoted(&text)
            );
            self.warn(arm.rule, "negation", message, |finding| {
                finding.label(rule.span, "").witness(&text).help(operand.in_place_of_negation())
            });
        }
    }
}
