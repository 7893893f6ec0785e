//! Tells the common nodes from the rare ones, by counting the texts that lead to them.

use super::{Edge, Segments};
use crate::plan::ByteSet;
use crate::plan::wide::LEADS;
use crate::plan::window::CASE;

/// A node is common if one path to it spells more texts than this.
const FEW: usize = 64;
/// A count of texts that makes a node common.
const MANY: usize = FEW + 1;

impl Segments<'_> {
    /// Whether most of the edges for a single letter, which are those inside keywords, take it in either case.
    pub(super) fn mostly_ignores_case(&self) -> bool {
        let (mut either_case, mut one_case) = (0, 0);
        for &Edge { bytes, .. } in self.nodes.iter().flat_map(|node| &node.edges) {
            if bytes.len() > 2 || !bytes.bytes().all(|byte| byte.is_ascii_alphabetic()) {
                continue;
            }
            if bytes.bytes().all(|byte| bytes.has(byte ^ CASE)) {
                either_case += 1;
            } else {
                one_case += 1;
            }
        }
        either_case > one_case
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
