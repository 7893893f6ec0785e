// Follows the generated files of both specs, and prints what it finds.

// Names that a program was free to take.
#[allow(dead_code)]
struct LexemeKind;
#[allow(dead_code)]
struct LexemeSet;
#[allow(dead_code)]
struct LexemeIndex;

#[allow(dead_code)]
impl Lexeme {
    fn kind(&self) {}
}

#[allow(dead_code)]
impl LexemeLexer<'_> {
    fn peek(&self) {}
    fn peek_span(&self) {}
    fn looked_to(&self) {}
    fn rescan(&self) {}
    fn give_back(&self) {}
}

fn main() -> std::io::Result<()> {
    let source = include_str!("input.txt");
    let mut lexer: LexemeLexer<'_> = Lexeme::lexer_with_extras(source, 10);
    while let Some(token) = lexer.next() {
        let place: LexemePosition = lexer.locate(lexer.span().start);
        let modes = (lexer.mode(), lexer.mode_depth(), lexer.mode_opened());
        println!("{token:?} {:?} {:?} {}:{}:{} {modes:?}", lexer.span(), lexer.slice(), place.line, place.column, place.utf16_column);
    }
    println!("{} {:?} {} {lexer:?} {:?}", lexer.extras, lexer.remainder(), lexer.source().len(), lexer.clone().locate(0));

    let mut spanned: LexemeSpanned<'_> = Lexeme::lexer(source).spanned();
    spanned.next();
    spanned.bump(1);
    spanned.push_mode(LexemeMode::Inner);
    let mut state: LexemeState = spanned.state();
    state.offset += 1;
    println!("{:?} {:?} {:?} {}", spanned.clone().next(), spanned.pop_mode(), state.modes().collect::<Vec<_>>(), state == state.clone());
    println!("{} {:?} {spanned:?}", lexer.resume(&state), lexer.clone().next());
    lexer.set_mode(LexemeMode::Main);
    let mut buffer = (Vec::new(), Vec::new());
    let counts: [Result<usize, LexemeTooLong>; 2] = [lexer.fill_at_most(&mut buffer, 2), lexer.fill(&mut buffer)];
    println!("{counts:?} {:?} {:?}", buffer.0[1], buffer.1[1]);

    let mut chunks: LexemeChunks = Lexeme::chunks();
    chunks.set_limit(100);
    chunks.feed(b"if a")?;
    let mut batch: LexemeBatch<'_> = chunks.tokens();
    println!("{:?} {}", batch.next(), batch.need_more());
    drop(batch);
    chunks.read_from(&mut &b"b 1"[..])?;
    chunks.finish()?;
    println!("{:?}", chunks.tokens().collect::<Vec<_>>());
    let mut reader: LexemeReader<&[u8]> = Lexeme::reader(&b"\nab if"[..]).with_limit(50);
    println!("{:?} {:?} {}", reader.next().transpose()?, reader.slice().to_owned(), reader.lexer().extras);

    println!("{:?}", Bytes::lexer(b"\xFF\x80\0aB12f?").spanned().collect::<Vec<_>>());
    Ok(())
}
