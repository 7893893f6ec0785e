//! The enums that logos refuses for what their rules match.
//!
//! Such an enum gets a warning and builds, since an older logos or an older `lexgen-logos` took it. No other findings are given for logos's derive.

use super::witnesses::{Symbols, Texts};
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::ids::RuleId;
use crate::machine::Machine;
use crate::spec::{Grammar, Logos};
use lexgen_automata::order::Order;

/// Reports of ties can be quadratic in the number of rules.
const MOST_TIES: usize = 20;

pub(crate) fn findings(grammar: &Grammar, logos: &Logos, machine: &Machine) -> Vec<Diagnostic> {
    let mut found = logos.warnings.clone();
    found.extend(
        witnessed_ties(grammar, logos, machine).into_iter().map(|(rules, text)| *tie(grammar, logos, rules, &text)),
    );
    found.order_by_key(Diagnostic::start);
    found
}

/// The grammar without the priorities of logos 0.13, if it has a tie that no logos took and those priorities could matter.
///
/// Such an enum was written for `lexgen-logos` itself, which gives each tie to the more specific rule, and then to the earlier.
pub(crate) fn without_older_priorities(grammar: &Grammar, machine: &Machine) -> Option<Grammar> {
    let logos = grammar.options.logos.as_ref()?;
    if logos.ranks.iter().all(|rank| rank.older_priority == rank.priority)
        || witnessed_ties(grammar, logos, machine).iter().all(|(rules, _)| older_logos_took(logos, *rules))
    {
        return None;
    }
    let mut plain = grammar.clone();
    let logos = plain.options.logos.as_mut()?;
    logos.ranks.iter_mut().for_each(|rank| rank.older_priority = rank.priority);
    logos.rank(&mut plain.rules);
    Some(plain)
}

/// The first pairs of rules that tie, each with a shortest text that both match.
fn witnessed_ties(grammar: &Grammar, logos: &Logos, machine: &Machine) -> Vec<([RuleId; 2], Vec<u8>)> {
    let (mut found, mut ties) = (Vec::<([RuleId; 2], Vec<u8>)>::new(), ties(logos, machine).peekable());
    if ties.peek().is_some() {
        let (subsets, symbols) = (&machine.subsets, Symbols::of(&[machine], grammar.options.text));
        let texts = Texts::new(&subsets.dfa, &symbols, &machine.unconditional);
        for (label, rules) in ties {
            if found.len() < MOST_TIES && found.iter().all(|(known, _)| *known != rules) {
                let state = texts.order.iter().find(|&&state| subsets.dfa.label(state) == label);
                found.extend(state.map(|&state| (rules, texts.of(state))));
            }
        }
    }
    found
}

/// logos 0.13 had other default priorities, and before 0.16 it overlooked ties that it would have had to back up for.
fn older_logos_took(logos: &Logos, rules: [RuleId; 2]) -> bool {
    let [first, second] = rules.map(|rule| logos.ranks[rule.index()]);
    first.older_priority != second.older_priority || first.repeats_inside || second.repeats_inside
}

/// Each label of the subset DFA in which two rules of one priority match, and no rule of a higher one does.
fn ties<'a>(logos: &'a Logos, machine: &'a Machine) -> impl Iterator<Item = (u32, [RuleId; 2])> + 'a {
    (0..).zip(&machine.subsets.accepts).filter(|(_, tags)| tags.len() > 1).filter_map(|(label, tags)| {
        let rule = |arm: &u32| machine.arms[*arm as usize].rule;
        let (priority, look) =
            (|arm: &u32| logos.ranks[rule(arm).index()].priority, |arm: &u32| machine.looks[*arm as usize]);
        let least = tags.iter().filter(|arm| look(arm).is_none()).map(priority).max().unwrap_or(0);
        let best: Vec<&u32> = tags.iter().filter(|arm| priority(arm) >= least).collect();
        // Two different lookaheads may never hold together.
        let hold_together = |a: &u32, b: &u32| look(a).is_none() || look(b).is_none() || look(a) == look(b);
        best.iter().find_map(|a| {
            let rival = best.iter().find(|b| rule(a) < rule(b) && priority(a) == priority(b) && hold_together(a, b))?;
            Some((label, [rule(a), rule(rival)]))
        })
    })
}

fn tie(grammar: &Grammar, logos: &Logos, rules: [RuleId; 2], text: &[u8]) -> Box<Diagnostic> {
    let priority = logos.ranks[rules[0].index()].priority;
    let [a, b] = rules.map(|rule| grammar.rule_name(grammar.rule(rule)));
    let message =
        format!("`{a}` and `{b}` both match {} at priority {priority}, which logos 0.16 refuses", quoted(text));
    Diagnostic::new(Severity::Warning, "overlap", message)
        .label(grammar.rule(rules[1]).span, "")
        .label(grammar.rule(rules[0]).span, "")
        .witness(text)
        .help(format!("give the one that should win `priority = {}`", priority.saturating_add(1)))
}
