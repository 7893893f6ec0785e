//! What a callback may return.

/// What a callback may return for the payload `T`. `None` stands for the usual error.
/// Where rustc gives no message of ours, it quotes this name.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the token needs `{T}`",
    label = "expected `{T}`, or an `Option` or a `Result` of it"
)]
pub(crate) trait CallbackResultFor<T, E> {
    fn outcome(self) -> Result<T, Option<E>>;
}

#[diagnostic::do_not_recommend]
impl<T, E> CallbackResultFor<T, E> for T {
    fn outcome(self) -> Result<T, Option<E>> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<E> CallbackResultFor<(), E> for bool {
    fn outcome(self) -> Result<(), Option<E>> {
        if self { Ok(()) } else { Err(None) }
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> CallbackResultFor<T, E> for Option<T> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.ok_or(None)
    }
}

#[cfg(not(without = "own_error"))]
impl<T, E, F: Into<E>> CallbackResultFor<T, E> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|error| Some(error.into()))
    }
}

#[cfg(without = "own_error")]
#[diagnostic::do_not_recommend]
impl<T, E, F> CallbackResultFor<T, E> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|_| None)
    }
}

#[inline(always)]
pub(crate) fn outcome<L, T, E, R: CallbackResultFor<T, E>>(
    lexer: &mut L,
    callback: impl FnOnce(&mut L) -> R,
) -> Result<T, Option<E>> {
    callback(lexer).outcome()
}
