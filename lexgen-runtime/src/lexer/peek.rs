//! One item of lookahead.
//!
//! The item is scanned as usual, and the lexer stays past it. Until the item is taken, `span`, `mode` and their kin answer
//! from a copy of what the lexer was like before. So taking the item undoes nothing, and costs almost nothing.

use super::super::grammar::{Grammar, Parts, rarely};
use super::super::prelude::*;
use super::super::scan::scanner::Fallback;
use super::base::Lexer;
use super::host::{Host, Item, advance, copy};
use super::layers::{Before, Peek, Trail};

/// How many peeks callbacks may make on behalf of one peek. Each may run the next callback, which may peek in turn, so
/// without a bound neither the stack nor the time would have one.
const MOST_NESTED: u16 = 256;

/// A host that has room for a peeked item.
pub trait Peeking<'s>: Host<'s, Grammar: Parts<Peek = Ahead<<Self as Host<'s>>::Grammar>>> {
    /// The peeked item. It is stale unless the lexer has scanned ahead.
    fn peeked(&mut self) -> &mut Option<Item<'s, Self>>;
}

#[derive(Clone, Copy, PartialEq)]
enum Found {
    /// The lexer has not scanned ahead.
    NotScanned,
    Item,
    /// There was no item: the input has ended, or a stream has none ready. The skips on the way have been passed, and
    /// their callbacks have run, so the next scan goes on after them.
    Nothing,
}

/// Whether a lexer has scanned ahead, and what it was like before.
pub struct Ahead<G: Parts> {
    found: Found,
    /// The peeks that have been made since the outermost running one started.
    nested: u16,
    before: Before<G>,
}

impl<G: Parts> Default for Before<G> {
    #[inline(always)]
    fn default() -> Self {
        Self { span: 0..0, context: Default::default(), captures: Default::default(), trail: Default::default() }
    }
}

impl<G: Parts> Default for Ahead<G> {
    #[inline(always)]
    fn default() -> Self {
        Self { found: Found::NotScanned, nested: 0, before: Before::default() }
    }
}

impl<G: Parts> Clone for Ahead<G> {
    #[inline]
    fn clone(&self) -> Self {
        let Before { span, context, captures, trail } = &self.before;
        let before = Before { span: span.clone(), context: context.clone(), captures: *captures, trail: *trail };
        Self { found: self.found, nested: self.nested, before }
    }
}

impl<G: Parts<Peek = Self>> Peek<G> for Ahead<G> {
    const IS_ON: bool = true;

    #[inline(always)]
    fn before(&self) -> Option<&Before<G>> {
        if let Found::NotScanned = self.found { None } else { Some(&self.before) }
    }

    #[inline(always)]
    fn step_back(lexer: &mut Lexer<'_, G>) {
        if lexer.peek.before().is_some() {
            restore(lexer);
        }
    }

    fn end_batch(lexer: &mut Lexer<'_, G>, keeps_items: bool) {
        if lexer.peek.found == Found::Item && !keeps_items {
            restore(lexer);
        }
        let before = &mut lexer.peek.before;
        (before.span.start, before.trail) = (before.span.end, Default::default());
    }

    fn keep_skips(lexer: &mut Lexer<'_, G>) -> bool {
        let has_found_nothing = lexer.peek.found == Found::Nothing;
        if has_found_nothing {
            lexer.peek.found = Found::NotScanned;
        }
        has_found_nothing
    }
}

/// The parts of a lexer that a peek changes and that stepping back has to restore, besides the scanner's span.
struct Restored<'a, G: Parts> {
    context: &'a mut G::Context,
    captures: &'a mut G::Captures,
    trail: &'a mut G::Trail,
}

/// Splits a lexer into the parts that a peek saves, and the place where they are saved.
#[inline(always)]
fn split<'a, G: Parts<Peek = Ahead<G>>>(lexer: &'a mut Lexer<'_, G>) -> (Restored<'a, G>, &'a mut Before<G>) {
    let Lexer {
        context,
        captures,
        trail,
        peek,
        // The callers save and restore the span. A held item is dropped on the way back, and made again.
        scanner: _,
        holds_item: _,
        // The last error includes one that was only peeked at, and a stall has happened even if its item is dropped.
        errors: _,
        stalls: _,
        // These record the offsets that they are about, and so stay true wherever the lexer goes.
        stream: _,
        columns: _,
        compared: _,
        lines: _,
        // Each callback's requests are put aside while another callback runs.
        requests: _,
    } = lexer;
    (Restored { context, captures, trail }, &mut peek.before)
}

#[cold]
fn restore<G: Parts<Peek = Ahead<G>>>(lexer: &mut Lexer<'_, G>) {
    let span = lexer.local_span();
    lexer.scanner.fallback.jump_to(span.end);
    lexer.scanner.set_span(span);
    let (own, Before { span: _, context, captures, trail }) = split(lexer);
    mem::swap(own.context, context);
    (*own.captures, *own.trail) = (*captures, *trail);
    (lexer.peek.found, lexer.holds_item) = (Found::NotScanned, false);
}

/// The next item: the peeked one, if there is one.
#[inline(always)]
pub fn next<'s, H: Peeking<'s>, const COPY: u8>(host: &mut H) -> Option<Item<'s, H>> {
    let ahead = &mut host.lexer_mut().peek;
    let found = ahead.found;
    if !::core::matches!(found, Found::NotScanned) {
        ahead.found = Found::NotScanned;
        if H::Grammar::HAS_CALLBACKS {
            // A lexer that a callback has moved away during a peek would otherwise count as being in that peek for good.
            ahead.nested = 0;
        }
        if let Found::Item = found {
            return host.peeked().take();
        }
    }
    advance::<H, COPY>(host)
}

/// The item that [`next`] will give.
#[inline(always)]
pub fn peek<'a, 's, H: Peeking<'s>>(host: &'a mut H) -> Option<&'a Item<'s, H>> {
    if !::core::matches!(host.lexer().peek.found, Found::Item) {
        scan_ahead(host);
    }
    host.peeked().as_ref()
}

/// The span of that item, or an empty one where the scan has ended.
#[inline(always)]
pub fn peek_span<'s, H: Peeking<'s>>(host: &mut H) -> Range<usize> {
    peek(host);
    host.lexer().scanned_span()
}

/// A parser peeks in many places, so this is not inlined. It is the parser's one call for each token.
#[inline(never)]
fn scan_ahead<'s, H: Peeking<'s>>(host: &mut H) {
    let item = if H::Grammar::HAS_CALLBACKS {
        advance_with_callbacks(host)
    } else {
        let lexer = host.lexer_mut();
        if let Found::NotScanned = lexer.peek.found {
            // This is `take_before`, but in place: a stack of modes that has not changed is then not copied.
            <H::Grammar as Parts>::Trail::close_scan(lexer);
            let span = lexer.scanned_span();
            let (Restored { context, captures, trail }, before) = split(lexer);
            before.context.clone_from(context);
            (before.span, before.captures, before.trail) = (span, *captures, *trail);
        }
        lexer.peek.found = Found::NotScanned;
        advance::<H, { copy::PEEK }>(host)
    };
    host.lexer_mut().peek.found = if item.is_some() { Found::Item } else { Found::Nothing };
    *host.peeked() = item;
}

/// What the lexer is like after its last item. Afterwards it counts as not having scanned ahead.
#[inline(always)]
fn take_before<G: Parts<Peek = Ahead<G>>>(lexer: &mut Lexer<'_, G>) -> Before<G> {
    if !::core::matches!(lexer.peek.found, Found::NotScanned) {
        rarely();
        lexer.peek.found = Found::NotScanned;
        return mem::take(&mut lexer.peek.before);
    }
    G::Trail::close_scan(lexer);
    let span = lexer.scanned_span();
    let (Restored { context, captures, trail }, _) = split(lexer);
    Before { span, context: context.clone(), captures: *captures, trail: *trail }
}

/// Advances where a callback may peek too, or may replace the lexer. Until it has run, the `Before` is kept here.
#[inline(always)]
fn advance_with_callbacks<'s, H: Peeking<'s>>(host: &mut H) -> Option<Item<'s, H>> {
    let lexer = host.lexer_mut();
    let (identity, nested) = (lexer.identity(), lexer.peek.nested);
    ::core::assert!(
        nested < MOST_NESTED,
        "too many callbacks in a row have called `peek`, each running the next: use `followed_by` or `remainder` instead"
    );
    lexer.peek.nested = nested + 1;
    let before = take_before(lexer);
    let item = advance::<H, { copy::PEEK }>(host);
    let lexer = host.lexer_mut();
    // There is room for only one peeked item, so one that the callback has peeked at gives way.
    Ahead::step_back(lexer);
    lexer.peek.before = before;
    if identity != lexer.identity() {
        rarely();
        // What was saved is about another source. The nearest thing in this one is the start of the item.
        let start = lexer.scanned_span().start;
        lexer.peek.before = Before { span: start..start, context: lexer.context.clone(), ..Before::default() };
    }
    if nested == 0 {
        lexer.peek.nested = 0;
    }
    item
}
