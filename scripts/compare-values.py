#!/usr/bin/env python3
"""Holds the strings and numbers of the example grammars to each language's own reader.

usage: compare-values.py [python] [javascript] [go] [rust] [FOLDER_WITH_JSON]

The files are those of compare-tokenizers.py. Each distinct literal that a compiled scanner finds in them is given to the
reader: `ast`, `eval` in node, go/constant, rustc or `json`. A literal that a grammar leaves as it is written is only counted.
"""

import ast
import collections
import concurrent.futures
import importlib
import json
import pathlib
import re
import struct
import sys
import warnings
from collections.abc import Callable

tokenizers = importlib.import_module("compare-tokenizers")
ROOT, WORK, output = tokenizers.ROOT, tokenizers.WORK, tokenizers.output
# The kind of a token, and its text.
Literal = tuple[str, str]
# An integer in decimal, the bits of a float, or the bytes of a string, in hexadecimal. `None` if the reader refuses it.
Value = str | None
AS_WRITTEN = {"BigInt", "OtherNumber", "Verbatim", "VerbatimChunk"}
NOT_LITERALS = {"Name", "Ident", "Lifetime"}

NODE = r"""
for (const [kind, text] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  const value = (0, eval)(kind === "Chunk" ? "`" + text + "`" : text), bits = Buffer.alloc(8);
  if (kind === "Number") bits.writeDoubleBE(value);
  console.log(kind === "Int" ? String(BigInt(text.replace(/^0(?=\d)/, "0o").replaceAll("_", ""))) : (kind === "Number" ? bits : Buffer.from(value)).toString("hex"));
}
"""

GO = r"""
package main

import ("encoding/json"; "fmt"; "go/constant"; "go/token"; "math"; "os")

func main() {
    var literals [][2]string
    json.NewDecoder(os.Stdin).Decode(&literals)
    kinds := map[string]token.Token{"Int": token.INT, "Float": token.FLOAT, "Imaginary": token.IMAG, "Rune": token.CHAR, "String": token.STRING}
    for _, literal := range literals {
        switch value := constant.MakeFromLiteral(literal[1], kinds[literal[0]], 0); literal[0] {
        case "Int": fmt.Println(value.ExactString())
        case "String": fmt.Printf("%x\n", constant.StringVal(value))
        case "Rune": code, _ := constant.Int64Val(value); fmt.Printf("%x\n", string(rune(code)))
        default:
            if literal[0] == "Imaginary" { value = constant.Imag(value) }
            number, _ := constant.Float64Val(value); fmt.Printf("%016x\n", math.Float64bits(number))
        }
    }
}
"""


def spelled(value: object) -> str:
    if isinstance(value, (float, complex)):
        return struct.pack(">d", value.imag if isinstance(value, complex) else value).hex()
    return value.encode().hex() if isinstance(value, str) else value.hex() if isinstance(value, bytes) else str(value)


def from_debug(text: str) -> object:
    """Reads what Rust's `Debug` has written."""
    if text[0] in "\"'":
        named = {"n": "\n", "r": "\r", "t": "\t", "0": "\0"}
        return re.sub(r"\\(?:u\{(\w+)\}|(.))", lambda it: chr(int(it[1], 16)) if it[1] else named.get(it[2], it[2]), text[1:-1])
    return bytes(json.loads(text)) if text[0] == "[" else int(text) if text.isdigit() else float(text)


def by_python(literals: list[Literal]) -> list[Value]:
    def value(kind: str, text: str) -> Value:
        try:
            node = ast.parse(f"({text})", mode="eval").body
        except (SyntaxError, ValueError):
            return None
        if kind == "FString":
            return spelled("".join(part.value for part in node.values if isinstance(part, ast.Constant)))
        return spelled(ast.literal_eval(node))

    warnings.simplefilter("ignore")
    return [value(*literal) for literal in literals]


def by_program(*command: str) -> Callable[[list[Literal]], list[Value]]:
    return lambda literals: output(*command, feed=json.dumps(literals), folder=WORK).split("\n")[:-1]


def by_rustc(literals: list[Literal]) -> list[Value]:
    def statement(kind: str, text: str) -> str:
        if kind == "Int":
            return f'println!("{{}}", {text} as u128);'
        if kind == "Float":
            return f'println!("{{:016x}}", f64::to_bits({text.removesuffix("f32")}));'
        if kind == "Byte":
            return f'println!("{{}}", {text});'
        return f"show({text}{'.to_string().as_bytes()' if kind == 'Char' else '.as_bytes()' if kind == 'Str' else '.to_bytes()' if text[0] == 'c' else ''});"

    show = 'fn show(bytes: &[u8]) { bytes.iter().for_each(|byte| print!("{byte:02x}")); println!(); }'
    (WORK / "literals.rs").write_text(f"{show}\nfn main() {{\n" + "\n".join(statement(*literal) for literal in literals) + "\n}\n")
    output("rustc", "--edition=2021", "-Awarnings", "literals.rs", folder=WORK)
    return output(WORK / "literals").split("\n")[:-1]


def by_json(literals: list[Literal]) -> list[Value]:
    return [spelled(json.loads(text, parse_int=float)) for _, text in literals]


def literals_of(grammar: str, path: pathlib.Path) -> dict[Literal, Value]:
    """The parts of an f-string outside its fields count as one literal."""
    source, found = path.read_bytes().removeprefix(b"\xef\xbb\xbf"), {}
    # For each f-string that is open: its start, its text so far, and how many of its braces are open.
    f_strings: list[list] = []
    for line in output(ROOT / "target/release/tokenize", grammar, path).split("\n")[:-1]:
        span, item, _ = line.split("\t")
        (start, end), (kind, _, payload) = map(int, span.split("..")), item[:-1].partition("(")[2].partition("(")
        text = source[start:end].decode()
        if kind == "FStringStart":
            f_strings.append([start, "", 0])
        elif kind == "FStringEnd":
            start, value, _ = f_strings.pop()
            text = source[start:end].decode()
            # `{x=}` adds the text of its expression.
            if value is not None and not re.search(r"=\s*[}!:]", text):
                found["FString", text] = spelled(value)
        elif kind in ("Open", "Close") and f_strings:
            f_strings[-1][2] += 1 if kind == "Open" else -1
        elif kind == "FStringMiddle":
            if f_strings[-1][1] is not None and f_strings[-1][2] == 0:
                f_strings[-1][1] += from_debug(payload[:-1])
        elif kind == "Rejected":
            found[kind, text] = None
        elif payload and kind not in NOT_LITERALS:
            found[kind, text] = spelled(from_debug(payload[:-1]))
            if kind == "Verbatim" and f_strings:
                f_strings[-1][1] = None
    return found


def compare(name: str, grammar: str, paths: list[pathlib.Path], reader: Callable[[list[Literal]], list[Value]]) -> bool:
    with concurrent.futures.ThreadPoolExecutor() as pool:
        ours = {literal: value for found in pool.map(lambda path: literals_of(grammar, path), paths) for literal, value in found.items()}
    left = collections.Counter(kind for kind, _ in ours if kind in AS_WRITTEN)
    rejected = [literal for literal in ours if literal[0] == "Rejected"]
    made = [literal for literal in ours if literal[0] not in AS_WRITTEN | {"Rejected"}]
    theirs = dict(zip(made, reader(made), strict=True))
    wrong = rejected + [literal for literal in made if theirs[literal] not in (None, ours[literal])]
    for literal in wrong[:20]:
        print(repr(literal)[:200], str(ours[literal])[:40], str(theirs.get(literal))[:40])
    print(f"{name}: {len(wrong)} of {len(made) + len(rejected)} distinct literals in {len(paths)} files differ; the reader refuses "
          f"{sum(value is None for value in theirs.values())}; left as written: {dict(left)}")
    return bool(made) and not wrong


def check(name: str) -> bool:
    if name not in tokenizers.LANGUAGES:
        return compare(name, "json", sorted(pathlib.Path(name).resolve().rglob("*.json")), by_json)
    (WORK / "literals.go").write_text(GO)
    readers = {"python": by_python, "javascript": by_program("node", "-e", NODE), "go": by_program("go", "run", "literals.go"), "rust": by_rustc}
    grammar, paths, _, _ = tokenizers.LANGUAGES[name]
    return compare(name, grammar.replace("_", "-"), [path for path in paths() if tokenizers.is_utf8(path)], readers[name])


if __name__ == "__main__":
    WORK.mkdir(parents=True, exist_ok=True)
    output("cargo", "build", "--release", "-q", "-p", "lexgen-examples", "--bin", "tokenize")
    sys.exit(int(not all([check(name) for name in sys.argv[1:] or tokenizers.LANGUAGES])))
