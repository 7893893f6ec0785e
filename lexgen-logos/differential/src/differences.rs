//! Where `lexgen-logos` differs on purpose. Each test has a row in the table of docs/from-logos.md.

twice! {
    use logos::{Lexer, Logos};

    #[derive(Logos, Debug)]
    #[logos(crate = logos, skip " ")]
    pub enum Token {
        #[regex("[a-z]+")]
        Word,
        #[regex("!$")]
        Last,
        #[token("?")]
        Question,
    }

    /// Two direct calls of `Logos::lex`, with their spans.
    pub fn lex_twice(input: &str) -> String {
        let mut lexer = Token::lexer(input);
        format!("{:?}", [(); 2].map(|()| (Token::lex(&mut lexer), lexer.span())))
    }

    pub fn partial(input: &str) -> String {
        let mut lexer = Lexer::<Token>::new_partial(input);
        format!("{:?} {:?}", lexer.by_ref().collect::<Vec<_>>(), lexer.span())
    }
}

/// Programs of earlier releases call `lex` in a loop, which would not end with the meaning that it has in logos.
#[test]
fn a_direct_call_of_lex_goes_on() {
    assert_eq!(theirs::lex_twice("ab?"), "[(Some(Ok(Word)), 0..2), (Some(Ok(Word)), 0..2)]");
    assert_eq!(ours::lex_twice("ab?"), "[(Some(Ok(Word)), 0..2), (Some(Ok(Question)), 2..3)]");
}

/// More text would turn `Last` into an error.
#[test]
fn a_partial_lexer_waits_at_the_end_anchor() {
    assert_eq!(theirs::partial("a !"), "[Ok(Word), Ok(Last)] 3..3");
    assert_eq!(ours::partial("a !"), "[Ok(Word)] 2..2");
    for input in ["a ?", "a b", "a ! ", "a !?"] {
        assert_eq!(ours::partial(input), theirs::partial(input), "on {input:?}");
    }
}
