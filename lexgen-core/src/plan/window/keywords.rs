//! Lists the segments whose action is not the usual one of their first byte.

use super::segments::{Segments, rows};
use super::{CASE, Usual};
use crate::ids::ActionId;
use crate::order::Order;
use crate::plan::ByteSet;

/// The length of a key. A longer keyword sends the words that start like it to the automaton.
const KEY: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Keyword {
    /// Folded, if the window folds.
    pub(crate) text: Vec<u8>,
    /// Its action and the usual one, unless the automaton has to decide.
    pub(crate) change: Option<(ActionId, Option<ActionId>)>,
}

/// A text that has the key in question: its first byte, its node and its row.
type Spelling = (u8, usize, usize);

struct Search<'a> {
    segments: &'a Segments<'a>,
    marks: &'a [ByteSet],
    usual: &'a mut [[Usual; 256]],
    found: Vec<Keyword>,
    allowance: usize,
}

/// Adds to `usual` what must not follow a keyword, and takes out the first bytes that have too many.
pub(super) fn find(segments: &Segments, marks: &[ByteSet], usual: &mut [[Usual; 256]]) -> Vec<Keyword> {
    let mut allowance = 8 * segments.nodes.len() + 512;
    let mut search = Search { segments, marks, usual, found: Vec::new(), allowance };
    for key in search.keys(ByteSet::default().complement()) {
        let (mut spellings, mut left_out): (Vec<Spelling>, Vec<u8>) = (Vec::new(), Vec::new());
        for byte in search.bytes_of(key) {
            // Folded, a control character looks like a digit or a sign, which is more worth having.
            let is_worth_it = byte == key || byte > CASE || b"\t\n\r".contains(&byte);
            match segments.firsts.iter().find(|first| first.0.has(byte) && is_worth_it) {
                Some(&(bytes, node)) => spellings.push((byte, node, segments.first_row(marks, bytes))),
                None => left_out.push(byte),
            }
        }
        let (before, share) = (search.found.len(), allowance / 2 + 64);
        search.allowance = share;
        if search.visit(&spellings, &mut vec![key]).is_none() {
            search.found.truncate(before);
            for (byte, ..) in spellings {
                search.usual.iter_mut().for_each(|row| row[usize::from(byte)] = Usual::default());
            }
        }
        // No keyword may change the action of a byte that it was not made for.
        let never = Usual { action: None, unless: ByteSet::default().complement() };
        for byte in left_out.into_iter().filter(|_| search.found.len() > before) {
            search.usual.iter_mut().for_each(|row| row[usize::from(byte)] = never);
        }
        allowance = allowance.saturating_sub(share - search.allowance);
    }
    search.found
}

impl Search<'_> {
    fn keys(&self, bytes: ByteSet) -> Vec<u8> {
        let mut keys = ByteSet::default();
        bytes.bytes().for_each(|byte| keys.add(if self.segments.fold { byte | CASE } else { byte }));
        keys.bytes().collect()
    }

    fn bytes_of(&self, key: u8) -> impl Iterator<Item = u8> + use<> {
        [key, key ^ CASE].into_iter().take(1 + usize::from(self.segments.fold))
    }

    /// `None` if there are too many texts.
    fn visit(&mut self, spellings: &[Spelling], text: &mut Vec<u8>) -> Option<()> {
        let nodes = &self.segments.nodes;
        if spellings.iter().all(|spelling| nodes[spelling.1].is_common) {
            return Some(());
        }
        self.allowance = self.allowance.checked_sub(1)?;
        if text.len() == KEY {
            self.found.push(Keyword { text: text.clone(), change: None });
            return Some(());
        }
        self.judge(spellings, text);
        let edges = spellings.iter().flat_map(|spelling| &nodes[spelling.1].edges);
        let onward = edges.filter(|edge| !nodes[edge.1].is_common).fold(ByteSet::default(), |all, edge| all.or(edge.0));
        for key in self.keys(onward) {
            let mut longer: Vec<Spelling> = Vec::new();
            for byte in self.bytes_of(key) {
                let more = rows(self.marks, ByteSet::single(byte)).next().unwrap_or(0);
                for &(first, node, row) in spellings {
                    longer.extend(
                        nodes[node]
                            .edges
                            .iter()
                            .filter(|edge| edge.0.has(byte))
                            .map(|edge| (first, edge.1, row | more)),
                    );
                }
            }
            longer.order();
            longer.dedup();
            text.push(key);
            self.visit(&longer, text)?;
            text.pop();
        }
        Some(())
    }

    /// Makes a keyword of `text` if it needs one. A key changes the actions of all its spellings alike.
    fn judge(&mut self, spellings: &[Spelling], text: &[u8]) {
        let mut changes: Vec<(Option<ActionId>, Option<ActionId>)> = Vec::new();
        for &(first, node, row) in spellings {
            let Some(end) = self.segments.nodes[node].end else { continue };
            let usual = &mut self.usual[row][usize::from(first)];
            if end.action.is_some() {
                usual.unless = usual.unless.or(end.unless);
            }
            changes.push((end.action, usual.action));
        }
        changes.dedup();
        let change = match changes[..] {
            [(Some(action), usual)] if usual != Some(action) => Some((action, usual)),
            _ if changes.iter().any(|(action, usual)| usual.is_some() && usual != action) => None,
            _ => return,
        };
        self.found.push(Keyword { text: text.to_vec(), change });
    }
}
