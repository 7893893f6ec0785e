//! Tokens with their values: symbols, numbers and decoded strings. `docs/benchmarks.md` has the method and the figures.

mod callbacks;
mod consumers;
#[path = "../../src/files.rs"]
mod files;
mod inputs;
mod languages;
#[path = "../../src/table.rs"]
mod table;

use clap::Parser;
use inputs::Input;
use std::path::PathBuf;
use table::{Table, best};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Measures scanners that make values, and checks that all contestants make the same.
#[derive(Parser)]
struct Cli {
    /// A folder of further inputs. Each file or folder in it is one, whose language its endings tell; may be repeated
    #[arg(long, value_name = "FOLDER")]
    inputs: Vec<PathBuf>,
    /// Only the inputs whose names contain this
    #[arg(long, default_value = "")]
    only: String,
    /// How many turns each contestant gets; its best counts
    #[arg(long, default_value_t = 15)]
    rounds: usize,
}

fn row(Input { name, language, files }: &Input, rounds: usize) -> Fallible<[f64; 9]> {
    let whole = [files.concat()];
    let sums = language.iterators.map(|iterator| (iterator.checksum)(&whole[0]));
    if sums.iter().any(|&sum| sum != sums[0]) {
        return Err(format!("the iterators make different values in {name}").into());
    }
    let buffers = language.buffers.map(|buffer| {
        (
            0,
            Box::new({
                let whole = &whole;
                move || buffer(whole)
            }) as table::Turn,
        )
    });
    let [buffer, nested_buffer, callbacks_buffer, vectors] = best(name, rounds, buffers)?;
    let parsers = language.iterators.map(|iterator| {
        (
            0,
            table::turn({
                let text = &whole[0];
                move || (iterator.parse)(text)
            }),
        )
    });
    let [iterator, nested_iterator, callbacks_iterator, logos] = best(name, rounds, parsers)?;
    let by_file =
        [language.buffers[0], language.buffers[3]].map(|buffer| (0, Box::new(move || buffer(files)) as table::Turn));
    let [ours_by_file, theirs_by_file] = if files.len() > 1 { best(name, rounds, by_file)? } else { [f64::NAN; 2] };
    let megabytes = whole[0].len() as f64 / 1e6;
    Ok([
        megabytes / buffer,
        vectors / buffer,
        theirs_by_file / ours_by_file,
        megabytes / iterator,
        logos / iterator,
        buffer / nested_buffer,
        iterator / nested_iterator,
        vectors / callbacks_buffer,
        logos / callbacks_iterator,
    ])
}

fn main() -> Fallible<()> {
    let cli = Cli::parse();
    let inputs = inputs::all(&cli.inputs)?;
    for is_data in [false, true] {
        let mut table = Table::new(&[
            "buffer, MB/s",
            "buffer / logos",
            "file by file / logos",
            "iterator, MB/s",
            "iterator / logos",
            "`value` / plain, buffer",
            "`value` / plain, iterator",
            "callbacks / logos, buffer",
            "callbacks / logos, iterator",
        ]);
        for input in inputs.iter().filter(|input| input.name.contains(&cli.only) && input.language.is_data == is_data) {
            table.row(&input.name, &row(input, cli.rounds)?);
        }
        table.finish();
    }
    Ok(())
}
