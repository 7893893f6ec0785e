//! Tests on sixteen bytes at once, with SSE2.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use super::super::prelude::*;
use super::vector::{Chunk, Vector, quarter};
use ::core::arch::x86_64 as arch;

/// Sixteen bytes.
#[derive(Clone, Copy)]
pub struct Packed(arch::__m128i);

impl Vector for Packed {
    const WIDTH: usize = 16;
    const BITS: usize = 1;

    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2, and the load reads the 16 bytes of the array.
        Self(unsafe { arch::_mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe { arch::_mm_cmpeq_epi8(self.0, arch::_mm_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        // SSE2 compares only signed bytes. The range is moved to the top of those, where one comparison finds it.
        let shift = 127u8.wrapping_sub(high);
        let below = low.wrapping_add(shift).wrapping_sub(1);
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe {
            let moved = arch::_mm_add_epi8(self.0, arch::_mm_set1_epi8(shift as i8));
            arch::_mm_cmpgt_epi8(moved, arch::_mm_set1_epi8(below as i8))
        })
    }

    #[inline(always)]
    fn with(self, bits: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        self.or(Self(unsafe { arch::_mm_set1_epi8(bits as i8) }))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe { arch::_mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn hits(self, flip: bool) -> u64 {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { arch::_mm_movemask_epi8(self.0) as u64 ^ if flip { 0xFFFF } else { 0 } }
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

    #[inline(always)]
    fn bitmap(&self, test: impl Fn(Packed) -> Packed) -> u64 {
        let part = |at: usize| test(self.0[at]).hits(false) << (16 * at);
        part(0) | part(1) | part(2) | part(3)
    }

    #[inline(always)]
    fn is_ascii(&self) -> bool {
        self.0[0].or(self.0[1]).or(self.0[2]).or(self.0[3]).hits(false) == 0
    }
}
