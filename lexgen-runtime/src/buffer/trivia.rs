//! Finds the token that is some number of tokens further on, when trivia do not count.
//!
//! Passing the tokens one by one would make `nth(0)`, `nth(1)`, `nth(2)` and so on quadratic. So a buffer counts, for each block of
//! tokens, how many before it are not trivia. A request then searches those counts, and passes at most two blocks.

use super::super::heap::Vec;
use super::super::lexer::kinds::Kind;
use super::super::prelude::*;

/// The tokens of a block. They are summed in one byte, which lets the compiler count in vectors.
const BLOCK: usize = 128;

/// For each block of a buffer: the tokens before it that are not trivia. It is empty if the buffer has no trivia.
#[derive(Default)]
pub struct Counts(Vec<u32>);

/// How many tokens of at most one block are trivia.
#[inline(always)]
fn trivia_among<K: Kind>(kinds: &[K]) -> usize {
    let mut count = 0u8;
    for kind in kinds {
        count += kind.is_trivia() as u8;
    }
    count as usize
}

impl Counts {
    /// The counts for all tokens of a buffer.
    pub fn new<K: Kind>(kinds: &[K]) -> Self {
        let (mut counts, mut before) = (Vec::new(), 0);
        if kinds.chunks(BLOCK).any(|block| trivia_among(block) > 0) {
            for block in kinds.chunks(BLOCK) {
                counts.push(before as u32);
                before += block.len() - trivia_among(block);
            }
        }
        Self(counts)
    }

    /// The kind of the token that is `count` after the one at `index`, which is not trivia.
    #[inline]
    pub fn nth<K: Kind>(&self, kinds: &[K], index: usize, count: usize) -> Option<K> {
        if self.0.is_empty() {
            return kinds.get(index.checked_add(count)?).copied();
        }
        // Parsers mostly look only a few tokens ahead.
        let near = &kinds[index..kinds.len().min(index + 16)];
        near.iter().copied().filter(|kind| !kind.is_trivia()).nth(count).or_else(|| self.far(kinds, index, count))
    }

    #[cold]
    fn far<K: Kind>(&self, kinds: &[K], index: usize, count: usize) -> Option<K> {
        let in_its_block = &kinds[index - index % BLOCK..index];
        let before = *self.0.get(index / BLOCK)? as usize + in_its_block.len() - trivia_among(in_its_block);
        let wanted = before.checked_add(count)?;
        let block = self.0.partition_point(|&before| before as usize <= wanted) - 1;
        kinds[block * BLOCK..].iter().copied().filter(|kind| !kind.is_trivia()).nth(wanted - self.0[block] as usize)
    }
}
