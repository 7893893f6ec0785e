//! Holds the decoder to a plain one, on a block that has every kind of result and escapes that overlap.

use lexgen_core::Spec;
use std::ops::Range;

/// One token takes the whole input.
pub const SPEC: &str = r#"
use std::borrow::Cow;
escapes all {
    "\\n" => "\n";
    "\\nn" => "";
    r"\\(?<c>[\\é])" => c;
    r"\\u(?<unit>[0-9a-f]{4})" => utf16(unit);
    r"\\u\{(?<code>[0-9a-f][0-9a-f_]*)\}" => char(code, 16);
    r"\\(?<code>[0-7]{1,3})" => char(code, 8);
    r"&#*(?<name>[a-f]+)#*;" => name;
}
Text(Cow<'s, str>) = any+, decode = all;
"#;

/// What inputs are made of. Surrogates are too rare otherwise.
const PIECES: [&str; 24] = [
    "\\",
    "\\",
    "\\u",
    "\\u{",
    "\\ud83d",
    "\\ude00",
    "}",
    "n",
    "u",
    "d8",
    "dc",
    "00",
    "0",
    "1",
    "7",
    "f",
    "a",
    "_",
    "&",
    "#",
    ";",
    "é",
    "😀",
    "plain text ",
];

/// An input in which each byte stands for a piece.
pub fn input(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| PIECES[usize::from(byte) % PIECES.len()]).collect()
}

enum Piece<'a> {
    Text(&'a str),
    Code(Option<u32>),
    Unit(u32),
}

fn run_of<'a>(text: &'a str, members: &str) -> (&'a str, &'a str) {
    text.split_at(text.len() - text.trim_start_matches(|c| members.contains(c)).len())
}

/// The longest escape at the start of `text`, and what follows it.
fn escape(text: &str) -> Option<(Piece<'_>, &str)> {
    if let Some(rest) = text.strip_prefix('&') {
        let (name, rest) = run_of(rest.trim_start_matches('#'), "abcdef");
        return Some((Piece::Text(name), rest.trim_start_matches('#').strip_prefix(';')?)).filter(|_| !name.is_empty());
    }
    let text = text.strip_prefix('\\')?;
    if let Some(rest) = text.strip_prefix("u{") {
        let (digits, rest) = run_of(rest, "0123456789abcdef_");
        let code = Piece::Code(u32::from_str_radix(&digits.replace('_', ""), 16).ok());
        return Some((code, rest.strip_prefix('}')?)).filter(|_| digits.starts_with(|c| c != '_'));
    }
    if let Some(rest) = text.strip_prefix('u') {
        return Some((
            Piece::Unit(u32::from_str_radix(run_of(rest, "0123456789abcdef").0.get(..4)?, 16).ok()?),
            &rest[4..],
        ));
    }
    let (digits, rest) = text.split_at(run_of(text, "01234567").0.len().min(3));
    if !digits.is_empty() {
        return Some((Piece::Code(u32::from_str_radix(digits, 8).ok()), rest));
    }
    let fixed = [("nn", ""), ("n", "\n"), ("\\", "\\"), ("é", "é")];
    fixed.into_iter().find_map(|(escape, meaning)| Some((Piece::Text(meaning), text.strip_prefix(escape)?)))
}

/// The decoded text, or the place of the first escape that stands for nothing.
pub fn decoded(input: &str) -> Result<String, Range<usize>> {
    let (mut out, mut text) = (String::new(), input);
    while let Some(first) = text.chars().next() {
        let (own, after) = text.split_at(first.len_utf8());
        let (piece, mut rest) = escape(text).unwrap_or((Piece::Text(own), after));
        let place = input.len() - text.len()..input.len() - rest.len();
        match (piece, escape(rest)) {
            (Piece::Text(text), _) => out += text,
            (Piece::Unit(high @ 0xD800..0xDC00), Some((Piece::Unit(low @ 0xDC00..0xE000), after))) => {
                out += &String::from_utf16_lossy(&[high as u16, low as u16]);
                rest = after;
            }
            (Piece::Unit(code), _) => out.push(char::from_u32(code).ok_or(place)?),
            (Piece::Code(code), _) => out.push(code.and_then(char::from_u32).ok_or(place)?),
        }
        text = rest;
    }
    Ok(out)
}

/// Decodes an input by the runtime, which the commands share with compiled scanners, and compares.
pub fn check(input: &str) {
    thread_local!(static PARSED: Spec = crate::spec(SPEC));
    let Some(token) = PARSED.with(|spec| lexgen_core::toolbox::run(spec, input.as_bytes()).expect("a text").next())
    else {
        return;
    };
    let found = token.value.ok_or_else(|| token.error.expect("a value or an error").at);
    assert_eq!(found, decoded(input).map(|text| lexgen_core::quoted(text.as_bytes())), "{input:?}");
}
