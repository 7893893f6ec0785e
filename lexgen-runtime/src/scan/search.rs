//! Searches for delimiters, in linear time and constant space.

use super::super::prelude::*;
use super::super::simd::vector::Vector;
use super::runs::run;

/// How far a search for a balancing delimiter has come. It can go on from there when more text has arrived.
#[derive(Clone, Copy)]
pub struct Balance {
    /// The offset up to which the text has been read.
    pub at: usize,
    /// The delimiters that are open there.
    pub depth: usize,
}

impl Balance {
    /// Reads on until no delimiter is open, and returns whether that happens. Where both would match, `close` counts.
    ///
    /// If the text `may_go_on`, the search stops before a delimiter that the end of the text may have cut off.
    #[inline(never)]
    pub fn close<V: Vector>(&mut self, text: &[u8], open: &[u8], close: &[u8], may_go_on: bool) -> bool {
        while self.depth > 0 {
            self.at = run(text, self.at, |bytes: V| bytes.is(open[0]).or(bytes.is(close[0])).hits(false));
            let rest = &text[self.at..];
            let may_become =
                |delimiter: &[u8]| may_go_on && rest.len() < delimiter.len() && delimiter.starts_with(rest);
            if rest.starts_with(close) {
                self.at += close.len();
                self.depth -= 1;
            } else if rest.is_empty() || may_become(close) || may_become(open) {
                return false;
            } else if rest.starts_with(open) {
                self.at += open.len();
                self.depth += 1;
            } else {
                self.at += 1;
            }
        }
        true
    }
}

/// The end of the first occurrence in `text` of a needle that has `length` bytes, which `needle` gives by their index.
#[inline]
pub fn find<V: Vector>(text: &[u8], length: usize, needle: impl Fn(usize) -> u8) -> Option<usize> {
    /// Up to this length, comparing the needle anew at each place costs no more than a constant.
    const SHORT: usize = 16;
    if length > SHORT {
        return two_way(text, length, needle);
    }
    let mut at = 0;
    while at + length <= text.len() {
        if (0..length).all(|index| text[at + index] == needle(index)) {
            return Some(at + length);
        }
        let first = needle(0);
        at = run(text, at + 1, |bytes: V| bytes.is(first).hits(false));
    }
    None
}

/// [`find`] by two-way matching (Crochemore and Perrin, 1991), which needs no table.
///
/// The needle is cut in two. The right part is compared first, and a mismatch there moves the needle past all that has
/// matched. The cut is chosen so that no occurrence is missed by that.
#[cold]
pub fn two_way(text: &[u8], length: usize, needle: impl Fn(usize) -> u8) -> Option<usize> {
    let ascending = greatest_suffix(length, &needle);
    let descending = greatest_suffix(length, &|index| !needle(index));
    let (cut, period) = ascending.max(descending);
    let is_periodic = (0..cut).all(|index| needle(index) == needle(index + period));
    // `known` counts the bytes at the start of the needle that are known to match at `at`.
    let (mut at, mut known) = (0, 0);
    while at + length <= text.len() {
        let differs = |index: &usize| text[at + index] != needle(*index);
        (at, known) = match (cut.max(known)..length).find(differs) {
            Some(index) => (at + index - cut + 1, 0),
            None if (known..cut).find(differs).is_none() => return Some(at + length),
            None if is_periodic => (at + period, length - period),
            None => (at + cut.max(length - cut) + 1, 0),
        };
    }
    None
}

/// The start and the period of the needle's suffix that sorts last.
fn greatest_suffix(length: usize, needle: &dyn Fn(usize) -> u8) -> (usize, usize) {
    let (mut suffix, mut rival, mut alike, mut period) = (0, 1, 0, 1);
    while rival + alike < length {
        let (ours, theirs) = (needle(suffix + alike), needle(rival + alike));
        if theirs > ours {
            (suffix, rival, alike, period) = (rival, rival + 1, 0, 1);
        } else if theirs < ours {
            rival += alike + 1;
            (alike, period) = (0, rival - suffix);
        } else if alike + 1 == period {
            (rival, alike) = (rival + period, 0);
        } else {
            alike += 1;
        }
    }
    (suffix, period)
}
