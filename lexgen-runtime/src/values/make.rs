//! Makes the value of the lexer's last match, and reports a value that cannot be made.

use super::super::context::groups::Registers;
use super::super::grammar::{Parts, rarely};
use super::super::lexer::callbacks::{Actor, Effect, fail_by, prepare, report};
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Cause, Errors, Why};
use super::super::prelude::*;
use super::super::storage::Storage;
use super::part::{Part, Stretch};

/// Why a value cannot be made.
pub struct Flaw<E> {
    /// The user's own error, if a function of theirs has given one.
    pub error: Option<E>,
    /// What is wrong with the text, unless only the user's function knows.
    pub why: Option<&'static Why>,
    /// The bytes of the source that are at fault.
    pub at: Range<usize>,
}

impl<E> Flaw<E> {
    /// Something that the runtime has found wrong with `text`.
    #[inline(always)]
    pub fn of<S: ?Sized>(text: Stretch<'_, S>, why: &'static Why) -> Self {
        Self { error: None, why: Some(why), at: text.start..text.end }
    }

    /// The user's function has refused `text`, with or without an error of its own.
    #[inline(always)]
    pub fn refusal<S: ?Sized>(text: Stretch<'_, S>, error: Option<E>) -> Self {
        Self { error, why: None, at: text.start..text.end }
    }

    /// The cause of the error, for a token of this kind in a source that starts at `origin` in its stream.
    pub(crate) fn cause(&self, kind: Option<u32>, origin: usize) -> Cause {
        let place = origin + self.at.start..origin + self.at.end;
        Cause { place, why: self.why, ..Cause::new(Fault::Rejected, kind) }
    }
}

/// The source of an actor's grammar.
type SourceOf<'s, H> = <<H as Actor<'s>>::Grammar as Parts>::Source;

/// The item of a match whose rule has a value. `make` turns the token's `part` into the token. `R` is the room for its groups.
///
/// The effect is final before the value is made, so the scan goes on alike whether or not there is one.
#[inline(always)]
pub fn act<'s, H: Actor<'s>, R: Registers>(
    host: &mut H,
    effect: impl Effect<H::Grammar>,
    kind: Option<u32>,
    part: &Part<impl Storage>,
    make: impl FnOnce(&mut H, Stretch<'s, SourceOf<'s, H>>) -> Result<H::Token, Flaw<H::Error>>,
) -> Option<Result<H::Token, H::Error>> {
    let match_end = host.lexer_mut().scanner.end();
    let matched = match prepare(host, effect, kind) {
        Ok(matched) => matched,
        Err(cause) => return fail_by(host, cause?),
    };
    let lexer = host.lexer_mut();
    effect.commit(lexer, matched);
    effect.yielded(lexer, || ::core::unreachable!("a rule with a value chooses no token"));
    let token = Stretch { source: lexer.scanner.source(), start: lexer.scanner.start(), end: lexer.scanner.end() };
    let closer = if let Part::Inside = part { effect.closer_length(matched) } else { 0 };
    match make(host, part.of_delimited::<_, R>(token, match_end, closer)) {
        Ok(token) => Some(Ok(token)),
        Err(flaw) => reject(host, kind, flaw),
    }
}

/// The item for a flaw. Unlike other errors, it leaves conditions such as `after` seeing the token's kind.
#[inline(always)]
fn reject<'s, H: Actor<'s>>(
    host: &mut H,
    kind: Option<u32>,
    flaw: Flaw<H::Error>,
) -> Option<Result<H::Token, H::Error>> {
    rarely();
    let lexer = host.lexer_mut();
    let cause = flaw.cause(kind, lexer.origin());
    let Some(error) = flaw.error else {
        let error = report(host, cause);
        let lexer = host.lexer_mut();
        // A match that waits for more text has been taken back.
        lexer.requests.counts_as_yielded = error.is_none() && lexer.scanner.start() < lexer.scanner.end();
        return error.map(Err);
    };
    let span = lexer.span();
    lexer.errors.note(&cause, span);
    Some(Err(error))
}
