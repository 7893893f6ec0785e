//! The front end for `#[derive(Logos)]` of the crate `lexgen-logos`: logos's attributes, with logos's meanings.

mod patterns;

use super::builder::Builder;
use super::cursor::{Cursor, Places};
use super::derive::{arguments, header};
use super::generics::{rename_lifetime, with_source_lifetime};
use super::print::regex_source;
use super::rule_options::callback_tokens;
use super::{Expr, ExprKind, Fold, Grammar, Logos, MAIN, Rank, Rule, Text, plain, words};
use crate::diagnostic::{Diagnostic, Fallible, Severity, Span, suggest};
use crate::ids::VariantId;
use lexgen_automata::limits::Limits;
use lexgen_automata::order::Order;
use patterns::{OlderBytes, has_greedy_dot, priority, repeats, repeats_inside};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use regex_syntax::hir::{Hir, Look};
use syn::{Data, DeriveInput, Fields};

const OPTIONS: [&str; 10] =
    ["crate", "error", "export_dir", "extras", "lifetime", "skip", "source", "subpattern", "type", "utf8"];

struct Reader {
    builder: Builder,
    logos: Logos,
    /// Each as the group that stands for it in a regex.
    subpatterns: Vec<(String, String)>,
    utf8: Option<bool>,
    /// Each with its priority, if that was given.
    rules: Vec<(Rule, Option<usize>)>,
    /// The options that have been set, each with the number of its rule if it has one.
    seen: Vec<(Option<usize>, String)>,
    /// Whether some spelling is one that only logos 0.16 has.
    is_recent: bool,
    has_byte_strings: bool,
}

pub(crate) fn read(input: &DeriveInput, places: &Places, limits: Limits) -> Fallible<(Grammar, Vec<Diagnostic>)> {
    let Data::Enum(data) = &input.data else {
        return Err(Diagnostic::syntax(places.of(input.ident.span()), "`Logos` can only be derived for an enum"));
    };
    let mut reader = Reader {
        builder: Builder::new(header(input, places), limits),
        logos: Logos {
            path: quote!(::logos),
            source: None,
            has_implied_bytes: false,
            ranks: Vec::new(),
            warnings: Vec::new(),
        },
        subpatterns: Vec::new(),
        utf8: None,
        rules: Vec::new(),
        seen: Vec::new(),
        is_recent: false,
        has_byte_strings: false,
    };
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("logos")) {
        let outcome = arguments(attribute, places).and_then(|mut cursor| reader.options(&mut cursor));
        reader.builder.report(outcome);
    }
    let renamed = reader.generics(input, places);
    for variant in &data.variants {
        let span = places.of(variant.ident.span());
        let payload =
            variant.fields.iter().next().map(|field| reader.builder.choices.apply(field.ty.to_token_stream()));
        let is_opaque = !matches!(&variant.fields, Fields::Unit)
            && (variant.fields.len() != 1 || matches!(variant.fields, Fields::Named(_)));
        let id = reader.builder.variant(variant.ident.clone(), span, payload.filter(|_| !is_opaque))?;
        reader.builder.grammar.variants[id.index()].is_opaque = is_opaque;
        if is_opaque {
            reader.warn(span, "a variant that has named fields, or not just one", "put the values into one tuple");
        }
        for attribute in &variant.attrs {
            let is_literal = attribute.path().is_ident("token");
            let outcome = match () {
                () if !is_literal && !attribute.path().is_ident("regex") => Ok(()),
                () if is_opaque => {
                    Err(Diagnostic::error("payload", span, "a token can have only one field, and that without a name"))
                }
                () => {
                    arguments(attribute, places).and_then(|mut cursor| reader.rule(&mut cursor, Some(id), is_literal))
                }
            };
            reader.builder.report(outcome);
        }
    }
    // logos calls the source's lifetime `'s`, whatever the enum calls it.
    let callbacks = reader.rules.iter_mut().map(|rule| &mut rule.0.callback);
    if let Some(name) = renamed.filter(|name| name != "s") {
        for callback in callbacks.chain([&mut reader.builder.grammar.options.on_error]).flatten() {
            *callback = rename_lifetime(std::mem::take(callback), "s", &name);
        }
    }
    Ok(reader.finish())
}

/// The error for an enum of logos 0.12, which has a variant for errors, as a type that rustc knows to be faulty.
pub(crate) fn too_old(input: &DeriveInput) -> Option<TokenStream> {
    const MESSAGE: &str = "this enum is written for logos 0.12, and lexgen-logos has the API of 0.13 and later\n\
        help: remove `#[error]`, and its variant unless that has rules too; the lexer yields `Result<Token, ()>`, \
        so match `Ok(token)` and `Err(())`";
    let Data::Enum(data) = &input.data else { return None };
    let mut names = data.variants.iter().flat_map(|variant| &variant.attrs).filter_map(|it| it.path().get_ident());
    names.find(|name| *name == "error").map(|name| quote_spanned!(name.span()=> [(); ::core::compile_error!(#MESSAGE)]))
}

/// In logos, the body of a closure may be several statements without braces around them.
fn callback(cursor: &mut Cursor) -> Fallible<TokenStream> {
    let mut tokens: Vec<TokenTree> = callback_tokens(cursor)?.into_iter().collect();
    if !cursor.is_punct(0, ';') || tokens.len() < 3 {
        return Ok(tokens.into_iter().collect());
    }
    let mut body = tokens.split_off(3);
    body.extend(cursor.take_until("a statement", |cursor| cursor.is_punct(0, ','))?);
    Ok(quote!(#(#tokens)* { #(#body)* }))
}

impl Logos {
    /// Gives the rules their priorities. An enum that has a tie may be written for logos 0.13, so that version's break it.
    pub(crate) fn rank(&self, rules: &mut [Rule]) {
        let key = |rank: &Rank| (rank.priority, rank.older_priority);
        let mut keys: Vec<(usize, usize)> = self.ranks.iter().map(key).collect();
        keys.order();
        for (rule, rank) in rules.iter_mut().zip(&self.ranks) {
            rule.priority = keys.partition_point(|&other| other < key(rank)) as i32;
        }
    }
}

impl Reader {
    fn options(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if !cursor.is_done() {
            cursor.separated(|cursor| self.option(cursor))?;
        }
        cursor.finish()
    }

    fn option(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let word = cursor.word(0).unwrap_or_default();
        self.is_recent |= word == "lifetime";
        if word != "skip" {
            let is_named = word == "subpattern" || word == "type";
            let name = cursor.word(1).filter(|_| is_named).map_or(word.clone(), |name| format!("{word} {name}"));
            self.set_once(None, name, cursor.span());
        }
        if ["error", "extras", "lifetime", "type"].contains(&word.as_str()) {
            return self.builder.lexer_option(cursor);
        }
        let (_, span) = cursor.ident("an option")?;
        match word.as_str() {
            "utf8" => self.utf8 = Some(cursor.expect('=').and_then(|()| cursor.boolean())?),
            "crate" => self.logos.path = cursor.expect('=').and_then(|()| cursor.rust_type())?,
            "source" => self.logos.source = Some(cursor.expect('=').and_then(|()| cursor.rust_type())?),
            "export_dir" => _ = cursor.expect('=').and_then(|()| cursor.string())?,
            "skip" if cursor.is_group(0, Delimiter::Parenthesis) => {
                cursor.argument(|inner| self.rule(inner, None, false))?
            }
            "skip" => {
                let only = cursor.take_until("a regex", |cursor| cursor.is_punct(0, ','))?;
                self.rule(&mut Cursor::new(cursor.places, only, span), None, false)?;
            }
            "subpattern" => {
                let name = plain(&cursor.ident("a name")?.0);
                let (text, _) = cursor.expect('=').and_then(|()| cursor.string())?;
                self.has_byte_strings |= !text.unicode;
                let group =
                    format!("(?{}u:{})", if text.unicode { "" } else { "-" }, self.expand(&text, cursor.last_span())?);
                self.subpatterns.push((format!("(?&{name})"), group));
            }
            _ => {
                let help = suggest(&word, OPTIONS).unwrap_or_else(|| format!("the options are {}", OPTIONS.join(", ")));
                return Err(Diagnostic::syntax(span, format!("unknown option `{word}`")).help(help));
            }
        }
        Ok(())
    }

    /// A subpattern is put in as text, wherever it stands.
    fn expand(&self, text: &Text, span: Span) -> Fallible<String> {
        let escape = |&byte: &u8| if byte < 0x80 { char::from(byte).to_string() } else { format!("\\x{byte:02X}") };
        let written = if text.unicode {
            String::from_utf8_lossy(&text.bytes).into_owned()
        } else {
            text.bytes.iter().map(escape).collect()
        };
        self.subpatterns.iter().try_fold(written, |regex, (reference, group)| {
            let size = regex.len() + regex.matches(reference).count() * group.len();
            let too_long = || Diagnostic::error("limit", span, "with its subpatterns, this regex is too long");
            (size <= self.builder.grammar.options.limits.spec_size)
                .then(|| regex.replace(reference, group))
                .ok_or_else(too_long)
        })
    }

    fn rule(&mut self, cursor: &mut Cursor, variant: Option<VariantId>, is_literal: bool) -> Fallible<()> {
        let ((text, _), span) = (cursor.string()?, cursor.last_span());
        self.has_byte_strings |= !text.unicode;
        let kind = if is_literal { ExprKind::Literal(text) } else { ExprKind::Regex(text) };
        let (mut rule, mut priority) = (Rule::new(variant, span, Expr { kind, span }, &[MAIN]), None);
        while cursor.eat(',') && !cursor.is_done() {
            let word = cursor.word(0).filter(|word| {
                cursor.is_punct(1, '=') || (word == "ignore" && cursor.is_group(1, Delimiter::Parenthesis))
            });
            cursor.at += word.as_ref().map_or(0, |word| if word == "ignore" { 1 } else { 2 });
            if word.as_deref() != Some("ignore") {
                self.set_once(
                    Some(self.rules.len()),
                    word.clone().unwrap_or_else(|| "callback".to_owned()),
                    cursor.span(),
                );
            }
            match word.as_deref() {
                Some("priority") => priority = Some(cursor.number()?),
                Some("allow_greedy") => {
                    self.is_recent = true;
                    rule.allowed.extend(cursor.boolean()?.then(|| "greedy".to_owned()));
                }
                Some("ignore") => {
                    for (what, span) in cursor.list(|inner| inner.ident("`case`"))? {
                        rule.fold = Fold::named(&what, span)?;
                    }
                }
                None | Some("callback") => rule.callback = Some(callback(cursor)?),
                Some(other) => {
                    return Err(Diagnostic::syntax(cursor.last_span(), format!("unknown option `{other}`"))
                        .help("the options are priority, callback, ignore and allow_greedy"));
                }
            }
        }
        // These callbacks are the usual way to skip, and as a plain skip the fast paths serve them.
        let callback = rule.callback.as_ref().map(|callback| callback.to_string().replace(' ', "")).unwrap_or_default();
        if ["logos::skip", "::logos::skip", "|_|logos::Skip"].contains(&callback.as_str())
            && variant.is_none_or(|variant| !self.builder.grammar.variants[variant.index()].has_data())
        {
            (rule.variant, rule.callback) = (None, None);
        }
        self.rules.push((rule, priority));
        cursor.finish()
    }

    /// Lifetimes that the enum does not declare, and references without one, are the source's. Gives the name of that, unless
    /// the enum has an `'s`.
    fn generics(&mut self, input: &DeriveInput, places: &Places) -> Option<String> {
        let own: Vec<String> = input.generics.lifetimes().map(|param| param.lifetime.to_string()).collect();
        let span = self.builder.grammar.header.span;
        if own.len() > 1 && self.builder.choices.source.is_none() {
            self.warn(
                span,
                "several lifetimes, unless one is named as the source's",
                &format!("add `lifetime = {}`", own[0]),
            );
        }
        let chosen = self.builder.choices.types.len();
        if input.generics.params.len() > own.len() + chosen {
            self.warn(span, "a generic parameter without a type", "fix it with `type T = ...`");
        }
        let (options, choices) = (&mut self.builder.grammar.options, &mut self.builder.choices);
        let named = choices.source.as_ref().map_or(own.first(), |source| source.0.as_ref());
        let source = named
            .cloned()
            .unwrap_or_else(|| if own.iter().any(|own| own == "'s") { "'__source" } else { "'s" }.to_owned());
        let types = choices.types.iter_mut().map(|chosen| &mut chosen.2);
        for kind in types.chain([&mut options.extras, &mut options.error, &mut self.logos.source].into_iter().flatten())
        {
            *kind = with_source_lifetime(std::mem::take(kind), &own, &source);
        }
        choices.source = Some((Some(source.clone()), Span::default()));
        // Like logos, this takes no notice of bounds on other types than the parameters.
        let outcome = self.builder.generics(&input.generics, places).map(|_other_bound| ());
        self.builder.report(outcome);
        own.iter().all(|own| own != "'s").then(|| source[1..].to_owned())
    }

    /// Notes something that logos refuses, and that an older logos or `lexgen-logos` takes.
    fn warn(&mut self, span: Span, refused: &str, help: &str) {
        let warning = Diagnostic::new(Severity::Warning, "logos", format!("logos 0.16 refuses {refused}"));
        self.logos.warnings.push(*warning.label(span, "").help(help));
    }

    /// Notes that something is set, which logos allows only once.
    fn set_once(&mut self, rule: Option<usize>, name: String, span: Span) {
        if self.seen.contains(&(rule, name.clone())) {
            self.warn(span, &format!("a second `{name}`"), "remove one");
        }
        self.seen.push((rule, name));
    }

    /// The syntax tree of a rule's pattern, if it has no mistake. A regex gets its subpatterns.
    fn parse(&mut self, rule: &mut Rule) -> Option<Hir> {
        let (regex, text) = match &mut rule.pattern.kind {
            ExprKind::Regex(text) => {
                let regex = self.expand(text, rule.span).map_err(|error| self.builder.errors.push(*error)).ok()?;
                (text.bytes, text.offset) = (format!("(?-m){regex}").into_bytes(), None);
                (regex, text)
            }
            ExprKind::Literal(text) if rule.fold == Fold::None => return Some(Hir::literal(&text.bytes[..])),
            ExprKind::Literal(text) => {
                let escaped =
                    |chunk: std::str::Utf8Chunk| regex_syntax::escape(chunk.valid()) + &regex_source(chunk.invalid());
                (text.bytes.utf8_chunks().map(escaped).collect(), text)
            }
            _ => return None,
        };
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.utf8(false).unicode(text.unicode).case_insensitive(rule.fold == Fold::Unicode).build().parse(&regex).ok()
    }

    fn check(&mut self, rule: &Rule, hir: &Hir) {
        if hir.properties().minimum_len() == Some(0) {
            self.warn(
                rule.span,
                "a pattern that can match the empty text",
                "that match is left out here; write `+` for `*`",
            );
        }
        if has_greedy_dot(hir) && rule.allowed.is_empty() {
            self.warn(rule.span, "`.*` and `.+`", "add `allow_greedy = true`, or say what the text may not hold");
        }
        let first = hir.properties().look_set_prefix_any();
        if !first.remove(Look::End).remove(Look::EndLF).is_empty() {
            self.warn(rule.span, "an anchor at the start of a pattern", "it works here, and in lexgen's own derive");
        }
    }

    /// Whether the source is known to be text. The type that an alias stands for cannot be seen.
    fn is_text(&mut self, trees: &[Option<Hir>]) -> bool {
        let has_word =
            |code: &TokenStream, known: &[&str]| words(code.clone()).iter().any(|word| known.contains(&word.as_str()));
        if let Some(source) = &self.logos.source {
            return self.utf8.unwrap_or(has_word(source, &["str", "String"]));
        }
        // Before 0.16, a byte string among the patterns was enough to get bytes. Since then it only turns Unicode off.
        let mut payloads = self.builder.grammar.variants.iter().filter_map(|variant| variant.payload.as_ref());
        let borrows_text = payloads.any(|payload| self.builder.grammar.is_slice(payload));
        let needs_bytes = trees.iter().flatten().any(|hir| !hir.properties().is_utf8());
        self.logos.has_implied_bytes =
            self.has_byte_strings && self.utf8.is_none() && !needs_bytes && !self.is_recent && !borrows_text;
        self.utf8.unwrap_or(!needs_bytes && !self.logos.has_implied_bytes)
    }

    fn finish(mut self) -> (Grammar, Vec<Diagnostic>) {
        let (mut rules, given): (Vec<Rule>, Vec<Option<usize>>) = std::mem::take(&mut self.rules).into_iter().unzip();
        let trees: Vec<Option<Hir>> = rules.iter_mut().map(|rule| self.parse(rule)).collect();
        let is_text = self.is_text(&trees);
        let may_be_text =
            self.logos.source.as_ref().is_some_and(|source| !words(source.clone()).contains(&"u8".to_owned()));
        let older_bytes = (!is_text && self.utf8.is_none()).then_some(OlderBytes { may_be_text });
        for ((rule, hir), given) in rules.iter_mut().zip(trees).zip(given) {
            let hir = hir.inspect(|hir| self.check(rule, hir)).unwrap_or_else(Hir::empty);
            let [older_priority, priority] = [1, 2].map(|class| match &rule.pattern.kind {
                ExprKind::Literal(text) if class == 2 || rule.fold == Fold::None => {
                    given.unwrap_or(2 * text.bytes.len())
                }
                _ => given.unwrap_or_else(|| priority(&hir, class)),
            });
            self.logos.ranks.push(Rank { priority, older_priority, repeats_inside: repeats_inside(&hir) });
            if let (Some(older), ExprKind::Regex(text), true) = (older_bytes, &mut rule.pattern.kind, repeats(&hir)) {
                (text.bytes, text.unicode) = (older.rewrite(&hir, false).to_string().into_bytes(), true);
                rule.fold = if rule.fold == Fold::Ascii { Fold::Ascii } else { Fold::None };
            }
        }
        self.logos.rank(&mut rules);
        let Builder { mut grammar, errors, .. } = self.builder;
        let usual: TokenStream = if is_text { quote!(str) } else { quote!([u8]) };
        self.logos.source.take_if(|source| source.to_string() == usual.to_string());
        (grammar.rules, grammar.options.text, grammar.options.logos) = (rules, is_text, Some(self.logos));
        (grammar, errors)
    }
}
