//! Finds the lines that hold a match, in one pass.
//!
//! The DFA for "anything, then the pattern" is built only as far as the text leads into it, and is
//! thrown away when it has grown too large. So no pattern is refused, and memory stays bounded.

use super::{Language, Notation, branches};
use lexgen_automata::classes::Classes;
use lexgen_automata::ids::{Interner, NfaId};
use lexgen_automata::limits::Limits;
use lexgen_automata::nfa::Closure;
use lexgen_automata::pattern::{Pattern, Set};
use lexgen_generator::Error;

const MOST_CELLS: usize = 1 << 22;
const UNKNOWN: u32 = u32::MAX;

/// Tells which lines hold a match of a pattern, as `grep -E` does.
pub struct Searcher {
    /// The whole lines that match.
    lines: Language,
    classes: Classes,
    ascii: [usize; 128],
    closure: Closure,
    sets: Interner<Vec<NfaId>>,
    table: Vec<u32>,
    cells: usize,
}

impl Searcher {
    /// `^` and `$` stand for the ends of a line.
    ///
    /// # Errors
    /// If the pattern is faulty or past a limit.
    pub fn new(pattern: &str, notation: Notation, limits: Limits) -> Result<Self, Error> {
        let anything = Pattern::any(true).star();
        let lines = if notation == Notation::Automaton {
            let anything = Language::of_pattern(&anything, limits)?;
            anything
                .concat(&Language::parse_within("automaton", pattern.as_bytes(), notation, limits)?)?
                .concat(&anything)?
        } else {
            let branches =
                branches(pattern, notation, limits).map_err(|error| Error::faulty("pattern", pattern, vec![*error]))?;
            let open = |anchor: Option<_>| if anchor.is_some() { Pattern::empty() } else { anything.clone() };
            let whole = branches
                .into_iter()
                .map(|branch| Pattern::concat(vec![open(branch.start), branch.body, open(branch.end)]));
            Language::of_pattern(&Pattern::alt(whole.collect()), limits)?
        };
        let classes = Classes::new(&Set::all_chars(), &lines.automaton.nfa.sets.items);
        let (ascii, closure) =
            (std::array::from_fn(|byte| classes.of(byte as u32).index()), Closure::new(&lines.automaton.nfa));
        let mut searcher =
            Self { lines, classes, ascii, closure, sets: Interner::default(), table: Vec::new(), cells: 0 };
        searcher.clear();
        Ok(searcher)
    }

    /// Leaves only the start, which is state 0.
    fn clear(&mut self) {
        (self.sets, self.table, self.cells) = (Interner::default(), Vec::new(), 0);
        self.state(&self.lines.automaton.starts.clone());
    }

    fn state(&mut self, seeds: &[NfaId]) -> usize {
        let mut set = self.closure.of(&self.lines.automaton.nfa, seeds);
        set.sort_unstable();
        let state = self.sets.intern(&set);
        if self.table.len() < self.sets.items.len() * self.classes.len() {
            self.table.resize(self.sets.items.len() * self.classes.len(), UNKNOWN);
            self.cells += self.classes.len() + set.len();
        }
        state
    }

    /// Whether `line`, which has no line feed, holds a match. Bytes that are not UTF-8 count as U+FFFD.
    pub fn is_match(&mut self, line: &[u8]) -> bool {
        let mut state: usize = 0;
        for c in String::from_utf8_lossy(line).chars() {
            let class = self.ascii.get(c as usize).copied().unwrap_or_else(|| self.classes.of(c.into()).index());
            let cell = state * self.classes.len() + class;
            if self.table[cell] != UNKNOWN {
                state = self.table[cell] as usize;
                continue;
            }
            let seeds = self.lines.automaton.nfa.moves(&self.sets.items[state], c.into());
            if self.cells > MOST_CELLS {
                self.clear();
                state = self.state(&seeds);
            } else {
                state = self.state(&seeds);
                self.table[cell] = state as u32;
            }
        }
        self.sets.items[state].iter().any(|member| self.lines.automaton.nfa.states[member.index()].accept.is_some())
    }
}
