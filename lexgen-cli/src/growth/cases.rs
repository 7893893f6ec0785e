//! The commands, and the specs and inputs that grow.

use serde_json::{Value, json};

/// Names and texts. The file `stdin` is standard input.
type Files = Vec<(String, String)>;

pub struct Case {
    /// `{n}` stands for the size, and `{a}` for that many letters.
    pub arguments: &'static str,
    shape: &'static str,
    pub files: fn(usize) -> Files,
    /// The smaller of the two sizes.
    pub size: usize,
    pub status: i32,
}

impl Case {
    pub fn name(&self) -> String {
        format!("`{}` on {}", self.arguments, self.shape)
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn file(name: &str, text: String) -> Files {
    vec![(name.to_owned(), text)]
}

fn with_sample(spec: String, sample: String) -> Files {
    [file("a.lex", spec), file("samples/a", sample)].concat()
}

/// The other spec has one more keyword.
fn keywords(count: usize) -> Files {
    let spec = lines(count, |i| format!("K{i} = \"k{i}\";")) + r#"skip r"\s+"; Name = r"[a-z0-9]+";"#;
    [file("b.lex", format!("Last = \"k{count}\"; {spec}")), with_sample(spec, lines(count, |i| format!("k{i} name")))]
        .concat()
}

fn mistakes(count: usize) -> Files {
    with_sample(
        r#"option recover; skip " "; Text = r"'[a-z]*'"; Name = r"[a-z]+";"#.to_owned(),
        "'a ? b ".repeat(count),
    )
}

fn dead_rules(count: usize) -> String {
    "Name = r\"[a-z0-9]+\", priority = 1;\n".to_owned() + &lines(count, |i| format!("K{i} = \"k{i}\";"))
}

fn findings(count: usize) -> Files {
    file("a.lex", dead_rules(count))
}

fn notes_on_one_line(count: usize) -> Files {
    with_sample(lines(count, |i| format!("K{i} = \"k{i}\";")).replace('\n', " "), String::new())
}

/// Each file has a finding.
fn includes(count: usize) -> Files {
    let spec = "A = \"a\";\n".to_owned() + &lines(count, |i| format!("include \"{i}.lex\";"));
    let included = (0..count).map(|i| (format!("{i}.lex"), format!("let unused{i} = \"a\";")));
    included.chain(file("a.lex", spec)).collect()
}

fn chain_of_includes(count: usize) -> Files {
    let included =
        (0..count).map(|i| (format!("{i}.lex"), format!("include \"{}.lex\"; K{i} = \"k{i}\";", (i + 1) % count)));
    included.chain(file("a.lex", "include \"0.lex\";".to_owned())).collect()
}

/// `link` gives the statement that leads to the mode with a name.
fn chain(count: usize, link: fn(&str) -> String) -> Files {
    let mode = |i: usize| {
        let link = if i + 1 < count { link(&format!("M{}", i + 1)) } else { String::new() };
        format!("mode M{i} {{ W{i} = \"w{i};\"; Close = \"b\", pop; {link} }}")
    };
    with_sample("Open = \"a\", push(M0);\n".to_owned() + &lines(count, mode), "a".to_owned())
}

fn pushes(count: usize) -> Files {
    chain(count, |mode| format!("Open = \"a\", push({mode});"))
}

fn gotos(count: usize) -> Files {
    chain(count, |mode| format!("Next = \"a\", goto({mode});"))
}

fn otherwises(count: usize) -> Files {
    chain(count, |mode| format!("otherwise goto({mode});"))
}

fn counts(count: usize) -> Files {
    file("a.lex", format!("A = r\"[a-z][a-z0-9]{{0,{count}}}\"; B = \"{}\";", "<>".repeat(count)))
}

fn flex_rules(count: usize) -> Files {
    file("a.l", "%%\n".to_owned() + &lines(count, |i| format!("\"k{i}\" {{ return K{i}; }}")))
}

fn flex_conditions(count: usize) -> Files {
    let rules = lines(count, |i| format!("<S{i}>\"a\" {{ BEGIN(S{}); return A; }}", (i + 1) % count));
    file("a.l", lines(count, |i| format!("%x S{i}")) + "%%\n\"a\" { BEGIN(S0); return A; }\n" + &rules)
}

fn antlr_rules(count: usize) -> Files {
    file("a.g4", "lexer grammar a;\n".to_owned() + &lines(count, |i| format!("K{i}: 'k{i}';")))
}

fn antlr_modes(count: usize) -> Files {
    let modes =
        lines(count, |i| format!("mode M{i}; A{i}: 'a' -> pushMode(M{}); B{i}: 'b' -> popMode;", (i + 1) % count));
    file("a.g4", "lexer grammar a;\nA: 'a' -> pushMode(M0);\n".to_owned() + &modes)
}

/// An editor opens a text, changes it, and asks for all that the server works out.
fn session(text: String, changes: Vec<Value>) -> Files {
    let document = json!({"uri": "file:a.lex", "languageId": "", "version": 1, "text": text});
    let place = json!({"textDocument": {"uri": "file:a.lex"}, "position": {"line": 0, "character": 0}});
    let change = json!({"textDocument": {"uri": "file:a.lex", "version": 2}, "contentChanges": changes});
    let messages = [
        json!({"id": 1, "method": "initialize", "params": {}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        json!({"method": "textDocument/didChange", "params": change}),
        json!({"id": 2, "method": "textDocument/hover", "params": place}),
        json!({"id": 3, "method": "textDocument/definition", "params": place}),
        json!({"id": 4, "method": "textDocument/semanticTokens/full", "params": place}),
        json!({"id": 5, "method": "shutdown"}),
        json!({"method": "exit"}),
    ];
    file("stdin", messages.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len())).concat())
}

fn open_findings(count: usize) -> Files {
    session(dead_rules(count), Vec::new())
}

fn open_includes(count: usize) -> Files {
    let files = includes(count);
    [session(files[count].1.clone(), Vec::new()), files].concat()
}

/// A change for each piece, at the line and the column that `place` gives for it.
fn changes(count: usize, piece: &str, place: impl Fn(usize) -> [usize; 2]) -> Files {
    let change = |[line, character]: [usize; 2]| {
        let at = json!({"line": line, "character": character});
        json!({"range": {"start": at, "end": at}, "text": "x"})
    };
    let spec = file("b.lex", r#"skip r"\s"; Name = r"[a-z]+";"#.to_owned());
    [spec, session(piece.repeat(count), (0..count).map(place).map(change).collect())].concat()
}

fn changes_in_all_lines(count: usize) -> Files {
    changes(count, "one two three\n", |i| [if i % 2 == 0 { i } else { count - i }, 0])
}

fn changes_in_one_line(count: usize) -> Files {
    changes(count, "one two three ", |i| [0, 15 * i])
}

/// An automaton for one long word, and a text to search.
fn long_words(count: usize) -> Files {
    let edges = lines(count, |i| format!("s{i} -a-> s{}", i + 1));
    [file("a.txt", format!("start s0\nfinal s{count}\n{edges}")), file("stdin", "b a ab\n".repeat(count))].concat()
}

pub fn all() -> Vec<Case> {
    let mut all: Vec<Case> = Vec::new();
    macro_rules! cases {
        ($($files:ident, $size:literal: $($arguments:literal $(=> $status:literal)?),*;)*) => {$($(
            let status = 0 $(+ $status)?;
            all.push(Case { arguments: $arguments, shape: stringify!($files), files: $files, size: $size, status });
        )*)*};
    }
    cases! {
        keywords, 50: "a.lex", "check a.lex --notes", "run a.lex samples/a", "explain a.lex {a}", "trace a.lex {a}",
            "plan a.lex samples/a", "graph a.lex", "report a.lex", "diff a.lex b.lex" => 1, "highlight a.lex samples/a",
            "export textmate a.lex", "test a.lex samples --update --coverage";
        mistakes, 200: "run a.lex samples/a --format json", "highlight a.lex samples/a --format html";
        findings, 100: "check a.lex --message-format json";
        notes_on_one_line, 100: "test a.lex samples --update --coverage";
        includes, 50: "check a.lex --message-format json";
        chain_of_includes, 50: "check a.lex";
        pushes, 50: "a.lex", "export textmate a.lex", "test a.lex samples --update --coverage";
        gotos, 50: "export textmate a.lex";
        otherwises, 50: "export textmate a.lex", "test a.lex samples --update --coverage";
        counts, 200: "export textmate a.lex";
        flex_rules, 50: "import a.l";
        flex_conditions, 40: "import a.l";
        antlr_rules, 50: "import a.g4";
        antlr_modes, 40: "import a.g4";
        open_findings, 100: "lsp";
        open_includes, 50: "lsp";
        changes_in_all_lines, 200: "lsp b.lex";
        changes_in_one_line, 200: "lsp b.lex";
        long_words, 50: "lang match {a} {a}", "lang equiv {a} a{{n}}", "lang subset {a} a*", "lang info {a}",
            "lang search ab", "lang union {a} b", "lang concat {a} b", "lang star {a}", "lang intersection {a} a*",
            "lang difference {a} b", "lang complement {a}", "lang reverse {a}b", "lang homomorphism {a} a=bc",
            "lang left-quotient {a} a", "lang right-quotient {a} a", "lang simplify {a}",
            "lang convert --from automaton a.txt", "lang graph {a}", "lang trace {a} {a}";
    }
    all
}
