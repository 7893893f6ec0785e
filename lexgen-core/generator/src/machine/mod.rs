//! The automata of one grammar: the combined ε-NFA, its DFA and the minimal DFA.
//!
//! One DFA serves all modes, through several start states. It also holds, from start states of
//! their own, the automata that decide lookahead. Those read the rest of the input until they reach
//! the dead state (the condition fails), the state that accepts everything (it holds), or the end.
//! Those for lookbehind are run over the last few bytes before a token.

mod actions;
pub(crate) mod comparisons;
mod decisions;
mod flags;
mod gates;
pub(crate) mod groups;
pub(crate) mod situations;
#[cfg(all(test, feature = "files"))]
mod tests;
mod ties;
mod verdict;

pub(crate) use actions::Urgency;
pub use actions::{Action, Actions};
pub use ties::Reason;
pub use verdict::{Verdict, Verdicts};

use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{ActionId, Interner, Map, ModeId, NfaId, StateId};
use crate::lower::arms::{Arm, Lookbehind};
use crate::spec::Grammar;
use decisions::Decider;
use gates::Gates;
use lexgen_automata::dfa::Dfa;
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::minimize::minimize;
use lexgen_automata::nfa::{Alphabet, Nfa};
use lexgen_automata::pattern::Pattern;
use lexgen_automata::subset::{Blowup, Identity, Subsets, determinize};
use lexgen_automata::thompson::{Builder, Workshop};
use situations::Situations;

/// The automata of a grammar, and what their states accept.
#[derive(Clone)]
pub struct Machine {
    /// The accept tags of the NFA are the indexes of these, and one more for lookahead.
    pub arms: Vec<Arm>,
    /// The distinct lookbehinds, in the order in which arms number them.
    pub lookbehinds: Vec<Lookbehind>,
    /// What the scanner can do with a match.
    pub actions: Actions,
    /// What may stand before a token, and the start state for each case.
    pub situations: Situations,
    /// For each mode, a state of `subsets` in which all its arms start, whatever their conditions.
    pub unconditional: Vec<StateId>,
    /// The combined ε-NFA.
    pub nfa: Nfa,
    /// What each start state of the DFAs was made from.
    pub nfa_starts: Vec<NfaId>,
    /// The NFA's start state for each arm.
    pub arm_starts: Vec<NfaId>,
    /// For each arm, which start state decides its lookahead.
    pub looks: Vec<Option<usize>>,
    /// The DFA before minimization.
    pub subsets: Subsets,
    /// How ties fall.
    pub ties: ties::Ties,
    /// Which arm wins, for each label of `subsets`.
    pub winners: Vec<u32>,
    /// The verdicts whose winners are arms.
    pub arm_verdicts: Verdicts,
    /// Its labels index `verdicts`, whose winners are actions.
    pub minimal: Dfa,
    /// The verdicts whose winners are actions.
    pub verdicts: Verdicts,
    /// For each arm: what it asks of the flags, as a number in `arm_verdicts`.
    pub(crate) conditions: Vec<Option<u32>>,
    /// What the flags make of the states of `minimal`.
    pub(crate) gates: Gates,
}

impl Machine {
    /// Builds the automata from the arms of the rules.
    pub fn build(
        grammar: &Grammar,
        arms: Vec<Arm>,
        lookbehinds: Vec<Lookbehind>,
        alphabet: Alphabet,
        identity: Identity,
    ) -> Fallible<Self> {
        let mut shop = Workshop::new(alphabet, Budget::new(grammar.options.limits));
        let mut situations = Situations::new(grammar, &lookbehinds, &mut shop)?;
        let combined = combine(grammar, &arms, &lookbehinds, &mut situations, &mut shop)?;
        let blame = |arm: usize, excess: Excess| too_big(grammar, &arms[arm], excess);
        let mut subsets = determinize(&combined.nfa, &combined.starts, identity, &mut shop.budget)
            .map_err(|blowup| blame(combined.culprit(&blowup), blowup.excess))?;

        let unconditional = subsets.dfa.starts.split_off(combined.starts.len() - grammar.modes.len());
        let ties = ties::Ties::new(grammar, &arms, &combined.looks, &subsets, &unconditional);
        let mut arm_verdicts = Verdicts::default();
        let mut decider = Decider::new(&mut arm_verdicts, &mut shop.budget);
        let mut conditions: Vec<Option<u32>> = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            let condition = arm.when.as_ref().map(|when| decider.condition(grammar, when));
            conditions.push(condition.transpose().map_err(|excess| blame(index, excess))?);
        }
        let mut winners: Vec<u32> = Vec::new();
        for tags in &subsets.accepts {
            let verdict = ties.decide(tags, &conditions, &mut decider);
            winners.push(verdict.map_err(|excess| blame(tags[0] as usize, excess))?);
        }

        let mut actions = Actions::new(grammar, &arms);
        let action_of = |arm: u32| actions.of_rule[arms[arm as usize].rule.index()].0;
        let (mut minimal, verdicts) = minimize_by(&subsets.dfa, &winners, &arm_verdicts, action_of);
        let mut gates = Gates::default();
        if let Some(flagged) = conditions.iter().position(Option::is_some) {
            let token_starts = unconditional.len() * situations.per_mode();
            gates = Gates::new(grammar, (&mut minimal, &verdicts), token_starts, &mut shop.budget)
                .map_err(|excess| blame(flagged, excess))?;
            actions.choices = flags::choices(&minimal, &verdicts, grammar.first_flags(), actions.skip());
        }
        let Combined { nfa, starts, arm_starts, looks } = combined;
        let nfa_starts = starts[..subsets.dfa.starts.len()].concat();
        Ok(Self {
            arms,
            lookbehinds,
            actions,
            situations,
            unconditional,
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
            conditions,
            gates,
        })
    }

    /// The numbers of a mode's start states.
    pub fn starts(&self, mode: ModeId) -> impl Iterator<Item = usize> {
        let count = self.situations.per_mode();
        (mode.index() * count..(mode.index() + 1) * count).filter(|&start| self.situations.is_possible(start))
    }

    /// The states of the minimal DFA in which a mode's longest matches start.
    pub(crate) fn scanning_starts(&self, mode: ModeId) -> impl Iterator<Item = StateId> {
        self.starts(mode).filter(|&start| !self.situations.get(start).is_same).map(|start| self.minimal.starts[start])
    }

    /// How many of the start states are for tokens. The others are for conditions.
    pub fn token_starts(&self) -> usize {
        self.unconditional.len() * self.situations.per_mode()
    }

    /// The number in `arm_verdicts` of the verdict of a state of the subset DFA.
    pub fn arm_verdict(&self, state: StateId) -> u32 {
        self.winners[self.subsets.dfa.label(state) as usize]
    }

    /// Like `minimal` and `verdicts`, but arms count as alike if they have the same `outcome`, not the same action.
    pub fn minimized_by(&self, outcome: impl Fn(u32) -> u32) -> (Dfa, Verdicts) {
        minimize_by(&self.subsets.dfa, &self.winners, &self.arm_verdicts, outcome)
    }

    /// The category that conditions see after a match with this action, or `TRIVIA` if that is not the action's alone to say.
    pub(crate) fn category_after(&self, action: ActionId) -> u8 {
        self.actions
            .settled_variant(action)
            .map_or(situations::TRIVIA, |variant| self.situations.categories[variant.index()])
    }

    /// The verdict of a state of the minimal DFA.
    pub(crate) fn verdict(&self, state: StateId) -> Verdict {
        self.verdicts.get(self.minimal.label(state))
    }
}

/// Minimizes the subset DFA with each winning arm replaced by its `outcome`. The new labels index the new verdicts.
fn minimize_by(
    subsets: &Dfa,
    winners: &[u32],
    arm_verdicts: &Verdicts,
    outcome: impl Fn(u32) -> u32,
) -> (Dfa, Verdicts) {
    let (verdicts, renumbered) = arm_verdicts.map(outcome);
    let labels: Vec<u32> = subsets.labels.iter().map(|&tags| renumbered[winners[tags as usize] as usize]).collect();
    (minimize(subsets, &labels), verdicts)
}

fn too_big(grammar: &Grammar, arm: &Arm, excess: Excess) -> Box<Diagnostic> {
    Diagnostic::limit(excess, grammar.rule(arm.rule).span, &grammar.describe(arm.rule))
}

struct Combined {
    nfa: Nfa,
    starts: Vec<Vec<NfaId>>,
    arm_starts: Vec<NfaId>,
    looks: Vec<Option<usize>>,
}

fn combine(
    grammar: &Grammar,
    arms: &[Arm],
    lookbehinds: &[Lookbehind],
    situations: &mut Situations,
    shop: &mut Workshop,
) -> Fallible<Combined> {
    let count = situations.per_mode();
    for arm in arms.iter().filter(|_| count > situations::PLACES.len()) {
        shop.budget.spend(count * arm.modes.len()).map_err(|excess| too_big(grammar, arm, excess))?;
    }
    let mut builder = Builder::new(shop);
    let mut unconditional: Vec<Vec<NfaId>> = vec![Vec::new(); grammar.modes.len()];
    let mut entries: Vec<Vec<NfaId>> = vec![Vec::new(); grammar.modes.len() * count];
    let mut look_starts: Vec<Vec<NfaId>> = Vec::new();
    let mut known_rests: Map<Pattern, usize> = Map::default();
    let (mut arm_starts, mut looks): (Vec<NfaId>, Vec<Option<usize>>) = (Vec::new(), Vec::new());
    for (index, arm) in arms.iter().enumerate() {
        let start = builder.add(&arm.body, index as u32).map_err(|excess| too_big(grammar, arm, excess))?;
        arm_starts.push(start);
        arm.modes.iter().for_each(|mode| unconditional[mode.index()].push(start));
        for offset in (0..count)
            .filter(|&offset| situations.is_possible(offset) && situations.admits(grammar, arm, situations.get(offset)))
        {
            arm.modes.iter().for_each(|mode| entries[mode.index() * count + offset].push(start));
        }
        if let Some(rest) = arm.rest.as_ref().filter(|rest| !known_rests.contains_key(rest)) {
            known_rests.insert(rest.clone(), entries.len() + look_starts.len());
            let start = builder.add_rest(rest, arms.len() as u32, grammar.options.text);
            look_starts.push(vec![start.map_err(|excess| too_big(grammar, arm, excess))?]);
        }
        looks.push(arm.rest.as_ref().map(|rest| known_rests[rest]));
    }
    for ((texts, _), behind) in lookbehinds.iter().zip(&mut situations.behind) {
        behind.0 = entries.len() + look_starts.len();
        let start = builder.add(texts, arms.len() as u32);
        look_starts.push(vec![start.map_err(|excess| Diagnostic::limit(excess, grammar.header.span, "a lookbehind"))?]);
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
    let mut starts: Vec<Vec<NfaId>> = entries.into_iter().map(&mut hub).chain(look_starts).collect();
    starts.extend(unconditional.into_iter().map(hub));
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
