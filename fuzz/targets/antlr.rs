#![no_main]

use lexgen_core::{Limits, render, toolbox};

// A fault must be found in the grammar, not in what it was turned into. Any grammar that it imports is itself.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.states, limits.nfa_size) = (1000, 10_000);
    match toolbox::import_antlr("fuzz.g4", bytes, |_| Ok(bytes.to_vec()), limits) {
        Ok(import) => _ = render("fuzz.g4", &import.source, &import.warnings, false),
        Err(error) => assert!(error.name().ends_with(".g4") || error.diagnostics()[0].code == "limit", "{error}"),
    }
});
