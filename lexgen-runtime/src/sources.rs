//! The text of each file that a standalone scanner may carry. The generator picks from these.

macro_rules! sources {
    ($($path:literal)*) => {
        /// The path of each module, and its text.
        pub const SOURCES: &[(&str, &str)] = &[$(($path, include_str!(concat!($path, ".rs"))),)*];
    };
}

sources! {
    "explained" "grammar" "heap" "prelude" "storage"
    "buffer/arrays" "buffer/compact" "buffer/contents" "buffer/cursor" "buffer/fill" "buffer/lanes" "buffer/layout" "buffer/tokens"
    "buffer/choices" "buffer/split" "buffer/trivia" "buffer/values"
    "context/blocks" "context/columns" "context/effects" "context/groups" "context/held" "context/layout" "context/modes" "context/rules"
    "context/queue" "context/quoting" "context/same_as" "context/stack" "context/state" "context/tag"
    "context/unclosed"
    "errors/diagnose" "errors/message" "errors/recover"
    "lexer/base" "lexer/callbacks" "lexer/host" "lexer/kinds" "lexer/layers" "lexer/lines" "lexer/outcome" "lexer/peek"
    "lexer/owned" "lexer/rescan" "lexer/trail"
    "scan/chars" "scan/direct" "scan/flags" "scan/lookup" "scan/memo" "scan/padded" "scan/pause" "scan/representatives" "scan/runs"
    "scan/scanner" "scan/search" "scan/table" "scan/unchecked" "scan/window"
    "simd/avx2" "simd/detect" "simd/native" "simd/neon" "simd/portable" "simd/shuffles" "simd/sse2" "simd/vector"
    "stream/chunks" "stream/feed" "stream/partial" "stream/quotes" "stream/wait"
    "values/escapes" "values/floats" "values/make" "values/numbers" "values/part" "values/symbols"
}
