//! Tests on sixteen bytes at once, with NEON. Compiled only where the target has it.

use ::core::arch::aarch64 as arch;

/// Bytes side by side, or the outcome of a test on each.
#[derive(Clone, Copy)]
pub(crate) struct Lanes(arch::uint8x16_t);

// SAFETY, for all of these: the target has NEON, and the one load reads a reference to 16 bytes.
impl Lanes {
    pub(crate) const WIDTH: usize = 16;

    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 16]) -> Self {
        Self(unsafe { arch::vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Self {
        Self(unsafe { arch::vceqq_u8(self.0, arch::vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> Self {
        Self(unsafe { arch::vcleq_u8(arch::vsubq_u8(self.0, arch::vdupq_n_u8(low)), arch::vdupq_n_u8(high - low)) })
    }

    #[inline(always)]
    pub(crate) fn with(self, bits: u8) -> Self {
        self.or(Self(unsafe { arch::vdupq_n_u8(bits) }))
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(unsafe { arch::vorrq_u8(self.0, other.0) })
    }

    /// There is no instruction for one bit of each lane, but a narrowing shift gives four.
    #[inline(always)]
    pub(crate) fn hits(self, flip: bool) -> u64 {
        let nibbles = unsafe { arch::vshrn_n_u16(arch::vreinterpretq_u16_u8(self.0), 4) };
        unsafe { arch::vget_lane_u64(arch::vreinterpret_u64_u8(nibbles), 0) ^ if flip { !0 } else { 0 } }
    }
}

#[cfg(not(without = "window"))]
/// The 64 bytes of a window.
pub(crate) struct Chunk([Lanes; 4]);
#[cfg(not(without = "window"))]
pub(crate) type Tested = Lanes;

#[cfg(not(without = "window"))]
impl Chunk {
    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 80]) -> Self {
        let part = |at: usize| Lanes::load(bytes[at..].first_chunk().unwrap());
        Self([part(0), part(16), part(32), part(48)])
    }

    /// Each lane keeps the bit of its place, and sums of pairs gather those.
    #[inline(always)]
    pub(crate) fn bitmap(&self, test: impl Fn(Lanes) -> Lanes) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            let places = arch::vreinterpretq_u8_u64(arch::vdupq_n_u64(0x8040_2010_0804_0201));
            let part = |at: usize| arch::vandq_u8(test(self.0[at]).0, places);
            let sums = arch::vpaddq_u8(arch::vpaddq_u8(part(0), part(1)), arch::vpaddq_u8(part(2), part(3)));
            arch::vgetq_lane_u64(arch::vreinterpretq_u64_u8(arch::vpaddq_u8(sums, sums)), 0)
        }
    }
}

/// The bits that `hits` gives to a lane.
pub(crate) const LANE_BITS: usize = 4;

#[cfg(test)]
mod tests {
    super::super::simd_portable::tests::lanes_agree_with_bytes!();
}
