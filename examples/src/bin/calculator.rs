//! `calculator '2 * (3 + 4)'`

use std::process::ExitCode;

fn main() -> ExitCode {
    match lexgen_examples::calculator::evaluate(&std::env::args().skip(1).collect::<Vec<String>>().join(" ")) {
        Ok(value) => println!("{value}"),
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
