// Follows the generated file, and prints what it finds.

fn name<'s>(lex: &mut LexemeLexer<'s>) -> Lexeme<'s> {
    lex.extras += 1;
    if lex.slice() == "if" { Lexeme::Keyword } else { Lexeme::Name(lex.slice()) }
}

// The generated types are the program's own, so it can add methods and traits to them.
impl<'s> LexemeLexer<'s> {
    fn advance(&mut self) -> Option<(Result<Lexeme<'s>, LexemeError>, &'s str)> {
        Some((self.next()?, self.slice()))
    }
}

impl std::fmt::Display for LexemeLexer<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "before {:?}", self.remainder())
    }
}

impl From<LexemeError> for u8 {
    fn from(error: LexemeError) -> u8 {
        match error {
            LexemeError::NoMatch => 1,
            LexemeError::Rejected => 2,
            LexemeError::NoModeToPop => 3,
            LexemeError::TooDeep => 4,
            LexemeError::Unclosed => 5,
            LexemeError::BadDedent => 6,
        }
    }
}

impl LexemeSpanned<'_> {
    fn is_done(&self) -> bool {
        self.remainder().is_empty()
    }
}

impl LexemeIndex {
    fn last(&self) -> Option<std::ops::Range<usize>> {
        self.span(self.len() - 1)
    }
}

fn main() {
    let source = include_str!("input.txt");
    let mut lexer = Lexeme::lexer(source);
    while let Some(peeked) = lexer.peek().cloned() {
        let span = lexer.peek_span();
        let (item, text) = lexer.advance().unwrap();
        assert_eq!((peeked, span), (item, lexer.span()));
        let item = item.map(|token| (token, token.kind().to_string())).map_err(|error| (u8::from(error), error.to_string()));
        println!("{item:?} {text:?} {:?} {:?} {}", lexer.group("minor"), lexer.mode(), lexer.looked_to() >= lexer.span().end);
    }
    let LexemePosition { line, column, utf16_column } = lexer.locate(source.len());
    let second = lexer.locate(1);
    println!("{lexer} {} {line}:{column}:{utf16_column} {second:?} {}", lexer.extras, lexer.clone().spanned().is_done());

    const OPENERS: LexemeSet = LexemeSet::new(&[LexemeKind::Open]).with(LexemeKind::Brace).union(LexemeSet::EMPTY);
    const HAS_OPEN: bool = OPENERS.contains(LexemeKind::Open);
    let all: LexemeSet = LexemeKind::ALL.iter().copied().collect();
    let more = OPENERS | LexemeKind::Select | LexemeSet::from(LexemeKind::Dot);
    println!("{more} {more:?} {HAS_OPEN} {} {} {:?}", all.len(), LexemeSet::default().is_empty(), OPENERS.iter().max());

    let mut index = LexemeIndex::default();
    println!("{} {}", index.is_empty(), Lexeme::lexer("a b c\n").rescan(&mut index, 0..0).1.len());
    println!("{:?} {:?}", Lexeme::lexer("a 12 c\n").rescan(&mut index, 2..3), index.clone().last());
}
