//! Picks the modules of `lexgen-runtime` that a scanner uses. It imports from those, and a standalone scanner carries them.

use super::Emitter;
use super::features::Fallback;

/// The condition under which a target has vector instructions that the runtime uses.
const HAS_VECTORS: &str = r#"any(
all(target_arch = "x86_64", target_feature = "sse2"),
all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)"#;

/// A module of the runtime, and what generated code imports from it.
type Module = (&'static str, &'static str);

const ALWAYS: &[Module] = &[
    ("prelude", "*"),
    ("grammar", "{Direct, Grammar, Parts, by_byte}"),
    ("scan/scanner", "{Checked, Match, Place}"),
    ("lexer/base", "Lexer"),
    ("lexer/host", "{self, Fault, Host}"),
    ("lexer/layers", ""),
    ("lexer/lines", ""),
];
const UNCHECKED: &[Module] = &[("scan/unchecked", "{Trusted, UncheckedBytes, UncheckedText}")];
const DIRECT: &[Module] = &[("scan/direct", "{Unclosed, WORD, back_up, bytewise, no_match, no_word, take}")];
const TABLES: &[Module] = &[("scan/table", "Table"), ("scan/memo", "{Memo, Tabled}")];
const FLAGS: &[Module] = &[("scan/flags", "{Hint, settle}"), ("grammar", "Flagged"), ("lexer/layers", "Errors as _")];
const VECTORS: &[Module] = &[("simd/vector", "Vector"), ("scan/padded", "")];
const NATIVE: &[Module] =
    &[("simd/native", "{Packed, Quad}"), ("simd/sse2", ""), ("simd/neon", ""), ("simd/portable", "")];
const PORTABLE: &[Module] = &[("simd/portable", "{Packed, Planes as Quad}")];
const RUNS: &[Module] = &[("scan/runs", "{run, short_run}")];
const CHAR_MAPS: &[Module] = &[("scan/chars", "CharMap")];
const WINDOW: &[Module] = &[
    ("scan/window", "{Block, LAST, Maps, Segments, Window, marked_ends}"),
    ("scan/lookup", "{Hashing, Lookup, NONE, unless}"),
    ("scan/pause", ""),
];
const REPRESENTATIVES: &[Module] = &[("scan/representatives", "Representatives")];
const AVX2: &[Module] = &[("simd/avx2", ""), ("simd/detect", "")];
const ACTIONS: &[Module] =
    &[("lexer/callbacks", "{self, StallCount}"), ("lexer/outcome", "{Converted, Dropped, apply, call}")];
const EXPLAINED: &[Module] = &[("explained", "{from_slice, outcome}")];
const UNEXPLAINED: &[Module] = &[("lexer/outcome", "{from_slice, outcome}")];
const SEARCH: &[Module] = &[("scan/search", "")];
const CONTEXT: &[Module] = &[
    (
        "context/rules",
        "{BlockRules, Closer, Comparison, Effect, Keep, LayoutRules, LineBreak, LineRule, ModeRules, Piece, Role, Rules, Switch}",
    ),
    ("context/state", "{self, Contextual, Modes as _}"),
    ("context/effects", ""),
];
const GROUPS: &[Module] = &[("storage", ""), ("context/groups", "{Groups, Matched, Parse, Texts}")];
const VALUES: &[Module] = &[("values/make", "{self, Flaw}"), ("values/part", "{Margin, Part, Stretch}")];
const NUMBERS: &[Module] = &[("values/numbers", "{self}"), ("values/floats", "")];
const SYMBOLS: &[Module] = &[("values/symbols", "{self}")];
const ESCAPES: &[Module] = &[("values/escapes", "{self, Escapes, Meaning}"), ("heap", "Cow")];
const VALUES_OF_A_BUFFER: &[Module] =
    &[("buffer/values", "{INTERNED, KEPT, Treatment, Valued, make_values, treatments}")];
const HEAP: &[Module] = &[("heap", "Vec")];
const STACK: &[Module] = &[("context/stack", "")];
const MODES: &[Module] = &[("context/modes", "{self, ModeStack}")];
const QUEUE: &[Module] = &[("context/queue", "Queue")];
const SAME_AS: &[Module] = &[("context/same_as", "{self, Compared, Tag}"), ("context/tag", "")];
const LAYOUT: &[Module] =
    &[("context/layout", "{Indentation, bad_level}"), ("context/blocks", ""), ("context/columns", "Columns")];
const HELD: &[Module] = &[("context/held", "{self, CannotClone as _, Expected, Held, Holding, Probe}")];
const KINDS: &[Module] = &[("lexer/kinds", "{self}")];
const BUFFER: &[Module] = &[
    ("buffer/arrays", "Arrays"),
    ("buffer/compact", "Scalar"),
    ("buffer/cursor", "{self}"),
    ("buffer/fill", "{self}"),
    ("buffer/contents", "{Buffered, Contents}"),
    ("buffer/lanes", "{self}"),
    ("buffer/split", ""),
    ("buffer/tokens", "{self}"),
    ("buffer/trivia", ""),
];
const LAYOUT_OF_LANES: &[Module] = &[("buffer/layout", "lay_out")];
const CHOICES_OF_LANES: &[Module] = &[("buffer/choices", "{self}")];
const SHUFFLES: &[Module] = &[("simd/shuffles", "Native"), ("simd/detect", "")];
const DIAGNOSTICS: &[Module] =
    &[("errors/diagnose", "{Diagnosis, LastError, Words}"), ("errors/message", "{Expectation, Message}")];
const RECOVER: &[Module] = &[("errors/recover", "{self, Entries, Recovering, Unfinished}")];
const UNCLOSED: &[Module] = &[("context/unclosed", "{self}")];
const OWNED: &[Module] = &[("lexer/owned", "{self}"), ("heap", "String")];
const PEEK: &[Module] = &[("lexer/peek", "{self, Ahead, Peeking}")];
const RESCAN: &[Module] = &[("lexer/rescan", "{self}"), ("lexer/trail", "{self, Scans}")];
const STREAM: &[Module] = &[
    ("stream/chunks", "{self, Owning, Parked}"),
    ("stream/feed", "io"),
    ("stream/partial", "{Partial, Streamed}"),
    ("stream/wait", ""),
];
const KEPT_ERROR: &[Module] = &[("stream/quotes", "KeptError")];
const QUOTING: &[Module] = &[("context/quoting", "Quoting")];

impl Emitter<'_> {
    fn needs_alloc(&self) -> bool {
        let (has, options) = (&self.has, self.options);
        let holds_much = options.buffer || options.rescan || options.stream || options.owned.is_some();
        has.modes || has.layout || has.decodes || options.interns || holds_much
    }

    fn modules(&self) -> Vec<Module> {
        let (has, options) = (&self.has, self.options);
        let (vectors, actions) = (has.runs || has.window, has.actions && options.logos.is_none());
        let is_explained = self.is_file || options.runtime.is_some();
        let parts: &[(bool, &[Module])] = &[
            (true, ALWAYS),
            (!options.safe, UNCHECKED),
            (has.direct, DIRECT),
            (has.fallback == Fallback::Tables || has.decodes, TABLES),
            (has.flags, FLAGS),
            (vectors, VECTORS),
            (vectors && self.plan.permits.vectors, NATIVE),
            (vectors && !self.plan.permits.vectors, PORTABLE),
            (has.runs, RUNS),
            (has.char_maps, CHAR_MAPS),
            (has.window, WINDOW),
            (has.representatives, REPRESENTATIVES),
            (has.window && self.plan.permits.avx2, AVX2),
            (actions, ACTIONS),
            (actions && is_explained, EXPLAINED),
            (actions && !is_explained, UNEXPLAINED),
            (has.context || options.stream, SEARCH),
            (has.context, CONTEXT),
            (has.context || has.values, GROUPS),
            (has.values, VALUES),
            (has.numbers, NUMBERS),
            (options.interns, SYMBOLS),
            (has.decodes, ESCAPES),
            (self.buffers_values(), VALUES_OF_A_BUFFER),
            (self.needs_alloc(), HEAP),
            (has.modes || has.layout, STACK),
            (has.modes, MODES),
            (self.grammar.has_queue(), QUEUE),
            (has.same_as, SAME_AS),
            (has.layout, LAYOUT),
            (has.holds, HELD),
            (options.kinds, KINDS),
            (options.buffer, BUFFER),
            (self.has_layout_of_lanes(), LAYOUT_OF_LANES),
            (self.has_choices_in_lanes(), CHOICES_OF_LANES),
            (options.buffer && self.plan.permits.avx2, SHUFFLES),
            (has.diagnostics, DIAGNOSTICS),
            (options.recover, RECOVER),
            (has.reports_openers, UNCLOSED),
            (options.owned.is_some(), OWNED),
            (options.peek, PEEK),
            (options.rescan, RESCAN),
            (options.stream, STREAM),
            (options.stream && has.diagnostics, KEPT_ERROR),
            (self.quotes_openers(), QUOTING),
        ];
        parts.iter().filter(|(is_used, _)| *is_used).flat_map(|(_, modules)| *modules).copied().collect()
    }

    /// The `use` lines of generated code, to which the runtime is known as `__runtime`.
    pub(super) fn imports(&self) -> String {
        let import = |(path, names): Module| format!("pub use __runtime::{}::{names};\n", path.replace('/', "::"));
        self.modules().into_iter().filter(|(_, names)| !names.is_empty()).map(import).collect()
    }

    /// For a scanner that uses the crate: checks that the crate's version and features fit.
    pub(super) fn requirements(&self) -> String {
        let feature = match (self.options.stream, self.needs_alloc()) {
            (true, _) => "__runtime::require_std!();\n",
            (false, true) => "__runtime::require_alloc!();\n",
            (false, false) => "",
        };
        format!("__runtime::require_interface!({});\n{feature}", lexgen_runtime::INTERFACE)
    }

    /// For a standalone scanner: its modules of the runtime. In a file, each line has `margin` levels of indentation more.
    pub(super) fn carried(&self, margin: usize) -> String {
        let modules = self.modules();
        let indent = |levels: usize| if self.is_file { "    ".repeat(margin + levels) } else { String::new() };
        let (mut out, mut open_folder) = (String::new(), None);
        for (path, text) in lexgen_runtime::sources::SOURCES {
            if modules.iter().all(|module| module.0 != *path) {
                continue;
            }
            let (folder, name) = path.split_once('/').map_or((None, *path), |(folder, name)| (Some(folder), name));
            if folder != open_folder {
                out.extend(open_folder.map(|_| format!("{}}}\n", indent(0))));
                out.extend(folder.map(|folder| format!("{}pub mod {folder} {{\n", indent(0))));
                open_folder = folder;
            }
            let depth = usize::from(folder.is_some());
            if *path == "simd/portable" && self.plan.permits.vectors {
                // Where the target has vectors, rustc need not check this module.
                out.extend(
                    format!("#[cfg(not({HAS_VECTORS}))]").lines().map(|line| format!("{}{line}\n", indent(depth))),
                );
            }
            out += &format!("{}pub mod {name} {{\n", indent(depth));
            copy_code(text, &indent(depth + 1), &mut out);
            out += &format!("{}}}\n", indent(depth));
        }
        out.extend(open_folder.map(|_| format!("{}}}\n", indent(0))));
        out
    }
}

/// Appends the lines of a module, without the comments: rustc would run the examples in those as the user's doc tests.
///
/// The safety arguments stay, for whoever reviews the file. Each runs from its heading to the end of its comment.
fn copy_code(text: &str, indentation: &str, out: &mut String) {
    let (mut is_at_the_top, mut is_in_argument) = (true, false);
    for line in text.lines() {
        let trimmed = line.trim_start();
        let is_comment = trimmed.starts_with("//");
        is_in_argument =
            is_comment && (is_in_argument || trimmed.starts_with("// SAFETY:") || trimmed == "/// # Safety");
        if (is_comment && !is_in_argument) || (line.is_empty() && is_at_the_top) {
            continue;
        }
        is_at_the_top = false;
        if !line.is_empty() {
            out.push_str(indentation);
        }
        out.push_str(line);
        out.push('\n');
    }
}
