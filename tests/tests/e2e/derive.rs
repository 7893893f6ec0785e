//! Values, modes, positions and states, through the derive, on both back ends.

macro_rules! on_both_back_ends {
    ($($module:ident: $backend:literal),*) => {$(
        mod $module {
            use lexgen_macro::Lexer;
            use std::num::ParseIntError;

            #[derive(Debug, Default, PartialEq, Clone)]
            enum Fault {
                #[default]
                Unknown,
                Number(ParseIntError),
                Reserved,
            }

            impl From<ParseIntError> for Fault {
                fn from(error: ParseIntError) -> Self {
                    Fault::Number(error)
                }
            }

            fn quoted<'a>(lex: &mut ValueLexer<'a>) -> Option<&'a str> {
                let length = lex.remainder().find('\'')?;
                lex.bump(length + 1);
                Some(&lex.slice()[1..=length])
            }

            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(backend = $backend, extras = Vec<&'a str>, error = Fault)]
            #[lexer(skip " +", skip("#[a-z]*", |lex| lex.extras.push(lex.slice())))]
            enum Value<'a> {
                #[regex("[a-z]+")]
                Name(&'a str),
                #[regex("[A-Z]+")]
                Owned(String),
                #[regex("[0-9]+", |lex| lex.slice().parse())]
                Byte(u8),
                #[token("'", quoted)]
                Quoted(&'a str),
                #[regex(r"\++", callback = |lex| lex.slice().len() % 2 == 0, priority = 1)]
                Even,
                #[regex("_+", |lex| if lex.slice().len() > 1 { lex.discard() })]
                Underscore,
                #[token("@", |_| Err(Fault::Reserved))]
                Reserved,
                #[regex(r"\[[a-z]*\]", |lex| lex.slice().chars().collect::<std::collections::BTreeSet<_>>().len())]
                Distinct(usize),
            }

            #[test]
            fn payloads_callbacks_extras_and_errors() {
                let mut lexer = Value::lexer("ab CD 7 300 #x 'a b' ++ + __ _ @ [aab] ? #y");
                let overflow = Fault::Number("300".parse::<u8>().unwrap_err());
                let expected = [
                    Ok(Value::Name("ab")), Ok(Value::Owned("CD".to_owned())), Ok(Value::Byte(7)), Err(overflow),
                    Ok(Value::Quoted("a b")), Ok(Value::Even), Err(Fault::Unknown), Ok(Value::Underscore),
                    Err(Fault::Reserved), Ok(Value::Distinct(4)), Err(Fault::Unknown),
                ];
                let (mut copy, mut buffer) = (lexer.clone(), (Vec::new(), Vec::new()));
                assert_eq!(lexer.by_ref().collect::<Vec<_>>(), expected);
                assert_eq!(lexer.extras, ["#x", "#y"]);
                assert_eq!(copy.fill(&mut buffer), Ok(expected.len()));
                assert_eq!((&buffer.0[..], &buffer.1[4]), (&expected[..], &(15..20)));
            }

            /// Neither `Clone` nor `Default`.
            struct Counter<'a>(&'a mut usize);

            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(backend = $backend, utf8 = false, extras = Counter<'s>, error(usize, |lex| lex.span().start))]
            enum Binary {
                #[token(b"\xFF\x00", |lex| *lex.extras.0 += 1)]
                Marker,
                #[regex(br"[\x80-\xFE]+")]
                High,
            }

            #[test]
            fn bytes_and_plain_extras() {
                let mut count = 0;
                let tokens: Vec<_> = Binary::lexer_with_extras(b"\xFF\x00\x80\x81\xFFa", Counter(&mut count)).collect();
                assert_eq!((tokens, count), (vec![Ok(Binary::Marker), Ok(Binary::High), Err(4), Err(5)], 1));
            }

            #[derive(Lexer, Debug, PartialEq, Clone, Copy)]
            #[lexer(backend = $backend, limit(mode_depth = 2), skip(r"\s+", mode(Main, Raw)))]
            enum Token {
                #[regex("[a-z]+")]
                Word,
                #[token("(", push(Main))]
                Open,
                #[token(")", pop)]
                Close,
                #[token("!", |lex| lex.set_mode(TokenMode::Raw))]
                Bang,
                #[regex(r"[^\s.]+", mode(Raw))]
                Raw,
                #[token(".", goto(Main), mode(Raw))]
                Dot,
                #[regex(r#""[^"]*""#)]
                Text,
                #[eof]
                End,
            }

            #[test]
            fn modes_and_their_errors() {
                use {Token::*, TokenError::*};
                let tokens: Vec<_> = Token::lexer(") ((( ! a( . a").collect();
                assert_eq!(tokens, [Err(NoModeToPop), Ok(Open), Ok(Open), Err(TooDeep), Ok(Bang), Ok(Raw), Ok(Dot), Ok(Word), Ok(End)]);
                let error: Box<dyn std::error::Error> = Box::new(NoMatch);
                assert_eq!(error.to_string(), "unexpected character");
            }

            #[test]
            fn the_input_ends_inside_a_mode() {
                let mut lexer = Token::lexer("a (b) (c");
                lexer.by_ref().for_each(drop);
                assert_eq!((lexer.mode_depth(), lexer.mode_opened(), lexer.next()), (1, Some(6..7), None));
                assert_eq!((lexer.pop_mode(), lexer.mode_opened(), lexer.pop_mode()), (Some(TokenMode::Main), None, None));
            }

            #[test]
            fn a_parser_sets_the_mode() {
                let mut lexer = Token::lexer("ab cd ef");
                assert_eq!(lexer.next(), Some(Ok(Token::Word)));
                lexer.push_mode(TokenMode::Raw);
                assert_eq!((lexer.next(), lexer.mode()), (Some(Ok(Token::Raw)), TokenMode::Raw));
                lexer.pop_mode();
                assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Word)), "ef"));
            }

            #[test]
            fn a_state_follows_an_edit() {
                let mut lexer = Token::lexer("(! a");
                lexer.nth(1);
                let mut state = lexer.state();
                assert_eq!(state.modes().collect::<Vec<_>>(), [TokenMode::Main, TokenMode::Raw]);
                let mut lexer = Token::lexer("é(! b");
                for (offset, fits) in [(1, false), (99, false), (4, true)] {
                    state.offset = offset;
                    assert_eq!(lexer.resume(&state), fits);
                }
                assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Raw)), "b"));
            }

            #[test]
            fn positions() {
                let mut tokens = Token::lexer("a\r\n\"😀\n😀\" 😀b\r\rc").spanned();
                let mut found = Vec::new();
                while let Some((_, span)) = tokens.next() {
                    let [end, start] = [span.end, span.start].map(|offset| tokens.locate(offset));
                    found.push([start.line, start.column, start.utf16_column, end.line, end.column]);
                }
                assert_eq!(found, [[1, 1, 1, 1, 2], [2, 1, 1, 3, 3], [3, 4, 5, 3, 5], [3, 5, 7, 3, 6], [5, 1, 1, 5, 2], [5, 2, 2, 5, 2]]);
            }

            /// This would take hours if it were quadratic.
            #[test]
            fn every_position_on_one_long_line() {
                let text = "é".repeat(500_000);
                let (mut lexer, mut count) = (Token::lexer(&text), 0);
                while lexer.next().is_some() {
                    count += 1;
                    assert_eq!(lexer.locate(lexer.span().start).column, count);
                }
                assert_eq!(count, 500_001);
            }

            #[test]
            #[should_panic(expected = "cannot bump")]
            fn bump_into_a_character() {
                Token::lexer("é").bump(1);
            }

            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(backend = $backend, skip " ", skip "#", skip(";", |_| ()))]
            enum Hard {
                #[token("a")]
                #[regex("a+b")]
                #[token("c", followed_by(r"[cd]*e"))]
                #[token("cd")]
                #[token("f", followed_by(r"f*g"))]
                #[token("g")]
                #[token("h")]
                #[token("hh", not_followed_by(r"h*$"))]
                Letter,
                #[regex(r#""([^"\\]|\\.)*""#)]
                Text,
            }

            /// So would these.
            #[test]
            fn backing_up_and_lookahead_are_linear() {
                let texts = ["a".repeat(300_000), "cd".repeat(300_000), "f".repeat(299_999) + "g", "h".repeat(300_000)];
                for text in texts {
                    assert_eq!(Hard::lexer(&text).filter(Result::is_ok).count(), 300_000);
                }
                assert_eq!(Hard::lexer(&"\\\"".repeat(150_000)).filter(Result::is_err).count(), 300_000);
            }

            #[test]
            fn the_stack_stays_small() {
                let work = || {
                    let escapes = format!("\"{}\"", "\\n".repeat(5_000_000));
                    assert_eq!(Hard::lexer(&escapes).collect::<Vec<_>>(), [Ok(Hard::Text)]);
                    assert_eq!(Hard::lexer(&("# ;#".repeat(2_500_000) + "a")).collect::<Vec<_>>(), [Ok(Hard::Letter)]);
                    assert_eq!(lexgen_examples::rust::Token::lexer(&escapes).count(), 1);
                };
                std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
            }

            #[test]
            #[cfg(target_pointer_width = "64")]
            fn fill_refuses_what_its_offsets_cannot_hold() {
                let (zeros, mut buffer) = (vec![0; 1 << 32], (Vec::new(), Vec::new()));
                let error = Binary::lexer_with_extras(&zeros, Counter(&mut 0)).fill(&mut buffer).unwrap_err();
                assert_eq!((error.to_string().as_str(), buffer.0.len()), ("the source is too long for 32-bit offsets", 0));
            }
        }
    )*};
}

on_both_back_ends!(direct: "match", table: "table");
