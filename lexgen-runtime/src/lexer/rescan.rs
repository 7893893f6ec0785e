//! Scanning again after an edit.
//!
//! The scan starts at the first item that has read any of the edited text. It stops once an item ends where an old one
//! did, past the edit and in the same context, because all later items are then as they were.

use super::super::grammar::{Grammar, Parts};
use super::super::heap::Vec;
use super::super::prelude::*;
use super::super::scan::memo::Tabled;
use super::host::Host;
use super::layers::Context;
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
            self.after.extend(self.before.pop().map(|entry| entry.turned(length)));
        }
    }
}

/// The numbers of the items that are gone, and the items in their place with their spans.
pub type Changes<I> = (Range<usize>, Vec<(I, Range<usize>)>);

/// Brings `index` up to date for the source of `host`, in which other bytes stand for `replaced`.
#[track_caller]
pub fn rescan<'s, H>(
    host: &mut H,
    index: &mut TokenIndex<<H::Grammar as Parts>::Context>,
    replaced: Range<usize>,
) -> Changes<H::Item>
where
    H: Host<'s, Grammar: Tabled<Trail = Scans>> + Iterator,
{
    let (identity, length) = (host.lexer().identity(), host.lexer().scanner.input().len());
    let is_within = replaced.start <= replaced.end && replaced.end <= index.length;
    ::core::assert!(
        is_within && index.length - replaced.end + replaced.start <= length,
        "the edit does not fit the sources"
    );
    let unchanged_tail = index.length - replaced.end;
    index.open_at(replaced.start);
    if let Some(last) = index.before.last() {
        ::core::assert!(host.lexer_mut().resume(last.end, &last.context), "the source has changed before the edit");
    }
    let (first, old_count, mut items) = (index.before.len(), index.after.len(), Vec::new());
    index.length = length;
    loop {
        let Some(item) = host.next() else { break index.after.clear() };
        let lexer = host.lexer();
        ::core::assert!(lexer.identity() == identity, "a callback has given the lexer another source during `rescan`");
        let (Range { start, end }, context) = (lexer.local_span(), lexer.saved_context());
        let looked_to = looked_to(lexer) - lexer.origin();
        index.push(Entry { start, end, looked_to, all_looked_to: 0, context: context.clone() });
        items.push((item, lexer.span()));

        let rest = length - end;
        while index.after.last().is_some_and(|old| old.end > rest) {
            index.after.pop();
        }
        // The conditions of the next token must not see the edit behind them either.
        let is_past_the_edit = rest + H::Grammar::BEHIND <= unchanged_tail;
        if is_past_the_edit
            && index.after.last().is_some_and(|old| old.end == rest && context.goes_on_like(&old.context))
        {
            index.after.pop();
            break;
        }
    }
    (first..first + old_count - index.after.len(), items)
}
