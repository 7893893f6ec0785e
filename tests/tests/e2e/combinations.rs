//! Features that have to work together: each module is one pair of them. `sequences` draws such pairs at random.

use lexgen_macro::Lexer;

mod held_errors {
    use super::*;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(buffer, recover, stream, skip " ", layout(newline = Newline, indent = Indent, dedent = Dedent))]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Int(u8),
        #[token("\n")]
        Newline,
        Indent,
        Dedent,
    }

    #[test]
    fn an_error_after_a_bad_dedent_has_its_own_diagnostic_and_stand_in() {
        for (text, message, span, has_int) in
            [("a\n  b\n ?\n", "unexpected `?`", 7..8, false), ("a\n  b\n 300\n", "invalid int `300`", 7..10, true)]
        {
            let buffer = Token::buffer(text);
            let [dedent, held] = buffer.diagnostics() else { panic!("{:?}", buffer.diagnostics()) };
            assert_eq!((dedent.error, held.to_string().as_str(), &held.span), (TokenError::BadDedent, message, &span));
            assert_eq!(buffer.kinds().contains(&TokenKind::Int), has_int);
        }
    }

    #[test]
    fn a_held_error_is_not_the_last_one_until_its_turn() {
        let mut lexer = Token::lexer("?\n 300");
        assert_eq!(lexer.nth(2), Some(Ok(Token::Indent)));
        assert_eq!(lexer.diagnostic().span, 0..1);
        let mut lexer = lexer.clone();
        assert_eq!((lexer.next(), lexer.diagnostic().span), (Some(Err(TokenError::Rejected)), 3..6));
    }
}
