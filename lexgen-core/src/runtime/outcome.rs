//! What a callback may return.

/// What a callback may return for the payload `T`. `None` stands for the usual error.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but the token needs `{T}`",
    label = "expected `{T}`, or an `Option` or a `Result` of it"
)]
pub(crate) trait Outcome<T, E> {
    fn outcome(self) -> Result<T, Option<E>>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for T {
    fn outcome(self) -> Result<T, Option<E>> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<E> Outcome<(), E> for bool {
    fn outcome(self) -> Result<(), Option<E>> {
        if self { Ok(()) } else { Err(None) }
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for Option<T> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.ok_or(None)
    }
}

#[cfg(not(without = "own_error"))]
impl<T, E, F: Into<E>> Outcome<T, E> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|error| Some(error.into()))
    }
}

#[cfg(without = "own_error")]
#[diagnostic::do_not_recommend]
impl<T, E, F> Outcome<T, E> for Result<T, F> {
    fn outcome(self) -> Result<T, Option<E>> {
        self.map_err(|_| None)
    }
}

#[inline(always)]
pub(crate) fn outcome<L, T, E, R: Outcome<T, E>>(
    lexer: &mut L,
    callback: impl FnOnce(&mut L) -> R,
) -> Result<T, Option<E>> {
    callback(lexer).outcome()
}
