//! The automaton's tables, as constants for `runtime`.

use super::Emitter;
use super::text::{array, byte_string, flipped};
use crate::plan::wide::CharMap;

/// Six bits of a cell to a byte, as one of the 64 characters from `0` on.
fn pack(cell: &[u8]) -> [u8; 4] {
    let value = u32::from_le_bytes([cell[0], cell[1], cell[2], cell[3]]);
    [0, 6, 12, 18].map(|shift| (value >> shift & 63) as u8).map(|bits| if bits < b'0' { bits + 64 } else { bits })
}

fn rows<const N: usize>(rows: &[[u32; N]]) -> String {
    array(rows.iter().map(|row| format!("{row:?}")))
}

impl Emitter<'_> {
    pub(super) fn table(&self) -> String {
        let tables = &self.plan.tables;
        let cells: Vec<u8> =
            if self.has("packed") { tables.cells.chunks(4).flat_map(pack).collect() } else { tables.cells.clone() };
        let fields = [
            format!("classes: {},\ncells: &CELLS,\n", byte_string(&tables.classes)),
            self.with("packed", "packed: true,\n"),
            tables.first_ranged.map_or(String::new(), |first| format!("first_ranged: {first},\n")),
            format!("starts: &{},\n", rows(&tables.starts)),
            self.with("behind", format!("behind: &{},\n", rows(&tables.behind))),
            self.with("lookahead", format!("tests: &{},\nfirst_test: {},\n", rows(&tables.tests), tables.first_test)),
            format!("tracked: &{},\nholds: {},\nerror: ERROR,\ntext: TEXT,\n", array(&tables.tracked), tables.holds),
        ];
        format!(
            "\n// The whole automaton, for the tokens that the code above gives up on.\n\
             pub(crate) const TABLE: Table<'static> = Table {{\n{}}};\n\
             type Bits = [u64; {words}];\nconst NO_BITS: Bits = [0; {words}];\nstatic CELLS: [u8; {}] = *{};\n",
            fields.concat(),
            cells.len(),
            byte_string(&cells),
            words = tables.memo_words(),
        )
    }
}

pub(super) fn char_map(index: usize, map: &CharMap) -> String {
    let digits: Vec<u8> = map.classes.iter().map(|class| b'0' + class).collect();
    format!(
        "\nconst CHARS_{index}: CharMap = CharMap {{\nblocks: {},\nclasses: {},\nbeyond: b'{}',\n}};\n",
        flipped(&map.blocks, b'@'),
        byte_string(&digits),
        char::from(b'0' + map.beyond)
    )
}
