//! From the expressions of a spec to patterns: resolves names, folds case and splits off anchors.

use super::regex::{self, Flags, Scope};
use super::{Anchor, Pattern, anchors};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::{Map, RuleId};
use crate::limits::Excess;
use crate::spec::{Expr, ExprKind, Grammar, Rule, Text};
use std::ops::Range;

/// A rule, or the part of one that has the same anchors.
#[derive(Clone, Debug)]
pub(crate) struct Arm {
    pub(crate) rule: RuleId,
    pub(crate) start: Option<Anchor>,
    pub(crate) body: Pattern,
    /// The rests of the input that may follow a match, if not all of them.
    pub(crate) rest: Option<Pattern>,
}

impl Arm {
    pub(crate) fn is_conditional(&self) -> bool {
        self.start.is_some() || self.rest.is_some()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Lowered {
    pub(crate) arms: Vec<Arm>,
    /// For each named pattern, whether a rule needs it.
    pub(crate) used: Vec<bool>,
}

pub(crate) fn lower(grammar: &Grammar) -> Result<Lowered, Vec<Diagnostic>> {
    let mut lowerer = Lowerer {
        grammar,
        indexes: grammar.names.iter().enumerate().map(|(index, named)| (named.name.as_str(), index)).collect(),
        done: Map::default(),
        open: Vec::new(),
        used: vec![false; grammar.names.len()],
        subject: String::new(),
        depth: 0,
        size: 0,
    };
    let mut arms: Vec<Arm> = Vec::new();
    let mut errors: Vec<Diagnostic> = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        lowerer.subject = grammar.describe(RuleId::new(index));
        match lowerer.rule(RuleId::new(index), rule) {
            Ok(found) => arms.extend(found),
            Err(error) => errors.push(*error),
        }
        if lowerer.size > grammar.options.limits.nfa_size {
            return Err(errors);
        }
    }
    let used = lowerer.used.clone();
    // Where a limit stopped a rule, the names that it did not reach would all say the same again.
    if !errors.iter().any(|error| error.code == "limit") {
        for named in &grammar.names {
            lowerer.subject = format!("the pattern `{}`", named.name);
            errors.extend(lowerer.named(&named.name, named.span, false).err().map(|error| *error));
            if errors.last().is_some_and(|error| error.code == "limit") {
                break;
            }
        }
    }
    if errors.is_empty() { Ok(Lowered { arms, used }) } else { Err(errors) }
}

struct Lowerer<'a> {
    grammar: &'a Grammar,
    indexes: Map<&'a str, usize>,
    done: Map<(usize, bool), Fallible<Pattern>>,
    /// The names being lowered, outermost first.
    open: Vec<usize>,
    used: Vec<bool>,
    subject: String,
    depth: usize,
    /// The expanded size of all rules so far.
    size: usize,
}

impl Lowerer<'_> {
    fn rule(&mut self, id: RuleId, rule: &Rule) -> Fallible<Vec<Arm>> {
        let span = rule.pattern.span;
        let pattern = self.top(&rule.pattern, rule.fold)?;
        let branches = self.split(&pattern, span)?;
        if branches.iter().any(|branch| branch.body.nullable) {
            return Err(Diagnostic::error("empty_match", span, format!("{} matches the empty text", self.subject))
                .witness(b"")
                .help("a token takes at least one character: write `+` for `*`, or escape a `*` or `?` that is text"));
        }
        if pattern.lazy && branches.iter().any(|branch| branch.end.is_some() || branches.len() > 1) {
            return Err(Diagnostic::error("anchor", span, "a lazy quantifier cannot be combined with this anchor")
                .help("say what the repeated part may not contain, as in `[^\\r\\n]*$`"));
        }
        let text = self.grammar.options.text;
        let mut conditions: Vec<Pattern> = Vec::new();
        for (expr, wanted) in &rule.lookahead {
            let ahead = self.top(expr, rule.fold)?;
            let mut rests: Vec<Pattern> = Vec::new();
            for branch in self.split(&ahead, expr.span)? {
                if branch.start.is_some() {
                    return Err(Diagnostic::error("anchor", expr.span, "a lookahead cannot start with `^` or `\\A`"));
                }
                rests.push(Pattern::concat(vec![branch.body.greedy(), anchors::rests(branch.end, text)]));
            }
            conditions.push(if *wanted { Pattern::alt(rests) } else { Pattern::alt(rests).complement(text) });
        }
        let arm = |branch: anchors::Branch| -> Arm {
            let end = branch.end.map(|end| anchors::rests(Some(end), text));
            let rest = conditions.iter().cloned().chain(end).reduce(Pattern::and);
            Arm { rule: id, start: branch.start, body: branch.body, rest }
        };
        Ok(branches.into_iter().map(arm).collect())
    }

    /// Lowers a whole expression, and counts it against the size limit.
    fn top(&mut self, expr: &Expr, fold: bool) -> Fallible<Pattern> {
        let pattern = self.expr(expr, fold)?;
        let limit = self.grammar.options.limits.nfa_size;
        self.size = self.size.saturating_add(pattern.size);
        if self.size > limit {
            return Err(Excess::NfaSize(limit).at(expr.span, &self.subject));
        }
        Ok(pattern)
    }

    fn split(&self, pattern: &Pattern, span: Span) -> Fallible<Vec<anchors::Branch>> {
        anchors::split(pattern).ok_or_else(|| {
            Diagnostic::error("anchor", span, "an anchor can only stand at the start or the end of a rule")
                .help("inside a token, match the line break itself; to match `^` or `$`, escape it")
        })
    }

    fn expr(&mut self, expr: &Expr, fold: bool) -> Fallible<Pattern> {
        let limit = self.grammar.options.limits.nesting;
        self.depth += 1;
        let pattern = if self.depth > limit { Ok(None) } else { self.kind(expr, fold).map(Some) };
        self.depth -= 1;
        pattern?
            .filter(|pattern| pattern.depth <= limit)
            .ok_or_else(|| Excess::Nesting(limit).at(expr.span, &self.subject))
    }

    fn kind(&mut self, expr: &Expr, fold: bool) -> Fallible<Pattern> {
        let (text, limits) = (self.grammar.options.text, self.grammar.options.limits);
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.span, fold)?,
            ExprKind::Regex(literal) => {
                let flags = Flags { unicode: literal.unicode, text, fold };
                let mut scope = Within { lowerer: self, whole: expr.span, offset: literal.offset };
                regex::parse(&regex_source(&literal.bytes), flags, &limits, &mut scope)?
            }
            ExprKind::Any => Pattern::any(text),
            ExprKind::Name(name) => self.named(name, expr.span, fold)?,
            ExprKind::Seq(parts) => Pattern::concat(self.all(parts, fold)?),
            ExprKind::Alt(parts) => Pattern::alt(self.all(parts, fold)?),
            ExprKind::And(a, b) => self.expr(a, fold)?.and(self.expr(b, fold)?),
            ExprKind::Minus(a, b) => self.expr(a, fold)?.minus(self.expr(b, fold)?),
            ExprKind::Not(body) => self.expr(body, fold)?.complement(text),
            ExprKind::Repeat(_, min, max) if max.unwrap_or(*min) as usize > limits.repeat => {
                return Err(Excess::Repeat(limits.repeat).at(expr.span, &self.subject));
            }
            ExprKind::Repeat(body, min, max) => self.expr(body, fold)?.repeat(*min, *max, false),
        })
    }

    fn all(&mut self, parts: &[Expr], fold: bool) -> Fallible<Vec<Pattern>> {
        parts.iter().map(|part| self.expr(part, fold)).collect()
    }

    fn literal(&mut self, literal: &Text, span: Span, fold: bool) -> Fallible<Pattern> {
        let (text, limits) = (self.grammar.options.text, self.grammar.options.limits);
        if text && std::str::from_utf8(&literal.bytes).is_err() {
            return Err(Diagnostic::error("regex", span, "this literal is not UTF-8")
                .help("to scan bytes, set the lexer option `utf8 = false`"));
        }
        if !fold {
            return Ok(Pattern::literal(&literal.bytes));
        }
        let mut escaped = String::new();
        for chunk in literal.bytes.utf8_chunks() {
            escaped += &regex_syntax::escape(chunk.valid());
            escaped += &regex_source(chunk.invalid());
        }
        let flags = Flags { unicode: literal.unicode, text, fold };
        regex::parse(&escaped, flags, &limits, &mut Within { lowerer: self, whole: span, offset: None })
    }

    fn named(&mut self, name: &str, span: Span, fold: bool) -> Fallible<Pattern> {
        let names = &self.grammar.names;
        let Some(&index) = self.indexes.get(name) else {
            let help = suggest(name, names.iter().map(|named| named.name.as_str()).chain(["any"]));
            return Err(Diagnostic::error("unknown_name", span, format!("no pattern is named `{name}`"))
                .help(help.unwrap_or_else(|| format!("define it, or write \"{name}\" to match this text"))));
        };
        self.used[index] = true;
        if let Some(done) = self.done.get(&(index, fold)) {
            return done.clone();
        }
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let path: Vec<&str> = self.open[first..].iter().map(|&open| names[open].name.as_str()).collect();
            let message = format!("the pattern `{name}` refers to itself: {} -> {name}", path.join(" -> "));
            return Err(Diagnostic::error("cycle", span, message)
                .label(names[index].span, "defined here")
                .help("repeat with `*` or `+`; for nesting, use a mode with `push` and `pop`"));
        }
        self.open.push(index);
        let pattern = self.expr(&names[index].pattern, fold);
        self.open.pop();
        self.done.insert((index, fold), pattern.clone());
        pattern
    }
}

/// The text of a regex, with an escape for each byte that is not UTF-8.
fn regex_source(bytes: &[u8]) -> String {
    let mut source = String::new();
    for chunk in bytes.utf8_chunks() {
        source += chunk.valid();
        source.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    source
}

struct Within<'a, 'b> {
    lowerer: &'a mut Lowerer<'b>,
    whole: Span,
    offset: Option<usize>,
}

impl Scope for Within<'_, '_> {
    fn span(&self, range: Range<usize>) -> Span {
        self.offset.map_or(self.whole, |offset| Span::new(offset + range.start, offset + range.end))
    }

    fn named(&mut self, name: &str, span: Span, fold: bool, depth: usize) -> Fallible<Pattern> {
        if name == "any" {
            return Ok(Pattern::any(self.lowerer.grammar.options.text));
        }
        self.lowerer.depth += depth + 1;
        let pattern = self.lowerer.named(name, span, fold);
        self.lowerer.depth -= depth + 1;
        pattern
    }

    fn subject(&self) -> String {
        self.lowerer.subject.clone()
    }
}
