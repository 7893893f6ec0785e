#!/usr/bin/env python3
"""Puts 24 keywords and operators of each grammar under flags, and shows what that costs.

Usage: flags.py FOLDER_OF_INPUTS
"""

import pathlib
import re
import statistics
import sys
import time

from contest import ROOT, SOURCE_CODE, generate, prepare, speeds, text_of

FLAGS = 24
# Copies of one scanner differ with where the linker puts them, so the middle one of these counts.
COPIES = 3
# A rule for a keyword, or for an operator of several signs.
LITERAL = re.compile(r'^\w+ *= "[^"\\]{2,}"(, ignore\(\w+\))?(?=;)', re.M)


def with_flags(spec: str) -> tuple[str, str]:
    """The spec with flags on rules that are spread evenly, a quarter of them off, and the spec for just those flags."""
    rules = [found[0] for found in LITERAL.finditer(spec)]
    flagged = fixed = spec
    for index in range(FLAGS):
        rule, is_on = rules[index * len(rules) // FLAGS], index % 4 != 0
        flagged = flagged.replace(f"\n{rule};", f"\n{rule}, when = f{index};") + f"flags f{index} = {str(is_on).lower()};"
        fixed = fixed if is_on else fixed.replace(f"\n{rule};", "")
    return flagged, fixed


def kept(specs: list[str], consumer: str, text: str) -> float:
    """The speed of the first scanner over that of the second."""
    measured = speeds([generate(spec + ("option buffer;" if consumer == "buffer" else "")) for spec in specs] * COPIES, consumer, text)
    return statistics.median(measured[::2]) / statistics.median(measured[1::2])


def seconds_to_build(spec: str) -> float:
    def once() -> float:
        start = time.perf_counter()
        speeds([generate(spec)], "branching", "")
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def main(folder: pathlib.Path) -> None:
    print("| grammar | iterator | buffer | code | build time |\n|---|--:|--:|--:|--:|")
    for name in ["c", "rust", "js", "sql"]:
        path, source = SOURCE_CODE[name]
        spec, text = (ROOT / path).read_text(), text_of(source, [folder])
        flagged, fixed = with_flags(spec)
        cells = [kept([flagged, fixed], consumer, text) for consumer in ["branching", "buffer"]]
        cells += [len(generate(flagged)) / len(generate(spec)), seconds_to_build(flagged) / seconds_to_build(spec)]
        print(f"| {name} | {' | '.join(f'{cell:.2f}' for cell in cells)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    prepare()
    main(pathlib.Path(sys.argv[1]))
