//! A regex that a backtracking engine matches as far as an automaton would.
//!
//! Such an engine takes the first alternative that fits. The automaton is deterministic, so two alternatives both fit only
//! if one ends on the way of the other. State elimination knows which that is, and the longer one is put first.

use super::sets::Sets;
use lexgen_automata::dfa::{DEAD, Dfa, reachable};
use lexgen_automata::eliminate::{END, Edges, Expression, START, eliminate};
use lexgen_automata::ids::StateId;

/// An automaton with more states, or a regex with more bytes, is given up.
const MOST_STATES: usize = 10_000;
const MOST_BYTES: usize = 200_000;

/// How tightly a regex holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

#[derive(Clone)]
struct Regex {
    text: String,
    level: Level,
    /// The length of its last part, if that is an atom.
    last_atom: usize,
}

impl Regex {
    fn new(text: String, level: Level) -> Self {
        Self { last_atom: if level == Level::Atom { text.len() } else { 0 }, text, level }
    }

    /// Its text for a place that binds as tightly as `level`.
    fn at(&self, level: Level) -> String {
        if self.level < level { format!("(?:{})", self.text) } else { self.text.clone() }
    }

    fn then(&self, next: &Self) -> Self {
        match (self.text.is_empty(), next.text.is_empty()) {
            (true, _) => next.clone(),
            (_, true) => self.clone(),
            _ => Self { text: self.at(Level::Sequence) + &next.at(Level::Sequence), level: Level::Sequence, ..*next },
        }
    }
}

impl Expression for Regex {
    fn size(&self) -> usize {
        self.text.len()
    }

    fn through(before: &Self, round: Option<&Self>, after: &Self) -> Self {
        let Some(round) = round else { return before.then(after) };
        let ends_in_round =
            round.level == Level::Atom && before.text[before.text.len() - before.last_atom..] == round.text;
        if ends_in_round {
            Self::new(before.text.clone() + "+", before.level.min(Level::Repeat)).then(after)
        } else {
            before.then(&Self::new(round.at(Level::Atom) + "*", Level::Repeat)).then(after)
        }
    }

    fn or(direct: Self, detour: Self) -> Self {
        match detour.text.strip_suffix('+') {
            _ if !direct.text.is_empty() => Self::new(format!("{}|{}", detour.text, direct.text), Level::Choice),
            Some(atom) if detour.level == Level::Repeat => Self::new(format!("{atom}*"), Level::Repeat),
            _ => Self::new(detour.at(Level::Atom) + "?", Level::Repeat),
        }
    }
}

/// The regex for the texts that lead from `start` to a state with a label. `None` if it would be too large.
///
/// `dfa` is minimal. `conditions` has for each label a regex that takes no text, and that has to match after it.
pub(super) fn of(dfa: &Dfa, start: StateId, conditions: &[String], sets: &Sets) -> Option<String> {
    if start == DEAD {
        return Some("(?!)".to_owned());
    }
    let states = Some(reachable(&dfa.successors(), &[start])).filter(|states| states.len() <= MOST_STATES)?;
    let labels = || states.iter().map(|&state| dfa.label(state)).filter(|&label| label != 0);
    // One condition for all, as keywords have, is written once.
    let shared = labels().next().filter(|&first| labels().all(|label| label == first));
    let condition = |label: Option<u32>| {
        Regex::new(label.map_or(String::new(), |label| conditions[label as usize].clone()), Level::Sequence)
    };
    let mut edges: Edges<Regex> = Edges::from([((START, start.index()), condition(None))]);
    for &state in &states {
        for (set, target) in dfa.edges(state) {
            edges.insert((state.index(), target.index()), Regex::new(sets.spell(&set), Level::Atom));
        }
        if dfa.label(state) != 0 {
            edges.insert((state.index(), END), condition(shared.is_none().then_some(dfa.label(state))));
        }
    }
    Some(eliminate(edges, MOST_BYTES)?.then(&condition(shared)).at(Level::Sequence))
}
