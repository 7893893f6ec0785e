//! What `#[derive(Lexer)]` expands to.

use crate::diagnostic::{Diagnostic, Fallible, Label, Severity};
use crate::emit::{self, Tokenize};
use crate::pipeline::{Compiled, compile};
use crate::plan::Tuning;
use crate::spec::derive::{self, Places};
use crate::spec::editions::{NEW_KEYWORD, names_for_any_edition};
use crate::spec::scope::{Scope, Site};
use crate::spec::{Grammar, logos, words};
use lexgen_automata::limits::Limits;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::path::PathBuf;

/// The scanner for an enum, with its errors and warnings in a form that rustc shows.
///
/// Included files are looked for beside the file that holds the enum, and then in the crate's `src` and in its own folder.
pub fn derive_lexer(input: TokenStream, site: Option<Site>, tokenize: Tokenize) -> TokenStream {
    let package = std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(PathBuf::new, PathBuf::from);
    expand(input, tokenize, false, |input, places| {
        derive::read(input, places, Scope::of_macro(input, site, package), Limits::default())
    })
}

/// The same for `#[derive(Logos)]` of the crate `lexgen-logos`.
pub fn derive_logos(input: TokenStream, safe: bool, tokenize: Tokenize) -> TokenStream {
    expand(input, tokenize, true, |input, places| {
        let (mut grammar, errors) = logos::read(input, places, Limits::default())?;
        grammar.options.safe = safe;
        // As the type of the lexer's errors, this message keeps rustc quiet about all the code that expects another type.
        if let Some(message) = logos::too_old(input) {
            (grammar.options.error, grammar.options.on_error) = (Some(message), None);
            grammar.rules.clear();
            grammar.options.logos.iter_mut().for_each(|logos| logos.warnings.clear());
            return Ok((grammar, Vec::new()));
        }
        Ok((grammar, errors))
    })
}

fn expand(
    input: TokenStream,
    tokenize: Tokenize,
    is_logos: bool,
    read: impl FnOnce(&syn::DeriveInput, &Places) -> Fallible<(Grammar, Vec<Diagnostic>)>,
) -> TokenStream {
    // A walk over all generated tokens takes an unoptimized macro long, so only an enum that needs it pays for it.
    let respelled = |text: &str| names_for_any_edition(tokenize(text));
    let needs_respelling = words(input.clone()).iter().any(|word| word == NEW_KEYWORD);
    let tokenize: Tokenize = if needs_respelling { &respelled } else { tokenize };
    let input: syn::DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.to_compile_error(),
    };
    let places = Places::Tokens(Default::default());
    let planned = |compiled: Compiled| Ok((compiled.plan(&Tuning::default())?, compiled));
    let (scanner, diagnostics) = match read(&input, &places) {
        Err(error) => (None, vec![*error]),
        Ok((grammar, errors)) => match compile(&grammar, errors).and_then(planned) {
            Ok((plan, mut compiled)) => {
                let findings = std::mem::take(&mut compiled.findings);
                (Some((plan, compiled)), findings)
            }
            Err(errors) => (Compiled::hollow(&grammar).and_then(|hollow| planned(hollow).ok()), errors),
        },
    };
    let scanner = scanner.map(|(plan, compiled)| {
        // This makes cargo build the crate again when one of these files changes.
        let paths = compiled.grammar.tracked_files();
        let scanner = emit::derive(&compiled, &plan, tokenize);
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* #scanner)
    });
    diagnostics.iter().map(|diagnostic| report(diagnostic, &places, is_logos)).chain(scanner).collect()
}

fn report(diagnostic: &Diagnostic, places: &Places, is_logos: bool) -> TokenStream {
    let ends = |label: &Label| -> [Span; 2] { [label.span.start, label.span.end].map(|index| places.token(index)) };
    let [first, last] = diagnostic.labels.first().map_or([Span::call_site(); 2], ends);
    let mut message = diagnostic.message.clone();
    if let Some(help) = &diagnostic.help {
        message += &format!("\nhelp: {help}");
    }
    if diagnostic.severity == Severity::Error || diagnostic.code == "never_wins" {
        // An error covers the tokens from its macro's name to its arguments.
        let arguments = quote_spanned!(last=> { #message });
        return quote_spanned!(first=> ::core::compile_error! #arguments);
    }
    // Stable Rust lets a macro warn only by using something deprecated.
    let name = Ident::new(diagnostic.code, first);
    // A crate that has built with logos has to build here too, even if it denies warnings.
    let level = is_logos.then(|| quote!(#[warn(warnings)]));
    quote! {
        #level
        const _: () = {
            #[deprecated(note = #message)]
            #[allow(non_upper_case_globals)]
            const #name: () = ();
            #name
        };
    }
}
