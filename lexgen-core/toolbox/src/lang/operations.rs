//! The operations under which regular languages are closed, as constructions on automata.

use super::questions::{common_symbols, step};
use super::reader::one;
use super::{Automaton, Language, past};
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reversed};
use lexgen_automata::ids::{Interner, NfaId, StateId};
use lexgen_automata::limits::Excess;
use lexgen_automata::minimize::minimize;
use lexgen_automata::nfa::{Alphabet, Nfa};
use lexgen_automata::pattern::{Kind, Pattern, Set};
use lexgen_automata::subset::{Identity, determinize};
use lexgen_generator::Error;

/// A state of each of two automata.
type Pair = (StateId, StateId);

/// Copies `automaton` into `nfa`, with `tag` on its final states. Gives its starts and finals there.
fn embed(nfa: &mut Nfa, automaton: &Automaton, tag: Option<u32>) -> (Vec<NfaId>, Vec<NfaId>) {
    let first = nfa.states.len();
    let moved = |state: &NfaId| NfaId::new(first + state.index());
    for state in &automaton.nfa.states {
        let copy = nfa.add_state();
        nfa.states[copy.index()].accept = state.accept.and(tag);
        nfa.states[copy.index()].epsilon = state.epsilon.iter().map(moved).collect();
        state.edges.iter().for_each(|(set, to)| nfa.add_edge(copy, &automaton.nfa.sets.items[set.index()], moved(to)));
    }
    (automaton.starts.iter().map(moved).collect(), automaton.finals().iter().map(moved).collect())
}

/// A new state that `sources` enter and that leads to `targets`, by ε-moves.
fn hub(nfa: &mut Nfa, sources: &[NfaId], targets: Vec<NfaId>) -> NfaId {
    let hub = nfa.add_state();
    nfa.states[hub.index()].epsilon = targets;
    sources.iter().for_each(|&source| nfa.add_epsilon(source, hub));
    hub
}

fn reverse(pattern: &Pattern) -> Pattern {
    match &pattern.kind {
        Kind::Concat(parts) => Pattern::concat(parts.iter().rev().map(reverse).collect()),
        Kind::Alt(parts) => Pattern::alt(parts.iter().map(reverse).collect()),
        Kind::Repeat { body, min, max, .. } => reverse(body).repeat(*min, *max, false),
        _ => pattern.clone(),
    }
}

/// All of these fail only if an automaton is past a limit.
#[allow(clippy::missing_errors_doc)]
impl Language {
    fn with(&self, nfa: Nfa, starts: Vec<NfaId>, pattern: Option<Pattern>) -> Result<Self, Error> {
        if nfa.states.len() > self.limits.nfa_size {
            return Err(past("this operation")(Excess::NfaSize(self.limits.nfa_size)));
        }
        let pattern = pattern.filter(|pattern| pattern.depth <= self.limits.nesting);
        Ok(Self { automaton: Automaton::new(nfa, starts), pattern, limits: self.limits })
    }

    fn patterns(&self, other: &Self) -> Option<Vec<Pattern>> {
        Some(vec![self.pattern.clone()?, other.pattern.clone()?])
    }

    /// The words of either.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        let mut nfa = Nfa::new(Alphabet::Chars);
        let starts = [self, other].map(|language| embed(&mut nfa, &language.automaton, Some(0)).0).concat();
        self.with(nfa, starts, self.patterns(other).map(Pattern::alt))
    }

    /// A word of this language, then one of `other`.
    pub fn concat(&self, other: &Self) -> Result<Self, Error> {
        let mut nfa = Nfa::new(Alphabet::Chars);
        let (starts, finals) = embed(&mut nfa, &self.automaton, None);
        let (seconds, _) = embed(&mut nfa, &other.automaton, Some(0));
        hub(&mut nfa, &finals, seconds);
        self.with(nfa, starts, self.patterns(other).map(Pattern::concat))
    }

    /// Any number of its words in a row.
    pub fn star(&self) -> Result<Self, Error> {
        let mut nfa = Nfa::new(Alphabet::Chars);
        let (starts, finals) = embed(&mut nfa, &self.automaton, None);
        let start = hub(&mut nfa, &finals, starts);
        nfa.states[start.index()].accept = Some(0);
        self.with(nfa, vec![start], self.pattern.clone().map(Pattern::star))
    }

    /// The product automaton, which accepts where exactly the operands in `wanted` do.
    fn product(&self, other: &Self, wanted: &[u32]) -> Result<Self, Error> {
        let mut nfa = Nfa::new(Alphabet::Chars);
        let starts =
            [embed(&mut nfa, &self.automaton, Some(0)).0, embed(&mut nfa, &other.automaton, Some(1)).0].concat();
        let subsets = determinize(&nfa, &[starts], Identity::Important, &mut self.budget())
            .map_err(|blowup| past("this operation")(blowup.excess))?;
        let labels: Vec<u32> = subsets.dfa.states().map(|state| u32::from(subsets.tags(state) == wanted)).collect();
        let Automaton { nfa, starts, .. } = Automaton::of_dfa(&minimize(&subsets.dfa, &labels));
        self.with(nfa, starts, None)
    }

    /// The words of both.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, &[0, 1])
    }

    /// Its words that `other` lacks.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, &[0])
    }

    /// The words that it lacks, over the characters of `alphabet`, or over all.
    pub fn complement(&self, alphabet: Option<&str>) -> Result<Self, Error> {
        let letter =
            alphabet.map_or_else(|| Pattern::any(true), |letters| Pattern::alt(letters.chars().map(one).collect()));
        Self::of_pattern(&letter.star(), self.limits)?.difference(self)
    }

    /// Its words, backwards.
    pub fn reversal(&self) -> Result<Self, Error> {
        let (old, mut nfa) = (&self.automaton.nfa, Nfa::new(Alphabet::Chars));
        nfa.states.resize(old.states.len(), Default::default());
        for (from, state) in old.states.iter().enumerate() {
            state.epsilon.iter().for_each(|&to| nfa.add_epsilon(to, NfaId::new(from)));
            state.edges.iter().for_each(|&(set, to)| nfa.add_edge(to, &old.sets.items[set.index()], NfaId::new(from)));
        }
        self.automaton.starts.iter().for_each(|start| nfa.states[start.index()].accept = Some(0));
        self.with(nfa, self.automaton.finals(), self.pattern.as_ref().map(reverse))
    }

    /// Its words with each character replaced by its image. A character without one stays.
    pub fn homomorphism(&self, images: &[(char, String)]) -> Result<Self, Error> {
        let (old, mut nfa) = (&self.automaton.nfa, self.automaton.nfa.clone());
        let replaced = Set::new(images.iter().map(|&(c, _)| (c.into(), c.into())).collect());
        for (from, state) in old.states.iter().enumerate() {
            nfa.states[from].edges.clear();
            for &(set, to) in &state.edges {
                let set = &old.sets.items[set.index()];
                Some(set.minus(&replaced))
                    .filter(|kept| !kept.is_empty())
                    .iter()
                    .for_each(|kept| nfa.add_edge(NfaId::new(from), kept, to));
                for (_, image) in images.iter().filter(|(c, _)| set.contains((*c).into())) {
                    let end = image.chars().fold(NfaId::new(from), |at, c| {
                        let next = nfa.add_state();
                        nfa.add_edge(at, &Set::one(c.into()), next);
                        next
                    });
                    nfa.add_epsilon(end, to);
                }
                if nfa.states.len() > self.limits.nfa_size {
                    return self.with(nfa, Vec::new(), None);
                }
            }
        }
        self.with(nfa, self.automaton.starts.clone(), None)
    }

    /// The pairs of states that words lead to from `starts`, and the edges between them.
    fn pairs(&self, a: &Dfa, b: &Dfa, starts: &[StateId]) -> Result<(Vec<Pair>, Vec<Vec<StateId>>), Error> {
        let (symbols, mut budget) = (common_symbols(a, b), self.budget());
        let mut pairs: Interner<Pair> = Interner::default();
        starts.iter().for_each(|&start| _ = pairs.intern(&(start, b.starts[0])));
        let mut graph: Vec<Vec<StateId>> = Vec::new();
        while let Some(&(x, y)) = pairs.items.get(graph.len()) {
            budget.spend(20 + symbols.examples.len() * 4).map_err(past("this operation"))?;
            let nexts = symbols.examples.iter().map(|symbol| (step(a, x, symbol), step(b, y, symbol)));
            graph.push(
                nexts.filter(|&(x, y)| x != DEAD && y != DEAD).map(|pair| StateId::new(pairs.intern(&pair))).collect(),
            );
        }
        Ok((pairs.items, graph))
    }

    /// What is left of its words when a word of `prefixes` is taken off their front.
    pub fn left_quotient(&self, prefixes: &Self) -> Result<Self, Error> {
        let (a, b) = (self.minimal()?, prefixes.minimal()?);
        let (pairs, _) = self.pairs(&a, &b, &a.starts)?;
        let starts = pairs.into_iter().filter(|&(_, y)| b.label(y) != 0).map(|(x, _)| NfaId(x.0)).collect();
        self.with(Automaton::of_dfa(&a).nfa, starts, None)
    }

    /// What is left of its words when a word of `suffixes` is taken off their end.
    pub fn right_quotient(&self, suffixes: &Self) -> Result<Self, Error> {
        let (mut a, b) = (self.minimal()?, suffixes.minimal()?);
        // The first pairs are the states of `a`, each with the start of `b`.
        let (pairs, graph) = self.pairs(&a, &b, &a.states().collect::<Vec<_>>())?;
        let both: Vec<StateId> = (0..pairs.len())
            .filter(|&at| a.label(pairs[at].0) != 0 && b.label(pairs[at].1) != 0)
            .map(StateId::new)
            .collect();
        a.labels.fill(0);
        for pair in reachable(&reversed(&graph), &both) {
            if let Some(label) = a.labels.get_mut(pair.index()) {
                *label = 1;
            }
        }
        let Automaton { nfa, starts, .. } = Automaton::of_dfa(&a);
        self.with(nfa, starts, None)
    }
}
