//! Compiles generated scanners with rustc, many to a program, and runs them.

pub use crate::derives::{check_unplaced, check_with_derives, derive_library};

use crate::Token;
use crate::options::Options;
use lexgen_core::Spec;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

/// An input, and the tokens in it.
pub type Case = (Vec<u8>, Vec<Token>);

/// A generated scanner, the inputs for it, and what it must yield on each.
pub struct Job {
    /// Shown if the job fails.
    about: String,
    code: String,
    scans_text: bool,
    options: Options,
    cases: Vec<Case>,
}

impl Job {
    /// Generates the scanner of `spec`, which has to have `options`.
    pub fn new(name: &str, spec: &Spec, options: Options, cases: Vec<Case>) -> Self {
        let about = format!("{name}\n{}", spec.text());
        let code = spec.generate().unwrap_or_else(|error| panic!("{error}\n{about}"));
        Self { about, code, scans_text: lexgen_core::toolbox::scans_text(spec), options, cases }
    }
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

/// Says that a test has been skipped, or fails it if `CI` is `true`.
pub fn skipped(what: &str, why: &str) {
    assert!(std::env::var("CI").as_deref() != Ok("true"), "CI may not skip {what}: {why}");
    // The harness would hide what `eprintln!` prints in a test that passes.
    _ = writeln!(std::io::stderr(), "skipped {what}: {why}");
}

/// Whether a program can be run. If not, `what` is [`skipped`].
pub fn has_tool(program: &str, what: &str) -> bool {
    let is_there = Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success());
    if !is_there {
        skipped(what, &format!("{program} is not installed"));
    }
    is_there
}

/// The argument that gives rustc the crate `lexgen-runtime`. It is built once, by the compiler that builds the scanners.
pub fn runtime_argument() -> &'static str {
    static ARGUMENT: LazyLock<String> = LazyLock::new(|| {
        let (folder, source) =
            (folder("runtime"), concat!(env!("CARGO_MANIFEST_DIR"), "/../lexgen-runtime/src/lib.rs"));
        let features = [r#"--cfg=feature="std""#, r#"--cfg=feature="alloc""#];
        let arguments =
            [&["--edition=2024", "--crate-type=lib", "--crate-name=lexgen_runtime", source], &features[..]].concat();
        run_as("LEXGEN_RUSTC", "rustc", &arguments, &folder);
        format!("--extern=lexgen_runtime={}", folder.join("liblexgen_runtime.rlib").display())
    });
    &ARGUMENT
}

/// A compiled program that reads the file `inputs`.
pub struct Program(PathBuf);

impl Program {
    /// Compiles some files, one of which is `main.rs`.
    pub fn build(name: &str, files: &[(String, String)], flags: &[&str]) -> Self {
        let folder = folder(name);
        files.iter().for_each(|(file, text)| std::fs::write(folder.join(file), text).expect("a scratch file"));
        run_as("LEXGEN_RUSTC", "rustc", &[&["--edition=2024", runtime_argument(), "main.rs"], flags].concat(), &folder);
        Self(folder)
    }

    /// What it prints.
    pub fn run(&self, inputs: &[u8]) -> String {
        std::fs::write(self.0.join("inputs"), inputs).expect("a scratch file");
        let output = run_as("LEXGEN_RUN", &self.0.join("main").to_string_lossy(), &[], &self.0);
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

/// Checks every job. The driver also holds each other way to scan against the iterator.
pub fn check(name: &str, flags: &[&str], jobs: &[Job]) {
    for jobs in jobs.chunks(80) {
        let (mut main, mut files) = (include_str!("driver.rs.in").to_owned(), Vec::<(String, String)>::new());
        let mut inputs: Vec<u8> = Vec::new();
        for (index, job) in jobs.iter().enumerate() {
            files.push((format!("s{index}.rs"), job.code.clone()));
            let source = if job.scans_text { "text" } else { "bytes" };
            let checks: String = job.options.ways_to_scan().map(|way| format!(", {way}")).collect();
            main += &format!("scanner!(s{index}, {source}{checks});\n");
            for (input, _) in &job.cases {
                inputs.extend([index, input.len()].into_iter().flat_map(|number| (number as u32).to_le_bytes()));
                inputs.extend(input);
            }
        }
        let scanners: String = (0..jobs.len()).map(|index| format!("s{index}::scan,")).collect();
        files.push(("main.rs".to_owned(), main + &format!("const SCANNERS: &[Scanner] = &[{scanners}];\n")));
        let output = Program::build(name, &files, &[&["-Dwarnings"], flags].concat()).run(&inputs);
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
