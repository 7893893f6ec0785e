//! From a plan to Rust.
//!
//! The logic of a scanner is in the crate `lexgen-runtime`. What is written here has three parts:
//!
//! - The *engine* is a module that sees none of the user's names. It implements the runtime's traits for the grammar, and
//!   defines the public types that hold no type of the user's.
//! - The *API* is `TokenLexer`, which holds the user's extras. Its methods call the runtime.
//! - The *user's items* hold the user's own types and callbacks.
//!
//! The first two are written as text, which is far quicker than building tokens in an unoptimized macro. Nothing from a spec
//! enters that text but identifiers, numbers and escaped strings. The user's items are tokens, which keep their spans, so that
//! errors in them point at the user's text.

mod api;
mod buffer;
mod context;
mod direct;
mod engine;
mod errors;
mod features;
#[cfg(feature = "files")]
pub(crate) mod file;
mod flags;
mod generics;
mod host;
mod kinds;
mod logos;
mod owned;
mod runtime;
mod tables;
mod terms;
mod text;
mod types;
mod user;
mod values;
mod window;

use crate::ids::ActionId;
use crate::machine::Machine;
use crate::machine::groups::Groups;
use crate::pipeline::Compiled;
use crate::plan::Plan;
use crate::plan::recovery::Unfinished;
use crate::spec::{Grammar, Options, Variant};
use crate::values::Values;
use features::Features;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Turns generated text into tokens. A macro passes the compiler's own lexer, since that of proc-macro2 would first read it
/// all once more, unoptimized.
pub type Tokenize<'a> = &'a dyn Fn(&str) -> TokenStream;

struct Emitter<'a> {
    grammar: &'a Grammar,
    options: &'a Options,
    machine: &'a Machine,
    groups: &'a [Option<Groups>],
    values: &'a Values,
    unfinished: &'a [Unfinished],
    plan: &'a Plan,
    has: Features,
    /// Whether people will read the text.
    is_file: bool,
    /// Whether a file writes a token's action as its variant, cast to a number. That takes an enum without data.
    casts: bool,
    /// The start of the names of the generated types: the prefix, or else the enum's name.
    name: String,
    /// The name of the engine's module.
    engine: String,
    /// The lifetime of the source.
    lifetime: String,
    /// The visibility of the public types, where they are defined.
    visibility: String,
}

/// `text` if `condition` holds, and else nothing.
fn when(condition: bool, text: impl Into<String>) -> String {
    if condition { text.into() } else { String::new() }
}

impl<'a> Emitter<'a> {
    fn new(compiled: &'a Compiled, plan: &'a Plan, is_file: bool) -> Self {
        let Compiled { grammar, machine, groups, values, unfinished, .. } = compiled;
        let (header, name) = (&grammar.header, grammar.type_name(""));
        let is_taken = header.parameters.others.iter().any(|other| other.name == "'s");
        Self {
            grammar,
            options: &grammar.options,
            machine,
            groups,
            values,
            unfinished,
            plan,
            has: Features::of(compiled, plan),
            is_file,
            casts: is_file && grammar.options.default_derives && !grammar.variants.iter().any(Variant::has_data),
            engine: if is_file { "__scanner".to_owned() } else { format!("__lexgen_{name}") },
            lifetime: header.lifetime.clone().unwrap_or_else(|| if is_taken { "'__source" } else { "'s" }.to_owned()),
            visibility: header.visibility.to_string(),
            name,
        }
    }

    /// The Rust expression for an action's number in a generated file: a cast of the variant, or a named constant.
    fn action_name(&self, action: ActionId) -> String {
        let found = self.machine.actions.get(action);
        let (variant, name) = (found.variant, found.name(self.grammar));
        match (action.index().checked_sub(self.machine.actions.nth_active(0).index()), variant) {
            (Some(index), _) => format!("ACTION_{index}_{name}"),
            (None, Some(variant)) if self.casts => {
                format!("Token::{} as u32", self.grammar.variants[variant.index()].name)
            }
            (None, _) => format!("TOKEN_{name}"),
        }
    }

    /// An action in the engine's code. Names keep a file's changes small, and numbers a derive's build short.
    fn action(&self, action: ActionId) -> String {
        match action.0.checked_sub(self.machine.actions.error().0) {
            Some(special @ 0..4) => ["ERROR", "END", "SKIP", "COLD"][special as usize].to_owned(),
            _ if self.is_file => self.action_name(action),
            _ => action.0.to_string(),
        }
    }
}

/// The scanner for a derive.
pub(crate) fn derive(compiled: &Compiled, plan: &Plan, tokenize: Tokenize) -> TokenStream {
    let emitter = Emitter::new(compiled, plan, false);
    if let Some(logos) = &compiled.grammar.options.logos {
        return emitter.for_logos(logos, tokenize);
    }
    let (runtime, requirements) = match &emitter.options.runtime {
        Some(path) => (user::runtime_import(path, 2), emitter.requirements()),
        None => (tokenize(&format!("pub(super) mod __runtime {{\n{}}}", emitter.carried(0))), String::new()),
    };
    let engine = tokenize(&format!("{requirements}{}{}{}", emitter.imports(), emitter.engine(), emitter.own_types()));
    let (name, user_items) = (Ident::new(&emitter.engine, Span::call_site()), emitter.user_items());
    // A module cannot see types that are local to a function, so the API is in a block beside the enum.
    let api = tokenize(&format!(
        "{}const _: () = {{\nuse {name}::{{bindings::*, *}};\n{}{}}};\n",
        emitter.declarations(),
        emitter.aliases(""),
        emitter.api()
    ));
    // In the outermost module of a derive, rustc takes the names of the user's module before those of primitive types, and
    // `use std::str;` would break it. So all code is one module further in.
    quote! {
        #user_items
        mod #name {
            pub use self::engine::*;
            mod link { #runtime }
            mod engine { use super::link::__runtime; #engine }
        }
        #api
    }
}
