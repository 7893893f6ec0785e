#!/usr/bin/env python3
"""Compares the Python example with Python's own tokenize, on the standard library.

Comments and blank lines are left out, and an f-string counts as one token on both sides. Before Python 3.12,
`tokenize` itself cuts a name at a combining character, so test_unicode_identifiers.py differs there.
So does py2_test_grammar.py, where it takes the blank before a stray backquote for an error too.
"""

import io
import pathlib
import subprocess
import sys
import sysconfig
import tokenize

ROOT = pathlib.Path(__file__).resolve().parent.parent
KINDS = {
    "Keyword": "NAME", "Name": "NAME", "Number": "NUMBER", "String": "STRING", "Newline": "NEWLINE",
    "Open": "OP", "Close": "OP", "Operator": "OP", "Indent": "INDENT", "Dedent": "DEDENT", "End": "ENDMARKER",
    "Error": "ERRORTOKEN", "FStringStart": "FSTRING_START", "FStringEnd": "FSTRING_END",
}
Token = tuple[str, int, int]


def merged(tokens: list[Token]) -> list[Token]:
    out: list[Token] = []
    starts: list[int] = []
    for kind, start, end in tokens:
        if kind == "FSTRING_START":
            starts.append(start)
        elif kind == "FSTRING_END":
            kind, start = "STRING", starts.pop()
        if not starts:
            # These have no text, and the two put them in different places.
            has_text = kind not in ("DEDENT", "ENDMARKER") and end > start
            out.append((kind, start, end) if has_text else (kind, 0, 0))
    return out


def theirs(text: str) -> list[Token]:
    lines = io.StringIO(text, newline="").readlines() + ["", ""]
    offsets = [0]
    for line in lines:
        offsets.append(offsets[-1] + len(line.encode()))

    def offset(row: int, column: int) -> int:
        return offsets[row - 1] + len(lines[row - 1][:column].encode())

    tokens = tokenize.generate_tokens(iter(lines).__next__)
    kept = (token for token in tokens if token.type not in (tokenize.COMMENT, tokenize.NL))
    return merged([(tokenize.tok_name[token.type], offset(*token.start), offset(*token.end)) for token in kept])


def ours(path: pathlib.Path) -> list[Token]:
    command = [ROOT / "target/release/tokenize", "python", path]
    tokens: list[Token] = []
    for line in subprocess.run(command, capture_output=True, check=True).stdout.decode().split("\n")[:-1]:
        span, item, _ = line.split("\t")
        start, end = span.split("..")
        name = item.removeprefix("Token(").removesuffix(")")
        tokens.append((KINDS.get(name, name), int(start), int(end)))
    return merged(tokens)


def main() -> int:
    subprocess.run(["cargo", "build", "--release", "-q", "-p", "lexgen-examples"], cwd=ROOT, check=True)
    files = tokens = unreadable = different = 0
    for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
        if "site-packages" in path.parts:
            continue
        try:
            expected = theirs(path.read_bytes().decode("utf-8-sig"))
        except (UnicodeDecodeError, SyntaxError, tokenize.TokenError):
            unreadable += 1
            continue
        found = ours(path)
        files += 1
        tokens += len(expected)
        if found != expected:
            different += 1
            print(path, next((pair for pair in zip(expected, found) if pair[0] != pair[1]), "another length"))
    print(f"{files - different} of {files} files agree ({tokens} tokens); {unreadable} are not UTF-8 or not Python")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main())
