//! What `lexgen_runtime::errors::recover` has to know about the states in which a token has begun but is not complete.
//!
//! A *repetition* is a set of such states that all lead to each other. In `"([^"\\]|\\[nt])*"` it has two: that between
//! the characters of the string, where a *round* starts, and that after a backslash.

use super::{ByteSet, endings};
use crate::ids::{ActionId, StateId, VariantId};
use crate::machine::{Machine, Verdict};
use crate::spec::Grammar;
use lexgen_automata::dfa::{DEAD, reachable, reversed};
use lexgen_automata::order::Order;

/// The runtime's `Unfinished`, with its data owned.
pub struct Unfinished {
    pub state: StateId,
    /// Dead if the state is in no repetition.
    pub round: StateId,
    pub(crate) kind: Option<VariantId>,
    pub(crate) closer: String,
    pub ending: String,
}

/// The kinds of token that a state can still end as.
#[derive(Clone, Copy, PartialEq)]
enum Outlook {
    Nothing,
    /// `None` is a skip.
    Only(Option<VariantId>),
    Several,
}

impl Outlook {
    /// Kinds that are described alike are one to the reader of a message, and the first stands for them.
    fn or(self, other: Self, descriptions: &[String]) -> Self {
        match (self, other) {
            (Self::Only(Some(a)), Self::Only(Some(b))) if descriptions[a.index()] == descriptions[b.index()] => {
                Self::Only(Some(a.min(b)))
            }
            (Self::Nothing, any) | (any, Self::Nothing) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// The unfinished states that are in a repetition, or have a certain kind or an ending. Only `recover` needs any.
pub(crate) fn unfinished(grammar: &Grammar, machine: &Machine) -> Vec<Unfinished> {
    if !grammar.options.recover {
        return Vec::new();
    }
    let dfa = &machine.minimal;
    let mut graph = dfa.successors();
    let outlooks = outlooks(grammar, machine, &graph);
    let is_unfinished = |state: StateId| state != DEAD && !matches!(machine.verdict(state), Verdict::Win(_));
    graph.iter_mut().for_each(|nexts| nexts.retain(|&next| is_unfinished(next)));
    let mut states = reachable(&graph, &[&dfa.starts[..machine.token_starts()], &machine.gates.twins].concat());
    // Recovery steps by whole characters, so the states inside one play no part.
    states.retain(|&state| !grammar.options.text || ByteSet::INNER.bytes().all(|byte| dfa.step(state, byte) == DEAD));
    let (rounds, ways_out) = (rounds(machine, &graph, &states), ways_out(grammar, machine));
    let endings = endings::find(dfa, &completes(grammar, machine));
    let mut found: Vec<Unfinished> = Vec::new();
    for state in states.into_iter().filter(|&state| is_unfinished(state)) {
        let round = rounds[state.index()];
        let kind = if let Outlook::Only(kind) = outlooks[state.index()] { kind } else { None };
        let ending = endings[state.index()].clone();
        if round != DEAD || kind.is_some() || !ending.is_empty() {
            found.push(Unfinished { state, round, kind, closer: closer(&ways_out, round), ending });
        }
    }
    found
}

/// By state. An `error` rule counts as the token that it stands for, and else not at all.
fn outlooks(grammar: &Grammar, machine: &Machine, graph: &[Vec<StateId>]) -> Vec<Outlook> {
    let descriptions: Vec<String> =
        (0..grammar.variants.len()).map(|index| grammar.description(VariantId::new(index))).collect();
    let of_action = |action: u32| {
        let action = machine.actions.get(ActionId(action));
        match action.rule.map(|rule| grammar.rule(rule)) {
            Some(rule) if rule.chooses => Outlook::Several,
            Some(rule) if rule.error.is_some() => {
                rule.stands_for.map_or(Outlook::Nothing, |kind| Outlook::Only(Some(kind)))
            }
            _ => Outlook::Only(action.variant),
        }
    };
    let of_label = |label: usize| {
        let winners = machine.verdicts.paths(label as u32).into_iter().filter_map(|(_, winner)| winner);
        winners.map(of_action).fold(Outlook::Nothing, |all, next| all.or(next, &descriptions))
    };
    let by_label: Vec<Outlook> = (0..machine.verdicts.all().len()).map(of_label).collect();
    let dfa = &machine.minimal;
    let mut outlooks: Vec<Outlook> = dfa.states().map(|state| by_label[dfa.label(state) as usize]).collect();
    // An outlook changes twice, and once more for each kind that is described alike.
    let (sources, mut pending): (_, Vec<StateId>) = (reversed(graph), dfa.states().collect());
    while let Some(state) = pending.pop() {
        for &source in &sources[state.index()] {
            let merged = outlooks[source.index()].or(outlooks[state.index()], &descriptions);
            if std::mem::replace(&mut outlooks[source.index()], merged) != merged {
                pending.push(source);
            }
        }
    }
    outlooks
}

/// By state: where a round of its repetition starts, or the dead state.
///
/// That is the state of the repetition that loops on the most bytes, or else the one that is nearest to the start.
/// `states` are in the order of their distance from the start.
fn rounds(machine: &Machine, graph: &[Vec<StateId>], states: &[StateId]) -> Vec<StateId> {
    let dfa = &machine.minimal;
    let mut candidates = states.to_vec();
    let looping = |state: StateId| (0..0x80).filter(|&byte| dfa.step(state, byte) == state).count();
    let widths: Vec<usize> =
        dfa.states().map(|state| if graph[state.index()].contains(&state) { looping(state) + 1 } else { 0 }).collect();
    candidates.order_by_key(|state| std::cmp::Reverse(widths[state.index()]));
    let (components, mut round_of) = (components(graph), vec![DEAD; dfa.len()]);
    for state in candidates {
        let component = components[state.index()];
        let is_on_a_cycle = graph[state.index()].iter().any(|next| components[next.index()] == component);
        if is_on_a_cycle && round_of[component.index()] == DEAD {
            round_of[component.index()] = state;
        }
    }
    components.into_iter().map(|component| round_of[component.index()]).collect()
}

/// By state: one state of its strongly connected component (Kosaraju's algorithm).
fn components(graph: &[Vec<StateId>]) -> Vec<StateId> {
    let (mut is_seen, mut finished): (Vec<bool>, Vec<StateId>) = (vec![false; graph.len()], Vec::new());
    // Each state is pushed once to be entered, and once more to be finished after its successors.
    let mut stack: Vec<(StateId, bool)> = (0..graph.len()).map(|state| (StateId::new(state), false)).collect();
    while let Some((state, is_finished)) = stack.pop() {
        if is_finished {
            finished.push(state);
        } else if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(graph[state.index()].iter().map(|&next| (next, false)));
        }
    }
    let (sources, mut components): (_, Vec<Option<StateId>>) = (reversed(graph), vec![None; graph.len()]);
    for &root in finished.iter().rev() {
        let mut pending = vec![root];
        while let Some(state) = pending.pop() {
            if components[state.index()].is_none() {
                components[state.index()] = Some(root);
                pending.extend(&sources[state.index()]);
            }
        }
    }
    components.into_iter().flatten().collect()
}

/// By state: whether a token or a skip can end there. The match of an `error` rule is neither.
fn completes(grammar: &Grammar, machine: &Machine) -> Vec<bool> {
    let of_label = |label: usize| {
        let mut winners = machine.verdicts.paths(label as u32).into_iter().filter_map(|(_, winner)| winner);
        winners.any(|action| machine.actions.get(ActionId(action)).error(grammar).is_none())
    };
    let by_label: Vec<bool> = (0..machine.verdicts.all().len()).map(of_label).collect();
    machine.minimal.states().map(|state| by_label[machine.minimal.label(state) as usize]).collect()
}

/// By state: the first byte of a shortest text that completes its token, and where that leads. `None` where it is complete.
///
/// The way leads to the match of an `error` rule only where there is no other.
pub(crate) fn ways_out(grammar: &Grammar, machine: &Machine) -> Vec<Option<(u8, StateId)>> {
    let (dfa, completes) = (&machine.minimal, completes(grammar, machine));
    let sources = reversed(&dfa.successors());
    let mut ways: Vec<Option<(u8, StateId)>> = vec![None; dfa.len()];
    let mut distances: Vec<Option<usize>> = vec![None; dfa.len()];
    for takes_errors in [false, true] {
        let is_goal = |state: &StateId| {
            let is_match = completes[state.index()] || (takes_errors && machine.verdict(*state) != Verdict::Nothing);
            is_match && distances[state.index()].is_none()
        };
        let mut layer: Vec<StateId> = dfa.states().filter(is_goal).collect();
        layer.iter().for_each(|state| distances[state.index()] = Some(0));
        for distance in 0.. {
            layer = layer.iter().flat_map(|state| &sources[state.index()]).copied().collect();
            layer.retain(|source| {
                let is_new = distances[source.index()].is_none();
                distances[source.index()].get_or_insert(distance + 1);
                is_new
            });
            if layer.is_empty() {
                break;
            }
            for &state in &layer {
                // Printable bytes come first. The numbers of the states play no part, since flags change those.
                let mut steps = (b'!'..=u8::MAX).chain(0..b'!').map(|byte| (byte, dfa.step(state, byte)));
                ways[state.index()] = steps.find(|(_, next)| distances[next.index()] == Some(distance));
            }
        }
    }
    ways
}

/// A shortest text that completes the token from a state.
pub(crate) fn closer(ways_out: &[Option<(u8, StateId)>], mut state: StateId) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    while let Some((byte, next)) = ways_out[state.index()] {
        bytes.push(byte);
        state = next;
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
