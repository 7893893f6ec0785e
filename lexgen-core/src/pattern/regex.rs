//! Regexes, read by regex-syntax, as patterns.
//!
//! regex-syntax does not know `(?&name)`. Each one is overwritten with a capture group of the same
//! length, so that error positions stay right, and that group's node is then swapped for the named
//! pattern. Its filler `x` comes out as a class where `(?i)` is in force, which tells us to fold.

use super::{Anchor, Pattern, Set};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::Map;
use crate::limits::{Excess, Limits};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};
use std::ops::Range;

/// The flags that a regex starts with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flags {
    pub(crate) unicode: bool,
    /// Whether it may only match UTF-8.
    pub(crate) text: bool,
    pub(crate) fold: bool,
}

/// What surrounds a regex.
pub(crate) trait Scope {
    /// The place of some bytes of the regex.
    fn span(&self, range: Range<usize>) -> Span;
    /// The pattern for a `(?&name)` that stands `depth` levels deep in the regex.
    fn named(&mut self, name: &str, span: Span, fold: bool, depth: usize) -> Fallible<Pattern>;
    /// What a diagnostic calls the owner of the regex.
    fn subject(&self) -> String;
}

pub(crate) fn parse(source: &str, flags: Flags, limits: &Limits, scope: &mut dyn Scope) -> Fallible<Pattern> {
    let mut references = find_references(source);
    let (patched, ast, groups) = loop {
        let mut patched = source.to_owned();
        for range in &references {
            patched.replace_range(range.clone(), &format!("({})", "x".repeat(range.len() - 2)));
        }
        let parser = ast::parse::ParserBuilder::new().nest_limit(limits.nesting as u32).build().parse(&patched);
        let ast = parser.map_err(|error| syntax_error(&error, limits, scope))?;
        let mut groups: Map<usize, u32> = Map::default();
        survey(&ast, &mut groups, limits, scope)?;
        // One that is no group stood in a class or a comment, and has to be put back.
        let count = references.len();
        references.retain(|range| groups.contains_key(&range.start));
        if references.len() == count {
            break (patched, ast, groups);
        }
    };
    let hir = hir::translate::TranslatorBuilder::new()
        .utf8(flags.text)
        .unicode(flags.unicode)
        .case_insensitive(flags.fold)
        .multi_line(true)
        .build()
        .translate(&patched, &ast)
        .map_err(|error| {
            let found = Diagnostic::error("regex", place(error.span(), scope), error.kind().to_string());
            match error.kind() {
                hir::ErrorKind::InvalidUtf8 => found.help("to scan bytes, set the lexer option `utf8 = false`"),
                _ => found,
            }
        })?;
    let references = references.into_iter().map(|range| (groups[&range.start], range)).collect();
    Converter { source, references, scope }.convert(&hir, 0)
}

fn find_references(source: &str) -> Vec<Range<usize>> {
    let reference = |(start, _): (usize, &str)| -> Option<Range<usize>> {
        let rest = &source[start + 3..];
        let length = rest.find(|c: char| c != '_' && !c.is_alphanumeric())?;
        (length > 0 && rest[length..].starts_with(')')).then_some(start..start + length + 4)
    };
    source.match_indices("(?&").filter_map(reference).collect()
}

fn place(span: &ast::Span, scope: &dyn Scope) -> Span {
    scope.span(span.start.offset..span.end.offset)
}

fn syntax_error(error: &ast::Error, limits: &Limits, scope: &dyn Scope) -> Box<Diagnostic> {
    let span = place(error.span(), scope);
    let found = Diagnostic::error("regex", span, error.kind().to_string());
    match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => Excess::Nesting(limits.nesting).at(span, &scope.subject()),
        // This comes before the limit on nesting is checked, so it names the rule as that would.
        ast::ErrorKind::GroupUnclosed => {
            Diagnostic::error("regex", span, format!("unclosed group in {}", scope.subject()))
        }
        ast::ErrorKind::UnsupportedLookAround => {
            found.help("use the rule options `followed_by(...)` and `not_followed_by(...)`, or a mode")
        }
        ast::ErrorKind::RepetitionMissing => found.help("escape it with `\\`, or write the text as a literal"),
        _ => found,
    }
}

/// Notes where the capture groups start, and refuses what a scanner cannot honour.
fn survey(ast: &Ast, groups: &mut Map<usize, u32>, limits: &Limits, scope: &dyn Scope) -> Fallible<()> {
    use ast::AssertionKind::{EndLine, EndText, StartLine, StartText};
    use ast::RepetitionRange::{AtLeast, Bounded, Exactly};
    let no_crlf = |flags: &ast::Flags| -> Fallible<()> {
        if flags.flag_state(ast::Flag::CRLF) == Some(true) {
            let message = "the flag `R` is not supported";
            return Err(Diagnostic::error("regex", place(&flags.span, scope), message)
                .help("`$` already holds before \"\\r\\n\"; for `.`, write `[^\\r\\n]`"));
        }
        Ok(())
    };
    let parts: &[Ast] = match ast {
        Ast::Flags(set) => return no_crlf(&set.flags),
        Ast::Assertion(assertion) if !matches!(assertion.kind, StartLine | EndLine | StartText | EndText) => {
            return Err(Diagnostic::error("regex", place(&assertion.span, scope), "word boundaries are not supported")
                .help("the longest match makes most of them needless; otherwise use `not_followed_by(r\"\\w\")`"));
        }
        Ast::Repetition(repetition) => {
            if let ast::RepetitionKind::Range(Exactly(n) | AtLeast(n) | Bounded(_, n)) = repetition.op.kind {
                if n as usize > limits.repeat {
                    return Err(Excess::Repeat(limits.repeat).at(place(&repetition.op.span, scope), &scope.subject()));
                }
            }
            std::slice::from_ref(&repetition.ast)
        }
        Ast::Group(group) => {
            group.flags().map_or(Ok(()), no_crlf)?;
            groups.extend(group.capture_index().map(|index| (group.span.start.offset, index)));
            std::slice::from_ref(&group.ast)
        }
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    };
    parts.iter().try_for_each(|part| survey(part, groups, limits, scope))
}

struct Converter<'a> {
    source: &'a str,
    references: Map<u32, Range<usize>>,
    scope: &'a mut dyn Scope,
}

impl Converter<'_> {
    fn convert(&mut self, hir: &Hir, depth: usize) -> Fallible<Pattern> {
        Ok(match hir.kind() {
            HirKind::Empty => Pattern::empty(),
            HirKind::Literal(literal) => Pattern::literal(&literal.0),
            HirKind::Class(Class::Unicode(class)) => {
                Pattern::chars(Set::new(class.iter().map(|r| (r.start().into(), r.end().into())).collect()))
            }
            HirKind::Class(Class::Bytes(class)) => {
                Pattern::bytes(Set::new(class.iter().map(|r| (r.start().into(), r.end().into())).collect()))
            }
            HirKind::Look(look) => Pattern::anchor(match look {
                Look::Start => Anchor::InputStart,
                Look::End => Anchor::InputEnd,
                Look::StartLF => Anchor::LineStart,
                // `survey` has refused all others.
                _ => Anchor::LineEnd,
            }),
            HirKind::Repetition(r) => self.convert(&r.sub, depth + 1)?.repeat(r.min, r.max, !r.greedy),
            HirKind::Capture(capture) => match self.references.get(&capture.index) {
                Some(range) => {
                    let fold = !matches!(capture.sub.kind(), HirKind::Literal(_));
                    let span = self.scope.span(range.clone());
                    self.scope.named(&self.source[range.start + 3..range.end - 1], span, fold, depth)?
                }
                None => self.convert(&capture.sub, depth + 1)?,
            },
            HirKind::Concat(parts) => Pattern::concat(self.convert_all(parts, depth + 1)?),
            HirKind::Alternation(parts) => Pattern::alt(self.convert_all(parts, depth + 1)?),
        })
    }

    fn convert_all(&mut self, parts: &[Hir], depth: usize) -> Fallible<Vec<Pattern>> {
        parts.iter().map(|part| self.convert(part, depth)).collect()
    }
}
