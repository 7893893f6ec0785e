//! What `lexgen_runtime::errors::recover` has to know about the states in which a token has begun but is not complete.
//!
//! A *repetition* is a set of such states that all lead to each other. In `"([^"\\]|\\[nt])*"` it has two: that between
//! the characters of the string, where a *round* starts, and that after a backslash.

use super::ByteSet;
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
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, any) | (any, Self::Nothing) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// The unfinished states that are in a repetition or have a certain kind. Only `recover` needs any.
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
    let (rounds, ways_out) = (rounds(machine, &graph, &states), ways_out(machine));
    let mut found: Vec<Unfinished> = Vec::new();
    for state in states.into_iter().filter(|&state| is_unfinished(state)) {
        let round = rounds[state.index()];
        let kind = if let Outlook::Only(kind) = outlooks[state.index()] { kind } else { None };
        if round != DEAD || kind.is_some() {
            found.push(Unfinished { state, round, kind, closer: closer(&ways_out, round) });
        }
    }
    found
}

/// By state. An `error` rule counts as the token that it stands for, and else not at all.
fn outlooks(grammar: &Grammar, machine: &Machine, graph: &[Vec<StateId>]) -> Vec<Outlook> {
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
        winners.map(of_action).fold(Outlook::Nothing, Outlook::or)
    };
    let by_label: Vec<Outlook> = (0..machine.verdicts.all().len()).map(of_label).collect();
    let dfa = &machine.minimal;
    let mut outlooks: Vec<Outlook> = dfa.states().map(|state| by_label[dfa.label(state) as usize]).collect();
    // An outlook changes at most twice, so this takes linear time.
    let (sources, mut pending): (_, Vec<StateId>) = (reversed(graph), dfa.states().collect());
    while let Some(state) = pending.pop() {
        for &source in &sources[state.index()] {
            let merged = outlooks[source.index()].or(outlooks[state.index()]);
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

/// By state: the first byte of a shortest text that completes its token, and where that leads. `None` where it is complete.
pub(crate) fn ways_out(machine: &Machine) -> Vec<Option<(u8, StateId)>> {
    let dfa = &machine.minimal;
    let complete: Vec<StateId> = dfa.states().filter(|&state| machine.verdict(state) != Verdict::Nothing).collect();
    let nearest_first = reachable(&reversed(&dfa.successors()), &complete);
    let mut ranks: Vec<usize> = vec![usize::MAX; dfa.len()];
    for (rank, state) in nearest_first.iter().enumerate() {
        ranks[state.index()] = rank;
    }
    let mut ways: Vec<Option<(u8, StateId)>> = vec![None; dfa.len()];
    for &state in &nearest_first[complete.len()..] {
        let nearest = dfa.row(state).iter().copied().min_by_key(|next| ranks[next.index()]);
        // Printable bytes come first.
        let mut bytes = (b'!'..=u8::MAX).chain(0..b'!');
        ways[state.index()] = nearest.and_then(|next| Some((bytes.find(|&byte| dfa.step(state, byte) == next)?, next)));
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
