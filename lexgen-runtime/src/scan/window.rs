//! Finds the tokens of 64 bytes at once, by bit maps, as simdjson finds structure.
//!
//! Vector instructions tell which bytes are blanks, and which are *joined* to the byte before them. That cuts the window
//! into *segments*: words, rows of punctuation, and single bytes. Here bit 0 is on the left:
//!
//! ```text
//! bytes    if (n >= 10) f("a b");
//! blanks   ..1..1..1...1....1....
//! joined   .1.....1..1...........
//! starts   1..11.1..1.1.1111.11111    neither a blank nor joined, and the end of the input
//! ends     ..1.11..1..11.1111.1111    the byte after each segment
//! ```
//!
//! The lowest bits of `starts` and `ends` give the next segment, and a [`lookup`](super::lookup) gives its action. No
//! branch depends on a token's kind or length. If the segment is no token, as `"` is not, the lookup misses. Direct code
//! then scans the token, and the window goes on after it.
//!
//! A segment is looked up one call before it is asked for. So a parser's jump on the kind waits for nothing, and the next
//! lookup runs while the processor recovers from mispredicting that jump. That costs a plain loop over the tokens about a
//! tenth.
//!
//! A window pays only if many tokens follow. So a scan starts with a [pause](super::pause), and so does a mode that is entered.
//!
//! A window does no more work ahead than that, since its work hides behind the parser's. Mapping the next window early, or
//! queueing its tokens, is slower. So is running the states of dates and numbers over the bit maps: each window then waits
//! about 100 cycles.

use super::super::grammar::{Direct, Grammar, Parts, rarely};
use super::super::prelude::*;
use super::super::simd::vector::Chunk;
use super::direct::{bytewise, no_word, token};
use super::lookup::{BEYOND, NONE};
use super::padded::{padded, sixteen};
use super::pause::{BRIEF, Pause};
use super::scanner::{self, Match, Place};
use ::core::marker::Unpin;
use ::core::panic::{RefUnwindSafe, UnwindSafe};

/// The bit of a window's last byte.
pub const LAST: u64 = 1 << 63;
/// Stands in place of the action ahead after the scanner has been moved.
const DROPPED: u32 = u32::MAX;
/// Stands in place of the action ahead after a token that was found without the window.
const PAUSED: u32 = DROPPED - 1;
/// Stands in place of the offset of a window that has only a segment ahead, and no maps. No input is this long.
const UNMAPPED: usize = isize::MAX as usize + 1;
/// From this offset on, so little of a window is left that mapping a new one is quicker than going on in it.
const NEARLY_USED: usize = 56;
/// A scanner that has been moved by less than this from the start of its window is taken to go on as before.
const NEAR: usize = 128;

/// How a mode cuts a window into segments, and what those are.
pub trait Segments: Direct + Sized {
    /// The grammar that the mode belongs to.
    type Grammar: Grammar + Parts<Window = Window<Self::Rows>>;
    /// `[u8; 64]` if some mode of the grammar tells names apart by the bytes that they hold, and else `()`.
    type Rows: Rows;
    /// The vectors that make the bit maps on any processor of the target.
    type Chunk: Chunk;

    /// Modes that cut alike have the same number.
    const CUT: u32;
    /// Whether some other mode of the grammar cuts differently.
    const HAS_RIVALS: bool = false;
    /// Whether the maps depend on where a segment starts. The scan then cannot go on from the middle of one.
    const NEEDS_STARTS: bool = false;
    /// Whether some map is of bytes beyond ASCII.
    const HAS_HIGH_MAPS: bool = false;
    /// Whether [`maps`](Self::maps) puts [representatives](super::representatives) in.
    const HAS_REPRESENTATIVES: bool = false;
    /// Whether the mode [pauses](super::pause) after a start.
    const STARTS_WITH_PAUSE: bool = true;
    /// Whether the mode may be for data. It then also pauses where the window misses often, and has direct code for all tokens.
    const MAY_BE_DATA: bool = false;
    /// The table for scanning the mode [`bytewise`], during a pause.
    const FIRST: &'static [u32; 256];

    /// The bit maps of a window's bytes. It also sets the window's rows.
    fn maps(block: impl Block<Self::Chunk>, window: &mut Window<Self::Rows>) -> Maps;

    /// The action of the segment between these offsets, or [`NONE`] or more if that is no token.
    fn classify(window: &Window<Self::Rows>, start: usize, end: usize) -> u32;

    /// The action and the end of the word at `start`, by the same lookup but without a window.
    #[inline(always)]
    fn word(input: &[u8], start: usize) -> (u32, usize) {
        no_word(input, start)
    }

    /// Maps the window at `base` in a faster way, if this processor has one. Returns whether it did.
    #[inline(always)]
    fn map_faster(_window: &mut Window<Self::Rows>, _input: &[u8], _base: usize) -> bool {
        false
    }
}

/// For each offset of a window: the row of the lookup for a segment that ends there.
pub trait Rows: Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// The rows of a window that has not been mapped.
    const EMPTY: Self;
}

impl Rows for () {
    const EMPTY: Self = ();
}

impl Rows for [u8; 64] {
    const EMPTY: Self = [0; 64];
}

/// The bit maps that cut a window.
pub struct Maps {
    /// The bytes that belong to the segment of the byte before them.
    pub joined: u64,
    /// The bytes that are skipped.
    pub blanks: u64,
}

/// The 64 bytes of a window, in a form in which sets of bytes can be mapped.
///
/// Each set is given twice, for the two ways to test it. `nibbles` is a table for shuffles: by the low four bits of a byte,
/// it has one bit for each value of the next three. `test` does the same by comparisons.
pub trait Block<C: Chunk>: Copy {
    /// The map of a set of ASCII bytes.
    fn ascii(self, nibbles: &[u8; 16], test: impl Fn(C::Tested) -> C::Passed) -> u64;
    /// The map of a set of bytes beyond ASCII.
    fn high(self, nibbles: &[u8; 16], test: impl Fn(C::Tested) -> C::Passed) -> u64;

    /// For each byte, the number whose binary digits are its bits in `maps`, the highest digit first.
    #[inline(always)]
    fn numbers<const N: usize>(self, maps: [u64; N]) -> [u8; 64] {
        let mut numbers = [0; 64];
        let mut at = 0;
        while at < 64 {
            let (mut eight, mut digit) = (0, 0);
            while digit < N {
                // The product has each of eight bits at the top of a byte of its own.
                let spread = ((maps[digit] >> at) & 0xFF).wrapping_mul(0x8040_2010_0804_0201);
                eight = (eight << 1) | ((spread >> 7) & 0x0101_0101_0101_0101);
                digit += 1;
            }
            numbers[at..at + 8].copy_from_slice(&u64::to_be_bytes(eight));
            at += 8;
        }
        numbers
    }
}

impl<C: Chunk> Block<C> for &C {
    #[inline(always)]
    fn ascii(self, _: &[u8; 16], test: impl Fn(C::Tested) -> C::Passed) -> u64 {
        self.bitmap(test)
    }

    #[inline(always)]
    fn high(self, _: &[u8; 16], test: impl Fn(C::Tested) -> C::Passed) -> u64 {
        if self.is_ascii() { 0 } else { self.bitmap(test) }
    }
}

/// The ends of the segments that hold one of `marks` after their first byte.
///
/// Adding a mark to the joined bytes around it makes a carry, which comes to rest on the byte after the segment.
#[inline(always)]
pub fn marked_ends(joined: u64, marks: u64) -> u64 {
    joined.wrapping_add(joined & marks) & !joined
}

/// The segments of a window, as bit maps.
#[derive(Clone, Copy)]
struct Mapped {
    starts: u64,
    ends: u64,
    /// The bytes that belong to a segment.
    inside: u64,
}

/// 64 bytes of the input, and the segments in them that have not been taken yet.
// The order keeps fields that are written together apart, so that the compiler does not join their stores into vectors.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Window<R> {
    /// The first bytes of the segments after the one ahead.
    starts: u64,
    /// The action of the segment ahead.
    action: u32,
    /// The [`Segments::CUT`] of the mode that has mapped the window.
    cut: u32,
    /// The bytes after those segments. The last segment has no bit here if it goes on past the window.
    ends: u64,
    ahead_start: usize,
    /// The offset of the window in the input.
    base: usize,
    ahead_end: usize,
    /// All segments, taken or not.
    whole: Mapped,
    /// By the end of a segment, its row of the lookup.
    pub rows: R,
    pause: Pause,
    /// A copy of the bytes, with zeros after the end of the input. The last sixteen are room for reading a keyword.
    /// Reading the input in place would make a lexer a third smaller, but the check for its end costs up to a tenth.
    pub bytes: [u8; 80],
    /// Not 0 once a name beyond ASCII has been met. Until then, representatives would only be wasted on comments and strings.
    // A `bool` would leave padding. The compiler copies that along with the next field of a new lexer, and the copy stalls.
    pub wide_names: u64,
}

impl<R: Rows> scanner::Window for Window<R> {
    /// This is no constant, and `cut` does not start as zero. With either, the compiler writes the fields in pieces that
    /// straddle them, and the first load of a field stalls.
    #[inline(always)]
    fn empty() -> Self {
        Self {
            starts: 0,
            action: DROPPED,
            cut: u32::MAX,
            ends: 0,
            ahead_start: 0,
            base: 0,
            ahead_end: 0,
            whole: Mapped { starts: 0, ends: 0, inside: 0 },
            rows: R::EMPTY,
            pause: Pause::FIRST,
            bytes: [0; 80],
            wide_names: 0,
        }
    }

    #[inline(always)]
    fn drop_ahead(&mut self) {
        self.action = DROPPED;
    }

    /// Most clones are made to look at one token, so they get only the segment ahead. A whole copy would read fields in pairs
    /// that have just been written singly. That stalls the processor for as long as mapping a new window takes.
    #[inline(always)]
    fn for_clone(&self) -> Self {
        Self {
            // To `refill`, this is a segment that fills the window. So the next lookup misses, and `find_token` maps one.
            starts: 1,
            action: self.action,
            cut: self.cut,
            ahead_start: self.ahead_start,
            base: UNMAPPED,
            ahead_end: self.ahead_end,
            pause: self.pause,
            wide_names: self.wide_names,
            ..Self::empty()
        }
    }
}

type FallbackOf<M> = <<M as Segments>::Grammar as Parts>::Fallback;

impl<R: Rows> Window<R> {
    /// The next match after `place` that is not simply skipped.
    #[inline(always)]
    pub fn scan<M: Segments<Rows = R>, const COPY: u8>(
        &mut self,
        fallback: &mut FallbackOf<M>,
        place: &Place<'_, M::Grammar>,
        entry: usize,
    ) -> Match {
        // A lookup is right only for segments that were cut for it, so this must hold even if a caller forgets to say so.
        if M::HAS_RIVALS && self.cut != M::CUT && self.action != PAUSED {
            self.action = DROPPED;
        }
        // A mode for data may pause for kilobytes, so its pause is tested first, and not on the rare path below.
        if M::MAY_BE_DATA && self.action >= NONE {
            let (input, from) = (place.input(), place.end());
            if self.pause.lasts_at(from) || (self.action >= PAUSED && self.is_pausing::<M>(input, from)) {
                self.action = PAUSED;
                return bytewise::<M::Grammar, M, COPY>(fallback, input, from, entry, M::FIRST, no_word);
            }
        }
        if self.action >= NONE {
            rarely();
            if self.action < PAUSED {
                if self.ahead_start == place.input().len() {
                    return Match { action: M::Grammar::END, start: self.ahead_start, end: self.ahead_start };
                }
            } else if place.end() == place.input().len() {
                return Match { action: M::Grammar::END, start: place.end(), end: place.end() };
            } else if M::STARTS_WITH_PAUSE && !M::MAY_BE_DATA && self.is_pausing::<M>(place.input(), place.end()) {
                // The scan of a pause is inlined. Behind a call, a short input takes half as long again.
                self.action = PAUSED;
                return bytewise::<M::Grammar, M, 1>(fallback, place.input(), place.end(), entry, M::FIRST, M::word);
            }
            self.find_token::<M>(fallback, place.input(), place.end(), entry);
        }
        while self.ends == 0 {
            rarely();
            self.refill::<M>(place.input());
        }
        let found = Match { action: self.action, start: self.ahead_start, end: self.ahead_end };
        self.look_ahead::<M>();
        found
    }

    /// Whether the token after `from` is to be found without the window, which holds nothing for it. This may start a pause.
    #[inline(always)]
    fn is_pausing<M: Segments<Rows = R>>(&mut self, input: &[u8], from: usize) -> bool {
        if self.action == PAUSED {
            return self.pause.lasts_at(from) || input.len() - from < BRIEF as usize / 2;
        }
        let goes_on = self.cut == M::CUT && from.wrapping_sub(self.base) < NEAR;
        if !goes_on {
            self.pause.start_briefly(from);
        }
        !goes_on
    }

    /// Looks up the next segment, whose end has to be in the window.
    #[inline(always)]
    fn look_ahead<M: Segments<Rows = R>>(&mut self) {
        let (start, end) = (self.starts.trailing_zeros() as usize, self.ends.trailing_zeros() as usize);
        self.starts &= self.starts - 1;
        self.ends &= self.ends - 1;
        self.action = M::classify(self, start, end);
        self.ahead_start = self.base + start;
        self.ahead_end = self.base + end;
    }

    /// Makes what is ahead a token, where the lookup has missed or the scanner has been moved to `from`.
    ///
    /// If this were inlined, it would take the registers of the common path.
    #[inline(never)]
    fn find_token<M: Segments<Rows = R>>(
        &mut self,
        fallback: &mut FallbackOf<M>,
        input: &[u8],
        from: usize,
        entry: usize,
    ) {
        loop {
            if self.action >= PAUSED || self.ahead_start == UNMAPPED {
                self.seek::<M>(input, from);
            } else {
                let start = self.ahead_start;
                if start == input.len() {
                    // The end is the token ahead. It also stays a segment, so that each later scan finds it again.
                    (self.action, self.ahead_end) = (M::Grammar::END, start);
                    self.starts = 1 << (start - self.base);
                    return;
                }
                let (action, end) = self.scan_missed::<M>(fallback, input, start, entry);
                if action == M::Grammar::SKIP || self.base != UNMAPPED {
                    self.seek::<M>(input, end);
                }
                if action != M::Grammar::SKIP {
                    (self.action, self.ahead_end) = (action, end);
                    return;
                }
            }
            while self.ends == 0 {
                self.refill::<M>(input);
            }
            self.look_ahead::<M>();
            if self.action < NONE {
                return;
            }
        }
    }

    /// The action and the end of a token that the lookup has missed.
    #[inline(always)]
    fn scan_missed<M: Segments<Rows = R>>(
        &mut self,
        fallback: &mut FallbackOf<M>,
        input: &[u8],
        start: usize,
        entry: usize,
    ) -> (u32, usize) {
        if M::HAS_REPRESENTATIVES {
            let end = self.ahead_end;
            let is_word_before_wide = end > start + 1 && end < input.len() && input[end] >= 0x80;
            if input[start] >= 0x80 || is_word_before_wide {
                self.wide_names = 1;
            }
        }
        if !M::MAY_BE_DATA {
            return token::<M::Grammar, M, 0>(fallback, input, start, entry);
        }
        // The direct code of such a mode leaves single bytes to this table.
        let (mut action, mut end) = (M::FIRST[input[start] as usize], start + 1);
        if action == M::Grammar::COLD {
            (action, end) = token::<M::Grammar, M, { u8::MAX }>(fallback, input, start, entry);
        }
        if action != M::Grammar::SKIP {
            self.pause.count_miss(start, end);
        }
        (action, end)
    }

    /// Maps a new window from the next segment on, since no more segments end in this one.
    #[inline(always)]
    fn refill<M: Segments<Rows = R>>(&mut self, input: &[u8]) {
        let at = self.base + self.starts.trailing_zeros() as usize;
        if self.starts != 0 && (at == input.len() || at == self.base) {
            // The segment is the end of the input, or it fills the whole window, so a new window would not help. Let it end
            // before `BEYOND`: the lookup then misses, and `find_token` takes over.
            self.ends = LAST;
            self.bytes[63] = BEYOND;
        } else {
            self.map::<M>(input, at);
        }
    }

    /// Goes on at `at`, which may be inside a segment.
    #[inline(always)]
    fn seek<M: Segments<Rows = R>>(&mut self, input: &[u8], at: usize) {
        let offset = at.wrapping_sub(self.base);
        if offset < NEARLY_USED && self.cut == M::CUT {
            let (Mapped { starts, ends, inside }, here) = (self.whole, 1 << offset);
            let splits_a_segment = (inside & !starts & here) != 0;
            if !(M::NEEDS_STARTS && splits_a_segment) {
                self.starts = (starts | (inside & here)) & (!0 << offset);
                self.ends = ends & (!1 << offset);
                return;
            }
        }
        self.map::<M>(input, at);
    }

    #[inline(always)]
    fn map<M: Segments<Rows = R>>(&mut self, input: &[u8], base: usize) {
        if !M::map_faster(self, input, base) {
            self.map_by_comparisons::<M>(input, base);
        }
    }

    #[inline(never)]
    fn map_by_comparisons<M: Segments<Rows = R>>(&mut self, input: &[u8], base: usize) {
        self.copy(input, base);
        self.cut_into_segments::<M>(&M::Chunk::load(&self.bytes), input, base);
    }

    /// Copies the bytes of the input from `base` on.
    #[inline(always)]
    pub fn copy(&mut self, input: &[u8], base: usize) {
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

    /// Cuts the window into segments. Its bytes and `block` are those of the input from `base` on.
    #[inline(always)]
    pub fn cut_into_segments<M: Segments<Rows = R>>(&mut self, block: impl Block<M::Chunk>, input: &[u8], base: usize) {
        let Maps { joined, blanks } = M::maps(block, self);
        // The end of the input counts as a last segment, which has a start and no end.
        let length = input.len() - base;
        let end_of_input: u64 = if length < 64 { 1 << length } else { 0 };
        let inside = end_of_input.wrapping_sub(1) & !blanks;
        self.starts = (inside & !joined) | end_of_input;
        self.ends = (inside << 1) & !joined;
        self.whole = Mapped { starts: self.starts, ends: self.ends, inside };
        (self.base, self.cut) = (base, M::CUT);
    }
}
