//! The automaton of a pattern that has anchors inside it, between two given [sides](crate::pattern::between).
//!
//! This is subset construction on an NFA over whole characters, in which an anchor is an ε-move that is taken only if it
//! holds. The side before a place is the character just read. The side after it is tried both ways: each side gets its own
//! ε-closure, from which only the characters of that side lead on.

use crate::classes::Classes;
use crate::ids::{Interner, Map, NfaId};
use crate::limits::{Budget, Excess};
use crate::nfa::{Alphabet, Nfa};
use crate::order::Order;
use crate::pattern::between::{Between, Side};
use crate::pattern::{Anchor, Set};
use crate::thompson::{Builder, Workshop};
use std::collections::BTreeMap;

/// A state of the result. The first one is the start.
pub(super) struct State {
    pub(super) accepts: bool,
    pub(super) edges: BTreeMap<usize, Set>,
}

/// The threads after some text, and the side that was read last.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    seeds: Vec<NfaId>,
    last: Option<Side>,
}

/// Whether `next` can come after `last`. Reading a CR has decided whether an LF follows.
fn may_follow(last: Option<Side>, next: Side) -> bool {
    match last {
        Some(Side::CrLf) => next == Side::Lf,
        Some(Side::Cr) => next != Side::Lf,
        _ => true,
    }
}

/// The states that ε-moves reach from `seeds` through anchors that hold, in order of preference.
fn closure(nfa: &Nfa, anchors: &Map<NfaId, Anchor>, seeds: &[NfaId], holds: impl Fn(Anchor) -> bool) -> Vec<NfaId> {
    let (mut reached, mut pending): (Interner<NfaId>, Vec<NfaId>) =
        (Interner::default(), seeds.iter().rev().copied().collect());
    while let Some(state) = pending.pop() {
        if anchors.get(&state).is_none_or(|&anchor| holds(anchor)) && reached.items.len() == reached.intern(&state) {
            pending.extend(nfa.states[state.index()].epsilon.iter().rev());
        }
    }
    reached.items
}

pub(super) fn resolve(between: &Between, budget: &mut Budget) -> Result<Vec<State>, Excess> {
    let Between { body, reading, .. } = between;
    let alphabet = if reading.text { Alphabet::Chars } else { Alphabet::Bytes };
    let mut shop = Workshop::new(alphabet, Budget::new(budget.limits));
    let mut builder = Builder::new(&mut shop);
    let start = builder.add_all(body)?;
    let (nfa, anchors) = (builder.nfa, builder.anchors);
    let classes = Classes::new(&alphabet.all(), &[&nfa.sets.items[..], &reading.symbols].concat());

    let (mut places, mut states) = (Interner::with(Place { seeds: vec![start], last: None }), Vec::<State>::new());
    while let Some(Place { seeds, last }) = places.items.get(states.len()).cloned() {
        let mut state = State { accepts: false, edges: BTreeMap::new() };
        for next in Side::ALL.into_iter().filter(|&next| may_follow(last, next)) {
            let holds = |anchor: Anchor| reading.holds(anchor, last.unwrap_or(between.before), next);
            let mut threads = closure(&nfa, &anchors, &seeds, holds);
            budget.spend(threads.len() * (2 + classes.len() / 8))?;
            if let Some(first) = threads.iter().position(|thread| nfa.states[thread.index()].accept.is_some()) {
                state.accepts |= last.is_some() && between.after.contains(&next);
                // With a lazy quantifier, a match ends the threads that are less preferred.
                threads.truncate(if body.lazy { first } else { threads.len() });
            }
            for members in &classes.members {
                let symbol = members.ranges()[0].0;
                if !reading.symbols[next as usize].contains(symbol) {
                    continue;
                }
                let edges = threads.iter().flat_map(|thread| &nfa.states[thread.index()].edges);
                let mut seeds: Vec<NfaId> =
                    edges.filter(|edge| nfa.sets.items[edge.0.index()].contains(symbol)).map(|edge| edge.1).collect();
                if !body.lazy {
                    seeds.order();
                }
                if !seeds.is_empty() {
                    let target = places.intern(&Place { seeds, last: Some(next) });
                    state.edges.entry(target).and_modify(|set| *set = set.union(members)).or_insert(members.clone());
                }
            }
        }
        budget.allow_states(places.items.len())?;
        states.push(state);
    }
    Ok(states)
}
