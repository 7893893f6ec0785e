//! The generic parameters of the lexer, and names for the user's types that nothing can hide.

use super::Emitter;
use crate::spec::{Parameter, lifetimes, words};
use proc_macro2::TokenStream;

/// A type that the user has chosen.
#[derive(Clone, Copy)]
pub(super) enum UserType {
    Token,
    Extras,
    Error,
}

impl Emitter<'_> {
    /// The lexer's parameters with their bounds, as after `impl`.
    pub(super) fn declared(&self) -> String {
        let parameters = &self.grammar.header.parameters;
        let others: String = parameters.others.iter().map(|other| format!(", {}", other.declaration)).collect();
        format!("{}{}{others}", self.lifetime, parameters.source_bounds)
    }

    /// The type `TokenLexer`, with its parameters as arguments.
    pub(super) fn lexer_type(&self) -> String {
        format!("{}Lexer<{}>", self.name, self.alias_parameters(UserType::Token, false))
    }

    /// The enum, with its arguments.
    pub(super) fn token_type(&self) -> String {
        let header = &self.grammar.header;
        let arguments: Vec<String> = header.parameters.arguments.iter().map(ToString::to_string).collect();
        if arguments.is_empty() {
            header.name.to_string()
        } else {
            format!("{}<{}>", header.name, arguments.join(", "))
        }
    }

    /// The parameters of an alias for one of the user's types. An alias may have no bounds, and no type parameter that it does
    /// not use.
    pub(super) fn alias_parameters(&self, of: UserType, declares: bool) -> String {
        let names_in = |kind: &Option<TokenStream>| -> Vec<String> {
            kind.iter().flat_map(|kind| [lifetimes(kind), words(kind.clone())].concat()).collect()
        };
        let used = match of {
            UserType::Token => None,
            UserType::Extras => Some(names_in(&self.options.extras)),
            UserType::Error => Some(names_in(&self.options.error)),
        };
        let mut out = self.lifetime.clone();
        for Parameter { name, declaration } in &self.grammar.header.parameters.others {
            if used.as_ref().is_none_or(|used| used.contains(name)) {
                let declaration = declaration.to_string();
                out +=
                    &format!(", {}", if declares && declaration.starts_with("const ") { &declaration } else { name });
            }
        }
        out
    }

    /// One of the user's types, as the user's scope can name it. With `declares`, it is the head of the alias.
    pub(super) fn alias(&self, of: UserType, declares: bool) -> String {
        let Self { name, engine, options, .. } = self;
        let suffix = match of {
            UserType::Token if self.is_file => return self.token_type(),
            UserType::Extras if options.extras.is_none() && options.interns => {
                return format!("{engine}::{name}Symbols");
            }
            UserType::Extras if options.extras.is_none() => return "()".to_owned(),
            UserType::Error if options.error.is_none() => return format!("{engine}::{name}Error"),
            UserType::Token => "Token",
            UserType::Extras => "Extras",
            UserType::Error => "Error",
        };
        format!("__{name}{suffix}<{}>", self.alias_parameters(of, declares))
    }

    /// The same, as the API names it.
    pub(super) fn in_api(&self, of: UserType) -> String {
        format!("{}<{}>", api_name(of), self.alias_parameters(of, false))
    }

    /// Defines those names. The user's scope is at `path`.
    pub(super) fn aliases(&self, path: &str) -> String {
        let define = |of: UserType| {
            let known = self.alias(of, false);
            let path = if known == "()" { "" } else { path };
            format!("type {}<{}> = {path}{known};\n", api_name(of), self.alias_parameters(of, true))
        };
        [UserType::Token, UserType::Extras, UserType::Error].map(define).concat()
    }
}

pub(super) fn api_name(of: UserType) -> &'static str {
    match of {
        UserType::Token => "Made",
        UserType::Extras => "Extras",
        UserType::Error => "Failure",
    }
}
