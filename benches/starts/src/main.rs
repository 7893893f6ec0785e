//! Scans that stop and start often. `docs/benchmarks.md` has the method and the figures.

#[path = "../../src/files.rs"]
mod files;
mod shapes;
#[path = "../../src/table.rs"]
mod table;

use clap::Parser;
use shapes::{Scanner, Shape};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use table::{Table, best, turn};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// An input of its own has fewer bytes than this.
const SHORT: usize = 40;
/// So many bytes of each input are scanned, and so many of its words or lines.
const MOST_BYTES: usize = 1 << 20;
const MOST_PIECES: usize = 50_000;

/// Measures short inputs, restarts and changes of mode, and checks that all contestants find the same tokens.
#[derive(Parser)]
struct Cli {
    /// A folder of further inputs, each scanned by the grammar for its ending; may be repeated
    #[arg(long, value_name = "FOLDER")]
    inputs: Vec<PathBuf>,
    /// How many turns each contestant gets; its best counts
    #[arg(long, default_value_t = 15)]
    rounds: usize,
}

/// The default's speed over that of logos, and over that of the better forced strategy. Each piece is an input of its own.
fn race(about: &str, rounds: usize, shapes: [Shape; 4], pieces: &[&str]) -> Fallible<[f64; 2]> {
    let scan_all = |shape: Shape| move || pieces.iter().map(|piece| shape(black_box(piece))).fold(0, u64::wrapping_add);
    let [logos, default, direct, window] = best(about, rounds, shapes.map(|shape| (0, turn(scan_all(shape)))))?;
    Ok(if pieces.is_empty() { [f64::NAN; 2] } else { [logos / default, direct.min(window) / default] })
}

fn row(name: &str, text: &str, scanners: [Scanner; 4], rounds: usize) -> Fallible<[[f64; 2]; 6]> {
    let suits = |piece: &&str| piece.len() < SHORT && (scanners[0].is_tokens)(piece);
    let words: Vec<&str> = text.split_whitespace().filter(suits).take(MOST_PIECES).collect();
    let mut lines: Vec<&str> = text.lines().map(str::trim).filter(suits).take(MOST_PIECES).collect();
    // Fewer lines are scanned too soon to be timed.
    lines.truncate(if lines.len() < 1000 { 0 } else { lines.len() });
    let race = |shape: fn(Scanner) -> Shape, pieces: &[&str]| race(name, rounds, scanners.map(shape), pieces);
    Ok([
        race(|it| it.short, &words)?,
        race(|it| it.short, &lines)?,
        race(|it| it.rest, &[text])?,
        race(|it| it.resumed, &[text])?,
        race(|it| it.cloning, &[text])?,
        race(|it| it.whole, &[text])?,
    ])
}

/// The last bytes of a text, from the start of a line on.
fn tail(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(MOST_BYTES)..]).into_owned();
    text.split_once('\n').map_or(text.clone(), |(_, rest)| rest.to_owned())
}

fn main() -> Fallible<()> {
    let cli = Cli::parse();
    let [syn] = files::crates(["syn"])?;
    let syn: Vec<Vec<u8>> = files::rust_files(&syn)?.iter().map(std::fs::read).collect::<Result<_, _>>()?;
    let mut inputs = vec![
        ("sqlite3.c".to_owned(), tail(files::sqlite()?.as_bytes()), shapes::c::ALL),
        ("syn".to_owned(), tail(&syn.concat()), shapes::rust::ALL),
    ];
    let mut templates: Vec<(String, String)> = Vec::new();
    for path in cli.inputs.iter().map(|folder| files::files(folder)).collect::<Fallible<Vec<_>>>()?.concat() {
        let (name, text) = (name_of(&path), tail(&std::fs::read(&path)?));
        match path.extension().and_then(|ending| ending.to_str()) {
            Some("js") => inputs.push((name, text, shapes::js::ALL)),
            Some("scm") => inputs.push((name, text, shapes::scheme::ALL)),
            Some("jinja") => templates.push((name, text)),
            _ => {}
        }
    }
    let rows: Vec<[[f64; 2]; 6]> =
        inputs.iter().map(|(name, text, scanners)| row(name, text, *scanners, cli.rounds)).collect::<Fallible<_>>()?;
    for (index, peer) in ["logos", "the better forced strategy"].into_iter().enumerate() {
        println!("Against {peer}:\n");
        let mut table = Table::new(&["words", "short lines", "the rest", "`resume`", "cloning", "the whole text"]);
        inputs.iter().zip(&rows).for_each(|((name, ..), row)| table.row(name, &row.map(|ratios| ratios[index])));
        table.finish();
    }
    let mut table = Table::new(&["/ logos with `morph`", "/ the better forced strategy"]);
    for (name, text) in &templates {
        table.row(name, &race(name, cli.rounds, shapes::template::ALL.map(|it| it.whole), &[text])?);
    }
    table.finish();
    Ok(())
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
