//! Rules that match only the text that their mode was opened with. Needs `alloc`.
//!
//! Such a mode has entries without those rules, and as many with them. The first kind gives the longest match as
//! usual. The second is run on the kept text alone, where the input goes on with that, and decides the tie there.

use super::*;

/// The text of a capture, if the group took part.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Kept {
    pub(crate) text: alloc::vec::Vec<u8>,
    /// For each offset, how far the text from there on is like its start (Gusfield's Z algorithm).
    alike: alloc::vec::Vec<usize>,
}

/// What is known of the current mode's text: a stretch of the input that is like its start, and a start state
/// with the state that it leads to. Near misses of a long text are then linear in all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Compared {
    stretch: (usize, usize),
    states: (usize, usize),
}

impl Kept {
    pub(crate) fn new(text: Option<&[u8]>) -> Self {
        let (mut kept, mut stretch) = (Self { text: text.unwrap_or(&[]).to_vec(), ..Self::default() }, (0, 0));
        for at in 0..kept.text.len() {
            let length = if at == 0 { kept.text.len() } else { kept.common(&kept.text, at, &mut stretch) };
            kept.alike.push(length);
        }
        kept
    }

    /// How far `input` from `at` on is like the text.
    fn common(&self, input: &[u8], at: usize, stretch: &mut (usize, usize)) -> usize {
        let mut length = 0;
        if (stretch.0..stretch.1).contains(&at) {
            length = self.alike[at - stretch.0].min(stretch.1 - at);
        }
        while length < self.text.len() && input.get(at + length) == Some(&self.text[length]) {
            length += 1;
        }
        if at + length >= stretch.1 {
            *stretch = (at, at + length);
        }
        length
    }

    /// One match, which may be a skip.
    #[inline(never)]
    pub(crate) fn scan(&self, scanner: &mut Scanner<'_>, grammar: &Grammar<'_>, entry: usize) -> u32 {
        let (table, input, start) = (grammar.table, scanner.input, scanner.end);
        let mut known = scanner.compared;
        #[cfg(not(without = "rescan"))]
        scanner.begin_scan(entry);
        let mut action = scanner.exactly(table, entry);
        if action == grammar.error + 1 {
            return action;
        }
        let end = start + self.common(input, start, &mut known.stretch);
        #[cfg(not(without = "rescan"))]
        scanner.read_to(end + 1);
        if end - start == self.text.len() && end >= scanner.end {
            let first = table.start(entry + grammar.entries / 2, input, start);
            if known.states.0 != first {
                known.states = (first, self.text.iter().fold(first, |state, &byte| table.step(state, byte)));
            }
            #[cfg(not(without = "rescan"))]
            scanner.read_to(reach(table, known.states.1, input, end, end));
            let verdict = scanner.memo.decide(table, known.states.1, input, end);
            if verdict != table.cold() {
                action = verdict;
                scanner.go_on(end);
            }
        }
        #[cfg(not(without = "stream"))]
        if scanner.partial.is_partial()
            && (scanner.memo.starved != 0 || end == input.len() && end - start < self.text.len())
        {
            scanner.need_more();
            scanner.rewind();
            return grammar.error + 1;
        }
        scanner.compared = known;
        action
    }
}
