//! Shortest example texts.
//!
//! Searches run over one example of each kind of character, the most readable kind first. Among the
//! shortest texts, one of printable characters is preferred.

use crate::ids::{Interner, Map, StateId};
use crate::machine::Machine;
use lexgen_automata::classes::Classes;
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::order::Order;
use lexgen_automata::pattern::{Kind, Set, UNPRINTABLE};
use std::hash::Hash;

/// One character, or in bytes mode one byte, for each class that some machines can tell apart.
pub struct Symbols {
    /// The bytes of each symbol.
    pub examples: Vec<Vec<u8>>,
    /// The class that each symbol stands for.
    pub members: Vec<Set>,
    /// How many of them, from the first, are printable.
    pub(crate) printable: usize,
}

impl Symbols {
    /// The symbols that tell apart all that any of `machines` can.
    pub fn of(machines: &[&Machine], text: bool) -> Self {
        let mut sets: Interner<&Set> = Interner::default();
        for machine in machines {
            if !text {
                machine.minimal.classes.members.iter().for_each(|set| _ = sets.intern(&set));
                continue;
            }
            let ahead = machine.arms.iter().flat_map(|arm| [&arm.body].into_iter().chain(&arm.rest));
            for pattern in ahead.chain(machine.lookbehinds.iter().map(|behind| &behind.0)) {
                let mut last: usize = 0;
                pattern.walk(&mut |part| match &part.kind {
                    Kind::Chars(set) if std::mem::replace(&mut last, part.address()) != part.address() => {
                        _ = sets.intern(&set)
                    }
                    Kind::Between(between) => between.reading.symbols.iter().for_each(|set| _ = sets.intern(&set)),
                    _ => {}
                });
            }
        }
        // Anchors make the line feed special, whatever the patterns say.
        Self::new(&sets.items.into_iter().cloned().chain([Set::one(10)]).collect::<Vec<Set>>(), text)
    }

    /// For the classes that `sets` can tell apart.
    pub fn new(sets: &[Set], text: bool) -> Self {
        let classes = Classes::new(&if text { Set::all_chars() } else { Set::all_bytes() }, sets);
        let mut ranked: Vec<((u8, u32), Set)> =
            classes.members.into_iter().filter_map(|set| Some((set.example(text)?, set))).collect();
        ranked.order();
        let spell = |symbol: u32| {
            if text { char::from_u32(symbol).unwrap_or_default().to_string().into_bytes() } else { vec![symbol as u8] }
        };
        Self {
            examples: ranked.iter().map(|((_, symbol), _)| spell(*symbol)).collect(),
            printable: ranked.partition_point(|((rank, _), _)| *rank < UNPRINTABLE),
            members: ranked.into_iter().map(|(_, set)| set).collect(),
        }
    }

    /// A shortest text that leads from one of `starts` to a `goal`. `Err` if that takes more than
    /// `most` configurations.
    pub fn search<C: Clone + Eq + Hash>(
        &self,
        starts: &[C],
        most: usize,
        mut step: impl FnMut(&C, &[u8], &mut Vec<C>),
        mut goal: impl FnMut(&C) -> bool,
    ) -> Result<Option<Vec<u8>>, TooHard> {
        let mut within = |count: usize| -> Result<Option<Vec<usize>>, TooHard> {
            let mut parents: Map<C, Option<(usize, usize)>> =
                starts.iter().map(|start| (start.clone(), None)).collect();
            let (mut order, mut nexts, mut done): (Vec<C>, Vec<C>, usize) = (starts.to_vec(), Vec::new(), 0);
            while let Some(config) = order.get(done).cloned() {
                if goal(&config) {
                    let steps = std::iter::successors(parents[&config], |&(parent, _)| parents[&order[parent]]);
                    return Ok(Some(steps.map(|(_, symbol)| symbol).collect()));
                }
                for (symbol, example) in self.examples[..count].iter().enumerate() {
                    step(&config, example, &mut nexts);
                    for next in nexts.drain(..) {
                        parents.entry(next).or_insert_with_key(|next| {
                            order.push(next.clone());
                            Some((done, symbol))
                        });
                    }
                }
                done += 1;
                if order.len() > most {
                    return Err(TooHard);
                }
            }
            Ok(None)
        };
        let Some(mut best) = within(self.examples.len())? else { return Ok(None) };
        if best.iter().any(|&symbol| symbol >= self.printable) {
            best = within(self.printable)
                .unwrap_or(None)
                .filter(|printable| printable.len() == best.len())
                .unwrap_or(best);
        }
        Ok(Some(self.spell(best.into_iter())))
    }

    fn spell(&self, backwards: impl Iterator<Item = usize>) -> Vec<u8> {
        backwards.collect::<Vec<usize>>().into_iter().rev().flat_map(|symbol| &self.examples[symbol]).copied().collect()
    }
}

/// A search was given up.
#[derive(Clone, Copy, Debug)]
pub struct TooHard;

/// The best text for each state of a DFA that lies between two characters.
pub struct Texts<'a> {
    symbols: &'a Symbols,
    /// The states that have a text, the best texts first.
    pub order: Vec<StateId>,
    /// The state before each, and the symbol read there.
    parents: Vec<(StateId, usize)>,
}

impl<'a> Texts<'a> {
    /// Finds a shortest text from one of `starts` to each state.
    pub fn new(dfa: &Dfa, symbols: &'a Symbols, starts: &[StateId]) -> Self {
        // The length of each state's text, and whether it needs an escape.
        const UNSEEN: (u32, bool) = (u32::MAX, true);
        let mut costs: Vec<(u32, bool)> = vec![UNSEEN; dfa.len()];
        let mut parents: Vec<(StateId, usize)> = vec![(DEAD, 0); dfa.len()];
        costs[DEAD.index()] = (0, false);
        let mut order: Vec<StateId> =
            starts.iter().copied().filter(|start| std::mem::take(&mut costs[start.index()]) == UNSEEN).collect();
        let mut done: usize = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            let (length, escaped) = costs[state.index()];
            for (symbol, example) in symbols.examples.iter().enumerate() {
                let next = if let [byte] = example[..] { dfa.step(state, byte) } else { dfa.run(state, example) };
                let cost = (length + 1, escaped || symbol >= symbols.printable);
                if costs[next.index()].0 > length && cost < costs[next.index()] {
                    order.extend((costs[next.index()] == UNSEEN).then_some(next));
                    (costs[next.index()], parents[next.index()]) = (cost, (state, symbol));
                }
            }
        }
        order.order_by_key(|state| costs[state.index()]);
        Self { symbols, order, parents }
    }

    /// The start state from which the text of `state` leads there.
    pub(super) fn origin(&self, state: StateId) -> StateId {
        let before = |state: &StateId| Some(self.parents[state.index()].0).filter(|&before| before != DEAD);
        std::iter::successors(Some(state), before).last().unwrap_or(state)
    }

    /// The text that leads to `state`.
    pub fn of(&self, state: StateId) -> Vec<u8> {
        let steps =
            std::iter::successors(Some(self.parents[state.index()]), |&(before, _)| Some(self.parents[before.index()]));
        self.symbols.spell(steps.take_while(|&(before, _)| before != DEAD).map(|(_, symbol)| symbol))
    }
}
