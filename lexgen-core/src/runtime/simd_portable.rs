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

    #[cfg(not(without = "window"))]
    /// The bit map of the first 64 bytes that pass `test`.
    #[inline(always)]
    pub(crate) fn bitmap(bytes: &[u8; 80], test: impl Fn(Self) -> Self) -> u64 {
        let mut bits = 0;
        for at in [0, 8, 16, 24, 32, 40, 48, 56] {
            let hits = test(Self::load(bytes[at..].first_chunk().unwrap())).hits(false);
            bits |= hits.wrapping_mul(0x0002_0408_1020_4081) >> 56 << at;
        }
        bits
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
                use super::{LANE_BITS, Lanes};
                for first in (0..256).step_by(64) {
                    let bytes: [u8; 80] = std::array::from_fn(|lane| (first + lane) as u8);
                    let agree = |lanes: &dyn Fn(Lanes) -> Lanes, test: &dyn Fn(u8) -> bool| {
                        let expected = (0..64).map(|lane| u64::from(test(bytes[lane])) << lane).sum::<u64>();
                        assert_eq!(Lanes::bitmap(&bytes, lanes), expected);
                        for (flip, expected) in [(false, expected), (true, !expected)] {
                            let hits = lanes(Lanes::load(bytes.first_chunk().unwrap())).hits(flip);
                            let first = (hits.trailing_zeros() as usize / LANE_BITS).min(Lanes::WIDTH);
                            assert_eq!(first, (expected.trailing_zeros() as usize).min(Lanes::WIDTH));
                        }
                    };
                    for low in 0..=255 {
                        agree(&|v| v.is(low), &|byte| byte == low);
                        agree(&|v| v.with(32).is(low), &|byte| byte | 32 == low);
                        for high in low..=low | 0x7F {
                            agree(&|v| v.within(low, high), &|byte| (low..=high).contains(&byte));
                        }
                    }
                }
            }
        };
    }
    pub(in super::super) use lanes_agree_with_bytes;

    lanes_agree_with_bytes!();
}
