//! The arrays of a buffer while it is being filled.

use super::super::heap::Vec;
use super::super::lexer::kinds::Numbered;
use super::super::prelude::*;

/// Entries are copied in rows of this many, so that the number of tokens in a line costs no mispredicted branch.
pub const ROW: usize = 16;

/// A kind, a start and an end for each token.
///
/// The arrays are longer than `len`. Vector code writes several entries at a time, and then counts only some of them.
pub struct Arrays<K> {
    /// The number of tokens.
    pub len: usize,
    /// Their kinds, or their actions if some rule has a value.
    pub kinds: Vec<K>,
    /// The offsets of their first bytes.
    pub starts: Vec<u32>,
    /// The offsets after their last bytes.
    pub ends: Vec<u32>,
    /// A number from which each payload is found, or 0. This array is empty unless `has_data`.
    pub data: Vec<u32>,
    has_data: bool,
}

impl<K: Numbered> Arrays<K> {
    /// No tokens yet, and memory for this many.
    pub fn with_capacity(tokens: usize, has_data: bool) -> Self {
        Self {
            len: 0,
            kinds: Vec::with_capacity(tokens),
            starts: Vec::with_capacity(tokens),
            ends: Vec::with_capacity(tokens),
            data: Vec::with_capacity(if has_data { tokens } else { 0 }),
            has_data,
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
        let length = self.len + count + self.len.clamp(4 * ROW, MOST_AHEAD);
        self.kinds.resize(length, K::of(0));
        self.starts.resize(length, 0);
        self.ends.resize(length, 0);
        if self.has_data {
            self.data.resize(length, 0);
        }
    }

    /// Adds a token, for which there has to be room.
    #[inline(always)]
    pub fn push(&mut self, kind: K, start: usize, end: usize) {
        let at = self.len;
        (self.kinds[at], self.starts[at], self.ends[at]) = (kind, start as u32, end as u32);
        self.len = at + 1;
    }

    /// Adds some tokens of `other`, which has room for a [`ROW`] more.
    #[inline(always)]
    pub fn append(&mut self, other: &Self, tokens: Range<usize>) {
        self.make_room(tokens.end - tokens.start + ROW);
        let (mut from, mut to) = (tokens.start, self.len);
        loop {
            self.kinds[to..to + ROW].copy_from_slice(&other.kinds[from..from + ROW]);
            self.starts[to..to + ROW].copy_from_slice(&other.starts[from..from + ROW]);
            self.ends[to..to + ROW].copy_from_slice(&other.ends[from..from + ROW]);
            (from, to) = (from + ROW, to + ROW);
            if from >= tokens.end {
                break;
            }
        }
        self.len += tokens.end - tokens.start;
    }

    /// Drops the entries after the last token, and gives their memory back if it is more than a tenth.
    pub fn finish(&mut self) {
        self.kinds.truncate(self.len);
        self.starts.truncate(self.len);
        self.ends.truncate(self.len);
        self.data.truncate(self.len);
        if self.starts.capacity() > self.len + self.len / 10 {
            self.kinds.shrink_to_fit();
            self.starts.shrink_to_fit();
            self.ends.shrink_to_fit();
            self.data.shrink_to_fit();
        }
    }
}
