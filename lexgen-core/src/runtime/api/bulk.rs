//! Many tokens at once.

use super::*;

impl<'s> TokenLexer<'s> {
    /// Appends all remaining items and their spans to `buffer`, usually two `Vec`s, and says how many there were.
    pub fn fill(
        &mut self,
        buffer: &mut (impl Extend<Item<'s>>, impl Extend<Range<u32>>),
    ) -> Result<usize, TokenTooLong> {
        self.fill_at_most(buffer, usize::MAX)
    }

    /// Like `fill`, but stops after `limit` items.
    pub fn fill_at_most(
        &mut self,
        (items, spans): &mut (impl Extend<Item<'s>>, impl Extend<Range<u32>>),
        limit: usize,
    ) -> Result<usize, TokenTooLong> {
        if self.span().end + self.remainder().len() > u32::MAX as usize {
            return Err(TokenTooLong(()));
        }
        let mut count = 0;
        while count < limit {
            let Some(item) = advance(self, Site::<1>) else { break };
            let span = self.span();
            items.extend(Some(item));
            spans.extend(Some(span.start as u32..span.end as u32));
            count += 1;
        }
        Ok(count)
    }
}
