//! lexgen's benchmarks. `docs/benchmarks.md` has the method and the figures.

mod contestants;
mod heap;
mod inputs;
mod race;
mod rustc;
mod scaling;
mod stream;

use clap::{Parser, ValueEnum};
use std::path::PathBuf;
use std::process::ExitCode;

/// Measures lexgen's scanners, and checks that all contestants find the same tokens.
#[derive(Parser)]
struct Cli {
    /// What to measure
    #[arg(default_value = "race")]
    benchmark: Benchmark,
    /// A folder of further inputs, each scanned by the grammar for its ending; may be repeated
    #[arg(long, value_name = "FOLDER")]
    inputs: Vec<PathBuf>,
    /// Only the inputs whose names contain this
    #[arg(long, default_value = "")]
    only: String,
    /// How many turns each contestant gets; its best counts
    #[arg(long, default_value_t = 25)]
    rounds: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Benchmark {
    /// Against logos, flex and re2c
    Race,
    /// Inputs that make other scanners quadratic
    Scaling,
    /// A gigabyte through the reader
    Stream,
    /// The complete Rust lexer against rustc's, on syn and tokio
    Rustc,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.benchmark {
        Benchmark::Race => inputs::all(&cli.inputs)
            .and_then(|inputs| race::run(inputs.iter().filter(|input| input.name.contains(&cli.only)), cli.rounds)),
        Benchmark::Scaling => scaling::run(),
        Benchmark::Stream => stream::run(),
        Benchmark::Rustc => rustc::run(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The seconds that `work` takes, and its result.
fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = std::time::Instant::now();
    let result = std::hint::black_box(work());
    (start.elapsed().as_secs_f64(), result)
}
