//! With `recover`: the errors for modes and brackets that are never closed. They have no text, and point at an opener.
//!
//! ```text
//! f"{a:.2f⏎     no rule of the three open modes takes the line break, so it ends them all: one error, for `f"`
//! f"{a          the input ends inside a mode: one error, for the innermost opener
//! x = (1,       the input ends inside a bracket of the layout: one error, for the outermost bracket
//! ```
//!
//! The brackets that were opened inside a mode end with it at a line break. [`state::next`] only finds that an error is due, and the changes are
//! made here.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::lexer::callbacks::{self, Actor};
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Cause, Errors, Need, Stream};
use super::super::prelude::*;
use super::super::scan::memo::{Bits, Memo};
use super::super::scan::scanner::Flags;
use super::super::scan::table::Table;
use super::rules::Rules;
use super::state::{self, Contextual, Layout, Modes};

/// The item for the action [`Rules::empty_error`].
#[cold]
#[inline(never)]
pub fn empty_error<'s, H, B: Bits, F: Flags>(
    host: &mut H,
    rules: &Rules<'_>,
    table: &Table<'_>,
) -> Option<Result<H::Token, H::Error>>
where
    H: Actor<'s, Grammar: Contextual + Parts<Fallback = Memo<B, F>>>,
{
    let lexer = host.lexer_mut();
    if let Some(fault) = lexer.context.layout.take_fault() {
        return callbacks::fail(host, fault);
    }
    let unclosed = |place: Range<usize>| Cause { place, ..Cause::new(Fault::Unclosed, None) };
    if lexer.scanner.end() == lexer.scanner.input().len() {
        let opener = end_the_input(lexer, rules);
        return callbacks::fail_by(host, unclosed(opener));
    }
    let opener = end_the_line(lexer, rules, table)?;
    let after = H::HAS_ERROR_CALLBACK.then(|| (lexer.identity(), lexer.span(), lexer.context.modes.clone()));
    let item = callbacks::fail_by(host, unclosed(opener));
    // If the error's callback could open a mode again here, the same line break would end that, and so on forever.
    let lexer = host.lexer_mut();
    if let Some((_, _, modes)) =
        after.filter(|(identity, span, _)| *identity == lexer.identity() && *span == lexer.span())
    {
        lexer.context.modes = modes;
    }
    item
}

/// Notes that the error for the current mode, or else that for the open brackets, is being given. Gives the opener to point at.
fn end_the_input<G: Contextual>(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>) -> Range<usize> {
    let offset = lexer.scanned_span().end;
    let Some(opener) = state::untold_opener(lexer, rules) else {
        let bracket = lexer.context.layout.open_bracket().unwrap_or(offset..offset);
        lexer.context.layout.keep_brackets(0);
        // An edit may have cut the source short since a saved state has noted the bracket.
        return bracket.start.min(offset)..bracket.end.min(offset);
    };
    lexer.context.has_told_open_mode = true;
    lexer.errors.note_opener(opener.start, lexer.context.modes.quoted_opener());
    opener
}

/// Ends the modes that cannot take the line break ahead, and gives the outermost of their openers.
/// Gives `None`, and changes nothing, if a stream has to go on first.
fn end_the_line<G, B: Bits, F: Flags>(
    lexer: &mut Lexer<'_, G>,
    rules: &Rules<'_>,
    table: &Table<'_>,
) -> Option<Range<usize>>
where
    G: Contextual + Parts<Fallback = Memo<B, F>>,
{
    let (offset, mut modes, mut brackets) = (lexer.scanned_span().end, lexer.context.modes.clone(), usize::MAX);
    let outermost = 'ending: loop {
        let ended = modes.clone();
        brackets = brackets.min(modes.abandon(offset));
        loop {
            if has_match(lexer, table, state::entry_after_an_error(modes.current(), rules))? {
                break 'ending ended;
            }
            if !rules.modes[modes.current()].otherwise.is_some_and(|switch| modes.fall_back(switch, offset)) {
                break;
            }
        }
        if !state::ends_with_its_line(&modes, rules) {
            break ended;
        }
    };
    let opener = outermost.opener().unwrap_or(offset..offset);
    lexer.errors.note_opener(opener.start, outermost.quoted_opener());
    lexer.context.layout.keep_brackets(brackets);
    lexer.context.modes = modes;
    Some(opener)
}

/// Whether a rule matches the text ahead from `entry`. `None` if a stream has to go on first.
fn has_match<G, B: Bits, F: Flags>(lexer: &mut Lexer<'_, G>, table: &Table<'_>, entry: usize) -> Option<bool>
where
    G: Parts<Fallback = Memo<B, F>>,
{
    lexer.begin_scan(entry);
    let (input, start, may_go_on) = (lexer.scanner.input(), lexer.scanner.end(), lexer.may_go_on());
    let memo = &mut lexer.scanner.fallback;
    let found = if may_go_on {
        memo.longest_so_far(table, entry, input, start)
    } else {
        Ok(memo.longest(table, entry, input, start))
    };
    match found {
        Ok((action, _)) => Some(action != table.error),
        Err(state) => {
            G::Stream::wait(lexer, Need::Decision(state));
            None
        }
    }
}
