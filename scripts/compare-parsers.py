#!/usr/bin/env python3
"""Holds the example grammars of languages whose tokens depend on a parser to their real parsers.

usage: compare-parsers.py ruby|haskell FOLDER [MOST_FILES]

ruby     Ripper must find the same strings, regexes and here-documents. Needs ruby.
haskell  The file is written out on one line, with braces and semicolons for its blocks. GHC's parser must read that as it
         reads the original. Needs ghc.

A file that the reference refuses is counted and left out. The variable LEXGEN names a built command.
"""

import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable

ROOT = pathlib.Path(__file__).resolve().parent.parent
LEXGEN = os.environ.get("LEXGEN", ROOT / "target/release/lexgen")
Token = tuple[str, int, int]
# What differs in a file; empty if nothing does, and `None` if the reference refuses it.
Verdict = str | None

RIPPER = r"""
require "ripper"; require "json"
text = File.read(ARGV[0], encoding: "UTF-8")
exit unless text.valid_encoding? && Ripper.sexp(text)
starts = text.lines.each_with_object([0]) { |line, all| all << all.last + line.bytesize }
puts JSON.generate(Ripper.lex(text).map { |(line, column), kind, token|
  [kind.to_s[3..], starts[line - 1] + column, starts[line - 1] + column + token.bytesize] })
"""


def scanned(grammar: str, path: pathlib.Path) -> list[Token]:
    command = [LEXGEN, "run", ROOT / f"examples/grammars/{grammar}.lex", path, "--format", "json"]
    tokens = json.loads(subprocess.run(command, capture_output=True).stdout)
    return [(token["kind"], token["start"], token["end"]) for token in tokens]


def literals_of_ripper(text: bytes, tokens: list[Token]) -> set[Token]:
    found: set[Token] = set()
    starts: list[int] = []
    for kind, start, end in tokens:
        is_opener = re.fullmatch(r"(tstring|regexp|q?words|q?symbols)_beg", kind) or (kind == "symbeg" and end - start > 1)
        if is_opener or (kind == "backtick" and is_command(text, start)):
            starts.append(start)
        elif kind in ("tstring_end", "regexp_end", "label_end"):
            first = starts.pop()
            if text[first:first + 1] == b"%":
                # It is one token: without the literals in its holes, and without a regex's flags.
                found = {inner for inner in found if inner[1] < first} | {("percent", first, start + 1)}
            else:
                found.add(("regex" if kind == "regexp_end" else "string", first, end - (kind == "label_end")))
        elif kind == "heredoc_beg":
            found.add(("heredoc", start, end))
        elif kind == "heredoc_end":
            found.add(("heredoc's end", start, start + len(text[start:end].rstrip(b"\r\n"))))
    return found


def is_command(text: bytes, backtick: int) -> bool:
    """Ripper gives the method of that name the same kind."""
    return not text[:backtick].endswith((b"def ", b":", b"."))


def our_literals(tokens: list[Token]) -> set[Token]:
    whole = {"String": "string", "Percent": "percent", "Heredoc": "heredoc", "HeredocEnd": "heredoc's end", "error": "error"}
    found: set[Token] = set()
    starts: list[int] = []
    for kind, start, end in tokens:
        if kind in ("StringStart", "RegexStart"):
            starts.append(start)
        elif kind in ("StringEnd", "RegexEnd"):
            found.add((kind.removesuffix("End").lower(), starts.pop(), end))
        elif kind in whole:
            found.add((whole[kind], start, end))
    return found


def ruby(path: pathlib.Path) -> Verdict:
    answer, text = subprocess.run(["ruby", "--disable-gems", "-e", RIPPER, path], capture_output=True).stdout, path.read_bytes()
    if not answer:
        return None
    differences = literals_of_ripper(text, json.loads(answer)) ^ our_literals(scanned("ruby", path))
    kind, start, end = min(differences, key=lambda token: token[1], default=("", 0, 0))
    return kind and f"{kind} {text[start:end][:40]!r} after {text[:start][-30:]!r}"


def parsed(text: bytes) -> tuple[str, str]:
    """The module as GHC prints it after parsing, without its layout, and GHC's complaints."""
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "Module.hs").write_bytes(text)
        command = ["ghc", "-c", "-fno-code", "-ddump-parsed", "-dsuppress-timestamps", "Module.hs"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, env=os.environ | {"LANG": "C.UTF-8"})
    return " ".join(result.stdout.partition("= Parser =")[2].split()), result.stderr


def haskell(path: pathlib.Path) -> Verdict:
    text = path.read_bytes()
    expected = "" if re.search(rb"\bCPP\b", text) else parsed(text)[0]
    if not expected:
        return None
    marks, written, last_end = {"Begin": b" { ", "Next": b" ; ", "End": b" } "}, b"", 0
    for kind, start, end in scanned("haskell", path):
        if kind == "error":
            return f"an error at byte {start}"
        written += b" " * (start > last_end) + marks.get(kind, text[start:end])
        last_end = end
    found, complaints = parsed(written)
    return "" if found == expected else next(iter(re.findall(r"(?i)parse error.*", complaints)), "another module")


LANGUAGES: dict[str, tuple[str, Callable[[pathlib.Path], Verdict]]] = {"ruby": ("*.rb", ruby), "haskell": ("*.hs", haskell)}


def main(language: str, folder: str, most: str = "200") -> None:
    if "LEXGEN" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "-q", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    pattern, judge = LANGUAGES[language]
    paths = sorted(pathlib.Path(folder).rglob(pattern))
    verdicts = {path: judge(path) for path in paths[::max(1, len(paths) // int(most))]}
    for path, verdict in verdicts.items():
        if verdict:
            print(f"{path}: {verdict}")
    judged = [verdict for verdict in verdicts.values() if verdict is not None]
    print(f"{language}: {judged.count('')} of {len(judged)} files agree, and the reference refuses {len(verdicts) - len(judged)} more")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in LANGUAGES:
        sys.exit(__doc__)
    main(*sys.argv[1:])
