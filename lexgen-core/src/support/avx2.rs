//! A window's bit maps with AVX2, where the processor has it. A shuffle tests for any set of bytes.

use ::core::arch::x86_64 as arch;
use ::core::sync::atomic::{AtomicU8, Ordering};

/// A set, for each half of the bytes: by the low four bits, one bit for each value of the next three.
pub(crate) type Nibbles = [[u8; 16]; 2];

/// The maps of three sets, unless the processor cannot do it. Only the first goes beyond ASCII, if `WIDE`.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn shuffled<const WIDE: bool>(bytes: &[u8; 64], sets: &[Nibbles; 3]) -> Option<[u64; 3]> {
    // 0 until it is known.
    static HAS_AVX2: AtomicU8 = AtomicU8::new(0);
    let known = HAS_AVX2.load(Ordering::Relaxed);
    if ::core::cfg!(target_feature = "avx2") || known == 2 {
        // SAFETY: the target has AVX2, or the processor has said so.
        return Some(unsafe { maps::<WIDE>(bytes, sets) });
    }
    if known == 0 {
        HAS_AVX2.store(1 + u8::from(detect()), Ordering::Relaxed);
    }
    None
}

#[cold]
#[allow(unsafe_code, unused_unsafe)]
fn detect() -> bool {
    const OSXSAVE_AND_AVX: u32 = 3 << 27;
    if ::core::cfg!(any(miri, target_env = "sgx")) {
        return false;
    }
    // SAFETY: every x86-64 has `cpuid`, and `xgetbv` runs only once that has said OSXSAVE.
    unsafe {
        arch::__cpuid(0).eax >= 7
            && arch::__cpuid(1).ecx & OSXSAVE_AND_AVX == OSXSAVE_AND_AVX
            && arch::_xgetbv(0) & 6 == 6
            && arch::__cpuid_count(7, 0).ebx & (1 << 5) != 0
    }
}

#[target_feature(enable = "avx2")]
#[inline]
#[allow(unsafe_code)]
unsafe fn maps<const WIDE: bool>(bytes: &[u8; 64], sets: &[Nibbles; 3]) -> [u64; 3] {
    let mut found = [0; 3];
    // SAFETY: the caller vouches for AVX2, and each load stays inside its array.
    unsafe {
        let powers = arch::_mm256_set1_epi64x(0x8040_2010_0804_0201u64 as i64);
        for half in 0..2 {
            let vector = arch::_mm256_loadu_si256(bytes[32 * half..].as_ptr().cast());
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
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn detection_agrees_with_the_standard_library() {
        assert_eq!(super::detect(), std::arch::is_x86_feature_detected!("avx2"));
    }
}
