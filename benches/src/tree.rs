//! Whole parses into a tree, by recursive descent. Each parser is written once, and runs over either lexer.

use crate::Fallible;
use crate::inputs::Input;
use crate::parser::{Parser, json, scheme};
use crate::table::{Table, best, turn};
use std::ops::Range;

/// The nodes of a tree lie in one vector, each after its children, as a fast parser would have them.
#[derive(Clone, Copy)]
enum Node<'s> {
    Constant(u8),
    Number(f64),
    Text(&'s str),
    /// With the index of its first descendant.
    List(usize),
    Map(usize),
    Quoted(usize),
}

fn checksum(nodes: &[Node]) -> u64 {
    let of = |node: &Node| match *node {
        Node::Constant(which) => which.into(),
        Node::Number(value) => value.to_bits(),
        Node::Text(text) => text.len() as u64,
        Node::List(first) | Node::Map(first) | Node::Quoted(first) => first as u64,
    };
    nodes.iter().step_by(97).map(of).fold(nodes.len() as u64, |sum, value| sum.rotate_left(7) ^ value)
}

macro_rules! parsers {
    ($module:ident, $lexers:ident) => {
        mod $module {
            use super::{Node, Parser, Range, json::$lexers::Token as Json, scheme::$lexers::Token as Scheme};

            pub fn value<'s, L, E>(parser: &mut Parser<L, Json<'s>, E>, nodes: &mut Vec<Node<'s>>) -> Option<()>
            where
                L: Iterator<Item = (Result<Json<'s>, E>, Range<usize>)>,
            {
                let (first, token) = (nodes.len(), *parser.token.as_ref()?.as_ref().ok()?);
                parser.bump();
                let node = match token {
                    Json::Null => Node::Constant(0),
                    Json::False => Node::Constant(1),
                    Json::True => Node::Constant(2),
                    Json::Number(text) => Node::Number(text.parse().ok()?),
                    Json::Str(text) => Node::Text(text),
                    Json::LBracket => {
                        while !matches!(parser.token, Some(Ok(Json::RBracket))) {
                            if nodes.len() > first {
                                matches!(parser.token, Some(Ok(Json::Comma))).then(|| parser.bump())?;
                            }
                            value(parser, nodes)?;
                        }
                        parser.bump();
                        Node::List(first)
                    }
                    Json::LBrace => {
                        while !matches!(parser.token, Some(Ok(Json::RBrace))) {
                            if nodes.len() > first {
                                matches!(parser.token, Some(Ok(Json::Comma))).then(|| parser.bump())?;
                            }
                            let Some(Ok(Json::Str(key))) = parser.token else { return None };
                            nodes.push(Node::Text(key));
                            parser.bump();
                            matches!(parser.token, Some(Ok(Json::Colon))).then(|| parser.bump())?;
                            value(parser, nodes)?;
                        }
                        parser.bump();
                        Node::Map(first)
                    }
                    _ => return None,
                };
                nodes.push(node);
                Some(())
            }

            /// The few lists that block comments leave open end with the input.
            pub fn datum<'s, L, E>(parser: &mut Parser<L, Scheme<'s>, E>, nodes: &mut Vec<Node<'s>>) -> Option<()>
            where
                L: Iterator<Item = (Result<Scheme<'s>, E>, Range<usize>)>,
            {
                let (first, token) = (nodes.len(), *parser.token.as_ref()?.as_ref().ok()?);
                parser.bump();
                let node = match token {
                    Scheme::Symbol(text) | Scheme::Str(text) | Scheme::Char(text) => Node::Text(text),
                    Scheme::Number(text) => text.parse().map_or(Node::Text(text), Node::Number),
                    Scheme::Quote | Scheme::Quasiquote | Scheme::Unquote | Scheme::Splice => {
                        datum(parser, nodes).map(|()| Node::Quoted(first))?
                    }
                    Scheme::LParen | Scheme::LBracket | Scheme::Vector => {
                        while !matches!(parser.token, None | Some(Ok(Scheme::RParen | Scheme::RBracket))) {
                            datum(parser, nodes)?;
                        }
                        parser.bump();
                        Node::List(first)
                    }
                    _ => Node::Constant(3),
                };
                nodes.push(node);
                Some(())
            }
        }
    };
}

parsers!(over_lexgen, ours);
parsers!(over_logos, peer);

pub fn run<'a>(inputs: impl Iterator<Item = &'a Input>, rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&["MB/s", "whole parse / logos"]);
    for input in inputs.filter(|input| input.texts.len() == 1) {
        let text = &input.texts[0][..];
        macro_rules! parse {
            ($lexer:expr, $item:path) => {{
                let mut nodes: Vec<Node> = Vec::new();
                let whole = move || {
                    let mut parser = Parser::new($lexer.spanned());
                    nodes.clear();
                    while parser.token.is_some() {
                        $item(&mut parser, &mut nodes).expect("the input has no mistakes");
                    }
                    checksum(&nodes)
                };
                (0, turn(whole))
            }};
        }
        let field = match input.grammar.name {
            "json" => [
                parse!(json::ours::Token::lexer(text), over_lexgen::value),
                parse!(logos::Lexer::new(text), over_logos::value),
            ],
            "scheme" => [
                parse!(scheme::ours::Token::lexer(text), over_lexgen::datum),
                parse!(logos::Lexer::new(text), over_logos::datum),
            ],
            _ => continue,
        };
        let [ours, theirs] = best(&input.name, rounds, field)?;
        table.row(&input.name, &[text.len() as f64 / 1e6 / ours, theirs / ours]);
    }
    table.finish();
    Ok(())
}
