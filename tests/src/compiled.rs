//! Compiles generated scanners with rustc, many to a program, and runs them.

use crate::Token;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// An input, and the tokens in it.
pub type Case = (Vec<u8>, Vec<Token>);

/// A generated scanner, the inputs for it, and what it must yield on each.
pub struct Job {
    /// Shown if it fails.
    pub about: String,
    pub code: String,
    pub cases: Vec<Case>,
}

/// A fresh folder beside the test's own binary.
pub fn folder(name: &str) -> PathBuf {
    let folder = std::env::current_exe().expect("a test binary").with_file_name("scratch").join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).expect("a scratch folder");
    folder
}

/// Runs a program in `folder`, and insists that it succeeds.
pub fn succeed(program: impl AsRef<Path>, arguments: &[&str], folder: &Path) -> Output {
    let program = program.as_ref();
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap_or_else(|error| panic!("{}: {error}", program.display()));
    let complaint: String = String::from_utf8_lossy(&output.stderr).chars().take(6000).collect();
    assert!(output.status.success(), "{} in {}: {}\n{complaint}", program.display(), folder.display(), output.status);
    output
}

/// Runs `program`, or the command in an environment variable. That is how scanners are tested for other targets.
fn run_as(variable: &str, program: &str, arguments: &[&str], folder: &Path) -> Output {
    let command = std::env::var(variable).unwrap_or_default();
    let mut words = command.split_whitespace();
    succeed(words.next().unwrap_or(program), &words.chain(arguments.iter().copied()).collect::<Vec<_>>(), folder)
}

/// Checks every job. The driver also holds each other way to scan against the iterator.
pub fn check(name: &str, flags: &[&str], jobs: &[Job]) {
    for jobs in jobs.chunks(80) {
        let folder = folder(name);
        let write = |file: &str, contents: &[u8]| std::fs::write(folder.join(file), contents).expect("a scratch file");
        let (mut main, mut inputs) = (include_str!("driver.rs.in").to_owned(), Vec::<u8>::new());
        for (index, job) in jobs.iter().enumerate() {
            write(&format!("s{index}.rs"), job.code.as_bytes());
            let source = if job.code.contains("pub type Source = str;") { "text" } else { "bytes" };
            let checks = [("TokenChunks", ", streams"), ("fn peek(&mut self)", ", peeks"), ("TokenIndex", ", rescans")];
            let checks: String =
                checks.iter().filter(|check| job.code.contains(check.0)).map(|check| check.1).collect();
            main += &format!("scanner!(s{index}, {source}{checks});\n");
            for (input, _) in &job.cases {
                inputs.extend(
                    [index, input.len()]
                        .into_iter()
                        .flat_map(|number| (number as u32).to_le_bytes())
                        .chain(input.iter().copied()),
                );
            }
        }
        main += &format!(
            "const SCANNERS: &[Scanner] = &[{}];\n",
            (0..jobs.len()).map(|index| format!("s{index}::scan,")).collect::<String>()
        );
        write("main.rs", main.as_bytes());
        write("inputs", &inputs);
        run_as("LEXGEN_RUSTC", "rustc", &[&["--edition=2024", "-Dwarnings", "main.rs"], flags].concat(), &folder);
        let output = run_as("LEXGEN_RUN", &folder.join("main").to_string_lossy(), &[], &folder);
        let output = String::from_utf8_lossy(&output.stdout);
        let mut lines = output.lines();
        for job in jobs {
            for (input, expected) in &job.cases {
                let expected: String =
                    expected.iter().map(|(kind, start, end)| format!("{kind}:{start}:{end} ")).collect();
                assert_eq!(lines.next(), Some(expected.as_str()), "\n{}\non {}", job.about, lexgen_core::quoted(input));
            }
        }
    }
}
