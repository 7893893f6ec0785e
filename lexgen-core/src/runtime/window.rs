//! A structural index of 64 bytes, as in simdjson.
//!
//! Bit maps of a few sets of bytes tell which neighbours belong together, and so cut the window into
//! segments: words, rows of punctuation, runs of spaces, single bytes. Most segments are tokens, which a
//! lookup classifies with no branch on their kind or length. Any other token is scanned on its own.
//!
//! A segment is classified one call before it is asked for. A parser's jump on the kind then waits for
//! nothing, and the lookup goes on in the shadow of that jump's misprediction.

use super::*;

const LAST: u64 = 1 << 63;
/// In place of the action ahead, if the scan has been moved.
const DROPPED: u32 = u32::MAX;
#[cfg(not(without = "contextual"))]
/// The action of a byte that is a token or a skip, as the last token decides. No sum of a lookup comes to this.
pub(crate) const CONTEXTUAL: u32 = 2 * NONE - 1;

/// How a mode cuts a window, and what its segments are.
pub(crate) trait Segments: Direct {
    /// Modes that cut alike have the same number.
    const CUT: u32;
    /// Whether the maps depend on where a segment starts, as stops and marks do.
    const NEEDS_STARTS: bool = false;
    #[cfg(not(without = "pauses"))]
    /// In a mode that pauses, the table for `bytewise`.
    const FIRST: Option<&'static [u32; 256]> = None;
    /// The bytes that belong with the one before, the blanks, and the stops. Also sets the window's rows.
    fn maps(block: impl Block, window: &mut Window) -> [u64; 3];
    /// The action of the segment between these offsets, or `NONE` or more.
    fn classify(window: &Window, start: usize, end: usize) -> u32;
    #[cfg(not(without = "contextual"))]
    /// What `CONTEXTUAL` stands for at an entry, unless that is a skip. Any other action stays.
    #[inline(always)]
    fn in_context(action: u32, _entry: usize) -> u32 {
        action
    }
}

/// A way to map a set over a window. It is given both as a table for shuffles and as comparisons.
pub(crate) trait Block: Copy {
    fn ascii(self, nibbles: &[u8; 16], test: impl Fn(Tested) -> Lanes) -> u64;
    #[cfg(not(without = "wide"))]
    fn high(self, nibbles: &[u8; 16], test: impl Fn(Tested) -> Lanes) -> u64;

    #[cfg(not(without = "marks"))]
    /// For each byte, the number whose binary digits these maps hold, the highest first.
    #[inline(always)]
    fn numbers<const N: usize>(self, maps: [u64; N]) -> [u8; 64] {
        let (mut numbers, mut at) = ([0; 64], 0);
        while at < 64 {
            let (mut eight, mut digit) = (0, 0);
            while digit < N {
                let spread = (maps[digit] >> at & 0xFF).wrapping_mul(0x8040_2010_0804_0201);
                (eight, digit) = (eight << 1 | spread >> 7 & 0x0101_0101_0101_0101, digit + 1);
            }
            numbers[at..at + 8].copy_from_slice(&u64::to_be_bytes(eight));
            at += 8;
        }
        numbers
    }
}

impl Block for &Chunk {
    #[inline(always)]
    fn ascii(self, _: &[u8; 16], test: impl Fn(Tested) -> Lanes) -> u64 {
        self.bitmap(test)
    }

    #[cfg(not(without = "wide"))]
    #[inline(always)]
    fn high(self, _: &[u8; 16], test: impl Fn(Tested) -> Lanes) -> u64 {
        if self.bitmap(|v| v.within(0x80, 0xFF)) == 0 { 0 } else { self.bitmap(test) }
    }
}

#[cfg(not(without = "stops"))]
/// In each segment that starts with one of `firsts`, the first of `stops`. An addition's carry runs up to it.
#[inline(always)]
pub(crate) fn first_stops(joined: u64, firsts: u64, stops: u64) -> u64 {
    ((firsts & !joined) << 1).wrapping_add(joined & !stops) & joined & stops
}

#[cfg(not(without = "marks"))]
/// The ends of the segments that hold one of `marks` after their first. A carry runs out of each of them.
#[inline(always)]
pub(crate) fn marked_ends(joined: u64, marks: u64) -> u64 {
    joined.wrapping_add(joined & marks) & !joined
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Window {
    /// The first bytes of the segments after the one ahead. `ends` has the bytes after them, so the last may have none.
    starts: u64,
    /// The action of the segment ahead.
    action: u32,
    cut: u32,
    ends: u64,
    ahead_start: usize,
    base: usize,
    ahead_end: usize,
    /// The starts and ends of all segments, and the bytes that are inside one.
    whole: [u64; 3],
    #[cfg(not(without = "marks"))]
    /// By the end of a segment, its row of the lookup.
    pub(crate) rows: [u8; 64],
    #[cfg(not(without = "pauses"))]
    pub(crate) pause: Pause,
    /// With zeros after the end of the input. What follows byte 63 is room for reading a key.
    pub(crate) bytes: [u8; 80],
    #[cfg(not(without = "representatives"))]
    /// Whether a name has gone beyond ASCII. In comments and strings, representatives would be wasted.
    pub(crate) beyond_ascii: bool,
}

impl Window {
    /// A constant would be copied, and zeros that start after `action` would straddle fields. Either stalls the first load.
    #[inline(always)]
    pub(crate) fn empty() -> Self {
        Self {
            starts: 0,
            action: DROPPED,
            cut: u32::MAX,
            ends: 0,
            ahead_start: 0,
            base: 0,
            ahead_end: 0,
            whole: [0; 3],
            #[cfg(not(without = "marks"))]
            rows: [0; 64],
            #[cfg(not(without = "representatives"))]
            beyond_ascii: false,
            #[cfg(not(without = "pauses"))]
            pause: Pause::NONE,
            bytes: [0; 80],
        }
    }

    #[inline(always)]
    pub(crate) fn drop_ahead(&mut self) {
        self.action = DROPPED;
    }

    #[cfg(not(without = "pauses"))]
    #[inline(always)]
    pub(crate) fn misses(&self) -> bool {
        self.action >= NONE
    }

    /// Maps on from a segment that has no end yet.
    #[inline(always)]
    fn refill<M: Segments>(&mut self, input: &[u8]) {
        let at = self.base + self.starts.trailing_zeros() as usize;
        if self.starts != 0 && (at == input.len() || at == self.base) {
            // Before `BEYOND`, this is no token.
            (self.ends, self.bytes[63]) = (LAST, BEYOND);
        } else {
            self.map::<M>(input, at);
        }
    }

    /// Classifies the next segment, which there has to be.
    #[inline(always)]
    fn look_ahead<M: Segments>(&mut self) {
        let (start, end) = (self.starts.trailing_zeros() as usize, self.ends.trailing_zeros() as usize);
        self.starts &= self.starts - 1;
        self.ends &= self.ends - 1;
        self.action = M::classify(self, start, end);
        (self.ahead_start, self.ahead_end) = (self.base + start, self.base + end);
    }

    #[cfg(not(without = "contextual"))]
    #[inline(always)]
    fn put_in_context<M: Segments>(&mut self, entry: usize) {
        self.action = M::in_context(self.action, entry);
    }

    /// Goes on at `at`, which may be inside a segment.
    #[inline(always)]
    fn seek<M: Segments>(&mut self, input: &[u8], at: usize) {
        let (offset, [starts, ends, inside]) = (at.wrapping_sub(self.base), self.whole);
        if offset < 56 && self.cut == M::CUT && !(M::NEEDS_STARTS && inside & !starts & 1 << offset != 0) {
            self.starts = (starts | inside & 1 << offset) & !0 << offset;
            self.ends = ends & !1 << offset;
        } else {
            self.map::<M>(input, at);
        }
    }

    #[inline(always)]
    fn map<M: Segments>(&mut self, input: &[u8], at: usize) {
        #[cfg(not(without = "avx2"))]
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if avx2::map::<M>(self, input, at) {
            return;
        }
        self.map_by_comparisons::<M>(input, at);
    }

    #[inline(never)]
    fn map_by_comparisons<M: Segments>(&mut self, input: &[u8], at: usize) {
        self.copy(input, at);
        self.index::<M>(&Chunk::load(&self.bytes), input, at);
    }

    #[inline(always)]
    pub(crate) fn copy(&mut self, input: &[u8], base: usize) {
        if let Some(bytes) = input[base..].first_chunk::<64>() {
            return self.bytes[..64].copy_from_slice(bytes);
        }
        self.bytes[..64].fill(0);
        let mut at = 0;
        while let Some(bytes) = sixteen(input, base + at) {
            self.bytes[at..at + 16].copy_from_slice(bytes);
            at += 16;
        }
        self.bytes[at..at + 16].copy_from_slice(&padded(input, base + at).to_le_bytes());
    }

    /// Cuts the bytes, which are those of the input from `base` on, into segments.
    #[inline(always)]
    pub(crate) fn index<M: Segments>(&mut self, block: impl Block, input: &[u8], base: usize) {
        let [joined, blanks, stops] = M::maps(block, self);
        // The end of the input starts a segment that goes on beyond the window.
        let length = input.len() - base;
        let end = if length < 64 { 1 << length } else { 0u64 };
        let inside = end.wrapping_sub(1) & !blanks;
        self.starts = inside & !joined | end;
        // A segment that ends at a stop is no token, so nothing is taken after it without a `seek`.
        self.ends = inside << 1 & (!joined | stops);
        (self.whole, self.base, self.cut) = ([self.starts, self.ends, inside], base, M::CUT);
    }
}

impl Scanner<'_> {
    #[inline(always)]
    pub(crate) fn windowed<M: Segments>(&mut self, entry: usize) -> u32 {
        #[cfg(not(without = "contextual"))]
        self.window.put_in_context::<M>(entry);
        if self.window.action >= NONE {
            rarely();
            if self.window.action != DROPPED && self.window.ahead_start == self.input.len() {
                (self.start, self.end) = (self.input.len(), self.input.len());
                return END;
            }
            self.find_token::<M>(entry);
        }
        while self.window.ends == 0 {
            rarely();
            self.window.refill::<M>(self.input);
        }
        let action = self.window.action;
        self.start = self.window.ahead_start;
        self.end = self.window.ahead_end;
        self.window.look_ahead::<M>();
        action
    }

    #[cfg(not(without = "drain"))]
    /// Hands on tokens for as long as they need only their variant and another segment follows them in the window.
    /// This is `windowed` in a loop, but on copies of the fields, since storing those takes much of a token's time.
    #[inline(always)]
    pub(crate) fn drain<M: Segments>(&mut self, mut take: impl FnMut(u32, usize, usize)) {
        let window = &mut self.window;
        let Window { mut starts, mut ends, mut action, mut ahead_start, mut ahead_end, base, .. } = *window;
        while action < ERROR && ends != 0 {
            take(action, ahead_start, ahead_end);
            // A pause goes on from here.
            #[cfg(not(without = "pauses"))]
            self.end.clone_from(&ahead_end);
            let (start, end) = (starts.trailing_zeros() as usize, ends.trailing_zeros() as usize);
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
            (action, ahead_start, ahead_end) = (M::classify(window, start, end), base + start, base + end);
        }
        (window.starts, window.ends, window.action) = (starts, ends, action);
        (window.ahead_start, window.ahead_end) = (ahead_start, ahead_end);
    }

    /// Puts a token ahead. Inlined, this would take the registers of the common path.
    #[inline(never)]
    fn find_token<M: Segments>(&mut self, entry: usize) {
        let input = self.input;
        loop {
            match self.window.action {
                DROPPED => self.window.seek::<M>(input, self.end),
                #[cfg(not(without = "contextual"))]
                CONTEXTUAL => {}
                _ => {
                    let (start, window) = (self.window.ahead_start, &mut self.window);
                    if start == input.len() {
                        (window.action, window.ahead_end, window.starts) = (END, start, 1 << (start - window.base));
                        return;
                    }
                    #[cfg(not(without = "representatives"))]
                    if input[start] >= 0x80
                        || window.ahead_end > start + 1 && input.get(window.ahead_end) >= Some(&0x80)
                    {
                        window.beyond_ascii = true;
                    }
                    #[cfg(without = "pauses")]
                    let (action, end) = self.token::<M, 0>(entry, start);
                    #[cfg(not(without = "pauses"))]
                    let (action, end) = self.missed::<M>(entry, start);
                    self.window.seek::<M>(input, end);
                    if action != SKIP {
                        (self.window.action, self.window.ahead_end) = (action, end);
                        return;
                    }
                }
            }
            while self.window.ends == 0 {
                self.window.refill::<M>(input);
            }
            self.window.look_ahead::<M>();
            #[cfg(not(without = "contextual"))]
            self.window.put_in_context::<M>(entry);
            if self.window.action < NONE {
                return;
            }
        }
    }
}
