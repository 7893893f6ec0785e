"""Races variants of one scanner against each other, in one program that rustc alone builds."""

import json
import os
import pathlib
import subprocess

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "target/contest"
LEXGEN = os.environ.get("LEXGEN", str(ROOT / "target/release/lexgen"))
# A grammar, and the file or the pinned crate that it scans.
SOURCE_CODE = {
    "c": ("examples/grammars/c.lex", "libsqlite3-sys:sqlite3/sqlite3.c"),
    "rust": ("examples/grammars/rust.lex", "syn:src/*.rs"),
    "js": ("benches/grammars/js.lex", "minified.js"),
    "python": ("benches/grammars/python.lex", "stdlib.py"),
    "sql": ("benches/grammars/sql.lex", "postgresql.sql"),
    "scheme": ("benches/grammars/scheme.lex", "guile.scm"),
    # Lua's few keywords make it the nearest to a grammar of data. Python's text is near enough to Lua's.
    "lua": ("examples/grammars/lua.lex", "stdlib.py"),
}
# The ways to take a scanner's tokens.
CONSUMERS = {
    # Behind a `bump` that is not inlined, with a branch on each kind.
    "branching": """
        pub struct Parser<'s>(TokenLexer<'s>, Option<u8>, usize);
        #[inline(never)]
        fn bump(parser: &mut Parser) {
            parser.1 = parser.0.next().map(|token| token.map_or(255, |token| token.kind() as u8));
            parser.2 = parser.0.span().end;
        }
        #[inline(never)]
        pub fn run(text: &str) -> u64 {
            let (mut parser, mut sum) = (Parser(Token::lexer(text), None, 0), 0u64);
            bump(&mut parser);
            while let Some(kind) = parser.1 {
                sum = super::branch(sum, kind, parser.2);
                bump(&mut parser);
            }
            sum
        }
    """,
    "sum": """
        #[inline(never)]
        pub fn run(text: &str) -> u64 {
            let mut sum = 0u64;
            for (token, span) in Token::lexer(text).spanned() {
                sum = sum.rotate_left(5) ^ (token.map_or(255, |token| token.kind() as u64) + span.end as u64);
            }
            sum
        }
    """,
    "fill": """
        #[inline(never)]
        pub fn run(text: &str) -> u64 {
            let (mut lexer, mut batch) = (Token::lexer(text), (Vec::new(), Vec::new()));
            while lexer.fill_at_most(&mut batch, 4096) != Ok(0) {
                std::hint::black_box(&batch);
                batch.0.clear();
                batch.1.clear();
            }
            0
        }
    """,
    "buffer": "#[inline(never)] pub fn run(text: &str) -> u64 { std::hint::black_box(Token::buffer(text)).len() as u64 }",
}
MAIN = """
#[inline(always)]
fn branch(sum: u64, kind: u8, end: usize) -> u64 {
    macro_rules! arms { ($($way:literal)*) => {
        match kind % 12 { $($way => std::hint::black_box(sum.rotate_left(2 + $way)) ^ end as u64,)* _ => sum + 1 }
    } }
    arms!(0 1 2 3 4 5 6 7 8 9 10)
}
fn main() {
    let text = std::fs::read_to_string("input").unwrap();
    let mut best = [f64::MAX; SCANNERS.len()];
    for _ in 0..25 {
        for (scanner, best) in SCANNERS.iter().zip(&mut best) {
            let start = std::time::Instant::now();
            std::hint::black_box(scanner(&text));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    println!("{:?}", best.map(|seconds| text.len() as f64 / 1e6 / seconds.max(1e-9)));
}
"""


def prepare() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if "LEXGEN" not in os.environ:
        subprocess.run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"], cwd=ROOT, check=True)


def text_of(source: str, folders: list[pathlib.Path]) -> str:
    """At most two megabytes of a file in one of `folders`, or of the files of a pinned crate."""
    paths = [folder / source for folder in folders if (folder / source).exists()][:1]
    if ":" in source:
        name, pattern = source.split(":")
        metadata = json.loads(subprocess.check_output(["cargo", "metadata", "--format-version=1"], cwd=ROOT / "benches"))
        package = max((package for package in metadata["packages"] if package["name"] == name), key=lambda it: it["version"])
        paths = sorted(pathlib.Path(package["manifest_path"]).parent.glob(pattern))
    assert paths, f"none of the folders has {source}"
    return "".join(path.read_text(errors="replace") for path in paths)[-2_000_000:]


def generate(spec: str, *flags: str) -> str:
    return subprocess.run([LEXGEN, "-", *flags], input=spec + "option kinds;", text=True, capture_output=True, check=True).stdout


def speeds(scanners: list[str], consumer: str, text: str) -> list[float]:
    """The megabytes a second of each scanner. They take turns."""
    names = [f"scanner{index}" for index in range(len(scanners))]
    for name, code in zip(names, scanners):
        (WORK / f"{name}.rs").write_text(code)
    modules = "".join(f'mod {name} {{ include!("{name}.rs"); {CONSUMERS[consumer]} }}' for name in names)
    listed = f"const SCANNERS: [fn(&str) -> u64; {len(names)}] = [{', '.join(name + '::run' for name in names)}];"
    (WORK / "main.rs").write_text(modules + MAIN + listed)
    (WORK / "input").write_text(text)
    # With aligned functions, two copies of one scanner differ less.
    flags = ["--edition=2024", "-Copt-level=3", "-Cllvm-args=-align-all-functions=6", "-Awarnings"]
    subprocess.run(["rustc", *flags, "main.rs"], cwd=WORK, check=True)
    return json.loads(subprocess.check_output([WORK / "main"], cwd=WORK))
