//! The options of the whole lexer, which read the same in both front ends.

use super::builder::Builder;
use super::context::is_allow;
use super::cursor::Cursor;
use super::rule_options::callback;
use super::{Backend, Expr, ExprKind, MAIN, Strategy, plain};
use crate::diagnostic::{Diagnostic, Fallible, suggest};
use proc_macro2::{Delimiter, TokenStream};

const LEXER_OPTIONS: [&str; 33] = [
    "skip",
    "subpattern",
    "escapes",
    "extras",
    "error",
    "utf8",
    "backend",
    "strategy",
    "safe",
    "stream",
    "limit",
    "runtime",
    "default_derives",
    "flags",
    "tokens",
    "trivia",
    "mode",
    "layout",
    "blocks",
    "include",
    "kinds",
    "classes",
    "buffer",
    "recover",
    "peek",
    "rescan",
    "give_back",
    "bom",
    "line_breaks",
    "prefix",
    "owned",
    "lifetime",
    "type",
];

/// A path such as `lexgen_runtime` or `crate::deps::runtime`.
fn module_path(cursor: &mut Cursor) -> Fallible<TokenStream> {
    let first = cursor.span();
    let path = cursor.take_until("a path", |cursor| cursor.is_punct(0, ',') || cursor.is_punct(0, ';'))?;
    match syn::parse::Parser::parse2(syn::Path::parse_mod_style, path.clone()) {
        Ok(_) => Ok(path),
        Err(_) => {
            Err(Diagnostic::syntax(first.to(cursor.last_span()), "expected the path of the crate lexgen-runtime")
                .help("write `runtime = lexgen_runtime`"))
        }
    }
}

impl Builder {
    /// Reads options separated by commas.
    pub(super) fn lexer_options(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        loop {
            self.lexer_option(cursor)?;
            if !cursor.eat(',') || cursor.is_done() {
                return Ok(());
            }
        }
    }

    pub(super) fn lexer_option(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let (word, span) = cursor.ident("a lexer option")?;
        let options = &mut self.grammar.options;
        let flag =
            |cursor: &mut Cursor| -> Fallible<bool> { if cursor.eat('=') { cursor.boolean() } else { Ok(true) } };
        let refuse = |help: &str| Err(Diagnostic::syntax(span, format!("unknown lexer option `{word}`")).help(help));
        match word.to_string().as_str() {
            "utf8" => options.text = flag(cursor)?,
            "safe" => options.safe = flag(cursor)?,
            "stream" => options.stream = flag(cursor)?,
            "default_derives" => options.default_derives = flag(cursor)?,
            "kinds" => options.kinds = flag(cursor)?,
            "classes" => options.classes = flag(cursor)?,
            "buffer" => options.buffer = flag(cursor)?,
            "recover" => options.recover = flag(cursor)?,
            "peek" => options.peek = flag(cursor)?,
            "rescan" => options.rescan = flag(cursor)?,
            "give_back" => options.give_back = flag(cursor)?,
            "bom" => cursor.only_value("bom", "skip").map(|()| options.skips_bom = true)?,
            "line_breaks" => {
                cursor.expect('=')?;
                options.lines_end_with_lf = match &cursor.string()?.0.bytes[..] {
                    b"lf" => true,
                    b"any" => false,
                    _ => return Err(Diagnostic::syntax(cursor.last_span(), "expected \"lf\" or \"any\"")),
                };
            }
            "owned" => options.owned = flag(cursor)?.then_some(span),
            "prefix" => {
                let (prefix, span) = cursor.expect('=').and_then(|()| cursor.ident("the start of a type's name"))?;
                options.prefix = Some((plain(&prefix), span));
            }
            "layout" | "blocks" => self.layout(cursor, span, word == "blocks")?,
            "include" if self.grammar.header.is_file => return refuse("write it as a statement: `include \"path\";`"),
            // The derive has read the file beforehand.
            "include" => {
                cursor.eat('=');
                cursor.string()?;
            }
            "flags" => cursor.argument(|inner| self.flags(inner))?,
            "tokens" => cursor.argument(|inner| self.token_set(inner))?,
            "trivia" => self.trivia(cursor)?,
            "mode" => cursor.argument(|inner| {
                let mode = [self.defined_mode(inner)?];
                if inner.is_punct(0, ':') {
                    self.parents(inner, &mode)?;
                }
                while inner.eat(',') && !inner.is_done() {
                    if is_allow(inner) { self.allow_unused(inner, &mode)? } else { self.otherwise(inner, &mode)? }
                }
                Ok(())
            })?,
            "type" | "lifetime" if self.grammar.header.is_file => {
                return refuse("only the enum of a derive has generic parameters");
            }
            "type" => {
                let (name, span) = cursor.ident("a type parameter")?;
                self.choices.types.push((name, span, cursor.expect('=').and_then(|()| cursor.rust_type())?));
            }
            "lifetime" => {
                let is_named = cursor.expect('=').map(|()| cursor.eat('\''))?;
                let (name, span) = cursor.ident("a lifetime or `none`")?;
                if !is_named && name != "none" {
                    return Err(Diagnostic::syntax(span, format!("expected a lifetime or `none`, found `{name}`")));
                }
                self.choices.source = Some((is_named.then(|| format!("'{name}")), span));
            }
            "extras" => options.extras = Some(cursor.expect('=').and_then(|()| cursor.rust_type())?),
            "runtime" => options.runtime = Some(cursor.expect('=').and_then(|()| module_path(cursor))?),
            "error" if cursor.eat('=') => options.error = Some(cursor.rust_type()?),
            "error" => cursor.argument(|inner| {
                // No type has a `=` after its first word, so this is a rule.
                if inner.is_punct(1, '=') {
                    return self.error_rule(inner, &[MAIN]);
                }
                let options = &mut self.grammar.options;
                options.error = Some(inner.rust_type()?);
                if inner.eat(',') {
                    inner.at += if inner.word(0).is_some_and(|word| word == "callback") { 2 } else { 0 };
                    options.on_error = Some(callback(inner)?);
                }
                Ok(())
            })?,
            "backend" => {
                cursor.expect('=')?;
                options.backend = match &cursor.string()?.0.bytes[..] {
                    b"match" => Backend::Match,
                    b"table" => Backend::Table,
                    _ => return Err(Diagnostic::syntax(cursor.last_span(), "expected \"match\" or \"table\"")),
                };
            }
            "strategy" => {
                cursor.expect('=')?;
                options.strategy = match &cursor.string()?.0.bytes[..] {
                    b"auto" => Strategy::Auto,
                    b"window" => Strategy::Window,
                    b"direct" => Strategy::Direct,
                    _ => {
                        return Err(Diagnostic::syntax(
                            cursor.last_span(),
                            "expected \"auto\", \"window\" or \"direct\"",
                        ));
                    }
                };
            }
            "limit" => {
                cursor.list(|inner| {
                    let (name, span) = inner.ident("the name of a limit")?;
                    let value = inner.expect('=').and_then(|()| inner.number())?;
                    options.limits.set(&name.to_string(), value).map_err(|message| Diagnostic::syntax(span, message))
                })?;
            }
            "escapes" if cursor.is_group(0, Delimiter::Parenthesis) => cursor.argument(|inner| self.escapes(inner))?,
            "escapes" => self.escapes(cursor)?,
            "subpattern" => self.named(cursor, Self::regex_or_pattern)?,
            "skip"
                if cursor.is_group(0, Delimiter::Parenthesis)
                    && (cursor.peek(1).is_none() || cursor.is_punct(1, ',')) =>
            {
                cursor.argument(|inner| {
                    let pattern = self.regex_or_pattern(inner, "the rule `skip`")?;
                    self.rule(inner, None, pattern.span, pattern, &[MAIN])
                })?;
            }
            "skip" => {
                let pattern = self.regex_or_pattern(cursor, "the rule `skip`")?;
                let mut no_options = Cursor::new(cursor.places, TokenStream::new(), span);
                self.rule(&mut no_options, None, pattern.span, pattern, &[MAIN])?;
            }
            "source" => return refuse("the source is a `&str`, or a `&[u8]` with `utf8 = false`"),
            "crate" => {
                return refuse("remove it: generated code needs no crate, unless you ask for one with `runtime`");
            }
            "export_dir" => return refuse("`lexgen graph` draws the automata"),
            other => {
                let all = format!("the options are {}", LEXER_OPTIONS.join(", "));
                return refuse(&suggest(other, LEXER_OPTIONS).unwrap_or(all));
            }
        }
        let options = &self.grammar.options;
        if (word == "backend" || word == "strategy")
            && options.backend == Backend::Table
            && options.strategy != Strategy::Auto
        {
            return Err(Diagnostic::syntax(span, "the `table` back end has no strategy to choose")
                .help("remove one of the two options"));
        }
        Ok(())
    }

    /// After `skip` and `subpattern` in an attribute, a string on its own is a regex, as in logos.
    fn regex_or_pattern(&self, cursor: &mut Cursor, subject: &str) -> Fallible<Expr> {
        let bare = !cursor.is_group(0, Delimiter::Parenthesis);
        Ok(match self.pattern(cursor, subject)? {
            Expr { kind: ExprKind::Literal(text), span } if bare => Expr { kind: ExprKind::Regex(text), span },
            other => other,
        })
    }
}
