//! From a plan to Rust.
//!
//! All that does not depend on the user's own code is written as text, which is far quicker than
//! building tokens in an unoptimized macro. Nothing from a spec enters that text but identifiers,
//! numbers and escaped strings. The user's types and callbacks keep their tokens, and with them their spans.
//!
//! A scanner has three parts. The *public types* and the callbacks see the user's names. The *engine* is a module that
//! sees none: first what the grammar decides, then the files of `runtime` that it needs. The *API* joins the two.

mod carry;
mod context;
mod direct;
mod engine;
mod features;
#[cfg(feature = "files")]
pub(crate) mod file;
mod kinds;
mod logos;
mod tables;
mod text;
mod types;
mod user;
mod window;

use crate::ids::ActionId;
use crate::machine::Machine;
use crate::machine::groups::Groups;
use crate::pipeline::Compiled;
use crate::plan::Plan;
use crate::spec::{Grammar, Variant, plain};
use features::Features;
use proc_macro2::TokenStream;

struct Emitter<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    groups: &'a [Option<Groups>],
    plan: &'a Plan,
    features: Features,
    /// Whether people will read the text.
    is_file: bool,
    /// Whether a file writes a token's action as its variant, cast to a number. That takes an enum without data.
    casts: bool,
    /// The enum's name, with which those of the other types start.
    name: String,
    /// The name of the engine's module.
    engine: String,
    /// The lifetime of the source.
    lifetime: String,
    /// The visibility of the public types, where they are defined.
    visibility: String,
}

impl<'a> Emitter<'a> {
    fn new(compiled: &'a Compiled, plan: &'a Plan, is_file: bool) -> Self {
        let Compiled { grammar, machine, groups, .. } = compiled;
        let (header, name) = (&grammar.header, plain(&grammar.header.name));
        let is_taken = header.parameters.others.iter().any(|other| other.name == "'s");
        Self {
            grammar,
            machine,
            groups,
            plan,
            features: Features::of(compiled, plan),
            is_file,
            casts: is_file && grammar.options.default_derives && !grammar.variants.iter().any(Variant::has_data),
            engine: if is_file { "__scanner".to_owned() } else { format!("__lexgen_{name}") },
            lifetime: header.lifetime.clone().unwrap_or_else(|| if is_taken { "'__source" } else { "'s" }.to_owned()),
            visibility: header.visibility.to_string(),
            name,
        }
    }

    fn has(&self, feature: &str) -> bool {
        self.features.has(feature)
    }

    /// `text`, if the scanner has the feature.
    fn with(&self, feature: &str, text: impl Into<String>) -> String {
        if self.has(feature) { text.into() } else { String::new() }
    }

    /// What a file calls a token's action, or one that does more.
    fn action_name(&self, action: ActionId) -> String {
        let variant = self.machine.actions.get(action).variant;
        let name = self.grammar.variant_name(variant);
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

/// The scanner for a derive: the items that hold the user's code, and the rest.
pub(crate) fn derive(compiled: &Compiled, plan: &Plan) -> (TokenStream, String) {
    let emitter = Emitter::new(compiled, plan, false);
    if let Some(logos) = &compiled.grammar.options.logos {
        return emitter.for_logos(logos);
    }
    let Emitter { engine, .. } = &emitter;
    let (allow, aliases) = (emitter.allow(), emitter.aliases(""));
    let (types, grammar, runtime) = (emitter.public_types(), emitter.grammar_part(), emitter.runtime());
    let (dispatch, api) = (emitter.dispatch(), emitter.api());
    let text = format!(
        "{types}{allow}mod {engine} {{\n{grammar}{runtime}}}\n{allow}const _: () = {{\nuse {engine}::*;\n{aliases}{dispatch}{api}}};\n"
    );
    (emitter.user_items(), text)
}
