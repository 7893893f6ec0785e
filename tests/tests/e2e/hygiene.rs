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
