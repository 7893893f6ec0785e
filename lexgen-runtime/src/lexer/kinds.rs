//! Sets of token kinds, by their indexes. A generated `TokenSet` wraps one, since a `const fn` cannot be generic over an enum.

use super::super::prelude::*;

/// A small number: the index of a kind, or an action.
pub trait Numbered: Copy {
    /// The one with this index, or some other if there are not so many.
    fn of(index: u32) -> Self;
    /// Its index.
    fn index(self) -> usize;
}

impl Numbered for u8 {
    #[inline(always)]
    fn of(index: u32) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

impl Numbered for u32 {
    #[inline(always)]
    fn of(index: u32) -> Self {
        index
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

/// A generated `TokenKind`.
pub trait Kind: Numbered + Eq + fmt::Debug + fmt::Display + 'static {
    /// The generated `TokenSet`.
    type Set: Copy + Eq + Default + From<Self> + fmt::Debug + fmt::Display;
    /// The texts of the kinds whose rules are all literals.
    const SPELLINGS: &'static [(Self, &'static [u8])];

    /// Whether a cursor steps over it.
    fn is_trivia(self) -> bool;
    /// Whether a set has it.
    fn is_in(self, set: Self::Set) -> bool;
    /// The kinds of both sets.
    fn union(one: Self::Set, other: Self::Set) -> Self::Set;
}

/// A set of the numbers below `64 * WORDS`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct KindSet<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> KindSet<WORDS> {
    /// The set of no kinds.
    pub const EMPTY: Self = Self([0; WORDS]);

    /// These kinds and one more.
    #[inline]
    pub const fn with(mut self, kind: usize) -> Self {
        self.0[kind / 64] |= 1 << (kind % 64);
        self
    }

    /// The kinds of both sets.
    #[inline]
    pub const fn union(mut self, other: Self) -> Self {
        let mut at = 0;
        while at < WORDS {
            self.0[at] |= other.0[at];
            at += 1;
        }
        self
    }

    /// Whether it has this kind.
    #[inline]
    pub const fn contains(self, kind: usize) -> bool {
        (self.0[kind / 64] >> (kind % 64)) & 1 != 0
    }

    /// The indexes of its kinds, in ascending order.
    pub fn indexes(self) -> impl Iterator<Item = usize> {
        (0..64 * WORDS).filter(move |&kind| self.contains(kind))
    }

    /// Writes it as "a, b or c", with the description of each kind.
    pub fn describe(self, descriptions: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.indexes().count();
        for (place, kind) in self.indexes().enumerate() {
            if place > 0 {
                f.write_str(if place + 1 == count { " or " } else { ", " })?;
            }
            f.write_str(descriptions[kind])?;
        }
        if count == 0 { f.write_str("nothing") } else { Ok(()) }
    }
}
