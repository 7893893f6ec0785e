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

/// Makes the edits one after the other. After each, the items have to be those of a full scan. Gives how many each has renewed.
macro_rules! renewed {
    ($token:ident, $index:ident, $text:expr, $edits:expr) => {{
        let (mut text, mut index) = (String::from($text), $index::default());
        let mut items: Vec<_> =
            $token::lexer(&text).rescan(&mut index, 0..0).1.into_iter().map(|item| item.0).collect();
        $edits.map(|(replaced, inserted): (std::ops::Range<usize>, &str)| {
            text.replace_range(replaced.clone(), inserted);
            let (gone, new) = $token::lexer(&text).rescan(&mut index, replaced);
            let count = new.len();
            items.splice(gone, new.into_iter().map(|item| item.0));
            assert_eq!(items, $token::lexer(&text).collect::<Vec<_>>(), "{text:?}");
            count
        })
    }};
}

mod rescan_under_a_layout {
    use super::*;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(rescan, skip " ", layout(newline = Newline, indent = Indent, dedent = Dedent))]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[regex("\n|;")]
        Newline,
        Indent,
        Dedent,
    }

    #[test]
    fn an_edit_moves_the_column_of_a_later_token_on_its_line() {
        _ = renewed!(Token, TokenIndex, "a b c; d\n       e\n", [(0..0, "a"), (0..1, ""), (1..2, "\n")]);
    }

    #[test]
    fn other_lines_are_not_scanned_again() {
        assert_eq!(renewed!(Token, TokenIndex, "a b c d\ne; f\n", [(0..0, "a")]), [1]);
    }
}

mod rescan_in_modes {
    use super::*;

    #[derive(Clone, Debug, Default, PartialEq)]
    struct Message(String);

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(rescan, recover, skip " ", error(Message, |lex| Message(lex.diagnostic().to_string())))]
    enum Token {
        #[regex("[a-zé]+")]
        Word,
        #[regex(r"[{(]", push(Main))]
        Open,
        #[regex(r"[})]", pop)]
        Close,
    }

    #[test]
    fn an_opener_is_found_where_an_earlier_edit_has_moved_it() {
        let mut index = TokenIndex::default();
        Token::lexer("a { b c d").rescan(&mut index, 0..0);
        Token::lexer("éé a { b c d").rescan(&mut index, 0..0);
        let mut lexer = Token::lexer("éé a { b c dd");
        let (gone, _) = lexer.rescan(&mut index, 14..14);
        assert_eq!((gone, lexer.mode_opened(), lexer.diagnostic().at), (5..7, Some(7..8), 7..8));
    }

    #[test]
    fn the_error_at_the_end_is_renewed_if_its_opener_is_another() {
        assert_eq!(renewed!(Token, TokenIndex, "a { b c d e", [(0..0, "x"), (3..4, "("), (5..5, "x")]), [1, 6, 1]);
        _ = renewed!(Token, TokenIndex, "{ a } ( b c d", [(3..7, "")]);
    }
}

mod streams_read_by_peek {
    use super::*;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(stream, peek, rescan, skip "\n", skip "#.*")]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[token("!", followed_by(r"-*;"))]
        Bang,
        #[regex("(?s:.)", mode = Raw)]
        #[token("\\", push(Raw))]
        Other,
    }

    #[test]
    fn passed_skips_are_neither_counted_nor_held_without_bound() {
        let text = format!("a\n{}b\n", "# note\n".repeat(1000));
        let (mut chunks, mut spans) = (Token::chunks(), Vec::new());
        chunks.set_limit(100);
        for piece in text.as_bytes().chunks(50) {
            chunks.feed(piece).unwrap();
            let mut batch = chunks.tokens();
            assert!(batch.source().len() < 500);
            while batch.peek().is_some() {
                spans.extend(batch.next().map(|item| item.1));
            }
        }
        assert_eq!(spans, [0..1, 7002..7003]);
    }

    #[test]
    fn a_change_of_mode_scans_the_skips_again_that_a_peek_has_passed() {
        let mut chunks = Token::chunks();
        for _ in 0..9 {
            chunks.feed(b"# note\n").unwrap();
            assert_eq!(chunks.tokens().peek(), None);
        }
        let mut batch = chunks.tokens();
        batch.push_mode(TokenMode::Raw);
        assert_eq!(batch.next(), Some((Ok(Token::Other), 0..1)));
    }

    #[test]
    fn a_peeked_item_still_knows_how_far_it_has_looked_in_the_next_batch() {
        let (text, mut chunks) = ("aaaaaaaaaaaaaaaaaaaa!---;x", Token::chunks());
        chunks.feed(text.as_bytes()).unwrap();
        let mut batch = chunks.tokens();
        assert!(batch.next().is_some() && batch.peek().is_some());
        drop(batch);
        chunks.feed(b"y").unwrap();
        let (mut batch, mut plain) = (chunks.tokens(), Token::lexer(text));
        assert_eq!((batch.next().map(|item| item.0), batch.looked_to()), (plain.nth(1), plain.looked_to()));
    }
}

mod line_breaks_in_what_a_callback_changes {
    use super::*;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(skip "[ \n]", trivia(Comment), layout(indent = Indent, dedent = Dedent, open(Open)))]
    enum Token {
        #[regex("[a-z]")]
        #[regex("#\n-?", choose = |_| Token::Comment)]
        #[regex("%\n-?", |lex| lex.discard())]
        Word,
        #[regex("!\n-?", choose = |_| Token::Word)]
        Comment,
        #[regex(r"\(\n", choose = |_| Token::Word)]
        Open,
        Indent,
        Dedent,
    }

    #[test]
    fn a_line_ends_as_it_would_after_the_token_that_is_yielded() {
        for (middle, ends_line) in [
            ("#\n", true),
            ("#\n-", true),
            ("%\n", true),
            ("%\n-", true),
            ("!\n", true),
            ("!\n-", false),
            ("(\n", true),
        ] {
            let items: Vec<_> = Token::lexer(&format!("a {middle} b")).collect();
            assert_eq!(items.contains(&Ok(Token::Indent)), ends_line, "{middle:?}");
        }
    }
}

mod messages_of_streams {
    use super::*;

    #[derive(Clone, Debug, Default, PartialEq)]
    struct Message(String);

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(stream, recover, skip " ", error(Message, |lex| Message(lex.diagnostic().to_string())))]
    enum Token {
        #[regex("[a-z]")]
        Word,
        #[regex(r#""([a-z]|\\n)*""#, describe = "string")]
        Text,
        #[regex(r"\{é*", push(Main))]
        #[regex("<(?<tag>[0-9]+)", push(Tagged))]
        Open,
        #[token("}", pop)]
        #[regex("[0-9]+", same_as(tag), pop, mode = Tagged)]
        Close,
        #[token(" ", mode = Tagged)]
        Space,
    }

    #[test]
    fn items_and_diagnostics_do_not_depend_on_the_text_that_is_dropped() {
        let long_opener = format!("{{{}", "é".repeat(20));
        for start in ["{", "{é {éé }", &long_opener, "<12 12 <34", r#"a "b\qc""#, "a ?!"] {
            let text = format!("{start}{}", " ".repeat(100));
            let mut plain = Token::lexer(&text);
            let expected: Vec<_> = plain.by_ref().collect();
            for size in [1, 2, 7] {
                let (mut chunks, mut found) = (Token::chunks(), Vec::new());
                for piece in text.as_bytes().chunks(size) {
                    chunks.feed(piece).unwrap();
                    found.extend(chunks.tokens().map(|item| item.0));
                }
                chunks.finish().unwrap();
                found.extend(chunks.tokens().map(|item| item.0));
                assert_eq!((&found, chunks.tokens().diagnostic()), (&expected, plain.diagnostic()));
            }
        }
    }

    #[test]
    fn a_saved_state_brings_back_the_text_of_its_opener() {
        let mut chunks = Token::chunks();
        chunks.feed("{é a b c d".as_bytes()).unwrap();
        let mut batch = chunks.tokens();
        batch.by_ref().count();
        let state = batch.state();
        batch.pop_mode();
        drop(batch);
        chunks.feed(b" ").unwrap();
        chunks.finish().unwrap();
        let mut batch = chunks.tokens();
        assert!(!batch.source().contains('{') && batch.resume(&state));
        assert_eq!(batch.next().unwrap().0, Err(Message("unclosed `{é`".to_owned())));
    }
}

mod the_rest_of_a_split_token {
    use super::*;
    use TokenKind as K;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(buffer, skip(" ", mode(Main, Tag, Quoted)), skip("~", push(Tag)), trivia(Bang))]
    enum Token {
        #[token("<?", push(Tag))]
        #[regex("@(?<quote>['`])", push(Quoted))]
        Start,
        #[token(">", mode = Tag, pop)]
        TagEnd,
        #[token(">", followed_by(r" *;"), priority = 1)]
        Last,
        #[token(">", after(Minus), priority = 2)]
        Head,
        #[token(">")]
        Greater,
        #[token(">>", mode(Main, Tag))]
        #[token("->")]
        #[token(">!")]
        #[token(">=", mode(Main, Tag))]
        #[token(">'", mode = Quoted)]
        Pair,
        #[token("->", mode = Tag, pop)]
        Leave,
        #[token("'", same_as(quote), mode = Quoted)]
        Closer,
        #[token("'", mode = Quoted)]
        Quote,
        #[token("-")]
        Minus,
        #[token("=")]
        Assign,
        #[token("!")]
        Bang,
        #[token(";")]
        Semi,
    }

    #[test]
    fn it_has_the_kind_that_a_scan_gives_it() {
        for (text, prefix, next) in [
            (">>", K::Greater, K::Greater),
            ("<? >>", K::TagEnd, K::TagEnd),
            ("~>>", K::TagEnd, K::TagEnd),
            ("<? ->", K::Minus, K::TagEnd),
            (">>  ;", K::Greater, K::Last),
            ("->", K::Minus, K::Head),
            (">>=", K::Greater, K::Greater),
            (">! ;", K::Greater, K::Semi),
            ("@' >'", K::Greater, K::Closer),
            ("@` >'", K::Greater, K::Quote),
        ] {
            // The longer text is filled by lanes.
            for filler in [0, 3000] {
                let text = format!("{}{text}", "= ".repeat(filler));
                let buffer = Token::buffer(&text);
                let mut cursor = buffer.cursor();
                cursor.skip_to(TokenSet::new(&[K::Pair, K::Leave]));
                assert_eq!(
                    (cursor.eat_prefix(prefix).map(|taken| taken.kind), cursor.peek()),
                    (Some(prefix), Some(next))
                );
            }
        }
    }

    #[test]
    fn nothing_is_split_if_the_mode_has_no_rule_for_it() {
        let buffer = Token::buffer("~>=");
        let mut cursor = buffer.cursor();
        assert!(cursor.eat_prefix(K::TagEnd).is_none());
        assert_eq!(cursor.peek(), Some(K::Pair));
    }
}

/// The random grammars have only short tags, which are compared without keeping anything about them.
mod long_tags {
    use super::*;
    use lexgen_tests::random::{Rng, seeds};

    #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
    #[lexer(stream, mode(Group, otherwise pop))]
    enum Token {
        #[regex("<(?<tag>[ab]+)>", push(Whole), mode(Main, Whole, Group))]
        #[regex(r"\[(?<tag>[ab]+)\]", push(Group), mode(Main, Whole, Group))]
        Open,
        #[regex("[ab]+", same_as(tag), pop, priority = 1, mode = Whole)]
        #[regex("=b*(?<own>a[ab]*)", same_as(own = tag), followed_by("a"), pop, mode = Group)]
        Close,
        #[regex("[ab=]", mode(Main, Whole))]
        Other,
    }

    /// The tokens and their ends, by comparing each tag anew.
    fn expected(text: &str) -> Vec<(Token, usize)> {
        let (mut open, mut items, mut rest): (Vec<&str>, Vec<(Token, usize)>, &str) = (Vec::new(), Vec::new(), text);
        while !rest.is_empty() {
            let (bracket, tag) = open.last().map_or(("", ""), |opener| (&opener[..1], &opener[1..opener.len() - 1]));
            let own = rest.strip_prefix('=').map(|own| own.trim_start_matches('b'));
            let after_own = own.and_then(|own| own.strip_prefix(tag)).filter(|after| after.starts_with('a'));
            let (token, length) = match (bracket, after_own) {
                _ if rest.starts_with(['<', '[']) => (Token::Open, rest.find(['>', ']']).unwrap() + 1),
                ("<", _) if rest.starts_with(tag) => (Token::Close, tag.len()),
                ("[", Some(after)) => (Token::Close, rest.len() - after.len()),
                ("[", None) => {
                    open.pop();
                    continue;
                }
                _ => (Token::Other, 1),
            };
            match token {
                Token::Open => open.push(&rest[..length]),
                Token::Close => _ = open.pop(),
                Token::Other => {}
            }
            rest = &rest[length..];
            items.push((token, text.len() - rest.len()));
        }
        items
    }

    fn text(rng: &mut Rng) -> String {
        let tag = |rng: &mut Rng| {
            let unit = format!("a{}", rng.word("aab", 0, 2));
            unit.repeat(rng.pick(&[1, 20, 35, 70])) + &rng.word("ab", 0, 2)
        };
        let tags = [tag(rng), tag(rng), tag(rng), tag(rng)];
        let piece = |_| match (rng.pick(&tags), rng.below(8)) {
            (tag, 0) => format!("<{tag}>"),
            (tag, 1..4) => format!("[{tag}]"),
            (tag, 4) => format!("={}{tag}", rng.word("b", 0, 40)),
            (tag, 5) => tag[..rng.below(tag.len())].to_owned(),
            (tag, _) => tag,
        };
        (0..30).map(piece).collect()
    }

    #[test]
    fn they_close_the_same_modes_in_a_stream_and_after_going_back() {
        for seed in seeds(200) {
            let mut rng = Rng(seed);
            let text = text(&mut rng);
            let (expected, mut lexer, mut found) = (expected(&text), Token::lexer(&text), Vec::new());
            while let Some(item) = lexer.next() {
                found.push((item.unwrap(), lexer.span().end));
                let state = lexer.state();
                lexer.by_ref().take(rng.pick(&[0, 0, 2, 50])).count();
                assert!(lexer.resume(&state));
            }
            assert_eq!(found, expected, "{text}");

            let (mut chunks, mut found) = (Token::chunks(), Vec::new());
            for piece in text.as_bytes().chunks(rng.pick(&[1, 7, 90])).map(Some).chain([None]) {
                match piece {
                    Some(piece) => chunks.feed(piece).unwrap(),
                    None => chunks.finish().unwrap(),
                }
                found.extend(chunks.tokens().map(|(item, span)| (item.unwrap(), span.end)));
            }
            assert_eq!(found, expected, "{text}");
        }
    }
}

mod discarded_values_under_a_layout {
    use super::*;

    #[derive(Clone, Debug, PartialEq)]
    struct Fault;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(skip " ", error(Fault, |lex| { lex.discard(); Fault }))]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
    enum Token {
        #[regex("[0-9]+", radix = 10)]
        Int(u8),
        #[token("\n")]
        Newline,
        Indent,
        Dedent,
    }

    #[test]
    fn a_value_that_cannot_be_made_still_begins_its_line() {
        use Token::{Dedent, Indent, Int, Newline};
        let tokens: Vec<Token> = Token::lexer("300 1\n 300\n").flatten().collect();
        assert_eq!(tokens, [Int(1), Newline, Indent, Newline, Dedent]);
    }
}

/// No rule looks at the last token here, so the `eof` alone makes the lexer keep it.
mod an_end_that_asks_for_the_last_token {
    use super::*;
    use lexgen_core::toolbox::diff;
    use lexgen_tests::{interpret, spec};

    const RULES: &str = r#"skip " "; trivia Note; Name = r"[a-z]+"; Plus = "+"; Note = "%";"#;

    #[derive(Lexer, Clone, Debug, PartialEq)]
    #[lexer(buffer, stream, skip " ", trivia(Note))]
    enum Token {
        #[regex("[a-z]+")]
        Name,
        #[token("+")]
        Plus,
        #[token("%")]
        Note,
        #[eof(after(Name))]
        Semi,
    }

    #[test]
    fn it_comes_after_the_same_texts_however_they_are_scanned() {
        let file = spec(&format!("{RULES} eof Semi, after(Name);"));
        let is_semi = |item: Option<Result<Token, TokenError>>| item == Some(Ok(Token::Semi));
        for (end, expected) in [("", false), ("a", true), ("a +", false), ("+ a % ", true), ("a + %", false)] {
            // The long text goes through the window and the lanes.
            for text in [end.to_owned(), "ab + ".repeat(5000) + end] {
                let buffer = Token::buffer(&text);
                let found = [
                    is_semi(Token::lexer(&text).last()),
                    is_semi(Token::reader(text.as_bytes()).last().map(|item| item.unwrap().0)),
                    (0..buffer.len()).any(|at| buffer.token(at) == Some(Token::Semi)),
                    interpret(&file, text.as_bytes()).last().is_some_and(|token| token.0 == "Semi"),
                ];
                assert_eq!(found, [expected; 4], "{} bytes that end in {end:?}", text.len());
            }
        }
    }

    #[test]
    fn diff_compares_its_conditions() {
        let input = |old: &str, new: &str| {
            let [old, new] = [old, new].map(|eof| spec(&format!("{RULES} eof Semi{eof};")));
            diff(&old, &new).unwrap().difference.map(|difference| difference.input)
        };
        assert_eq!(input(", after(Name)", ", after(Name, Plus)"), Some(b"+".to_vec()));
        assert_eq!(input(", after(Name)", ""), Some(b"%".to_vec()));
        assert_eq!(input(", after(Name)", ", after(Name), not_after(Plus)"), None);
    }

    #[test]
    fn a_wrong_condition_is_reported() {
        for (eof, message) in [("priority = 1", "expected `after(...)` or `not_after(...)`"), ("after(Nane)", "`Nane`")]
        {
            let error = lexgen_core::Spec::parse("tokens.lex", &format!("{RULES} eof Semi, {eof};")).unwrap_err();
            assert!(error.to_string().contains(message), "{error}");
        }
    }
}
