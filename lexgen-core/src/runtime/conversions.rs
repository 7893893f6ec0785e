//! Payloads and fields that are made without a callback.

use super::*;

/// A token unless the action is a skip, or else perhaps an error of the user's.
pub(crate) type Acted<T, E> = Result<Option<T>, Option<E>>;

/// Gives a closure the type of its argument.
#[inline(always)]
pub(crate) fn call<L, R>(lexer: &mut L, callback: impl FnOnce(&mut L) -> R) -> R {
    callback(lexer)
}

#[diagnostic::on_unimplemented(
    message = "a payload of type `{Self}` needs a callback",
    label = "this cannot be made from the token's text alone",
    note = "add a callback to the rule, such as `|lex| lex.slice().parse().ok()`"
)]
pub(crate) trait PayloadThatNeedsNoCallback<S>: From<S> {}

#[diagnostic::do_not_recommend]
impl<S, T: From<S>> PayloadThatNeedsNoCallback<S> for T {}

#[inline(always)]
pub(crate) fn from_slice<S, T: PayloadThatNeedsNoCallback<S>>(slice: S) -> T {
    T::from(slice)
}

#[cfg(not(without = "groups"))]
/// The text of each group of a match.
#[inline]
pub(crate) fn texts<'s>(source: &'s Source, matched: Option<Matched>) -> impl Fn(usize) -> Option<&'s Source> {
    let text = matched.map_or(&source[..0], |(_, start, end)| &source[start..end]);
    let offsets = matched.map_or([usize::MAX; SLOTS], |(groups, ..)| groups.find(text.as_ref()));
    move |group| text.get(group_of(&offsets, group)?)
}

#[cfg(not(without = "groups"))]
#[inline]
pub(crate) fn parsed<T: ::core::str::FromStr>(text: &Source) -> Option<T> {
    #[cfg(not(without = "text"))]
    return text.parse().ok();
    #[cfg(without = "text")]
    return ::core::str::from_utf8(text).ok()?.parse().ok();
}
