//! Programs and specs of earlier releases.

use lexgen_core::Spec;
use lexgen_tests::compiled::{folder, succeed};

mod derive_1 {
    include!("../../released/v1/derive.rs");
}

mod core_1 {
    include!("../../released/v1/core.rs");
}

#[test]
fn generated_files_of_version_1() {
    let (folder, read) =
        (folder("released"), |name: &str| std::fs::read_to_string(format!("released/v1/{name}")).unwrap());
    let [text, bytes] =
        ["everything.lex", "bytes.lex"].map(|name| Spec::parse(name, &read(name)).unwrap().generate().unwrap());
    std::fs::write(folder.join("main.rs"), text + &bytes + &read("user.rs")).unwrap();
    std::fs::write(folder.join("input.txt"), read("input.txt")).unwrap();
    succeed("rustc", &["--edition=2021", "-Dwarnings", "main.rs"], &folder);
    assert_eq!(String::from_utf8(succeed(folder.join("main"), &[], &folder).stdout).unwrap(), read("user.txt"));
}
