//! Typed indexes, and the interner that hands them out.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[inline(always)]
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A state of an NFA.
    NfaId,
    /// A state of a DFA.
    StateId,
    /// A class of symbols that an automaton cannot tell apart.
    ClassId,
    /// A set of symbols that labels an NFA edge.
    SetId,
    /// A rule, in the order of the spec.
    RuleId,
    /// A variant of the token enum.
    VariantId,
    /// A mode. The first is `Main`.
    ModeId,
    /// What the scanner does with a match.
    ActionId,
}

/// A multiplicative hasher. SipHash would dominate subset construction in an unoptimized macro.
#[derive(Clone, Copy, Default)]
pub(crate) struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        let mixed = (self.0 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = mixed ^ (mixed >> 29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A hash map. Output must never depend on its order, which differs between platforms.
pub(crate) type Map<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;

/// Numbers distinct values in the order of their first appearance.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    pub(crate) items: Vec<T>,
    /// By hash, the last item that has it. With the items as keys, each type would compile a hash table of its own.
    lasts: Map<u64, usize>,
    /// By item, the one before with the same hash.
    earlier: Vec<Option<usize>>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), lasts: Map::default(), earlier: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// An interner in which `first` has the number 0.
    pub(crate) fn with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(&first);
        interner
    }

    pub(crate) fn intern(&mut self, item: &T) -> usize {
        let hash = self.lasts.hasher().hash_one(item);
        if let Some(index) = self.find_hashed(item, hash) {
            return index;
        }
        self.earlier.push(self.lasts.insert(hash, self.items.len()));
        self.items.push(item.clone());
        self.items.len() - 1
    }

    pub(crate) fn find(&self, item: &T) -> Option<usize> {
        self.find_hashed(item, self.lasts.hasher().hash_one(item))
    }

    fn find_hashed(&self, item: &T, hash: u64) -> Option<usize> {
        let mut index = *self.lasts.get(&hash)?;
        while self.items[index] != *item {
            index = self.earlier[index]?;
        }
        Some(index)
    }
}
