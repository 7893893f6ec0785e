//! What can be scanned.

use core::fmt::Debug;
use core::ops::{Deref, Range};

pub(crate) mod sealed {
    /// A scanner reads the bytes of a source at once, and trusts those of text to be UTF-8.
    pub trait Bytes {
        fn scanned_bytes(&self) -> &[u8];
    }
}

/// `str`, `[u8]`, and whatever dereferences to them.
#[allow(clippy::len_without_is_empty)]
pub trait Source: sealed::Bytes {
    /// A piece of it.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.scanned_bytes().len()
    }

    /// The bytes at `offset`, if there are enough.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.scanned_bytes().get(offset..)?)
    }

    /// A piece, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Like [`Source::slice`].
    ///
    /// # Safety
    /// Both ends are boundaries. This crate checks that all the same.
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("both ends are boundaries")
    }

    /// The first boundary from `index` on.
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index.max(self.len()))
    }

    /// Whether a piece can start or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;
}

macro_rules! sources {
    ($($source:ty)*) => {$(
        impl sealed::Bytes for $source {
            #[inline]
            fn scanned_bytes(&self) -> &[u8] {
                self.as_ref()
            }
        }

        impl Source for $source {
            type Slice<'a> = &'a $source;

            #[inline]
            fn slice(&self, range: Range<usize>) -> Option<&$source> {
                self.get(range)
            }

            #[inline]
            fn is_boundary(&self, index: usize) -> bool {
                self.get(index..).is_some()
            }
        }
    )*};
}

sources!(str[u8]);

impl<T: Deref<Target: Source>> sealed::Bytes for T {
    fn scanned_bytes(&self) -> &[u8] {
        (**self).scanned_bytes()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        (**self).slice(range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        (**self).is_boundary(index)
    }
}

/// What [`Source::read`] gives: a byte, or a reference to an array of them.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The start of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
