//! The binary, as a user runs it.

mod behaviour;
mod expected;
mod flags;
mod highlight;
mod lsp;
mod manual;
mod messages;
mod outside;
mod released;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A folder of files to run commands in.
struct Desk(PathBuf);

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
        _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn pipe(&self, arguments: &[&str], input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // It may fail before it reads.
        _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code().unwrap(), out, err }
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe(arguments, b"")
    }

    /// Runs each line, whose arguments are separated by single blanks, and writes down all that happens.
    fn transcript(&self, lines: &[&str]) -> String {
        let one = |line: &&str| {
            let Outcome { status, out, err } = self.run(&line.split(' ').collect::<Vec<_>>());
            assert!(status != 2 || out.is_empty(), "{line}");
            format!(
                "$ lexgen {line}\n{out}{}[{status}]\n\n",
                err.lines().map(|line| format!("! {line}\n")).collect::<String>()
            )
        };
        lines.iter().map(one).collect()
    }
}
