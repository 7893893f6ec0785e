//! Asks an x86-64 processor, once, whether it has the instructions of the faster paths.
#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use ::core::arch::x86_64 as arch;
use ::core::sync::atomic::{AtomicU8, Ordering};

const UNKNOWN: u8 = 0;
const ABSENT: u8 = 1;
const PRESENT: u8 = 2;

/// What the processor has said about its instructions.
static SUPPORT: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Whether the processor has AVX2, BMI2 and POPCNT.
#[inline(always)]
pub fn has_avx2() -> bool {
    let support = SUPPORT.load(Ordering::Relaxed);
    ::core::cfg!(all(target_feature = "avx2", target_feature = "bmi2", target_feature = "popcnt", not(miri)))
        || support == PRESENT
        || (support == UNKNOWN && detect())
}

/// The standard library's detection would need `std`.
#[cold]
#[inline(never)]
fn detect() -> bool {
    // SAFETY: every x86-64 has `cpuid`, and `xgetbv` runs only after `cpuid` has set OSXSAVE, which is bit 27 of `ecx`.
    let found = unsafe {
        !::core::cfg!(any(miri, target_env = "sgx"))
            && arch::__cpuid(0).eax >= 7
            // The processor has OSXSAVE and AVX.
            && (arch::__cpuid(1).ecx >> 27) & 3 == 3
            // The processor has POPCNT.
            && (arch::__cpuid(1).ecx >> 23) & 1 == 1
            // The operating system saves the wide registers.
            && arch::_xgetbv(0) & 6 == 6
            // The processor has AVX2 and BMI2.
            && arch::__cpuid_count(7, 0).ebx & 0x120 == 0x120
    };
    SUPPORT.store(if found { PRESENT } else { ABSENT }, Ordering::Relaxed);
    found
}
