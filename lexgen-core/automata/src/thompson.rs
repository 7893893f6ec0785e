//! The inductive construction of an ε-NFA from patterns (McNaughton and Yamada; Thompson, 1968).
//!
//! Each fragment has one start with no edge in and one end with no edge out, so a sequence can
//! share the end of one part as the start of the next. The size is linear in the expanded pattern.
//!
//! What NFAs cannot do by induction goes through a DFA that is put back as a fragment. For `&` and
//! `-` that is the product of the operands' DFAs, which subset construction yields when it is run on
//! both at once. For a lazy pattern it is the DFA that keeps the order of preference.

use crate::anchored;
use crate::classes::Classes;
use crate::dfa::{DEAD, Dfa};
use crate::ids::{Interner, Map, NfaId, SetId, StateId};
use crate::limits::{Budget, Excess};
use crate::minimize::minimize;
use crate::nfa::{Alphabet, Nfa};
use crate::pattern::between::Between;
use crate::pattern::{Anchor, Kind, Pattern, Set};
use crate::subset::{Identity, determinize};
use crate::utf8;
use std::rc::Rc;

/// What the builders of one run share.
pub struct Workshop {
    pub budget: Budget,
    pub alphabet: Alphabet,
    /// States and edges made so far, in all NFAs.
    size: usize,
    tries: Map<Set, Rc<utf8::Trie>>,
    /// By address. The pattern is kept so that its address is not used again.
    dfas: Map<usize, (Pattern, Rc<Dfa>)>,
}

impl Workshop {
    pub fn new(alphabet: Alphabet, budget: Budget) -> Self {
        Self { budget, alphabet, size: 0, tries: Map::default(), dfas: Map::default() }
    }

    /// The minimal DFA of one pattern. Its label is 1 where it accepts.
    pub fn dfa(&mut self, pattern: &Pattern) -> Result<Rc<Dfa>, Excess> {
        if let Some((_, dfa)) = self.dfas.get(&pattern.address()) {
            return Ok(dfa.clone());
        }
        let mut builder = Builder::new(self);
        let (seeds, wanted): (Vec<NfaId>, &[u32]) = match &pattern.kind {
            Kind::And(a, b) => (vec![builder.add(a, 0)?, builder.add(b, 1)?], &[0, 1]),
            Kind::Minus(a, b) => (vec![builder.add(a, 0)?, builder.add(b, 1)?], &[0]),
            Kind::Between(between) => (vec![builder.add_between(between)?], &[0]),
            _ => (vec![builder.add_all(pattern)?], &[0]),
        };
        let identity = if pattern.lazy { Identity::Preferred } else { Identity::Important };
        let nfa = builder.nfa;
        self.budget.spend(2000)?;
        let subsets = determinize(&nfa, &[seeds], identity, &mut self.budget)?;
        let labels: Vec<u32> = subsets.dfa.states().map(|state| u32::from(subsets.tags(state) == wanted)).collect();
        let dfa = Rc::new(minimize(&subsets.dfa, &labels));
        self.dfas.insert(pattern.address(), (pattern.clone(), dfa.clone()));
        Ok(dfa)
    }
}

pub struct Builder<'a> {
    pub nfa: Nfa,
    /// The anchor that is passed on entering a state.
    pub anchors: Map<NfaId, Anchor>,
    /// Whether the order of preference counts, which then has to be the regex crate's in every detail.
    is_ordered: bool,
    shop: &'a mut Workshop,
}

impl<'a> Builder<'a> {
    pub fn new(shop: &'a mut Workshop) -> Self {
        Self { nfa: Nfa::new(shop.alphabet), anchors: Map::default(), is_ordered: false, shop }
    }

    /// Adds a fragment that accepts `pattern` with `tag`, and gives its start.
    pub fn add(&mut self, pattern: &Pattern, tag: u32) -> Result<NfaId, Excess> {
        self.tagged(tag, |builder, start| {
            if pattern.lazy { builder.through_dfa(pattern, start) } else { builder.fragment(pattern, start) }
        })
    }

    /// Like `add` with the tag 0, but laziness only orders the ways through the fragment, and cuts none off.
    pub fn add_all(&mut self, pattern: &Pattern) -> Result<NfaId, Excess> {
        self.is_ordered = true;
        self.tagged(0, |builder, start| builder.fragment(pattern, start))
    }

    /// Like `add`, for the rests of the input that a lookahead allows. Once every valid rest is
    /// allowed, the fragment is in one state that accepts all symbols, so that a scanner can stop.
    pub fn add_rest(&mut self, rests: &Pattern, tag: u32, text: bool) -> Result<NfaId, Excess> {
        let (allowed, refused) = (self.shop.dfa(rests)?, self.shop.dfa(&rests.clone().complement(text))?);
        let all = self.nfa.alphabet.all();
        let classes = Classes::new(&all, &[&allowed.classes.members[..], &refused.classes.members].concat());
        let settled = self.state()?;
        self.nfa.add_edge(settled, &all, settled);
        self.nfa.states[settled.index()].accept = Some(tag);
        if refused.starts[0] == DEAD {
            return Ok(settled);
        }
        let mut pairs: Interner<[StateId; 2]> = Interner::with([allowed.starts[0], refused.starts[0]]);
        let state_of = |pair: usize| NfaId::new(settled.index() + 1 + pair);
        let mut done: usize = 0;
        while let Some(&[yes, no]) = pairs.items.get(done) {
            let from = self.state()?;
            done += 1;
            self.nfa.states[from.index()].accept = (allowed.label(yes) != 0).then_some(tag);
            for members in &classes.members {
                let step = |dfa: &Dfa, from: StateId| dfa.step_symbol(from, members.ranges()[0].0);
                let target = match [step(&allowed, yes), step(&refused, no)] {
                    [DEAD, _] => continue,
                    [_, DEAD] => settled,
                    pair => state_of(pairs.intern(&pair)),
                };
                self.grow(1)?;
                self.nfa.add_edge(from, members, target);
            }
        }
        Ok(state_of(0))
    }

    /// Like `add` with the tag 0, for a pattern that has anchors inside.
    fn add_between(&mut self, between: &Between) -> Result<NfaId, Excess> {
        let resolved = anchored::resolve(between, &mut self.shop.budget)?;
        let states: Vec<NfaId> = resolved.iter().map(|_| self.state()).collect::<Result<_, _>>()?;
        for (state, &from) in resolved.into_iter().zip(&states) {
            self.nfa.states[from.index()].accept = state.accepts.then_some(0);
            for (target, set) in state.edges {
                let start = self.state()?;
                let end = self.fragment(&between.reading.one_of(set), start)?;
                self.nfa.add_epsilon(from, start);
                self.nfa.add_epsilon(end, states[target]);
            }
        }
        Ok(states[0])
    }

    fn tagged(&mut self, tag: u32, build: impl Fn(&mut Self, NfaId) -> Result<NfaId, Excess>) -> Result<NfaId, Excess> {
        let start = self.state()?;
        let end = build(self, start)?;
        self.nfa.states[end.index()].accept = Some(tag);
        Ok(start)
    }

    fn grow(&mut self, by: usize) -> Result<(), Excess> {
        self.shop.size += by;
        let limit = self.shop.budget.limits.nfa_size;
        if self.shop.size > limit { Err(Excess::NfaSize(limit)) } else { Ok(()) }
    }

    /// A new state, counted together with the edge that will enter it.
    fn state(&mut self) -> Result<NfaId, Excess> {
        self.grow(2)?;
        Ok(self.nfa.add_state())
    }

    /// Builds on `start`, which has no edge out yet, and gives the end.
    fn fragment(&mut self, pattern: &Pattern, start: NfaId) -> Result<NfaId, Excess> {
        match &pattern.kind {
            Kind::Chars(set) if self.nfa.alphabet == Alphabet::Bytes && !set.is_ascii() => self.utf8(set, start),
            Kind::Chars(set) | Kind::Bytes(set) => {
                let end = self.state()?;
                self.nfa.add_edge(start, set, end);
                Ok(end)
            }
            Kind::Concat(parts) => parts.iter().try_fold(start, |at, part| self.fragment(part, at)),
            Kind::Alt(parts) => {
                let mut ends: Vec<NfaId> = Vec::new();
                for part in parts {
                    let inner = self.state()?;
                    self.nfa.add_epsilon(start, inner);
                    ends.push(self.fragment(part, inner)?);
                }
                let end = self.state()?;
                ends.into_iter().for_each(|inner| self.nfa.add_epsilon(inner, end));
                Ok(end)
            }
            Kind::Repeat { body, min, max, lazy } => self.repeat(body, *min, *max, *lazy, start),
            Kind::And(..) | Kind::Minus(..) | Kind::Between(_) => self.through_dfa(pattern, start),
            // Only the patterns for captures and for `anchored` still have anchors.
            Kind::Anchor(anchor) => {
                let end = self.state()?;
                self.nfa.add_epsilon(start, end);
                self.anchors.insert(end, *anchor);
                Ok(end)
            }
        }
    }

    fn repeat(
        &mut self,
        body: &Pattern,
        min: u32,
        max: Option<u32>,
        lazy: bool,
        start: NfaId,
    ) -> Result<NfaId, Excess> {
        // The places that choose between one more round, which starts at the second state, and the end.
        let mut choices: Vec<(NfaId, NfaId)> = Vec::new();
        let mut at = start;
        // There, such a star is one state, which a thread cannot pass twice without input.
        if self.is_ordered && (min, max) == (0, None) && !body.nullable {
            let (choice, round) = (self.state()?, self.state()?);
            let (after, end) = (self.fragment(body, round)?, self.state()?);
            [at, after].into_iter().for_each(|from| self.nfa.add_epsilon(from, choice));
            self.nfa.states[choice.index()].epsilon = if lazy { vec![end, round] } else { vec![round, end] };
            return Ok(end);
        }
        for _ in 0..if max.is_some() { min } else { min.saturating_sub(1) } {
            at = self.fragment(body, at)?;
        }
        for _ in 0..max.map_or(1, |max| max - min) {
            let round = self.state()?;
            if max.is_none() && min > 0 {
                self.nfa.add_epsilon(at, round);
            } else {
                choices.push((at, round));
            }
            at = self.fragment(body, round)?;
            if max.is_none() {
                choices.push((at, round));
            }
        }
        let end = self.state()?;
        for (from, round) in choices {
            self.nfa.states[from.index()].epsilon = if lazy { vec![end, round] } else { vec![round, end] };
        }
        if max.is_some() {
            self.nfa.add_epsilon(at, end);
        }
        Ok(end)
    }

    fn utf8(&mut self, set: &Set, start: NfaId) -> Result<NfaId, Excess> {
        let trie = self.shop.tries.entry(set.clone()).or_insert_with(|| Rc::new(utf8::trie(set))).clone();
        let mut states: Vec<NfaId> = (1..trie.len()).map(|_| self.state()).collect::<Result<_, _>>()?;
        states.push(start);
        for (edges, from) in trie.iter().zip(&states) {
            self.grow(edges.len())?;
            for (set, to) in edges {
                let set = SetId::new(self.nfa.sets.intern(set));
                self.nfa.states[from.index()].edges.push((set, states[*to]));
            }
        }
        Ok(states[0])
    }

    fn through_dfa(&mut self, pattern: &Pattern, start: NfaId) -> Result<NfaId, Excess> {
        let dfa = self.shop.dfa(pattern)?;
        // The dead state's place is taken by the end.
        let states: Vec<NfaId> = dfa.states().map(|_| self.state()).collect::<Result<_, _>>()?;
        if dfa.starts[0] != DEAD {
            self.nfa.add_epsilon(start, states[dfa.starts[0].index()]);
        }
        for state in dfa.states().skip(1) {
            self.shop.budget.spend(dfa.classes.len())?;
            for (set, target) in dfa.edges(state) {
                self.grow(1)?;
                self.nfa.add_edge(states[state.index()], &set, states[target.index()]);
            }
            if dfa.label(state) != 0 {
                self.nfa.add_epsilon(states[state.index()], states[0]);
            }
        }
        Ok(states[0])
    }
}
