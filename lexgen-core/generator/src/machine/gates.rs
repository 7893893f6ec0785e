//! What flags make of the states inside a token.
//!
//! The automaton has all rules, so a state may be alive only for rules that are off. Its *gate* tells that from the flags. A stream
//! then does not wait for such a rule, and an error does not run on in it.
//!
//! `recover` also goes by the loops of the minimal DFA, and a rule that is off can unroll those:
//!
//! ```text
//! Text = r#""[^"]*""#;    Long = r#""""[^"]*""""#, when = long;
//!
//! all rules      ( ) ─"─▶ ( ) ─a─▶ (loop)        `long` off    ( ) ─"─▶ (loop)
//! ```
//!
//! So the first states of a token that few flags concern get a *twin* for each setting of those: the same automaton from there on,
//! but with the verdicts of that setting, and minimized. The gate leads to the twin. Only `recover` follows it there.

use super::decisions::{Decider, NEVER};
use super::{Verdict, Verdicts};
use crate::ids::{Interner, Map, StateId};
use crate::spec::{Grammar, settings};
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reversed};
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::minimize::minimize;

/// A state gets a twin for each setting of the flags that concern it, so it gets none if there are more flags than this.
const MOST_FLAGS: u32 = 6;
/// The states that the twins of one state may copy. A start state leads to all tokens, and most of those need no twin.
const MOST_COPIES: usize = 4096;
const MOST_COPIES_FOR_A_START: usize = 256;
/// The states that all twins together may copy.
const MOST_COPIES_IN_ALL: usize = 1 << 15;

/// The gates of the minimal DFA.
#[derive(Clone, Default)]
pub(crate) struct Gates {
    /// Each state that has one, and its diagram.
    pub(crate) of_states: Vec<(StateId, u32)>,
    /// The outcomes of a gate are `Nothing`, and `Win` with the number of the state to go on in.
    pub(crate) diagrams: Verdicts,
    /// The twins, which no start state leads to.
    pub(crate) twins: Vec<StateId>,
}

impl Gates {
    /// Finds the gates, and adds the twins to `dfa`. The first `token_starts` of its start states are those of tokens.
    pub(super) fn new(
        grammar: &Grammar,
        (dfa, verdicts): (&mut Dfa, &Verdicts),
        token_starts: usize,
        budget: &mut Budget,
    ) -> Result<Self, Excess> {
        let mut diagrams = verdicts.clone();
        let mut decider = Decider::new(&mut diagrams, budget);
        let (mut with_twins, mut all_twins): (Map<StateId, u32>, Vec<StateId>) = Default::default();
        if grammar.options.recover {
            let own_starts = dfa.starts.len();
            let masks = add_twins(dfa, verdicts, token_starts, grammar.options.text);
            *dfa = minimize(dfa, &dfa.labels);
            let mut added = dfa.starts.split_off(own_starts).into_iter();
            for mask in masks {
                let state = added.next().unwrap_or(DEAD);
                let twins: Vec<StateId> = added.by_ref().take(1 << mask.count_ones()).collect();
                with_twins.insert(state, by_setting(decider.verdicts, mask, &twins));
                all_twins.extend(twins);
            }
        }
        let (alive, always) = (alive(dfa, &mut decider)?, decider.always());
        let mut of_states: Vec<(StateId, u32)> = Vec::new();
        for state in dfa.states().skip(1) {
            if let Some(&gate) = with_twins.get(&state) {
                of_states.push((state, gate));
            } else if alive[state.index()] != always {
                let itself = decider.verdicts.add(Verdict::Win(state.0));
                of_states.push((state, decider.choose(alive[state.index()], itself, NEVER)?));
            }
        }
        Ok(Self { of_states, diagrams, twins: all_twins })
    }
}

/// By state: the condition under which some rule can still match.
fn alive(dfa: &Dfa, decider: &mut Decider) -> Result<Vec<u32>, Excess> {
    let always = decider.always();
    let mut alive: Vec<u32> =
        dfa.states().map(|state| decider.choose(dfa.label(state), always, NEVER)).collect::<Result<_, _>>()?;
    let (sources, mut pending): (_, Vec<StateId>) = (reversed(&dfa.successors()), dfa.states().collect());
    while let Some(state) = pending.pop() {
        for &source in &sources[state.index()] {
            let either = decider.choose(alive[source.index()], always, alive[state.index()])?;
            if std::mem::replace(&mut alive[source.index()], either) != either {
                pending.push(source);
            }
        }
    }
    Ok(alive)
}

/// By state: the flags that its verdict or a later one depends on.
fn masks(dfa: &Dfa, verdicts: &Verdicts, graph: &[Vec<StateId>]) -> Vec<u64> {
    let mut masks: Vec<u64> = dfa.states().map(|state| verdicts.mask(dfa.label(state))).collect();
    let (sources, mut pending): (_, Vec<StateId>) = (reversed(graph), dfa.states().collect());
    while let Some(state) = pending.pop() {
        for &source in &sources[state.index()] {
            if masks[state.index()] & !masks[source.index()] != 0 {
                masks[source.index()] |= masks[state.index()];
                pending.push(source);
            }
        }
    }
    masks
}

/// Gives twins to the first states that can afford them, on each way on which an error can start.
///
/// Each such state becomes a further start state, and its twins follow it there, in the order of [`settings`]. The result has
/// the flags that concern each.
fn add_twins(dfa: &mut Dfa, verdicts: &Verdicts, token_starts: usize, is_text: bool) -> Vec<u64> {
    let graph = dfa.successors();
    let masks = masks(dfa, verdicts, &graph);
    let concerned = |nexts: &Vec<StateId>| nexts.iter().copied().filter(|next| masks[next.index()] != 0).collect();
    let graph: Vec<Vec<StateId>> = graph.iter().map(concerned).collect();
    let wins = |verdict: u32| matches!(verdicts.get(verdict), Verdict::Win(_));
    let mut found: Interner<StateId> = Interner::default();
    dfa.starts[..token_starts].iter().filter(|start| masks[start.index()] != 0).for_each(|it| _ = found.intern(it));
    let (starts, mut done, mut copies_left) = (found.items.len(), 0, MOST_COPIES_IN_ALL);
    let mut of_originals: Vec<u64> = Vec::new();
    while let Some(&state) = found.items.get(done) {
        let (mask, most) = (masks[state.index()], if done < starts { MOST_COPIES_FOR_A_START } else { MOST_COPIES });
        done += 1;
        if verdicts.outcomes(dfa.label(state)).into_iter().all(wins) {
            continue;
        }
        let is_inside_a_character = is_text && (0x80..=0xBF).any(|byte| dfa.step(state, byte) != DEAD);
        let may_have_twins = mask.count_ones() <= MOST_FLAGS && !is_inside_a_character;
        let onward = if may_have_twins { reachable(&graph, &[state]) } else { Vec::new() };
        if !may_have_twins || onward.len() << mask.count_ones() > most.min(copies_left) {
            graph[state.index()].iter().for_each(|next| _ = found.intern(next));
            continue;
        }
        copies_left -= onward.len() << mask.count_ones();
        dfa.starts.push(state);
        for setting in settings(mask) {
            // A text that is a token already starts no error.
            let is_token = wins(verdicts.under(dfa.label(state), setting));
            let twin = if is_token { state } else { copy(dfa, &onward, |label| verdicts.under(label, setting)) };
            dfa.starts.push(twin);
        }
        of_originals.push(mask);
    }
    of_originals
}

/// Adds a copy of some states with other labels, and gives that of the first.
fn copy(dfa: &mut Dfa, states: &[StateId], relabel: impl Fn(u32) -> u32) -> StateId {
    let first = dfa.len();
    let copies: Map<StateId, StateId> = (first..).zip(states).map(|(new, &old)| (old, StateId::new(new))).collect();
    for &state in states {
        let row: Vec<StateId> = dfa.row(state).iter().map(|next| *copies.get(next).unwrap_or(next)).collect();
        dfa.table.extend(row);
        dfa.labels.push(relabel(dfa.label(state)));
    }
    StateId::new(first)
}

/// The diagram that gives each of `states` for its setting of the flags in `mask`.
fn by_setting(diagrams: &mut Verdicts, mask: u64, states: &[StateId]) -> u32 {
    if mask == 0 {
        return if states[0] == DEAD { NEVER } else { diagrams.add(Verdict::Win(states[0].0)) };
    }
    // The lowest flag changes from each setting to the next.
    let [off, on] = [0, 1].map(|first| {
        let half: Vec<StateId> = states.iter().copied().skip(first).step_by(2).collect();
        by_setting(diagrams, mask & (mask - 1), &half)
    });
    diagrams.add(Verdict::Flag { flag: mask.trailing_zeros() as u8, off, on })
}
