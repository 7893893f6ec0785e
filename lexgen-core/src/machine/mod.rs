//! The automata of one grammar: the combined ε-NFA, its DFA and the minimal DFA.
//!
//! One DFA serves all modes, through several start states. It also holds, from start states of
//! their own, the automata that decide lookahead. Those read the rest of the input until they reach
//! the dead state (the condition fails), the state that accepts everything (it holds), or the end.

mod actions;
mod ties;
mod verdict;

pub(crate) use actions::{Action, Actions};
pub(crate) use ties::Reason;
pub(crate) use verdict::{Verdict, Verdicts};

use crate::automata::dfa::Dfa;
use crate::automata::minimize::minimize;
use crate::automata::nfa::{Alphabet, Nfa};
use crate::automata::subset::{Blowup, Identity, Subsets, determinize};
use crate::automata::thompson::{Builder, Workshop};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{Interner, Map, ModeId, NfaId, StateId};
use crate::limits::{Budget, Excess};
use crate::pattern::lower::Arm;
use crate::pattern::{Anchor, Pattern};
use crate::spec::Grammar;

/// Where a token starts, as far as anchors can tell. Each mode has a start state for each.
pub(crate) const CONTEXTS: [Option<Anchor>; 3] = [None, Some(Anchor::LineStart), Some(Anchor::InputStart)];

pub(crate) struct Machine {
    /// The accept tags of the NFA are the indexes of these, and one more for lookahead.
    pub(crate) arms: Vec<Arm>,
    pub(crate) actions: Actions,
    pub(crate) nfa: Nfa,
    /// What each start state of the DFAs was made from.
    pub(crate) nfa_starts: Vec<NfaId>,
    /// The NFA's start state for each arm.
    pub(crate) arm_starts: Vec<NfaId>,
    /// For each arm, which start state decides its lookahead.
    pub(crate) looks: Vec<Option<usize>>,
    pub(crate) subsets: Subsets,
    /// How ties fall.
    pub(crate) ties: ties::Ties,
    /// Which arm wins, for each label of `subsets`.
    pub(crate) winners: Vec<u32>,
    pub(crate) arm_verdicts: Verdicts,
    /// Its labels index `verdicts`, whose winners are actions.
    pub(crate) minimal: Dfa,
    pub(crate) verdicts: Verdicts,
}

impl Machine {
    pub(crate) fn build(grammar: &Grammar, arms: Vec<Arm>, alphabet: Alphabet, identity: Identity) -> Fallible<Self> {
        let mut shop = Workshop::new(alphabet, Budget::new(grammar.options.limits));
        let combined = combine(grammar, &arms, &mut shop)?;
        let blame = |arm: usize, excess: Excess| too_big(grammar, &arms[arm], excess);
        let subsets = determinize(&combined.nfa, &combined.starts, identity, &mut shop.budget)
            .map_err(|blowup| blame(combined.culprit(&blowup), blowup.excess))?;

        let ties = ties::Ties::new(grammar, &arms, &combined.looks, &subsets);
        let mut arm_verdicts = Verdicts::default();
        let mut winners: Vec<u32> = Vec::new();
        for tags in &subsets.accepts {
            let verdict = ties.decide(tags, &mut arm_verdicts, &mut shop.budget);
            winners.push(verdict.map_err(|excess| blame(tags[0] as usize, excess))?);
        }

        let actions = Actions::new(grammar);
        let (verdicts, renumbered) = arm_verdicts.map(|arm| actions.of_rule[arms[arm as usize].rule.index()].0);
        let labels: Vec<u32> =
            subsets.dfa.labels.iter().map(|&tags| renumbered[winners[tags as usize] as usize]).collect();
        let minimal = minimize(&subsets.dfa, &labels);
        let Combined { nfa, starts, arm_starts, looks } = combined;
        let nfa_starts = starts.concat();
        Ok(Self {
            arms,
            actions,
            nfa,
            nfa_starts,
            arm_starts,
            looks,
            subsets,
            ties,
            winners,
            arm_verdicts,
            minimal,
            verdicts,
        })
    }

    /// The start states of a mode in `dfa`, one for each of [`CONTEXTS`].
    pub(crate) fn starts(dfa: &Dfa, mode: ModeId) -> &[StateId] {
        &dfa.starts[mode.index() * CONTEXTS.len()..][..CONTEXTS.len()]
    }

    /// The verdict of a state of the minimal DFA.
    pub(crate) fn verdict(&self, state: StateId) -> Verdict {
        self.verdicts.get(self.minimal.label(state))
    }
}

fn too_big(grammar: &Grammar, arm: &Arm, excess: Excess) -> Box<Diagnostic> {
    excess.at(grammar.rule(arm.rule).span, &grammar.describe(arm.rule))
}

struct Combined {
    nfa: Nfa,
    starts: Vec<Vec<NfaId>>,
    arm_starts: Vec<NfaId>,
    looks: Vec<Option<usize>>,
}

fn combine(grammar: &Grammar, arms: &[Arm], shop: &mut Workshop) -> Fallible<Combined> {
    let mut builder = Builder::new(shop);
    let mut entries: Vec<Vec<NfaId>> = vec![Vec::new(); grammar.modes.len() * CONTEXTS.len()];
    let mut look_starts: Vec<Vec<NfaId>> = Vec::new();
    let mut known_rests: Map<Pattern, usize> = Map::default();
    let (mut arm_starts, mut looks): (Vec<NfaId>, Vec<Option<usize>>) = (Vec::new(), Vec::new());
    for (index, arm) in arms.iter().enumerate() {
        let start = builder.add(&arm.body, index as u32).map_err(|excess| too_big(grammar, arm, excess))?;
        arm_starts.push(start);
        for mode in &grammar.rule(arm.rule).modes {
            for (offset, _) in CONTEXTS.iter().enumerate().filter(|(_, context)| arm.start <= **context) {
                entries[mode.index() * CONTEXTS.len() + offset].push(start);
            }
        }
        if let Some(rest) = arm.rest.as_ref().filter(|rest| !known_rests.contains_key(rest)) {
            known_rests.insert(rest.clone(), entries.len() + look_starts.len());
            let start = builder.add_rest(rest, arms.len() as u32, grammar.options.text);
            look_starts.push(vec![start.map_err(|excess| too_big(grammar, arm, excess))?]);
        }
        looks.push(arm.rest.as_ref().map(|rest| known_rests[rest]));
    }
    let mut nfa = builder.nfa;
    let mut hubs: Map<Vec<NfaId>, NfaId> = Map::default();
    let mut hub = |targets: Vec<NfaId>| -> Vec<NfaId> {
        vec![*hubs.entry(targets).or_insert_with_key(|targets| {
            let state = nfa.add_state();
            nfa.states[state.index()].epsilon.clone_from(targets);
            state
        })]
    };
    let starts = entries.into_iter().map(&mut hub).chain(look_starts).collect();
    Ok(Combined { nfa, starts, arm_starts, looks })
}

impl Combined {
    /// The arm whose own states form the most different sets, among the last sets found.
    fn culprit(&self, blowup: &Blowup) -> usize {
        let owner =
            |state: &NfaId| -> usize { self.arm_starts.partition_point(|start| start <= state).saturating_sub(1) };
        let mut parts: Interner<&[NfaId]> = Interner::default();
        for set in blowup.sets.iter().rev().take(2000) {
            set.chunk_by(|a, b| owner(a) == owner(b)).for_each(|part| _ = parts.intern(&part));
        }
        let mut counts: Vec<usize> = vec![0; self.arm_starts.len()];
        parts.items.iter().for_each(|part| counts[owner(&part[0])] += 1);
        (0..counts.len()).rev().max_by_key(|&arm| counts[arm]).unwrap_or(0)
    }
}
