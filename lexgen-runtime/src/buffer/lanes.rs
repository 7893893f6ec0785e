//! Finds the tokens of a block without a branch, whatever the grammar's shape.
//!
//! The automaton is turned into a *transducer*. Where a state has no edge for a byte, its token has ended. The transducer
//! then goes where the start state goes on that byte, and puts out a *code* for the token. So each byte is one load from a
//! table. One such load has to wait for the last, so a block is cut into eight *lanes*, which are stepped side by side.
//!
//! ```text
//! lanes    i f   ( n   > = | 1 0 )   f ( " a
//! codes    ! . I _ ( N _ . | ! . 9 ) _ N ( .
//! ```
//!
//! A code stands at the byte after its token: `I` for `if`, `N` for a name, `9` for a number and `_` for a skip. `!` is
//! [`STUCK`], which says that the ordinary scanner has to find the token. It stands at the start of each lane, since a lane
//! starts without knowing the state. It also stands where a scan would have to back up or to read a character beyond ASCII.
//!
//! Wherever there is a code, the lane has started afresh. So once the ordinary scanner ends a token at a code, the lane is
//! right from there on.

/// The lanes of a block.
pub const LANES: usize = 8;
/// The code of a skip that does nothing else. The code 0 says that no token ends.
pub const SKIPPED: u8 = 1;
/// The code of an action is this much more than the action.
pub const FIRST_ACTION: u8 = 2;
/// The code of a token that the transducer cannot tell.
pub const STUCK: u8 = u8::MAX;

/// Writes the code for each byte of `block`, which has [`LANES`] lanes of `LENGTH` bytes.
///
/// `table` has a row of 256 entries for each state, and lanes start in the first. An entry is the index of the next row's
/// first entry, plus a code.
#[inline(never)]
pub fn run<const LENGTH: usize>(table: &[u32], block: &[u8], codes: &mut [u8]) {
    let (block, codes) = (&block[..LANES * LENGTH], &mut codes[..LANES * LENGTH]);
    let mut entries = [0u32; LANES];
    for at in 0..LENGTH {
        for lane in 0..LANES {
            let entry = table[((entries[lane] & !0xFF) | block[lane * LENGTH + at] as u32) as usize];
            codes[lane * LENGTH + at] = entry as u8;
            entries[lane] = entry;
        }
    }
}

/// Lays the table out at compile time, from a far shorter form.
///
/// Each row is given as the number of an earlier row that it is like, the count of its differences, and those differences.
/// A difference is a range of bytes, a code and the number of a row. The numbers and the count take two bytes each.
pub const fn table<const ROWS: usize>(mut rest: &[u8]) -> [[u32; 256]; ROWS] {
    let (mut rows, mut row) = ([[0; 256]; ROWS], 0);
    while let [like_low, like_high, count_low, count_high, after_head @ ..] = rest {
        let mut entries = rows[u16::from_le_bytes([*like_low, *like_high]) as usize];
        let mut count = u16::from_le_bytes([*count_low, *count_high]);
        rest = after_head;
        while let (1.., [first, last, code, next_low, next_high, after_difference @ ..]) = (count, rest) {
            let entry = u32::from_le_bytes([*code, *next_low, *next_high, 0]);
            let mut byte = *first as usize;
            while byte <= *last as usize {
                entries[byte] = entry;
                byte += 1;
            }
            (count, rest) = (count - 1, after_difference);
        }
        rows[row] = entries;
        row += 1;
    }
    rows
}
