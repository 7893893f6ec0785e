//! Rules that run past their own closing delimiter.
//!
//! A rule is delimited if its pattern is literal text, something unbounded, and literal text again.
//! It runs past the delimiter if it can swallow two of its own tokens with anything between them:
//! for its shortest match `t`, it matches `t x t` for every printable `x`. Doubled quotes, as in
//! `'it''s'`, do not count, since they allow nothing between the two.

use super::Checker;
use crate::diagnostic::quoted;
use crate::ids::{RuleId, StateId};
use lexgen_automata::dfa::Dfa;
use lexgen_automata::pattern::{Kind, Pattern};

fn parts<'a>(pattern: &'a Pattern, out: &mut Vec<&'a Pattern>) {
    match &pattern.kind {
        Kind::Concat(inner) => inner.iter().for_each(|part| parts(part, out)),
        _ => out.push(pattern),
    }
}

/// The literal text at the end of a delimited pattern.
fn closing(pattern: &Pattern) -> Option<String> {
    let mut sequence: Vec<&Pattern> = Vec::new();
    parts(pattern, &mut sequence);
    let letter =
        |part: &&Pattern| if let Kind::Chars(set) = &part.kind { set.single().and_then(char::from_u32) } else { None };
    let tail: Vec<char> = sequence.iter().rev().map_while(letter).collect();
    let body = &sequence[..sequence.len() - tail.len()];
    let unbounded = body
        .iter()
        .rposition(|part| matches!(part.kind, Kind::Repeat { max: None, .. } | Kind::Minus(..) | Kind::And(..)))?;
    let opens = body[..unbounded].iter().any(|part| letter(part).is_some());
    (opens && !pattern.lazy && tail.iter().any(|c| !c.is_alphanumeric())).then(|| tail.into_iter().rev().collect())
}

impl Checker<'_> {
    pub(super) fn greedy_rules(&mut self) {
        let (grammar, machine) = (self.grammar, self.machine);
        let dfa: &Dfa = &machine.subsets.dfa;
        let mut shortest: Vec<Option<StateId>> = vec![None; machine.arms.len()];
        for &state in self.texts.order.iter().rev() {
            machine.subsets.tags(state).iter().for_each(|&arm| shortest[arm as usize] = Some(state));
        }
        let mut last: Option<RuleId> = None;
        for (index, (arm, state)) in machine.arms.iter().zip(shortest).enumerate() {
            let (Some(close), Some(state)) = (closing(&arm.body), state) else { continue };
            let rule = grammar.rule(arm.rule);
            let (start, token) = (machine.unconditional[arm.modes[0].index()], self.texts.of(state));
            let twice = |between: &[u8]| [&token, between, &token].concat();
            let matches = |text: Vec<u8>| machine.subsets.tags(dfa.run(start, &text)).contains(&(index as u32));
            if arm.is_inherited
                || rule.closer.is_some()
                || ![b" ", b"a", b"0", b",", b"="].iter().all(|between| matches(twice(*between)))
                || last.replace(arm.rule) == Some(arm.rule)
            {
                continue;
            }
            let step = |state: &StateId, bytes: &[u8], nexts: &mut Vec<StateId>| nexts.push(dfa.run(*state, bytes));
            let accepts = |state: &StateId| machine.subsets.tags(*state).contains(&(index as u32));
            let onwards: Vec<u8> = (self.symbols.examples[..self.symbols.printable].iter())
                .filter_map(|first| {
                    Some(
                        [&first[..], &self.symbols.search(&[dfa.run(state, first)], 500, step, accepts).ok()??]
                            .concat(),
                    )
                })
                .min_by_key(Vec::len)
                .unwrap_or_else(|| twice(b" ")[token.len()..].to_vec());
            let (text, close) = ([token, onwards].concat(), quoted(close.as_bytes()));
            let message = format!(
                "{} runs past its closing {close}: it takes all of {}",
                grammar.describe(arm.rule),
                quoted(&text)
            );
            self.warn(arm.rule, "greedy", message, |finding| {
                finding
                    .label(rule.span, "")
                    .witness(&text)
                    .help(format!("make the inside lazy, as `any*?` is, or write it as `!(any* {close} any*)`"))
            });
        }
    }
}
