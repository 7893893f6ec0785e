//! Delimiters, compared groups, `queue` and `blocks`: what is refused, and what the tools make of them.

use lexgen_core::Spec;
use lexgen_core::toolbox::diff;
use lexgen_tests::{interpret, spec};

fn tokens(text: &str, input: &str) -> String {
    let word = |(kind, start, end): (String, usize, usize)| format!("{kind}:{}", &input[start..end]);
    interpret(&spec(text), input.as_bytes()).into_iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn mistakes_are_named() {
    let opener = r#"O = r"<(?<t>[ab]+)", push(M);"#;
    let blocks = "option blocks(after(A), begin = B, next = N, end = E);";
    for (text, words) in [
        (r#"A = "a", nested("a", escape = "b");"#.to_owned(), "what opens, and what closes"),
        (r#"A = "a", until("a", "b");"#.to_owned(), "escape"),
        (r#"A = "a", until(closing(d));"#.to_owned(), "`d`"),
        (r#"A = r"(?<d>a+)", nested(d, "b");"#.to_owned(), "1024"),
        (r#"A = "a", up_to("b" | "");"#.to_owned(), "cannot be empty"),
        (r#"A = "a", up_to("b"), until("c");"#.to_owned(), "only one of"),
        (r#"let q(a) = a a; A = q("a", "b");"#.to_owned(), "`q`"),
        (r#"let q(a) = a q(a); A = q("a");"#.to_owned(), "`q`"),
        (format!(r#"{opener} mode M {{ C = r"(?<e>[ab]+)>", same_as(e = t), pop; }}"#), "quadratic"),
        (format!(r#"{opener} mode M {{ C = r">(?<e>a)", at_least(x = t), pop; }}"#), "`x`"),
        (format!(r#"{opener} mode M {{ C = r">(?<e>a)", same_as(e = t), pop; D = "a", same_as(t); }}"#), "both whole"),
        (format!(r#"{blocks} A = "a"; B = "b";"#), "`B`"),
        (format!(r#"{blocks} X = "a";"#), "named `A`"),
        (blocks.replace("after(A),", "") + r#"A = "a";"#, "lack `after"),
        (format!(r#"{blocks} A = "a"; option layout(indent = I, dedent = D);"#), "layout"),
    ] {
        let error = Spec::parse("a.lex", &text).err().unwrap_or_else(|| panic!("{text} is taken"));
        assert!(error.diagnostics()[0].message.contains(words), "{text}\n{error}");
    }
}

#[test]
fn goto_hands_on_the_group() {
    let text = r#"O = r"<(?<t>[ab])", push(Line); mode Line { Nl = "\n", goto(Body); }
        mode Body { X = r"[ab]"; End = r"[ab]", same_as(t), pop; }"#;
    assert_eq!(tokens(text, "<a\nba"), "O:<a Nl:\n X:b End:a");
}

#[test]
fn layout_without_a_newline() {
    let text =
        r#"option layout(indent = In, dedent = Out, open(L), close(R)); skip r"\s+"; N = r"\w"; L = "("; R = ")";"#;
    assert_eq!(tokens(text, "a\n  b(\nc)\n\nd"), "N:a In: N:b L:( N:c R:) Out: N:d");
}

#[test]
fn a_name_of_the_spec_comes_before_start() {
    let text = r#"A = "a"; B = "b"; C = "b", after(start);"#;
    assert_eq!(tokens(text, "bab"), "C:b A:a B:b");
    assert_eq!(tokens(&format!("{text} tokens start = A;"), "bab"), "B:b A:a C:b");
}

#[test]
fn diff_tells_each_addition() {
    let here = r#"Nl = "\n"; O = r"<(?<t>a{1,2})", queue(M); mode M { X = r"[a>]"; C = r">(?<e>a{1,2})", same_as(e = t), pop; }"#;
    let blocks = r#"option blocks(after(A), begin = B, next = N, end = E, end_before(I)); skip r"\s"; A = "a"; I = "i"; X = "x";"#;
    for (old, from, to) in [
        (r#"A = "<", until(">", escape = "!"); B = r"[!>]";"#, r#", escape = "!""#, ""),
        (r#"A = r"%(?<d>[(|])", nested(d, closing(d)); B = r"[()]";"#, "closing(d)", "d"),
        (r#"A = "a", up_to("b" | "c"); B = "b"; C = "c";"#, r#" | "c""#, ""),
        (r#"L = "(", push(Main); R = ")", pop(or_stay);"#, "(or_stay)", ""),
        (r#"A = "a"; B = "b"; C = "b", after(A, start);"#, ", start", ""),
        (here, "queue", "push"),
        (here, "same_as", "at_least"),
        (blocks, ", end_before(I)", ""),
    ] {
        assert_eq!(diff(&spec(old), &spec(old)).unwrap().to_string(), "the specs tokenize every input alike\n");
        let answer = diff(&spec(old), &spec(&old.replace(from, to))).unwrap();
        assert!(answer.difference.is_some(), "{old} with {to:?} for {from:?}: {answer}");
    }
}

#[test]
fn ruby_literals() {
    let source = "p(<<A, <<~'B') / 2\n#{x}\nA\n #{\n B\np /#{%w[[]]}/i, ?\", :/";
    let expected = "Name:p Open:( Heredoc:<<A Operator:, Heredoc:<<~'B' Close:) Operator:/ Number:2 Newline:\n \
        HoleStart:#{ Name:x RBrace:} Chunk:\n HeredocEnd:A Newline:\n Chunk:  Chunk:# Chunk:{ Chunk:\n HeredocEnd: B Newline:\n \
        Name:p RegexStart:/ HoleStart:#{ Percent:%w[[]] RBrace:} RegexEnd:/i Operator:, Char:?\" Operator:, Symbol::/";
    assert_eq!(tokens(include_str!("../../../examples/grammars/ruby.lex"), source), expected);
}

#[test]
fn haskell_blocks() {
    let source = "module M where\nf = (do a -- b\n        c) {- {- -} -}\ng = let x = 1 in x";
    let expected = "Keyword:module Constructor:M Opener:where Begin: Name:f Operator:= Open:( Opener:do Begin: Name:a \
        Next: Name:c End: Close:) Next: Name:g Operator:= Opener:let Begin: Name:x Operator:= Number:1 End: In:in Name:x End:";
    assert_eq!(tokens(include_str!("../../../examples/grammars/haskell.lex"), source), expected);
}
