//! Sixteen bytes from anywhere in the input, without reading past its end.

use super::super::prelude::*;

/// The sixteen bytes from `at` on, if there are that many.
#[inline(always)]
pub fn sixteen(input: &[u8], at: usize) -> Option<&[u8; 16]> {
    input.get(at..at.wrapping_add(16))?.first_chunk()
}

/// The bytes from `at` on, of which there are fewer than sixteen, and zeros after them. The first byte is the lowest.
///
/// Loads that overlap take the place of a loop, whose length would be mispredicted.
#[inline]
pub fn padded(input: &[u8], at: usize) -> u128 {
    let rest = input.get(at..).unwrap_or(&[]);
    let length = rest.len() & 15;
    if let Some(last) = input.last_chunk::<16>() {
        return u128::from_le_bytes(*last) >> 8 >> (8 * (15 - length));
    }
    if length >= 4 {
        let four =
            |at: usize| if let Some(four) = rest[at..].first_chunk() { u32::from_le_bytes(*four) as u64 } else { 0 };
        let second = (length - 4).min(4);
        let last_eight = four(length.saturating_sub(8)) | (four(length - 4) << 32);
        // Of the last eight bytes, the upper half keeps those past the eighth. One shift by 64 bits would fail.
        let shift = 4 * (16 - length.max(8));
        return (four(0) | (four(second) << (8 * second))) as u128 | (((last_eight >> shift >> shift) as u128) << 64);
    }
    let Some(&last) = rest.last() else { return 0 };
    (rest[0] as u32 | ((rest[length / 2] as u32) << (8 * (length / 2))) | ((last as u32) << (8 * (length - 1)))) as u128
}
