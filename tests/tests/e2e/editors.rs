//! Classes, highlights through edits, coverage, and the names in a spec.

use crate::differential::CONTEXT;
use lexgen_core::toolbox::{self, CLASSES, Coverage, Highlighter, Outline};
use lexgen_core::{Limits, Spec};
use lexgen_tests::model::Grammar;
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::{context, spec};

/// A random spec in which each rule has another class than its neighbours.
pub fn with_classes(text: &str) -> String {
    let is_rule = |line: &str| !["mode ", "trivia ", "option ", "eof "].iter().any(|word| line.starts_with(word));
    let line = |(index, line): (usize, &str)| match line.strip_suffix(';').filter(|_| is_rule(line)) {
        Some(rule) => format!("{rule}, class = {};\n", CLASSES[index % CLASSES.len()]),
        None => format!("{line}\n"),
    };
    text.lines().enumerate().map(line).collect()
}

fn marks(text: &str, input: &str) -> String {
    let spec = spec(text);
    let highlights = Highlighter::new(&spec).unwrap().scan(input.as_bytes()).unwrap();
    let show = |mark: &toolbox::Mark| {
        format!(
            "{}{}[{}]",
            mark.class.unwrap_or(""),
            if mark.error.is_some() { "!" } else { "" },
            &input[mark.span.clone()]
        )
    };
    highlights.marks().iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn classes_are_inferred_where_they_are_plain() {
    let rules = r##"
        skip r"\s+|#.*"; skip "\\\n"; skip "(*", nested("(*", "*)");
        String = "string"; A = "select", ignore(case); B = r"@(if|else)"; C = r"[a-z_]+"; D = r"-?[0-9]+";
        E = r"'[^']*'"; F = "+" | "<<"; G = r"[(),]"; NumberSign = "%"; RegexLiteral = r"/[^/]+/"; H = r"\$\S+";
        I = "\"", push(Text); mode Text { J = r#"[^"\\{]+"#; K = "\\n"; L = "{", push(Main); M = "\"", pop; } N = "}", pop;
    "##;
    assert_eq!(
        marks(rules, "string SELECT @if x -1 'a' << ( % /r/ $y \\\n (* (**) *) \"a\\n{b}\" # c"),
        "keyword[string] keyword[SELECT] keyword[@if] variable[x] number[-1] string['a'] operator[<<] operator[%] regexp[/r/] \
         comment[(* (**) *)] string[\"] string[a] string[\\n] variable[b] string[\"] comment[# c]"
    );
}

#[test]
fn more_classes_that_users_expect() {
    let rules = r#"skip " "; A = r"[-+<=]+"; B = "≤"; C = "_"; D = r"//\S*.*"; HexLiteral = r"\$[0-9A-F]+"; TypeIdent = r"[A-Z]+";
        E = "`", push(Text); mode Text { F = r"[a-z ]+"; G = "`", pop; }"#;
    assert_eq!(
        marks(rules, "<=- ≤ _ $F T `a b` // c"),
        "operator[<=-] operator[≤] number[$F] type[T] string[`] string[a b] string[`] comment[// c]"
    );
}

#[test]
fn a_rule_with_a_delimiter_is_no_operator() {
    let rules = r##"Comment = "{#", until("#}"); Long = r"\[(?<level>=*)\[", until("]" level "]"); A = "(*", nested("(*", "*)");
        RegexLiteral = "~/", until("/"); Sign = "<";"##;
    assert_eq!(
        marks(rules, "{# a #}[[a]](* a *)~/a/<"),
        "comment[{# a #}] string[[[a]]] comment[(* a *)] regexp[~/a/] operator[<]"
    );
}

#[test]
fn the_manual_gives_the_class_of_each_of_its_examples() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/highlighting.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| if the rule")).skip(2);
    let mut count = 0;
    for row in rows.take_while(|line| line.starts_with('|')) {
        let [_, class, rule] = row.trim_matches(['|', ' ']).split(" | ").collect::<Vec<&str>>()[..] else {
            panic!("{row}")
        };
        let rule = rule.trim_matches('`').replace(r"\|", "|");
        let expected = class.split('`').nth(1).map_or("no class".to_owned(), |class| format!("is `{class}`"));
        let said = toolbox::describe(&spec(&format!("{rule} Other = \"\\0\";")), 0).unwrap();
        assert!(said.contains(&expected), "{row}\n{said}");
        count += 1;
    }
    assert!(count > 8);
}

#[test]
fn a_class_belongs_to_its_rule_even_where_rules_share_an_action() {
    let rules = r#"
        option recover; skip " "; skip r"///.*", class = decorator; skip r"//.*"; skip "\n";
        Name = r"[a-z]+", class = property; Name = r"[a-z]+", followed_by(r" *\("), class = function; Name = "$";
        If = "if", class = none; Open = "("; Text = r"'[a-z]*'";
    "#;
    assert_eq!(
        marks(rules, "a f ( $ if /// d\n// c\n'x"),
        "property[a] function[f] property[$] decorator[/// d] comment[// c] !['x]"
    );
    assert_eq!(marks(r#"option recover; Text = r"'[^'\n]*'";"#, "'x"), "string!['x]");
}

mod in_rust {
    use lexgen_macro::Lexer;

    fn class(_: &mut TokenLexer<'_>) -> u8 {
        7
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(kinds, skip(r"#.*", class = comment))]
    enum Token {
        #[token("if")]
        If,
        #[regex("[A-Z]+")]
        #[regex("_", class = type)]
        Type,
        #[token("(", class)]
        Open(u8),
    }

    #[derive(Lexer)]
    #[lexer(classes)]
    enum Inferred {
        #[regex("[0-9]+")]
        Digits,
    }

    #[derive(Lexer)]
    #[lexer(kinds)]
    enum Silent {
        #[token("if")]
        If,
    }

    impl SilentKind {
        fn class(self) -> u8 {
            1
        }
    }

    #[test]
    fn kinds_have_classes_if_the_spec_speaks_of_them() {
        assert_eq!(
            TokenKind::ALL.iter().map(|kind| kind.class()).collect::<Vec<_>>(),
            [Some("keyword"), Some("type"), None]
        );
        assert_eq!(Token::lexer("(").next(), Some(Ok(Token::Open(7))));
        assert_eq!(Inferred::Digits.kind().class(), Some("number"));
        assert_eq!(Silent::If.kind().class(), 1);
    }
}

/// Makes random edits, and holds the highlights after each to those of a new scan.
fn edit_at_random(spec: &Spec, mut text: String, rng: &mut Rng, mut piece: impl FnMut(&mut Rng) -> String) {
    let highlighter = Highlighter::new(spec).unwrap();
    let mut highlights = highlighter.scan(text.as_bytes()).unwrap();
    for _ in 0..25 {
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let start = boundary(rng.below(text.len() + 20));
        let (end, before) = (boundary(start + rng.pick(&[0, 0, 1, 2, 700])), text.clone());
        let new: String = piece(rng).chars().take(rng.pick(&[0, 1, 1, 3, 1000])).collect();
        text.replace_range(start..end, &new);
        highlighter.rescan(&mut highlights, &text, start..end);
        let expected = highlighter.scan(text.as_bytes()).unwrap();
        assert!(highlights.marks() == expected.marks(), "{}\n{new:?} at {start}..{end} of {before:?}", spec.text());
    }
}

#[test]
fn a_rescan_gives_what_a_scan_does() {
    for seed in seeds(60) {
        let drawn = if seed % 4 == 0 { random::grammar(seed) } else { context::grammar(CONTEXT + seed) };
        let (grammar, mut rng) = (Grammar { recovers: seed % 2 == 0, ..drawn }, Rng(seed));
        let text: String = (0..20).map(|_| grammar.input(&mut rng)).collect();
        edit_at_random(&spec(&with_classes(&grammar.spec())), text, &mut rng, |rng| grammar.input(rng));
    }
}

#[test]
fn a_rescan_of_real_languages() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    for (language, file) in
        [("python", "blocks.py"), ("javascript", "slashes.js"), ("ruby", "quotes.rb"), ("haskell", "Main.hs")]
    {
        let spec = Spec::read(examples.join(format!("grammars/{language}.lex"))).unwrap();
        let sample = std::fs::read_to_string(examples.join("samples").join(language).join(file)).unwrap();
        for seed in seeds(3) {
            edit_at_random(&spec, sample.repeat(20), &mut Rng(seed), |rng| rng.word("\"'`/*{}$ \n\ta(f", 1, 3));
        }
    }
}

#[test]
fn a_rescan_minds_a_byte_order_mark_that_comes_and_goes() {
    let spec = spec(r##"option bom = skip; skip " "; Title = r"\A#", class = keyword; Sign = "#"; Name = "a";"##);
    for seed in seeds(30) {
        edit_at_random(&spec, "\u{FEFF}# a".to_owned(), &mut Rng(seed), |rng| rng.word("\u{FEFF}#a", 0, 2));
    }
}

#[test]
fn the_example_of_a_gap_closes_it() {
    let mut closed = 0;
    for seed in seeds(40) {
        let spec = spec(&context::grammar(CONTEXT + seed).spec());
        for gap in Coverage::new(&spec).unwrap().gaps().into_iter().filter(|gap| gap.help.is_none()) {
            let mut coverage = Coverage::new(&spec).unwrap();
            coverage.add(gap.witness.as_ref().unwrap()).unwrap();
            assert!(!coverage.gaps().contains(&gap), "{gap:?}\n{}", spec.text());
            closed += 1;
        }
    }
    assert!(closed > 100, "{closed}");
}

#[test]
fn an_example_of_a_gap_has_at_most_fifty_matches() {
    let mode = |index: usize| format!("mode M{index} {{ A{index} = \"a\", goto(M{}); }}", (index + 1) % 60);
    let spec = spec(&format!("A = \"a\", goto(M0); {}", (0..60).map(mode).collect::<String>()));
    let gaps = Coverage::new(&spec).unwrap().gaps();
    let gap = |name: &str| gaps.iter().find(|gap| gap.message.contains(name)).unwrap();
    assert_eq!((&gap("`A48`").witness, &gap("`A48`").help), (&Some(vec![b'a'; 50]), &None));
    assert!(gap("`A49`").help.as_ref().unwrap().contains("no input was found"));
}

#[test]
fn every_rule_of_a_real_language_has_an_input() {
    for language in ["python", "ruby", "shell", "go"] {
        let spec = Spec::read(format!("{}/../examples/grammars/{language}.lex", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let gaps = Coverage::new(&spec).unwrap().gaps();
        assert_eq!(gaps.iter().find(|gap| gap.help.is_some()), None);
    }
}

#[test]
fn a_name_is_looked_up_by_its_place() {
    let text = r#"
        X = X "X" r"(?&X)", push(X), after(X, set); let X = "x"; tokens set = X, start;
        let twice(X) = X X; mode X { Y = twice("y") r"(?<q>=*)", until(q "!"), pop; }"#;
    let (outline, spec) = (Outline::read("a.lex", text, None, Limits::default()).unwrap(), spec(text));
    let at = |before: &str| text.find(before).unwrap() + before.len();
    let definition = |before: &str| outline.definitions(at(before)).first().map(|span| span.start);
    assert_eq!(definition("X = "), Some(at("let ")));
    assert_eq!(definition("(?&"), Some(at("let ")));
    assert_eq!(definition("push("), Some(at("mode ")));
    assert_eq!(definition("after("), text.find('X'));
    assert_eq!(definition("after(X, "), Some(at("tokens ")));
    assert_eq!((definition("X \""), definition("twice(X) = ")), (None, None));

    let hover = |before: &str| toolbox::describe(&spec, at(before)).unwrap();
    assert_eq!(hover("X = "), r#"The pattern `X` matches "x", for example."#);
    assert_eq!(hover("mode X { "), r#"The rule `Y` wins "yy!", for example. It has no class."#);
    assert_eq!(hover("tokens "), "The set `set` has X, start.");
}
