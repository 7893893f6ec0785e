//! The syntax tree. It displays as nested lists, one statement to a line.

use super::tokens::{TokenKind, TokenSymbol as Symbol, TokenSymbols};
use std::fmt;

/// The statements of a source, and the texts of their symbols.
#[derive(Debug)]
pub struct Program {
    pub statements: Vec<Statement>,
    pub names: TokenSymbols,
}

#[derive(Debug, PartialEq)]
pub enum Statement {
    Let { name: Symbol, declared: Option<Type>, value: Expression },
    Alias { name: Symbol, meaning: Type },
    Expression(Expression),
}

#[derive(Debug, PartialEq)]
pub struct Type {
    pub name: Symbol,
    pub arguments: Vec<Type>,
}

#[derive(Debug, PartialEq)]
pub enum Expression {
    Name(Symbol),
    Int(u32),
    Str(String),
    List(Vec<Expression>),
    Binary(TokenKind, Box<Expression>, Box<Expression>),
    /// A literal that the lexer has reported, and that therefore has no value.
    Broken,
}

impl Program {
    fn show_statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Let { name, declared, value } => {
                let declared: String = declared.as_ref().map_or("_".to_owned(), |declared| self.show_type(declared));
                format!("(let {} {declared} {})", self.names.text(*name), self.show_expression(value))
            }
            Statement::Alias { name, meaning } => {
                format!("(alias {} {})", self.names.text(*name), self.show_type(meaning))
            }
            Statement::Expression(expression) => self.show_expression(expression),
        }
    }

    fn show_type(&self, shown: &Type) -> String {
        let name: &str = self.names.text(shown.name);
        let arguments: Vec<String> = shown.arguments.iter().map(|argument| self.show_type(argument)).collect();
        if arguments.is_empty() { name.to_owned() } else { format!("({name} {})", arguments.join(" ")) }
    }

    fn show_expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Name(name) => self.names.text(*name).to_owned(),
            Expression::Int(value) => value.to_string(),
            Expression::Str(value) => format!("{value:?}"),
            Expression::List(items) => {
                let items: Vec<String> = items.iter().map(|item| self.show_expression(item)).collect();
                format!("[{}]", items.join(" "))
            }
            Expression::Binary(operator, left, right) => {
                format!("({operator:?} {} {})", self.show_expression(left), self.show_expression(right))
            }
            Expression::Broken => "<broken>".to_owned(),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.statements.iter().try_for_each(|statement| writeln!(f, "{}", self.show_statement(statement)))
    }
}
