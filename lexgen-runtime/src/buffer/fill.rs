//! Fills a buffer: by [lanes] where the text suits them, and else by the ordinary scanner.
//!
//! Lanes cost the same for each byte, and the ordinary scanner about the same for each token. So lanes lose where tokens
//! are long, and where they get stuck often. Each stretch of text is measured, and decides how the next one is scanned.
//!
//! Time is linear: a block takes the lexer at least as far as its last lane, and the scanner reads no text twice for it.

use super::super::grammar::{Grammar, Parts};
use super::super::heap::Vec;
use super::super::lexer::base::{Identity, MOST_DRAINED};
use super::super::lexer::host::{Host, Item, TokenTooLong, advance_watched, copy};
use super::super::lexer::kinds::Kind;
use super::super::lexer::layers::{Context, Peek, TRIVIA, Trail};
use super::super::prelude::*;
use super::columns::{Columns, ROW};
use super::compact::{CopyPlain, List, Processor};
use super::lanes::{self, FIRST_ACTION, LANES, STUCK};
use super::split::{LastMode, ModeOf};
use super::trivia::Counts;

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

/// A host whose grammar has `option buffer`.
pub trait Buffered<'s>: Host<'s> {
    /// The generated `TokenKind`.
    type Kind: Kind;
    /// The generated `TokenDiagnostic`.
    type Diagnostic;
    /// The shuffles that its lanes use.
    type Processor: Processor;
    /// The table of the transducer, for the first mode. It is empty if lanes cannot follow the grammar.
    const TRANSDUCER: &'static [[u32; 256]];
    /// Whether the tokens of lanes have to go through [`lay_out`](Self::lay_out).
    const HAS_LAYOUT: bool = false;
    /// Whether the grammar has modes, and a token that `eat_prefix` can split.
    const SPLITS_IN_MODES: bool = false;

    /// Whether `eat_prefix` may be able to split the token of an action.
    #[inline(always)]
    fn may_split(_action: u32) -> bool {
        false
    }

    /// The kind that the rule of an action which runs code of its own names, if it names one.
    fn kind_of_action(_action: u32) -> Option<Self::Kind> {
        None
    }

    /// Adds the `plain` tokens to `out` as the layout would yield them.
    ///
    /// # Errors
    /// The offset of the first token that is left to the ordinary scanner.
    #[inline(always)]
    fn lay_out(&mut self, _plain: &Columns<Self::Kind>, _out: &mut Columns<Self::Kind>) -> Result<(), usize> {
        Ok(())
    }

    /// The diagnostic for the last error, and the kind that this error stands for.
    fn diagnose(&self) -> (Self::Diagnostic, Option<Self::Kind>);
    /// The kind of a token.
    fn kind(token: &Self::Token) -> Self::Kind;
    /// Whether a token of this kind may hold something other than its text, so that it has to be kept.
    fn is_kept(kind: Self::Kind) -> bool;
}

/// What a buffer holds.
pub struct Contents<'s, H: Buffered<'s>> {
    /// The kinds and the spans.
    pub columns: Columns<H::Kind>,
    /// How many tokens are not trivia, block by block.
    pub counts: Counts,
    /// The tokens that cannot be made again from their text, each with its index.
    pub kept: Vec<(u32, H::Token)>,
    /// The mode of each token that can be split and was not found in the first mode, with the token's index.
    pub modes: Vec<(u32, ModeOf<'s, H>)>,
    /// The indexes of the entries that are errors.
    pub stand_ins: Vec<u32>,
    /// The offset after each error.
    pub error_ends: Vec<u32>,
    /// The errors.
    pub errors: Vec<H::Error>,
    /// A diagnostic for each.
    pub diagnostics: Vec<H::Diagnostic>,
}

struct Filler<'a, 's, H: Buffered<'s>> {
    host: &'a mut H,
    identity: Identity,
    contents: Contents<'s, H>,
    /// The tokens that lanes have found, and that the layout has yet to see.
    before_layout: Columns<H::Kind>,
    has_ended: bool,
    /// What the ordinary scanner has cost in the current block.
    cost_of_detours: u64,
}

/// Scans all that is left of the host's source.
pub fn fill<'s, H: Buffered<'s>>(host: &mut H) -> Result<Contents<'s, H>, TokenTooLong> {
    let (length, identity) = (host.lexer().scanner.input().len(), host.lexer().identity());
    if length as u64 > u32::MAX as u64 {
        return Err(TokenTooLong(()));
    }
    // Few texts have more than one token for three bytes. Memory that is never written costs nothing.
    let columns = Columns::with_capacity(length / 3 + 2 * MOST_DRAINED);
    let contents = Contents {
        columns,
        counts: Counts::default(),
        kept: Vec::new(),
        modes: Vec::new(),
        stand_ins: Vec::new(),
        error_ends: Vec::new(),
        errors: Vec::new(),
        diagnostics: Vec::new(),
    };
    let before_layout = Columns::with_capacity(0);
    let mut filler = Filler { host, identity, contents, before_layout, has_ended: false, cost_of_detours: 0 };
    if !H::TRANSDUCER.is_empty() && length >= LANES * SHORT_LANE {
        filler.scan_by_turns(length);
    }
    if !filler.has_ended {
        filler.scan_to(usize::MAX);
    }
    filler.contents.columns.finish();
    filler.contents.counts = Counts::new(&filler.contents.columns.kinds);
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
            let (start, tokens_before) = (self.offset(), self.contents.columns.len);
            self.cost_of_detours = 0;
            if uses_lanes {
                self.scan_block(&mut codes, &mut ends);
            } else {
                self.scan_to(start.saturating_add(pause));
            }
            let (bytes, tokens) = (self.offset().saturating_sub(start), self.contents.columns.len - tokens_before);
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
            at = self.copy_plain(codes, ends, at + 1..count, base);
            let mut start = end_of(at - 1);
            if H::HAS_LAYOUT {
                start = self.lay_out().err().unwrap_or(start);
            }
            let action = (codes[at] - FIRST_ACTION) as u32;
            // `rescan` has to see each scan, so that a callback can ask how far it has read. So does a layout.
            let is_watched = <H::Grammar as Parts>::Trail::IS_ON || H::HAS_LAYOUT;
            if codes[at] != STUCK && H::Grammar::HAS_ACTIONS && !is_watched {
                self.host.lexer_mut().scanner.set_span(start..end_of(at));
                self.act(action);
            } else {
                self.host.lexer_mut().scanner.set_span(start..start);
                self.cost_of_detours += COST_OF_A_DETOUR;
            }
        }
    }

    /// Whether the lexer scans on as a lane does after it has put out `code`.
    #[inline(always)]
    fn goes_on_like_a_lane(&self, code: u8) -> bool {
        let (lexer, classes) = (self.host.lexer(), H::Grammar::CLASSES);
        let class_of_lane = classes.get(code.wrapping_sub(FIRST_ACTION) as usize);
        lexer.context.mode() == 0
            && lexer.peek.before().is_none()
            && !(H::HAS_LAYOUT && (lexer.holds_item || lexer.context.has_pending()))
            && (classes.is_empty() || class_of_lane == Some(&lexer.context.last_class()))
    }

    /// Takes those of the listed tokens that come before the first special one, and gives the index of that.
    #[inline(always)]
    fn copy_plain(&mut self, codes: &[u8], ends: &[u16], listed: Range<usize>, base: usize) -> usize {
        let columns = if H::HAS_LAYOUT { &mut self.before_layout } else { &mut self.contents.columns };
        columns.make_room(listed.end - listed.start + ROW);
        let (first_new, first_special) = (columns.len, (H::Grammar::ERROR as u8).wrapping_add(FIRST_ACTION));
        let special =
            H::Processor::run(CopyPlain { codes, ends, from: listed.start, base: base as u32, first_special, columns });
        if !H::Grammar::CLASSES.is_empty() {
            // Conditions see the last token that is not trivia.
            let mut classes =
                columns.kinds[first_new..columns.len].iter().map(|kind| H::Grammar::CLASSES[kind.index()]);
            if let Some(class) = classes.rfind(|&class| class != TRIVIA) {
                self.host.lexer_mut().context.remember(class);
            }
        }
        special
    }

    #[inline(never)]
    fn lay_out(&mut self) -> Result<(), usize> {
        let outcome = self.host.lay_out(&self.before_layout, &mut self.contents.columns);
        self.before_layout.len = 0;
        outcome
    }

    /// Runs the code of an action for the scanner's last match.
    #[inline(never)]
    fn act(&mut self, action: u32) {
        let item = self.host.dispatch(action);
        self.check_source();
        if let Some(item) = item {
            self.contents.columns.make_room(1);
            self.add(item);
        }
    }

    /// Goes on with the ordinary scanner: for one item, and then until it has reached `goal` or the end.
    #[inline(never)]
    fn scan_to(&mut self, goal: usize) {
        loop {
            let item =
                if H::SPLITS_IN_MODES { self.next_with_its_mode() } else { self.host.next_item::<{ copy::BUFFER }>() };
            self.check_source();
            let Some(item) = item else { return self.has_ended = true };
            self.contents.columns.make_room(1 + MOST_DRAINED);
            self.add(item);
            if self.offset() >= goal {
                return;
            }
            if H::Grammar::DRAINS {
                self.drain();
            }
        }
    }

    /// The next item. If `eat_prefix` may need the mode of that item, this notes it.
    #[inline(always)]
    fn next_with_its_mode(&mut self) -> Option<Item<'s, H>> {
        let mut last: LastMode<'s, H> = LastMode(None);
        let item = if self.host.lexer().peek.before().is_some() {
            // A callback has peeked at the item, in the mode after its own token.
            last.0 = self.host.lexer().saved_context().innermost();
            self.take_peeked()
        } else {
            advance_watched::<H, _, { copy::BUFFER }>(self.host, &mut last)
        };
        if let Some(mode) = last.0 {
            // An error gets an entry only if it stands for a kind.
            if item.as_ref().is_some_and(|item| item.is_ok() || self.host.diagnose().1.is_some()) {
                self.contents.modes.push((self.contents.columns.len as u32, mode));
            }
        }
        item
    }

    #[cold]
    #[inline(never)]
    fn take_peeked(&mut self) -> Option<Item<'s, H>> {
        self.host.next_item::<{ copy::RARE }>()
    }

    /// Takes the plain tokens that are left in the window.
    #[inline(always)]
    fn drain(&mut self) {
        let (lexer, columns) = (self.host.lexer_mut(), &mut self.contents.columns);
        let room = columns.len..columns.len + MOST_DRAINED;
        let (kinds, starts, ends) =
            (&mut columns.kinds[room.clone()], &mut columns.starts[room.clone()], &mut columns.ends[room]);
        let mut count = 0;
        lexer.drain(
            #[inline(always)]
            |action, place| {
                let ((_, start, end), at) = (place.parts(), count % MOST_DRAINED);
                (kinds[at], starts[at], ends[at]) = (H::Kind::of(action), start as u32, end as u32);
                count += 1;
            },
        );
        columns.len += count;
    }

    #[inline(always)]
    fn add(&mut self, item: Item<'s, H>) {
        let (span, contents) = (self.host.lexer().span(), &mut self.contents);
        match item {
            Ok(token) => {
                let (kind, index) = (H::kind(&token), contents.columns.len);
                contents.columns.push(kind, span.start, span.end);
                if H::is_kept(kind) {
                    contents.kept.push((index as u32, token));
                }
            }
            Err(error) => self.add_error(error, span),
        }
    }

    #[cold]
    #[inline(never)]
    fn add_error(&mut self, error: H::Error, span: Range<usize>) {
        let ((diagnostic, kind), contents) = (self.host.diagnose(), &mut self.contents);
        contents.error_ends.push(span.end as u32);
        contents.errors.push(error);
        contents.diagnostics.push(diagnostic);
        if let Some(kind) = kind {
            contents.stand_ins.push(contents.columns.len as u32);
            contents.columns.push(kind, span.start, span.end);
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
