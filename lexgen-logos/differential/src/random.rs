//! Random enums on random inputs: tokens, errors and spans.

use crate::rng::Rng;

const LETTERS: &str = "aaaabbbkkKAéÉ€01..  \n\r";

fn compare(about: &str, [theirs, ours]: [fn(&str) -> String; 2]) {
    let mut rng = Rng(about.len() as u64);
    for round in 0..400 {
        let input = rng.word(LETTERS, 0, if round % 10 == 0 { 200 } else { 10 });
        assert_eq!(ours(&input), theirs(&input), "\n{about}\non {input:?}");
    }
}

/// A partial lexer yields only what no further text can change. Without a `$`, it yields all that the one of logos does.
fn compare_partial(about: &str, [theirs, ours]: [fn(&str, bool) -> Vec<String>; 2]) {
    let mut rng = Rng(about.len() as u64);
    for _ in 0..400 {
        let (start, rest) = (rng.word(LETTERS, 0, 10), rng.word(LETTERS, 0, 3));
        let certain = ours(&start, true);
        assert!(
            theirs(&format!("{start}{rest}"), false).starts_with(&certain),
            "\n{about}\non {start:?}, then {rest:?}"
        );
        assert!(about.contains('$') || certain.starts_with(&theirs(&start, true)), "\n{about}\non {start:?}");
    }
}

macro_rules! enums {
    ($($name:ident { $($definition:tt)* })*) => {$(
        mod $name {
            twice! {
                #[derive(logos::Logos, Debug)]
                #[logos(crate = logos)]
                $($definition)*

                #[allow(dead_code)]
                fn is_short(lexer: &logos::Lexer<Token>) -> bool {
                    lexer.span().len() < 3
                }

                pub fn scan(input: &str) -> String {
                    let mut lexer = logos::Lexer::<Token>::new(input.as_ref()).spanned();
                    format!("{:?} {:?}", lexer.by_ref().collect::<Vec<_>>(), lexer.span())
                }

                pub fn items(input: &str, is_partial: bool) -> Vec<String> {
                    let new = if is_partial { logos::Lexer::<Token>::new_partial } else { logos::Lexer::new };
                    new(input.as_ref()).spanned().map(|item| format!("{item:?}")).collect()
                }
            }

            #[test]
            fn agree() {
                super::compare(stringify!($($definition)*), [theirs::scan, ours::scan]);
                super::compare_partial(stringify!($($definition)*), [theirs::items, ours::items]);
            }
        }
    )*};
}

/// Only the first token is compared, since an error reaches as far as in logos 0.16.
macro_rules! older_enums {
    ($($name:ident { $($definition:tt)* })*) => {$(
        mod $name {
            twice! {
                @older_logos
                #[allow(dead_code)]
                type Bytes = [u8];

                #[derive(logos::Logos, Debug)]
                #[logos(crate = logos)]
                $($definition)*

                pub fn scan(input: &[u8]) -> Option<String> {
                    let (token, span) = logos::Lexer::<Token>::new(input).spanned().next()?;
                    Some(format!("{:?} {span:?}", token.ok()?))
                }
            }

            #[test]
            fn agree() {
                let mut rng = crate::rng::Rng(1);
                for _ in 0..2000 {
                    let pieces: [&[u8]; 8] = [b"k", b"a", b" a", b"x", b"\n", b"\xFF", b"\xC3", "ü".as_bytes()];
                    let input = [&b"k"[..]].into_iter().chain((0..5).map(|_| rng.pick(&pieces))).collect::<Vec<_>>().concat();
                    assert_eq!(ours::scan(&input), theirs::scan(&input), "{} on {input:?}", stringify!($($definition)*));
                }
            }
        }
    )*};
}

include!(concat!(env!("OUT_DIR"), "/enums.rs"));
