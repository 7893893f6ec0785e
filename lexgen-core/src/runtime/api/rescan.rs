//! Scanning again after an edit. Needs `alloc`.

use super::*;

impl<'s> TokenLexer<'s> {
    /// The offset up to which the input was read to decide the last item. If that is the end of the input, more text
    /// may change the item too. What a callback reads counts as far as it bumps.
    pub fn looked_to(&self) -> usize {
        self.scanner.origin() + self.scanner.looked_to()
    }

    /// For a new lexer over an edited source: brings `index` up to date, where the bytes `replaced` of the source before
    /// have given way to others. Gives the numbers of the old items that are gone, and the items in their place.
    ///
    /// With a new index and `0..0`, it scans everything. Panics if `replaced` does not fit the two sources.
    #[track_caller]
    pub fn rescan(
        &mut self,
        index: &mut TokenIndex,
        replaced: Range<usize>,
    ) -> (Range<usize>, alloc::vec::Vec<(Item<'s>, Range<usize>)>) {
        let (length, kept) = (self.source.len(), index.length.wrapping_sub(replaced.end));
        let fits = replaced.start <= replaced.end && replaced.end <= index.length && replaced.start + kept <= length;
        ::core::assert!(fits, "the edit does not fit the sources");
        index.open_at(replaced.start);
        if let Some(last) = index.before.last() {
            let state = TokenState {
                offset: last.offsets[1],
                #[cfg(not(without = "context"))]
                context: last.context.clone(),
            };
            ::core::assert!(self.resume(&state), "the source has changed before the edit");
        }
        let (first, count, mut items) = (index.before.len(), index.after.len(), alloc::vec::Vec::new());
        index.length = length;
        loop {
            let Some(item) = Iterator::next(self) else { break index.after.clear() };
            let (span, rest) = (self.span(), length - self.span().end);
            index.push(Entry {
                offsets: [span.start, span.end, self.looked_to()],
                most: 0,
                #[cfg(not(without = "context"))]
                context: self.context.clone(),
            });
            items.push((item, span));
            while index.after.last().is_some_and(|old| old.offsets[1] > rest) {
                index.after.pop();
            }
            let Some(old) = index.after.last().filter(|old| old.offsets[1] == rest && rest + BEHIND <= kept) else {
                continue;
            };
            #[cfg(not(without = "context"))]
            if !self.context.goes_on_like(&old.context) {
                continue;
            }
            index.after.pop();
            break;
        }
        (first..first + count - index.after.len(), items)
    }
}
