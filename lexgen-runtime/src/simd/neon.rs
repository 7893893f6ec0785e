//! Tests on sixteen bytes at once, with NEON.
#![cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]

use super::super::prelude::*;
use super::vector::{Chunk, Vector, quarter};
use ::core::arch::aarch64 as arch;

/// Sixteen bytes.
#[derive(Clone, Copy)]
pub struct Packed(arch::uint8x16_t);

impl Vector for Packed {
    const WIDTH: usize = 16;
    const BITS: usize = 4;

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: this module is compiled only for targets with NEON, and the load reads the 16 bytes of the array.
        Self(unsafe { arch::vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { arch::vceqq_u8(self.0, arch::vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { arch::vcleq_u8(arch::vsubq_u8(self.0, arch::vdupq_n_u8(low)), arch::vdupq_n_u8(high - low)) })
    }

    #[inline(always)]
    fn with(self, bits: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        self.or(Self(unsafe { arch::vdupq_n_u8(bits) }))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { arch::vorrq_u8(self.0, other.0) })
    }

    /// NEON has no instruction that takes one bit of each byte, but a narrowing shift takes four.
    #[inline(always)]
    fn hits(self, flip: bool) -> u64 {
        // SAFETY: this module is compiled only for targets with NEON.
        let nibbles = unsafe { arch::vshrn_n_u16(arch::vreinterpretq_u16_u8(self.0), 4) };
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe { arch::vget_lane_u64(arch::vreinterpret_u64_u8(nibbles), 0) ^ if flip { !0 } else { 0 } }
    }
}

/// The 64 bytes of a window, as four vectors.
pub struct Quad([Packed; 4]);

impl Chunk for Quad {
    type Tested = Packed;
    type Passed = Packed;

    #[inline(always)]
    fn load(bytes: &[u8; 80]) -> Self {
        let part = |at: usize| Packed::load(quarter(bytes, at));
        Self([part(0), part(16), part(32), part(48)])
    }

    /// Each byte that has passed keeps the bit of its place among eight. Three rounds of adding pairs gather those bits.
    #[inline(always)]
    fn bitmap(&self, test: impl Fn(Packed) -> Packed) -> u64 {
        // SAFETY: this module is compiled only for targets with NEON.
        unsafe {
            let places = arch::vreinterpretq_u8_u64(arch::vdupq_n_u64(0x8040_2010_0804_0201));
            let part = |at: usize| arch::vandq_u8(test(self.0[at]).0, places);
            let sums = arch::vpaddq_u8(arch::vpaddq_u8(part(0), part(1)), arch::vpaddq_u8(part(2), part(3)));
            arch::vgetq_lane_u64(arch::vreinterpretq_u64_u8(arch::vpaddq_u8(sums, sums)), 0)
        }
    }

    #[inline(always)]
    fn is_ascii(&self) -> bool {
        self.0[0].or(self.0[1]).or(self.0[2]).or(self.0[3]).within(0x80, 0xFF).hits(false) == 0
    }
}
