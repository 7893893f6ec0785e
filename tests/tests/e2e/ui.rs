//! What rustc prints for the faulty derives in `tests/ui`. Each file has its messages beside it.

use lexgen_tests::compiled::{skipped, succeed};
use std::path::Path;

#[test]
fn mistakes_in_the_derives() {
    let cases = trybuild::TestCases::new();
    // These messages are ours, and the same with every Rust.
    cases.compile_fail("tests/ui/*.rs");
    if succeed("rustc", &["-V"], Path::new(".")).stdout.starts_with(b"rustc 1.95.") {
        cases.compile_fail("tests/ui/rustc/*.rs");
    } else {
        skipped("tests/ui/rustc", "those messages are partly rustc's, in the words of 1.95");
    }
}
