//! Tests on eight bytes at once, in one word. A lane has passed if its top bit is set.

/// Bytes side by side, or the outcome of a test on each.
#[derive(Clone, Copy)]
pub(crate) struct Lanes(u64);

impl Lanes {
    pub(crate) const WIDTH: usize = 8;
    const ONES: u64 = 0x0101_0101_0101_0101;
    const TOPS: u64 = 0x8080_8080_8080_8080;

    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 16]) -> Self {
        Self(u128::from_le_bytes(*bytes) as u64)
    }

    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Self {
        let differs = ((self.0 & !Self::TOPS) ^ (Self::ONES * (byte & 0x7F) as u64)) + !Self::TOPS;
        Self(!differs & self.half(byte))
    }

    /// Both ends are on the same side of 0x80.
    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> Self {
        // Seven bits and seven more never carry into the next lane.
        let reaches = |bound: u8| (self.0 & !Self::TOPS) + Self::ONES * (0x80 - bound) as u64;
        Self(reaches(low & 0x7F) & !reaches((high & 0x7F) + 1) & self.half(low))
    }

    #[inline(always)]
    fn half(self, byte: u8) -> u64 {
        if byte < 0x80 { !self.0 } else { self.0 }
    }

    /// The bytes with `bits` set.
    #[inline(always)]
    pub(crate) fn with(self, bits: u8) -> Self {
        Self(self.0 | (Self::ONES * bits as u64))
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The lanes that passed, or with `flip` those that did not.
    #[inline(always)]
    pub(crate) fn hits(self, flip: bool) -> u64 {
        (if flip { !self.0 } else { self.0 }) & Self::TOPS
    }
}

#[cfg(not(without = "window"))]
/// The 64 bytes of a window as eight bit planes, as in Parabix. A test takes a few operations for all of them, and its
/// outcome has one bit for each.
#[derive(Clone, Copy)]
pub(crate) struct Chunk([u64; 8]);
#[cfg(not(without = "window"))]
pub(crate) type Tested = Chunk;

#[cfg(not(without = "window"))]
impl Chunk {
    /// Transposes the bits within each word, and then the bytes between the words.
    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 80]) -> Self {
        let mut words = [0; 8];
        for at in 0..8 {
            words[at] = u64::from_le_bytes(*bytes[8 * at..].first_chunk().unwrap());
            for (shift, mask) in [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)] {
                let traded = (words[at] ^ words[at] >> shift) & mask;
                words[at] ^= traded ^ traded << shift;
            }
        }
        for (step, mask) in [(1, 0x00FF_00FF_00FF_00FF), (2, 0x0000_FFFF_0000_FFFF), (4, 0xFFFF_FFFF)] {
            for pair in 0..4 {
                let at = pair + (pair & !(step - 1));
                let traded = (words[at] >> (8 * step) ^ words[at + step]) & mask;
                (words[at], words[at + step]) = (words[at] ^ traded << (8 * step), words[at + step] ^ traded);
            }
        }
        Self(words)
    }

    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Lanes {
        self.within(byte, byte)
    }

    /// From the top bit down, so that tests of like bytes share their first steps.
    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> Lanes {
        let (mut like_low, mut like_high, mut between, mut bit) = (!0, !0, 0, 8);
        while bit > 0 {
            bit -= 1;
            let (plane, in_low, in_high) = (self.0[bit], low >> bit & 1 != 0, high >> bit & 1 != 0);
            if (low ^ high) >> bit > 1 {
                between |= if in_low { 0 } else { like_low & plane } | if in_high { like_high & !plane } else { 0 };
            }
            like_low &= if in_low { plane } else { !plane };
            like_high &= if in_high { plane } else { !plane };
        }
        Lanes(like_low | between | like_high)
    }

    #[inline(always)]
    pub(crate) fn with(mut self, bits: u8) -> Self {
        for bit in 0..8 {
            self.0[bit] |= if bits >> bit & 1 != 0 { !0 } else { 0 };
        }
        self
    }

    #[inline(always)]
    pub(crate) fn bitmap(&self, test: impl Fn(Self) -> Lanes) -> u64 {
        test(*self).0
    }
}

/// The bits that `hits` gives to a lane.
pub(crate) const LANE_BITS: usize = 8;

#[cfg(test)]
pub(super) mod tests {
    macro_rules! lanes_agree_with_bytes {
        () => {
            #[test]
            fn every_range_on_every_byte() {
                use super::{Chunk, LANE_BITS, Lanes, Tested};
                for first in (0..256).step_by(64) {
                    let bytes: [u8; 80] = std::array::from_fn(|lane| (first + lane) as u8);
                    type Test<'a, T> = &'a dyn Fn(T) -> Lanes;
                    let agree = |lanes: Test<Lanes>, chunk: Test<Tested>, test: &dyn Fn(u8) -> bool| {
                        let expected = (0..64).map(|lane| u64::from(test(bytes[lane])) << lane).sum::<u64>();
                        assert_eq!(Chunk::load(&bytes).bitmap(chunk), expected);
                        for (flip, expected) in [(false, expected), (true, !expected)] {
                            let hits = lanes(Lanes::load(bytes.first_chunk().unwrap())).hits(flip);
                            let first = (hits.trailing_zeros() as usize / LANE_BITS).min(Lanes::WIDTH);
                            assert_eq!(first, (expected.trailing_zeros() as usize).min(Lanes::WIDTH));
                        }
                    };
                    for low in 0..=255 {
                        agree(&|v| v.is(low), &|v| v.is(low), &|byte| byte == low);
                        agree(&|v| v.with(32).is(low), &|v| v.with(32).is(low), &|byte| byte | 32 == low);
                        for high in low..=low | 0x7F {
                            let test = |byte| (low..=high).contains(&byte);
                            agree(&|v| v.within(low, high), &|v| v.within(low, high), &test);
                        }
                    }
                }
            }
        };
    }
    pub(in super::super) use lanes_agree_with_bytes;

    lanes_agree_with_bytes!();
}
