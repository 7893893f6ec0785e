//! All contestants on each input, turn about.

use crate::contestants::{CScanner, Filler};
use crate::inputs::Input;
use crate::{Fallible, heap, timed};
use std::collections::BTreeMap;
use std::hint::black_box;

/// The columns: a title, and the two contestants whose speeds are divided.
const RATIOS: [(&str, &str, &str); 6] = [
    ("iterator / logos", "lexgen", "logos"),
    ("bulk / logos", "lexgen fill", "logos fill"),
    ("iterator / flex", "lexgen", "flex"),
    ("iterator / re2c", "lexgen", "re2c"),
    ("safe / logos", "safe", "logos"),
    ("table / flex", "table", "flex"),
];

fn rust(scan: fn(&str) -> u64) -> Filler {
    Box::new(move |texts| timed(|| texts.iter().map(|text| scan(black_box(text))).fold(0, u64::wrapping_add)))
}

fn c(scan: CScanner, texts: &[String]) -> Filler {
    let mut copies: Vec<Vec<u8>> = texts.iter().map(|text| [text.as_bytes(), &[0, 0]].concat()).collect();
    // SAFETY: each copy is as long as it is said to be, and has the two zeros after that.
    Box::new(move |_| {
        timed(|| {
            copies.iter_mut().map(|copy| unsafe { scan(copy.as_mut_ptr(), copy.len() - 2) }).fold(0, u64::wrapping_add)
        })
    })
}

/// The best speed of each contestant, in MB/s.
fn speeds(input: &Input, rounds: usize) -> Fallible<BTreeMap<&'static str, f64>> {
    let (grammar, texts) = (input.grammar, &input.texts);
    let mut field: Vec<(&str, Filler)> = vec![
        ("lexgen", rust(grammar.lexgen)),
        ("logos", rust(grammar.logos)),
        ("lexgen fill", (grammar.lexgen_fill)()),
        ("logos fill", (grammar.logos_fill)()),
        ("safe", rust(grammar.safe)),
        ("table", rust(grammar.table)),
        ("pass", rust(|text| text.bytes().fold(0, u8::wrapping_add).into())),
    ];
    field.extend(grammar.flex.map(|scan| ("flex", c(scan, texts))));
    field.extend(
        grammar.re2c.filter(|_| !texts.iter().any(|text| text.contains('\0'))).map(|scan| ("re2c", c(scan, texts))),
    );
    let (allocations, _, (_, expected)) = heap::measure(|| field[0].1(texts));
    if allocations > 0 {
        return Err(format!("scanning {} allocates {allocations} times", input.name).into());
    }
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let mut best: BTreeMap<&str, f64> = BTreeMap::from([("size", megabytes)]);
    for _ in 0..rounds {
        for (name, scan) in &mut field {
            let (seconds, sum) = scan(texts);
            if sum != expected && *name != "pass" {
                return Err(format!("{name} finds other tokens in {} than lexgen does", input.name).into());
            }
            best.insert(name, best.get(name).map_or(0.0, |&best| best).max(megabytes / seconds));
        }
    }
    Ok(best)
}

pub fn run<'a>(inputs: impl Iterator<Item = &'a Input>, rounds: usize) -> Fallible<()> {
    let cell = |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"));
    println!(
        "| input | MB | lexgen MB/s | logos MB/s | plain pass MB/s | {} |",
        RATIOS.map(|ratio| ratio.0).join(" | ")
    );
    println!("|---{}|", "|--:".repeat(4 + RATIOS.len()));
    let mut large: Vec<[Option<f64>; RATIOS.len()]> = Vec::new();
    let mut sizes: BTreeMap<&str, (usize, Option<usize>)> = BTreeMap::new();
    for input in inputs {
        let speeds = speeds(input, rounds.max(1))?;
        let ratios = RATIOS.map(|(_, ours, theirs)| Some(speeds.get(ours)? / speeds.get(theirs)?));
        let [size, lexgen, logos, pass] = ["size", "lexgen", "logos", "pass"].map(|name| speeds[name]);
        println!(
            "| {} | {size:.1} | {lexgen:.0} | {logos:.0} | {pass:.0} | {} |",
            input.name,
            ratios.map(cell).join(" | ")
        );
        large.extend((input.texts.len() == 1).then_some(ratios));
        sizes.insert(input.grammar.name, (input.grammar.table_bytes, input.grammar.flex_table_bytes));
    }
    let mean = |column: usize| {
        large
            .iter()
            .map(|row| row[column].map(f64::ln))
            .sum::<Option<f64>>()
            .map(|sum| (sum / large.len() as f64).exp())
    };
    if !large.is_empty() {
        println!(
            "| **geometric mean of the large inputs** | | | | | {} |",
            (0..RATIOS.len()).map(mean).map(cell).collect::<Vec<_>>().join(" | ")
        );
    }
    println!("\n| grammar | bytes of `table` | bytes of flex | ratio |\n|---|--:|--:|--:|");
    for (name, (ours, theirs)) in sizes {
        let ratio = cell(theirs.map(|theirs| ours as f64 / theirs as f64));
        println!("| {name} | {ours} | {} | {ratio} |", theirs.map_or("-".to_owned(), |bytes| bytes.to_string()));
    }
    Ok(())
}
