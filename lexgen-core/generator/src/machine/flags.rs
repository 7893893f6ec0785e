//! What the planners and the checks ask of a machine whose rules have conditions on flags.

use super::actions::Choice;
use super::decisions::NEVER;
use super::{Machine, Verdict, Verdicts};
use crate::ids::{ActionId, Interner, RuleId, StateId};
use lexgen_automata::dfa::Dfa;

/// A choice for each verdict of a state that asks for a flag. Its likely action is the winner with the `usual` flags, if there is one.
pub(super) fn choices(dfa: &Dfa, verdicts: &Verdicts, usual: u64, skip: ActionId) -> Vec<Choice> {
    let mut labels: Interner<u32> = Interner::default();
    let asks = |&&label: &&u32| matches!(verdicts.get(label), Verdict::Flag { .. });
    dfa.labels.iter().filter(asks).for_each(|label| _ = labels.intern(label));
    let choice = |verdict: u32| {
        let ways = [verdicts.under(verdict, usual), verdict].into_iter().flat_map(|it| verdicts.paths(it));
        Choice { verdict, likely: ways.filter_map(|(_, winner)| winner).next().map_or(skip, ActionId) }
    };
    labels.items.into_iter().map(choice).collect()
}

impl Machine {
    /// The machine as the fast paths see it: a state whose verdict asks for a flag wins its choice. `None` if there is no such state.
    pub(crate) fn with_choices(&self) -> Option<Self> {
        let mut machine = (!self.actions.choices.is_empty()).then(|| self.clone())?;
        let mut labels: Vec<u32> = (0..self.verdicts.all().len() as u32).collect();
        for (index, choice) in self.actions.choices.iter().enumerate() {
            labels[choice.verdict as usize] = machine.verdicts.add(Verdict::Win(self.actions.nth_choice(index).0));
        }
        machine.minimal.labels.iter_mut().for_each(|label| *label = labels[*label as usize]);
        Some(machine)
    }

    /// The actions of rules that an action of the fast paths can become.
    pub fn outcomes(&self, action: ActionId) -> Vec<ActionId> {
        let Some(choice) = self.actions.choice(action) else { return vec![action] };
        self.verdicts.paths(choice.verdict).into_iter().filter_map(|(_, winner)| winner.map(ActionId)).collect()
    }

    /// Whether an arm takes part with these flags.
    pub fn is_on(&self, arm: u32, flags: u64) -> bool {
        self.conditions[arm as usize].is_none_or(|condition| self.arm_verdicts.under(condition, flags) != NEVER)
    }

    /// Flags near the `usual` ones with which all these arms take part.
    pub fn flags_for_arms(&self, arms: &[u32], usual: u64) -> Option<u64> {
        let conditions: Vec<u32> = arms.iter().filter_map(|&arm| self.conditions[arm as usize]).collect();
        self.arm_verdicts.flags_for(&conditions, usual, |outcomes| !outcomes.contains(&NEVER))
    }

    /// Flags near the `usual` ones with which `winner` can win in a state of the subset DFA, while `loser` takes part.
    pub(crate) fn flags_for_win(&self, state: StateId, winner: u32, loser: u32, usual: u64) -> Option<u64> {
        let roots: Vec<u32> = [self.arm_verdict(state)].into_iter().chain(self.conditions[loser as usize]).collect();
        self.arm_verdicts.flags_for(&roots, usual, |outcomes| {
            !outcomes.contains(&NEVER) && self.arm_verdicts.paths(outcomes[0]).iter().any(|way| way.1 == Some(winner))
        })
    }

    /// The flags nearest to the `usual` ones with which an arm of the rule `winner` can win in `state` while one of `loser` takes part.
    pub(crate) fn flags_for_tie(&self, state: StateId, [winner, loser]: [RuleId; 2], usual: u64) -> Option<u64> {
        let arms_of = |rule: RuleId| {
            self.subsets.tags(state).iter().copied().filter(move |&arm| self.arms[arm as usize].rule == rule)
        };
        let pairs = arms_of(winner).flat_map(|first| arms_of(loser).map(move |second| (first, second)));
        let found = pairs.filter_map(|(first, second)| self.flags_for_win(state, first, second, usual));
        found.min_by_key(|flags| (flags ^ usual).count_ones())
    }

    /// The flags nearest to the `usual` ones with which a rule wins some text.
    pub fn flags_for_rule(&self, rule: RuleId, usual: u64) -> Option<u64> {
        let is_its_own = |arm: u32| self.arms[arm as usize].rule == rule;
        let wins =
            |outcomes: &[u32]| self.arm_verdicts.paths(outcomes[0]).iter().any(|way| way.1.is_some_and(is_its_own));
        let matches = |tags: &[u32]| tags.iter().any(|&arm| (arm as usize) < self.arms.len() && is_its_own(arm));
        let verdicts = self.subsets.accepts.iter().zip(&self.winners).filter(|(tags, _)| matches(tags));
        let found = verdicts.filter_map(|(_, &verdict)| self.arm_verdicts.flags_for(&[verdict], usual, wins));
        found.min_by_key(|flags| (flags ^ usual).count_ones())
    }

    /// The settings that a check tries in place of all: the `usual` flags, and for each arm that is off with those, the nearest
    /// flags that turn it on.
    pub fn telling_flags(&self, usual: u64) -> Vec<u64> {
        let mut found: Interner<u64> = Interner::with(usual);
        let flagged = (0..self.arms.len() as u32).filter(|&arm| !self.is_on(arm, usual));
        flagged.filter_map(|arm| self.flags_for_arms(&[arm], usual)).for_each(|flags| _ = found.intern(&flags));
        found.items
    }
}
