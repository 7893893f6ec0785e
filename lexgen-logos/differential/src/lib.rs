//! The same source text, built once with the real logos and once with `lexgen-logos`.
#![cfg(test)]
#![forbid(unsafe_code)]

#[path = "../../../tests/src/rng.rs"]
#[allow(dead_code)]
mod rng;

/// Puts items into two modules, in each of which `logos` names one of the crates.
macro_rules! twice {
    ($($items:tt)*) => {
        pub mod theirs {
            use ::logos;
            $($items)*
        }

        pub mod ours {
            use ::lexgen_logos as logos;
            $($items)*
        }
    };
}

mod api;
mod random;
