//! End-to-end tests. They are one program, so that they are linked once.

mod cases;
mod derive;
mod differential;
mod examples;
mod findings;
mod generated;
mod hygiene;
mod keywords;
mod languages;
mod robustness;
mod streams;

#[test]
fn mistakes_in_the_derive() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    // These messages are partly rustc's, whose wording changes from one version to the next.
    if std::process::Command::new("rustc").arg("-V").output().unwrap().stdout.starts_with(b"rustc 1.95.") {
        cases.compile_fail("tests/ui/rustc/*.rs");
    }
}
