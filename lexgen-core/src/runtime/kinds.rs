//! Sets of kinds, and the names of both in messages.

use super::*;

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(DESCRIPTIONS[*self as usize])
    }
}

/// A set of kinds. It displays as a list for an "expected ..." message.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TokenSet([u64; DESCRIPTIONS.len() / 64 + 1]);

impl TokenSet {
    /// The set of no kinds.
    pub const EMPTY: Self = Self([0; DESCRIPTIONS.len() / 64 + 1]);

    /// The set of these kinds.
    pub const fn new(mut kinds: &[TokenKind]) -> Self {
        let mut set = Self::EMPTY;
        while let [kind, rest @ ..] = kinds {
            (set, kinds) = (set.with(*kind), rest);
        }
        set
    }

    /// These kinds and one more.
    #[must_use]
    pub const fn with(mut self, kind: TokenKind) -> Self {
        self.0[kind as usize / 64] |= 1 << (kind as usize % 64);
        self
    }

    /// The kinds of both sets.
    #[must_use]
    pub const fn union(mut self, other: Self) -> Self {
        let mut at = 0;
        while at < self.0.len() {
            self.0[at] |= other.0[at];
            at += 1;
        }
        self
    }

    /// Whether it has this kind.
    #[inline]
    pub const fn contains(self, kind: TokenKind) -> bool {
        self.0[kind as usize / 64] >> (kind as usize % 64) & 1 != 0
    }

    /// Whether it has no kinds.
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// The number of its kinds.
    pub fn len(self) -> usize {
        self.iter().count()
    }

    /// Its kinds, in the order of the enum.
    pub fn iter(self) -> impl Iterator<Item = TokenKind> {
        TokenKind::ALL.iter().copied().filter(move |&kind| self.contains(kind))
    }
}

impl Default for TokenSet {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl From<TokenKind> for TokenSet {
    fn from(kind: TokenKind) -> Self {
        Self::EMPTY.with(kind)
    }
}

impl<T: Into<TokenSet>> ::core::ops::BitOr<T> for TokenSet {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        self.union(other.into())
    }
}

impl ::core::iter::FromIterator<TokenKind> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenKind>>(kinds: I) -> Self {
        kinds.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl fmt::Display for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.len();
        for (index, kind) in self.iter().enumerate() {
            if index > 0 {
                f.write_str(if index + 1 == count { " or " } else { ", " })?;
            }
            f.write_str(DESCRIPTIONS[kind as usize])?;
        }
        f.write_str(if count == 0 { "nothing" } else { "" })
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
