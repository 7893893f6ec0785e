//! The options of a rule, which read the same in both front ends.

use super::builder::Builder;
use super::context::mention;
use super::cursor::{Cursor, Places};
use super::values::VALUE_OPTIONS;
use super::{Comparison, Condition, Fold, Rule, Switch, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::RuleId;
use proc_macro2::{Delimiter, Ident, TokenStream};

pub(crate) const RULE_OPTIONS: [&str; 22] = [
    "priority",
    "ignore",
    "followed_by",
    "not_followed_by",
    "preceded_by",
    "not_preceded_by",
    "after",
    "not_after",
    "same_as",
    "until",
    "nested",
    "push",
    "pop",
    "goto",
    "mode",
    "allow",
    "describe",
    "class",
    "as",
    "choose",
    "callback",
    "allow_greedy",
];

/// Options that are written with `=`. Their [called spellings](super::called) may also be callbacks.
pub(crate) const SHARED_OPTIONS: [&str; 3] = ["up_to", "queue", "at_least"];

/// Further options that are only written with `=`.
const SIGNED_OPTIONS: [&str; 2] = ["pop_to", "when"];

/// The findings that `allow(...)` on a rule silences.
const ALLOWABLE: [&str; 18] = [
    "never_wins",
    "never_holds",
    "matches_nothing",
    "overlap",
    "greedy",
    "swallows",
    "crlf",
    "mid_word",
    "literal",
    "lazy",
    "negation",
    "escape",
    "class",
    "unknown_callback",
    "unused_mode",
    "unused_group",
    "backs_up",
    "unclosed",
];

const AT_LEAST: &str =
    "write `at_least = (own = opener)`, with a group of this rule and one of the rule that opens its mode";

/// Options that the name of a user's function may resemble without being a misspelling.
const MAY_BE_NEAR: [&str; 8] = ["as", "after", "same_as", "until", "nested", "describe", "choose", "class"];

/// Whether an option starts `ahead` tokens on, as opposed to a callback or more of one.
fn starts_option(cursor: &Cursor, ahead: usize) -> bool {
    cursor.word(ahead).is_some_and(|word| {
        let takes_list = cursor.is_group(ahead + 1, Delimiter::Parenthesis)
            && !["describe", "choose", "class"].contains(&word.as_str());
        let has_sign = cursor.is_punct(ahead + 1, '=');
        (word == "pop" && !cursor.is_punct(ahead + 1, ':'))
            || ((has_sign || takes_list) && RULE_OPTIONS.contains(&word.as_str()))
            || (has_sign
                && (SIGNED_OPTIONS.contains(&word.as_str())
                    || SHARED_OPTIONS.contains(&word.as_str())
                    || VALUE_OPTIONS.contains(&word.as_str())))
    })
}

/// A closure or a path. It ends at a comma outside `::<...>` and the closure's own `|...|`.
pub(super) fn callback_tokens(cursor: &mut Cursor) -> Fallible<TokenStream> {
    let (mut bars, mut angles): (usize, usize) = (0, 0);
    let is_closure = cursor.is_punct(0, '|') || cursor.word(0).is_some_and(|word| word == "move");
    cursor.take_until("a callback", |cursor| {
        bars += usize::from(cursor.is_punct(0, '|'));
        angles = (angles + usize::from(cursor.is_punct(0, '<'))).saturating_sub(usize::from(cursor.is_punct(0, '>')));
        let inside = (is_closure && bars < 2) || angles > 0;
        let last = cursor.peek(1).is_none() || cursor.is_punct(1, ';') || starts_option(cursor, 1);
        cursor.is_punct(0, ';') || (cursor.is_punct(0, ',') && (last || !inside))
    })
}

pub(super) fn callback(cursor: &mut Cursor) -> Fallible<TokenStream> {
    let (first, tokens) = (cursor.span(), callback_tokens(cursor)?);
    let span = first.to(cursor.last_span());
    let spelling = tokens.to_string().replace(' ', "");
    if spelling == "logos::skip" || spelling.ends_with("|logos::Skip") || spelling.ends_with("|Skip") {
        return Err(Diagnostic::syntax(span, "this is how logos skips a token")
            .help("write `#[lexer(skip \"...\")]` on the enum, or call `lex.discard()` in a callback"));
    }
    match cursor.places {
        // In a derive, rustc itself points at what is wrong with the user's code.
        Places::Tokens(_) => Ok(tokens),
        #[cfg(feature = "files")]
        Places::Rust => Ok(tokens),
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

/// The expression after `value =`.
pub(super) fn expression(cursor: &mut Cursor) -> Fallible<TokenStream> {
    if cursor.is_done() || cursor.is_punct(0, ',') || cursor.is_punct(0, ';') {
        return Err(cursor.expected("an expression"));
    }
    let tokens = callback_tokens(cursor)?;
    #[cfg(feature = "files")]
    if let Places::File = cursor.places {
        cursor.validate::<syn::Expr>(&tokens, "an expression")?;
    }
    Ok(tokens)
}

impl Fold {
    /// The argument of `ignore`.
    pub(super) fn named(what: &Ident, span: Span) -> Fallible<Self> {
        match what.to_string().as_str() {
            "case" => Ok(Self::Unicode),
            "ascii_case" => Ok(Self::Ascii),
            _ => Err(Diagnostic::syntax(span, format!("expected `case` or `ascii_case`, found `{what}`"))),
        }
    }
}

impl Builder {
    pub(super) fn rule_options(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Fallible<()> {
        while cursor.eat(',') && !cursor.is_done() && !cursor.is_punct(0, ';') {
            let span = cursor.span();
            let twice = |what: &str| Diagnostic::error("duplicate", span, format!("a rule can have only one {what}"));
            let word = cursor.word(0).unwrap_or_default();
            if !starts_option(cursor, 0) && !self.starts_called_option(cursor)? {
                let is_call = cursor.is_group(1, Delimiter::Parenthesis);
                let known =
                    suggest(&word, RULE_OPTIONS.into_iter().filter(|option| !is_call || !MAY_BE_NEAR.contains(option)));
                if !word.is_empty() && (cursor.is_punct(1, '=') || (is_call && known.is_some())) {
                    let known = suggest(&word, SHARED_OPTIONS.into_iter().chain(SIGNED_OPTIONS))
                        .or(known)
                        .or_else(|| suggest(&word, VALUE_OPTIONS));
                    return Err(Diagnostic::syntax(span, format!("unknown rule option `{word}`")).help(
                        known.unwrap_or_else(|| {
                            format!(
                                "the options are {}",
                                [&RULE_OPTIONS[..21], &SIGNED_OPTIONS, &SHARED_OPTIONS, &VALUE_OPTIONS]
                                    .concat()
                                    .join(", ")
                            )
                        }),
                    ));
                }
                let first = cursor.at;
                if rule.callback.replace(callback(cursor)?).is_some() {
                    return Err(twice("callback"));
                }
                rule.bare_callback =
                    (cursor.at == first + 1 + usize::from(is_call) && !word.is_empty()).then_some((word, span));
                continue;
            }
            cursor.at += 1;
            let taken = match word.as_str() {
                "until" | "nested" | "up_to" => rule.closer.as_ref().map(|_| "of `until`, `nested` and `up_to`"),
                "same_as" | "at_least" => rule.same_as.as_ref().map(|_| "of `same_as` and `at_least`"),
                "choose" => rule.callback.as_ref().map(|_| "callback"),
                "class" => rule.class.map(|_| "class"),
                "when" => rule.when.as_ref().map(|_| "`when`"),
                "callback" => rule.chooses.then_some("callback"),
                _ => None,
            };
            taken.map_or(Ok(()), |what| Err(twice(what)))?;
            self.rule_option(&word, cursor, rule)?;
        }
        Ok(())
    }

    /// The arguments of `same_as` or `at_least`: `own = opener`, or for `same_as` just `opener`.
    fn compared(rule: &mut Rule, is_by_length: bool, cursor: &mut Cursor) -> Fallible<()> {
        let group = |cursor: &mut Cursor| cursor.ident("the name of a group").map(|(name, span)| (plain(&name), span));
        let mut opener = group(cursor)?;
        if cursor.eat('=') {
            let (group, span) = std::mem::replace(&mut opener, group(cursor)?);
            rule.comparison = Some(Comparison { group, span, is_by_length });
        } else if is_by_length {
            return Err(cursor.expected("`=`").help(AT_LEAST));
        }
        rule.same_as = Some(opener);
        Ok(())
    }

    fn rule_option(&mut self, word: &str, cursor: &mut Cursor, rule: &mut Rule) -> Fallible<()> {
        match word {
            _ if VALUE_OPTIONS.contains(&word) => self.value_option(word, cursor, rule)?,
            "push" => rule.switches.push(Switch::Push(cursor.argument(|inner| self.mode(inner))?)),
            "goto" => rule.switches.push(Switch::Goto(cursor.argument(|inner| self.mode(inner))?)),
            "queue" => rule.switches.push(Switch::Queue(cursor.value(|inner| self.mode(inner))?)),
            "pop_to" if !rule.switches.is_empty() => {
                return Err(Diagnostic::syntax(
                    cursor.last_span(),
                    "`pop_to` has to be the first change of mode of its rule",
                ));
            }
            "pop_to" => rule.switches.push(Switch::PopTo(cursor.expect('=').and_then(|()| self.mode(cursor))?)),
            "pop" if matches!(rule.switches[..], [Switch::PopTo(_), ..]) => {
                return Err(Diagnostic::syntax(cursor.last_span(), "a rule cannot `pop` after `pop_to`")
                    .help("pop to the mode before"));
            }
            "pop" if cursor.is_group(0, Delimiter::Parenthesis) => {
                let (how, span) = cursor.argument(|inner| inner.ident("`or_stay`"))?;
                if how != "or_stay" {
                    return Err(Diagnostic::syntax(span, format!("expected `or_stay`, found `{how}`")));
                }
                rule.switches.push(Switch::PopOrStay);
            }
            "pop" => rule.switches.push(Switch::Pop),
            "after" | "not_after" => {
                let names = cursor.list(mention)?;
                self.unresolved.conditions.push((RuleId::new(self.grammar.rules.len()), names, word == "after"));
            }
            "same_as" => cursor.argument(|inner| Self::compared(rule, false, inner))?,
            "at_least" if cursor.is_punct(0, '=') && !cursor.is_group(1, Delimiter::Parenthesis) => {
                cursor.at += 1;
                return Err(cursor.expected("`(`").help(AT_LEAST));
            }
            "at_least" => cursor.value(|inner| Self::compared(rule, true, inner))?,
            "until" | "nested" => rule.closer = Some(cursor.argument(|inner| self.closer(word, inner))?),
            "up_to" => rule.closer = Some(cursor.value(|inner| self.closer(word, inner))?),
            "as" if rule.error.is_none() => {
                return Err(Diagnostic::syntax(cursor.last_span(), "only an `error` rule can stand for a token"));
            }
            "as" => self.unresolved.stand_ins.push((RuleId::new(self.grammar.rules.len()), cursor.argument(mention)?)),
            "describe" | "choose" if rule.variant.is_none() && rule.error.is_none() => {
                return Err(Diagnostic::syntax(cursor.last_span(), format!("a skip has no token to {word}")));
            }
            "describe" => {
                let text =
                    String::from_utf8_lossy(&cursor.expect('=').and_then(|()| cursor.string())?.0.bytes).into_owned();
                let known = match rule.error {
                    Some(error) => &mut self.grammar.errors[error].description,
                    None => &mut self.grammar.variants[rule.variant.unwrap_or_default().index()].description,
                };
                if known.replace(text.clone()).is_some_and(|other| other != text) {
                    return Err(Diagnostic::error(
                        "duplicate",
                        cursor.last_span(),
                        format!(
                            "this {} already has another description",
                            if rule.error.is_some() { "error" } else { "token" }
                        ),
                    ));
                }
            }
            "choose" => {
                (rule.callback, rule.chooses) = (Some(cursor.expect('=').and_then(|()| callback(cursor))?), true)
            }
            "when" => {
                cursor.expect('=')?;
                rule.when = Some(Condition::read(cursor, self.grammar.options.limits.nesting)?);
            }
            "class" => rule.class = Some(super::class::read(cursor)?),
            "mode" if cursor.eat('=') => rule.modes = vec![self.mode(cursor)?],
            "mode" => rule.modes = cursor.list(|inner| self.mode(inner))?,
            "priority" => rule.priority = cursor.expect('=').and_then(|()| cursor.number())?,
            "callback" => rule.callback = Some(cursor.expect('=').and_then(|()| callback(cursor))?),
            "ignore" => {
                let (what, span) = cursor.argument(|inner| inner.ident("`case`"))?;
                rule.fold = Fold::named(&what, span)?;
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
                let subject = format!("the rule `{}`", self.grammar.rule_name(rule));
                let conditions = if word.ends_with("followed_by") { &mut rule.lookahead } else { &mut rule.lookbehind };
                conditions.push((cursor.argument(|inner| self.pattern(inner, &subject))?, !word.starts_with("not_")));
            }
        }
        Ok(())
    }
}
