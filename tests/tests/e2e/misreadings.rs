//! Specs that could be read as their author did not mean them, and the advice that they get.

use lexgen_core::toolbox::{diff, explain, notes};
use lexgen_core::{Diagnostic, Spec};
use lexgen_tests::{interpret, spec};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    match Spec::parse("a.lex", text) {
        Ok(spec) => spec
            .findings()
            .iter()
            .cloned()
            .chain(notes(&spec).into_iter().filter(|note| note.code == "unused_group"))
            .collect(),
        Err(error) => error.diagnostics().to_vec(),
    }
}

fn tokens(text: &str, input: &str) -> String {
    interpret(&spec(text), input.as_bytes())
        .iter()
        .map(|(kind, start, end)| format!("{kind}:{}", &input[*start..*end]))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A spec, the code that it gets, a spelling in the help, and the spec with `@` where that spelling goes.
/// With each `...` filled in as given after a `|`, it has to build without a word.
const ADVICE: &[(&str, &str, &str, &str)] = &[
    (r#"let d = r"[0-9]"; A = r"[(?&d)_]+";"#, "regex", "((?&d)|[_])", r#"let d = r"[0-9]"; A = r"@+";"#),
    (r#"A = r"[A-z]+";"#, "class", "A-Za-z", r#"A = r"[@]+";"#),
    (r#"A = r"[*+-/]";"#, "class", r"\-", r#"A = r"[*+@/]";"#),
    (r#"A = r"[a-z0-9.-_]+";"#, "class", r"\-", r#"A = r"[a-z0-9.@_]+";"#),
    (r#"A = r"[.--x]";"#, "class", r"\-", r#"A = r"[.@x]";"#),
    (r#"A = r"[!&&||]|a";"#, "class", r"\&", r#"A = r"[!@|]|a";"#),
    (r#"A = r"\p{Emoji}+";"#, "class", r"[\p{Emoji}--\p{ASCII}]", r#"A = r"@+";"#),
    (r#"A = r":\p{Emoji}[\w--x]";"#, "class", r"[\p{Emoji}--\p{ASCII}]", r#"A = r":@[\w--x]";"#),
    (r#"A = r"\p{Emoji_Component}";"#, "class", r"[\p{Emoji_Component}--\p{ASCII}]", r#"A = r"@";"#),
    (r#"A = r"[a-z -_]";"#, "class", r"\-", r#"A = r"[a-z @_]";"#),
    (r#"A = r"[a-z--]";"#, "class", r"\-", r#"A = r"[a-z@]";"#),
    (r#"A = r"[\w--.]";"#, "class", r"\-", r#"A = r"[\w@.]";"#),
    (r#"A = r"[a-z&&||]|a";"#, "class", r"\&", r#"A = r"[a-z@|]|a";"#),
    (r#"Semi = r"\r?\n|\z";"#, "empty_match", "eof Semi;", r#"Semi = r"\r?\n"; @"#),
    (r#"A = r"^a*$";"#, "empty_match", "+", r#"A = r"^a@$";"#),
    (r#"A = r"\<a\>";"#, "escape", r"\b{start}", r#"A = r"@a";"#),
    (r#"A = r"\0";"#, "regex", r"\x00", r#"A = r"@";"#),
    (r#"Semi = "\n" | r"\z";"#, "empty_match", "eof Semi;", r#"Semi = "\n"; @"#),
    (
        r#"option recover; A = "/"; skip r"//[^\n]*\n";"#,
        "unclosed",
        r#""//" r"[^\r\n]*""#,
        r#"option recover; A = "/"; skip @;"#,
    ),
    (r#"A = "[a-z]+";"#, "literal", r#"r"[a-z]+""#, "A = @;"),
    (r#"A = "\"[^\"]*\"";"#, "literal", r##"r#""[^"]*""#"##, "A = @;"),
    (r#"A = "\\d+";"#, "literal", "allow(literal)", r#"A = "\\d+", @;"#),
    (r#"skip "/*" !"*/" "*/";"#, "greedy", "any*?", r#"skip "/*" @ "*/";"#),
    (r#"skip r"/\*.*\*/";"#, "greedy", r#"!(any* "*/" any*)"#, r#"skip "/*" @ "*/";"#),
    (r#"A = "a", ignorecase;"#, "unknown_callback", "ignore(case)", r#"A = "a", @;"#),
    (r#"A = "a", popp;"#, "unknown_callback", "pop", r#"A = "a", @;"#),
    (r#"A = "a", count;"#, "unknown_callback", "self::count", r#"A = "a", @;"#),
    (r#"A = r"(?<x>a)";"#, "unused_group", "Name { x: &'s str }", r#"@ = r"(?<x>a)";"#),
    (r#"A = r"(a)\1";"#, "regex", "until(tag)", r#"A = r"(?<tag>a)", @;"#),
    (r#"A = r"(?<t>a)\k<t>";"#, "regex", "same_as(tag)", r#"A = r"(?<tag>a)", push(M); B = "a", @, mode(M);"#),
    (r#"A = r"(?P<t>a)(?P=t)";"#, "regex", "(?<tag>...)|a", r#"A = r"@", until(tag);"#),
    (r#"A = r"(?<=b)a";"#, "regex", r#"preceded_by(...)|"b""#, r#"A = "a", @;"#),
    (r#"A = r"a(?!b)";"#, "regex", r#"not_followed_by(...)|"b""#, r#"A = "a", @;"#),
    (r#"A = r"[ab]"; B = r"[bc]";"#, "overlap", "priority = 1", r#"A = r"[ab]"; B = r"[bc]", @;"#),
    (
        r#"A = r"[a-d]+"; B = "a" | r"[c-f]+";"#,
        "overlap",
        r#"("a" | r"[c-f]+") - r"[a-d]+""#,
        r#"A = r"[a-d]+"; B = @;"#,
    ),
    (r#"A = r"(?s).+?", followed_by("{{");"#, "lazy", r#"any+ - any* "{{" any*"#, r#"A = @, followed_by("{{");"#),
    (r#"A = r"[\u104A0-\u104A9]";"#, "escape", r"\u{104A0}", r#"A = r"[@-\u{104A9}]";"#),
    (r#"A = "x" !"\n";"#, "negation", r#"!(any* "\n" any*)"#, r#"A = "x" @;"#),
    (r#"let ws = " "; A = !ws;"#, "empty_match", "(any - ws)", r#"let ws = " "; A = @;"#),
    (r#"A = "a", stop_at("x");"#, "unknown_callback", "self::stop_at", r#"A = "a", @("x");"#),
    (r#"A = "a"; B = "a";"#, "never_wins", "priority = 1", r#"A = r"[ab]"; B = "a", @;"#),
    (r#"A = 'a';"#, "syntax", r#""a""#, "A = @;"),
    (r#"A(&str) = "a";"#, "payload", "&'s str", r#"A(@) = "a";"#),
    (r#"A(u8) = "1";"#, "payload", "radix = 10", r#"A(u8) = "1", @;"#),
    (r#"A { x: &'s str } = r"(?<x>a)?b";"#, "capture", "Option<&'s str>", r#"A { x: @ } = r"(?<x>a)?b";"#),
    (r#"A { x: u8 } = "a";"#, "capture", "(?<x>...)|a", r#"A { x: u8 } = r"@";"#),
    (r#"A = "a", preceded_by(r"b+");"#, "lookbehind", "{1,8}", r#"A = "a", preceded_by(r"b@");"#),
    (r#"option utf8 = false; A = r"a\b ";"#, "anchor", r"(?-u:\b)", r#"option utf8 = false; A = r"a@ ";"#),
    (r#"A = br"\xFF";"#, "regex", "utf8 = false", r#"option @; A = br"\xFF";"#),
    (r#"A = "a", push(M);"#, "unknown_name", "mode(M)", r#"A = "a", push(M); B = "b", @;"#),
    (r#"A = "a"; B = "b", mode(M);"#, "unused_mode", "goto(M)", r#"A = "a", @; B = "b", mode(M);"#),
    (r#"A = "a"; B = "b", mode(M);"#, "unused_mode", "allow(unused_mode)", r#"A = "a"; B = "b", mode(M), @;"#),
    (r#"let x = "b"; A = "a";"#, "unused_name", "_x", r#"let @ = "b"; A = "a";"#),
    (r#"let x = "(" x ")"; A = x;"#, "cycle", r#"nested(...)|"(", ")""#, r#"A = "(", @;"#),
    (r#"mode A { mode B { X = "x"; } }"#, "syntax", r#"mode A, B { ... }|X = "x";"#, r#"Y = "y", push(A), push(B); @"#),
    (r#"A = r"a(){200000}";"#, "limit", "limit(repeat = N)", r#"option limit(repeat = 200000); A = r"a(){200000}";"#),
];

#[test]
fn what_a_help_suggests_builds() {
    for &(text, code, advice, mended) in ADVICE {
        let (spelling, filling) =
            advice.split_once("|").filter(|parts| parts.0.contains("...")).unwrap_or((advice, ""));
        let found = diagnostics(text);
        let help = found.iter().find(|found| found.code == code).and_then(|found| found.help.as_ref());
        assert!(help.is_some_and(|help| help.contains(spelling)), "{text}\n{found:?}");
        let mended = mended
            .replace('@', &if filling.is_empty() { spelling.to_owned() } else { spelling.replace("...", filling) });
        assert_eq!(diagnostics(&mended), [], "{mended}");
        spec(&mended).generate().unwrap();
    }
}

#[test]
fn sound_classes_get_no_word() {
    for class in
        [r"[ -~]", r"[ !#-\[\]-~]", r"[!-/:-@]", r"[+\-*/]", r"[a-z--aeiou]", r"[\w&&[^0-9]]", r"[\x2A-\x2F]", "[+-]"]
    {
        assert_eq!(diagnostics(&format!("A = r##\"{class}\"##;")), [], "{class}");
    }
}

#[test]
fn mistakes_are_named() {
    for (text, code) in [
        (r#"skip r"\s+"; Newline = "\n";"#, "swallows"),
        (r#"skip r"[ \r\n]+"; A = "a"; Newline = "\r\n", after(A);"#, "swallows"),
        (r#"skip r"[ ,]+"; Comma = ",";"#, "swallows"),
        (r#"skip "//.*";"#, "literal"),
        (r#"A = "if|else";"#, "literal"),
        (r#"A = r"(?&nope){0}a";"#, "unknown_name"),
        (r#"A = "a"; trivia A; B = "b", after(A);"#, "never_holds"),
        (r#"A = "a"; B = "b", after(A), not_after(A);"#, "never_holds"),
        (r#"A = r"^a", preceded_by("b");"#, "never_holds"),
        (r#"A = "a", preceded_by("xb"), not_preceded_by("b");"#, "never_holds"),
        (r#"A = "a"; O = "(", push(M); B = "b", after(A), mode(M);"#, "never_holds"),
        (r#"A { t: u8 } = r"(?<t>1)"; O = "(", push(M); B = "b", same_as(t), mode(M);"#, "never_holds"),
        (r#"A = "a", same_as(t);"#, "capture"),
        (r#"A = r"(?<t>a*)b", until(t);"#, "capture"),
        (r#"A { t: u8 } = (r"(?<t>1)" - "2") "x";"#, "capture"),
        (r#"A = "a", until(r"b+");"#, "syntax"),
        (r#"A = "a", after(Nope);"#, "unknown_name"),
        (r#"A = "a"; otherwise goto(M); mode M { otherwise goto(Main); }"#, "cycle"),
        (r#"A = "a"; mode M: N {} mode N: M {}"#, "cycle"),
        (r#"A = "a"; option layout(newline = A, indent = A, dedent = D);"#, "layout"),
    ] {
        assert_eq!(diagnostics(text).iter().map(|found| found.code).collect::<Vec<_>>(), [code], "{text}");
    }
    assert_eq!(diagnostics(r#"skip r"\s+"; Newline = "\n";"#)[0].witness.as_deref(), Some(&b" \n"[..]));
}

#[test]
fn correct_specs_get_no_word() {
    for text in [
        r#"A = ".*"; B = "[]"; C = "->*"; D = "||"; E = "[*]"; F = "\\d"; G = "++"; H = "[[";"#,
        r#"skip r"//.*"; Doc = r"///.*"; skip r"\s"; Newline = "\n";"#,
        r#"use a::{b as known}; A = "a", known; B = "b", Self::other;"#,
        r#"use a::*; A = "a", any_name;"#,
        r#"A = r"[(?&x)]";"#,
        r#"A = r"\p{Emoji}" - r"[#*0-9]"; B = r"<\p{Any}\P{Emoji}";"#,
        r#"A = "a"; Same = "b", after(A); Other = "b"; Late = "c", preceded_by("a"); C = "c";"#,
        r#"Brace = "}"; Open = "{", push(Hole); mode Hole: Main { End = "}", pop; }"#,
    ] {
        assert_eq!(diagnostics(text), [], "{text}");
    }
}

#[test]
fn specs_are_read_as_they_are_meant() {
    for (text, input, expected) in [
        (r#"A = "/*" any*? "*/";"#, "/*a*//**/", "A:/*a*/ A:/**/"),
        (r#"A = r"a{1}?|ab";"#, "ab", "A:a error:b"),
        (r#"A = "a"{1}? | "ab";"#, "ab", "A:a error:b"),
        (r#"let k = "k"; A = r"(?i-u)(?&k)";"#, "K\u{212A}", "A:K error:\u{212A}"),
        (r#"let k = "k"; A = r"(?i)(?&k)";"#, "K\u{212A}", "A:K A:\u{212A}"),
        (r#"A = "ké", ignore(ascii_case);"#, "KéKÉ", "A:Ké error:K error:É"),
        (
            r#"A = r"[^k](?-i:x)\p{Lu}", ignore(ascii_case);"#,
            "\u{212A}xaKxaaXa",
            "A:\u{212A}xa error:K error:x error:a error:a error:X error:a",
        ),
        (r#"S = "s", goto(A), push(B); X = "x", pop, mode(B); Y = "x", mode(A);"#, "sxx", "S:s X:x Y:x"),
        (r#"A = r"\<a\>"; B = r"\Bb"; C = any, priority = -1;"#, "a ab b", "A:a C:  C:a B:b C:  C:b"),
        (r#"A = "a", preceded_by(r"^ "); B = any, priority = -1;"#, " a a\n a", "B:  A:a B:  B:a B:\n B:  A:a"),
        (r#"A = r"^a"; B = any, priority = -1;"#, "\ra\na", "B:\r B:a B:\n A:a"),
    ] {
        assert_eq!(tokens(text, input), expected, "{text}");
    }
}

#[test]
fn explain_knows_the_context_rules() {
    let text = r#"A = "a"; B = "b", after(A); C = "(", nested("(", ")"); O = "<", push(M); mode M { E = ">", pop; otherwise pop; }"#;
    let explained = explain(&spec(text), b"b(x)<a", None).unwrap() + &explain(&spec(text), b">", Some("M")).unwrap();
    for words in [
        "but not after what stands before it",
        "C, carried on to its delimiter",
        "so `otherwise` acts",
        "E, then back to the mode before",
    ] {
        assert!(explained.contains(words), "{explained}");
    }
}

#[test]
fn diff_knows_the_context_rules_or_says_that_it_cannot_tell() {
    let old = r#"skip " "; A = "a"; N = "n"; B = "b", after(A); C = "(", nested("(", ")");"#;
    let compare = |new: String| diff(&spec(old), &spec(&new)).unwrap();
    let same = compare(
        r#"C = r"\(", nested("(", ")"); tokens set = A; B = "b", after(set); N = "n"; A = "a"; skip " ";"#.to_owned(),
    );
    assert_eq!(same.to_string(), "the specs tokenize every input alike\n");
    for (from, to, input) in [
        ("after(A)", "after(A, N)", "nb"),
        (r#"nested("(", ")")"#, r#"until(")")"#, "(()"),
        ("skip", "trivia N; skip", "anb"),
    ] {
        let found = compare(old.replace(from, to)).difference.unwrap();
        assert!(found.old != found.new && found.input.len() <= input.len() + 1, "{found:?}");
    }
    let unsure = compare(old.replace(r#"skip " ""#, r#"skip r" +""#));
    assert!(
        unsure.difference.is_none()
            && unsure.undecided == ["`after`", "delimiters"]
            && unsure.to_string().contains("out of reach")
    );
}

#[test]
fn traps_get_a_finding_with_an_example_and_yield_what_they_did() {
    for (text, code, witness, found) in [
        (r#"N = r"[0-9]+" | r"[0-9]+\.[0-9]+" | "'" any*? "'";"#, "lazy", "0.0", "N:0 error:. N:0"),
        (r#"S = "b"? ("'" any*? "'" | "'''" any*? "'''");"#, "lazy", "''''''", "S:'' S:'' S:''"),
        (r#"T = r"(?s).+?", followed_by("{{");"#, "lazy", "aa", "error:a error:a"),
        (r#"C = "x" !"\n";"#, "negation", "x\na", "C:x\na"),
        (r#"D = r"[\u104A0-\u104A9]";"#, "escape", "\u{104A}0", "D:\u{104A} D:0"),
        (
            r#"O = r"<(?<h>[A-Z]+)", push(M); E = r"[A-Z]+\n", same_as(h), pop, mode(M);"#,
            "never_holds",
            "A\n",
            "error:A error:\n",
        ),
    ] {
        let findings = diagnostics(text);
        assert_eq!(findings.iter().map(|it| it.code).collect::<Vec<_>>(), [code], "{text}");
        assert_eq!(findings[0].witness.as_deref(), Some(witness.as_bytes()), "{text}");
        assert_eq!(tokens(text, witness), found, "{text}");
    }
    for harmless in [
        r#"N = r"[0-9]+\.[0-9]+" | r"[0-9]+" | "'" any*? "'";"#,
        r#"C = "/*" any*? ("*/" | "\n");"#,
        r#"W = r"[a-z]+" & !"if"; C = "/*" !(any* "*/" any*) "*/";"#,
        r#"L = r"[\u00E9a\u2000-\u200Aa-z]" | r"\\u10000";"#,
    ] {
        assert_eq!(diagnostics(harmless), [], "{harmless}");
    }
}

/// Each keyword of a real grammar is taken out in turn.
#[test]
fn diff_finds_a_lost_keyword_among_context_rules() {
    let deep = r#"skip " "; C = "(", nested("(", ")"); N = r"[a-z]+", mode(Main, A, B); O = "{", push(A); S = r"<(?<t>[A-Z]+)", push(B), mode(A);
        P = ".", mode(B); Q = ",", mode(B); K = "if" | "isset", after(P), mode(B); L = "!", followed_by("ab" | "acd"), mode(B); E = r"[A-Z]+", same_as(t), pop, mode(B);"#;
    let javascript = include_str!("../../../examples/grammars/javascript.lex");
    let python = include_str!("../../../examples/grammars/python.lex");
    for (old, from, to) in [
        (deep, r#" | "isset""#, ""),
        (deep, r#" | "acd""#, ""),
        (deep, r#"E = r"[A-Z]+""#, r#"E = r"[A-Z]+" - "XYZ""#),
        (javascript, "instanceof", "in"),
        (python, "nonlocal", "not"),
    ] {
        let found = diff(&spec(old), &spec(&old.replace(from, to))).unwrap().difference;
        assert!(found.is_some_and(|found| found.old != found.new), "{from}");
    }
}

#[test]
fn diff_takes_a_payload_for_the_same_in_both_front_ends() {
    let derive = r#"#[derive(Lexer)] enum Token<'a> { #[regex("a+")] A(&'a str), #[regex("b", |lex| [lex.slice()])] B([& 'a str; 1]) }"#;
    let derive = Spec::from_rust("a.rs", derive.as_bytes(), None, Default::default()).unwrap();
    let compare = |file: &str| diff(&derive, &spec(file)).unwrap().unlike_code;
    assert_eq!(compare(r#"A(&'s str) = r"a+"; B([&'s str; 1]) = "b", |lex| [lex.slice()];"#), [""; 0]);
    assert_eq!(compare(r#"A(&'s str) = r"a+"; B([&'s str; 1]) = "b", |lex| [lex.source()];"#), ["B"]);
}
