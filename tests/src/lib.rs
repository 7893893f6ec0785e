//! What the tests and the fuzz targets share.

mod blocks;
pub mod calls;
pub mod compiled;
pub mod context;
pub mod decoding;
mod derives;
pub mod exercise;
pub mod flags;
pub mod model;
pub mod options;
pub mod oracle;
pub mod random;
mod rng;
mod scan;
mod spell;
pub mod values;

/// A token as all engines report it: its variant or `error`, and its span.
pub type Token = (String, usize, usize);

/// The tokens that `lexgen run` finds. A value, and the text of a field, are written as `Debug` would.
pub fn interpret(spec: &lexgen_core::Spec, input: &[u8]) -> Vec<Token> {
    let tokens = lexgen_core::toolbox::run(spec, input).expect("the input suits the spec");
    let name = |token: &lexgen_core::toolbox::Token| {
        let field = |(name, span): &(String, Option<std::ops::Range<usize>>)| {
            Some(format!(" {{ {name}: {:?} }}", String::from_utf8_lossy(&input[span.clone()?])))
        };
        token.kind.clone().unwrap_or_else(|| "error".to_owned())
            + &token.value.as_ref().map_or(String::new(), |value| format!("({value})"))
            + &token.fields.iter().filter_map(field).collect::<String>()
    };
    tokens.map(|token| (name(&token), token.span.start, token.span.end)).collect()
}

/// A spec that has to be sound.
pub fn spec(text: &str) -> lexgen_core::Spec {
    lexgen_core::Spec::parse("tokens.lex", text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The Rust examples of the manual, as doc tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/tutorial.md"), include_str!("../../docs/derive.md"))]
#[doc = concat!(include_str!("../../docs/recipes.md"), include_str!("../../docs/parsers.md"), include_str!("../../docs/from-hand-written.md"))]
#[doc = include_str!("../../docs/flags.md")]
#[doc = concat!(include_str!("../../docs/errors.md"), include_str!("../../docs/highlighting.md"), include_str!("../../docs/values.md"))]
struct Manual;
