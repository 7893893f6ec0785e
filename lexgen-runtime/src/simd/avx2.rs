//! A window's bit maps with AVX2, where the processor has it.
//!
//! Two shuffles test for any set of ASCII bytes. One looks up the low four bits of each byte in the set's table of
//! nibbles. The other turns the next three bits into one bit of a mask. The byte is in the set if the two have a bit in common.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use super::super::prelude::*;
use super::super::scan::window::{Block, Segments, Window};
use super::detect::has_avx2;
use super::vector::Chunk;
use ::core::arch::x86_64::{self as arch, __m256i};

/// Maps the window at `base` if the processor can, and returns whether it did.
#[inline(always)]
pub fn map<M: Segments>(window: &mut Window<M::Rows>, input: &[u8], base: usize) -> bool {
    if !has_avx2() {
        return false;
    }
    // SAFETY: `has_avx2` has found AVX2 and BMI2.
    unsafe { shuffled::<M>(window, input, base) };
    true
}

/// Maps the window at `base`.
///
/// # Safety
/// The processor must have AVX2 and BMI2.
#[target_feature(enable = "avx2,bmi2")]
#[inline(never)]
unsafe fn shuffled<M: Segments>(window: &mut Window<M::Rows>, input: &[u8], base: usize) {
    let (rest, length) = (&input[base..], input.len() - base);
    let address = rest.as_ptr() as usize;
    // SAFETY: the caller vouches for the instructions. The plain load from `rest` runs only if that has 64 bytes. A masked
    // load reads only the groups of four bytes that lie wholly in `rest`, and spans no page that `rest` does not touch.
    // `window.bytes` is an array of 80 bytes, of which 64 are read or written.
    let halves = unsafe {
        let halves = if length >= 64 {
            rest.as_ptr().cast::<[__m256i; 2]>().read_unaligned()
        } else if length > 0 && (address + length - 1) >> 12 == address.wrapping_add(63) >> 12 {
            // Masked loads take the whole groups of four bytes, and `odd` holds the up to three after them. So no branch
            // depends on the length, which would be mispredicted once for each short input.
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
        let [low, high] = halves;
        let is_ascii = arch::_mm256_movemask_epi8(arch::_mm256_or_si256(low, high)) == 0;
        Halves { low, high, low_bits: bits(low), high_bits: bits(high), is_ascii }
    };
    // With `is_ascii` as a constant, the compiler makes a copy of the code without the maps of bytes beyond ASCII.
    if M::HAS_HIGH_MAPS && halves.is_ascii {
        return window.cut_into_segments::<M>(&Halves { is_ascii: true, ..halves }, input, base);
    }
    window.cut_into_segments::<M>(&halves, input, base);
}

/// The 64 bytes of a window. Only `shuffled` makes one, so having one proves that the processor has AVX2.
struct Halves {
    low: __m256i,
    high: __m256i,
    /// For each byte of `low`: `1 << n`, where `n` is its bits 4 to 6.
    low_bits: __m256i,
    high_bits: __m256i,
    is_ascii: bool,
}

// The next three functions are assembly for two reasons. In a debug build, each intrinsic would be a call. And if the
// compiler sees that the bits of a map are the bytes of a vector, it may shift them one by one.

/// For each byte: `1 << n`, where `n` is its bits 4 to 6.
///
/// # Safety
/// The processor must have AVX2.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn bits(mut bytes: __m256i) -> __m256i {
    static CONSTANTS: [u64; 2] = [0x0707_0707_0707_0707, 0x8040_2010_0804_0201];
    // SAFETY: the caller vouches for the instructions, which read only the constants.
    unsafe {
        ::core::arch::asm!(
            "vpsrlw {0}, {0}, 4", "vpbroadcastq {2}, [{1}]", "vpand {0}, {0}, {2}",
            "vpbroadcastq {2}, [{1} + 8]", "vpshufb {0}, {2}, {0}",
            inout(ymm_reg) bytes, in(reg) &CONSTANTS, out(ymm_reg) _,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    bytes
}

/// The map of the bytes of `low` and `high` that are in the set of `nibbles`. Bytes with their top bit set are in no set.
///
/// # Safety
/// The processor must have AVX2.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn members(low: __m256i, high: __m256i, halves: &Halves, nibbles: &[u8; 16]) -> u64 {
    let map: u64;
    // SAFETY: the caller vouches for the instructions, which read only `nibbles`.
    unsafe {
        ::core::arch::asm!(
            "vbroadcasti128 {b}, [{nibbles}]",
            "vpshufb {a}, {b}, {low}", "vpand {a}, {a}, {low_bits}", "vpcmpeqb {a}, {a}, {low_bits}", "vpmovmskb {0:e}, {a}",
            "vpshufb {b}, {b}, {high}", "vpand {b}, {b}, {high_bits}", "vpcmpeqb {b}, {b}, {high_bits}", "vpmovmskb {1:e}, {b}",
            "shl {1}, 32", "or {0}, {1}",
            out(reg) map, out(reg) _, a = out(ymm_reg) _, b = out(ymm_reg) _, nibbles = in(reg) nibbles,
            low = in(ymm_reg) low, low_bits = in(ymm_reg) halves.low_bits,
            high = in(ymm_reg) high, high_bits = in(ymm_reg) halves.high_bits,
            options(pure, readonly, nostack),
        );
    }
    map
}

/// Doubles each of 64 bytes, and adds its bit of `map`.
///
/// # Safety
/// The processor must have AVX2.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn append([mut low, mut high]: [__m256i; 2], map: u64) -> [__m256i; 2] {
    const ONES: u64 = 0x0101_0101_0101_0101;
    static CONSTANTS: [u64; 9] =
        [0, ONES, 2 * ONES, 3 * ONES, 4 * ONES, 5 * ONES, 6 * ONES, 7 * ONES, 0x8040_2010_0804_0201];
    // SAFETY: the caller vouches for the instructions, which read only the constants.
    unsafe {
        ::core::arch::asm!(
            "vmovq {b:x}, {map}", "vpbroadcastq {b}, {b:x}", "vpbroadcastq {bits}, [{constants} + 64]",
            "vpshufb {a}, {b}, [{constants}]", "vpand {a}, {a}, {bits}", "vpcmpeqb {a}, {a}, {bits}",
            "vpshufb {b}, {b}, [{constants} + 32]", "vpand {b}, {b}, {bits}", "vpcmpeqb {b}, {b}, {bits}",
            "vpaddb {0}, {0}, {0}", "vpsubb {0}, {0}, {a}", "vpaddb {1}, {1}, {1}", "vpsubb {1}, {1}, {b}",
            inout(ymm_reg) low, inout(ymm_reg) high, a = out(ymm_reg) _, b = out(ymm_reg) _, bits = out(ymm_reg) _,
            map = in(reg) map, constants = in(reg) &CONSTANTS,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    [low, high]
}

impl<C: Chunk> Block<C> for &Halves {
    #[inline(always)]
    fn ascii(self, nibbles: &[u8; 16], _: impl Fn(C::Tested) -> C::Passed) -> u64 {
        // SAFETY: only `shuffled` makes `Halves`, so the processor has AVX2.
        unsafe { members(self.low, self.high, self, nibbles) }
    }

    #[inline(always)]
    fn high(self, nibbles: &[u8; 16], _: impl Fn(C::Tested) -> C::Passed) -> u64 {
        if self.is_ascii {
            return 0;
        }
        // SAFETY: only `shuffled` makes `Halves`, so the processor has AVX2.
        unsafe {
            let flip = arch::_mm256_set1_epi8(-128);
            members(arch::_mm256_xor_si256(self.low, flip), arch::_mm256_xor_si256(self.high, flip), self, nibbles)
        }
    }

    #[inline(always)]
    fn numbers<const N: usize>(self, maps: [u64; N]) -> [u8; 64] {
        // SAFETY: zero bits are a valid pair of vectors.
        let (mut numbers, mut digit) = (unsafe { ::core::mem::zeroed() }, 0);
        while digit < N {
            // SAFETY: only `shuffled` makes `Halves`, so the processor has AVX2.
            numbers = unsafe { append(numbers, maps[digit]) };
            digit += 1;
        }
        // SAFETY: two vectors are 64 bytes, and any bits are a valid array of bytes.
        unsafe { ::core::mem::transmute(numbers) }
    }
}
