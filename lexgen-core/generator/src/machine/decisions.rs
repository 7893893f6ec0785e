//! Functions of the flags, as reduced and ordered decision diagrams (Bryant, 1986).
//!
//! A diagram is a verdict. Its inner nodes are `Verdict::Flag`, which ask for the flags in the order of their indexes, and its
//! *outcomes* are other verdicts. Equal nodes have one number, so equal functions have too, and minimization can compare them. A
//! diagram has a node for each question that makes a difference, and not for each combination of flags.
//!
//! A *condition* is a diagram whose outcomes are `Holds` and `Nothing`.

use super::{Verdict, Verdicts};
use crate::ids::{Interner, Map};
use crate::spec::{Condition, Grammar};
use lexgen_automata::limits::{Budget, Excess};

/// The number of `Verdict::Nothing`.
pub(super) const NEVER: u32 = 0;
/// What a node counts against the budget.
const COST_OF_A_NODE: usize = 100;

impl Verdicts {
    /// The outcome of a verdict with these flags.
    pub fn under(&self, mut index: u32, flags: u64) -> u32 {
        while let Verdict::Flag { flag, off, on } = self.get(index) {
            index = if flags >> flag & 1 == 0 { off } else { on };
        }
        index
    }

    /// The nodes and the outcomes of a diagram, its root first.
    fn parts(&self, index: u32) -> Vec<u32> {
        let (mut found, mut done): (Interner<u32>, usize) = (Interner::with(index), 0);
        while let Some(&part) = found.items.get(done) {
            done += 1;
            if let Verdict::Flag { off, on, .. } = self.get(part) {
                [off, on].iter().for_each(|next| _ = found.intern(next));
            }
        }
        found.items
    }

    /// The outcomes that a verdict has with some flags.
    pub fn outcomes(&self, index: u32) -> Vec<u32> {
        self.parts(index).into_iter().filter(|&part| self.first_flag(part).is_none()).collect()
    }

    /// The bits of the flags that a verdict depends on.
    pub(super) fn mask(&self, index: u32) -> u64 {
        self.parts(index).into_iter().filter_map(|part| self.first_flag(part)).fold(0, |mask, flag| mask | 1 << flag)
    }

    fn first_flag(&self, index: u32) -> Option<u8> {
        if let Verdict::Flag { flag, .. } = self.get(index) { Some(flag) } else { None }
    }

    /// What is left of a diagram once a flag is known, if it asks for no earlier one.
    fn given(&self, index: u32, known: u8, is_on: bool) -> u32 {
        match self.get(index) {
            Verdict::Flag { flag, off, on } if flag == known => [off, on][usize::from(is_on)],
            _ => index,
        }
    }

    /// Flags with which the outcomes of some verdicts are `wanted`. They are like `usual` as far as can be.
    pub fn flags_for(&self, roots: &[u32], usual: u64, wanted: impl Fn(&[u32]) -> bool) -> Option<u64> {
        let mut seen: Interner<Vec<u32>> = Interner::default();
        // A search by the number of changes: a usual answer costs nothing, and is followed first.
        let mut pending = std::collections::VecDeque::from([(roots.to_vec(), usual)]);
        while let Some((nodes, flags)) = pending.pop_front() {
            if seen.items.len() != seen.intern(&nodes) {
                continue;
            }
            let Some(flag) = nodes.iter().filter_map(|&node| self.first_flag(node)).min() else {
                if wanted(&nodes) {
                    return Some(flags);
                }
                continue;
            };
            let with = |flags: u64| {
                (nodes.iter().map(|&node| self.given(node, flag, flags >> flag & 1 != 0)).collect(), flags)
            };
            pending.push_front(with(flags));
            pending.push_back(with(flags ^ 1 << flag));
        }
        None
    }
}

/// Builds diagrams.
pub(super) struct Decider<'a> {
    pub(super) verdicts: &'a mut Verdicts,
    pub(super) budget: &'a mut Budget,
    known: Map<[u32; 3], u32>,
}

impl<'a> Decider<'a> {
    pub(super) fn new(verdicts: &'a mut Verdicts, budget: &'a mut Budget) -> Self {
        Self { verdicts, budget, known: Map::default() }
    }

    pub(super) fn always(&mut self) -> u32 {
        self.verdicts.add(Verdict::Holds)
    }

    /// The diagram that is `then` where `test` has some other outcome than `Nothing`, and `otherwise` elsewhere.
    pub(super) fn choose(&mut self, test: u32, then: u32, otherwise: u32) -> Result<u32, Excess> {
        let all = [test, then, otherwise];
        let Some(mut flag) = self.verdicts.first_flag(test).filter(|_| then != otherwise) else {
            return Ok(if test == NEVER { otherwise } else { then });
        };
        if let Some(&known) = self.known.get(&all) {
            return Ok(known);
        }
        self.budget.spend(COST_OF_A_NODE)?;
        flag = all.iter().filter_map(|&part| self.verdicts.first_flag(part)).fold(flag, u8::min);
        let mut branch = |is_on: bool| {
            let [test, then, otherwise] = all.map(|part| self.verdicts.given(part, flag, is_on));
            self.choose(test, then, otherwise)
        };
        let (off, on) = (branch(false)?, branch(true)?);
        let made = self.verdicts.add(Verdict::Flag { flag, off, on });
        self.known.insert(all, made);
        Ok(made)
    }

    /// The diagram of what a spec asks for.
    pub(super) fn condition(&mut self, grammar: &Grammar, condition: &Condition) -> Result<u32, Excess> {
        let always = self.always();
        match condition {
            Condition::Flag(name, _) => {
                let flag = grammar.flag_bit(name).trailing_zeros() as u8;
                Ok(self.verdicts.add(Verdict::Flag { flag, off: NEVER, on: always }))
            }
            Condition::Not(inner) => self.condition(grammar, inner).and_then(|inner| self.choose(inner, NEVER, always)),
            Condition::All(parts) => parts.iter().try_rfold(always, |rest, part| {
                self.condition(grammar, part).and_then(|part| self.choose(part, rest, NEVER))
            }),
            Condition::Any(parts) => parts.iter().try_rfold(NEVER, |rest, part| {
                self.condition(grammar, part).and_then(|part| self.choose(part, always, rest))
            }),
        }
    }
}
