//! Short texts that a rule wins, or that a named pattern matches.

use crate::inspect::interpreter::Program;
use lexgen_automata::dfa::Dfa;
use lexgen_automata::ids::StateId;
use lexgen_automata::limits::Budget;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::pattern::{Kind, Pattern, Set};
use lexgen_automata::thompson::Workshop;
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{Grammar, Piece, RuleId};
use lexgen_generator::interface::machine::{Constraints, Machine, Symbols, Texts};
use lexgen_runtime::context::effects::closing;

/// How many examples are kept for a rule. The first may need a situation that cannot be reached.
const MOST_FOR_A_RULE: usize = 4;
/// How far the search for a text after the token may go.
const MOST_CONFIGURATIONS: usize = 2000;

/// A token, and a text after it that lets it end there.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Example {
    pub(super) text: Vec<u8>,
    pub(super) rest: Vec<u8>,
}

/// By rule, the shortest first. A rule that never wins has none.
pub(super) fn of_rules(program: &Program) -> Vec<Vec<Example>> {
    let Compiled { grammar, machine, .. } = program.compiled;
    let (dfa, symbols) = (&machine.subsets.dfa, Symbols::of(&[machine], grammar.options.text));
    let starts: Vec<StateId> = (0..machine.token_starts())
        .filter(|&start| machine.situations.is_possible(start))
        .map(|start| dfa.starts[start])
        .collect();
    let (texts, minimal) = (Texts::new(dfa, &symbols, &starts), minimal_states(machine));
    let step = |constraints: &Constraints, bytes: &[u8], nexts: &mut Vec<Constraints>| {
        nexts.extend(constraints.after(machine, bytes));
    };
    let mut examples: Vec<Vec<Example>> = vec![Vec::new(); grammar.rules.len()];
    for &state in &texts.order {
        for (answers, arm) in machine.arm_verdicts.paths(machine.arm_verdict(state)) {
            let Some(rule) = arm.map(|arm| machine.arms[arm as usize].rule) else { continue };
            if examples[rule.index()].len() == MOST_FOR_A_RULE {
                continue;
            }
            let text = texts.of(state);
            let wanted = Constraints::default().and_end(&machine.minimal, minimal[state.index()], &answers);
            if let Ok(Some(rest)) = symbols.search(&[wanted], MOST_CONFIGURATIONS, step, |it| it.kept_at_end(machine)) {
                let example = closed(program, rule, Example { text, rest });
                if !examples[rule.index()].contains(&example) {
                    examples[rule.index()].push(example);
                }
            }
        }
    }
    examples
}

/// By state of the subset DFA: the state of the minimal DFA that stands for it.
fn minimal_states(machine: &Machine) -> Vec<StateId> {
    let (dfa, minimal) = (&machine.subsets.dfa, &machine.minimal);
    let mut found: Vec<Option<StateId>> = vec![None; dfa.len()];
    let mut pending: Vec<(StateId, StateId)> = dfa.starts.iter().copied().zip(minimal.starts.iter().copied()).collect();
    while let Some((state, twin)) = pending.pop() {
        if found[state.index()].replace(twin).is_none() {
            pending.extend(dfa.row(state).iter().copied().zip(minimal.row(twin).iter().copied()));
        }
    }
    found.into_iter().map(Option::unwrap_or_default).collect()
}

/// The example, carried on to the rule's delimiter if it has one.
fn closed(program: &Program, rule: RuleId, Example { mut text, rest }: Example) -> Example {
    let closer = program.compiled.grammar.rule(rule).closer.as_ref();
    let Some(closer) = closer.filter(|closer| !closer.stops_before) else { return Example { text, rest } };
    let spell = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Group(name, _) => program.group(rule, name, &text).to_vec(),
        Piece::Closing(name, _) => program.group(rule, name, &text).iter().copied().map(closing).collect(),
    };
    let end: Vec<u8> = closer.ends.iter().take(1).flatten().flat_map(spell).collect();
    text.extend(rest.into_iter().chain(end));
    Example { text, rest: Vec::new() }
}

/// A shortest text of a pattern, other than the empty one if there is another. Anchors are taken to hold.
pub(crate) fn of_pattern(grammar: &Grammar, pattern: &Pattern) -> Option<Vec<u8>> {
    let mut shop = Workshop::new(Alphabet::Bytes, Budget::new(grammar.options.limits));
    let dfa: &Dfa = &*shop.dfa(&pattern.clone().minus(Pattern::empty())).ok()?;
    let mut sets: Vec<Set> = Vec::new();
    pattern.walk(&mut |part| {
        if let Kind::Chars(set) | Kind::Bytes(set) = &part.kind {
            sets.push(set.clone());
        }
    });
    let symbols = Symbols::new(&sets, grammar.options.text);
    let texts = Texts::new(dfa, &symbols, &dfa.starts);
    let shortest = texts.order.iter().find(|&&state| dfa.label(state) != 0).map(|&state| texts.of(state));
    shortest.or_else(|| pattern.nullable.then(Vec::new))
}
