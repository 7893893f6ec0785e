#!/usr/bin/env python3
"""Adds one rare rule at a time to each grammar of source code, and shows how much of its speed a scanner keeps.

Usage: cliffs.py FOLDER_OF_INPUTS [GRAMMAR ...]
"""

import pathlib
import sys

from contest import ROOT, SOURCE_CODE, generate, prepare, speeds, text_of

RULES = {
    "date": 'r"[0-9]{4}-[0-9]{2}-[0-9]{2}"',
    "UUID": 'r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"',
    "URL": 'r"[a-z]+://[A-Za-z0-9./_-]+"',
    "colour": 'r"#[0-9a-fA-F]{6}"',
    "label": 'r"[A-Za-z_][A-Za-z0-9_]*::="',
    "two words": 'r"(else +unless|is +never|stable +sort)"',
    "dashes": 'r"[a-z]+(-[a-z]+){3,}"',
    "tildes": 'r"[a-z]+~[a-z]+~"',
    "string suffix": 'r#""[^"\\\\\\n]*"_[a-z]+"#',
}


def main(folder: pathlib.Path, names: list[str]) -> None:
    print(f"| grammar | MB/s | {' | '.join(RULES)} | worst |\n|---{'|--:' * (len(RULES) + 2)}|")
    for name in names:
        path, source = SOURCE_CODE[name]
        spec = (ROOT / path).read_text()
        specs = [spec] + [f"{spec}\nRare = {pattern}, priority = 9;\n" for pattern in RULES.values()]
        plain, *others = speeds([generate(spec) for spec in specs], "branching", text_of(source, [folder]))
        shares = [speed / plain for speed in others]
        print(f"| {name} | {plain:.0f} | {' | '.join(f'{share:.2f}' for share in shares + [min(shares)])} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    prepare()
    main(pathlib.Path(sys.argv[1]), sys.argv[2:] or list(SOURCE_CODE))
