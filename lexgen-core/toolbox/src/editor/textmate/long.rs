//! Tokens that span lines.
//!
//! A token that is unfinished at the end of a line is taken to go on. Its regex takes the rest of that line, and opens a
//! region. The region ends in the first line that the automaton does not get through.

use super::change::Change;
use super::line::{Accepts, Place};
use super::tokens::Kind;
use super::{Export, limits};
use lexgen_automata::ids::StateId;
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::grammar::{MAIN, ModeId, RuleId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct LastLine {
    /// A regex without text that matches at the start of the token's last line, and of no earlier one.
    pub(super) start: String,
    /// What the token takes of that line.
    pub(super) text: String,
}

impl LastLine {
    /// The `end` of the token's region. That ends even if the token breaks off.
    pub(super) fn end(&self) -> String {
        format!("{}(?:{}|)", self.start, self.text)
    }
}

/// Editors take a byte order mark for a blank too.
fn is_blank(set: &Set) -> bool {
    set.symbols().filter_map(char::from_u32).all(|c| c.is_whitespace() || c == '\u{FEFF}')
}

impl Export<'_> {
    /// Whether a token is taken to go on in the next line. It is cut off there if the blanks after that show no difference.
    pub(super) fn goes_on(&self, place: Place) -> bool {
        if !place.is_past_the_end || self.successors[place.state.index()].is_empty() {
            return false;
        }
        let (winner, dfa) = (self.winners(place.state).next(), &self.machine.subsets.dfa);
        let ahead = self.ahead(place.state);
        let reads_only_blanks = |&state: &StateId| dfa.edges(state).iter().all(|(set, _)| is_blank(set));
        let shows_no_blanks =
            |id: RuleId| self.classes[id.index()].is_none() || !self.grammar.rule(id).switches.is_empty();
        let is_cut_off = winner.is_some_and(shows_no_blanks) && ahead.iter().all(reads_only_blanks);
        let kind = |id: RuleId| (self.classes[id.index()], &self.grammar.rule(id).switches);
        for rule in ahead.into_iter().flat_map(|state| self.winners(state)) {
            if !is_cut_off || winner.map(kind) != Some(kind(rule)) {
                self.approximate(rule, limits::LINES);
            }
        }
        // Blanks have no class in a skip that also takes comments, so they must not open a region of that class.
        let is_plain = place.is_blank && winner.is_some_and(|id| self.grammar.is_unseen(self.grammar.rule(id)));
        !is_cut_off && !is_plain
    }

    /// For a token that is in `state` at the start of a line.
    fn last_line(&self, state: StateId) -> Option<LastLine> {
        let line = self.line(state, None);
        self.note_crlf(&line);
        let goes_on = |place: &Place| self.goes_on(Place { is_blank: false, ..*place });
        let goes_past: Accepts = line.places.iter().map(|place| goes_on(place).then(String::new)).collect();
        let ends: Accepts =
            line.places.iter().map(|place| self.any_winner(place.state).filter(|_| !goes_on(place))).collect();
        let [goes_past, text] = [goes_past, ends].map(|accepts| line.language(&accepts).regex(0, &self.sets));
        Some(LastLine { start: format!("^(?!{})", goes_past?), text: text? })
    }

    /// For a token that is in `state` at the end of a line, and goes on: the rule of the nearest match, and its kind.
    pub(super) fn unfinished(&self, state: StateId, mode: ModeId) -> Option<(RuleId, Kind)> {
        let ahead = self.ahead(state);
        let rule = ahead.iter().find_map(|&state| self.winners(state).next())?;
        let Kind { class, change, .. } = self.kind(rule, mode);
        let last_line = self.last_line(state);
        if last_line.is_none() {
            self.approximate(rule, limits::TOO_LARGE);
        }
        let change = match change {
            Change::Push(_) => change,
            Change::Pop if mode != MAIN => change,
            _ => Change::Stay,
        };
        for other in ahead.iter().flat_map(|&state| self.winners(state)) {
            if self.kind(other, mode).change != change {
                self.approximate(other, limits::GUESSED_MODE);
            }
        }
        Some((rule, Kind { class, change, last_line: Some(last_line?), ..Kind::default() }))
    }
}
