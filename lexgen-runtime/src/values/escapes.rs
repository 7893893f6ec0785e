//! Replaces the escapes in a text.
//!
//! The escapes of a block are the rules of a small automaton of their own. The decoder goes to each byte that can start one, asks
//! the automaton for the longest match there, and copies all that lies between. A memo keeps that linear, as in any other scan.
//!
//! Most strings never come here. The fast paths of the scanner know whether they have passed a byte that can start an escape, and
//! give a string without one an action of its own, which only borrows.

use super::super::context::groups::Registers;
use super::super::heap::{Cow, String, ToOwned, Vec};
use super::super::lexer::layers::Why;
use super::super::prelude::*;
use super::super::scan::memo::{Bits, Memo};
use super::super::scan::scanner::Source;
use super::super::scan::table::Table;
use super::super::storage::{Constant, Storage};
use super::make::Flaw;
use super::part::{Part, Stretch};

const NO_CHARACTER: &Why = &Why("is not a character");
const NO_BYTE: &Why = &Why("is too large for a byte");
const LONE_SURROGATE: &Why = &Why("is a lone surrogate");
const REFUSED: &Why = &Why("is not a valid escape");

/// The escapes of one block.
pub struct Escapes<S: Storage = Constant> {
    /// The bytes with which an escape can start.
    pub firsts: S::Ref<[u8]>,
    /// By the action of the block's automaton: the part of the escape that matters, and what to make of it.
    pub escapes: S::Ref<[Escape<S>]>,
}

/// One escape of a block.
pub type Escape<S> = (Part<S>, Meaning<S>);

/// What an escape stands for.
pub enum Meaning<S: Storage = Constant> {
    /// This text.
    Text(S::Ref<[u8]>),
    /// The text of its part.
    Part,
    /// The character whose number its part spells in this radix.
    Char(u32),
    /// The UTF-16 unit that its part spells in hexadecimal.
    Utf16,
    /// The byte whose number its part spells in this radix.
    Byte(u32),
    /// What a function of the user's gives for its part.
    Mapped,
}

/// What a text is decoded to: `str`, or `[u8]` if the source is bytes or an escape gives one.
pub trait Decoded<S: ?Sized>: Source + ToOwned {
    /// A text that has no escapes, as it is.
    fn borrowed(text: &S) -> &Self;
    /// No text yet, and room for this many bytes.
    fn with_capacity(bytes: usize) -> Self::Owned;
    /// Appends a piece of the source.
    fn push_source(out: &mut Self::Owned, text: &S);
    /// Appends a text.
    fn push_str(out: &mut Self::Owned, text: &str);
    /// Appends bytes. The generator sees to it that they are UTF-8 where they have to be.
    fn push_bytes(out: &mut Self::Owned, bytes: &[u8]);
}

impl Decoded<str> for str {
    #[inline(always)]
    fn borrowed(text: &str) -> &str {
        text
    }

    #[inline(always)]
    fn with_capacity(bytes: usize) -> String {
        String::with_capacity(bytes)
    }

    #[inline(always)]
    fn push_source(out: &mut String, text: &str) {
        out.push_str(text);
    }

    #[inline(always)]
    fn push_str(out: &mut String, text: &str) {
        out.push_str(text);
    }

    #[inline(always)]
    fn push_bytes(out: &mut String, bytes: &[u8]) {
        match *bytes {
            [byte] => out.push(byte as char),
            _ => out.push_str(&String::from_utf8_lossy(bytes)),
        }
    }
}

impl<S: Source + ?Sized> Decoded<S> for [u8] {
    #[inline(always)]
    fn borrowed(text: &S) -> &[u8] {
        text.as_input()
    }

    #[inline(always)]
    fn with_capacity(bytes: usize) -> Vec<u8> {
        Vec::with_capacity(bytes)
    }

    #[inline(always)]
    fn push_source(out: &mut Vec<u8>, text: &S) {
        out.extend_from_slice(text.as_input());
    }

    #[inline(always)]
    fn push_str(out: &mut Vec<u8>, text: &str) {
        out.extend_from_slice(text.as_bytes());
    }

    #[inline(always)]
    fn push_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
        out.extend_from_slice(bytes);
    }
}

/// The decoded form of a text that is known to have no escapes.
#[inline(always)]
pub fn unescaped<'s, S: Source + ?Sized, D: Decoded<S> + ?Sized>(text: Stretch<'s, S>) -> Cow<'s, D> {
    Cow::Borrowed(D::borrowed(text.text()))
}

/// A decoded text, for a payload of bytes.
pub trait IntoBytes<'s> {
    /// Its bytes, which are borrowed if the text is.
    fn into_bytes(self) -> Cow<'s, [u8]>;
}

impl<'s> IntoBytes<'s> for Cow<'s, [u8]> {
    #[inline(always)]
    fn into_bytes(self) -> Self {
        self
    }
}

impl<'s> IntoBytes<'s> for Cow<'s, str> {
    #[inline(always)]
    fn into_bytes(self) -> Cow<'s, [u8]> {
        match self {
            Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
            Cow::Owned(text) => Cow::Owned(text.into_bytes()),
        }
    }
}

/// The text that has been decoded so far. The function of a `map(group, f)` appends to it.
pub struct Output<S: ?Sized, D: Decoded<S> + ?Sized>(D::Owned, PhantomData<fn(&S)>);

/// What the function of a `map(group, f)` may return. When it returns something else, rustc quotes the name of this trait.
pub trait TextOrCharForAnEscape {
    /// Hands the text on, and returns whether there was one.
    fn give(self, take: impl FnOnce(&str)) -> bool;
}

impl TextOrCharForAnEscape for char {
    #[inline(always)]
    fn give(self, take: impl FnOnce(&str)) -> bool {
        take(self.encode_utf8(&mut [0; 4]));
        true
    }
}

macro_rules! texts {
    ($($kind:ty),*) => {$(
        impl TextOrCharForAnEscape for $kind {
            fn give(self, take: impl FnOnce(&str)) -> bool {
                take(AsRef::<str>::as_ref(&self));
                true
            }
        }
    )*};
}

texts!(&str, String, Cow<'_, str>);

impl<T: TextOrCharForAnEscape> TextOrCharForAnEscape for Option<T> {
    fn give(self, take: impl FnOnce(&str)) -> bool {
        self.is_some_and(|text| text.give(take))
    }
}

impl<T: TextOrCharForAnEscape, E> TextOrCharForAnEscape for Result<T, E> {
    fn give(self, take: impl FnOnce(&str)) -> bool {
        self.ok().give(take)
    }
}

impl<S: ?Sized, D: Decoded<S> + ?Sized> Output<S, D> {
    /// Appends what `function` gives for `part`, and returns whether it gave anything.
    #[inline(always)]
    pub fn push_mapped<'s, T: TextOrCharForAnEscape>(
        &mut self,
        part: &'s S,
        function: impl FnOnce(&'s S) -> T,
    ) -> bool {
        self.push(function(part))
    }

    #[inline(always)]
    fn push(&mut self, text: impl TextOrCharForAnEscape) -> bool {
        text.give(|text| D::push_str(&mut self.0, text))
    }
}

/// The number that digits spell, or the largest one if it has more than 32 bits. Separators are passed over.
#[inline(always)]
fn number(digits: &[u8], radix: u32) -> u32 {
    let mut number: u32 = 0;
    for &byte in digits {
        if let Some(digit) = (byte as char).to_digit(radix) {
            number = number.saturating_mul(radix).saturating_add(digit);
        }
    }
    number
}

/// The offset of the first byte from `at` on that is one of `firsts`.
#[inline(always)]
fn next_candidate(firsts: &[u8], text: &[u8], mut at: usize) -> Option<usize> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    while let Some(eight) = text[at..].first_chunk() {
        let mut hits = 0;
        for &first in firsts {
            // The lowest byte that is zero is the lowest whose top bit is set here.
            let differences = u64::from_le_bytes(*eight) ^ (first as u64 * ONES);
            hits |= differences.wrapping_sub(ONES) & !differences & (0x80 * ONES);
        }
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    Some(at + text[at..].iter().position(|byte| firsts.contains(byte))?)
}

impl<T: Storage> Escapes<T> {
    /// The text with each escape replaced. It is borrowed if there is none.
    ///
    /// `table` is the block's automaton, `B` the room for its memo, and `R` the room for a group. `map` appends what the user's
    /// function gives for the part of the escape with an index, and returns whether it gave anything.
    ///
    /// # Errors
    /// The first escape that stands for nothing.
    #[inline(always)]
    pub fn decode<'s, S: Source + ?Sized, D: Decoded<S> + ?Sized, B: Bits, R: Registers, E>(
        &self,
        table: &Table<'_>,
        text: Stretch<'s, S>,
        mut map: impl FnMut(usize, &'s S, &mut Output<S, D>) -> bool,
    ) -> Result<Cow<'s, D>, Flaw<E>> {
        let (bytes, mut memo) = (text.bytes(), Memo::<B>::default());
        let piece = |start: usize, end: usize| Stretch { start: text.start + start, end: text.start + end, ..text };
        let mut out = Output::<S, D>(D::with_capacity(0), PhantomData);
        // A high surrogate that waits for its low one, and its escape.
        let mut high: Option<(u32, Stretch<'s, S>)> = None;
        let (mut copied, mut at) = (0, 0);
        while let Some(start) = next_candidate(&self.firsts, bytes, at) {
            let (action, end) = memo.longest_inline(table, 0, bytes, start);
            at = end;
            let Some((part, meaning)) = self.escapes.get(action as usize) else { continue };
            if copied == 0 {
                out.0 = D::with_capacity(bytes.len());
            }
            let escape = piece(start, end);
            let part = part.of::<S, R>(escape);
            if let Some((first, before)) = high.take() {
                let second = number(part.bytes(), 16).wrapping_sub(0xDC00);
                if !::core::matches!(meaning, Meaning::Utf16) || start != copied || second >= 0x400 {
                    return Err(Flaw::of(before, LONE_SURROGATE));
                }
                out.push(char::from_u32(0x10000 + ((first - 0xD800) << 10) + second));
                copied = end;
                continue;
            }
            if copied < start {
                D::push_source(&mut out.0, piece(copied, start).text());
            }
            copied = end;
            let require = |holds: bool, why: &'static Why| if holds { Ok(()) } else { Err(Flaw::<E>::of(escape, why)) };
            match meaning {
                Meaning::Text(text) => D::push_bytes(&mut out.0, text),
                Meaning::Part => D::push_source(&mut out.0, part.text()),
                Meaning::Char(radix) => require(out.push(char::from_u32(number(part.bytes(), *radix))), NO_CHARACTER)?,
                Meaning::Utf16 => match number(part.bytes(), 16) {
                    unit @ 0xD800..=0xDBFF => high = Some((unit, escape)),
                    0xDC00..=0xDFFF => return Err(Flaw::of(escape, LONE_SURROGATE)),
                    unit => require(out.push(char::from_u32(unit)), NO_CHARACTER)?,
                },
                Meaning::Byte(radix) => match number(part.bytes(), *radix) {
                    byte @ 0..=0xFF => D::push_bytes(&mut out.0, &[byte as u8]),
                    _ => return Err(Flaw::of(escape, NO_BYTE)),
                },
                Meaning::Mapped => require(map(action as usize, part.text(), &mut out), REFUSED)?,
            }
        }
        if let Some((_, escape)) = high {
            return Err(Flaw::of(escape, LONE_SURROGATE));
        }
        if copied == 0 {
            return Ok(unescaped(text));
        }
        D::push_source(&mut out.0, piece(copied, bytes.len()).text());
        Ok(Cow::Owned(out.0))
    }
}
