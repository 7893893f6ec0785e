//! What a generated scanner asks of this crate, so that a mismatch is one clear error.

/// The version of what generated code relies on. Raise it, here and in `require_interface!`, whenever code that an
/// earlier release has generated would no longer build or would behave differently.
pub const INTERFACE: u32 = 2;

/// Fails unless this crate has the given [`INTERFACE`].
#[doc(hidden)]
#[macro_export]
macro_rules! require_interface {
    (2) => {};
    ($other:literal) => {
        ::core::compile_error!(
            "this scanner does not fit this version of lexgen-runtime: \
             use the same version of lexgen and of lexgen-runtime, and generate the scanner again"
        );
    };
}

/// Fails unless the feature `alloc` is on.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "alloc")]
macro_rules! require_alloc {
    () => {};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "alloc"))]
macro_rules! require_alloc {
    () => {
        ::core::compile_error!(
            "modes, layout, `intern`, `decode`, `buffer` and `rescan` need the feature `alloc` of lexgen-runtime"
        );
    };
}

/// Fails unless the feature `std` is on.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "std")]
macro_rules! require_std {
    () => {};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "std"))]
macro_rules! require_std {
    () => {
        ::core::compile_error!("the option `stream` needs the feature `std` of lexgen-runtime");
    };
}
