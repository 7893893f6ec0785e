#![doc = include_str!("../README.md")]

mod args;
mod choices;
mod expected;
#[cfg(test)]
mod growth;
mod io;
mod lang;
mod lsp;
mod progress;
mod spec;

use io::{Failure, Outcome};
use std::process::ExitCode;

/// Room for the deepest patterns that a spec can ask for, in an unoptimized build too.
const STACK: usize = 256 << 20;

fn main() -> ExitCode {
    ExitCode::from(run(args::parse()))
}

/// Gives the exit status.
fn run(cli: args::Cli) -> u8 {
    let work = move || -> u8 {
        let json = matches!(&cli.command, Some(args::Command::Check(check)) if check.message_format == args::MessageFormat::Json);
        let outcome: Outcome = spec::dispatch(cli);
        outcome.map_or_else(|failure: Failure| failure.report(json), |yes| u8::from(!yes))
    };
    std::thread::Builder::new().stack_size(STACK).spawn(work).map_or(2, |thread| thread.join().unwrap_or(101))
}
