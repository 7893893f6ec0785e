skip " ";
Keyword(TokenKind) = "if", value = TokenKind::If;
Name { symbol: LexSymbol } = r"[a-z]+", intern = exact;
Length { of_word: usize } = r"#[a-z]+", |lex| lex.slice().len() - 1;
// A group has the name of the field, so the callback only checks.
Number { digits: u8 } = r"(?<digits>[0-9]+)", |lex| lex.slice() != "0";
Arrow = "->";
Minus = "-";
Sign = "-", after(Minus, Arrow);
