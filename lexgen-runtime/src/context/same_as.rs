//! Rules that match only the *tag* of their mode: the text of a group in the token that has entered it.
//!
//! Such a mode has entries without those rules, and as many with them. A scan from the first kind gives the longest
//! match as usual. If the input goes on with the tag, and that match is no longer, the second kind is run on the tag alone
//! and decides which rule wins.
//!
//! In a mode whose rules compare a group, each such rule is run from the second kind of entry, beside the automaton of its
//! groups. The generator refuses the rules for which that could take quadratic time.
//!
//! One long text may still be scanned many times, if `otherwise pop` leaves one mode after another at its start. So the second
//! scan from a place lists the groups of all matches there, as `Offers`. Each further mode only looks its tag up in that list.

use super::super::grammar::Parts;
use super::super::heap::{Shared, Vec};
use super::super::lexer::base::Lexer;
use super::super::lexer::layers::{Context, Need, Notes, Stream, Trail};
use super::super::prelude::*;
use super::super::scan::memo::{Bits, Memo};
use super::super::scan::scanner::Flags;
use super::super::scan::table::Table;
use super::super::storage::Storage;
use super::groups::{Registers, Threads};
use super::modes::{Kept, Lineup, ModeStack};
use super::rules::{Comparison, Rules};
use super::stack::Digest;
use super::state::{Contextual, Modes};
use super::tag::digest_with;

pub use super::tag::Tag;

/// Up to this many bytes, it is cheaper to compare or scan a text again than to keep what is known about it.
const SHORT: usize = 32;

/// What is known about one long tag.
#[derive(Clone, Default)]
struct Known {
    tag: Tag,
    /// Bytes of the stream that are like the start of the tag.
    stretch: Range<usize>,
    /// Start states, each with the state that the tag leads to from there.
    end_states: Vec<(usize, usize)>,
}

/// The groups that one rule's matches have at one place, whatever the tag.
struct Offers {
    /// The entry of the scan, and the rule's action.
    key: (usize, u32),
    /// The digest of each group's text, in ascending order.
    digests: Vec<u64>,
    /// The length of the longest group, if there is any.
    longest: Option<usize>,
    /// How many bytes from the start of the matches have been read.
    read: usize,
}

/// What earlier comparisons have found out.
#[derive(Clone, Default)]
pub struct Compared {
    /// One tag for each power of two of length. A tag thus gives way only to one that has taken about as long to read as it
    /// takes to compare, however modes with different tags alternate.
    tags: Vec<Known>,
    /// The offset in the stream and the flags of the last long scan of a rule that compares a group, and its offers.
    scanned_at: Option<(usize, u64)>,
    offers: Vec<Shared<Offers>>,
}

impl Notes for Compared {}

impl Compared {
    /// What is known about a tag, unless the tag is short.
    #[inline]
    fn about(&mut self, tag: &Tag) -> Option<&mut Known> {
        let size = (tag.text().len() / SHORT).checked_ilog2()? as usize;
        if self.tags.len() <= size {
            self.tags.resize(size + 1, Known::default());
        }
        let known = &mut self.tags[size];
        if !known.tag.is_shared_with(tag) {
            *known = Known { tag: tag.clone(), ..Known::default() };
        }
        Some(known)
    }

    /// How many bytes at the start of `rest`, which lies at `offset` in the stream, are like the start of the tag.
    #[inline]
    fn common(&mut self, tag: &Tag, rest: &[u8], offset: usize) -> usize {
        match self.about(tag) {
            Some(known) => tag.common(rest, offset, &mut known.stretch),
            None => tag.text().iter().zip(rest).take_while(|(ours, theirs)| ours == theirs).count(),
        }
    }

    /// The state that the tag leads to from `first`.
    fn end_state(&mut self, tag: &Tag, table: &Table<'_>, first: usize) -> usize {
        let walk = || tag.text().iter().fold(first, |state, &byte| table.step(state, byte));
        let Some(Known { end_states, .. }) = self.about(tag) else { return walk() };
        let index = end_states.iter().position(|known| known.0 == first).unwrap_or_else(|| {
            end_states.push((first, walk()));
            end_states.len() - 1
        });
        end_states[index].1
    }
}

/// Whether the current mode has rules with `same_as`, and so has to be scanned by [`scan`].
#[inline(always)]
pub fn applies<G: Contextual>(lexer: &Lexer<'_, G>, rules: &Rules<'_>) -> bool {
    // The first test is of constants but for the mode, and spares the first mode a lookup.
    let mode = lexer.context.modes.current();
    (mode != 0 || rules.modes[0].has_same_as) && rules.modes[mode].has_same_as
}

/// The action of the next match in such a mode. It may be a skip.
#[inline(never)]
pub fn scan<G, B: Bits, F: Flags, K: Kept + AsRef<Tag>, Q: Lineup<K>>(
    lexer: &mut Lexer<'_, G>,
    rules: &Rules<'_>,
    table: &Table<'_>,
    comparisons: &[Comparison<impl Storage>],
    entry: usize,
) -> u32
where
    G: Contextual<Modes = ModeStack<K, Q>> + Parts<Fallback = Memo<B, F>, Compared = Compared>,
{
    lexer.begin_scan(entry);
    lexer.scanner.pass();
    if G::Stream::is_waiting(lexer) {
        return rules.end();
    }
    let (input, start, may_go_on) = (lexer.scanner.input(), lexer.scanner.end(), lexer.may_go_on());
    let memo = &mut lexer.scanner.fallback;
    let usual = if may_go_on {
        memo.longest_so_far(table, entry, input, start)
    } else {
        Ok(memo.longest(table, entry, input, start))
    };
    let (mut action, mut end) = match usual {
        Ok(found) => found,
        Err(state) => return wait(lexer, rules, Need::Decision(state)),
    };

    if !comparisons.is_empty() && rules.modes[lexer.context.modes.current()].compares_groups {
        let firsts = [entry, entry + rules.entries / 2].map(|entry| table.start(entry, input, start));
        let (place, mut has_scanned_far) = ((lexer.scanned_span().end, lexer.context.flags()), false);
        let is_repeated = lexer.compared.scanned_at == Some(place);
        for comparison in comparisons {
            let matches = || Matches::<G::Registers, _>::new(table, comparison, firsts, &input[start..]);
            if is_repeated && !is_offered(lexer, entry, matches()) {
                continue;
            }
            let mut matches = matches();
            match longest_like_the_tag(lexer, &mut matches) {
                Ok(found) if found >= end && found > start => (action, end) = (comparison.action, found),
                Ok(_) => {}
                Err(need) => return wait(lexer, rules, need),
            }
            has_scanned_far |= matches.threads.at > SHORT;
        }
        if has_scanned_far && !is_repeated {
            lexer.compared.scanned_at = Some(place);
            lexer.compared.offers.clear();
        }
        lexer.scanner.set_span(start..end);
        return action;
    }

    let (offset, tag) = (lexer.scanned_span().end, lexer.context.modes.kept().as_ref());
    let whole = tag.text().len();
    if whole > 0 && start < input.len() {
        let length = lexer.compared.common(tag, &input[start..], offset);
        lexer.trail.read_to(start + length + 1);
        if length < whole && start + length == input.len() && may_go_on {
            // A wait copies the bytes that it waits for, so it takes no more of a long tag than this scan has cost. If all of
            // those come, the next scan waits for further ones.
            let (tag, awaited) = (tag.clone(), whole.min(length + SHORT + (end - start)));
            return wait(lexer, rules, Need::Rest(&tag.text()[length..awaited]));
        }
        if length == whole && start + length >= end {
            let first = table.start(entry + rules.entries / 2, input, start);
            let verdict = table.verdict(lexer.compared.end_state(tag, table, first));
            let memo = &mut lexer.scanner.fallback;
            let decided = memo.decide(table, verdict, input, start + length);
            if decided != verdict {
                lexer.trail.read_to(memo.reach(start + length));
            }
            if let Some(state) = if may_go_on { memo.take_cut_short() } else { None } {
                return wait(lexer, rules, Need::Decision(state));
            }
            if decided != table.cold() {
                (action, end) = (decided, start + length);
            }
        }
    }
    lexer.scanner.set_span(start..end);
    action
}

/// Runs a rule that compares a group over a text, and stops wherever the rule may win.
struct Matches<'a, R, S: Storage> {
    table: &'a Table<'a>,
    comparison: &'a Comparison<S>,
    text: &'a [u8],
    /// The states without the rules that compare, and with them. Once they are the same, no such rule is alive.
    states: [usize; 2],
    threads: Threads<R>,
}

impl<'a, R: Registers, S: Storage> Matches<'a, R, S> {
    #[inline(always)]
    fn new(table: &'a Table<'a>, comparison: &'a Comparison<S>, states: [usize; 2], text: &'a [u8]) -> Self {
        Self { table, comparison, text, states, threads: comparison.groups.start() }
    }

    /// Goes on to the end of the next match. Gives its verdict, which may need a lookahead, and the bytes of its group.
    #[inline(always)]
    fn advance(&mut self) -> Option<(u32, Option<Range<usize>>)> {
        let (table, groups, &Comparison { action, group, .. }) = (self.table, &self.comparison.groups, self.comparison);
        while self.states[0] != self.states[1] && self.threads.at < self.text.len() {
            let from = self.threads.at;
            groups.step(&mut self.threads, self.text);
            let bytes = &self.text[from..self.threads.at];
            self.states = self.states.map(|state| bytes.iter().fold(state, |state, &byte| table.step(state, byte)));
            let verdict = table.verdict(self.states[1]);
            if verdict == action || table.is_choice(verdict) || table.test(verdict).is_some() {
                return Some((verdict, groups.group(&self.threads, group)));
            }
        }
        None
    }

    /// After the last match: whether more text could bring another.
    fn is_open(&self, flags: u64) -> bool {
        self.states[0] != self.states[1] && self.table.is_open(self.states[1], flags)
    }
}

/// The end of the longest match that a rule wins with a group like the tag, or else the start.
fn longest_like_the_tag<G, B: Bits, F: Flags, K: Kept + AsRef<Tag>, Q: Lineup<K>>(
    lexer: &mut Lexer<'_, G>,
    matches: &mut Matches<'_, G::Registers, impl Storage>,
) -> Result<usize, Need<'static>>
where
    G: Contextual<Modes = ModeStack<K, Q>> + Parts<Fallback = Memo<B, F>>,
{
    let (input, start, may_go_on) = (lexer.scanner.input(), lexer.scanner.end(), lexer.may_go_on());
    let (tag, memo) = (lexer.context.modes.kept().as_ref().text(), &mut lexer.scanner.fallback);
    let (table, &Comparison { action, is_by_length, .. }, mut end) = (matches.table, matches.comparison, start);
    // The group mostly stays the same while the match grows, and is then compared only once.
    let mut last: (Option<Range<usize>>, bool) = (None, false);
    while let Some((verdict, span)) = matches.advance() {
        let at = start + matches.threads.at;
        if span != last.0 {
            let own = span.clone().and_then(|span| matches.text.get(span));
            last = (span, own.is_some_and(|own| if is_by_length { own.len() >= tag.len() } else { own == tag }));
        }
        let decided = if last.1 { memo.decide(table, verdict, input, at) } else { table.cold() };
        if last.1 && decided != verdict {
            lexer.trail.read_to(memo.reach(at));
        }
        if let Some(state) = if may_go_on { memo.take_cut_short() } else { None } {
            return Err(Need::Decision(state));
        }
        if decided == action {
            end = at;
        }
    }
    lexer.trail.read_to(start + matches.threads.at + 1);
    if may_go_on && matches.is_open(lexer.context.flags()) { Err(Need::MoreText) } else { Ok(end) }
}

/// Whether one of the matches may have a group like the tag. Only the first call for a place and an entry reads the text.
#[cold]
fn is_offered<G, B: Bits, F: Flags, K: Kept + AsRef<Tag>, Q: Lineup<K>>(
    lexer: &mut Lexer<'_, G>,
    entry: usize,
    matches: Matches<'_, G::Registers, impl Storage>,
) -> bool
where
    G: Contextual<Modes = ModeStack<K, Q>> + Parts<Fallback = Memo<B, F>, Compared = Compared>,
{
    let (key, is_by_length) = ((entry, matches.comparison.action), matches.comparison.is_by_length);
    if lexer.compared.offers.iter().all(|offers| offers.key != key) {
        let Some(offers) = list_offers(lexer, key, matches) else { return true };
        lexer.compared.offers.push(Shared::new(offers));
    }
    let Some(offers) = lexer.compared.offers.iter().find(|offers| offers.key == key) else { return true };
    lexer.trail.read_to(lexer.scanner.end() + offers.read);
    let tag = lexer.context.modes.kept().as_ref();
    if is_by_length {
        offers.longest >= Some(tag.text().len())
    } else {
        offers.digests.binary_search(&tag.digest()).is_ok()
    }
}

/// The offers of all matches, unless a stream may bring more of them.
fn list_offers<G: Parts<Fallback = Memo<B, F>>, B: Bits, F: Flags, R: Registers>(
    lexer: &mut Lexer<'_, G>,
    key: (usize, u32),
    mut matches: Matches<'_, R, impl Storage>,
) -> Option<Offers> {
    let (input, start, may_go_on) = (lexer.scanner.input(), lexer.scanner.end(), lexer.may_go_on());
    let (memo, mut spans, mut read_to) = (&mut lexer.scanner.fallback, Vec::new(), start);
    while let Some((verdict, span)) = matches.advance() {
        let at = start + matches.threads.at;
        let decided = memo.decide(matches.table, verdict, input, at);
        if decided != verdict {
            read_to = memo.reach(at);
        }
        // An offer too many costs only time, so a lookahead that a stream has yet to decide counts as holding.
        if decided == key.1 || (may_go_on && memo.is_cut_short()) {
            spans.extend(
                span.filter(|span| matches.text.get(span.clone()).is_some()).map(|span| (span.start, span.end)),
            );
        }
    }
    if may_go_on {
        memo.take_cut_short();
        if matches.is_open(memo.flags.bits()) {
            return None;
        }
    }
    // In this order, each digest continues the one before unless its group starts elsewhere.
    spans.sort_unstable();
    spans.dedup();
    let (mut digests, mut last) = (Vec::new(), (usize::MAX, 0, 0));
    for &(from, to) in &spans {
        let (known_to, known) = if from == last.0 { (last.1, last.2) } else { (from, 0) };
        last = (from, to, digest_with(known, &matches.text[known_to..to]));
        digests.push(last.2);
    }
    digests.sort_unstable();
    let (longest, read) =
        (spans.iter().map(|(from, to)| to - from).max(), (read_to - start).max(matches.threads.at + 1));
    Some(Offers { key, digests, longest, read })
}

fn wait<G: Parts>(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>, need: Need<'_>) -> u32 {
    G::Stream::wait(lexer, need);
    rules.end()
}
