//! A lexer together with the source that it borrows.
//!
//! The lexer is stored as if its source were `'static`. That lifetime never reaches the user's code: each function that is
//! given the lexer has to work for every lifetime, so it can keep nothing that borrows from the source. It may replace the
//! lexer, but only by one whose source lives for ever.

use super::super::grammar::Parts;
use super::super::prelude::*;
use super::host::Host;
use ::core::mem::MaybeUninit;

/// A pointer that owns a source of the type `T`.
pub trait Owner<T: ?Sized>: Deref<Target = T> + sealed::Stable {}

impl<T: ?Sized, S: Deref<Target = T> + sealed::Stable> Owner<T> for S {}

mod sealed {
    use super::super::super::heap::{Box, Rc, String, Vec};
    use ::core::marker::Sized;

    /// What it points to stays where it is, unchanged, until it is dropped, however it is moved. The module is private, so
    /// that no other type can claim that.
    pub trait Stable {}

    impl Stable for String {}
    impl Stable for Vec<u8> {}
    impl<T: ?Sized> Stable for Box<T> {}
    impl<T: ?Sized> Stable for Rc<T> {}
    #[cfg(target_has_atomic = "ptr")]
    impl<T: ?Sized> Stable for super::super::super::heap::Shared<T> {}
}

/// The `TokenLexer<'static>` of a grammar with the option `owned`.
pub trait Lending {
    /// The grammar.
    type Grammar: Parts;
    /// The same lexer, over a source that lives for `'s`.
    type Lent<'s>: Host<'s, Grammar = Self::Grammar>;
}

/// The same, if items do not borrow from the source.
pub trait Yielding: Lending {
    /// A token or an error.
    type Item;

    /// The next one.
    fn next_of(lent: &mut Self::Lent<'_>) -> Option<Self::Item>;
}

type SourceOf<L> = <<L as Lending>::Grammar as Parts>::Source;

/// A lexer that owns its source, and so has no lifetime.
// Both fields are always initialized. `MaybeUninit` only keeps the compiler from assuming that a `Box` is the one way to its
// source, and that the lexer's references outlast each call that takes this struct by value.
pub struct Owned<L: Lending, S> {
    lexer: MaybeUninit<L::Lent<'static>>,
    source: MaybeUninit<S>,
}

/// Keeps `source`, and the lexer that `start` makes for it.
#[inline]
pub fn owned<L: Lending, S: Owner<SourceOf<L>>>(
    source: S,
    start: impl for<'s> FnOnce(&'s SourceOf<L>) -> L::Lent<'s>,
) -> Owned<L, S> {
    let source = MaybeUninit::new(source);
    // SAFETY: `source` has just been initialized. As an `Owner`, it keeps its text in place until `drop`, which drops the lexer
    // first. `start` works for every lifetime, so it cannot keep the reference outside the lexer.
    let text: &'static SourceOf<L> = unsafe { &*(&**source.assume_init_ref() as *const SourceOf<L>) };
    Owned { lexer: MaybeUninit::new(start(text)), source }
}

impl<L: Lending, S> Owned<L, S> {
    #[inline(always)]
    fn host(&self) -> &L::Lent<'static> {
        // SAFETY: The lexer is initialized from `owned` to `drop`.
        unsafe { self.lexer.assume_init_ref() }
    }

    /// The text that is being scanned.
    #[inline]
    pub fn source(&self) -> &SourceOf<L> {
        self.host().lexer().scanner.source()
    }

    /// The bytes of the last token.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.host().lexer().span()
    }

    /// The text of the last token.
    #[inline(always)]
    pub fn slice(&self) -> &SourceOf<L> {
        self.host().lexer().slice()
    }

    /// Lends the lexer to `user`. Nothing that borrows from the source can be returned.
    #[inline(always)]
    pub fn with<R>(&mut self, user: impl for<'s> FnOnce(&mut L::Lent<'s>) -> R) -> R {
        // SAFETY: The lexer is initialized from `owned` to `drop`. `user` works for every lifetime, so it cannot tell that this
        // one is `'static`, and can neither keep a part of the source nor put in a reference that ends too early.
        user(unsafe { self.lexer.assume_init_mut() })
    }
}

impl<L: Yielding, S> Iterator for Owned<L, S> {
    type Item = L::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<L::Item> {
        self.with(L::next_of)
    }
}

impl<L: Lending, S> Drop for Owned<L, S> {
    fn drop(&mut self) {
        // SAFETY: Both are initialized, and are not used again. The lexer goes first, since its extras may read the source.
        unsafe {
            self.lexer.assume_init_drop();
            self.source.assume_init_drop();
        }
    }
}

impl<L: Lending, S> fmt::Debug for Owned<L, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Owned").field("span", &self.span()).finish_non_exhaustive()
    }
}
