//! Scanning a source that may go on.
//!
//! The fast paths do not notice when they meet the end of the source. So near that end the tables take over, and tell
//! exactly whether more input could change a token.

use super::super::grammar::Grammar;
use super::super::lexer::base::Lexer;
use super::super::lexer::layers::{Context, Ending, Need, Stream};
use super::super::prelude::*;
use super::super::scan::memo::Tabled;
use super::super::scan::table::SLACK;
use super::super::simd::vector::Vector;
use super::wait::Wait;

/// The fast paths read less than this far past a token.
const MARGIN: usize = 4 * SLACK;

/// A grammar that reads streams.
pub trait Streamed: Tabled<Stream = Partial> {
    /// The vectors that search for delimiters.
    type Vector: Vector;
    /// The distance between tab stops, if the grammar has a layout.
    const TAB: usize = 8;
}

/// The place of a lexer's source in its stream. The default is that of a source which is the whole input.
#[derive(Clone)]
pub struct Partial {
    pub(crate) origin: usize,
    pub(crate) first_columns: (usize, usize),
    ending: Ending,
    /// A token of the fast paths is final if it ends here or before. At 0, the fast paths are not tried.
    settled: usize,
    /// What has to come before the token at some place can be decided.
    pub(crate) wait: Option<(Standpoint, Wait)>,
}

/// All that decides the next scan: the offset in the stream, the mode, the category of the last token, and the flags.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Standpoint {
    pub(crate) offset: usize,
    mode: usize,
    last_category: u8,
    pub(crate) flags: u64,
}

impl Standpoint {
    fn of<G: Streamed>(lexer: &Lexer<'_, G>) -> Self {
        Self {
            offset: lexer.scanned_span().end,
            mode: lexer.context.mode(),
            last_category: lexer.context.last_category(),
            flags: lexer.context.flags(),
        }
    }
}

impl Default for Partial {
    #[inline]
    fn default() -> Self {
        Self { origin: 0, first_columns: (0, 0), ending: Ending::Finished, settled: usize::MAX, wait: None }
    }
}

impl Partial {
    /// Sets what follows a source of `length` bytes.
    pub(crate) fn set_ending(&mut self, ending: Ending, length: usize) {
        self.ending = ending;
        self.settled = match ending {
            Ending::Open if self.wait.is_some() => 0,
            Ending::Open => length.saturating_sub(MARGIN),
            Ending::Finished | Ending::Broken => usize::MAX,
        };
    }
}

impl<G: Streamed> Stream<G> for Partial {
    const IS_ON: bool = true;

    #[inline(always)]
    fn origin(&self) -> usize {
        self.origin
    }

    fn first_columns(&self) -> (usize, usize) {
        self.first_columns
    }

    #[inline(always)]
    fn ending(&self) -> Ending {
        self.ending
    }

    fn has_text_before(&self, offset: usize) -> bool {
        self.origin == 0 || offset >= G::BEHIND
    }

    #[cold]
    fn wait(lexer: &mut Lexer<'_, G>, need: Need<'_>) {
        ::core::debug_assert!(lexer.may_go_on() && lexer.scanner.start() == lexer.scanner.end());
        let wait = Wait::new(need, lexer.origin(), lexer.scanner.end()..lexer.scanner.input().len());
        lexer.stream.wait = Some((Standpoint::of(lexer), wait));
        lexer.stream.settled = 0;
    }

    fn is_waiting(lexer: &mut Lexer<'_, G>) -> bool {
        let Some((standpoint, _)) = lexer.stream.wait else { return false };
        if standpoint == Standpoint::of(lexer) {
            return true;
        }
        lexer.stream.wait = None;
        lexer.stream.set_ending(Ending::Open, lexer.scanner.input().len());
        false
    }

    #[inline(always)]
    fn scan<const COPY: u8>(lexer: &mut Lexer<'_, G>, entry: usize) -> u32
    where
        G: Grammar,
    {
        if lexer.stream.settled != 0 {
            let from = lexer.scanner.end();
            let action = lexer.scanner.scan::<COPY>(entry);
            let is_final = lexer.scanner.end() <= lexer.stream.settled && !lexer.scanner.fallback.is_cut_short();
            if is_final || !lexer.may_go_on() {
                return action;
            }
            lexer.scanner.fallback.take_cut_short();
            lexer.scanner.set_span(from..from);
            lexer.stream.settled = 0;
        }
        scan_exactly(lexer, entry)
    }
}

/// The action of the next match that is not simply skipped, by the tables. It is `END` if more input could change that match.
#[cold]
#[inline(never)]
fn scan_exactly<G: Streamed>(lexer: &mut Lexer<'_, G>, entry: usize) -> u32 {
    loop {
        lexer.scanner.pass();
        if Partial::is_waiting(lexer) {
            return G::END;
        }
        let (input, start) = (lexer.scanner.input(), lexer.scanner.end());
        match lexer.scanner.fallback.longest_so_far(G::TABLE, entry, input, start) {
            Ok((action, end)) => {
                lexer.scanner.set_span(start..end);
                if action != G::SKIP {
                    return action;
                }
            }
            Err(state) => {
                Partial::wait(lexer, Need::Decision(state));
                return G::END;
            }
        }
    }
}
