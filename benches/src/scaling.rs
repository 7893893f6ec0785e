//! Inputs and calls that would be quadratic if they were done in the plain way, at sizes ten times apart.

use crate::contestants::{c, json};
use crate::{Fallible, timed};
use lexgen_macro::Lexer;
use lexgen_runtime::values::symbols::{SEEDS, hash_of};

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

            #[derive(super::Lexer)]
            #[lexer(backend = $backend, skip " ", layout(newline = Newline, indent = Indent, dedent = Dedent))]
            #[lexer(limit(mode_depth = 100_000_000))]
            pub enum Context {
                #[token("\n")]
                Newline,
                Indent,
                Dedent,
                #[token("(", nested("(", ")"))]
                #[regex("r(?<hashes>#*)'", until("'" hashes))]
                Delimited,
                #[regex("<(?<tag>[ab]+)>", push(Body))]
                #[token("{", push(Main))]
                Open,
                #[token("a", mode(Main, Body))]
                Letter,
                #[regex("[ab]+", same_as(tag), priority = 1, mode(Body), pop)]
                Close,
            }

            #[derive(super::Lexer)]
            #[lexer(backend = $backend, skip r"[ \n]", blocks(after(Do), begin = Begin, next = Next, end = End))]
            #[lexer(limit(mode_depth = 100_000_000))]
            pub enum Blocks {
                #[token("d")]
                Do,
                Begin,
                Next,
                End,
                #[regex(r"%(?<d>[(|])", nested(d, closing(d), escape = "\\"))]
                #[token("'", up_to = "{{" | "{%")]
                Delimited,
                #[regex("<(?<tag>[ab]+)>", queue = Body)]
                Open,
                #[regex("[ab]", mode(Main, Body))]
                Letter,
                #[regex("^ *(?<end>[ab]+)$", same_as(end = tag), priority = 1, mode(Body), pop)]
                Close,
            }

            #[derive(super::Lexer)]
            #[lexer(backend = $backend, stream, mode(Element, otherwise pop), limit(mode_depth = 100_000_000))]
            pub enum Tags {
                #[regex("<(?<tag>[a-z]+)>", push(Element), mode(Main, Element))]
                #[regex(r"@(?<tag>[^\n]+)\n", push(Document))]
                #[regex("(?<quote>')", push(Quoted), mode(Document))]
                Open,
                #[regex("^(?<end>[a-z]+)$", same_as(end = tag), pop, mode(Element))]
                #[regex(r"[^\n]{2,}!", same_as(tag), pop, mode(Document))]
                #[token("'", same_as(quote), pop, mode(Quoted))]
                Close,
                #[token("\n", mode(Main, Element))]
                #[regex("[a-z]", mode(Main, Document))]
                Other,
            }

            #[derive(super::Lexer)]
            #[lexer(backend = $backend, buffer, skip r"[ \n]", trivia(Comment))]
            #[lexer(blocks(after(Do), begin = Begin, next = Next, end = End, open(Open), close(Close)))]
            pub enum Parsed {
                #[token("d")]
                Do,
                #[regex("a+")]
                Word,
                #[token("(")]
                Open,
                #[token(")")]
                Close,
                #[token("#")]
                Comment,
                Begin,
                Next,
                End,
            }

            #[derive(super::Lexer)]
            #[lexer(backend = $backend, utf8 = false, skip " ")]
            pub enum Names {
                #[regex(br"[^ ]+", intern = exact)]
                Name(NamesSymbol),
            }

            pub fn names(text: &[u8]) -> u64 {
                Names::lexer(text).flatten().map(|Names::Name(symbol)| symbol.index() as u64).sum()
            }

            pub fn tags(text: &str) -> u64 {
                Tags::lexer(text).count() as u64
            }

            pub fn tags_in_chunks(text: &str) -> u64 {
                let mut chunks = Tags::chunks();
                let feed = |piece: &[u8]| {
                    chunks.feed(piece).expect("text within the limit");
                    chunks.tokens().count() as u64
                };
                text.as_bytes().chunks(8).map(feed).sum()
            }

            /// Looks eight tokens ahead of each token, and goes back.
            pub fn resumed(text: &str) -> u64 {
                let mut lexer = Parsed::lexer(text);
                let next = || {
                    let state = lexer.state();
                    lexer.nth(7);
                    assert!(lexer.resume(&state));
                    lexer.next()
                };
                std::iter::from_fn(next).count() as u64
            }

            /// Asks for the last two offsets in turn, once for each byte.
            pub fn located(text: &str) -> u64 {
                let mut lexer = Parsed::lexer(text);
                (0..text.len()).map(|step| lexer.locate(text.len() - step % 2).column as u64).sum()
            }

            pub fn looked_ahead(text: &str) -> u64 {
                let buffer = Parsed::buffer(text);
                let cursor = buffer.cursor();
                (0..).map_while(|count| cursor.nth(count)).count() as u64
            }

            pub fn blocks(text: &str) -> u64 {
                Blocks::lexer(text).count() as u64
            }

            pub fn context(text: &str) -> u64 {
                Context::lexer(text).count() as u64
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

/// A name, the text of a size, and the scanner of each back end.
type Case = (&'static str, fn(usize) -> String, [fn(&str) -> u64; 2]);

/// Lines that go ever deeper, and then one that closes them all.
fn stairs(size: usize) -> String {
    let depth = size.isqrt().min(1000);
    (0..size / (depth * depth / 2)).flat_map(|_| 0..depth).map(|column| " ".repeat(column) + "a\n").collect()
}

/// Distinct names that all have the same hash. A name's first two words are multiplied, so the second does not count if the
/// first cancels its seed. Only bytes can spell that word.
fn colliding_names(size: usize) -> Vec<u8> {
    let name = |number: usize| [&SEEDS[0].to_le_bytes()[..], format!("{number:07} ").as_bytes()].concat();
    assert_eq!(hash_of(&name(0)[..15]), hash_of(&name(1)[..15]));
    (0..size / 16).flat_map(name).collect()
}

pub fn run() -> Fallible<()> {
    let context = [direct::context, table::context];
    let blocks = [direct::blocks, table::blocks];
    let tags = [direct::tags, table::tags];
    let cases: [Case; 21] = [
        ("`a` and `a+b` on `aaa…`", |size| "a".repeat(size), [direct::run, table::run]),
        ("C on `/* /* /* …`", |size| "/* ".repeat(size / 3), [c::direct::sum, c::table::sum]),
        (
            "JSON on `\"\\\"\\\"\\\"…`",
            |size| "\"".to_owned() + &"\\\"".repeat(size / 2),
            [json::direct::sum, json::table::sum],
        ),
        ("`a` followed by `a*b` on `aaa…`", |size| "a".repeat(size), [direct::ahead, table::ahead]),
        ("unclosed `nested`", |size| "(".repeat(size), context),
        (
            "near misses of a long `until`",
            |size| format!("r{}'", "#".repeat(size / 100)) + &format!("'{}", "#".repeat(size / 100 - 1)).repeat(99),
            context,
        ),
        (
            "near misses of a long `same_as`",
            |size| format!("<{}b>{}", "a".repeat(size / 2), "a".repeat(size / 2)),
            context,
        ),
        ("deep modes", |size| "{".repeat(size), context),
        ("a thousand dedents at once", stairs, context),
        ("a dedent on every other line", |size| "a\n a\n".repeat(size / 5), context),
        ("unclosed `nested` with escapes", |size| "%(".to_owned() + &"(\\)".repeat(size / 3), blocks),
        ("near misses of `up_to`", |size| "'".to_owned() + &"{a".repeat(size / 2), blocks),
        (
            "near misses of a long group",
            |size| format!("<{}b>\n{}", "a".repeat(size / 2), "a".repeat(size / 2)),
            blocks,
        ),
        ("a long `queue`", |size| "<a>".repeat(size / 5) + &"\na".repeat(size / 5), blocks),
        ("one line of blocks", |size| "d ".repeat(size / 4) + "\n'" + &"a".repeat(size / 2), blocks),
        ("`same_as` after many `otherwise pop`", |size| "<a>".repeat(size / 4) + "\n" + &"b".repeat(size / 4), tags),
        ("two tags in turn", |size| format!("@{0}!\n{0}", "''".repeat(size / 4)), tags),
        (
            "a long tag in chunks of 8 bytes",
            |size| format!("@a{}!\n{}", "b".repeat(size / 2), "a".repeat(size / 2)),
            [direct::tags_in_chunks, table::tags_in_chunks],
        ),
        ("`resume` on one line of blocks", |size| "(d a) ".repeat(size / 6), [direct::resumed, table::resumed]),
        ("`locate` to and fro over a line break", |size| "a".repeat(size) + "\n", [direct::located, table::located]),
        (
            "`nth` ever further, among trivia",
            |size| "a # ".repeat(size / 4),
            [direct::looked_ahead, table::looked_ahead],
        ),
    ];
    println!("| case | back end | 200 kB | 2 MB | 20 MB | growth |\n|---|---|--:|--:|--:|--:|");
    for (name, text, scanners) in cases {
        rows::<str, _>(name, text, scanners);
    }
    rows::<[u8], _>("names that all collide", colliding_names, [direct::names, table::names]);
    Ok(())
}

/// Prints a row for each back end.
fn rows<S: ?Sized, T: AsRef<S>>(name: &str, text: fn(usize) -> T, scanners: [fn(&S) -> u64; 2]) {
    for (backend, scan) in ["match", "table"].into_iter().zip(scanners) {
        let texts = [200_000, 2_000_000, 20_000_000].map(text);
        let [small, medium, large] =
            texts.map(|text| (0..3).map(|_| timed(|| scan(text.as_ref())).0 * 1e3).fold(f64::MAX, f64::min));
        let growth = format!("{:.1}, {:.1}", medium / small, large / medium);
        println!("| {name} | {backend} | {small:.1} ms | {medium:.0} ms | {large:.0} ms | {growth} |");
    }
}
