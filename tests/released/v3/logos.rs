// The enums for older versions of logos that this release added to lexgen-logos.

use lexgen_logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos, source = [u8])]
enum AnyByte {
    #[regex(r#""[^"]*""#)]
    Text,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos)]
enum BytePattern {
    #[token(b"a")]
    A,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos)]
enum BytePatternInText<'s> {
    #[token(b"a")]
    A(&'s str),
}

// logos 0.16 refuses these rules, so they get warnings.
#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos, skip " ", skip "#.*")]
enum Older {
    #[regex("[a-z]+")]
    Name,
    #[token("a")]
    A,
    #[regex("[0-9]*")]
    Digits,
}

#[test]
fn enums_for_older_versions() {
    assert_eq!(AnyByte::lexer(b"\"\xFF\"").collect::<Vec<_>>(), [Ok(AnyByte::Text)]);
    assert_eq!(BytePattern::lexer(b"a\xFF").collect::<Vec<_>>(), [Ok(BytePattern::A), Err(())]);
    assert_eq!(BytePattern::lexer("a").collect::<Vec<_>>(), [Ok(BytePattern::A)]);
    assert_eq!(BytePatternInText::lexer("a").collect::<Vec<_>>(), [Ok(BytePatternInText::A("a"))]);
    assert_eq!(Older::lexer("a ab 12 # c").collect::<Vec<_>>(), [Older::A, Older::Name, Older::Digits].map(Ok));
}
