//! Skips that run on into a token, as `\s+` does into a newline.
//!
//! This is only said of a skip that takes each character of the token on its own too. A comment is meant to hold
//! what looks like tokens.

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::ids::{Interner, RuleId, StateId};
use crate::machine::Verdict;
use lexgen_automata::dfa::DEAD;
use lexgen_automata::order::Order;

/// How many texts of such characters are tried from each start state.
const MOST_TEXTS: usize = 200;

impl Checker<'_> {
    pub(super) fn swallowed_tokens(&mut self) {
        let mut reported: Vec<(RuleId, RuleId)> = Vec::new();
        for flags in self.machine.telling_flags(self.grammar.first_flags()) {
            self.swallowed_with(flags, &mut reported);
        }
    }

    fn swallowed_with(&mut self, flags: u64, reported: &mut Vec<(RuleId, RuleId)>) {
        let (grammar, machine, dfa) = (self.grammar, self.machine, &self.machine.subsets.dfa);
        let winner = |state: StateId| match machine
            .arm_verdicts
            .get(machine.arm_verdicts.under(machine.arm_verdict(state), flags))
        {
            Verdict::Win(arm) => Some(machine.arms[arm as usize].rule),
            _ => None,
        };
        let mut starts: Interner<StateId> = Interner::with(DEAD);
        let within_a_line =
            (0..machine.token_starts()).step_by(3).filter(|&start| !machine.situations.get(start).is_same);
        within_a_line.for_each(|start| _ = starts.intern(&dfa.starts[start]));
        for &start in &starts.items[1..] {
            let is_skip = |rule: &RuleId| machine.actions.of_rule[rule.index()] == machine.actions.skip();
            let mut skips: Vec<(RuleId, &Vec<u8>)> = self
                .symbols
                .examples
                .iter()
                .filter_map(|blank| Some((winner(dfa.run(start, blank)).filter(is_skip)?, blank)))
                .collect();
            skips.order_by_key(|skip| skip.0);
            skips.dedup_by_key(|skip| skip.0);
            for (skip, blank) in skips {
                let takes = |symbol: &&Vec<u8>| {
                    machine
                        .subsets
                        .tags(dfa.run(start, symbol))
                        .iter()
                        .any(|&arm| machine.arms[arm as usize].rule == skip && machine.is_on(arm, flags))
                };
                let symbols: Vec<&Vec<u8>> = self.symbols.examples.iter().filter(takes).collect();
                let (mut texts, mut seen): (Vec<Vec<u8>>, Interner<StateId>) = (vec![Vec::new()], Interner::with(DEAD));
                for index in 0..MOST_TEXTS {
                    let Some(text) = texts.get(index).cloned() else { break };
                    let longer = symbols.iter().map(|symbol| [&text[..], symbol].concat());
                    texts.extend(longer.filter(|text| seen.items.len() == seen.intern(&dfa.run(start, text))));
                    let Some(token) =
                        winner(dfa.run(start, &text)).filter(|&rule| grammar.rule(rule).variant.is_some())
                    else {
                        continue;
                    };
                    let both = [&blank[..], &text].concat();
                    if winner(dfa.run(start, &both)) != Some(skip)
                        || reported.contains(&(skip, token))
                        || self.allows(token, "swallows")
                    {
                        continue;
                    }
                    reported.push((skip, token));
                    let message =
                        format!("this skip swallows a `{}`: it takes all of {}", self.name(token), quoted(&both));
                    let finding = Diagnostic::new(Severity::Warning, "swallows", message)
                        .label(grammar.rule(skip).span, "")
                        .label(
                            grammar.rule(token).span,
                            format!("this rule gets {} only where no skip runs into it", quoted(&text)),
                        )
                        .witness(&both)
                        .help("take the token's characters out of the skip, or let it skip one character at a time");
                    self.warn_with(flags, skip, *finding);
                }
            }
        }
    }
}
