//! Traps between rules: each gets a finding with an example, and following its help leaves a spec without findings.

use lexgen_core::{Diagnostic, Spec};
use lexgen_tests::{interpret, spec};

/// A spec with `@` for the part to mend, that part, the finding's example, words of its help, and the mended part.
/// Without a mended part, the words of the help are that.
type Case = (&'static str, &'static str, &'static str, &'static str, &'static str);

const CRLF: &[Case] = &[
    (r#"skip r"\r?\n"; End = r"^END$"; Line = @;"#, r#"r".+""#, "END\r\n", r"[^\r\n]", r#"r"[^\r\n]+""#),
    (
        r#"End = "END"; @;"#,
        r#"Line = (any - "\n")+; skip "\n""#,
        "END\r\n",
        r"\r?\n",
        r#"Line = r"[^\r\n]+"; skip r"\r?\n""#,
    ),
    (r#"End = r"^END$"; Line = @;"#, r#"r"[^\n]+""#, "END\r\n", r"[^\r\n]", r#"r"[^\r\n]+""#),
    (
        r#"option utf8 = false; skip r"\r?\n"; End = "."; Line = @;"#,
        r#"br".+""#,
        ".\r\n",
        r"[^\r\n]",
        r#"br"[^\r\n]+""#,
    ),
    (
        r#"skip r"[ \n]"; Tag = r"<<(?<t>[A-Z]+)", queue = B; mode B { End = r"^ *(?<e>[A-Z]+)$", same_as(e = t), pop, priority = 1; @; }"#,
        r#"Line = r".+"; skip "\n""#,
        "A\r\n",
        r"[^\r\n]",
        r#"Line = r"[^\r\n]+"; skip r"\r?\n""#,
    ),
    (
        r#"skip r"\s"; Tag = r"<<(?<t>[A-Z]+)", queue = B; mode B { End = @, same_as(e = t), pop, priority = 1; Line = r"[^\r\n]+"; skip r"\r?\n"; }"#,
        r#"r"^(?<e>.+)$""#,
        "a\r\n",
        r"[^\r\n]",
        r#"r"^(?<e>[^\r\n]+)$""#,
    ),
    (
        r#"Newline = r"\r?\n"; skip " "; Word = @;"#,
        r#"r"[^ \n]+" - "if"; If = "if""#,
        "if\r\n",
        r"[^\r\n]",
        r#"r"[^ \r\n]+"; If = "if""#,
    ),
    (r#"@;"#, r#"Line = r".+"; Newline = "\n""#, "\r\n", r"\r?\n", r#"Line = r"[^\r\n]+"; Newline = r"\r?\n""#),
    (r#"skip r"\s+"; Doc = r"///[^\r\n]*"; skip "//" @;"#, r#"r".*""#, "///\r\n", r"[^\r\n]", r#"r"[^\r\n]*""#),
    (r#"Line = r"[^\n]*\n"; End = "END" @;"#, r#""\n""#, "END\r\n", r#""\r"? "\n""#, ""),
    (r#"skip r"\s+"; skip "\\" @;"#, r#""\n""#, "\\\r\n", r#""\r"? "\n""#, ""),
    (r#"skip r"\s+"; Backslash = "\\"; skip r"\\ *@";"#, r"\n", "\\\r\n", r"\r?\n", ""),
    (r#"skip r"\s+"; Str = r"'([a-z]|\\@)*'";"#, r"\n", "'\\\r\n'", r"\r?\n", ""),
    (r#"Newline = r"\r?\n"; Paragraph = r"(@){2}";"#, r"\n", "\r\n\r\n", r"\r?\n", ""),
    (r#"skip r"\s"; Name = r"[a-z]+"; Last = r"[a-z]+", followed_by(r"@");"#, r"\n", "a\r\n", r"\r?\n", ""),
    (r#"skip r"[\s:]"; Name = r"[a-z]+"; Label = r"[a-z]+", followed_by(r":@");"#, r"\n", "a:\r\n", r"\r?\n", ""),
    (r#"skip " "; Newline = r"@";"#, r"[\r\n]", "\r\n", r"\r\n?|\n", ""),
    (r#"skip r"\s"; Open = "{", push(M); mode M { skip r" |@"; Close = "}", pop; }"#, r"\n", "\r\n", r"\r?\n", ""),
    (
        r#"skip r"\s"; Doc = r"<<(?<t>[A-Z]+)", until("\n" t @);"#,
        r#""\n""#,
        "\r\n...\r\n",
        "leave the line break out",
        " ",
    ),
    (r#"skip r"\s"; Text = "a", up_to = "\n\n" @;"#, "", "\r\n\r\n", r#"| "\r\n\r\n""#, ""),
    (r#"Newline = r"\r?\n"; skip r"%@*";"#, r"[^\r]", "%\r\n", r"[^\r\n]", ""),
];

const SWALLOWS: &[Case] = &[
    (r#"Newline = "\n"; skip r"//@";"#, r"[^\n]*\n?", "//\n", r"[^\r\n]*", ""),
    (r#"Newline = r"\r?\n"; skip r"--@";"#, r".*\n", "--\n", r"[^\r\n]*", ""),
    (r#"Newline = r"\r?\n"; skip r";@";"#, r"[^\r\n]*(\r?\n|\z)", ";\n", r"[^\r\n]*", ""),
    (r#"Newline = r"\n+"; skip r"%@";"#, r".*?\n\s*", "%\n", r"[^\r\n]*", ""),
    (r#"Newline = "\n"; skip r"( |%@)+";"#, r".*\n", "%\n", r"[^\r\n]*", ""),
    (r#"Newline = "\n"; Comment = r"//@";"#, r".*\n?", "//\n", r"[^\r\n]*", ""),
    (r#"Newline = "\n"; trivia Comment; Comment = r"//@";"#, r".*\n", "//\n", r"[^\r\n]*", ""),
    (r#"skip r"\s"; Name = "a"; Semi = "\n", after(Name); skip r"//@";"#, r".*\n", "//\n", r"[^\r\n]*", ""),
    (r#"D = "@", push(M); mode M { skip "\n", pop; skip r"//@"; }"#, r".*\n", "//\n", r"[^\r\n]*", ""),
    (r#"Semi = ";"; skip @;"#, r#"r"%[^;]*;?""#, "%;", "end it before", r#"r"%[^;]*""#),
    (
        r##"skip @; skip "#=", nested("#=", "=#"), priority = 9;"##,
        r##"r"#[^\n]*""##,
        "#=a",
        r##"r"#[^\n]*" - ("#=" any*)"##,
        "",
    ),
    (
        r##"Comment = @, priority = -1; Block = "#[", until("]#");"##,
        r##""#" r".*""##,
        "#[a",
        r##""#" r".*" - ("#[" any*)"##,
        "",
    ),
    (
        r#"skip @; skip r"--\[(?<l>=*)\[", until("]" l "]");"#,
        r#"r"--.*""#,
        "--[[a",
        r#"r"--.*" - (r"--\[(?<l>=*)\[" any*)"#,
        "",
    ),
    (
        r#"skip @; skip "%{", push(C); mode C { skip "%}", pop; skip any; }"#,
        r#"r"%.*\n""#,
        "%{a%}\n",
        r#"r"%.*\n" - ("%{" any*)"#,
        "",
    ),
    (r#"skip @; skip "%{" any*? "%}";"#, r#"r"%.*""#, "%{%}a", r#"r"%.*" - ("%{" any*? "%}" any*)"#, ""),
    (r##"skip @; Attribute = "#[";"##, r##"r"#.*""##, "#[a", r##"r"#.*" - ("#[" any*)"##, ""),
    (r#"Operator = @; skip "/*", nested("/*", "*/");"#, r#"r"[*/]+""#, "/**", r#"r"[*/]+" - ("/*" any*)"#, ""),
    (r#"Regex = @; skip "/*", nested("/*", "*/");"#, r#"r"/[^/]+/""#, "/*a*/", r#"r"/[^/]+/" - ("/*" any*)"#, ""),
    (r#"Name = r"[a-z]+"; skip r"rem@.*", priority = 1;"#, "", "rema ", r"\b", ""),
    (
        r#"skip "/*" any*? "*/"; Doc = @, priority = 1;"#,
        r#"r"/\*\*(?s:.)*?\*/""#,
        "/**/*/",
        r#"r"/\*\*(?s:.)*?\*/" - (any* "*/" any+)"#,
        "",
    ),
    (
        r#"skip r"/\*([^*]|\*+[^*/])*\*+/"; Doc = @, priority = 1;"#,
        r#""/**" !(any* "*/" any*) "*/""#,
        "/**/*/",
        r#""/**" !(any* "*/" any*) "*/" - (any* "*/" any+)"#,
        "",
    ),
    (
        r#"skip "(*", nested("(*", "*)"); Doc = @;"#,
        r#""(**" any*? "*)""#,
        "(**)*)",
        r#""(**" any*? "*)" - (any* "*)" any+)"#,
        "",
    ),
    (
        r#"skip "/*", nested("/*", "*/"); Doc = "/**", nested("/*", "*/"), @;"#,
        "priority = 1",
        "/**/",
        r#"not_followed_by("/")"#,
        "",
    ),
    (
        r#"skip "/*" any*? "*/"; Doc = @, priority = 1;"#,
        r#""/**" any+? "*/""#,
        "/**/*/",
        r#""/**" any+? "*/" - (any* "*/" any+)"#,
        "",
    ),
    (r#"Newline = "\r\n"; skip r"//@";"#, r"[^\r\n]*(\r\n)?", "//\r\n", r"[^\r\n]*", ""),
    (r#"Newline = r"\r?\n"; skip "//", @;"#, r#"until("\n")"#, "//\n", r#"up_to = "\n""#, ""),
    (
        r#"Text = @; Open = "{{", push(M); mode M { Close = "}}", pop; }"#,
        r#"r"[^<]+""#,
        "a{{",
        r#"any, up_to = "{{""#,
        "",
    ),
    (
        r#"skip "/*", push(M); mode M { skip "*/", pop; skip @; }"#,
        r#"any+ - (any* "*/" any*)"#,
        "a*/",
        r#"any, up_to = "*/""#,
        "",
    ),
    (
        r#"skip "%|", until("|%"); @;"#,
        r#"skip r"(\s|%.*)+""#,
        "%|a",
        r#"- ("%|" any*)"#,
        r#"skip r"\s+"; skip r"%.*" - ("%|" any*)"#,
    ),
];

const MID_WORD: &[Case] = &[
    (
        r#"skip r"\s+"; Name = r"[a-z]+"; NotIn = r"not\s+in", @;"#,
        "priority = 1",
        "not ina",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"skip " "; Name = r"\w+"; Else = "else"; ElseIf = "else if", @;"#,
        "priority = 1",
        "else ifa",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"skip " "; Name = r"[A-Z]+"; By = "GROUP" " "+ "BY", @;"#,
        "priority = 1",
        "GROUP BYA",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"skip " "; Name = r"(?i)[a-z]+"; Is = "is not", ignore(case), @;"#,
        "priority = 1",
        "is nota",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"skip " "; Name = r"[a-z]+"; Operator = "<=" | "not in", @;"#,
        "priority = 1",
        "not ina",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (r#"Not = "!"; Name = r"[a-z]+"; NotIn = "!in", @;"#, "priority = 1", "!ina", r#"not_followed_by(r"\w")"#, ""),
    (
        r#"skip " "; Name = r"[a-z][a-z$-]*"; NotIn = r"not in\b", @;"#,
        "priority = 1",
        "not in$",
        r#"not_followed_by(r"[\w\$\-]")"#,
        "",
    ),
    (
        r#"option utf8 = false; skip " "; Name = r"[a-z]+"; NotIn = "not in", @;"#,
        "priority = 1",
        "not ina",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"flags new; skip " "; Name = r"[a-z]+"; NotIn = "not in", when = new, @;"#,
        "priority = 1",
        "not ina",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (
        r#"O = "{", push(M); mode M { skip " "; Name = r"[a-z]+"; End = "end if", pop, @; }"#,
        "priority = 1",
        "end ifa",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
    (r#"Name = r"\w+"; NotIn = r"not in(?-u:\b)", @;"#, "priority = 1", "not iné", r#"not_followed_by(r"\w")"#, ""),
    (r#"skip " "; Name = r"[а-я]+"; NotIn = "не в", @;"#, "priority = 1", "не вв", r#"not_followed_by(r"\w")"#, ""),
    (
        r#"skip " "; Name = r"[a-z]+"; NotIn = r"not( |\{[^}]*\})+in", @;"#,
        "priority = 1",
        "not ina",
        r#"not_followed_by(r"\w")"#,
        "",
    ),
];

const SOUND: &[&str] = &[
    // Line breaks.
    r#"skip " "; Newline = "\n"; skip r"//.*"; skip "\\\n";"#,
    r#"skip r"[ \t\r]+"; Newline = "\n"; Comment = r"//.*"; skip r"\\\r?\n";"#,
    r#"Space = r"[ \t\r]+"; Newline = "\n";"#,
    r#"Space = r"\s"; Other = any, priority = -1;"#,
    r#"Newline = r"[\r\n]+"; Word = r"\S+"; skip " ";"#,
    r#"Cr = "\r"; Lf = "\n"; CrLf = "\r\n";"#,
    r#"skip r"\s+"; Char = "'" any "'"; Str = r"<([^>\\\n]|\\(?s:.))*>";"#,
    r#"Text = r"[^{]+"; Open = "{", push(M); mode M { skip r"\s"; Close = "}", pop; }"#,
    r#"Line = r"[^\n]*\n"; End = r"END\r?\n";"#,
    r#"skip r"\s"; skip "--", until("\n"); Text = "a", up_to = "\n";"#,
    r#"skip r"\s"; T = r"<(?<t>[A-Z]+)", queue = B; mode B { E = r"^(?<e>[A-Z]+)\r?$", same_as(e = t), pop, priority = 1; L = r"[^\r\n].*"; skip r"\r?\n"; }"#,
    // Comments and their ends.
    r#"skip r"\s+"; skip r"//[^\n]*\n?";"#,
    r#"Newline = "\n"; skip r"^ *%.*\n"; skip r"\\[ \t]*\n"; skip "/*" any*? "*/"; Slash = "/";"#,
    r#"Newline = "\n"; Directive = r"%.*\n";"#,
    r#"Newline = "\n"; trivia Newline; skip r"//.*\n";"#,
    r#"Close = "}"; skip r"\{[^}]*\}";"#,
    // Longer matches that are meant.
    r#"skip r"//.*"; Doc = r"///.*"; Slash = "/"; Assign = "/="; skip "/*", nested("/*", "*/");"#,
    r##"skip "{-", nested("{-", "-}"); Pragma = "{-#", until("#-}"); Open = "{";"##,
    r#"Operator = r"[-+*/]+"; skip r"--.*", priority = 1;"#,
    r#"Simple = r"'[^'$]*'"; Quote = "'", push(S); mode S { Text = r"[^'$]+"; Hole = "$"; Quote = "'", pop; }"#,
    r#"Str = r"'[^'\n]*'"; Long = "'''", until("'''"); error Open = r"'[^'\n]*";"#,
    r#"Less = "<"; Header = r"<[^>\n]*>"; Slash = "/"; Regex = r"/[^/\n]+/";"#,
    r#"Star = "*"; skip r"^\*.*", priority = 1;"#,
    r#"Section = r"\[[a-z]+\]"; Line = r"[^\r\n]+", priority = -1; skip r"\r?\n";"#,
    r#"Text = any, up_to = "{{"; Open = "{{"; Name = r"\$[a-z]+";"#,
    r#"Name = r"[a-z]+"; skip "rem", until("\n");"#,
    r#"skip "/*" any*? "*/"; Doc = r"/\*\*[^/*]" any*? "*/", priority = 1;"#,
    r#"Comment = "<!--" any*? "-->", priority = 1; Declaration = "<!" any*? ">";"#,
    r#"Int = r"-*[0-9]+"; skip r"--.*", priority = 1;"#,
    r#"flags c; Divide = "//"; skip r"//.*", when = c, priority = 1;"#,
    // Words.
    r#"skip " "; Name = r"\w+"; If = "if"; NotIn = r"not\s+in\b";"#,
    r#"skip " "; Name = r"[a-z]+"; Int = r"[0-9]+"; Dot = "."; Float = r"[0-9]+\.[0-9]*f?"; Size = r"[0-9]+px";"#,
    r#"Name = r"[a-z]+"; Dot = "."; Path = r"[a-z]+(\.[a-z]+)+"; At = "@"; Label = r"@[a-z]+";"#,
    r#"Text = r"[^\\]+"; Escape = r"\\[nt]"; Backslash = "\\";"#,
    r#"Name = r"[a-z]+"; Str = r"'[^']*'[bx]?";"#,
    r#"Name = r"[a-z]+"; Dollar = "$"; Hex = r"\$[0-9a-f]+";"#,
    r#"Name = r"[a-z]+"; Quote = "'"; Bits = r"'[01]*'b"; At = "@"; Minus = "-"; Language = r"@[a-z]+(-[a-z]+)*";"#,
    r#"Name = r"[a-z-]+"; Minus = "-"; EndIf = "end-if";"#,
];

fn findings(text: &str) -> Vec<Diagnostic> {
    spec(text).findings().to_vec()
}

/// Puts `part` in place of the last `@`.
fn filled(frame: &str, part: &str) -> String {
    let (before, after) = frame.rsplit_once('@').unwrap();
    format!("{before}{part}{after}")
}

fn kinds(text: &str, input: &str) -> Vec<String> {
    interpret(&spec(text), input.as_bytes()).into_iter().map(|token| token.0).collect()
}

/// What is wrong with the finding of a case, or with its help.
fn fault(code: &str, &(frame, slip, example, advice, mended): &Case) -> Option<String> {
    let (text, mended) = (filled(frame, slip), filled(frame, if mended.is_empty() { advice } else { mended }));
    let found = findings(&text);
    let is_right = |finding: &Diagnostic| {
        (finding.code, finding.witness.as_deref()) == (code, Some(example.as_bytes()))
            && finding.help.as_ref().is_some_and(|help| help.contains(advice))
    };
    if found.len() != 1 || !is_right(&found[0]) {
        return Some(format!("{text}\n{found:?}"));
    }
    spec(&mended).generate().unwrap();
    findings(&mended).first().map(|finding| format!("after the help: {mended}\n{finding:?}"))
}

#[test]
fn each_trap_gets_one_finding_whose_help_mends_it() {
    let tables = [("crlf", CRLF), ("swallows", SWALLOWS), ("mid_word", MID_WORD)];
    let faults: Vec<String> =
        tables.iter().flat_map(|(code, cases)| cases.iter().filter_map(|case| fault(code, case))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn sound_specs_get_no_word() {
    let found: Vec<String> =
        SOUND.iter().filter_map(|text| Some(format!("{text}\n{:?}", findings(text).first()?))).collect();
    assert!(found.is_empty(), "{}", found.join("\n\n"));
}

#[test]
fn the_helps_give_the_tokens_that_were_meant() {
    for (&(frame, slip, _, advice, mended), input, before, after) in [
        (&CRLF[0], "END\r\n", &["Line"][..], &["End"][..]),
        (&SWALLOWS[0], "//a\n//b", &[], &["Newline"]),
        (&SWALLOWS[11], "#[a\n]#", &["Comment", "error", "error", "Comment"], &["Block"]),
        (&SWALLOWS[19], "/**//**a*/", &["Doc"], &["Doc"]),
        (&MID_WORD[0], "not inside not in", &["NotIn", "Name", "NotIn"], &["Name", "Name", "NotIn"]),
    ] {
        assert_eq!(kinds(&filled(frame, slip), input), before, "{frame}");
        assert_eq!(kinds(&filled(frame, if mended.is_empty() { advice } else { mended }), input), after, "{frame}");
    }
}

#[test]
fn rules_that_cut_the_same_names_share_a_finding() {
    let text = |option: &str| {
        let rules: String = ('a'..='l').map(|letter| format!("Dot{letter} = \".{letter}\"{option}; ")).collect();
        format!(r#"Dot = "."; Name = r"[a-z]+"; {rules}"#)
    };
    let [finding] = &findings(&text(""))[..] else { panic!() };
    assert!(finding.message.ends_with("; so can `Dotb`, `Dotc`, `Dotd`, `Dote`, `Dotf` and 6 more"), "{finding:?}");
    assert_eq!(finding.help.as_deref(), Some(r#"give each of them `not_followed_by(r"\w")`"#));
    assert_eq!(findings(&text(r#", not_followed_by(r"\w")"#)), []);
}

#[test]
fn a_rule_that_is_outrun_is_not_told_to_raise_its_priority() {
    let found = findings(r#"skip r"%.*", priority = 1; Block = "%{", until("%}");"#);
    assert_eq!(found.iter().map(|it| it.code).collect::<Vec<_>>(), ["swallows", "never_wins"]);
    assert!(!found[1].help.as_ref().unwrap().contains("priority"));
}

#[test]
fn either_rule_can_allow_a_trap() {
    for (code, first, second) in [
        ("crlf", r#"skip r"\r?\n"; End = "END""#, r#"Line = r".+""#),
        ("swallows", r#"Newline = "\n""#, r#"skip r"//.*\n""#),
        ("swallows", r#"Open = "%{""#, r#"skip r"%.*""#),
        ("mid_word", r#"skip " "; Name = r"[a-z]+""#, r#"NotIn = "not in""#),
    ] {
        assert_eq!(findings(&format!("{first}; {second};"))[0].code, code);
        assert_eq!(findings(&format!("{first}, allow({code}); {second};")), []);
        assert_eq!(findings(&format!("{first}; {second}, allow({code});")), []);
    }
}

#[test]
fn the_helps_for_a_derive_are_in_its_spelling() {
    let findings = |source: &str| {
        Spec::from_rust("a.rs", source.as_bytes(), None, Default::default()).unwrap().findings().to_vec()
    };
    for (frame, slip) in [
        (r#"#[derive(Lexer)] #[lexer(@)] enum Token { #[token("%{")] Open }"#, r#"skip "%.*""#),
        (r#"#[derive(Lexer)] enum Token { #[token("%{")] Open, @ Comment }"#, r#"#[regex("%.*")]"#),
    ] {
        let help = findings(&filled(frame, slip)).remove(0).help.unwrap();
        assert_eq!(findings(&filled(frame, help.rsplit('`').nth(1).unwrap())), [], "{help}");
    }
}

#[test]
fn logos_gets_no_word_of_traps() {
    let source =
        r#"#[derive(@)] enum Token { #[token(" ")] Space, #[regex("[a-z]+")] Name, #[token("not in")] NotIn }"#;
    let expanded = |derive: &str| filled(source, derive).parse().unwrap();
    let tokenize = |text: &str| text.parse().unwrap();
    assert!(lexgen_core::derive_lexer(expanded("Lexer"), None, &tokenize).to_string().contains("mid_word"));
    assert!(!lexgen_core::derive_logos(expanded("Logos"), false, &tokenize).to_string().contains("mid_word"));
}

#[test]
fn traps_are_found_among_thousands_of_rules_and_hundreds_of_modes() {
    let keywords: String = (0..3000).map(|n| format!("K{n} = \"k{}\";\n", n * 7919)).collect();
    let modes: String = (0..200)
        .map(|n| format!("O{n} = \"<{n}>\", push(M{n}); mode M{n} {{ T = r\"[^>]+\"; C = \">\", pop; }}\n"))
        .collect();
    let text = format!(
        r#"{keywords}{modes} skip r"[ \r]"; Newline = "\n"; Name = r"[a-z]\w*"; skip r"//.*\n"; skip "\\\n"; NotIn = "not in";"#
    );
    assert_eq!(findings(&text).iter().map(|it| it.code).collect::<Vec<_>>(), ["swallows", "crlf", "mid_word"]);
}
