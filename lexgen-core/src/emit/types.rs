//! The public types that hold the user's tokens and extras, and the methods that name the user's variants.

use super::Emitter;
use crate::ids::ActionId;

impl Emitter<'_> {
    /// For each item of a derive. A file has one for all.
    pub(super) fn allow(&self) -> &'static str {
        // rustc spares a macro's code most of its lints, and a crate that forbids one would refuse to have it allowed.
        const ALLOW: &str =
            "#[cfg_attr(clippy, allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction))]\n";
        if self.is_file { "" } else { ALLOW }
    }

    /// The types that the engine defines for the user.
    pub(super) fn engine_types(&self) -> Vec<String> {
        let optional = [("Mode", "modes"), ("Kind", "kinds"), ("Set", "kinds"), ("Index", "rescan")];
        let present = optional.into_iter().filter(|(_, feature)| self.has(feature)).map(|(name, _)| name);
        let all = (!self.has("own_error"))
            .then_some("Error")
            .into_iter()
            .chain(["Position", "State", "TooLong"])
            .chain(present);
        all.map(|suffix| format!("{}{suffix}", self.name)).collect()
    }

    pub(super) fn token_type(&self) -> String {
        let header = &self.grammar.header;
        let arguments: Vec<String> = header.parameters.arguments.iter().map(ToString::to_string).collect();
        if arguments.is_empty() {
            header.name.to_string()
        } else {
            format!("{}<{}>", header.name, arguments.join(", "))
        }
    }

    /// The names that `runtime::api` has for the user's types, which are at `path`.
    pub(super) fn aliases(&self, path: &str) -> String {
        let mut out = String::new();
        for (alias, kind) in [("Made", "Token"), ("Extras", "Extras"), ("Failure", "Error")] {
            self.instantiate(&format!("type {alias}<'s> = "), true, &mut out);
            let known = self.alias(kind, false);
            out += &format!("{}{known};\n", if known == "()" { "" } else { path });
        }
        out
    }

    /// A name for one of the user's types that nothing hides.
    pub(super) fn alias(&self, kind: &str, declares: bool) -> String {
        let (Self { name, engine, .. }, options) = (self, &self.grammar.options);
        let only = match kind {
            "Token" if self.is_file => return self.token_type(),
            "Extras" if options.extras.is_none() => return "()".to_owned(),
            "Error" if options.error.is_none() => return format!("{engine}::{name}Error"),
            "Extras" => Some(&options.extras),
            "Error" => Some(&options.error),
            _ => None,
        };
        format!("__{name}{kind}<{}>", self.parameters(declares, only))
    }

    pub(super) fn public_types(&self) -> String {
        let Self { name, engine, lifetime: s, visibility: vis, .. } = self;
        let (allow, declared, applied) = (self.allow(), self.parameters(true, None), self.parameters(false, None));
        let (token, extras, error) = (self.token_type(), self.alias("Extras", false), self.alias("Error", false));
        let fields = [
            format!("source: &{s} {engine}::Source,\nscanner: {engine}::Scanner<{s}>,\nlines: {engine}::Lines,\n"),
            self.with("context", format!("context: {engine}::Context,\n")),
            self.with("callbacks", "discarded: bool,\n"),
            self.with("groups", format!("groups: {engine}::Option<{engine}::Matched>,\n")),
            self.with(
                "peek",
                format!("peeked: {engine}::Option<{engine}::Result<{token}, {error}>>,\nahead: {engine}::Ahead,\n"),
            ),
            if self.has("concrete") {
                String::new()
            } else {
                format!("parameters: ::core::marker::PhantomData<fn() -> {token}>,\n")
            },
        ];
        let derive = |traits: &str| if self.has("bounds") { String::new() } else { format!("#[derive({traits})]\n") };
        let (clone, both) = (derive("::core::clone::Clone"), derive("::core::clone::Clone, ::core::fmt::Debug"));
        let mut out = format!(
            "{allow}{vis} use {}{engine}::{{{}}};\n\n\
             /// An iterator over the tokens of a source.\n{allow}{clone}{vis} struct {name}Lexer<{declared}> {{\n\
             /// The user's own state, for callbacks to keep.\npub extras: {extras},\n{}}}\n\n\
             /// An iterator over tokens and their spans. It dereferences to its lexer.\n\
             {allow}{both}{vis} struct {name}Spanned<{declared}>({name}Lexer<{applied}>);\n",
            if self.is_file { "self::" } else { "" },
            self.engine_types().join(", "),
            fields.concat(),
        );
        out += &self.with("stream", format!(
            "\n/// Scans input that comes in chunks. The tokens are the same wherever the chunks are cut.\n\
             {allow}{vis} struct {name}Chunks {{\nfeed: {engine}::Feed<{engine}::Store>,\nparked: {name}Lexer<'static>,\n}}\n\n\
             /// An iterator over the tokens that a stream has ready. It dereferences to a lexer.\n\
             {allow}{vis} struct {name}Batch<{s}> {{\nlexer: {name}Lexer<{s}>,\nparked: &{s} mut {name}Lexer<'static>,\n}}\n"
        ));
        out += &self.with("reader", format!(
            "\n/// An iterator over the tokens of a reader, and their spans.\n{allow}{vis} struct {name}Reader<R> {{\nreader: R,\nchunks: {name}Chunks,\n\
             queue: {engine}::IntoIter<<{name}Batch<'static> as {engine}::Iterator>::Item>,\nspan: {engine}::Range<usize>,\n}}\n"
        ));
        out + &self.constructors() + &self.variant_methods()
    }

    fn constructors(&self) -> String {
        let Self { name, engine, lifetime: s, .. } = self;
        let (declared, extras) = (self.parameters(true, None), self.alias("Extras", false));
        let is_named = self
            .grammar
            .header
            .parameters
            .arguments
            .iter()
            .any(|argument| crate::spec::lifetimes(argument).contains(s));
        let (outer, inner) = match declared.split_once(", ") {
            _ if is_named => (format!("<{declared}>"), String::new()),
            Some((_, others)) => (format!("<{others}>"), format!("<{s}>")),
            None => (String::new(), format!("<{s}>")),
        };
        let lexer = format!("{name}Lexer<{}>", self.parameters(false, None));
        let bound = self
            .grammar
            .options
            .extras
            .as_ref()
            .map_or(" ".to_owned(), |_| format!("\nwhere for<'any> {extras}: {engine}::Default,\n"));
        let methods = [
            format!(
                "/// Scans `source`.\n#[inline]\npub fn lexer{inner}(source: &{s} {engine}::Source) -> {lexer}{bound}{{\n\
                 {name}Lexer::start(source, {engine}::Default::default())\n}}\n\n\
                 /// Scans `source`, starting with these extras.\n#[inline]\n\
                 pub fn lexer_with_extras{inner}(source: &{s} {engine}::Source, extras: {extras}) -> {lexer} {{\n{name}Lexer::start(source, extras)\n}}\n"
            ),
            self.with("stream", format!("\n/// Scans input that comes in chunks.\npub fn chunks() -> {name}Chunks {{\n{name}Chunks::start()\n}}\n")),
            self.with("reader", format!(
                "\n/// Scans all that `reader` gives.\npub fn reader<R: {engine}::io::Read>(reader: R) -> {name}Reader<R> {{\n\
                 {name}Reader {{ reader, chunks: Self::chunks(), queue: {engine}::Default::default(), span: 0..0 }}\n}}\n"
            )),
            self.kind_method(),
        ];
        format!("\n{}impl{outer} {} {{\n{}}}\n", self.allow(), self.token_type(), methods.concat())
    }

    /// The body of the function that makes a variant from an action's number, in a shape that compiles to no jump.
    ///
    /// With payloads, each arm overwrites a token that holds the text, so that the arms differ only in the tag. The
    /// fence is no instruction. It keeps the arms from being merged into the caller's code before they have become a table.
    /// The text has to be an argument: only of those does the optimizer know that it may fill an unused payload with them.
    pub(super) fn plain_body(&self, path: &str) -> String {
        let mut arms: Vec<(String, String)> = Vec::new();
        for (index, variant) in self.grammar.variants.iter().enumerate() {
            let is_slice = variant.payload.as_ref().is_some_and(|payload| self.grammar.is_slice(payload));
            let number = if self.is_file && !self.casts {
                format!("{}::{}", self.engine, self.action(ActionId::new(index)))
            } else {
                index.to_string()
            };
            if is_slice || !variant.has_data() {
                arms.push((number, format!("{path}::{}{}", variant.name, if is_slice { "(text)" } else { "" })));
            }
        }
        let needs_fence = self.has("window") || self.has("slices");
        let (make, made) = match arms.iter().find(|arm| arm.1.ends_with(')')) {
            Some((_, with_text)) => {
                let arms: String = arms
                    .iter()
                    .map(|(number, made)| format!("{number} => token = Undropped::new({made}),\n"))
                    .collect();
                let start = format!(
                    "use ::core::mem::ManuallyDrop as Undropped;\nlet mut token = Undropped::new({with_text});"
                );
                (format!("{start}\nmatch action {{\n{arms}_ => {{}}\n}}"), "Undropped::into_inner(token)")
            }
            None if arms.is_empty() => return "::core::unreachable!()\n".to_owned(),
            None => {
                let arms: String = arms.iter().map(|(number, made)| format!("{number} => {made},\n")).collect();
                let make = format!("match action {{\n{arms}_ => ::core::unreachable!(),\n}}");
                if !needs_fence {
                    return make + "\n";
                }
                (format!("let token = {make};"), "token")
            }
        };
        let fence = "::core::sync::atomic::compiler_fence(::core::sync::atomic::Ordering::Release);\n";
        format!("{make}\n{}{made}\n", if needs_fence { fence } else { "" })
    }

    fn variant_methods(&self) -> String {
        let Self { name, engine, lifetime: s, .. } = self;
        let (token, path) = (self.token_type(), self.grammar.header.name.to_string());
        let text = self.with("slices", format!(", text: &{s} {engine}::Source"));
        let mut methods =
            format!("#[inline(always)]\nfn plain(action: u32{text}) -> {token} {{\n{}}}\n", self.plain_body(&path));
        if self.has("dispatch") && !self.has("own_error") {
            let error = self.alias("Error", false);
            methods += &format!("\n#[inline]\nfn failure(&mut self, error: {error}) -> {error} {{\nerror\n}}\n");
        }
        let classes =
            self.grammar.variants.iter().zip(&self.machine.situations.classes).filter(|(_, class)| **class != 0);
        let chooses = self.grammar.rules.iter().any(|rule| rule.chooses);
        let arms: String = classes
            .filter(|_| chooses)
            .map(|(variant, class)| format!("{path}::{} {{ .. }} => {class},\n", variant.name))
            .collect();
        methods += &self.with(
            "after",
            format!("\n#[inline(always)]\nfn class(token: &{token}) -> u8 {{\nmatch token {{\n{arms}_ => 0,\n}}\n}}\n"),
        );
        let (declared, applied) = (self.parameters(true, None), self.parameters(false, None));
        format!("\n{}impl<{declared}> {name}Lexer<{applied}> {{\n{methods}}}\n", self.allow())
    }
}
