#!/usr/bin/env python3
"""Adds one rare rule at a time to each grammar of source code, and shows how much of its speed a scanner keeps.

Usage: cliffs.py FOLDER_OF_INPUTS [GRAMMAR ...]
"""

import json
import os
import pathlib
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "target/cliffs"
LEXGEN = os.environ.get("LEXGEN", str(ROOT / "target/release/lexgen"))
# A grammar, and the file or the pinned crate that it scans.
GRAMMARS = {
    "c": ("examples/grammars/c.lex", "libsqlite3-sys:sqlite3/sqlite3.c"),
    "rust": ("examples/grammars/rust.lex", "syn:src/*.rs"),
    "js": ("benches/grammars/js.lex", "minified.js"),
    "python": ("benches/grammars/python.lex", "stdlib.py"),
    "sql": ("benches/grammars/sql.lex", "postgresql.sql"),
    "scheme": ("benches/grammars/scheme.lex", "guile.scm"),
    # Lua's few keywords make it the nearest to a grammar of data. Python's text is near enough to Lua's.
    "lua": ("examples/grammars/lua.lex", "stdlib.py"),
}
RULES = {
    "date": 'r"[0-9]{4}-[0-9]{2}-[0-9]{2}"',
    "UUID": 'r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"',
    "URL": 'r"[a-z]+://[A-Za-z0-9./_-]+"',
    "colour": 'r"#[0-9a-fA-F]{6}"',
    "label": 'r"[A-Za-z_][A-Za-z0-9_]*::="',
    "two words": 'r"(else +unless|is +never|stable +sort)"',
    "dashes": 'r"[a-z]+(-[a-z]+){3,}"',
    "string suffix": 'r#""[^"\\\\\\n]*"_[a-z]+"#',
}
# Each scanner sits behind a `bump` that is not inlined, and a consumer that branches on the kind.
SCANNER = """
mod NAME {
    include!("NAME.rs");
    pub struct Parser<'s>(TokenLexer<'s>, Option<u8>, usize);
    #[inline(never)]
    fn bump(parser: &mut Parser) {
        parser.1 = parser.0.next().map(|token| token.map_or(255, |token| token as u8));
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
}
"""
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
    println!("{:?}", best.map(|seconds| text.len() as f64 / 1e6 / seconds));
}
"""


def text_of(source: str, folder: pathlib.Path) -> str:
    """At most two megabytes of a file in `folder`, or of the files of a pinned crate."""
    paths = [folder / source]
    if ":" in source:
        name, pattern = source.split(":")
        metadata = json.loads(subprocess.check_output(["cargo", "metadata", "--format-version=1"], cwd=ROOT / "benches"))
        package = max((package for package in metadata["packages"] if package["name"] == name), key=lambda it: it["version"])
        paths = sorted(pathlib.Path(package["manifest_path"]).parent.glob(pattern))
    return "".join(path.read_text(errors="replace") for path in paths)[-2_000_000:]


def speeds(specs: list[str], text: str) -> list[float]:
    """The megabytes a second of each spec's scanner. They take turns in one program."""
    names = [f"scanner{index}" for index in range(len(specs))]
    for name, spec in zip(names, specs):
        code = subprocess.run([LEXGEN, "-"], input=spec, text=True, capture_output=True, check=True).stdout
        (WORK / f"{name}.rs").write_text(code)
    listed = f"const SCANNERS: [fn(&str) -> u64; {len(names)}] = [{', '.join(name + '::run' for name in names)}];"
    (WORK / "main.rs").write_text("".join(SCANNER.replace("NAME", name) for name in names) + MAIN + listed)
    (WORK / "input").write_text(text)
    subprocess.run(["rustc", "--edition=2024", "-Copt-level=3", "-Awarnings", "main.rs"], cwd=WORK, check=True)
    return json.loads(subprocess.check_output([WORK / "main"], cwd=WORK))


def main(folder: pathlib.Path, names: list[str]) -> None:
    print(f"| grammar | MB/s | {' | '.join(RULES)} | worst |\n|---{'|--:' * (len(RULES) + 2)}|")
    for name in names:
        path, source = GRAMMARS[name]
        spec = (ROOT / path).read_text()
        specs = [spec] + [f"{spec}\nRare = {pattern}, priority = 9;\n" for pattern in RULES.values()]
        plain, *others = speeds(specs, text_of(source, folder))
        shares = [speed / plain for speed in others]
        print(f"| {name} | {plain:.0f} | {' | '.join(f'{share:.2f}' for share in shares + [min(shares)])} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    WORK.mkdir(parents=True, exist_ok=True)
    if "LEXGEN" not in os.environ:
        subprocess.run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    main(pathlib.Path(sys.argv[1]), sys.argv[2:] or list(GRAMMARS))
