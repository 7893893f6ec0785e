//! The floating-point number that a text spells, exactly as the standard library would give it.
//!
//! Most texts have a few digits, a point and no exponent. Such a number is an integer over a power of ten, and is found by one
//! multiplication with the reciprocal of that power (Eisel and Lemire, 2021). Where the product is too close to the middle between
//! two floats to tell which is nearer, and for all other texts, the standard library decides.

use super::super::lexer::layers::Why;
use super::super::prelude::*;
use super::numbers::{MOST_DIGITS, NO_NUMBER, NumberThatRadixCanMake, is_separator, take_digits};
use super::part::Stretch;
use ::core::str::FromStr;

/// The generator refuses such a rule, unless an alias hides that its payload is a float.
const NOT_DECIMAL: &Why = &Why("is not in radix 10, which a float has to be");

impl NumberThatRadixCanMake for f64 {
    #[inline(always)]
    fn read(text: Stretch<'_, [u8]>, radix: u32) -> Result<Self, &'static Why> {
        if radix != 10 {
            return Err(NOT_DECIMAL);
        }
        if let Some(number) = plain_decimal(text) { Ok(number) } else { any_float(text.bytes()).ok_or(NO_NUMBER) }
    }
}

impl NumberThatRadixCanMake for f32 {
    #[inline(always)]
    fn read(text: Stretch<'_, [u8]>, radix: u32) -> Result<Self, &'static Why> {
        if radix != 10 {
            return Err(NOT_DECIMAL);
        }
        any_float(text.bytes()).ok_or(NO_NUMBER)
    }
}

/// For each power of ten: its reciprocal, rounded down to 64 significant bits, and the power of two that this was multiplied by.
static RECIPROCALS: [(u64, u32); MOST_DIGITS + 1] = {
    let (mut table, mut power) = ([(0, 0); MOST_DIGITS + 1], 0);
    while power <= MOST_DIGITS {
        let divisor = 10u128.pow(power as u32);
        let shift = 63 + divisor.next_power_of_two().ilog2();
        table[power] = (((1 << shift) / divisor) as u64, shift);
        power += 1;
    }
    table
};

/// The number of a text such as `-12.75`. `None` if the text has another shape, or if its rounding is not certain.
#[inline(always)]
fn plain_decimal(mut text: Stretch<'_, [u8]>) -> Option<f64> {
    let is_negative = *text.bytes().first()? == b'-';
    text.start += is_negative as usize;
    let first = text.start;
    let mut digits = take_digits(&mut text, 0);
    let (before_point, mut after_point) = (text.start - first, 0);
    if text.start < text.end && text.source[text.start] == b'.' {
        text.start += 1;
        after_point = text.end - text.start;
        digits = take_digits(&mut text, digits);
    }
    if text.start != text.end || (before_point + after_point).wrapping_sub(1) >= MOST_DIGITS {
        return None;
    }
    let sign = (is_negative as u64) << 63;
    if digits == 0 {
        return Some(f64::from_bits(sign));
    }
    let ((reciprocal, shift), zeros) = (RECIPROCALS[after_point], digits.leading_zeros());
    // The reciprocal and the product are both rounded down, so the true product is less than 2 more than this.
    let product = (((digits << zeros) as u128 * reciprocal as u128) >> 64) as u64;
    // A float keeps 53 bits, and the product has 63 or 64.
    let dropped = 10 + (product >> 63) as u32;
    let (rest, half) = (product & ((1 << dropped) - 1), 1 << (dropped - 1));
    if rest == half || rest + 1 == half {
        return None;
    }
    // The leading bit of the mantissa adds one to the exponent, and so does a mantissa that rounding has carried over.
    let (mantissa, exponent) = ((product >> dropped) + (rest > half) as u64, 1022 + 52 + 64 + dropped - zeros - shift);
    Some(f64::from_bits(sign | (((exponent as u64) << 52) + mantissa)))
}

#[inline(never)]
fn any_float<F: FromStr>(text: &[u8]) -> Option<F> {
    if text.iter().any(|&byte| is_separator(byte)) { without_separators(text) } else { parsed(text) }
}

fn parsed<F: FromStr>(text: &[u8]) -> Option<F> {
    ::core::str::from_utf8(text).ok()?.parse().ok()
}

/// Spells the number anew as `+.DIGITSe+POWER`, in bounded room, for the standard library to read.
fn without_separators<F: FromStr>(text: &[u8]) -> Option<F> {
    /// The middle between two floats has fewer significant digits than this. Of any later digit, it only matters whether it is 0.
    const MOST_SIGNIFICANT: usize = 770;
    let (is_negative, unsigned) = split_sign(text);
    let mut halves = unsigned.splitn(2, |byte| byte | 0x20 == b'e');
    let (mantissa, mut power) = (halves.next()?, halves.next().map_or(Some(0), exponent)?);
    let mut spelled = [b'0'; 2 + MOST_SIGNIFICANT + 6];
    let (mut count, mut has_digits, mut is_fraction) = (0, false, false);
    for &byte in mantissa.iter().filter(|&&byte| !is_separator(byte)) {
        match byte {
            b'.' if !is_fraction => is_fraction = true,
            b'0' if count == 0 => power -= is_fraction as i64,
            b'0'..=b'9' => {
                count = (count + 1).min(MOST_SIGNIFICANT);
                spelled[1 + count] = spelled[1 + count].max(byte);
                power += !is_fraction as i64;
            }
            _ => return None,
        }
        has_digits |= byte != b'.';
    }
    let sign = |is_negative: bool| if is_negative { b'-' } else { b'+' };
    let (end, size) = (2 + count.max(1), power.unsigned_abs().min(9999));
    let digit = |unit: u64| b'0' + (size / unit % 10) as u8;
    spelled[..2].copy_from_slice(&[sign(is_negative), b'.']);
    spelled[end..end + 6].copy_from_slice(&[b'e', sign(power < 0), digit(1000), digit(100), digit(10), digit(1)]);
    parsed(&spelled[..end + 6]).filter(|_| has_digits)
}

/// Whether a text starts with a minus, and the text without its sign.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// The number after an `e`. One that no count of digits could make up for is cut down.
fn exponent(text: &[u8]) -> Option<i64> {
    let (is_negative, unsigned) = split_sign(&text[text.iter().position(|&byte| !is_separator(byte))?..]);
    let mut size: Option<i64> = None;
    for &byte in unsigned.iter().filter(|&&byte| !is_separator(byte)) {
        size = Some((10 * size.unwrap_or(0) + (byte as char).to_digit(10)? as i64).min(1 << 56));
    }
    size.map(|size| if is_negative { -size } else { size })
}
