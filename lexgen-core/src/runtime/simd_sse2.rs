//! Tests on sixteen bytes at once, with SSE2. Compiled only where the target has it.

use ::core::arch::x86_64 as arch;

/// Bytes side by side, or the outcome of a test on each.
#[derive(Clone, Copy)]
pub(crate) struct Lanes(arch::__m128i);

// SAFETY, for all of these: the target has SSE2, and the one load reads a reference to 16 bytes.
impl Lanes {
    pub(crate) const WIDTH: usize = 16;

    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 16]) -> Self {
        Self(unsafe { arch::_mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    pub(crate) fn is(self, byte: u8) -> Self {
        Self(unsafe { arch::_mm_cmpeq_epi8(self.0, arch::_mm_set1_epi8(byte as i8)) })
    }

    /// Both ends are on the same side of 0x80.
    #[inline(always)]
    pub(crate) fn within(self, low: u8, high: u8) -> Self {
        // Moves the range to the top of the signed bytes, where one comparison finds it.
        let shift = 127u8.wrapping_sub(high);
        let below = low.wrapping_add(shift).wrapping_sub(1);
        Self(unsafe {
            let moved = arch::_mm_add_epi8(self.0, arch::_mm_set1_epi8(shift as i8));
            arch::_mm_cmpgt_epi8(moved, arch::_mm_set1_epi8(below as i8))
        })
    }

    /// The bytes with `bits` set.
    #[inline(always)]
    pub(crate) fn with(self, bits: u8) -> Self {
        self.or(Self(unsafe { arch::_mm_set1_epi8(bits as i8) }))
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(unsafe { arch::_mm_or_si128(self.0, other.0) })
    }

    /// The lanes that passed, or with `flip` those that did not.
    #[inline(always)]
    pub(crate) fn hits(self, flip: bool) -> u64 {
        unsafe { arch::_mm_movemask_epi8(self.0) as u64 ^ if flip { 0xFFFF } else { 0 } }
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

    /// The bytes that pass `test`.
    #[inline(always)]
    pub(crate) fn bitmap(&self, test: impl Fn(Lanes) -> Lanes) -> u64 {
        let part = |at: usize| test(self.0[at]).hits(false) << (16 * at);
        part(0) | part(1) | part(2) | part(3)
    }
}

/// The bits that `hits` gives to a lane.
pub(crate) const LANE_BITS: usize = 1;

#[cfg(test)]
mod tests {
    super::super::simd_portable::tests::lanes_agree_with_bytes!();
}
