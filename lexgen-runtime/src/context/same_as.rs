//! Rules that match only the *tag* of their mode: the text of a group in the token that has entered it.
//!
//! Such a mode has entries without those rules, and as many with them. A scan from the first kind gives the longest
//! match as usual. If the input goes on with the tag, and that match is no longer, the second kind is run on the tag alone
//! and decides which rule wins.
//!
//! Comparing a long tag at each token would be quadratic where the input nearly has it. Gusfield's Z algorithm avoids
//! that: it keeps the last stretch of the input that is known to be like the start of the tag, and reads no byte of that again.
//!
//! In a mode whose rules compare a group, each such rule is run from the second kind of entry, beside the automaton of its
//! groups. The generator refuses the rules for which that could take quadratic time.

use super::super::grammar::Parts;
use super::super::heap::{Shared, Vec};
use super::super::lexer::base::Lexer;
use super::super::lexer::layers::{Need, Notes, Stream, Trail};
use super::super::prelude::*;
use super::super::scan::memo::{Bits, Memo};
use super::super::scan::table::Table;
use super::super::storage::Storage;
use super::modes::{Kept, Line, ModeStack};
use super::rules::{Comparison, Rules};
use super::stack::{Digest, mix};
use super::state::{Contextual, Modes};
use ::core::hash::{Hash, Hasher};

#[derive(Debug)]
struct TagText {
    bytes: Vec<u8>,
    /// For each offset: how many bytes from there on are like the start of the tag.
    alike: Vec<usize>,
    digest: u64,
}

impl TagText {
    /// How many bytes of `input` from `at` on are like the start of the tag. `stretch` is the one that is known.
    fn common(&self, input: &[u8], at: usize, stretch: &mut Range<usize>) -> usize {
        let extend = |mut length: usize, most: usize| {
            while length < most && input.get(at + length) == Some(&self.bytes[length]) {
                length += 1;
            }
            length
        };
        let mut length = 0;
        if stretch.contains(&at) {
            length = self.alike[at - stretch.start].min(stretch.end - at);
        } else if at < stretch.start && stretch.start - at < self.bytes.len() {
            // The lexer has gone back. Once the comparison reaches the stretch, it is one of the tag with itself.
            let gap = stretch.start - at;
            length = extend(0, gap);
            if length == gap {
                length += self.alike[gap].min(stretch.end - stretch.start);
            }
        }
        length = extend(length, self.bytes.len());
        // The stretch that reaches further is the better one, unless the lexer has gone so far back that it is of no use.
        let is_far_ahead = at < stretch.start && stretch.start - at > stretch.end - stretch.start;
        if at + length >= stretch.end || is_far_ahead {
            *stretch = at..at + length;
        }
        length
    }
}

/// The tag of a mode. Copies share it, since it may be long.
#[derive(Clone, Debug, Default)]
pub struct Tag(Option<Shared<TagText>>);

impl Tag {
    /// Its text, which is empty if the mode has no tag.
    pub fn text(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |tag| &tag.bytes)
    }

    fn is_shared_with(&self, other: &Self) -> bool {
        self.0.as_ref().map(Shared::as_ptr) == other.0.as_ref().map(Shared::as_ptr)
    }
}

impl Kept for Tag {
    #[inline]
    fn new(text: &[u8]) -> Self {
        if text.is_empty() {
            return Self(None);
        }
        let digest = text.iter().map(|&byte| byte as u64).fold(0, mix);
        let (mut tag, mut stretch) = (TagText { bytes: text.to_vec(), alike: Vec::new(), digest }, 0..0);
        tag.alike.push(text.len());
        for at in 1..text.len() {
            let length = tag.common(text, at, &mut stretch);
            tag.alike.push(length);
        }
        Self(Some(Shared::new(tag)))
    }
}

impl Digest for Tag {
    fn digest(&self) -> u64 {
        self.0.as_ref().map_or(0, |tag| tag.digest)
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.is_shared_with(other) || self.text() == other.text()
    }
}

impl Eq for Tag {}

impl Hash for Tag {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.digest().hash(hasher);
    }
}

/// What is known about one tag.
#[derive(Clone, Default)]
pub struct Compared {
    tag: Tag,
    /// Bytes of the source that are like its start.
    stretch: Range<usize>,
    /// A start state, and the state that the tag leads to from there.
    start_state: usize,
    end_state: usize,
}

impl Notes for Compared {
    fn drop_prefix(&mut self, _input: &[u8], _count: usize, _origin: usize, _tab: usize) {
        self.stretch = 0..0;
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
pub fn scan<G, B: Bits, Q: Line<Tag>>(
    lexer: &mut Lexer<'_, G>,
    rules: &Rules<'_>,
    table: &Table<'_>,
    comparisons: &[Comparison<impl Storage>],
    entry: usize,
) -> u32
where
    G: Contextual<Modes = ModeStack<Tag, Q>> + Parts<Fallback = Memo<B>, Compared = Compared>,
{
    G::Trail::begin_scan(lexer, entry);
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
        for comparison in comparisons {
            match longest_like_the_tag(lexer, table, comparison, firsts) {
                Ok(found) if found >= end && found > start => (action, end) = (comparison.action, found),
                Ok(_) => {}
                Err(need) => return wait(lexer, rules, need),
            }
        }
        lexer.scanner.set_span(start..end);
        return action;
    }

    let tag = lexer.context.modes.kept();
    if !tag.is_shared_with(&lexer.compared.tag) {
        lexer.compared = Compared { tag: tag.clone(), ..Compared::default() };
    }
    let known = &mut lexer.compared;
    if let Some(tag) = known.tag.0.as_ref().filter(|_| start < input.len()) {
        let length = tag.common(input, start, &mut known.stretch);
        lexer.trail.read_to(start + length + 1);
        if length < tag.bytes.len() && start + length == input.len() && may_go_on {
            let tag = Shared::clone(tag);
            return wait(lexer, rules, Need::Rest(&tag.bytes[length..]));
        }
        if length == tag.bytes.len() && start + length >= end {
            let first = table.start(entry + rules.entries / 2, input, start);
            if known.start_state != first {
                known.start_state = first;
                known.end_state = tag.bytes.iter().fold(first, |state, &byte| table.step(state, byte));
            }
            let (memo, verdict) = (&mut lexer.scanner.fallback, table.verdict(known.end_state));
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

/// The end of the longest match that a rule wins with a group like the tag, or else the start.
///
/// `firsts` are the start states without the rules that compare, and with them.
fn longest_like_the_tag<G, B: Bits, Q: Line<Tag>>(
    lexer: &mut Lexer<'_, G>,
    table: &Table<'_>,
    &Comparison { action, ref groups, group, is_by_length }: &Comparison<impl Storage>,
    firsts: [usize; 2],
) -> Result<usize, Need<'static>>
where
    G: Contextual<Modes = ModeStack<Tag, Q>> + Parts<Fallback = Memo<B>>,
{
    let (input, start, may_go_on) = (lexer.scanner.input(), lexer.scanner.end(), lexer.may_go_on());
    let (text, tag, memo) = (&input[start..], lexer.context.modes.kept().text(), &mut lexer.scanner.fallback);
    let (mut states, mut threads, mut end) = (firsts, groups.start::<G::Registers>(), start);
    // The group mostly stays the same while the match grows, and is then compared only once.
    let mut last: (Option<Range<usize>>, bool) = (None, false);
    // Once the two states are the same, no rule that compares is alive.
    while states[0] != states[1] && threads.at < text.len() {
        let from = threads.at;
        groups.step(&mut threads, text);
        states = states.map(|state| text[from..threads.at].iter().fold(state, |state, &byte| table.step(state, byte)));
        let (verdict, span) = (table.verdict(states[1]), groups.group(&threads, group));
        if verdict != action && table.test(verdict).is_none() {
            continue;
        }
        if span != last.0 {
            let own = span.clone().and_then(|span| text.get(span));
            last = (span, own.is_some_and(|own| if is_by_length { own.len() >= tag.len() } else { own == tag }));
        }
        let decided = if last.1 { memo.decide(table, verdict, input, start + threads.at) } else { table.cold() };
        if last.1 && decided != verdict {
            lexer.trail.read_to(memo.reach(start + threads.at));
        }
        if let Some(state) = if may_go_on { memo.take_cut_short() } else { None } {
            return Err(Need::Decision(state));
        }
        if decided == action {
            end = start + threads.at;
        }
    }
    lexer.trail.read_to(start + threads.at + 1);
    if may_go_on && states[0] != states[1] && table.is_open(states[1]) { Err(Need::MoreText) } else { Ok(end) }
}

fn wait<G: Parts>(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>, need: Need<'_>) -> u32 {
    G::Stream::wait(lexer, need);
    rules.end()
}
