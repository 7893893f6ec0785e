//! Tokens whose groups matter later: to their delimiter, or to the `same_as` rules of the mode that they open.

use super::Export;
use super::change::Change;
use super::sets::{NOTHING_LEFT, literal};
use super::tokens::Token;
use super::written::{Group, Writer};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::StateId;
use lexgen_generator::interface::grammar::{ModeId, Piece};
use lexgen_runtime::context::effects::closing;

/// The `begin` of a TextMate rule. Its `end` can refer to the groups that this captures.
pub(super) struct Opener<'a> {
    pub(super) regex: String,
    /// The name of the group for each capture, from the first on. The name is empty for a capture of our own.
    pub(super) captures: Vec<&'a str>,
    /// The number of the capture that is the token.
    pub(super) token: usize,
    /// With `closing(group)`, each bracket has an opener of its own. This is the bracket that its groups stand for.
    bracket: Option<u8>,
}

/// The last line of a delimiter that has several lines, since TextMate matches within one. `None` for any other delimiter.
pub(super) fn in_its_last_line(pieces: &[Piece]) -> Option<Vec<Piece>> {
    pieces.iter().enumerate().rev().find_map(|(index, piece)| {
        let Piece::Text(text) = piece else { return None };
        let before_its_end = &text[..text.len() - usize::from(index + 1 == pieces.len())];
        let start = before_its_end.iter().rposition(|&byte| byte == b'\n')? + 1;
        Some([&[Piece::Text(text[start..].to_vec())], &pieces[index + 1..]].concat())
    })
}

impl Opener<'_> {
    /// One that captures nothing, and takes no text.
    pub(super) fn before(regex: &str) -> Self {
        Self { regex: format!("(?={regex})"), captures: Vec::new(), token: 0, bracket: None }
    }

    /// A regex for the text of a group. A capture that takes no part counts as empty.
    pub(super) fn text_of(&self, group: &str) -> String {
        let numbers = self.captures.iter().enumerate().filter(|(_, name)| **name == group);
        numbers.map(|(index, _)| format!("(?:\\{})", index + 1)).collect()
    }

    /// A regex for a delimiter, and whether it stands on its own, without the captures.
    pub(super) fn delimiter(&self, pieces: &[Piece]) -> (String, bool) {
        let last_line = in_its_last_line(pieces);
        let (start, pieces) = last_line.as_deref().map_or(("", pieces), |pieces| ("^", pieces));
        let spell = |piece: &Piece| match (piece, self.bracket) {
            (Piece::Text(text), _) => {
                // An editor ends each line with an LF alone.
                let lines: Vec<String> =
                    String::from_utf8_lossy(text).split("\r\n").map(|line| literal(line.as_bytes())).collect();
                lines.join(r"\r?\n")
            }
            (Piece::Group(..), Some(bracket)) => literal(&[bracket]),
            (Piece::Closing(..), Some(bracket)) => literal(&[closing(bracket)]),
            (Piece::Group(name, _) | Piece::Closing(name, _), None) => self.text_of(name),
        };
        (
            start.to_owned() + &pieces.iter().map(spell).collect::<String>(),
            self.bracket.is_some() || pieces.iter().all(|piece| piece.group().is_none()),
        )
    }
}

impl<'a> Export<'a> {
    /// With a `bracket`, it matches only if each group is that.
    pub(super) fn opener(&self, token: &Token, bracket: Option<u8>) -> Opener<'a> {
        let plain = || Opener { regex: format!("({})", token.regex), captures: vec![""], token: 1, bracket };
        let captures = token.kind.rule.map(|rule| &self.captures[rule.index()]);
        let Some((tagged, names)) = captures.and_then(|captures| Some((captures.tagged.as_ref()?, &captures.needed)))
        else {
            return plain();
        };
        let groups = vec![bracket.map_or(Group::Captured, |bracket| Group::Replaced(literal(&[bracket]))); names.len()];
        let mut writer = Writer::new(&self.sets, &groups);
        let Some(written) = self.unless_too_deep(writer.write(tagged), token.kind.rule) else { return plain() };
        // The first part finds where the token ends. The pattern as it is written then has to end there too.
        let regex = format!(r"(?=(?>{})([\s\S]*))({written})(?=\1{NOTHING_LEFT})", token.regex);
        let captures = ["", ""].into_iter().chain(writer.captures.iter().map(|&group| names[group].as_str())).collect();
        Opener { regex, captures, token: 2, bracket }
    }

    /// The `same_as` and `at_least` rules that end a mode.
    pub(super) fn comparing_exits(&self, mode: ModeId) -> impl Iterator<Item = usize> {
        self.arms_in[mode.index()].iter().copied().filter(move |&arm| {
            let rule = self.machine.arms[arm].rule;
            self.grammar.rule(rule).same_as.is_some() && self.kind(rule, mode).change == Change::Pop
        })
    }

    /// The token of such an arm, in a mode that `opener` has entered.
    pub(super) fn comparing_token(&self, arm: usize, mode: ModeId, opener: &Opener) -> Token {
        let id = self.machine.arms[arm].rule;
        let (rule, captures) = (self.grammar.rule(id), &self.captures[id.index()]);
        let kept = rule.same_as.as_ref().map_or(String::new(), |(name, _)| opener.text_of(name));
        let text = match (&rule.comparison, &captures.tagged) {
            (Some(comparison), Some(tagged)) => {
                let group = |name: &String| match comparison.is_by_length {
                    _ if *name != comparison.group => Group::Plain,
                    true => Group::StartsWith(kept.clone()),
                    false => Group::Replaced(kept.clone()),
                };
                let groups: Vec<Group> = captures.needed.iter().map(group).collect();
                let written = Writer::new(&self.sets, &groups).write(tagged);
                self.unless_too_deep(written, [id]).unwrap_or(kept)
            }
            _ => {
                let start = if self.machine.arms[arm].start.is_some() { "^" } else { "" };
                format!("{start}{kept}{}", self.longer_than(arm, mode))
            }
        };
        let after = self.machine.looks[arm].map_or(String::new(), |look| format!("(?={})", self.lookaheads[&look]));
        Token { kind: self.kind(id, mode), regex: text + &after }
    }

    /// A guard against the rules without `same_as` that go on where this arm can end.
    fn longer_than(&self, arm: usize, mode: ModeId) -> String {
        let line = self.line(self.machine.unconditional[mode.index()], None);
        let tags = |state: StateId| self.machine.subsets.tags(line.places[state.index()].state);
        let is_rival = |&other: &u32| self.grammar.rule(self.machine.arms[other as usize].rule).same_as.is_none();
        let ends: Vec<_> = line.dfa.states().filter(|&state| tags(state).contains(&(arm as u32))).collect();
        let rivals = line.dfa.states().map(|state| tags(state).iter().any(is_rival).then(String::new)).collect();
        let longer = line.continuations(&ends, &rivals);
        // Which of its texts the kept one is cannot be known here. A guard is used only if it is the same for all.
        match longer.dfa.starts[..] {
            [first, ref others @ ..] if first != DEAD && others.iter().all(|&other| other == first) => {
                longer.regex(0, &self.sets).map_or(String::new(), |regex| format!("(?!{regex})"))
            }
            _ => String::new(),
        }
    }
}
