//! Tests on many bytes at once. Most of the runtime's `unsafe` code is here.
//!
//! [`vector`] has the traits, and [`native`] names the best implementation that the target always has.

pub mod avx2;
pub mod detect;
pub mod native;
pub mod neon;
pub mod portable;
#[cfg(feature = "alloc")]
pub mod shuffles;
pub mod sse2;
pub mod vector;
