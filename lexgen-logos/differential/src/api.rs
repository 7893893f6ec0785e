//! Every kind of callback, option and method.

#![allow(clippy::unit_arg, reason = "one callback leaves the type of its value for the derive to infer")]

twice! {
    use logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};

    #[derive(Clone, Debug, Default, PartialEq)]
    pub enum Fault {
        #[default]
        Usual,
        At(Span),
        Number,
    }

    impl From<std::num::ParseIntError> for Fault {
        fn from(_: std::num::ParseIntError) -> Self {
            Self::Number
        }
    }

    fn refuse<'s>(_: &mut Lexer<'s, Token<'s>>) -> Result<Skip, Fault> {
        Err(Fault::Usual)
    }

    fn filter_out<'s>(_: &mut Lexer<'s, Token<'s>>) -> FilterResult<(), Fault> {
        FilterResult::Error(Fault::Usual)
    }

    fn zero<'s>(_: &mut Lexer<'s, Token<'s>>) -> Result<Token<'s>, Fault> {
        Ok(Token::Number(0))
    }

    fn rest<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
        let length = lex.remainder().find('>')?;
        lex.bump(length + 1);
        Some(lex.slice())
    }

    #[derive(Logos, Clone, Debug, PartialEq)]
    #[logos(crate = logos, extras = usize, error(Fault, |lex| Fault::At(lex.span())))]
    #[logos(skip " ", skip("\n", |lex| lex.extras += 1))]
    #[logos(skip("\t", callback = refuse))]
    #[logos(subpattern digit = "[0-9]", subpattern number = "[(?&digit)_]+")]
    pub enum Token<'a> {
        #[regex("[a-z]{2,}")]
        Word(&'a str),
        #[regex("(?&number)", |lex| lex.slice().parse())]
        Number(u8),
        #[token("<", rest)]
        Tag(&'a str),
        #[token("A", |lex| lex.span().start & 1 == 0)]
        #[token("B", |lex| (lex.span().start & 1 == 0).then_some(()))]
        #[token("C", |_| Skip)]
        #[token("D", |lex| if lex.extras > 0 { Filter::Emit(()) } else { Filter::Skip })]
        #[token("E", filter_out)]
        #[token("F", |lex| Token::Word(lex.slice()))]
        #[token("G", zero)]
        #[token("H", |_| Filter::Emit(Token::Number(1)))]
        #[token("I", logos::skip)]
        #[token("!", |_| None)]
        #[token("+", |_| Some(Default::default()))]
        #[token("Select", priority = 20, ignore(case))]
        Unit,
        #[token("J", |lex| if lex.extras < 2 { FilterResult::Emit(lex.extras) } else { FilterResult::Error(Fault::Usual) })]
        Line(usize),
        #[token("\"")]
        Quote,
        #[regex("S[A-J]+", shorten)]
        Moved((usize, Option<u8>, bool)),
    }

    fn shorten<'s>(lex: &mut Lexer<'s, Token<'s>>) -> (usize, Option<u8>, bool) {
        use logos::internal::LexerInternal;
        let (start, end) = (lex.offset(), lex.span().end);
        match lex.slice().as_bytes()[1] {
            b'A'..=b'C' => lex.end(start + 1),
            b'D'..=b'G' => lex.end_to_boundary(lex.source().len().min(end + 1)),
            _ => lex.trivia(),
        }
        (start, lex.read(end), lex.is_prefix())
    }

    #[derive(Logos, Debug)]
    #[logos(crate = logos, extras = usize, type Text = &str)]
    pub enum Inside<Text> {
        #[regex("[^\"]+", allow_greedy = true)]
        Text(Text),
        #[token("\"")]
        Quote,
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = logos, utf8 = false)]
    pub enum Bytes<'s> {
        #[regex(b"[\x80-\xFF]+")]
        High(&'s [u8]),
        #[token(b"ab", ignore(case))]
        Letters,
    }

    fn generic<'s, T: Logos<'s, Source = str, Extras: Default> + std::fmt::Debug>(input: &'s str) -> String {
        let spanned: SpannedIter<'s, T> = T::lexer(input).spanned();
        format!("{:?}", spanned.collect::<Vec<_>>())
    }

    pub fn scan(input: &str) -> Vec<String> {
        let mut out = vec![generic::<Token>(input), format!("{:?}", Bytes::lexer(input.as_bytes()).spanned().collect::<Vec<_>>())];
        let mut lexer = Token::lexer_with_extras(input, 0);
        while let Some(token) = lexer.next() {
            out.push(format!("{token:?} {:?} {:?} {:?} {lexer:?}", lexer.slice(), lexer.remainder(), lexer.clone().next()));
            if token == Ok(Token::Quote) {
                let mut inside = lexer.morph::<Inside<_>>();
                out.push(format!("{:?} {:?}", inside.span(), inside.by_ref().take(2).collect::<Vec<_>>()));
                lexer = inside.morph_map_extras(|lines| lines + 1);
            }
        }
        let mut partial = Lexer::<Token>::new_partial(input).spanned();
        out.push(format!("{:?} {:?}", partial.by_ref().collect::<Vec<_>>(), partial.span()));
        out.push(format!("{:?}", (Source::read::<&[u8; 2]>(input, 1), Source::slice(input, 1..2), input.is_boundary(2))));
        out
    }
}

#[test]
fn the_whole_api_agrees() {
    let mut rng = crate::rng::Rng(1);
    for _ in 0..5000 {
        let input = rng.word("aab0129_ \n\t<>\"ABCDEFGHIJSé?(!+", 0, 12) + rng.pick(&["", "", "sELECT", "Sel"]);
        assert_eq!(ours::scan(&input), theirs::scan(&input), "on {input:?}");
    }
}

/// logos 0.16 refuses these, and 0.14 did not.
#[test]
#[allow(deprecated)]
fn older_spellings() {
    use lexgen_logos::Logos;

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, skip "//.*")]
    enum Old {
        #[token("é-k", ignore(ascii_case))]
        Folded,
        #[regex("[0-9]*")]
        Digits,
        #[token(b"\xFF")]
        Byte,
    }

    let tokens: Vec<_> = Old::lexer(b"\xC3\xA9-K12\xFF// x").collect();
    assert_eq!(tokens, [Ok(Old::Folded), Ok(Old::Digits), Ok(Old::Byte)]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, error = u16)]
    enum OpenError {
        #[token("a", |_| Ok(OpenError::Other))]
        #[token("b", |_| lexgen_logos::FilterResult::Emit(OpenError::Other))]
        #[token("c", |lex| if lex.span().start == 0 { Ok(OpenError::Other) } else { Err(7u8) })]
        Unit,
        Other,
    }

    assert_eq!(OpenError::lexer("abc").collect::<Vec<_>>(), [Ok(OpenError::Other), Ok(OpenError::Other), Err(7)]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, source = String)]
    enum Owned<'s> {
        #[regex("a+")]
        Letters(&'s str),
    }

    assert_eq!(Owned::lexer(&"aa".to_owned()).next(), Some(Ok(Owned::Letters("aa"))));
}

/// logos 0.16 takes text for this enum, and older versions bytes.
#[test]
fn byte_strings_take_either_source() {
    #[derive(lexgen_logos::Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos)]
    enum Either {
        #[token(b"ab")]
        Letters,
    }

    assert_eq!(
        [Either::lexer(b"ab").next(), Either::lexer("ab").next()],
        [Some(Ok(Either::Letters)), Some(Ok(Either::Letters))]
    );
}
