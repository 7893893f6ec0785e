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
    pub(crate) starts: u64,
    /// Bit `i` is set unless bytes `i` and `i + 1` are of one word, or one row of signs.
    ends: u64,
    /// Where the next window starts, if no token has gone further.
    next: usize,
}

/// A window's bytes, with zeros after the end of the input. The rest is room for reading a key at
/// the last of them, and for any index that the compiler cannot rule out.
pub(crate) type Pane = [u8; 144];

impl Window {
    /// Nothing is mapped yet, and scanning goes on at `next`.
    #[inline(always)]
    pub(crate) fn at(next: usize) -> Self {
        Self { base: 0, starts: 0, ends: 0, next }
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

    /// Maps the next window. False if that leads nowhere: at the end of the input, and for a word
    /// that fills the window.
    #[inline(always)]
    pub(crate) fn refill(&mut self, pane: &mut Pane, input: &[u8], classify: impl Fn(&[u8; 64]) -> [u64; 3]) -> bool {
        let (base, rest) = (self.next, input.get(self.next..).unwrap_or(&[]));
        let (bytes, inside) = match rest.first_chunk::<64>() {
            Some(bytes) => {
                pane[..64].copy_from_slice(bytes);
                (bytes, u64::MAX)
            }
            None if rest.is_empty() => return false,
            None => {
                copy_end(pane, input, base);
                // The place after the last byte is a boundary too.
                (pane.first_chunk().unwrap_or(&[0; 64]), u64::MAX >> (63 - rest.len()))
            }
        };
        let [words, signs, blanks] = classify(bytes);
        let boundaries = !((words & (words << 1)) | (signs & (signs << 1))) & inside;
        let last = (boundaries | 1).ilog2();
        let starts = boundaries & !blanks & !(1 << last);
        *self = Self { base, starts, ends: boundaries >> 1, next: base + last as usize };
        last != 0
    }

    /// The action, the start and the end of the next token, if it is simple. `cold` is the action of
    /// a key that leaves its words to the tables.
    #[inline(always)]
    pub(crate) fn take<const S: usize, const G: usize>(
        &mut self,
        pane: &Pane,
        words: &Words<S, G>,
        cold: u32,
    ) -> Option<(u32, usize, usize)> {
        let offset = ::core::num::NonZeroU64::new(self.starts)?.trailing_zeros() as usize;
        let length = (self.ends >> offset).trailing_zeros() as usize + 1;
        if !words.is_whole(pane[offset], pane[offset + length]) {
            return None;
        }
        let action = words.action(pane[offset..].first_chunk()?, length);
        if words.gives_up && action == cold {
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
            *self = Self::at(end);
        }
    }
}

#[inline(never)]
fn copy_end(pane: &mut Pane, input: &[u8], base: usize) {
    pane[..64].fill(0);
    for (index, chunk) in pane[..64].chunks_exact_mut(16).enumerate() {
        let at = base + 16 * index;
        let Some(bytes) = sixteen(input, at) else { return chunk.copy_from_slice(&padded(input, at).to_le_bytes()) };
        chunk.copy_from_slice(bytes);
    }
}

/// The bit map of the first 64 bytes that pass `test`.
#[inline(always)]
pub(crate) fn bitmap(bytes: &[u8; 64], test: impl Fn(Lanes) -> Lanes) -> u64 {
    let (mut bits, mut at) = (0, 0);
    while at < 64 {
        bits |= test(Lanes::of(&bytes[at..])).bits() << at;
        at += Lanes::WIDTH;
    }
    bits
}
