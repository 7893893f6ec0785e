//! Tables, as constants for the support code.

use crate::plan::ByteSet;
use crate::plan::short::Short;
use crate::plan::table::Tables;
use crate::plan::wide::CharMap;
use crate::plan::words::Words;
use crate::plan::words::stand_ins::StandIns;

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

fn hexadecimal(numbers: impl Iterator<Item = u64>) -> String {
    numbers.map(|number| if number == u64::MAX { "!0,".to_owned() } else { format!("{number:#X},") }).collect()
}

pub(super) fn words(mode: usize, words: &Words) -> String {
    let ((first, follow), hash) = (words.tables(), &words.hash);
    let long = words.keywords.iter().any(|(word, _)| word.len() > 8);
    let [low, high] = [0, 1].map(|half| hexadecimal(hash.keys.iter().map(|key| key[half])));
    format!(
        "static WORDS_{mode}: Words<{}, {}> = Words {{ first: {first:?}, follow: {follow:?}, masks: masks({long}), keys: [[{low}], [{high}]], \
         changes: {:?}, moves: {:?}, factors: [{}], fold: {:#X}, long: {long} }};\n",
        hash.keys.len(),
        hash.moves.len(),
        hash.values.iter().map(|&change| [0, change]).collect::<Vec<[u16; 2]>>(),
        hash.moves,
        hexadecimal(hash.factors.into_iter()),
        if words.fold { u64::from_le_bytes([0x20; 8]) } else { 0 },
    )
}

pub(super) fn stand_ins(mode: usize, stand_ins: &StandIns) -> String {
    let (blocks, bytes) = (byte_string(&stand_ins.blocks), byte_string(&stand_ins.bytes));
    format!("const STAND_INS_{mode}: StandIns = StandIns {{ blocks: {blocks}, bytes: {bytes} }};\n")
}

/// A set as `support::avx2` wants it.
pub(super) fn nibbles(set: ByteSet) -> [[u8; 16]; 2] {
    let mut tables = [[0; 16]; 2];
    set.bytes().for_each(|byte| tables[usize::from(byte >> 7)][usize::from(byte & 15)] |= 1 << (byte >> 4 & 7));
    tables
}

pub(super) fn char_map(index: usize, map: &CharMap) -> String {
    let (blocks, classes) = (byte_string(&map.blocks), byte_string(&map.classes));
    format!(
        "const CHARS_{index}: CharMap = CharMap {{ blocks: {blocks}, classes: {classes}, beyond: {} }};\n",
        map.beyond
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
