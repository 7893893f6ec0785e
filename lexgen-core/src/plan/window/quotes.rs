//! Strings that stand between two of one byte, so that a window can tell them by counting its quotes.
//!
//! Every window pays for the map of quotes. That is worth it in files of settings and data, where most lines have a string,
//! and not in source code.

use super::{CASE, Cut, Keyword, Usual};
use crate::automata::dfa::DEAD;
use crate::plan::wide::uniform;
use crate::plan::{ByteSet, View};

/// A loop over fewer bytes is no string.
const FEWEST_BYTES: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Quotes {
    pub(crate) quote: u8,
    /// The bytes, such as a backslash, that leave a string to the automaton.
    pub(crate) escapes: ByteSet,
}

/// The first byte that opens and closes a kind of token and belongs to no other segment, and that token.
pub(super) fn find(view: View, cut: &Cut, keywords: &[Keyword], contextual: ByteSet) -> Option<(Quotes, Usual)> {
    let pairs = cut.pairs.iter().chain([&cut.infixes]);
    let taken = pairs.fold(cut.blanks.or(cut.words).or(cut.suffixes), |all, pair| all.or(pair.0).or(pair.1));
    let is_free = |&quote: &u8| {
        !taken.or(contextual).has(quote) && !keywords.iter().any(|keyword| keyword.text[0] | CASE == quote | CASE)
    };
    let string = |quote: u8| -> Option<(Quotes, Usual)> {
        let opened = view.step(view.root, quote);
        let (inside, _) = view.edges(opened, ByteSet::HIGH.complement()).into_iter().max_by_key(|edge| edge.1.len())?;
        let mut body = ByteSet::of(|byte| view.step(opened, byte) == inside && view.step(inside, byte) == inside);
        if view.text {
            let takes_any = uniform(view, opened) == Some(inside) && uniform(view, inside) == Some(inside);
            body = if takes_any { body.or(ByteSet::HIGH) } else { body.minus(ByteSet::HIGH) };
        }
        let mut usual = Usual::default();
        for closed in [view.step(opened, quote), view.step(inside, quote)] {
            let (action, unless) = view.token_unless(closed);
            if closed == DEAD || action.is_none() || usual.action.is_some_and(|known| action != Some(known)) {
                return None;
            }
            usual = Usual { action, unless: usual.unless.or(unless).or(view.continuing(closed)) };
        }
        let escapes = body.or(ByteSet::single(quote)).complement();
        (body.len() >= FEWEST_BYTES && usual.unless.len() < FEWEST_BYTES).then_some((Quotes { quote, escapes }, usual))
    };
    (b'!'..=b'~').filter(is_free).find_map(string)
}
