//! The scanner's automaton as TextMate can run it: on one line, which ends in `\n`.
//!
//! An editor shows CRLF as `\n` too. So where a rule asks for CRLF and none takes LF, the line break is read as CRLF.

use super::regex;
use super::sets::Sets;
use crate::editor::highlights::is_blank;
use lexgen_automata::classes::Classes;
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::ids::{Interner, StateId};
use lexgen_automata::minimize::minimize;
use lexgen_automata::pattern::Set;
use std::rc::Rc;

/// What a state of a [`WithinLine`] stands for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// The state of the whole automaton.
    pub(super) state: StateId,
    pub(super) is_start: bool,
    /// Whether the text so far is only blanks.
    pub(super) is_blank: bool,
    /// Whether the line break has been read. Such a state has no edges.
    pub(super) is_past_the_end: bool,
}

pub(super) struct WithinLine {
    /// Its labels mean nothing.
    pub(super) dfa: Dfa,
    /// By state.
    pub(super) places: Vec<Place>,
}

/// By state: a regex without text that has to match for the state to accept, or `None` if it never does.
pub(super) type Accepts = Vec<Option<String>>;

/// The classes of `whole`, with the line break and the other blanks apart.
pub(super) fn classes(whole: &Dfa) -> Rc<Classes> {
    let all = whole.classes.members.iter().fold(Set::default(), |all, members| all.union(members));
    let blanks = Set::new((0..0x80).filter(|&byte| is_blank(&[byte])).map(|byte| (byte.into(), byte.into())).collect());
    Rc::new(Classes::new(&all, &[&whole.classes.members[..], &[Set::one(10), blanks]].concat()))
}

/// The state after CRLF, if some pattern names the CR here. `.` and `\s` take a CR too, but only as one character among many.
pub(super) fn after_crlf(whole: &Dfa, state: StateId) -> Option<StateId> {
    let [after_cr, after_form_feed] = [b'\r', b'\x0C'].map(|byte| whole.step(state, byte));
    (after_cr != after_form_feed && !whole.is_settled(after_cr)).then(|| whole.step(after_cr, b'\n'))
}

impl WithinLine {
    /// The part of `whole` that a line can reach from `start`, if it starts with one of `firsts`.
    pub(super) fn new(whole: &Dfa, classes: &Rc<Classes>, start: StateId, firsts: Option<&Set>) -> Self {
        let mut places: Interner<Place> = Interner::with(Place::default());
        let mut dfa = Dfa::new(classes.clone());
        dfa.starts.push(StateId::new(places.intern(&Place {
            state: start,
            is_start: true,
            is_blank: true,
            is_past_the_end: false,
        })));
        while let Some(&from) = places.items.get(dfa.len()) {
            dfa.labels.push(0);
            for symbol in classes.members.iter().map(|members| members.ranges()[0].0) {
                let is_barred =
                    from.is_past_the_end || (from.is_start && firsts.is_some_and(|set| !set.contains(symbol)));
                let state = match whole.step_symbol(from.state, symbol) {
                    _ if is_barred => DEAD,
                    DEAD if symbol == 10 => after_crlf(whole, from.state).unwrap_or(DEAD),
                    state => state,
                };
                let is_blank = from.is_blank && u8::try_from(symbol).is_ok_and(|byte| is_blank(&[byte]));
                let to = Place { state, is_start: false, is_blank, is_past_the_end: symbol == 10 };
                dfa.table.push(if state == DEAD { DEAD } else { StateId::new(places.intern(&to)) });
            }
        }
        Self { dfa, places: places.items }
    }

    pub(super) fn language(&self, accepts: &Accepts) -> Language {
        Language::new(&self.dfa, accepts)
    }

    /// What can follow each of the states `from`: the texts up to the first state that is sure to accept. None is empty.
    pub(super) fn continuations(&self, from: &[StateId], accepts: &Accepts) -> Language {
        let mut dfa = self.dfa.clone();
        let width = dfa.classes.len();
        for (row, accept) in dfa.table.chunks_mut(width).zip(accepts) {
            if accept.as_deref() == Some("") {
                row.fill(DEAD);
            }
        }
        dfa.starts = (0..from.len()).map(|index| StateId::new(self.dfa.len() + index)).collect();
        for &state in from {
            dfa.table.extend(self.dfa.row(state));
            dfa.labels.push(0);
        }
        Language::new(&dfa, accepts)
    }
}

/// A minimal automaton, and the condition that each of its labels stands for.
pub(super) struct Language {
    pub(super) dfa: Dfa,
    conditions: Vec<String>,
}

impl Language {
    /// States past the end of `accepts` do not accept.
    fn new(dfa: &Dfa, accepts: &Accepts) -> Self {
        let mut conditions: Interner<Option<&String>> = Interner::with(None);
        let mut labels: Vec<u32> = accepts.iter().map(|accept| conditions.intern(&accept.as_ref()) as u32).collect();
        labels.resize(dfa.len(), 0);
        let conditions = conditions.items.into_iter().map(|condition| condition.cloned().unwrap_or_default()).collect();
        Self { dfa: minimize(dfa, &labels), conditions }
    }

    /// The regex from the start state with this index. `None` if it would be too large.
    pub(super) fn regex(&self, start: usize, sets: &Sets) -> Option<String> {
        regex::of(&self.dfa, self.dfa.starts[start], &self.conditions, sets)
    }
}
