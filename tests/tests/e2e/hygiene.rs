//! Generated code beside the user's own names.

#[allow(dead_code, non_camel_case_types, non_snake_case, unused_macros)]
mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Range;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    trait Iterator {}
    trait Clone {}
    trait Default {}
    trait Drop {}
    trait Extend {}
    mod core {}
    mod std {}
    mod alloc {}
    macro_rules! assert {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }
    macro_rules! cfg {
        () => {};
    }

    #[derive(::lexgen_macro::Lexer, Debug, PartialEq)]
    #[lexer(stream, skip " ")]
    pub enum Token {
        #[token("e", push(Main))]
        Error,
        #[token("n", |_| true)]
        None,
        #[token("t")]
        r#type,
        #[cfg(not(test))]
        #[token("i")]
        Absent,
        #[cfg(test)]
        #[token("i")]
        Item,
        #[regex(r"\p{L}+", |lex| lex.slice().len())]
        Ok(usize),
        Unused {
            field: u8,
        },
    }

    /// Two lexers share a module.
    #[derive(::lexgen_macro::Lexer, Debug, PartialEq)]
    pub enum r#Other {
        #[token("e")]
        Target,
    }
}

#[test]
fn beside_shadowed_names() {
    use shadowed::{Other, Token};
    let tokens: Vec<_> = Token::lexer("e n t i word").map(Result::unwrap).collect();
    assert_eq!(tokens, [Token::Error, Token::None, Token::r#type, Token::Item, Token::Ok(4)]);
    assert_eq!(Other::lexer("e").next(), Some(Ok(Other::Target)));
}

#[forbid(unsafe_code)]
mod bare {
    #[derive(::lexgen_macro::Lexer, ::core::fmt::Debug)]
    #[lexer(safe, stream, skip " ")]
    pub enum Token {
        #[regex("[a-z]+", push(Main), |_| ())]
        Word,
        #[token("if")]
        If,
    }
}

#[test]
fn where_unsafe_code_is_forbidden() {
    assert_eq!(format!("{:?}", bare::Token::lexer("if x").collect::<Vec<_>>()), "[Ok(If), Ok(Word)]");
}

#[test]
fn inside_a_function_and_a_macro() {
    #[derive(Debug, PartialEq)]
    struct Local(usize);

    macro_rules! lexer {
        ($name:ident, $extras:ty, $skip:expr, $($variant:ident($payload:ty) = $regex:literal, $callback:expr;)*) => {
            #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
            #[lexer(extras = $extras, skip $skip)]
            enum $name { $(#[regex($regex, $callback)] $variant($payload),)* }
        };
    }
    lexer!(Inner, usize, " +", Digits(Local) = "[0-9]+", |lex| Local(lex.slice().len() + lex.extras););
    assert_eq!(Inner::lexer(" 123").next(), Some(Ok(Inner::Digits(Local(3)))));
}

#[no_implicit_prelude]
mod without_a_prelude {
    #[derive(::lexgen_macro::Lexer, ::core::fmt::Debug, ::core::clone::Clone)]
    #[lexer(stream, kinds, peek, rescan, give_back, skip " ", layout(newline = Newline, indent = Indent, dedent = Dedent))]
    pub enum Token {
        #[regex(r"\p{L}+", not_after(Word), not_preceded_by("."), not_followed_by("."), |_| true)]
        Word,
        #[regex("<(?<tag>[0-9])(?<more>[0-9])?", until(">"), push(Main))]
        Open {
            tag: u8,
            more: ::core::option::Option<u8>,
        },
        #[regex("[0-9]", same_as(tag), pop)]
        Close,
        #[token("\n")]
        Newline,
        Indent,
        Dedent,
    }
}

#[test]
fn where_there_is_no_prelude() {
    use without_a_prelude::Token::{self, *};
    let tokens: Vec<_> = Token::lexer("é <1>1").map(Result::unwrap).collect();
    assert!(matches!(tokens[..], [Word, Open { tag: 1, more: None }, Close, Newline]), "{tokens:?}");
}

#[test]
fn a_negative_priority_from_a_macro() {
    macro_rules! lexers {
        ($as_literal:literal, $as_expression:expr) => {
            #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
            enum Token {
                #[regex("a|x", priority = $as_literal)]
                #[regex("b|y", priority = $as_expression)]
                Low,
                #[regex("[a-c]")]
                Usual,
            }
        };
    }
    lexers!(-1, -2);
    assert!(Token::lexer("abx").eq([Token::Usual, Token::Usual, Token::Low].map(Ok)));
}

#[test]
fn the_derive_in_each_edition() {
    let folder = lexgen_tests::compiled::folder("editions");
    let library = lexgen_tests::compiled::derive_library("lexgen_macro");
    let source = r#"#![forbid(unsafe_code, dead_code, missing_docs, missing_debug_implementations, unreachable_pub)]
        //! Lexers.
        #[derive(lexgen_macro::Lexer, Clone, Debug)] #[lexer(skip " ", peek, rescan, kinds)]
        #[doc = "."] pub enum Token<'s> {
            #[doc = "."] #[regex(r"[a-z]+")] Word(&'s str),
            #[doc = "."] #[regex("[0-9]+", push(Main), |lex| lex.slice().parse().ok())] Number(u8),
            #[doc = "."] #[regex("r(?<h>#*)'", until("'" h))] Raw { #[doc = "."] h: &'s str },
        }"#;
    std::fs::write(folder.join("lib.rs"), source).unwrap();
    for edition in ["--edition=2018", "--edition=2021", "--edition=2024"] {
        let arguments = [
            edition,
            "--crate-type=lib",
            "--emit=metadata",
            "-Dwarnings",
            "lib.rs",
            &format!("--extern=lexgen_macro={}", library.display()),
        ];
        lexgen_tests::compiled::succeed("rustc", &arguments, &folder);
    }
}

/// Edition 2024, which is that of the macros, has taken the name `gen`, and tokens such as `##`.
#[test]
fn what_later_editions_reserve() {
    let folder = lexgen_tests::compiled::folder("reserved");
    let spec =
        r#"enum Own; option kinds; gen { gen: &'s str } = r"(?<gen>a)", push(gen); mode gen { error gen = "b"; }"#;
    let file = lexgen_tests::spec(spec).generate().unwrap();
    let source = r##"
        pub mod gen {
            fn gen<'gen>(_: &mut TokenLexer<'gen>) -> u8 { 1 }
            #[derive(lexgen_macro::Lexer, Clone)]
            #[lexer(buffer, peek, include "rules.lex", error(gen = "?", as(gen)))]
            pub(in crate::gen) enum Token<'gen> {
                #[regex("a(?<gen>b)", push(gen))] Field { gen: &'gen str },
                #[token("x", gen)] Called(u8),
                #[token("gen", mode(Main, gen), after(gen))] gen,
                #[token("#", up_to("\n"))] Comment,
                Included,
            }
        }
        #[derive(lexgen_macro::Lexer)]
        pub enum Generic<gen: Default> { #[token("a", |_| gen::default())] A(gen) }
        pub mod named {
            #[derive(lexgen_macro::Lexer)] #[lexer(stream)]
            pub enum gen { #[token("a")] A }
        }
        #[derive(lexgen_logos::Logos)]
        #[logos(crate = lexgen_logos, extras = Option<&str>)]
        pub enum Replaced<'gen> { #[token("gen")] gen, #[regex("[0-9]+")] Text(&'gen str) }
        pub const RESERVED: &str = stringify!(a ## b #"c");
    "##;
    std::fs::write(folder.join("rules.lex"), r#"let digit = r"[0-9]"; Included = digit"." digit;"#).unwrap();
    for (edition, code) in [("2018", format!("{source}{file}")), ("2021", format!("{source}{file}")), ("2024", file)] {
        std::fs::write(folder.join("lib.rs"), code).unwrap();
        let arguments = [&format!("--edition={edition}"), "--crate-type=lib", "-Awarnings", "lib.rs"];
        if let Err(messages) = lexgen_tests::compiled::check_with_derives("rustc", &folder, &arguments) {
            panic!("{edition}: {messages}");
        }
    }
}
