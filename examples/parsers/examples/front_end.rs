//! Prints the syntax tree of a file, or the messages for its errors.

use lexgen_parser_examples::front_end::{self, messages};
use std::process::ExitCode;
use std::{env, fs};

/// The tree, or what to tell the user instead.
fn run() -> Result<String, String> {
    let path: String = env::args().nth(1).ok_or("usage: front_end FILE")?;
    let source: String = fs::read_to_string(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let (program, messages) = front_end::parse(&source);
    if messages.is_empty() {
        return Ok(program.to_string());
    }
    Err(messages::render(&path, &source, &messages).map_err(|error| error.to_string())?)
}

fn main() -> ExitCode {
    match run() {
        Ok(tree) => {
            print!("{tree}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            eprintln!("{}", report.trim_end());
            ExitCode::FAILURE
        }
    }
}
