//! Programs and specs of earlier releases.

use lexgen_core::Spec;
use lexgen_tests::compiled::{folder, runtime_argument, succeed};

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

#[allow(deprecated, reason = "a later release may warn about a program of an earlier one")]
mod derive_3 {
    include!("../../released/v3/derive.rs");
}

mod core_3 {
    include!("../../released/v3/core.rs");
}

#[allow(deprecated, reason = "the warnings are about rules that logos 0.16 refuses")]
mod logos_3 {
    include!("../../released/v3/logos.rs");
}

/// Runs a release's `user.rs` behind the scanners of its specs.
fn generated_files(release: &str, specs: &[&str]) {
    let folder = folder(&format!("released-{release}"));
    let path = |name: &str| format!("released/{release}/{name}");
    let read = |name: &str| std::fs::read_to_string(path(name)).unwrap();
    let scanners: String = specs.iter().map(|name| Spec::read(path(name)).unwrap().generate().unwrap()).collect();
    std::fs::write(folder.join("main.rs"), scanners + &read("user.rs")).unwrap();
    std::fs::write(folder.join("input.txt"), read("input.txt")).unwrap();
    succeed("rustc", &["--edition=2021", "-Dwarnings", runtime_argument(), "main.rs"], &folder);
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

#[test]
fn generated_files_of_the_third_release() {
    generated_files("v3", &["everything.lex", "blocks.lex"]);
}
