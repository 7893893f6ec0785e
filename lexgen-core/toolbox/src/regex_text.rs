//! Characters and ranges as a regex spells them.

/// The ranges as they stand between the brackets of a class. `symbol` spells one character.
pub(super) fn ranges(ranges: &[(u32, u32)], symbol: impl Fn(u32) -> String) -> String {
    let range = |&(low, high): &(u32, u32)| match high - low {
        0 => symbol(low),
        1 => symbol(low) + &symbol(high),
        _ => format!("{}-{}", symbol(low), symbol(high)),
    };
    ranges.iter().map(range).collect()
}

/// A character in printable ASCII, which the regex crate and Oniguruma read alike. Those in `special` get a backslash.
pub(super) fn ascii_symbol(symbol: u32, special: &str) -> String {
    match char::from_u32(symbol).unwrap_or_default() {
        c if special.contains(c) => format!("\\{c}"),
        c @ ('\n' | '\r' | '\t') => c.escape_debug().to_string(),
        c @ ' '..='~' => c.to_string(),
        _ => format!("\\x{{{symbol:X}}}"),
    }
}
