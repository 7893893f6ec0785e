//! Flags: on random grammars against the oracle and against the spec without them, and in single cases.
//!
//! `sequences` changes them in the middle of a scan.

use crate::differential::{CONTEXT, VALUES, cases_of, grammar};
use lexgen_core::{Backend, Spec, toolbox};
use lexgen_macro::Lexer;
use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::model::Grammar;
use lexgen_tests::options::Options;
use lexgen_tests::random::{Rng, seeds};
use lexgen_tests::{flags, interpret, spec};

fn flagged(seed: u64) -> Grammar {
    let mut rng = Rng(seed);
    let mut grammar = grammar(rng.pick(&[0, 0, CONTEXT, VALUES]) + 500_000 + seed);
    flags::add(&mut grammar, rng.pick(&[1, 2, 3, 6]), &mut rng);
    grammar
}

#[test]
fn tables_agree_with_the_oracle() {
    for seed in seeds(200) {
        let grammar = flagged(seed);
        let spec = spec(&grammar.spec());
        for (input, expected) in cases_of(&grammar, Rng(seed), 8, 1) {
            assert_eq!(
                interpret(&spec, &input),
                expected,
                "seed {seed}\n{}on {}",
                spec.text(),
                lexgen_core::quoted(&input)
            );
        }
    }
}

#[test]
fn errors_are_those_of_the_spec_without_the_rules_that_are_off() {
    let mut hints = 0;
    for seed in seeds(150) {
        let (grammar, mut rng) = (Grammar { recovers: true, ..flagged(seed) }, Rng(seed));
        let [with, without] = [&grammar, &grammar.under(grammar.first_flags())].map(|grammar| spec(&grammar.spec()));
        for _ in 0..8 {
            let input = grammar.encode(&grammar.input(&mut rng));
            let [mut found, expected] =
                [&with, &without].map(|spec| toolbox::run(spec, &input).unwrap().collect::<Vec<_>>());
            for error in found.iter_mut().filter_map(|token| token.error.as_mut()) {
                let hint = error.message.find(" (this needs the flag");
                hints += hint.map_or(0, |at| error.message.drain(at..).count().min(1));
            }
            let difference = found.iter().zip(&expected).find(|(found, expected)| found != expected);
            assert_eq!(difference, None, "seed {seed}\n{}on {}", with.text(), lexgen_core::quoted(&input));
            assert_eq!(found.len(), expected.len());
        }
    }
    assert!(hints > 50, "{hints}");
}

#[test]
fn compiled_scanners_agree_however_they_are_called() {
    let job = |(seed, options): (u64, Options)| {
        // Some inputs are long enough for lanes.
        let mut grammar = flagged(seed);
        let mut cases: Vec<Case> = [(16, 1), (1, 30)]
            .into_iter()
            .flat_map(|(count, parts)| cases_of(&grammar, Rng(seed), count, parts))
            .collect();
        if seed % 3 == 0 {
            grammar.recovers = true;
            let without = spec(&grammar.under(grammar.first_flags()).spec());
            cases.iter_mut().for_each(|(input, tokens)| *tokens = interpret(&without, input));
        }
        let (options, backend) =
            (options.suited_to(&grammar), if seed % 7 == 6 { Backend::Table } else { Backend::Match });
        Job::new(&format!("seed {seed}"), &options.spec(&grammar.spec()).backend(backend), options, cases)
    };
    check("flags", &[], &Options::draw(24).into_iter().map(job).collect::<Vec<Job>>());
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(flags(new = true, floor, angles, marks), skip " ", buffer, peek, stream, rescan, recover)]
#[lexer(subpattern digit = r"[0-9]" | when(marks) "_")]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("goto", when = new)]
    Goto,
    #[token("/")]
    Slash,
    #[token("//", when = floor)]
    Floor,
    #[token("<")]
    Less,
    #[regex("<[^>]*>", when = angles)]
    Header,
    #[regex("`[^`]*`", when = angles & !new)]
    Quoted,
    #[token("!", |lex| lex.set_flags(lex.flags().with(TokenFlags::ANGLES, !lex.flags().contains(TokenFlags::ANGLES))))]
    Toggle,
    #[regex("(?<whole>[0-9](?&digit)*)(?<rest>[0-9_]*);")]
    Split { whole: String, rest: String },
}

fn tokens(lexer: TokenLexer) -> Vec<Token> {
    lexer.map(Result::unwrap).collect()
}

#[test]
fn a_set_of_flags() {
    let both = TokenFlags::DEFAULT | TokenFlags::FLOOR;
    assert_eq!(format!("{both:?} {:?}", TokenFlags::EMPTY), "TokenFlags(NEW | FLOOR) TokenFlags(EMPTY)");
    assert!(both.contains(TokenFlags::NEW) && !TokenFlags::NEW.contains(both));
    assert_eq!(both.with(TokenFlags::NEW, false), TokenFlags::FLOOR);
}

#[test]
fn a_change_drops_the_peeked_item_and_a_state_brings_the_flags_back() {
    let mut lexer = Token::lexer("goto");
    let state = lexer.state();
    assert_eq!(lexer.peek(), Some(&Ok(Token::Goto)));
    lexer.set_flags(TokenFlags::EMPTY);
    assert_ne!(lexer.state(), state);
    assert_eq!(lexer.next(), Some(Ok(Token::Name)));
    assert!(lexer.resume(&state));
    assert_eq!((lexer.flags(), lexer.next()), (TokenFlags::DEFAULT, Some(Ok(Token::Goto))));
}

#[test]
fn groups_are_those_of_the_form_that_is_on() {
    let split = |whole: &str, rest: &str| vec![Token::Split { whole: whole.into(), rest: rest.into() }];
    assert_eq!(tokens(Token::lexer("1_2;")), split("1", "_2"));
    assert_eq!(tokens(Token::lexer("1_2;").with_flags(TokenFlags::MARKS)), split("1_2", ""));
}

#[test]
fn lanes_follow_the_flags_and_their_changes() {
    let text = "goto a // b <c> / goto ".repeat(700) + "! " + &"goto <d> // ".repeat(3000);
    for flags in [TokenFlags::EMPTY, TokenFlags::DEFAULT, TokenFlags::FLOOR | TokenFlags::ANGLES] {
        let mut lexer = Token::lexer(&text).with_flags(flags);
        lexer.nth(2);
        lexer.peek();
        let (expected, buffer): (Vec<Token>, _) = (lexer.clone().flatten().collect(), lexer.into_buffer());
        assert_eq!((0..buffer.len()).filter_map(|index| buffer.token(index)).collect::<Vec<Token>>(), expected);
    }
}

#[test]
fn a_stream_does_not_wait_for_a_rule_that_is_off() {
    for (flags, ready) in [(TokenFlags::EMPTY, 2), (TokenFlags::ANGLES, 0)] {
        let mut chunks = Token::chunks().with_flags(flags);
        chunks.feed(b"<a b").unwrap();
        assert_eq!(chunks.tokens().count(), ready);
    }
    let mut reader = Token::reader(&b"//"[..]).with_flags(TokenFlags::FLOOR);
    assert_eq!(reader.next().unwrap().unwrap(), (Ok(Token::Floor), 0..2));
}

#[test]
fn other_flags_make_rescan_start_over() {
    let (text, mut index) = ("goto a b c", TokenIndex::default());
    Token::lexer(text).rescan(&mut index, 0..0);
    assert_eq!(Token::lexer(text).rescan(&mut index, 9..10).0.start, 3);
    let (gone, new) = Token::lexer(text).with_flags(TokenFlags::EMPTY).rescan(&mut index, 9..10);
    assert_eq!((gone, &new[0].0), (0..4, &Ok(Token::Name)));
}

#[test]
fn a_message_names_the_flag_that_a_text_needs() {
    let said =
        |text: &str, flags: TokenFlags| Token::lexer(text).with_flags(flags).into_buffer().diagnostics()[0].to_string();
    assert_eq!(said("`a`", TokenFlags::EMPTY), "unexpected ``` (this needs the flag `angles`)");
    assert_eq!(
        said("`a`", TokenFlags::NEW | TokenFlags::ANGLES),
        "unexpected ``` (this needs the flag `new` to be off)"
    );
    assert_eq!(said("`a", TokenFlags::EMPTY), "unexpected ```");
}

#[test]
fn long_matches_of_rules_that_are_off_take_linear_time() {
    const MANY: usize = 200_000;
    assert_eq!(Token::lexer(&("<".repeat(MANY) + ">")).count(), MANY + 1);
    assert_eq!(Token::lexer(&"<".repeat(MANY)).count(), MANY);
    // The flag changes all the time: once while the rule could match, and once while it fails.
    assert_eq!(Token::lexer(&("<!!".repeat(MANY) + ">")).count(), 3 * MANY + 1);
    assert_eq!(Token::lexer(&"<!".repeat(MANY)).count(), 2 * MANY);
}

#[test]
fn code_grows_with_the_rules_and_not_with_the_settings() {
    let rules = |is_flagged: bool| {
        let rule = |index: usize| {
            let when = if is_flagged { format!(", when = f{index} & !f{}", (index + 1) % 64) } else { String::new() };
            format!(
                "flags f{index}; K{index} = \"k{index}\"{when}; D{index} = \"#d{index}\"{when}; S{index} = r\"@{index}'[^']*'\"{when};"
            )
        };
        r#"option recover; skip " "; Name = r"[a-z0-9]+";"#.to_owned() + &(0..64).map(rule).collect::<String>()
    };
    let [with, without] = [true, false].map(|is_flagged| spec(&rules(is_flagged)).generate().unwrap().len());
    assert!(with < without * 3 / 2, "{with} {without}");
}

#[test]
fn mistakes_are_errors_at_the_text() {
    let seven = r#"flags a, b, c, d, e, f, g; A = "a" (when(a | b | c | d | e | f | g) "b")?;"#;
    for (text, expected) in [
        (r#"flags luau; A = "a", when = lua;"#, "no flag is named `lua`"),
        (r#"A = "a" when(x);"#, "no flag is named `x`"),
        (r#"flags a, a; A = "a", when = a;"#, "the flag `a` is declared twice"),
        (r#"flags a, A; B = "a", when = a;"#, "two flags would have the constant `A`"),
        (r#"flags empty; A = "a";"#, "a flag cannot have the constant `EMPTY`"),
        (r#"flags a; A = "a", when = a && a;"#, "expected a flag, found `&`"),
        (r#"flags a; A = "a", when = a, when = a;"#, "a rule can have only one `when`"),
        (r#"flags a; A = "a" | when(a);"#, "the rule `A` matches the empty text (with the flag a)"),
        (r#"flags a; escapes e { when(a) "x" => ""; } A = e;"#, "an `escapes` block cannot depend on flags"),
        (seven, "the rule `A` names 7 flags in its patterns, and can name 6"),
    ] {
        assert_eq!(Spec::parse("a.lex", text).unwrap_err().diagnostics()[0].message, expected);
    }
}

#[test]
fn findings_know_the_flags() {
    let said = |rules: &str| {
        spec(&format!("flags a, b; {rules}")).findings().iter().map(|it| it.message.clone()).collect::<Vec<_>>()
    };
    assert_eq!(said(r#"A = "x", when = a; B = "x", when = !a & b;"#), [""; 0]);
    assert_eq!(
        said(r#"A = "x", when = a; B = "x", when = b;"#),
        [r#"`A` and `B` both match "x", and only their order decides (with the flags a, b)"#]
    );
    assert_eq!(
        said(r#"A = "x", when = a; B = "x", when = a & b;"#),
        [r#"the rule `B` can never win: it matches "x", but `A` comes first (with the flags a, b)"#]
    );
    // Of the forms of `A` that match, the one with the fewest flags is named.
    assert_eq!(
        said(r#"A = when(a) "x" | when(b) r"[yw]"; B = r"[yz]";"#),
        [r#"`A` and `B` both match "y", and only their order decides (with the flag b)"#]
    );
    assert_eq!(said(r#"A = "x", when = a & !a;"#), ["no rule depends on the flag `b`", "the rule `A` matches nothing"]);
}

#[test]
fn diff_finds_the_flags_that_tell_two_specs_apart() {
    // With many flags, not every setting can be tried.
    for count in [3, 40] {
        let rules = |last: &str| {
            let rule = |index: usize| format!("flags f{index}; K{index} = \"k{index}\", when = f{index};");
            spec(&format!(
                "{} Name = r\"[a-z0-9]+\"; Last = \"z\", when = {last};",
                (0..count).map(rule).collect::<String>()
            ))
        };
        let same = toolbox::diff(&rules("f1 & f2"), &rules("!(!f2 | !f1)")).unwrap();
        assert_eq!((same.difference, same.undecided), (None, Vec::new()));
        let found = toolbox::diff(&rules("f1 & f2"), &rules("f1 & f2 & !f0")).unwrap().difference.unwrap();
        assert_eq!((&found.input[..], found.flags.join(" ")), (&b"z"[..], "f0 f1 f2".to_owned()));
    }
}
