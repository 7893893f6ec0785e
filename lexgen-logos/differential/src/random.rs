//! Random enums on random inputs: tokens, errors and spans.

use crate::rng::Rng;

fn compare(about: &str, [theirs, ours]: [fn(&str) -> String; 2]) {
    let mut rng = Rng(about.len() as u64);
    for round in 0..400 {
        let input = rng.word("aaaabbbkkKAéÉ€01..  \n\r", 0, if round % 10 == 0 { 200 } else { 10 });
        assert_eq!(ours(&input), theirs(&input), "\n{about}\non {input:?}");
    }
}

macro_rules! enums {
    ($($name:ident { $($definition:tt)* })*) => {$(
        mod $name {
            twice! {
                #[derive(logos::Logos, Debug)]
                #[logos(crate = logos)]
                $($definition)*

                pub fn scan(input: &str) -> String {
                    let mut lexer = logos::Lexer::<Token>::new(input.as_ref()).spanned();
                    format!("{:?} {:?}", lexer.by_ref().collect::<Vec<_>>(), lexer.span())
                }
            }

            #[test]
            fn agree() {
                super::compare(stringify!($($definition)*), [theirs::scan, ours::scan]);
            }
        }
    )*};
}

include!(concat!(env!("OUT_DIR"), "/enums.rs"));
