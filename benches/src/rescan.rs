//! Edits in a large file, against scanning all of it.

use crate::{Fallible, inputs, timed};

mod c {
    include!(concat!(env!("OUT_DIR"), "/c_rescan.rs"));
}

pub fn run() -> Fallible<()> {
    let mut text = inputs::sqlite()?;
    text += &text.clone()[..text[..10_000_000 - text.len()].rfind("*/\n").ok_or("SQLite has no comment")? + 3];
    let (whole, count) = timed(|| c::Token::lexer(&text).count());
    let mut index = c::TokenIndex::default();
    let (first, (_, items)) = timed(|| c::Token::lexer(&text).rescan(&mut index, 0..0));
    let mut tokens: Vec<_> = items.into_iter().map(|item| item.0).collect();
    println!(
        "{:.1} MB and {count} tokens: a scan takes {:.1} ms, and the first with an index {:.0} ms\n",
        text.len() as f64 / 1e6,
        whole * 1e3,
        first * 1e3
    );
    println!("| edit | old tokens | new tokens | microseconds |\n|---|--:|--:|--:|");
    let middle = text[5_000_000..].find(";\n  return ").ok_or("SQLite does not return")? + 5_000_004;
    for (about, at, removed, inserted) in [
        ("a letter, 5 MB from the last edit", middle, 0, "x"),
        ("another letter there", middle + 1, 0, "y"),
        ("both taken out", middle, 2, ""),
        ("`/*`, which runs to the next `*/`", middle, 0, "/*"),
        ("that taken out", middle, 2, ""),
    ] {
        text.replace_range(at..at + removed, inserted);
        let (seconds, (gone, items)) = timed(|| c::Token::lexer(&text).rescan(&mut index, at..at + removed));
        println!("| {about} | {} | {} | {:.0} |", gone.len(), items.len(), seconds * 1e6);
        tokens.splice(gone, items.into_iter().map(|item| item.0));
        if !c::Token::lexer(&text)
            .spanned()
            .eq(tokens.iter().enumerate().map(|(at, token)| (*token, index.span(at).unwrap_or_default())))
        {
            return Err(format!("after {about}, a full scan finds other tokens").into());
        }
    }
    Ok(())
}
