//! The texts that `lexgen_runtime::values` reads as numbers.

use lexgen_automata::pattern::{Pattern, Set};

fn one_of(characters: &str) -> Pattern {
    Pattern::chars(Set::new(characters.chars().map(|c| (c.into(), c.into())).collect()))
}

fn optional(pattern: Pattern) -> Pattern {
    pattern.repeat(0, Some(1), false)
}

fn separators() -> Pattern {
    one_of("_'").star()
}

/// One of the characters, and any separators after it.
fn separated(characters: &str) -> Pattern {
    Pattern::concat(vec![one_of(characters), separators()])
}

/// One or more digits of the radix, with any separators around them.
pub(super) fn digits(radix: u32) -> Pattern {
    let all: String = ('0'..='z').filter(|c| c.is_digit(radix)).collect();
    Pattern::concat(vec![separators(), separated(&all).repeat(1, None, false)])
}

pub(super) fn integers(radix: u32) -> Pattern {
    let letters = match radix {
        2 => "bB",
        8 => "oO",
        16 => "xX",
        _ => "",
    };
    let prefix = Pattern::concat(vec![one_of("0"), one_of(letters)]);
    Pattern::concat(vec![optional(one_of("+-")), optional(prefix), digits(radix)])
}

/// What the standard library reads as an `f64`, with separators anywhere after the sign.
pub(super) fn floats() -> Pattern {
    let mantissa = Pattern::alt(vec![
        Pattern::concat(vec![digits(10), optional(Pattern::concat(vec![separated("."), optional(digits(10))]))]),
        Pattern::concat(vec![separators(), one_of("."), digits(10)]),
    ]);
    let exponent = Pattern::concat(vec![separated("eE"), optional(one_of("+-")), digits(10)]);
    let in_any_case =
        |word: &str| Pattern::concat(word.chars().map(|c| one_of(&format!("{c}{}", c.to_ascii_uppercase()))).collect());
    let mut unsigned: Vec<Pattern> = ["inf", "infinity", "nan"].map(in_any_case).into();
    unsigned.push(Pattern::concat(vec![mantissa, optional(exponent)]));
    Pattern::concat(vec![optional(one_of("+-")), Pattern::alt(unsigned)])
}
