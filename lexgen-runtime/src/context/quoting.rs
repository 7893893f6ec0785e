//! Lets a mode keep the start of the token that has entered it. With `recover`, the error for a mode that is open at the end
//! quotes that token, which a stream may have dropped long before.

use super::super::prelude::*;
use super::modes::Kept;
use super::stack::Digest;
use ::core::hash::{Hash, Hasher};

/// One byte more than a message quotes, which tells whether the quotation is cut short.
const LONGEST: usize = 31;

/// What a mode keeps otherwise, and the start of its opener. That is only a copy of the source, so comparisons leave it out.
#[derive(Clone, Debug, Default)]
pub struct Quoting<K> {
    kept: K,
    bytes: [u8; LONGEST],
    length: u8,
}

impl<K: Kept> Kept for Quoting<K> {
    #[inline(always)]
    fn new(text: &[u8]) -> Self {
        Self { kept: K::new(text), bytes: [0; LONGEST], length: 0 }
    }

    #[inline(always)]
    fn quote(&mut self, opener: &[u8]) {
        let length = opener.len().min(LONGEST);
        self.bytes[..length].copy_from_slice(&opener[..length]);
        self.length = length as u8;
    }

    fn quoted(&self) -> &[u8] {
        &self.bytes[..self.length as usize]
    }
}

impl<K> AsRef<K> for Quoting<K> {
    #[inline(always)]
    fn as_ref(&self) -> &K {
        &self.kept
    }
}

impl<K: Digest> Digest for Quoting<K> {
    fn digest(&self) -> u64 {
        self.kept.digest()
    }
}

impl<K: PartialEq> PartialEq for Quoting<K> {
    fn eq(&self, other: &Self) -> bool {
        self.kept == other.kept
    }
}

impl<K: Eq> Eq for Quoting<K> {}

impl<K: Hash> Hash for Quoting<K> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.kept.hash(hasher);
    }
}
