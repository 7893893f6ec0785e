//! A whole front end for a small language, from text to a syntax tree and messages.
//!
//! ```text
//! program    = statement*
//! statement  = "let" name (":" type)? "=" expression ";" | "type" name "=" type ";" | expression ";"
//! type       = name ("<" type ("," type)* ">")?
//! expression = operand (("<" | ">" | ">=" | ">>" | "+") operand)*
//! operand    = name | integer | string | "(" expression ")" | "[" (expression ("," expression)*)? "]"
//! ```
//!
//! `type` is a soft keyword, so it can also be a name. To see the tree or the messages for a file:
//!
//! ```sh
//! cargo run -p lexgen-parser-examples --example front_end -- examples/parsers/programs/bad.mini
//! ```

pub mod messages;
mod parser;
#[cfg(test)]
mod tests;
pub mod tokens;
pub mod tree;

use messages::Message;
use tokens::{Token, TokenBuffer};
use tree::Program;

/// The statements that could be parsed, and a message for each error, in the order of the source.
pub fn parse(source: &str) -> (Program, Vec<Message>) {
    let buffer: TokenBuffer = Token::buffer(source);
    let (statements, syntax_errors) = parser::parse(&buffer);
    let messages: Vec<Message> = messages::collect(buffer.diagnostics(), &syntax_errors);
    (Program { statements, names: buffer.extras }, messages)
}
