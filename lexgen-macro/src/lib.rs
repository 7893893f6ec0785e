#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

use lexgen_generator::Site;
use proc_macro::TokenStream;

/// Generates a scanner from the rules on an enum. The generated code needs no crate.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `#[token("...", options)]` | a variant | literal text |
/// | `#[regex("...", options)]` | a variant | a regex, in the syntax of the regex crate |
/// | `#[pattern(..., options)]` | a variant | a pattern expression |
/// | `#[eof]`, `#[eof(mode(M))]` | a variant | yielded once at the end of the input |
/// | `#[lexer(...)]` | the enum | `skip`, `subpattern`, `include`, `extras`, `error`, `utf8`, `backend`, `strategy`, `safe`, `stream`, `limit`, `runtime` |
/// | | | for context: `tokens(set = A, B)`, `trivia(A)`, `mode(M: Parent, otherwise pop)`, `layout(...)`, `blocks(...)` |
/// | | | for values: `escapes name { pattern => result; ... }` |
/// | | | for parsers: `kinds`, `classes`, `buffer`, `peek`, `rescan`, `give_back`, `lifetime = 'a`, `type T = ...` |
/// | | | for errors: `recover`, `error(Name = pattern, describe = "...", as(Kind))` |
///
/// | options of a rule | |
/// |---|---|
/// | matching | `priority = N`, `ignore(case)`, `ignore(ascii_case)`, `until(...)`, `nested(OPEN, CLOSE)`, `up_to = ...` |
/// | conditions | `followed_by(P)`, `preceded_by(P)`, `after(A, ...)`, each also with `not_`; `same_as(...)`, `at_least = (...)` |
/// | modes | `push(M)`, `pop`, `pop(or_stay)`, `goto(M)`, `queue = M`, `mode(M, ...)` |
/// | values | `from = group`, `decode = name`, `intern = exact`, `radix = N`, `map = f`, `value = expression` |
/// | others | a callback, `choose = callback`, `describe = "..."`, `class = keyword`, `allow(finding)` |
///
/// The named fields of a variant take the text of the groups with their names.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, pattern, eof, logos, end))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    let tokenize = |text: &str| text.parse::<TokenStream>().expect("generated code is made of Rust tokens").into();
    lexgen_generator::derive_lexer(input.into(), site(), &tokenize).into()
}

#[allow(clippy::incompatible_msrv, unstable_name_collisions, reason = "older compilers take the methods of `NoPlace`")]
fn site() -> Option<Site> {
    let span = proc_macro::Span::call_site();
    let file = span.local_file()?;
    Some(Site { file, line: span.line().saturating_sub(1), column: span.column().saturating_sub(1) })
}

/// Before Rust 1.88, a span does not tell its place. Where it does, rustc prefers the span's own methods.
#[allow(dead_code)]
trait NoPlace {
    fn local_file(&self) -> Option<std::path::PathBuf> {
        None
    }

    fn line(&self) -> usize {
        0
    }

    fn column(&self) -> usize {
        0
    }
}

impl NoPlace for proc_macro::Span {}
