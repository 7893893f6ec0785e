//! One item of lookahead. It is scanned as usual, and then the lexer steps back to the item before it.

use super::*;

impl<'s> TokenLexer<'s> {
    /// The item that `next` will give. It is scanned once, and its callback runs now. All else stays as it is after the
    /// last item. A change of mode, `bump` or `resume` drops the peeked item, so that its text is scanned anew.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Item<'s>> {
        if self.peeked.is_none() {
            scan_ahead(self);
        }
        self.peeked.as_ref()
    }

    /// The bytes of the item that `peek` gives. If there is none, it is empty, at the end of the input.
    #[inline(always)]
    pub fn peek_span(&mut self) -> Range<usize> {
        self.peek();
        self.scanner.origin() + self.ahead.start..self.scanner.origin() + self.ahead.end
    }
}

/// A parser peeks in many places, so this is its one call for each token.
#[inline(never)]
fn scan_ahead<'s>(lex: &mut TokenLexer<'s>) {
    let (start, end) = (lex.scanner.start, lex.scanner.end);
    #[cfg(not(without = "context"))]
    lex.ahead.before.catch_up(&mut lex.context);
    #[cfg(not(without = "groups"))]
    lex.ahead.groups.clone_from(&lex.groups);
    #[cfg(not(without = "rescan"))]
    lex.scanner.close_scan();
    #[cfg(not(without = "rescan"))]
    lex.ahead.trail.clone_from(&lex.scanner.trail);
    lex.peeked = advance(lex, Site::<PEEKING>);
    (lex.ahead.start, lex.ahead.end) = (lex.scanner.start, lex.scanner.end);
    (lex.scanner.start, lex.scanner.end) = (start, end);
    trade_ahead(lex);
    if lex.peeked.is_none() {
        step_back(lex);
    }
}

#[inline(always)]
fn trade_ahead<'s>(lex: &mut TokenLexer<'s>) {
    #[cfg(not(without = "groups"))]
    mem::swap(&mut lex.ahead.groups, &mut lex.groups);
    #[cfg(not(without = "rescan"))]
    mem::swap(&mut lex.ahead.trail, &mut lex.scanner.trail);
}

#[inline(always)]
pub(crate) fn take_peeked<'s>(lex: &mut TokenLexer<'s>) -> Option<Item<'s>> {
    (lex.scanner.start, lex.scanner.end) = (lex.ahead.start, lex.ahead.end);
    trade_ahead(lex);
    lex.peeked.take()
}

#[inline(always)]
pub(crate) fn drop_peeked<'s>(lex: &mut TokenLexer<'s>) {
    if lex.peeked.take().is_some() {
        step_back(lex);
    }
}

fn step_back<'s>(lex: &mut TokenLexer<'s>) {
    lex.scanner.step_back();
    #[cfg(not(without = "context"))]
    mem::swap(&mut lex.ahead.before, &mut lex.context);
}
