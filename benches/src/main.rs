//! lexgen's benchmarks. `docs/benchmarks.md` has the method and the figures.

// logos's derive takes well over a minute for these grammars, and its output is not ours to lint.
#[cfg(clippy)]
extern crate lexgen_logos as logos;

mod buffer;
mod by_hand;
mod contestants;
mod context;
mod files;
mod heap;
mod inputs;
mod parser;
mod race;
mod rescan;
mod scaling;
mod stream;
mod table;
mod tree;

use clap::{Parser, ValueEnum};
use std::path::PathBuf;
use std::process::ExitCode;
use table::timed;

/// Measures lexgen's scanners, and checks that all contestants find the same tokens.
#[derive(Parser)]
struct Cli {
    /// What to measure
    #[arg(default_value = "parser")]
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
    /// Tokens that carry their text, behind a parser, against logos
    Parser,
    /// The token buffer, against logos filling two vectors
    Buffer,
    /// Whole parses into a tree, over lexgen and over logos
    Tree,
    /// Grammars with context rules, against logos with callbacks
    Context,
    /// Against the lexers of rustc and Ruff
    ByHand,
    /// Tokens without payloads, summed in one loop, against logos, flex and re2c
    Race,
    /// The same for grammars with newlines as tokens, sigils, suffixes and fixed shapes
    Kinds,
    /// Edits in a large file
    Rescan,
    /// Inputs that make other scanners quadratic
    Scaling,
    /// A gigabyte through the reader
    Stream,
    /// Prints what rustc's lexer finds in syn and tokio
    RustcTokens,
}

fn measure(cli: &Cli) -> Fallible<()> {
    let inputs = || -> Fallible<Vec<inputs::Input>> {
        Ok(inputs::all(&cli.inputs)?.into_iter().filter(|input| input.name.contains(&cli.only)).collect())
    };
    match cli.benchmark {
        Benchmark::Parser => parser::run(inputs()?.iter(), cli.rounds),
        Benchmark::Buffer => buffer::run(&inputs()?, &cli.inputs, cli.rounds),
        Benchmark::Tree => tree::run(inputs()?.iter(), cli.rounds),
        Benchmark::Context => context::run(&inputs()?, &cli.inputs, cli.rounds),
        Benchmark::ByHand => by_hand::run(&inputs()?, &cli.inputs, cli.rounds),
        Benchmark::Race => race::run(inputs()?.iter().filter(|input| !input.is_of_another_kind()), cli.rounds),
        Benchmark::Kinds => race::run(inputs()?.iter().filter(|input| input.is_of_another_kind()), cli.rounds),
        Benchmark::Rescan => rescan::run(),
        Benchmark::Scaling => scaling::run(),
        Benchmark::Stream => stream::run(),
        Benchmark::RustcTokens => by_hand::print_rustc_tokens(),
    }
}

fn main() -> ExitCode {
    let outcome = measure(&Cli::parse());
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;
