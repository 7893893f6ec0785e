//! Inputs on which backing up is quadratic, at sizes ten times apart.

use crate::contestants::{c, json};
use crate::{Fallible, timed};
use lexgen_macro::Lexer;

macro_rules! lexers {
    ($module:ident, $backend:literal) => {
        mod $module {
            #[derive(super::Lexer)]
            #[lexer(backend = $backend)]
            pub enum Run {
                #[token("a")]
                One,
                #[regex("a+b")]
                Many,
            }

            #[derive(super::Lexer)]
            #[lexer(backend = $backend)]
            pub enum Ahead {
                #[token("a", followed_by(r"a*b"))]
                Before,
                #[token("a")]
                Alone,
            }

            pub fn run(text: &str) -> u64 {
                Run::lexer(text).count() as u64
            }

            pub fn ahead(text: &str) -> u64 {
                Ahead::lexer(text).count() as u64
            }
        }
    };
}

lexers!(direct, "match");
lexers!(table, "table");

/// A name, what is repeated after what, and the scanner of each back end.
type Case = (&'static str, &'static str, &'static str, [fn(&str) -> u64; 2]);

pub fn run() -> Fallible<()> {
    let cases: [Case; 4] = [
        ("`a` and `a+b` on `aaa…`", "", "a", [direct::run, table::run]),
        ("C on `/* /* /* …`", "", "/* ", [c::direct::sum, c::table::sum]),
        ("JSON on `\"\\\"\\\"\\\"…`", "\"", "\\\"", [json::direct::sum, json::table::sum]),
        ("`a` followed by `a*b` on `aaa…`", "", "a", [direct::ahead, table::ahead]),
    ];
    println!("| case | back end | 200 kB | 2 MB | 20 MB | growth |\n|---|---|--:|--:|--:|--:|");
    for (name, first, unit, scanners) in cases {
        for (backend, scan) in ["match", "table"].into_iter().zip(scanners) {
            let texts = [200_000, 2_000_000, 20_000_000].map(|size| first.to_owned() + &unit.repeat(size / unit.len()));
            let [small, medium, large] =
                texts.map(|text| (0..3).map(|_| timed(|| scan(&text)).0 * 1e3).fold(f64::MAX, f64::min));
            println!(
                "| {name} | {backend} | {small:.1} ms | {medium:.0} ms | {large:.0} ms | {:.1}, {:.1} |",
                medium / small,
                large / medium
            );
        }
    }
    Ok(())
}
