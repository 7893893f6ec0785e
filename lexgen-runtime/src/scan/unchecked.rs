//! Cuts a token's text from the source without checking its offsets again.

use super::super::grammar::Grammar;
use super::scanner::{Cut, Place, Source};

// clippy wants a section `# Safety` on any unsafe trait that is not hidden, and does not see one that a macro has written.
/// A grammar whose automaton can be relied on for memory safety. Only generated code implements it.
///
/// # Safety
/// The source must be `str` or `[u8]`. Given a window that has seen only one input, and an offset between two characters
/// of that input, `scan` must give matches whose ends are in order and lie between characters of it too.
#[cfg_attr(clippy, doc(hidden))]
pub unsafe trait Trusted: Grammar {}

/// The cut for [`Trusted`] grammars that scan text.
pub struct UncheckedText;

/// The cut for [`Trusted`] grammars that scan bytes.
pub struct UncheckedBytes;

impl<G: Trusted<Source = str>> Cut<G> for UncheckedText {
    #[inline(always)]
    fn text<'s>(place: &Place<'s, G>) -> &'s str {
        let (source, start, end) = place.parts();
        ::core::debug_assert!(is_boundary(source.as_input(), start) && is_boundary(source.as_input(), end));
        // SAFETY: the fields of `Place` are private to `scanner`, which sets only offsets that it has checked or that a
        // `Trusted` grammar has found. So they are in order and between characters, and the bytes between them are UTF-8.
        unsafe { &*(between(source.as_input(), start, end) as *const [u8] as *const str) }
    }
}

impl<G: Trusted<Source = [u8]>> Cut<G> for UncheckedBytes {
    #[inline(always)]
    fn text<'s>(place: &Place<'s, G>) -> &'s [u8] {
        let (source, start, end) = place.parts();
        // SAFETY: the fields of `Place` are private to `scanner`, which sets only offsets that it has checked or that a
        // `Trusted` grammar has found. So they are in order and within the source.
        unsafe { between(source, start, end) }
    }
}

/// Like `get_unchecked`, which takes several calls in a debug build.
///
/// # Safety
/// The caller must see to it that `start <= end <= bytes.len()`.
#[inline(always)]
unsafe fn between(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    ::core::debug_assert!(start <= end && end <= bytes.len());
    // SAFETY: the caller vouches that these bytes are part of `bytes`.
    unsafe { &*::core::ptr::slice_from_raw_parts(bytes.as_ptr().add(start), end - start) }
}

#[inline(always)]
fn is_boundary(text: &[u8], at: usize) -> bool {
    at == text.len() || text[at] & 0xC0 != 0x80
}
