//! A scan, state by state. The states have the numbers that `graph` gives them.

use super::explain::attempts;
use super::flags::with_fixed_flags;
use super::graph::{accepted, readable};
use crate::lang::drawing::{Stage, set_text};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::NfaId;
use lexgen_automata::nfa::Closure;
use lexgen_generator::interface::Inspect;
use lexgen_generator::{Error, Spec, quoted};
use std::fmt::Write;

/// Shows how each token of `input` is scanned by the automaton of `stage`. In the NFA, a step gives
/// the states that a character leads to, and then their ε-closure. Scanning starts in `mode`, or in `Main`.
///
/// # Errors
/// As for [`explain`](super::explain::explain), or if the automata over characters are past a limit.
pub fn trace(spec: &Spec, input: &[u8], stage: Stage, mode: Option<&str>) -> Result<String, Error> {
    with_fixed_flags(spec, |spec| steps(spec, input, stage, mode))
}

fn steps(spec: &Spec, input: &[u8], stage: Stage, mode: Option<&str>) -> Result<String, Error> {
    let grammar = &spec.compiled().grammar;
    let machine = readable(spec, None)?;
    let (nfa, subsets) = (&machine.nfa, &machine.subsets);
    let mut closure = Closure::new(nfa);
    let numbers = |states: &[NfaId]| set_text(states.iter().map(|state| state.0.to_string()));
    let mut out = String::new();
    attempts(spec, input, mode, |step, attempt, outcome| {
        let (start, span) = (step.start, step.span.clone());
        let (mut state, mut minimal) = (subsets.dfa.starts[start], machine.minimal.starts[start]);
        let mut seeds: Vec<NfaId> = vec![machine.nfa_starts[start]];
        let mut from = span.start;
        for &(at, _) in &attempt.path {
            let symbol = &input[std::mem::replace(&mut from, at)..at];
            if !symbol.is_empty() {
                let first = std::str::from_utf8(symbol)
                    .ok()
                    .and_then(|text| text.chars().next())
                    .filter(|_| grammar.options.text);
                let value = first.map_or(symbol[0].into(), u32::from);
                seeds = nfa.moves(&subsets.sets[state.index()], value);
                state = subsets.dfa.row(state)[subsets.dfa.classes.of(value).index()];
                minimal = machine.minimal.row(minimal)[machine.minimal.classes.of(value).index()];
            }
            let mut closed = closure.of(nfa, &seeds);
            closed.sort_unstable();
            let shown = match stage {
                _ if state == DEAD => "stuck".to_owned(),
                Stage::Nfa => format!("{}, closure {}", numbers(&seeds), numbers(&closed)),
                Stage::EpsilonFree => numbers(&seeds),
                Stage::Dfa => format!("{} = {}", state.0, numbers(&closed)),
                Stage::Minimal if minimal == DEAD => "stuck".to_owned(),
                Stage::Minimal => minimal.0.to_string(),
            };
            let names = accepted(grammar, &machine, subsets.tags(state));
            let accepts = if names.is_empty() { String::new() } else { format!("  accepts {names}") };
            _ = writeln!(
                out,
                "  {:8} {shown}{accepts}",
                if symbol.is_empty() { "start".to_owned() } else { quoted(symbol) }
            );
            if state == DEAD {
                break;
            }
        }
        _ = writeln!(out, "{span:?} {}: {outcome}\n", quoted(&input[span.clone()]));
    })?;
    out.pop();
    Ok(out)
}
