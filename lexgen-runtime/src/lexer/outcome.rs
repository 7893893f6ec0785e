//! What a callback may return, and payloads that need no callback.
//!
//! When a user's types do not fit, rustc quotes the names of these traits. That is why they are so long.

use super::super::prelude::*;

/// The error of a callback's `Result` is converted into the user's own error type.
pub struct Converted;

/// The error of a callback's `Result` is dropped, as the grammar has no error type of its own.
pub struct Dropped;

/// What a callback may return for the payload `T`. `How` is [`Converted`] or [`Dropped`].
pub trait CallbackResultFor<T, E, How> {
    /// The payload, or else the user's error, or `None` for the usual one.
    fn outcome(self) -> Result<T, Option<E>>;
}

impl<T, E, How> CallbackResultFor<T, E, How> for T {
    fn outcome(self) -> Result<T, Option<E>> {
        Ok(self)
    }
}

impl<E, How> CallbackResultFor<(), E, How> for bool {
    fn outcome(self) -> Result<(), Option<E>> {
        if self { Ok(()) } else { Err(None) }
    }
}

impl<T, E, How> CallbackResultFor<T, E, How> for Option<T> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.ok_or(None)
    }
}

impl<T, E, F: Into<E>> CallbackResultFor<T, E, Converted> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|error| Some(error.into()))
    }
}

impl<T, E, F> CallbackResultFor<T, E, Dropped> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|_| None)
    }
}

/// Runs a rule's callback. A closure that is passed here gets the type of its argument.
#[inline(always)]
pub fn outcome<L, T, E, How, R: CallbackResultFor<T, E, How>>(
    lexer: &mut L,
    callback: impl FnOnce(&mut L) -> R,
) -> Result<T, Option<E>> {
    callback(lexer).outcome()
}

/// Runs the function of `map`. A closure that is passed here gets the type of its argument.
#[inline(always)]
pub fn apply<T, R>(text: T, function: impl FnOnce(T) -> R) -> R {
    function(text)
}

/// Runs the callback of the error type, in the same way.
#[inline(always)]
pub fn call<L, R>(lexer: &mut L, callback: impl FnOnce(&mut L) -> R) -> R {
    callback(lexer)
}

/// A payload that can be made from the token's text.
pub trait PayloadThatNeedsNoCallback<S>: From<S> {}

impl<S, T: From<S>> PayloadThatNeedsNoCallback<S> for T {}

/// Makes a payload from the token's text.
#[inline(always)]
pub fn from_slice<S, T: PayloadThatNeedsNoCallback<S>>(slice: S) -> T {
    T::from(slice)
}
