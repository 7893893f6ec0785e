#!/usr/bin/env python3
"""Times builds of a crate with lexgen's derive, with lexgen-logos and with logos, turn about, and the generator itself."""

import json
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "target/build-times"
LEXGEN = ROOT / "target/release/lexgen"
ROUNDS = 3
DEPENDENCIES = {
    "lexgen": f'lexgen-macro = {{ path = "{ROOT / "lexgen-macro"}" }}',
    "shared": f'lexgen-macro = {{ path = "{ROOT / "lexgen-macro"}" }}\nlexgen-runtime = {{ path = "{ROOT / "lexgen-runtime"}" }}',
    "lexgen-logos": f'logos = {{ package = "lexgen-logos", path = "{ROOT / "lexgen-logos"}" }}',
    "logos": 'logos = "=0.16.2"',
}
MAIN = """fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", Token::lexer(&text).spanned().map(|(token, span)| token.map_or(0, |token| token as usize) ^ span.end).sum::<usize>());
}
"""


def run(command: list[object], folder: pathlib.Path = ROOT) -> tuple[float, float]:
    """The seconds and the megabytes that a command takes."""
    start = time.perf_counter()
    child = subprocess.Popen([str(part) for part in command], cwd=folder, stdout=subprocess.DEVNULL, env={**os.environ, "CARGO_INCREMENTAL": "0"})
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def derive(tool: str, spec: str) -> str:
    """The enum for a spec that has one literal or one regex on each line."""
    is_ours = "logos" not in tool
    head = "#[derive(lexgen_macro::Lexer)]\n" if is_ours else "use logos::Logos;\n#[derive(Logos)]\n"
    if tool == "shared":
        head += "#[lexer(runtime = lexgen_runtime)]\n"
    variants = ""
    for name, pattern in re.findall(r"^(\w+)(?: =)? (.*);$", spec, re.M):
        if name == "option":
            continue
        if name == "skip":
            head += f"#[lexer(skip {pattern})]\n" if is_ours else f"#[logos(skip({pattern}, allow_greedy = true))]\n"
        elif pattern.startswith("r"):
            variants += f"#[regex({pattern})] {name},\n"
        else:
            variants += f"#[token({pattern}{'' if is_ours else ', priority = 100'})] {name},\n"
    return f"{head}enum Token {{\n{variants}}}\n{MAIN}"


def best(step: Callable[[str], float], rounds: int) -> str:
    times = [[step(tool) for tool in DEPENDENCIES] for _ in range(rounds)]
    ours, shared, replaced, theirs = (min(column) for column in zip(*times))
    return f"{ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {shared / theirs:.2f} | {replaced / theirs:.2f}"


def build(tool: str, source: str, command: list[str], cold: bool = False) -> float:
    (WORK / tool / "src/main.rs").write_text(source)
    if cold:
        shutil.rmtree(WORK / tool / "target", ignore_errors=True)
    return run(["cargo", *command, "-q"], WORK / tool)[0]


def keywords(count: int) -> str:
    chance = random.Random(1)
    words = list(dict.fromkeys("".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=chance.randint(3, 12))) for _ in range(count * 2)))
    return "".join(f"K{index} = {json.dumps(word)};\n" for index, word in enumerate(words[:count])) + 'skip " ";\nIdent = r"[A-Za-z_][A-Za-z0-9_]*";\n'


def against_logos() -> None:
    for tool, dependency in DEPENDENCIES.items():
        (WORK / tool / "src").mkdir(parents=True, exist_ok=True)
        (WORK / tool / "Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\n{dependency}\n[workspace]\n')
        build(tool, "fn main() {}", ["fetch"])
    print("| build | lexgen | logos | lexgen / logos | with `runtime` / logos | lexgen-logos / logos |\n|---|--:|--:|--:|--:|--:|")
    print(f"| dependencies, from cold | {best(lambda tool: build(tool, 'fn main() {}', ['build'], cold=True), 3)} |", flush=True)
    for name, folder in [("rust", "examples"), ("c", "examples"), ("json", "benches")]:
        spec = (ROOT / f"{folder}/grammars/{name}.lex").read_text()
        for command in [["check"], ["build", "--release"]]:
            print(f"| {name}.lex, `cargo {' '.join(command)}` | {best(lambda tool: build(tool, derive(tool, spec), command), ROUNDS)} |", flush=True)


def generator() -> None:
    run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"])
    specs = {
        "rust.lex": (ROOT / "examples/grammars/rust.lex").read_text(),
        r"`\p{L}{1,10}`": r'Word = r"\p{L}{1,10}";',
        **{f"{count:,} keywords": keywords(count) for count in [200, 2000, 20000]},
    }
    print("\n| spec | `lexgen check` | generate | memory | `rustc -O` |\n|---|--:|--:|--:|--:|")
    for name, spec in specs.items():
        (WORK / "tokens.lex").write_text(spec + "\noption limit(states = 200000);\n")
        check, _ = min(run([LEXGEN, "check", "tokens.lex"], WORK) for _ in range(ROUNDS))
        seconds, megabytes = min(run([LEXGEN, "tokens.lex", "-o", "lexer.rs"], WORK) for _ in range(ROUNDS))
        (WORK / "main.rs").write_text('include!("lexer.rs");\n' + MAIN)
        compiled = "-" if name.startswith("20,") else f"{run(['rustc', '--edition=2024', '-O', 'main.rs'], WORK)[0]:.1f} s"
        print(f"| {name} | {check * 1000:.0f} ms | {seconds * 1000:.0f} ms | {megabytes:.0f} MB | {compiled} |", flush=True)


if __name__ == "__main__":
    WORK.mkdir(parents=True, exist_ok=True)
    if "generator" not in sys.argv:
        against_logos()
    generator()
