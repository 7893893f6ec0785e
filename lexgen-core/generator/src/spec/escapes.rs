//! `escapes` blocks, which list each escape once: for the pattern of a string, and for its value.

use super::builder::Builder;
use super::cursor::Cursor;
use super::rule_options::callback;
use super::values::radix;
use super::{Expr, ExprKind, Grammar, MAIN, Mode, Named, Options, Rule, Value, Variant, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::VariantId;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

const RESULTS: &str = r#"a result is a "text", the name of a group, `char(group, radix)`, `utf16(group)`, `byte(group, radix)` or `map(group, f)`"#;

/// The escapes of one block.
#[derive(Clone, Debug)]
pub struct EscapeBlock {
    /// The name by which `decode` and patterns use the block.
    pub name: String,
    /// The place of the name.
    pub span: Span,
    /// The escapes, in the order of the spec.
    pub escapes: Vec<Escape>,
}

/// One line of a block.
#[derive(Clone, Debug)]
pub struct Escape {
    /// What the escape matches.
    pub pattern: Expr,
    /// The group that its result is made from, unless that is a fixed text.
    pub group: Option<(String, Span)>,
    /// What it stands for.
    pub result: EscapeResult,
}

/// What an escape stands for.
#[derive(Clone, Debug)]
pub enum EscapeResult {
    /// This text.
    Text(Vec<u8>),
    /// The text of its group.
    Group,
    /// The character whose number its group spells in this radix.
    Char(u32),
    /// The UTF-16 unit that its group spells in hexadecimal.
    Utf16,
    /// The byte whose number its group spells in this radix.
    Byte(u32),
    /// What this function gives for its group.
    Map(TokenStream),
}

impl EscapeBlock {
    /// Whether a decoded text may be other than UTF-8, even if the source is.
    pub fn gives_bytes(&self) -> bool {
        self.escapes.iter().any(|escape| match &escape.result {
            EscapeResult::Text(text) => std::str::from_utf8(text).is_err(),
            result => matches!(result, EscapeResult::Byte(_)),
        })
    }
}

impl Grammar {
    /// The index of the `escapes` block with this name.
    pub fn escapes_named(&self, name: &str) -> Option<usize> {
        self.escapes.iter().position(|block| block.name == name)
    }

    /// The grammar whose rules are the escapes of a block. Each has a variant of its own, and takes its group by `from`.
    pub(crate) fn of_escapes(&self, block: &EscapeBlock) -> Self {
        let name = Ident::new_raw("escape", proc_macro2::Span::call_site());
        let rule = |(index, Escape { pattern, group, .. }): (usize, &Escape)| Rule {
            value: Some(Value { span: pattern.span, from: group.clone(), decode: None, last: None }),
            ..Rule::new(Some(VariantId::new(index)), pattern.span, pattern.clone(), &[MAIN])
        };
        Self {
            header: self.header.clone(),
            variants: vec![Variant::new(name, block.span, None); block.escapes.len()],
            rules: block.escapes.iter().enumerate().map(rule).collect(),
            errors: Vec::new(),
            names: self.names.clone(),
            escapes: self.escapes.clone(),
            modes: vec![Mode::new(self.modes[0].name.clone(), block.span)],
            flags: self.flags.clone(),
            sets: Vec::new(),
            eof: None,
            options: Options { text: self.options.text, limits: self.options.limits, ..Options::default() },
            lacks_rules: false,
            included: Vec::new(),
            consulted: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// Whether `escapes name { ... }` starts here. Without the braces, `escapes` may be the name of a token.
pub(super) fn is_escapes(cursor: &Cursor) -> bool {
    cursor.word(0).is_some_and(|word| word == "escapes")
        && cursor.word(1).is_some()
        && cursor.is_group(2, Delimiter::Brace)
}

impl Builder {
    /// Reads `name { pattern => result; ... }`, and defines the pattern of that name.
    pub(super) fn escapes(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let (name, span) = self.new_pattern_name(cursor)?;
        let (mut inner, mut escapes) = (cursor.enter(Delimiter::Brace, "`{`")?, Vec::<Escape>::new());
        let errors_before = self.errors.len();
        inner.skip_attributes();
        while !inner.is_done() {
            let outcome = self.escape(&mut inner, &name).map(|escape| escapes.push(escape));
            self.report(outcome);
            while !inner.is_done() && !inner.eat(';') {
                inner.at += 1;
            }
            inner.skip_attributes();
        }
        if escapes.is_empty() && self.errors.len() == errors_before {
            let help = r#"an escape reads `"\\n" => "\n";`"#;
            self.report(Err(Diagnostic::syntax(span, format!("the block `{name}` has no escapes")).help(help)));
        }
        // A faulty block still defines its name, so that its uses give no errors of their own.
        let patterns: Vec<Expr> = escapes.iter().map(|escape| escape.pattern.clone()).collect();
        let kind = if patterns.is_empty() { ExprKind::Any } else { ExprKind::Alt(patterns) };
        let pattern = Expr { kind, span: cursor.last_span() };
        self.grammar.names.push(Named { name: name.clone(), span, parameters: Vec::new(), pattern });
        self.grammar.escapes.push(EscapeBlock { name, span, escapes });
        Ok(())
    }

    fn escape(&self, cursor: &mut Cursor, block: &str) -> Fallible<Escape> {
        let is_arrow = |cursor: &Cursor| cursor.is_punct(0, '=') && cursor.is_punct(1, '>');
        // By itself, a pattern would take a name before a `=` for the start of the next statement.
        let written = cursor.take_until("a pattern", |cursor| is_arrow(cursor) || cursor.is_punct(0, ';'))?;
        let mut alone = Cursor::new(cursor.places, written, cursor.last_span());
        let pattern = self.pattern(&mut alone, &format!("an escape of `{block}`"))?;
        if !alone.is_done() || !is_arrow(cursor) {
            return Err(if alone.is_done() { &*cursor } else { &alone }.expected("`=>`"));
        }
        cursor.at += 2;
        let (group, result) = result(cursor)?;
        if !cursor.is_done() && !cursor.is_punct(0, ';') {
            return Err(cursor.expected("`;`"));
        }
        Ok(Escape { pattern, group, result })
    }
}

fn result(cursor: &mut Cursor) -> Fallible<(Option<(String, Span)>, EscapeResult)> {
    if let Some(TokenTree::Literal(_)) = cursor.peek(0) {
        return Ok((None, EscapeResult::Text(cursor.string()?.0.bytes)));
    }
    let (word, span) = cursor.ident("a result").map_err(|error| error.help(RESULTS))?;
    if !cursor.is_group(0, Delimiter::Parenthesis) {
        return Ok((Some((plain(&word), span)), EscapeResult::Group));
    }
    cursor.argument(|inner| {
        let (group, group_span) = inner.ident("the name of a group")?;
        let result = match word.to_string().as_str() {
            "utf16" => EscapeResult::Utf16,
            "char" => EscapeResult::Char(inner.expect(',').and_then(|()| radix(inner))?),
            "byte" => EscapeResult::Byte(inner.expect(',').and_then(|()| radix(inner))?),
            "map" => EscapeResult::Map(inner.expect(',').and_then(|()| callback(inner))?),
            other => {
                let help = suggest(other, ["utf16", "char", "byte", "map"]).unwrap_or_else(|| RESULTS.to_owned());
                return Err(Diagnostic::syntax(span, format!("`{other}` is no result of an escape")).help(help));
            }
        };
        inner.eat(',');
        Ok((Some((plain(&group), group_span)), result))
    })
}
