//! Cuts Rust text into words, literals, signs and brackets, in a way that suits every edition.
//!
//! proc-macro2 cannot do this inside a macro. There it hands text to the compiler, which reads it by the macro's own edition,
//! fails the build for `a ## b`, and gives tokens that have no places.

use std::ops::Range;
use std::rc::Rc;

/// Text whose brackets nest deeper is not read, since the walks over its tokens are recursive.
const DEEPEST: usize = 256;

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// The token's bytes in the text.
    pub(super) span: Range<usize>,
}

#[derive(Clone)]
pub(super) enum Kind {
    /// A name without its `r#`, a keyword or a number.
    Word(String),
    /// What stands between the quotes of a string or a character.
    Literal(String),
    Sign(char),
    /// The opening bracket, and the tokens inside.
    Group(char, Rc<[Token]>),
}

impl Token {
    pub(super) fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub(super) fn literal(&self) -> Option<&str> {
        if let Kind::Literal(text) = &self.kind { Some(text) } else { None }
    }

    pub(super) fn is_sign(&self, wanted: char) -> bool {
        matches!(self.kind, Kind::Sign(sign) if sign == wanted)
    }

    /// The tokens inside brackets of any kind.
    pub(super) fn inside(&self) -> Option<&[Token]> {
        if let Kind::Group(_, inner) = &self.kind { Some(inner) } else { None }
    }

    /// The tokens inside brackets that start with `wanted`.
    pub(super) fn inside_of(&self, wanted: char) -> Option<&[Token]> {
        self.inside().filter(|_| matches!(self.kind, Kind::Group(open, _) if open == wanted))
    }
}

/// `tokens`, and then the contents of each pair of brackets among them, at any depth.
pub(super) fn levels(tokens: &[Token]) -> Vec<&[Token]> {
    [tokens].into_iter().chain(tokens.iter().filter_map(Token::inside).flat_map(levels)).collect()
}

/// The token trees of `text`, or `None` if its brackets do not pair up.
pub(super) fn trees(text: &str) -> Option<Vec<Token>> {
    // Each open bracket, with its offset and the tokens that came before it.
    let mut open: Vec<(char, usize, Vec<Token>)> = Vec::new();
    let mut tokens: Vec<Token> = Vec::new();
    for token in flat(text) {
        match token.kind {
            Kind::Sign('(' | '[' | '{') if open.len() == DEEPEST => return None,
            Kind::Sign(bracket @ ('(' | '[' | '{')) => {
                open.push((bracket, token.span.start, std::mem::take(&mut tokens)));
            }
            Kind::Sign(')' | ']' | '}') => {
                let (bracket, start, before) = open.pop()?;
                let inner = std::mem::replace(&mut tokens, before);
                tokens.push(Token { kind: Kind::Group(bracket, inner.into()), span: start..token.span.end });
            }
            _ => tokens.push(token),
        }
    }
    open.is_empty().then_some(tokens)
}

/// `text` with a blank between the tokens that later editions refuse to see side by side, as in `digit"."` and `##`.
pub(in crate::spec) fn for_any_edition(text: &str) -> String {
    let (mut out, mut copied) = (String::new(), 0);
    for pair in flat(text).windows(2) {
        let (first, at) = (&pair[0], pair[1].span.start);
        if first.span.end == at
            && (first.word().is_some() || first.is_sign('#'))
            && text[at..].starts_with(['#', '"', '\''])
        {
            out += &text[copied..at];
            out.push(' ');
            copied = at;
        }
    }
    out + &text[copied..]
}

/// The tokens of `text`, with each bracket as a sign. Comments are left out, and so are doc comments.
fn flat(text: &str) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (length, kind) = if is_blank(first) {
            (first.len_utf8(), None)
        } else if rest.starts_with("//") {
            (rest.find('\n').unwrap_or(rest.len()), None)
        } else if rest.starts_with("/*") {
            (comment_length(rest), None)
        } else if let Some((length, inner)) = literal(rest) {
            (length, Some(Kind::Literal(inner.to_owned())))
        } else if is_in_word(first) {
            let name = rest.strip_prefix("r#").filter(|name| name.starts_with(is_in_word)).unwrap_or(rest);
            let word = &name[..name.find(|next| !is_in_word(next)).unwrap_or(name.len())];
            (rest.len() - name.len() + word.len(), Some(Kind::Word(word.to_owned())))
        } else {
            (first.len_utf8(), Some(Kind::Sign(first)))
        };
        tokens.extend(kind.map(|kind| Token { kind, span: at..at + length }));
        at += length;
    }
    tokens
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200E}' | '\u{200F}')
}

/// Outside comments and literals, Rust has characters beyond ASCII only in names and as blanks.
fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !(character.is_ascii() || is_blank(character))
}

/// The length of the block comment that `text` starts with. Such comments nest.
fn comment_length(text: &str) -> usize {
    let (mut depth, mut at): (usize, usize) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// The length and the inside of the string or character that `text` starts with. One that is never closed takes all the rest.
fn literal(text: &str) -> Option<(usize, &str)> {
    let body = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let (inner, closer, end) = if let Some(raw) = body.strip_prefix('r') {
        let inner = raw.trim_start_matches('#').strip_prefix('"')?;
        let closer = format!("\"{}", &raw[..raw.len() - inner.len() - 1]);
        (inner, closer.len(), inner.find(&closer))
    } else {
        let inner = body.strip_prefix(['"', '\''])?;
        let quote = body.as_bytes()[0];
        let is_lifetime = quote == b'\'' && !inner.starts_with('\\') && inner.chars().nth(1) != Some('\'');
        if is_lifetime {
            return None;
        }
        let mut is_escaped = false;
        let closes = |byte: u8| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && byte == b'\\';
            !was_escaped && byte == quote
        };
        (inner, 1, inner.bytes().position(closes))
    };
    Some(end.map_or((text.len(), inner), |end| (text.len() - inner.len() + end + closer, &inner[..end])))
}
