#!/usr/bin/env python3
"""Holds the example grammars to real tokenizers, and `lexgen run` to the compiled scanners.

usage: compare-tokenizers.py [python] [javascript] [go] [rust]

python      `tokenize`, on the standard library. An f-string counts as one token on both sides.
javascript  acorn's parser, on the sources of npm. Needs node and npm.
go          go/scanner, on the standard library. Needs go.
rust        rustc's lexer, on syn and tokio. It gives punctuation one character at a time.

Comments are left out. A file that the reference refuses is counted and left out too.
"""

import concurrent.futures
import io
import json
import pathlib
import subprocess
import sys
import sysconfig
import tokenize
from collections.abc import Callable

ROOT = pathlib.Path(__file__).resolve().parent.parent
WORK = ROOT / "target/tokenizers"
# `lexgen run` builds its automata anew for each file.
RUN_ON = 250
Token = tuple[str, int, int]
References = dict[pathlib.Path, list[Token] | None]
# The grammar, the files, their tokens by the reference, and what puts the tokens of both sides into one form.
Language = tuple[str, Callable[[], list[pathlib.Path]], Callable[[list[pathlib.Path]], References], Callable[[list[Token]], list[Token]]]

ACORN = r"""
const acorn = require("acorn"), fs = require("fs");
for (const path of fs.readFileSync(0, "utf8").split("\n")) {
  const text = fs.readFileSync(path, "utf8").replace(/^\uFEFF/, ""), offsets = [0];
  for (const c of text) offsets.push(...Array(c.length).fill(offsets.at(-1) + Buffer.byteLength(c)));
  let tokens = null;
  for (const sourceType of ["module", "script"]) try {
    const onToken = [];
    acorn.parse(text, { ecmaVersion: "latest", sourceType, onToken, allowReturnOutsideFunction: true });
    tokens = onToken.filter(t => t.end > t.start).map(t => [t.type.keyword ? "name" : t.type.label, offsets[t.start], offsets[t.end]]);
  } catch {}
  console.log(JSON.stringify(tokens));
}
"""

GO = r"""
package main

import ("bufio"; "encoding/json"; "go/scanner"; "go/token"; "os")

func main() {
    for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
        text, _ := os.ReadFile(paths.Text())
        file, tokens := token.NewFileSet().AddFile("", -1, len(text)), [][]any{}
        var s scanner.Scanner
        s.Init(file, text, nil, 0)
        for at, kind, literal := s.Scan(); kind != token.EOF; at, kind, literal = s.Scan() {
            name := "Operator"
            if kind.IsKeyword() { name = "Keyword" } else if kind.IsLiteral() || kind == token.SEMICOLON { name = kind.String() }
            if literal == "" { literal = kind.String() }
            tokens = append(tokens, []any{name, file.Offset(at), file.Offset(at) + len(literal)})
        }
        if s.ErrorCount > 0 { tokens = nil }
        json.NewEncoder(os.Stdout).Encode(tokens)
    }
}
"""


def output(*command: object, feed: str = "", folder: pathlib.Path = ROOT) -> str:
    return subprocess.run([str(word) for word in command], input=feed.encode(), cwd=folder, check=True, stdout=subprocess.PIPE).stdout.decode()


def ask(paths: list[pathlib.Path], *command: object) -> References:
    lines = output(*command, feed="\n".join(map(str, paths)), folder=WORK).splitlines()
    return {path: None if tokens is None else [tuple(token) for token in tokens] for path, tokens in zip(paths, map(json.loads, lines))}


def is_utf8(path: pathlib.Path) -> bool:
    return path.read_bytes().decode(errors="ignore").encode() == path.read_bytes()


def python_files() -> list[pathlib.Path]:
    return [path for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")) if "site-packages" not in path.parts]


def javascript_files() -> list[pathlib.Path]:
    output("npm", "install", "--silent", "--prefix", WORK, "acorn@8", "npm@10")
    return sorted(path for path in (WORK / "node_modules").rglob("*.*js") if path.suffix in (".js", ".mjs", ".cjs") and path.is_file())


def go_files() -> list[pathlib.Path]:
    paths = sorted((pathlib.Path(output("go", "env", "GOROOT").strip()) / "src").resolve().rglob("*.go"))
    return [path for path in paths if path.is_file() and "testdata" not in path.parts]


def rust_files() -> list[pathlib.Path]:
    packages = json.loads(output("cargo", "metadata", "--format-version=1"))["packages"]
    newest = [max((it for it in packages if it["name"] == name), key=lambda it: it["version"]) for name in ("syn", "tokio")]
    return sorted(path for it in newest for path in (pathlib.Path(it["manifest_path"]).parent / "src").rglob("*.rs"))


def python(paths: list[pathlib.Path]) -> References:
    def tokens(path: pathlib.Path) -> list[Token] | None:
        def offset(row: int, column: int) -> int:
            return offsets[row - 1] + len(lines[row - 1][:column].encode())

        try:
            lines, offsets = io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="").readlines() + ["", ""], [0]
            for line in lines:
                offsets.append(offsets[-1] + len(line.encode()))
            kept = [token for token in tokenize.generate_tokens(iter(lines).__next__) if token.type not in (tokenize.COMMENT, tokenize.NL)]
        except (UnicodeDecodeError, SyntaxError, tokenize.TokenError):
            return None
        return [(tokenize.tok_name[token.type], offset(*token.start), offset(*token.end)) for token in kept]

    return {path: tokens(path) for path in paths}


def javascript(paths: list[pathlib.Path]) -> References:
    return ask(paths, "node", "-e", ACORN)


def go(paths: list[pathlib.Path]) -> References:
    (WORK / "scan.go").write_text(GO)
    return ask(paths, "go", "run", "scan.go")


def rust(paths: list[pathlib.Path]) -> References:
    lines = output("cargo", "run", "--release", "-q", "-p", "lexgen-bench", "--", "rustc-tokens").splitlines()
    found = {pathlib.Path(path): [tuple(token) for token in tokens] for path, tokens in map(json.loads, lines)}
    return {path: found[path] for path in paths}


def renamed(tokens: list[Token], kinds: dict[str, str]) -> list[Token]:
    names = {old: new for new, olds in kinds.items() for old in olds.split()}
    return [(names.get(kind, kind), start, end) for kind, start, end in tokens]


def as_python(tokens: list[Token]) -> list[Token]:
    kinds = {"NUMBER": "Int BigInt Float Imaginary", "STRING": "Bytes Verbatim", "NAME": "Keyword Name", "OP": "Open Close Operator", "ENDMARKER": "End", "FSTRING_START": "FStringStart", "FSTRING_END": "FStringEnd"}
    out: list[Token] = []
    starts: list[int] = []
    for kind, start, end in renamed(tokens, kinds):
        if kind == "FSTRING_START":
            starts.append(start)
        elif kind == "FSTRING_END":
            kind, start = "STRING", starts.pop()
        if not starts:
            # These have no text of their own, and the two put them in different places.
            has_text = kind.upper() not in ("INDENT", "DEDENT", "ENDMARKER") and end > start
            out.append((kind.upper(), start, end) if has_text else (kind.upper(), 0, 0))
    return out


def as_javascript(tokens: list[Token]) -> list[Token]:
    kinds = {"name": "Name Keyword Value privateId", "num": "Number Int BigInt", "string": "String Verbatim", "regexp": "Regex", "template": "Chunk VerbatimChunk invalidTemplate"}
    out: list[Token] = []
    for kind, start, end in renamed(tokens, kinds):
        if kind == "template" and out[-1][0] == kind:
            start = out.pop()[1]
        out.append((kind if kind in kinds or kind == "error" else "punctuation", start, end))
    return out


def as_go(tokens: list[Token]) -> list[Token]:
    kinds = {"IDENT": "Name", "Number": "INT FLOAT IMAG Int Float Imaginary OtherNumber", "CHAR": "Rune", "STRING": "String", "Keyword": "Jump", "Operator": "Step Open Close", ";": "Semi"}
    # Versions of Go differ in where a semicolon stands beside a comment.
    return [(kind, 0, 0) if kind == ";" else (kind, start, end) for kind, start, end in renamed(tokens, kinds)]


def as_rust(tokens: list[Token]) -> list[Token]:
    named = renamed(tokens, {"Ident": "Keyword", "Char": "Byte", "Str": "Bytes"})
    return [part for kind, start, end in named for part in ([(kind, at, at + 1) for at in range(start, end)] if kind == "Punct" else [(kind, start, end)])]


LANGUAGES: dict[str, Language] = {
    "python": ("python", python_files, python, as_python),
    "javascript": ("javascript", javascript_files, javascript, as_javascript),
    "go": ("go", go_files, go, as_go),
    "rust": ("full_rust", rust_files, rust, as_rust),
}


def compiled(grammar: str, path: pathlib.Path) -> list[Token]:
    tokens: list[Token] = []
    for line in output(ROOT / "target/release/tokenize", grammar.replace("_", "-"), path).split("\n")[:-1]:
        span, item, _ = line.split("\t")
        start, end = span.split("..")
        tokens.append((item[3:-1].partition("(")[0] if item.startswith("Ok(") else "error", int(start), int(end)))
    return tokens


def interpreted(grammar: str, path: pathlib.Path) -> list[Token]:
    tokens = json.loads(output(ROOT / "target/release/lexgen", "run", f"examples/grammars/{grammar}.lex", path, "--format", "json"))
    return [(token["kind"], token["start"], token["end"]) for token in tokens]


def compare(language: str) -> bool:
    grammar, paths, reference, normal = LANGUAGES[language]
    references = reference(paths())
    files = [(path, normal(tokens)) for path, tokens in references.items() if tokens is not None]
    step = max(1, len(files) // RUN_ON)

    def judge(index: int) -> tuple[bool, bool]:
        path, expected = files[index]
        tokens = compiled(grammar, path)
        if normal(tokens) != expected:
            print(path, next((pair for pair in zip(expected, normal(tokens)) if pair[0] != pair[1]), "has another length"))
        return normal(tokens) == expected, index % step != 0 or interpreted(grammar, path) == tokens

    with concurrent.futures.ThreadPoolExecutor() as pool:
        agree, alike = map(sum, zip(*pool.map(judge, range(len(files)))))
    print(f"{language}: {agree} of {len(files)} files agree ({sum(len(tokens) for _, tokens in files)} tokens), and the reference refuses "
          f"{len(references) - len(files)} more; `lexgen run` differs on {len(files) - alike} of {len(files[::step])}")
    # A grammar's comment says where it takes a parser. That must stay rare.
    return alike == len(files) and agree >= max(200, 0.99 * len(files))


if __name__ == "__main__":
    WORK.mkdir(parents=True, exist_ok=True)
    output("cargo", "build", "--release", "-q", "-p", "lexgen-examples", "-p", "lexgen-cli")
    sys.exit(int(not all([compare(language) for language in sys.argv[1:] or LANGUAGES])))
