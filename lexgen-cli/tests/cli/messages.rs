//! A snapshot of each message.

use crate::Desk;
use insta::assert_snapshot;

/// What `lexgen` says about each of these specs. It must fail, and print no scanner.
fn faults(name: &str, specs: &[&[u8]]) -> String {
    let desk = Desk::new(name);
    let one = |spec: &&[u8]| {
        let outcome = desk.write("a.lex", spec).run(&["a.lex"]);
        assert_eq!((outcome.status, outcome.out.as_str()), (1, ""), "{}", outcome.err);
        outcome.err
    };
    specs.iter().map(one).collect()
}

#[test]
fn errors_in_patterns() {
    let spec = br#"A = r"[z-a]";
B = digt+;
let digit = r"[0-9]" again;
let again = r"(?&digit)";
C = r"a*";
D = r"\bx";
E = r"x(?=y)";
F = "f" !r"a^b";
G { x: u8 } = r"(?<x>g)\b +g";
H { x: u8 } = "h", followed_by(r"(?<x>1)");
I = r"\p{Nope}";
J = b"\xFF";
K = br"\xFF";
L = "l", followed_by(r"^m");
M = "m"{100001};
N = "n", push(Nowhere);
"#;
    assert_snapshot!(faults("patterns", &[spec, br#"A = "a"; B = r"[ab]*a[ab]{30}";"#]));
}

#[test]
fn errors_in_syntax() {
    let spec = br#"A = "a"
B = 'b';
C = "c", priorty = 3;
D = "d", pop, push(Main);
E = "e", allow(everything);
F = "f", "g";
G = "g"*?;
H = "h"{3,2};
I = [a-z];
type = "t";
let any = "x";
let one = "1";
let one = "2";
J(u8) = "j", f;
J(u16) = "k", f;
K(&str) = "k";
Int(u8) = "1";
option backend = "fast";
option limit(size = 1);
#[cfg(unix)] L = "l";
eof End;
eof Again;
mode M { mode N { } }
"#;
    assert_snapshot!(faults("syntax", &[spec, b"", b"A = \"a\", |lex| 1\nB = \"b\";"]));
}

#[test]
fn errors_from_editors() {
    let typed = "A = “a”;\nB = \"\\d+\";\nC = 'abc';\nD = \\w+;\n".as_bytes();
    assert_snapshot!(faults(
        "editors",
        &[
            typed,
            b"A = \"caf\xE9\";",
            b"A = \"a;\n",
            b"A = (\"a\";",
            b"A = \"a\");",
            b"/* open",
            b"\xFF\xFEA\0\x00\xD8"
        ]
    ));
}

#[test]
fn findings() {
    let desk = Desk::new("findings");
    desk.write("a.lex", include_str!("../../../fuzz/inputs/spec/findings.lex"))
        .write("b.lex", "A = r\"[ab]\";\nB = r\"[bc]\";\n");
    assert_snapshot!(desk.transcript(&[
        "check a.lex --notes",
        "check b.lex --deny-warnings --message-format json",
        "b.lex -o b.rs"
    ]));
}

const SPEC: &str = r#"skip " ";
Name = r"[a-z]+";
If = "if";
Ask = "ask", ignore(case);
Call = r"[a-z]+", followed_by("(");
Hex = r"[0-9a-f]+", priority = 1;
Number(f64) = r"[0-9]+\.[0-9]+", |lex| lex.slice().parse().ok();
Quote = "\"", push(Text);
mode Text { End = "\"", pop; Chunk = r"[^\x22]+"; }
"#;

#[test]
fn running_and_explaining() {
    let desk = Desk::new("explain");
    desk.write("a.lex", SPEC).write("input", "if 1.5\n€\"a").write("b.lex", "A = r\"a|ab\"; B = r\"é+\";");
    assert_snapshot!(desk.transcript(&[
        "run a.lex input",
        "run a.lex input --format json",
        "explain a.lex if(ask,fed,1.x,go(",
        "explain a.lex a\" --mode Text",
        "explain a.lex a --mode Txt",
        "trace b.lex abéa --stage nfa",
        "trace b.lex ab --stage eps-free",
        "trace b.lex ab --stage dfa",
        "trace b.lex ax",
    ]));
}

#[test]
fn graphs() {
    let desk = Desk::new("graphs");
    desk.write("a.lex", SPEC).write("b.lex", r#"A = r"[a-cé]+"; B = "\"<&\\";"#);
    assert_snapshot!(desk.transcript(&[
        "graph b.lex",
        "graph b.lex --format mermaid --rule B",
        "graph b.lex --format table --stage nfa",
        "graph b.lex --format table --stage eps-free",
        "graph b.lex --format table --stage dfa",
        "graph a.lex --format table --rule Call",
        "graph a.lex --rule Nam",
    ]));
}

#[test]
fn differences() {
    let desk = Desk::new("diff");
    desk.write("a.lex", SPEC).write("order.lex", SPEC.replace("If = \"if\";", "") + "If = r\"if\";");
    desk.write("keyword.lex", SPEC.replace("\"if\"", "\"is\""))
        .write("code.lex", SPEC.replace(".ok()", ".ok().map(f64::abs)"));
    desk.write("mode.lex", SPEC.replace("pop", "goto(Main)"));
    assert_snapshot!(desk.transcript(&[
        "diff a.lex order.lex",
        "diff a.lex keyword.lex",
        "diff a.lex code.lex",
        "diff a.lex mode.lex"
    ]));
}

#[test]
fn languages() {
    let desk = Desk::new("lang");
    desk.write("nfa", "start p\nfinal q\np -1-> p\np -0-> q\nq -0,1-> q\nq -ε-> u\n")
        .write("lines", "webay\nwe\nebay\n");
    desk.write("bad", "start p\np -ab-> q\np q\np -z..a-> q\np -a-> q r\n");
    assert_snapshot!(desk.transcript(&[
        "lang match a+ aa",
        "lang match -?1 -2",
        "lang equiv (a|b)* a*|b*",
        "lang equiv --from automaton,textbook nfa 1*0(0+1)*",
        "lang subset a+ a*",
        "lang subset a* a+",
        "lang info [ab]{2,3}",
        "lang search web|ebay lines",
        "lang search x lines",
        "lang union ab ac",
        "lang concat a a*",
        "lang star a|bb --to textbook",
        "lang intersection a+ b+ --to textbook",
        "lang difference [a-c]+ a+ --to ere",
        "lang complement [01]*0[01]* --alphabet 01",
        "lang reverse 01*|10* --to ebnf",
        "lang homomorphism 10*1 0=ab 1=",
        "lang left-quotient a*bc a*b",
        "lang right-quotient a*bc c",
        "lang simplify ((a|b)*|)*",
        "lang convert --from automaton nfa --steps",
        "lang convert --from automaton nfa --steps --method kleene --to textbook",
        "lang convert --from automaton nfa --steps --method arden",
        "lang convert --from automaton nfa --stage dfa",
        "lang graph --from automaton nfa --stage eps-free --format table",
        "lang trace --from automaton nfa 10",
        "lang info --from automaton bad",
        "lang info a(b",
        "lang info --from ere a[b",
        "lang info --from textbook a+",
        "lang info --from ebnf a='x',a;",
        "lang info [ab]*a[ab]{30}",
        "lang convert [ab]*a[ab]{8} --method elimination",
        "lang convert . --to textbook",
    ]));
}

#[test]
fn importing() {
    let desk = Desk::new("import");
    desk.write("a.l", include_str!("../../../fuzz/inputs/flex/features.l"))
        .write("bad.l", "%%\n<X>a ;\n{b} ;\n[z-a] ;\n(a ;\n")
        .write("input", "#a 1..2 3.5 IF/*x*/(b)");
    assert_snapshot!(
        desk.transcript(&["import a.l -o a.lex", "run a.lex input", "import bad.l"])
            + &std::fs::read_to_string(desk.0.join("a.lex")).unwrap()
    );
}
