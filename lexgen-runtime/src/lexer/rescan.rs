//! Scanning again after an edit.
//!
//! The scan starts at the first item that has read any of the edited text. It stops once an item ends where an old one
//! did, past the edit and in the same context, because all later items are then as they were.
//!
//! Three things reach further than an item has read:
//!
//! - A layout counts the column of a token, which an edit anywhere before it on its line can move. So the scan does not stop
//!   while such a token is still to come on the line of the edit.
//! - A context holds the places of the tokens that have opened its modes. Moving those in all later contexts would make each
//!   edit as slow as a full scan. They are forgotten instead, and found again when an edit needs such a context: by a scan from
//!   the last item whose context is whole. That item is never further back than the edit that has caused the loss.
//! - The error for a mode or a bracket that is never closed quotes its opener. If such an error is at the end and the edit has touched
//!   its opener, the scan goes to the end. While one at a line break is still to come, the scan does not stop inside a mode.

use super::super::grammar::{Grammar, Parts};
use super::super::heap::Vec;
use super::super::prelude::*;
use super::super::scan::memo::Tabled;
use super::base::{Identity, Lexer};
use super::host::{Fault, Host};
use super::layers::{Context, Errors};
use super::trail::{Scans, looked_to};

/// What is kept of one item.
#[derive(Clone, Debug)]
struct Entry<C> {
    start: usize,
    end: usize,
    /// How far the input was read for this item.
    looked_to: usize,
    /// Before the gap: how far it was read for this item and all before it.
    all_looked_to: usize,
    /// Whether it is the error for modes that a line break ends.
    ends_modes: bool,
    /// After the gap: whether this item or a later one is such an error.
    any_ends_modes: bool,
    /// The context after the item.
    context: C,
}

impl<C> Entry<C> {
    /// The entry for the other side of the gap, in a source of `length` bytes.
    fn turned(self, length: usize) -> Self {
        Self { start: length - self.start, end: length - self.end, looked_to: length - self.looked_to, ..self }
    }
}

/// The places of a source's items, for `rescan` to keep up to date. The default is that of an empty source.
// It is a gap buffer, with the gap at the last edit.
#[derive(Clone, Debug, Default)]
pub struct TokenIndex<C> {
    before: Vec<Entry<C>>,
    /// The last item comes first. Offsets count back from the end of the source, so that an edit does not change them.
    after: Vec<Entry<C>>,
    /// The length of the source.
    length: usize,
    /// The flags at its start.
    flags: u64,
    /// The tokens that have opened the mode and the bracket which are reported as open at the end of the source.
    unclosed: Vec<Range<usize>>,
}

impl<C> TokenIndex<C> {
    /// The number of items.
    pub fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes of the item with this number, in the source as it is now.
    pub fn span(&self, item: usize) -> Option<Range<usize>> {
        if let Some(entry) = self.before.get(item) {
            return Some(entry.start..entry.end);
        }
        let entry = &self.after[self.len().checked_sub(item)?.checked_sub(1)?];
        Some(self.length - entry.start..self.length - entry.end)
    }
}

impl<C: Context> TokenIndex<C> {
    fn push(&mut self, mut entry: Entry<C>) {
        entry.all_looked_to = entry.looked_to.max(self.before.last().map_or(0, |last| last.all_looked_to));
        self.before.push(entry);
    }

    /// Moves the gap to the first item that a change at `at` may touch.
    fn open_at(&mut self, at: usize) {
        let length = self.length;
        // An item that has read to the end of the source may change if text is appended.
        let is_touched = |entry: &Entry<C>| entry.all_looked_to > at || entry.all_looked_to == length;
        while !self.before.last().is_some_and(is_touched) {
            let Some(entry) = self.after.pop() else { break };
            self.push(entry.turned(length));
        }
        while self.before.last().is_some_and(is_touched) {
            self.move_one_after_the_gap();
        }
    }

    fn move_one_after_the_gap(&mut self) {
        let Some(mut entry) = self.before.pop() else { return };
        entry.context.forget_openers();
        entry.any_ends_modes = entry.ends_modes || self.after.last().is_some_and(|next| next.any_ends_modes);
        self.after.push(entry.turned(self.length));
    }

    /// How many bytes are left after the last old item on the edit's line that makes the layout count a column.
    /// `tail` is the text after the edit.
    fn rest_after_counted_columns(&self, tail: &[u8]) -> usize {
        let (mut least, mut searched) = (usize::MAX, 0);
        for old in self.after.iter().rev().filter(|old| old.end <= tail.len()) {
            let end = tail.len() - old.end;
            if tail[searched.min(end)..end].iter().any(|byte| ::core::matches!(byte, b'\n' | b'\r')) {
                break;
            }
            searched = end;
            least = if old.context.counts_column() { old.end } else { least };
        }
        least
    }
}

/// The numbers of the items that are gone, and the items in their place with their spans.
pub type Changes<I> = (Range<usize>, Vec<(I, Range<usize>)>);

type IndexOf<'s, H> = TokenIndex<<<H as Host<'s>>::Grammar as Parts>::Context>;

/// Brings `index` up to date for the source of `host`, in which other bytes stand for `replaced`.
#[track_caller]
pub fn rescan<'s, H>(host: &mut H, index: &mut IndexOf<'s, H>, replaced: Range<usize>) -> Changes<H::Item>
where
    H: Host<'s, Grammar: Tabled<Trail = Scans>> + Iterator,
{
    let (identity, input) = (host.lexer().identity(), host.lexer().scanner.input());
    let (length, old_length) = (input.len(), index.length);
    let is_within = replaced.start <= replaced.end && replaced.end <= old_length;
    ::core::assert!(
        is_within && old_length - replaced.end + replaced.start <= length,
        "the edit does not fit the sources"
    );
    // Other flags can change any item.
    let flags = host.lexer().flags();
    let replaced = if mem::replace(&mut index.flags, flags) == flags { replaced } else { 0..old_length };
    let unchanged_tail = old_length - replaced.end;
    index.open_at(replaced.start);
    find_openers(host, &mut index.before, identity);
    resume_after(host, index.before.last());
    let (first, old_count, mut items) = (index.before.len(), index.after.len(), Vec::new());
    index.length = length;

    // A new context counts the column of the first token if, and only if, the grammar has a layout.
    let has_layout = <H::Grammar as Parts>::Context::default().counts_column();
    let mut stop_below_rest =
        if has_layout { index.rest_after_counted_columns(&input[length - unchanged_tail..]) } else { usize::MAX };
    let old_unclosed = mem::take(&mut index.unclosed);
    let moved = |offset: usize| length - (old_length - offset);
    let untouched = |opener: &Range<usize>| {
        if opener.end <= replaced.start {
            return Some(opener.clone());
        }
        (opener.start >= replaced.end).then(|| moved(opener.start)..moved(opener.end))
    };
    loop {
        let Some(item) = next_of_the_source(host, identity) else { break index.after.clear() };
        let lexer = host.lexer();
        let (Range { start, end }, context) = (lexer.local_span(), lexer.saved_context());
        let looked_to = looked_to(lexer) - lexer.origin();
        let opener = reported_opener(lexer);
        let (ends_modes, any_ends_modes) = (opener.is_some() && end < length, false);
        index.push(Entry {
            start,
            end,
            looked_to,
            all_looked_to: 0,
            ends_modes,
            any_ends_modes,
            context: context.clone(),
        });
        index.unclosed.extend(opener.filter(|_| !ends_modes));
        items.push((item, lexer.span()));

        let rest = length - end;
        while index.after.last().is_some_and(|old| old.end > rest) {
            index.after.pop();
        }
        // The conditions of the next token must not see the edit behind them either.
        let is_past_the_edit = rest + H::Grammar::BEHIND <= unchanged_tail && rest < stop_below_rest;
        let is_like_the_old = |old: &Entry<_>| {
            old.end == rest && !(old.any_ends_modes && context.has_open_modes()) && context.goes_on_like(&old.context)
        };
        // Whether an open bracket is reported depends on whether the last item is an error.
        let may_report_bracket = rest == 0 && context.open_bracket().is_some();
        if !is_past_the_edit
            || may_report_bracket
            || context.counts_column()
            || !index.after.last().is_some_and(is_like_the_old)
        {
            continue;
        }
        let keeps_its_opener = |opener: &Range<usize>| opener.start >= end || context.is_opened_by(opener);
        let kept: Vec<Range<usize>> = old_unclosed.iter().filter_map(untouched).filter(keeps_its_opener).collect();
        if kept.len() == old_unclosed.len() {
            index.unclosed.retain(|opener| !kept.contains(opener));
            index.unclosed.extend(kept);
            index.after.pop();
            break;
        }
        stop_below_rest = 0;
    }
    (first..first + old_count - index.after.len(), items)
}

/// If the last item is the empty error for a mode or a bracket that is never closed: the opener that it points at.
fn reported_opener<G: Parts>(lexer: &Lexer<'_, G>) -> Option<Range<usize>> {
    let (cause, span) = if lexer.span().is_empty() { lexer.errors.last()? } else { return None };
    (cause.fault == Fault::Unclosed && span == lexer.span()).then_some(cause.place)
}

#[track_caller]
fn next_of_the_source<'s, H: Host<'s> + Iterator>(host: &mut H, identity: Identity) -> Option<H::Item> {
    let item = host.next()?;
    let is_the_same = host.lexer().identity() == identity;
    ::core::assert!(is_the_same, "a callback has given the lexer another source during `rescan`");
    Some(item)
}

/// Puts a new lexer after an item. Without an item, the lexer stays at the start.
#[track_caller]
fn resume_after<'s, H: Host<'s>>(host: &mut H, entry: Option<&Entry<<H::Grammar as Parts>::Context>>) {
    if let Some(entry) = entry {
        ::core::assert!(host.lexer_mut().resume(entry.end, &entry.context), "the source has changed before the edit");
    }
}

/// Scans the last of these items again, as far as their contexts have forgotten their openers.
#[track_caller]
fn find_openers<'s, H: Host<'s> + Iterator>(
    host: &mut H,
    entries: &mut [Entry<<H::Grammar as Parts>::Context>],
    identity: Identity,
) {
    let forgetful = entries.iter().rev().take_while(|entry| !entry.context.knows_openers()).count();
    if forgetful == 0 {
        return;
    }
    let (whole, forgetful) = entries.split_at_mut(entries.len() - forgetful);
    resume_after(host, whole.last());
    for entry in forgetful {
        // A callback that goes by the extras may decide otherwise this time. The old items count all the same.
        if next_of_the_source(host, identity).is_none() || host.lexer().local_span().end != entry.end {
            return;
        }
        let context = host.lexer().saved_context();
        if context.digest() == entry.context.digest() {
            entry.context.clone_from(context);
        }
    }
}
