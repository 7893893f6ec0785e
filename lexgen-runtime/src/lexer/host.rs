//! Turns actions into the user's items.

use super::super::grammar::{Grammar, Parts, rarely};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::base::Lexer;
use super::layers::Trail;

/// Why there is no token. A generated error type has those of these variants that its grammar can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// No rule matches.
    NoMatch,
    /// A callback has refused the text, or a field could not be made from it.
    Rejected,
    /// A rule pops, but there is no mode to return to.
    NoModeToPop,
    /// A rule pushes, but too many modes are open.
    TooDeep,
    /// The delimiter that ends the token never comes, or a mode or a bracket is never closed.
    Unclosed,
    /// A line is indented as no enclosing block is.
    BadDedent,
    /// The level of a line depends on the width of a tab.
    BadIndent,
    /// An `error` rule has matched. The number is that of its name.
    Rule(u32),
}

/// A token or an error.
pub type Item<'s, H> = Result<<H as Host<'s>>::Token, <H as Host<'s>>::Error>;

/// A generated `TokenLexer`: a [`Lexer`] together with the user's extras.
///
/// Callbacks are given the host, and may do anything to it, even put another in its place. So the functions that run them
/// get the lexer from the host anew afterwards.
pub trait Host<'s>: Sized {
    /// Its grammar.
    type Grammar: Grammar;
    /// The user's enum.
    type Token;
    /// The user's error type, or the generated one.
    type Error;

    /// The lexer inside it.
    fn lexer(&self) -> &Lexer<'s, Self::Grammar>;
    /// The same, to change it.
    fn lexer_mut(&mut self) -> &mut Lexer<'s, Self::Grammar>;

    /// The token of an action below `ERROR`, or of one with a constant `value`. The text is empty if no variant holds one.
    fn plain(action: u32, text: &'s <Self::Grammar as Parts>::Source) -> Self::Token;
    /// The error for a fault. This runs the error's callback, if it has one.
    fn error(&mut self, fault: Fault) -> Self::Error;

    /// The item of an action that is neither plain nor the end, if it yields one.
    #[inline(always)]
    fn dispatch(&mut self, _action: u32) -> Option<Item<'s, Self>> {
        Some(Err(self.error(Fault::NoMatch)))
    }

    /// The index of a token's variant. It is needed only for tokens that a callback chooses.
    #[inline(always)]
    fn variant(_token: &Self::Token) -> usize {
        0
    }

    /// The next item. With `peek`, that may have been made already.
    #[inline(always)]
    fn next_item<const COPY: u8>(&mut self) -> Option<Item<'s, Self>> {
        advance::<Self, COPY>(self)
    }
}

/// The hot callers of [`advance`]. Each gets a [copy](Grammar) of the scanner's code.
pub mod copy {
    /// `Iterator::next`.
    pub const NEXT: u8 = 0;
    /// `fill`.
    pub const FILL: u8 = 1;
    /// A stream's reader.
    pub const READER: u8 = 2;
    /// `peek`.
    pub const PEEK: u8 = 3;
    /// The scan after an action that has yielded nothing.
    pub const RETRY: u8 = 4;
    /// A buffer.
    pub const BUFFER: u8 = 5;
    /// The rare scans of a buffer, such as that of what `eat_prefix` leaves of a token.
    pub const RARE: u8 = 6;
}

/// Scans and makes the next item.
#[inline(always)]
pub fn advance<'s, H: Host<'s>, const COPY: u8>(host: &mut H) -> Option<Item<'s, H>> {
    if <H::Grammar as Parts>::Trail::IS_ON && COPY != copy::RETRY {
        host.lexer_mut().trail = Default::default();
    }
    loop {
        let lexer = host.lexer_mut();
        let action = H::Grammar::next_action::<COPY>(lexer);
        if H::Grammar::is_among_first(action, H::Grammar::CONSTANTS) {
            let text = if H::Grammar::HAS_SLICES { lexer.scanner.text() } else { Source::EMPTY };
            return Some(Ok(H::plain(action, text)));
        }
        if !H::Grammar::HAS_ACTIONS {
            // Without this hint, the compiler may work out an error and the end for every token, and then choose.
            rarely();
        }
        if action == H::Grammar::END {
            return None;
        }
        if let item @ Some(_) = host.dispatch(action) {
            return item;
        }
        if H::Grammar::RETRIES_OUT_OF_LINE && COPY != copy::RETRY {
            return retry(host).0;
        }
    }
}

/// Goes on after an action that has yielded nothing.
///
/// If `advance` looped instead, the compiler would lift the constants of the common path into registers, which each call
/// would then have to save. The result is a pair so that it is not written straight into the caller's item, which would
/// force that item into memory on the common path too.
#[cold]
#[inline(never)]
fn retry<'s, H: Host<'s>>(host: &mut H) -> (Option<Item<'s, H>>, u8) {
    (advance::<H, { copy::RETRY }>(host), 0)
}

// Scanners export this type itself. An attribute is no comment, so they keep its documentation.
#[doc = "The source is too long for 32-bit offsets."]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenTooLong(pub(crate) ());

impl fmt::Display for TokenTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the source is too long for 32-bit offsets")
    }
}

impl ::core::error::Error for TokenTooLong {}

/// Appends up to `limit` items and their spans to two collections, and says how many there were.
#[inline(always)]
pub fn fill<'s, H: Host<'s>>(
    host: &mut H,
    (items, spans): &mut (impl Extend<Item<'s, H>>, impl Extend<Range<u32>>),
    limit: usize,
) -> Result<usize, TokenTooLong> {
    if (host.lexer().origin() + host.lexer().scanner.input().len()) as u64 > u32::MAX as u64 {
        return Err(TokenTooLong(()));
    }
    let mut count = 0;
    while count < limit {
        let Some(item) = host.next_item::<{ copy::FILL }>() else { break };
        let lexer = host.lexer();
        items.extend(Some(item));
        spans.extend(Some(lexer.span().start as u32..lexer.span().end as u32));
        count += 1;
    }
    Ok(count)
}

/// An iterator over items and their spans. It dereferences to its lexer.
#[derive(Clone)]
pub struct Spanned<'s, H>(H, PhantomData<&'s ()>);

/// Yields each item of `host` with its span.
#[inline(always)]
pub fn spanned<'s, H>(host: H) -> Spanned<'s, H> {
    Spanned(host, PhantomData)
}

impl<'s, H: Host<'s> + Iterator> Iterator for Spanned<'s, H> {
    type Item = (H::Item, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // Both `?` and `map` would be calls in a debug build.
        if let Some(item) = self.0.next() {
            return Some((item, self.0.lexer().span()));
        }
        None
    }
}

impl<H> Deref for Spanned<'_, H> {
    type Target = H;

    fn deref(&self) -> &H {
        &self.0
    }
}

impl<H> DerefMut for Spanned<'_, H> {
    fn deref_mut(&mut self) -> &mut H {
        &mut self.0
    }
}

impl<'s, H: Host<'s>> fmt::Debug for Spanned<'s, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(H::Grammar::NAME)?;
        f.debug_tuple("Spanned").field(self.0.lexer()).finish()
    }
}
