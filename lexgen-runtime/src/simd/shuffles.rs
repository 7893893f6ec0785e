//! The shuffles that a buffer uses, with AVX2 or with NEON.

use super::super::buffer::compact::{self, Job, Processor};

/// Does jobs with vector instructions where the processor has them.
pub struct Native;

/// The [cost of a byte](Processor::cost_of_a_byte) with vector instructions.
pub const COST_OF_A_BYTE: u64 = 9;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use super::super::super::prelude::*;
    use super::super::detect::has_avx2;
    use super::compact::Scalar;
    use super::compact::Shuffles;
    use super::{Job, Native, Processor};
    use ::core::arch::x86_64::{self as arch, __m128i, __m256i};

    /// Only `with_avx2` makes one, so having one proves that the processor has AVX2.
    #[derive(Clone, Copy)]
    struct Avx2;

    impl Processor for Native {
        fn cost_of_a_byte() -> u64 {
            if has_avx2() { super::COST_OF_A_BYTE } else { Scalar::cost_of_a_byte() }
        }

        #[inline(always)]
        fn run(job: impl Job) -> usize {
            if has_avx2() {
                // SAFETY: `has_avx2` has found AVX2, BMI2 and POPCNT.
                unsafe { with_avx2(job) }
            } else {
                Scalar::run(job)
            }
        }
    }

    /// Does the job with the shuffles of AVX2.
    ///
    /// # Safety
    /// The processor must have AVX2, BMI2 and POPCNT.
    #[target_feature(enable = "avx2,bmi2,popcnt")]
    unsafe fn with_avx2(job: impl Job) -> usize {
        job.with_shuffles(Avx2)
    }

    impl Avx2 {
        #[inline(always)]
        fn vector(self, bytes: [u8; 8]) -> __m128i {
            // SAFETY: every x86-64 has this instruction.
            unsafe { arch::_mm_cvtsi64_si128(i64::from_le_bytes(bytes)) }
        }
    }

    impl Shuffles for Avx2 {
        #[inline(always)]
        fn at_least(self, codes: [u8; 8], least: u8) -> u8 {
            // SAFETY: only `with_avx2` makes an `Avx2`, so the processor has AVX2.
            unsafe {
                let raised = arch::_mm_max_epu8(self.vector(codes), arch::_mm_set1_epi8(least as i8));
                arch::_mm_movemask_epi8(arch::_mm_cmpeq_epi8(raised, self.vector(codes))) as u8
            }
        }

        #[inline(always)]
        fn pick_codes(self, codes: [u8; 8], picks: &[u8; 8]) -> [u8; 8] {
            // SAFETY: only `with_avx2` makes an `Avx2`, so the processor has AVX2.
            unsafe {
                arch::_mm_cvtsi128_si64(arch::_mm_shuffle_epi8(self.vector(codes), self.vector(*picks))).to_le_bytes()
            }
        }

        #[inline(always)]
        fn pick_offsets(self, offsets: &[u16; 8], picks: &[u8; 8], base: u32) -> [u32; 8] {
            // SAFETY: only `with_avx2` makes an `Avx2`, so the processor has AVX2.
            // Each `transmute` is between a vector and an array of integers, for which any bits are valid.
            unsafe {
                let offsets = arch::_mm256_cvtepu16_epi32(mem::transmute::<[u16; 8], __m128i>(*offsets));
                let picked =
                    arch::_mm256_permutevar8x32_epi32(offsets, arch::_mm256_cvtepu8_epi32(self.vector(*picks)));
                mem::transmute::<__m256i, [u32; 8]>(arch::_mm256_add_epi32(
                    picked,
                    arch::_mm256_set1_epi32(base as i32),
                ))
            }
        }

        #[inline(always)]
        fn places(self, picks: &[u8; 8], base: u16) -> [u16; 8] {
            // SAFETY: only `with_avx2` makes an `Avx2`, so the processor has AVX2.
            // Each `transmute` is between a vector and an array of integers, for which any bits are valid.
            unsafe {
                let places = arch::_mm_cvtepu8_epi16(self.vector(*picks));
                mem::transmute::<__m128i, [u16; 8]>(arch::_mm_add_epi16(places, arch::_mm_set1_epi16(base as i16)))
            }
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod arm {
    use super::super::super::prelude::*;
    use super::compact::Shuffles;
    use super::{Job, Native, Processor};
    use ::core::arch::aarch64::{self as arch, uint8x8_t, uint8x16_t, uint16x8_t, uint32x4_t};

    #[derive(Clone, Copy)]
    struct Neon;

    impl Processor for Native {
        fn cost_of_a_byte() -> u64 {
            super::COST_OF_A_BYTE
        }

        #[inline(never)]
        fn run(job: impl Job) -> usize {
            job.with_shuffles(Neon)
        }
    }

    #[inline(always)]
    fn vector(bytes: [u8; 8]) -> uint8x8_t {
        // SAFETY: the vector has the size of the array, and any bits are a valid vector.
        unsafe { mem::transmute::<[u8; 8], uint8x8_t>(bytes) }
    }

    impl Shuffles for Neon {
        /// Each code that passes keeps the bit of its place, and a sum gathers those bits.
        #[inline(always)]
        fn at_least(self, codes: [u8; 8], least: u8) -> u8 {
            // SAFETY: this module is compiled only for targets with NEON.
            unsafe {
                let passed = arch::vcge_u8(vector(codes), arch::vdup_n_u8(least));
                arch::vaddv_u8(arch::vand_u8(passed, vector([1, 2, 4, 8, 16, 32, 64, 128])))
            }
        }

        #[inline(always)]
        fn pick_codes(self, codes: [u8; 8], picks: &[u8; 8]) -> [u8; 8] {
            // SAFETY: this module is compiled only for targets with NEON.
            // Each `transmute` is between a vector and an array of integers, for which any bits are valid.
            unsafe { mem::transmute::<uint8x8_t, [u8; 8]>(arch::vtbl1_u8(vector(codes), vector(*picks))) }
        }

        #[inline(always)]
        fn pick_offsets(self, offsets: &[u16; 8], picks: &[u8; 8], base: u32) -> [u32; 8] {
            // SAFETY: this module is compiled only for targets with NEON.
            // Each `transmute` is between a vector and an array of integers, for which any bits are valid.
            unsafe {
                // The offset at place `n` is the bytes `2n` and `2n + 1`.
                let pairs = arch::vmlaq_n_u16(arch::vdupq_n_u16(0x0100), arch::vmovl_u8(vector(*picks)), 0x0202);
                let offsets = mem::transmute::<[u16; 8], uint8x16_t>(*offsets);
                let picked = arch::vreinterpretq_u16_u8(arch::vqtbl1q_u8(offsets, arch::vreinterpretq_u8_u16(pairs)));
                let base = arch::vdupq_n_u32(base);
                let halves = [arch::vaddw_u16(base, arch::vget_low_u16(picked)), arch::vaddw_high_u16(base, picked)];
                mem::transmute::<[uint32x4_t; 2], [u32; 8]>(halves)
            }
        }

        #[inline(always)]
        fn places(self, picks: &[u8; 8], base: u16) -> [u16; 8] {
            // SAFETY: this module is compiled only for targets with NEON.
            // Each `transmute` is between a vector and an array of integers, for which any bits are valid.
            unsafe { mem::transmute::<uint16x8_t, [u16; 8]>(arch::vaddw_u8(arch::vdupq_n_u16(base), vector(*picks))) }
        }
    }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
impl Processor for Native {
    fn cost_of_a_byte() -> u64 {
        compact::Scalar::cost_of_a_byte()
    }

    fn run(job: impl Job) -> usize {
        compact::Scalar::run(job)
    }
}
