#!/usr/bin/env python3
"""Gives the build time and the speed of imported ANTLR grammars, beside those of ANTLR's own Java lexers.

It takes the grammars in a folder that have the most rules, import as exact, build with ANTLR, and have enough examples.
Times are CPU time. Each lexer scans the examples over and over, and its best round counts. Needs rustc, a JDK, and the
complete jar of ANTLR 4.13.
"""

import argparse
import importlib.util
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
SOURCE = importlib.util.spec_from_file_location("compare", Path(__file__).parent.parent / "scripts/compare-antlr.py")
compare = importlib.util.module_from_spec(SOURCE)
SOURCE.loader.exec_module(compare)

# Both print their speed in MB/s.
RUST = """
include!("lexer.rs");
fn main() {
    let texts: Vec<String> = std::env::args().skip(1).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let mut best = 0f64;
    for _ in 0..10 {
        let (start, mut bytes) = (std::time::Instant::now(), 0);
        while start.elapsed().as_millis() < 20 {
            for text in &texts {
                Token::lexer(std::hint::black_box(text)).for_each(|token| _ = std::hint::black_box(token));
                bytes += text.len();
            }
        }
        best = best.max(bytes as f64 / 1e6 / start.elapsed().as_secs_f64());
    }
    println!("{best}");
}
"""
JAVA = """
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;

public class Speed {
    public static void main(String[] arguments) throws Exception {
        List<CharStream> texts = new ArrayList<>();
        long size = 0;
        for (String path : Arrays.copyOfRange(arguments, 1, arguments.length)) {
            texts.add(CharStreams.fromPath(Paths.get(path)));
            size += Files.size(Paths.get(path));
        }
        Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class).newInstance(texts.get(0));
        lexer.removeErrorListeners();
        double best = 0;
        for (int round = 0; round < 10; round++) {
            long start = System.nanoTime(), bytes = 0;
            for (; System.nanoTime() - start < 150_000_000; bytes += size) {
                for (CharStream text : texts) {
                    text.seek(0);
                    lexer.setInputStream(text);
                    while (lexer.nextToken().getType() != Token.EOF) {}
                }
            }
            best = Math.max(best, bytes * 1e3 / (System.nanoTime() - start));
        }
        System.out.println(best);
    }
}
"""
COLUMNS = ["rules", "input, kB", "lexgen and rustc, s", "ANTLR and javac, s", "lexgen, MB/s", "ANTLR, MB/s", "ratio"]


def run(folder: Path, *command: object) -> str:
    return subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True, check=True).stdout


def cpu_time() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def rule_count(grammar: Path) -> int:
    return len(re.findall(r"(?m)^(?:fragment\s+)?[A-Z]\w*\s*:", grammar.read_text(errors="replace")))


def measure(grammar: Path, paths: list[Path], scratch: Path, options: argparse.Namespace) -> list[float] | None:
    """The figures after the first two of `COLUMNS`, or None if ANTLR refuses the grammar. The spec is already in `scratch`."""
    (scratch / "main.rs").write_text(RUST)
    (scratch / "Speed.java").write_text(JAVA)
    start = cpu_time()
    run(scratch, options.lexgen, "spec.lex", "-o", "lexer.rs")
    run(scratch, "rustc", "--edition", "2021", "-C", "opt-level=3", "-C", "codegen-units=1", "main.rs")
    between = cpu_time()
    try:
        run(scratch, "java", "-XX:TieredStopAtLevel=1", "-jar", options.jar, "-Xexact-output-dir", "-o", ".", grammar)
    except subprocess.CalledProcessError:
        # ANTLR also checks the parser rules, which the import does not read.
        return None
    source = next(scratch.glob("*Lexer.java"), scratch / f"{grammar.stem}.java")
    run(scratch, "javac", "-J-XX:TieredStopAtLevel=1", "-cp", options.jar, "-d", ".", source, "Speed.java")
    end = cpu_time()
    name = ".".join(next(scratch.rglob(f"{source.stem}.class")).relative_to(scratch).with_suffix("").parts)
    ours = float(run(scratch, "./main", *paths))
    theirs = float(run(scratch, "java", "-XX:+UseSerialGC", "-cp", f"{options.jar}:.", "Speed", name, *paths))
    return [between - start, end - between, ours, theirs, ours / theirs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda path: Path(path).resolve())
    parser.add_argument("--jar", required=True, type=lambda path: Path(path).resolve())
    parser.add_argument("--lexgen", default="lexgen", type=compare.command_path, help="the command, built with --release")
    parser.add_argument("--count", type=int, default=20, help="of grammars")
    parser.add_argument("--least-bytes", type=int, default=5000, help="of a grammar's examples together")
    parser.set_defaults(most_examples=20, most_bytes=200_000)
    options = parser.parse_args()
    grammars = [path for path in options.folder.rglob("*.g4") if "examples" not in path.relative_to(options.folder).parts]
    rows: list[list[float]] = []
    print("| grammar |", " | ".join(COLUMNS), "|")
    for grammar in sorted(filter(compare.has_lexer, sorted(grammars)), key=rule_count, reverse=True):
        paths = [path for path, _ in compare.examples(grammar, options)]
        size = sum(path.stat().st_size for path in paths)
        if len(rows) == options.count or size < options.least_bytes:
            continue
        with tempfile.TemporaryDirectory() as scratch:
            command = [options.lexgen, "import", grammar, "-o", "spec.lex", "--deny-warnings"]
            is_exact = subprocess.run(command, cwd=scratch, capture_output=True).returncode == 0
            if is_exact and (figures := measure(grammar, paths, Path(scratch), options)):
                rows.append([rule_count(grammar), size / 1000, *figures])
                print("|", grammar.name, "|", " | ".join(f"{figure:.1f}" for figure in rows[-1]), "|", flush=True)
    for summary in (min, statistics.median, max):
        print("|", summary.__name__, "|", " | ".join(f"{summary(column):.1f}" for column in zip(*rows)), "|")


if __name__ == "__main__":
    main()
