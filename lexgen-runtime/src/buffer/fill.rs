//! Fills a buffer: by [lanes] where the text suits them, and else by the ordinary scanner.
//!
//! Lanes cost the same for each byte, and the ordinary scanner about the same for each token. So lanes lose where tokens
//! are long, and where they get stuck often. Each stretch of text is measured, and decides how the next one is scanned.
//!
//! Time is linear: a block takes the lexer at least as far as its last lane, and the scanner reads no text twice for it.

use super::super::grammar::{Grammar, Parts};
use super::super::heap::Vec;
use super::super::lexer::base::{Identity, Lexer};
use super::super::lexer::host::{Item, TokenTooLong, copy};
use super::super::lexer::kinds::Numbered;
use super::super::lexer::layers::{Context, Peek, TRIVIA, Trail};
use super::super::prelude::*;
use super::arrays::{Arrays, ROW};
use super::compact::{CopyPlain, Job, List, Processor, Shuffles};
use super::contents::{Buffered, Contents};
use super::lanes::{self, FIRST_ACTION, LANES, STUCK};
use super::split::ModeOf;

/// The bytes of a lane. The shorter ones are for the end of the input. Long lanes whose length is a power of two would
/// compete for the same places in the cache.
const LONG_LANE: usize = 2112;
const MIDDLE_LANE: usize = 832;
const SHORT_LANE: usize = 256;
/// What a token costs the ordinary scanner. Other costs are in these units.
const COST_OF_A_TOKEN: u64 = 100;
/// What it costs to leave the lanes and to come back, besides the tokens that are scanned on the way.
const COST_OF_A_DETOUR: u64 = 400;
/// The bytes that the ordinary scanner takes after a block that did not pay. They double if the next does not either.
const SHORTEST_PAUSE: usize = 4096;
const LONGEST_PAUSE: usize = 1 << 18;
/// The entries that a short input is likely to need.
const ROOM: usize = 64;
/// How many tokens get their values at a time. Their text is then still in the cache.
pub const BATCH: usize = 1024;

struct Filler<'a, 's, H: Buffered<'s>> {
    host: &'a mut H,
    identity: Identity,
    contents: Contents<'s, H>,
    /// The tokens that lanes have found, and that the layout has yet to see.
    before_layout: Arrays<H::Form>,
    /// For making values.
    room: Vec<u16>,
    has_ended: bool,
    /// What the ordinary scanner has cost in the current block.
    cost_of_detours: u64,
    /// The flags that have been applied to the codes of the current block.
    flags_of_codes: u64,
}

/// What the lanes have put out for a block that starts at the offset `base`, as [`List`] has left it.
#[derive(Clone, Copy)]
struct Listed<'a> {
    codes: &'a [u8],
    ends: &'a [u16],
    count: usize,
    base: usize,
}

/// Takes the tokens of a block. It is one job with the callbacks inside, so that a callback costs no call and no new start.
struct Take<'a, 'b, 's, H: Buffered<'s>> {
    filler: &'a mut Filler<'b, 's, H>,
    listed: Listed<'a>,
}

impl<'s, H: Buffered<'s>> Job for Take<'_, '_, 's, H> {
    #[inline(always)]
    fn with_shuffles(self, shuffles: impl Shuffles) -> usize {
        self.filler.take(
            self.listed,
            #[inline(always)]
            |plain| plain.with_shuffles(shuffles),
        );
        0
    }

    #[inline(always)]
    fn without_shuffles(self) -> usize {
        self.filler.take(self.listed, |plain| plain.without_shuffles());
        0
    }
}

/// Only a clone of a batch's lexer can fail this.
#[inline(always)]
fn require_whole_source<G: Parts>(lexer: &Lexer<'_, G>) {
    ::core::assert!(
        lexer.origin() == 0 && !lexer.may_go_on(),
        "a buffer needs its whole source, and not a piece of a stream"
    );
}

/// Scans all that is left of the host's source.
pub fn fill<'s, H: Buffered<'s>>(host: &mut H) -> Result<Contents<'s, H>, TokenTooLong> {
    let (length, identity) = (host.lexer().scanner.input().len(), host.lexer().identity());
    require_whole_source(host.lexer());
    if length as u64 > u32::MAX as u64 {
        return Err(TokenTooLong(()));
    }
    // Few texts have more than one token for three bytes. Memory that is never written costs nothing.
    let contents = Contents::with_capacity(length / 3 + 2 * ROOM);
    let before_layout = Arrays::with_capacity(0, false);
    let (room, cost_of_detours, flags_of_codes) = (Vec::new(), 0, 0);
    let mut filler =
        Filler { host, identity, contents, before_layout, room, has_ended: false, cost_of_detours, flags_of_codes };
    filler.note_flags();
    if !H::TRANSDUCER.is_empty() && length >= LANES * SHORT_LANE {
        filler.scan_by_turns(length);
    }
    if !filler.has_ended {
        filler.scan_to(usize::MAX);
    }
    filler.make_values();
    filler.contents.finish();
    Ok(filler.contents)
}

impl<'s, H: Buffered<'s>> Filler<'_, 's, H> {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.host.lexer().scanner.end()
    }

    /// Goes on, by lanes and by the ordinary scanner in turn, until too little is left for a block.
    fn scan_by_turns(&mut self, length: usize) {
        let room = length.min(LANES * LONG_LANE) + 8;
        let (mut codes, mut ends): (Vec<u8>, Vec<u16>) = (Vec::new(), Vec::new());
        codes.resize(room, 0);
        ends.resize(room, 0);
        let (mut uses_lanes, mut pause) = (true, SHORTEST_PAUSE);
        while !self.has_ended && length - self.offset() >= LANES * SHORT_LANE {
            let (start, tokens_before) = (self.offset(), self.contents.arrays.len);
            self.cost_of_detours = 0;
            if uses_lanes {
                self.scan_block(&mut codes, &mut ends);
                self.make_values();
            } else {
                self.scan_to(start.saturating_add(pause));
            }
            let (bytes, tokens) = (self.offset().saturating_sub(start), self.contents.arrays.len - tokens_before);
            let cost = bytes as u64 * H::Processor::cost_of_a_byte() + self.cost_of_detours;
            // A layout costs the ordinary scanner more than it costs lanes.
            let would_pay = cost < tokens as u64 * COST_OF_A_TOKEN * if H::HAS_LAYOUT { 2 } else { 1 };
            pause = match (uses_lanes, would_pay) {
                (true, true) => SHORTEST_PAUSE / 2,
                (true, false) => (2 * pause).min(LONGEST_PAUSE),
                (false, _) => pause,
            };
            uses_lanes = would_pay;
        }
    }

    /// Runs the lanes over the next block, and takes their tokens wherever they are right.
    fn scan_block(&mut self, codes: &mut [u8], ends: &mut [u16]) {
        let base = self.offset();
        let (table, block) = (H::TRANSDUCER.as_flattened(), &self.host.lexer().scanner.input()[base..]);
        let length = if block.len() >= LANES * LONG_LANE {
            lanes::run::<LONG_LANE>(table, block, codes);
            LANES * LONG_LANE
        } else if block.len() >= LANES * MIDDLE_LANE {
            lanes::run::<MIDDLE_LANE>(table, block, codes);
            LANES * MIDDLE_LANE
        } else {
            lanes::run::<SHORT_LANE>(table, block, codes);
            LANES * SHORT_LANE
        };
        let count = H::Processor::run(List { length, codes, ends });
        self.flags_of_codes = self.host.lexer().context.flags();
        H::settle(&mut codes[..count], self.flags_of_codes);
        H::Processor::run(Take { filler: self, listed: Listed { codes, ends, count, base } });
    }

    /// Takes the listed tokens, and leaves those that lanes could not find to the ordinary scanner.
    #[inline(always)]
    fn take(&mut self, listed: Listed<'_>, copy: impl Fn(CopyPlain<'_, H::Form>) -> usize) {
        let Listed { codes, ends, count, base } = listed;
        let end_of = |index: usize| base + ends[index] as usize;
        let mut at = 0;
        while !self.has_ended {
            while at < count && end_of(at) < self.offset() {
                at += 1;
            }
            if at == count {
                return;
            }
            if end_of(at) != self.offset() || !self.goes_on_like_a_lane(codes[at]) {
                self.cost_of_detours += COST_OF_A_TOKEN;
                self.scan_to(0);
                continue;
            }
            let arrays = if H::HAS_LAYOUT { &mut self.before_layout } else { &mut self.contents.arrays };
            arrays.make_room(count - at + ROW);
            // Most actions leave the lexer as a lane expects it, and then this inner loop goes on.
            loop {
                at = self.copy_plain(listed, at + 1, &copy);
                let (mut start, end) = (end_of(at - 1), end_of(at));
                if H::HAS_LAYOUT {
                    start = self.lay_out().err().unwrap_or(start);
                }
                // `rescan` has to see each scan, so that a callback can ask how far it has read. So does a layout.
                let is_watched = <H::Grammar as Parts>::Trail::IS_ON || H::HAS_LAYOUT;
                if codes[at] == STUCK || !H::Grammar::HAS_ACTIONS || is_watched {
                    self.host.lexer_mut().scanner.set_span(start..start);
                    self.cost_of_detours += COST_OF_A_DETOUR;
                    break;
                }
                self.host.lexer_mut().scanner.set_span(start..end);
                self.act((codes[at] - FIRST_ACTION) as u32);
                if self.offset() != end || !self.goes_on_like_a_lane(codes[at]) {
                    break;
                }
            }
        }
    }

    /// Whether the lexer scans on as a lane does after it has put out `code`.
    #[inline(always)]
    fn goes_on_like_a_lane(&self, code: u8) -> bool {
        let (lexer, categories) = (self.host.lexer(), H::Grammar::CATEGORIES);
        let category_of_lane = categories.get(code.wrapping_sub(FIRST_ACTION) as usize);
        lexer.context.mode() == 0
            && (!H::HAS_FLAGS || lexer.context.flags() == self.flags_of_codes)
            && lexer.peek.before().is_none()
            && !(H::HAS_LAYOUT && (lexer.holds_item || lexer.context.is_unsettled()))
            && (categories.is_empty() || category_of_lane == Some(&lexer.context.last_category()))
    }

    /// Takes the listed tokens from the index `from` up to the first special one, and gives the index of that.
    #[inline(always)]
    fn copy_plain(
        &mut self,
        listed: Listed<'_>,
        from: usize,
        copy: &impl Fn(CopyPlain<'_, H::Form>) -> usize,
    ) -> usize {
        let Listed { codes, ends, base, .. } = listed;
        let arrays = if H::HAS_LAYOUT { &mut self.before_layout } else { &mut self.contents.arrays };
        let first_new = arrays.len;
        let first_special = if H::VALUES == 0 { H::Grammar::ERROR } else { H::Grammar::COLD + 1 + H::VALUES };
        let first_special = (first_special as u8).wrapping_add(FIRST_ACTION);
        let special = copy(CopyPlain { codes, ends, from, base: base as u32, first_special, arrays });
        if !H::Grammar::CATEGORIES.is_empty() {
            // Conditions see the last token that is not trivia.
            let mut categories =
                arrays.kinds[first_new..arrays.len].iter().map(|kind| H::Grammar::CATEGORIES[kind.index()]);
            if let Some(category) = categories.rfind(|&category| category != TRIVIA) {
                self.host.lexer_mut().context.remember(category);
            }
        }
        special
    }

    #[inline(never)]
    fn lay_out(&mut self) -> Result<(), usize> {
        let outcome = self.host.lay_out(&self.before_layout, &mut self.contents.arrays);
        self.before_layout.len = 0;
        outcome
    }

    /// Makes the values of all tokens so far.
    #[inline(always)]
    fn make_values(&mut self) {
        if H::VALUES > 0 && self.contents.kinds.len() < self.contents.arrays.len {
            self.host.make_values(&mut self.contents, &mut self.room);
        }
    }

    /// Runs the code of an action for the scanner's last match, and returns whether that has given an item.
    #[inline(always)]
    fn act(&mut self, action: u32) -> bool {
        if H::NEEDS_EARLIER_VALUES {
            self.make_values();
        }
        let item = self.host.dispatch(action);
        self.add(item)
    }

    /// Goes on with the ordinary scanner: for one item, and then until it has reached `goal` or the end.
    #[inline(never)]
    fn scan_to(&mut self, goal: usize) {
        loop {
            self.contents.arrays.make_room(1);
            let has_item =
                if self.host.lexer().peek.before().is_some() { self.take_peeked() } else { self.take_next() };
            if !has_item {
                return self.has_ended = true;
            }
            if self.offset() >= goal {
                return;
            }
            if H::VALUES > 0 && self.contents.arrays.len - self.contents.kinds.len() >= BATCH {
                self.make_values();
            }
        }
    }

    /// Scans up to the next item and adds it. Returns false at the end of the input.
    #[inline(always)]
    fn take_next(&mut self) -> bool {
        if <H::Grammar as Parts>::Trail::IS_ON {
            self.host.lexer_mut().trail = Default::default();
        }
        loop {
            let (lexer, index) = (self.host.lexer_mut(), self.contents.arrays.len);
            let action = H::Grammar::next_action::<{ copy::BUFFER }>(lexer);
            let mode = if H::SPLITS_IN_MODES && H::may_split(action) { lexer.context.innermost() } else { None };
            if H::Grammar::is_among_first(action, H::VALUES) {
                self.contents.arrays.push(H::Form::of(action), lexer.scanner.start(), lexer.scanner.end());
            } else if action == H::Grammar::END {
                return false;
            } else if !self.act(action) {
                continue;
            }
            self.note_mode(index, mode);
            return true;
        }
    }

    /// Like `take_next`, where a callback has peeked at the item. That was in the mode after the callback's own token.
    #[cold]
    #[inline(never)]
    fn take_peeked(&mut self) -> bool {
        let (index, mode) = (self.contents.arrays.len, self.host.lexer().saved_context().innermost());
        let item = self.host.next_item::<{ copy::RARE }>();
        let has_item = self.add(item);
        self.note_mode(index, mode);
        has_item
    }

    /// Notes a mode for `eat_prefix`, if the last item has got the entry with this index. An error may have none.
    #[inline(always)]
    fn note_mode(&mut self, index: usize, mode: Option<ModeOf<'s, H>>) {
        if let (true, Some(mode)) = (H::SPLITS_IN_MODES && index < self.contents.arrays.len, mode) {
            self.contents.modes.push((index as u32, mode));
        }
    }

    /// Notes the flags of the next token for `eat_prefix`, if they have changed.
    #[inline(always)]
    fn note_flags(&mut self) {
        let (flags, contents) = (self.host.lexer().flags(), &mut self.contents);
        if H::HAS_FLAGS && contents.flags.last().is_none_or(|last| last.1 != flags) {
            contents.flags.push((contents.arrays.len as u32, flags));
        }
    }

    /// Adds the item that an action has made, and returns whether there was one. There has to be room for it.
    #[inline(always)]
    fn add(&mut self, item: Option<Item<'s, H>>) -> bool {
        self.check_source();
        let (span, contents, has_item) = (self.host.lexer().span(), &mut self.contents, item.is_some());
        match item {
            None => {}
            Some(Ok(token)) => {
                let (kind, index) = (H::kind(&token), contents.arrays.len);
                contents.arrays.push(H::Form::of(kind.index() as u32), span.start, span.end);
                if H::is_kept(kind) {
                    contents.keep(index, token);
                }
            }
            Some(Err(error)) => self.add_error(error, span),
        }
        self.note_flags();
        has_item
    }

    #[cold]
    #[inline(never)]
    fn add_error(&mut self, error: H::Error, span: Range<usize>) {
        if H::VALUES > 0 {
            // Values that cannot be made are errors too, and those of earlier tokens come first.
            let last_error = self.host.lexer().errors.clone();
            self.make_values();
            self.host.lexer_mut().errors = last_error;
        }
        let ((diagnostic, kind), contents) = (self.host.diagnose(), &mut self.contents);
        contents.add_error(error, diagnostic, span.end);
        if let Some(kind) = kind {
            contents.mark_stand_in(contents.arrays.len);
            contents.arrays.push(H::Form::of(kind.index() as u32), span.start, span.end);
        }
    }

    #[inline(always)]
    fn check_source(&self) {
        ::core::assert!(
            !H::Grammar::HAS_CALLBACKS || self.identity == self.host.lexer().identity(),
            "a callback has given the lexer another source, but all spans of a buffer have to be in one"
        );
    }
}
