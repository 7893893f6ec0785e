//! Turns the codes that [lanes](super::lanes) have put out into kinds and spans, eight at a time.
//!
//! ```text
//! codes by byte    ! . I _ ( N _ .
//! listed codes     ! I _ ( N _        `list` drops the zeros
//! listed ends      0 2 3 4 5 6
//! tokens           I 0..2, ( 3..4, N 4..5        `copy_plain` drops the skips
//! ```
//!
//! Both steps turn a test of eight codes into a byte of bits. `PICKS` has the places of those bits, and a shuffle brings
//! the entries at those places to the front.

use super::super::lexer::kinds::Numbered;
use super::super::prelude::*;
use super::arrays::Arrays;
use super::lanes::{FIRST_ACTION, SKIPPED, STUCK};

/// For each byte, the places of its bits, the lowest first.
static PICKS: [[u8; 8]; 256] = {
    let (mut picks, mut bits) = ([[0; 8]; 256], 1usize);
    while bits < 256 {
        let others = u64::from_le_bytes(picks[bits & (bits - 1)]);
        picks[bits] = ((others << 8) | bits.trailing_zeros() as u64).to_le_bytes();
        bits += 1;
    }
    picks
};

/// For processors that can neither widen bytes nor count bits quickly: the same places, and their number.
pub(super) static PLACES: [([u16; 8], u8); 256] = {
    let (mut places, mut at) = ([([0; 8], 0); 256], 0);
    while at < 256 * 8 {
        places[at / 8].0[at % 8] = PICKS[at / 8][at % 8] as u16;
        places[at / 8].1 = (at / 8).count_ones() as u8;
        at += 1;
    }
    places
};

/// Tests and shuffles of eight entries.
pub trait Shuffles: Copy {
    /// A bit for each of the codes that is at least `least`.
    fn at_least(self, codes: [u8; 8], least: u8) -> u8;
    /// The codes at the places `picks`.
    fn pick_codes(self, codes: [u8; 8], picks: &[u8; 8]) -> [u8; 8];
    /// The offsets at the places `picks`, each plus `base`.
    fn pick_offsets(self, offsets: &[u16; 8], picks: &[u8; 8], base: u32) -> [u32; 8];
    /// The places themselves, each plus `base`.
    fn places(self, picks: &[u8; 8], base: u16) -> [u16; 8];
}

/// Work that has a form with shuffles and one without.
pub trait Job {
    /// Does it eight entries at a time.
    fn with_shuffles(self, shuffles: impl Shuffles) -> usize;
    /// Does it in safe code, for any processor.
    fn without_shuffles(self) -> usize;
}

/// Does jobs in the best way that the processor has.
pub trait Processor {
    /// What a byte costs with lanes, in hundredths of what a token costs the ordinary scanner.
    fn cost_of_a_byte() -> u64;
    /// Does a job.
    fn run(job: impl Job) -> usize;
}

/// Uses no vector instructions.
pub struct Scalar;

impl Processor for Scalar {
    fn cost_of_a_byte() -> u64 {
        11
    }

    #[inline(never)]
    fn run(job: impl Job) -> usize {
        job.without_shuffles()
    }
}

/// A bit for each of the codes that is not 0.
#[inline(always)]
pub(super) fn nonzero(codes: [u8; 8]) -> u8 {
    const TOPS: u64 = 0x8080_8080_8080_8080;
    let codes = u64::from_le_bytes(codes);
    // Adding 127 to the low seven bits of a code sets its top bit unless they are zero.
    let tops = (codes | ((codes & !TOPS) + !TOPS)) & TOPS;
    // The product gathers the top bits of all bytes in its highest byte.
    (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}

#[inline(always)]
fn eight<T>(entries: &[T], at: usize) -> &[T; 8] {
    let Some(eight) = entries[at..at + 8].first_chunk() else { ::core::unreachable!() };
    eight
}

/// Lists the codes that are not 0, and their offsets in the block. It gives their number, and puts `STUCK` after them.
pub struct List<'a> {
    /// The bytes of the block, a multiple of eight.
    pub length: usize,
    /// The code of each byte, which the list replaces. It has room for eight more.
    pub codes: &'a mut [u8],
    /// Gets the offsets. It is as long as `codes`.
    pub ends: &'a mut [u16],
}

impl Job for List<'_> {
    #[inline(always)]
    fn with_shuffles(self, shuffles: impl Shuffles) -> usize {
        let Self { length, codes, ends } = self;
        let (ends, mut count) = (&mut ends[..codes.len()], 0);
        for group in 0..length / 8 {
            let by_byte = *eight(codes, 8 * group);
            let bits = shuffles.at_least(by_byte, SKIPPED);
            let picks = &PICKS[bits as usize];
            codes[count..count + 8].copy_from_slice(&shuffles.pick_codes(by_byte, picks));
            ends[count..count + 8].copy_from_slice(&shuffles.places(picks, 8 * group as u16));
            count += bits.count_ones() as usize;
        }
        codes[count] = STUCK;
        count
    }

    #[inline(always)]
    fn without_shuffles(self) -> usize {
        let Self { length, codes, ends } = self;
        let mut count = 0;
        for group in 0..length / 8 {
            let (places, found) = &PLACES[nonzero(*eight(codes, 8 * group)) as usize];
            let offsets: [u16; 8] = ::core::array::from_fn(|at| 8 * group as u16 + places[at]);
            ends[count..count + 8].copy_from_slice(&offsets);
            count += *found as usize;
        }
        for (at, &end) in ends[..count].iter().enumerate() {
            codes[at] = codes[end as usize];
        }
        codes[count] = STUCK;
        count
    }
}

/// Adds listed tokens to the arrays for as long as they are plain or skipped. It gives the index of the first that is not.
pub struct CopyPlain<'a, K> {
    /// The listed codes.
    pub codes: &'a [u8],
    /// The listed offsets.
    pub ends: &'a [u16],
    /// The index of the first token to add. The one before it tells where that starts.
    pub from: usize,
    /// The offset of the block in the source.
    pub base: u32,
    /// The lowest code that is neither plain nor a skip.
    pub first_special: u8,
    /// They need room for all the tokens and eight more.
    pub arrays: &'a mut Arrays<K>,
}

impl<K: Numbered> Job for CopyPlain<'_, K> {
    #[inline(always)]
    fn with_shuffles(self, shuffles: impl Shuffles) -> usize {
        let Self { codes, ends: listed, from: mut at, base, first_special, arrays } = self;
        let (mut len, room) = (arrays.len, arrays.kinds.len());
        let (kinds, starts, ends) = (&mut arrays.kinds[..room], &mut arrays.starts[..room], &mut arrays.ends[..room]);
        loop {
            let group = *eight(codes, at);
            let specials = shuffles.at_least(group, first_special);
            let before_specials = specials.wrapping_sub(1) & !specials;
            let kept = shuffles.at_least(group, FIRST_ACTION) & before_specials;
            let picks = &PICKS[kept as usize];
            for (kind, code) in kinds[len..len + 8].iter_mut().zip(shuffles.pick_codes(group, picks)) {
                *kind = K::of(code.wrapping_sub(FIRST_ACTION) as u32);
            }
            starts[len..len + 8].copy_from_slice(&shuffles.pick_offsets(eight(listed, at - 1), picks, base));
            ends[len..len + 8].copy_from_slice(&shuffles.pick_offsets(eight(listed, at), picks, base));
            len += kept.count_ones() as usize;
            if specials != 0 {
                arrays.len = len;
                return at + specials.trailing_zeros() as usize;
            }
            at += 8;
        }
    }

    #[inline(always)]
    fn without_shuffles(self) -> usize {
        let Self { codes, ends: listed, from: mut at, base, first_special, arrays } = self;
        let (mut len, room) = (arrays.len, arrays.kinds.len());
        let (kinds, starts, ends) = (&mut arrays.kinds[..room], &mut arrays.starts[..room], &mut arrays.ends[..room]);
        let (listed, mut start) = (&listed[..codes.len()], base + listed[at - 1] as u32);
        while codes[at] < first_special {
            let (code, end) = (codes[at], base + listed[at] as u32);
            // A skip is written too, and then written over, since a branch on it would be mispredicted.
            (kinds[len], starts[len], ends[len]) = (K::of(code.wrapping_sub(FIRST_ACTION) as u32), start, end);
            len += (code != SKIPPED) as usize;
            (start, at) = (end, at + 1);
        }
        arrays.len = len;
        at
    }
}
