//! A gigabyte of C through the reader, against the same bytes scanned in memory.

use crate::contestants::{c, mix};
use crate::{Fallible, heap, inputs, timed};
use std::io::Read;

mod streaming {
    include!(concat!(env!("OUT_DIR"), "/c_stream.rs"));
}

pub fn run() -> Fallible<()> {
    let source = inputs::sqlite()?;
    let text = source.repeat(1_000_000_000usize.div_ceil(source.len()));
    let (mut memory, mut stream, mut peak): (f64, f64, usize) = (f64::MAX, f64::MAX, 0);
    for _ in 0..3 {
        let (seconds, expected) = timed(|| c::direct::sum(&text));
        memory = memory.min(seconds);
        let (_, held, (seconds, sum)) = heap::measure(|| timed(|| through_reader(text.as_bytes())));
        (stream, peak) = (stream.min(seconds), peak.max(held));
        if sum? != expected {
            return Err("the reader finds other tokens than the lexer".into());
        }
    }
    let megabytes = text.len() as f64 / 1e6;
    println!(
        "{megabytes:.0} MB: {:.0} MB/s in memory, {:.0} MB/s through the reader",
        megabytes / memory,
        megabytes / stream
    );
    println!("ratio {:.2}; the reader holds at most {:.2} MB", memory / stream, peak as f64 / 1e6);
    Ok(())
}

fn through_reader(reader: impl Read) -> std::io::Result<u64> {
    let error = streaming::Token::Hash as u8 + 1;
    streaming::Token::reader(reader)
        .try_fold(0, |sum, item| item.map(|(token, span)| mix(sum, token.map_or(error, |token| token as u8), span)))
}
