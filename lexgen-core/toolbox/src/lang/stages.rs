//! A language's automaton through ε-elimination, subset construction and minimization.

use super::drawing::{Drawing, Format, Stage, dfa_places, nfa_places, set_text};
use super::{Language, automaton, past};
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::ids::{NfaId, StateId};
use lexgen_automata::minimize::minimize;
use lexgen_automata::nfa::Closure;
use lexgen_automata::subset::{Identity, Subsets, determinize};
use lexgen_generator::{Error, quoted};
use std::fmt::Write;

impl Language {
    fn subsets(&self, identity: Identity) -> Result<Subsets, Error> {
        let starts = std::slice::from_ref(&self.automaton.starts);
        determinize(&self.automaton.nfa, starts, identity, &mut self.budget())
            .map_err(|blowup| past("this language")(blowup.excess))
    }

    /// Its label is 1 where it accepts.
    pub(super) fn minimal(&self) -> Result<Dfa, Error> {
        let dfa = self.subsets(Identity::Important)?.dfa;
        Ok(minimize(&dfa, &dfa.labels.iter().map(|&label| label.min(1)).collect::<Vec<u32>>()))
    }

    fn members(&self, states: &[NfaId]) -> String {
        let mut states = states.to_vec();
        states.sort_unstable();
        set_text(states.into_iter().map(|state| self.automaton.name(state)))
    }

    fn drawing(&self, stage: Stage) -> Result<Drawing, Error> {
        let automaton = &self.automaton;
        let (starts, places): (Vec<u32>, _) = match stage {
            Stage::Nfa | Stage::EpsilonFree => {
                let mut budget = self.budget();
                let budget = (stage == Stage::EpsilonFree).then_some(&mut budget);
                let places = nfa_places(
                    &automaton.nfa,
                    &automaton.starts,
                    budget,
                    |state| automaton.name(state),
                    |_| String::new(),
                );
                (
                    automaton.starts.iter().map(|start| start.0).collect(),
                    places.map_err(past("eliminating the ε-moves"))?,
                )
            }
            Stage::Dfa => {
                let Subsets { dfa, sets, .. } = self.subsets(Identity::Members)?;
                (
                    vec![dfa.starts[0].0],
                    dfa_places(&dfa, &dfa.starts, |state| Some(self.members(&sets[state.index()])), |_| String::new()),
                )
            }
            Stage::Minimal => {
                let dfa = self.minimal()?;
                (vec![dfa.starts[0].0], dfa_places(&dfa, &dfa.starts, |_| None, |_| String::new()))
            }
        };
        let remarks = vec![format!("states: {}", places.len())];
        Ok(Drawing {
            places,
            starts: starts.into_iter().map(|start| ("start".to_owned(), start)).collect(),
            text: true,
            remarks,
        })
    }

    /// Draws the automaton of `stage`, without unreachable states and without the dead one.
    ///
    /// # Errors
    /// If it is past a limit.
    pub fn graph(&self, stage: Stage, format: Format) -> Result<String, Error> {
        Ok(self.drawing(stage)?.write(format))
    }

    /// The automaton of `stage`, in the format that [`Notation::Automaton`](super::Notation) reads.
    ///
    /// # Errors
    /// If it is past a limit.
    pub fn write_automaton(&self, stage: Stage) -> Result<String, Error> {
        Ok(automaton::write(&self.drawing(stage)?))
    }

    /// Whether all of `text` is a word of the language. This needs no DFA, so it cannot blow up.
    pub fn matches(&self, text: &str) -> bool {
        let (nfa, mut closure) = (&self.automaton.nfa, Closure::new(&self.automaton.nfa));
        let start = closure.of(nfa, &self.automaton.starts);
        let last = text.chars().fold(start, |states, c| closure.of(nfa, &nfa.moves(&states, c.into())));
        last.iter().any(|state| nfa.states[state.index()].accept.is_some())
    }

    /// The states of the automaton of `stage` after each character of `text`, and the outcome.
    ///
    /// # Errors
    /// If the automaton is past a limit.
    pub fn trace(&self, text: &str, stage: Stage) -> Result<String, Error> {
        let (nfa, mut closure) = (&self.automaton.nfa, Closure::new(&self.automaton.nfa));
        let dfa: Option<Dfa> = match stage {
            Stage::Dfa => Some(self.subsets(Identity::Members)?.dfa),
            Stage::Minimal => Some(self.minimal()?),
            _ => None,
        };
        let mut state: StateId = dfa.as_ref().map_or(DEAD, |dfa| dfa.starts[0]);
        let (mut seeds, mut closed, mut out) = (self.automaton.starts.clone(), Vec::new(), String::new());
        for c in [None].into_iter().chain(text.chars().map(Some)) {
            if let Some(c) = c {
                seeds = nfa.moves(&closed, c.into());
                state = dfa.as_ref().map_or(DEAD, |dfa| dfa.row(state)[dfa.classes.of(c.into()).index()]);
            }
            closed = closure.of(nfa, &seeds);
            let shown = match stage {
                Stage::Nfa if closed.len() > seeds.len() => {
                    format!("{}, closure {}", self.members(&seeds), self.members(&closed))
                }
                Stage::Nfa | Stage::EpsilonFree => self.members(&seeds),
                _ if state == DEAD => "stuck".to_owned(),
                Stage::Dfa => format!("{} = {}", state.0, self.members(&closed)),
                Stage::Minimal => state.0.to_string(),
            };
            _ = writeln!(out, "{:6} {shown}", c.map_or("start".to_owned(), |c| quoted(c.to_string().as_bytes())));
        }
        Ok(out + if self.matches(text) { "accepted\n" } else { "rejected\n" })
    }
}
