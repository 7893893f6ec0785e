//! Orders of calls that are easy to get wrong, one by one. `sequences` draws others at random.
#![forbid(unsafe_code)]

use lexgen_macro::Lexer;
use std::io::ErrorKind;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(peek, stream, extras = usize, skip " +", skip("\n", |lex| lex.extras += 1))]
enum Token {
    #[regex("[a-zé]+")]
    Word,
    #[token("#include", |lex| *lex = Token::lexer("éééé"))]
    Include,
    #[regex("[0-9]+", |lex| lex.extras += 100)]
    Int,
    #[token("/*", until("*/"))]
    #[token("(*", nested("(*", "*)"))]
    #[regex("r(?<hashes>#+)'", until("'" hashes))]
    Delimited,
    #[token("<", |lex| lex.remainder().contains('>') || lex.need_more())]
    Less,
    #[token(";")]
    Semicolon,
}

#[test]
fn peeking_at_the_end_runs_no_callback_again() {
    let mut lexer = Token::lexer("a\n\n");
    lexer.next();
    assert_eq!(
        (lexer.peek().cloned(), lexer.peek().cloned(), lexer.span(), lexer.peek_span()),
        (None, None, 0..1, 3..3)
    );
    assert_eq!((lexer.next(), lexer.peek().cloned(), lexer.extras), (None, None, 2));
}

#[test]
fn a_stream_keeps_what_was_peeked_at() {
    let mut chunks = Token::chunks();
    for (chunk, peeked) in [("\n", None), ("\n1", None), ("2 ", Some(Ok(Token::Int))), ("", Some(Ok(Token::Int)))] {
        chunks.feed(chunk.as_bytes()).unwrap();
        assert_eq!(chunks.tokens().peek().cloned(), peeked);
    }
    let mut batch = chunks.tokens();
    assert_eq!((batch.next(), batch.slice(), batch.extras), (Some((Ok(Token::Int), 2..4)), "12", 102));
}

#[test]
fn a_callback_replaces_the_lexer_during_a_peek() {
    let mut lexer = Token::lexer(" abc #include");
    lexer.next();
    assert_eq!((lexer.peek().cloned(), lexer.span(), lexer.slice()), (Some(Ok(Token::Include)), 0..0, ""));
    assert_eq!((lexer.nth(1), lexer.slice()), (Some(Ok(Token::Word)), "éééé"));
}

#[test]
fn a_stream_whose_lexer_is_replaced_ends_with_an_error() {
    let mut chunks = Token::chunks();
    chunks.feed("aé b ".as_bytes()).unwrap();
    let mut batch = chunks.tokens();
    *batch = Token::lexer("ab");
    batch.next();
    drop(batch);
    assert_eq!(chunks.tokens().next(), None);
    assert_eq!(chunks.tokens().slice(), "");
    assert_eq!(chunks.feed(b"c").unwrap_err().kind(), ErrorKind::InvalidInput);
    let items: Vec<_> =
        Token::reader(&b"#include x "[..]).map(|item| item.map(|item| item.0).map_err(|it| it.kind())).collect();
    assert_eq!(items, [Ok(Ok(Token::Include)), Ok(Ok(Token::Word)), Err(ErrorKind::InvalidInput)]);
}

#[test]
fn a_long_delimited_token_comes_as_soon_as_it_is_closed() {
    let hashes = "#".repeat(20_000);
    for (open, close) in [
        ("/*".to_owned(), "*/".to_owned()),
        ("(*(*".to_owned(), "*)*)".to_owned()),
        (format!("r{hashes}'"), format!("'{hashes}")),
    ] {
        let (mut chunks, text) = (Token::chunks(), format!("{open}{}{close}", "x*'#".repeat(50_000)));
        for (at, byte) in text.bytes().enumerate() {
            chunks.feed(&[byte]).unwrap();
            assert_eq!(chunks.tokens().next(), (at + 1 == text.len()).then_some((Ok(Token::Delimited), 0..text.len())));
        }
    }
}

#[test]
fn a_long_token_is_refused_only_past_the_limit() {
    for (open, close) in [("/*", "*/"), ("(*", "*)"), ("<", ">")] {
        let first = |length: usize| {
            let text =
                format!("{open}{}{close}{}", " ".repeat(length - open.len() - close.len()), " a".repeat(200_000));
            Token::reader(text.as_bytes())
                .with_limit(300_000)
                .next()
                .unwrap()
                .map(|item| item.0)
                .map_err(|error| error.kind())
        };
        assert!(matches!(first(300_000), Ok(Ok(_))), "{open}");
        assert_eq!(first(300_002), Err(ErrorKind::InvalidData), "{open}");
    }
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(peek, extras = usize, skip " +")]
enum Peeking {
    #[regex("[a-z]+", choose = |lex| if let Some(Ok(Peeking::Paren)) = lex.peek() { Peeking::Call } else { Peeking::Word })]
    Word,
    Call,
    #[token("(", |lex| lex.extras += 1)]
    Paren,
    #[token("#", |lex| { lex.peek(); lex.discard(); })]
    Hash,
    #[token("\"", |lex| { lex.peek(); }, push(Text))]
    Open,
    #[regex("[^\"]+", mode = Text)]
    Chunk,
    #[token("\"", pop, mode = Text)]
    Close,
}

#[test]
fn callbacks_peek() {
    use Peeking::*;
    let (text, expected) = ("f ( a b c # \"b c\" g(", [Call, Paren, Word, Word, Word, Open, Chunk, Close, Call, Paren]);
    assert_eq!(Peeking::lexer(text).flatten().collect::<Vec<_>>(), expected);
    let mut lexer = Peeking::lexer(text);
    let peeked = std::iter::from_fn(|| lexer.peek().cloned().filter(|peeked| lexer.next().as_ref() == Some(peeked)));
    assert_eq!(peeked.flatten().collect::<Vec<_>>(), expected);

    let mut lexer = Peeking::lexer("f(");
    assert_eq!((lexer.next(), lexer.slice(), lexer.next(), lexer.extras), (Some(Ok(Call)), "f", Some(Ok(Paren)), 1));
}

#[test]
#[should_panic(expected = "too many callbacks in a row have called `peek`")]
fn callbacks_that_peek_at_each_other_do_not_overflow_the_stack() {
    Peeking::lexer(&"a ".repeat(1_000_000)).next();
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(give_back, extras = usize, skip(r"[a-z]+", |lex| lex.give_back(1)))]
enum Stalling {
    #[token(";", |lex| lex.give_back(1))]
    Semicolon,
    #[token("{", |lex| lex.extras += 1)]
    Open,
    /// It is given once for each open block.
    #[token("}", |lex| { lex.extras -= 1; lex.give_back(usize::from(lex.extras > 0)) })]
    Close,
}

#[test]
fn giving_the_whole_match_back_again_and_again_is_an_error() {
    let items: Vec<_> = Stalling::lexer("ab;").spanned().filter(|item| !item.1.is_empty()).collect();
    assert_eq!(items, [(Err(StallingError::Rejected), 1..2), (Err(StallingError::Rejected), 2..3)]);
    assert_eq!(Stalling::lexer(&"a{".repeat(100_000)).count(), 200_000);
    let blocks = "{".repeat(5000) + "}";
    assert_eq!(Stalling::lexer(&blocks).filter(|item| *item == Ok(Stalling::Close)).count(), 5000);
}

/// It is not `Clone`, and its lexer is.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream, extras = usize, skip " ", layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close)))]
enum Laid {
    #[regex("[a-z]+", |lex| lex.extras += 1)]
    Word,
    #[token("\n", |lex| if lex.remainder().is_empty() { lex.need_more(); })]
    Newline,
    Indent,
    Dedent,
    #[token("(")]
    #[token("{", until(":"))]
    Open,
    #[token(")")]
    Close,
    #[token("<", choose = |_| Laid::Open)]
    Less,
    #[regex("#.*", |lex| lex.discard())]
    Comment,
}

#[test]
fn the_layout_goes_by_what_is_yielded_wherever_a_stream_is_cut() {
    use Laid::*;
    for (text, expected) in [
        ("<a\n b)\n", &[Open, Word, Word, Close, Newline][..]),
        ("a\n  # c\nb\n", &[Word, Newline, Word, Newline]),
        ("{a:b)\nb\n c\n", &[Open, Word, Close, Newline, Word, Newline, Indent, Word, Newline, Dedent]),
    ] {
        assert_eq!(Laid::lexer(text).flatten().collect::<Vec<_>>(), expected);
        let (mut chunks, mut streamed) = (Laid::chunks(), Vec::new());
        for byte in text.bytes() {
            chunks.feed(&[byte]).unwrap();
            streamed.extend(std::iter::from_fn(|| chunks.tokens().next()).flat_map(|item| item.0));
        }
        chunks.finish().unwrap();
        streamed.extend(chunks.tokens().flat_map(|item| item.0));
        assert_eq!(
            (&streamed[..], chunks.tokens().extras),
            (expected, expected.iter().filter(|it| **it == Word).count())
        );
    }
    let mut lexer = Laid::lexer(" a");
    assert_eq!((lexer.next(), lexer.clone().next(), lexer.next()), (Some(Ok(Indent)), Some(Ok(Word)), Some(Ok(Word))));
}

#[test]
fn a_bad_dedent_is_empty_after_a_bump() {
    let mut lexer = Laid::lexer("a\n    b\n  cd\n");
    assert!(lexer.any(|item| item == Ok(Laid::Dedent)));
    lexer.bump(1);
    assert_eq!((lexer.next(), lexer.span()), (Some(Err(LaidError::BadDedent)), 11..11));
}

#[derive(Debug, Default, PartialEq)]
struct Fault;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(error(Fault, |lex| { if lex.slice() != "!" { lex.discard() } Fault }), skip " ")]
enum Forgiving {
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u8),
}

#[test]
fn the_callback_of_an_error_discards_that_error() {
    assert_eq!(
        Forgiving::lexer("? 1 300 ! 2").collect::<Vec<_>>(),
        [Ok(Forgiving::Int(1)), Err(Fault), Ok(Forgiving::Int(2))]
    );
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream)]
enum Anchored {
    #[regex(r"\A#")]
    First,
    #[regex("[a-z#]")]
    Other,
}

#[test]
fn a_stream_does_not_resume_where_it_has_dropped_the_text_before() {
    let mut chunks = Anchored::chunks();
    chunks.feed(b"aaaaaaaa#").unwrap();
    let mut batch = chunks.tokens();
    let states: Vec<AnchoredState> = std::iter::from_fn(|| batch.next().map(|_| batch.state())).collect();
    drop(batch);
    chunks.feed(b"a").unwrap();
    let mut batch = chunks.tokens();
    assert_eq!([&states[0], &states[7], &states[8]].map(|state| batch.resume(state)), [false, false, true]);
}

#[derive(Lexer, Clone, Debug)]
#[lexer(peek, stream, rescan, skip " +")]
enum Hard {
    #[regex("[a-z]+|/|\\*|<", mode(Main, Inner))]
    Other,
    #[regex(r"/\*(?s:.)*?\*/", mode(Main, Inner))]
    #[regex("<[^>]*>")]
    #[token("!", followed_by(r"[^;]*;"), priority = 1)]
    Long,
    #[token("(", push(Inner), mode(Main, Inner))]
    #[token("[", push(Main))]
    #[regex("@(?<tag>[A-Z]+)", push(Body))]
    Open,
    #[regex("[A-Z]+", same_as(tag), followed_by(r"[^;]*;"), pop, priority = 1, mode = Body)]
    Close,
    #[regex("(?s:.)", mode = Body)]
    Character,
}

/// Each of these would take hours or terabytes if it were quadratic.
mod linear {
    use super::*;

    const MANY: usize = 100_000;

    fn hard_texts() -> [String; 4] {
        let tag = "A".repeat(MANY);
        [
            "/* a < ! ".repeat(MANY / 4),
            "(".repeat(2 * MANY),
            format!("@{tag}B\n{tag}{tag}"),
            format!("@A {}", "A ".repeat(MANY)),
        ]
    }

    #[test]
    fn peeking_with_changes_of_mode() {
        for text in hard_texts() {
            let (mut lexer, mut count) = (Hard::lexer(&text), 0);
            while lexer.peek().is_some() {
                lexer.push_mode(HardMode::Inner);
                lexer.pop_mode();
                count += usize::from(lexer.next().is_some());
            }
            assert_eq!(count, Hard::lexer(&text).count());
        }
    }

    #[test]
    fn going_back_a_few_tokens_and_cloning() {
        for text in hard_texts() {
            let (mut lexer, mut count) = (Hard::lexer(&text), 0);
            loop {
                let state = lexer.state();
                for ahead in [2, 0] {
                    lexer.nth(ahead);
                    assert!(lexer.resume(&state));
                }
                lexer = lexer.clone();
                if lexer.next().is_none() {
                    break;
                }
                count += 1;
            }
            assert_eq!(count, Hard::lexer(&text).count());
        }
    }

    #[test]
    fn peeking_in_a_stream_under_deep_modes() {
        let mut chunks = Hard::chunks();
        for _ in 0..MANY {
            chunks.feed(b"(a").unwrap();
            let mut batch = chunks.tokens();
            while batch.peek().is_some() {
                batch.next();
            }
        }
        assert_eq!(chunks.tokens().mode_depth(), MANY);
    }

    #[test]
    fn rescanning() {
        for text in hard_texts() {
            let mut index = HardIndex::default();
            // After the edit, the stack of modes differs only at its bottom.
            Hard::lexer(&format!("[{text}")).rescan(&mut index, 0..0);
            let edited = format!("({text}");
            Hard::lexer(&edited).rescan(&mut index, 0..1);
            assert_eq!(index.len(), Hard::lexer(&edited).count());
        }
    }
}

mod with_logos {
    use lexgen_logos::{Lexer, Logos};
    use std::cell::Cell;

    #[derive(Logos, Clone, Debug)]
    #[logos(crate = lexgen_logos, skip "[ \n]")]
    enum Angles {
        #[regex("[a-z]+|<|\\[")]
        Other,
        #[regex("<[^>\n]*>")]
        Tag,
    }

    #[derive(Logos, Clone, Debug)]
    #[logos(crate = lexgen_logos, skip "[ \n]")]
    enum Squares {
        #[regex("[a-z]+|<|\\[")]
        Other,
        #[regex(r"\[[^\]\n]*\]")]
        Index,
    }

    #[test]
    fn partial_lexers_and_morph_are_linear() {
        let text = "< [ ".repeat(100_000) + "\n";
        assert_eq!(Lexer::<Angles>::new_partial(&text).count(), 200_000);
        let (mut angles, mut count) = (Angles::lexer(&text), 0);
        while angles.next().is_some() {
            let mut squares = angles.morph::<Squares>();
            count += 1 + usize::from(squares.next().is_some());
            angles = squares.morph();
        }
        assert_eq!(count, 200_000);
    }

    struct Shrinking(Cell<&'static str>);

    impl std::ops::Deref for Shrinking {
        type Target = str;

        fn deref(&self) -> &str {
            self.0.get()
        }
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, source = Shrinking)]
    enum Word {
        #[regex("[a-z]+")]
        Word,
    }

    #[test]
    fn a_source_that_changes_is_read_as_it_was() {
        let source = Shrinking(Cell::new("abcdefghijklmnop"));
        let mut lexer = Word::lexer(&source);
        source.0.set("");
        assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Word::Word)), 0..16));
    }
}
