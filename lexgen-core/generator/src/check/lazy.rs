//! Lazy quantifiers that do more, or less, than their author meant.
//!
//! A rule with one matches as the regex crate would. So its first alternative that matches wins, whatever the others could
//! take, and a lazy part with nothing after it takes as little as it may.

use super::Checker;
use crate::diagnostic::quoted;
use crate::ids::RuleId;
use lexgen_automata::pattern::{Kind, Pattern};

/// More ways to pick alternatives than this are not tried.
const MOST_PICKS: usize = 200;

/// The pattern with one alternative in place of a choice, for each choice that no lazy part comes before.
fn picks(pattern: &Pattern) -> Vec<Pattern> {
    let mut found: Vec<Pattern> = Vec::new();
    match &pattern.kind {
        Kind::Alt(parts) => found.extend(parts.iter().cloned().chain(parts.iter().flat_map(picks))),
        Kind::Repeat { body, max: Some(1), .. } => found = picks(body),
        Kind::Concat(parts) => {
            let count = parts.iter().position(|part| part.lazy).map_or(parts.len(), |lazy| lazy + 1);
            for (at, part) in parts[..count].iter().enumerate() {
                let within = |pick: Pattern| Pattern::concat([&parts[..at], &[pick], &parts[at + 1..]].concat());
                found.extend(picks(part).into_iter().take(MOST_PICKS.saturating_sub(found.len())).map(within));
            }
        }
        _ => {}
    }
    found.truncate(MOST_PICKS);
    found
}

/// If the pattern ends in a lazy repetition: the same with that one greedy.
fn greedy_at_the_end(pattern: &Pattern) -> Option<Pattern> {
    match &pattern.kind {
        Kind::Repeat { body, min, max, lazy: true } if *max != Some(*min) => {
            Some(body.clone().repeat(*min, *max, false))
        }
        Kind::Repeat { body, max: Some(1), .. } => greedy_at_the_end(body),
        Kind::Alt(parts) => parts.iter().find_map(greedy_at_the_end),
        Kind::Concat(parts) => {
            let (last, others) = parts.split_last()?;
            Some(Pattern::concat([others, &[greedy_at_the_end(last)?]].concat()))
        }
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn lazy_rules(&mut self) {
        let (grammar, mut last): (_, Option<RuleId>) = (self.grammar, None);
        for arm in self.machine.arms.iter().filter(|arm| arm.body.lazy && !arm.is_inherited) {
            if last.replace(arm.rule) == Some(arm.rule) {
                continue;
            }
            let (rule, subject) = (grammar.rule(arm.rule), grammar.describe(arm.rule));
            // As an operand of `-`, each pick is lazy on its own.
            let apart = picks(&arm.body).into_iter().map(|pick| pick.minus(Pattern::nothing()));
            let ending = greedy_at_the_end(&arm.body).and_then(|greedy| self.cut_short(&arm.body, greedy));
            let (text, message, help) = if let Some((text, words)) = ending {
                let help = match rule.lookahead.iter().find(|lookahead| lookahead.1) {
                    Some((end, _)) => format!(
                        "a lookahead does not make it go on: for the text before {0}, write `any+ - any* {0} any*`, or if that is a string, `any, up_to = {0}`",
                        end.operand()
                    ),
                    None => "write after it what ends it, or take the `?` out".to_owned(),
                };
                (text, format!("{subject} ends in a lazy part, which takes as little as it may: {words}"), help)
            } else if let Some((text, words)) = self.cut_short(&arm.body, Pattern::alt(apart.collect())) {
                let message = format!("{subject} has a lazy part, so its first alternative that matches wins: {words}");
                (text, message, "give each alternative a rule of its own; the rules can have the same name".to_owned())
            } else {
                continue;
            };
            self.warn(arm.rule, "lazy", message, |finding| finding.label(rule.span, "").witness(&text).help(help));
        }
    }

    /// A shortest text of `meant` of which `lazy` takes only a part, and words that say so.
    fn cut_short(&mut self, lazy: &Pattern, meant: Pattern) -> Option<(Vec<u8>, String)> {
        let text = self.shortest(&meant.minus(lazy.clone())).ok()??;
        let dfa = self.shop.dfa(lazy).ok()?;
        let taken = (1..text.len()).rev().find(|&length| dfa.label(dfa.run(dfa.starts[0], &text[..length])) != 0)?;
        let words = format!("it takes only {} of {}", quoted(&text[..taken]), quoted(&text));
        Some((text, words))
    }
}
