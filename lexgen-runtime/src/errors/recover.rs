//! Decides how much text an error covers where no rule matches.
//!
//! The automaton is run again from the error's start, a character at a time:
//!
//! ```text
//! ?!? a         nothing starts with `?`: the error is the whole run of such characters
//! "a\qb" c      it fails at `q`, inside a repetition: `\q` is dropped, and the scan goes on to the closing quote
//! 'ab' c        it fails at `b`, outside a repetition, and can end only with `'`: the error runs to the next `'` of the line
//! "ab⏎          it fails in any other way: the error is all that was read before
//! ```
//!
//! An error covers all that was read for it but a few bytes, so time stays linear. Only the search for an ending can read more in
//! vain, and `find_ending` bounds that.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::lexer::callbacks;
use super::super::lexer::host::{Fault, Host, Item};
use super::super::lexer::layers::{Cause, Context, Need, Stream, Trail};
use super::super::prelude::*;
use super::super::scan::memo::Tabled;
use super::super::scan::scanner::width_of;
use super::super::scan::table::{SLACK, Table};
use super::diagnose::Explanation;
use super::message::Expectation;

/// What is known about a state in which a token has begun, but may not be complete.
#[derive(Clone, Copy, Debug)]
pub struct Unfinished<'a> {
    /// The state.
    pub state: u32,
    /// If it is inside a repetition: the state in which a round of that starts. Otherwise 0.
    pub round: u32,
    /// The index of the token's kind, if only one is possible.
    pub kind: Option<u32>,
    /// Inside a repetition: a shortest text that ends the token from the start of a round.
    pub closer: &'a str,
    /// The signs with which the token has to end, if they close something as a quote does.
    pub ending: &'a str,
}

/// The automaton, and its unfinished states in ascending order.
#[derive(Clone, Copy)]
pub struct Recovery<'a> {
    /// The automaton.
    pub table: &'a Table<'a>,
    /// The states that are not listed are in no repetition, and have no certain kind.
    pub states: &'a [Unfinished<'a>],
    /// The flags that are on.
    pub flags: u64,
}

/// How far a rule that is off is followed, to see whether it would match. Beyond that, it is taken to.
const MOST_WITHOUT_FLAGS: usize = 1024;

/// How far the search for an ending goes whatever it meets.
const NEAR: usize = 256;

/// The first thing that is wrong with a token that has begun.
#[derive(Clone)]
pub struct Flaw {
    /// The state that could not go on.
    pub state: usize,
    /// The piece that has been dropped, or else the empty place where the token breaks off.
    pub at: Range<usize>,
}

/// What a scan has made of an error.
pub struct Recovered {
    /// The offset after the error.
    pub end: usize,
    /// The offset after all that was read. It is past the input if the end of that has played a part.
    pub read_to: usize,
    /// `None` if the error starts no token.
    pub flaw: Option<Flaw>,
    /// The kind of token that was being read, if that is certain.
    pub kind: Option<u32>,
}

impl<'a> Recovery<'a> {
    /// What is known about a state.
    pub fn about(&self, state: usize) -> Unfinished<'a> {
        match self.states.binary_search_by_key(&state, |known| known.state as usize) {
            Ok(index) => self.states[index],
            Err(_) => Unfinished { state: state as u32, round: 0, kind: None, closer: "", ending: "" },
        }
    }

    /// The state after the character at `at`, and the offset after it.
    fn step(&self, mut state: usize, input: &[u8], at: usize) -> (usize, usize) {
        let after = input.len().min(at + width_of(input[at], self.table.is_text));
        for &byte in &input[at..after] {
            state = if state == 0 { 0 } else { self.table.step(state, byte) };
        }
        (self.table.pass(state, self.flags).0, after)
    }

    /// The same for the first character of a token.
    fn first_step(&self, entry: usize, input: &[u8], at: usize) -> (usize, usize) {
        self.step(self.table.pass(self.table.start(entry, input, at), self.flags).0, input, at)
    }

    /// The cause of the error at `start`, its end, and the offset after all that was read for it.
    pub fn cause(&self, entries: Entries, input: &[u8], start: usize) -> (Cause, usize, usize) {
        let Recovered { end, read_to, kind, .. } = self.scan(entries, input, start);
        let (missing_flag, looked_to) = self.missing_flag(entries.own, input, start..end);
        let cause = Cause { entry: entries.own, flags: self.flags, missing_flag, ..Cause::new(Fault::NoMatch, kind) };
        (cause, end, read_to.max(looked_to))
    }

    /// A flag but for which a rule would match at the start of an error, and the offset after all that was read to tell.
    fn missing_flag(&self, entry: usize, input: &[u8], error: Range<usize>) -> (Option<u8>, usize) {
        let (table, mut at) = (self.table, error.start);
        let mut state = if table.questions.is_empty() { 0 } else { table.start(entry, input, at) };
        // Of the flags that were asked for, one that is enough by itself is best.
        let best = |asked: u64, is_enough: &dyn Fn(u64) -> bool| {
            let candidates = || (0..64u8).filter(move |index| (asked >> index) & 1 != 0);
            candidates().find(|index| is_enough(self.flags ^ (1 << index))).or_else(|| candidates().next_back())
        };
        while state != 0 {
            let verdict = table.verdict(state);
            let (chosen, asked) = table.choose(verdict, self.flags);
            if asked != 0 && chosen == table.cold() {
                return (best(asked, &|flags| table.choose(verdict, flags).0 != table.cold()), at);
            }
            if at > error.end + MOST_WITHOUT_FLAGS {
                let (passed, asked) = table.pass(state, self.flags);
                return (best(asked, &|flags| table.pass(state, flags).0 != 0).filter(|_| passed == 0), at);
            }
            state = input.get(at).map_or(0, |&byte| table.step(state, byte));
            at += 1;
        }
        (None, at)
    }

    /// The error at `start`, where no rule has matched from `entries.own`.
    fn scan(&self, entries: Entries, input: &[u8], start: usize) -> Recovered {
        let (state, after) = self.first_step(entries.own, input, start);
        if state == 0 { self.scan_junk(entries, input, after) } else { self.scan_token(state, input, start..after) }
    }

    /// What is wrong with the token that has begun at `start`, if one has.
    pub fn explain(&self, entry: usize, input: &[u8], start: usize) -> Option<Explanation<'a>> {
        let (state, after) = self.first_step(entry, input, start);
        let Flaw { state, at } =
            if state == 0 { return None } else { self.scan_token(state, input, start..after).flaw? };
        let closer = self.about(state).closer;
        let expected = if at.is_empty() && !closer.is_empty() {
            Expectation::closing(closer)
        } else {
            Expectation::characters(|byte| self.table.pass(self.table.step(state, byte), self.flags).0 != 0)
        };
        Some(Explanation { at, expected })
    }

    fn scan_junk(&self, entries: Entries, input: &[u8], mut at: usize) -> Recovered {
        loop {
            let is_over = at == input.len() || (entries.line_ends_mode && is_line_break(input[at]));
            let (state, after) = if is_over { (1, at + 1) } else { self.first_step(entries.after_error, input, at) };
            if state != 0 {
                return Recovered { end: at, read_to: after, flaw: None, kind: None };
            }
            at = after;
        }
    }

    /// Goes on with a token whose `first` character has led to `state`.
    fn scan_token(&self, mut state: usize, input: &[u8], first: Range<usize>) -> Recovered {
        let (mut piece_start, mut at) = (first.start, first.end);
        let (mut flaw, mut complete_at, mut read_to): (Option<Flaw>, Option<usize>, usize) = (None, None, at);
        // The earliest ending counts. A later one may take in more, as `}'` does in `'\u{1`.
        let mut ending = "";
        loop {
            let verdict = self.table.choose(self.table.verdict(state), self.flags).0;
            if flaw.is_some() && verdict != self.table.cold() {
                if self.table.test(verdict).is_some() {
                    read_to = at + SLACK + 2;
                }
                if self.table.decide(verdict, input, at) != self.table.cold() {
                    complete_at = Some(at);
                }
            }
            let known = self.about(state);
            let round = known.round as usize;
            ending = if ending.is_empty() { known.ending } else { ending };
            if round == 0 || round == state {
                piece_start = at;
            }
            let (next, after) = if at < input.len() { self.step(state, input, at) } else { (0, at + 1) };
            read_to = read_to.max(after);
            // Once the token is complete, it is made longer only by what follows closely. That keeps time linear.
            if next != 0 && complete_at.is_none_or(|end| at - end < SLACK) {
                (state, at) = (next, after);
                continue;
            }
            let is_within_a_line = complete_at.is_none() && input.get(at).is_some_and(|&byte| !is_line_break(byte));
            let can_drop = round != 0 && is_within_a_line;
            if is_within_a_line && round == 0 {
                let (end, searched_to) = find_ending(input, first.start..at, ending.as_bytes());
                read_to = read_to.max(searched_to);
                if let Some(end) = end {
                    let escape_start = at - (input[at - 1] == b'\\') as usize;
                    let piece = if end == at + ending.len() { at..at } else { escape_start..after };
                    let kind = self.about(flaw.get_or_insert(Flaw { state, at: piece }).state).kind;
                    return Recovered { end, read_to, flaw, kind };
                }
            }
            // In `"\x"` the quote is no part of the faulty piece. In `"\"` it is, since it was meant as an escape.
            let is_past_first =
                || at > piece_start && at > piece_start + width_of(input[piece_start], self.table.is_text);
            let has_its_own_meaning = || is_past_first() && ![0, round].contains(&self.step(round, input, at).0);
            let piece_end = if can_drop && !has_its_own_meaning() { after } else { at };
            let first_flaw =
                flaw.get_or_insert(Flaw { state, at: if can_drop { piece_start..piece_end } else { at..at } });
            if !can_drop {
                let kind = self.about(first_flaw.state).kind;
                return Recovered { end: complete_at.unwrap_or(at), read_to, flaw, kind };
            }
            (state, at) = (round, piece_end);
        }
    }
}

fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// The offset after the first `ending` on the line of a token that has failed after `read`, and the offset after all that was searched.
///
/// Beyond [`NEAR`], the search stops at the byte with which the token has started. Otherwise each `<` of a long line without
/// a `>` would search all of it.
fn find_ending(input: &[u8], read: Range<usize>, ending: &[u8]) -> (Option<usize>, usize) {
    // Nothing is there to be closed if only letters and digits have been read, as in `12` for `12%`.
    if ending.is_empty() || input[read.clone()].iter().all(u8::is_ascii_alphanumeric) {
        return (None, read.end);
    }
    let mut at = read.end;
    while !input[at..].starts_with(ending) {
        let stops = |&byte: &u8| is_line_break(byte) || (at >= read.end + NEAR && byte == input[read.start]);
        if input.get(at).is_none_or(stops) {
            return (None, at + if at >= read.end + NEAR { ending.len() } else { 1 });
        }
        at += 1;
    }
    (Some(at + ending.len()), at + ending.len())
}

/// The entries that the scan of an error starts from.
#[derive(Clone, Copy, Default)]
pub struct Entries {
    /// That from which no rule has matched.
    pub own: usize,
    /// That of the next token, with any `same_as` rules taking part.
    pub after_error: usize,
    /// Whether a line break that no rule takes ends the mode, and so is no part of the error.
    pub line_ends_mode: bool,
}

/// A grammar with `option recover`.
pub trait Recovering: Tabled {
    /// Its unfinished states.
    const UNFINISHED: &'static [Unfinished<'static>];

    /// The entries for an error at the lexer's last match.
    #[inline(always)]
    fn entries(_lexer: &Lexer<'_, Self>) -> Entries {
        Entries::default()
    }

    /// All that recovery needs.
    #[inline(always)]
    fn recovery(flags: u64) -> Recovery<'static> {
        Recovery { table: Self::TABLE, states: Self::UNFINISHED, flags }
    }
}

/// Makes the last match, an error of one character, as long as it should be. A stream may have to wait for more text first.
#[cold]
#[inline(never)]
fn extend<G: Recovering>(lexer: &mut Lexer<'_, G>) -> Option<Cause> {
    let (input, start, entries) = (lexer.scanner.input(), lexer.scanner.start(), G::entries(lexer));
    let (cause, end, read_to) = G::recovery(lexer.context.flags()).cause(entries, input, start);
    if read_to > input.len() && lexer.may_go_on() {
        lexer.rewind();
        <G as Parts>::Stream::wait(lexer, Need::MoreText);
        return None;
    }
    lexer.trail.read_to(read_to);
    lexer.scanner.set_span(start..end);
    Some(cause)
}

/// The item where no rule has matched.
#[inline]
pub fn no_match<'s, H: Host<'s, Grammar: Recovering>>(host: &mut H) -> Option<Item<'s, H>> {
    let cause = extend(host.lexer_mut())?;
    callbacks::fail_by(host, cause)
}
