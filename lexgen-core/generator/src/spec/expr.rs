//! Pattern expressions, by recursive descent. Loosest first: `|`; `-` and `&`; sequence; `!`;
//! repetition; atoms.

use super::ahead::Ahead;
use super::cursor::Cursor;
use super::{Condition, Expr, ExprKind, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use lexgen_automata::limits::Excess;
use proc_macro2::{Delimiter, TokenTree};

/// Words that start a statement, and so cannot name a pattern.
pub(super) const RESERVED: [&str; 7] = ["let", "skip", "mode", "use", "enum", "pub", "option"];

pub(super) struct Parser<'a> {
    /// What a diagnostic calls the owner of the pattern.
    pub(super) subject: &'a str,
    pub(super) nesting: usize,
    pub(super) ahead: &'a Ahead,
}

/// An expression and its height.
type Parsed = Fallible<(Expr, usize)>;

impl Parser<'_> {
    pub(super) fn parse(&self, cursor: &mut Cursor) -> Fallible<Expr> {
        Ok(self.alternation(cursor, 0)?.0)
    }

    fn node(&self, kind: ExprKind, span: Span, height: usize) -> Parsed {
        if height > self.nesting {
            return Err(Diagnostic::limit(Excess::Nesting(self.nesting), span, self.subject));
        }
        Ok((Expr { kind, span }, height))
    }

    fn join(&self, mut parts: Vec<(Expr, usize)>, kind: fn(Vec<Expr>) -> ExprKind) -> Parsed {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let span = parts[0].0.span.to(parts[parts.len() - 1].0.span);
        let height = 1 + parts.iter().map(|part| part.1).max().unwrap_or(0);
        self.node(kind(parts.into_iter().map(|part| part.0).collect()), span, height)
    }

    fn alternation(&self, cursor: &mut Cursor, depth: usize) -> Parsed {
        let mut parts = vec![self.algebra(cursor, depth)?];
        while cursor.eat('|') {
            parts.push(self.algebra(cursor, depth)?);
        }
        self.join(parts, ExprKind::Alt)
    }

    fn algebra(&self, cursor: &mut Cursor, depth: usize) -> Parsed {
        let (mut left, mut height) = self.sequence(cursor, depth)?;
        loop {
            let kind = match () {
                () if cursor.eat('-') => ExprKind::Minus,
                () if cursor.eat('&') => ExprKind::And,
                () => return Ok((left, height)),
            };
            let (right, right_height) = self.sequence(cursor, depth)?;
            let span = left.span.to(right.span);
            (left, height) = self.node(kind(Box::new(left), Box::new(right)), span, 1 + height.max(right_height))?;
        }
    }

    fn sequence(&self, cursor: &mut Cursor, depth: usize) -> Parsed {
        let mut parts = vec![self.unary(cursor, depth)?];
        while starts_operand(cursor) {
            parts.push(self.unary(cursor, depth)?);
        }
        self.join(parts, ExprKind::Seq)
    }

    fn unary(&self, cursor: &mut Cursor, depth: usize) -> Parsed {
        let first = cursor.span();
        if depth > self.nesting {
            return Err(Diagnostic::limit(Excess::Nesting(self.nesting), first, self.subject));
        }
        if cursor.eat('!') {
            let (body, height) = self.unary(cursor, depth + 1)?;
            return self.node(ExprKind::Not(Box::new(body)), first.to(cursor.last_span()), height + 1);
        }
        let (mut body, mut height) = self.atom(cursor, depth)?;
        while let Some((min, max)) = repetition(cursor)? {
            let kind = ExprKind::Repeat(Box::new(body), min, max, cursor.eat('?'));
            (body, height) = self.node(kind, first.to(cursor.last_span()), height + 1)?;
        }
        Ok((body, height))
    }

    fn atom(&self, cursor: &mut Cursor, depth: usize) -> Parsed {
        let span = cursor.span();
        let kind = match cursor.peek(0) {
            Some(TokenTree::Literal(_)) => match cursor.string()? {
                (text, true) => ExprKind::Regex(text),
                (text, false) => ExprKind::Literal(text),
            },
            Some(TokenTree::Ident(_)) if starts_operand(cursor) => match plain(&cursor.ident("a name")?.0) {
                name if name == "any" => ExprKind::Any,
                name if name == "when" && !self.ahead.defines_when && cursor.is_group(0, Delimiter::Parenthesis) => {
                    let condition = cursor.argument(|inner| Condition::read(inner, self.nesting - depth))?;
                    return self.node(ExprKind::When(condition), span.to(cursor.last_span()), 1);
                }
                name if self.ahead.with_parameters.contains(&name) && cursor.is_group(0, Delimiter::Parenthesis) => {
                    let (arguments, heights): (Vec<Expr>, Vec<usize>) =
                        cursor.list(|inner| self.alternation(inner, depth + 1))?.into_iter().unzip();
                    let height = 1 + heights.into_iter().max().unwrap_or(0);
                    return self.node(ExprKind::Name(name, arguments), span.to(cursor.last_span()), height);
                }
                name => ExprKind::Name(name, Vec::new()),
            },
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis => {
                let (inner, height) = cursor.argument(|inner| self.alternation(inner, depth + 1))?;
                return Ok((Expr { span, ..inner }, height));
            }
            _ => {
                return Err(cursor.expected("a pattern").help("literal text is written \"...\", and a regex r\"...\""));
            }
        };
        self.node(kind, span, 1)
    }
}

/// Whether the next statement starts here, as it does where a `;` was forgotten.
pub(super) fn starts_statement(cursor: &Cursor) -> bool {
    let Some(word) = cursor.word(0) else { return cursor.is_punct(0, '#') };
    RESERVED.contains(&word.as_str())
        || cursor.is_punct(1, '=')
        || ([Delimiter::Parenthesis, Delimiter::Brace].iter().any(|&kind| cursor.is_group(1, kind))
            && cursor.is_punct(2, '='))
}

fn starts_operand(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Ident(_)) => !starts_statement(cursor),
        Some(TokenTree::Literal(_)) => true,
        _ => cursor.is_punct(0, '!') || cursor.is_group(0, Delimiter::Parenthesis),
    }
}

fn repetition(cursor: &mut Cursor) -> Fallible<Option<(u32, Option<u32>)>> {
    for (sign, counts) in [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))] {
        if cursor.eat(sign) {
            return Ok(Some(counts));
        }
    }
    if !cursor.is_group(0, Delimiter::Brace) {
        return Ok(None);
    }
    let mut inner = cursor.enter(Delimiter::Brace, "`{`")?;
    let min: u32 = inner.number()?;
    let max: Option<u32> = match inner.eat(',') {
        false => Some(min),
        true if inner.is_done() => None,
        true => Some(inner.number()?),
    };
    inner.finish()?;
    if max.is_some_and(|max| max < min) {
        return Err(Diagnostic::syntax(cursor.last_span(), "the first count must not be above the second"));
    }
    Ok(Some((min, max)))
}
