//! Tests on many bytes at once in ordinary integers, for any processor and without `unsafe` code.

use super::super::prelude::*;
use super::vector::{Chunk, Vector, quarter};

/// The lowest bit of each byte of a word.
const ONES: u64 = 0x0101_0101_0101_0101;
/// The highest bit of each byte.
const TOPS: u64 = 0x8080_8080_8080_8080;

/// Eight bytes in one word. A byte has passed a test if its top bit is set.
///
/// The tests add numbers to the low seven bits of each byte, which never carries into the next byte.
#[derive(Clone, Copy)]
pub struct Packed(u64);

impl Packed {
    /// Passes the bytes that are on the same side of 0x80 as `byte`.
    #[inline(always)]
    fn in_half_of(self, byte: u8) -> u64 {
        if byte < 0x80 { !self.0 } else { self.0 }
    }

    /// Passes the bytes whose low seven bits are at least `bound`.
    #[inline(always)]
    fn at_least(self, bound: u8) -> u64 {
        (self.0 & !TOPS) + ONES * (0x80 - bound) as u64
    }
}

impl Vector for Packed {
    const WIDTH: usize = 8;
    const BITS: usize = 8;

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        Self(u128::from_le_bytes(*bytes) as u64)
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        let differs = ((self.0 & !TOPS) ^ (ONES * (byte & 0x7F) as u64)) + !TOPS;
        Self(!differs & self.in_half_of(byte))
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        Self(self.at_least(low & 0x7F) & !self.at_least((high & 0x7F) + 1) & self.in_half_of(low))
    }

    #[inline(always)]
    fn with(self, bits: u8) -> Self {
        Self(self.0 | (ONES * bits as u64))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn hits(self, flip: bool) -> u64 {
        (if flip { !self.0 } else { self.0 }) & TOPS
    }
}

/// The 64 bytes of a window as eight bit planes, as in Parabix: word `n` holds bit `n` of each byte.
/// A test of all 64 bytes then takes a few logical operations.
#[derive(Clone, Copy)]
pub struct Planes([u64; 8]);

/// One bit for each byte of a window that has passed a test.
#[derive(Clone, Copy)]
pub struct Passed(u64);

impl Passed {
    /// Passes the bytes that have passed either test.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Planes {
    /// Tests for one byte.
    #[inline(always)]
    pub fn is(self, byte: u8) -> Passed {
        self.within(byte, byte)
    }

    /// Tests for a range of bytes. It compares from the top bit down, so that tests for similar bytes share their first steps.
    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Passed {
        // The bytes whose bits so far are those of `low`, those of `high`, and strictly between the two.
        let (mut like_low, mut like_high, mut between) = (!0, !0, 0);
        let mut bit = 8;
        while bit > 0 {
            bit -= 1;
            let (plane, in_low, in_high) = (self.0[bit], (low >> bit) & 1 != 0, (high >> bit) & 1 != 0);
            let ends_have_parted = (low ^ high) >> bit > 1;
            if ends_have_parted && !in_low {
                between |= like_low & plane;
            }
            if ends_have_parted && in_high {
                between |= like_high & !plane;
            }
            like_low &= if in_low { plane } else { !plane };
            like_high &= if in_high { plane } else { !plane };
        }
        Passed(like_low | between | like_high)
    }

    /// Sets `bits` in each byte.
    #[inline(always)]
    pub fn with(mut self, bits: u8) -> Self {
        for (bit, plane) in self.0.iter_mut().enumerate() {
            *plane |= if (bits >> bit) & 1 != 0 { !0 } else { 0 };
        }
        self
    }
}

impl Chunk for Planes {
    type Tested = Self;
    type Passed = Passed;

    /// Transposes the 8 by 8 bits within each word, and then the 8 by 8 bytes between the words. Each transposition trades
    /// blocks of one, two and four across the diagonal.
    #[inline(always)]
    fn load(bytes: &[u8; 80]) -> Self {
        let mut words = [0; 8];
        for (at, word) in words.iter_mut().enumerate() {
            *word = Packed::load(quarter(bytes, 8 * at)).0;
            for (shift, mask) in [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)] {
                let traded = (*word ^ (*word >> shift)) & mask;
                *word ^= traded ^ (traded << shift);
            }
        }
        for (step, mask) in [(1, 0x00FF_00FF_00FF_00FF), (2, 0x0000_FFFF_0000_FFFF), (4, 0xFFFF_FFFF)] {
            for pair in 0..4 {
                let at = pair + (pair & !(step - 1));
                let traded = ((words[at] >> (8 * step)) ^ words[at + step]) & mask;
                words[at] ^= traded << (8 * step);
                words[at + step] ^= traded;
            }
        }
        Self(words)
    }

    #[inline(always)]
    fn bitmap(&self, test: impl Fn(Self) -> Passed) -> u64 {
        test(*self).0
    }

    #[inline(always)]
    fn is_ascii(&self) -> bool {
        self.0[7] == 0
    }
}
