//! The vectors that every processor of the target has.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use super::neon::{Packed, Quad};
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub use super::portable::{Packed, Planes as Quad};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use super::sse2::{Packed, Quad};
