//! Rules that flags switch on and off.
//!
//! The automaton and the fast paths have all rules, whatever their flags. Where the flags decide what a match is, its action is a
//! *choice*: the root of a decision diagram, whose nodes each ask for one flag.
//!
//! ```text
//! Name = r"[a-z]+";    Goto = "goto", when = new;    Slash = "/";    Floor = "//", when = floor;
//!
//! go      Name
//! goto    new?   ─on─▶ Goto     ─off─▶ Name
//! //      floor? ─on─▶ Floor    ─off─▶ no match, so the tables scan again and back up to `/`
//! ```
//!
//! The longest match of all rules is also the longest of those that are on, if it is one of theirs. So a token whose rule is on
//! costs only its few questions, and a token that no flag concerns costs one comparison.

use super::super::prelude::*;
use super::memo::{Bits, Memo};
use super::scanner::{Flags, Match, Window};
use super::table::Table;

impl Flags for u64 {
    const IS_ON: bool = true;

    #[inline(always)]
    fn bits(self) -> u64 {
        self
    }

    #[inline(always)]
    fn set(&mut self, bits: u64) {
        *self = bits;
    }
}

/// The match for the memo's flags, where the fast paths have `found` the longest of all rules. It may be a skip.
#[inline(always)]
pub fn settle<B: Bits>(
    table: &Table<'_>,
    window: &mut impl Window,
    memo: &mut Memo<B, u64>,
    (input, entry): (&[u8], usize),
    found: Match,
) -> Match {
    if found.action < table.first_choice {
        return found;
    }
    let action = table.decide(table.choose(found.action, memo.flags).0, input, found.end);
    if action != table.cold() {
        return Match { action, ..found };
    }
    window.drop_ahead();
    let (action, end) = memo.longest_on_a_copy(table, entry, input, found.start);
    Match { action, start: found.start, end }
}

/// Says in a message that a text would be a token if one flag were otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hint<'a> {
    name: &'a str,
    is_on: bool,
}

impl<'a> Hint<'a> {
    /// For the flag with this index among `names`.
    pub fn new(names: &[&'a str], index: u8, flags: u64) -> Self {
        Self { name: names[index as usize], is_on: (flags >> index) & 1 != 0 }
    }
}

impl fmt::Display for Hint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ::core::write!(f, " (this needs the flag `{}`{})", self.name, if self.is_on { " to be off" } else { "" })
    }
}

/// The debug form of a set of flags, such as `TokenFlags(LUAU | JIT)`.
pub fn debug(f: &mut fmt::Formatter<'_>, set: &str, constants: &[&str], flags: u64) -> fmt::Result {
    ::core::write!(f, "{}({}", set, if flags == 0 { "EMPTY" } else { "" })?;
    let mut before = "";
    for (_, name) in constants.iter().enumerate().filter(|(index, _)| (flags >> index) & 1 != 0) {
        ::core::write!(f, "{}{}", mem::replace(&mut before, " | "), name)?;
    }
    f.write_str(")")
}
