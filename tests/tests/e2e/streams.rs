//! Readers and chunks. The differential tests cut random inputs; these are about all the rest.

use lexgen_macro::Lexer;
use std::io::{self, ErrorKind, Read};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream, extras = usize, skip r"\s+")]
enum Token {
    #[regex(r"\p{L}+", |lex| lex.extras += 1)]
    Word,
    #[token(";")]
    Semicolon,
    #[token("<", raw, push(Main))]
    Raw(usize),
    #[eof]
    End,
}

fn raw(lex: &mut TokenLexer) -> Option<usize> {
    let length = lex.remainder().find('>');
    if length.is_none() && lex.need_more() {
        return None;
    }
    lex.bump(length? + 1);
    length
}

/// Gives its pieces one at a time.
struct Pieces<I>(I);

impl<'a, I: Iterator<Item = Result<&'a [u8], ErrorKind>>> Read for Pieces<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Ok(&[]))?.read(buffer)
    }
}

fn outline(reader: TokenReader<impl Read>) -> Vec<String> {
    reader
        .map(|item| item.map_or_else(|error| error.to_string(), |(token, span)| format!("{token:?} {span:?}")))
        .collect()
}

#[test]
fn callbacks_see_the_same_wherever_the_cuts_are() {
    let text = format!("é <{}> añb; <x", "long ".repeat(3000));
    let expected: Vec<_> = Token::lexer(&text).spanned().collect();
    for size in [1, 3, 1000] {
        let mut reader = Token::reader(Pieces(text.as_bytes().chunks(size).map(Ok)));
        for token in &expected {
            assert_eq!(&reader.next().unwrap().unwrap(), token);
            assert_eq!(reader.slice(), &text[token.1.clone()]);
            assert_eq!(reader.lexer().locate(token.1.start), Token::lexer(&text).locate(token.1.start));
        }
        assert!(reader.next().is_none());
        let lexer = reader.lexer();
        assert_eq!((lexer.extras, lexer.mode_depth()), (3, 1));
    }
}

#[test]
fn errors_reach_the_caller_and_interruptions_do_not() {
    let pieces = [Ok(&b"a b"[..]), Err(ErrorKind::Interrupted), Ok(b"c"), Err(ErrorKind::TimedOut), Ok(b"d")];
    assert_eq!(
        outline(Token::reader(Pieces(pieces.into_iter()))),
        ["Ok(Word) 0..1", "timed out", "Ok(Word) 2..5", "Ok(End) 5..5"]
    );
}

#[test]
fn text_that_is_not_utf8_ends_the_stream_after_its_tokens() {
    for input in [&b"a; \xFF b"[..], b"a; \xC3", b"a; \xC3;"] {
        for size in [1, 9] {
            let found = outline(Token::reader(Pieces(input.chunks(size).map(Ok))));
            assert_eq!(found, ["Ok(Word) 0..1", "Ok(Semicolon) 1..2", "the input is not UTF-8 at byte 3"]);
        }
    }
}

#[test]
fn the_limit_is_on_one_token() {
    let text = "abcde ".repeat(1000) + &"x".repeat(100);
    let found = outline(Token::reader(text.as_bytes()).with_limit(20));
    assert_eq!(found[999..], ["Ok(Word) 5994..5999", "the token at byte 6000 needs more than the limit of 20 bytes"]);
    assert_eq!(outline(Token::reader(text.as_bytes()).with_limit(100)).len(), 1002);
}

/// This would take hours if the token were scanned again for each byte.
#[test]
fn a_long_token_in_single_bytes() {
    let text = "x".repeat(500_000);
    assert_eq!(
        outline(Token::reader(Pieces(text.as_bytes().chunks(1).map(Ok)))),
        ["Ok(Word) 0..500000", "Ok(End) 500000..500000"]
    );
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream, backend = "table", skip " ")]
enum Borrowed<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[token(";")]
    Semicolon,
}

#[test]
fn a_token_comes_as_soon_as_it_is_certain() {
    let mut chunks = Borrowed::chunks();
    for (chunk, expected) in
        [("ab", vec![]), ("c d", vec![Borrowed::Word("abc")]), (";", vec![Borrowed::Word("d"), Borrowed::Semicolon])]
    {
        chunks.feed(chunk.as_bytes()).unwrap();
        assert_eq!(chunks.tokens().map(|(token, _)| token.unwrap()).collect::<Vec<_>>(), expected);
    }
    chunks.finish().unwrap();
    assert_eq!(chunks.feed(b"x").unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn a_word_before_a_fault_is_still_yielded() {
    for size in [1, 9] {
        let found = outline(Token::reader(Pieces(b"ab cd\xC3".chunks(size).map(Ok))));
        assert_eq!(found, ["Ok(Word) 0..2", "Ok(Word) 3..5", "the input is not UTF-8 at byte 5"]);
    }
}
