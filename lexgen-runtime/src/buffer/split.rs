//! The kind of what `eat_prefix` leaves of a token.
//!
//! That rest is scanned at its place in the source, so conditions and lookahead apply as usual. The scan needs the mode that the
//! token was found in, which only the filling of the buffer can see. So the filler notes the mode of each token that can be split,
//! unless it is the first mode.

use super::super::grammar::{Grammar, Parts};
use super::super::lexer::base::Lexer;
use super::super::lexer::host::{Host, copy};
use super::super::lexer::kinds::Numbered;
use super::super::lexer::layers::Context;
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::contents::Buffered;
use super::tokens::SourceOf;

/// How many bytes after the token the scan of its rest may read. Without a bound, each split could read the whole source.
const MOST_AHEAD: usize = 1024;

/// A mode of a host's grammar, with what it keeps for `same_as`.
pub type ModeOf<'s, H> = <<<H as Host<'s>>::Grammar as Parts>::Context as Context>::Innermost;

/// The kind of the text at `span`, after a token of the kind `prefix` in this mode and with these flags.
pub(crate) fn kind_of_rest<'s, H: Buffered<'s>>(
    source: &'s SourceOf<'s, H>,
    span: Range<usize>,
    prefix: H::Kind,
    mode: Option<&ModeOf<'s, H>>,
    flags: u64,
) -> Option<H::Kind> {
    let mut context = <H::Grammar as Parts>::Context::default();
    context.enter_mid_line(mode.cloned());
    context.set_flags(flags);
    if let Some(&category) = H::Grammar::CATEGORIES.get(prefix.index()) {
        context.remember(category);
    }
    let scan_up_to = |end: usize| {
        let mut lexer: Lexer<'s, H::Grammar> = Lexer::new(source.piece(0..end)?);
        let action = lexer.resume(span.start, &context).then(|| H::Grammar::next_action::<{ copy::RARE }>(&mut lexer));
        action.filter(|_| lexer.span() == span)
    };
    let mut far = source.as_input().len().min(span.end + MOST_AHEAD);
    while source.piece(0..far).is_none() {
        far -= 1;
    }
    // The rest cannot grow into the next token. If the first scan does that, the second ends with the rest.
    let action = scan_up_to(far).or_else(|| scan_up_to(span.end))?;
    if action < H::Grammar::ERROR { Some(H::Kind::of(action)) } else { H::kind_of_action(action) }
}
