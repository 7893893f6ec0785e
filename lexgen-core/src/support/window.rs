//! Token boundaries for 64 bytes at once.
//!
//! Two bit maps, of word bytes and of blanks, give every place where a word or another byte starts
//! and ends. Simple tokens are then taken off those maps, with no branch on their kind or length
//! and no wait for the token before. Any other token is scanned on its own, and the maps skip it.

use super::keywords::Words;
use super::lanes::Lanes;

/// The maps of some 64 bytes of the input.
#[derive(Clone, Copy)]
pub(crate) struct Window<'s> {
    /// The 64 bytes, and room to read a key at the last.
    bytes: &'s [u8; 80],
    base: usize,
    /// The starts still to come, of which the ends are known.
    pub(crate) starts: u64,
    /// Bit `i` is set unless bytes `i` and `i + 1` are of one word.
    ends: u64,
    /// Where the next window starts, if no token has gone further.
    next: usize,
}

impl<'s> Window<'s> {
    pub(crate) const NONE: Self = Self { bytes: &[0; 80], base: 0, starts: 0, ends: 0, next: 0 };

    /// Maps the bytes after a token that ends at `end`. False near the end of the input, and for
    /// a word that fills the window.
    #[inline(always)]
    pub(crate) fn refill(&mut self, input: &'s [u8], end: usize, classify: impl Fn(&[u8; 80]) -> [u64; 2]) -> bool {
        let base = end.max(self.next);
        let Some(bytes) = input.get(base..).and_then(<[u8]>::first_chunk) else { return false };
        let [words, blanks] = classify(bytes);
        let boundaries = !(words & (words << 1));
        let last = (boundaries | 1).ilog2();
        let starts = boundaries & !blanks & !(1 << last);
        *self = Self { bytes, base, starts, ends: boundaries >> 1, next: base + last as usize };
        last != 0
    }

    /// The start of the next token and, if it is simple, its action and its end.
    #[inline(always)]
    pub(crate) fn take(&mut self, words: &Words) -> (usize, Option<(u32, usize)>) {
        let offset = self.starts.trailing_zeros() as usize & 63;
        self.starts &= self.starts - 1;
        let length = ((self.ends >> offset) | (1 << 63)).trailing_zeros() as usize + 1;
        let key = u128::from_le_bytes(*self.bytes[offset..].first_chunk().unwrap_or(&[0; 16]));
        let start = self.base + offset;
        let whole = words.is_whole(key as u8, self.bytes[(offset + length) & 63]);
        (start, whole.then(|| (words.action(key, length), start + length)))
    }

    /// Goes on after a token that was found in another way.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, end: usize) {
        let last = end.wrapping_sub(self.base).wrapping_sub(1);
        if last < 63 && self.ends >> last & 1 != 0 {
            self.starts &= !1 << last;
        } else {
            self.clear();
        }
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        (self.starts, self.ends, self.next) = (0, 0, 0);
    }
}

/// The bit map of the first 64 bytes that pass `test`.
#[inline(always)]
pub(crate) fn bitmap(bytes: &[u8; 80], test: impl Fn(Lanes) -> Lanes) -> u64 {
    let (mut bits, mut at) = (0, 0);
    while at < 64 {
        bits |= test(Lanes::load(bytes[at..].first_chunk().unwrap_or(&[0; 16]))).bits() << at;
        at += Lanes::WIDTH;
    }
    bits
}
