//! End-to-end tests. They are one program, so that they are linked once.

mod anchors;
mod buffer;
mod calls;
mod cases;
mod delimiters;
mod derive;
mod diagnostics;
mod differential;
mod examples;
mod findings;
mod flex;
mod generated;
mod hygiene;
mod includes;
mod keywords;
mod languages;
mod logos;
mod misreadings;
mod parsing;
mod recovery;
mod released;
mod report;
mod robustness;
mod sequences;
mod streams;
mod surroundings;

/// These messages are ours, and the same with every Rust.
#[test]
fn mistakes_in_the_derive() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    let version = std::process::Command::new("rustc").arg("-V").output().unwrap().stdout;
    if version.starts_with(b"rustc 1.95.") {
        cases.compile_fail("tests/ui/rustc/*.rs");
    } else {
        lexgen_tests::compiled::skipped("tests/ui/rustc", "those messages are partly rustc's, in the words of 1.95");
    }
}
