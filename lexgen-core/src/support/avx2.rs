//! A window's bit maps with AVX2, where the processor has it. A shuffle tests for any set of bytes.

use super::{Pane, cpu};
use ::core::arch::x86_64 as arch;

/// A set, for each half of the bytes: by the low four bits, one bit for each value of the next three.
pub(crate) type Nibbles = [[u8; 16]; 2];

/// Copies up to 64 bytes of `rest` to the pane and hands their maps to `finish`, unless the processor
/// cannot do it. The sets are the word bytes and the signs, each with the blanks. Only the first goes
/// beyond ASCII, if `WIDE`.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn map<const WIDE: bool>(
    pane: &mut Pane,
    rest: &[u8],
    sets: &[Nibbles; 2],
    finish: impl FnOnce(&mut Pane, [u64; 3], usize) -> bool,
) -> Option<bool> {
    // SAFETY: the processor has said that it has the instructions.
    if cpu::has_avx2() { Some(unsafe { shuffled::<WIDE>(pane, rest, sets, finish) }) } else { None }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
#[inline(never)]
#[allow(unsafe_code)]
unsafe fn shuffled<const WIDE: bool>(
    pane: &mut Pane,
    rest: &[u8],
    sets: &[Nibbles; 2],
    finish: impl FnOnce(&mut Pane, [u64; 3], usize) -> bool,
) -> bool {
    let mut found = [0; 2];
    // SAFETY: the caller vouches for the instructions. A masked load reads only the groups of four
    // bytes that lie wholly in `rest`, and every other access stays inside its array.
    unsafe {
        let mut halves = [arch::_mm256_setzero_si256(); 2];
        if let Some(bytes) = rest.first_chunk::<64>() {
            halves = bytes.as_ptr().cast::<[arch::__m256i; 2]>().read_unaligned();
        } else if let Some(&last) = rest.last() {
            // No branch depends on the length, which a short input would have to pay for.
            let (length, whole) = (rest.len(), rest.len() & !3);
            let odd = u32::from_le_bytes([rest[whole.min(length - 1)], rest[(whole + 1).min(length - 1)], last, 0]);
            let odd = arch::_mm256_set1_epi32((odd & ((1 << (8 * (length & 3))) - 1)) as i32);
            let whole = arch::_mm256_set1_epi32(whole as i32);
            for (half, vector) in halves.iter_mut().enumerate() {
                let at = 32 * half as i32;
                let places = arch::_mm256_setr_epi32(at, at + 4, at + 8, at + 12, at + 16, at + 20, at + 24, at + 28);
                let groups = arch::_mm256_maskload_epi32(
                    rest.as_ptr().wrapping_add(32 * half).cast(),
                    arch::_mm256_cmpgt_epi32(whole, places),
                );
                *vector =
                    arch::_mm256_or_si256(groups, arch::_mm256_and_si256(odd, arch::_mm256_cmpeq_epi32(whole, places)));
            }
        }
        pane.as_mut_ptr().cast::<[arch::__m256i; 2]>().write_unaligned(halves);
        let powers = arch::_mm256_set1_epi64x(0x8040_2010_0804_0201u64 as i64);
        for (half, vector) in halves.into_iter().enumerate() {
            let bit = arch::_mm256_shuffle_epi8(
                powers,
                arch::_mm256_and_si256(arch::_mm256_srli_epi16(vector, 4), arch::_mm256_set1_epi8(7)),
            );
            for (index, set) in sets.iter().enumerate() {
                let table =
                    |side: usize| arch::_mm256_broadcastsi128_si256(arch::_mm_loadu_si128(set[side].as_ptr().cast()));
                let mut row = arch::_mm256_shuffle_epi8(table(0), vector);
                if WIDE && index == 0 {
                    row = arch::_mm256_or_si256(
                        row,
                        arch::_mm256_shuffle_epi8(
                            table(1),
                            arch::_mm256_xor_si256(vector, arch::_mm256_set1_epi8(-128)),
                        ),
                    );
                }
                let passed = arch::_mm256_cmpeq_epi8(arch::_mm256_and_si256(row, bit), bit);
                found[index] |= (arch::_mm256_movemask_epi8(passed) as u32 as u64) << (32 * half);
            }
        }
    }
    let blanks = found[0] & found[1];
    finish(pane, [found[0] ^ blanks, found[1] ^ blanks, blanks], rest.len())
}
