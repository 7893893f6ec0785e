#!/usr/bin/env python3
"""Breaks real files in one place each, and counts how often the example grammars give one good diagnostic.

usage: break-files.py [--seed N] [--breaks N] [--files N] [--misses] FILE_OR_FOLDER...

The ending of a file tells its language. Files of 1 to 8 kB are drawn, which have an escape in a string and in which
nobody finds an error. They are broken equally often in each of these ways that their language has:

quote    The closing quote of a string or a character is dropped.
escape   An escape becomes `\\q`, or `\\xq` in Python and JavaScript, where `\\q` is allowed.
stray    A character that starts no token is put before a token.
cut      The file ends inside a string or a block comment.
hole     An interpolation loses its closing brace, or gets a stray character.
char     A character literal is emptied, or gets two more letters.
bracket  A closing bracket is dropped, in Python, whose lexer has to count them.

A break is *found* if there is exactly one diagnostic, on a line from the start of the broken token to the break. It is
*contained* if also all tokens that start on later lines are as before. The last column counts the contained ones among
the breaks that the language's own reader finds. That is the last of these:

rust        rustc, which only parses, since the crate is configured away. It shows no tokens.
python      `tokenize` and `compile`, which stop at the first error. Needs Python 3.12.
javascript  acorn's tokenizer, which stops at the first error. Needs node, and npm unless NODE_PATH leads to acorn.
go          go/scanner. Needs go.
json        Python's `json`, which stops at the first error and shows no tokens.

A reference that is not installed is left out. LEXGEN names the binary; without it, one is built.
"""

import argparse
import collections
import dataclasses
import io
import json
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import tempfile
import tokenize
import warnings
from collections.abc import Callable, Iterator

ROOT = pathlib.Path(__file__).resolve().parent.parent
LEXGEN = os.environ.get("LEXGEN") or str(ROOT / "target/release/lexgen")
SIZES = range(1000, 8000)
WAYS = ["quote", "escape", "stray", "cut", "hole", "char", "bracket"]
STRINGS = {"Str", "String"}
CHARACTERS = {"Char", "Rune"}
# The text and the end of templates and f-strings.
PIECES = {"Chunk", "FStringMiddle"}
ENDS = {"TemplateEnd", "FStringEnd"}
OPENING = {"Open", "LBrace", "HoleStart"}
CLOSING = {"Close", "RBrace"}

# Each of these answers a line of JSON that holds a text with one that holds a `Reading`.
ACORN = r"""
const acorn = require("acorn");
require("readline").createInterface({ input: process.stdin }).on("line", line => {
  const text = JSON.parse(line), errors = [], tokens = [];
  try {
    for (const t of acorn.tokenizer(text, { ecmaVersion: "latest", locations: true }))
      tokens.push([t.loc.start.line, t.type.label, text.slice(t.start, t.end)]);
  } catch (error) { errors.push(error.loc.line); }
  console.log(JSON.stringify([errors, tokens]));
});
"""

GO = r"""
package main

import ("encoding/json"; "go/scanner"; "go/token"; "os")

func main() {
    var text string
    for texts := json.NewDecoder(os.Stdin); texts.Decode(&text) == nil; {
        file, errors, tokens := token.NewFileSet().AddFile("", -1, len(text)), []int{}, [][]any{}
        var s scanner.Scanner
        s.Init(file, []byte(text), func(at token.Position, _ string) { errors = append(errors, at.Line) }, 0)
        for at, kind, literal := s.Scan(); kind != token.EOF; at, kind, literal = s.Scan() {
            tokens = append(tokens, []any{file.Line(at), kind.String(), literal})
        }
        json.NewEncoder(os.Stdout).Encode([]any{errors, tokens})
    }
}
"""


@dataclasses.dataclass
class Reading:
    """The line of each diagnostic, and the line, the kind and the text of each token if the reader shows them."""

    errors: list[int]
    tokens: list[tuple[int, str, str]] | None = None


@dataclasses.dataclass
class Break:
    """The bytes from `start` to `end` become `new`, in a token that starts at `token`."""

    token: int
    start: int
    end: int
    new: bytes = b""


@dataclasses.dataclass
class Language:
    grammar: str
    strays: str
    bad_escape: bytes = b"\\q"
    has_block_comments: bool = True
    counts_brackets: bool = False


LANGUAGES = {
    ".rs": Language("full_rust", "`\\§€"),
    ".py": Language("python", "`$?§€", b"\\xq", has_block_comments=False, counts_brackets=True),
    ".js": Language("javascript", "@\\§€", b"\\xq"),
    ".go": Language("go", "@#$?\\§€"),
    ".json": Language("json", "@#$?\\§€", has_block_comments=False),
}
Reader = Callable[[bytes], Reading]
Span = tuple[str, int, int]


def line_of(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1


def run_lexgen(language: Language, text: bytes) -> tuple[Reading, list[Span]]:
    command = [LEXGEN, "run", str(ROOT / f"examples/grammars/{language.grammar}.lex"), "--format", "json"]
    done = subprocess.run(command, input=text, capture_output=True)
    if not done.stdout:
        sys.exit(done.stderr.decode())
    items = json.loads(done.stdout)
    errors = [line_of(text, item["diagnostic"]["start"]) for item in items if item["error"]]
    tokens = [(item["line"], item["kind"], item["text"]) for item in items]
    return Reading(errors, tokens), [(item["kind"], item["start"], item["end"]) for item in items]


def rustc(work: pathlib.Path, text: bytes) -> Reading:
    command = ["rustc", "-", "--edition=2021", "--crate-type=lib", "--emit=metadata", "--error-format=json", "--out-dir", str(work)]
    lines = subprocess.run(command, input=b"#![cfg(any())] " + text, capture_output=True).stderr.splitlines()
    errors = [message for message in map(json.loads, lines) if message["level"] == "error" and message["spans"]]
    return Reading([next(span["line_start"] for span in error["spans"] if span["is_primary"]) for error in errors])


def python_tokenize(text: bytes) -> Reading:
    tokens: list[tuple[int, str, str]] = []
    try:
        for token in tokenize.generate_tokens(io.StringIO(text.decode()).readline):
            tokens.append((token.start[0], tokenize.tok_name[token.type], token.string))
    except tokenize.TokenError as error:
        return Reading([error.args[1][0]], tokens)
    except SyntaxError as error:
        return Reading([error.lineno or 0], tokens)
    return Reading([], tokens)


def python_compile(text: bytes) -> Reading:
    try:
        compile(text, "broken", "exec")
    except SyntaxError as error:
        return Reading([error.lineno or 0])
    return Reading([])


def python_json(text: bytes) -> Reading:
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        return Reading([error.lineno])
    return Reading([])


def served(work: pathlib.Path, *command: str) -> Reader:
    process = subprocess.Popen(command, cwd=work, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def read(text: bytes) -> Reading:
        assert process.stdin and process.stdout
        print(json.dumps(text.decode()), file=process.stdin, flush=True)
        errors, tokens = json.loads(process.stdout.readline())
        return Reading(errors, [tuple(token) for token in tokens])

    return read


def references(ending: str, work: pathlib.Path) -> dict[str, Reader]:
    if ending == ".rs" and shutil.which("rustc"):
        return {"rustc": lambda text: rustc(work, text)}
    if ending == ".py" and sys.version_info >= (3, 12):
        return {"`tokenize`": python_tokenize, "`compile`": python_compile}
    if ending == ".js" and shutil.which("node"):
        if subprocess.run(["node", "-e", "require('acorn')"], cwd=work, capture_output=True).returncode:
            subprocess.run(["npm", "install", "--silent", "--prefix", work, "acorn@8"], check=True)
        return {"acorn": served(work, "node", "-e", ACORN)}
    if ending == ".go" and shutil.which("go"):
        (work / "scan.go").write_text(GO)
        subprocess.run(["go", "build", "scan.go"], cwd=work, check=True)
        return {"go/scanner": served(work, str(work / "scan"))}
    if ending == ".json":
        return {"`json`": python_json}
    print(f"no reference is installed for {ending}", file=sys.stderr)
    return {}


def possible_breaks(language: Language, text: bytes, spans: list[Span], rng: random.Random) -> dict[str, list[Break]]:
    breaks: dict[str, list[Break]] = {way: [] for way in WAYS}

    def cut(token: int, first: int, last: int) -> None:
        places = [at for at in range(first, last + 1) if text[at] & 0xC0 != 0x80]
        breaks["cut"].append(Break(token, rng.choice(places), len(text)))

    previous = 0
    openers: list[int] = []
    # The start of each open bracket, and how many templates or f-strings are open around it.
    brackets: list[tuple[int, int]] = []
    for kind, start, end in spans:
        token = text[start:end]
        if language.has_block_comments:
            for comment in re.finditer(rb"//[^\n]*|(/\*.*?\*/)", text[previous:start], re.DOTALL):
                if comment[1]:
                    cut(previous + comment.start(), previous + comment.start() + 2, previous + comment.end() - 1)
        previous = end
        if kind in ("TemplateStart", "FStringStart", "TStringStart"):
            openers.append(start)
        elif kind in ENDS:
            breaks["quote"].append(Break(openers.pop(), end - 1, end))
        elif kind in PIECES:
            cut(openers[-1], start, end - 1)
        elif token.strip() and not openers:
            breaks["stray"].append(Break(start, start, start, rng.choice(language.strays).encode()))
        if kind in OPENING:
            brackets.append((start, len(openers)))
        elif kind in CLOSING and brackets:
            outermost = brackets[0][0]
            _, depth = brackets.pop()
            if depth > (brackets[-1][1] if brackets else 0):
                stray = rng.choice(language.strays).encode()
                breaks["hole"] += [Break(openers[-1], start, end), Break(start, start, start, stray)]
            elif language.counts_brackets and not openers:
                breaks["bracket"].append(Break(outermost, start, end))
        if kind in CHARACTERS:
            inside = start + token.index(b"'") + 1
            breaks["char"] += [Break(start, inside, end - 1), Break(start, end - 1, end - 1, b"xy")]
        if kind in STRINGS | CHARACTERS and (opener := re.match(rb"(\w*)#*(['\"`])", token)):
            prefix, quote = opener.groups()
            closer = start + token.rindex(quote)
            breaks["quote"].append(Break(start, closer, closer + 1))
            if kind in STRINGS:
                is_long = language.grammar == "python" and token.startswith(prefix + quote * 3)
                cut(start, start + opener.end() + 2 * is_long, closer)
            if b"r" not in prefix.lower() and quote != b"`":
                for escape in re.finditer(rb"\\[ -~]", token):
                    breaks["escape"].append(Break(start, start + escape.start(), start + escape.end(), language.bad_escape))
    return breaks


@dataclasses.dataclass
class Sample:
    path: pathlib.Path
    text: bytes
    readings: dict[str, Reading]
    breaks: dict[str, list[Break]]


def samples(language: Language, paths: list[pathlib.Path], others: dict[str, Reader], rng: random.Random) -> Iterator[Sample]:
    for path in rng.sample(paths, len(paths)):
        text = path.read_bytes()
        if not re.search(rb"['\"].*\\", text) or text.decode(errors="replace").encode() != text:
            continue
        ours, spans = run_lexgen(language, text)
        if not ours.errors and (breaks := possible_breaks(language, text, spans, rng))["escape"]:
            readings = {"lexgen": ours} | {name: read(text) for name, read in others.items()}
            if not any(reading.errors for reading in readings.values()):
                yield Sample(path, text, readings, breaks)


def judge(sample: Sample, way: str, change: Break, before: Reading, after: Reading) -> str:
    """What is wrong, or else nothing."""
    first, last = line_of(sample.text, change.token), line_of(sample.text, change.start)
    if len(after.errors) != 1:
        return "several" if after.errors else "none"
    if not first <= after.errors[0] <= last:
        return "elsewhere"
    later = [[token for token in reading.tokens or [] if token[0] > last] for reading in (before, after)]
    return "" if way == "cut" or later[0] == later[1] else "spread"


def measure(ending: str, paths: list[pathlib.Path], options: argparse.Namespace, work: pathlib.Path) -> None:
    language, others, rng = LANGUAGES[ending], references(ending, work), random.Random(options.seed)
    drawn = [sample for _, sample in zip(range(options.files), samples(language, paths, others, rng))]
    if not drawn:
        sys.exit(f"no {ending} file is fit to be broken")
    readers: dict[str, Reader] = {"lexgen": lambda text: run_lexgen(language, text)[0]} | others
    counts: collections.Counter[tuple[str, str, str]] = collections.Counter()
    ways = [way for way in WAYS if any(sample.breaks[way] for sample in drawn)]
    # For each break that the last reader finds: whether lexgen contains it.
    of_the_found: list[bool] = []
    for way in ways * options.breaks:
        sample = rng.choice([sample for sample in drawn if sample.breaks[way]])
        change = rng.choice(sample.breaks[way])
        text = sample.text[: change.start] + change.new + sample.text[change.end :]
        faults = {name: judge(sample, way, change, sample.readings[name], read(text)) for name, read in readers.items()}
        if [*faults.values()][-1] in ("", "spread"):
            of_the_found.append(not faults["lexgen"])
        for name, fault in faults.items():
            counts[name, way, fault] += 1
            if fault and name == "lexgen" and options.misses:
                line = line_of(text, change.start)
                shown = text.split(b"\n")[line - 1].strip()[:100].decode(errors="replace")
                print(f"{way}, {fault}: {sample.path.name}:{line}: {shown}", file=sys.stderr)
    for name in readers:
        contained = [counts[name, way, ""] for way in WAYS]
        found = [counts[name, way, ""] + counts[name, way, "spread"] for way in WAYS]
        shows_tokens = drawn[0].readings[name].tokens is not None
        cells = [f"{one} / {other if shows_tokens else '-'}" for one, other in zip(found + [sum(found)], contained + [sum(contained)])]
        cells = [cell if way in ways + ["all"] else "" for way, cell in zip(WAYS + ["all"], cells)]
        share = f"{sum(of_the_found)} of {len(of_the_found)}" if name == "lexgen" and others else ""
        print(f"| {language.grammar}, {len(drawn)} files | {name} | {' | '.join(cells)} | {options.breaks * len(ways)} | {share} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, usage=argparse.SUPPRESS)
    parser.add_argument("paths", nargs="+", type=pathlib.Path, metavar="FILE_OR_FOLDER")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--breaks", type=int, default=50, help="for each language and way")
    parser.add_argument("--files", type=int, default=25, help="for each language")
    parser.add_argument("--misses", action="store_true", help="show each break that lexgen does not contain")
    options = parser.parse_args()
    if not os.environ.get("LEXGEN"):
        subprocess.run(["cargo", "build", "--release", "-q", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    warnings.simplefilter("ignore", SyntaxWarning)
    paths = sorted(path for given in options.paths for path in (given.rglob("*") if given.is_dir() else [given]))
    paths = [path for path in paths if path.suffix in LANGUAGES and path.is_file() and path.stat().st_size in SIZES]
    print(f"| found / contained | reader | {' | '.join(WAYS)} | all | of | where the reader finds it |\n|---|---|{'--:|' * (len(WAYS) + 3)}")
    with tempfile.TemporaryDirectory() as work:
        for ending in LANGUAGES:
            if own := [path for path in paths if path.suffix == ending]:
                measure(ending, own, options, pathlib.Path(work))


if __name__ == "__main__":
    main()
