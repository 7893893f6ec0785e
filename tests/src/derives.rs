//! Runs rustc on code that uses the derives. cargo builds those with the features that users get, and says where they are.

use crate::compiled::succeed;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The name and the file of each library that the derives need, themselves included.
static LIBRARIES: LazyLock<Vec<(String, PathBuf)>> = LazyLock::new(|| {
    let arguments = ["build", "--offline", "--message-format=json", "-p", "lexgen-macro", "-p", "lexgen-logos"];
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let output = succeed(env!("CARGO"), &arguments, &workspace);
    let library = |message: serde_json::Result<Value>| {
        let message = message.expect("cargo prints JSON");
        Some((message["target"]["name"].as_str()?.to_owned(), message["filenames"][0].as_str()?.into()))
    };
    serde_json::Deserializer::from_slice(&output.stdout).into_iter().filter_map(library).collect()
});

/// The file of `lexgen_macro`, of `lexgen_logos` or of a library that they need.
pub fn derive_library(name: &str) -> PathBuf {
    LIBRARIES.iter().find(|library| library.0 == name).expect("cargo has built the library").1.clone()
}

/// Checks a crate in `folder`, with both derives at hand. Gives the compiler's messages if it refuses.
pub fn check_with_derives(compiler: &str, folder: &Path, arguments: &[&str]) -> Result<(), String> {
    check(Command::new(compiler).args(arguments).current_dir(folder))
}

/// Checks the file at `path` in a package, without the macros being told which file that is, as in rust-analyzer.
pub fn check_unplaced(package: &Path, path: &str) -> Result<(), String> {
    let source = std::fs::File::open(package.join(path)).expect("a scratch file");
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2021", "--crate-type=lib", "-"]).stdin(source);
    check(rustc.env("CARGO_MANIFEST_DIR", package).current_dir(package))
}

fn check(compiler: &mut Command) -> Result<(), String> {
    for name in ["lexgen_macro", "lexgen_logos"] {
        compiler.arg(format!("--extern={name}={}", derive_library(name).display()));
    }
    compiler.arg(format!("-Ldependency={}", derive_library("lexgen_runtime").with_file_name("").display()));
    let output = compiler.arg("--emit=metadata").output().expect("the compiler runs");
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}
