//! Facts about a grammar that are no mistakes, given on request.

use crate::lang::class_text;
use lexgen_automata::dfa::{DEAD, reachable, reaches_cycle, reversed};
use lexgen_automata::ids::StateId;
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{ModeId, Rule};
use lexgen_generator::interface::machine::{Symbols, Texts, unclosed_findings};
use lexgen_generator::interface::text::Span;
use lexgen_generator::{Diagnostic, Severity, Spec, quoted};
use std::collections::BTreeSet;

/// The characters that start no token, the rules that can back up without bound, the groups that nothing uses, and the
/// strings and comments whose unclosed form is no error.
pub fn notes(spec: &Spec) -> Vec<Diagnostic> {
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let symbols = Symbols::of(&[machine], grammar.options.text);
    let mut found: Vec<Diagnostic> = Vec::new();
    for (index, mode) in grammar.modes.iter().enumerate() {
        let starts: Vec<StateId> =
            machine.starts(ModeId::new(index)).map(|start| machine.minimal.starts[start]).collect();
        let stuck: Vec<usize> = (0..symbols.examples.len())
            .filter(|&symbol| {
                mode.otherwise.is_none()
                    && starts.iter().all(|&start| machine.minimal.run(start, &symbols.examples[symbol]) == DEAD)
            })
            .collect();
        let Some(&first) = stuck.first() else { continue };
        let all = Set::new(stuck.iter().flat_map(|&symbol| symbols.members[symbol].ranges()).copied().collect());
        let unit = if grammar.options.text { "characters" } else { "bytes" };
        let message = format!(
            "in the mode `{}`, these {unit} start no token: {}",
            mode.name,
            class_text(&all, grammar.options.text)
        );
        let note = Diagnostic::new(Severity::Note, "no_token", message).witness(&symbols.examples[first]);
        let note = if mode.span.end == 0 { note } else { note.label(mode.span, "") };
        found.push(
            *note.help("each of them gives an error; to take them all, add a rule for `any` with `priority = -1`"),
        );
    }
    found.extend(backing_up(spec, &symbols));
    found.extend(unused_groups(spec));
    // With `recover`, these are warnings.
    if !grammar.options.recover {
        found.extend(unclosed_findings(grammar, machine, Severity::Note));
    }
    found
}

fn unused_groups(spec: &Spec) -> Vec<Diagnostic> {
    let rules = || spec.compiled().grammar.rules.iter().zip(&spec.compiled().captures);
    // A named pattern's group is used if any rule uses it.
    let is_used = |group: &(String, Span)| {
        let is_allowed = |rule: &Rule| rule.allowed.iter().any(|code| code == "unused_group");
        rules().any(|(rule, captures)| {
            captures.written.contains(group) && (captures.needed.contains(&group.0) || is_allowed(rule))
        })
    };
    let unused: BTreeSet<(Span, &String)> = rules()
        .flat_map(|(_, captures)| &captures.written)
        .filter(|group| !is_used(group))
        .map(|(name, span)| (*span, name))
        .collect();
    let note = |(span, name): (Span, &String)| {
        *Diagnostic::new(Severity::Note, "unused_group", format!("nothing uses the group `{name}`"))
            .label(span, "")
            .help(format!(
                "to get its text, give the token a field, as in `Name {{ {name}: &'s str }}`; or write `(?:...)`"
            ))
    };
    unused.into_iter().map(note).collect()
}

/// A rule backs up without bound if it can go round a loop in which no rule is sure to accept.
fn backing_up(spec: &Spec, symbols: &Symbols) -> Vec<Diagnostic> {
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let dfa = &machine.subsets.dfa;
    let texts = Texts::new(dfa, symbols, &dfa.starts[..machine.token_starts()]);
    let always_won = |&verdict: &u32| machine.arm_verdicts.paths(verdict).iter().all(|(_, winner)| winner.is_some());
    let sure: Vec<bool> = machine.winners.iter().map(always_won).collect();
    let is_sure = |state: StateId| sure[dfa.label(state) as usize];
    let successors = dfa.successors();
    let sources = reversed(&successors);
    let mut open = successors;
    open.iter_mut().for_each(|nexts| nexts.retain(|&next| !is_sure(next)));
    let unbounded = reaches_cycle(&open);
    let mut accepting: Vec<Vec<StateId>> = vec![Vec::new(); machine.arms.len() + 1];
    dfa.states()
        .for_each(|state| machine.subsets.tags(state).iter().for_each(|&arm| accepting[arm as usize].push(state)));

    let mut found: Vec<Diagnostic> = Vec::new();
    for (arm, accepting) in machine.arms.iter().zip(&accepting) {
        let mut has_loop = false;
        arm.body.walk(&mut |part| {
            has_loop |= matches!(part.kind, lexgen_automata::pattern::Kind::Repeat { max: None, .. })
        });
        let rule = grammar.rule(arm.rule);
        if !has_loop
            || arm.is_inherited
            || rule.allowed.iter().any(|code| code == "backs_up")
            || found.last().is_some_and(|last| last.start() == rule.span.start)
        {
            continue;
        }
        let mut alive: Vec<bool> = vec![false; dfa.len()];
        reachable(&sources, accepting).into_iter().for_each(|state| alive[state.index()] = true);
        let step = |state: &StateId, bytes: &[u8], nexts: &mut Vec<StateId>| {
            nexts.extend(Some(dfa.run(*state, bytes)).filter(|&next| alive[next.index()] && !is_sure(next)));
        };
        let round = |&state: &StateId| -> Option<(StateId, Vec<u8>)> {
            // The flag tells the start of the search from a return to it.
            let moved = |&(at, _): &(StateId, bool), bytes: &[u8], nexts: &mut Vec<(StateId, bool)>| {
                let mut targets: Vec<StateId> = Vec::new();
                step(&at, bytes, &mut targets);
                nexts.extend(targets.into_iter().map(|next| (next, true)));
            };
            Some((state, symbols.search(&[(state, false)], dfa.len() + 1, moved, |at| *at == (state, true)).ok()??))
        };
        let candidates =
            texts.order.iter().filter(|state| alive[state.index()] && unbounded[state.index()] && !is_sure(**state));
        let Some((state, cycle)) = candidates.take(200).find_map(round) else { continue };
        let prefix = texts.of(state);
        let message = format!(
            "{} can back up without bound: after {}, any number of {} leaves it undecided",
            grammar.describe(arm.rule),
            quoted(&prefix),
            quoted(&cycle)
        );
        let note = Diagnostic::new(Severity::Note, "backs_up", message)
            .label(rule.span, "")
            .witness(&[prefix, cycle].concat());
        found.push(*note.help("scanning stays linear all the same; a rule for the unfinished token would avoid it, and give a better error"));
    }
    found
}
