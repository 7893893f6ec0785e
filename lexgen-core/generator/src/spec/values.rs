//! The options that make a token's payload from its text: `from`, `decode`, `intern`, `radix`, `map` and `value`.

use super::builder::Builder;
use super::cursor::Cursor;
use super::rule_options::{callback, expression};
use super::{Grammar, Rule, plain, words};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use proc_macro2::TokenStream;
use quote::quote;

/// These are options only before a `=`. A bare name or a call is the user's callback.
pub(crate) const VALUE_OPTIONS: [&str; 6] = ["from", "decode", "intern", "radix", "map", "value"];
/// The integer types that `radix` can make.
pub const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
/// The types that `radix = 10` can make besides.
pub const FLOATS: [&str; 2] = ["f32", "f64"];
/// The standard types that hold a text.
const TEXTS: [&str; 7] = ["str", "String", "Cow", "Box", "Vec", "Rc", "Arc"];

/// How a rule makes its payload.
#[derive(Clone, Debug)]
pub struct Value {
    /// The place of its first option.
    pub span: Span,
    /// The name of the group that is taken in place of the whole token, or `inside`.
    pub from: Option<(String, Span)>,
    /// The name of the block whose escapes are replaced.
    pub decode: Option<(String, Span)>,
    /// What turns the text into the payload. Without it, `From` does.
    pub last: Option<(Step, Span)>,
}

/// The last step in making a value.
#[derive(Clone, Debug)]
pub enum Step {
    /// The text is interned. The flag says whether it is put into ASCII's lower case first.
    Intern(bool),
    /// The text is a number in this radix.
    Radix(u32),
    /// The user's function is given the text.
    Map(TokenStream),
    /// The payload is this expression, whatever the text.
    Constant(TokenStream),
}

impl Value {
    /// The last step, without its place.
    pub fn step(&self) -> Option<&Step> {
        self.last.as_ref().map(|last| &last.0)
    }

    /// Whether some text may have no such value.
    pub(crate) fn may_be_refused(&self) -> bool {
        self.decode.is_some() || matches!(self.step(), Some(Step::Radix(_) | Step::Map(_)))
    }
}

impl Grammar {
    /// The type of the one field of a rule's variant, if it has just one.
    pub fn payload_of(&self, rule: &Rule) -> Option<TokenStream> {
        let variant = &self.variants[rule.variant?.index()];
        match &variant.fields[..] {
            [field] if field.is_optional => {
                let kind = &field.kind;
                Some(quote!(::core::option::Option<#kind>))
            }
            [field] => Some(field.kind.clone()),
            _ => variant.payload.clone(),
        }
    }
}

/// Whether a payload is spelled as bytes. A rule that makes a text then gives its UTF-8, so that it can share a variant with
/// rules that make bytes.
pub(crate) fn holds_bytes(payload: &TokenStream) -> bool {
    TEXTS.contains(&head_of(payload).as_str()) && words(payload.clone()).iter().any(|word| word == "u8")
}

/// The name of a type without its path and arguments. For a reference, it is that of the target, and a slice counts as a `Vec`.
pub fn head_of(kind: &TokenStream) -> String {
    fn head(kind: &syn::Type) -> Option<String> {
        match kind {
            syn::Type::Path(path) => Some(plain(&path.path.segments.last()?.ident)),
            syn::Type::Reference(reference) => head(&reference.elem),
            syn::Type::Group(group) => head(&group.elem),
            syn::Type::Slice(_) => Some("Vec".to_owned()),
            _ => None,
        }
    }
    syn::parse2(kind.clone()).ok().and_then(|kind| head(&kind)).unwrap_or_default()
}

/// A radix, from 2 to 36.
pub(super) fn radix(cursor: &mut Cursor) -> Fallible<u32> {
    let radix = Some(cursor.number()?).filter(|radix| (2..=36).contains(radix));
    radix.ok_or_else(|| Diagnostic::syntax(cursor.last_span(), "a radix is a number from 2 to 36"))
}

impl Builder {
    /// Reads what follows the name of one of [`VALUE_OPTIONS`].
    pub(super) fn value_option(&mut self, word: &str, cursor: &mut Cursor, rule: &mut Rule) -> Fallible<()> {
        let span = cursor.last_span();
        let value = rule.value.get_or_insert(Value { span, from: None, decode: None, last: None });
        // A faulty spec gets these names too, so that one mistake gives one error.
        self.grammar.options.interns |= word == "intern";
        self.grammar.options.may_lack_values |= ["decode", "radix", "map"].contains(&word);
        cursor.expect('=')?;
        let twice = |what: &str| Diagnostic::error("duplicate", span, format!("a rule can have only one {what}"));
        let step = match word {
            "from" | "decode" => {
                let is_group = word == "from";
                let (name, span) =
                    cursor.ident(if is_group { "the name of a group" } else { "the name of an `escapes` block" })?;
                let known = if is_group { &mut value.from } else { &mut value.decode };
                return known.replace((plain(&name), span)).map_or(Ok(()), |_| Err(twice(&format!("`{word}`"))));
            }
            "intern" => match cursor.ident("`exact` or `ascii_case`")? {
                (how, _) if how == "exact" || how == "ascii_case" => Step::Intern(how == "ascii_case"),
                (how, span) => {
                    return Err(Diagnostic::syntax(span, format!("expected `exact` or `ascii_case`, found `{how}`")));
                }
            },
            "radix" => Step::Radix(radix(cursor)?),
            "map" => Step::Map(callback(cursor)?),
            _ => Step::Constant(expression(cursor)?),
        };
        let known = value.last.replace((step, span.to(cursor.last_span())));
        known.map_or(Ok(()), |_| Err(twice("of `intern`, `radix`, `map` and `value`")))
    }

    /// Checks all that can be told about the rules' values without an automaton.
    pub(super) fn check_values(&mut self) {
        let grammar = &self.grammar;
        let valued = grammar.rules.iter().filter_map(|rule| Some((rule, rule.value.as_ref()?)));
        self.errors.extend(valued.filter_map(|(rule, value)| check(grammar, rule, value).err()).map(|error| *error));
    }
}

fn check(grammar: &Grammar, rule: &Rule, value: &Value) -> Fallible<()> {
    let name = grammar.rule_name(rule);
    let Some(variant) = rule.variant else {
        let what = if rule.error.is_some() { "an `error` rule" } else { "a skip" };
        return Err(Diagnostic::error("payload", value.span, format!("{what} has no value to make")));
    };
    let Some(payload) = grammar.payload_of(rule) else {
        return Err(Diagnostic::error(
            "payload",
            value.span,
            format!("a value needs a token with one field, which `{name}` is not"),
        )
        .help(format!("declare the token with the type of its value, as in `{name}(u64)`")));
    };
    if rule.callback.is_some() {
        return Err(Diagnostic::error(
            "payload",
            value.span,
            "a rule that makes its value by options can have no callback",
        )
        .help("`map = f` runs a function of the text"));
    }
    if let (Some((Step::Constant(_), span)), Some((_, other))) =
        (&value.last, value.from.as_ref().or(value.decode.as_ref()))
    {
        return Err(Diagnostic::error("payload", *span, "`value` gives the whole payload, and reads no text")
            .label(*other, "so this would have no effect"));
    }
    let mut is_bytes = !grammar.options.text;
    if let Some((block, span)) = &value.decode {
        let Some(index) = grammar.escapes_named(block) else {
            let help = suggest(block, grammar.escapes.iter().map(|known| known.name.as_str()));
            return Err(Diagnostic::error("unknown_name", *span, format!("no `escapes` block is named `{block}`"))
                .help(help.unwrap_or_else(|| format!(r#"define it, as in `escapes {block} {{ "\\n" => "\n"; }}`"#))));
        };
        is_bytes |= grammar.escapes[index].gives_bytes();
    }
    let Some((made, help)) = misfit(grammar, value, &payload, is_bytes) else { return Ok(()) };
    let span = value.last.as_ref().map_or(value.span, |last| last.1);
    Err(Diagnostic::error(
        "payload",
        span,
        format!("this rule makes {made}, which the payload of `{name}` cannot hold"),
    )
    .label(grammar.variants[variant.index()].span, "the payload is declared here")
    .help(help))
}

/// If the spelling of a payload shows that the value does not fit: what the rule makes, and a way out.
///
/// A type that is none of the standard ones may be an alias, or have a `From`. Only rustc can tell.
fn misfit(grammar: &Grammar, value: &Value, payload: &TokenStream, is_bytes: bool) -> Option<(String, String)> {
    let (head, symbol) = (head_of(payload), grammar.type_name("Symbol"));
    let (is_float, is_text) = (FLOATS.contains(&head.as_str()), TEXTS.contains(&head.as_str()));
    let is_number = is_float || INTEGERS.contains(&head.as_str());
    let is_scalar = is_number || head == "bool" || head == "char";
    let is_reference = payload.to_string().starts_with('&');
    let spelled = if is_bytes { "[u8]" } else { "str" };
    let lifetime = grammar.header.lifetime.as_deref().unwrap_or("'s");
    let names_text = words(payload.clone()).iter().any(|word| word == "str" || word == "String");
    let (made, help) = match value.step() {
        Some(Step::Intern(_)) if is_bytes && grammar.options.text => {
            ("a symbol of bytes", "the symbols of a text are texts: take `byte(...)` out of the escapes".to_owned())
        }
        Some(Step::Intern(_)) if is_scalar || is_text => ("a symbol", format!("make the payload a `{symbol}`")),
        Some(Step::Radix(radix)) if is_float && *radix != 10 => {
            ("an integer", "a float can only have `radix = 10`: use `map = f` for others".to_owned())
        }
        Some(Step::Radix(_)) if is_text || head == symbol || head == "Option" || (is_scalar && !is_number) => {
            ("a number", "make the payload an integer type, `f32` or `f64`, or use `map = f`".to_owned())
        }
        Some(_) => return None,
        None if is_number => ("a text", "add `radix = 10` to make a number".to_owned()),
        None if head == symbol => ("a text", "add `intern = exact` to make a symbol".to_owned()),
        None if is_scalar => ("a text", "add `map = f` with a function that makes the payload".to_owned()),
        None if value.decode.is_some() && is_reference => {
            ("a new text", format!("make the payload a `Cow<{lifetime}, {spelled}>`"))
        }
        None if is_bytes && is_text && names_text => ("bytes", format!("make the payload a `Cow<{lifetime}, [u8]>`")),
        None => return None,
    };
    Some((made.to_owned(), help))
}
