//! Values in derived lexers: numbers against the standard library, symbols against a map, and the decoder against a plain one.

use lexgen_core::{Spec, toolbox};
use lexgen_macro::Lexer;
use lexgen_runtime::values::symbols::hash_of;
use lexgen_tests::random::{Rng, seeds};
use lexgen_tests::{decoding, interpret, spec, values};
use std::borrow::Cow;
use std::collections::HashMap;

/// Numbers of any length, and many at the edges of the types.
fn integer(rng: &mut Rng, radix: u32) -> String {
    let digits: String = ('0'..='9').chain('a'..='z').chain('A'..='Z').filter(|c| c.is_digit(radix)).collect();
    let edge =
        (u128::MAX >> (128 - rng.pick(&[7, 8, 15, 16, 31, 32, 63, 64, 127, 128]))).wrapping_add(rng.below(3) as u128);
    let body = match (rng.below(3), radix) {
        (0, 10) => edge.to_string(),
        (0, 16) => format!("0x{edge:x}"),
        (0, 2) => format!("0b{edge:b}"),
        (1, _) => rng.word(&digits, 1, 2) + &rng.word(&(digits + "_'"), 0, 12),
        _ => rng.word(&digits, 1, 24),
    };
    rng.pick(&["", "", "", "-", "+"]).to_owned() + &body
}

/// Floats of any shape, and many that lie at or beside the middle between two neighbours.
fn float(rng: &mut Rng) -> String {
    let digits = |rng: &mut Rng, most: usize| {
        let letters = rng.pick(&["0123456789", "0123456789", "09", "0123456789_"]);
        rng.word("0123456789", 1, 1) + &rng.word(letters, 0, most)
    };
    let body = match rng.below(6) {
        0 => format!("{}{}", (1 << 53) + rng.below(1 << 20) as u64, rng.pick(&["", ".0", ".001", ".5"])),
        1 => format!("{}.{}", (1 << 51) + rng.below(1 << 20) as u64, rng.pick(&["25", "75", "249", "251", "5"])),
        2 => format!("{}.{}e{}{}", digits(rng, 4), digits(rng, 20), rng.pick(&["", "-", "+"]), rng.below(340)),
        3 if rng.one_in(20) => format!("0.{}", digits(rng, 900)),
        _ => format!("{}.{}", digits(rng, 3), digits(rng, 16)),
    };
    rng.pick(&["", "", "-", "+"]).to_owned() + &body
}

#[test]
fn numbers_are_those_of_the_standard_library() {
    let mut rng = Rng(seeds(1).start);
    let integers = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
    let patterns = [
        (10, "[0-9][0-9_']*"),
        (16, "(0x)?[[:xdigit:]][[:xdigit:]_']*"),
        (2, "(0b)?[01][01_']*"),
        (36, "[[:alnum:]][[:alnum:]_']*"),
    ];
    let floats = ["f32", "f64"].map(|kind| (kind, (10, r"[0-9][0-9_]*(\.[0-9_]+)?(e[+-]?[0-9]+)?")));
    for (kind, (radix, pattern)) in integers.into_iter().flat_map(|kind| patterns.map(|it| (kind, it))).chain(floats) {
        let spec = spec(&format!("skip \" \"; N({kind}) = r\"[+-]?{pattern}\", radix = {radix};"));
        let texts: Vec<String> = match kind {
            "f32" | "f64" => seeds(40_000).map(|_| float(&mut rng)).collect(),
            _ => seeds(400).map(|_| integer(&mut rng, radix)).collect(),
        };
        let tokens = interpret(&spec, texts.join(" ").as_bytes());
        assert_eq!(tokens.len(), texts.len());
        for (text, (found, ..)) in texts.iter().zip(tokens) {
            let expected =
                values::number(text, radix, kind).map_or("error".to_owned(), |number| format!("N({number})"));
            assert_eq!(found, expected, "{text} as {kind} in radix {radix}");
        }
    }
}

#[test]
fn the_decoder_agrees_with_a_plain_one() {
    let mut decoded = 0;
    for seed in seeds(3000) {
        let mut rng = Rng(seed);
        let input = decoding::input(&(0..rng.pick(&[2, 5, 12, 40])).map(|_| rng.below(256) as u8).collect::<Vec<u8>>());
        decoding::check(&input);
        decoded += usize::from(decoding::decoded(&input).is_ok_and(|text| text != input));
    }
    assert!(decoded > 100, "{decoded}");
}

mod names {
    #[derive(lexgen_macro::Lexer, Clone, Debug, PartialEq)]
    #[lexer(buffer, skip " ", extras = &'s mut TokenSymbols, lifetime = 's)]
    pub enum Token<'s> {
        #[regex(r"\w+", intern = exact)]
        Exact(TokenSymbol),
        #[regex(r"'(?<name>\w*)", from = name, intern = ascii_case)]
        Folded { symbol: TokenSymbol },
        #[token("?")]
        Other(&'s str),
    }
}

/// Scans files by turns with the iterator and into a buffer, all with one table.
fn check_symbols(files: &[String]) {
    use names::{Token, TokenSymbols};
    let (mut symbols, mut plain) = (TokenSymbols::default(), HashMap::<String, usize>::new());
    for (index, file) in files.iter().enumerate() {
        let tokens: Vec<Token> = if index % 2 == 0 {
            Token::lexer_with_extras(file, &mut symbols).map(Result::unwrap).collect()
        } else {
            let buffer = Token::buffer_with_extras(file, &mut symbols);
            (0..buffer.len()).map(|at| buffer.token(at).unwrap()).collect()
        };
        assert_eq!(tokens.len(), file.split(' ').count());
        for (word, token) in file.split(' ').zip(tokens) {
            let (name, count) = (word.strip_prefix('\'').map_or(word.to_owned(), str::to_ascii_lowercase), plain.len());
            let (Token::Exact(symbol) | Token::Folded { symbol }) = token else { panic!("{word} is no name") };
            assert_eq!(symbol.index(), *plain.entry(name).or_insert(count), "{word}");
        }
    }
    assert_eq!((symbols.len(), symbols.get("never seen")), (plain.len(), None));
    for (symbol, text) in symbols.clone().iter() {
        assert_eq!((symbol.index(), symbols.get(text), symbols.intern(text)), (plain[text], Some(symbol), symbol));
    }
}

#[test]
fn symbols_are_those_of_a_plain_map() {
    for seed in seeds(8) {
        let mut rng = Rng(seed);
        let word = |rng: &mut Rng| {
            let stem = "a".repeat(rng.pick(&[0, 0, 0, 6, 14, 22, 29, 30, 31, 60]));
            format!("{}{stem}{}", rng.pick(&["", "", "'"]), rng.word("aAzZ_É0", 1, 4))
        };
        let file = |_| (0..rng.pick(&[1, 30, 3000])).map(|_| word(&mut rng)).collect::<Vec<String>>().join(" ");
        check_symbols(&(0..6).map(file).collect::<Vec<String>>());
    }
}

#[test]
fn names_that_collide_get_their_own_symbols() {
    let names = (0..).map(|number| format!("n{number}")).filter(|name| hash_of(name.as_bytes()).is_multiple_of(1024));
    let file = names.take(200).collect::<Vec<String>>().join(" ");
    check_symbols(&[file.clone(), file]);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Keyword {
    If,
    Else,
}

#[derive(Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Other,
    Odd(usize),
}

fn even(text: &str) -> Result<usize, Fault> {
    if text.len().is_multiple_of(2) { Ok(text.len()) } else { Err(Fault::Odd(text.len())) }
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, recover, skip " ", error = Fault)]
#[lexer(escapes text { "\\n" => "\n"; r"\\N\{(?<name>[A-Z]+)\}" => map(name, |name| (name == "DOT").then_some('•')); })]
#[lexer(escapes bytes { r"\\(?<code>[0-7]{3})" => byte(code, 8); })]
enum Token<'s> {
    #[token("if", value = Keyword::If)]
    #[token("else", value = Keyword::Else)]
    Keyword(Keyword),
    #[regex("[0-9]+", radix = 10)]
    Byte { number: u8 },
    #[regex(r"\|+", map = even)]
    Bars(usize),
    #[regex(r#""(?<body>([^"\\]|(?&text))*)""#, from = body, decode = text)]
    Str(Cow<'s, str>),
    #[regex(r"b'(?<body>[^']*)'", from = body, decode = bytes)]
    #[regex(r"t'(?<body>[^']*)'", from = body, decode = text)]
    #[regex(r"r'(?<body>[^']*)'", from = body)]
    Bytes(Cow<'s, [u8]>),
}

#[test]
fn each_step_in_a_derive() {
    let source = r#"if 7 || "a\N{DOT}\n" b'\377é' t'\n' r'\n' else"#;
    let expected = [
        Token::Keyword(Keyword::If),
        Token::Byte { number: 7 },
        Token::Bars(2),
        Token::Str("a•\n".into()),
        Token::Bytes(b"\xFF\xC3\xA9".into()),
        Token::Bytes(b"\n".into()),
        Token::Bytes(b"\\n".into()),
        Token::Keyword(Keyword::Else),
    ];
    assert_eq!(Token::lexer(source).map(Result::unwrap).collect::<Vec<Token>>(), expected);
    let buffer = Token::buffer(source);
    assert_eq!((0..buffer.len()).map(|at| buffer.token(at).unwrap()).collect::<Vec<Token>>(), expected);
}

#[test]
fn a_string_without_escapes_is_borrowed() {
    let source = r#""plain" "a\n" "#.repeat(400);
    let buffer = Token::buffer(&source);
    for (index, token) in Token::lexer(&source).enumerate() {
        for token in [token.ok(), buffer.token(index)] {
            assert_eq!(matches!(token, Some(Token::Str(Cow::Borrowed("plain")))), index % 2 == 0);
        }
    }
}

#[test]
fn a_value_that_cannot_be_made_says_why_and_where() {
    let source = r#"300 ||| "a\N{X}" b'a\400' 1"#;
    let expected = [
        ("`300` is too large for `u8`", 0..3),
        ("invalid bars `|||`", 4..7),
        (r"`\N{X}` is not a valid escape", 10..15),
        (r"`\400` is too large for a byte", 20..24),
    ];
    let buffer = Token::buffer(source);
    assert_eq!(buffer.errors(), [Fault::Other, Fault::Odd(3), Fault::Other, Fault::Other]);
    assert_eq!(buffer.kinds(), [TokenKind::Byte, TokenKind::Bars, TokenKind::Str, TokenKind::Bytes, TokenKind::Byte]);
    let mut lexer = Token::lexer(source);
    for (index, (message, at)) in expected.into_iter().enumerate() {
        assert_eq!((lexer.next().unwrap().as_ref(), buffer.token(index)), (Err(&buffer.errors()[index]), None));
        for diagnostic in [&lexer.diagnostic(), &buffer.diagnostics()[index]] {
            assert_eq!((diagnostic.to_string(), &diagnostic.at), (message.to_owned(), &at));
        }
    }
}

#[test]
fn mistakes_are_errors_with_examples() {
    let block = r#"escapes e { "\\n" => "\n"; }"#;
    for (text, code, example) in [
        (r#"N(u8) = r"[0-9]+u?", radix = 10;"#.to_owned(), "value", Some("0u")),
        (r#"N(u8) = r"0x[0-9a-f]*", radix = 16;"#.to_owned(), "value", Some("0x")),
        (r#"N(u8) = r"[0-9]+(\.[0-9])?", radix = 10;"#.to_owned(), "value", Some("0.0")),
        (r#"N(f64) = r"[0-9]+e?", radix = 10;"#.to_owned(), "value", Some("0e")),
        (format!(r#"{block} S(String) = r"'[a-z]*'", decode = e;"#), "value", Some("\\n")),
        (r#"escapes e { r"%(?<c>.)" => char(c, 10); } S(String) = any+, decode = e;"#.to_owned(), "value", Some("a")),
        (r#"N(String) = r"[0-9]+", radix = 10;"#.to_owned(), "payload", None),
        (r#"N(f64) = r"[0-9]+", radix = 16;"#.to_owned(), "payload", None),
        (r#"N(u32) = r"[a-z]+", intern = exact;"#.to_owned(), "payload", None),
        (format!(r#"{block} S(&'s str) = any+, decode = e;"#), "payload", None),
        (r#"N = r"[0-9]+", radix = 10;"#.to_owned(), "payload", None),
        (r#"N(u8) = r"[0-9]+", radix = 10, |_| 1;"#.to_owned(), "payload", None),
        (r#"S(String) = r"a(?<b>b)?", from = b;"#.to_owned(), "capture", None),
        (r#"S(String) = any+, decode = e;"#.to_owned(), "unknown_name", None),
    ] {
        let error = Spec::parse("tokens.lex", &text).err().unwrap_or_else(|| panic!("{text} is taken"));
        let [diagnostic] = error.diagnostics() else { panic!("{error}") };
        assert_eq!((diagnostic.code, diagnostic.witness.as_deref()), (code, example.map(str::as_bytes)), "{error}");
    }
}

#[test]
fn diff_compares_values() {
    let string =
        |escapes: &str| format!(r#"escapes e {{ "\\n" => "\n"; {escapes} }} S(String) = r"'[^']*'", decode = e;"#);
    let number = |kind: &str, options: &str| format!(r#"N({kind}) = r"(?<n>[0-9]+)", {options};"#);
    for (old, new, differ) in [
        (string(r#""\\t" => "\t";"#), string(r#""\\t" => " ";"#), true),
        (string(r#""\\t" => "\t";"#), string(""), true),
        (string(""), string("").replace("[^']*", "([^']|a)*"), false),
        (number("u8", "radix = 10"), number("u8", "radix = 16"), true),
        (number("u8", "radix = 10"), number("u16", "radix = 10"), true),
        (number("u8", "value = 1"), number("u8", "value = 2"), true),
    ] {
        let comparison = toolbox::diff(&spec(&old), &spec(&new)).unwrap();
        assert_eq!(
            (comparison.difference.is_some(), comparison.undecided.len()),
            (differ, 0),
            "{old}\n{new}\n{comparison}"
        );
    }
}
