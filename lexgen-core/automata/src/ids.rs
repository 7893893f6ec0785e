//! Typed indexes, and the interner that hands them out.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash};

/// Declares types of index, which cannot be mixed up.
#[macro_export]
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the item at `index`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of the item in its list.
            #[inline(always)]
            pub const fn index(self) -> usize {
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
}

/// A hash map. Output must never depend on its order, which differs between versions of Rust.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

/// Numbers distinct values in the order of their first appearance.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    pub items: Vec<T>,
    numbers: Map<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: Map::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// An interner in which `first` has the number 0.
    pub fn with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(&first);
        interner
    }

    pub fn intern(&mut self, item: &T) -> usize {
        if let Some(number) = self.find(item) {
            return number;
        }
        self.numbers.insert(item.clone(), self.items.len());
        self.items.push(item.clone());
        self.items.len() - 1
    }

    pub fn find(&self, item: &T) -> Option<usize> {
        self.numbers.get(item).copied()
    }
}
