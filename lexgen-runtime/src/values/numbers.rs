//! The number that a text spells, exactly as the standard library would give it.
//!
//! A text may start with a sign, and with `0x`, `0o` or `0b` where that fits the radix. From there on, `_` and `'` are passed over.
//!
//! Decimal digits are read eight at a time, so the length of a short number costs no branch. The word is shifted until its digits
//! are the last bytes, and three multiplications then join them in pairs:
//!
//! ```text
//! loaded     4 0 9 6 ; x = 1
//! shifted    0 0 0 0 4 0 9 6
//! joined      00  00  40  96      0000  4096      4096
//! ```

use super::super::lexer::layers::Why;
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::make::Flaw;
use super::part::Stretch;
use ::core::convert::TryFrom;

/// Any number of this many decimal digits fits 64 bits.
pub const MOST_DIGITS: usize = 19;
/// A decoded text can be anything, although the generator checks all others.
pub const NO_NUMBER: &Why = &Why("is not a number");

/// A type that `radix` can make. When a payload is none, rustc quotes the name of this trait.
pub trait NumberThatRadixCanMake: Sized {
    /// The number that `text` spells.
    ///
    /// # Errors
    /// Why the type has no such number.
    fn read(text: Stretch<'_, [u8]>, radix: u32) -> Result<Self, &'static Why>;
}

/// The number that `text` spells. A flaw is reported at `part`, which is the same text unless that was decoded.
#[inline(always)]
pub fn number<N: NumberThatRadixCanMake, E>(
    text: Stretch<'_, impl Source + ?Sized>,
    radix: u32,
    part: Stretch<'_, impl Source + ?Sized>,
) -> Result<N, Flaw<E>> {
    match N::read(Stretch { source: text.source.as_input(), start: text.start, end: text.end }, radix) {
        Ok(number) => Ok(number),
        Err(why) => Err(Flaw::of(part, why)),
    }
}

/// Whether a byte is passed over between digits.
#[inline(always)]
pub fn is_separator(byte: u8) -> bool {
    byte == b'_' || byte == b'\''
}

/// Appends the decimal digits at the start of `text` to `value`, which may wrap around, and moves `text` past them.
#[inline(always)]
pub fn take_digits(text: &mut Stretch<'_, [u8]>, mut value: u64) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    static POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    loop {
        let digits = eight(text.source, text.start) ^ (0x30 * ONES);
        // A byte is no digit if it is 10 or more. A carry out of one can only spoil the bytes after it.
        let others = (digits.wrapping_add(0x76 * ONES) | digits) & (0x80 * ONES);
        let count = (others.trailing_zeros() as usize / 8).min(text.end - text.start);
        // One shift by 64 bits would fail.
        let last = digits << (32 - 4 * count) << (32 - 4 * count);
        let pairs = (last.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_FFFF_0000_FFFF;
        value = value.wrapping_mul(POWERS[count]).wrapping_add(fours.wrapping_mul(1 + (10_000 << 32)) >> 32);
        text.start += count;
        if count < 8 {
            return value;
        }
    }
}

/// The eight bytes from `at` on, the first one lowest, with zeros past the end of the input.
#[inline(always)]
fn eight(input: &[u8], at: usize) -> u64 {
    #[cold]
    fn last_bytes(rest: &[u8]) -> u64 {
        rest.iter().rev().fold(0, |word, &byte| (word << 8) | byte as u64)
    }
    let rest = &input[at..];
    if let Some(bytes) = rest.first_chunk() { u64::from_le_bytes(*bytes) } else { last_bytes(rest) }
}

/// Whether an integer has a minus, and its magnitude unless that is beyond 128 bits.
#[inline(never)]
fn any_integer(text: &[u8], radix: u32) -> Result<(bool, Option<u128>), &'static Why> {
    let (is_negative, unsigned) = match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    };
    let digits = match (radix, unsigned) {
        (16, [b'0', b'x' | b'X', rest @ ..])
        | (8, [b'0', b'o' | b'O', rest @ ..])
        | (2, [b'0', b'b' | b'B', rest @ ..]) => rest,
        _ => unsigned,
    };
    let (mut magnitude, mut has_digits) = (Some(0u128), false);
    for &byte in digits {
        if !is_separator(byte) {
            let digit = (byte as char).to_digit(radix).ok_or(NO_NUMBER)?;
            magnitude = magnitude.and_then(|sum| sum.checked_mul(radix as u128)?.checked_add(digit as u128));
            has_digits = true;
        }
    }
    if has_digits { Ok((is_negative, magnitude)) } else { Err(NO_NUMBER) }
}

macro_rules! integers {
    ($($kind:ident)*) => {$(
        impl NumberThatRadixCanMake for $kind {
            #[inline(always)]
            fn read(text: Stretch<'_, [u8]>, radix: u32) -> Result<Self, &'static Why> {
                const TOO_LARGE: &Why = &Why(::core::concat!("is too large for `", ::core::stringify!($kind), "`"));
                const TOO_SMALL: &Why = &Why(::core::concat!("is too small for `", ::core::stringify!($kind), "`"));
                const SIGNED: &Why = &Why(::core::concat!("has a minus, which `", ::core::stringify!($kind), "` cannot have"));
                if radix == 10 && (text.end - text.start).wrapping_sub(1) < MOST_DIGITS {
                    let mut rest = text;
                    let value = take_digits(&mut rest, 0);
                    if rest.start == rest.end {
                        return Self::try_from(value).map_err(|_| TOO_LARGE);
                    }
                }
                match any_integer(text.bytes(), radix)? {
                    (false, magnitude) => magnitude.and_then(|it| Self::try_from(it).ok()).ok_or(TOO_LARGE),
                    (true, _) if Self::MIN == 0 => Err(SIGNED),
                    (true, magnitude) => {
                        magnitude.and_then(|it| Self::try_from(0i128.checked_sub_unsigned(it)?).ok()).ok_or(TOO_SMALL)
                    }
                }
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
