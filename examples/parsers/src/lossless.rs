//! rowan wants every byte in a token. With trivia as tokens in place of skips, tokens and errors tile the input.

use lexgen_macro::Lexer;
use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};

/// One enum for tokens and nodes. The variants without a rule are never yielded.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum Kind {
    #[regex(r"\s+")]
    Whitespace,
    #[regex(r";[^\r\n]*")]
    Comment,
    #[regex(r"[\w+*-]+")]
    Atom,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    Error,
    List,
    Root,
}

impl From<Kind> for SyntaxKind {
    fn from(kind: Kind) -> Self {
        Self(kind as u16)
    }
}

/// The tree of nested lists in `source`. Its text is `source`, whatever is wrong with that.
pub fn parse(source: &str) -> GreenNode {
    let (mut builder, mut lexer, mut depth) = (GreenNodeBuilder::new(), Kind::lexer(source), 0);
    builder.start_node(Kind::Root.into());
    while let Some(token) = lexer.next() {
        let kind = token.unwrap_or(Kind::Error);
        if kind == Kind::Open {
            builder.start_node(Kind::List.into());
            depth += 1;
        }
        builder.token(kind.into(), lexer.slice());
        if kind == Kind::Close && depth > 0 {
            builder.finish_node();
            depth -= 1;
        }
    }
    (0..=depth).for_each(|_| builder.finish_node());
    builder.finish()
}

#[test]
fn nothing_is_lost() {
    let source = "(+ 1 ; one\r\n  (é €)) ) (open";
    let tree = parse(source);
    assert_eq!(tree.to_string(), source);
    let kinds: Vec<SyntaxKind> = tree.children().map(|child| child.kind()).collect();
    assert_eq!(kinds, [Kind::List, Kind::Whitespace, Kind::Close, Kind::Whitespace, Kind::List].map(SyntaxKind::from));
}
