//! The options of a rule and of the whole lexer, which read the same in both front ends.

use super::builder::Builder;
use super::cursor::{Cursor, Places};
use super::{Backend, Expr, ExprKind, MAIN, Rule, Switch};
use crate::check::ALLOWABLE;
use crate::diagnostic::{Diagnostic, Fallible, suggest};
use proc_macro2::{Delimiter, TokenStream};

const RULE_OPTIONS: [&str; 11] = [
    "priority",
    "ignore",
    "followed_by",
    "not_followed_by",
    "push",
    "pop",
    "goto",
    "mode",
    "allow",
    "callback",
    "allow_greedy",
];

const LEXER_OPTIONS: [&str; 10] =
    ["skip", "subpattern", "extras", "error", "utf8", "backend", "safe", "stream", "limit", "default_derives"];

/// Whether an option starts `ahead` tokens on, as opposed to a callback or more of one.
fn starts_option(cursor: &Cursor, ahead: usize) -> bool {
    let has_value = cursor.is_punct(ahead + 1, '=') || cursor.is_group(ahead + 1, Delimiter::Parenthesis);
    cursor.word(ahead).is_some_and(|word| {
        (word == "pop" && !cursor.is_punct(ahead + 1, ':')) || (has_value && RULE_OPTIONS.contains(&word.as_str()))
    })
}

/// A closure or a path. It ends at a comma outside `::<...>` and the closure's own `|...|`.
fn callback(cursor: &mut Cursor) -> Fallible<TokenStream> {
    let first = cursor.span();
    let (mut bars, mut angles): (usize, usize) = (0, 0);
    let is_closure = cursor.is_punct(0, '|') || cursor.word(0).is_some_and(|word| word == "move");
    let tokens = cursor.take_until("a callback", |cursor| {
        bars += usize::from(cursor.is_punct(0, '|'));
        angles = (angles + usize::from(cursor.is_punct(0, '<'))).saturating_sub(usize::from(cursor.is_punct(0, '>')));
        let inside = (is_closure && bars < 2) || angles > 0;
        let last = cursor.peek(1).is_none() || cursor.is_punct(1, ';') || starts_option(cursor, 1);
        cursor.is_punct(0, ';') || (cursor.is_punct(0, ',') && (last || !inside))
    })?;
    let span = first.to(cursor.last_span());
    let spelling = tokens.to_string().replace(' ', "");
    if spelling == "logos::skip" || (is_closure && (spelling.ends_with("|logos::Skip") || spelling.ends_with("|Skip")))
    {
        return Err(Diagnostic::syntax(span, "this is how logos skips a token")
            .help("write `#[lexer(skip \"...\")]` on the enum, or call `lex.discard()` in a callback"));
    }
    match cursor.places {
        // In a macro, rustc itself points at what is wrong with the user's code.
        Places::Tokens(_) => Ok(tokens),
        #[cfg(feature = "files")]
        Places::File => match cursor.validate(&tokens, "a callback") {
            Ok(syn::Expr::Closure(_) | syn::Expr::Path(_) | syn::Expr::Call(_)) => Ok(tokens),
            Ok(_) => Err(Diagnostic::syntax(span, "expected an option or a callback")
                .help("parts of a pattern follow each other without commas")),
            Err(error) if error.code == "syntax" => Err(error.help("is a `;` missing?")),
            Err(error) => Err(error),
        },
    }
}

impl Builder {
    pub(super) fn rule_options(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Fallible<()> {
        while cursor.eat(',') && !cursor.is_done() && !cursor.is_punct(0, ';') {
            let span = cursor.span();
            let twice = |what: &str| Diagnostic::error("duplicate", span, format!("a rule can have only one {what}"));
            let word = cursor.word(0).unwrap_or_default();
            if !starts_option(cursor, 0) {
                let known = suggest(&word, RULE_OPTIONS);
                let is_call = cursor.is_group(1, Delimiter::Parenthesis);
                if !word.is_empty() && (cursor.is_punct(1, '=') || (is_call && known.is_some())) {
                    return Err(Diagnostic::syntax(span, format!("unknown rule option `{word}`"))
                        .help(known.unwrap_or_else(|| format!("the options are {}", RULE_OPTIONS[..10].join(", ")))));
                }
                if rule.callback.replace(callback(cursor)?).is_some() {
                    return Err(twice("callback"));
                }
                continue;
            }
            cursor.at += 1;
            let switch = self.rule_option(&word, cursor, rule)?;
            if switch.is_some() && std::mem::replace(&mut rule.switch, switch).is_some() {
                return Err(twice("of `push`, `pop` and `goto`"));
            }
        }
        Ok(())
    }

    fn rule_option(&mut self, word: &str, cursor: &mut Cursor, rule: &mut Rule) -> Fallible<Option<Switch>> {
        match word {
            "push" => return Ok(Some(Switch::Push(cursor.argument(|inner| self.mode(inner))?))),
            "goto" => return Ok(Some(Switch::Goto(cursor.argument(|inner| self.mode(inner))?))),
            "pop" => return Ok(Some(Switch::Pop)),
            "mode" if cursor.eat('=') => rule.modes = vec![self.mode(cursor)?],
            "mode" => rule.modes = cursor.list(|inner| self.mode(inner))?,
            "priority" => rule.priority = cursor.expect('=').and_then(|()| cursor.number())?,
            "callback" => rule.callback = Some(cursor.expect('=').and_then(|()| callback(cursor))?),
            "ignore" => {
                let (what, span) = cursor.argument(|inner| inner.ident("`case`"))?;
                if what != "case" {
                    return Err(Diagnostic::syntax(span, format!("expected `case`, found `{what}`"))
                        .help("write `ignore(case)`; to fold ASCII alone, write the regex r\"(?i-u)...\""));
                }
                rule.fold = true;
            }
            "allow" => {
                for (code, span) in cursor.list(|inner| inner.ident("the name of a finding"))? {
                    if !ALLOWABLE.iter().any(|known| code == known) {
                        return Err(Diagnostic::syntax(span, format!("no finding is named `{code}`"))
                            .help(format!("a rule can allow {}", ALLOWABLE.join(", "))));
                    }
                    rule.allowed.push(code.to_string());
                }
            }
            "allow_greedy" => {
                if cursor.expect('=').and_then(|()| cursor.boolean())? {
                    rule.allowed.push("greedy".to_owned());
                }
            }
            _ => {
                let subject = format!("the rule `{}`", self.grammar.variant_name(rule.variant));
                rule.lookahead.push((cursor.argument(|inner| self.pattern(inner, &subject))?, word == "followed_by"));
            }
        }
        Ok(None)
    }

    /// Reads options separated by commas.
    pub(super) fn lexer_options(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        loop {
            self.lexer_option(cursor)?;
            if !cursor.eat(',') || cursor.is_done() {
                return Ok(());
            }
        }
    }

    fn lexer_option(&mut self, cursor: &mut Cursor) -> Fallible<()> {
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
            "extras" => options.extras = Some(cursor.expect('=').and_then(|()| cursor.rust_type())?),
            "error" if cursor.eat('=') => options.error = Some(cursor.rust_type()?),
            "error" => cursor.argument(|inner| {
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
            "limit" => {
                cursor.list(|inner| {
                    let (name, span) = inner.ident("the name of a limit")?;
                    let value = inner.expect('=').and_then(|()| inner.number())?;
                    options.limits.set(&name.to_string(), value).map_err(|message| Diagnostic::syntax(span, message))
                })?;
            }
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
            "crate" => return refuse("remove it: generated code needs no crate at run time"),
            "type" => return refuse("write the type itself in the variant; the enum can have a lifetime only"),
            "lifetime" => return refuse("remove it: the enum's one lifetime is that of the source"),
            "export_dir" => return refuse("`lexgen graph` draws the automata of a `.lex` file"),
            other => {
                let all = format!("the options are {}", LEXER_OPTIONS.join(", "));
                return refuse(&suggest(other, LEXER_OPTIONS).unwrap_or(all));
            }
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
