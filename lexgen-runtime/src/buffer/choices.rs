//! Applies the [flags](super::super::scan::flags) to the codes that lanes have put out.

use super::super::scan::table::Table;
use super::lanes::{FIRST_ACTION, SKIPPED, STUCK};

/// Replaces the code of each choice by that of its action, without a branch.
///
/// It becomes [`STUCK`] where the scan has to back up or to look ahead. It also does where the lane has gone on from another of
/// the `categories` than the action's own.
#[inline]
pub fn settle(table: &Table<'_>, categories: &[u8], codes: &mut [u8], flags: u64) {
    let mut settled: [u8; 256] = ::core::array::from_fn(|code| code as u8);
    let mut choice = table.first_choice;
    while choice < table.first_test {
        let action = table.choose(choice, flags).0;
        let is_sure = action != table.cold() && action < table.first_choice;
        settled[choice as usize + FIRST_ACTION as usize] =
            if !is_sure || (!categories.is_empty() && categories[action as usize] != categories[choice as usize]) {
                STUCK
            } else if action == table.skip() {
                SKIPPED
            } else {
                action as u8 + FIRST_ACTION
            };
        choice += 1;
    }
    for code in codes {
        *code = settled[*code as usize];
    }
}
