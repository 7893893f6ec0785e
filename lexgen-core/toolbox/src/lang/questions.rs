//! Inclusion, equivalence and size, answered on minimal DFAs.

use super::{Language, past};
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reaches_cycle, reversed};
use lexgen_automata::ids::StateId;
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::machine::Symbols;
use lexgen_generator::{Error, quoted};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

/// How many words a language has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// None.
    Empty,
    /// This many, in decimal digits.
    Finite(String),
    /// More than any number.
    Infinite,
}

/// Facts about a language. `Display` gives them in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// Its size.
    pub count: Count,
    /// Up to five of its shortest words, the shortest first.
    pub shortest: Vec<String>,
    /// The states of its minimal DFA, without the dead one.
    pub minimal_states: usize,
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.count {
            Count::Empty => writeln!(f, "empty")?,
            Count::Finite(count) => writeln!(f, "finite, with {count} word{}", if count == "1" { "" } else { "s" })?,
            Count::Infinite => writeln!(f, "infinite")?,
        }
        if !self.shortest.is_empty() {
            writeln!(
                f,
                "shortest words: {}",
                self.shortest.iter().map(|word| quoted(word.as_bytes())).collect::<Vec<_>>().join(", ")
            )?;
        }
        writeln!(f, "minimal DFA: {} state{}", self.minimal_states, if self.minimal_states == 1 { "" } else { "s" })
    }
}

pub(super) fn step(dfa: &Dfa, state: StateId, symbol: &[u8]) -> StateId {
    String::from_utf8_lossy(symbol).chars().fold(state, |state, c| dfa.row(state)[dfa.classes.of(c.into()).index()])
}

pub(super) fn common_symbols(a: &Dfa, b: &Dfa) -> Symbols {
    Symbols::new(&[&a.classes.members[..], &b.classes.members].concat(), true)
}

impl Language {
    fn find(&self, other: &Language, wanted: fn(bool, bool) -> bool) -> Result<Option<String>, Error> {
        let (a, b) = (self.minimal()?, other.minimal()?);
        let found = common_symbols(&a, &b).search(
            &[(a.starts[0], b.starts[0])],
            self.limits.states * 2,
            |&(x, y), symbol, nexts| nexts.push((step(&a, x, symbol), step(&b, y, symbol))),
            |&(x, y)| wanted(a.label(x) != 0, b.label(y) != 0),
        );
        let found = found.map_err(|_| past("comparing these languages")(Excess::Work(self.limits.states)))?;
        Ok(found.map(|word| String::from_utf8_lossy(&word).into_owned()))
    }

    /// A shortest word that is in one of the two languages only, or `None` if they are equal.
    ///
    /// # Errors
    /// If an automaton is past a limit.
    pub fn counterexample_to_equivalence(&self, other: &Language) -> Result<Option<String>, Error> {
        self.find(other, |a, b| a != b)
    }

    /// A shortest word of this language that `other` lacks, or `None` if it is a subset.
    ///
    /// # Errors
    /// If an automaton is past a limit.
    pub fn counterexample_to_subset(&self, other: &Language) -> Result<Option<String>, Error> {
        self.find(other, |a, b| a && !b)
    }

    /// Its size, its shortest words and its minimal number of states.
    ///
    /// # Errors
    /// If its automaton is past a limit.
    pub fn info(&self) -> Result<Info, Error> {
        let dfa = self.minimal()?;
        let graph = dfa.successors();
        let count = match () {
            () if dfa.starts[0] == DEAD => Count::Empty,
            () if reaches_cycle(&graph)[dfa.starts[0].index()] => Count::Infinite,
            () => Count::Finite(count_words(&dfa, &graph, &mut self.budget()).map_err(past("counting the words"))?),
        };
        Ok(Info { count, shortest: shortest_words(&dfa, &graph, &mut self.budget()), minimal_states: dfa.len() - 1 })
    }
}

/// The automaton has no cycle. Counts can have thousands of digits, and are kept in base 10⁹.
fn count_words(dfa: &Dfa, graph: &[Vec<StateId>], budget: &mut Budget) -> Result<String, Excess> {
    const BASE: u64 = 1_000_000_000;
    let sources = reversed(graph);
    let mut waiting: Vec<usize> = graph.iter().map(Vec::len).collect();
    let mut ready: Vec<StateId> = dfa.states().filter(|state| waiting[state.index()] == 0).collect();
    let mut counts: Vec<Vec<u64>> = vec![Vec::new(); dfa.len()];
    while let Some(state) = ready.pop() {
        let mut sum: Vec<u64> = vec![dfa.label(state).into()];
        for (set, next) in dfa.edges(state) {
            let count = &counts[next.index()];
            budget.spend(count.len())?;
            sum.resize(sum.len().max(count.len()), 0);
            sum.iter_mut().zip(count).for_each(|(digit, other)| *digit += other * set.len() as u64);
        }
        let mut carry: u64 = 0;
        for digit in &mut sum {
            (*digit, carry) = ((*digit + carry) % BASE, (*digit + carry) / BASE);
        }
        sum.extend((carry > 0).then_some(carry));
        counts[state.index()] = sum;
        for source in &sources[state.index()] {
            waiting[source.index()] -= 1;
            ready.extend((waiting[source.index()] == 0).then_some(*source));
        }
    }
    let digits: String = counts[dfa.starts[0].index()].iter().rev().map(|digit| format!("{digit:09}")).collect();
    Ok(digits.trim_start_matches('0').to_owned())
}

/// Characters, each after its rank for readability.
type Prefix = Vec<(u8, u32)>;

/// Best first, by the length that a prefix is sure to reach, and then by its readability.
fn shortest_words(dfa: &Dfa, graph: &[Vec<StateId>], budget: &mut Budget) -> Vec<String> {
    const WORDS: usize = 5;
    let finals: Vec<StateId> = dfa.states().filter(|&state| dfa.label(state) != 0).collect();
    let mut distances: Vec<usize> = vec![usize::MAX; dfa.len()];
    for state in reachable(&reversed(graph), &finals) {
        let nearest = graph[state.index()].iter().map(|next| distances[next.index()]).min().unwrap_or(usize::MAX);
        distances[state.index()] = if dfa.label(state) != 0 { 0 } else { nearest + 1 };
    }
    let mut heap: BinaryHeap<Reverse<(usize, Prefix, StateId)>> = BinaryHeap::new();
    heap.extend(dfa.starts.iter().filter(|&&start| start != DEAD).map(|&start| Reverse((0, Vec::new(), start))));
    let mut words: Vec<String> = Vec::new();
    while let Some(Reverse((_, prefix, state))) = heap.pop().filter(|_| words.len() < WORDS) {
        if dfa.label(state) != 0 {
            words.push(prefix.iter().filter_map(|symbol| char::from_u32(symbol.1)).collect());
        }
        for (mut set, next) in dfa.edges(state) {
            for _ in 0..WORDS {
                let Some(symbol) = set.example(true) else { break };
                if budget.spend(prefix.len() + 100).is_err() {
                    return words;
                }
                set = set.minus(&Set::one(symbol.1));
                heap.push(Reverse((
                    prefix.len() + 1 + distances[next.index()],
                    [&prefix[..], &[symbol]].concat(),
                    next,
                )));
            }
        }
    }
    words
}
