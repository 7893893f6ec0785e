#!/usr/bin/env python3
"""Compares `lexgen import` with real flex, token for token. Needs flex and a C compiler.

    compare-flex.py random [COUNT]    random scanners, with their actions
    compare-flex.py files [PATH...]   real scanners; by default those that fetch-flex-scanners.sh has fetched
"""

import concurrent.futures
import itertools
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
        atoms = ["a", "b", "c", "ab", '"a."', '"B c"', "[ab]", "[^a]", "[a-c]{-}[b]", ".", r"\n", r"\.", r"\x61", r"\142", "[[:upper:]]", r"[ \n]", "(?i:a)", "(?i:[^b])", "(?-i:[a-b])", "[[:Upper:]]", "(?s:.)"]
        return chance.choice(atoms + ["{" + name + "}" for name in names])
    first, second = pattern(chance, depth - 1, names), pattern(chance, chance.randrange(depth), names)
    return chance.choice(["A", "AB", "AB", "(A|B)", "(A)+", "A(B)*", "(A)?B", "(A){2}", "(A){1,2}", "A(B)*?"]).replace("B", "\0").replace("A", first).replace("\0", second)


def random_scanner(chance: random.Random) -> str:
    conditions = ["INITIAL", "S", "X"][: chance.randint(1, 3)]
    out = PRELUDE + "enum { T0 = 1, T1, T2, T3, T4, T5, T6, T7 };\n#define YY_USER_ACTION start = end; end += yyleng;\n#define ECHO return 99\n#define GIVE(n) do { return T##n; } while (0)\n%}\n%option stack\n"
    out += "".join(f"%{name.lower()} {name}\n" for name in conditions[1:]) + chance.choice(["", "", "%option case-insensitive\n"])
    out += f"one {pattern(chance, 1, [])}\ntwo-2 {pattern(chance, 1, ['one'])}|c\n%%\n"
    count = chance.randint(2, 8)
    for index in range(count):
        scope = chance.choice(["", "", "<*>", "<" + ",".join(chance.sample(conditions, chance.randint(1, len(conditions)))) + ">"])
        context = chance.choice([""] * 9 + ["$", "/a", '/"bc"', "/[ab]c"])
        anchor = chance.choice([""] * 6 + ["^"]) if not context else ""
        targets = [chance.choice(conditions) for _ in range(2)]
        begin = chance.choice(["", "", "", f"BEGIN({targets[0]}); ", "yy_push_state(%s); yy_pop_state(); yy_push_state(%s); " % tuple(targets)])
        actions = [f"{{ {begin}return T{index}; }}", f"{begin}return T{index};", f"{begin};", f"{begin}GIVE({index});"] + ["|"] * (index + 1 < count and not context)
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


def compare_file(path: pathlib.Path) -> str:
    """In each start condition, flex's tables against our rules, with no action run on either side.

    The spans have to be the same, each of flex's rules has to be one of our tokens, and the name of a token that
    counts as translated has to stand in its action or in a macro.
    """
    source = path.read_text(errors="replace")
    head, rules = re.split(r"^%%.*\n", source, flags=re.M)[:2]
    head = re.sub(r"^%\{.*?^%\}|^%top.*?^\}|^\s*/\*.*?\*/", "", head, flags=re.S | re.M)
    head = re.sub(r"^%option.*", lambda line: "%option caseless" * bool(re.search("caseless|case-insensitive", line[0])), head, flags=re.M)
    head, rules = re.sub(r"^[ \t].*", "", head, flags=re.M), re.sub(r"\A(\s*%\{.*?%\}|\s*/\*.*?\*/|\n|[ \t][^\n]*\n)*", "", rules, flags=re.S)
    conditions = ["INITIAL"] + " ".join(re.findall(r"^%[sxSX]\w*\s(.*)", head, flags=re.M)).split()
    report = '#define YY_USER_ACTION start = end; end += yyleng; printf("%d %ld %ld\\n", yy_act % YY_NUM_RULES, start, end);\n%}\n'
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        main = "int main(int count, char **words) { BEGIN(atoi(words[1])); return yylex(); }"
        (folder / "scanner.l").write_text(f"{PRELUDE}{report}{head}%%\n{rules}%%\n{main}\n")
        if subprocess.run(["flex", "-L", "scanner.l"], cwd=folder, capture_output=True).returncode:
            return f"left out, as flex itself refuses {path.name}"
        code, action = (folder / "lex.yy.c").read_text(), r"(?<=^YY_RULE_SETUP\n).*?(?=^\tYY_BREAK)"
        actions = dict(re.findall(r"^case (\d+):(?=.*?^YY_RULE_SETUP\n(.*?)^\tYY_BREAK)", code, flags=re.S | re.M))
        code = re.sub(r"(^case YY_STATE_EOF\(\w+\):\n)(?!case|\tyyterminate).*?^\tYY_BREAK", r"\1yyterminate();", re.sub(action, "", code, flags=re.S | re.M), flags=re.S | re.M)
        (folder / "lex.yy.c").write_text(re.sub(r"^#define (REJECT|yymore)(.*\\\n)*.*", "", code, flags=re.M))
        run(["cc", "-w", "lex.yy.c", "-o", "scanner"], folder)
        imported = run([LEXGEN, "import", path], folder)
        spec = re.sub(r", (?:(?:goto|push)\(\w+\)|pop)(?=[,;])|^\s*eof .*", "", imported.stdout.decode(), flags=re.M)
        spec = re.sub(r"^(\s*)skip ", r"\1Skipped = ", spec, flags=re.M)
        text = b"".join(other.read_bytes() for other in sorted(path.parent.iterdir()) if other.is_file())[:60_000]
        kinds: dict[str, str] = {"0": "error"}
        count = 0
        for index, condition in enumerate(conditions):
            mode = re.search(rf"\b{condition}_*\b", "Main" if index == 0 else " ".join(re.findall(r"^mode (.*)", spec, flags=re.M)))
            # A new first mode leads to this one without reading anything.
            renamed = re.sub(r"^(?=\S)(?!let |mode |option |//|\})(.*);$", r"\1, mode(First);", re.sub(r"^(mode .*?)\bMain\b", r"\1First", spec, flags=re.M), flags=re.M)
            (folder / "tokens.lex").write_text(renamed + f"otherwise goto({mode[0] if mode and index else 'First'});")
            # Where flex takes an empty match, it never gets on.
            done = subprocess.run(["sh", "-c", f"./scanner {index} | head -n 70000"], cwd=folder, input=text, capture_output=True, timeout=60)
            theirs = [(kind, int(start), int(end)) for kind, start, end in map(str.split, done.stdout.decode().splitlines())]
            theirs = list(itertools.takewhile(lambda token: token[1] < token[2], theirs))
            ours = our_tokens(folder, text)[: len(theirs)]
            count += len(theirs)
            for (rule, *span), (kind, *other) in itertools.zip_longest(theirs, ours, fillvalue=("none",)):
                is_named = re.match("error|Skipped|Untranslated|Char|Token", kind) or kind.rstrip("_") in source or re.search("'|yytext|##", actions[rule] + head)
                if span != other or kinds.setdefault(rule, kind) != kind or not is_named or (kind == "Skipped" and re.search(r"\breturn\b[^*]*;", actions[rule])):
                    print(f"{path}: in {condition}, rule {rule} at {span} is {kind} at {other}")
                    return "DIFFER"
    print(f"{path.parent.name}/{path.name}: {count} tokens of {len(kinds) - 1} rules in {len(conditions)} conditions; {imported.stderr.decode().splitlines()[-1].split(': ', 1)[1]}")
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
        roots = [pathlib.Path(path).resolve() for path in sys.argv[2:] or [ROOT / "target/flex-scanners"]]
        paths = [path for root in roots for path in [root, *sorted(root.rglob("*"))] if path.suffix in (".l", ".ll", ".lex")]
        outcomes = [compare_file(path) for path in paths]
    for outcome in sorted(set(outcomes)):
        print(outcomes.count(outcome), outcome)
    return int("DIFFER" in outcomes or "agree" not in outcomes)


if __name__ == "__main__":
    sys.exit(main())
