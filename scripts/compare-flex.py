#!/usr/bin/env python3
"""Compares `lexgen import` with real flex, token for token. Needs flex and a C compiler.

    compare-flex.py random [COUNT]    random scanners, with their actions
    compare-flex.py files [PATH...]   real scanners; by default the examples of flex and bison
"""

import concurrent.futures
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
LEXGEN = ROOT / "target/release/lexgen"
PRELUDE = """%option noyywrap 8bit
%{
static long start, end;
"""
Token = tuple[str, int, int]


def run(command: list[object], folder: pathlib.Path, text: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    done = subprocess.run([str(part) for part in command], cwd=folder, input=text, capture_output=True, timeout=60)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {done.stderr.decode()}")
    return done


def flex_tokens(folder: pathlib.Path, text: bytes) -> list[Token]:
    lines = run([folder / "scanner"], folder, text).stdout.decode().splitlines()
    return [(kind, int(start), int(end)) for kind, start, end in map(str.split, lines)]


def our_tokens(folder: pathlib.Path, text: bytes) -> list[Token]:
    tokens = json.loads(run([LEXGEN, "run", "tokens.lex", "--format", "json"], folder, text).stdout)
    return [(token["kind"], token["start"], token["end"]) for token in tokens]


def pattern(chance: random.Random, depth: int, names: list[str]) -> str:
    """One that cannot match the empty text, on which flex would go round in circles."""
    if depth == 0:
        atoms = ["a", "b", "c", "ab", '"a."', '"B c"', "[ab]", "[^a]", "[a-c]{-}[b]", ".", r"\n", r"\.", r"\x61", r"\142", "[[:upper:]]", r"[ \n]", "(?i:a)", "(?s:.)"]
        return chance.choice(atoms + ["{" + name + "}" for name in names])
    first, second = pattern(chance, depth - 1, names), pattern(chance, chance.randrange(depth), names)
    return chance.choice(["A", "AB", "AB", "(A|B)", "(A)+", "A(B)*", "(A)?B", "(A){2}", "(A){1,2}", "A(B)*?"]).replace("B", "\0").replace("A", first).replace("\0", second)


def random_scanner(chance: random.Random) -> str:
    conditions = ["INITIAL", "S", "X"][: chance.randint(1, 3)]
    out = PRELUDE + "enum { T0 = 1, T1, T2, T3, T4, T5, T6, T7 };\n#define YY_USER_ACTION start = end; end += yyleng;\n#define ECHO return 99\n%}\n"
    out += "".join(f"%{name.lower()} {name}\n" for name in conditions[1:]) + chance.choice(["", "", "%option case-insensitive\n"])
    out += f"one {pattern(chance, 1, [])}\ntwo-2 {pattern(chance, 1, ['one'])}|c\n%%\n"
    count = chance.randint(2, 8)
    for index in range(count):
        scope = chance.choice(["", "", "<*>", "<" + ",".join(chance.sample(conditions, chance.randint(1, len(conditions)))) + ">"])
        context = chance.choice([""] * 9 + ["$", "/a", '/"bc"', "/[ab]c"])
        anchor = chance.choice([""] * 6 + ["^"]) if not context else ""
        begin = chance.choice(["", "", f"BEGIN({chance.choice(conditions)}); "])
        actions = [f"{{ {begin}return T{index}; }}", f"{begin}return T{index};", f"{begin};"] + ["|"] * (index + 1 < count and not context)
        out += f"{scope}{anchor}{pattern(chance, chance.randint(0, 2), ['one', 'two-2'])}{context} {chance.choice(actions)}\n"
    return out + '%%\nint main(void) { for (int kind; (kind = yylex());) printf(kind == 99 ? "error %2$ld %3$ld%1$.0d\\n" : "T%d %ld %ld\\n", kind % 99 - (kind != 99), start, end); }\n'


def compare_random(seed: int) -> str:
    chance = random.Random(seed)
    source = random_scanner(chance)
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "scanner.l").write_text(source)
        if b"dangerous trailing context" in run(["flex", "scanner.l"], folder).stderr:
            return "left out, as flex warns that it cannot match its trailing context"
        run(["cc", "-w", "lex.yy.c", "-o", "scanner"], folder)
        run([LEXGEN, "import", "scanner.l", "-o", "tokens.lex"], folder)
        for _ in range(5):
            text = "".join(chance.choices("aaabbccAB. \né", k=chance.randint(1, 120))).encode()
            if flex_tokens(folder, text) != our_tokens(folder, text):
                print(f"seed {seed} on {text!r}:\n{source}")
                return "DIFFER"
    return "agree"


def sure_begins(action: str) -> str:
    """The BEGINs of an action that no condition guards."""
    action = re.sub(r"""/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"|'(\\.|[^'\\])'|^#[^\n]*""", "", action, flags=re.S | re.M).strip()
    action = action[1:-1] if action.startswith("{") and action.endswith("}") else action
    while (shorter := re.sub(r"\{[^{}]*\}", ";", action)) != action:
        action = shorter
    return "".join(part + ";" for part in action.split(";") if re.fullmatch(r"\s*BEGIN\s*\(?\s*\w+\s*\)?\s*", part))


def compare_file(path: pathlib.Path) -> str:
    """flex's tables, with each action replaced by a line that names its rule, against our rules, named by their priorities."""
    if subprocess.run(["flex", "--stdout", path], cwd=tempfile.gettempdir(), capture_output=True).returncode:
        return f"left out, as flex itself refuses {path.name}"
    head, rules = re.split(r"^%%.*\n", path.read_text(errors="replace"), flags=re.M)[:2]
    head = re.sub(r"^%\{.*?%\}|^%top.*?^\}|/\*.*?\*/", "", head, flags=re.S | re.M)
    head = re.sub(r"^%option.*", lambda line: "%option caseless" * bool(re.search("caseless|case-insensitive", line[0])), head, flags=re.M)
    head, rules = re.sub(r"^[ \t].*", "", head, flags=re.M), re.sub(r"\A(\s*%\{.*?%\}|\s*/\*.*?\*/|\n|[ \t][^\n]*\n)*", "", rules, flags=re.S)
    report = '#define YY_USER_ACTION start = end; end += yyleng; printf("%d %ld %ld\\n", yy_act % YY_NUM_RULES, start, end);\n%}\n'
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "scanner.l").write_text(f"{PRELUDE}{report}{head}%%\n{rules}%%\nint main(void) {{ return yylex(); }}\n")
        run(["flex", "-L", "scanner.l"], folder)
        code = re.sub(r"(?<=^YY_RULE_SETUP\n).*?(?=^\tYY_BREAK)", lambda action: sure_begins(action[0]) + "\n", (folder / "lex.yy.c").read_text(), flags=re.S | re.M)
        code = re.sub(r"(^case YY_STATE_EOF\(\w+\):\n)(?!case|\tyyterminate).*?^\tYY_BREAK", r"\1yyterminate();", code, flags=re.S | re.M)
        (folder / "lex.yy.c").write_text(code)
        run(["cc", "-w", "lex.yy.c", "-o", "scanner"], folder)
        spec = run([LEXGEN, "import", path], folder).stdout.decode()
        (folder / "tokens.lex").write_text(re.sub(r"^(?:skip|\w+ =)(.*, priority = (\d+))", r"R\2 =\1", re.sub(r"^eof .*", "", spec, flags=re.M), flags=re.M))
        pairs: set[tuple[str, str]] = {("0", "error")}
        count = 0
        for text in (other.read_bytes() for other in sorted(path.parent.iterdir()) if other.is_file()):
            theirs, ours = flex_tokens(folder, text), our_tokens(folder, text)
            pairs |= {(a[0], b[0]) for a, b in zip(theirs, ours)}
            count += len(theirs)
            one_to_one = len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
            if [token[1:] for token in theirs] != [token[1:] for token in ours] or not one_to_one:
                print(f"{path}: differs")
                return "DIFFER"
    print(f"{path}: {count} tokens of {len(pairs) - 1} rules")
    return "agree"


def main() -> int:
    if sys.argv[1:2] not in (["random"], ["files"]):
        sys.exit(__doc__)
    subprocess.run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"], cwd=ROOT, check=True)
    outcomes: list[str] = []
    if sys.argv[1] == "random":
        wanted = int(sys.argv[2]) if sys.argv[2:] else 1000
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            while missing := wanted - outcomes.count("agree") - outcomes.count("DIFFER"):
                outcomes += list(pool.map(compare_random, range(len(outcomes), len(outcomes) + missing)))
    else:
        roots = [pathlib.Path(path).resolve() for path in sys.argv[2:] or ["/usr/share/doc/flex", "/usr/share/doc/bison"]]
        paths = [path for root in roots for path in [root, *sorted(root.rglob("*"))] if path.suffix in (".l", ".ll", ".lex")]
        outcomes = [compare_file(path) for path in paths]
    for outcome in sorted(set(outcomes)):
        print(outcomes.count(outcome), outcome)
    return int("DIFFER" in outcomes or "agree" not in outcomes)


if __name__ == "__main__":
    sys.exit(main())
