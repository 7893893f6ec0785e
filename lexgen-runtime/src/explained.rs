//! The functions of [`outcome`](super::lexer::outcome), with messages of our own for types that do not fit.
//!
//! rustc refuses `#[diagnostic]` under `#[no_implicit_prelude]`, and a derive cannot see whether its module has that. So a
//! derive does not carry this file.

use super::lexer::outcome::CallbackResultFor;
use super::prelude::*;

/// What a callback may return for the payload `T`.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the token needs `{T}`",
    label = "expected `{T}`, or an `Option` or a `Result` of it"
)]
pub trait CallbackResult<T, E, How>: CallbackResultFor<T, E, How> {}

#[diagnostic::do_not_recommend]
impl<T, E, How, R: CallbackResultFor<T, E, How>> CallbackResult<T, E, How> for R {}

/// Runs a rule's callback.
#[inline(always)]
pub fn outcome<L, T, E, How, R: CallbackResult<T, E, How>>(
    lexer: &mut L,
    callback: impl FnOnce(&mut L) -> R,
) -> Result<T, Option<E>> {
    callback(lexer).outcome()
}

/// A payload that can be made from the token's text.
#[diagnostic::on_unimplemented(
    message = "a payload of type `{Self}` needs a callback",
    label = "this cannot be made from the token's text alone",
    note = "add `radix = 10` to the rule for a number, or `map = f` or a callback for anything else"
)]
pub trait Payload<S>: From<S> {}

#[diagnostic::do_not_recommend]
impl<S, T: From<S>> Payload<S> for T {}

/// Makes a payload from the token's text.
#[inline(always)]
pub fn from_slice<S, T: Payload<S>>(slice: S) -> T {
    T::from(slice)
}
