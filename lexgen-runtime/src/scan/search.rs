//! Searches for delimiters, in linear time and constant space.

use super::super::prelude::*;
use super::super::simd::vector::Vector;
use super::runs::run;

/// The index of the text that is passed over together with the character after it.
pub const ESCAPE: usize = 0;
/// The index of the text that nests.
pub const OPEN: usize = 1;
/// The index of the first of the texts that close.
pub const FIRST_END: usize = 2;

/// The texts that a search looks for, by their index. An empty one is never found.
pub trait Delimiters {
    /// How many there are.
    fn count(&self) -> usize;
    /// The bytes of one.
    fn length(&self, which: usize) -> usize;
    /// A byte of one.
    fn byte(&self, which: usize, at: usize) -> u8;

    /// How many bytes at the start of `text` are like those of a delimiter.
    #[inline(always)]
    fn alike(&self, which: usize, text: &[u8]) -> usize {
        (0..self.length(which).min(text.len())).take_while(|&at| text[at] == self.byte(which, at)).count()
    }
}

impl<T: AsRef<[u8]>> Delimiters for [T] {
    fn count(&self) -> usize {
        self.len()
    }

    fn length(&self, which: usize) -> usize {
        self[which].as_ref().len()
    }

    fn byte(&self, which: usize, at: usize) -> u8 {
        self[which].as_ref()[at]
    }
}

/// How far a search for a closing delimiter has come. It can go on from there when more text has arrived.
#[derive(Clone, Copy)]
pub struct Search {
    /// The offset up to which the text has been read.
    pub at: usize,
    /// The delimiters that are open there.
    pub depth: usize,
}

impl Search {
    /// Reads on to the start of the delimiter that closes the last open one, and gives its length.
    ///
    /// Where several would match, a closing one counts, and else the escape. If the text `may_go_on`, the search stops before
    /// a delimiter that the end of the text may have cut off. Each is compared anew at each place, so it has to be short.
    #[inline]
    pub fn close<V: Vector>(
        &mut self,
        text: &[u8],
        delimiters: &(impl Delimiters + ?Sized),
        may_go_on: bool,
    ) -> Option<usize> {
        let firsts = first_bytes(delimiters);
        loop {
            if let Some([a, b, c, d]) = firsts {
                self.at = run(text, self.at, |bytes: V| {
                    bytes.is(a).or(bytes.is(b)).or(bytes.is(c)).or(bytes.is(d)).hits(false)
                });
            }
            let rest = text.get(self.at..).filter(|rest| !rest.is_empty())?;
            let is_here = |which: usize| {
                delimiters.length(which) > 0 && delimiters.alike(which, rest) == delimiters.length(which)
            };
            let is_cut_off =
                |which: usize| delimiters.alike(which, rest) == rest.len() && (which == ESCAPE || !is_here(which));
            if let Some(end) = (FIRST_END..delimiters.count()).find(|&end| is_here(end)) {
                if self.depth == 1 {
                    return Some(delimiters.length(end));
                }
                self.depth -= 1;
                self.at += delimiters.length(end);
            } else if may_go_on && (0..delimiters.count()).any(is_cut_off) {
                return None;
            } else if is_here(ESCAPE) {
                // No delimiter starts inside a character, so passing its first byte is enough.
                self.at = text.len().min(self.at + delimiters.length(ESCAPE) + 1);
            } else if is_here(OPEN) {
                self.depth += 1;
                self.at += delimiters.length(OPEN);
            } else {
                self.at += 1;
            }
        }
    }
}

/// Four bytes, among which are all that a delimiter starts with, unless those are more.
#[inline(always)]
fn first_bytes(delimiters: &(impl Delimiters + ?Sized)) -> Option<[u8; 4]> {
    let (mut firsts, mut count) = ([delimiters.byte(FIRST_END, 0); 4], 1);
    for which in (0..delimiters.count()).filter(|&which| delimiters.length(which) > 0) {
        if !firsts.contains(&delimiters.byte(which, 0)) {
            *firsts.get_mut(count)? = delimiters.byte(which, 0);
            count += 1;
        }
    }
    Some(firsts)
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
