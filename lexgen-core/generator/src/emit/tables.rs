//! The automaton's tables, as constants for the runtime.

use super::Emitter;
use super::text::{array, byte_string, flipped};
use crate::plan::table::Tables;
use crate::plan::wide::CharMap;

/// From this many cells on, a table is written with six bits to a byte. That leaves 15 bits for a value.
const PACKED_CELLS: std::ops::Range<usize> = 1024..1 << 15;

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
        let largest_value = (tables.cells.len() / 4).max(tables.first_test as usize + tables.tests.len());
        // The `table` back end reads a cell for each byte, so it cannot afford to unpack them.
        let is_packed = self.has.direct && PACKED_CELLS.contains(&largest_value);
        format!(
            "
            impl Tabled for Automaton {{
                type Bits = [u64; {}];
                type Flags = {};
                const TABLE: &'static Table<'static> = &TABLE;
            }}

            // The whole automaton, for the tokens that the code above gives up on.
            {}",
            tables.memo_words(),
            self.flags_in_the_runtime(),
            self.table_constants(tables, "", "ERROR", is_packed),
        )
    }

    /// The constant `TABLE` and the static `CELLS`, both with a `suffix` to their names. `error` is the action for an error.
    pub(super) fn table_constants(&self, tables: &Tables, suffix: &str, error: &str, is_packed: bool) -> String {
        let cells: Vec<u8> =
            if is_packed { tables.cells.chunks(4).flat_map(pack).collect() } else { tables.cells.clone() };
        format!(
            "const TABLE{suffix}: Table<'static> = Table {{
                classes: {classes},
                cells: &CELLS{suffix},
                is_packed: {is_packed},
                first_ranged: {first_ranged},
                starts: &{starts},
                behind: &{behind},
                tests: &{tests},
                first_test: {first_test},
                first_choice: {first_choice},
                questions: &{questions},
                gates: &{gates},
                tracked: &{tracked},
                holds: {holds},
                error: {error},
                is_text: {is_text},
                skips_bom: {skips_bom},
            }};
            static CELLS{suffix}: [u8; {length}] = *{cells};\n",
            classes = byte_string(&tables.classes),
            first_ranged = tables.first_ranged.map_or("usize::MAX".to_owned(), |first| first.to_string()),
            starts = rows(&tables.starts),
            behind = rows(&tables.behind),
            tests = rows(&tables.tests),
            first_test = tables.first_test,
            first_choice = tables.first_choice,
            questions = rows(&tables.questions.nodes),
            gates = rows(&tables.questions.gates),
            tracked = array(&tables.tracked),
            holds = tables.holds,
            skips_bom = tables.skips_bom,
            is_text = self.options.text,
            length = cells.len(),
            cells = byte_string(&cells),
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
