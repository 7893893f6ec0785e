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
    if let (Some(head), Some(tail)) = (rest.first_chunk::<8>(), rest.last_chunk::<8>()) {
        return u64::from_le_bytes(*head) as u128 | ((u64::from_le_bytes(*tail) as u128) << (8 * (length - 8)));
    }
    if let (Some(head), Some(tail)) = (rest.first_chunk::<4>(), rest.last_chunk::<4>()) {
        return (u32::from_le_bytes(*head) as u64 | ((u32::from_le_bytes(*tail) as u64) << (8 * (length - 4)))) as u128;
    }
    let byte = |index: usize| if index < rest.len() { (rest[index] as u32) << (8 * index) } else { 0 };
    (byte(0) | byte(1) | byte(2)) as u128
}
