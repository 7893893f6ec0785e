// Follows the generated files, and prints what they find.

// The generated types are the program's own, so it can add methods and traits to them.
impl LexemeDiagnostic {
    fn line(&self) -> String {
        let LexemeDiagnostic { error, span, at, kind, expected, .. } = self;
        let expected: &LexemeExpected = expected;
        let chars: String = expected.chars().collect();
        format!("{error:?} {span:?} {at:?} {kind:?} {:?} {chars:?} [{expected}] {self}", expected.closer())
    }
}

trait Rest {
    fn rest(self) -> usize;
}

impl Rest for LexemeCursor<'_, '_> {
    fn rest(mut self) -> usize {
        std::iter::from_fn(|| self.bump()).count()
    }
}

fn main() -> Result<(), LexemeTooLong> {
    let source = include_str!("input.txt");
    let mut lexer = Lexeme::lexer(source);
    while let Some(item) = lexer.next() {
        match item {
            Ok(token) => println!("{token:?} {:?} {}", lexer.slice(), token.kind()),
            Err(_) => println!("{}", lexer.diagnostic().line()),
        }
    }
    let kinds = [LexemeKind::Shebang, LexemeKind::Newline, LexemeKind::Type, LexemeKind::Text, LexemeKind::Shift];
    println!("{:?}", kinds.map(|kind| kind.class()));

    let buffer: LexemeBuffer<'_> = Lexeme::try_buffer_with_extras(source, 10)?;
    println!("{} {} {} {:?}", buffer.len(), buffer.is_empty(), buffer.extras, buffer.kinds());
    println!("{:?} {:?} {:?} {:?}", buffer.span(4), buffer.text(4), buffer.token(4), buffer.token(5));
    println!("{:?} {} {}", buffer.errors(), buffer.source() == source, buffer.cursor().rest());
    buffer.diagnostics().iter().for_each(|diagnostic| println!("{}", diagnostic.line()));
    println!("{} {}", Lexeme::try_buffer("")?.is_empty(), Lexeme::buffer_with_extras("a", 1).extras);

    let buffer = Lexeme::buffer("async (* a *) 7 >> b ? c; d");
    let mut cursor = buffer.cursor();
    let saved = cursor;
    println!("{:?} {:?} {} {}", cursor.peek(), cursor.nth(1), cursor.at_text("async"), cursor.eat_text("async").is_some());
    let taken: LexemeTaken<'_, '_> = cursor.eat(LexemeSet::new(&[LexemeKind::Int, LexemeKind::Text])).unwrap();
    println!("{:?} {:?} {:?} {:?} {:?}", taken.kind, taken.span, taken.text, taken.token(), cursor.last_span());
    let half = cursor.eat_prefix(LexemeKind::Greater).map(|half| half.span);
    println!("{half:?} {:?} {:?} {}", cursor.peek(), cursor.span(), cursor.index());
    println!("{} {}", cursor.expect(LexemeKind::Greater).is_ok(), cursor.at(LexemeKind::Unequal));
    let error: LexemeUnexpected = cursor.expect(LexemeKind::Semi).unwrap_err();
    let LexemeUnexpected { expected, found, span, is_near_error, .. } = error.clone();
    println!("{expected:?} {found:?} {span:?} {is_near_error} {}", error == cursor.unexpected());
    println!("{}", Box::<dyn std::error::Error>::from(error));
    cursor.skip_to(LexemeKind::Semi);
    println!("{} {}", cursor.rest(), saved.rest());

    println!("{:?}", Item::lexer("let a\n    b (let c) in d\ne\n").spanned().collect::<Vec<_>>());
    Ok(())
}
