//! What runs and windows need of a processor.

use super::super::prelude::*;

/// Bytes side by side, or the outcome of a test on each of them.
pub trait Vector: Copy {
    /// The number of bytes.
    const WIDTH: usize;
    /// How many bits [`hits`](Self::hits) has for each byte.
    const BITS: usize;

    /// The first `WIDTH` of these bytes.
    fn load(bytes: &[u8; 16]) -> Self;
    /// Tests for one byte.
    fn is(self, byte: u8) -> Self;
    /// Tests for a range of bytes. Both ends are on the same side of 0x80.
    fn within(self, low: u8, high: u8) -> Self;
    /// Sets `bits` in each byte. After that, one test serves both cases of a letter.
    fn with(self, bits: u8) -> Self;
    /// Passes the bytes that have passed either test.
    fn or(self, other: Self) -> Self;
    /// Has bits set for each byte that has passed, or with `flip` for each that has not. The first byte's are the lowest.
    fn hits(self, flip: bool) -> u64;
}

/// The 64 bytes of a window.
pub trait Chunk {
    /// What a test is given. It has the methods `is`, `within` and `with` of a [`Vector`].
    type Tested;
    /// What those tests give. It has the method `or`.
    type Passed;

    /// The first 64 of these bytes.
    fn load(bytes: &[u8; 80]) -> Self;
    /// One bit for each byte that passes `test`.
    fn bitmap(&self, test: impl Fn(Self::Tested) -> Self::Passed) -> u64;
    /// Whether all bytes are ASCII.
    fn is_ascii(&self) -> bool;
}

/// The sixteen bytes of a window from `at` on.
#[inline(always)]
pub fn quarter(bytes: &[u8; 80], at: usize) -> &[u8; 16] {
    let Some(quarter) = bytes[at..].first_chunk() else { ::core::unreachable!() };
    quarter
}
