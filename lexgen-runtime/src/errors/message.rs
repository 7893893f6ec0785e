//! The words of a diagnostic. A message owns its few bytes of the source, so it outlives a stream's text without `alloc`.

use super::super::prelude::*;
use ::core::fmt::Write;

/// The start of some text of the user's. It displays in backticks, with control characters escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Excerpt {
    bytes: [u8; Self::LONGEST],
    length: u8,
    is_cut: bool,
}

impl Excerpt {
    const LONGEST: usize = 30;

    /// As much of `text` as fits.
    pub fn new(text: &[u8]) -> Self {
        let mut length = text.len().min(Self::LONGEST);
        // A character has at most three bytes after its first.
        while length < text.len() && length + 3 > Self::LONGEST && text[length] & 0xC0 == 0x80 {
            length -= 1;
        }
        let mut bytes = [0; Self::LONGEST];
        bytes[..length].copy_from_slice(&text[..length]);
        Self { bytes, length: length as u8, is_cut: length < text.len() }
    }

    fn only_character(&self) -> Option<char> {
        let mut characters = ::core::str::from_utf8(&self.bytes[..self.length as usize]).ok()?.chars();
        characters.next().filter(|_| characters.next().is_none())
    }
}

/// The ASCII sign that a character is easily taken for.
fn look_alike(character: char) -> Option<char> {
    Some(match character {
        '\u{FF01}'..='\u{FF5E}' => char::from((character as u32 - 0xFEE0) as u8),
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => ' ',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{B4}' | '\u{2018}' | '\u{2019}' | '\u{2032}' => '\'',
        '\u{201C}'..='\u{201E}' | '\u{2033}' => '"',
        '\u{201A}' | '\u{3001}' => ',',
        '\u{2024}' | '\u{3002}' => '.',
        '\u{2044}' | '\u{2215}' => '/',
        '\u{589}' | '\u{2236}' => ':',
        '\u{37E}' => ';',
        '\u{2217}' => '*',
        '\u{2223}' => '|',
        _ => return None,
    })
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        for chunk in self.bytes[..self.length as usize].utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\\' | '"' | '\'' => f.write_char(character)?,
                    _ => fmt::Display::fmt(&character.escape_debug(), f)?,
                }
            }
            for byte in chunk.invalid() {
                ::core::write!(f, "\\x{:02X}", byte)?;
            }
        }
        f.write_str(if self.is_cut { "...`" } else { "`" })
    }
}

// Scanners export this type itself. An attribute is no comment, so they keep its documentation.
#[doc = "What could have gone on with a token. It displays as a list for an \"expected ...\" message."]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Expectation<'a> {
    /// A bit for each ASCII character.
    ascii: [u64; 2],
    closer: &'a str,
}

/// The bits of the characters from `first` to `last`.
const fn between(first: u8, last: u8) -> u128 {
    (u128::MAX >> (127 - last)) & (u128::MAX << first)
}

/// Sets of characters that have a name, the larger ones first.
const NAMED_SETS: [(u128, &str); 5] = [
    (between(b'a', b'z') | between(b'A', b'Z'), "a letter"),
    (between(b'a', b'z'), "a lower-case letter"),
    (between(b'A', b'Z'), "a capital letter"),
    (between(b'0', b'9') | between(b'a', b'f') | between(b'A', b'F'), "a hexadecimal digit"),
    (between(b'0', b'9'), "a digit"),
];

impl<'a> Expectation<'a> {
    /// A longer list would help nobody.
    const MOST_LISTED: usize = 16;

    /// The ASCII characters that pass a test.
    pub(crate) fn characters(passes: impl Fn(u8) -> bool) -> Self {
        let bits = (0..128).filter(|&byte| passes(byte)).fold(0u128, |bits, byte| bits | (1 << byte));
        Self { ascii: [bits as u64, (bits >> 64) as u64], closer: "" }
    }

    /// The text that would have closed the token.
    pub(crate) fn closing(closer: &'a str) -> Self {
        Self { ascii: [0; 2], closer }
    }

    #[doc = "The text that would have closed the token, if it is not closed."]
    pub fn closer(&self) -> Option<&'a str> {
        Some(self.closer).filter(|closer| !closer.is_empty())
    }

    #[doc = "The ASCII characters that could have come next, if the token breaks off or has a faulty piece."]
    pub fn chars(&self) -> impl Iterator<Item = char> {
        let bits = self.bits();
        (0..128u8).filter(move |&byte| (bits >> byte) & 1 != 0).map(char::from)
    }

    fn bits(&self) -> u128 {
        self.ascii[0] as u128 | ((self.ascii[1] as u128) << 64)
    }

    /// Splits the expected characters into whole named sets, such as the digits, and those that are left over. Letters and digits
    /// come first among the latter.
    fn parts(&self) -> (impl Iterator<Item = &'static str>, impl Iterator<Item = u8>) {
        let (mut rest, mut names) = (self.bits(), [None; NAMED_SETS.len()]);
        for (name, (set, words)) in names.iter_mut().zip(NAMED_SETS) {
            if rest & set == set {
                (rest, *name) = (rest & !set, Some(words));
            }
        }
        let others = move |are_words: bool| {
            (0..128u8).filter(move |byte| (rest >> byte) & 1 != 0 && byte.is_ascii_alphanumeric() == are_words)
        };
        (IntoIterator::into_iter(names).flatten(), others(true).chain(others(false)))
    }

    fn count(&self) -> usize {
        let (names, others) = self.parts();
        names.count() + others.count()
    }

    /// Whether a message should name it.
    fn is_helpful(&self) -> bool {
        self.closer().is_some() || (1..=Self::MOST_LISTED).contains(&self.count())
    }
}

impl fmt::Display for Expectation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(closer) = self.closer() {
            return fmt::Display::fmt(&Excerpt::new(closer.as_bytes()), f);
        }
        let ((names, others), count, mut written) = (self.parts(), self.count(), 0);
        let mut write = |part: &dyn fmt::Display| {
            let separator = if written == 0 {
                ""
            } else if written + 1 == count {
                " or "
            } else {
                ", "
            };
            written += 1;
            ::core::write!(f, "{}{}", separator, part)
        };
        for name in names {
            write(&name)?;
        }
        for byte in others {
            write(&Excerpt::new(&[byte]))?;
        }
        if count == 0 { f.write_str("nothing") } else { Ok(()) }
    }
}

/// What is said about an error. A `kind` is the description of the token that was being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Message<'a> {
    /// Words that need nothing from the source.
    Plain(&'a str),
    /// A text that starts no token.
    Unexpected(Excerpt),
    /// Words and a text, as in ``unclosed `(` ``.
    About(&'a str, Excerpt),
    /// A text whose value cannot be made and the reason, as in `` `300` is too large for `u8` ``.
    Flawed(Excerpt, &'a str),
    /// A callback has refused the text.
    Rejected {
        /// The kind.
        kind: Option<&'a str>,
        /// The whole text.
        text: Excerpt,
    },
    /// A piece does not fit into a token.
    Invalid {
        /// The kind.
        kind: Option<&'a str>,
        /// The piece.
        piece: Excerpt,
        /// What could have stood in place of its last character.
        expected: Expectation<'a>,
    },
    /// A token breaks off.
    Broken {
        /// The kind.
        kind: Option<&'a str>,
        /// All that there is of the token.
        text: Excerpt,
        /// What could have come next.
        expected: Expectation<'a>,
    },
}

impl<'a> Message<'a> {
    /// What was expected, which may be nothing.
    pub fn expected(&self) -> Expectation<'a> {
        match *self {
            Self::Invalid { expected, .. } | Self::Broken { expected, .. } => expected,
            Self::Plain(_) | Self::Unexpected(_) | Self::About(..) | Self::Flawed(..) | Self::Rejected { .. } => {
                Expectation::default()
            }
        }
    }
}

/// What to put before a description. One that quotes a text or has an article of its own gets nothing.
fn article(description: &str) -> &'static str {
    match description.as_bytes() {
        [b'`', ..] | [b'a', b' ', ..] | [b'a', b'n', b' ', ..] | [b't', b'h', b'e', b' ', ..] => "",
        [b'a' | b'e' | b'i' | b'o' | b'u', ..] => "an ",
        _ => "a ",
    }
}

/// A description as it stands after an adjective.
fn without_article(description: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| description.strip_prefix(article)).unwrap_or(description)
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Plain(words) => f.write_str(words),
            Self::Unexpected(text) => {
                ::core::write!(f, "unexpected {}", text)?;
                let Some(character) = text.only_character().filter(|character| !character.is_ascii()) else {
                    return Ok(());
                };
                ::core::write!(f, " (U+{:04X})", character as u32)?;
                look_alike(character).map_or(Ok(()), |sign| ::core::write!(f, ", which looks like `{}`", sign))
            }
            Self::About(words, text) => ::core::write!(f, "{} {}", words, text),
            Self::Flawed(text, why) => ::core::write!(f, "{} {}", text, why),
            Self::Rejected { kind, text } => {
                ::core::write!(f, "invalid {} {}", kind.map_or("token", without_article), text)
            }
            Self::Invalid { kind: None, piece, .. } => ::core::write!(f, "invalid {}", piece),
            Self::Invalid { kind: Some(kind), piece, .. } => {
                ::core::write!(f, "invalid {} in {}{}", piece, article(kind), kind)
            }
            Self::Broken { kind, text, expected } => {
                f.write_str(if expected.closer().is_some() { "unclosed " } else { "incomplete " })?;
                match kind {
                    Some(kind) => f.write_str(without_article(kind)),
                    None => fmt::Display::fmt(&text, f),
                }
            }
        }?;
        if self.expected().is_helpful() { ::core::write!(f, ": expected {}", self.expected()) } else { Ok(()) }
    }
}
