//! Regexes, read by regex-syntax, as patterns.
//!
//! regex-syntax does not know `(?&name)`. Each one is overwritten with a capture group of the same
//! length, so that error positions stay right, and that group's node is then swapped for the named
//! pattern. Its filler `k` comes out as a class where `(?i)` is in force, with the Kelvin sign unless only ASCII is folded.

use super::ascii_case;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::Map;
use crate::spec::Fold;
use lexgen_automata::limits::{Excess, Limits};
use lexgen_automata::pattern::{Anchor, Boundary, Pattern, Set};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};
use std::ops::Range;

/// The flags that a regex starts with.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    /// Whether classes are of characters, and not of bytes.
    pub unicode: bool,
    /// Whether it may only match UTF-8.
    pub text: bool,
    /// Which letters match in either case.
    pub fold: Fold,
}

/// What surrounds a regex.
pub trait Scope {
    /// The place of some bytes of the regex.
    fn span(&self, range: Range<usize>) -> Span;
    /// The pattern for a `(?&name)` that stands `depth` levels deep in the regex.
    fn named(&mut self, name: &str, span: Span, fold: Fold, depth: usize) -> Fallible<Pattern>;
    /// Whether a pattern has this name.
    fn defines(&self, _name: &str) -> bool {
        false
    }
    /// The pattern for a named group around `inner`.
    fn group(&mut self, _name: &str, _span: Span, inner: Pattern) -> Pattern {
        inner
    }
    /// What a diagnostic calls the owner of the regex.
    fn subject(&self) -> String;
}

/// The pattern that a regex stands for.
pub fn parse(source: &str, flags: Flags, limits: &Limits, scope: &mut dyn Scope) -> Fallible<Pattern> {
    let mut references = find_references(source);
    let (patched, mut ast, survey) = loop {
        let mut patched = source.to_owned();
        for range in &references {
            patched.replace_range(range.clone(), &format!("({})", "k".repeat(range.len() - 2)));
        }
        let parser = ast::parse::ParserBuilder::new().nest_limit(limits.nesting as u32).build().parse(&patched);
        let ast = parser.map_err(|error| syntax_error(&error, limits, scope))?;
        let mut survey = Survey::default();
        survey.visit(&ast, limits, scope)?;
        let in_class = |range: &&Range<usize>| survey.classes.iter().any(|class| class.contains(&range.start));
        if let Some(range) = references.iter().filter(in_class).find(|range| scope.defines(name_in(source, range))) {
            let name = name_in(source, range);
            return Err(Diagnostic::error(
                "regex",
                scope.span(range.clone()),
                format!("the pattern `{name}` cannot stand inside a class"),
            )
            .help(format!("write a choice, as in `((?&{name})|[_])`; for these very characters, escape the `?`")));
        }
        // One that is no group stood in a class or a comment, and has to be put back.
        let count = references.len();
        references.retain(|range| survey.groups.contains_key(&range.start));
        if references.len() == count {
            break (patched, ast, survey);
        }
    };
    if flags.fold == Fold::Ascii {
        ascii_case::fold(&mut ast, &patched, &mut true);
    }
    let hir = hir::translate::TranslatorBuilder::new()
        .utf8(flags.text)
        .unicode(flags.unicode)
        .case_insensitive(flags.fold == Fold::Unicode)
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
    let by_group = references.iter().map(|range| (survey.groups[&range.start], range.clone())).collect();
    let mut converter = Converter { source, references: by_group, names: &survey.names, scope };
    let pattern = converter.convert(&hir, 0)?;
    // The translation drops what is repeated no times, and forgets that a repetition of one round was lazy.
    for range in references.iter().filter(|range| converter.references.contains_key(&survey.groups[&range.start])) {
        converter.scope.named(name_in(source, range), converter.scope.span(range.clone()), Fold::None, 0)?;
    }
    Ok(if survey.is_lazy { pattern.lazily() } else { pattern })
}

fn name_in<'a>(source: &'a str, reference: &Range<usize>) -> &'a str {
    &source[reference.start + 3..reference.end - 1]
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

const BACKREFERENCE: &str = "name the group, as in `(?<tag>...)`; then `until(tag)` carries the token on to the same text, \
                             and `same_as(tag)` matches it in a mode that the token opens";

fn syntax_error(error: &ast::Error, limits: &Limits, scope: &dyn Scope) -> Box<Diagnostic> {
    let span = place(error.span(), scope);
    let found = Diagnostic::error("regex", span, error.kind().to_string());
    let at = |back: usize| error.pattern().get(error.span().start.offset.saturating_sub(back)..).unwrap_or_default();
    match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => Diagnostic::limit(Excess::Nesting(limits.nesting), span, &scope.subject()),
        // This comes before the limit on nesting is checked, so it names the rule as that would.
        ast::ErrorKind::GroupUnclosed => {
            Diagnostic::error("regex", span, format!("unclosed group in {}", scope.subject()))
        }
        ast::ErrorKind::UnsupportedLookAround => {
            found.help("use the rule options `followed_by(...)`, `not_followed_by(...)`, `preceded_by(...)` and `not_preceded_by(...)`")
        }
        ast::ErrorKind::UnsupportedBackreference if at(0).starts_with("\\0") => {
            Diagnostic::error("regex", span, "a regex has no octal escapes").help("write the number in hexadecimal, as in `\\x00`")
        }
        ast::ErrorKind::UnsupportedBackreference => found.help(BACKREFERENCE),
        // These start `\k<name>`, `\g1` and `(?P=name)`.
        _ if ["\\k", "\\g", "(?P="].iter().any(|start| (0..3).any(|back| at(back).starts_with(start))) => found.help(BACKREFERENCE),
        ast::ErrorKind::RepetitionMissing => found.help("escape it with `\\`, or write the text as a literal"),
        _ => found,
    }
}

/// What the syntax tree shows and its translation does not.
#[derive(Default)]
struct Survey {
    /// The number of each capture group, by where it starts.
    groups: Map<usize, u32>,
    /// Where the name of a group stands, by its number.
    names: Map<u32, Range<usize>>,
    classes: Vec<Range<usize>>,
    is_lazy: bool,
}

impl Survey {
    /// Also refuses a count that is past the limit.
    fn visit(&mut self, ast: &Ast, limits: &Limits, scope: &dyn Scope) -> Fallible<()> {
        use ast::RepetitionRange::{AtLeast, Bounded, Exactly};
        let parts: &[Ast] = match ast {
            Ast::ClassBracketed(class) => {
                self.classes.push(class.span.start.offset..class.span.end.offset);
                &[]
            }
            Ast::Repetition(repetition) => {
                self.is_lazy |= !repetition.greedy;
                if let ast::RepetitionKind::Range(Exactly(n) | AtLeast(n) | Bounded(_, n)) = repetition.op.kind {
                    if n as usize > limits.repeat {
                        return Err(Diagnostic::limit(
                            Excess::Repeat(limits.repeat),
                            place(&repetition.op.span, scope),
                            &scope.subject(),
                        ));
                    }
                }
                std::slice::from_ref(&repetition.ast)
            }
            Ast::Group(group) => {
                if let ast::GroupKind::CaptureName { name, .. } = &group.kind {
                    self.names.insert(name.index, name.span.start.offset..name.span.end.offset);
                }
                self.groups.extend(group.capture_index().map(|index| (group.span.start.offset, index)));
                std::slice::from_ref(&group.ast)
            }
            Ast::Alternation(alternation) => &alternation.asts,
            Ast::Concat(concat) => &concat.asts,
            _ => &[],
        };
        parts.iter().try_for_each(|part| self.visit(part, limits, scope))
    }
}

fn word(look: &Look, holds: [[bool; 2]; 2]) -> Anchor {
    Anchor::Word(Boundary { is_ascii: hir::LookSet::singleton(*look).contains_word_ascii(), holds })
}

struct Converter<'a> {
    source: &'a str,
    /// By group, those that have not been met yet.
    references: Map<u32, Range<usize>>,
    names: &'a Map<u32, Range<usize>>,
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
                Look::EndLF => Anchor::LineEnd,
                Look::StartCRLF => Anchor::AnyLineStart,
                Look::EndCRLF => Anchor::AnyLineEnd,
                Look::WordAscii | Look::WordUnicode => word(look, [[false, true], [true, false]]),
                Look::WordAsciiNegate | Look::WordUnicodeNegate => word(look, [[true, false], [false, true]]),
                Look::WordStartAscii | Look::WordStartUnicode => word(look, [[false, true], [false, false]]),
                Look::WordEndAscii | Look::WordEndUnicode => word(look, [[false, false], [true, false]]),
                Look::WordStartHalfAscii | Look::WordStartHalfUnicode => word(look, [[true, true], [false, false]]),
                Look::WordEndHalfAscii | Look::WordEndHalfUnicode => word(look, [[true, false], [true, false]]),
            }),
            HirKind::Repetition(r) => self.convert(&r.sub, depth + 1)?.repeat(r.min, r.max, !r.greedy),
            HirKind::Capture(capture) => match (self.references.remove(&capture.index), self.names.get(&capture.index))
            {
                (Some(range), _) => {
                    let fold = match capture.sub.kind().subs().first().map(Hir::kind) {
                        None => Fold::None,
                        Some(HirKind::Class(Class::Unicode(class))) if !class.is_ascii() => Fold::Unicode,
                        Some(_) => Fold::Ascii,
                    };
                    self.scope.named(name_in(self.source, &range), self.scope.span(range), fold, depth)?
                }
                (None, Some(name)) => {
                    let inner = self.convert(&capture.sub, depth + 1)?;
                    self.scope.group(&self.source[name.clone()], self.scope.span(name.clone()), inner)
                }
                (None, None) => self.convert(&capture.sub, depth + 1)?,
            },
            HirKind::Concat(parts) => Pattern::concat(self.convert_all(parts, depth + 1)?),
            HirKind::Alternation(parts) => Pattern::alt(self.convert_all(parts, depth + 1)?),
        })
    }

    fn convert_all(&mut self, parts: &[Hir], depth: usize) -> Fallible<Vec<Pattern>> {
        parts.iter().map(|part| self.convert(part, depth)).collect()
    }
}
