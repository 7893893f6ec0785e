//! The arrays of a buffer while it is being filled.

use super::super::heap::Vec;
use super::super::lexer::kinds::Kind;
use super::super::prelude::*;

/// A kind, a start and an end for each token.
///
/// The three arrays are longer than `len`. Vector code writes eight entries at a time, and then counts only some of them.
pub struct Columns<K> {
    /// The number of tokens.
    pub len: usize,
    /// Their kinds.
    pub kinds: Vec<K>,
    /// The offsets of their first bytes.
    pub starts: Vec<u32>,
    /// The offsets after their last bytes.
    pub ends: Vec<u32>,
}

impl<K: Kind> Columns<K> {
    /// No tokens yet, and memory for this many.
    pub fn with_capacity(tokens: usize) -> Self {
        Self {
            len: 0,
            kinds: Vec::with_capacity(tokens),
            starts: Vec::with_capacity(tokens),
            ends: Vec::with_capacity(tokens),
        }
    }

    /// Makes sure that the arrays have `count` entries after the last token.
    #[inline(always)]
    pub fn make_room(&mut self, count: usize) {
        if self.len + count > self.kinds.len() {
            self.grow(count);
        }
    }

    #[inline(never)]
    fn grow(&mut self, count: usize) {
        /// Only so much is cleared ahead that it is still in the cache when it is written.
        const MOST_AHEAD: usize = 1024;
        let length = self.len + count + self.len.min(MOST_AHEAD);
        self.kinds.resize(length, K::of(0));
        self.starts.resize(length, 0);
        self.ends.resize(length, 0);
    }

    /// Adds a token, for which there has to be room.
    #[inline(always)]
    pub fn push(&mut self, kind: K, start: usize, end: usize) {
        let at = self.len;
        (self.kinds[at], self.starts[at], self.ends[at]) = (kind, start as u32, end as u32);
        self.len = at + 1;
    }

    /// Drops the entries after the last token, and gives their memory back if it is more than a tenth.
    pub fn finish(&mut self) {
        self.kinds.truncate(self.len);
        self.starts.truncate(self.len);
        self.ends.truncate(self.len);
        if self.starts.capacity() > self.len + self.len / 10 {
            self.kinds.shrink_to_fit();
            self.starts.shrink_to_fit();
            self.ends.shrink_to_fit();
        }
    }
}
