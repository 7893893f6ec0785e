#!/usr/bin/env python3
"""Turns one optimization off at a time, and shows the inputs on which it gains most.

Usage: ablation.py FOLDER_OF_INPUTS FOLDER_WITH_JSON [OPTIMIZATION ...]
"""

import pathlib
import re
import statistics
import sys

from contest import ROOT, SOURCE_CODE, generate, prepare, speeds, text_of

INPUTS = SOURCE_CODE | {
    "go": ("examples/grammars/go.lex", "stdlib.go"),
    "css": ("benches/grammars/css.lex", "bootstrap.css"),
    "log": ("benches/grammars/log.lex", "dpkg.log"),
    "toml": ("benches/grammars/toml.lex", "manifests.toml"),
    "asm": ("benches/grammars/asm.lex", "sqlite3.s"),
    "ruby": ("benches/grammars/ruby.lex", "stdlib.rb"),
    "html": ("benches/grammars/html.lex", "git-doc.html"),
    "russian": ("benches/grammars/prose.lex", "russian.txt"),
    "chinese": ("benches/grammars/prose.lex", "chinese.txt"),
    "canada": ("examples/grammars/json.lex", "canada.json"),
    "citm": ("examples/grammars/json.lex", "citm_catalog.json"),
    "twitter": ("examples/grammars/json.lex", "twitter.json"),
}
# These serve only one consumer. The others are measured by a plain sum, in which a gain shows most.
OWN_CONSUMERS = {"lanes": "buffer"}
# Copies of one scanner differ with where the linker puts them, so the middle one of these counts.
COPIES = 3
SHOWN = 3


def all_optimizations() -> list[str]:
    source = (ROOT / "lexgen-core/generator/src/plan/mod.rs").read_text()
    return re.findall(r'"(\w+)"', source.partition("const OPTIMIZATIONS")[2].partition("];")[0])


def gains(spec: str, text: str, consumer: str, optimizations: list[str]) -> dict[str, float]:
    """The speed with each optimization over that without, if it changes the scanner."""
    spec += "option buffer;" if consumer == "buffer" else ""
    tuned = generate(spec)
    others = {name: code for name in optimizations if (code := generate(spec, "--without", name)) != tuned}
    if not others:
        return {}
    measured = speeds([tuned] * COPIES + list(others.values()), consumer, text)
    return {name: statistics.median(measured[:COPIES]) / speed for name, speed in zip(others, measured[COPIES:])}


def main(folders: list[pathlib.Path], optimizations: list[str]) -> None:
    rows: dict[str, list[tuple[float, str]]] = {name: [] for name in optimizations}
    for input_name, (path, source) in INPUTS.items():
        spec, text = (ROOT / path).read_text(), text_of(source, folders)
        for consumer in ["sum", *OWN_CONSUMERS.values()]:
            served = [name for name in optimizations if OWN_CONSUMERS.get(name, "sum") == consumer]
            for name, gain in gains(spec, text, consumer, served).items():
                rows[name].append((gain, input_name))
    print("| optimization | inputs that use it | the greatest gains | the least |\n|---|--:|---|---|")
    for name, row in rows.items():
        cells = [f"{input_name} {gain:.2f}" for gain, input_name in sorted(row, reverse=True)]
        print(f"| `{name}` | {len(row)} | {', '.join(cells[:SHOWN])} | {''.join(cells[-1:])} |")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    prepare()
    main([pathlib.Path(folder) for folder in sys.argv[1:3]], sys.argv[3:] or all_optimizations())
