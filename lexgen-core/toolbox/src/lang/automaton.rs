//! An NFA with several start states, and its text format.
//!
//! ```text
//! # a comment
//! start p s
//! final q
//! p -a,0..9-> q
//! s -ε-> p
//! ```

use super::drawing::Drawing;
use super::reader::Reader;
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::ids::{Interner, NfaId};
use lexgen_automata::limits::Limits;
use lexgen_automata::nfa::{Alphabet, Nfa};
use lexgen_automata::pattern::Set;
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};
use std::fmt::Write;

/// A state is final if it has any tag.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub(crate) nfa: Nfa,
    pub(crate) starts: Vec<NfaId>,
    /// What the user called the states, if it is the user's.
    pub(super) names: Vec<String>,
}

impl Automaton {
    pub(crate) fn new(nfa: Nfa, starts: Vec<NfaId>) -> Self {
        Self { nfa, starts, names: Vec::new() }
    }

    /// The states keep their numbers.
    pub(crate) fn of_dfa(dfa: &Dfa) -> Self {
        let mut nfa = Nfa::new(Alphabet::Chars);
        for state in dfa.states() {
            let from = nfa.add_state();
            nfa.states[from.index()].accept = (dfa.label(state) != 0).then_some(0);
            dfa.edges(state).into_iter().for_each(|(set, to)| nfa.add_edge(from, &set, NfaId(to.0)));
        }
        Self::new(nfa, dfa.starts.iter().filter(|&&start| start != DEAD).map(|start| NfaId(start.0)).collect())
    }

    pub(super) fn name(&self, state: NfaId) -> String {
        self.names.get(state.index()).cloned().unwrap_or_else(|| state.0.to_string())
    }

    pub(super) fn finals(&self) -> Vec<NfaId> {
        (0..self.nfa.states.len()).filter(|&state| self.nfa.states[state].accept.is_some()).map(NfaId::new).collect()
    }

    pub(super) fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        let mut parser = Parser {
            reader: Reader::new(text, Limits::default()),
            automaton: Self::new(Nfa::new(Alphabet::Chars), Vec::new()),
            names: Interner::default(),
        };
        let mut errors: Vec<Diagnostic> = Vec::new();
        while parser.reader.peek().is_some() {
            let start = parser.reader.at;
            errors.extend(parser.line().err().map(|error| *error));
            parser.reader.at = text[start..].find('\n').map_or(text.len(), |length| start + length + 1);
        }
        if errors.is_empty() && parser.automaton.starts.is_empty() {
            errors.push(
                *Diagnostic::syntax(Span::default(), "the automaton has no start state")
                    .help("add a line such as `start p`"),
            );
        }
        if errors.is_empty() { Ok(Self { names: parser.names.items, ..parser.automaton }) } else { Err(errors) }
    }
}

struct Parser<'a> {
    reader: Reader<'a>,
    automaton: Automaton,
    names: Interner<String>,
}

impl<'a> Parser<'a> {
    fn blanks(&mut self) {
        self.reader.take_while(|c| c != '\n' && c.is_whitespace());
    }

    fn at_end(&mut self) -> bool {
        self.blanks();
        self.reader.peek().is_none_or(|c| c == '\n' || c == '#')
    }

    fn word(&mut self) -> Fallible<&'a str> {
        self.blanks();
        match self.reader.take_while(|c| c.is_alphanumeric() || c == '_' || c == '\'') {
            "" => self.reader.error(self.reader.at, "expected the name of a state"),
            word => Ok(word),
        }
    }

    fn state(&mut self, name: &str) -> NfaId {
        let index = self.names.intern(&name.to_owned());
        if index == self.automaton.nfa.states.len() { self.automaton.nfa.add_state() } else { NfaId::new(index) }
    }

    fn line(&mut self) -> Fallible<()> {
        if self.at_end() {
            return Ok(());
        }
        let first = self.word()?;
        self.blanks();
        if self.reader.eat("-") {
            let from = self.state(first);
            return self.transition(from);
        }
        if first != "start" && first != "final" {
            return self
                .reader
                .error(self.reader.at, "expected a transition such as `p -a-> q`, or a line with `start` or `final`");
        }
        self.reader.eat(":");
        while !self.at_end() {
            let state = self.word().map(|name| self.state(name))?;
            if first == "final" {
                self.automaton.nfa.states[state.index()].accept = Some(0);
            } else {
                self.automaton.starts.push(state);
            }
            self.reader.eat(",");
        }
        Ok(())
    }

    fn symbol(&mut self) -> Fallible<char> {
        let start = self.reader.at;
        match self.reader.take() {
            Some('\\') if self.reader.peek() != Some('\n') => self.reader.escape(),
            Some(c) if c != '\n' && (c != '-' || self.reader.peek() != Some('>')) => Ok(c),
            _ => Err(Diagnostic::syntax(Span::new(start, start), "expected a character or `ε`")),
        }
    }

    fn transition(&mut self, from: NfaId) -> Fallible<()> {
        let (mut ranges, mut epsilon): (Vec<(u32, u32)>, bool) = (Vec::new(), false);
        loop {
            self.blanks();
            let start = self.reader.at;
            if self.reader.eat("ε") || self.reader.eat("eps") {
                epsilon = true;
            } else {
                let low = self.symbol()?;
                let high = if self.reader.eat("..") { self.symbol()? } else { low };
                ranges.push(self.reader.range(start, low, high)?);
            }
            self.blanks();
            if self.reader.eat("->") {
                break;
            }
            if !self.reader.eat(",") {
                return self.reader.error(self.reader.at, "expected `,` or `->`: a transition reads one character");
            }
        }
        let to = self.word().map(|name| self.state(name))?;
        if epsilon {
            self.automaton.nfa.add_epsilon(from, to);
        }
        if !ranges.is_empty() {
            self.automaton.nfa.add_edge(from, &Set::new(ranges), to);
        }
        if self.at_end() { Ok(()) } else { self.reader.error(self.reader.at, "a transition has one target") }
    }
}

/// A drawing in the text format.
pub(super) fn write(drawing: &Drawing) -> String {
    let name = |id: u32| {
        drawing.places.binary_search_by_key(&id, |place| place.id).map_or("0", |at| drawing.places[at].name.as_str())
    };
    let symbol = |code: u32| match char::from_u32(code).unwrap_or_default() {
        c if c != 'ε' && c.is_alphanumeric() => c.to_string(),
        c if c.is_ascii_punctuation() => format!("{}{c}", if "\\,.-".contains(c) { "\\" } else { "" }),
        _ => format!("\\u{{{code:X}}}"),
    };
    let range = |&(low, high): &(u32, u32)| match high - low {
        0 => symbol(low),
        1 => format!("{},{}", symbol(low), symbol(high)),
        _ => format!("{}..{}", symbol(low), symbol(high)),
    };
    let mut out = String::new();
    for place in &drawing.places {
        out.extend(place.members.as_ref().map(|members| format!("# {} = {members}\n", place.name)));
    }
    let starts: Vec<&str> = drawing.starts.iter().map(|start| name(start.1)).collect();
    let finals: String =
        drawing.places.iter().filter(|place| place.accepts.is_some()).map(|place| format!(" {}", place.name)).collect();
    _ = write!(out, "start {}\nfinal{finals}", if starts.is_empty() { "0".to_owned() } else { starts.join(" ") });
    for place in &drawing.places {
        for (set, target) in &place.edges {
            let label = set
                .as_ref()
                .map_or("ε".to_owned(), |set| set.ranges().iter().map(range).collect::<Vec<_>>().join(","));
            _ = write!(out, "\n{} -{label}-> {}", place.name, name(*target));
        }
    }
    out
}
