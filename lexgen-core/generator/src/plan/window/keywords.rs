//! Lists the keywords: the segments whose action is not the usual one of their first byte.
//!
//! The search is depth first, over the texts that lead to rare nodes. If the window folds case, one *key* stands for
//! several *spellings*, as `if` does for `if`, `If`, `iF` and `IF`, and the search follows them all at once.

use super::segments::{Segments, rows};
use super::{CASE, Cut, Usual};
use crate::ids::ActionId;
use crate::plan::ByteSet;
use lexgen_automata::order::Order;

/// The length of a key. A longer keyword sends the words that start like it to the automaton.
const KEY_LENGTH: usize = 16;
/// The search may visit this many keys for each node, and `SPARE_VISITS` more.
const VISITS_PER_NODE: usize = 8;
const SPARE_VISITS: usize = 512;
/// Each first byte may use half of the visits that are left, and this many more.
const LEAST_SHARE: usize = 64;

/// An entry of the perfect hash.
#[derive(Clone, Debug)]
pub struct Keyword {
    /// The key, which is folded if the window folds.
    pub text: Vec<u8>,
    /// The keyword's action and the usual one. `None` if the lookup has to miss, so that the automaton decides.
    pub change: Option<(ActionId, Option<ActionId>)>,
}

/// One of the texts that have the key being visited.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    first_byte: u8,
    node: usize,
    row: usize,
}

struct Search<'a> {
    segments: &'a Segments<'a>,
    marks: &'a [ByteSet],
    words: ByteSet,
    usual: &'a mut [[Usual; 256]],
    found: Vec<Keyword>,
    /// How many more keys may be visited for the current first byte.
    visits_left: usize,
}

/// Also adds to `usual` what must not follow a keyword, and clears it for first bytes that have too many keywords.
pub(super) fn find(segments: &Segments, cut: &Cut, usual: &mut [[Usual; 256]]) -> Vec<Keyword> {
    let mut allowance = VISITS_PER_NODE * segments.nodes.len() + SPARE_VISITS;
    let mut search = Search { segments, marks: &cut.marks, words: cut.words, usual, found: Vec::new(), visits_left: 0 };
    for key in search.keys(ByteSet::default().complement()) {
        let share = allowance / 2 + LEAST_SHARE;
        search.visits_left = share;
        search.start_with(key);
        allowance = allowance.saturating_sub(share - search.visits_left);
    }
    search.found
}

impl Search<'_> {
    /// What these bytes become in a key.
    fn keys(&self, bytes: ByteSet) -> Vec<u8> {
        let mut keys = ByteSet::default();
        for byte in bytes.bytes() {
            keys.add(if self.segments.fold { byte | CASE } else { byte });
        }
        keys.bytes().collect()
    }

    /// The bytes that become this byte of a key.
    fn bytes_of(&self, key: u8) -> impl Iterator<Item = u8> + use<> {
        [key, key ^ CASE].into_iter().take(if self.segments.fold { 2 } else { 1 })
    }

    /// Finds the keywords whose key starts with this byte.
    fn start_with(&mut self, key: u8) {
        let (mut spellings, mut left_out): (Vec<Spelling>, Vec<u8>) = (Vec::new(), Vec::new());
        for byte in self.bytes_of(key) {
            // Folded, a control character looks like a digit or a sign, which is more worth having.
            let is_worth_it = byte == key || byte > CASE || b"\t\n\r".contains(&byte);
            match self.segments.firsts.iter().find(|first| first.bytes.has(byte)) {
                Some(first) if is_worth_it => {
                    let row = self.segments.first_row(self.marks, first.bytes);
                    spellings.push(Spelling { first_byte: byte, node: first.target, row });
                }
                _ => left_out.push(byte),
            }
        }
        let found_before = self.found.len();
        if self.visit(&spellings, &mut vec![key]).is_none() {
            // There are too many keywords to list, so direct code gets all tokens with these first bytes.
            self.found.truncate(found_before);
            for spelling in spellings {
                self.set_usual(spelling.first_byte, Usual::default());
            }
        } else if self.found.len() > found_before {
            // No keyword may change the action of a byte that it was not made for, so those bytes always miss.
            for byte in left_out {
                self.set_usual(byte, Usual { action: None, unless: ByteSet::default().complement() });
            }
        }
    }

    fn set_usual(&mut self, first_byte: u8, usual: Usual) {
        for row in self.usual.iter_mut() {
            row[usize::from(first_byte)] = usual;
        }
    }

    /// Finds the keywords that start with the key `text`. Returns `None` if the visits run out.
    fn visit(&mut self, spellings: &[Spelling], text: &mut Vec<u8>) -> Option<()> {
        let nodes = &self.segments.nodes;
        if spellings.iter().all(|spelling| nodes[spelling.node].is_common) {
            return Some(());
        }
        self.visits_left = self.visits_left.checked_sub(1)?;
        if text.len() == KEY_LENGTH {
            self.found.push(Keyword { text: text.clone(), change: None });
            return Some(());
        }
        self.judge(spellings, text);
        let mut to_rare_nodes = ByteSet::default();
        for edge in spellings.iter().flat_map(|spelling| &nodes[spelling.node].edges) {
            if !nodes[edge.target].is_common {
                to_rare_nodes = to_rare_nodes.or(edge.bytes);
            }
        }
        for key in self.keys(to_rare_nodes) {
            text.push(key);
            self.visit(&self.extended(spellings, key), text)?;
            text.pop();
        }
        Some(())
    }

    /// The spellings after one more byte of the key.
    fn extended(&self, spellings: &[Spelling], key: u8) -> Vec<Spelling> {
        let mut longer: Vec<Spelling> = Vec::new();
        for byte in self.bytes_of(key) {
            let row_of_byte = rows(self.marks, ByteSet::single(byte)).next().unwrap_or(0);
            for &Spelling { first_byte, node, row } in spellings {
                for edge in self.segments.nodes[node].edges.iter().filter(|edge| edge.bytes.has(byte)) {
                    longer.push(Spelling { first_byte, node: edge.target, row: row | row_of_byte });
                }
            }
        }
        longer.order();
        longer.dedup();
        longer
    }

    /// Makes a keyword of `text` if it needs one. A key changes the actions of all its spellings alike.
    fn judge(&mut self, spellings: &[Spelling], text: &[u8]) {
        // What must not follow a keyword holds for all segments with its first byte. A space follows too many of those, so
        // a word that can go on with one, as in `else if`, is always left to the automaton.
        let goes_on_with_space = |spelling: &Spelling| {
            self.words.has(spelling.first_byte)
                && self.segments.nodes[spelling.node].end.is_some_and(|end| end.unless.has(b' '))
        };
        if spellings.iter().any(goes_on_with_space) {
            return self.found.push(Keyword { text: text.to_vec(), change: None });
        }
        // For each spelling: its own action, and the usual one.
        let mut changes: Vec<(Option<ActionId>, Option<ActionId>)> = Vec::new();
        for &Spelling { first_byte, node, row } in spellings {
            let Some(end) = self.segments.nodes[node].end else { continue };
            let usual = &mut self.usual[row][usize::from(first_byte)];
            if end.action.is_some() {
                usual.unless = usual.unless.or(end.unless);
            }
            changes.push((end.action, usual.action));
        }
        changes.dedup();
        let usual_is_wrong = changes.iter().any(|(action, usual)| usual.is_some() && usual != action);
        let change = match changes[..] {
            [(Some(action), usual)] if usual != Some(action) => Some((action, usual)),
            // The spellings disagree, or are no token.
            _ if usual_is_wrong => None,
            _ => return,
        };
        self.found.push(Keyword { text: text.to_vec(), change });
    }
}
