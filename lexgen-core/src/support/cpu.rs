//! Whether an x86-64 processor can do more than the target promises.

use ::core::arch::x86_64 as arch;
use ::core::sync::atomic::{AtomicU8, Ordering};

/// Whether the processor and the system support AVX2, and the bit instructions that came with it.
#[inline(always)]
pub(crate) fn has_avx2() -> bool {
    let known = KNOWN.load(Ordering::Relaxed);
    known == 2 || (known == 0 && detect())
}

/// 0 at first, then 1 for no or 2 for yes.
static KNOWN: AtomicU8 = AtomicU8::new(0);

#[cold]
#[inline(never)]
#[allow(unsafe_code, unused_unsafe)]
fn detect() -> bool {
    let all = |bits: u32, wanted: u32| bits & wanted == wanted;
    // SAFETY: every x86-64 has `cpuid`, and `xgetbv` runs only once that has said OSXSAVE.
    let found = unsafe {
        !::core::cfg!(any(miri, target_env = "sgx"))
            && arch::__cpuid(0).eax >= 7
            // OSXSAVE and AVX; the system saves those registers; BMI1, AVX2 and BMI2; LZCNT.
            && all(arch::__cpuid(1).ecx, 3 << 27)
            && all(arch::_xgetbv(0) as u32, 6)
            && all(arch::__cpuid_count(7, 0).ebx, 1 << 3 | 1 << 5 | 1 << 8)
            && all(arch::__cpuid(0x8000_0001).ecx, 1 << 5)
    };
    KNOWN.store(1 + u8::from(found), Ordering::Relaxed);
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn detection_agrees_with_the_standard_library() {
        use std::arch::is_x86_feature_detected as has;
        assert_eq!(super::has_avx2(), has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt"));
    }
}
