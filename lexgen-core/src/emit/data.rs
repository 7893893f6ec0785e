//! Tables, as constants for the support code.

use crate::plan::short::Short;
use crate::plan::table::Tables;
use crate::plan::wide::CharSet;
use crate::plan::words::Words;
use std::fmt::Write;

/// A byte string is one token, which rustc reads far faster than an array of numbers.
pub(super) fn byte_string(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut out = String::from("b\"");
    for (index, line) in bytes.chunks(24).enumerate() {
        if index > 0 {
            out += "\\\n            ";
        }
        for &byte in line {
            if byte == 0 {
                out += "\\0";
            } else {
                out += "\\x";
                out.push(DIGITS[(byte >> 4) as usize] as char);
                out.push(DIGITS[(byte & 15) as usize] as char);
            }
        }
    }
    out + "\""
}

pub(super) fn table(tables: &Tables) -> String {
    let table = tables.table();
    format!(
        "const TABLE: Table<'static> = Table {{ classes: {}, cells: &CELLS, starts: &{:?}, tests: &{:?}, tracked: &{:?}, \
         holds: {}, error: ERROR, first_test: {}, text: {} }};\nstatic CELLS: [u8; {}] = *{};\n",
        byte_string(table.classes),
        table.starts,
        table.tests,
        table.tracked,
        table.holds,
        table.first_test,
        table.text,
        table.cells.len(),
        byte_string(table.cells),
    )
}

pub(super) fn words(mode: usize, words: &Words) -> String {
    let ((first, follow), hash) = (words.tables(), &words.hash);
    let mut keys = String::new();
    for key in &hash.keys {
        _ = if key[0] == u64::MAX { write!(keys, "[!0; 2],") } else { write!(keys, "[{:#X}, {:#X}],", key[0], key[1]) };
    }
    format!(
        "const WORDS_{mode}: Words = Words {{ first: &{first:?}, follow: &{follow:?}, keys: &[{keys}], actions: &{:?}, \
         moves: &{:?}, factors: [{:#X}, {:#X}], fold: {:#X}, long: {}, gives_up: {} }};\n",
        hash.actions,
        hash.moves,
        hash.factors[0],
        hash.factors[1],
        if words.fold { u64::from_le_bytes([0x20; 8]) } else { 0 },
        words.keywords.iter().any(|(word, _)| word.len() >= 8),
        words.gives_up,
    )
}

pub(super) fn char_set(index: usize, set: &CharSet) -> String {
    let words: Vec<String> = set.words.iter().map(|word| format!("{word:#X}")).collect();
    format!(
        "const CHARS_{index}: CharSet = CharSet {{ blocks: {}, words: &[{}] }};\n",
        byte_string(&set.blocks),
        words.join(",")
    )
}

/// Defines `entry` for the byte `first`, with the second at `at`.
pub(super) fn short_entry(short: &Short) -> String {
    let entries = short.rows.concat();
    let kind = if entries.iter().all(|&entry| entry <= u16::MAX.into()) { "u16" } else { "u32" };
    let width = short.rows[0].len();
    if width == 1 {
        let by_first = short.row_of.map(|row| entries[usize::from(row)]);
        return format!("static SHORT: [{kind}; 256] = {by_first:?};\nlet entry = SHORT[first as usize];\n");
    }
    format!(
        "static SHORT: [{kind}; {}] = {entries:?};\nlet row = {}[first as usize] as usize;\n\
         let column = {}[input.get(at).map_or(256, |&byte| byte as usize)] as usize;\n\
         let entry = SHORT[row * {width} + column];\n",
        entries.len(),
        byte_string(&short.row_of),
        byte_string(&short.column_of),
    )
}
