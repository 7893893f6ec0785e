//! The enums that logos refuses for what their rules match.
//!
//! Where an older logos took such an enum, it gets a warning and builds. No other findings are given for logos's derive.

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
    let mut ties = ties(logos, machine).peekable();
    if ties.peek().is_some() {
        let (subsets, symbols) = (&machine.subsets, Symbols::of(&[machine], grammar.options.text));
        let texts = Texts::new(&subsets.dfa, &symbols, &machine.unconditional);
        let mut reported: Vec<[RuleId; 2]> = Vec::new();
        for (label, rules) in ties {
            if reported.len() == MOST_TIES || reported.contains(&rules) {
                continue;
            }
            let Some(&state) = texts.order.iter().find(|&&state| subsets.dfa.label(state) == label) else { continue };
            reported.push(rules);
            found.push(*tie(grammar, logos, rules, &texts.of(state)));
        }
    }
    found.order_by_key(Diagnostic::start);
    found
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
    let [first, second] = rules.map(|rule| logos.ranks[rule.index()]);
    // logos 0.13 had other default priorities, and before 0.16 it overlooked ties that it would have had to back up for.
    let was_taken = first.older_priority != second.older_priority || first.repeats_inside || second.repeats_inside;
    let [a, b] = rules.map(|rule| grammar.rule_name(grammar.rule(rule)));
    let message = format!(
        "`{a}` and `{b}` both match {} at priority {}, which logos{} refuses",
        quoted(text),
        first.priority,
        if was_taken { " 0.16" } else { "" }
    );
    Diagnostic::new(if was_taken { Severity::Warning } else { Severity::Error }, "overlap", message)
        .label(grammar.rule(rules[1]).span, "")
        .label(grammar.rule(rules[0]).span, "")
        .witness(text)
        .help(format!("give the one that should win `priority = {}`", first.priority.saturating_add(1)))
}
