//! Sixteen bytes from anywhere in the input, without reading past its end.

/// The bytes from `at` on, if there are sixteen.
#[inline(always)]
pub(crate) fn sixteen(input: &[u8], at: usize) -> Option<&[u8; 16]> {
    input.get(at..at.wrapping_add(16))?.first_chunk()
}

/// The fewer than sixteen bytes from `at` on, and zeros. Overlapping loads take the place of a loop.
#[inline]
pub(crate) fn padded(input: &[u8], at: usize) -> u128 {
    let rest = input.get(at..).unwrap_or(&[]);
    let length = rest.len() & 15;
    if let Some(last) = input.last_chunk::<16>() {
        return u128::from_le_bytes(*last) >> 8 >> (8 * (15 - length));
    }
    if let (Some(head), Some(tail)) = (rest.first_chunk::<8>(), rest.last_chunk::<8>()) {
        return u64::from_le_bytes(*head) as u128 | (u64::from_le_bytes(*tail) as u128) << (8 * (length - 8));
    }
    if let (Some(head), Some(tail)) = (rest.first_chunk::<4>(), rest.last_chunk::<4>()) {
        return (u32::from_le_bytes(*head) as u64 | (u32::from_le_bytes(*tail) as u64) << (8 * (length - 4))) as u128;
    }
    let byte = |index: usize| rest.get(index).map_or(0, |&byte| (byte as u32) << (8 * index));
    (byte(0) | byte(1) | byte(2)) as u128
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_length_and_offset() {
        let bytes: Vec<u8> = (1..=40).collect();
        for length in 0..=40usize {
            for at in length.saturating_sub(15)..=length {
                let mut expected = bytes[at..length].to_vec();
                expected.resize(16, 0);
                assert!(super::sixteen(&bytes[..length], at).is_none());
                assert_eq!(super::padded(&bytes[..length], at).to_le_bytes()[..], expected);
            }
        }
    }
}
