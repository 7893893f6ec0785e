//! Actions that take more than naming a variant: callbacks, payloads that are converted, and changes of mode.

use super::*;

#[inline(always)]
pub(crate) fn act<'s>(
    lex: &mut TokenLexer<'s>,
    #[cfg(not(without = "context"))] effect: &'static Effect<'static>,
    make: impl FnOnce(&mut TokenLexer<'s>) -> Acted<Made<'s>, Failure<'s>>,
) -> Option<Item<'s>> {
    #[cfg(not(without = "context"))]
    let matched = lex.scanner.input.get(lex.scanner.start..lex.scanner.end).unwrap_or(&[]);
    #[cfg(not(without = "groups"))]
    if let Some(groups) = effect.groups {
        lex.groups = Some((groups, lex.scanner.start, lex.scanner.end));
    }
    #[cfg(not(without = "context"))]
    if let Err(error) = lex.context.prepare(&mut lex.scanner, &GRAMMAR, effect) {
        return Some(Err(refuse(lex, Err(error?))));
    }
    let made = make(lex);
    let mut discarded = false;
    #[cfg(not(without = "callbacks"))]
    mem::swap(&mut discarded, &mut lex.discarded);
    #[cfg(not(without = "stream"))]
    if lex.scanner.partial.wanted != 0 {
        lex.scanner.rewind();
        return None;
    }
    match made {
        Ok(token) => {
            #[cfg(not(without = "context"))]
            lex.context.commit(&mut lex.scanner, effect, matched);
            let token = if discarded { None } else { token }?;
            #[cfg(not(without = "after"))]
            lex.context.remember(effect.class.unwrap_or_else(|| TokenLexer::class(&token)));
            Some(Ok(token))
        }
        #[cfg(not(without = "rejects"))]
        Err(error) if !discarded => Some(Err(refuse(lex, error.ok_or(TokenError::Rejected)))),
        Err(_) => None,
    }
}

#[inline(always)]
fn refuse<'s>(lex: &mut TokenLexer<'s>, error: Result<Failure<'s>, TokenError>) -> Failure<'s> {
    #[cfg(not(without = "after"))]
    lex.context.remember(0);
    error.unwrap_or_else(|error| lex.failure(error))
}

impl<'s> TokenLexer<'s> {
    #[cfg(not(without = "callbacks"))]
    /// In a callback: yields nothing for this token, whatever the callback returns.
    #[inline]
    pub fn discard(&mut self) {
        self.discarded = true;
    }

    #[cfg(not(without = "groups"))]
    /// The text of the last token's group of this name, if it has one that took part in the match.
    pub fn group(&self, name: &str) -> Option<&'s Source> {
        let (groups, start, end) = self.groups.filter(|matched| matched.1 == self.scanner.start)?;
        let index = groups.names.iter().position(|&known| known == name)?;
        self.source[start..end].get(group_of(&groups.find(&self.scanner.input[start..end]), index)?)
    }
}
