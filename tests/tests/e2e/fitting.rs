//! Fitting into a crate that exists: its own enum and names, and a lexer without a lifetime.

use lexgen_macro::Lexer;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

mod own_types {
    use super::*;

    /// The crate's own, which a generated type must not clash with.
    #[derive(Debug, PartialEq)]
    enum TokenKind {
        If,
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(include "included/existing.lex", prefix = Lex, kinds, owned)]
    enum Token {
        Keyword(TokenKind),
        Name {
            symbol: LexSymbol,
        },
        Length {
            of_word: usize,
        },
        Number {
            digits: u8,
        },
        Minus,
        Sign,
        #[cfg(any())]
        Arrow,
    }

    #[test]
    fn an_enum_takes_all_its_rules_from_a_file() {
        let mut lexer: LexLexer = Token::lexer("if #abc 7 - -");
        let tokens: Vec<Token> = lexer.by_ref().map(Result::unwrap).collect();
        let (length, number) = (Token::Length { of_word: 3 }, Token::Number { digits: 7 });
        assert_eq!(tokens, [Token::Keyword(TokenKind::If), length, number, Token::Minus, Token::Sign]);
        assert_eq!(tokens[3].kind(), LexKind::Minus);
    }

    #[test]
    fn a_variant_that_cfg_has_removed_has_no_rule() {
        let items: Vec<_> = Token::owned(String::from("->")).collect();
        assert_eq!(items, [Ok(Token::Minus), Err(LexError::NoMatch)]);
    }
}

mod owned {
    use super::*;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(owned, peek, recover, skip " ")]
    enum Token {
        #[regex("[a-z]+", mode(Main, Inner))]
        Word,
        #[token("(", push(Inner))]
        Open,
        #[token(")", pop, mode = Inner)]
        Close,
        #[token("!", |lex| *lex = Token::lexer("other"))]
        Replace,
    }

    #[test]
    fn each_owner_gives_the_items_of_a_borrowed_source() {
        let text = "one (two) ? three ".repeat(20);
        let expected: Vec<_> = Token::lexer(&text).collect();
        assert_eq!(Token::owned(text.clone()).collect::<Vec<_>>(), expected);
        assert_eq!(Token::owned(Box::<str>::from(&*text)).collect::<Vec<_>>(), expected);
        assert_eq!(Token::owned(Rc::<str>::from(&*text)).collect::<Vec<_>>(), expected);
        let sent = Token::owned(Arc::<str>::from(&*text));
        assert_eq!(std::thread::spawn(|| sent.collect::<Vec<_>>()).join().unwrap(), expected);
    }

    #[test]
    fn it_moves_between_calls_of_any_kind() {
        let mut lexer: TokenOwned = Token::owned("ab (cd".to_owned());
        assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Word)), "ab"));
        let state = lexer.with(|lex| lex.state());
        assert_eq!(lexer.with(|lex| lex.peek().cloned()), Some(Ok(Token::Open)));
        let mut moved = Box::new(lexer);
        assert_eq!((moved.span(), moved.source()), (0..2, "ab (cd"));
        assert_eq!(moved.nth(2), Some(Err(TokenError::Unclosed)));
        assert!(moved.with(|lex| lex.resume(&state)));
        assert_eq!((moved.next(), moved.with(|lex| lex.mode())), (Some(Ok(Token::Open)), TokenMode::Inner));
    }

    #[test]
    fn its_lexer_can_be_replaced() {
        let mut lexer = Token::owned(String::from("! a"));
        lexer.next();
        assert_eq!(lexer.source(), "other");
        lexer.with(|lex| *lex = Token::lexer(lex.source().split_at(2).1));
        assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Word)), "her"));
    }
}

mod borrowing {
    use super::*;

    /// Reads the source when it is dropped.
    #[derive(Default)]
    struct Last<'s>(&'s [u8], Rc<RefCell<Vec<u8>>>);

    impl Drop for Last<'_> {
        fn drop(&mut self) {
            self.1.replace(self.0.to_vec());
        }
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(owned, utf8 = false, extras = Last<'s>, skip(" +", |lex| lex.extras.0 = lex.remainder()))]
    enum Token<'s> {
        #[regex("[a-z]+")]
        Word(&'s [u8]),
    }

    #[test]
    fn tokens_and_extras_borrow_inside_with() {
        let source: Rc<[u8]> = Rc::from(&b" some words"[..]);
        let mut lexer = Token::owned(source.clone());
        assert!(lexer.with(|lex| lex.next() == Some(Ok(Token::Word(b"some")))));
        let seen = lexer.with(|lex| lex.extras.1.clone());
        drop(lexer);
        assert_eq!((&seen.borrow()[..], Rc::strong_count(&source)), (&b"some words"[..], 1));
    }
}

mod modes {
    use super::*;
    use lexgen_core::Spec;
    use lexgen_core::toolbox::Coverage;

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(mode(ByHand: Main, Digits, allow(unused_mode)))]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[regex("[0-9]+", mode = Digits)]
        Number,
    }

    #[test]
    fn a_mode_that_only_inherits_may_be_unused() {
        let mut lexer = Token::lexer("a1");
        lexer.set_mode(TokenMode::ByHand);
        assert_eq!(lexer.collect::<Vec<_>>(), [Ok(Token::Word), Ok(Token::Number)]);
        let findings = |block: &str| {
            Spec::parse("modes.lex", &format!(r#"A = "a"; mode ByHand: Main {{ {block} }}"#)).unwrap().findings().len()
        };
        assert_eq!((findings(""), findings("allow(unused_mode);")), (1, 0));
    }

    #[test]
    fn a_mode_that_is_only_inherited_from_is_no_gap() {
        let text = r#"Open = "(", goto(Inner); mode Inner: Common { } mode Common { A = "a"; }"#;
        let spec = Spec::parse("modes.lex", text).unwrap();
        let mut coverage = Coverage::new(&spec).unwrap();
        assert_eq!(coverage.gaps().len(), 4);
        coverage.add(b"(a").unwrap();
        assert_eq!((coverage.gaps().len(), spec.findings().len()), (0, 0));
    }
}

#[test]
fn options_that_cannot_be_honoured_are_refused() {
    for (options, message) in [
        ("option owned, safe;", "a lexer cannot own its source without `unsafe` code"),
        ("enum LexKind; option prefix = Lex;", "with this prefix, `LexKind` is the name of a generated type"),
        (r#"B = "b", push(Main), pop_to = Main;"#, "`pop_to` has to be the first change of mode of its rule"),
        (r#"B = "b", pop_to = Main, pop;"#, "a rule cannot `pop` after `pop_to`"),
    ] {
        let error = lexgen_core::Spec::parse("refused.lex", &format!(r#"{options} A = "a";"#)).unwrap_err();
        assert_eq!(error.diagnostics()[0].message, message);
    }
}
