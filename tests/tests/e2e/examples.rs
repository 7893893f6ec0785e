//! The examples.

use lexgen_examples::{c, calculator, full_rust, go, javascript, json, lua, python, shell};
use std::fmt::Debug;
use std::ops::Range;

fn outline(source: &str, tokens: impl Iterator<Item = (impl Debug, Range<usize>)>) -> String {
    let word = |(token, span): (_, Range<usize>)| {
        let name = format!("{token:?}");
        format!("{}:{}", name.trim_start_matches("Ok(").split(['(', ')']).next().unwrap(), &source[span])
    };
    tokens.map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn json_and_c() {
    let source = r#"{"a\n": [-1.5e3, null]}"#;
    let expected = r#"LBrace:{ Str:"a\n" Colon:: LBracket:[ Number:-1.5e3 Comma:, Null:null RBracket:] RBrace:}"#;
    assert_eq!(outline(source, json::Token::lexer(source).spanned()), expected);
    let source = "int/**/x>>=u8\"a\"..._Static_assert";
    let expected = "KwInt:int Ident:x ShrEq:>>= Str:u8\"a\" Ellipsis:... KwStaticAssert:_Static_assert";
    assert_eq!(outline(source, c::Token::lexer(source).spanned()), expected);
}

#[test]
fn calculator() {
    assert_eq!(calculator::evaluate("2 * (3 + 4) - -2^3^0 / 0.5"), Ok(18.0));
    assert_eq!(calculator::evaluate("1 + $"), Err("unexpected character at byte 4".to_owned()));
    assert_eq!(calculator::evaluate("(1"), Err("expected `)` at byte 2".to_owned()));
}

#[test]
fn the_hard_parts_of_rust() {
    let source = r###"1..2 1.foo() 1. 1e3 /* a /* b */ */ 'a 'a' r##"x"#y"## r#fn fn"###;
    let expected = r###"Int:1 Punct:.. Int:2 Int:1 Punct:. Ident:foo Punct:( Punct:) Float:1. Float:1e3 Lifetime:'a Char:'a' Str:r##"x"#y"## Ident:r#fn Keyword:fn"###;
    assert_eq!(outline(source, full_rust::Token::lexer(source).spanned()), expected);
}

#[test]
fn python_blocks_and_f_strings() {
    let source = "if x:\n  # no line\n\n  f'a{{{b!r:{w}}' + (\n1)\nz";
    let expected = "Keyword:if Name:x Operator:: Newline:\n Indent: FStringStart:f' FStringMiddle:a FStringMiddle:{{ Open:{ Name:b Operator:! \
                    Name:r Operator:: Open:{ Name:w Close:} Close:} FStringEnd:' Operator:+ Open:( Int:1 Close:) Newline:\n Dedent: Name:z Newline: End:";
    assert_eq!(outline(source, python::Token::lexer(source).spanned()), expected);
}

#[test]
fn javascript_regexes_and_templates() {
    let source = "a / b / c; x = /[/]/g; `${{a}}$`";
    let expected = "Name:a Operator:/ Name:b Operator:/ Name:c Operator:; Name:x Operator:= Regex:/[/]/g Operator:; \
                    TemplateStart:` HoleStart:${ LBrace:{ Name:a RBrace:} RBrace:} Chunk:$ TemplateEnd:`";
    assert_eq!(outline(source, javascript::Token::lexer(source).spanned()), expected);
}

#[test]
fn go_semicolons() {
    let source = "a +\nb // c\n\nreturn /*\n*/ x";
    assert_eq!(
        outline(source, go::Token::lexer(source).spanned()),
        "Name:a Operator:+ Name:b Semi:\n Jump:return Semi:/*\n*/ Name:x Semi:"
    );
}

#[test]
fn shell_heredocs() {
    let source = "cat <<'END' | wc\nEND x\nEN\nEND\nls";
    let expected = "Word:cat Heredoc:<<'END' Operator:| Word:wc Line:END x Line:EN HeredocEnd:END Newline:\n Word:ls";
    assert_eq!(outline(source, shell::Token::lexer(source).spanned()), expected);
}

#[test]
fn no_findings_in_the_grammars_of_the_project() {
    for folder in ["../examples/grammars", "../benches/grammars", "../benches/grammars/context"] {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
        {
            assert_eq!(lexgen_core::Spec::read(&path).unwrap().findings(), [], "{}", path.display());
        }
    }
}

#[test]
fn versions_and_editions_are_flags() {
    let lua = |flags| {
        lua::Token::lexer("goto 1ll // '\\q'")
            .with_flags(flags)
            .map(|token| format!("{:?} ", token.ok()))
            .collect::<String>()
    };
    assert_eq!(
        lua(lua::TokenFlags::EMPTY),
        "Some(Name) Some(Number) Some(Name) Some(Operator) Some(Operator) Some(String) "
    );
    assert!(lua(lua::TokenFlags::JIT).starts_with("Some(Keyword) Some(Number) Some(Operator) Some(Operator) None"));
    assert!(lua(lua::TokenFlags::DEFAULT).starts_with("Some(Keyword) Some(Number) Some(Name) Some(Operator) None"));

    use full_rust::TokenKind::{Bytes, Ident, Keyword, Str};
    let rust = |flags| {
        Vec::from_iter(full_rust::Token::lexer("async gen c\"a\"").with_flags(flags).map(|token| token.unwrap().kind()))
    };
    assert_eq!(rust(full_rust::TokenFlags::EMPTY), [Ident, Ident, Ident, Str]);
    assert_eq!(rust(full_rust::TokenFlags::RUST2018), [Keyword, Ident, Ident, Str]);
    assert_eq!(rust(full_rust::TokenFlags::DEFAULT), [Keyword, Keyword, Bytes]);
}
