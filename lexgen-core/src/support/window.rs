//! Token boundaries for 64 bytes at once.
//!
//! Three bit maps, of word bytes, signs and blanks, give every place where a word, a row of signs or
//! another byte starts and ends. Simple tokens are then taken off those maps, with no branch on their kind or length
//! and no wait for the token before. Any other token is scanned on its own, and the maps skip it.

use super::keywords::Words;
use super::lanes::Lanes;
use super::padded::{padded, sixteen};

/// The maps of some 64 bytes of the input.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    base: usize,
    /// The starts still to come, of which the ends are known.
    starts: u64,
    /// Bit `i` is set unless bytes `i` and `i + 1` are of one word, one row of signs or one character.
    ends: u64,
    /// Where the next window starts, if no token has gone further.
    next: usize,
    /// The bits of the first bytes of all tokens that were not simple, in modes with stand-ins.
    pub(crate) firsts: u8,
}

/// A window's bytes, with zeros after the end of the input. The rest is room for reading a key at
/// the last of them. Every new scanner has to clear it, so it is no larger.
pub(crate) type Pane = [u8; 80];

impl Window {
    pub(crate) const EMPTY: Self = Self { base: 0, starts: 0, ends: 0, next: 0, firsts: 0 };

    /// Drops the maps. Scanning goes on at `next`.
    #[inline(always)]
    pub(crate) fn clear(&mut self, next: usize) {
        (self.starts, self.ends, self.next) = (0, 0, next);
    }

    #[inline(always)]
    pub(crate) fn is_used_up(&self) -> bool {
        self.starts == 0
    }

    /// Where the next token starts, or the next window.
    #[inline(always)]
    pub(crate) fn upcoming(&self) -> usize {
        if self.starts == 0 { self.next } else { self.base + self.starts.trailing_zeros() as usize }
    }

    /// Moves on to the next window, of which the input has `length` bytes or more. `inner` marks the
    /// bytes inside characters. False if a word fills the window.
    #[inline(always)]
    pub(crate) fn refill(&mut self, [words, signs, blanks]: [u64; 3], inner: u64, length: usize) -> bool {
        // The place after the last byte is a boundary too.
        let inside = if length < 63 { (2 << length) - 1 } else { u64::MAX };
        let boundaries = !((words & (words << 1)) | (signs & (signs << 1)) | inner) & inside;
        let last = (boundaries | 1).ilog2();
        let starts = boundaries & !blanks & !(1 << last);
        *self = Self { base: self.next, starts, ends: boundaries >> 1, next: self.next + last as usize, ..*self };
        last != 0
    }

    /// The action, the start and the end of the next token, if it is simple and `is_final` for its action.
    #[inline(always)]
    pub(crate) fn take<const S: usize, const G: usize>(
        &mut self,
        pane: &Pane,
        words: &Words<S, G>,
        is_final: impl Fn(u32) -> bool,
    ) -> Option<(u32, usize, usize)> {
        let offset = ::core::num::NonZeroU64::new(self.starts)?.trailing_zeros() as usize;
        let length = (self.ends >> offset).trailing_zeros() as usize + 1;
        // The token ends before byte 64, which the compiler cannot know.
        if !words.is_whole(pane[offset], pane[(offset + length) % 64]) {
            return None;
        }
        let action = words.action(pane[offset..].first_chunk()?, length);
        if !is_final(action) {
            return None;
        }
        self.starts &= self.starts - 1;
        Some((action, self.base + offset, self.base + offset + length))
    }

    /// Goes on after a token that was found in another way.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, end: usize) {
        let last = end.wrapping_sub(self.base).wrapping_sub(1);
        if last < 63 && self.ends >> last & 1 != 0 {
            self.starts &= !1 << last;
        } else {
            self.clear(end);
        }
    }
}

/// Copies the 64 bytes from `base` on.
#[inline(always)]
pub(crate) fn copy_to_pane(pane: &mut Pane, input: &[u8], base: usize) {
    if let Some(bytes) = input[base..].first_chunk::<64>() {
        return pane[..64].copy_from_slice(bytes);
    }
    pane[..64].fill(0);
    for (index, chunk) in pane[..64].chunks_exact_mut(16).enumerate() {
        let at = base + 16 * index;
        let Some(bytes) = sixteen(input, at) else { return chunk.copy_from_slice(&padded(input, at).to_le_bytes()) };
        chunk.copy_from_slice(bytes);
    }
}

/// The bit map of the first 64 bytes that pass `test`.
#[inline(always)]
pub(crate) fn bitmap(pane: &Pane, test: impl Fn(Lanes) -> Lanes) -> u64 {
    let (mut bits, mut at) = (0, 0);
    while at < 64 {
        bits |= test(Lanes::of(&pane[at..])).bits() << at;
        at += Lanes::WIDTH;
    }
    bits
}
