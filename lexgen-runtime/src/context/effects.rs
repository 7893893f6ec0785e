//! What a rule does before and after its callback: it goes on to a delimiter, keeps its groups, and changes the mode.

use super::super::lexer::base::Lexer;
use super::super::lexer::callbacks::{self, Refusal};
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Context, Need, Stream, Trail};
use super::super::prelude::*;
use super::super::scan::search::{Delimiters, FIRST_END, Search, find};
use super::super::storage::Storage;
use super::groups::{Captures, Registers};
use super::rules::{Closer, Effect, Keep, LineBreak, Piece, Switch};
use super::state::{Contextual, Layout, Modes, Opener};

/// Carries the last match on to its delimiter, and checks that its changes of mode can be made.
/// Gives the bytes that the rule's pattern has matched.
#[inline(always)]
fn prepare<'s, G: Contextual, S: Storage>(lexer: &mut Lexer<'s, G>, effect: &Effect<S>) -> Result<&'s [u8], Refusal> {
    let matched = lexer.scanner.input().get(lexer.scanner.start()..lexer.scanner.end()).unwrap_or(&[]);
    if let Some(closer) = &effect.closer {
        go_to_delimiter(lexer, &Spelled::new(effect, closer, matched))?;
    }
    match lexer.context.modes.allow(&effect.switches, effect.most_depth) {
        Ok(()) => Ok(matched),
        Err(fault) => Err(Refusal::Fault(fault)),
    }
}

/// Makes the changes of mode of a token that is final, and acts on a line break in it. Its pattern has matched `matched`.
#[inline(always)]
fn commit<G: Contextual, S: Storage>(lexer: &mut Lexer<'_, G>, effect: &Effect<S>, matched: &[u8]) {
    let (mut index, is_seen) = (0, !lexer.context.modes.is_in_queued());
    while index < effect.switches.len() {
        let tag = match (&effect.groups, effect.kept[index]) {
            (Some(groups), Keep::Group(group)) => {
                Some(&matched[groups.find::<G::Registers>(matched).group(group).unwrap_or(0..0)])
            }
            (_, Keep::Inherited) => None,
            _ => Some(&[][..]),
        };
        if let (true, Switch::PopTo(mode)) = (G::Layout::IS_ON && effect.ends_brackets, effect.switches[index]) {
            lexer.context.layout.keep_brackets(lexer.context.modes.brackets_outside(mode));
        }
        let (span, text) = lexer.scanned_token();
        let brackets = lexer.context.layout.brackets().saturating_sub((effect.opens_bracket && is_seen) as usize);
        lexer.context.modes.switch(effect.switches[index], Opener { span, text, brackets }, tag);
        lexer.scanner.drop_ahead();
        index += 1;
    }
    if effect.line_break == LineBreak::Never {
        return;
    }
    let text = &lexer.scanner.input()[lexer.scanner.start()..lexer.scanner.end()];
    let ends_line = text.last() == Some(&b'\n');
    if is_seen && (ends_line || (effect.line_break == LineBreak::Anywhere && text.contains(&b'\n'))) {
        lexer.context.layout.break_line(effect.line_rule);
    }
    enter_queued(lexer);
}

/// Enters the first mode that is lined up, if the last match ends a line.
#[inline(always)]
pub(crate) fn enter_queued<G: Contextual>(lexer: &mut Lexer<'_, G>) {
    let (span, text) = lexer.scanned_token();
    if text.last() == Some(&b'\n') && lexer.context.modes.enter_first_in_line(span.end) {
        lexer.scanner.drop_ahead();
    }
}

/// A rule's delimiters, with the texts of its groups put in.
struct Spelled<'a, R, S: Storage> {
    closer: &'a Closer<S>,
    matched: &'a [u8],
    offsets: R,
}

impl<'a, R: Registers, S: Storage> Spelled<'a, R, S> {
    #[inline(always)]
    fn new(effect: &Effect<S>, closer: &'a Closer<S>, matched: &'a [u8]) -> Self {
        Self { closer, matched, offsets: effect.groups.as_ref().map_or(R::UNSET, |groups| groups.find(matched)) }
    }

    #[inline(always)]
    fn text_of(&self, piece: &'a Piece<S>) -> &'a [u8] {
        match piece {
            Piece::Text(text) => text,
            Piece::Group(group) | Piece::Closing(group) => &self.matched[self.offsets.group(*group).unwrap_or(0..0)],
        }
    }
}

impl<R: Registers, S: Storage> Delimiters for Spelled<'_, R, S> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.closer.delimiters.len()
    }

    #[inline(always)]
    fn length(&self, which: usize) -> usize {
        self.closer.delimiters[which].iter().map(|piece| self.text_of(piece).len()).sum()
    }

    #[inline(always)]
    fn byte(&self, which: usize, mut at: usize) -> u8 {
        for piece in &*self.closer.delimiters[which] {
            match (self.text_of(piece).get(at), piece) {
                (Some(&byte), Piece::Closing(_)) => return closing(byte),
                (Some(&byte), _) => return byte,
                (None, _) => at -= self.text_of(piece).len(),
            }
        }
        0
    }
}

/// The bracket that closes an opening one. Any other byte closes itself.
pub fn closing(byte: u8) -> u8 {
    match byte {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        other => other,
    }
}

#[inline(always)]
fn go_to_delimiter<G: Contextual, S: Storage>(
    lexer: &mut Lexer<'_, G>,
    spelled: &Spelled<'_, G::Registers, S>,
) -> Result<(), Refusal> {
    let (input, start, from) = (lexer.scanner.input(), lexer.scanner.start(), lexer.scanner.end());
    let (delimiters, stops_before) = (&spelled.closer.delimiters, spelled.closer.stops_before);
    // Only a delimiter that stands alone may be long. It has a search of its own, which never compares a byte anew.
    let is_alone =
        ::core::matches!(&**delimiters, [escape, open, _] if escape.is_empty() && open.is_empty()) && !stops_before;
    let (length, byte_at) = (spelled.length(FIRST_END), |at: usize| spelled.byte(FIRST_END, at));
    let end = if is_alone {
        find::<G::Vector>(&input[from..], length, byte_at).map(|distance| from + distance)
    } else {
        let mut search = Search { at: from, depth: 1 };
        let found = search.close::<G::Vector>(input, spelled, lexer.may_go_on());
        // To rule out a long delimiter that would overlap the one it has found, the search may have read past that.
        lexer.trail.read_to(search.at + (0..spelled.count()).map(|which| spelled.length(which)).max().unwrap_or(0));
        found.map(|length| if stops_before { search.at } else { search.at + length })
    };
    if end.is_none() && lexer.may_go_on() {
        lexer.rewind();
        let spell = |which: usize, take: &mut dyn FnMut(u8)| {
            (which < spelled.count())
                .then(|| (0..spelled.length(which)).for_each(|at| take(spelled.byte(which, at))))
                .is_some()
        };
        let bytes = &mut (0..length).map(byte_at);
        G::Stream::wait(lexer, if is_alone { Need::Delimiter(from, bytes) } else { Need::Search(from, &spell) });
        return Err(Refusal::Waiting);
    }
    lexer.scanner.set_span(start..end.unwrap_or(input.len()));
    if end.is_some() || stops_before { Ok(()) } else { Err(Refusal::Fault(Fault::Unclosed)) }
}

impl<G: Contextual<Captures: Captures<S>>, S: Storage> callbacks::Effect<G> for &Effect<S> {
    #[inline(always)]
    fn prepare<'s>(self, lexer: &mut Lexer<'s, G>) -> Result<&'s [u8], Refusal> {
        if let Some(groups) = &self.groups {
            let span = lexer.scanned_span();
            lexer.captures.keep(groups, span);
        }
        prepare(lexer, self)
    }

    #[inline(always)]
    fn commit(self, lexer: &mut Lexer<'_, G>, matched: &[u8]) {
        commit(lexer, self, matched);
    }

    #[inline(always)]
    fn yielded(self, lexer: &mut Lexer<'_, G>, chosen_category: impl FnOnce() -> u8) {
        if G::HAS_AFTER {
            lexer.context.remember(if let Some(category) = self.category { category } else { chosen_category() });
        }
    }

    #[inline(always)]
    fn closer_length(self, matched: &[u8]) -> usize {
        match &self.closer {
            Some(closer) if !closer.stops_before => {
                Spelled::<G::Registers, S>::new(self, closer, matched).length(FIRST_END)
            }
            _ => 0,
        }
    }

    #[inline(always)]
    fn changes_context(self) -> bool {
        G::HAS_AFTER || G::Layout::IS_ON || !self.switches.is_empty() || self.line_break != LineBreak::Never
    }
}
