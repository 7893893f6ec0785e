//! From the expressions of a spec to patterns: resolves names and folds case.

pub(crate) mod arms;
mod ascii_case;
pub(crate) mod regex;
pub(crate) mod variations;

use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::Map;
use crate::spec::print::regex_source;
use crate::spec::{Expr, ExprKind, Fold, Grammar, Named, Text};
use lexgen_automata::limits::Excess;
use lexgen_automata::pattern::{Anchor, Pattern};
use regex::{Flags, Scope};
use std::ops::Range;

/// What each argument of a pattern counts against the limit on size.
const CALL: usize = 20;

/// A named pattern, the named groups in it, and the flags that it asks about.
type Lowered = (Fallible<Pattern>, Vec<(String, Span)>, u64);

pub(super) struct Lowerer<'a> {
    pub(super) grammar: &'a Grammar,
    indexes: Map<&'a str, usize>,
    /// By the name's index, the folding, and the assumed flags if the pattern asks about any.
    done: Map<(usize, Fold, Option<u64>), Lowered>,
    /// The names being lowered, outermost first.
    open: Vec<usize>,
    /// The parameters of the innermost of those, each with its argument.
    arguments: Vec<(&'a str, Pattern)>,
    /// For each named pattern, whether it has been needed.
    pub(super) used: Vec<bool>,
    /// What a diagnostic calls the owner of the expression.
    pub(super) subject: String,
    depth: usize,
    /// The expanded size of all rules so far.
    pub(super) size: usize,
    /// The named groups met so far, each name once.
    pub(super) groups: Vec<(String, Span)>,
    /// The groups that get tags, in the order of their numbers.
    tagged: Vec<String>,
    /// The flags by which each `when(...)` is decided.
    pub(super) assumed: u64,
    /// The flags that those have asked about so far.
    pub(super) asked: u64,
}

impl<'a> Lowerer<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            indexes: grammar.names.iter().enumerate().map(|(index, named)| (named.name.as_str(), index)).collect(),
            done: Map::default(),
            open: Vec::new(),
            arguments: Vec::new(),
            used: vec![false; grammar.names.len()],
            subject: String::new(),
            depth: 0,
            size: 0,
            groups: Vec::new(),
            tagged: Vec::new(),
            assumed: grammar.first_flags(),
            asked: 0,
        }
    }

    /// The pattern with tags around these groups, for any of these settings of the flags.
    pub(super) fn with_tags(&self, expr: &Expr, fold: Fold, names: &[String], settings: &[u64]) -> Fallible<Pattern> {
        let mut lowerer = Self { tagged: names.to_vec(), subject: self.subject.clone(), ..Self::new(self.grammar) };
        let mut all: Vec<Pattern> = Vec::new();
        for &setting in settings {
            lowerer.assumed = setting;
            all.push(lowerer.expr(expr, fold)?);
        }
        Ok(if all.len() == 1 { all.remove(0) } else { Pattern::alt(all) })
    }

    fn meet(&mut self, group: (String, Span)) {
        if self.groups.iter().all(|known| known.0 != group.0) {
            self.groups.push(group);
        }
    }

    /// Lowers a whole expression, and counts it against the size limit.
    pub(super) fn top(&mut self, expr: &Expr, fold: Fold) -> Fallible<Pattern> {
        let pattern = self.expr(expr, fold)?;
        let limit = self.grammar.options.limits.nfa_size;
        self.size = self.size.saturating_add(pattern.size);
        if self.size > limit {
            return Err(Diagnostic::limit(Excess::NfaSize(limit), expr.span, &self.subject));
        }
        Ok(pattern)
    }

    fn expr(&mut self, expr: &Expr, fold: Fold) -> Fallible<Pattern> {
        let limit = self.grammar.options.limits.nesting;
        self.depth += 1;
        let pattern = if self.depth > limit { Ok(None) } else { self.kind(expr, fold).map(Some) };
        self.depth -= 1;
        pattern?
            .filter(|pattern| pattern.depth <= limit)
            .ok_or_else(|| Diagnostic::limit(Excess::Nesting(limit), expr.span, &self.subject))
    }

    fn kind(&mut self, expr: &Expr, fold: Fold) -> Fallible<Pattern> {
        let (text, limits) = (self.grammar.options.text, self.grammar.options.limits);
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.span, fold)?,
            ExprKind::Regex(literal) => {
                let flags = Flags { unicode: literal.unicode, text, fold };
                let mut scope = Within { lowerer: self, whole: expr.span, offset: literal.offset };
                regex::parse(&regex_source(&literal.bytes), flags, &limits, &mut scope)?
            }
            ExprKind::Any => Pattern::any(text),
            ExprKind::When(condition) => {
                self.asked |= condition.mask(self.grammar);
                if condition.holds(self.grammar, self.assumed) { Pattern::empty() } else { Pattern::nothing() }
            }
            ExprKind::Name(name, arguments) => {
                let arguments = self.all(arguments, fold)?;
                self.named(name, arguments, expr.span, fold)?
            }
            ExprKind::Seq(parts) => Pattern::concat(self.all(parts, fold)?),
            ExprKind::Alt(parts) => Pattern::alt(self.all(parts, fold)?),
            ExprKind::And(a, b) => self.expr(a, fold)?.and(self.expr(b, fold)?),
            ExprKind::Minus(a, b) => self.expr(a, fold)?.minus(self.expr(b, fold)?),
            ExprKind::Not(body) => self.expr(body, fold)?.complement(text),
            ExprKind::Repeat(_, min, max, _) if max.unwrap_or(*min) as usize > limits.repeat => {
                return Err(Diagnostic::limit(Excess::Repeat(limits.repeat), expr.span, &self.subject));
            }
            ExprKind::Repeat(body, min, max, false) => self.expr(body, fold)?.repeat(*min, *max, false),
            ExprKind::Repeat(body, min, max, true) => self.expr(body, fold)?.repeat(*min, *max, true).lazily(),
        })
    }

    fn all(&mut self, parts: &[Expr], fold: Fold) -> Fallible<Vec<Pattern>> {
        parts.iter().map(|part| self.expr(part, fold)).collect()
    }

    fn literal(&mut self, literal: &Text, span: Span, fold: Fold) -> Fallible<Pattern> {
        let (text, limits) = (self.grammar.options.text, self.grammar.options.limits);
        if text && std::str::from_utf8(&literal.bytes).is_err() {
            return Err(Diagnostic::error("regex", span, "this literal is not UTF-8")
                .help("to scan bytes, set the lexer option `utf8 = false`"));
        }
        if fold == Fold::None {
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

    /// A named pattern outside any rule. Each of its parameters stands for any one character.
    pub(super) fn by_itself(&mut self, named: &Named) -> Fallible<Pattern> {
        let arguments = vec![Pattern::any(self.grammar.options.text); named.parameters.len()];
        self.named(&named.name, arguments, named.span, Fold::None)
    }

    /// The pattern of an `escapes` block. Its groups are its own, and a rule's `ignore` does not reach it, since the decoder would not
    /// know the other case.
    fn escapes(&mut self, alternatives: &Expr) -> Fallible<Pattern> {
        // The named patterns that are done may have tags.
        let (tagged, done) = (std::mem::take(&mut self.tagged), std::mem::take(&mut self.done));
        let pattern = self.expr(alternatives, Fold::None);
        (self.tagged, self.done) = (tagged, done);
        self.groups.clear();
        if self.asked != 0 {
            return Err(Diagnostic::error("value", alternatives.span, "an `escapes` block cannot depend on flags")
                .help(
                    "let the rule's pattern leave an escape out, as in `(escape - \"\\\\z\") | when(flag) \"\\\\z\"`",
                ));
        }
        pattern
    }

    pub(super) fn named(&mut self, name: &str, arguments: Vec<Pattern>, span: Span, fold: Fold) -> Fallible<Pattern> {
        let names = &self.grammar.names;
        if let Some((_, argument)) = self.arguments.iter().find(|known| known.0 == name && arguments.is_empty()) {
            return Ok(argument.clone());
        }
        let Some(&index) = self.indexes.get(name) else {
            let help = suggest(name, names.iter().map(|named| named.name.as_str()).chain(["any"]));
            return Err(Diagnostic::error("unknown_name", span, format!("no pattern is named `{name}`"))
                .help(help.unwrap_or_else(|| format!("define it, or write \"{name}\" to match this text"))));
        };
        self.used[index] = true;
        let parameters = &names[index].parameters;
        if parameters.len() != arguments.len() {
            let message = format!("the pattern `{name}` needs an argument for each of its parameters");
            return Err(Diagnostic::syntax(span, message)
                .help(format!("outside a regex, write `{name}({})`", parameters.join(", "))));
        }
        // A pattern with parameters is lowered anew for each use, so that work counts too.
        let limit = self.grammar.options.limits.nfa_size;
        self.size += CALL * arguments.len();
        if self.size > limit {
            return Err(Diagnostic::limit(Excess::NfaSize(limit), span, &self.subject));
        }
        let known = [None, Some(self.assumed)].into_iter().find_map(|flags| self.done.get(&(index, fold, flags)));
        if let Some((done, groups, asked)) = known.cloned() {
            self.asked |= asked;
            groups.into_iter().for_each(|group| self.meet(group));
            return done;
        }
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let path: Vec<&str> = self.open[first..].iter().map(|&open| names[open].name.as_str()).collect();
            let message = format!("the pattern `{name}` refers to itself: {} -> {name}", path.join(" -> "));
            return Err(Diagnostic::error("cycle", span, message)
                .label(names[index].span, "defined here")
                .help("repeat with `*` or `+`; for nesting, use `nested(...)`, or a mode with `push` and `pop`"));
        }
        self.open.push(index);
        let (outer, outer_asked) = (std::mem::take(&mut self.groups), std::mem::take(&mut self.asked));
        let outer_arguments =
            std::mem::replace(&mut self.arguments, parameters.iter().map(String::as_str).zip(arguments).collect());
        let pattern = match self.grammar.escapes_named(name) {
            Some(_) => self.escapes(&names[index].pattern),
            None => self.expr(&names[index].pattern, fold),
        };
        self.arguments = outer_arguments;
        let inner = std::mem::replace(&mut self.groups, outer);
        self.open.pop();
        if parameters.is_empty() {
            let flags = (self.asked != 0).then_some(self.assumed);
            self.done.insert((index, fold, flags), (pattern.clone(), inner.clone(), self.asked));
        }
        self.asked |= outer_asked;
        inner.into_iter().for_each(|group| self.meet(group));
        pattern
    }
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

    fn named(&mut self, name: &str, span: Span, fold: Fold, depth: usize) -> Fallible<Pattern> {
        if name == "any" {
            return Ok(Pattern::any(self.lowerer.grammar.options.text));
        }
        self.lowerer.depth += depth + 1;
        let pattern = self.lowerer.named(name, Vec::new(), span, fold);
        self.lowerer.depth -= depth + 1;
        pattern
    }

    fn defines(&self, name: &str) -> bool {
        name == "any"
            || self.lowerer.indexes.contains_key(name)
            || self.lowerer.arguments.iter().any(|known| known.0 == name)
    }

    fn group(&mut self, name: &str, span: Span, inner: Pattern) -> Pattern {
        self.lowerer.meet((name.to_owned(), span));
        let Some(number) = self.lowerer.tagged.iter().position(|known| known == name) else { return inner };
        let [start, end] = [0, 1].map(|side| Pattern::anchor(Anchor::Tag(2 * number as u32 + side)));
        Pattern::concat(vec![start, inner, end])
    }

    fn subject(&self) -> String {
        self.lowerer.subject.clone()
    }
}

/// A named pattern, with any one character for each of its parameters.
pub fn with_any_arguments(grammar: &Grammar, index: usize) -> Option<Pattern> {
    Lowerer::new(grammar).by_itself(&grammar.names[index]).ok()
}
