//! What a rule does before and after its callback: it goes on to a delimiter, keeps its groups, and changes the mode.

use super::super::grammar::Grammar;
use super::super::lexer::base::Lexer;
use super::super::lexer::callbacks::{self, Refusal};
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Context, Need, Stream, Trail};
use super::super::prelude::*;
use super::super::scan::search::{Balance, find};
use super::groups::{Captures, Registers};
use super::rules::{Closer, Effect, Piece};
use super::state::{Contextual, Layout, Modes};

/// Carries the last match on to its delimiter, and checks that its changes of mode can be made.
/// Gives the bytes that the rule's pattern has matched.
#[inline(always)]
pub fn prepare<'s, G: Contextual>(lexer: &mut Lexer<'s, G>, effect: &Effect<'_>) -> Result<&'s [u8], Refusal> {
    let matched = lexer.scanner.input().get(lexer.scanner.start()..lexer.scanner.end()).unwrap_or(&[]);
    match effect.closer {
        Some(Closer::Nested(open, close)) => go_to_balance(lexer, open, close)?,
        Some(Closer::Until(pieces)) => go_to_delimiter(lexer, effect, pieces, matched)?,
        None => {}
    }
    match lexer.context.modes.allow(effect.switches, effect.most_depth) {
        Ok(()) => Ok(matched),
        Err(fault) => Err(Refusal::Fault(fault)),
    }
}

/// Makes the changes of mode of a token that is final. Its pattern has matched `matched`.
#[inline(always)]
pub fn commit<G: Contextual>(lexer: &mut Lexer<'_, G>, effect: &Effect<'_>, matched: &[u8]) {
    let mut index = 0;
    while index < effect.switches.len() {
        let tag = match (effect.groups, effect.kept[index]) {
            (Some(groups), Some(group)) => &matched[groups.find::<G::Registers>(matched).group(group).unwrap_or(0..0)],
            _ => &[],
        };
        let opener = lexer.scanned_span();
        lexer.context.modes.switch(effect.switches[index], opener, tag);
        lexer.scanner.drop_ahead();
        index += 1;
    }
}

#[inline]
fn go_to_balance<G: Contextual>(lexer: &mut Lexer<'_, G>, open: &[u8], close: &[u8]) -> Result<(), Refusal> {
    let from = lexer.scanner.end();
    let mut balance = Balance { at: from, depth: 1 };
    if !balance.close::<G::Vector>(lexer.scanner.input(), open, close, lexer.may_go_on()) {
        return Err(unclosed(lexer, Need::Balance(from, open, close)));
    }
    // To rule out a long opener that would overlap the closer, the search has read past the token.
    lexer.trail.read_to(balance.at + open.len().saturating_sub(close.len()));
    lexer.scanner.set_span(lexer.scanner.start()..balance.at);
    Ok(())
}

#[inline]
fn go_to_delimiter<G: Contextual>(
    lexer: &mut Lexer<'_, G>,
    effect: &Effect<'_>,
    pieces: &[Piece<'_>],
    matched: &[u8],
) -> Result<(), Refusal> {
    let offsets: G::Registers = effect.groups.map_or(Registers::UNSET, |groups| groups.find(matched));
    let text_of = |index: usize| match pieces[index] {
        Piece::Text(text) => text,
        Piece::Group(group) => &matched[offsets.group(group).unwrap_or(0..0)],
    };
    let length: usize = (0..pieces.len()).map(|index| text_of(index).len()).sum();
    let byte_at = |mut at: usize| {
        let mut index = 0;
        while at >= text_of(index).len() {
            at -= text_of(index).len();
            index += 1;
        }
        text_of(index)[at]
    };
    let from = lexer.scanner.end();
    let Some(distance) = find::<G::Vector>(&lexer.scanner.input()[from..], length, byte_at) else {
        return Err(unclosed(lexer, Need::Delimiter(from, &mut (0..length).map(byte_at))));
    };
    lexer.scanner.set_span(lexer.scanner.start()..from + distance);
    Ok(())
}

/// The source lacks the delimiter. A stream waits for it, and otherwise one error covers the rest of the input.
#[cold]
fn unclosed<G: Contextual>(lexer: &mut Lexer<'_, G>, need: Need<'_>) -> Refusal {
    if lexer.may_go_on() {
        lexer.rewind();
        G::Stream::wait(lexer, need);
        return Refusal::Waiting;
    }
    lexer.scanner.set_span(lexer.scanner.start()..lexer.scanner.input().len());
    Refusal::Fault(Fault::Unclosed)
}

impl<G: Contextual<Captures: Captures> + Grammar> callbacks::Effect<G> for &'static Effect<'static> {
    #[inline(always)]
    fn prepare<'s>(self, lexer: &mut Lexer<'s, G>) -> Result<&'s [u8], Refusal> {
        if let Some(groups) = self.groups {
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
    fn yielded(self, lexer: &mut Lexer<'_, G>, variant: impl FnOnce() -> usize) {
        if G::HAS_AFTER {
            lexer.context.remember(if let Some(class) = self.class { class } else { G::CLASSES[variant()] });
        }
    }

    #[inline(always)]
    fn changes_context(self) -> bool {
        G::HAS_AFTER || G::Layout::IS_ON || !self.switches.is_empty()
    }
}
