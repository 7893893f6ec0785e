//! The automata of a spec, drawn.
//!
//! Scanners run on bytes, where one Unicode class takes hundreds of states. For people, the same
//! pipeline is run over whole characters.

use super::find_mode;
use super::flags::with_fixed_flags;
use crate::lang::drawing::{Drawing, Format, Stage, dfa_places, nfa_places, set_text};
use lexgen_automata::ids::{NfaId, StateId};
use lexgen_automata::limits::Budget;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::subset::Identity;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Grammar, ModeId};
use lexgen_generator::interface::machine::{ActionId, Arm, Machine, Verdict};
use lexgen_generator::interface::text::{refusal, suggest};
use lexgen_generator::{Diagnostic, Error, Spec};

/// What [`graph`] draws.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// Which automaton.
    pub stage: Stage,
    /// In which form.
    pub format: Format,
    /// Only the rules of this name, or `skip`.
    pub rule: Option<String>,
    /// Only this mode.
    pub mode: Option<String>,
}

/// The automata over characters, for all rules or for those of one name.
pub(crate) fn readable(spec: &Spec, rule: Option<&str>) -> Result<Machine, Error> {
    let grammar = &spec.compiled().grammar;
    let name = |arm: &Arm| grammar.rule_name(grammar.rule(arm.rule));
    let all = &spec.compiled().machine.arms;
    let arms: Vec<Arm> = all.iter().filter(|arm| rule.is_none_or(|rule| name(arm) == rule)).cloned().collect();
    if let Some(rule) = rule.filter(|_| arms.is_empty()) {
        let names: Vec<String> = all.iter().map(name).collect();
        return Err(refusal(
            "usage",
            format!("the spec has no rule `{rule}`"),
            suggest(rule, names.iter().map(String::as_str)),
        ));
    }
    let alphabet = if grammar.options.text { Alphabet::Chars } else { Alphabet::Bytes };
    Machine::build(grammar, arms, spec.compiled().machine.lookbehinds.clone(), alphabet, Identity::Members)
        .map_err(|error| spec.faulty(vec![*error]))
}

/// The names for some accept tags.
pub(super) fn accepted(grammar: &Grammar, machine: &Machine, tags: &[u32]) -> String {
    let name = |&tag: &u32| match machine.arms.get(tag as usize) {
        Some(arm) => grammar.rule_name(grammar.rule(arm.rule)) + if arm.rest.is_some() { "?" } else { "" },
        None => "holds".to_owned(),
    };
    tags.iter().map(name).collect::<Vec<_>>().join(", ")
}

fn verdict_text(grammar: &Grammar, machine: &Machine, verdict: u32) -> String {
    match machine.verdicts.get(verdict) {
        Verdict::Nothing => "nothing".to_owned(),
        Verdict::Flag { flag, .. } => format!("by the flag {}", grammar.flags[usize::from(flag)].name),
        Verdict::Holds => "holds".to_owned(),
        Verdict::Win(action) => machine.actions.get(ActionId(action)).name(grammar),
        Verdict::Test { look, yes, no } => format!(
            "({} if lookahead {}, else {})",
            verdict_text(grammar, machine, yes),
            look + 1 - machine.token_starts(),
            verdict_text(grammar, machine, no)
        ),
    }
}

/// How a situation differs from the plainest one.
fn situation_text(grammar: &Grammar, machine: &Machine, start: usize) -> String {
    let (situations, situation) = (&machine.situations, machine.situations.get(start));
    let last = situations.examples[usize::from(situation.category)]
        .map(|last| format!(" after {}", grammar.variant_name(Some(last))));
    let holds =
        (0..situations.behind.len()).filter(|index| situation.behind >> (situations.behind.len() - 1 - index) & 1 != 0);
    let words =
        [["", " at ^", " at \\A"][situation.place], if situation.is_same { " on the kept text" } else { "" }].concat();
    last.into_iter().chain(holds.map(|index| format!(" if lookbehind {}", index + 1))).chain([words]).collect()
}

fn size_line(unit: &str, machine: &Machine, limits: lexgen_automata::limits::Limits) -> String {
    let free = nfa_places(
        &machine.nfa,
        &machine.nfa_starts,
        Some(&mut Budget::new(limits)),
        |_| String::new(),
        |_| String::new(),
    );
    format!(
        "states over {unit}: ε-NFA {}, ε-free NFA {}, DFA {}, minimal DFA {}; {} classes",
        machine.nfa.states.len(),
        free.map_or("past the budget".to_owned(), |places| places.len().to_string()),
        machine.subsets.dfa.len() - 1,
        machine.minimal.len() - 1,
        machine.minimal.classes.len(),
    )
}

/// The number of states at each stage: over characters, as they are drawn, and over bytes, as the
/// scanner has them. The dead state is not counted.
///
/// # Errors
/// If the automata over characters are past a limit.
pub fn sizes(spec: &Spec) -> Result<Vec<String>, Error> {
    Ok(size_lines(spec, &readable(spec, None)?, true))
}

fn size_lines(spec: &Spec, readable: &Machine, whole: bool) -> Vec<String> {
    let options = &spec.compiled().grammar.options;
    let drawn = size_line(if options.text { "characters" } else { "bytes" }, readable, options.limits);
    [drawn]
        .into_iter()
        .chain((whole && options.text).then(|| size_line("UTF-8 bytes", &spec.compiled().machine, options.limits)))
        .collect()
}

/// Draws one of a spec's automata, under a comment with the sizes of all.
///
/// # Errors
/// If there is no such rule or mode, or if the automaton is past a limit.
pub fn graph(spec: &Spec, options: &GraphOptions) -> Result<String, Error> {
    with_fixed_flags(spec, |spec| drawing(spec, options))
}

fn drawing(spec: &Spec, options: &GraphOptions) -> Result<String, Error> {
    let grammar = &spec.compiled().grammar;
    let only = options.mode.as_deref().map(|mode| find_mode(spec, Some(mode))).transpose()?;
    let machine = readable(spec, options.rule.as_deref())?;
    let subsets = &machine.subsets;
    let mut starts: Vec<(String, usize)> = Vec::new();
    for mode in (0..grammar.modes.len()).map(ModeId::new).filter(|&mode| only.is_none_or(|only| only == mode)) {
        let mut seen: Vec<NfaId> = Vec::new();
        for (index, start) in machine.starts(mode).map(|index| (index, machine.nfa_starts[index])) {
            if !machine.nfa.states[start.index()].epsilon.is_empty() && !seen.contains(&start) {
                seen.push(start);
                starts.push((grammar.mode_name(mode) + &situation_text(grammar, &machine, index), index));
            }
        }
    }
    let (first, behind) = (machine.token_starts(), machine.minimal.starts.len() - machine.lookbehinds.len());
    starts.extend((first..behind).map(|index| (format!("lookahead {}", index + 1 - first), index)));
    starts.extend(
        (behind..machine.minimal.starts.len()).map(|index| (format!("lookbehind {}", index + 1 - behind), index)),
    );
    let ids: Vec<u32> = match options.stage {
        Stage::Nfa | Stage::EpsilonFree => starts.iter().map(|start| machine.nfa_starts[start.1].0).collect(),
        Stage::Dfa => starts.iter().map(|start| subsets.dfa.starts[start.1].0).collect(),
        Stage::Minimal => starts.iter().map(|start| machine.minimal.starts[start.1].0).collect(),
    };
    let states: Vec<StateId> = ids.iter().map(|&id| StateId(id)).collect();
    let places = match options.stage {
        Stage::Nfa | Stage::EpsilonFree => {
            let mut budget = Budget::new(grammar.options.limits);
            let budget = (options.stage == Stage::EpsilonFree).then_some(&mut budget);
            let roots: Vec<NfaId> = ids.iter().map(|&id| NfaId(id)).collect();
            nfa_places(
                &machine.nfa,
                &roots,
                budget,
                |state| state.0.to_string(),
                |tags| accepted(grammar, &machine, tags),
            )
            .map_err(|excess| {
                spec.faulty(vec![*Diagnostic::limit(excess, grammar.header.span, "eliminating the ε-moves")])
            })?
        }
        Stage::Dfa => {
            let members =
                |state: StateId| Some(set_text(subsets.sets[state.index()].iter().map(|member| member.0.to_string())));
            dfa_places(&subsets.dfa, &states, members, |state| accepted(grammar, &machine, subsets.tags(state)))
        }
        Stage::Minimal => dfa_places(
            &machine.minimal,
            &states,
            |_| None,
            |state| verdict_text(grammar, &machine, machine.minimal.label(state)),
        ),
    };
    let starts = starts.into_iter().zip(ids).map(|((name, _), id)| (name, id)).collect();
    let remarks = size_lines(spec, &machine, options.rule.is_none());
    Ok(Drawing { places, starts, text: grammar.options.text, remarks }.write(options.format))
}
