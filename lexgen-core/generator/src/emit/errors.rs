//! `TokenDiagnostic`, and what `recover` needs of the grammar.

use super::text::{array, lines};
use super::{Emitter, when};
use crate::ids::VariantId;

/// A variant's index, as the runtime takes a kind that may not be known.
pub(super) fn kind_index(kind: Option<VariantId>) -> String {
    format!("{:?}", kind.map(|kind| kind.0))
}

impl Emitter<'_> {
    /// Whether a diagnostic may have to quote the opener of a mode after a stream has dropped it.
    pub(super) fn quotes_openers(&self) -> bool {
        self.has.modes && self.options.recover && self.options.stream
    }

    pub(super) fn recovering(&self) -> String {
        let state = |known: lexgen_runtime::errors::recover::Unfinished| format!("{known:?}");
        let entries = "
            fn entries(lexer: &Lexer<'_, Self>) -> Entries {
                let modes = &lexer.context.modes;
                Entries {
                    own: state::entry(lexer, &RULES),
                    after_error: state::entry_after_an_error(modes.current(), &RULES),
                    line_ends_mode: state::ends_with_its_line(modes, &RULES),
                }
            }\n";
        let implementation = format!(
            "\nimpl Recovering for Automaton {{\nconst UNFINISHED: &'static [Unfinished<'static>] = &{};\n{}}}\n",
            lines(self.plan.tables.unfinished(self.unfinished).into_iter().map(state)),
            when(self.has.context, entries),
        );
        when(self.options.recover, implementation)
    }

    pub(super) fn diagnostic_types(&self) -> String {
        let name = &self.name;
        // A stream's last error may have a copy of its text, and then passes that on.
        let parameters = if self.options.stream { "entry, input, start" } else { "entry, start" };
        let has_hints = self.has.flags && self.options.recover;
        let names = array(self.grammar.flags.iter().map(|flag| format!("{:?}", flag.name)));
        let hint = when(
            has_hints,
            format!(
                "let (flags, missing) = lexer.errors.last().map_or((0, None), |(cause, _)| (cause.flags, cause.missing_flag));
                let hint = missing.map(|index| Hint::new(&{names}, index, flags));\n"
            ),
        );
        let (field, value) = (when(has_hints, "hint: Option<Hint<'static>>,\n"), when(has_hints, ", hint"));
        let shown = when(has_hints, "?;\nself.hint.map_or(Ok(()), |hint| fmt::Display::fmt(&hint, f))");
        let flags = if has_hints { "flags" } else { "0" };
        let explain = match (self.options.recover, self.options.stream) {
            (true, _) => format!("|{parameters}| Automaton::recovery({flags}).explain(entry, input, start)"),
            (false, true) => "|_, _, _| None".to_owned(),
            (false, false) => "|_, _| None".to_owned(),
        };
        format!(
            "
            /// All that is known about an error. It displays as a message for the programmer.
            #[derive(Clone, Debug, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub struct {name}Diagnostic {{
                /// Which error it is.
                pub error: {name}Error,
                /// All its bytes.
                pub span: Range<usize>,
                /// The place to point at: a faulty piece, where a token breaks off, or what is never closed.
                pub at: Range<usize>,
                /// The kind of token that was being read, if that is certain.
                pub kind: Option<{name}Kind>,
                /// What could have gone on with that token.
                pub expected: {name}Expected,
                message: Message<'static>,
            {field}}}

            /// What could have gone on with a token. It displays as a list.
            pub type {name}Expected = Expectation<'static>;

            impl fmt::Display for {name}Diagnostic {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    fmt::Display::fmt(&self.message, f){shown}
                }}
            }}

            impl ::core::error::Error for {name}Diagnostic {{}}

            #[track_caller]
            pub fn diagnose(lexer: &Lexer<'_, Automaton>) -> {name}Diagnostic {{
                let (input, words) = (lexer.scanner.input(), Words {{ kinds: &DESCRIPTIONS, errors: &{errors} }});
                {hint}let Diagnosis {{ fault, span, at, kind, message }} =
                    lexer.errors.diagnose((input, lexer.origin()), words, {explain});
                let (kind, expected) = (kind.map(|index| KINDS[index as usize]), message.expected());
                {name}Diagnostic {{ error: error_of(fault), span, at, kind, expected, message{value} }}
            }}\n",
            errors = lines(self.grammar.errors.iter().map(|error| format!("{:?}", error.words()))),
        )
    }

    pub(super) fn diagnostic_method(&self) -> String {
        let method = format!(
            "
            /// Describes the last error that has been scanned, also for `peek`. Panics if there has been none.
            #[track_caller]
            pub fn diagnostic(&self) -> {}Diagnostic {{
                diagnose(&self.__lexer)
            }}\n",
            self.name
        );
        when(self.has.diagnostics, method)
    }
}
