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
    #[inline]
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
            items.extend(Some(item));
            spans.extend(Some(self.span().start as u32..self.span().end as u32));
            count += 1;
            // A window has fewer than 64 tokens. So another turn follows, and brings the lexer's span up to date.
            #[cfg(not(without = "drain"))]
            if limit - count >= 64 {
                #[cfg(not(without = "modes"))]
                if self.context.mode() != 0 {
                    continue;
                }
                #[cfg(not(without = "slices"))]
                let source = self.source;
                #[cfg(not(without = "after"))]
                let context = &mut self.context;
                self.scanner.drain::<Mode0>(|action, start, end| {
                    #[cfg(not(without = "after"))]
                    context.remember(GRAMMAR.classes[action as usize]);
                    #[cfg(not(without = "slices"))]
                    items.extend(Some(Ok(Self::plain(action, text_of(source, start..end)))));
                    #[cfg(without = "slices")]
                    items.extend(Some(Ok(Self::plain(action))));
                    spans.extend(Some(start as u32..end as u32));
                    count += 1;
                });
            }
        }
        Ok(count)
    }
}

#[cfg(not(without = "drain"))]
#[cfg(not(without = "slices"))]
#[inline(always)]
fn text_of(source: &Source, token: Range<usize>) -> &Source {
    // SAFETY: it is given only the span of a token in this source, and the automaton takes whole characters.
    #[cfg(not(without = "unchecked"))]
    return unsafe { source.get_unchecked(token) };
    #[cfg(without = "unchecked")]
    return &source[token];
}
