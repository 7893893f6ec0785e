//! Escapes, sets of characters, Unicode properties, and ANTLR's way to ignore case.

use crate::regex_text;
use lexgen_automata::pattern::Set;

/// What ANTLR's property `EmojiRK` holds: regional indicators, the bases of keycaps, and five signs.
const EMOJI_RK: &str = r"\p{Regional_Indicator}*#0-9\xA9\xAE\x{2122}\x{3030}\x{303D}";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Class {
    pub(super) set: Set,
    /// For a set with Unicode properties: a regex that names them.
    pub(super) spelling: Option<String>,
}

/// The members of a set, as they are read.
#[derive(Default)]
pub(super) struct Members {
    pub(super) ranges: Vec<(u32, u32)>,
    /// Each as a regex.
    properties: String,
    of_properties: Set,
}

impl Members {
    pub(super) fn add(&mut self, low: u32, high: u32, is_caseless: bool) {
        self.ranges.extend(range(low, high, is_caseless).ranges());
    }

    /// Returns false if the property is not known.
    pub(super) fn add_property(&mut self, name: &str, is_negated: bool) -> bool {
        let regex = match name.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
            "emojipresentation=emojidefault" => r"[\p{Emoji}&&\p{Emoji_Presentation}]".to_owned(),
            "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
            "emojipresentation=text" => r"\P{Emoji}".to_owned(),
            "emojirk" => format!("[{EMOJI_RK}]"),
            "emojinrk" => format!(r"[\p{{Emoji}}--{EMOJI_RK}]"),
            // ANTLR means the whole category by this name, and takes the classes of POSIX as ICU defines them.
            "control" => r"\p{C}".to_owned(),
            "xdigit" => r"[\p{Nd}\p{Hex_Digit}]".to_owned(),
            "alnum" => r"[\p{Alphabetic}\p{Nd}]".to_owned(),
            "blank" => r"[\p{Zs}\t]".to_owned(),
            "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".to_owned(),
            "print" => r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]".to_owned(),
            // ANTLR has a table of its own for this.
            "extendedpictographic" | "ep" => return false,
            _ if !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-=".contains(c)) => return false,
            _ => format!(r"\p{{{name}}}"),
        };
        let regex = match regex.strip_prefix(r"\p") {
            _ if !is_negated => regex,
            Some(rest) => format!(r"\P{rest}"),
            None => format!("[^{regex}]"),
        };
        let Some(set) = Set::of_regex(&regex) else { return false };
        self.properties += &regex;
        self.of_properties = self.of_properties.union(&set);
        true
    }

    pub(super) fn class(self, is_negated: bool) -> Class {
        let listed = Set::new(self.ranges);
        let all = listed.union(&self.of_properties);
        let caret = if is_negated { "^" } else { "" };
        Class {
            set: if is_negated { Set::all_chars().minus(&all) } else { all },
            spelling: (!self.properties.is_empty()).then(|| format!("[{caret}{}{}]", list(&listed), self.properties)),
        }
    }
}

/// A set as it stands between the brackets of a regex.
pub(super) fn list(set: &Set) -> String {
    regex_text::ranges(set.ranges(), |symbol| regex_text::ascii_symbol(symbol, r"\[]^-&~"))
}

/// The lower and the upper case of a character, by Unicode's mappings of one character to one.
fn cases(symbol: u32) -> (u32, u32) {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<u32> {
        if mapped.len() == 1 { mapped.next().map(u32::from) } else { None }
    }
    let Some(c) = char::from_u32(symbol) else { return (symbol, symbol) };
    // The standard library maps these to several characters.
    match symbol {
        0x130 => ('i'.into(), symbol),
        0x1F80..=0x1F87 | 0x1F90..=0x1F97 | 0x1FA0..=0x1FA7 => (symbol, symbol + 8),
        0x1FB3 | 0x1FC3 | 0x1FF3 => (symbol, symbol + 9),
        _ => (only(c.to_lowercase()).unwrap_or(symbol), only(c.to_uppercase()).unwrap_or(symbol)),
    }
}

pub(super) fn has_case(c: char) -> bool {
    let (lower, upper) = cases(c.into());
    lower != upper
}

/// The characters of a range. To ignore case, ANTLR looks only at its ends: if they are of one case, and as far apart
/// in the other, it takes the range in both.
pub(super) fn range(low: u32, high: u32, is_caseless: bool) -> Set {
    let ((lower_low, upper_low), (lower_high, upper_high)) = (cases(low), cases(high));
    let is_of_one_case = (lower_low == low) == (lower_high == high);
    let is_parallel = lower_high.wrapping_sub(lower_low) == upper_high.wrapping_sub(upper_low);
    if is_caseless && is_of_one_case && is_parallel {
        Set::new(vec![(lower_low, lower_high), (upper_low, upper_high)])
    } else {
        Set::new(vec![(low, high)])
    }
}

/// The code point of the escape at the start of `text`, which is after the backslash, and the rest of the text.
pub(super) fn escape(text: &str) -> Option<(u32, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let symbol = match first {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{C}',
        '\\' | '\'' | ']' | '-' => first,
        'u' => {
            let (digits, rest) = match rest.strip_prefix('{') {
                Some(braced) => braced.split_once('}')?,
                None => rest.split_at_checked(4)?,
            };
            let symbol = u32::from_str_radix(digits, 16).ok().filter(|&symbol| symbol <= 0x10_FFFF)?;
            return Some((symbol, rest));
        }
        _ => return None,
    };
    Some((symbol.into(), rest))
}

/// The text of a literal, in which two surrogates make one character. `None` if one stands alone.
pub(super) fn text(symbols: &[u32]) -> Option<String> {
    let mut units: Vec<u16> = Vec::new();
    for &symbol in symbols {
        match char::from_u32(symbol) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(symbol as u16),
        }
    }
    String::from_utf16(&units).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn properties_have_the_meaning_of_antlr() {
        for (name, inside, outside) in [
            ("Control", '\u{200B}', ' '),
            ("XDigit", '٣', 'g'),
            ("Alnum", 'é', '_'),
            ("Blank", '\t', '\n'),
            ("Graph", '!', ' '),
            ("Print", ' ', '\t'),
            ("EmojiRK", '©', '😀'),
            ("EmojiNRK", '😀', '7'),
            ("EmojiPresentation=Text", 'a', '7'),
        ] {
            let source = format!(r"lexer grammar L; In: [\p{{{name}}}]; Out: [\P{{{name}}}];");
            let import =
                crate::import_antlr("L.g4", source.as_bytes(), |_| unreachable!(), Default::default()).unwrap();
            let spec = lexgen_generator::Spec::parse("l.lex", &import.spec).unwrap();
            let text = format!("{inside}{outside}");
            let kinds: Vec<_> = crate::run(&spec, text.as_bytes()).unwrap().filter_map(|token| token.kind).collect();
            assert_eq!((kinds.join(" ").as_str(), import.inexact), ("In Out", 0), "{name}");
        }
    }
}
