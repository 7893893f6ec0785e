//! Bounds every command: on specs and inputs of size 10 n, it may do little more than ten times the work that it does for n.
//!
//! The work is what the command allocates, less what it does for the smallest size. Each run is a process of its own, in which
//! this test acts as the command. A loop that allocates nothing escapes that count. So with `LEXGEN_COUNT=instructions`, the
//! work is the instructions that Valgrind counts, which takes far longer. `LEXGEN_CASE` picks the cases whose name holds a text.

mod cases;
mod meter;

use crate::args::Cli;
use cases::Case;
use clap::{CommandFactory, Parser};
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, process};

/// Linear work grows by 10, and quadratic work by 100. The rest is room for longer names, and for vectors that double.
const MOST_GROWTH: f64 = 20.0;
const SMALLEST: usize = 2;
/// The variable that holds the arguments, in a process that acts as the command.
const ARGUMENTS: &str = "LEXGEN_GROWTH_ARGUMENTS";

fn act_as_the_command(arguments: &str) -> ! {
    let status = crate::run(Cli::parse_from(["lexgen"].into_iter().chain(arguments.split(' '))));
    fs::write("work", meter::work().to_string()).unwrap();
    process::exit(status.into())
}

fn work(case: &Case, size: usize, folder: &Path) -> f64 {
    fs::create_dir_all(folder.join("samples")).unwrap();
    for (name, text) in [("stdin".to_owned(), String::new())].into_iter().chain((case.files)(size)) {
        fs::write(folder.join(name), text).unwrap();
    }
    let (own, counts_instructions) =
        (env::current_exe().unwrap(), env::var("LEXGEN_COUNT").is_ok_and(|it| it == "instructions"));
    let mut command = Command::new(if counts_instructions { Path::new("valgrind") } else { &own });
    if counts_instructions {
        command.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=instructions"]).arg(&own);
    }
    let arguments = case.arguments.replace("{a}", &"a".repeat(size)).replace("{n}", &size.to_string());
    command.args(["--exact", "growth::no_command_is_quadratic"]).env(ARGUMENTS, arguments).current_dir(folder);
    let output = command.stdin(File::open(folder.join("stdin")).unwrap()).stdout(Stdio::null()).output().unwrap();
    assert_eq!(output.status.code(), Some(case.status), "{}\n{}", case.name(), String::from_utf8_lossy(&output.stderr));
    let counts = fs::read_to_string(folder.join(if counts_instructions { "instructions" } else { "work" })).unwrap();
    fs::remove_dir_all(folder).unwrap();
    counts.split_whitespace().last().unwrap().parse().unwrap()
}

#[test]
fn no_command_is_quadratic() {
    if let Ok(arguments) = env::var(ARGUMENTS) {
        act_as_the_command(&arguments);
    }
    let (folder, wanted) = (env::temp_dir().join(format!("lexgen-growth-{}", process::id())), env::var("LEXGEN_CASE"));
    let mut too_steep: Vec<String> = Vec::new();
    for case in cases::all().iter().filter(|case| case.name().contains(wanted.as_deref().unwrap_or(""))) {
        let [least, small, large] = [0, case.size, 10 * case.size].map(|size| work(case, SMALLEST + size, &folder));
        let growth = (large - least) / (small - least);
        let line = format!("{growth:5.1} times the work, {large:12} in all: {}", case.name());
        println!("{line}");
        too_steep.extend((growth > MOST_GROWTH).then_some(line));
    }
    assert!(too_steep.is_empty(), "{too_steep:#?}");
}

#[test]
fn every_command_has_a_case() {
    let (cli, cases) = (Cli::command(), cases::all());
    // This command reads nothing.
    for command in cli.get_subcommands().filter(|command| command.get_name() != "completions") {
        let inner = command.get_subcommands().map(|inner| format!("{} {}", command.get_name(), inner.get_name()));
        for words in inner.chain([command.get_name().to_owned()]) {
            assert!(cases.iter().any(|case| case.arguments.starts_with(&words)), "{words}");
        }
    }
}
