//! Finds the longest match, as a numbered action. Any fast path may give a token up to the tables.

use super::*;

/// A place in the input, and what is known of the text ahead.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Scanner<'s> {
    // Side by side, the two offsets would be read as one vector just after being written singly, which stalls.
    pub(crate) start: usize,
    pub(crate) input: &'s [u8],
    pub(crate) end: usize,
    #[cfg(not(without = "window"))]
    pub(crate) window: Window,
    #[cfg(not(without = "tables"))]
    pub(crate) memo: Memo,
    #[cfg(not(without = "unclosed"))]
    /// What the last unclosed string has covered. It stands in for the memo: a string that starts here is not closed either.
    pub(crate) unclosed: Range<usize>,
    #[cfg(not(without = "stream"))]
    pub(crate) partial: Partial,
    #[cfg(not(without = "layout"))]
    pub(crate) columns: Columns,
    #[cfg(not(without = "same_as"))]
    pub(crate) compared: Compared,
    #[cfg(not(without = "rescan"))]
    pub(crate) trail: Trail,
}

#[cfg(not(without = "peek"))]
/// What becomes of a lexer once its peeked item is taken.
#[derive(Clone, Default)]
pub(crate) struct Ahead {
    pub(crate) start: usize,
    #[cfg(not(without = "context"))]
    /// The lexer's own context is past the peeked item already, since trading the two for each token is slow.
    pub(crate) before: Context,
    #[cfg(not(without = "groups"))]
    pub(crate) groups: Option<Matched>,
    #[cfg(not(without = "rescan"))]
    pub(crate) trail: Trail,
    pub(crate) end: usize,
}

impl<'s> Scanner<'s> {
    #[inline]
    pub(crate) fn new(input: &'s [u8]) -> Self {
        Self {
            start: 0,
            input,
            end: 0,
            #[cfg(not(without = "window"))]
            window: Window::empty(),
            #[cfg(not(without = "tables"))]
            memo: Memo::new(NO_BITS),
            #[cfg(not(without = "unclosed"))]
            unclosed: 0..0,
            #[cfg(not(without = "stream"))]
            partial: Partial::WHOLE,
            #[cfg(not(without = "layout"))]
            columns: [0; 3],
            #[cfg(not(without = "same_as"))]
            compared: Compared::default(),
            #[cfg(not(without = "rescan"))]
            trail: Trail::default(),
        }
    }

    #[cfg(not(without = "same_as"))]
    /// The action of one match, by the tables alone.
    pub(crate) fn exactly(&mut self, table: &Table<'_>, entry: usize) -> u32 {
        #[cfg(not(without = "stream"))]
        while self.partial.is_partial() {
            let action = self.settle(table, entry);
            if action != table.error + 2 || self.start < self.end {
                return action;
            }
        }
        let (action, end) = self.memo.longest(table, entry, self.input, self.end);
        self.start = self.end;
        self.go_on(end);
        action
    }

    #[cfg(not(without = "origin"))]
    /// The offset of the input in its stream.
    #[inline(always)]
    pub(crate) fn origin(&self) -> usize {
        #[cfg(not(without = "stream"))]
        return self.partial.origin;
        #[cfg(without = "stream")]
        return 0;
    }

    /// Goes on at `end`, which is further on, or in another mode.
    #[inline(always)]
    pub(crate) fn go_on(&mut self, end: usize) {
        self.end = end;
        #[cfg(not(without = "window"))]
        self.window.drop_ahead();
        #[cfg(not(without = "stream"))]
        self.partial.stop_waiting();
    }

    /// Goes on at any offset.
    pub(crate) fn restart(&mut self, at: usize) {
        self.start = at;
        self.go_on(at);
        #[cfg(not(without = "tables"))]
        self.memo.forget();
        #[cfg(not(without = "same_as"))]
        mem::take(&mut self.compared);
    }

    #[cfg(not(without = "peek"))]
    /// Forgets what was scanned past the last token.
    pub(crate) fn step_back(&mut self) {
        let start = self.start;
        self.restart(self.end);
        self.start = start;
    }

    #[cfg(not(without = "rewind"))]
    /// Takes the last match back. What its scan has found out stays known.
    pub(crate) fn rewind(&mut self) {
        #[cfg(not(without = "rescan"))]
        self.close_scan();
        self.go_on(self.start);
        #[cfg(not(without = "tables"))]
        self.memo.rewind(self.start);
    }

    #[cfg(not(without = "tables"))]
    /// Asks the tables. No pointer into the scanner leaves, so that its fields can stay in registers.
    #[inline(always)]
    pub(crate) fn resolve(&mut self, entry: usize, start: usize) -> (u32, usize) {
        let mut memo = self.memo.clone();
        let found = memo.longest(&TABLE, entry, self.input, start);
        self.memo = memo;
        #[cfg(not(without = "stream"))]
        self.partial.notice(&self.memo);
        found
    }

    #[cfg(not(without = "walk"))]
    /// The whole loop of the `table` back end.
    #[inline(always)]
    pub(crate) fn walk(&mut self, entry: usize, blanks: &[u32; 256]) -> u32 {
        let input = self.input;
        let blank = |at: usize| if at < input.len() { blanks[input[at] as usize] as usize } else { 0 };
        loop {
            // One blank or none is a matter of chance, so it takes no branch.
            let mut start = self.end + blank(self.end);
            while blank(start) != 0 {
                start += 1;
            }
            let (mut action, mut end) = (COLD, start);
            if start >= self.memo.horizon {
                (action, end) = TABLE.walk::<false>(TABLE.start(entry, input, start), input, start);
            }
            if action == COLD {
                (action, end) = self.resolve(entry, start);
            }
            (self.start, self.end) = (start, end);
            if action != SKIP {
                return action;
            }
        }
    }
}

#[cfg(not(without = "watched"))]
/// The action of the next match that is not simply skipped. Where nothing watches a scan, `scan_mode` has this name.
#[inline(always)]
pub(crate) fn scan<const COPY: u8>(scanner: &mut Scanner<'_>, entry: usize) -> u32 {
    #[cfg(not(without = "rescan"))]
    scanner.begin_scan(entry);
    #[cfg(not(without = "stream"))]
    return scanner.scan_settled::<COPY>(entry);
    #[cfg(without = "stream")]
    return scan_mode::<COPY>(scanner, entry);
}

/// Marks a path as the unlikely one.
#[cold]
#[inline]
pub(crate) fn rarely() {}

/// A table of all bytes, from its ranges.
pub(crate) const fn by_byte(default: u32, mut ranges: &[(u8, u8, u32)]) -> [u32; 256] {
    let mut table = [default; 256];
    while let [(low, high, value), rest @ ..] = ranges {
        let mut byte = *low as usize;
        while byte <= *high as usize {
            (table[byte], byte) = (*value, byte + 1);
        }
        ranges = rest;
    }
    table
}
