//! Refuses the rules with `same_as(own = opener)` or `at_least` that could not be scanned exactly and in linear time.
//!
//! Such a rule is tried on its own at each place, and what it has read in vain is not remembered. That is linear if no
//! try can start inside a repetition of another.

use super::Machine;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{ModeId, RuleId, StateId};
use crate::lower::arms::Arm;
use crate::spec::{Grammar, Rule};
use lexgen_automata::dfa::{DEAD, reachable, reaches_cycle, reversed};
use lexgen_automata::limits::Budget;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::thompson::Workshop;

fn compares_a_group(rule: &Rule) -> bool {
    rule.comparison.is_some()
}

pub(crate) fn check(grammar: &Grammar, machine: &Machine) -> Fallible<()> {
    if !grammar.rules.iter().any(compares_a_group) {
        return Ok(());
    }
    for mode in (0..grammar.modes.len()).map(ModeId::new) {
        let whole = grammar.rules_in(mode).find(|rule| rule.same_as.is_some() && !compares_a_group(rule));
        if let (Some(whole), Some(other)) = (whole, grammar.rules_in(mode).find(|rule| compares_a_group(rule))) {
            let message = format!("the mode `{}` compares both whole tokens and groups", grammar.mode_name(mode));
            return Err(Diagnostic::error("capture", whole.span, message)
                .label(other.span, "this rule compares a group")
                .help("give this rule a group too, and write `same_as(own = opener)`"));
        }
    }
    for tags in &machine.subsets.accepts {
        let with_rules = tags.iter().filter_map(|&arm| Some((arm, machine.arms.get(arm as usize)?.rule)));
        let arms: Vec<(u32, RuleId)> = with_rules.filter(|(_, rule)| compares_a_group(grammar.rule(*rule))).collect();
        let mut pairs = arms.iter().flat_map(|first| arms.iter().map(move |second| (*first, *second)));
        let rivals = pairs.find(|(a, b)| a.1 != b.1 && machine.flags_for_arms(&[a.0, b.0], 0).is_some());
        if let Some(((_, first), (_, second))) = rivals {
            let message = "two rules of one mode that compare a group can match the same text";
            return Err(Diagnostic::error("capture", grammar.rule(second).span, message)
                .label(grammar.rule(first).span, "")
                .help("narrow one of the patterns"));
        }
    }
    let mut shop = Workshop::new(Alphabet::Bytes, Budget::new(grammar.options.limits));
    for arm in machine.arms.iter().filter(|arm| compares_a_group(grammar.rule(arm.rule))) {
        if !is_linear(arm, &mut shop) {
            let message = format!(
                "{} can start again inside its own repetition, so comparing its group could take quadratic time",
                grammar.describe(arm.rule)
            );
            return Err(Diagnostic::error("capture", grammar.rule(arm.rule).span, message).help(
                "start it with `^` or with a character that it does not repeat, or give the repetition a bound",
            ));
        }
    }
    Ok(())
}

/// Whether no cycle of the arm's automaton reads a byte with which, or with `^` after which, the arm starts.
fn is_linear(arm: &Arm, shop: &mut Workshop) -> bool {
    let Ok(dfa) = shop.dfa(&arm.body) else { return false };
    let starts = |byte: u8| if arm.start.is_some() { byte == b'\n' } else { dfa.step(dfa.starts[0], byte) != DEAD };
    let graph = dfa.successors();
    let (before_cycle, after_cycle) = (reaches_cycle(&graph), reaches_cycle(&reversed(&graph)));
    let may_be_on_a_cycle = |state: &StateId| before_cycle[state.index()] && after_cycle[state.index()];
    dfa.states().filter(may_be_on_a_cycle).all(|state| {
        let mut nexts: Vec<StateId> =
            (0..=255).filter(|&byte| starts(byte)).map(|byte| dfa.step(state, byte)).collect();
        nexts.retain(may_be_on_a_cycle);
        nexts.is_empty() || !reachable(&graph, &nexts).contains(&state)
    })
}
