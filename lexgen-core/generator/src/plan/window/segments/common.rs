//! Tells the common nodes from the rare ones, by counting the texts that lead to them.

use super::{Edge, Segments};
use crate::plan::ByteSet;
use crate::plan::wide::LEADS;
use crate::plan::window::CASE;

/// A node is common if one path to it spells more texts than this.
const FEW: usize = 64;
/// A count of texts that makes a node common.
const MANY: usize = FEW + 1;
/// The keywords and operators of even a small programming language make this many rare nodes.
const FEWEST_RARE_NODES_IN_CODE: usize = 60;
/// The same where line breaks are tokens, which they are more often in data.
const FEWEST_RARE_NODES_IN_LINES_OF_CODE: usize = 90;

impl Segments<'_> {
    /// Whether most letters that lead on inside a keyword do so in either case.
    ///
    /// The two cases need not share an edge: beside a rule for lower-case words, `IF` and `if` end in different states.
    /// Common nodes do not count, or the suffixes of numbers, as in `10e3` and `10UL`, could outvote the keywords.
    pub(super) fn mostly_ignores_case(&self) -> bool {
        let (mut either_case, mut one_case) = (0, 0);
        for node in self.nodes.iter().filter(|node| !node.is_common) {
            let narrow = node.edges.iter().filter(|edge| edge.bytes.len() <= 2);
            let onward = narrow.fold(ByteSet::default(), |all, edge| all.or(edge.bytes));
            for letter in b'a'..=b'z' {
                match (onward.has(letter), onward.has(letter ^ CASE)) {
                    (true, true) => either_case += 1,
                    (true, false) | (false, true) => one_case += 1,
                    (false, false) => {}
                }
            }
        }
        either_case > one_case
    }

    /// Whether the mode has so few keywords that it may be for data, such as logs, settings or values.
    ///
    /// Data is full of tokens that a window misses, and is so regular that the branches of direct code are predicted. Such a
    /// mode gets both, and the text decides. Other modes do not, since that costs a window from a twentieth to a sixth of
    /// its speed. Taking direct code out of line spares little of that, and costs data a fifth.
    pub(in crate::plan::window) fn may_be_data(&self) -> bool {
        let has_lines = !self.view.skips(self.view.step(self.view.root, b'\n'));
        let fewest_in_code = if has_lines { FEWEST_RARE_NODES_IN_LINES_OF_CODE } else { FEWEST_RARE_NODES_IN_CODE };
        self.nodes.iter().filter(|node| !node.is_common).count() < fewest_in_code
    }

    /// Sets `is_common`. The texts are counted in topological order. That never reaches the nodes on or after a cycle,
    /// which have endlessly many texts.
    pub(super) fn find_common(&mut self) {
        let mut uncounted_edges: Vec<usize> = vec![0; self.nodes.len()];
        for edge in self.nodes.iter().flat_map(|node| &node.edges) {
            uncounted_edges[edge.target] += 1;
        }
        let mut texts: Vec<usize> = vec![0; self.nodes.len()];
        for &Edge { bytes, target } in &self.firsts {
            texts[target] = if self.are_wide(bytes) { MANY } else { self.spellings(bytes).min(FEW) };
        }
        let mut ready: Vec<usize> = (0..self.nodes.len()).filter(|&node| uncounted_edges[node] == 0).collect();
        while let Some(node) = ready.pop() {
            for &Edge { bytes, target } in &self.nodes[node].edges {
                texts[target] = texts[target].max(texts[node].saturating_mul(self.spellings(bytes)));
                uncounted_edges[target] -= 1;
                if uncounted_edges[target] == 0 {
                    ready.push(target);
                }
            }
        }
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.is_common = uncounted_edges[index] > 0 || texts[index] > FEW;
        }
    }

    /// How many different keys an edge with these bytes makes of one.
    fn spellings(&self, bytes: ByteSet) -> usize {
        if self.view.text && bytes.has(*LEADS.start()) {
            MANY
        } else if self.fold {
            // Two bytes that differ only in case count once.
            bytes.bytes().filter(|byte| (byte & CASE) != 0 || !bytes.has(byte | CASE)).count()
        } else {
            bytes.len()
        }
    }
}
