//! Recursive descent on the buffer's cursor. The cursor remembers which kinds were tried, and so words the errors.

use super::tokens::{
    Token, TokenBuffer, TokenCursor, TokenKind as Kind, TokenSet, TokenSymbol as Symbol, TokenUnexpected,
};
use super::tree::{Expression, Statement, Type};

type Parsed<T> = Result<T, TokenUnexpected>;

/// The binary operators, from those that bind most loosely to those that bind most tightly.
const LEVELS: [TokenSet; 3] = [
    TokenSet::new(&[Kind::Less, Kind::Greater, Kind::AtLeast]),
    TokenSet::new(&[Kind::Shift]),
    TokenSet::new(&[Kind::Plus]),
];

/// The statements that could be parsed, and the syntax errors of the others.
pub fn parse(buffer: &TokenBuffer) -> (Vec<Statement>, Vec<TokenUnexpected>) {
    let mut cursor: TokenCursor = buffer.cursor();
    let (mut statements, mut errors): (Vec<Statement>, Vec<TokenUnexpected>) = (Vec::new(), Vec::new());
    while cursor.peek().is_some() {
        match statement(&mut cursor) {
            Ok(statement) => statements.push(statement),
            Err(error) => {
                // An unclosed string takes the `;` of its line along, which needs no second message.
                if !error.is_near_error {
                    errors.push(error);
                }
                // Stopping at `let` too saves the next statement if this one lacks its `;`.
                cursor.skip_to(TokenSet::new(&[Kind::Semicolon, Kind::Let]));
                cursor.eat(Kind::Semicolon);
            }
        }
    }
    (statements, errors)
}

fn statement(cursor: &mut TokenCursor) -> Parsed<Statement> {
    let statement: Statement = if cursor.eat(Kind::Let).is_some() {
        let name: Symbol = name(cursor)?;
        let declared: Option<Type> = cursor.eat(Kind::Colon).map(|_| type_name(cursor)).transpose()?;
        cursor.expect(Kind::Assign)?;
        Statement::Let { name, declared, value: expression(cursor)? }
    } else if cursor.nth(1) == Some(Kind::Name) && cursor.eat_text("type").is_some() {
        // No expression starts with two names, so `type` is a keyword here and a name everywhere else.
        let name: Symbol = name(cursor)?;
        cursor.expect(Kind::Assign)?;
        Statement::Alias { name, meaning: type_name(cursor)? }
    } else {
        Statement::Expression(expression(cursor)?)
    };
    cursor.expect(Kind::Semicolon)?;
    Ok(statement)
}

fn name(cursor: &mut TokenCursor) -> Parsed<Symbol> {
    match cursor.expect(Kind::Name)?.token() {
        Some(Token::Name(symbol)) => Ok(symbol),
        _ => unreachable!("no lexical error stands for a name"),
    }
}

fn type_name(cursor: &mut TokenCursor) -> Parsed<Type> {
    let name: Symbol = name(cursor)?;
    if cursor.eat(Kind::Less).is_none() {
        return Ok(Type { name, arguments: Vec::new() });
    }
    let arguments: Vec<Type> = separated(cursor, type_name)?;
    // The lexer takes the end of `List<List<int>>` for a shift, so take just one `>` off it.
    cursor.eat_prefix(Kind::Greater).ok_or_else(|| cursor.unexpected())?;
    Ok(Type { name, arguments })
}

fn expression(cursor: &mut TokenCursor) -> Parsed<Expression> {
    binary(cursor, &LEVELS)
}

fn binary(cursor: &mut TokenCursor, levels: &[TokenSet]) -> Parsed<Expression> {
    let Some((&operators, tighter)) = levels.split_first() else { return operand(cursor) };
    let mut left: Expression = binary(cursor, tighter)?;
    while let Some(operator) = cursor.eat(operators) {
        left = Expression::Binary(operator.kind, Box::new(left), Box::new(binary(cursor, tighter)?));
    }
    Ok(left)
}

fn operand(cursor: &mut TokenCursor) -> Parsed<Expression> {
    if cursor.eat(Kind::OpenParen).is_some() {
        let inner: Expression = expression(cursor)?;
        cursor.expect(Kind::CloseParen)?;
        return Ok(inner);
    }
    if cursor.eat(Kind::OpenBracket).is_some() {
        let items: Vec<Expression> =
            if cursor.at(Kind::CloseBracket) { Vec::new() } else { separated(cursor, expression)? };
        cursor.expect(Kind::CloseBracket)?;
        return Ok(Expression::List(items));
    }
    Ok(match cursor.expect(TokenSet::new(&[Kind::Name, Kind::Int, Kind::Str]))?.token() {
        Some(Token::Name(symbol)) => Expression::Name(symbol),
        Some(Token::Int(value)) => Expression::Int(value),
        Some(Token::Str(value)) => Expression::Str(value),
        // A faulty literal has its kind but no token. The lexer has reported it, so parsing just goes on.
        _ => Expression::Broken,
    })
}

/// One item or more, with commas between them.
fn separated<T>(cursor: &mut TokenCursor, item: fn(&mut TokenCursor) -> Parsed<T>) -> Parsed<Vec<T>> {
    let mut items: Vec<T> = vec![item(cursor)?];
    while cursor.eat(Kind::Comma).is_some() {
        items.push(item(cursor)?);
    }
    Ok(items)
}
