//! What a careful user of logos writes to get the same values.

use rustc_hash::FxHashMap;
pub use std::borrow::Cow;

/// An interner. It borrows its names from the sources, which is the quickest kind.
#[derive(Default)]
pub struct Names<'s> {
    symbols: FxHashMap<&'s str, u32>,
    texts: Vec<&'s str>,
}

#[inline]
pub fn name<'s>(text: &'s str, Names { symbols, texts }: &mut Names<'s>) -> u32 {
    *symbols.entry(text).or_insert_with(|| {
        texts.push(text);
        texts.len() as u32 - 1
    })
}

#[inline]
pub fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte == b'_') { Cow::Owned(text.replace('_', "")) } else { Cow::Borrowed(text) }
}

/// The text of a string that may have a prefix, and has this many quotes at each end.
#[inline]
pub fn within_quotes(text: &str, quotes: usize) -> &str {
    let prefix = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
    &text[prefix + quotes..text.len() - quotes]
}

/// The text with the escapes of `grammars/escapes.lex` replaced.
#[inline]
pub fn decoded(text: &str) -> Option<Cow<'_, str>> {
    if text.contains('\\') { replaced(text).map(Cow::Owned) } else { Some(Cow::Borrowed(text)) }
}

fn hexadecimal(digits: Option<&str>) -> Option<u32> {
    u32::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, 16).ok()
}

fn replaced(mut rest: &str) -> Option<String> {
    let mut out = String::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        out.push_str(before);
        let (code, length) = match escape.as_bytes() {
            [b'\n', ..] => {
                rest = &escape[1..];
                continue;
            }
            [b'n', ..] => (0x0A, 1),
            [b't', ..] => (0x09, 1),
            [b'r', ..] => (0x0D, 1),
            [b'b', ..] => (0x08, 1),
            [b'f', ..] => (0x0C, 1),
            [b'0', ..] => (0, 1),
            [same @ (b'\\' | b'"' | b'\'' | b'/'), ..] => (u32::from(*same), 1),
            _ => numbered(escape).unwrap_or((u32::from(b'\\'), 0)),
        };
        out.push(char::from_u32(code)?);
        rest = &escape[length..];
    }
    out.push_str(rest);
    Some(out)
}

/// The code point and the length of an escape that has a number.
fn numbered(escape: &str) -> Option<(u32, usize)> {
    match escape.as_bytes() {
        [b'x', ..] => Some((hexadecimal(escape.get(1..3))?, 3)),
        [b'u', b'{', rest @ ..] => {
            let count = rest.iter().take(7).position(|&byte| byte == b'}')?;
            Some((hexadecimal(escape.get(2..2 + count))?, count + 3))
        }
        [b'u', ..] => {
            let unit = hexadecimal(escape.get(1..5))?;
            match (unit, escape.get(5..7).filter(|&next| next == "\\u").and_then(|_| hexadecimal(escape.get(7..11)))) {
                (0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => {
                    Some((0x10000 + ((unit - 0xD800) << 10) + low - 0xDC00, 11))
                }
                _ => Some((unit, 5)),
            }
        }
        _ => None,
    }
}
