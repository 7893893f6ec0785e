//! Collects what a front end reads into a grammar, and checks that the parts fit together.

use super::ahead::Ahead;
use super::context::Unresolved;
use super::cursor::{Cursor, Places};
use super::expr::{Parser, RESERVED};
use super::generics::Choices;
use super::scope::Scope;
use super::{ErrorKind, Expr, Field, Fold, Grammar, Header, MAIN, Mode, Named, Options, Rule, Variant, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::{Map, ModeId, VariantId};
use lexgen_automata::limits::Limits;
use lexgen_automata::order::Order;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

/// The variants that the error type may have without any `error` rule.
const BUILT_IN_ERRORS: [&str; 6] = ["NoMatch", "Rejected", "NoModeToPop", "TooDeep", "Unclosed", "BadDedent"];

pub(super) struct Builder {
    pub(super) grammar: Grammar,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) unresolved: Unresolved,
    pub(super) choices: Choices,
    pub(super) ahead: Ahead,
    /// The Rust code around the spec. logos's derive has no option that would need it.
    pub(super) scope: Option<Scope>,
    pub(super) variants: Map<String, (VariantId, Span)>,
    names: Map<String, Span>,
    modes: Map<String, ModeId>,
    /// Modes that may lack rules only because of another error.
    pub(super) excused: Vec<ModeId>,
    /// The tokens of an included file that the enum of a derive does not have, as after a `cfg`.
    pub(super) left_out: Vec<String>,
}

impl Rule {
    /// A rule without options.
    pub(super) fn new(variant: Option<VariantId>, span: Span, pattern: Expr, modes: &[ModeId]) -> Self {
        Self {
            variant,
            error: None,
            stands_for: None,
            span,
            pattern,
            priority: 0,
            fold: Fold::None,
            lookahead: Vec::new(),
            lookbehind: Vec::new(),
            after: Vec::new(),
            when: None,
            assumed: None,
            same_as: None,
            comparison: None,
            closer: None,
            switches: Vec::new(),
            bare_callback: None,
            chooses: false,
            gives_field: false,
            value: None,
            callback: None,
            modes: modes.to_vec(),
            class: None,
            allowed: Vec::new(),
        }
    }
}

impl Builder {
    pub(super) fn new(header: Header, limits: Limits) -> Self {
        let main = Mode::new(Ident::new("Main", proc_macro2::Span::call_site()), header.span);
        let options = Options { text: true, default_derives: true, limits, ..Options::default() };
        let (variants, rules, names) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            left_out: Vec::new(),
            grammar: Grammar {
                header,
                variants,
                rules,
                errors: Vec::new(),
                names,
                escapes: Vec::new(),
                modes: vec![main],
                flags: Vec::new(),
                sets: Vec::new(),
                eof: None,
                options,
                lacks_rules: false,
                included: Vec::new(),
                consulted: Vec::new(),
                warnings: Vec::new(),
            },
            errors: Vec::new(),
            unresolved: Unresolved::default(),
            choices: Choices::default(),
            ahead: Ahead::default(),
            scope: None,
            excused: vec![MAIN],
            variants: Map::default(),
            names: Map::default(),
            modes: [("Main".to_owned(), MAIN)].into_iter().collect(),
        }
    }

    pub(super) fn report(&mut self, outcome: Fallible<()>) {
        self.errors.extend(outcome.err().map(|error| *error));
    }

    pub(super) fn pattern(&self, cursor: &mut Cursor, subject: &str) -> Fallible<Expr> {
        Parser { subject, nesting: self.grammar.options.limits.nesting, ahead: &self.ahead }.parse(cursor)
    }

    /// The variant of this name. A later mention may leave the payload out, but not change it.
    pub(super) fn variant(&mut self, name: Ident, span: Span, payload: Option<TokenStream>) -> Fallible<VariantId> {
        let variants = &mut self.grammar.variants;
        let (id, first) = *self.variants.entry(plain(&name)).or_insert((VariantId::new(variants.len()), span));
        match variants.get(id.index()) {
            None => variants.push(Variant::new(name, span, payload)),
            Some(known) => {
                let spelling = |payload: &Option<TokenStream>| payload.as_ref().map(ToString::to_string);
                if payload.is_some() && spelling(&payload) != spelling(&known.payload) {
                    return Err(Diagnostic::error("payload", span, format!("`{name}` has another payload here"))
                        .label(first, "its first rule decides the payload"));
                }
            }
        }
        Ok(id)
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Fallible<ModeId> {
        let (name, span) = cursor.name("the name of a mode")?;
        let modes = &mut self.grammar.modes;
        Ok(*self.modes.entry(plain(&name)).or_insert_with(|| {
            modes.push(Mode::new(name, span));
            ModeId::new(modes.len() - 1)
        }))
    }

    /// Reads the name of a mode at the head of its block.
    pub(super) fn defined_mode(&mut self, cursor: &mut Cursor) -> Fallible<ModeId> {
        let mode = self.mode(cursor)?;
        self.grammar.modes[mode.index()].definition.get_or_insert(cursor.last_span());
        Ok(mode)
    }

    /// Reads the name of a pattern that is being defined, and claims it.
    pub(super) fn new_pattern_name(&mut self, cursor: &mut Cursor) -> Fallible<(String, Span)> {
        let (ident, span) = cursor.ident("a name")?;
        let name = plain(&ident);
        if name == "any" || RESERVED.contains(&name.as_str()) {
            return Err(Diagnostic::syntax(span, format!("`{name}` is reserved, so it cannot name a pattern")));
        }
        if let Some(first) = self.names.insert(name.clone(), span) {
            return Err(Diagnostic::error("duplicate", span, format!("the pattern `{name}` is defined twice"))
                .label(first, "first defined here"));
        }
        Ok((name, span))
    }

    /// Reads `name = ` or `name(a, b) = `, and then the pattern with `read`.
    pub(super) fn named(
        &mut self,
        cursor: &mut Cursor,
        read: impl FnOnce(&Self, &mut Cursor, &str) -> Fallible<Expr>,
    ) -> Fallible<()> {
        let (name, span) = self.new_pattern_name(cursor)?;
        let mut parameters: Vec<String> = Vec::new();
        if cursor.is_group(0, Delimiter::Parenthesis) {
            for (parameter, span) in cursor.list(|inner| inner.ident("the name of a parameter"))? {
                if parameter == "any" || parameters.contains(&plain(&parameter)) {
                    return Err(Diagnostic::error("duplicate", span, format!("the name `{parameter}` is taken")));
                }
                parameters.push(plain(&parameter));
            }
        }
        let pattern = cursor.expect('=').and_then(|()| read(self, cursor, &format!("the pattern `{name}`")));
        // A faulty definition still defines the name, so that its uses give no errors of their own.
        let stand_in = Expr { kind: super::ExprKind::Any, span };
        self.grammar.names.push(Named { name, span, parameters, pattern: pattern.clone().unwrap_or(stand_in) });
        pattern.map(|_| ())
    }

    pub(super) fn field(name: Ident, span: Span, written: TokenStream) -> Field {
        let tokens: Vec<TokenTree> = written.clone().into_iter().collect();
        let open = tokens.iter().position(|token| token.to_string() == "<").unwrap_or(0);
        let is_optional =
            open > 0 && tokens[open - 1].to_string() == "Option" && !tokens[0].to_string().starts_with('&');
        let kind = if is_optional { tokens[open + 1..tokens.len() - 1].iter().cloned().collect() } else { written };
        Field { name, span, kind, is_optional }
    }

    /// Reads the options of a rule and adds it. It belongs to `modes` unless it names its own.
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor,
        variant: Option<VariantId>,
        first: Span,
        pattern: Expr,
        modes: &[ModeId],
    ) -> Fallible<()> {
        self.add_rule(cursor, Rule::new(variant, first.to(pattern.span), pattern, modes))
    }

    /// Reads `Name = pattern, options` after the word `error`.
    pub(super) fn error_rule(&mut self, cursor: &mut Cursor, modes: &[ModeId]) -> Fallible<()> {
        let (name, span) = cursor.name("the name of an error")?;
        if BUILT_IN_ERRORS.contains(&plain(&name).as_str()) {
            return Err(Diagnostic::error("duplicate", span, format!("`{name}` is one of lexgen's own errors"))
                .help("choose another name"));
        }
        let pattern = cursor.expect('=').and_then(|()| self.pattern(cursor, &format!("the rule `{name}`")))?;
        let errors = &mut self.grammar.errors;
        let error = errors.iter().position(|known| plain(&known.name) == plain(&name)).unwrap_or_else(|| {
            errors.push(ErrorKind { name, description: None });
            errors.len() - 1
        });
        let span = span.to(pattern.span);
        self.add_rule(cursor, Rule { error: Some(error), ..Rule::new(None, span, pattern, modes) })?;
        if self.grammar.rules.last().is_some_and(|rule| rule.callback.is_some()) {
            return Err(Diagnostic::syntax(span, "an `error` rule cannot have a callback")
                .help("the callback of the option `error(Type, callback)` runs for every error, and can ask for `lex.diagnostic()`"));
        }
        Ok(())
    }

    fn add_rule(&mut self, cursor: &mut Cursor, mut rule: Rule) -> Fallible<()> {
        let outcome = self.rule_options(cursor, &mut rule);
        rule.modes.order();
        rule.modes.dedup();
        self.grammar.rules.push(rule);
        outcome
    }

    pub(super) fn finish(mut self, places: &Places) -> (Grammar, Vec<Diagnostic>) {
        self.resolve();
        for check in [Self::check_prefix, Self::check_owned] {
            let outcome = check(&mut self);
            self.report(outcome);
        }
        self.grammar.lacks_rules = !self.left_out.is_empty();
        self.check_flags();
        self.find_given_fields();
        self.check_values();
        self.grammar.consulted = self.scope.as_ref().map(Scope::files_read).unwrap_or_default();
        self.grammar.options.kinds |= self.grammar.has_diagnostics() || self.grammar.options.classes;
        // A spec that says nothing of classes gets no such method, since its user may have written one.
        self.grammar.options.classes |= self.grammar.rules.iter().any(|rule| rule.class.is_some());
        if self.grammar.options.buffer && self.grammar.variants.is_empty() {
            self.errors.push(*Diagnostic::syntax(self.grammar.header.span, "a buffer needs a token to hold"));
            self.grammar.options.buffer = false;
        }
        let grammar = &self.grammar;
        let mut has_rules: Vec<bool> =
            grammar.modes.iter().map(|mode| !mode.parents.is_empty() || mode.otherwise.is_some()).collect();
        grammar.rules.iter().flat_map(|rule| &rule.modes).for_each(|mode| has_rules[mode.index()] = true);
        let known: Vec<String> =
            grammar.modes.iter().zip(&has_rules).filter(|(_, has)| **has).map(|(mode, _)| plain(&mode.name)).collect();
        let has_errors = !self.errors.is_empty();
        let is_excused =
            |index: usize| has_errors && (!grammar.header.is_file || self.excused.contains(&ModeId::new(index)));
        for (index, mode) in
            grammar.modes.iter().enumerate().filter(|(index, _)| !has_rules[*index] && !is_excused(*index))
        {
            let name = plain(&mode.name);
            self.errors.push(*if index == MAIN.index() {
                Diagnostic::error("no_rules", mode.span, "there is no rule to start with")
                    .help("scanning starts in the mode `Main`, which holds the rules that name no mode")
            } else {
                let help = suggest(&name, known.iter().map(String::as_str));
                Diagnostic::error("unknown_name", mode.span, format!("no rule belongs to a mode `{name}`"))
                    .help(help.unwrap_or_else(|| format!("give it rules, with the rule option `mode({name})`")))
            });
        }
        let lifetime = grammar.header.lifetime.as_deref().unwrap_or("'s");
        let (options, others) = (&grammar.options, &grammar.header.parameters.others);
        if options.stream && !others.is_empty() {
            let message = "with `stream`, the enum can have no parameter but the lifetime of the source";
            self.errors.push(
                *Diagnostic::syntax(grammar.header.span, message)
                    .help("a type parameter can be fixed with `type T = ...`"),
            );
        }
        let is_unknown = |found: &String| found != lifetime && others.iter().all(|other| other.name != *found);
        for user_type in [&options.extras, &options.error].into_iter().flatten() {
            let Some(found) = lifetimes(user_type).into_iter().find(|found| is_unknown(found) || options.stream) else {
                continue;
            };
            let span = user_type.clone().into_iter().next().map_or(Span::default(), |first| places.of(first.span()));
            self.errors.push(*Diagnostic::syntax(
                span,
                match options.stream {
                    true => "with `stream`, extras and errors cannot borrow from the source".to_owned(),
                    false => format!("the lifetime of the source is `{lifetime}`, not `{found}`"),
                },
            ));
        }
        (self.grammar, self.errors)
    }
}

/// The lifetimes that a type names, but for `'static` and those that it declares itself with `for<...>`.
pub(crate) fn lifetimes(tokens: &TokenStream) -> Vec<String> {
    let (mut named, mut declared): (Vec<String>, Vec<String>) = (Vec::new(), vec!["'static".to_owned()]);
    collect_lifetimes(tokens.clone(), &mut named, &mut declared);
    named.retain(|name| !declared.contains(name));
    named
}

fn collect_lifetimes(tokens: TokenStream, named: &mut Vec<String>, declared: &mut Vec<String>) {
    let (mut is_in_binder, mut follows_quote) = (false, false);
    for token in tokens {
        match &token {
            TokenTree::Group(group) => collect_lifetimes(group.stream(), named, declared),
            TokenTree::Ident(name) if follows_quote && is_in_binder => declared.push(format!("'{name}")),
            TokenTree::Ident(name) if follows_quote => named.push(format!("'{name}")),
            TokenTree::Ident(word) => is_in_binder |= word == "for",
            TokenTree::Punct(punct) => is_in_binder &= punct.as_char() != '>',
            TokenTree::Literal(_) => {}
        }
        follows_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
    }
}
