//! Finds the signs with which a token has to end, so that `recover` can run an error on to them.
//!
//! ```text
//! Char = r"'([^'\\]|\\[nt])'";     after `'`, every way to a token ends with `'`
//! Tag  = r"<<[a-z]>>";             after `<`, with `>>`
//! Ne   = "!=";                     after `!`, with `=`, but that closes nothing
//! ```
//!
//! An ending closes something only if there is room between the token's first character and it: a place where many characters are
//! alike.

use crate::ids::StateId;
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reversed};

/// The bytes of an ending that are kept.
const LONGEST: usize = 4;
/// So many characters that are alike make room. Operators that differ in one place, as `<=>` and `<->` do, are fewer.
const MANY: usize = 8;

/// What all the texts have in common that lead from a state to the first end of a token.
#[derive(Clone, PartialEq)]
struct Suffix {
    /// The last byte comes first.
    reversed: Vec<u8>,
    /// Whether this is the only such text.
    is_whole: bool,
}

impl Suffix {
    /// The suffix of the texts that start with `byte`, or with one of several bytes, and go on as these do.
    fn after(mut self, byte: Option<u8>) -> Self {
        let byte = byte.filter(|_| self.is_whole && self.reversed.len() < LONGEST);
        self.is_whole = byte.is_some();
        self.reversed.extend(byte);
        self
    }

    fn common(mut self, other: Self) -> Self {
        self.is_whole &= self == other;
        self.reversed.truncate(self.reversed.iter().zip(&other.reversed).take_while(|(a, b)| a == b).count());
        self
    }

    /// The signs at its end.
    fn signs(&self) -> String {
        let text: Vec<u8> = self.reversed.iter().rev().copied().collect();
        let text = String::from_utf8_lossy(&text);
        let is_sign = |c: &char| !(c.is_alphanumeric() || c.is_whitespace() || c.is_control() || *c == '\u{FFFD}');
        text.chars().rev().take_while(is_sign).collect::<Vec<char>>().into_iter().rev().collect()
    }
}

/// By state: its ending, or an empty text. `completes` tells by state whether a token can end there.
pub(super) fn find(dfa: &Dfa, completes: &[bool]) -> Vec<String> {
    let mut graph = dfa.successors();
    dfa.states().filter(|state| completes[state.index()]).for_each(|state| graph[state.index()].clear());
    let sources = reversed(&graph);
    let suffixes = suffixes(dfa, completes, &sources);

    let makes_room = |state: &StateId| {
        let is_inside = |next: &&StateId| !completes[next.index()] && suffixes[next.index()].is_some();
        let leading_to = |next: &StateId| (b' '..=b'~').filter(|&byte| dfa.step(*state, byte) == *next).count();
        graph[state.index()].iter().filter(is_inside).any(|next| leading_to(next) >= MANY)
    };
    let mut endings: Vec<String> = vec![String::new(); dfa.len()];
    let rooms: Vec<StateId> =
        dfa.states().filter(|state| !sources[state.index()].is_empty()).filter(makes_room).collect();
    for state in [reachable(&sources, &rooms), reachable(&graph, &rooms)].concat() {
        endings[state.index()] = suffixes[state.index()].as_ref().map(Suffix::signs).unwrap_or_default();
    }
    endings
}

/// By state, unless no token can come of it. A suffix only gets shorter, so each state changes a few times at most.
fn suffixes(dfa: &Dfa, completes: &[bool], sources: &[Vec<StateId>]) -> Vec<Option<Suffix>> {
    let at_the_end = Suffix { reversed: Vec::new(), is_whole: true };
    let mut suffixes: Vec<Option<Suffix>> = completes.iter().map(|is| is.then(|| at_the_end.clone())).collect();
    let mut pending: Vec<StateId> = dfa.states().filter(|state| completes[state.index()]).collect();
    while let Some(state) = pending.pop() {
        let Some(onward) = suffixes[state.index()].clone() else { continue };
        for &source in sources[state.index()].iter().filter(|source| **source != DEAD) {
            let mut bytes = (0..=u8::MAX).filter(|&byte| dfa.step(source, byte) == state);
            let own = onward.clone().after(bytes.next().filter(|_| bytes.next().is_none()));
            let known = &mut suffixes[source.index()];
            let merged = Some(known.clone().map_or(own.clone(), |known| known.common(own)));
            if *known != merged {
                *known = merged;
                pending.push(source);
            }
        }
    }
    suffixes
}
