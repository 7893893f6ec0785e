//! Token boundaries for 64 bytes at once.
//!
//! Two bit maps, of word bytes and of blanks, give every place where a word or another byte starts
//! and ends. Simple tokens are then taken off those maps, with no branch on their kind or length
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
    /// Bit `i` is set unless bytes `i` and `i + 1` are of one word.
    ends: u64,
    /// Where the next window starts, if no token has gone further.
    pub(crate) next: usize,
}

/// A window's bytes, room to read a key at the last of them, and zeros after the end of the input.
pub(crate) type Pane = [u8; 80];

impl Window {
    pub(crate) const NONE: Self = Self { base: 0, starts: 0, ends: 0, next: 0 };

    /// Maps the bytes from `base` on, where a token or a blank starts. False if that leads nowhere:
    /// at the end of the input, and for a word that fills the window.
    #[inline(always)]
    pub(crate) fn refill(&mut self, pane: &mut Pane, input: &[u8], base: usize, classify: impl Fn(&Pane) -> [u64; 2]) -> bool {
        let rest = input.get(base..).unwrap_or(&[]);
        let (bytes, inside) = match rest.first_chunk() {
            Some(bytes) => {
                *pane = *bytes;
                (bytes, u64::MAX)
            }
            None if rest.is_empty() => return false,
            None => {
                copy_end(pane, input, base);
                // The place after the last byte is a boundary too.
                (&*pane, u64::MAX >> 63usize.saturating_sub(rest.len()))
            }
        };
        let [words, blanks] = classify(bytes);
        let boundaries = !(words & (words << 1)) & inside;
        let last = (boundaries | 1).ilog2();
        let starts = boundaries & !blanks & !(1 << last);
        *self = Self { base, starts, ends: boundaries >> 1, next: base + last as usize };
        last != 0
    }

    /// The start of the next token and, if it is simple, its action and its end.
    #[inline(always)]
    pub(crate) fn take<const S: usize, const G: usize>(&mut self, pane: &Pane, words: &Words<S, G>) -> (usize, Option<(u32, usize)>) {
        let offset = self.starts.trailing_zeros() as usize & 63;
        self.starts &= self.starts - 1;
        let length = (self.ends >> offset).trailing_zeros() as usize + 1;
        let key = u128::from_le_bytes(*pane[offset..].first_chunk().unwrap_or(&[0; 16]));
        let whole = words.is_whole(key as u8, pane[(offset + length) & 63]);
        (self.base + offset, whole.then(|| (words.action(key, length), self.base + (offset + length))))
    }

    /// Goes on after a token that was found in another way.
    #[inline(always)]
    pub(crate) fn skip_to(&mut self, end: usize) {
        let last = end.wrapping_sub(self.base).wrapping_sub(1);
        if last < 63 && self.ends >> last & 1 != 0 {
            self.starts &= !1 << last;
        } else {
            *self = Self { next: end, ..Self::NONE };
        }
    }
}

#[inline(never)]
fn copy_end(pane: &mut Pane, input: &[u8], base: usize) {
    *pane = [0; 80];
    let (mut chunks, mut at) = (pane.chunks_exact_mut(16), base);
    while let Some(chunk) = chunks.next() {
        let Some(bytes) = sixteen(input, at) else { return chunk.copy_from_slice(&padded(input, at).to_le_bytes()) };
        chunk.copy_from_slice(bytes);
        at += 16;
    }
}

/// The bit map of the first 64 bytes that pass `test`.
#[inline(always)]
pub(crate) fn bitmap(bytes: &Pane, test: impl Fn(Lanes) -> Lanes) -> u64 {
    let (mut bits, mut at) = (0, 0);
    while at < 64 {
        bits |= test(Lanes::load(bytes[at..].first_chunk().unwrap_or(&[0; 16]))).bits() << at;
        at += Lanes::WIDTH;
    }
    bits
}

/// Whether any of the first 64 bytes is beyond ASCII.
#[inline(always)]
pub(crate) fn is_wide(bytes: &Pane) -> bool {
    !bytes[..64].is_ascii()
}
