//! Compiled scanners against the oracle. The first byte picks a grammar, the second a size of chunks,
//! and each of the others a character.
#![no_main]

use lexgen_tests::model::Grammar;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::{Token, random};
use std::cell::RefCell;

/// Gives the tokens of the iterator, of the bulk path, and of chunks of some size if it has streams.
type Scanner = fn(&[u8], usize) -> Vec<Vec<Token>>;

fn token<T: std::fmt::Debug, E>((token, span): (Result<T, E>, std::ops::Range<usize>)) -> Token {
    (token.map_or("error".to_owned(), |token| format!("{token:?}")), span.start, span.end)
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("text")
}

macro_rules! streamed {
    ($input:ident, $size:ident) => {{
        let (mut chunks, mut streamed) = (Token::chunks(), Vec::new());
        for chunk in $input.chunks($size).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => chunks.feed(chunk).expect("a valid chunk"),
                None => chunks.finish().expect("a valid end"),
            }
            streamed.extend(chunks.tokens().map(token));
        }
        streamed
    }};
}

macro_rules! scanner {
    ($name:ident, $source:expr $(, $more:ident)?) => {
        mod $name {
            #[allow(unused_imports)]
            use super::{text, token};

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub fn scan(input: &[u8], _size: usize) -> Vec<Vec<super::Token>> {
                let (source, mut buffer) = ([input].map($source)[0], (Vec::new(), Vec::new()));
                Token::lexer(source).fill(&mut buffer).expect("a short input");
                let spans = buffer.1.into_iter().map(|span| span.start as usize..span.end as usize);
                vec![
                    Token::lexer(source).spanned().map(token).collect(),
                    buffer.0.into_iter().zip(spans).map(token).collect(),
                    $($more!(input, _size),)?
                ]
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));

static GRAMMARS: std::sync::LazyLock<Vec<Grammar>> =
    std::sync::LazyLock::new(|| SCANNERS.iter().map(|(seed, _)| random::grammar(*seed)).collect());

thread_local! {
    static ORACLES: RefCell<Vec<Oracle<'static>>> = RefCell::new(GRAMMARS.iter().map(Oracle::new).collect());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [which, size, rest @ ..] = bytes else { return };
    let which = usize::from(*which) % SCANNERS.len();
    let (grammar, alphabet) = (&GRAMMARS[which], GRAMMARS[which].alphabet());
    let input: String = rest.iter().map(|&byte| alphabet[usize::from(byte) % alphabet.len()]).collect();
    let expected = ORACLES.with_borrow_mut(|oracles| oracles[which].tokens(&input));
    // An allocation of the exact size, so that the address sanitizer sees any read past it.
    let exact = grammar.encode(&input).into_boxed_slice();
    for found in SCANNERS[which].1.iter().flat_map(|scan| scan(&exact, 1 + usize::from(*size))) {
        assert_eq!(found, expected, "{}on {input:?}", grammar.spec());
    }
});
