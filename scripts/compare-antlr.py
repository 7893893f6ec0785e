#!/usr/bin/env python3
"""Imports each ANTLR 4 grammar in a folder, and compares its tokens with those of ANTLR's own lexer.

A grammar's examples are the files in the nearest folder `examples` beside or above it. Kinds, spans and whether a
token is hidden are compared, up to and including the place of the first error. Only grammars that import as exact are
compared. ANTLR's interpreter scans them, or its compiled Java lexer if there is a predicate. Needs a JDK and the complete jar of ANTLR 4.13.
The exit status is 1 if an exact grammar disagrees, or if a grammar that ANTLR takes is not imported.
"""

import argparse
import collections
import itertools
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Answers `grammar PATH` with `ok` or `refused`, and `scan PATH` with a line for each token and then `end`.
ORACLE = r"""
import java.io.*;
import java.net.*;
import java.nio.file.*;
import javax.tools.ToolProvider;
import org.antlr.v4.Tool;
import org.antlr.v4.codegen.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.*;
import org.antlr.v4.tool.Grammar;

public class Oracle {
    static class Stop extends RuntimeException {}

    static Lexer compile(Grammar grammar, Path folder) throws Exception {
        new CodeGenPipeline(grammar, CodeGenerator.create(grammar)).process();
        String name = grammar.getRecognizerName(), source = folder.resolve(name + ".java").toString();
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, source) != 0) throw new Stop();
        Class<?> lexer = new URLClassLoader(new URL[] {folder.toUri().toURL()}, Oracle.class.getClassLoader()).loadClass(name);
        return (Lexer) lexer.getConstructor(CharStream.class).newInstance(CharStreams.fromString(""));
    }

    static Lexer load(String path, Path folder) throws Exception {
        String library = new File(path).getParent();
        Tool tool = new Tool(new String[] {"-lib", library, "-encoding", "UTF-8", "-Xexact-output-dir", "-o", folder.toString()});
        tool.removeListeners();
        tool.addListener(new org.antlr.v4.tool.ANTLRToolListener() {
            public void info(String message) {}
            public void warning(org.antlr.v4.tool.ANTLRMessage message) {}
            public void error(org.antlr.v4.tool.ANTLRMessage message) {}
        });
        Grammar grammar = tool.loadGrammar(path);
        if (tool.getNumErrors() > 0) throw new Stop();
        Grammar rules = grammar.implicitLexer == null ? grammar : grammar.implicitLexer;
        Lexer lexer = rules.sempreds.isEmpty()
            ? grammar.createLexerInterpreter(CharStreams.fromString(""))
            : compile(rules, folder);
        LexerATNSimulator plain = lexer.getInterpreter();
        // A rule that matches the empty text can do so for ever. That counts as an error.
        lexer.setInterpreter(new LexerATNSimulator(lexer, lexer.getATN(), plain.decisionToDFA, null) {
            public int match(CharStream input, int mode) {
                int start = input.index(), depth = lexer._modeStack.size(), type;
                try {
                    type = super.match(input, mode);
                } catch (LexerNoViableAltException | java.util.EmptyStackException error) {
                    throw new Stop();
                }
                boolean stays = input.index() == start && lexer._mode == mode && lexer._modeStack.size() == depth;
                if (stays && (input.LA(1) != Token.EOF || lexer._type == Lexer.MORE)) throw new Stop();
                // The input ends inside a token of `more`.
                if (type == Token.EOF && lexer._tokenStartCharIndex < start) throw new Stop();
                return type;
            }
        });
        return lexer;
    }

    public static void main(String[] arguments) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        PrintWriter out = new PrintWriter(new OutputStreamWriter(System.out, "UTF-8"));
        Lexer lexer = null;
        for (String line; (line = in.readLine()) != null; out.flush()) {
            String[] words = line.split(" ", 2);
            if (words[0].equals("grammar")) {
                try {
                    lexer = load(words[1], Files.createTempDirectory(Paths.get(arguments[0]), "lexer"));
                    out.println("ok");
                } catch (RuntimeException | StackOverflowError error) {
                    out.println("refused");
                }
                continue;
            }
            lexer.setInputStream(CharStreams.fromPath(Paths.get(words[1])));
            try {
                for (Token token; (token = lexer.nextToken()).getType() != Token.EOF; ) {
                    String name = lexer.getVocabulary().getSymbolicName(token.getType());
                    if (name == null || name.startsWith("T__")) name = "#" + token.getType();
                    out.println(name + " " + token.getStartIndex() + " " + (token.getStopIndex() + 1) + " " + token.getChannel());
                }
            } catch (Stop stop) {
                out.println("! " + lexer._tokenStartCharIndex + " " + lexer._tokenStartCharIndex + " 0");
            }
            out.println("end");
        }
    }
}
"""

Token = collections.namedtuple("Token", "kind start end is_hidden")
ERROR = "!"


class Antlr:
    """One JVM for all grammars."""

    def __init__(self, jar, scratch):
        source = scratch / "Oracle.java"
        source.write_text(ORACLE)
        command = ["java", "-Xss64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", jar, source, scratch]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def ask(self, line):
        print(line, file=self.process.stdin, flush=True)
        while answer := self.process.stdout.readline():
            yield answer.strip()
        sys.exit(f"ANTLR stopped at: {line}")

    def load(self, grammar):
        return next(self.ask(f"grammar {grammar.resolve()}")) == "ok"

    def tokens(self, path, text):
        offsets = [0, *itertools.accumulate(len(character.encode()) for character in text)]
        lines = itertools.takewhile(lambda line: line != "end", self.ask(f"scan {path}"))
        rows = (line.split() for line in lines)
        return [Token(kind, offsets[int(start)], offsets[int(end)], channel != "0") for kind, start, end, channel in rows]


def our_tokens(lexgen, spec, path):
    listed = re.search(r"^trivia ([^;]*);", spec.read_text(encoding="utf-8"), re.M)
    trivia = set(re.findall(r"\w+", listed[1])) if listed else set()
    run = subprocess.run([lexgen, "run", spec, path, "--format", "json"], capture_output=True, check=True)
    for token in json.loads(run.stdout):
        if token["error"]:
            yield Token(ERROR, token["start"], token["start"], False)
            return
        yield Token(token["kind"], token["start"], token["end"], token["kind"] in trivia)


def difference(theirs, ours, pairs):
    """The first tokens that differ. A literal has no name in ANTLR, so `pairs` holds each kind to one of ours."""
    for their, our in itertools.zip_longest(theirs, ours):
        if their and our and their[1:] == our[1:]:
            is_literal = their.kind.startswith("#") and our.kind != ERROR
            is_named_alike = is_literal or our.kind in (their.kind, their.kind + "_")
            partner = pairs.setdefault(("theirs", their.kind), our.kind), pairs.setdefault(("ours", our.kind), their.kind)
            if is_named_alike and partner == (our.kind, their.kind):
                continue
        return f"ANTLR has {their}, lexgen {our}"
    return None


def examples(grammar, options):
    """The paths and texts of the examples that are UTF-8, evenly spread if there are too many."""
    folders = (folder / "examples" for folder in grammar.parents if folder.is_relative_to(options.folder))
    folder = next((folder for folder in folders if folder.is_dir()), None)
    found = []
    for path in sorted(folder.rglob("*")) if folder else []:
        if path.is_file() and path.suffix not in (".tree", ".errors") and path.stat().st_size <= options.most_bytes:
            try:
                found.append((path, path.read_bytes().decode("utf-8-sig")))
            except UnicodeDecodeError:
                pass
    found = [(path, text) for path, text in found if text]
    count = min(len(found), options.most_examples)
    return [found[index * len(found) // count] for index in range(count)]


def judge(grammar, antlr, scratch, options, totals):
    """A verdict, and what there is to say about it."""
    spec, sample = scratch / "spec.lex", scratch / "sample"
    imported = subprocess.run([options.lexgen, "import", grammar, "-o", spec, "--deny-warnings"], capture_output=True)
    messages = re.findall(r"^(warning|error)\[\w+\]: (.*)", imported.stderr.decode(), re.M)
    said = "; ".join(sorted({message for _, message in messages}))
    if imported.returncode == 1 and messages and all(severity == "warning" for severity, _ in messages):
        return "marked", said
    if not antlr.load(grammar):
        return "refused by ANTLR", said
    if imported.returncode != 0:
        return "not imported", said or imported.stderr.decode()
    pairs, texts = {}, examples(grammar, options)
    for path, text in texts:
        sample.write_bytes(text.encode())
        theirs = antlr.tokens(sample, text)
        totals.update(examples=1, tokens=len(theirs))
        if found := difference(theirs, our_tokens(options.lexgen, spec, sample), pairs):
            return "exact, but disagrees", f"{path}: {found}"
    return ("exact, and agrees", f"examples: {len(texts)}") if texts else ("exact, without examples", "")


def has_lexer(grammar):
    text = re.sub(r"//.*|/\*[\s\S]*?\*/", "", grammar.read_text(encoding="utf-8-sig", errors="replace"))
    return not re.match(r"\s*parser\b", text)


def command_path(name: str) -> Path:
    """The full path of a command, so that it can be run from any folder."""
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"`{name}` is not a command")
    return Path(found).absolute()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=lambda path: Path(path).resolve())
    parser.add_argument("--jar", required=True, help="antlr-4.13.x-complete.jar")
    parser.add_argument("--lexgen", default="lexgen", type=command_path, help="the command")
    parser.add_argument("--most-examples", type=int, default=sys.maxsize, help="for each grammar")
    parser.add_argument("--most-bytes", type=int, default=sys.maxsize, help="of an example")
    options = parser.parse_args()
    verdicts, totals = collections.Counter(), collections.Counter()
    with tempfile.TemporaryDirectory() as scratch:
        antlr = Antlr(options.jar, Path(scratch))
        for grammar in sorted(options.folder.rglob("*.g4")):
            name = grammar.relative_to(options.folder)
            if "examples" not in name.parts and has_lexer(grammar):
                verdict, detail = judge(grammar, antlr, Path(scratch), options, totals)
                verdicts[verdict] += 1
                print(f"{name}: {verdict}" + (f" ({detail})" if detail else ""), flush=True)
        antlr.process.communicate()
    print(f"\ngrammars: {sum(verdicts.values())}; examples: {totals['examples']}; tokens: {totals['tokens']}")
    for verdict, count in sorted(verdicts.items()):
        print(f"{count:5} {verdict}")
    return int(verdicts["exact, but disagrees"] + verdicts["not imported"] > 0)


if __name__ == "__main__":
    sys.exit(main())
