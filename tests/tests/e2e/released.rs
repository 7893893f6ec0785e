//! Programs and specs of earlier releases.

use lexgen_core::Spec;
use lexgen_tests::compiled::{folder, succeed};

mod derive_1 {
    include!("../../released/v1/derive.rs");
}

mod core_1 {
    include!("../../released/v1/core.rs");
}

mod derive_2 {
    include!("../../released/v2/derive.rs");
}

mod core_2 {
    include!("../../released/v2/core.rs");
}

mod logos_2 {
    include!("../../released/v2/logos.rs");
}

/// Runs a release's `user.rs` behind the scanners of its specs.
fn generated_files(release: &str, specs: &[&str]) {
    let folder = folder(&format!("released-{release}"));
    let read = |name: &str| std::fs::read_to_string(format!("released/{release}/{name}")).unwrap();
    let scanners: String =
        specs.iter().map(|name| Spec::parse(name, &read(name)).unwrap().generate().unwrap()).collect();
    std::fs::write(folder.join("main.rs"), scanners + &read("user.rs")).unwrap();
    std::fs::write(folder.join("input.txt"), read("input.txt")).unwrap();
    succeed("rustc", &["--edition=2021", "-Dwarnings", "main.rs"], &folder);
    assert_eq!(String::from_utf8(succeed(folder.join("main"), &[], &folder).stdout).unwrap(), read("user.txt"));
}

#[test]
fn generated_files_of_the_first_release() {
    generated_files("v1", &["everything.lex", "bytes.lex"]);
}

#[test]
fn generated_files_of_the_second_release() {
    generated_files("v2", &["everything.lex"]);
}
