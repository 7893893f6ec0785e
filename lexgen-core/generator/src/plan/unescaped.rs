//! Lets the fast paths tell that a string has no escape, so that it need not be read again.
//!
//! A rule with `decode` has a twin action, which only borrows. The automaton is run beside a watcher for the bytes that can start
//! an escape. Where it accepts the rule and the watcher has seen none, it gives the twin:
//!
//! ```text
//! before    ( ) ─"─▶ (loop) ─"─▶ Str        after    ( ) ─"─▶ (loop) ─"─▶ Str without escapes
//!                     │  ▲                                      │
//!                     \  n                                      \ ─n─▶ (loop) ─"─▶ Str
//! ```
//!
//! The tables keep the plain automaton, because `recover` goes by its loops. Their action decodes, and so is right for any string.

use super::ByteSet;
use crate::ids::{ActionId, Interner, StateId};
use crate::machine::{Machine, Verdict};
use crate::spec::Grammar;
use crate::values::Values;
use lexgen_automata::classes::Classes;
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reversed};
use lexgen_automata::minimize::minimize;
use lexgen_automata::pattern::Set;
use lexgen_runtime::values::part::Part;
use std::rc::Rc;

/// The most bytes at either end of a token that a watcher passes over. Each takes copies of states.
const LONGEST_MARGIN: usize = 4;
/// The split automaton may have this many states more, besides a copy of each. Otherwise all strings are decoded.
const MOST_FURTHER_STATES: usize = 2000;

/// Watches the text of one rule.
struct Watcher {
    action: ActionId,
    twin: ActionId,
    /// The bytes that can start an escape.
    firsts: ByteSet,
    /// How many bytes at the start and at the end of a token are never decoded.
    margins: [usize; 2],
    /// By state: whether the token may yet be one of the rule.
    is_live: Vec<bool>,
}

/// What a watcher knows of the token so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Seen {
    /// So many bytes, all within the first margin or just after it, and none that counts.
    Nothing(usize),
    /// A byte that can start an escape, and so many from that one on. They may still be the last margin.
    Suspect(usize),
    /// The token may have an escape, or is none of the rule.
    Enough,
}

impl Watcher {
    fn after(&self, seen: Seen, byte: u8, state: StateId) -> Seen {
        let suspect = |count: usize| if count <= self.margins[1] { Seen::Suspect(count) } else { Seen::Enough };
        match seen {
            _ if !self.is_live[state.index()] => Seen::Enough,
            Seen::Nothing(count) if count < self.margins[0] => Seen::Nothing(count + 1),
            Seen::Nothing(_) if self.firsts.has(byte) => suspect(1),
            Seen::Suspect(count) => suspect(count + 1),
            Seen::Nothing(_) | Seen::Enough => seen,
        }
    }
}

fn watchers(grammar: &Grammar, machine: &Machine, values: &Values) -> Vec<Watcher> {
    let (dfa, actions) = (&machine.minimal, &machine.actions);
    let watcher = |index: usize| {
        let rule = actions.active[index].rule.filter(|_| actions.active[index].is_unescaped)?;
        let (action, firsts) = (
            actions.of_rule[rule.index()],
            &values.decoder(grammar, grammar.rule(rule).value.as_ref()?)?.escapes.firsts,
        );
        let margins = match values.parts[rule.index()] {
            Part::Between(before, after) => [before, after].map(|margin| margin.fixed.min(LONGEST_MARGIN)),
            _ => [0, 0],
        };
        let accepting: Vec<StateId> =
            dfa.states().filter(|&state| machine.verdict(state) == Verdict::Win(action.0)).collect();
        let mut is_live: Vec<bool> = vec![false; dfa.len()];
        reachable(&reversed(&dfa.successors()), &accepting).into_iter().for_each(|state| is_live[state.index()] = true);
        Some(Watcher {
            action,
            twin: actions.nth_active(index),
            firsts: ByteSet::of(|byte| firsts.contains(&byte)),
            margins,
            is_live,
        })
    };
    (0..actions.active.len()).filter_map(watcher).collect()
}

/// A machine whose minimal DFA gives twins where it can, and for each of its states the one that it stands for in `machine`.
/// `None` if no rule has a twin.
pub(super) fn split(grammar: &Grammar, machine: &Machine, values: &Values) -> Option<(Machine, Vec<StateId>)> {
    let (dfa, watchers) = (&machine.minimal, Some(watchers(grammar, machine, values)).filter(|all| !all.is_empty())?);
    let firsts = watchers
        .iter()
        .map(|watcher| Set::new(watcher.firsts.bytes().map(|byte| (byte.into(), byte.into())).collect()));
    let sets: Vec<Set> = dfa.classes.members.iter().cloned().chain(firsts).collect();
    let mut product = Dfa::new(Rc::new(Classes::new(&Set::all_bytes(), &sets)));
    let examples: Vec<u8> = product.classes.members.iter().map(|members| members.ranges()[0].0 as u8).collect();
    let mut pairs: Interner<(StateId, Vec<Seen>)> = Interner::with((DEAD, vec![Seen::Enough; watchers.len()]));
    for &start in &dfa.starts {
        let seen = |watcher: &Watcher| if watcher.is_live[start.index()] { Seen::Nothing(0) } else { Seen::Enough };
        product.starts.push(StateId::new(pairs.intern(&(start, watchers.iter().map(seen).collect()))));
    }
    let mut verdicts = machine.verdicts.clone();
    while let Some((state, seen)) = pairs.items.get(product.len()).cloned() {
        if pairs.items.len() > 2 * dfa.len() + MOST_FURTHER_STATES {
            return None;
        }
        let is_clear = |(watcher, seen): &(&Watcher, &Seen)| {
            **seen != Seen::Enough && machine.verdict(state) == Verdict::Win(watcher.action.0)
        };
        let twin =
            watchers.iter().zip(&seen).find(is_clear).map(|(watcher, _)| verdicts.add(Verdict::Win(watcher.twin.0)));
        product.labels.push(twin.unwrap_or(dfa.label(state)));
        for &byte in &examples {
            let next = dfa.step(state, byte);
            let after =
                || (next, watchers.iter().zip(&seen).map(|(watcher, &seen)| watcher.after(seen, byte, next)).collect());
            product.table.push(if next == DEAD { DEAD } else { StateId::new(pairs.intern(&after())) });
        }
    }
    let minimal = minimize(&product, &product.labels);
    let origins = origins(&minimal, dfa, &examples);
    Some((Machine { minimal, verdicts, ..machine.clone() }, origins))
}

/// Walks both automata side by side. `examples` has a byte of each class of `split`.
fn origins(split: &Dfa, plain: &Dfa, examples: &[u8]) -> Vec<StateId> {
    let mut origins: Vec<Option<StateId>> = vec![None; split.len()];
    let mut pending: Vec<(StateId, StateId)> = split.starts.iter().copied().zip(plain.starts.iter().copied()).collect();
    while let Some((state, origin)) = pending.pop() {
        if origins[state.index()].replace(origin).is_none() {
            pending.extend(examples.iter().map(|&byte| (split.step(state, byte), plain.step(origin, byte))));
        }
    }
    origins.into_iter().map(|origin| origin.unwrap_or(DEAD)).collect()
}
