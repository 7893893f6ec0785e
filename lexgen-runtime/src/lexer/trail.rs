//! How far the input was read for an item.
//!
//! The fast paths keep no count of that. So the lexer only notes where its last scan started, and the tables go over that
//! scan again if someone asks.

use super::super::prelude::*;
use super::super::scan::memo::Tabled;
use super::super::scan::scanner::Flags;
use super::super::scan::table::Table;
use super::base::Lexer;
use super::layers::{Peek, Trail};

/// The scans that the last item has taken.
#[derive(Clone, Copy, Default)]
pub struct Scans {
    /// How far those before the last have read.
    looked_to: usize,
    /// The entry and the offset from which the last one started.
    last: Option<(usize, usize)>,
}

impl<G: Tabled<Trail = Self>> Trail<G> for Scans {
    const IS_ON: bool = true;

    #[inline(always)]
    fn begin_scan(lexer: &mut Lexer<'_, G>, entry: usize) {
        Self::close_scan(lexer);
        lexer.trail.last = Some((entry, lexer.scanner.end()));
    }

    #[inline(always)]
    fn close_scan(lexer: &mut Lexer<'_, G>) {
        if lexer.trail.last.is_some() {
            lexer.trail = Self { looked_to: scanned_to(lexer), last: None };
        }
    }

    #[inline(always)]
    fn read_to(&mut self, offset: usize) {
        self.looked_to = self.looked_to.max(offset);
    }

    fn drop_prefix(&mut self, count: usize) {
        self.looked_to = self.looked_to.saturating_sub(count);
    }
}

/// The offset in the stream up to which the input was read to decide the last item.
pub fn looked_to<G: Tabled<Trail = Scans>>(lexer: &Lexer<'_, G>) -> usize {
    match lexer.peek.before() {
        Some(before) => before.span.end.max(lexer.origin() + before.trail.looked_to.min(lexer.scanner.input().len())),
        None => lexer.origin() + scanned_to(lexer),
    }
}

/// The same in the source, for the scanner's last match.
fn scanned_to<G: Tabled<Trail = Scans>>(lexer: &Lexer<'_, G>) -> usize {
    let (scanner, table) = (&lexer.scanner, G::TABLE);
    let (input, flags) = (scanner.input(), scanner.fallback.flags.bits());
    let mut most = lexer.trail.looked_to.max(scanner.end());
    if let Some((entry, mut at)) = lexer.trail.last {
        most = most.max(scanner.end() + 1);
        if at < scanner.fallback.horizon {
            // Going over a scan that the memo has cut short could take quadratic time.
            return most.max(scanner.fallback.reach(scanner.end())).min(input.len());
        }
        while at <= scanner.start() && at < input.len() {
            let (action, end) = scanner.fallback.blank().longest(table, entry, input, at);
            most = most.max(reach(table, flags, table.start(entry, input, at), input, at, end));
            if action != G::SKIP {
                break;
            }
            at = end;
        }
    }
    most.min(input.len())
}

/// How far a scan reads that is in `state` at `at`, together with the lookaheads that it runs from `end` on.
fn reach(table: &Table<'_>, flags: u64, mut state: usize, input: &[u8], mut at: usize, end: usize) -> usize {
    let mut most = at;
    while state != 0 {
        let mut verdict = if at >= end { table.choose(table.verdict(state), flags).0 } else { table.cold() };
        while let Some(&[look, yes, no]) = table.test(verdict) {
            let (mut look, mut ahead) = (look as usize, at);
            while !table.is_decided(look) && ahead < input.len() {
                look = table.step(look, input[ahead]);
                ahead += 1;
            }
            most = most.max(ahead);
            verdict = if table.verdict(look) == table.cold() { no } else { yes };
        }
        if at == input.len() {
            break;
        }
        state = table.step(state, input[at]);
        at += 1;
    }
    most.max(at)
}
