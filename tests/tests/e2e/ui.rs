//! What rustc prints for the faulty derives in `tests/ui`. Each file has its messages beside it.

use lexgen_tests::compiled::{check_with_derives, folder, skipped, succeed};
use std::path::Path;

fn compare_messages(cases: &str, format: &str) {
    let out_dir = format!("--out-dir={}", folder(&format!("ui-{format}")).display());
    let paths = std::fs::read_dir(cases).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "rs")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        let name = source.to_str().unwrap().replace('\\', "/");
        let arguments = ["--edition=2024", "-Adead_code", &format!("--error-format={format}"), &out_dir, &name];
        let found = check_with_derives("rustc", Path::new("."), &arguments).expect_err(&name);
        if std::env::var("INSTA_UPDATE").is_ok_and(|how| how == "always") {
            std::fs::write(source.with_extension("stderr"), &found).unwrap();
        }
        let expected = std::fs::read_to_string(source.with_extension("stderr")).unwrap().replace("\r\n", "\n");
        assert!(found == expected, "{name} now gives this; INSTA_UPDATE=always accepts it:\n{found}");
    }
}

/// These messages are ours, and the same with every Rust.
#[test]
fn mistakes_in_the_derive() {
    compare_messages("tests/ui", "human");
}

/// The short form has no excerpts of the standard library, whose source not every machine has.
#[test]
fn mistakes_that_rustc_finds() {
    if succeed("rustc", &["-V"], Path::new(".")).stdout.starts_with(b"rustc 1.95.") {
        compare_messages("tests/ui/rustc", "short");
    } else {
        skipped("tests/ui/rustc", "those messages are partly rustc's, in the words of 1.95");
    }
}
