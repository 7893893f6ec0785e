//! Python's rule for lines and indentation, as a filter on actions. Needs `alloc`.
//!
//! The first token of a line is scanned to find where it starts. If something has to come before it, it is taken
//! back, so that its callback runs in order and a state saved in between needs no token in it.

use super::*;

/// What an action is to the layout. The value of a bracket is what it adds to their depth.
#[derive(Clone, Copy, PartialEq)]
#[repr(i8)]
pub(crate) enum Role {
    Close = -1,
    Token = 0,
    Open = 1,
    Trivia = 2,
    Newline = 3,
}

pub(crate) struct LayoutRules<'a> {
    pub(crate) roles: &'a [Role],
    pub(crate) newline: u32,
    pub(crate) indent: u32,
    pub(crate) dedent: u32,
    pub(crate) tab: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    /// Whether the logical line has a token.
    begun: bool,
    /// The column that is being dedented to.
    target: Option<usize>,
    brackets: usize,
    levels: Stack<usize>,
}

impl Layout {
    /// What is still to come before the first token of a line.
    #[inline(always)]
    pub(crate) fn pending(&mut self, grammar: &Grammar<'_>) -> Option<u32> {
        let (Some(column), Some(rules)) = (self.target, &grammar.layout) else { return None };
        if self.level() > column {
            self.levels.pop();
            return Some(rules.dedent);
        }
        self.target = None;
        if self.level() < column { Some(grammar.error + 3) } else { None }
    }

    #[cfg(not(without = "peek"))]
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, other: &mut Self) {
        (self.begun, self.target, self.brackets) = (other.begun, other.target, other.brackets);
        self.levels.catch_up(&mut other.levels);
    }

    #[cfg(not(without = "rescan"))]
    pub(crate) fn is_within_a_line(&self) -> bool {
        self.begun
    }

    fn level(&self) -> usize {
        if let [.., level] = self.levels.items[..] { level } else { 0 }
    }

    /// The action to take in place of a match's.
    #[inline(always)]
    pub(crate) fn filter(
        &mut self,
        scanner: &mut Scanner<'_>,
        rules: &LayoutRules<'_>,
        error: u32,
        action: u32,
    ) -> u32 {
        let role = rules.roles[action as usize];
        if role as i8 > Role::Open as i8 || !self.begun {
            if role == Role::Trivia || scanner.start == scanner.end {
                return action;
            }
            if role == Role::Newline {
                return if self.brackets == 0 && mem::take(&mut self.begun) { action } else { error + 2 };
            }
            self.begun = true;
            let column = scanner.column(scanner.start, rules.tab);
            if column > self.level() {
                scanner.rewind();
                self.levels.push(column);
                return rules.indent;
            }
            if column < self.level() {
                scanner.rewind();
                self.target = Some(column);
                self.levels.pop();
                return rules.dedent;
            }
        }
        self.brackets = Ord::max(self.brackets as isize + role as isize, 0) as usize;
        action
    }

    /// What is still to come at the end of the input.
    pub(crate) fn close(&mut self, rules: &LayoutRules<'_>) -> Option<u32> {
        if mem::take(&mut self.begun) { Some(rules.newline) } else { self.levels.pop().map(|_| rules.dedent) }
    }
}

/// The columns of the input's first byte and of the last offset that was asked for, and that offset.
pub(crate) type Columns = [usize; 3];

impl Scanner<'_> {
    #[inline]
    pub(crate) fn column(&mut self, at: usize, tab: usize) -> usize {
        // Most lines start with a few spaces, and how many takes no branch here.
        if let Some((far, near)) = self.input[..at].last_chunk::<32>().map(|bytes| bytes.split_at(16)) {
            let spaces = |bytes: &[u8]| {
                (u128::from_le_bytes(*bytes.first_chunk().unwrap()) ^ u128::from_le_bytes([b' '; 16])).leading_zeros()
                    as usize
                    / 8
            };
            let count = spaces(near) + spaces(near) / 16 * spaces(far).min(15);
            if self.input[at - count - 1] == b'\n' {
                return count;
            }
        }
        self.count_column(at, tab)
    }

    /// A form feed goes back to column 0, as in Python, and a byte order mark takes no room.
    #[inline(never)]
    fn count_column(&mut self, at: usize, tab: usize) -> usize {
        let ([first, last, known], input) = (self.columns, self.input);
        let (mut column, floor) = if known <= at { (last, known) } else { (first, 0) };
        let mut from = at;
        while from >= floor + 4 && input[from - 4..from] == *b"    " {
            from -= 4;
        }
        let spaces = from;
        while from > floor && input[from - 1] != b'\n' {
            from -= 1;
        }
        if from > floor {
            column = 0;
        } else if from == 0 && self.origin() == 0 && input[..at].starts_with(b"\xEF\xBB\xBF") {
            from = 3;
        }
        for &byte in &input[from..spaces] {
            column = match byte {
                b'\t' => column - column % tab + tab,
                b'\r' | 0x0C => 0,
                _ => column + (byte & 0xC0 != 0x80) as usize,
            };
        }
        self.columns = [first, column + at - spaces, at];
        column + at - spaces
    }
}
