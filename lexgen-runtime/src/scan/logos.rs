//! Where logos means something else than we do. The crate `lexgen-logos` and the interpreter share this.

use super::table::Table;

/// The end of an error whose first character is `input[start..end]`.
/// In logos, an error covers all that the automaton has read in vain, up to the end of a character.
#[cold]
#[inline(never)]
pub fn end_of_error(table: &Table<'_>, input: &[u8], start: usize, end: usize) -> usize {
    let (mut state, mut at) = (table.start(0, input, start), start);
    while at < input.len() {
        state = table.step(state, input[at]);
        if state == 0 {
            break;
        }
        at += 1;
    }
    let mut end = if at > end { at } else { end };
    while table.is_text && end < input.len() && input[end] & 0xC0 == 0x80 {
        end += 1;
    }
    end
}
