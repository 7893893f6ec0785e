//! What rescanning knows of the last scan: a gap buffer, with the gap at the last edit. Needs `alloc`.

use super::*;

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The start and the end of an item, and how far the input was read for it. After the gap, they count from the
    /// end of the source, so that an edit does not move them.
    pub(crate) offsets: [usize; 3],
    /// Before the gap: how far the input was read for this item and all before it.
    pub(crate) most: usize,
    #[cfg(not(without = "context"))]
    pub(crate) context: Context,
}

/// The places of a source's items, for `rescan` to keep up to date. The default is that of an empty source.
#[derive(Clone, Debug, Default)]
pub struct TokenIndex {
    pub(crate) before: alloc::vec::Vec<Entry>,
    /// The last item comes first.
    pub(crate) after: alloc::vec::Vec<Entry>,
    pub(crate) length: usize,
}

impl TokenIndex {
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
        let [start, end, _] = match self.before.get(item) {
            Some(entry) => entry.offsets,
            None => self.after[self.len().checked_sub(item)?.checked_sub(1)?].offsets.map(|back| self.length - back),
        };
        Some(start..end)
    }

    pub(crate) fn push(&mut self, mut entry: Entry) {
        entry.most = entry.offsets[2].max(self.before.last().map_or(0, |last| last.most));
        self.before.push(entry);
    }

    /// Moves the gap to the first item that a change at `at` may touch.
    pub(crate) fn open_at(&mut self, at: usize) {
        let length = self.length;
        let is_touched = |looked: usize| looked > at || looked == length;
        let turned = |entry: Entry| Entry { offsets: entry.offsets.map(|offset| length - offset), ..entry };
        while self.before.last().is_none_or(|last| !is_touched(last.most)) {
            let Some(entry) = self.after.pop() else { break };
            self.push(turned(entry));
        }
        while self.before.last().is_some_and(|last| is_touched(last.most)) {
            self.after.extend(self.before.pop().map(turned));
        }
    }
}
