//! A regex that a backtracking engine matches as far as an automaton would.
//!
//! Such an engine takes the first alternative that fits. The automaton is deterministic, so two alternatives both fit only
//! if one ends on the way of the other. State elimination knows which that is, and the longer one is put first.
//!
//! A count is a chain of states, which elimination gives as `a(?:a(?:a)?)?`. Oniguruma recurses on such groups, with little
//! stack. So each step is folded into a count, as in `a{1,3}`, and a regex that is deep all the same is given up.

use super::sets::Sets;
use lexgen_automata::dfa::{DEAD, Dfa, reachable};
use lexgen_automata::eliminate::{END, Edges, Expression, START, eliminate};
use lexgen_automata::ids::StateId;
use std::rc::Rc;

/// An automaton with more states is given up, since Oniguruma has no higher count. So is a regex with more bytes.
const MOST_STATES: usize = 100_000;
const MOST_BYTES: usize = 200_000;
/// How deep the groups of a regex may nest. vscode-oniguruma 2 can run out of stack from about 45 on, and regions add a few.
pub(super) const MOST_DEPTH: usize = 32;

/// How deep the groups of a regex nest.
pub(super) fn depth(regex: &str) -> usize {
    let (mut groups, mut sets, mut deepest, mut bytes): (usize, usize, usize, _) = (0, 0, 0, regex.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' => sets += 1,
            b']' => sets -= 1,
            b'(' if sets == 0 => groups += 1,
            b')' if sets == 0 => groups -= 1,
            _ => {}
        }
        deepest = deepest.max(groups);
    }
    deepest
}

/// How tightly a regex holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    Sequence,
    Atom,
}

/// One part of a sequence: `body`, from `min` to `max` times.
#[derive(Clone, PartialEq, Eq)]
struct Repeat {
    body: Rc<str>,
    level: Level,
    /// Of the groups in `body`.
    depth: usize,
    min: usize,
    max: Option<usize>,
}

impl Repeat {
    fn is_once(&self) -> bool {
        (self.min, self.max) == (1, Some(1))
    }

    fn needs_group(&self) -> bool {
        self.level < if self.is_once() { Level::Sequence } else { Level::Atom }
    }

    fn text(&self) -> String {
        let body = if self.needs_group() { format!("(?:{})", self.body) } else { self.body.to_string() };
        match (self.min, self.max) {
            (0, None) => body + "*",
            (1, None) => body + "+",
            (0, Some(1)) => body + "?",
            (1, Some(1)) => body,
            // These are for words, such as `free` and `iff?`.
            (2, Some(2)) if body.len() == 1 => body.repeat(2),
            (1, Some(2)) if body.len() == 1 => body.repeat(2) + "?",
            (min, None) => format!("{body}{{{min},}}"),
            (min, Some(max)) if min == max => format!("{body}{{{min}}}"),
            (min, Some(max)) => format!("{body}{{{min},{max}}}"),
        }
    }
}

/// A sequence.
#[derive(Clone, Default)]
struct Regex {
    parts: Vec<Repeat>,
}

impl Regex {
    fn new(text: &str, level: Level) -> Self {
        let part = Repeat { body: text.into(), level, depth: depth(text), min: 1, max: Some(1) };
        Self { parts: Vec::from_iter((!text.is_empty()).then_some(part)) }
    }

    fn text(&self) -> String {
        self.parts.iter().map(Repeat::text).collect()
    }

    fn depth(&self) -> usize {
        self.parts.iter().map(|part| part.depth + usize::from(part.needs_group())).max().unwrap_or(0)
    }

    /// All of it as one part.
    fn once(&self) -> Repeat {
        match &self.parts[..] {
            [only] if only.is_once() => only.clone(),
            _ => Repeat { body: self.text().into(), level: Level::Sequence, depth: self.depth(), min: 1, max: Some(1) },
        }
    }

    fn then(mut self, next: &Self) -> Self {
        for part in &next.parts {
            match self.parts.last_mut() {
                // Only after a fixed count is the sum of two counts tried in the same order as they are.
                Some(last) if last.body == part.body && last.max == Some(last.min) => {
                    (last.min, last.max) = (last.min + part.min, part.max.map(|max| last.min + max));
                }
                _ => self.parts.push(part.clone()),
            }
        }
        self
    }

    fn optional(self) -> Self {
        let part = match &self.parts[..] {
            [only] if only.min == 1 => Repeat { min: 0, ..only.clone() },
            // `(?:ab(?:ab){0,2})?` is `(?:ab){0,3}`.
            [first @ .., last] if last.min == 0 && *last.body == first.iter().map(Repeat::text).collect::<String>() => {
                Repeat { max: last.max.map(|max| max + 1), ..last.clone() }
            }
            _ => Repeat { min: 0, ..self.once() },
        };
        Self { parts: vec![part] }
    }
}

impl Expression for Regex {
    /// About the length of its text. One that is too deep counts as too large.
    fn size(&self) -> usize {
        let length = self.parts.iter().map(|part| part.body.len() + usize::from(!part.is_once())).sum();
        if self.depth() > MOST_DEPTH { MOST_BYTES + 1 } else { length }
    }

    fn through(before: &Self, round: Option<&Self>, after: &Self) -> Self {
        let rounds = round.map(|round| Repeat { min: 0, max: None, ..round.once() });
        before.clone().then(&Self { parts: Vec::from_iter(rounds) }).then(after)
    }

    fn or(direct: Self, detour: Self) -> Self {
        match detour.parts.strip_suffix(&direct.parts[..]) {
            // What both end in, such as a closing quote, is written once. Else it would keep the steps of a count apart.
            Some(own) if !own.is_empty() => Self { parts: own.to_vec() }.optional().then(&direct),
            _ => Self::new(&format!("{}|{}", detour.once().body, direct.once().body), Level::Choice),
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
    let condition =
        |label: Option<u32>| Regex::new(label.map_or("", |label| &conditions[label as usize]), Level::Sequence);
    let mut edges: Edges<Regex> = Edges::from([((START, start.index()), condition(None))]);
    for &state in &states {
        for (set, target) in dfa.edges(state) {
            edges.insert((state.index(), target.index()), Regex::new(&sets.spell(&set), Level::Atom));
        }
        if dfa.label(state) != 0 {
            edges.insert((state.index(), END), condition(shared.is_none().then_some(dfa.label(state))));
        }
    }
    Some(eliminate(edges, MOST_BYTES)?.then(&condition(shared)).text())
}
