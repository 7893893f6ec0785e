//! Actions that take more than naming a variant: callbacks, converted payloads, context rules and errors.

use super::super::grammar::{Grammar, Parts};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::base::{Lexer, Requests};
use super::host::{Fault, Host};
use super::layers::{Cause, Context, Errors, Need, Peek, Stalls, Stream, Trail};

/// What an action's own code gives: a token, or `None` for a skip; or else an error of the user's, or `None` for the usual one.
pub type Made<T, E> = Result<Option<T>, Option<E>>;

/// What running an action needs of a lexer's owner. That is a [`Host`], or the generator's interpreter, whose grammar is no type.
pub trait Actor<'s>: Sized {
    /// The state that the lexer keeps.
    type Grammar: Parts;
    /// What a rule yields.
    type Token;
    /// What a fault becomes.
    type Error;

    /// Whether some rule, or the error type, has a callback.
    const HAS_CALLBACKS: bool;
    /// Whether the error type has a callback.
    const HAS_ERROR_CALLBACK: bool;

    /// The lexer.
    fn lexer_mut(&mut self) -> &mut Lexer<'s, Self::Grammar>;
    /// The error for a fault.
    fn error(&mut self, fault: Fault) -> Self::Error;
    /// What conditions such as `after` see in a token.
    fn category(token: &Self::Token) -> u8;
}

impl<'s, H: Host<'s>> Actor<'s> for H {
    type Grammar = H::Grammar;
    type Token = H::Token;
    type Error = H::Error;

    const HAS_CALLBACKS: bool = H::Grammar::HAS_CALLBACKS;
    const HAS_ERROR_CALLBACK: bool = H::Grammar::HAS_ERROR_CALLBACK;

    #[inline(always)]
    fn lexer_mut(&mut self) -> &mut Lexer<'s, H::Grammar> {
        Host::lexer_mut(self)
    }

    #[inline(always)]
    fn error(&mut self, fault: Fault) -> H::Error {
        Host::error(self, fault)
    }

    #[inline(always)]
    fn category(token: &H::Token) -> u8 {
        H::Grammar::CATEGORIES[H::variant(token)]
    }
}

/// Why a match does not get as far as its callback.
pub enum Refusal {
    /// It is an error.
    Fault(Fault),
    /// The stream has to go on first. The match has been taken back.
    Waiting,
}

/// What a rule does besides making its token. `()` does nothing.
pub trait Effect<G: Parts>: Copy {
    /// Is called before the callback, and gives the bytes that the rule's pattern has matched.
    #[inline(always)]
    fn prepare<'s>(self, _lexer: &mut Lexer<'s, G>) -> Result<&'s [u8], Refusal> {
        Ok(&[])
    }

    /// Is called after the callback, unless that has made the token an error.
    #[inline(always)]
    fn commit(self, _lexer: &mut Lexer<'_, G>, _matched: &[u8]) {}

    /// Is called last if a token is yielded. `chosen_category` gives the category of a token that a callback has chosen.
    #[inline(always)]
    fn yielded(self, _lexer: &mut Lexer<'_, G>, _chosen_category: impl FnOnce() -> u8) {}

    /// The number of bytes of the text that has closed a token whose pattern has matched `matched`.
    #[inline(always)]
    fn closer_length(self, _matched: &[u8]) -> usize {
        0
    }

    /// Whether the token can change how the next one is scanned.
    #[inline(always)]
    fn changes_context(self) -> bool {
        false
    }
}

impl<G: Parts> Effect<G> for () {}

impl<G: Parts> Lexer<'_, G> {
    /// Notes that the last item is an error.
    #[inline(always)]
    fn note_error(&mut self, cause: &Cause) {
        if G::Errors::IS_ON {
            let span = self.span();
            self.errors.note(cause, span);
        }
    }

    /// In a callback: yields nothing for this token.
    #[inline]
    pub fn discard(&mut self) {
        self.requests.discard = true;
    }

    /// In a callback: if more input may come, asks to be run again after it has, and returns true.
    #[inline]
    pub fn need_more(&mut self) -> bool {
        self.requests.more_text = self.may_go_on();
        self.requests.more_text
    }

    /// Makes the last item `count` bytes shorter.
    #[track_caller]
    pub fn give_back(&mut self, count: usize) {
        let Range { start, end } = self.local_span();
        let fits = self.scanner.source().piece(start..end.wrapping_sub(count));
        ::core::assert!(count <= end && fits.is_some(), "cannot give back more than the token, or part of a character");
        self.drop_items_ahead();
        G::Trail::close_scan(self);
        self.scanner.set_span(start..end - count);
    }
}

/// Counts the callbacks that have given their whole match back at one offset.
///
/// Some do that on purpose: to scan the text again in another mode, or once for each block that ends here. Each such
/// block has taken at least a byte. So a few stalls are allowed, and one more for each byte since the last refusal.
#[derive(Clone, Copy, Default)]
pub struct StallCount {
    offset: usize,
    count: usize,
    last_refusal: usize,
}

impl Stalls for StallCount {
    const IS_ON: bool = true;

    fn is_stuck(&mut self, offset: usize) -> bool {
        const ALWAYS_ALLOWED: usize = 16;
        self.count = if offset == self.offset { self.count + 1 } else { 1 };
        self.offset = offset;
        let is_stuck = self.count > ALWAYS_ALLOWED + offset.saturating_sub(self.last_refusal);
        if is_stuck {
            self.last_refusal = offset;
        }
        is_stuck
    }
}

/// What becomes of a callback's result.
#[derive(Clone, Copy)]
enum Fate {
    Kept,
    Discarded,
    /// The callback needs more input. Its match has been taken back.
    Postponed,
    /// It has given its whole match back too often. The match is the last item again.
    Stuck,
}

/// Runs a callback, and carries out what it has asked of the lexer.
#[inline(always)]
fn call<'s, H: Actor<'s>, T>(host: &mut H, callback: impl FnOnce(&mut H) -> T) -> (T, Fate) {
    if !H::HAS_CALLBACKS {
        return (callback(host), Fate::Kept);
    }
    let may_go_back = <H::Grammar as Parts>::Stream::IS_ON || <H::Grammar as Parts>::Stalls::IS_ON;
    let lexer = host.lexer_mut();
    let before = if may_go_back { Some((lexer.identity(), lexer.scanner.start()..lexer.scanner.end())) } else { None };
    // A callback may call `next`, and so run other callbacks. Those must not see or change its requests.
    let outer_requests = lexer.requests;
    lexer.requests = Requests::NONE;
    let value = callback(host);
    let lexer = host.lexer_mut();
    let requests = lexer.requests;
    lexer.requests = outer_requests;
    if let Some((identity, span)) = before {
        if identity == lexer.identity() {
            if requests.more_text {
                lexer.drop_items_ahead();
                lexer.scanner.set_span(span.start..span.start);
                <H::Grammar as Parts>::Stream::wait(lexer, Need::MoreText);
                return (value, Fate::Postponed);
            }
            let has_stalled = span.start < span.end && lexer.local_span().end == span.start;
            if has_stalled && lexer.stalls.is_stuck(lexer.origin() + span.start) {
                lexer.drop_items_ahead();
                lexer.scanner.set_span(span);
                return (value, Fate::Stuck);
            }
        }
    }
    (value, if requests.discard { Fate::Discarded } else { Fate::Kept })
}

/// The item of a match whose action has an `effect`, or code of its own in `make`. `kind` is that of its rule.
#[inline(always)]
pub fn act<'s, H: Actor<'s>>(
    host: &mut H,
    effect: impl Effect<H::Grammar>,
    kind: Option<u32>,
    make: impl FnOnce(&mut H) -> Made<H::Token, H::Error>,
) -> Option<Result<H::Token, H::Error>> {
    let matched = match prepare(host, effect, kind) {
        Ok(matched) => matched,
        Err(None) => return None,
        Err(Some(cause)) => return fail_by(host, cause),
    };
    let (made, fate) = call(host, make);
    let lexer = host.lexer_mut();
    // If the callback has peeked, that item stays only if it is still the one that follows.
    if <H::Grammar as Parts>::Peek::IS_ON && H::HAS_CALLBACKS {
        let yields_token = ::core::matches!((&made, fate), (Ok(Some(_)), Fate::Kept));
        if !yields_token || effect.changes_context() {
            <H::Grammar as Parts>::Peek::step_back(lexer);
        }
    }
    match (fate, made) {
        (Fate::Kept, Ok(Some(token))) => {
            effect.commit(lexer, matched);
            effect.yielded(lexer, || H::category(&token));
            Some(Ok(token))
        }
        (Fate::Kept | Fate::Discarded, Ok(_)) => {
            effect.commit(lexer, matched);
            None
        }
        (Fate::Kept, Err(Some(error))) => {
            lexer.note_error(&Cause::new(Fault::Rejected, kind));
            lexer.context.remember_error(lexer.scanned_span().end);
            Some(Err(error))
        }
        (Fate::Kept, Err(None)) | (Fate::Stuck, _) => fail_by(host, Cause::new(Fault::Rejected, kind)),
        (Fate::Discarded, Err(_)) | (Fate::Postponed, _) => None,
    }
}

/// Prepares an effect. The error is `None` if a stream has to go on first.
#[inline(always)]
pub(crate) fn prepare<'s, H: Actor<'s>>(
    host: &mut H,
    effect: impl Effect<H::Grammar>,
    kind: Option<u32>,
) -> Result<&'s [u8], Option<Cause>> {
    let lexer = host.lexer_mut();
    let opener = if <H::Grammar as Parts>::Errors::IS_ON { lexer.scanned_span() } else { 0..0 };
    match effect.prepare(lexer) {
        Ok(matched) => Ok(matched),
        Err(Refusal::Fault(fault)) => Err(Some(Cause { place: opener, ..Cause::new(fault, kind) })),
        Err(Refusal::Waiting) => Err(None),
    }
}

/// The item of an `error` rule, whose error has the number `error` and which stands for `kind`.
#[inline]
pub fn refuse<'s, H: Actor<'s>>(
    host: &mut H,
    effect: impl Effect<H::Grammar>,
    kind: Option<u32>,
    error: u32,
) -> Option<Result<H::Token, H::Error>> {
    match prepare(host, effect, kind) {
        Ok(matched) => {
            effect.commit(host.lexer_mut(), matched);
            fail_by(host, Cause::new(Fault::Rule(error), kind))
        }
        Err(cause) => fail_by(host, cause?),
    }
}

/// The item for a fault that concerns no rule.
#[inline(always)]
pub fn fail<'s, H: Actor<'s>>(host: &mut H, fault: Fault) -> Option<Result<H::Token, H::Error>> {
    fail_by(host, Cause::new(fault, None))
}

/// The item for an error, unless the error's callback discards it.
#[inline]
pub fn fail_by<'s, H: Actor<'s>>(host: &mut H, cause: Cause) -> Option<Result<H::Token, H::Error>> {
    let error = report(host, cause)?;
    let lexer = host.lexer_mut();
    lexer.context.remember_error(lexer.scanned_span().end);
    Some(Err(error))
}

/// Notes an error and makes it, unless its callback discards it. What conditions see of the last token stays as it is.
#[inline]
pub(crate) fn report<'s, H: Actor<'s>>(host: &mut H, cause: Cause) -> Option<H::Error> {
    let fault = cause.fault;
    host.lexer_mut().note_error(&cause);
    let error = if H::HAS_ERROR_CALLBACK {
        let (error, fate) = call(host, |host| host.error(fault));
        <H::Grammar as Parts>::Peek::step_back(host.lexer_mut());
        match fate {
            Fate::Kept | Fate::Stuck => {
                // The callback may have moved the end of the error, or have peeked at another.
                host.lexer_mut().note_error(&cause);
                error
            }
            Fate::Discarded | Fate::Postponed => return None,
        }
    } else {
        host.error(fault)
    };
    Some(error)
}
