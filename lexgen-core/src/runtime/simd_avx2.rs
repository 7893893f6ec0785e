//! A window's bit maps with AVX2, where the processor has it. A shuffle tests for any set of bytes.

use super::{Block, Lanes, Segments, Window};
use ::core::arch::x86_64::{self as arch, __m256i};
use ::core::sync::atomic::{AtomicU8, Ordering};

/// Maps the window at `base`, unless the processor cannot.
#[inline(always)]
pub(crate) fn map<M: Segments>(window: &mut Window, input: &[u8], base: usize) -> bool {
    let known = KNOWN.load(Ordering::Relaxed);
    let can =
        ::core::cfg!(all(target_feature = "avx2", target_feature = "bmi2")) || known == 2 || known == 0 && detect();
    if can {
        // SAFETY: the processor has said that it has the instructions.
        unsafe { shuffled::<M>(window, input, base) };
    }
    can
}

/// 0 at first, then 1 for no or 2 for yes.
static KNOWN: AtomicU8 = AtomicU8::new(0);

#[cold]
#[inline(never)]
fn detect() -> bool {
    // SAFETY: every x86-64 has `cpuid`, and `xgetbv` runs only once that has said OSXSAVE.
    let found = unsafe {
        !::core::cfg!(any(miri, target_env = "sgx"))
            && arch::__cpuid(0).eax >= 7
            // OSXSAVE and AVX; the system saves those registers; AVX2 and BMI2.
            && arch::__cpuid(1).ecx >> 27 & 3 == 3
            && arch::_xgetbv(0) & 6 == 6
            && arch::__cpuid_count(7, 0).ebx & 0x120 == 0x120
    };
    KNOWN.store(1 + found as u8, Ordering::Relaxed);
    found
}

#[target_feature(enable = "avx2,bmi2")]
#[inline(never)]
unsafe fn shuffled<M: Segments>(window: &mut Window, input: &[u8], base: usize) {
    let (rest, length) = (&input[base..], input.len() - base);
    let address = rest.as_ptr() as usize;
    // SAFETY: the caller vouches for the instructions. A masked load reads only the groups of four bytes that lie
    // wholly in `rest`, and spans no page that `rest` does not touch. Every other access stays inside its array.
    let halves = unsafe {
        let halves = if length >= 64 {
            rest.as_ptr().cast::<[__m256i; 2]>().read_unaligned()
        } else if length > 0 && (address + length - 1) >> 12 == address.wrapping_add(63) >> 12 {
            // No branch depends on the length, which a short input would have to pay for.
            let (whole, last) = (length & !3, length - 1);
            let odd = u32::from_le_bytes([rest[whole.min(last)], rest[(whole + 1).min(last)], rest[last], 0]);
            let odd = arch::_mm256_set1_epi32((odd & ((1 << (8 * (length & 3))) - 1)) as i32);
            let (whole, mut halves) = (arch::_mm256_set1_epi32(whole as i32), [odd; 2]);
            for (half, at) in [(0, 0), (1, 32)] {
                let places = arch::_mm256_setr_epi32(at, at + 4, at + 8, at + 12, at + 16, at + 20, at + 24, at + 28);
                let from = rest.as_ptr().wrapping_add(32 * half).cast();
                let groups = arch::_mm256_maskload_epi32(from, arch::_mm256_cmpgt_epi32(whole, places));
                let odd = arch::_mm256_and_si256(odd, arch::_mm256_cmpeq_epi32(whole, places));
                halves[half] = arch::_mm256_or_si256(groups, odd);
            }
            halves
        } else {
            window.copy(input, base);
            window.bytes.as_ptr().cast::<[__m256i; 2]>().read_unaligned()
        };
        window.bytes.as_mut_ptr().cast::<[__m256i; 2]>().write_unaligned(halves);
        [Half::new(halves[0]), Half::new(halves[1])]
    };
    window.index::<M>(halves, input, base);
}

/// 32 bytes, and for each a bit that stands for its bits 4 to 6. Only `shuffled` makes one.
#[derive(Clone, Copy)]
struct Half(__m256i, __m256i);

// SAFETY, for all of these: they run only within `shuffled`, and the one load reads a reference to 16 bytes.
impl Half {
    #[inline(always)]
    unsafe fn new(bytes: __m256i) -> Self {
        unsafe {
            let high = arch::_mm256_and_si256(arch::_mm256_srli_epi16(bytes, 4), arch::_mm256_set1_epi8(7));
            Self(bytes, arch::_mm256_shuffle_epi8(arch::_mm256_set1_epi64x(0x8040_2010_0804_0201u64 as i64), high))
        }
    }

    #[inline(always)]
    fn map(self, nibbles: &[u8; 16], high: bool) -> u64 {
        unsafe {
            let table = arch::_mm256_broadcastsi128_si256(arch::_mm_loadu_si128(nibbles.as_ptr().cast()));
            let bytes = if high { arch::_mm256_xor_si256(self.0, arch::_mm256_set1_epi8(-128)) } else { self.0 };
            let row = arch::_mm256_and_si256(arch::_mm256_shuffle_epi8(table, bytes), self.1);
            arch::_mm256_movemask_epi8(arch::_mm256_cmpeq_epi8(row, self.1)) as u32 as u64
        }
    }

    #[inline(always)]
    fn is(self, byte: u8) -> u64 {
        unsafe { arch::_mm256_movemask_epi8(arch::_mm256_cmpeq_epi8(self.0, arch::_mm256_set1_epi8(byte as i8))) as u32 as u64 }
    }

    #[cfg(not(without = "wide"))]
    #[inline(always)]
    fn is_ascii([low, high]: [Self; 2]) -> bool {
        unsafe { arch::_mm256_movemask_epi8(arch::_mm256_or_si256(low.0, high.0)) == 0 }
    }

    /// If the compiler sees that a map is a vector's lanes, it may shift them one by one. The empty assembly hides that.
    #[inline(always)]
    fn joined(low: u64, high: u64) -> u64 {
        let mut map = low | high << 32;
        unsafe { ::core::arch::asm!("/* {0} */", inout(reg) map, options(pure, nomem, nostack, preserves_flags)) };
        map
    }
}

impl Block for [Half; 2] {
    #[inline(always)]
    fn ascii(self, _: &[u8; 80], nibbles: &[u8; 16], _: impl Fn(Lanes) -> Lanes) -> u64 {
        Half::joined(self[0].map(nibbles, false), self[1].map(nibbles, false))
    }

    #[inline(always)]
    fn byte(self, _: &[u8; 80], byte: u8) -> u64 {
        Half::joined(self[0].is(byte), self[1].is(byte))
    }

    #[cfg(not(without = "wide"))]
    #[inline(always)]
    fn high(self, _: &[u8; 80], nibbles: &[u8; 16], _: impl Fn(Lanes) -> Lanes) -> u64 {
        if Half::is_ascii(self) { 0 } else { Half::joined(self[0].map(nibbles, true), self[1].map(nibbles, true)) }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn detection_agrees_with_the_standard_library() {
        use std::arch::is_x86_feature_detected as has;
        assert_eq!(super::detect(), has!("avx2") && has!("bmi2"));
    }
}
