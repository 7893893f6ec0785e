//! Tells when a token that the end of the source has cut off is worth scanning again.
//!
//! Scanning a long token again for each small chunk would be quadratic. So the search that was cut off is carried on here, over
//! the new bytes alone, and the token is scanned again only once that search has ended.

use super::super::heap::Vec;
use super::super::lexer::layers::Need;
use super::super::prelude::*;
use super::super::scan::search::Search;
use super::super::scan::table::Table;
use super::super::simd::vector::Vector;

/// Up to this many bytes, a callback that needs more text is run again after each chunk.
const SHORT: usize = 4096;

/// A search that has been cut off.
#[derive(Clone)]
pub(crate) struct Wait {
    /// The offset in the stream up to which it has read.
    read: usize,
    goal: Goal,
}

#[derive(Clone)]
enum Goal {
    /// The automaton is in this state, and has to be decided.
    Decision(usize),
    /// The stream has to have this length.
    Length(usize),
    Delimiter(Needle),
    /// The delimiters of a search, and how many are open.
    Search(Vec<Vec<u8>>, usize),
    /// These bytes have to come, or one that differs. The next one is the last.
    Rest(Vec<u8>),
}

impl Wait {
    /// `pending` are the bytes of the source from the token that is cut off to the end.
    pub(crate) fn new(need: Need<'_>, origin: usize, pending: Range<usize>) -> Self {
        let (read, goal) = match need {
            Need::Decision(state) => (pending.end, Goal::Decision(state)),
            Need::MoreText => {
                // We cannot tell what a callback looks for. Letting a long token grow by a quarter keeps its runs linear in all.
                let length = pending.end - pending.start;
                let growth = if length < SHORT { 1 } else { length / 4 };
                (pending.end, Goal::Length(origin + pending.end + growth))
            }
            Need::Delimiter(from, bytes) => (from, Goal::Delimiter(Needle::new(bytes.collect()))),
            Need::Search(from, spell) => {
                let (mut delimiters, mut next): (Vec<Vec<u8>>, Vec<u8>) = (Vec::new(), Vec::new());
                while spell(delimiters.len(), &mut |byte| next.push(byte)) {
                    delimiters.push(mem::take(&mut next));
                }
                (from, Goal::Search(delimiters, 1))
            }
            Need::Rest(bytes) => (pending.end, Goal::Rest(bytes.iter().rev().copied().collect())),
        };
        Self { read: origin + read, goal }
    }

    /// Reads on in `input`, which starts at `origin` in the stream, and returns whether the search has ended.
    ///
    /// `is_at_limit` says that the stream will refuse to hold much more.
    pub(crate) fn is_over<V: Vector>(
        &mut self,
        table: &Table<'_>,
        flags: u64,
        input: &[u8],
        origin: usize,
        is_at_limit: bool,
    ) -> bool {
        let from = mem::replace(&mut self.read, origin + input.len()) - origin;
        let new = &input[from..];
        match &mut self.goal {
            _ if new.is_empty() => false,
            Goal::Decision(state) => {
                for &byte in new {
                    *state = table.step(*state, byte);
                    if table.is_decided(*state) {
                        return true;
                    }
                }
                !table.is_open(*state, flags)
            }
            Goal::Length(length) => is_at_limit || self.read >= *length,
            Goal::Delimiter(needle) => new.iter().any(|&byte| needle.is_completed_by(byte)),
            Goal::Search(delimiters, depth) => {
                let mut search = Search { at: from, depth: *depth };
                let is_closed = search.close::<V>(input, &**delimiters, true).is_some();
                (self.read, *depth) = (origin + search.at, search.depth);
                is_closed
            }
            Goal::Rest(bytes) => new.iter().any(|&byte| bytes.pop() != Some(byte) || bytes.is_empty()),
        }
    }
}

/// A search for a text that takes one byte at a time (Knuth, Morris and Pratt, 1977).
#[derive(Clone)]
struct Needle {
    bytes: Vec<u8>,
    /// For each prefix of the text, by its last index: the length of the longest shorter prefix that it ends with.
    borders: Vec<usize>,
    /// The length of the longest prefix that the input so far ends with.
    matched: usize,
}

impl Needle {
    fn new(bytes: Vec<u8>) -> Self {
        let mut needle = Self { bytes, borders: Vec::from([0]), matched: 0 };
        for at in 1..needle.bytes.len() {
            let border = needle.extended(needle.borders[at - 1], needle.bytes[at]);
            needle.borders.push(border);
        }
        needle
    }

    /// The longest prefix that ends with `byte`, where the one before had the length `matched`.
    fn extended(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.bytes[matched] != byte {
            matched = self.borders[matched - 1];
        }
        matched + (self.bytes[matched] == byte) as usize
    }

    fn is_completed_by(&mut self, byte: u8) -> bool {
        self.matched = self.extended(self.matched, byte);
        self.matched == self.bytes.len()
    }
}
