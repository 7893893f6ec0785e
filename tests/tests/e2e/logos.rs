//! What `lexgen-logos` says about enums that logos refuses. The crate `lexgen-logos-differential` has those that it takes.

use lexgen_core::{Severity, Spec};

#[test]
fn an_enum_that_logos_refuses_gets_a_warning() {
    use Severity::Warning;
    for (options, variants, expected) in [
        ("", r#"#[token("a")] A, #[token("a")] B"#, Some(Warning)),
        ("", r#"#[regex("[a-z]+")] A, #[regex("[a-f][0-9]*")] B"#, Some(Warning)),
        ("", r#"#[regex("[a-z]+")] A, #[regex("[a-f]")] B, #[regex("[a-f]", priority = 3)] C"#, None),
        // In logos 0.13, a class has a lower priority than a letter.
        ("", r#"#[regex("[a-z]+")] A, #[token("a")] B"#, Some(Warning)),
        ("", r#"#[regex("[a-z]*b", priority = 4)] A, #[token("ab")] B"#, Some(Warning)),
        ("", r#"#[regex("a*")] A"#, Some(Warning)),
        ("", r#"#[regex("//.*")] A"#, Some(Warning)),
        ("", r#"#[regex("//.*", allow_greedy = true)] A"#, None),
        ("", r#"#[regex("^a")] A"#, Some(Warning)),
        ("", r#"#[token("a", priority = 1, priority = 2)] A"#, Some(Warning)),
        ("", r#"#[token("a")] A, B { x: u8 }"#, Some(Warning)),
        ("extras = u8, extras = u8", r#"#[token("a")] A"#, Some(Warning)),
        (r#"subpattern a = "a", subpattern b = "b""#, r#"#[regex("(?&a)(?&b)")] A"#, None),
    ] {
        let text = format!("#[derive(Logos)] #[logos({options})] enum Token {{ {variants} }}");
        let found = match Spec::from_rust("a.rs", text.as_bytes(), None, Default::default()) {
            Ok(spec) => spec.findings().to_vec(),
            Err(error) => error.diagnostics().to_vec(),
        };
        assert_eq!(found.iter().map(|it| it.severity).collect::<Vec<_>>(), Vec::from_iter(expected), "{text}");
    }
}

#[allow(deprecated, reason = "each tie gets a warning")]
mod ties {
    use lexgen_logos::Logos;

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos)]
    enum Tied {
        #[regex("[ab]")]
        Earlier,
        #[regex("[bc]")]
        Later,
        #[regex("[0-9]")]
        Digit,
        #[regex("[01]")]
        Bit,
        #[regex("[xy][xy]")]
        Classes,
        #[regex("x[yz]")]
        Letter,
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos)]
    enum ForOlderLogos {
        #[regex("[xy][xy]")]
        Classes,
        #[regex("x[yz]")]
        Letter,
    }

    #[test]
    fn where_no_logos_takes_an_enum_the_more_specific_rule_wins_and_then_the_earlier() {
        use Tied::*;
        assert_eq!(
            Vec::from_iter(Tied::lexer("abc12xyxz")),
            [Earlier, Earlier, Later, Bit, Digit, Classes, Letter].map(Ok)
        );
    }

    #[test]
    fn where_logos_0_13_takes_an_enum_its_priorities_decide() {
        assert_eq!(
            Vec::from_iter(ForOlderLogos::lexer("xyyy")),
            [ForOlderLogos::Letter, ForOlderLogos::Classes].map(Ok)
        );
    }
}
