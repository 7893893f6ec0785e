//! The public types that hold no type of the user's. They are generated, and not aliases of the runtime's, because programs
//! match on them and print them.

use super::api::BINDINGS;
use super::text::array;
use super::{Emitter, when};

/// A variant of the error type.
struct ErrorVariant {
    name: String,
    /// The runtime's `Fault` for it.
    fault: String,
    doc: &'static str,
    message: String,
}

impl Emitter<'_> {
    /// The names of the types that the engine defines for the user.
    pub(super) fn own_type_names(&self) -> Vec<String> {
        let (has, options) = (&self.has, self.options);
        let suffixes = [
            ("Error", self.has_error_type()),
            ("Diagnostic", has.diagnostics),
            ("Expected", has.diagnostics),
            ("Position", true),
            ("State", true),
            ("TooLong", true),
            ("Mode", has.modes),
            ("Flags", has.flags),
            ("Kind", options.kinds),
            ("Set", options.kinds),
            ("Index", options.rescan),
            ("Symbol", options.interns),
            ("Symbols", options.interns),
        ];
        suffixes.into_iter().filter(|(_, exists)| *exists).map(|(suffix, _)| format!("{}{suffix}", self.name)).collect()
    }

    /// A diagnostic has a `TokenError` even if the user has an error type of their own.
    fn has_error_type(&self) -> bool {
        self.options.error.is_none() || self.has.diagnostics
    }

    pub(super) fn own_types(&self) -> String {
        let name = &self.name;
        let context = when(self.has.context, "pub(crate) context: Context,\n");
        let index = format!(
            "
            /// The places of a source's items, for `rescan` to keep up to date. The default is that of an empty source.
            pub type {name}Index = rescan::TokenIndex<Context>;\n"
        );
        let symbols = format!(
            "
            pub use self::symbols::TokenSymbol as {name}Symbol;

            /// The names that have been interned. It owns their texts, and so serves many files.
            pub type {name}Symbols = symbols::Symbols<Source>;\n"
        );
        let line_breaks = if self.options.lines_end_with_lf { "LF or CRLF" } else { "LF, CRLF or a lone CR" };
        let bindings: String = BINDINGS.iter().map(|name| format!("pub fn {name}() {{}}\n")).collect();
        format!(
            "{}
            /// A point between two tokens, from which a lexer can resume.
            #[derive(Clone, Debug, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub struct {name}State {{
                /// The byte at which to go on. Move it to follow an edit.
                pub offset: usize,
            {context}}}

            /// A place in the source. All three count from 1. A line ends with {line_breaks}.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub struct {name}Position {{
                /// The line.
                pub line: usize,
                /// The column in characters.
                pub column: usize,
                /// The column in UTF-16 code units.
                pub utf16_column: usize,
            }}

            pub use self::host::TokenTooLong as {name}TooLong;
            {}{}{}{}
            // Where these are imported, a constant of the user's with one of their names cannot turn a variable into a pattern.
            pub mod bindings {{
            {bindings}}}\n",
            when(self.has_error_type(), self.error_type()),
            when(self.options.rescan, index) + &when(self.options.interns, symbols),
            when(self.has.modes, self.mode_type()) + &when(self.has.flags, self.flags_type()),
            when(self.options.kinds, self.kind_types()),
            when(self.has.diagnostics, self.diagnostic_types()),
        )
    }

    /// The errors that this grammar can give. A program may match on exactly these.
    fn error_variants(&self) -> Vec<ErrorVariant> {
        let has = &self.has;
        let no_match = if self.options.text { "unexpected character" } else { "unexpected byte" };
        let all = [
            (true, "NoMatch", "No rule matches here.", no_match),
            (
                has.rejects,
                "Rejected",
                "A callback refused the text, or a field or a value could not be made from it.",
                "invalid token",
            ),
            (has.modes, "NoModeToPop", "A rule pops, but there is no mode to return to.", "this closes nothing"),
            (has.modes, "TooDeep", "A rule pushes, but too many modes are open.", "nested too deeply"),
            (
                has.delimiters || has.reports_openers,
                "Unclosed",
                "What ends this token, mode or bracket never comes.",
                "this is never closed",
            ),
            (
                has.dedents,
                "BadDedent",
                "A line is indented as no enclosing block is.",
                "this line is indented as no enclosing block is",
            ),
            (
                self.options.layout.as_ref().is_some_and(|layout| layout.has_consistent_tabs),
                "BadIndent",
                "The level of a line depends on the width of a tab.",
                "the level of this line depends on the width of a tab",
            ),
        ];
        let built_in = all.into_iter().filter(|variant| variant.0).map(|(_, name, doc, message)| ErrorVariant {
            name: name.to_owned(),
            fault: name.to_owned(),
            doc,
            message: message.to_owned(),
        });
        let of_rules = self.grammar.errors.iter().enumerate().map(|(index, error)| ErrorVariant {
            name: error.name.to_string(),
            fault: format!("Rule({index})"),
            doc: "The `error` rule of this name matches.",
            message: error.words(),
        });
        built_in.chain(of_rules).collect()
    }

    fn error_type(&self) -> String {
        let (own, mut variants, mut messages, mut faults) = (&self.name, String::new(), String::new(), String::new());
        for ErrorVariant { name, fault, doc, message } in self.error_variants() {
            faults += &when(!variants.is_empty(), format!("Fault::{fault} => {own}Error::{name},\n"));
            variants += &format!("/// {doc}\n{}{name},\n", when(variants.is_empty(), "#[default]\n"));
            messages += &format!("Self::{name} => {message:?},\n");
        }
        // A smaller error would lie over part of a payload's pointer, which would then be copied in pieces.
        let repr = when(self.has.slices, "#[repr(usize)]\n");
        format!(
            "
            /// Why there is no token. The lexer's span tells where.
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            {repr}pub enum {own}Error {{
            {variants}}}

            impl fmt::Display for {own}Error {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    f.write_str(match self {{
                    {messages}}})
                }}
            }}

            impl ::core::error::Error for {own}Error {{}}

            #[inline(always)]
            pub fn error_of(fault: Fault) -> {own}Error {{
                match fault {{
                {faults}_ => {own}Error::NoMatch,
                }}
            }}\n"
        )
    }

    fn mode_type(&self) -> String {
        let (modes, name) = (&self.grammar.modes, &self.name);
        let variants: String = modes.iter().map(|mode| format!("/// The mode `{0}`.\n{0},\n", mode.name)).collect();
        format!(
            "
            /// A set of rules that apply together.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum {name}Mode {{
            {variants}}}

            pub const MODES: [{name}Mode; {}] = {};

            impl {name}State {{
                /// The open modes, the current one last.
                pub fn modes(&self) -> impl Iterator<Item = {name}Mode> + '_ {{
                    self.context.modes.open_modes().into_iter().map(|mode| MODES[mode])
                }}
            }}\n",
            modes.len(),
            array(modes.iter().map(|mode| format!("{name}Mode::{}", mode.name))),
        )
    }
}
